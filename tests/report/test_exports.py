import csv
import json
import math
import os

import igraph as ig
import networkx as nx
import numpy as np
import pytest

import igraph_dualdwc as dwc

NAMES = ["=1+1", '<b>&"', "$x$", "Zoë\n李", "-5", "@a", "007"]


@pytest.fixture
def best():
    G = ig.Graph.Full(4) + ig.Graph.Full(3)
    H = G.copy()
    G.vs["name"] = H.vs["name"] = NAMES
    G["name"], H["name"], H.es["weight"] = "work", "<pub>", [1, 1, 1, 1, 1, 1.5, 1.5, 1.5, 2]
    return G.dual_dwc(H, 2, weights=True)


def test_to_table_has_every_optimum(best):
    table = best.to_table()
    assert [row["name"] for row in table] == NAMES
    assert table[3] == {
        "name": NAMES[3],
        "optimum": 0,
        "degree in work": 3,
        "strength in <pub>": 3.5,
    }
    assert table[4] == {"name": "-5", "optimum": 1, "degree in work": 2, "strength in <pub>": 3}
    ring = ig.Graph.Ring(3)
    assert list(ring.dual_dwc([ring, ring], 1).to_table()[0])[2:] == [
        f"degree in {x}" for x in ("G", "H1", "H2")
    ]


def test_csv_runs_no_formula(best, tmp_path):
    best.write(tmp_path / "core.CSV")
    assert (tmp_path / "core.CSV").read_bytes().startswith(b"\xef\xbb\xbfname,")
    with open(tmp_path / "core.CSV", encoding="utf-8-sig", newline="") as file:
        names = [row["name"] for row in csv.DictReader(file)]
    assert names == ["'=1+1", *NAMES[1:5], "'@a", "007"]
    frame = pytest.importorskip("pandas").read_csv(tmp_path / "core.CSV")
    assert frame["name"].tolist() == names and frame["strength in <pub>"].min() == 3


def test_graphml_reads_back_three_ways(best, tmp_path):
    best.write(path := tmp_path / "core.graphml")
    weights = [1, 1, 1, 1, 1, 1.5]
    ours = dwc.read_layers(path, weights=True)
    assert {name: g.es["weight"] for name, g in ours.items()} == {"work": [1] * 6, "<pub>": weights}
    theirs = ig.Graph.Read_GraphML(str(path))
    assert ours["work"].vs["name"] == theirs.vs["name"] == NAMES[:4]
    assert theirs.es(layer="<pub>")["weight"] == weights
    graph = nx.read_graphml(path)
    assert list(graph) == NAMES[:4] and graph.size("weight") == 12.5


def test_graphml_keeps_a_layer_with_no_edges_and_weights_that_were_not_used(tmp_path):
    G = ig.Graph.Full(3)
    G.es["weight"] = [5, 6, 7]
    G.dual_dwc(ig.Graph(3), 2).write(tmp_path / "core.graphml")
    layers = dwc.read_layers(tmp_path / "core.graphml", weights=True)
    assert {name: g.es["weight"] for name, g in layers.items()} == {"G": [5, 6, 7], "H": []}


@pytest.mark.parametrize("name", ["core.csv", "core.graphml"])
def test_a_failed_write_leaves_the_old_file_whole(tmp_path, name):
    G = ig.Graph.Full(3)
    G.vs["name"] = ["a", "b", "\ud800"]
    (path := tmp_path / name).write_text("old")
    with pytest.raises(ValueError, match="ud800"):
        G.dual_dwc(G, 1).write(path)
    assert (os.listdir(tmp_path), path.read_text()) == ([name], "old")


def test_bad_paths(best, tmp_path):
    with pytest.raises(ValueError, match=r"end in \.csv or \.graphml"):
        best.write(tmp_path / "core.xlsx")
    with pytest.raises(FileNotFoundError, match=r"nowhere.core\.csv"):
        best.write(tmp_path / "nowhere" / "core.csv")


