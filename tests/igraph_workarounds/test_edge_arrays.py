import pytest

from igraph_dualdwc.igraph_workarounds import edge_arrays

from ..generators import planted_case


@pytest.mark.parametrize("in_place", [True, False])
def test_edges_leave_igraph_unchanged(monkeypatch, in_place):
    if not in_place:
        monkeypatch.setattr(edge_arrays, "_layout_is_known", lambda: False)
    graph = planted_case(1)[0] + [(3, 3), (0, 1), (1, 0)]
    graph.delete_edges(range(0, graph.ecount(), 3))
    graph.delete_vertices([2])
    found = [tuple(sorted(pair)) for pair in zip(*edge_arrays.endpoints(graph))]
    assert found == graph.get_edgelist()
