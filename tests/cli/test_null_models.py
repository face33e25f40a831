"""``dualdwc test`` over several k, with spins, and with the user's permutations."""

import json
from pathlib import Path

import igraph as ig
import numpy as np
import pytest
from scipy.io import savemat

import igraph_dualdwc as dwc

N, DRAWS = 12, 19
NAMES = [f"r{v}" for v in range(N)]
RNG = np.random.default_rng(0)
POINTS = RNG.normal(size=(N, 3))
POINTS /= np.linalg.norm(POINTS, axis=1, keepdims=True)
SIDES = ["L", "R"] * (N // 2)
PERMUTATIONS = np.array([RNG.permutation(N) for _ in range(DRAWS)])
SHUFFLED = RNG.permutation(N)
# Each weight is different, so that almost any wrong draw changes the mean of the null.
WEIGHTS = np.triu(RNG.permutation(N * N).reshape(N, N) + 1, 1)
H = WEIGHTS + WEIGHTS.T
G = np.array((ig.Graph.Full(5) + ig.Graph.Ring(7)).get_adjacency().data)
MATRICES = "test g.txt h.txt --weights -k 3,4 --json"
NAMED = f"{MATRICES} --names names.txt"
SPIN = f"--null spin --coordinates sphere.csv --resamples {DRAWS}"


@pytest.fixture(autouse=True)
def files():
    np.savetxt("g.txt", G, "%d")
    np.savetxt("h.txt", H, "%d")
    Path("names.txt").write_text("\n".join(NAMES))


def expected_rows(**options):
    return list(dwc.significance(G, H, [3, 4], weights=True, **options).to_table())


def write_sphere(header, row, vertices=SHUFFLED):
    rows = [row.format(*POINTS[v], name=NAMES[v], side=SIDES[v]) for v in vertices]
    Path("sphere.csv").write_text("\n".join([header, *rows]))


def test_several_k(run):
    line = f"test g.txt h.txt --weights --resamples {DRAWS} --seed 3"
    test = dwc.significance(G, H, "all", weights=True, n_resamples=DRAWS, seed=3)
    answer = json.loads(run(f"{line} -k all --json")[1], parse_constant=pytest.fail)
    assert answer["rows"] == list(test.to_table()) and len(answer["rows"]) == 4
    reported = [answer[key] for key in ("k", "pvalue", "null", "n_resamples", "seed")]
    assert reported == [test.k, test.pvalue, "relabel", DRAWS, 3]
    assert "corrected_pvalue" in run(f"{line} -k 2,9")[1]
    assert "rows" not in json.loads(run(f"{line} -k 2 --json")[1])


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("label,hemisphere,x,y,z,sphere_x,sphere_y,sphere_z", "{name},{side},1,2,3,{0},{1},{2}"),
        ("Z;Y;X;hemi;region", "{2};{1};{0};{side};{name}"),
        ("", "{name} {0} {1} {2} {side}"),
    ],
)
def test_coordinates_are_matched_by_name(run, header, row):
    write_sphere(header, row)
    _, out, err = run(f"{NAMED} {SPIN}")
    rows = expected_rows(null="spin", coordinates=POINTS, hemisphere=SIDES, n_resamples=DRAWS)
    assert json.loads(out)["rows"] == rows and "warning" not in err


def test_coordinates_on_one_sphere(run):
    write_sphere("name,x,y,z", "{name},{0},{1},{2}")
    _, out, err = run(f"{NAMED} {SPIN}")
    rows = expected_rows(null="spin", coordinates=POINTS, n_resamples=DRAWS)
    assert json.loads(out)["rows"] == rows and "one sphere" in err


@pytest.mark.parametrize(
    ("header", "row", "vertices", "cause"),
    [
        ("name,x,y,z", "{name},{0},{1},{2}", range(1, N), "no row for 1 of the 12 vertices: 'r0'"),
        ("x,y,z", "{0},{1},{2}", range(1, N), "11 rows for 12 vertices"),
        ("name,x,y", "{name},{0},{1}", range(N), "no column 'z'"),
        ("name,x,y,z", "{name},{0},{1},", range(N), "z is missing for r0"),
        ("name,x,y,z", "{name},{0},{1},{side}", range(N), "z must hold numbers"),
        ("name,x,y,z", "{name},{0},0,0", range(N), "sphere"),
    ],
)
def test_bad_coordinates(run, header, row, vertices, cause):
    write_sphere(header, row, vertices)
    status, out, err = run(f"{NAMED} {SPIN}")
    assert (status, out, err.count("\n")) == (2, "", 1) and cause in err


