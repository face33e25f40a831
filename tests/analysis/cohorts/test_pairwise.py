import itertools
import os
import random

import igraph as ig
import joblib
import numpy as np
import pytest

import igraph_dualdwc as dwc
from igraph_dualdwc.analysis.cohorts import pairs

from ...generators import gnp
from ...networks import brains
from ...oracles import degrees


@pytest.fixture(scope="module")
def graphs():
    rng = random.Random(0)
    return [ig.Graph(14, gnp(rng, range(14), p)) for p in (0.1, 0.3, 0.4, 0.5, 0.7)]


def assert_same(one, other):
    np.testing.assert_equal((one.size, one.min_degree), (other.size, other.min_degree))
    assert one.frequency == other.frequency


@pytest.mark.parametrize("d", [None, 0, 2])
def test_each_cell_is_the_pair_solved_alone(graphs, method, d):
    found = dwc.pairwise(graphs, graphs, 3, d=d, method=method)
    chosen = []
    for (i, G), (j, H) in itertools.permutations(enumerate(graphs), 2):
        sets = G.dual_dwc(H, 3).optima if d is None else list(G.dual_dwc_components(H, 3, d))
        vertices = sets[0] if sets else []
        chosen += vertices
        expected = len(vertices), min(degrees(H, vertices), default=np.nan)
        np.testing.assert_equal((found.size[i, j], found.min_degree[i, j]), expected)
    assert np.isnan(found.size.diagonal()).all() and not found.size[0, 1:].any()
    assert found.frequency == {v: chosen.count(v) / 20 for v in range(14)}


def test_what_is_skipped(graphs):
    stack = np.array([graph.get_adjacency().data for graph in graphs])
    assert_same(dwc.pairwise(stack, stack, 3), dwc.pairwise(graphs, graphs, 3))
    for copies in stack.copy(), stack[[3, 1]]:
        with pytest.warns(dwc.DualDWCWarning, match="its own copy"):
            assert not np.isnan(dwc.pairwise(copies, stack, 3).size).any()
    by_name = dict(zip("abcde", graphs))
    for some, everyone in (stack[1:3], stack), (list(stack)[1:3], stack[:]), (graphs[1:3], by_name):
        assert np.isnan(dwc.pairwise(some, everyone, 3).size).nonzero()[1].tolist() == [1, 2]
    assert np.isnan(dwc.pairwise(graphs[1:3], graphs, 3).size).nonzero()[1].tolist() == [1, 2]


def test_a_graph_with_an_edge_of_weight_0_is_not_solved_against_itself():
    graphs = [ig.Graph.Full(n) + (5 - n) for n in (3, 4)]
    for graph in graphs:
        graph.es["weight"] = range(graph.ecount())
    assert np.isnan(dwc.pairwise(graphs, list(graphs), 2, weights=True).size.diagonal()).all()


def test_names_are_matched_for_each_pair():
    G, H = ig.Graph.Formula("a-b-c-a, c-d"), ig.Graph.Formula("d-c, b-a, b-c-a")
    assert dwc.pairwise([G], [H], 1).frequency == {"a": 1, "b": 1, "c": 1, "d": 0}
    with pytest.raises(ValueError, match=r"Gs\[0\] has 4 vertices and Hs\[1\] has 2"):
        dwc.pairwise([G], [H, ig.Graph(2)], 1)


@pytest.mark.parametrize("backend", ["loky", "threading", "multiprocessing"])
def test_joblib_backends(graphs, backend):
    with joblib.parallel_config(backend=backend):
        spread = dwc.pairwise(graphs, graphs, 3, n_jobs=2)
    assert_same(spread, dwc.pairwise(graphs, graphs, 3))


class DiesOnce:
    """Stands in for the task, and kills the first worker process that runs it."""

    def __init__(self, marker):
        self.marker, self.parent = marker, os.getpid()

    def __call__(self, *arguments):
        assert os.getpid() != self.parent
        if not self.marker.exists():
            self.marker.touch()
            os._exit(1)
        return pairs._solve(*arguments)


def test_a_local_worker_that_dies_is_an_error(graphs, monkeypatch, tmp_path):
    monkeypatch.setattr(pairs, "_solve", DiesOnce(tmp_path / "died"))
    with pytest.raises(RuntimeError, match="worker"):
        dwc.pairwise(graphs, graphs, 3, n_jobs=2)


