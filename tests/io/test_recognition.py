"""A file's format and layout are recognised from its content, or it is refused with the cause."""

import gzip
import os
import re
import zipfile

import igraph as ig
import networkx as nx
import numpy as np
import pytest

import igraph_dualdwc as dwc

from ..oracles import answers
from .helpers import edges_by_layer, read, spelled

SAMPLES = answers("formats.jsonl")
TWO = {"work": "a-b b-c", "pub": "a-c"}
PATH = {"net": "a-b b-c"}
NUMBERED = {"net": "1-2 2-3"}
TEXTS = {
    "R's row names": ('"from" "to"\n"x.1" "a" "b"\n"x.2" "b" "c"\n', PATH),
    "titles over a header": (",,Look\nVertex 1,Vertex 2,Color\na,b,red\nb,c,red\n", PATH),
    "bands": ("Towns\n,,N,,S\n,,a,b,c\nN,a,0,1,0\n,b,1,0,1\nS,c,0,1,0\n", PATH),
    "a band above": (",N,N,S\n,a,b,c\na,0,2,0\nb,2,0,1\nc,0,1,0\n", PATH),
    "rows for some": (",a,b,c,d\nb,2,0,3,0\nd,0,0,0,0\n", PATH),
    "columns for some": (",b,d,e\na,2,0,0\nb,0,0,0\nc,3,0,0\nd,0,0,0\ne,0,0,0\n", PATH),
    "blank kind": ("Source,Target,Kind\na,b,\nb,c,pub\n", {"no Kind": "a-b", "pub": "b-c"}),
    "Pajek's entities": (
        '*Vertices 2\n1 "Bo&#382;a"\n2 "R&D;"\n*Edges\n1 2\n',
        {"net": "Boža-R&D;"},
    ),
    "spaces in labels": ("dl n=2\nlabels:\nI V\nO T\ndata:\n0 1\n1 0\n", {"net": "I V-O T"}),
    "equals signs": ("DL N=3\nFORMAT=EDGELIST1\nLABELS=EMBEDDED\nDATA:\na b\nb c\n", PATH),
    "a port": (
        '<graphml><key id="l" attr.name="label"/><graph><node id="0"><data key="l">a</data><port>'
        '<data key="l">x</data></port></node><node id="b"/><edge source="0" target="b"/></graph>'
        "</graphml>",
        {"net": "a-b"},
    ),
    "weighted networks on different vertices": (
        "".join(
            f"*Network {a}\n*Vertices 3\n1 {a}\n2 {b}\n3 c\n*Edges\n1 2 2\n2 3 5\n1 3 3\n"
            for a, b in ("ab", "de")
        ),
        {"a": "a-b a-c b-c", "d": "c-d c-e d-e"},
    ),
}
MARKET = "%%MatrixMarket matrix {} symmetric\n{}"


