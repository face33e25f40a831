"""What tables and matrices say, whatever the format."""

import re

import pytest

import igraph_dualdwc as dwc

from .helpers import quietly, read, spelled, weighed

PAIRS = ["a,b", "a,c", "b,c"]
PATH = {"net": "a-b b-c"}


def table(header, *cells):
    return header + "\n" + "".join(f"{pair},{cell}\n" for pair, cell in zip(PAIRS, cells))


@pytest.mark.parametrize(
    "cells", ["1 0 2", "TRUE FALSE TRUE", "yes no yes", "x  x", "0.5 NA 1", "1  1"]
)
@pytest.mark.parametrize("header", ["from,to,knows", "wer,wen,knows"])
def test_a_tie_column_however_it_is_written(write, header, cells):
    assert spelled(write(table(header, *cells.split(" ")))) == {"knows": "a-b b-c"}


def test_ties_beside_a_layer_column(write):
    path = write("from,to,wave,p,q\na,b,1,1,0\nb,c,2,1,1\n")
    found = spelled(path, columns="layer=wave,tie=p,tie=q")
    assert found == {"1 p": "a-b", "1 q": "", "2 p": "b-c", "2 q": "b-c"}


@pytest.mark.parametrize(
    ("content", "options", "heading", "used"),
    [
        ("source,target,min\na,b,4\nc,d,0\nb,c,1\n", {}, "min", {"min": "a-b b-c"}),
        ('source,target,"a,b"\na,b,4\nc,d,0\nb,c,1\n', {}, "a,b", {"a,b": "a-b b-c"}),
        ("from,to,ok\na,b,Y\nc,d,N\nb,c,Y\n", {}, "ok", {"ok": "a-b b-c"}),
        ("from,to,at\na,b,x\nb,c,x\na,c,y\nc,d,y\n", {}, "at", {"x": "a-b b-c", "y": "a-c c-d"}),
        ("from,to,score\na,b,4\nb,c,5\n", {"weights": True}, "score", PATH),
        ("a b {'on': 1}\nb c {'on': 2}\nc d {'on': 0}\n", {}, "on", {"on": "a-b b-c"}),
        (
            "#EDGE ATTRIBUTES\non,numeric\n#EDGES\na,b,x,1\nb,c,x,1\nc,d,x,0\n",
            {},
            "on",
            {"x": "a-b b-c"},
        ),
    ],
)
def test_a_column_that_could_matter_warns_until_used_or_skipped(
    write, content, options, heading, used
):
    path = write(content)
    with pytest.warns(UserWarning, match=f"the column {heading} .*skip=NAME") as caught:
        dwc.read_layers(path, **options)
    (pattern,) = re.findall(r'columns="(.*?)"', str(caught[0].message))
    use = [item.replace("NAME", heading) for item in pattern.split(",")]
    assert quietly(path, columns=use, **options) and spelled(path, columns=use, **options) == used
    for skip in [f"skip={heading}"], "skip=*":
        assert quietly(path, columns=skip, **options)
        assert spelled(path, columns=skip, **options) == spelled(path, **options)


def test_what_cannot_matter_is_only_noted(write):
    path = write("id,from,to,year,remark\n0,a,b,2020,one\n1,b,c,2021,two\n")
    assert "columns not used: id, year, remark" in quietly(path)["net"]["notes"]


def test_years_are_layers_and_ticks_are_times(write):
    pairs = ["1 2", "2 3", "1 3", "3 4", "4 5", "5 6", "6 7", "7 8", "8 9", "9 1"]
    years = write("".join(f"{year} {pair}\n" for year in (1980, 2000, 2020) for pair in pairs))
    assert list(read(years)) == ["1980", "2000", "2020"]
    for first, step in (20, 20), (1_600_000_000, 7):
        times = write("".join(f"{first + step * t} {pair}\n" for t, pair in enumerate(pairs * 2)))
        with pytest.warns(UserWarning, match="time of a contact"):
            assert dwc.read_layers(times, weights=True)["net"].es["weight"] == [2] * 10


def test_nomination_lists(write):
    path = write("ego,alter1,alter2\na,b,NA\nb,c,a\nd,NA,NA\n")
    with pytest.raises(ValueError, match='format="adjlist"'):
        read(path)
    assert (
        spelled(path, format="adjlist") == PATH
        and read(path, format="adjlist")["net"].vcount() == 4
    )
    with pytest.warns(UserWarning, match="means nobody"):
        dwc.read_layers(write("1 2 0\n2 0 0\n"), format="adjlist")


def test_two_mode_tables(write):
    wide = write(",x,y,z\na,1,0,0\nb,1,0,1\n")
    assert spelled(wide, format="twomode") == {"net": "a-x b-x b-z"}
    assert read(write("1 1\n1 2\n"), format="twomode")["net"].vs["name"] == [
        "1 (row)",
        "1 (column)",
        "2 (column)",
    ]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("x\n0 1\n1 0\ny\n0 0\n0 0\n", {"x": "0-1", "y": ""}),
        (
            "work\n,a,b,c\na,0,1,0\nb,1,0,0\nc,0,0,0\n\npub\n,a,b,c\na,0,0,2\nb,0,0,0\nc,2,0,0\n",
            {"work": "a-b", "pub": "a-c"},
        ),
        ("0 2 0\n2 0 0\n0 0 0\n0 0 3\n0 0 0\n3 0 0\n", {"0": "0-1", "1": "0-2"}),
    ],
)
def test_stacks_as_text(write, content, expected):
    assert spelled(write(content), format="matrix" if content[0] == "x" else None) == expected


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


