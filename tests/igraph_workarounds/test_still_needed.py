"""Each test fails when the installed igraph no longer needs one of the workarounds."""

import inspect
import subprocess
import sys

import igraph as ig
import pytest

INTERRUPT_AND_FAIL = """
import _thread, contextlib, functools, operator, signal, igraph
signal.signal(signal.SIGINT, signal.default_int_handler)
graph = igraph.Graph(9000)
search = functools.partial(igraph.GraphBase.connected_components, graph)
for _ in range(200):
    with contextlib.suppress(KeyboardInterrupt):
        # No Python code runs between the two calls, so it is igraph that meets the interrupt.
        list(map(operator.methodcaller("__call__"), [_thread.interrupt_main, search]))
with contextlib.suppress(igraph.InternalError):
    graph.get_eid(0, 5)
"""


@pytest.mark.skipif(ig.__version_info__ < (1,), reason="the fault came with igraph 1.0.0")
def test_an_interrupt_still_damages_igraph(tmp_path):
    command = [sys.executable, "-c", INTERRUPT_AND_FAIL]
    done = subprocess.run(command, capture_output=True, cwd=tmp_path)
    crashed = done.returncode not in (0, 1)
    assert crashed, "this igraph does not need igraph_workarounds/signals.py"


def test_igraph_still_cannot_return_its_edges_as_an_array():
    candidates = {name for name in dir(ig.Graph) if "array" in name or "numpy" in name}
    options = set(inspect.signature(ig.Graph.get_edgelist).parameters) - {"self"}
    assert not candidates | options, "one of these may replace igraph_workarounds/edge_arrays.py"


def test_igraph_still_has_no_seed_for_one_call():
    options = set(inspect.signature(ig.Graph.community_leiden).parameters)
    candidates = options & {"seed", "rng", "random_state"}
    candidates |= set(dir(ig)) & {"get_random_number_generator"}
    assert not candidates, "one of these may replace igraph_workarounds/random_generator.py"
