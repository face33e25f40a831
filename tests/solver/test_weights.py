"""Weights and capacities, against brute force in fractions and against their laws."""

import functools
import json
import pickle
import random
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import igraph as ig
import networkx as nx
import numpy as np
import pytest

import igraph_dualdwc as dwc
from igraph_dualdwc.api.exact import highest_feasible_k
from igraph_dualdwc.network.scale import Scale

from ..benchmarks.shapes import SHAPES
from ..generators import cascade_case, gnp, planted_case
from ..oracles import WeightedBruteForce, in_order

SMALL = list(
    map(json.loads, Path(__file__).with_name("weighted_small.jsonl").read_text().splitlines())
)
BOTH = {"weights": True, "capacity": True}


def weighted(n, triples):
    return ig.Graph(n, [t[:2] for t in triples], edge_attrs={"weight": [t[2] for t in triples]})


def weigh(graph, draw):
    graph = graph.copy()
    graph.es["weight"] = [draw() for _ in graph.es]
    return graph


@functools.cache
def case(seed):
    """G, its H, which have weights, their brute force, and some k on and between the cuts."""
    rng = random.Random(seed)
    n = rng.randint(2, 7)
    options = [BOTH, BOTH, {"weights": True}, {"capacity": True}][seed % 4]

    def graph(option):
        pairs = gnp(rng, range(n), rng.uniform(0.4, 0.95))
        if option not in options:
            return ig.Graph(n, pairs)
        pool = rng.choice(
            [[0, 1, 2, 3], [0.1, 0.2, 0.3, 0.7], [0.001, 0.25, 7, 40.5], [1, 5, 10**12]]
        )
        pairs += [(rng.randrange(n), rng.randrange(n)) for _ in range(2)]
        return weigh(ig.Graph(n, pairs), lambda: rng.choice(pool))

    G, Hs = graph("capacity"), [graph("weights") for _ in range(rng.choice([1, 1, 2]))]
    truth = WeightedBruteForce(G, Hs)
    cuts = [cut for cut, _ in truth.values.values()] or [1]
    ks = [rng.choice(cuts), min(cuts) / 2, max(cuts)] if "capacity" in options else [1, 2, 3]
    return G, Hs, options, truth, ks


CASES = range(80)


@pytest.mark.parametrize("row", SMALL, ids=[row["why"] for row in SMALL])
def test_known_traps(method, row):
    G, *Hs = (weighted(row["n"], triples) for triples in [row["g"], *row["h"]])
    best = G.dual_dwc_collection(Hs, row["k"], method=method, **BOTH)
    assert (best.min_degree, best.optima) == (row["min_degree"], row["optima"])
    assert G.dual_dwc_frontier(Hs, method=method, **BOTH)[row["k"]] == best


def test_every_question_against_brute_force(method):
    for seed in CASES:
        G, Hs, options, truth, ks = case(seed)
        options = {**options, "method": method}
        for k in ks:
            best = G.dual_dwc(Hs, k, **options)
            assert (best.min_degree, best.optima) == truth.optimum(k), seed
            around = G.dual_dwc(Hs, k, containing=0, **options)
            assert (around.min_degree, around.optima) == truth.optimum(k, [0]), seed
            assert G.dual_coreness(Hs, k, **options) == truth.coreness(k), seed
            peaks = G.dual_dwc_peaks(Hs, k, **options)
            assert [(peak.min_degree, *peak.optima) for peak in peaks] == truth.peaks(k), seed
            for d in {int(d) if d % 1 == 0 else d for d in truth.coreness(k) if d >= 0}:
                assert list(G.dual_dwc_components(Hs, k, d, **options)) == truth.components(k, d)
            cores = dwc.community_cores(G, Hs, k, partition=[1] + [0] * (G.vcount() - 1), **options)
            inside = truth.optimum(k, within=range(1, G.vcount()))
            assert [(c.min_degree, c.optima) for c in cores.values()] == [inside] * bool(inside[1])


