"""Delimited text: which character separates the fields, and which lines are comments."""

import pytest

import igraph_dualdwc as dwc

from .helpers import lines, quietly, said, spelled

PATH = {"net": "a-b b-c"}


@pytest.mark.parametrize("name", ["%fat", "//cdn.example", "#tag", "% fat", "# of kids"])
@pytest.mark.parametrize("text", ["source,target\na,b\n{},b\nb,c\n", "{}\tb\na\tb\nb\tc\n"])
def test_a_row_that_is_skipped_as_a_comment_is_warned_of(write, text, name):
    path = write(text.format(name))
    assert spelled(path) == PATH and f"begin with {name[0]}" in said(path)
    assert name in quietly(write(text.format(f'"{name}"')))["net"].vs["name"]


@pytest.mark.parametrize(
    "text",
    [
        "% sym unweighted\n% 2 3 3\n1 2\n2 3\n",
        "# Nodes: 3\n#FromNodeId\tToNodeId\n1\t2\n2\t3\n",
        "source,target\na,b\n// second wave, in spring\n#end\nb,c\n",
        "a b\n# more\n% b\nb c\n",
    ],
)
def test_a_plain_comment_is_not_warned_of(write, text):
    assert quietly(write(text))["net"].ecount() == 2


@pytest.mark.parametrize("cell", ["#ff0000", "#FF000080", "#N/A", "Team #1"])
def test_a_colour_does_not_turn_comments_into_edges(write, cell):
    path = write(f"source,target,look\na,b,{cell}\n#c,d,{cell}\nb,c,{cell}\n")
    assert spelled(path) == PATH and "skipped as comments" in said(path)


def test_hashtags_beyond_the_second_column_leave_a_doubt(write):
    path = write("source,target,ticket\na,b,#41\n#c,d,#41\n")
    assert spelled(path) == {"net": "#c-d a-b"} and "taken as rows" in said(path)


@pytest.mark.parametrize("title", ["", "Screen 4\n"])
@pytest.mark.parametrize(
    ("delimiter", "cell"),
    [(",", "1;2"), (",", "x; y; z"), (",", "x\ty"), ("|", "x;y"), (";", "0,5")],
)
def test_a_separator_inside_the_cells_is_not_the_delimiter(write, title, delimiter, cell):
    rows = [["bait", "prey", "papers"], *[["a", "b", cell], ["b", "c", cell]] * 2]
    path = write(title + lines(rows, delimiter))
    assert spelled(path, columns="source=bait,target=prey,skip=*") == PATH


@pytest.mark.parametrize(
    "text", ["bait,prey,ids (a;b)\na,b,1;2\nb,c,3;4\n", "bait prey ids\na b 1,2,3\nb c 4,5,6\n"]
)
def test_the_headings_that_the_caller_names_settle_the_delimiter(write, text):
    assert spelled(write(text), columns="source=bait,target=prey") == PATH


def test_commas_inside_cells_that_spaces_separate(write):
    assert spelled(write("source target papers\na b x,y\nb c y,z\n")) == PATH


@pytest.mark.parametrize("text", ["a,b,1;2\nb,c,3;4\n", "a b x,y\nb c y,z\n", "a|b|x,y\nb|c|y,z\n"])
def test_two_delimiters_that_both_fit_are_warned_of(write, text):
    assert "splits them evenly too" in said(write(text))


@pytest.mark.parametrize(
    "text", ["Lee, A;Kim, B\nKim, B;Ono, C\n", "a;b;0,5\nb;c;1,5\n", "A Lee,B Kim\nB Kim,C Ono\n"]
)
def test_marks_within_names_and_numbers_leave_no_doubt(write, text):
    assert "splits them" not in said(write(text))


def test_spaces_after_a_closing_quote_are_dropped_and_those_inside_quotes_are_kept(write):
    path = write('source,target,note\n"a ""b"" , c" ,"""d""" ,"" \n')
    (graph,) = dwc.read_layers(path).values()
    assert graph.vs["name"] == ['a "b" , c', '"d"']
