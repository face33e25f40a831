"""The tables of vertices: how their rows are matched, and the options ``names`` and ``nodes``."""

import numpy as np
import pytest
import scipy.io

import igraph_dualdwc as dwc
from igraph_dualdwc.io.side_tables.permutations import read_permutations
from igraph_dualdwc.io.side_tables.reading import open_table
from igraph_dualdwc.io.side_tables.vertex_tables import read_layout
from igraph_dualdwc.network.lookup import Items

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

PATH = np.array([[0, 1, 0], [1, 0, 1], [0, 1, 0]])
POINTS = [[1, 4], [2, 5], [3, 6]]
LABELS = ["Net.A (1,-2,3)", "Net.B (4,5,6)", "Insula é (7,8,9)"]


@pytest.fixture
def write(tmp_path):
    def write(content, name="table.txt"):
        (tmp_path / name).write_text(content, "utf-8")
        return tmp_path / name

    return write


@pytest.fixture
def read(write):
    return lambda **options: dwc.read_layers(write("0 1 0\n1 0 1\n0 1 0\n", "m"), **options)["m"]


def layout(given, names):
    return read_layout(given, Items("vertices", list(names))).tolist()


@pytest.mark.parametrize(
    ("content", "names"),
    [
        ("1 4\n2 5\n3 6\n", "321"),
        ("My layout of 2024\n1 4\n2 5\n3 6\n", "abc"),
        ("x y\n1 1 4\n2 2 5\n3 3 6\n", "012"),
        (",0,1\n0,1,4\n1,2,5\n2,3,6\n", "abc"),
        ("2.0,3,6\n1.0,2,5\n0.0,1,4\n", "012"),
        ("Layout\nc,3,6\nb,2,5\na,1,4\n", "abc"),
        ("Layout, March\nname,x,y\nc,3,6\nb,2,5\na,1,4\nSource: a survey\n", "abc"),
        ("id,x,y\n007,2,5\n7,1,4\n-1,3,6\n", [7, "007", -1]),
    ],
)
def test_files_as_programs_write_them(write, content, names):
    assert layout(write(content), names) == POINTS


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1,1,4\n2,2,5\n3,3,6\n", "no row for 1 of the 3 vertices: '0'.* match none are '3'"),
        ("id,x,y\n0,1,4\n1,2,5\n2,3,6\n1,2,5\n", "line 5: '1' has two rows"),
        ("name,x,y\na,1,4\nb,7,5\nc,3,6\n", "No column has these names"),
        (",x,y\n0,1,4\n1,2,5\n3,3,6\n", "no row for 1 of the 3 vertices: '2'"),
        ("1 4\n2 5\n", "2 rows for 3 vertices"),
    ],
)
def test_wrong_names_never_fall_back_on_positions(write, content, message):
    with pytest.raises(dwc.ReadError, match=message):
        layout(write(content), "012")


def test_a_number_and_its_digits_are_two_names_if_both_occur():
    assert layout({"7": (2, 5), 7: (1, 4), 8.0: (3, 6)}, [7, "7", "8"]) == POINTS
    with pytest.raises(ValueError, match="no row for 1 of the 2 vertices: '7'"):
        layout({7: (1, 4)}, [7, "7"])


@pytest.mark.parametrize("index", [range(3), np.arange(3)], ids=["range", "array"])
def test_an_index_of_0_to_n(index):
    frame = pytest.importorskip("pandas").DataFrame(POINTS, index)
    assert layout(frame, "abc") == layout(frame, "012") == layout(frame, "123") == POINTS
    assert layout(frame, [2, 0]) == [POINTS[2], POINTS[0]]
    assert layout(frame.rename_axis("id"), "210") == POINTS[::-1]
    with pytest.warns(dwc.DualDWCWarning, match="row numbers or the names"):
        assert layout(frame, "210") == POINTS
    with pytest.warns(dwc.DualDWCWarning, match="matched by name"):
        assert layout(frame[::-1], "012") == POINTS
    with pytest.warns(dwc.DualDWCWarning, match="matched by position"):
        assert layout(frame.rename_axis("row"), "abc") == POINTS
    with pytest.warns(dwc.DualDWCWarning, match="only 2 of its 3 rows"):
        layout(frame, "01")


def test_doubts_are_told(write):
    with pytest.warns(dwc.DualDWCWarning, match="matched by old, but new has their names too"):
        layout(write("old,new,x,y\na,b,1,4\nb,c,2,5\nc,a,3,6\n"), "abc")
    with pytest.warns(dwc.DualDWCWarning, match="1.234 in x was taken to have decimals"):
        layout(write("id;x;y\na;1.234;4,5\nb;2.500;5\n"), "ab")


def test_nodes_need_not_list_every_vertex(read, write):
    graph = read(
        names=list("abc"), nodes=write("name\tgene\tlength\nC1\tc\t7\nQ1\tq\t9\nA1\ta\tn/a\n")
    )
    assert graph.vs["name"] == ["a", "b", "c"] and graph.vs["length"] == [None, None, 7]
    assert graph.vs["name (attribute)"] == ["A1", None, "C1"]
    # More of the ages than of the ids are names of vertices.
    assert read(nodes=write("id,age\n2,1\n9,0\n")).vs["age"] == [None, None, 1]
    with pytest.warns(dwc.DualDWCWarning, match="as 'B' does from 'b'"):
        assert read(names=list("abc"), nodes={"a": [1], "B": [2]}).vs["column 0"] == [1, None, None]
    with pytest.raises(dwc.ReadError, match="names=FILE"):
        read(nodes=write("gene,length\na,7.5\n"))