@pytest.mark.parametrize("row", SAMPLES, ids=[row["files"][0] for row in SAMPLES])
@pytest.mark.filterwarnings("error")
def test_public_samples(data, row):
    layers = dwc.read_layers([data / name for name in row["files"]])
    assert {name: graph.ecount() for name, graph in layers.items()} == row["edges"]
    assert len({tuple(graph.vs["name"]) for graph in layers.values()}) == 1


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("gt/lesmis.gt.gz", "graph-tool"),
        ("muxviz_config/StarWars_layout.txt", "lists nodes or layers"),
        ("netzschleuder/nodes.csv", "lists nodes or layers"),
    ],
)
def test_public_samples_that_are_refused(data, name, cause):
    with pytest.raises(ValueError, match=cause):
        dwc.read_layers(data / "formats" / name)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("a b\nb c\n", PATH),
        ("a b 0.5\nb c 2\na c 0\n", PATH),
        ("a b 0,5\nb c 1,5\na c 0,0\n", PATH),
        ("a;b;0,5\nb;c;1.234,5\n", PATH),
        ("a b {}\nb c {}\n", PATH),
        ("a b {'weight': 1}\nb c {}\n", PATH),
        ("% made by hand\n\na b # old friends\n  b\tc  \n// end\n".replace("\t", " "), PATH),
        ("1\t2\n2 3\n", NUMBERED),
        ("a a\tb\tc\n0\t1\t0\n1\t0\t0\n0\t0\t0\n", {"net": "a a-b"}),
        ("1 2\r2 3\r", NUMBERED),
        ("# FromNodeId\tToNodeId\n1\t2\n2\t3\n", NUMBERED),
        ("# edges from here to there\n1 2\n2 3\n", NUMBERED),
        ("first second\n1 2\n2 3\n", NUMBERED),
        ("node1 node2\nnode2 node3\n", {"net": "node1-node2 node2-node3"}),
        ("work a b\nwork b c\npub a c\n", TWO),
        ("a b work\nb c work\na c pub\n", TWO),
        ("a work b\nb work c\na pub c\n", TWO),
        ("work a b 1\nwork b c 2\npub a c 1\npub a b 0\n", TWO),
        ("a work b work\nb work c work\na pub c pub\na pub a work\n", TWO),
        ("source,target,layer\na,b,work\nb,c,work\na,c,pub\n", TWO),
        ("Relation;TO;year;From\nwork;b;1;a\nwork;c;;b\npub;c;3;a\n", TWO),
        ("type|from|to\nwork|a|b\nwork|b|c\npub|a|c\n", TWO),
        ('Ties, 2020,,\n,,\nsource , target,layer\na, b ,work\n\nb,c,work\n"a" ,c,pub\n', TWO),
        ("sep=;\nsource;target;layer\na;b;work\nb;c;work\na;c;pub\n", TWO),
        ("source,target,type,layer\na,b,x,work\nb,c,y,work\na,c,x,pub\n", TWO),
        ("source,target,layer\na,b,work\nb,c,work\nsource,target,layer\na,c,pub\n", TWO),
        (",source,target,layer\n0,a,b,work\n1,b,c,work\n2,a,c,pub\n", TWO),
        ('"from" "to" "layer"\n"1" "a" "b" "work"\n"2" "b" "c" "work"\n"3" "a" "c" "pub"\n', TWO),
        ("node1,layer1,node2,layer2\na,work,b,work\nb,work,c,work\na,pub,c,pub\n", TWO),
        ("who,layer,whom\na,work,b\nb,work,c\na,pub,c\n", TWO),
        (",a,b,c\na,nan,1,0\nb,1,,1\nc,0,1,-\n", PATH),
        ("source,target,tags\na,b,x;y\nb,c,y;z\n", PATH),
        ('source,target,remark\na,b,"two\nlines"\nb,c\n', PATH),
        ("Source,Target,Type,Id,Weight\na,b,Directed,0,1\nb,c,Undirected,1,1\n", PATH),
        (
            "SUID,interaction,name\n1,work,a (work) b\n2,work,b (work) c\n3,pub,a (pub) c\n",
            TWO,
        ),
        ("#EDGES\na,b,work\n-- remark\nb,c,work\na,c,pub\n", TWO),
        ("#TYPE\nmultilayer\n#EDGES\na,work,b,work\nb,work,c,work\na,pub,c,pub\na,pub,b,work", TWO),
        ("#EDGE ATTRIBUTES\nweight,numeric\n#EDGES\na,b,net,1\nb,c,net,2\na,c,net,0\n", PATH),
        ('*Vertices 3\n1 "a" 0 0\n2 b\n3 "c"\n*Edges :1 "work"\n1 2\n2 3\n*Arcs :2 pub\n3 1', TWO),
        ("*Network x\n*vertices 3\n*Matrix\n0 1 0\n0 0 1\n0 0 0\n", NUMBERED),
        (
            "*Vertices 3\n*Edges\n1 2 1 c Red\n2 3\n1 3 0\n*Partition p\n*Vertices 3\n1\n1\n2",
            NUMBERED,
        ),
        ("*Vertices 3\n*Arcs\n1: 1 2\n2: 2 3\n", {"1": "1-2", "2": "2-3"}),
        ("0 1 0\n1 0 1\n0 1 0\n", {"net": "0-1 1-2"}),
        ("0 2 0\n2 0 3\n0 3 0\n", {"net": "0-1 1-2"}),
        ("0,1,2\n0,1,0\n1,0,1\n0,1,0\n", {"net": "0-1 1-2"}),
        (",1,2,3\n1,0,1,0\n2,1,0,1\n3,0,1,0\n", NUMBERED),
        (",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", PATH),
        ("id;a;b;c\na;0;0,5;0\nb;0,5;0;1\nc;0;1;0\n", PATH),
        (",c,a,b\na,0,0,1\nb,1,1,0\nc,0,0,1\n", PATH),
        ("a b c\na 0 1 0\nb 1 0 1\nc 0 1 0\n", PATH),
        ("a b c\n0 1 0\n1 0 1\n0 1 0\n", PATH),
        ("a 0 1 0\nb 1 0 1\nc 0 1 0\n", PATH),
        ("2 3 3\n1 1 2\n2 2 3\n", {"1": "1-2", "2": "2-3"}),
        ("5 2\n1 2 0.5\n2 3 1\n", NUMBERED),
        ("5 2\n1 2\n2 3\n", NUMBERED),
        ("007 NA\n1e3 7\n", {"net": "007-NA 1e3-7"}),
        ('"Ann Lee" "Bo, Jr"\n\'C D\' O\'Neil\n', {"net": "Ann Lee-Bo, Jr C D-O'Neil"}),
        ("ann #tag\n#tag bo\n# a remark\n", {"net": "#tag-ann #tag-bo"}),
        ("sp|P1|A sp|P2|B\n", {"net": "sp|P1|A-sp|P2|B"}),
    ],
)
def test_layouts(write, content, expected):
    assert spelled(write(content)) == expected


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        ("\ufeff \n\n", "empty"),
        ("# nothing\n", "no edges"),
        ("source,target\n", "no edges"),
        ("1 2\n3\n4 5\n", "line 2: .*too few"),
        ("a\na b\nb c\n", "line 1: .*too few"),
        ("1 2\nx 1 2\nx 2 3\nx 3 4\n", "line 1: .*too few"),
        ("source,target,layer\na,b,x\na,c\n", "line 3: .*too few"),
        ("source,target\na,b\nLee, Ann,c\n", "line 3: .*too many"),
        ("source,target\na,b\n,c\n", "line 3: .*empty"),
        ('source,target\na,"b\nc,d\n', "line 2: .*quot"),
        ("source,target,weight\na,b,1\nb,c,n/a\n", "line 3: .*not a number"),
        ("a b 1\nb c 2\nc d x\n", "line 3: .*not a number"),
        ("1 2 1\n2 3 NA\n3 4 1\n", "line 2: .*not a number"),
        ("a b 1\nb c -0.2\n", "line 2: .*threshold"),
        ("1 .2 .3\n.2 1 .4\n.3 .4 1\n", "correlations.*threshold"),
        ("1 -.2 0\n-.2 1 0\n0 0 1\n", "line 1: .*threshold"),
        ("0 1 0 0 0 0\n1 0 1 0 0 0\n", "square"),
        (",a,b,c,d,e,f\n" + "".join(f"{r},0,1,0,0,0,0\n" for r in "uvwxyz"), "two-mode"),
        (",A,B\na,0,2\nb,2,0\n", "different labels"),
        ("source,layer,weight,year\na,x,1,2020\nb,x,2,2021\n", "only one end"),
        ("0 2 0\n3 0 4\n5 0 0\n", "format="),
        ("1 2 3\n1 3 4\n2 2 3\n2 3 4\n", "layer,source,target"),
        ("1.0 1.0 2.0\n2.0 2.0 3.0\n", "columns="),
        ("3 2\n1 2\n1 3\n", "line 1: .*header="),
        ("source,target,type,relation\na,b,x,y\n", "'type' and 'relation'"),
        ("a b {'weight': open}\n", "networkx"),
        ("#EDGES\na,b,x\na,b\n", "line 3: .*too few"),
        ("*Vertices 2\n*Edges\n1 3\n", "line 3: .*not among"),
        ("*Vertices 2\n*States\n1 1\n", r"\*states"),
        ("DL N=2 NM=2\nDATA:\n0 1\n1 0\n", "UCINET"),
        ("%%MatrixMarket matrix coordinate pattern\n3 3 1\n1 2\n", "Matrix Market"),
        ('<?xml version="1.0"?>\n<gexf></gexf>', "GEXF"),
        ("graph G {\n a -- b\n}\n", "DOT"),
        ('{"nodes": [1, 2]}', "JSON"),
        ("<graphml><graph>", "igraph cannot read"),
        ("nodeID nodeLabel\n1 a\n2 b\n", "lists nodes"),
        ("1 2\n".encode("utf-16-le"), 'encoding="utf-16-le"'),
        (b"a b\n\x81 c\n", "line 2: .*encoding="),
    ],
)
def test_refusals_name_the_file_and_the_cause(write, content, cause):
    path = write(content)
    with pytest.raises(ValueError, match=f"^{re.escape(str(path))}.*{cause}"):
        read(path)


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("1 2 3\n1 3 4\n2 2 3\n", {"columns": "layer,source,target"}, {"1": "2-3 3-4", "2": "2-3"}),
        ("9 2 1\n8 3 2\n", {"columns": ["skip", "Target", "u"]}, NUMBERED),
        ("x,y,z\nwork,a,b\nwork,b,c\npub,a,c\n", {"columns": "source=y,target=Z,layer=x"}, TWO),
        ("x,y,z\nwork,a,b\nwork,b,c\npub,a,c\n", {"columns": "layer,u,v", "header": True}, TWO),
        ("3 2\n1 2\n2 3\n", {"header": True}, NUMBERED),
        ("from to\n", {"header": False}, {"net": "from-to"}),
        ("0 2 0\n3 0 4\n0 0 0\n", {"format": "matrix"}, {"net": "0-1 1-2"}),
        ("a work b\nb work c\na pub c\n", {"format": "sif"}, TWO),
    ],
)
def test_options_settle_a_file(write, content, options, expected):
    assert spelled(write(content), **options) == expected


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"columns": "source,layer"}, "one source and one target"),
        ({"columns": "source,tagret"}, "no column role"),
        ({"columns": "layer,source,target"}, "too few"),
        ({"columns": "source=p,target=q"}, "no column is headed"),
        ({"encoding": "hex"}, "unknown encoding"),
        ({"format": "xlsx"}, "unknown format"),
    ],
)
def test_bad_options(write, options, cause):
    with pytest.raises(ValueError, match=cause):
        read(write("a b\nb c\n"), **options)


