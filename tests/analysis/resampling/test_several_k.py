"""The caller's own permutations, and the test over several k, against plain loops."""

import pickle
import random

import igraph as ig
import joblib
import numpy as np
import pytest

import igraph_dualdwc as dwc
from igraph_dualdwc.analysis.resampling.minimum_p import minimum_p

from ...oracles import BruteForce
from .test_significance import random_graph


def moved(H, permutation):
    """H with each vertex v turned into permutation[v]."""
    edges = [(permutation[u], permutation[v]) for u, v in H.get_edgelist()]
    attributes = {key: H.es[key] for key in H.edge_attributes()}
    return ig.Graph(H.vcount(), edges, edge_attrs=attributes)


def permutations(count, n):
    rng = np.random.default_rng(0)
    return np.array([rng.permutation(n) for _ in range(count)])


def plain_minimum_p(rows):
    """Westfall and Young's definition. The first row is the observed one."""
    pvalues = [
        [sum(other[j] >= value for other in rows) / len(rows) for j, value in enumerate(row)]
        for row in rows
    ]
    return pvalues[0], [sum(min(row) <= p for row in pvalues) / len(rows) for p in pvalues[0]]


def column(test, key):
    return [row[key] for row in test.to_table()]


def assert_agrees(test, ks, rows):
    uncorrected, corrected = plain_minimum_p(rows)
    best = uncorrected.index(min(uncorrected))
    assert (column(test, "k"), column(test, "statistic")) == (ks, rows[0])
    assert column(test, "null_mean") == pytest.approx(np.mean(rows[1:], axis=0))
    assert (column(test, "pvalue"), column(test, "corrected_pvalue")) == (uncorrected, corrected)
    assert (test.k, test.statistic, test.pvalue) == (ks[best], rows[0][best], corrected[best])
    assert test.null_distribution.tolist() == [row[best] for row in rows[1:]]


@pytest.mark.parametrize("layers", [1, 2])
def test_all_k_against_brute_force(layers):
    rng = random.Random(layers)
    G = random_graph(rng, 8, 0.3, range(5))
    Hs = [random_graph(rng, 8, 0.5, range(1, 5)) for _ in range(layers)]
    null = permutations(12, 8)
    oracles = [BruteForce(G, [moved(H, row) for H in Hs]) for row in [range(8), *null]]
    ks = [1, 2, 3, 4]
    rows = [[oracle.optimum(k)[0] for k in ks] for oracle in oracles]
    assert_agrees(dwc.significance(G, Hs, "all", null=null), ks, rows)


@pytest.mark.parametrize(
    ("ks", "options"),
    [
        ([1, 2, 3, 5, 6], {"weights": True}),
        ([2, 3, 6], {"containing": [0, 1]}),
        ([0.3, 1.1, 1.2, 2], {"weights": True, "capacity": True, "containing": 2}),
    ],
)
def test_listed_k_against_a_solve_of_each_draw(ks, options):
    rng = random.Random(0)
    G = random_graph(rng, 30, 0.1, range(7)) | random_graph(rng, 30, 0, range(25, 30))
    H = random_graph(rng, 30, 0.3, range(4))
    for graph in G, H:
        graph.es["weight"] = [rng.randint(2, 9) / 10 for _ in graph.es]
    null = permutations(7, 30)
    draws = [H, *(moved(H, row) for row in null)]
    rows = [[G.dual_dwc(draw, k, **options).min_degree for k in ks] for draw in draws]
    assert_agrees(dwc.significance(G, H, ks[::-1] + ks, null=null, **options), ks, rows)


def test_minimum_p_is_exact_under_exchangeability():
    """Whichever row is the observed one, at most j of the n rows may get a p of j/n or less."""
    rows = np.random.default_rng(0).poisson([0.1, 1, 5, 50], (40, 4))
    pvalues = []
    for index, observed in enumerate(rows):
        result = minimum_p(observed, np.delete(rows, index, axis=0))
        expected = plain_minimum_p([observed, *np.delete(rows, index, axis=0)])
        assert (result.uncorrected.tolist(), result.corrected.tolist()) == expected
        pvalues.append(result.corrected.min())
    assert all(sum(p <= j / 40 for p in pvalues) <= j for j in range(1, 41))