def test_other_rows_are_left_out_and_named(run):
    write_sphere("name,x,y,z\nr99,1,0,0", "{name},{0},{1},{2}")
    _, out, err = run(f"{NAMED} {SPIN}")
    rows = expected_rows(null="spin", coordinates=POINTS, n_resamples=DRAWS)
    assert json.loads(out)["rows"] == rows and "no vertex of the network: 'r99'" in err
    finer_atlas = "".join(f"\nr{v},1,0,0" for v in range(N, 2 * N))
    write_sphere(f"name,x,y,z{finer_atlas}", "{name},{0},{1},{2}")
    assert "Check that the coordinates are for this atlas" in run(f"{NAMED} {SPIN}")[2]


@pytest.mark.parametrize("header", ["", "x,y,z"])
def test_bare_numbers_follow_a_matrix_but_not_an_edge_list(run, header):
    write_sphere(header, "{0},{1},{2}", range(N))
    rows = expected_rows(null="spin", coordinates=POINTS, n_resamples=DRAWS)
    for line in MATRICES, NAMED:
        _, out, err = run(f"{line} {SPIN}")
        assert json.loads(out)["rows"] == rows and "by position" in err
    Path("ring.txt").write_text("".join(f"r{v} r{(v + 1) % N}\n" for v in range(N)))
    status, _, err = run(f"test ring.txt --connected ring --dense ring -k 2 {SPIN}")
    assert status == 2 and "add a column of names" in err


def test_matrices_without_labels_need_names_for_a_spin(run):
    write_sphere("name,x,y,z", "{name},{0},{1},{2}", range(N))
    status, _, err = run(f"{MATRICES} {SPIN}")
    assert status == 2 and "--names FILE" in err


def save_under_names(path):
    """Save the same permutations, with the vertices counted in the order of a shuffled header."""
    position = np.argsort(SHUFFLED)
    header = ",".join(NAMES[v] for v in SHUFFLED)
    np.savetxt(path, position[PERMUTATIONS[:, SHUFFLED]], "%d", ",", header=header, comments="")


def saved_with(matrix, header="", labels=None, delimiter=","):
    """Return a function that saves a matrix under a header, with a label before each row."""
    rows = [[*([] if labels is None else [labels[i]]), *row] for i, row in enumerate(matrix)]
    lines = [header, *(delimiter.join(map(str, row)) for row in rows)]
    return lambda path: Path(path).write_text("\n".join(lines))


def numbered(count, prefix="", start=0, delimiter=","):
    return delimiter.join(f"{prefix}{number}" for number in range(start, start + count))


BY_COLUMN, FROM_1 = PERMUTATIONS.T, range(1, 99)


@pytest.mark.parametrize(
    ("path", "save"),
    [
        ("floats.txt", lambda path: np.savetxt(path, PERMUTATIONS)),
        ("matlab.csv", lambda path: np.savetxt(path, PERMUTATIONS.T + 1, "%d", ",")),
        ("columns.npy", lambda path: np.save(path, PERMUTATIONS.T)),
        ("named.csv", save_under_names),
        ("spins.mat", lambda path: savemat(path, {"perm_id": BY_COLUMN + 1.0, "n": [[N]]})),
        ("r_columns.csv", saved_with(BY_COLUMN + 1, '"",' + numbered(DRAWS, "V", 1), FROM_1)),
        ("r_rows.txt", saved_with(PERMUTATIONS + 1, numbered(N, "V", 1, " "), FROM_1, " ")),
        ("pandas_rows.csv", saved_with(PERMUTATIONS, "," + numbered(N), range(DRAWS))),
        ("pandas_columns.csv", saved_with(BY_COLUMN, "," + numbered(DRAWS), range(N))),
        ("no_index_rows.csv", saved_with(PERMUTATIONS, numbered(N))),
        ("no_index_columns.csv", saved_with(BY_COLUMN, numbered(DRAWS))),
        ("no_header_rows.csv", saved_with(PERMUTATIONS, "", range(DRAWS))),
        ("no_header_columns.csv", saved_with(BY_COLUMN, "", range(N))),
        ("headed_index.csv", saved_with(BY_COLUMN + 1, "id," + numbered(DRAWS, "V", 1), FROM_1)),
        (
            "named_rows.csv",
            saved_with(np.argsort(SHUFFLED)[BY_COLUMN[SHUFFLED]], "", np.array(NAMES)[SHUFFLED]),
        ),
        ("titled.csv", saved_with(PERMUTATIONS, "Spins of 2024")),
    ],
)
def test_permutations_as_programs_save_them(run, path, save):
    save(path)
    answer = json.loads(run(f"{NAMED} --permutations {path}")[1])
    assert answer["rows"] == expected_rows(null=PERMUTATIONS)
    assert (answer["null"], answer["n_resamples"]) == ("permutations", DRAWS)


