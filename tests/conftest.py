import gc
import os
from pathlib import Path

import pytest

from igraph_dualdwc.connectivity import local_flow
from igraph_dualdwc.runtime import compiler

os.environ.setdefault("MPLBACKEND", "Agg")

SHARED = Path(os.environ["DUALDWC_SHARED"]) if os.environ.get("DUALDWC_SHARED") else None


@pytest.fixture(scope="session")
def data():
    if SHARED is None:
        pytest.skip("DUALDWC_SHARED is not set")
    return SHARED / "data"


# Such a test runs the same code in any install, so a second install need not repeat it.
ALIKE = pytest.mark.alike_in_any_install


@pytest.fixture(
    params=[
        "auto",
        pytest.param("auto-plain", marks=ALIKE),
        pytest.param("gomory_hu", marks=ALIKE),
        "local_flow",
        pytest.param("local_flow-plain", marks=ALIKE),
    ]
)
def method(request, monkeypatch):
    """Each method, with numba loaded and as if it were not installed."""
    name, _, plain = request.param.partition("-")
    if plain:
        monkeypatch.setattr(compiler, "COMPILER", compiler.Compiler(usable=False))
    elif name != "gomory_hu" and not local_flow.KERNELS.compile():
        pytest.skip("numba is not installed")
    return name


def pytest_collection_modifyitems(items):
    """What needs no kernels goes last. A second worker starts there while the first compiles."""
    items.sort(key=lambda item: "/io/" in item.nodeid or ALIKE.mark in item.iter_markers())


def pytest_collection_finish():
    """The libraries are loaded by now, and the collector need not walk them over and over."""
    gc.freeze()
    gc.set_threshold(20_000)