def test_three_integer_columns_are_decided_on_evidence_and_reported(write):
    edges = ig.Graph.Famous("Zachary").get_edgelist()
    layered = write("".join(f"{1 + i % 2} {u} {v}\n" for i, (u, v) in enumerate(edges)))
    with pytest.warns(UserWarning, match="taken as layer,source,target"):
        assert [g.ecount() for g in dwc.read_layers(layered).values()] == [39, 39]
    weighted = write("".join(f"{u} {v} {1 + i % 3}\n" for i, (u, v) in enumerate(edges)))
    with pytest.warns(UserWarning, match="taken as source,target,weight"):
        assert dwc.read_layers(weighted)["net"].ecount() == 78
    in_blocks = write("".join(f"{u} {v} {1 + i // 40}\n" for i, (u, v) in enumerate(edges)))
    with pytest.raises(ValueError, match="source,target,layer"):
        dwc.read_layers(in_blocks)


def test_encodings(write):
    text, expected = "from;to\r\nZoë;José\r\n", {"net": "José-Zoë"}
    for encoding in "utf-8", "utf-8-sig", "utf-16", "utf-32":
        assert spelled(write(text, encoding=encoding)) == expected
    with pytest.warns(UserWarning, match="line 2 .*Windows-1252.*encoding="):
        assert dwc.read_layers(write(text, encoding="cp1252"))["net"].vs["name"] == ["Zoë", "José"]
    assert spelled(write("Łódź Brno\n", encoding="cp1250"), encoding="cp1250") == {
        "net": "Brno-Łódź"
    }


