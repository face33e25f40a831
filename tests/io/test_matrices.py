"""Matrices as tools save them: with gaps, with one triangle, or with labels that differ."""

import numpy as np
import pytest

import igraph_dualdwc as dwc

from .helpers import lines, quietly, read, said, spelled, weighed


def correlations(n):
    return np.corrcoef(np.random.default_rng(n).normal(size=(n, 30))).round(4)


def as_text(values, labels=None, header=None):
    if labels is None:
        return lines(values)
    rows = ([label, *row] for label, row in zip(labels, values))
    return lines([["region", *(header or labels)], *rows])


def adjacency(graph):
    return np.array(graph.get_adjacency(attribute="weight").data)


@pytest.mark.parametrize("n", [4, 9])
@pytest.mark.parametrize("dead", [[0], [1], [-1], [0, 1]])
@pytest.mark.parametrize(("labelled", "mark"), [(True, "n/a"), (True, ""), (False, "nan")])
def test_a_region_with_no_signal_has_no_edges(write, n, dead, labelled, mark):
    expected = correlations(n)
    cells = expected.astype(object)
    cells[dead] = cells[:, dead] = mark
    expected[dead] = expected[:, dead] = 0
    np.fill_diagonal(expected, 0)
    labels = [f"Left {i}" for i in range(n)] if labelled else None
    with pytest.warns(UserWarning, match=f"row and column of {len(dead)} of the vertices"):
        graph = dwc.read_layers(write(as_text(cells, labels)), weights=True)["net"]
    assert graph.vs["name"] == (labels or list(map(str, range(n))))
    assert (adjacency(graph) == expected).all()


@pytest.mark.parametrize("n", [3, 7, 210])
@pytest.mark.parametrize(
    ("label", "respell"),
    [("{}", str), ("Area {}", str.upper), ("L-{}", lambda label: label.replace("-", "."))],
)
def test_a_header_in_another_order_or_spelling(write, n, label, respell):
    values = np.eye(n, k=1, dtype=int) * np.arange(n)
    values += values.T
    labels, order = [label.format(i + 1) for i in range(n)], np.roll(np.arange(n), 1)
    path = write(as_text(values[:, order], labels, [respell(labels[i]) for i in order]))
    graph = quietly(path, weights=True)["net"]
    assert graph.vs["name"] == labels and (adjacency(graph) == values).all()


@pytest.mark.parametrize("combine", [None, "sum", "mean", "max", "min"])
@pytest.mark.parametrize("triangle", [np.triu, np.tril])
def test_a_triangle_gives_each_weight_once(write, triangle, combine):
    values = 40 * (np.eye(6, k=1) + np.eye(6, k=-1))
    path = write(lines(triangle(values)))
    assert quietly(path, weights=True, combine=combine)["net"].es["weight"] == [40] * 5
    assert spelled(path) == {"net": "0-1 1-2 2-3 3-4 4-5"} and not said(path)


def test_a_directed_matrix_is_warned_of_without_a_guess(write):
    path = write(",a,b,c\na,0,4,0\nb,0,0,2\nc,6,0,0\n")
    assert 'combine="NAME"' in said(path, weights=True) and "asymmetric" in said(path)
    assert weighed(path) == {"net": {"a-b": 4, "b-c": 2, "a-c": 6}}


def test_a_wide_table_of_numbers_is_not_sent_to_two_modes(write):
    path = write(lines((i, i + 1, 5, 2.5, 7, 2000 + i) for i in range(1, 9)))
    text = said(path)
    assert "6 ('2001', '2002', '2003')" in text and "twomode" not in text
    assert read(path, columns="source,target")["net"].ecount() == 8


def test_rows_for_some_columns_in_another_letter_case(write):
    path = write(",DI,ANN,BO,CY\nAnn,0,0,1,0\nBo,0,1,0,1\nCy,1,0,1,0\n")
    assert spelled(path) == {"net": "Ann-Bo Bo-Cy Cy-DI"}


def test_an_empty_last_column_does_not_shift_the_labels(write):
    path = write("a,b,c,d\n1,0.5,0.2,\n0.5,1,0.4,\n0.2,0.4,1,\n,,,\n")
    with pytest.raises(dwc.ReadError, match="the column 'd' is empty"):
        read(path, weights=True)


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


def test_a_narrow_incidence_table_is_no_list_of_edges_to_0_and_1(write):
    path = write("who,x,y,z\na,1,0,0\nb,1,0,1\n")
    with pytest.warns(UserWarning, match="two kinds of vertex"):
        assert dwc.read_layers(path)["net"].ecount() == 3
    assert spelled(path) == {"net": "a-x b-x b-z"}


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
