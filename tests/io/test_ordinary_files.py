"""Files as people and their programs save them."""

import networkx as nx
import numpy as np
import pytest

import igraph_dualdwc as dwc

from .helpers import read, spelled, workbook

CHAIN = np.eye(4, k=1) + np.eye(4, k=-1)
PATH = {"net": "a-b b-c"}
MARKET = "%%MatrixMarket matrix {} symmetric\n{}"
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


@pytest.mark.parametrize(("content", "expected"), TEXTS.values(), ids=TEXTS)
def test_texts(write, content, expected):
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
def test_refusals(write, content, cause):
    with pytest.raises(ValueError, match=cause):
        read(write(content))


def gexf(edges, title="weight"):
    return (
        f'<gexf><graph><attributes class="edge"><attribute id="0" title="{title}"/></attributes>'
        f"<edges>{edges}</edges></graph></gexf>"
    )


def arc(u, v, *values, more=""):
    inner = "".join(f'<attvalue for="0" value="{value}"/>' for value in values)
    return f'<edge source="{u}" target="{v}" {more}><attvalues>{inner}</attvalues></edge>'


@pytest.mark.parametrize(
    "content",
    [
        gexf(arc("a", "b", 2.5) + arc("b", "c", 7), "Weight"),
        gexf(arc("a", "b", 2.5, 0) + arc("b", "c", 7)),
        gexf(arc("a", "b", 2.5, more='type="mutual"') + arc("b", "c", 7) + arc("c", "b", 7)),
        MARKET.format("coordinate integer", "3 3 2\n2 1 2.5\n3 2 7\n"),
    ],
)
def test_weights(write, content):
    pytest.importorskip("scipy")
    assert read(write(content), weights=True)["net"].es["weight"] == [2.5, 7]


def test_an_edge_with_a_list_of_layers_is_in_each(tmp_path):
    graph = nx.Graph([("a", "b", {"layer": ["work", "pub"]}), ("b", "c", {"layer": ["work"]})])
    nx.write_gml(graph, tmp_path / "net.gml")
    assert spelled(tmp_path / "net.gml") == {"work": "a-b b-c", "pub": "a-b"}


def test_one_id_with_two_labels_is_warned_of(write):
    for wave, labels in ("may", "Ila Teo Bas"), ("june", "Ila Sven Wilma"):
        rows = "".join(f"S0{i},{label}\n" for i, label in enumerate(labels.split()))
        write(f"id,label\n{rows}", f"{wave}_nodes.csv")
    paths = [write("from,to\nS00,S01\nS01,S02\n", f"{wave}_edges.csv") for wave in ("may", "june")]
    with pytest.warns(UserWarning, match="labelled 'Sven' here and 'Teo'"):
        dwc.read_layers(paths)


def test_matlab_4_and_names_in_columns(tmp_path):
    savemat, path = pytest.importorskip("scipy.io").savemat, tmp_path / "net.mat"
    savemat(path, {"A": CHAIN}, format="4")
    assert spelled(path) == {"net": "0-1 1-2 2-3"}
    savemat(path, {"A": CHAIN, "names": np.array([[*"ac"], [*"bd"]], object)})
    assert spelled(path) == {"net": "a-b b-c c-d"}


@pytest.mark.parametrize("saved", [False, True])
def test_an_index_that_is_a_range_of_ids(tmp_path, saved):
    pd, path = pytest.importorskip("pandas"), tmp_path / "net.parquet"
    pytest.importorskip("pyarrow")
    for frame, expected in (
        (pd.DataFrame({"target": [7, 8]}, pd.RangeIndex(2, name="source")), "0-7 1-8"),
        (pd.DataFrame({"from": [7], "to": [8], "refs": [[1]]}, pd.RangeIndex(1, name="n")), "7-8"),
        (pd.DataFrame(CHAIN, pd.RangeIndex(1, 5)), "1-2 2-3 3-4"),
    ):
        frame.to_parquet(path)
        assert [*spelled(path if saved else frame).values()] == [expected]


def test_ids_of_128_bits():
    pl = pytest.importorskip("polars", "1.20")
    frame = pl.DataFrame({"from": [2**100], "to": [2]}, dict.fromkeys(["from", "to"], pl.Int128))
    assert spelled(frame) == {"frame": f"{2**100}-2"}


def test_errors_and_unsaved_formulas_are_not_taken_for_blanks_in_silence(tmp_path):
    rows = [["from", "to", "weight"], ["a", "b", 2]]
    with pytest.warns(UserWarning, match="cell A3 holds an error"):
        dwc.read_layers(workbook(tmp_path, net=[*rows, ["#N/A", "#REF!"]]))
    path = workbook(tmp_path, net=[*rows, ["b", "c", "=2*3"]])
    with pytest.raises(ValueError, match="cell C3 holds a formula with no saved value"):
        read(path, weights=True)
    assert spelled(path) == PATH


@pytest.mark.parametrize("kind", ["graphml", "gexf", "gml", "mpx", "csv", "xlsx"])
def test_what_a_file_says_of_its_vertices_is_kept(write, tmp_path, kind):
    keys, people = ["group", "age", "code"], {"a": ["red", 31, "007"], "b": ["=b", 4.5, "12"]}
    rows, path = [[name, *values] for name, values in people.items()], tmp_path / f"edges.{kind}"
    text = "".join(",".join(map(str, row)) + "\n" for row in rows)
    if kind == "csv":
        write(f"id,group,age,code\n{text}", "nodes.csv")
        write("from,to\na,b\nb,c\n", path.name)
    elif kind == "xlsx":
        rows[1][1] = people["b"][0] = "blue"
        path = workbook(
            tmp_path, nodes=[["id", *keys], *rows], ties=[["from", "to"], [*"ab"], [*"bc"]]
        )
    elif kind == "mpx":
        head = "#ACTOR ATTRIBUTES\ngroup,STRING\nage,NUMERIC\ncode,STRING\n#ACTORS\n"
        write(f"{head}{text}#EDGES\na,b,work\nb,c,work\n", path.name)
    else:
        if kind == "gexf":  # A GEXF attribute has one type, and networkx insists on that.
            people["a"][1] = 31.0
        graph = nx.path_graph("abc")
        graph.add_nodes_from((name, dict(zip(keys, values))) for name, values in people.items())
        getattr(nx, f"write_{kind}")(graph, path)
    (found,) = read(path).values()
    assert sorted(found.vertex_attributes()) == sorted(["name", *keys])
    assert {v["name"]: [v[key] for key in keys] for v in found.vs} == {**people, "c": [None] * 3}


def test_one_id_with_two_labels_in_later_files_is_warned_of(tmp_path):
    waves = {"may": {"a": "Ila", "b": "Teo"}, "june": {"b": "Teo", "c": "Bas"}}
    waves["july"] = {"b": "Teo", "c": "Bastian"}
    for wave, labels in waves.items():
        graph = nx.path_graph(labels)
        nx.set_node_attributes(graph, labels, "label")
        nx.write_graphml(graph, tmp_path / f"{wave}.graphml")
    with pytest.warns(UserWarning, match=r"labelled 'Bastian' here and 'Bas' in .*june"):
        dwc.read_layers([tmp_path / f"{wave}.graphml" for wave in waves])
