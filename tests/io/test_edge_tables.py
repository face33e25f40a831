"""Tables with a row for each edge: what is used, what is dropped and what is noted."""

import pytest

from .helpers import quietly, read


def test_what_cannot_matter_is_only_noted(write):
    path = write("id,from,to,year,remark\n0,a,b,2020,one\n1,b,c,2021,two\n")
    assert "columns not used: id, year, remark" in quietly(path)["net"]["notes"]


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


def test_the_notes_count_only_what_was_dropped(write):
    assert "dropped" not in quietly(write("a b\n"))["net"]["notes"]
    assert quietly(write("a b\na a\nb b\n"))["net"]["notes"].endswith("; dropped 2 loops")
