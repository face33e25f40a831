"""What is said when the vertices in ``containing`` spoil a problem."""

import re
import warnings

import igraph as ig
import pytest

import igraph_dualdwc as dwc

from ..generators import small_case

G = ig.Graph.Formula("a:b:c:d - a:b:c:d, d-pendant, x-y-z-x, lonely")
H = ig.Graph.Formula("a-b-c-a, d, pendant, x-y-z-x, lonely")


@pytest.mark.parametrize(
    ("containing", "ending"),
    [
        (["a", "pendant", "b"], "feasible at k = 2 contains 'pendant'"),
        (["lonely", "a", "pendant"], "contains 'pendant' or 'lonely'"),
        (["a", "b", "d"], "with a minimum degree above 0 contains 'd'"),
        (["a", "x", "b"], "joins 'x' to 'a' or 'b'"),
    ],
)
def test_the_vertices_at_fault_are_named(containing, ending):
    with pytest.warns(dwc.DualDWCWarning, match=f"{ending}$"):
        assert not G.dual_dwc(H, 2, containing=containing).min_degree


@pytest.mark.parametrize(("k", "containing"), [(2, ["a", "b"]), (2, "pendant"), (9, ["a", "x"])])
def test_nothing_is_said_where_there_is_nothing_to_choose_between(k, containing, recwarn):
    G.dual_dwc(H, k, containing=containing)
    assert not recwarn


def test_the_blame_agrees_with_brute_force():
    blamed_count = 0
    for seed in range(40):
        g, hs, truth = small_case(seed)
        if truth.optimum(2, [])[0] is None or truth.optimum(2, [0, 1, 2])[0] is not None:
            continue
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            g.dual_dwc(hs, 2, containing=[0, 1, 2])
        (warning,) = caught
        listed = re.search(r"contains (.*?)(, and no|$)", str(warning.message))
        blamed = list(map(int, re.findall(r"\d+", listed[1]))) if listed else []
        assert blamed == [v for v in range(3) if truth.optimum(2, [v])[0] is None]
        blamed_count += len(blamed)
    assert blamed_count
