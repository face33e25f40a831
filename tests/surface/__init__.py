"""The public names and signatures, by area. What has been released stays."""

SOLVING = "method='auto', progress=False"
WEIGHED = f"weights=None, capacity=None, {SOLVING}"
SPREAD = f"weights=None, capacity=None, n_jobs=None, {SOLVING}"
