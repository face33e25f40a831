"""Sheets, DataFrames, Parquet, MATLAB, Matrix Market and numpy."""

import sys

import numpy as np
import pytest
import scipy.io
import scipy.sparse

import igraph_dualdwc as dwc

from .helpers import read, spelled, workbook

pandas, polars = pytest.importorskip("pandas"), pytest.importorskip("polars")

TWO = {"work": "a-b b-c", "pub": "a-c"}
EDGES = {"from": list("abab"), "to": list("bccd"), "layer": ["work", "work", "pub", "pub"]}
EDGES["weight"] = [1.5, 2, 1, 0]
WORK, PUB = np.array([[0, 2, 0], [2, 0, 1], [0, 1, 0]]), np.array([[0, 0, 1], [0, 0, 0], [1, 0, 0]])
CHAIN = np.eye(4, k=1) + np.eye(4, k=-1)
PATH = {"net": "a-b b-c"}


def labelled(matrix):
    return pandas.DataFrame(matrix, list("abc"), list("abc"))


def test_frames_of_edges():
    frame = pandas.DataFrame(EDGES)
    for given in (
        frame,
        frame.set_index(["from", "to"]),
        frame.set_axis([7, 5, 9, 8]),
        frame.astype({"layer": "category", "from": "string"}),
        polars.DataFrame(EDGES),
    ):
        assert spelled(given) == TWO
        assert read(given, weights=True)["work"].es["weight"] == [1.5, 2]
    assert frame.equals(pandas.DataFrame(EDGES))
    assert spelled(pandas.DataFrame([[1, 2], [2, 3], [3, 4]])) == {"frame": "1-2 2-3 3-4"}


def test_frames_keep_ids_whole_and_refuse_gaps():
    long = 2**60 + 1
    assert spelled(polars.DataFrame({"u": [long, 5], "v": [2.0, 3.0]})) == {
        "frame": f"{long}-2 3-5"
    }
    for frame in pandas.DataFrame, polars.DataFrame:
        with pytest.raises(ValueError, match="frame, line 3: field 2 is empty"):
            read(frame({"u": [1, 2], "v": [2, None]}))


def test_frames_of_adjacencies():
    for given in labelled(WORK)[list("cab")], polars.DataFrame(dict(zip("abc", WORK))):
        assert spelled(given) == {"frame": "a-b b-c"}
    assert spelled([labelled(WORK), labelled(PUB)]) == {"frame 0": "a-b b-c", "frame 1": "a-c"}
    ring = np.roll(np.eye(300), 1, 0)
    assert read(pandas.DataFrame(ring + ring.T))["frame"].degree() == [2] * 300


def test_sorting_one_axis_of_a_frame_keeps_its_edges():
    frame, order = pandas.DataFrame(WORK), [2, 0, 1]
    for given in frame.iloc[order], frame[::-1], frame[order], frame.iloc[order, order]:
        assert spelled(given) == {"frame": "0-1 1-2"}
    assert spelled(pandas.DataFrame(WORK, index=order)) == {"frame": "0-1 0-2"}
    assert spelled(pandas.DataFrame([[5, 6], [6, 7]])[::-1]) == {"frame": "5-6 6-7"}


def test_parquet(tmp_path):
    pytest.importorskip("pyarrow")
    path = tmp_path / "net.parquet"
    for save in pandas.DataFrame(EDGES).to_parquet, polars.DataFrame(EDGES).write_parquet:
        save(path)
        assert spelled(path) == TWO
    labelled(WORK).to_parquet(path)
    assert spelled(path) == {"net": "a-b b-c"}
    path.write_bytes(path.read_bytes()[:-20])
    with pytest.raises(ValueError, match="cannot read it as Parquet"):
        read(path)


@pytest.mark.parametrize("suffix", ["xlsx", "ods"])
def test_workbooks(tmp_path, suffix):
    pytest.importorskip("python_calamine")
    path = tmp_path / f"book.{suffix}"
    pandas.DataFrame(EDGES).to_excel(path, index=False, startrow=2, startcol=1)
    assert spelled(path) == TWO
    with pandas.ExcelWriter(path) as book:
        pandas.DataFrame({"About": ["A survey"]}).to_excel(book, sheet_name="Read me", index=False)
        pandas.DataFrame({"from": [1, 2], "to": [2, 3]}).to_excel(
            book, sheet_name="work", index=False
        )
        labelled(PUB).to_excel(book, sheet_name="pub")
        nodes = pandas.DataFrame({"id": [1, 2, 3], "label": list("abc")})
        nodes.to_excel(book, sheet_name="Nodes", index=False)
    assert spelled(path) == TWO and "'Read me' was not used" in read(path)["pub"]["notes"]
    with pandas.ExcelWriter(path) as book:
        labelled(WORK).to_excel(book, sheet_name="work")
        labelled(-PUB).to_excel(book, sheet_name="pub")
    with pytest.raises(ValueError, match="sheet 'pub', line 2: .*negative"):
        read(path)


