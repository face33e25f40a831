import itertools

import igraph as ig
import networkx as nx
import numpy as np
import pytest
import scipy.stats

import igraph_dualdwc as dwc
from igraph_dualdwc.analysis.resampling.null_models import spin
from igraph_dualdwc.analysis.resampling.spheres import Sphere

AXES = "sphere_x", "sphere_y", "sphere_z"
STRUCTURE, FUNCTION = dwc.datasets.connectome()
STRONG = dwc.threshold(FUNCTION, density=0.2)
NAMES, SIDES = STRUCTURE.vs["name"], STRUCTURE.vs["hemisphere"]
POINTS = np.array([STRUCTURE.vs[axis] for axis in AXES]).T


def brain_test(G=STRUCTURE, H=STRONG, k=10, **options):
    defaults = {"null": "spin", "coordinates": AXES, "hemisphere": "hemisphere", "n_resamples": 4}
    return dwc.significance(G, H, k, weights=True, **{**defaults, **options})


def unit_vectors(count):
    points = np.random.default_rng(0).normal(size=(count, 3))
    return points / np.linalg.norm(points, axis=1, keepdims=True)


def test_a_spin_is_the_assignment_of_least_total_distance():
    points = unit_vectors(6)
    for seed in range(10):
        # Rotate by the same quaternion, with the textbook formula.
        quaternion = np.random.default_rng(seed).standard_normal(4)
        *axis, w = quaternion / np.linalg.norm(quaternion)
        rotated = points + 2 * np.cross(axis, np.cross(axis, points) + w * points)
        distances = np.linalg.norm(rotated[:, None] - points, axis=2)
        orders = np.array(list(itertools.permutations(range(6))))
        best = orders[distances[range(6), orders].sum(axis=1).argmin()]
        drawn = spin([Sphere(np.arange(6), points)], np.random.default_rng(seed))
        assert drawn.tolist() == best.tolist()


def test_spins_are_uniform_over_the_24_rotations_of_an_octahedron():
    octahedron = Sphere(np.arange(6), np.vstack([np.eye(3), -np.eye(3)]))
    rng = np.random.default_rng(0)
    _, counts = np.unique(
        [spin([octahedron], rng) for _ in range(1500)], return_counts=True, axis=0
    )
    assert len(counts) == 24 and scipy.stats.chisquare(counts).pvalue > 0.001


def test_mirror_images_stay_mirror_images_in_their_own_hemispheres():
    points = unit_vectors(20)
    spheres = [
        Sphere(np.arange(0, 40, 2), points),
        Sphere(np.arange(1, 40, 2), points * [-1, 1, 1]),
    ]
    drawn = spin(spheres, np.random.default_rng(0))
    assert sorted(drawn[::2]) == list(range(0, 40, 2)) != drawn[::2].tolist()
    assert (drawn[1::2] == drawn[::2] + 1).all()


def test_the_brains_p_values_at_k_5_and_11(compiled_kernels):
    """An implementation that was written apart from this one gave 0.13 and 0.003."""
    spins, tolerance = (499, 0.05) if compiled_kernels else (199, 0.07)
    low, high = brain_test(k=[5, 11], n_resamples=spins).to_table()
    assert low["pvalue"] == pytest.approx(0.13, abs=tolerance) and high["pvalue"] <= 0.02


