import igraph as ig
import pytest

import igraph_dualdwc as dwc

from ..generators import planted_case

gt = pytest.importorskip("graph_tool")


def converted(graph, named=False):
    result = gt.Graph(directed=False)
    result.add_vertex(graph.vcount())
    result.add_edge_list(graph.get_edgelist())
    if named:
        result.vp["name"] = result.new_vp("string", vals=[f"v{v}" for v in graph.vs.indices])
    return result


def test_graphs_mix_with_igraphs():
    G, H, k = planted_case(3)
    assert dwc.dual_dwc(converted(G), H, k) == G.dual_dwc(converted(H), k) == G.dual_dwc(H, k)
    assert list(dwc.k_edge_subgraphs(converted(G), k)) == list(G.k_edge_subgraphs(k))


@pytest.mark.parametrize("named", [False, True])
def test_filtered_views(named):
    for G, H, k in map(planted_case, range(10)):
        kept = [v for v in G.vs.indices if v % 9]
        g = gt.GraphView(converted(G, named), vfilt=lambda v: int(v) % 9 > 0)
        h = gt.GraphView(converted(H, named), efilt=lambda e: int(e.source()) % 5 > 0)
        H.delete_edges([e.index for e in H.es if e.source % 5 == 0])
        expected = G.subgraph(kept).dual_dwc(H.subgraph(kept), k - 1)
        best = dwc.dual_dwc(g, h, k - 1)
        assert best == expected
        assert best.names == [f"v{kept[v]}" if named else kept[v] for v in expected]
        assert [s.ecount() for s in best.subgraphs()] == [s.ecount() for s in expected.subgraphs()]


def test_attributes_and_layers():
    graph = converted(ig.Graph([(0, 1), (0, 1), (1, 2), (2, 2)]), named=True)
    graph.ep["layer"] = graph.new_ep("int")
    graph.ep["layer"].a = [1, 2, 1, 2]
    layers = dwc.split_layers(graph, "layer")
    assert layers["2"].get_edgelist() == [(0, 1), (2, 2)]
    assert layers["1"].vs["name"] == ["v0", "v1", "v2"]


def test_directed_and_empty_graphs():
    with pytest.raises(ValueError, match="directed=False"):
        dwc.k_edge_subgraphs(gt.Graph(), 1)
    assert not dwc.dual_dwc(gt.Graph(directed=False), ig.Graph(), 1)