@pytest.mark.parametrize("rows", ["\ufb01n,a,x\nfin,a,x", "007,a,x\n7,a,x", "a,b,pub\nb,c,PUB"])
def test_lookalikes_stay_apart_with_a_warning(write, rows):
    with pytest.warns(UserWarning, match="look alike"):
        layers = dwc.read_layers(write("source,target,layer\n" + rows))
    assert sum(graph.ecount() for graph in layers.values()) == 2


def test_side_files_name_and_declare(write, tmp_path):
    paths = [
        write("1 1 2\n2 2 3\n", "x_multiplex.edges"),
        write("layerID layerLabel\n1 Tube (all, lines)\n2 DLR\n3 bus\n", "x_layers.txt"),
        write("nodeID nodeLabel lat\n1 West Ham 1\n2 b 1\n3 b 1\n4 alone 1\n", "x_nodes.txt"),
    ]
    with zipfile.ZipFile(tmp_path / "x.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for path in paths:
            archive.write(path, f"data/{path.name}")
        archive.writestr("README.md", "About")
        archive.writestr("__MACOSX/data/._x_multiplex.edges", b"\0")
    for given in paths[0], paths, tmp_path / "x.zip":
        layers = dwc.read_layers(given)
        assert list(layers) == ["Tube (all, lines)", "DLR", "bus"]
        assert layers["bus"].vs["name"] == ["West Ham", "b (2)", "b (3)", "alone"]


def test_declared_vertices_are_kept(write):
    for content in "1 5 5\n1 1 2\n", "*Vertices 5\n*Edges\n1 2\n", "5 1\n1 2 0.5\n":
        (graph,) = read(write(content)).values()
        assert graph.vs["name"] == list("12345")


def test_several_files_are_a_layer_each(write):
    first, second = write("1 2 3\n", "a.txt"), write(gzip.compress(b"2 4 1\n"), "b.csv.gz")
    layers = dwc.read_layers([first, second])
    assert spelled([first, second]) == {"a": "1-2", "b": "2-4"}
    assert layers["a"].vs["name"] == layers["b"].vs["name"] == ["1", "2", "4"]
    clash = write("1 4\n", "other/a.txt")
    assert list(dwc.read_layers([first, clash, second])) == [str(first), str(clash), "b"]
    with pytest.raises(ValueError, match="2 layers"):
        dwc.read_layers([first, write("x 1 2\ny 2 3\n")])
    with pytest.raises(ValueError, match="twice"):
        dwc.read_layers([first, first])
    with pytest.warns(UserWarning, match="no vertex name in common"):
        dwc.read_layers([first, write("p q\n")])
    with pytest.raises(ValueError, match="one size"):
        dwc.read_layers([write("0 1\n1 0\n", "m.txt"), write("0 1 1\n1 0 0\n1 0 0\n")])


def test_what_was_dropped_is_reported(write):
    path = write("a x b x 1\nb x a x 1\na x a x 1\na x a y 1\nb y c y 0\n")
    notes = dwc.read_layers(path)["x"]["notes"]
    assert "undirected; dropped 1 loops, 1 repeats, 1 inter-layer edges, 1 of weight 0" in notes


def test_npy(tmp_path):
    path, matrix = tmp_path / "m.npy", np.array([[1, 1, 0], [1, 1, 0], [0, 0, 1]])
    np.save(path, matrix.astype(bool))
    assert spelled(path) == {"m": "0-1"}
    np.save(path, [matrix, matrix[::-1, ::-1]])
    assert spelled(path) == {"0": "0-1", "1": "1-2"}
    for array, cause in (
        (matrix.astype(object), "pickled"),
        (matrix[:2], "shape"),
        (-matrix, "thresh"),
    ):
        np.save(path, array)
        with pytest.raises(ValueError, match=cause):
            dwc.read_layers(path)


@pytest.mark.parametrize("writer", [nx.write_graphml, nx.write_gml])
def test_markup_as_networkx_writes_it(tmp_path, writer):
    graph = nx.MultiDiGraph()
    graph.add_edge("Zoë", "007", layer=1, weight=2.0)
    graph.add_edge("007", "a & b", layer=2, weight=1.0)
    graph.add_edge("Zoë", "a & b", layer=2, weight=0.0)
    for name in ("net.xml", "net.xml.gz")[: 1 + hasattr(os, "memfd_create")]:
        writer(graph, tmp_path / name)
        assert spelled(tmp_path / name) == {"1": "007-Zoë", "2": "007-a & b"}


def test_a_workbook_is_refused_by_name(tmp_path):
    with zipfile.ZipFile(tmp_path / "book.xlsx", "w") as archive:
        archive.writestr("[Content_Types].xml", "<Types/>")
    with pytest.raises(ValueError, match=r"\.xlsx.*CSV"):
        dwc.read_layers(tmp_path / "book.xlsx")


@pytest.mark.parametrize("name", ["aucs", "bankwiring", "florentine", "monastery", "tailorshop"])
def test_mpx_as_uunet_reads_and_writes_it(tmp_path, name):
    multinet = pytest.importorskip("uunet.multinet")
    multinet.write(multinet.data(name), str(tmp_path / "net.mpx"))
    edges = multinet.edges(multinet.read(str(tmp_path / "net.mpx")))
    expected = {}
    for u, v, layer in zip(edges["from_actor"], edges["to_actor"], edges["from_layer"]):
        expected.setdefault(layer, set()).add(frozenset((u, v)))
    assert edges_by_layer(dwc.read_layers(tmp_path / "net.mpx")) == expected


@pytest.mark.parametrize(
    "content",
    [
        "4 4\n2 3\n1 3\n1 2 4\n3\n",
        "% with an isolated vertex\n5 4 0\n2 3\n1 3\n\n1 2 5\n4\n",
        "4 6\n2 3 4\n1 3 4\n1 2 4\n1 2 3\n",
        "3 2 1\n2 7\n1 7 3 9\n2 9\n",
        "3 2 010 2\n5 5 2\n5 5 1 3\n5 5 2\n",
    ],
)
def test_metis_is_refused_by_name(write, content):
    with pytest.raises(ValueError, match="It is METIS") as caught:
        read(write(content))
    assert "adjlist" not in str(caught.value)


def test_an_edge_list_that_fits_the_counts_of_metis_is_read(write):
    assert spelled(write("2 2\n1 2\n2 3\n"), header=False) == NUMBERED


def test_rows_that_repeat_a_vertex_are_not_offered_as_adjacency_lists(write):
    with pytest.raises(ValueError, match="too (few|many) fields") as caught:
        read(write("a,b\na,c\nb,c\nb,d,e,f\n"))
    assert "adjlist" not in str(caught.value)


@pytest.mark.parametrize("options", [{"format": "edgelist"}, {"columns": "source,target"}])
@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("other.net", '*Vertices 3\n1 "a"\n2 "b"\n3 "c"\n*Edges\n1 2\n2 3\n'),
        ("other.sif", "a pp b\nb pp c\n"),
        ("other.csv", "SUID,interaction,name\n1,pp,a (pp) b\n2,pp,b (pp) c\n"),
    ],
)
def test_an_option_for_tables_leaves_the_other_files_their_formats(write, name, content, options):
    layers = spelled([write("a b\nb c\n"), write(content, name)], **options)
    assert list(layers.values()) == ["a-b b-c"] * 2


