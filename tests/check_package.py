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
(EXAMPLE,), (PRINTED,) = (
    [text for kind, text in BLOCKS if kind == own] for own in ("python", "text")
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


def install(python, requirement, cwd):
    """With this environment's pip, which spares each new one the seconds of getting its own."""
    run(
        sys.executable,
        "-m",
        "pip",
        "--python",
        python,
        "install",
        "--no-compile",
        requirement,
        cwd=cwd,
    )


def install_and_use(requirement, folder):
    venv.create(folder)
    scripts = folder / ("Scripts" if os.name == "nt" else "bin")
    install(scripts / "python", requirement, cwd=folder)
    (empty := folder / "empty").mkdir()
    assert "L_cuneus" in run(scripts / "dualdwc", "demo", cwd=empty)
    assert run(scripts / "python", "-c", EXAMPLE, cwd=empty) == PRINTED
    assert ".[plot]" in run(scripts / "python", "-c", WITHOUT_EXTRAS, cwd=folder)
    print(f"{folder.name}: installs and runs", flush=True)
    return scripts / "python"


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
    install_and_use(wheel, work / "wheel")
    if (ROOT / ".git").exists():
        install_and_use(f"git+{ROOT.as_uri()}", work / "git")
    python = install_and_use(sdist, work / "sdist")
    with tarfile.open(sdist) as archive:
        archive.extractall(work / "unpacked")
    (source,) = (work / "unpacked").iterdir()
    newcomer = next(line for line in README.splitlines() if line.endswith("dualdwc demo"))
    assert "L_cuneus" in run("bash", "-c", newcomer, cwd=source)
    (empty := work / "empty").mkdir()
    for session in (text for kind, text in BLOCKS if kind == "console"):
        line, _, shown = session.removeprefix("$ ").partition("\n")
        printed = run("bash", "-c", f". {source}/.venv/bin/activate && {line}", cwd=empty)
        assert printed.startswith(shown.removesuffix("...\n"))
    print("the README's commands: install and run", flush=True)
    install(python, ".[test]", cwd=source)
    tests = "-m", "pytest", "-q", "-n2", "-m", "not alike_in_any_install"
    # Tests run without numba by default, so no extra changes the code that these folders test.
    algorithms = "analysis", "baselines", "connectivity", "heuristics", "solver"
    tests += tuple(f"--ignore=tests/{folder}" for folder in algorithms)
    print("the sdist's tests:", run(python, *tests, cwd=source).splitlines()[-1])


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
