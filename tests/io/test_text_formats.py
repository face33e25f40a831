"""The text formats, against their specifications and the programs that write them."""

import igraph as ig
import networkx as nx
import pytest

import igraph_dualdwc as dwc

from .helpers import read, spelled

PATH = {"net": "a-b b-c"}
TWO = {"work": "a-b b-c", "pub": "a-c"}
ABC = '*Vertices 3\n1 "a"\n2 "b"\n3 "c"\n'
NODES = '<node id="a"/><node id="b"/><node id="c"/>'


def graphml(body, keys=""):
    return f"<graphml>{keys}<graph>{NODES}{body}</graph></graphml>"


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("DL N=3\nlabels:\na,b,c\ndata:\n0 1 0 1 0\n1 0 1 0", PATH),
        ("dl n = 3, format = lowerhalf, diagonal absent\nlabels: a b c\ndata:\n1\n0 1", PATH),
        ("dl n=3 format=upperhalf\nlabels embedded\ndata:\na b c\na 0 1 0\nb 0 1\nc 0", PATH),
        ("DL n=3\nformat=nodelist1\nlabels:\na b c\ndata:\n2 1 3\n1", PATH),
        (
            "dl n=3 nm=2 format=el1 labels embedded:\nmatrix labels: work pub\n"
            "data:\na b\nb c\n!\nc a\nc b 0",
            TWO,
        ),
        ("dl nr=1, nc=2 format=edgelist2\ndata:\n1 1\n1 2", {"net": "1-2 1-3"}),
        ('dl n=2\nlabels: "N 5" n\ndata: 0 1 1 0', {"net": "N 5-n"}),
        (ABC + "*Matrix\n0 1\n0\n1 0 1\n0 1 0\n", PATH),
        (ABC + "*Edges\n1 2 1 % fine\n2 3\n1 3 0%off\n", PATH),
        ("*Vertices 3\n*Intra\n01 1 2\n1 2 3\n", {"1": "1-2 2-3"}),
        ("*Vertices 3\n*Bipartite 3\n1 3\n2 3\n", {"net": "1-3 2-3"}),
        (ABC + "*Edges\n1 2\n" + ABC + "*Edges\n2 3\n", {"1": "a-b", "2": "b-c"}),
        ("#EDGES\na,work,b,work\nb,work,c,work\na,pub,c,pub\n#TYPE\nmultilayer\n", TWO),
        ("#ACTORS\n#tag\n#EDGES\n#tag,b,net\n", {"net": "#tag-b"}),
        (
            graphml(
                '<edge source="a" target="b"/><edge source="b" target="c"/>'
                '<edge source="a" target="c"><data key="k">pub</data></edge>',
                '<key id="k" for="edge" attr.name="layer"><default>work</default></key>',
            ),
            TWO,
        ),
        (
            f'<graphml><graph id="x">{NODES}<edge source="a" target="b"/></graph>'
            f'<graph id="y">{NODES}<edge source="b" target="c"/></graph></graphml>',
            {"x": "a-b", "y": "b-c"},
        ),
        (
            "graph [ edge [ source 9007199254740993 target 9007199254740992 ] # late nodes\n"
            'node [ id 9007199254740992 LabelGraphics [ text "Zo&euml;" ] ] '
            "node [ id 9007199254740993 ] ]",
            {"net": "9007199254740993-Zoë"},
        ),
        ("a a\tb\t{'layer': 1}\nb\tc\t{'layer': 1.0, 'tags': [1, 2]}\n", {"1": "a a-b b-c"}),
    ],
)
def test_what_is_valid(write, content, expected):
    assert spelled(write(content)) == expected


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("dl n=2\ndata:\n0 1\n1 0\n1 1", "too long"),
        ("dl n=2\nlabels: a\ndata:\n0 1\n1 0", "1 labels for 2"),
        ("dl n=2 format=blockmatrix\ndata:\n", "blockmatrix is not read"),
        ("dl n=2 format=el1\ndata:\n1 3", "line 3: .*not among"),
        (ABC + '3 "d"\n*Edges\n1 2', "line 5: .*two labels"),
        (ABC + "*Matrix\n0 1 0\n1 0 1\n", "6 values"),
        (ABC + "*Edges\n0 1\n1 2", "line 6: vertex 0 is not among"),
        (ABC + "*Arcslist\n1 2 0", "line 6: vertex 0 is not among"),
        ("*Vertices 2\n0 a\n1 b\n*Edges\n1 2", "line 5: vertex 2 is not among"),
        ("*Vertices 2\n0 a\n1 b\n*Matrix\n0 0\n0 0", "counts from 1"),
        (ABC + "*Edges\n1 2 1x\n", "line 6: .*not a number"),
        (ABC + '*Edges :1 "x"\n1 2\n*Arcs :1 "y"\n', "two names"),
        ("#TYPE\nmultiplx\n#EDGES\na,b,x\n", "multiplex or multilayer"),
        (graphml('<hyperedge><endpoint node="a"/></hyperedge>'), "hyperedge"),
        (graphml('<node id="a"/>'), "two nodes have the id 'a'"),
        ('<!DOCTYPE x [<!ENTITY a "b">]>\n' + graphml(""), "entities"),
        ("graph [ node [ id 1 ] node [ id 1 ] ]", "two nodes"),
        ("graph [ node [ id 1 ]", "never closed"),
        ("x.edges;one;layout.txt\n", "lists x.edges"),
        ("../../etc/x.edges;one;layout.txt\n", "put that file beside it"),
    ],
)
def test_what_is_not(write, content, cause):
    with pytest.raises(ValueError, match=cause):
        read(write(content))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (ABC + "*Edges\n1 2 1 [1-5]\n", "spans of time"),
        ("*Vertices 3\n*Edges\n0 1\n2 3\n", "Pajek counts from 1"),
        ("#LAYERS\nwork,UNDIRECTED\n#EDGES\na,b,wrok\n", "#LAYERS lacks"),
        (graphml('<edge source="a" target="z"/>'), "no declared node"),
        ("from,to\na,b\n#tag,b\n", "skipped as comments"),
    ],
)
def test_what_is_in_doubt(write, content, cause):
    with pytest.warns(UserWarning, match=cause):
        dwc.read_layers(write(content))