def test_every_result_is_short_and_safe_in_a_notebook(best):
    G, H = best.subgraphs()
    del H.es["weight"]
    subjects = [G, H, G.copy() - 0 + NAMES[0], H - (0, 1)]
    shown = [
        best,
        best.to_table(),
        G.dual_dwc(H, 9),
        G.dual_dwc_frontier(H),
        dwc.pairwise(subjects, subjects, 1),
        dwc.significance(G, H, 1, n_resamples=3),
        dwc.group_test(subjects[:2], subjects[2:], 1, n_resamples=3),
        dwc.Table([{"name": "<b>$x$" * 1000}] * 1_000_000),
    ]
    for html in (thing._repr_html_() for thing in shown):
        assert 0 < len(html) < 30_000 and not any(raw in html for raw in ("<b>", "<pub>", "$x$"))
    assert "1,000,000 rows" in html and repr(shown[-1]).count("\n") < 20
    assert len(str(dwc.Table([{"a": 1}] * 1000)).splitlines()) == 1001


def triangle(*names):
    G = ig.Graph.Full(3)
    G.vs["name"] = names
    return G


@pytest.mark.parametrize("delimiter", ",;\t")
def test_no_locale_finds_a_formula(tmp_path, delimiter):
    dwc.Table([{"a": x, "b": x} for x in ("x;=1", "x\t+1", "x\n@a", 'x;"=1"', "x; -a")]).write(
        path := tmp_path / "core.csv"
    )
    rows = csv.reader(path.read_text("utf-8-sig").splitlines(), delimiter=delimiter)
    assert not [cell for row in rows for cell in row if cell.strip(' "').startswith((*"=+-@",))]


def test_an_empty_table_is_written_with_its_header(tmp_path):
    G, path = ig.Graph(3), tmp_path / "none.csv"
    G.dual_dwc(G, 1).write(path)
    assert path.read_text("utf-8-sig") == "name,optimum,degree in G,degree in H\n"
    G.dual_dwc_frontier(G).to_table().write(path)
    assert path.read_text("utf-8-sig").startswith("k,min_degree,size,pareto")


def test_a_read_only_file_is_kept(best, tmp_path):
    (path := tmp_path / "final.csv").write_text("signed off")
    path.chmod(0o444)
    with pytest.raises(PermissionError, match="read-only.*final"):
        best.write(path)
    assert (os.listdir(tmp_path), path.read_text()) == (["final.csv"], "signed off")


def test_graphml_keeps_layers_and_padded_names_apart(tmp_path):
    G = triangle("mill", "mill ", "quay")
    G.dual_dwc(G, 2).write(path := tmp_path / "core.graphml")
    assert [g.ecount() for g in dwc.read_layers(path).values()] == [3, 3]
    assert path.read_text().count('label="H"') == 3


def test_attributes_travel_from_g_and_then_from_h(tmp_path):
    G, H = triangle("a", "b", "c"), triangle("c", "b", "a")
    G.vs["optimum"], G.vs["age"] = ["=1", "<\x01>", None], [31, 4.5, float("nan")]
    H.vs["age"], H.vs["weight"], H.vs["ill"] = [0, 0, 0], [1, 2, 3], [True, False, None]
    best = G.dual_dwc(H, 2)
    row = best.to_table(attributes=True)[2]
    assert [*row.items()][4:] == [
        ("optimum (attribute)", None),
        ("age", None),
        ("weight", 1),
        ("ill", True),
    ]
    assert [*best.to_table(attributes="age")[0]][4:] == ["age"]
    with pytest.raises(ValueError, match="no attribute 'sex'.*'age'"):
        best.to_table(attributes=["sex"])
    best.write(tmp_path / "core.csv", attributes=True)
    assert "a,0,2,2,'=1,31,3," in (tmp_path / "core.csv").read_text("utf-8-sig")
    best.write(path := tmp_path / "core.graphml")
    own = {"name": "b", "label": "b", "optimum": "<\\x01>", "age": 4.5, "weight": 2, "ill": False}
    assert nx.read_graphml(path).nodes["b"] == own
    assert dwc.read_layers(path)["G"].vs["ill"] == [None, False, True]
    other = dwc.dual_dwc(nx.read_graphml(path), G, 2)
    assert other.to_table(attributes="weight")[0]["weight"] == 3


