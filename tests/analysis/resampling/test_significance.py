import itertools
import random
from collections import Counter

import igraph as ig
import joblib
import numpy as np
import pytest
import scipy.stats

import igraph_dualdwc as dwc
from igraph_dualdwc.analysis.resampling import rewiring
from igraph_dualdwc.network.multiplex import Edges

from ...generators import gnp
from ...networks import load
from ...oracles import BruteForce

NULLS = "relabel", "rewire"


def random_graph(rng, n, p, clique=()):
    return ig.Graph(n, gnp(rng, range(n), p) + gnp(rng, clique, 1)).simplify()


def is_calibrated(pvalues):
    """No more small values than a uniform p would give, but for a chance of one in a thousand."""
    limits = {
        alpha: scipy.stats.binom.ppf(0.999, len(pvalues), alpha) for alpha in (0.05, 0.2, 0.5)
    }
    return all(sum(p <= alpha for p in pvalues) <= most for alpha, most in limits.items())


@pytest.mark.parametrize("null", NULLS)
def test_calibration_on_independent_layers(null, compiled_kernels):
    rng, pvalues = random.Random(0), []
    for seed in range(100):
        G, H = random_graph(rng, 14, 0.25, range(4)), random_graph(rng, 14, 0.3)
        H.es["weight"] = [rng.random() for _ in H.es]  # so that ties do not hide a bias
        test = dwc.significance(G, H, 3, null=null, n_resamples=19, seed=seed, weights=True)
        pvalues.append(test.pvalue)
    assert is_calibrated(pvalues) and 0.4 < np.mean(pvalues) < 0.7


@pytest.mark.parametrize("null", NULLS)
def test_power_on_a_planted_set(null):
    rng = random.Random(0)
    G, H = (random_graph(rng, 80, 0.05, range(9)) for _ in "GH")
    test = dwc.significance(G, H, 5, null=null, n_resamples=99)
    assert (test.statistic, test.pvalue, len(test.null_distribution)) == (8, 0.01, 99)
    assert "minimum degree 8 in H; 0 of 99" in str(test) and "p = 0.01" in str(test)


@pytest.mark.parametrize("layers", [1, 2])
def test_relabelling_against_full_enumeration(layers):
    rng = random.Random(2)
    G = ig.Graph.Full(4) + 2 + [(0, 4), (1, 4)]
    Hs = [random_graph(rng, 6, 0.6) for _ in range(layers)]
    exact = Counter(
        BruteForce(G, [H.permute_vertices(order) for H in Hs]).optimum(2)[0]
        for order in map(list, itertools.permutations(range(6)))
    )
    test = dwc.significance(G, Hs, 2, n_resamples=2000)
    drawn = Counter(test.null_distribution.tolist())
    assert drawn.keys() == exact.keys() and len(exact) > 1
    fit = scipy.stats.chisquare([drawn[d] for d in exact], [2000 * n / 720 for n in exact.values()])
    assert fit.pvalue > 0.001
    assert test.pvalue == (1 + sum(n for d, n in drawn.items() if d >= test.statistic)) / 2001


def chain_of(graph, draws=1):
    edges = Edges(*np.array(graph.get_edgelist(), np.int32).T, np.arange(graph.ecount()))
    return rewiring.SwapChain(graph.vcount(), edges, np.random.default_rng(0), draws)


def pairs_of(edges):
    return frozenset(zip(edges.u.tolist(), edges.v.tolist()))


