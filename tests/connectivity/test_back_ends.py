import functools
import itertools
import random

import igraph as ig
import networkx as nx
import numpy as np
import pytest

import igraph_dualdwc as dwc
from igraph_dualdwc.connectivity.backend import WorkLimit
from igraph_dualdwc.connectivity.chooser import BackendChooser
from igraph_dualdwc.connectivity.gomory_hu import cores, recursion, reductions, special_cases
from igraph_dualdwc.connectivity.local_flow import (
    adjacency_order,
    contraction,
    feasible_parts,
    flows,
    growth,
)
from igraph_dualdwc.network.multiplex import Adjacency, Edges, Multiplex

from ..benchmarks.shapes import SHAPES, known_answer
from ..generators import cascade_case, planted_case
from ..oracles import algorithm_1, in_order, to_networkx


@functools.cache
def with_networkx_answer(case, seed, pieces):
    G, H, k = case(seed, pieces)
    return G, H, k, in_order(s for s in nx.k_edge_subgraphs(to_networkx(G), k) if len(s) > 1)


@pytest.mark.parametrize(
    ("case", "seeds", "pieces"),
    [(planted_case, range(40), 6), (planted_case, [102], 25), (cascade_case, range(3), 10)],
)
def test_k_edge_subgraphs_agree_with_networkx(method, case, seeds, pieces):
    for seed in seeds:
        G, _, k, expected = with_networkx_answer(case, seed, pieces)
        assert list(G.k_edge_subgraphs(k, method=method)) == expected, seed


@functools.cache
def with_paper_answer(seed):
    G, H, k = planted_case(seed, 5)
    return G, H, k, algorithm_1(to_networkx(G), [to_networkx(H)], k)


def test_optimum_agrees_with_the_papers_algorithm(method):
    for seed in range(15):
        G, H, k, expected = with_paper_answer(seed)
        best = G.dual_dwc(H, k, method=method)
        assert (best.min_degree, best.optima) == expected, seed


def test_following_cascades_agrees_with_gomory_hu(monkeypatch, request):
    chased = []
    follow = feasible_parts.follow_cascade
    with monkeypatch.context() as patch:
        patch.setattr(feasible_parts, "follow_cascade", lambda *a: chased.append(1) or follow(*a))
        cases = [(*cascade_case(seed, 30), seed % 5) for seed in range(20)]
        found = [list(dwc.dual_dwc_components(*case, method="local_flow")) for case in cases]
    assert len(chased) >= 5, "these graphs no longer reach the code under test"
    request.getfixturevalue("compiled_kernels")
    for case, sets in zip(cases, found):
        assert sets == list(dwc.dual_dwc_components(*case, method="gomory_hu"))
        assert sets == list(dwc.dual_dwc_components(*case, method="local_flow"))


def test_long_chains_between_cycles_and_bridges(method):
    for seed in range(60):
        rng = random.Random(seed)
        n = branch_count = rng.randint(2, 9)
        edges = []
        for _ in range(rng.randint(n, 2 * n)):
            length = rng.randint(2, 6)
            ends = rng.choices(range(branch_count), k=2)
            edges += itertools.pairwise([ends[0], *range(n, n + length), ends[1]])
            n += length
        new_id = rng.sample(range(n), n)
        G = ig.Graph(n, [(new_id[u], new_id[v]) for u, v in edges])
        expected = in_order(s for s in nx.k_edge_components(to_networkx(G), 2) if len(s) > 1)
        assert list(G.k_edge_subgraphs(2, method=method)) == expected, seed


def test_a_part_that_owed_its_paths_to_the_outside_is_split_again(method):
    # Two cliques share two edges, and a third path through a clique that is cut off first.
    G = ig.Graph.Full(5) * 3 + [(0, 5), (1, 6), (2, 10), (11, 7)]
    assert [len(s) for s in G.k_edge_subgraphs(3, method=method)] == [5, 5, 5]


def multigraph(seed):
    rng = random.Random(seed)
    n = rng.randint(4, 12)
    pairs = [(v, rng.randrange(v)) for v in range(1, n)]
    pairs += [tuple(rng.sample(range(n), 2)) for _ in range(rng.randint(0, 4 * n))]
    return n, pairs, rng.randint(2, 6)


def as_edges(pairs):
    return Edges(*np.array(pairs, np.int32).T.copy())


def adjacency(n, pairs, weights=None):
    edges = as_edges(pairs)
    edges.w = None if weights is None else np.array(weights)
    return Adjacency(*(array.data for array in Multiplex.of(n, edges).adjacency()))


def weighted_multigraphs():
    """Each without weights, and then with them and a k to suit."""
    yield 4, [(0, 1), (0, 1), (0, 2), (1, 3), (2, 3), (2, 3)], None, 3
    for seed, (n, pairs, k) in enumerate(map(multigraph, range(300))):
        rng = random.Random(seed)
        yield n, pairs, None, k
        yield n, pairs, [rng.randint(1, 20) for _ in pairs], rng.randint(1, 10 * k)


def test_contraction_never_crosses_a_small_cut():
    for n, pairs, weights, k in weighted_multigraphs():
        graph, edges = ig.Graph(n, pairs), as_edges(pairs)
        order, capped = np.zeros((2, n), int)
        if weights:
            edges.w = np.array(weights)
            adjacency_order.weighted_order(adjacency(n, pairs, weights), k, order, capped)
        else:
            adjacency_order.unweighted_order(adjacency(n, pairs), k, order, capped)
        g, ks = Multiplex.of(n, edges), np.full(n, k)
        for run in capped, reductions.fast_groups(g, ks), reductions.weighted_order_groups(g, ks):
            for v in range(n):
                first = list(run).index(run[v])
                assert first == v or graph.maxflow_value(first, v, weights) >= k


