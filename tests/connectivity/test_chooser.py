"""Which way to cut is chosen, and when numba is loaded."""

import ast
from pathlib import Path
from types import SimpleNamespace

import igraph as ig
import pytest

import igraph_dualdwc as dwc
from igraph_dualdwc.connectivity import chooser, gomory_hu, local_flow
from igraph_dualdwc.connectivity.gomory_hu import recursion
from igraph_dualdwc.runtime import budget, compiler

from ..benchmarks.shapes import SHAPES, geometric


@pytest.fixture
def numba(monkeypatch):
    """A compiler that only takes notes, and a clock that moves by ``tick`` at each look."""
    state = SimpleNamespace(ready={}, asked=[], has_cache=False, now=0.0, tick=0.0)
    state.cached = lambda *entries: state.has_cache

    def compile(*entries):
        state.asked.append(state.now)
        # As interpreted kernels they want memoryviews.
        state.ready.update({entry: interpreted(entry) for entry in entries})
        return True

    def interpreted(entry):
        return lambda *given: entry(*(getattr(a, "data", a) for a in given))

    def time():
        state.now += state.tick
        return state.now

    state.compile = compile
    monkeypatch.setattr(compiler, "COMPILER", state)
    monkeypatch.setattr(budget, "time", SimpleNamespace(time=time))
    return state


def test_auto_uses_flows_only_for_what_does_not_contract(numba, monkeypatch):
    flowed, split = [], local_flow.split
    monkeypatch.setattr(local_flow, "split", lambda *a, **k: flowed.append(1) or split(*a, **k))
    contracts = ig.Graph.Full(30) * 40 + [(30 * i, 30 * i + 31) for i in range(39)]
    for _ in range(30):
        assert len(contracts.k_edge_subgraphs(5)) == 40
    assert not numba.asked and not flowed
    assert ig.Graph.Lattice([20, 20]).k_edge_subgraphs(4).sizes() == [400]
    assert flowed and not numba.asked


@pytest.mark.parametrize("has_cache", [False, True])
def test_one_long_job_gives_way_to_numba_once_it_has_cost_as_much(numba, has_cache):
    numba.tick, numba.has_cache = 0.05, has_cache
    assert ig.Graph.Lattice([30, 30]).k_edge_subgraphs(4).sizes() == [900]
    cost = budget.LOAD_SECONDS if has_cache else chooser.COMPILE_SECONDS
    assert numba.asked == [pytest.approx(cost, abs=0.2)]


@pytest.mark.parametrize(
    ("has_cache", "draws", "loads"), [(True, 99, True), (False, 99, False), (False, 999, True)]
)
def test_many_small_jobs_load_numba_early_if_they_will_repay_it(numba, has_cache, draws, loads):
    numba.tick, numba.has_cache = 0.01, has_cache
    dwc.significance(ig.Graph.Full(5), ig.Graph.Ring(5), 2, n_resamples=draws)
    assert len(numba.asked) == loads and all(when < 1 for when in numba.asked)


@pytest.mark.parametrize("name", ["torus", "peel_cascade", "cut_cascade"])
def test_gomory_hu_runs_no_kernel(name, monkeypatch):
    G, H, k = SHAPES[name](0.004)
    expected = G.dual_dwc_frontier(H)[k]
    monkeypatch.delattr(compiler, "COMPILER")
    assert G.dual_dwc(H, k, method="gomory_hu") == expected


@pytest.mark.parametrize(("way", "other"), [(gomory_hu, "local_flow"), (local_flow, "gomory_hu")])
def test_neither_way_to_cut_imports_the_other(way, other):
    for path in Path(way.__file__).parent.glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom):
                assert other not in ast.unparse(node) and "chooser" not in ast.unparse(node)


def test_gomory_hu_builds_no_large_tree_for_a_graph_that_contracts(monkeypatch):
    sizes, trees = [0], recursion.tree_classes
    monkeypatch.setattr(recursion, "tree_classes", lambda g, k: sizes.append(g.n) or trees(g, k))
    G, _, k = geometric(0.2)
    assert list(G.k_edge_subgraphs(k, method="gomory_hu")) == list(G.k_edge_subgraphs(k))
    assert max(sizes) < 500