def test_every_form_of_coordinates_gives_the_same_draws():
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame(POINTS, NAMES)
    shuffled = pandas.concat([frame, pandas.DataFrame([[0, 0, None]], ["thalamus"])]).iloc[::-1]
    expected = brain_test()
    for coordinates, hemisphere in (
        (POINTS / 100, np.array(SIDES) == "left"),
        (shuffled, pandas.Series(SIDES, NAMES).sort_index(ascending=False)),
        (frame.reset_index(drop=True), pandas.Series(SIDES)),
        (shuffled.reset_index(), SIDES),
        (frame.assign(side=SIDES)[::-1], None),
        (dict(zip(NAMES[::-1], POINTS[::-1])), dict(zip(NAMES, SIDES))),
    ):
        assert brain_test(coordinates=coordinates, hemisphere=hemisphere) == expected
    assert brain_test(hemisphere=None) != expected != brain_test(seed=1)
    assert "one-sphere spins" in str(brain_test(hemisphere=None))

    # A matrix has no names, so it takes those of H, or else the rows are taken in order.
    g, h = (np.array(G.get_adjacency(attribute="weight").data) for G in (STRUCTURE, STRONG))
    assert brain_test(g > 0, STRONG, coordinates=shuffled) == expected
    with pytest.warns(dwc.DualDWCWarning, match="matched by position"):
        assert brain_test(g > 0, h, coordinates=frame, hemisphere=SIDES) == expected
    # The nodes of these graphs are 0 to 67, listed backwards.
    G, H = nx.Graph(), nx.Graph()
    for graph, matrix in (G, g), (H, h):
        graph.add_nodes_from(reversed(range(68)))
        graph.update(nx.from_numpy_array(matrix))
    by_id = {"coordinates": pandas.DataFrame(POINTS), "hemisphere": pandas.Series(SIDES)}
    with pytest.warns(dwc.DualDWCWarning, match="matched by name"):
        assert brain_test(G, H, **by_id) == expected

    for bad, message in (
        (frame.rename({"L_cuneus": "l_cuneus"}), "1 of the 68 .* 'L_cuneus'. .* 'l_cuneus'"),
        (frame.rename({"L_cuneus": "R_cuneus"}), "'R_cuneus' has two rows"),
        (frame.reset_index().assign(area=1.5), "needs 3 numbers"),
        (frame.astype("Float64").mask(frame == POINTS[3, 0]), "missing for L_cuneus"),
    ):
        with pytest.raises(ValueError, match=message):
            brain_test(coordinates=bad)


def with_cuneus(values, replacement):
    return [*values[:3], replacement, *values[4:]]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"coordinates": None}, "needs coordinates"),
        ({"null": "relabel"}, "only by the spin test"),
        ({"coordinates": POINTS[1:]}, "coordinates: there are 67 rows for 68 vertices"),
        ({"coordinates": POINTS[:, :2]}, "needs 3 numbers"),
        ({"coordinates": "sphere_x"}, "three different vertex attributes"),
        ({"coordinates": ("a", "b", "c")}, "no attribute 'a'"),
        ({"coordinates": ("hemisphere", "y", "z")}, "must hold numbers, but L_bankssts has 'left'"),
        ({"coordinates": with_cuneus(POINTS, [1, np.nan, 1])}, "missing for L_cuneus"),
        ({"coordinates": with_cuneus(POINTS, [1, np.inf, 1])}, "not finite"),
        ({"coordinates": with_cuneus(POINTS, [0, 0, 0])}, "not on a sphere.*'L_cuneus'"),
        ({"coordinates": ("x", "y", "z")}, "not on a sphere"),
        ({"coordinates": POINTS + np.array([110, 0, 0])}, "not on a sphere"),
        ({"coordinates": POINTS + 5000}, "not on a sphere"),
        ({"coordinates": np.zeros((68, 3))}, "not on a sphere"),
        ({"coordinates": np.ones((68, 3))}, "at one point"),
        ({"coordinates": dict(zip(NAMES[1:], POINTS[1:]))}, "no row for 1 .*'L_bankssts'"),
        ({"hemisphere": SIDES[1:]}, "hemisphere: there are 67 rows"),
        ({"hemisphere": with_cuneus(SIDES, "Left")}, "at most two values"),
        ({"hemisphere": with_cuneus(SIDES, None)}, "hemisphere: .* missing for L_cuneus"),
    ],
)
def test_bad_coordinates(options, message):
    with pytest.raises(ValueError, match=message):
        brain_test(**options)


def test_only_the_sentence_of_a_spin_warns_of_false_positives():
    G = ig.Graph.Full(3) + 3
    octahedron = np.vstack([np.eye(3), -np.eye(3)])
    caveat = "Spins can give too many false positives at high k."
    for k in 2, "all":
        test = dwc.significance(G, G, k, null="spin", coordinates=octahedron, n_resamples=3)
        assert caveat in str(test)
    assert caveat not in str(dwc.significance(G, G, 2, n_resamples=3))
