import gzip
from math import comb

import igraph as ig
import numpy as np
import pytest
from scipy import stats

import igraph_dualdwc as dwc

G = ig.Graph.Formula("a:b:c:d - a:b:c:d, e-f-g-e, h-i-j-h, k, l, m, n")
KNOWN = {"red, dark": ["a", "b", "c", "zz"], "blue 2": ["e", "f", "a"], "green": ["k", "l", "m"]}
PAIRS = [(member, group) for group, members in KNOWN.items() for member in members]


@pytest.fixture(scope="module")
def found():
    return G.dual_dwc_communities(G, resolution=0.2)


def test_the_figures_against_their_definitions():
    rng = np.random.default_rng(0)
    sets, groups = ([rng.choice(60, size, replace=False) for size in range(2, 12)] for _ in "ab")
    groups[3] = sets[5][1:]
    shared = np.array([[len(set(a) & set(b)) for b in groups] for a in sets])
    tails = [
        sum(comb(len(b), i) * comb(60 - len(b), len(a) - i) for i in range(least, len(a) + 1))
        / comb(60, len(a))
        for a, row in zip(sets, shared)
        for b, least in zip(groups, row)
    ]
    qvalues = stats.false_discovery_control(tails).reshape(shared.shape)
    overlap = shared**2 / np.outer([*map(len, sets)], [*map(len, groups)])
    table = dwc.match_groups(ig.VertexCover(ig.Graph(60), [a.tolist() for a in sets]), groups)
    for index, row in enumerate(table):
        best = index, row["group"]
        assert row["overlap"] == overlap[best] == overlap[index].max()
        assert (row["shared"], row["qvalue"]) == (shared[best], pytest.approx(qvalues[best]))
    assert table[5]["qvalue"] < 1e-4


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.gmt", "".join(f"{g}\tb, or c\t" + "\t".join(m) + "\n" for g, m in KNOWN.items())),
        ("a.GMT.gz", "".join(f"{g}\t\t" + "\t".join(m) + "\t\r\n" for g, m in KNOWN.items())),
        ("named.txt", "".join(f"{g}\t" + "\t".join(m) + "\n" for g, m in KNOWN.items())),
        ("a.csv", "set,gene\n" + "".join(f'"{g}",{m}\n' for m, g in PAIRS)),
        ("a.tsv", "".join(f'{m}\t{len(g)}\t"{g}"\n' for m, g in PAIRS)),
        ("b.tsv", "gene\tby\tComplex\n" + "".join(f"{m}\tus\t{g}\n" for m, g in PAIRS)),
    ],
    ids=lambda value: value if len(value) < 12 else "",
)
def test_each_layout_of_a_file(found, tmp_path, name, text):
    path = tmp_path / name
    path.write_bytes(gzip.compress(text.encode()) if name.endswith("gz") else text.encode())
    table = dwc.match_groups(found, path)
    assert table == dwc.match_groups(found, KNOWN)
    assert [(row["group"], row["group_size"], row["overlap"]) for row in table] == [
        ("red, dark", 3, 3 / 4),
        ("blue 2", 3, 4 / 9),
        (None, None, 0),
    ]


def test_groups_without_names(found, tmp_path):
    expected = dwc.match_groups(found, dict(enumerate(KNOWN.values())))
    (tmp_path / "lines.txt").write_text("\n".join(map(" ".join, KNOWN.values())))
    ids = [[0, 1, 2], [4, 5, 0], [10, 11, 12]]
    backwards = ig.Graph(14, vertex_attrs={"name": G.vs["name"][::-1]})
    covers = (
        ig.VertexCover(ig.Graph(14), ids),
        ig.VertexCover(backwards, (13 - np.array(ids)).tolist()),
    )
    for known in tmp_path / "lines.txt", [*map(set, KNOWN.values())], ids, *covers:
        assert dwc.match_groups(found, known) == expected


def test_a_table_of_numbers_on_vertices_without_names(tmp_path):
    graph = ig.Graph.Full(5) * 3
    (tmp_path / "a.txt").write_text("".join(f"{v // 5 + 1} {v}\n" for v in range(15)))
    table = dwc.match_groups(graph.dual_dwc_peaks(graph, 1), tmp_path / "a.txt")
    assert [(row["group"], row["overlap"]) for row in table] == [("1", 1), ("2", 1), ("3", 1)]


def test_pandas(found):
    frame = pytest.importorskip("pandas").DataFrame(PAIRS, columns=["gene", "set"])
    for known in frame, frame.set_index("gene"), frame.set_index("gene")["set"]:
        assert dwc.match_groups(found, known) == dwc.match_groups(found, KNOWN)


