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


def test_weights_follow_their_edges_in_a_view():
    G, H, k = planted_case(3)
    H.es["weight"] = [2**53 + 1 + 2 * (e % 5) for e in H.es.indices][:100] + [1] * (
        H.ecount() - 100
    )
    h = converted(H)
    h.ep["weight"] = h.new_ep("int64_t")
    h.ep["weight"].a = H.es["weight"]
    view = gt.GraphView(h, efilt=lambda e: h.edge_index[e] % 7 > 0)
    H.delete_edges(range(0, H.ecount(), 7))
    assert dwc.dual_dwc(G, view, k - 1, weights=True) == G.dual_dwc(H, k - 1, weights=True)
    assert dwc.threshold(view, at_least=2).ecount() == len(
        H.simplify(combine_edges=sum).es(weight_ge=2)
    )


def test_a_vertex_is_taken_as_igraphs_is():
    whole = converted(ig.Graph.Full(3) + ig.Graph.Full(4))
    view = gt.GraphView(whole, vfilt=lambda v: int(v) > 0)
    assert dwc.dual_dwc(whole, whole, 1, containing=whole.vertex(2)).names == [0, 1, 2]
    for owner in whole, view:
        assert dwc.dual_dwc(view, view, 1, containing=[owner.vertex(2)]).names == [1, 2]
    for stranger in whole.vertex(0), (other := whole.copy()).vertex(2):
        with pytest.raises(ValueError, match="not from G"):
            dwc.dual_dwc(view, view, 1, containing=stranger)
    assert other.num_vertices() == 7
    with pytest.warns(UserWarning, match="by="):
        assert dwc.dual_dwc(view, view, 1, containing=2).names == [3, 4, 5, 6]
    assert dwc.dual_dwc(view, view, 1, containing=2, by="name").names == [1, 2]
