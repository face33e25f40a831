"""The search for average degree and its bound, against brute force and the best sets known."""

import pickle
import random
from fractions import Fraction

import igraph as ig
import networkx as nx
import numpy as np
import pytest

import igraph_dualdwc as dwc
from igraph_dualdwc.heuristics.average.certificate import UnionEdges, density_bound

from ..generators import gnp, planted_case, small_case
from ..networks import label, problem
from ..oracles import answers, to_networkx
from ..solver.test_weights import case


def average(H, s):
    weights = H.es["weight"] if H.es.attributes() else [1] * H.ecount()
    s = set(s)
    inside = (w for (u, v), w in zip(H.get_edgelist(), weights) if u != v and {u, v} <= s)
    return float(2 * sum(Fraction(str(w)) for w in inside) / len(s))


def test_against_brute_force():
    cases = [(*small_case(seed), 1 + seed % 3, {}) for seed in range(90)]
    cases += [(G, Hs, truth, ks[0], own) for G, Hs, own, truth, ks in map(case, range(50))]
    optimal = []
    for G, (H, *_), truth, k, options in cases:
        found = G.dual_dwc_average(H, k, **options)
        averages = {s: average(H, s) for s in truth.feasible(k)}
        assert bool(found) == bool(averages)
        if found:
            assert found.average_degree == averages[frozenset(found)]
            assert found.average_degree >= G.dual_dwc(H, k, **options).average_degree
            assert found.upper_bound >= max(averages.values())
            optimal.append(found.average_degree == max(averages.values()))
    assert np.mean(optimal) >= 0.95


def test_the_bound_holds_for_any_prices_and_shares():
    rng = np.random.default_rng(0)
    for G, (H, *_), truth in map(small_case, range(60)):
        u, v = np.array(G.get_edgelist() + H.get_edgelist(), int).reshape(-1, 2).T
        in_g = np.arange(len(u)) < G.ecount()
        best = max((average(H, s) / 2 for s in truth.feasible(2)), default=-np.inf)
        for size in 0.1, 1, 1e12:
            price, shares = rng.normal(0, size, G.vcount()), rng.normal(0.5, size, len(u))
            assert (
                density_bound(UnionEdges(u, v, 1.0 * ~in_g, 1.0 * in_g), 2, price, shares) >= best
            )


def densest(H):
    """The highest average degree, by Goldberg's minimum cuts in integers."""
    best, graph = set(range(H.vcount())), to_networkx(H)
    while True:
        edges, size = graph.subgraph(best).size(), len(best)
        flow = nx.DiGraph()
        flow.add_edges_from(graph.to_directed().edges, capacity=size)
        flow.add_edges_from(("s", v, {"capacity": size * d}) for v, d in graph.degree)
        flow.add_edges_from(((v, "t") for v in graph), capacity=2 * edges)
        side = nx.minimum_cut(flow, "s", "t")[1][0] - {"s"}
        if not side or graph.subgraph(side).size() * size <= edges * len(side):
            return 2 * edges / size
        best = side


@pytest.mark.parametrize(
    "H",
    [
        *(ig.Graph(80, gnp(random.Random(seed), range(80), 0.02 * seed)) for seed in (2, 3, 8)),
        ig.Graph.Lattice([9, 9], circular=False) + ig.Graph.Lattice([4, 30], circular=False),
        ig.Graph.Ring(60, circular=False) + ig.Graph.Star(59),
        planted_case(4)[1].simplify(),
    ],
)
def test_where_g_is_complete_it_is_the_densest_subgraph(H):
    found = ig.Graph.Full(H.vcount()).dual_dwc_average(H, 1)
    assert found.average_degree == densest(H) >= found.upper_bound / 1.01


def test_every_method_gives_one_answer(method):
    G, H, k = planted_case(1)
    found, expected = (G.dual_dwc_average(H, k, method=own) for own in (method, "gomory_hu"))
    assert (found, found.upper_bound) == (expected, expected.upper_bound)


@pytest.mark.parametrize("row", answers("average.jsonl")[::2], ids=label)
def test_public_networks(data, row):
    G, (H,), k, _ = problem(data, row)
    found = G.dual_dwc_average(H, k)
    assert found.average_degree == average(H, found) >= 0.99 * row["average_degree"]
    assert row["average_degree"] - 1e-6 <= found.upper_bound <= 1.1 * found.average_degree
    assert G.induced_subgraph(found.vertices).mincut_value() >= k


def test_the_sentence_gives_both_numbers_also_after_pickling():
    # Degrees cannot see that G's two triangles need the path between them, so the bound is loose.
    G = ig.Graph.Formula("a-b-c-a, c-d-e-f, f-g-h-f")
    H = ig.Graph.Formula("a:b:c:f:g:h - a:b:c:f:g:h, d-e")
    found = pickle.loads(pickle.dumps(G.dual_dwc_average(H, 1)))
    shown = float(str(found).partition("no set exceeds ")[2].partition(")")[0])
    assert f"average degree {found.average_degree:.4g}" in str(found) and shown >= found.upper_bound
    assert G.dual_dwc_average(H, 99).average_degree is G.dual_dwc(H, 99).upper_bound is None
    with pytest.raises(ValueError, match="takes one H"):
        G.dual_dwc_average([H, H], 1)


def test_compare_has_it_only_as_an_option():
    G = ig.Graph.Full(5)
    methods = [[row["method"] for row in dwc.compare(G, G, 2, average=x)] for x in (False, True)]
    assert methods[1] == [*methods[0], "dual_dwc_average"]
