"""The public networks against their answer file."""

import pytest

import igraph_dualdwc as dwc
from igraph_dualdwc.api import exact
from igraph_dualdwc.solver import hierarchy

from ..networks import ROWS, label, problem
from ..oracles import answers


@pytest.fixture
def one_decomposition(monkeypatch):
    """Coreness and peaks come from the same decomposition, so a test of both computes it once."""
    computed, decompose = {}, hierarchy.decompose

    def remembered(chooser, multiplex, k, progress):
        key = chooser.method, multiplex.n, multiplex.size, k
        if key not in computed:
            computed[key] = decompose(chooser, multiplex, k, progress)
        return computed[key]

    for module in exact, hierarchy:
        monkeypatch.setattr(module, "decompose", remembered)


@pytest.mark.parametrize("row", ROWS, ids=[*map(label, ROWS)])
def test_answers(data, method, row, one_decomposition):
    G, Hs, k, ids = problem(data, row)
    best = G.dual_dwc(Hs, k, method=method)
    cover = G.k_edge_subgraphs(k, method=method)
    found = {
        "min_degree": best.min_degree,
        "optima_sizes": [len(s) for s in best.optima],
        "optima_id_sum": sum(ids[v] for s in best.optima for v in s),
        "k_edge_subgraphs": len(cover),
        "k_edge_vertices": sum(cover.sizes()),
        "dual_coreness_sum": sum(d for d in G.dual_coreness(Hs, k, method=method) if d > 0),
        "peaks": len(G.dual_dwc_peaks(Hs, k, method=method)),
    }
    assert found == {key: row[key] for key in found}


PAIRS = {(row["data"], row["g"], *row["h"]): row for row in ROWS}


@pytest.mark.parametrize("row", PAIRS.values(), ids=[*map(label, PAIRS.values())])
def test_the_frontier_equals_each_k_alone(data, row, request):
    G, Hs, _, _ = problem(data, row)
    frontier = dwc.dual_dwc_frontier(G, Hs)
    request.getfixturevalue("compiled_kernels")
    for k in range(1, len(frontier) + 2):
        assert frontier[k] == G.dual_dwc(Hs, k)


@pytest.mark.parametrize("row", PAIRS.values(), ids=[*map(label, PAIRS.values())])
def test_k_edge_coreness_for_every_k(data, row, request):
    G = problem(data, row)[0]
    found = G.k_edge_coreness()
    request.getfixturevalue("compiled_kernels")
    for k in range(1, max(found) + 2):
        held = sorted(v for s in G.k_edge_subgraphs(k) for v in s)
        assert held == [v for v, own in enumerate(found) if own >= k]


WEIGHTED = answers("weighted.jsonl")
# The answer file has this one edge of 0.361111111111 to nine digits of the largest weight, 3.647.
IN_FULL = {0.36111111: 0.361111111}


@pytest.mark.parametrize("row", WEIGHTED, ids=[*map(label, WEIGHTED)])
def test_weighted_answers(data, method, row):
    G, Hs, k, ids = problem(data, row)
    options = {"weights": row["weights"], "capacity": row["capacity"], "method": method}
    best = G.dual_dwc(Hs, k, **options)
    strength = IN_FULL.get(row["min_degree"], row["min_degree"])
    assert best.min_degree == strength
    assert [len(s) for s in best.optima] == row["optima_sizes"]
    assert sum(ids[v] for s in best.optima for v in s) == row["optima_id_sum"]
    assert max(G.dual_coreness(Hs, k, **options)) == strength
