import igraph as ig
import pytest

import igraph_dualdwc as dwc


def test_leiden_finds_the_blocks_and_each_core_is_exact():
    G, H = dwc.datasets.block_model()
    cores = dwc.community_cores(G, [H, H], 3, seed=1)
    assert cores == dwc.community_cores(G, [H, H], 3, seed=1)
    degrees = [core.min_degree for core in cores.values()]
    assert len(cores) == 5 and degrees == sorted(degrees, reverse=True)
    for core in cores.values():
        assert G.subgraph(core).dual_dwc(H.subgraph(core), 3).min_degree == core.min_degree


def test_a_clustering_of_another_graph_is_matched_by_name():
    G, H = ig.Graph.Formula("a-b-c-d"), ig.Graph.Formula("c, a, d, b, a-b, c-d")
    cores = dwc.community_cores(G, H, 1, partition=ig.VertexClustering(H, [0, 1, 0, 1]))
    assert {c: core.names for c, core in cores.items()} == {1: ["a", "b"], 0: ["c", "d"]}


def test_graphs_without_edges():
    assert dwc.community_cores(ig.Graph(3), ig.Graph(3), 1) == {}
    assert dwc.community_cores(ig.Graph(), ig.Graph(), 1) == {}
    assert len(dwc.community_cores(ig.Graph.Full(3), ig.Graph(3), 1)) == 1


@pytest.mark.parametrize(
    ("partition", "cause"),
    [
        ([0, 0], "2 rows for 3 vertices"),
        ([0, -1, 0], "community index"),
        ([0, "a", 0], "community index"),
        ([[0, 1], [2]], "2 rows for 3 vertices"),
        (3, "an entry for each of the vertices"),
    ],
)
def test_bad_partitions(partition, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        dwc.community_cores(ig.Graph.Full(3), ig.Graph.Full(3), 1, partition=partition)