@pytest.mark.parametrize(
    "content",
    [
        "label,side,size\na,L,1.5\nb,R,2\nc,L,\n",
        "id\tlabel\tside\tsize\n1\ta\tL\t1.5\n2\tb\tR\t2\n3\tc\tL\tNA\n",
        "An atlas\n\nside;Label;size\nL;a;1,5\nR;b;2\nL;c;\n",
    ],
)
def test_the_other_columns_of_names_become_attributes(read, write, content):
    graph = read(names=write(content))
    columns = [graph.vs[key] for key in ("name", "side", "size")]
    assert columns == [list("abc"), list("LRL"), [1.5, 2, None]]


def test_names_in_a_data_frame_or_a_workbook(read, tmp_path):
    frame = pytest.importorskip("pandas").DataFrame({"side": list("LRL"), "region": list("abc")})
    assert read(names=frame).vs["side"] == list("LRL")
    pytest.importorskip("python_calamine")
    pytest.importorskip("openpyxl")
    frame.to_excel(tmp_path / "atlas.xlsx")
    assert read(names=tmp_path / "atlas.xlsx").vs["name"] == list("abc")


def test_labels_are_not_cut_at_a_comma(read, write):
    for labels in LABELS, [label.replace(",", " ") for label in LABELS]:
        assert read(names=write("\n".join(labels))).vs["name"] == labels
    with pytest.raises(dwc.ReadError, match="cut short"):
        read(names=write("".join(f"{i},{label}\n" for i, label in enumerate(LABELS))))
    with pytest.warns(dwc.DualDWCWarning, match="as in 'Area 4'"):
        read(names=write("Area 4, 6\nArea 9, 46\nArea 1, 2\n"))


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_labels_that_matlab_holds_one_to_a_line(tmp_path, ending):
    text = "".join(label + ending for label in LABELS)
    for labels in np.frombuffer(text.encode(), np.uint8), text:
        scipy.io.savemat(tmp_path / "net.mat", {"connectivity": PATH, "name": labels})
        assert dwc.read_layers(tmp_path / "net.mat")["net"].vs["name"] == LABELS


def test_a_matlab_matrix_with_more_labels_on_one_side(tmp_path):
    wide = np.insert(PATH, 1, 9, axis=1)
    labels = {"names": np.array(list("abc"), object), "names2": np.array(list("axbc"), object)}
    for matrix in wide, wide.T, np.dstack([wide] * 2):
        scipy.io.savemat(tmp_path / "conn.mat", {"Z": matrix, **labels})
        for graph in dwc.read_layers(tmp_path / "conn.mat").values():
            assert (graph.vs["name"], graph.get_edgelist()) == (list("abc"), [(0, 1), (1, 2)])


def test_as_many_permutations_as_vertices_follow_the_axis_that_has_the_names(write):
    vertices = Items("vertices", [*"abc"])
    in_rows = write("b,a,c\n1,2,0\n0,2,1\n1,0,2\n", "rows.csv")
    in_columns = write("b,1,0,1\na,2,2,0\nc,0,1,2\n", "columns.csv")
    for path in in_rows, in_columns:
        draws = read_permutations(open_table(path), vertices)
        assert draws.tolist() == [[2, 0, 1], [2, 1, 0], [1, 0, 2]]


def test_a_mark_for_a_missing_value_leaves_an_attribute_numeric(read, write):
    nodes = write("id,age,country\na,N/A,NA\nb,31,FR\nc,.,\n", "nodes.csv")
    graph = read(names=[*"abc"], nodes=nodes)
    assert (graph.vs["age"], graph.vs["country"]) == ([None, 31, None], ["NA", "FR", None])


def test_two_sheets_that_name_every_vertex_get_a_warning(tmp_path):
    pytest.importorskip("python_calamine")
    book = pytest.importorskip("openpyxl").Workbook()
    for sheet in book.active, book.create_sheet():
        for row in ("name", "x", "y"), ("a", 1, 4), ("b", 2, 5), ("c", 3, 6):
            sheet.append(row)
    book.save(tmp_path / "layout.xlsx")
    with pytest.warns(dwc.DualDWCWarning, match="several sheets"):
        assert read_layout(tmp_path / "layout.xlsx", Items("vertices", [*"abc"])).tolist() == POINTS


def test_nodes_that_may_be_matched_by_the_wrong_numbers_get_a_warning(read, write):
    with pytest.warns(dwc.DualDWCWarning, match="off by one"):
        read(nodes=write("id,symbol\n1,a\n2,b\n3,c\n"))
    ring = write("source,target\n1,2\n2,3\n3,4\n4,5\n", "ring.csv")
    with pytest.warns(dwc.DualDWCWarning, match="matched by grade, but student"):
        dwc.read_layers(ring, nodes=write("student,grade\n5,1\n4,2\n77,3\n"))


def test_hemispheres_cut_from_a_table_of_named_coordinates_get_a_warning():
    G = dwc.datasets.connectome()[0]
    table = pytest.importorskip("pandas").DataFrame({key: G.vs[key] for key in G.vs.attributes()})
    points = table[["name", "sphere_x", "sphere_y", "sphere_z"]]
    with pytest.warns(dwc.DualDWCWarning, match="matched by name, which hemisphere lacks"):
        dwc.significance(
            G, G, 2, null="spin", coordinates=points, hemisphere=table.hemisphere, n_resamples=1
        )