def test_the_frontier_and_the_hierarchy_of_cuts(method):
    for seed in CASES:
        G, Hs, options, truth, ks = case(seed)
        frontier = G.dual_dwc_frontier(Hs, method=method, **options)
        pairs = set(truth.values.values())
        beaten = {p for p in pairs for q in pairs if p != q and p[0] <= q[0] and p[1] <= q[1]}
        assert frontier.pareto == tuple(sorted(pairs - beaten)), seed
        capacity = options.get("capacity")
        if capacity:
            assert list(frontier) == [k for k, _ in frontier.pareto]
            ks = [*ks, *(k for k, _ in pairs), 10**14]
        for k in ks:
            assert (frontier[k].min_degree, frontier[k].optima) == truth.optimum(k), seed
            cover = G.k_edge_subgraphs(k, capacity=capacity, method=method)
            assert list(cover) == truth.components(k, 0)
        cuts = [(s, cut) for s, (cut, _) in truth.values.items()]
        expected = [max((cut for s, cut in cuts if v in s), default=0) for v in G.vs.indices]
        assert G.k_edge_coreness(capacity=capacity, method=method) == expected, seed
        assert highest_feasible_k(G, None, capacity) == max(expected)


def test_describe():
    for G, Hs, options, truth, _ in map(case, CASES):
        for s, (cut, d) in list(truth.values.items())[-3:]:
            rows = dwc.describe(G, Hs, s, **options)
            assert (rows[0]["edge_connectivity"], min(r["min_degree"] for r in rows)) == (cut, d)


def stoer_wagner_parts(G, k):
    graph = nx.Graph()
    for (u, v), w in zip(G.get_edgelist(), G.es["weight"]):
        graph.add_edge(u, v, weight=w + graph.get_edge_data(u, v, {"weight": 0})["weight"])
    pending, found = list(nx.connected_components(graph)), []
    while pending:
        if len(part := pending.pop()) > 1:
            cut, sides = nx.stoer_wagner(graph.subgraph(part).copy())
            found += [part] * (cut >= k)
            for side in sides if cut < k else ():
                pending += nx.connected_components(graph.subgraph(side))
    return in_order(found)


@functools.cache
def larger_case(seed):
    rng = random.Random(seed)
    G, H, k = cascade_case(seed, 4) if seed % 4 == 0 else planted_case(seed, 6)
    G, H = (weigh(graph, lambda: rng.randint(8, 14)) for graph in (G, H))
    return G, H, 10 * k, stoer_wagner_parts(G, 10 * k)


def test_cuts_agree_with_stoer_and_wagner(method):
    for G, _, k, expected in map(larger_case, range(12)):
        assert list(G.k_edge_subgraphs(k, capacity=True, method=method)) == expected