def test_the_encoding_that_xml_declares(write):
    content = '<?xml version="1.0" encoding="ISO-8859-2"?>' + graphml('<node id="Łódź"/>')
    assert read(write(content, encoding="iso-8859-2"))["net"].vs["name"][-1] == "Łódź"


@pytest.mark.parametrize("writer", ["gexf", "graphml", "gml", "edgelist"])
@pytest.mark.filterwarnings("error::UserWarning")
def test_as_networkx_writes_it(tmp_path, writer):
    graph = nx.MultiGraph()
    for u, v, layer, weight in ("a", "b", "work", 2), ("b", "c", "work", 0.5), ("a", "b", "pub", 3):
        graph.add_edge(u, v, layer=layer, weight=weight)
    getattr(nx, f"write_{writer}")(graph, tmp_path / "net")
    layers = dwc.read_layers(tmp_path / "net", weights=True)
    assert {name: g.es["weight"] for name, g in layers.items()} == {"work": [2, 0.5], "pub": [3]}


@pytest.mark.parametrize("writer", ["graphml", "gml", "pajek"])
def test_as_igraph_writes_it(tmp_path, writer):
    graph = ig.Graph.Formula("a-b-c")
    graph.es["weight"] = [2, 0.5]
    getattr(graph, f"write_{writer}")(str(tmp_path / "net"))
    assert read(tmp_path / "net", weights=True)["net"].es["weight"] == [2, 0.5]


def test_muxviz_config_files(write):
    write("1 2 1\n2 3 1\n", "one.edges")
    write("1 3 1\n", "data/two.edges")
    write("nodeID nodeLabel\n1 a\n2 b\n3 c\n", "places.txt")
    config = write("C:\\x\\one.edges;work;x/places.txt\ndata/two.edges;pub;places.txt\n", "c.txt")
    assert spelled(config) == TWO


def test_a_muxviz_config_file_for_one_extended_list(data):
    folder = data / "formats" / "muxviz_extended"
    assert spelled(folder / "general_multilayer_config.txt") == spelled(
        folder / "general_multilayer.edges"
    )


def test_an_edge_with_a_list_of_layers_is_in_each(tmp_path):
    graph = nx.Graph([("a", "b", {"layer": ["work", "pub"]}), ("b", "c", {"layer": ["work"]})])
    nx.write_gml(graph, tmp_path / "net.gml")
    assert spelled(tmp_path / "net.gml") == {"work": "a-b b-c", "pub": "a-b"}