def test_matlab(tmp_path):
    path, cells = tmp_path / "net.mat", np.empty(2, object)
    cells[:] = WORK, PUB
    names = np.array(list("abc"), object)
    for variables, layers in (
        ({"work": WORK, "pub": scipy.sparse.csc_matrix(PUB), "age": [1, 2, 3]}, ["work", "pub"]),
        ({"A": np.stack([WORK, PUB], axis=2)}, ["0", "1"]),
        ({"A": cells}, ["A{1}", "A{2}"]),
        ({"s": {"work": WORK, "pub": PUB > 0}}, ["s.work", "s.pub"]),
    ):
        scipy.io.savemat(path, {**variables, "labels": names}, do_compression=True)
        assert spelled(path) == dict(zip(layers, TWO.values()))
    scipy.io.savemat(path, {"age": [1, 2, 3]})
    with pytest.raises(ValueError, match=r"no square matrix, only: age \(1, 3\)"):
        read(path)


@pytest.mark.filterwarnings("error::UserWarning")
def test_matlab_labels_are_used_or_the_user_is_told(tmp_path):
    path, abc = tmp_path / "net.mat", np.array(list("abc"), object)
    nested = np.empty(3, object)
    nested[:] = [np.array([name], object) for name in "abc"]
    for label_lists in (
        {"names": abc, "names2": abc},
        {"rows": abc, "columns": np.array(list("abc")), "side": np.array(list("LLL"), object)},
        {"names": nested},
    ):
        scipy.io.savemat(path, {"Z": WORK, **label_lists})
        assert dwc.read_layers(path)["net"].vs["name"] == ["a", "b", "c"]
    for label_lists, cause in (
        ({"long": abc * 3, "short": abc}, r"differ \(long, short\).*names="),
        ({"names": np.array(list("aba"), object)}, r"repeated or empty \(names\)"),
        ({"names": np.array(["a", "", "c"], object)}, r"repeated or empty \(names\)"),
    ):
        scipy.io.savemat(path, {"Z": WORK, **label_lists})
        with pytest.warns(UserWarning, match=cause):
            assert dwc.read_layers(path)["net"].vs["name"] == ["0", "1", "2"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [("general\n0 2\n1\n", "no rows"), ("symmetric\n1 2\n1\n1\n", "as many rows as columns")],
)
def test_impossible_sizes_never_reach_scipy(write, content, cause):
    with pytest.raises(ValueError, match=f"line 2: .*{cause}"):
        read(write(f"%%MatrixMarket matrix array real {content}"))


@pytest.mark.parametrize("kind", [np.array, scipy.sparse.coo_matrix])
def test_matrix_market(tmp_path, kind):
    scipy.io.mmwrite(tmp_path / "net.mtx", kind(WORK))
    assert read(tmp_path / "net.mtx", weights=True)["net"].es["weight"] == [2, 1]
    scipy.io.mmwrite(tmp_path / "net.mtx", kind(WORK[:2]))
    assert read(tmp_path / "net.mtx")["net"].vcount() == 5


@pytest.mark.parametrize("layers", [[WORK, PUB], [WORK, PUB, PUB]])
@pytest.mark.parametrize("axis", [0, 2])
@pytest.mark.parametrize("order", "CF")
def test_npy_stacks_on_either_axis(tmp_path, layers, axis, order):
    np.save(tmp_path / "net.npy", np.asarray(np.stack(layers, axis), order=order))
    assert list(spelled(tmp_path / "net.npy", names="abc".replace("", " ").split()).values())[
        :2
    ] == list(TWO.values())


@pytest.mark.parametrize(
    ("module", "content"),
    [
        ("python_calamine", b"\xd0\xcf\x11\xe0"),
        ("pyarrow.parquet", b"PAR1\x15"),
        ("scipy.io", b"MATLAB 5.0"),
        ("scipy.io", b"%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n"),
    ],
)
def test_a_missing_library_gives_the_install_command(write, monkeypatch, module, content):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(ImportError, match=r'pip install ".\[files\]"') as caught:
        dwc.read_layers(write(content))
    assert isinstance(caught.value, ValueError)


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