def test_a_multigraph_is_split_exactly_when_it_has_a_small_cut():
    def stop():
        return False

    for n, pairs, weights, k in weighted_multigraphs():
        connected = ig.Graph(n, pairs).mincut_value(capacity=weights) >= k
        graph, edges = adjacency(n, pairs, weights), as_edges(pairs)
        edges.w = weights and np.array(weights)
        workspace = flows.new_workspace(graph, n)
        assert (growth.split_by_growing_sinks(workspace, k, 1, stop)[1] == 1) == connected
        assert (contraction.split_graph(graph, k, 1, stop)[1] == 1) == connected
        g = Multiplex.of(n, edges, simple=False)
        side = recursion.sides_of_small_cuts(g, np.full(n, k), WorkLimit())
        assert (len(set(side)) == 1) == connected


def test_short_paths_never_prove_a_graph_that_has_a_small_cut():
    proved = []
    for n, pairs, weights, _ in weighted_multigraphs():
        edges = Edges.simple(*as_edges(pairs).ends, weights and np.array(weights))
        graph, cut = (
            Multiplex.of(n, edges),
            int(edges.to_igraph(n).mincut_value(capacity=edges.weights.tolist())),
        )
        assert not special_cases.is_joined_by_short_paths(graph, np.full(n, cut + 1))
        proved.append(special_cases.is_joined_by_short_paths(graph, np.full(n, cut)))
    assert np.mean(proved) > 0.8


@pytest.mark.parametrize("weighted", [False, True])
def test_the_core_bounds_of_a_small_dense_graph_are_its_core_numbers(weighted):
    rng = np.random.default_rng(0)
    layers = [Edges.simple(*(120 * rng.random((2, 1500)) ** 2).astype(np.int32)) for _ in "GH"]
    layers[1].w = rng.integers(1, 1000, layers[1].size) if weighted else None
    multiplex, within = Multiplex.of(120, *layers), rng.integers(-1, 9, 120)
    assert cores.is_small_and_dense(multiplex)
    in_numpy, by_kernel = (
        BackendChooser(method).core_bounds(multiplex, 9, 2, "d", within).tolist()
        for method in ("gomory_hu", "local_flow")
    )
    assert in_numpy == by_kernel and len(set(in_numpy)) > 3


def test_a_cut_too_close_to_k_for_floats_is_still_told_exactly(method):
    # A prism is exactly 3-edge-connected, and does not contract.
    prism = ig.Graph.Lattice([40, 2], circular=[True, False])
    for spare, size in (0, 80), (-1, 0):
        capacity = [2**54 + 1] * (prism.ecount() - 1) + [2**54 + 1 + spare]
        found = prism.k_edge_subgraphs(3 * (2**54 + 1), capacity=capacity, method=method)
        assert sum(found.sizes()) == size


def test_supernodes_with_parallel_edges_get_no_shortcut_for_small_parts(method):
    # Every degree is 3 or more, and there are under 2k + 2 vertices, yet one edge is a cut.
    g = as_edges([(0, 1)] * 3 + [(1, 2)] + [(2, 3)] * 3)
    contracted = Multiplex.of(4, g, g, simple=False)
    a, b, c, d = BackendChooser(method).feasible_labels(contracted, 3, np.array([0, 1, 1, 0]))
    assert 0 <= a == b != c == d


def test_arrays_that_are_not_aligned_as_dask_may_deliver_them(method):
    def unaligned(values):
        return np.frombuffer(b"?" + np.array(values, np.int32).tobytes(), np.int32, offset=1)

    ring = Edges(unaligned(range(9)), unaligned([*range(1, 9), 0]))
    labels = BackendChooser(method).feasible_labels(Multiplex.of(9, ring), 2, 0, unaligned([0] * 9))
    assert labels.min() == labels.max() >= 0


def test_a_search_finds_as_many_paths_as_a_maximum_flow():
    # The first path runs over 1-2 and the second undoes that. The third needs the edge again.
    routes = [
        [0, 1, 2, 3],
        [0, 4, 5, 2],
        [1, 6, 7, 3],
        [0, 8, 9, 10, 11, 1],
        [2, 12, 13, 14, 15, 3],
    ]
    pairs = [pair for route in routes for pair in itertools.pairwise(route)]
    part = np.where(np.arange(16) == 3, flows.SINK, 0)
    pull = np.isin(np.arange(16), [2, 7, 15])
    work = flows.new_workspace(adjacency(16, pairs), 16)
    assert ig.Graph(pairs).maxflow_value(0, 3) == 3
    assert flows.send_flow(work, part, pull, 0, 3, flows.UNLIMITED) == flows.REACHED_SINKS
    assert flows.send_flow(work, part, pull, 0, 4, flows.UNLIMITED) > 0


@pytest.mark.parametrize("name", [name for name in SHAPES if known_answer(name, ig.Graph())])
def test_benchmark_shapes_in_miniature(method, name):
    G, H, k = SHAPES[name](0.004)
    best = G.dual_dwc(H, k, method=method)
    assert (best.min_degree, sum(map(len, best.optima)), len(best.optima)) == known_answer(name, G)


def test_a_long_path_overflows_no_stack(method):
    path = ig.Graph.Ring(200_000, circular=False)
    assert len(path.dual_dwc(path, 1, method=method)) == 200_000
    assert not path.dual_dwc(path, 2, method=method)