def test_a_long_table_of_correlations_warns_as_a_matrix_would(write):
    rows = "".join(f"{u},{v},0.{u}{v}\n" for u in range(1, 6) for v in range(1, u))
    with pytest.warns(UserWarning, match="correlations.*threshold"):
        dwc.read_layers(write("source,target,weight\n" + rows))


@pytest.mark.parametrize(
    ("content", "combine", "expected"),
    [
        ("a b\nb a\na b\nb c\n", None, {"a-b": 3, "b-c": 1}),
        ("a b 2\nb a 2\nb c -0.5\nc b -0.5\nc c 9\n", None, {"a-b": 2, "b-c": -0.5}),
        ("a b 2\nb a 2\nb c 1.5\n", None, {"a-b": 4, "b-c": 1.5}),
        ("a b 2\nb a 2\nb c 1.5\nc b 1.5\n", "sum", {"a-b": 4, "b-c": 3}),
        ("a b 1\nb a 4\nb c 1.5\n", "mean", {"a-b": 2.5, "b-c": 1.5}),
        ("a b 1\nb a 4\nb c 0.5\nc b 0\n", "min", {"a-b": 1}),
        (",a,b,c\na,0,1,0\nb,4,0,3\nc,0,0,0\n", None, {"a-b": 5, "b-c": 3}),
        (",a,b,c\na,0,1,0\nb,4,0,3\nc,0,0,0\n", "mean", {"a-b": 2.5, "b-c": 1.5}),
        (",a,b,c\na,0,1,0\nb,4,0,3\nc,0,0,0\n", "max", {"a-b": 4, "b-c": 3}),
        (",a,b\na,nan,0.25\nb,0.25000001,inf\n", None, {"a-b": 0.250000005}),
        (
            "from;to;weight\na;b;0,5\nb;c;1.234\na;c;1,234\n",
            None,
            {"a-b": 0.5, "b-c": 1234, "a-c": 1.234},
        ),
        (
            'from,to,weight\na,b,0.5\nb,c,"1,234"\na,c,50%\n',
            None,
            {"a-b": 0.5, "b-c": 1234, "a-c": 0.5},
        ),
        ("from,to,weight\na,b,9007199254740993\n", None, {"a-b": 9007199254740993}),
        ("a b {'weight': np.float64(0.5)}\n", None, {"a-b": 0.5}),
        ("*Vertices 3\n1 a\n2 b\n3 c\n*Arcs\n1 2 0.5 c Red\n2 3\n", None, {"a-b": 0.5, "b-c": 1}),
        ("#EDGE ATTRIBUTES\nWeight,numeric\n#EDGES\na,b,net,0.5\n", None, {"a-b": 0.5}),
        ("dl n=2 format=el1 labels embedded data:\na b 0.5\n", None, {"a-b": 0.5}),
        (
            "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 value 3 ] ]",
            None,
            {"1-2": 3},
        ),
    ],
)
def test_weights(write, content, combine, expected):
    assert weighed(write(content), combine=combine) == {"net": pytest.approx(expected, rel=1e-15)}


def test_weights_that_are_missing_or_in_doubt(write):
    path = write("from,to,layer,weight\na,b,x,\na,b,x,\na,b,y,7\n")
    assert weighed(path) == {"x": {"a-b": 2}, "y": {"a-b": 7}}
    assert type(weighed(path)["y"]["a-b"]) is int and not read(path)["y"].es.attributes()
    with pytest.raises(ValueError, match="line 3: the weight is missing"):
        weighed(write("from,to,weight\na,b,1\nb,c,NA\n"))
    with pytest.warns(UserWarning, match="1,234 was taken to have a decimal comma"):
        dwc.read_layers(write("from;to;weight\na;b;1,234\n"), weights=True)
    with pytest.raises(ValueError, match="needs weights=True"):
        read(path, combine="max")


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


def test_a_narrow_incidence_table_is_no_list_of_edges_to_0_and_1(write):
    path = write("who,x,y,z\na,1,0,0\nb,1,0,1\n")
    with pytest.warns(UserWarning, match="two kinds of vertex"):
        assert dwc.read_layers(path)["net"].ecount() == 3
    assert spelled(path) == {"net": "a-x b-x b-z"}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("Class 5\n\nname,friend1,friend2\na,b,\nb,c,a\n", "line 1 was skipped as a title"),
        ("name,age,friend1,friend2,remarks\na,9,b,,new\nb,8,c,a,\n", "not used: age, remarks"),
    ],
)
def test_what_a_survey_holds_beside_nominations_names_nobody(write, content, cause):
    with pytest.warns(UserWarning, match=cause):
        assert dwc.read_layers(write(content), format="adjlist")["net"].vcount() == 3
    assert spelled(write(content), format="adjlist") == PATH


