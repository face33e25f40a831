import gc
import importlib.util
import os
from pathlib import Path

import pytest

from igraph_dualdwc.analysis.resampling import rewiring
from igraph_dualdwc.connectivity import local_flow
from igraph_dualdwc.runtime import compiler

os.environ.setdefault("MPLBACKEND", "Agg")

SHARED = Path(os.environ["DUALDWC_SHARED"]) if os.environ.get("DUALDWC_SHARED") else None


@pytest.fixture(scope="session")
def data():
    if SHARED is None:
        pytest.skip("DUALDWC_SHARED is not set")
    return SHARED / "data"


# A test with this mark runs the same code in any install, so a second install need not repeat it.
ALIKE = pytest.mark.alike_in_any_install

REAL_COMPILER = compiler.COMPILER


@pytest.fixture(autouse=True)
def no_kernels(monkeypatch):
    """Run each test without compiled kernels, whatever the tests before it have loaded."""
    monkeypatch.setattr(compiler, "COMPILER", compiler.Compiler(usable=False))
    for kernels in local_flow.KERNELS, rewiring.KERNELS:
        monkeypatch.setattr(kernels, "uncompiled_seconds", 0.0)


@pytest.fixture
def compiled_kernels(no_kernels, monkeypatch):
    """Load all kernels if numba is installed, and return whether it is. Heavy tests use this."""
    if not importlib.util.find_spec("numba"):  # the real compiler would soon recommend it
        return False
    monkeypatch.setattr(compiler, "COMPILER", REAL_COMPILER)
    return local_flow.KERNELS.compile() and rewiring.KERNELS.compile()


@pytest.fixture(
    params=[
        pytest.param("auto", marks=ALIKE),
        pytest.param("gomory_hu", marks=ALIKE),
        pytest.param("local_flow-interpreted", marks=ALIKE),
        "local_flow-compiled",
    ]
)
def method(request, no_kernels):
    """Each route through the back ends. Once the kernels are loaded, "auto" takes the last one."""
    name, _, mode = request.param.partition("-")
    if mode == "compiled" and not request.getfixturevalue("compiled_kernels"):
        pytest.skip("numba is not installed")
    return name


def pytest_collection_modifyitems(items):
    """Put the tests that need the kernels first, so that only one worker waits for the compiler."""
    items.sort(
        key=lambda item: not ("compiled_kernels" in item.fixturenames or "-compiled" in item.name)
    )


def pytest_collection_finish():
    """The libraries are loaded by now, and the collector need not walk them over and over."""
    gc.freeze()
    gc.set_threshold(20_000)
