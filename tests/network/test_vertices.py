"""Vertices that the graph lacks are reported together, as an error or as one warning."""

import igraph as ig
import networkx as nx
import pytest

import igraph_dualdwc as dwc
from igraph_dualdwc.network.adapters import adapt
from igraph_dualdwc.network.vertices import ids_of

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def complete(names):
    graph = ig.Graph.Full(len(names))
    graph.vs["name"] = names
    return graph


GENES = complete(["TP53", "EGFR", "KRAS", "BRCA1"])


@pytest.mark.parametrize("G", [GENES, nx.complete_graph(GENES.vs["name"])])
def test_one_error_has_every_unknown_name(G):
    message = "named 'egfr', 'MYC' or 'BRCA'; the closest are 'EGFR', 'BRCA1'"
    with pytest.raises(ValueError, match=message):
        dwc.dual_dwc(G, G, 2, containing=["TP53", "egfr", "MYC", "egfr", "BRCA"])
    with pytest.raises(ValueError, match="'x49' or 10 more; its names look like 'TP53'"):
        dwc.describe(G, G, [f"x{i}" for i in range(60)])


def test_one_error_has_every_id_that_is_out_of_range():
    with pytest.raises(ValueError, match="none has the id 9 or -1"):
        dwc.describe(GENES, GENES, [0, 9, -1])


def test_an_unknown_integer_name_is_not_reported_as_an_id():
    G = complete([7157, 1956, 3845])
    with pytest.raises(ValueError, match="no vertex named 672;"):
        G.dual_dwc(G, 2, containing=[7157, 672])


@pytest.mark.parametrize(
    ("G", "given", "ids", "message"),
    [
        (GENES, ["KRAS", "MYC", "TP53", "ALK"], [2, 0], "'MYC' or 'ALK', so those 2 names were"),
        (GENES, "MYC", [], "'MYC', so that name was left out"),
        (complete([7157, 1956, 3845]), [3845, 672], [2], "named 672"),
        (nx.complete_graph([(0, 0), (0, 1)]), [(0, 1), (5, 5)], [1], r"named \(5, 5\)"),
        (complete([2, 7, 0]), [2, 1], [2, 1], "2 is the name of one vertex of G and the id of"),
    ],
)
def test_unknown_names_can_be_skipped_with_one_warning(G, given, ids, message):
    with pytest.warns(dwc.DualDWCWarning, match=message) as caught:
        assert ids_of(adapt(G, "G"), given, skip_unknown=True).tolist() == ids
    assert len(caught) == 1


def test_skipping_excuses_neither_bad_ids_nor_a_graph_without_names():
    with pytest.raises(ValueError, match="none has the id 9"):
        ids_of(adapt(GENES, "G"), ["TP53", 9], skip_unknown=True)
    with pytest.raises(ValueError, match="no vertex names"):
        ids_of(adapt(ig.Graph.Full(3), "G"), ["TP53"], skip_unknown=True)