def test_each_question_of_a_survey_is_a_layer(write):
    path = write("name,friend1,friend2,help1,rival1\na,b,c,,\nb,,,c,\n")
    assert spelled(path, format="adjlist") == {"friend": "a-b a-c", "help": "b-c", "rival": ""}
    with pytest.warns(UserWarning, match="taken as a header"):
        dwc.read_layers(write("p1,p2,p3\np4,p5\n"), format="adjlist")


def ring(cell, at, entries=("0", "1")):
    rows = [[entries[abs(i - j) in (1, 6)] for j in range(7)] for i in range(7)]
    for i, j in at:
        rows[i][j] = cell
    return "".join(",".join(row) + "\n" for row in rows)


@pytest.mark.parametrize("cell", ["NaN", "NA", "", "?", "1 kg"])
@pytest.mark.parametrize("at", [(0, 3), (3, 0), (1, 0), (2, 4)])
def test_a_bad_cell_of_a_bare_matrix_is_named_wherever_it_is(write, cell, at):
    with pytest.raises(ValueError, match=f"entry {at[1] + 1} of row {at[0] + 1} is not a number"):
        read(write(ring(cell, [at])))


def test_an_empty_diagonal_is_no_corner_for_labels(write):
    assert spelled(write(ring("", [(i, i) for i in range(7)]))) == spelled(write(ring("", [])))
    rows = [[(i + j) / 16 if i != j else "" for j in range(7)] for i in range(7)]
    path = write("".join(",".join(map(str, row)) + "\n" for row in rows))
    assert read(path, weights=True)["net"].vs["name"] == list("0123456")


def test_two_spellings_are_one_name_before_anything_is_concluded_from_names(write):
    one, other = "\xe9", "e\u0301"
    expected = f"a-b b-{one}"
    assert spelled(write(f"from,to,t\na,b,1\na,{one},0\nb,{other},1\n")) == {"t": expected}
    assert spelled(write(f",a,b,{other}\na,0,2,0\nb,2,0,2\n{one},0,2,0\n")) == {"net": expected}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (",a,b,B\na,0,1,0\nb,1,0,1\nc,0,1,0\n", "'B' has no row"),
        (",a,b,c\na,0,1,0\n,1,0,1\nc,0,1,0\n", "row 2 of the matrix has no label"),
        (",a,b,b\na,0,1,0\nb,1,0,1\nb,0,1,0\n", "two rows of the matrix are labelled 'b'"),
    ],
)
def test_a_wrong_label_of_a_matrix_is_named(write, content, cause):
    with pytest.raises(ValueError, match=cause):
        read(write(content), format="matrix")


def test_dicts_below_a_title_are_not_cut_at_their_commas(write):
    rows = "".join(f"{u} {v} {{'weight': 1, 'at': 2}}\n" for u, v in ("ab", "bc", "cd"))
    with pytest.raises(ValueError, match=r"line 1: .*networkx"):
        read(write("Ties of the spring term\n" + rows))


def test_a_layer_with_a_stray_full_stop_warns(write):
    with pytest.warns(UserWarning, match="look alike"):
        dwc.read_layers(write("from,to,layer\na,b,work\nb,c,work.\n"))


def test_a_stray_word_does_not_cost_a_tie_column_its_layer(write):
    rows = [f"{u},{v},{int(u < v)}\n" for u in "abcd" for v in "abcd" if u != v]
    with pytest.warns(UserWarning, match="'#DIV/0!' stands among the numbers in t"):
        layers = dwc.read_layers(write("from,to,t\n" + "".join(rows).replace("1", "#DIV/0!", 1)))
    assert list(layers) == ["t"]


def test_a_mark_for_none_is_no_hub(write):
    rows = "from,to\n" + "".join(f"g{i},g{i + 1}\ng{i},{{0}}\n" for i in range(12))
    with pytest.warns(UserWarning, match="'-' was taken to mean no vertex, so 12 rows .* line 3"):
        graph = dwc.read_layers(write(rows.format("-")))["net"]
    assert (graph.vcount(), graph.ecount()) == (13, 12)
    with pytest.warns(UserWarning, match="'NA' was taken as the name of a vertex"):
        assert dwc.read_layers(write(rows.format("NA")))["net"].ecount() == 24
    assert quietly(write("from,to\n-,+\n+,a\n"))["net"].vs["name"] == ["-", "+", "a"]


def test_the_notes_count_only_what_was_dropped(write):
    assert "dropped" not in quietly(write("a b\n"))["net"]["notes"]
    assert quietly(write("a b\na a\nb b\n"))["net"]["notes"].endswith("; dropped 2 loops")


def test_times_in_the_last_of_four_columns_cast_doubt_on_a_layer(write):
    rows = (f"{i % 3} {i % 7} {i % 11} {1_500_000_000 + 60 * i}\n" for i in range(30))
    with pytest.warns(UserWarning, match="taken as layer,source,target,weight, but .* times"):
        dwc.read_layers(write("".join(rows)))