def test_the_laws(method):
    for seed in range(8):
        G, H, k, _ = larger_case(seed)
        rng, solve = random.Random(seed), functools.partial(dwc.dual_dwc, method=method)
        ones = [weigh(graph.copy().simplify(), lambda: 1) for graph in (G, H)]
        assert solve(*ones, k // 10, **BOTH) == solve(G, H, k // 10)

        best = solve(G, H, k, **BOTH)
        parallel = [
            weighted(g.vcount(), [(*e.tuple, 1) for e in g.es for _ in range(e["weight"])])
            for g in (G, H)
        ]
        assert solve(*parallel, k, **BOTH) == best

        triples = [[(*e.tuple, rng.uniform(0.8, 1.4)) for e in g.es] for g in (G, H)]
        best = solve(*(weighted(G.vcount(), own) for own in triples), k / 11, **BOTH)
        mixed = (weighted(G.vcount(), rng.sample(own, len(own))) for own in triples)
        assert solve(*mixed, k / 11, **BOTH) == best
        for factor in 10, 1e-30:
            scaled = (weighted(G.vcount(), [(u, v, w * factor) for u, v, w in t]) for t in triples)
            other = solve(*scaled, k / 11 * factor, **BOTH)
            assert other.optima == best.optima
            assert (other.min_degree or 0) / factor == pytest.approx(
                best.min_degree or 0, rel=1e-14
            )


@functools.cache
def shape_with_highest_peak(name):
    """A weighted shape, its highest peak, and the sets that are feasible just above that."""
    G, H, k = SHAPES[name]({"social": 0.006, "geometric": 0.02}.get(name, 0.006))
    rng = random.Random(0)
    G, H = weigh(G, lambda: rng.uniform(0.9, 1.2)), weigh(H, lambda: rng.lognormvariate(0, 0.5))
    peak = G.dual_dwc_peaks(H, 0.9 * k, top=1, **BOTH)[0]
    return G, H, k, peak, G.dual_dwc_components(H, 0.9 * k, peak.min_degree + 1e-7, **BOTH)


@pytest.mark.parametrize("name", ["geometric", "social", "torus_cascade", "regular"])
def test_every_method_finds_the_highest_peak_of_a_larger_graph(method, name):
    G, H, k, peak, above_peak = shape_with_highest_peak(name)
    best = G.dual_dwc(H, 0.9 * k, method=method, **BOTH)
    assert best == peak
    g, h = best.subgraphs()
    assert g.mincut_value(capacity="weight") >= 0.9 * k
    assert min(h.strength(weights="weight")) == pytest.approx(best.min_degree)
    assert not above_peak


def test_strength_peeling_agrees_with_bctpy(method):
    bct = pytest.importorskip("bct")
    rng = np.random.default_rng(0)
    upper = np.triu(rng.integers(1, 50, (40, 40)) * (rng.random((40, 40)) < 0.2), 1)
    H = upper + upper.T
    coreness = np.array(dwc.dual_coreness(ig.Graph.Full(40), H, 1, weights=True, method=method))
    for s in {*coreness, *(coreness + 1)} - {0}:
        assert (bct.score_wu(H.astype(float), s)[0].any(axis=0) == (coreness >= s)).all()


@pytest.mark.parametrize(
    ("values", "strength"),
    [
        ([2, 3, 4], 5),
        ([2.0, 3.0, 4.0], 5),
        ([True, True, True], 2),
        (np.array([0.1, 0.2, 0.7], np.float32), 0.3),
        ([np.float32(0.1), 0.2, 1], 0.3),
        ([Decimal("0.1"), Fraction(1, 5), 1], 0.3),
        ([10**30, 2 * 10**30, 3 * 10**30], 3 * 10**30),
        ([2**60, 2**60 + 1, 2**60 + 2], 2**61 + 1),
        ([1e300, 2e300, 4e300], 3e300),
        ([1e-310, 2e-310, 4e-310], 3e-310),
        ([1 / 3, 1 / 3, 100], 0.666666667),
    ],
)
def test_arithmetic(method, values, strength):
    G = ig.Graph.Full(3)
    found = G.dual_dwc(G, 2, weights=values, method=method).min_degree
    assert (found, type(found)) == (strength, type(strength))


def test_layers_of_very_different_size_meet_on_one_scale(method):
    G = ig.Graph.Full(3)
    tiny, huge = weigh(G, lambda: 1e-20), weigh(G, lambda: 10**18)
    best = G.dual_dwc([huge, tiny], 2, weights=True, method=method)
    assert best.min_degree == 2e-20
    assert [row["min_degree"] for row in best.describe()] == [2 * 10**18, 2e-20]


@pytest.mark.parametrize(
    ("weights", "error", "message"),
    [
        ([1, -2, 1], ValueError, "'a' -- 'c' of H has the weight -2; .*threshold"),
        ([1, None, 1], ValueError, "'a' -- 'c' of H has the weight None; give every edge"),
        ([1, "2", 1], ValueError, "weight '2'"),
        ([1, 1, np.inf], ValueError, "'b' -- 'c' of H has the weight inf"),
        ([1, 1], ValueError, "3 edges"),
        ([2**62, 1, 1], ValueError, "as floats"),
        (True, ValueError, "no edge attribute 'weight'.*weights=True"),
        (3, TypeError, "sequence by edge id"),
    ],
)
def test_bad_weights(weights, error, message):
    G = ig.Graph([(0, 1), (0, 2), (1, 2)], vertex_attrs={"name": list("abc")})
    with pytest.raises(error, match=message):
        G.dual_dwc(G, 1, weights=weights)


def test_other_bad_arguments():
    G = weigh(ig.Graph.Full(3), lambda: 1)
    for k in 0, -1.5, np.nan, np.inf:
        with pytest.raises(ValueError, match="k must be a finite number above 0"):
            G.dual_dwc(G, k, capacity=True)
    with pytest.raises(TypeError, match="only for one igraph graph"):
        G.dual_dwc([G, G], 1, weights=[1, 1, 1])
    with pytest.raises(TypeError, match="only for one igraph graph"):
        G.dual_dwc(nx.complete_graph(3), 1, weights=[1, 1, 1])
    with pytest.raises(ValueError, match="asymmetric.*1.0 and 2.0"):
        G.dual_dwc(np.ones((3, 3)) + np.tri(3, k=-1), 1, weights=True)


def test_results_say_strength():
    G = weigh(ig.Graph.Full(3), lambda: 1.5)
    best = G.dual_dwc(G, 2.5, **BOTH)
    assert str(best) == "3 vertices, no cut below 2.5 in G, minimum strength 3.0 in H: 0, 1, 2"
    for shown in repr(best), str(best.describe()), str(G.dual_dwc_frontier(G, weights=True)):
        assert "min_strength" in shown and "degree" not in shown


@functools.cache
def case_with_one_huge_weight(seed):
    rng = random.Random(seed)
    pool = [0.31, 0.34, 0.1, 0.2, 0.3, 0.0007]
    draw = functools.partial(rng.choice, pool)
    G, H = (weigh(ig.Graph(6, gnp(rng, range(6), 0.8)), draw) for _ in "GH")
    truth, k = WeightedBruteForce(G, [H]), rng.choice([0.3, 0.62, 0.65])
    for graph in G, H:
        graph.add_vertices(4)
    G.add_edge(6, 7, weight=rng.choice([1e5, 1e8, 123456789.5]))
    H.add_edge(8, 9, weight=rng.choice([1e5, 1e8, 1e11]))
    return G, H, k, truth.optimum(k)


def test_one_huge_weight_leaves_the_small_sums_their_digits(method):
    for G, H, k, (d, sets) in map(case_with_one_huge_weight, range(40)):
        for best in (
            G.dual_dwc(H, k, method=method, **BOTH),
            pickle.loads(pickle.dumps(G.dual_dwc_frontier(H, method=method, **BOTH)))[k],
        ):
            assert (best.min_degree, best.optima) == (d, sets) if d else best.min_degree == 0


def test_a_need_is_the_least_sum_that_reaches_its_level():
    scale = Scale(rounding=1000, integral=False, weighted=True)
    sums = np.concatenate([10**p + np.arange(-1100, 1100) for p in range(4, 15)])
    levels = scale.levels(sums)
    assert (np.diff(levels) >= 0).all() and (scale.levels(levels) == levels).all()
    need = scale.demand(sums)
    assert (scale.levels(need) >= sums).all() and (scale.levels(need - 1) < sums).all()


def test_a_range_that_int64_cannot_hold_is_said_where_it_matters():
    G = ig.Graph.Full(3) + ig.Graph.Full(2)
    weights = [1e-9 / 3] * 3 + [1e12 + 0.5]
    assert G.dual_dwc(G, 1, weights=weights).vertices == [3, 4]
    with pytest.warns(UserWarning, match="fewer than nine digits"):
        G.dual_dwc(G, 2, weights=weights)
    with pytest.warns(UserWarning, match="fewer than nine digits"):
        G.k_edge_subgraphs(1e-10, capacity=weights)