def test_dask_gives_the_whole_table_even_if_a_worker_dies(graphs, monkeypatch, tmp_path):
    distributed = pytest.importorskip("distributed")
    expected = dwc.pairwise(graphs, graphs, 3)
    tests = [
        lambda: dwc.significance(*graphs[3:], 3, null="rewire", n_resamples=9),
        lambda: dwc.group_test(graphs[:2], graphs[2:], 3, n_resamples=9),
    ]
    alone = [test() for test in tests]
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster,
        distributed.Client(cluster),
        joblib.parallel_config(backend="dask"),
    ):
        assert_same(dwc.pairwise(graphs, graphs, 3), expected)
        assert [test() for test in tests] == alone
        monkeypatch.setattr(pairs, "_solve", DiesOnce(tmp_path / "died"))
        assert_same(dwc.pairwise(graphs, graphs, 3), expected)
    assert (tmp_path / "died").exists()


@pytest.mark.parametrize(
    ("group", "count", "paper", "size", "optimum"),
    [
        ("td", 2652, 94.985671, 83.971719, 10.013575),
        ("asd", 2548, 89.893642, 76.301805, 9.907771),
    ],
)
def test_the_brain_study(data, compiled_kernels, group, count, paper, size, optimum):
    Hs = brains(data, "td")
    Gs = Hs if group == "td" else brains(data, group)
    largest, best = (dwc.pairwise(Gs, Hs, 14, d=d) for d in (1, None))
    assert (best.size > 0).sum() == count
    means = [round(np.nanmean(x), 6) for x in (largest.size, best.size, best.min_degree)]
    assert means == [paper, size, optimum]


def test_workers_take_graphs_that_are_large_enough_to_be_mapped(compiled_kernels):
    G, *Hs = (ig.Graph.Full(size) + (270_000 - size) for size in (5, 4, 3))
    pytest.importorskip("numba")
    assert dwc.pairwise([G], Hs, 2, d=2, n_jobs=2, method="local_flow").size.tolist() == [[4, 3]]


def two_triangles(order):
    """The triangles on r2, r3, r4 and on r10, r11, r12 tie. Other vertices are isolated."""
    graph = ig.Graph()
    graph.add_vertices([f"r{number}" for number in order])
    for triangle in ("r2", "r3", "r4"), ("r10", "r11", "r12"):
        graph.add_edges(itertools.combinations(triangle, 2))
    return graph


FORWARDS, BACKWARDS = [2, 3, 4, 10, 11, 12], [12, 11, 10, 4, 3, 2]


@pytest.mark.parametrize("d", [None, 1])
@pytest.mark.parametrize(
    ("orders", "chosen"),
    [
        ([BACKWARDS] * 3, {"r10", "r11", "r12"}),
        ([BACKWARDS, [0, *BACKWARDS], [*BACKWARDS, 1]], {"r10", "r11", "r12"}),
        ([BACKWARDS, BACKWARDS, FORWARDS], {"r2", "r3", "r4"}),
        ([[0, *BACKWARDS], [*FORWARDS, 1], BACKWARDS], {"r2", "r3", "r4"}),
    ],
)
def test_ties_are_broken_in_one_order(orders, chosen, d):
    for arrangement in orders, orders[::-1]:
        graphs = [two_triangles(order) for order in arrangement]
        frequency = dwc.pairwise(graphs, graphs, 2, d=d).frequency
        assert frequency == {name: name in chosen for name in frequency}


@pytest.mark.filterwarnings("ignore:.*equal graphs")
def test_the_order_of_the_vertices_is_no_difference_between_groups():
    groups = [[two_triangles(order) for _ in range(4)] for order in (FORWARDS, BACKWARDS)]
    for first, second in groups, groups[::-1]:
        rows = dwc.group_test(first, second, 2).vertices
        assert {row["pvalue"] for row in rows} == {1}
        assert {row["name"] for row in rows if row["first"]} == {"r2", "r3", "r4"}
    del groups[0][1].vs["name"]
    with pytest.raises(ValueError, match=r"first\[1\] has no vertex names.*different orders"):
        dwc.group_test(*groups, 2)
