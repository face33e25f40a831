import igraph as ig
import networkx as nx
import numpy as np
import pytest

import igraph_dualdwc as dwc


def correlations(seed, n=12):
    return np.corrcoef(np.random.default_rng(seed).normal(size=(n, 9)))


def dense(graph):
    return np.array(graph.get_adjacency(attribute="weight").data) if graph.ecount() else 0


def test_against_bctpy():
    bct = pytest.importorskip("bct")
    for seed in range(20):
        r = correlations(seed, 6 + seed)
        for p in 0.1, 0.25, 0.5, 1:
            expected = bct.threshold_proportional(np.abs(r + r.T) / 2, p)
            np.testing.assert_allclose(dense(dwc.threshold(r, density=p, absolute=True)), expected)
        expected = bct.threshold_proportional((r + r.T) / 2, 0.2)
        np.testing.assert_allclose(dense(dwc.threshold(r, density=0.2)), expected)
        expected = bct.threshold_absolute(r, 0.3)
        np.testing.assert_allclose(dense(dwc.threshold(r, at_least=0.3)), expected)


def test_ties_signs_and_the_diagonal():
    r = np.array([[np.nan, 3, 2, -5], [3, np.inf, 2, 0], [2, 2, -1, 1], [-5, 0, 1, 0]])
    for options, kept in (
        ({}, [3, 2, 2, 1]),
        ({"density": 1 / 3}, [3, 2, 2]),
        ({"density": 1}, [3, 2, 2, 1]),
        ({"density": 0}, []),
        ({"density": 1 / 3, "absolute": True}, [3, 5]),
        ({"density": 0.5, "at_least": 3}, [3]),
    ):
        assert dwc.threshold(r, **options).es["weight"] == kept
    narrow = np.array([[0, 0.7], [0.7, 0]], np.float32)  # which is a little under 0.7
    assert dwc.threshold(narrow, at_least=0.7).es["weight"] == [0.7]


def test_what_it_takes_and_gives():
    pandas = pytest.importorskip("pandas")
    r, names = correlations(0, 4), list("abcd")
    expected = dwc.threshold(r, density=0.5)
    frame = pandas.DataFrame(r, names, names)[names[::-1]]
    graph = ig.Graph.Weighted_Adjacency(r.tolist(), mode="upper")
    graph.vs["name"] = names
    for given in frame, graph, nx.from_pandas_adjacency(frame):
        found = dwc.threshold(given, density=0.5)
        assert found.vs["name"] == names
        np.testing.assert_allclose(dense(found), dense(expected))
    stack = dwc.threshold(np.array([r, -r]), at_least=0)
    assert sum(graph.ecount() for graph in stack) == 6


@pytest.mark.parametrize(
    ("matrix", "options", "message"),
    [
        (np.eye(2), {"density": 10}, "share"),
        (np.eye(2), {"at_least": -1}, "at least 0"),
        (np.tri(2), {}, "asymmetric"),
        (np.full((2, 2), np.nan), {}, "nan_to_num"),
        (ig.Graph.Full(2), {}, "no edge attribute"),
    ],
)
def test_bad_input(matrix, options, message):
    with pytest.raises(ValueError, match=message):
        dwc.threshold(matrix, **options)


def test_a_density_that_is_missed_by_far_is_said():
    counts = np.ones((20, 20), int)
    counts[:3, :3] = 7
    with pytest.warns(UserWarning, match="density 1, and not 0.1, since many pairs tie at 1"):
        assert dwc.threshold(counts, density=0.1).ecount() == 190
    r = np.where(np.eye(20, k=1) + np.eye(20, k=-1), 0.6, -0.2)
    with pytest.warns(UserWarning, match="density 0.1, and not 0.5, since no more"):
        assert dwc.threshold(r, density=0.5).ecount() == 19
