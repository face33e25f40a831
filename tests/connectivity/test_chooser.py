"""Which back end is chosen, and when numba is loaded."""

import ast
from pathlib import Path
from types import SimpleNamespace

import igraph as ig
import numpy as np
import pytest

import igraph_dualdwc as dwc
from igraph_dualdwc.analysis.resampling import null_models
from igraph_dualdwc.connectivity import gomory_hu, local_flow
from igraph_dualdwc.connectivity.gomory_hu import recursion
from igraph_dualdwc.connectivity.local_flow import kernel_calls
from igraph_dualdwc.runtime import compiler, kernel_group

from ..benchmarks.shapes import SHAPES, geometric
from ..generators import cascade_case, planted_case


@pytest.fixture
def numba(monkeypatch):
    """A compiler that only takes notes, and a clock that moves by ``tick`` at each reading."""
    state = SimpleNamespace(ready={}, asked=[], has_cache=False, now=0.0, tick=0.0)
    state.is_cached = lambda *entries: state.has_cache
    state.lost_seconds = 0.0

    def count_lost_time(seconds):
        state.lost_seconds += seconds

    def compile(*entries):
        state.asked.append(state.now)
        state.ready.update({entry: as_if_compiled(entry) for entry in entries})
        return True

    def as_if_compiled(entry):
        def call(*arguments):
            if "stop" in entry.__annotations__:
                return np.asarray(kernel_group.interpret(entry, *arguments[:-1], lambda: False))
            return kernel_group.interpret(entry, *arguments)

        return call

    def clock():
        state.now += state.tick
        return state.now

    state.compile, state.count_lost_time = compile, count_lost_time
    monkeypatch.setattr(compiler, "COMPILER", state)
    monkeypatch.setattr(kernel_group, "time", SimpleNamespace(process_time=clock))
    return state


def cost_of_kernels(has_cache):
    return kernel_group.LOAD_SECONDS if has_cache else local_flow.KERNELS.compile_seconds


def test_auto_uses_flows_only_for_what_does_not_contract(numba, monkeypatch):
    flowed, by_flows = [], kernel_calls.peel_and_split
    monkeypatch.setattr(
        kernel_calls, "peel_and_split", lambda *args: flowed.append(1) or by_flows(*args)
    )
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
    assert numba.asked == [pytest.approx(cost_of_kernels(has_cache), abs=0.2)]


@pytest.mark.parametrize("has_cache", [False, True])
def test_a_loop_of_short_calls_loads_numba_once_it_has_cost_as_much(numba, has_cache):
    numba.tick, numba.has_cache = 0.05, has_cache
    G = ig.Graph.Lattice([4, 4])
    G.dual_dwc(G, 4)
    numba.now += 1000  # the time between calls is the user's, and does not count
    assert not numba.asked
    for _ in range(150):
        assert len(G.dual_dwc(G, 4)) == 16
    assert len(numba.asked) == 1
    assert (
        cost_of_kernels(has_cache)
        <= numba.asked[0] - 1000 + 1
        <= 2 * cost_of_kernels(has_cache) + 1
    )


def test_the_answer_is_the_same_whenever_the_back_end_changes(numba):
    numba.has_cache = True
    for G, H, k in planted_case(1, 12), cascade_case(0, 12), SHAPES["torus"](0.002):
        expected = list(G.dual_dwc_components(H, k, 2, method="gomory_hu"))
        for readings in (*range(1, 12), 20, 50, 100):
            numba.ready.clear()
            local_flow.KERNELS.uncompiled_seconds = 0
            numba.tick = kernel_group.LOAD_SECONDS / readings
            assert list(G.dual_dwc_components(H, k, 2)) == expected, readings
    assert len(numba.asked) > 15


@pytest.mark.parametrize(
    ("has_cache", "draws", "loads"), [(True, 99, True), (False, 99, False), (False, 999, True)]
)
def test_many_small_jobs_load_numba_early_if_they_will_repay_it(numba, has_cache, draws, loads):
    numba.tick, numba.has_cache = 0.01, has_cache
    dwc.significance(ig.Graph.Full(5), ig.Graph.Ring(5), 2, n_resamples=draws)
    assert len(numba.asked) == loads and all(when < 1 for when in numba.asked)


def test_the_time_that_workers_take_to_start_is_not_forecast_for_every_task(numba):
    forecast = kernel_group.Forecast()
    numba.lost_seconds = 5.0
    forecast.update(10, 100)
    numba.lost_seconds = 6.0
    forecast.update(20, 100)
    assert forecast.seconds_ahead == pytest.approx(8)


def test_work_that_numba_would_not_speed_up_is_no_reason_to_compile(numba, monkeypatch):
    draw = null_models.Relabelling.draw

    def slow_draw(*arguments):
        numba.now += 10
        return draw(*arguments)

    monkeypatch.setattr(null_models.Relabelling, "draw", slow_draw)
    numba.tick = 0.01
    dwc.significance(ig.Graph.Full(5), ig.Graph.Ring(5), 2, n_resamples=99)
    assert numba.now > 900 and not numba.asked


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
