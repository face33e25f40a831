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


@pytest.fixture(
    params=[
        "auto",
        "auto-plain",
        "gomory_hu",
        "local_flow",
        "local_flow-plain",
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
