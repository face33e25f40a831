"""Layers, edges, weights and attributes that must not go missing without a word."""

import zipfile

import igraph as ig
import pytest

import igraph_dualdwc as dwc


def test_a_layer_of_citations_is_not_taken_for_a_citation_file(tmp_path):
    with zipfile.ZipFile(tmp_path / "net.zip", "w") as archive:
        archive.writestr("CITATION.cff", "cff-version: 1.2.0\n")
        for name in "citations.csv", "coauthors.csv":
            archive.writestr(name, "source,target\na,b\n")
    assert list(dwc.read_layers(tmp_path / "net.zip")) == ["citations", "coauthors"]


def test_without_a_layer_column_the_first_edge_is_not_a_count_of_layers(tmp_path):
    (path := tmp_path / "net.txt").write_text("2 3 4\n1 1 2\n1 2 4\n2 1 4\n")
    (graph,) = dwc.read_layers(path, columns="source,target,weight").values()
    assert (graph.vs["name"], graph.get_edgelist()) == (["1", "2", "3"], [(0, 1), (1, 2)])


def test_attributes_follow_an_id_that_is_spelled_in_two_ways(tmp_path):
    (tmp_path / "nodes.csv").write_text("id,label,group\n1.0,A,x\n2.0,B,y\n")
    (tmp_path / "edges.csv").write_text("source,target\n1,2\n")
    (graph,) = dwc.read_layers(tmp_path / "edges.csv").values()
    assert dict(zip(graph.vs["name"], graph.vs["group"])) == {"A": "x", "B": "y"}


@pytest.mark.parametrize("role", ["weight", "Weight", "w"])
def test_any_spelling_of_a_role_names_an_edge_attribute(tmp_path, role):
    graph = ig.Graph([(0, 1), (1, 2)], edge_attrs={"s": [2.5, 4.0]})
    graph.write_graphml(str(path := tmp_path / "net.graphml"))
    (read,) = dwc.read_layers(path, columns=f"{role}=s", weights=True).values()
    assert read.es["weight"] == [2.5, 4.0]