def test_every_kind_of_result():
    results = [
        ("optimum", G.dual_dwc(G, 3)),
        ("peak", G.dual_dwc_peaks(G, 3)),
        ("module", G.dual_dwc_modules(G, 3, max_size=4)),
        ("set", G.k_edge_subgraphs(3)),
        ("k", G.dual_dwc_frontier(G)),
        ("community", dwc.community_cores(G, G, 3, partition=[7] * 14)),
    ]
    for key, result in results:
        row = dwc.match_groups(result, KNOWN)[0]
        assert (next(iter(row)), row["size"], row["group"]) == (key, 4, "red, dark")
    assert dwc.match_groups(G.dual_dwc(G, 9), KNOWN) == []
    assert dwc.match_groups(G.dual_dwc_peaks(G, 9), KNOWN) == []


def test_a_warning_if_most_members_are_absent(found):
    with pytest.warns(dwc.DualDWCWarning, match="lacks 2 of the 2 members.*'A' and 'B'"):
        assert [row["overlap"] for row in dwc.match_groups(found, [["A", "B"]])] == [0, 0, 0]


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.gmt", "red x a b c\n", "line 1.*tabs"),
        ("a.csv", "A,red\nB,red\n", "no cell names a vertex"),
        ("a.csv", "gene,x,y\na,p,q\nb,p,q\n", "called group"),
        ("a.txt", "a\nb\n", "a column of groups"),
    ],
)
def test_bad_files(found, tmp_path, name, text, cause):
    (tmp_path / name).write_text(text)
    with pytest.raises(ValueError, match=cause):
        dwc.match_groups(found, tmp_path / name)


def test_bad_objects(found):
    for known, cause in ({}, "no group"), (ig.VertexCover(ig.Graph(3), [[0]]), "3 vertices"):
        with pytest.raises(ValueError, match=cause):
            dwc.match_groups(found, known)
    for arguments in (found, {"a": "red"}), (found, 3), ([[0, 1]], KNOWN):
        with pytest.raises(TypeError, match="must be"):
            dwc.match_groups(*arguments)


def test_a_heading_or_key_called_group_marks_a_table(found, tmp_path):
    members, groups = map(list, zip(*PAIRS))
    columns = {"member": members, "group": groups}
    assert dwc.match_groups(found, columns) == dwc.match_groups(found, KNOWN)
    assert dwc.match_groups(found, {"group": [*"abcd"], "other": ["e"]})[0]["group"] == "group"
    numbered = ig.Graph.Full(3) + ig.Graph.Full(4)
    path = tmp_path / "known.csv"
    path.write_text("index,member,group\n0,6,x\n1,5,x\n2,4,x\n3,3,x\n4,0,y\n")
    (row,) = dwc.match_groups(numbered.dual_dwc(numbered, 2), path)
    assert (row["group"], row["group_size"], row["shared"]) == ("x", 4, 4)


def test_results_on_different_vertices_are_refused():
    other = ig.Graph.Formula("x-y-z-x")
    with pytest.raises(ValueError, match="different vertices"):
        dwc.match_groups([G.dual_dwc(G, 2), other.dual_dwc(other, 2)], KNOWN)


@pytest.mark.parametrize(
    "text",
    [
        ",node,kind\n0,1,x\n1,2,x\n2,3,x\n3,4,y\n4,5,y\n",
        '"node" "kind"\n"1" 1 "x"\n"2" 2 "x"\n"3" 3 "x"\n"4" 4 "y"\n"5" 5 "y"\n',
    ],
)
def test_row_numbers_are_not_taken_for_numbered_members(text, tmp_path):
    numbered = ig.Graph.Full(3) + 3
    numbered.vs["name"] = [*"123456"]
    (tmp_path / "known.txt").write_text(text)
    (row,) = dwc.match_groups(numbered.dual_dwc(numbered, 2), tmp_path / "known.txt")
    assert (row["group"], row["group_size"], row["shared"]) == ("x", 3, 3)


def test_other_shapes_of_known_are_read_or_flagged(found, tmp_path):
    path = tmp_path / "known.txt"
    path.write_text("a b\ne f\nk l\n")
    assert [row["shared"] for row in dwc.match_groups(found, path)][:2] == [2, 2]
    path.write_text("red,blue\na,e\nb,f\nc,g\n")
    with pytest.warns(dwc.DualDWCWarning, match="it names vertices"):
        dwc.match_groups(found, path)
    with pytest.warns(dwc.DualDWCWarning):  # these are not ids, since one is out of range
        assert dwc.match_groups(found, {"A": [0, 1, 2, 7157]})[0]["shared"] == 0
    table = pytest.importorskip("pandas").DataFrame(PAIRS, columns=["gene", "complex"])
    lists = table.groupby("complex").gene.apply(list)
    for known in lists, table.to_dict("list"), table.to_dict("records"):
        assert dwc.match_groups(found, known) == dwc.match_groups(found, KNOWN)
    with pytest.raises(ValueError, match="explode"):
        dwc.match_groups(found, lists.reset_index())