@pytest.mark.parametrize("prefix", ["", "r"])
def test_permutations_of_an_edge_list(run, prefix):
    """Ids give the vertices an order. Names do not, so the command says which order it took."""
    for path, matrix in (("h.csv", H), ("g.csv", G)):
        edges = np.argwhere(np.triu(matrix))[::-1]
        rows = "".join(f"{prefix}{u},{prefix}{v},{matrix[u, v]}\n" for u, v in edges)
        Path(path).write_text(f"from,to,weight\n{rows}")
    np.savetxt("draws.txt", PERMUTATIONS, "%d")
    _, out, err = run("test g.csv h.csv --weights -k 3,4 --json --permutations draws.txt")
    if prefix:
        assert "order in which they were read, which begins 'r10', " in err
    else:
        assert json.loads(out)["rows"] == expected_rows(null=PERMUTATIONS)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("0 1 2 3 4 5 6 7 8 9 10 10\n", "permutation"),
        ("0 1 2 3 4 5 6 7 8 9 10 10.5\n", "has 10.5"),
        ("0 1 2 3 4 5 6 7 8 9 10 12\n", "numbers from 0 to 12"),
        ("0 1 2\n0 1\n", "line 2"),
        ("0 1 2\n0 1 two\n", "'two'"),
        ("r0 r1\n0 1\n", "lacks 'r10'"),
    ],
)
def test_bad_permutations(run, content, cause):
    Path("draws.txt").write_text(content)
    status, _, err = run(f"{NAMED} --permutations draws.txt")
    assert status == 2 and cause in err


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("-k 2 --null spin", "needs --coordinates"),
        ("-k 2 --coordinates names.txt", "--null spin"),
        ("-k 2 --permutations names.txt --null rewire", "cannot be combined"),
        ("-k 2 --permutations names.txt --resamples 5", "leave out --resamples"),
        ("-k all --capacity", "list some"),
        ("-k 2,2.5", "without --capacity"),
        ("-k 2-5", "such as 2,4,8"),
    ],
)
def test_flags_that_do_not_fit(run, flags, cause):
    status, _, err = run(f"test g.txt h.txt {flags}")
    assert status == 2 and cause in err


def test_the_published_centroids_as_they_are(run, data):
    matrices = [data / "enigma" / f"{name}Matrix_ctx.csv" for name in ("struc", "func")]
    centroids = data / "enigma_surface" / "centroids_dk68.csv"
    line = "test -k 5,10 --weights --density funcMatrix_ctx=0.2 --null spin --resamples 4 --json"
    _, out, _ = run(line, *matrices, "--names", centroids, "--coordinates", centroids)
    structure, function = dwc.datasets.connectome()
    expected = dwc.significance(
        structure,
        dwc.threshold(function, density=0.2),
        [5, 10],
        weights=True,
        null="spin",
        coordinates=("sphere_x", "sphere_y", "sphere_z"),
        hemisphere="hemisphere",
        n_resamples=4,
    )
    assert json.loads(out)["rows"] == list(expected.to_table())


def test_a_header_of_permutations_in_which_one_name_is_a_number(run):
    Path("g.txt").write_text("a b\nb c\nc a\nc 7\n")
    Path("h.txt").write_text("a b\nb c\nc a\n")
    Path("draws.csv").write_text("a,b,c,7\n0,1,2,3\n3,1,2,0\n")
    answer = json.loads(run("test g.txt h.txt -k 2 --json --permutations draws.csv")[1])
    assert answer["pvalue"] == pytest.approx(2 / 3)
