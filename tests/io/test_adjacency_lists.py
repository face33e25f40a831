"""Rows that hold a vertex and then its neighbours, as surveys record them."""

import pytest

import igraph_dualdwc as dwc

from .helpers import read, spelled

PATH = {"net": "a-b b-c"}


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
