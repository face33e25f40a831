"""Which ids and labels are one vertex, and what a file says of its vertices."""

import networkx as nx
import pytest

import igraph_dualdwc as dwc

from .helpers import quietly, read, spelled, workbook


def test_one_vertex_in_two_files(write):
    labelled = write('*Vertices 3\n1 "a"\n2 "b"\n3 "c"\n*Edges\n1 2\n', "x.net")
    with pytest.warns(UserWarning, match="2 is 'b'"):
        dwc.read_layers([labelled, write("2 3\n", "y.txt")])
    assert spelled([write("2 3\n", "y.txt"), labelled]) == {"y": "b-c", "x": "a-b"}
    with pytest.warns(UserWarning, match="'see' here and 'c'"):
        dwc.read_layers(
            [labelled, write('*Vertices 3\n1 "a"\n2 "b"\n3 "see"\n*Edges\n1 3\n', "z.net")]
        )
    with pytest.warns(UserWarning, match="'b' and 'B' look alike"):
        dwc.read_layers([labelled, write("a B\n", "y.txt")])
    twice = write('*Vertices 3\n1 "a"\n2 "b"\n3 "b"\n*Edges\n1 3\n', "z.net")
    once = write('*Vertices 2\n1 "a"\n2 "b"\n*Edges\n1 2\n', "x.net")
    assert spelled([twice, once]) == {"z": "a-b (3)", "x": "a-b (2)"}


def test_spellings_change_only_where_two_meet(write):
    assert spelled(write("from,to\n1.0,2.0\n")) == {"net": "1.0-2.0"}
    assert spelled(write("from,to\n2,2.0\n2,x\n")) == {"net": "2-2.0 2-x"}
    write("id,label\n1,a\n2,b\n", "nodes.csv")
    assert spelled(write("from,to\n1.0,2.0\n", "edges.csv")) == {"edges": "a-b"}


@pytest.mark.parametrize(
    "labels",
    [
        "a a,b,c\n",
        "a a\nb\nc\n",
        'region\n"a a"\nb\nc\n',
        "1 a a\n2 b\n3 c\n",
        "id,x,name\n1,0,a a\n2,0,b\n3,0,c\n",
        "# an atlas\n-2.5\t3\t41\t1\ta a\n2.5\t3\t41\t1\tb\n0\t3\t41\t1\tc\n",
        "-2.5 3 41 a a\n2.5 3 41 b\n0 3 41 c\n",
        "a a,left,0.5\nb,left,1.5\nc,right,2\n",
        "1,0.5,a a\n2,1.5,b\n3,2,c\n",
        "code;region\nX;a a\nY;b\nZ;c\n",
        None,
    ],
)
def test_names_for_a_bare_matrix(write, labels):
    names = write(labels, "atlas.txt") if labels else iter(["a a", "b", "c"])
    assert spelled(write("0 1 0\n1 0 1\n0 1 0\n"), names=names) == {"net": "a a-b b-c"}


def test_whole_lines_stay_names_and_a_table_in_doubt_is_refused(write):
    path = write("0 1\n1 0\n")
    for names in ["Lee, Ann", "Roy, Bo"], ["Area 1 left", "Area 2 left"]:
        assert quietly(path, names=write("\n".join(names), "atlas"))["net"].vs["name"] == names
    with pytest.raises(ValueError, match=r"several columns.*2 \('Insula', 'Cuneus'\)"):
        read(path, names=write("INS\tInsula\nCUN\tCuneus\n", "atlas"))


def test_bad_names(write):
    for content, names, message in (
        ("0 1\n1 0\n", "abc", "2 rows, and 3 names"),
        ("0 1\n1 0\n", "aa", "a name of its own"),
        ("a b\nb c\n", "abc", "for a matrix without labels"),
    ):
        with pytest.raises(ValueError, match=message):
            read(write(content), names=list(names))


def test_two_spellings_are_one_name_before_anything_is_concluded_from_names(write):
    one, other = "\xe9", "e\u0301"
    expected = f"a-b b-{one}"
    assert spelled(write(f"from,to,t\na,b,1\na,{one},0\nb,{other},1\n")) == {"t": expected}
    assert spelled(write(f",a,b,{other}\na,0,2,0\nb,2,0,2\n{one},0,2,0\n")) == {"net": expected}


def test_a_layer_with_a_stray_full_stop_warns(write):
    with pytest.warns(UserWarning, match="look alike"):
        dwc.read_layers(write("from,to,layer\na,b,work\nb,c,work.\n"))


def test_a_mark_for_none_is_no_hub(write):
    rows = "from,to\n" + "".join(f"g{i},g{i + 1}\ng{i},{{0}}\n" for i in range(12))
    with pytest.warns(UserWarning, match="'-' was taken to mean no vertex, so 12 rows .* line 3"):
        graph = dwc.read_layers(write(rows.format("-")))["net"]
    assert (graph.vcount(), graph.ecount()) == (13, 12)
    with pytest.warns(UserWarning, match="'NA' was taken as the name of a vertex"):
        assert dwc.read_layers(write(rows.format("NA")))["net"].ecount() == 24
    assert quietly(write("from,to\n-,+\n+,a\n"))["net"].vs["name"] == ["-", "+", "a"]


def test_one_id_with_two_labels_is_warned_of(write):
    for wave, labels in ("may", "Ila Teo Bas"), ("june", "Ila Sven Wilma"):
        rows = "".join(f"S0{i},{label}\n" for i, label in enumerate(labels.split()))
        write(f"id,label\n{rows}", f"{wave}_nodes.csv")
    paths = [write("from,to\nS00,S01\nS01,S02\n", f"{wave}_edges.csv") for wave in ("may", "june")]
    with pytest.warns(UserWarning, match="labelled 'Sven' here and 'Teo'"):
        dwc.read_layers(paths)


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


def test_attributes_follow_an_id_that_is_spelled_in_two_ways(tmp_path):
    (tmp_path / "nodes.csv").write_text("id,label,group\n1.0,A,x\n2.0,B,y\n")
    (tmp_path / "edges.csv").write_text("source,target\n1,2\n")
    (graph,) = dwc.read_layers(tmp_path / "edges.csv").values()
    assert dict(zip(graph.vs["name"], graph.vs["group"])) == {"A": "x", "B": "y"}


def test_one_mark_for_none_among_numbered_vertices_is_warned_of(write):
    with pytest.warns(UserWarning, match="'NaN' was taken as the name of a vertex"):
        dwc.read_layers(write("from,to\n1,2\n2,3\nNaN,3\n"))