def test_an_option_for_one_file_overrides_its_format(write):
    paths = [write("a b\nb c\n"), write("a b x\nb c y\n", "other.sif")]
    layers = spelled(paths, columns={"other.sif": "source,target"})
    assert list(layers.values()) == ["a-b b-c"] * 2


def test_columns_still_apply_to_sif_files_that_they_fit(write):
    paths = [write("a pp b\nb pd c\n", name) for name in ("x.sif", "y.sif")]
    assert spelled(paths, columns="source,skip,target") == {"x": "a-b b-c", "y": "a-b b-c"}


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        ("0.5 Inf -inf", [0.5, float("inf"), -float("inf")]),
        ("2 Infinity NA", [2, float("inf"), None]),
        ("2 - \N{EM DASH}", [2, None, None]),
        ("inf sup inf", ["inf", "sup", "inf"]),
        ("inf inf inf", ["inf", "inf", "inf"]),
        ("+ - +", ["+", "-", "+"]),
    ],
)
def test_infinities_and_dashes_among_numbers(write, cells, values):
    rows = [f"{name},{cell}\n" for name, cell in zip("abc", cells.split())]
    write("id,odds\n" + "".join(rows), "nodes.csv")
    assert read(write("source,target\na,b\nb,c\n", "edges.csv"))["edges"].vs["odds"] == values


