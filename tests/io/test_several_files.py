"""An option that is given for several files applies only to those that it fits."""

import pytest

import igraph_dualdwc as dwc
from igraph_dualdwc.io.source.options import by_file

from .helpers import quietly, read, said, spelled, workbook

PATH = "a-b b-c"
SCREEN = "bait,lab,prey,x,y,z\na,m,b,m,m,m\nb,m,c,m,m,m\n"
MATRICES = {
    "labelled": ("cell,a,b,c\na,0,3,0\nb,3,0,3\nc,0,3,0\n", PATH),
    "headed": ("a,b,c\n0,3,0\n3,0,3\n0,3,0\n", PATH),
    "bare": ("0 3 0\n3 0 3\n0 3 0\n", "0-1 1-2"),
    "directed": ("0 3 0 0 0 0\n0 0 2 0 0 0\n" + "0 0 0 0 0 0\n" * 4, "0-1 1-2"),
    "two-mode": (",x,y\na,1,0\nb,0,1\nc,0,0\n", "a-x b-y"),
}


@pytest.mark.parametrize(("content", "edges"), MATRICES.values(), ids=MATRICES)
def test_columns_never_turn_a_matrix_into_an_edge_list(write, content, edges):
    matrix, table = write(content, "m.csv"), write("from,to,type\na,b,x\nb,c,y\n", "t.csv")
    for columns in "source,target", "source=from,target=to":
        assert spelled([table, matrix], columns=columns) == {"t": PATH, "m": edges}
    assert spelled(matrix, columns="source,target") == {"m": edges}
    assert "it is a matrix" in said(matrix, columns="source,target")


def test_a_matrix_is_an_edge_list_if_the_caller_insists(write):
    path = write("0 1 1\n1 0 1\n1 1 0\n")
    assert spelled(path, columns="source,target,weight", format="edgelist") == {"net": "0-1"}


def test_named_columns_apply_to_the_tables_that_have_them(write):
    paths = [write(SCREEN, "s.csv"), write("source,target\na,c\n", "t.csv"), write("b c\n", "u")]
    layers = quietly(paths, columns="source=bait,target=prey")
    assert "source=bait,target=prey do not fit" in layers["t"]["notes"]
    assert spelled(paths, columns="source=bait,target=prey") == {"s": PATH, "t": "a-c", "u": "b-c"}
    with pytest.raises(dwc.ReadError, match=r"s\.csv: no column is headed 'pray'"):
        read(paths, columns="source=bait,target=pray")
    with pytest.raises(dwc.ReadError, match="no column is headed 'score', here or in any other"):
        read(paths, columns="source=bait,target=prey,weight=score")


def test_each_file_can_have_its_own_columns_and_format(write):
    other = write(SCREEN.replace("bait", "left").replace("prey", "right"), "t.csv")
    paths = [write(SCREEN, "s.csv"), other, write("a b c\nb c\nc\n", "u.txt")]
    assert 'columns={"t.csv": "source=NAME' in said(paths, columns="source=bait,target=prey")
    columns = {"*.csv": "source=bait,target=prey", other: "source=left,target=right"}
    layers = spelled(paths, columns=columns, format={"u": "adjlist"})
    assert layers == {"s": PATH, "t": PATH, "u": "a-b a-c b-c"}
    assert by_file([r"C:\s.csv:source,target"]) == {r"C:\s.csv": "source,target"}
    with pytest.raises(dwc.ReadError, match="given for 'v', but no file"):
        read(paths, columns=columns, format={"u": "adjlist", "v": "matrix"})


def test_each_sheet_can_have_its_own_columns(tmp_path):
    rows = [row.split(",") for row in SCREEN.split()]
    path = workbook(tmp_path, s=rows, t=[["from", "to"], ["a", "c"]])
    for columns in "source=bait,target=prey", {"s": "source,skip,target"}:
        assert spelled(path, columns=columns) == {"s": PATH, "t": "a-c"}


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("1,a,b\n2,b,c\n", {"columns": "skip,source,target"}),
        ("b,a,c\na\n", {"format": "adjlist"}),
        (",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", {"format": "matrix"}),
        ("a,b\nb,c\n", {"header": False}),
    ],
)
def test_a_table_that_speaks_for_itself_is_left_alone(write, content, options):
    paths = [write(content, "s.csv"), write("source,target,year\na,c,2020\nc,b,2021\n", "t.csv")]
    assert spelled(paths, **options) == {"s": PATH, "t": "a-c b-c"}


def test_an_option_that_may_not_fit_is_warned_of(write):
    paths = [write("p,q\na,b\n", "s.csv"), write("a,b,2\nb,c,2\na,c,2\n", "t.csv")]
    assert "t.csv: line 1 was skipped" in said(paths, header=True)
    assert 'format={"t.csv": "edgelist"}' in said(paths, format="adjlist")


def test_only_chooses_among_files_and_their_parts(write):
    paths = [write("from,to\na,b\n", f"{stem}.csv") for stem in ("calls", "chat", "mail")]
    broken = write('{"wave": 2}', "settings.json")
    assert list(read([*paths, broken], only="c*")) == ["calls", "chat"]
    assert list(read(paths, only="*.csv")) == ["calls", "chat", "mail"]
    layered = write("from,to,layer\na,b,work\nb,c,pub\n", "ties.csv")
    assert spelled([*paths, layered], only=["mail.csv", "pub"]) == {"mail": "a-b", "ties": "b-c"}
    with pytest.raises(dwc.ReadError, match="called 'post'; there are 'calls', 'chat', 'mail'"):
        read(paths, only=["mail", "post"])


def test_a_wide_table_of_numbers_with_row_numbers_is_not_taken_for_a_matrix(write):
    rows = "".join(f"{i},{i + 1},{i + 2},5,6,7,8\n" for i in range(2))
    assert spelled(write(",p,q,a,b,c,d\n" + rows), columns="skip,u,v") == {"net": "1-2 2-3"}
