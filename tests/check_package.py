"""Install each form of the package outside the checkout, and use it as a newcomer would."""

import os
import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
import venv
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
README = (ROOT / "README.md").read_text("utf-8")
BLOCKS = re.findall(r"```(\w+)\n(.*?)```", README, re.DOTALL)
EXAMPLE, PRINTED = (
    "".join(text for kind, text in BLOCKS if kind == own) for own in ("python", "text")
)
# The tests of what a plain install does differently, and of the data files that the sdist must
# hold. Those of the algorithms run without numba in any install. tox's `plain` runs them all.
WHERE_EXTRAS_MATTER = (
    "tests/io",
    "tests/cli",
    "tests/results",
    "tests/surface",
    "tests/test_docs.py",
)
WITHOUT_EXTRAS = """
import importlib.util, igraph_dualdwc as dwc
assert not any(map(importlib.util.find_spec, ["numba", "matplotlib", "distributed"]))
G, H = dwc.datasets.block_model()
assert dwc.compare(G, H, 3) and dwc.pairwise([G], [H], 3).size[0, 0]
try:
    G.dual_dwc(H, 3).plot()
except ImportError as error:
    print(error)
"""


def run(*command, cwd):
    # The public data is tested elsewhere; here the tests must do without it.
    env = {key: value for key, value in os.environ.items() if key != "DUALDWC_SHARED"}
    done = subprocess.run(command, cwd=cwd, env=env, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{command} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def pip(python, *arguments, cwd):
    """With this environment's pip, which spares the new one the seconds of getting its own."""
    run(sys.executable, "-m", "pip", "--python", python, *arguments, cwd=cwd)


def install_and_use(requirement, python, empty):
    """Each form replaces the last one, so the dependencies are installed only once."""
    pip(python, "uninstall", "--yes", "igraph-dualdwc", cwd=empty)
    pip(python, "install", "--no-compile", requirement, cwd=empty)
    assert "L_cuneus" in run(python.with_name("dualdwc"), "demo", cwd=empty)
    assert run(python, "-c", EXAMPLE, cwd=empty) == PRINTED
    assert ".[plot]" in run(python, "-c", WITHOUT_EXTRAS, cwd=empty)
    print(f"{requirement}: installs and runs", flush=True)


def main(work):
    # From a copy, since other checks may be building in the checkout at the same time.
    litter = shutil.ignore_patterns(
        ".*", "build", "_build", "_generated", "*.egg-info", "__pycache__"
    )
    copy = shutil.copytree(ROOT, work / "checkout", ignore=litter)
    run(sys.executable, "-m", "build", "--outdir", work, copy, cwd=work)
    (wheel,), (sdist,) = work.glob("*-py3-none-any.whl"), work.glob("*.tar.gz")
    with zipfile.ZipFile(wheel) as archive:
        names = archive.namelist()
    assert {"igraph_dualdwc/py.typed", "igraph_dualdwc/datasets/enigma/LICENSE"} <= set(names)
    assert all(name.startswith("igraph_dualdwc") for name in names)
    with tarfile.open(sdist) as archive:
        archive.extractall(work / "unpacked")
    (source,) = (work / "unpacked").iterdir()

    venv.create(source / ".venv", symlinks=os.name != "nt")
    python = source / ".venv" / ("Scripts" if os.name == "nt" else "bin") / "python"
    (empty := work / "empty").mkdir()
    git_urls = [f"git+{ROOT.as_uri()}"] if (ROOT / ".git").exists() else []
    for requirement in wheel, *git_urls, sdist:
        install_and_use(requirement, python, empty)

    pip(python, "install", "--no-compile", f"{wheel}[test]", cwd=empty)
    tests = "-m", "pytest", "-q", "-m", "not alike_in_any_install", *WHERE_EXTRAS_MATTER
    print("the sdist's tests:", run(python, *tests, cwd=source).splitlines()[-1])

    # The README's command adds its extras to the same environment.
    newcomer = next(line for line in README.splitlines() if line.endswith("dualdwc demo"))
    assert "L_cuneus" in run("bash", "-c", f"{newcomer} --plot brain.png", cwd=source)
    assert (source / "brain.png").exists()
    print("the README's command: installs and runs", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
