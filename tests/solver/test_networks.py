"""The public networks against their answer file."""

import functools

import pytest

import igraph_dualdwc as dwc
from igraph_dualdwc.io import reader

from ..oracles import answers

FILES = {
    "cs_aarhus": ["CS-Aarhus_multiplex.edges"],
    "lazega": ["Lazega-Law-Firm_multiplex.edges"],
    "london": ["london_transport_multiplex.edges"],
    "drosophila": ["drosophila_genetic_multiplex.edges"],
    "rm": ["RM.txt"],
    "fao": ["FAO.txt"],
    "homo": ["homo.txt"],
    "sacchcere": ["sacchcere.txt"],
    "yeast2": ["Yeast_2.txt"],
    "higgs": ["higgs-mention_network.edgelist", "higgs-reply_network.edgelist"],
    "sanremo2016": ["Sanremo2016_final_Multiplex_Social.zip"],
}
ROWS = answers("networks.jsonl")


@functools.cache
def load(data, name):
    """The layers by their number in the file, and each vertex's number in the file."""
    reading = reader.read([data / name / file for file in FILES[name]])
    if len(reading.files) > 1:
        return dict(enumerate(map(reading.graph, reading.layers), 1)), list(map(int, reading.names))
    layers = {int(layer.id): reading.graph(layer) for layer in reading.layers}
    return layers, list(map(int, reading.files[0].contents.vertices))


def problem(data, row):
    layers, ids = load(data, row["data"])
    return layers[row["g"]], [layers[h] for h in row["h"]], row["k"], ids


def label(row):
    return f"{row['data']}-{row['g']}-{row['h']}-k{row['k']}"


@pytest.mark.parametrize("row", ROWS, ids=label)
def test_answers(data, method, row):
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


@pytest.mark.parametrize("row", PAIRS.values(), ids=label)
def test_the_frontier_equals_each_k_alone(data, row):
    G, Hs, _, _ = problem(data, row)
    frontier = dwc.dual_dwc_frontier(G, Hs)
    for k in range(1, len(frontier) + 2):
        assert frontier[k] == G.dual_dwc(Hs, k)