@pytest.mark.parametrize("null", ["relabel", "rewire", "spin", "permutations"])
def test_every_null_gives_the_same_table_with_any_method_and_workers(null):
    rng = random.Random(0)
    G, *Hs = (random_graph(rng, 16, 0.35, range(5)) for _ in range(3))
    options = {"null": null, "n_resamples": 5, "containing": 0, "seed": 3}
    if null == "spin":
        points = np.random.default_rng(0).normal(size=(16, 3))
        options["coordinates"] = points / np.linalg.norm(points, axis=1, keepdims=True)
    elif null == "permutations":
        options["null"] = permutations(5, 16)
    expected = dwc.significance(G, Hs, "all", method="gomory_hu", **options)
    with joblib.parallel_config(backend="threading"):
        assert dwc.significance(G, Hs, "all", n_jobs=2, **options) == expected
    assert column(expected, "k") == list(range(1, G.k_edge_coreness()[0] + 1))
    assert {(row["null"], row["n_resamples"], row["seed"]) for row in expected.to_table()} == {
        (null, 5, None if null == "permutations" else 3)
    }
    alone, listed = (dwc.significance(G, Hs, k, **options) for k in (3, [3]))
    assert alone.null_distribution.tolist() == listed.null_distribution.tolist()
    assert alone.pvalue == listed.pvalue == column(listed, "pvalue")[0]


@pytest.fixture(scope="module")
def clique_test():
    G, H = ig.Graph.Full(5) + ig.Graph.Full(6) + 20, ig.Graph.Full(5) + 26
    return dwc.significance(G, H, np.array([9, 2, 3, 4, 5, 6]), n_resamples=39)


def test_an_infeasible_k_is_reported_and_not_tested(clique_test):
    assert column(clique_test, "k") == [2, 3, 4, 5, 6, 9]
    assert column(clique_test, "corrected_pvalue") == [0.025, 0.025, 0.025, 1, None, None]
    assert "No set is feasible at k = 6 and 9" in str(clique_test)
    assert "0.05 or less at k = 2 to 4" in str(clique_test)
    opened = pickle.loads(pickle.dumps(clique_test))
    assert opened == clique_test and opened.to_table() == clique_test.to_table()


def test_the_plot_has_the_observed_optima_over_the_band(clique_test):
    ax = pytest.importorskip("matplotlib.figure").Figure().add_subplot()
    lines = {line.get_label(): line for line in clique_test.plot(ax=ax).lines}
    assert lines["observed"].get_xydata().tolist() == [[2, 4], [3, 4], [4, 4], [5, 0]]
    assert list(lines["corrected p ≤ 0.05"].get_xdata()) == [2, 3, 4]
    corners = ax.collections[0].get_paths()[0].vertices
    draws = clique_test.null_distribution
    assert {y for k, y in corners if k == clique_test.k} == {draws.min(), draws.max()}


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"k": []}, ValueError, "empty"),
        ({"k": "every"}, TypeError, '"all"'),
        ({"k": [1, 1.5]}, TypeError, "integer"),
        ({"k": [3, 4]}, ValueError, "no set is feasible at k = 3"),
        ({"k": "all", "capacity": [1] * 4}, ValueError, "list the values of k"),
        ({"null": [0, 1, 2, 3]}, ValueError, r"shape \(4,\)"),
        ({"null": [[0, 1, 2]]}, ValueError, "G has 4 vertices"),
        ({"null": np.empty((0, 4), int)}, ValueError, "shape"),
        ({"null": [[0, 1, 2, 3], [0, 1]]}, ValueError, "same length"),
        ({"null": [list("abcd")]}, ValueError, "integer positions"),
        ({"null": [[0, 1, 2, 3], [0, 2, 2, 3]]}, ValueError, "row 1 .* 2 more than once"),
        ({"null": [[0], [1], [-1], [2]]}, ValueError, "column 0 .* holds -1"),
        ({"null": [[0, 1, 2.5, 3]]}, ValueError, "holds 2.5"),
        ({"null": [[0, 1, np.nan, 3]]}, ValueError, "holds nan"),
        ({"null": [[4, 1, 2, 3]]}, ValueError, "subtract 1"),
        ({"null": [[v] * 4 for v in range(4)]}, ValueError, "transpose"),
    ],
)
def test_bad_input(options, error, message):
    G = ig.Graph.Ring(4)
    with pytest.raises(error, match=message):
        dwc.significance(G, G, **{"k": 2, **options})


def test_permutations_by_column_or_as_floats():
    rng = random.Random(0)
    G, H = random_graph(rng, 12, 0.1, range(5)), random_graph(rng, 12, 0.5)
    null = permutations(9, 12)
    expected = [G.dual_dwc(moved(H, row), 4).min_degree for row in null]
    for given in null, null.T, null.astype(float), null.astype(np.uint8), null.tolist():
        assert dwc.significance(G, H, 4, null=given).null_distribution.tolist() == expected


def test_a_null_that_only_gives_zero_is_called_too_weak():
    G = ig.Graph.Full(5) + 300
    for k in 3, "all":
        assert "too weak" in (text := str(dwc.significance(G, G, k, n_resamples=19)))
        assert 'null="rewire"' in text
    assert "too weak" not in str(dwc.significance(G, ig.Graph(305), 3, n_resamples=19))
    dense = ig.Graph.Full(5) + 2
    assert "too weak" not in str(dwc.significance(dense, dense, 3, n_resamples=19))