def written(tmp_path, suffix, **attributes):
    """Write a triangle with these vertex attributes, and return the path."""
    G = triangle("a", "b", "c")
    for key, values in attributes.items():
        G.vs[key] = values
    G.dual_dwc(G, 2).write(path := tmp_path / f"set{suffix}", attributes=True)
    return path


def test_infinity_is_spelled_as_java_reads_it(tmp_path):
    odds = [math.inf, np.float32("-inf"), 0.5]
    path = written(tmp_path, ".graphml", odds=odds)
    assert ">Infinity<" in path.read_text() and ">-Infinity<" in path.read_text()
    assert ig.Graph.Read_GraphML(str(path)).vs["odds"] == odds
    assert list(nx.get_node_attributes(nx.read_graphml(path), "odds").values()) == odds
    path = written(tmp_path, ".csv", odds=odds)
    assert "a,0,2,2,Infinity\nb,0,2,2,-Infinity\n" in path.read_text("utf-8-sig")
    assert pytest.importorskip("pandas").read_csv(path)["odds"].tolist() == odds


def test_names_that_gephi_or_cytoscape_would_swallow_get_a_suffix(tmp_path):
    renamed = ["Name", "size", "X", " color", "b", "nodelabel", "SUID", "selected", "AGE", ""]
    keys = ["age", "NAME (attribute) too", *renamed]
    path = written(tmp_path, ".graphml", **{key: [f"value of {key}."] * 3 for key in keys})
    expected = {"name": "a", "label": "a"}
    for key in keys:
        expected[f"{key} (attribute)" if key in renamed else key] = f"value of {key}."
    assert nx.read_graphml(path).nodes["a"] == expected


def test_arrays_are_written_in_full(tmp_path):
    signal = np.arange(1200) / 7
    values = [signal, [signal, np.int8(1)], signal.reshape(2, -1)]
    expected = [signal.tolist(), [signal.tolist(), 1], signal.reshape(2, -1).tolist()]
    nodes = nx.read_graphml(written(tmp_path, ".graphml", signal=values)).nodes
    assert [json.loads(nodes[name]["signal"]) for name in "abc"] == expected
    with written(tmp_path, ".csv", signal=values).open(encoding="utf-8-sig") as file:
        assert [json.loads(row["signal"]) for row in csv.DictReader(file)] == expected


def test_times_are_not_declared_as_numbers(tmp_path):
    path = written(tmp_path, ".graphml", wait=[np.timedelta64(5, "D")] * 3)
    assert nx.read_graphml(path).nodes["a"]["wait"] == "5 days"


def test_weights_that_gephi_reads_as_zero_get_a_warning(tmp_path):
    G = ig.Graph.Full(4)
    G.es["weight"] = [0, 1e-60, 1e-30, 1, -1, 2]
    with pytest.warns(dwc.DualDWCWarning) as caught:
        G.dual_dwc(ig.Graph.Ring(4), 2).write(tmp_path / "set.graphml")
    assert "Gephi reads the weight of 2 of the edges of G as 0" in str(caught[-1].message)


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX permissions")
def test_a_private_file_is_replaced_and_stays_private_where_chmod_fails(tmp_path, monkeypatch):
    def refuse(*arguments, **options):
        raise PermissionError

    (path := tmp_path / "set.csv").touch(mode=0o600)
    monkeypatch.setattr(os, "chmod", refuse)
    assert "a,0,2,2" in written(tmp_path, ".csv").read_text("utf-8-sig")
    assert path.stat().st_mode & 0o777 == 0o600


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_named_pipe_is_refused_also_behind_a_link(tmp_path):
    os.mkfifo(pipe := tmp_path / "set.csv")
    (tmp_path / "set.graphml").symlink_to(pipe)
    for suffix in ".csv", ".graphml":
        with pytest.raises(OSError, match="pipe.*not a regular file"):
            written(tmp_path, suffix)
    assert pipe.is_fifo() and len(os.listdir(tmp_path)) == 2