def test_a_weight_is_read_whole_or_refused(tmp_path):
    path = tmp_path / "edges.csv"
    path.write_text("source,target,weight\na,b,9007199254740993\nb,c,1\n")
    assert dwc.read_layers(path, weights=True)["edges"].es["weight"] == [9007199254740993, 1]
    path.write_text("source,target,weight\na,b,1.234.5\nb,c,1\n")
    with pytest.raises(dwc.ReadError, match=r"1\.234\.5"):
        dwc.read_layers(path, weights=True)


@pytest.mark.parametrize(("content", "expected"), TEXTS.values(), ids=TEXTS)
def test_files_as_programs_save_them(write, content, expected):
    assert spelled(write(content)) == expected


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("from,to\na,b\nb,#N/A\n", "line 3: #N/A is a spreadsheet's error"),
        (MARKET.format("coordinate real", "3 3 1\n2 1 2,5\n"), "',' is no part"),
        (MARKET.format("array real", "3 3\n0\n1\n0\n0\n1\n"), "fewer entries"),
        ("from,to\na,b\n#REF!,c\n", "line 3: #REF! is a spreadsheet's error"),
        (",a,b,c\na,0,2,1\nb,2,0,0\nc,1,0,0\nTotal,3,2,1\n", "none is a total"),
        ("from,to\na,b,3\nb,c,4\n", "too many fields"),
    ],
)
def test_damaged_files_are_refused(write, content, cause):
    with pytest.raises(ValueError, match=cause):
        read(write(content))