@pytest.mark.parametrize("degrees", [[3, 2, 2, 1, 1, 1], [2] * 6, [4, 4, 3, 3, 2, 2]])
def test_rewiring_is_uniform(degrees, compiled_kernels):
    """Graphs differ in how many swaps they allow, so skipping the refused ones would show."""
    every = [
        frozenset(pairs)
        for pairs in itertools.combinations(itertools.combinations(range(6), 2), sum(degrees) // 2)
        if ig.Graph(6, pairs).degree() == degrees
    ]
    chain, rng = chain_of(ig.Graph(6, sorted(every[0])), 10**6), np.random.default_rng(1)
    draws = 20_000 if compiled_kernels else 700
    drawn = Counter(pairs_of(chain.draw(rng)) for _ in range(draws))
    assert drawn.keys() == set(every)
    assert scipy.stats.chisquare(list(drawn.values())).pvalue > 0.001


def test_rewiring_keeps_degrees_and_weights_and_forgets_its_start():
    graph = ig.Graph.Lattice([20, 20]) + [(0, v) for v in range(30, 300, 2)]
    chain = chain_of(graph)
    edges = chain.draw(np.random.default_rng(0))
    drawn = ig.Graph(400, sorted(pairs_of(edges)))
    assert drawn.degree() == graph.degree() and drawn.is_simple() and not chain.stuck
    assert sorted(edges.w) == graph.es.indices != edges.w.tolist()
    assert (drawn & ig.Graph.Lattice([20, 20])).ecount() < 25


@pytest.mark.parametrize(
    "H", [ig.Graph.Star(12), ig.Graph.Full(12), ig.Graph.Full(5) + 7, ig.Graph(12)]
)
def test_degrees_that_admit_no_other_graph(H):
    with pytest.warns(UserWarning, match="almost no other graph"):
        test = dwc.significance(ig.Graph.Ring(12), H, 2, null="rewire", n_resamples=3)
    assert test.pvalue == 1 and "almost no other graph" in str(test)


@pytest.mark.parametrize("null", NULLS)
def test_a_seed_gives_the_same_draws_everywhere(method, null, monkeypatch):
    rng = random.Random(0)
    G, *Hs = (random_graph(rng, 25, 0.25) for _ in range(3))
    for H in Hs:
        H.es["weight"] = [rng.random() for _ in H.es]
    options = {"null": null, "n_resamples": 12, "seed": 5, "weights": True}
    expected = dwc.significance(G, Hs, 3, method="gomory_hu", **options)
    monkeypatch.setattr(rewiring, "_STEP_SECONDS", 1)  # so that compiling the swaps pays
    assert dwc.significance(G, Hs, 3, method=method, **options) == expected
    with joblib.parallel_config(backend="loky" if method == "gomory_hu" else "threading"):
        assert dwc.significance(G, Hs, 3, method=method, n_jobs=2, **options) == expected
    assert dwc.significance(G, Hs, 3, **{**options, "seed": 6}) != expected


def test_bad_input():
    G = ig.Graph.Ring(5)
    for options, message in (
        ({"k": 3}, "no set is feasible at k = 3"),
        ({"null": "shuffle"}, '"relabel" or "rewire"'),
        ({"n_resamples": 0}, "n_resamples must be at least 1"),
        ({"n_jobs": 0}, "n_jobs"),
    ):
        with pytest.raises(ValueError, match=message):
            dwc.significance(G, G, **{"k": 2, **options})


@pytest.mark.parametrize(
    ("name", "g", "h", "k", "observed", "pvalues"),
    [
        ("cs_aarhus", 1, 5, 3, 5, (0.001, 0.001)),
        ("cs_aarhus", 2, 4, 3, 2, (0.05, 0.6)),
        ("lazega", 1, 2, 5, 12, (0.54, 0.99)),
    ],
)
def test_public_figures(data, name, g, h, k, observed, pvalues, compiled_kernels):
    layers, _ = load(data, name)
    draws = 999 if compiled_kernels else 99
    for null, expected in zip(NULLS, pvalues):
        test = dwc.significance(layers[g], layers[h], k, null=null, n_resamples=draws)
        error = 4 * (expected * (1 - expected) / draws) ** 0.5 + 1 / draws
        assert (test.statistic, test.pvalue) == (observed, pytest.approx(expected, abs=error))


def test_a_generator_serves_as_the_seed():
    G = ig.Graph.Full(6) + ig.Graph.Ring(4)
    first, again, other = (
        dwc.significance(G, G, 3, n_resamples=49, seed=np.random.default_rng(s)) for s in (0, 0, 1)
    )
    assert first == again != other


def test_the_set_around_a_vertex_is_no_finding_on_independent_layers():
    rng, pvalues = random.Random(0), []
    for seed in range(100):
        G, H = random_graph(rng, 14, 0.5) | ig.Graph.Ring(14), random_graph(rng, 14, 0.4)
        test = dwc.significance(G, H, 2, containing=3, n_resamples=9, seed=seed)
        assert test.statistic == G.dual_dwc(H, 2, containing=3).min_degree
        pvalues.append(test.pvalue)
    assert all(np.mean(np.array(pvalues) <= level) <= level + 0.08 for level in (0.1, 0.3, 0.5))
    assert "around 3" in str(test) and "With 9 draws, p cannot go below 0.1" in str(test)


def test_the_set_around_a_vertex_is_tested_and_not_the_optimum():
    G = ig.Graph.Full(12) + ig.Graph.Full(5) + 80
    assert dwc.significance(G, G, 3, containing=14, n_resamples=99).pvalue == 0.01
    with pytest.raises(ValueError, match="no set that holds these vertices"):
        dwc.significance(G, G, 3, containing=50)
    with pytest.raises(ValueError, match="at k = 3 contains 50"):
        dwc.significance(G, G, [3, 4], containing=[14, 50])
