"""``mutual=True`` keeps an edge only where both directions are present."""

import random

import networkx as nx
import pytest

import igraph_dualdwc as dwc

from .helpers import edges_by_layer, lines, read, said, spelled, weighed


@pytest.mark.parametrize("seed", range(5))
def test_a_table_and_a_matrix_against_networkx(write, seed):
    rng = random.Random(seed)
    names = [f"v{i}" for i in range(8)]
    rows = [(*rng.choices(names, k=2), rng.choice("xy"), rng.randrange(4)) for _ in range(120)]
    table = write("from,to,layer,weight\n" + lines(rows), "table.csv")
    for layer in "xy":
        arcs = nx.MultiDiGraph()
        arcs.add_nodes_from(names)
        arcs.add_weighted_edges_from((u, v, w) for u, v, kind, w in rows if kind == layer and w)
        both_ways = nx.DiGraph(arcs).to_undirected(reciprocal=True).edges
        expected = {frozenset(edge) for edge in both_ways if edge[0] != edge[1]}
        entries = nx.to_numpy_array(arcs, names)
        matrix = lines([["", *names], *([name, *row] for name, row in zip(names, entries))])
        weights = {"-".join(sorted(e)): arcs.subgraph(e).size("weight") for e in expected}
        for edge in expected:
            weights["-".join(sorted(edge))] -= sum(arcs.subgraph(v).size("weight") for v in edge)
        for path in table, write(matrix, f"{layer}.csv"):
            assert edges_by_layer(read(path, mutual=True))[layer] == expected
            assert weighed(path, mutual=True)[layer] == weights


@pytest.mark.parametrize(
    ("content", "edges"),
    [
        ("Source,Target,Type\na,b,Undirected\nb,c,Directed\n", "a-b"),
        ("% sym unweighted\n1 2\n2 3\n", "1-2 2-3"),
        ("% asym unweighted\n1 2\n2 1\n2 3\n", "1-2"),
        ("% bip unweighted\na x\nb x\n", "a-x b-x"),
        ("0 2 0\n2 0 3\n0 3 0\n", "0-1 1-2"),
        ("*Vertices 4\n*Edges\n1 2\n1 4 0\n*Arcs\n2 3\n3 4\n4 3\n", "1-2 3-4"),
    ],
)
def test_an_edge_that_is_declared_undirected_has_both_directions(write, content, edges):
    assert spelled(write(content), mutual=True) == {"net": edges}


@pytest.mark.parametrize("writer", [nx.write_graphml, nx.write_gml, nx.write_gexf])
def test_graph_files_say_whether_they_are_directed(tmp_path, writer):
    arcs = nx.DiGraph(["ab", "ba", "bc"])
    for graph, edges in (arcs, "a-b"), (nx.Graph(arcs), "a-b b-c"):
        writer(graph, tmp_path / "net")
        assert spelled(tmp_path / "net", mutual=True) == {"net": edges}


def test_what_mutual_drops_is_reported(write):
    graph = dwc.read_layers(write("a b\nb a\nb c\nc d\n"), mutual=True)["net"]
    assert "2 one-way edges" in graph["notes"] and graph.vcount() == 4
    assert "mutual=True left it empty" in said(write("a b\nb c\n"), mutual=True)
    with pytest.raises(TypeError, match="mutual must be True or False"):
        read(write("a b\n"), mutual="yes")
