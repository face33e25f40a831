import itertools
import random

import igraph as ig
import joblib
import numpy as np
import pytest
import scipy.stats

import igraph_dualdwc as dwc

from ...networks import brains
from ..resampling.test_significance import is_calibrated, random_graph


def cohort(seed, count, clique=(), n=12, p=0.35):
    rng = random.Random(seed)
    return [random_graph(rng, n, p, clique) for _ in range(count)]


@pytest.mark.parametrize(("statistic", "d"), [("size", None), ("size", 1), ("min_degree", None)])
def test_against_scipy(statistic, d):
    everyone = cohort(0, 4, p=0.5) + cohort(1, 5, p=0.3)
    table = np.nan_to_num(getattr(dwc.pairwise(everyone, everyone, 3, d=d), statistic))
    assert (table == 0).sum() > 9, "some pairs should be infeasible"

    def difference(*groups):
        first, second = (
            np.mean([table[i, j] for i, j in itertools.permutations(group, 2)]) for group in groups
        )
        return first - second

    groups = np.arange(4), np.arange(4, 9)
    exact = scipy.stats.permutation_test(
        groups, lambda *own: abs(difference(*own)), alternative="greater", vectorized=False
    )
    test = dwc.group_test(
        everyone[:4], everyone[4:], 3, d=d, statistic=statistic, n_resamples=20_000
    )
    assert test.statistic == pytest.approx(difference(*groups))
    assert test.pvalue == pytest.approx(exact.pvalue, abs=0.012)
    assert set(np.abs(test.null_distribution).round(9)) == set(exact.null_distribution.round(9))


def test_vertices_against_full_enumeration():
    everyone = cohort(2, 3, range(5)) + cohort(3, 4)
    chosen = np.zeros((7, 7, 12))
    for (i, G), (j, H) in itertools.permutations(enumerate(everyone), 2):
        chosen[i, j, G.dual_dwc(H, 2).vertices] = 1

    def shares(first):
        groups = first, [i for i in range(7) if i not in first]
        return [np.mean([chosen[pair] for pair in itertools.permutations(g, 2)], 0) for g in groups]

    largest = [abs(np.subtract(*shares(s))).max() for s in itertools.combinations(range(7), 3)]
    rows = dwc.group_test(everyone[:3], everyone[3:], 2, n_resamples=20_000).vertices
    for v, (row, first, second) in enumerate(zip(rows, *shares((0, 1, 2)))):
        pvalue = np.mean(np.array(largest) >= abs(first - second) - 1e-9)
        expected = {"name": v, "first": first, "second": second, "pvalue": pvalue}
        assert row == pytest.approx(expected, abs=0.012)


def test_calibration_on_one_population(compiled_kernels):
    tests = [
        dwc.group_test(cohort(2 * s, 4), cohort(2 * s + 1, 4), 2, n_resamples=99, seed=s)
        for s in range(80)
    ]
    assert is_calibrated([test.pvalue for test in tests])
    assert is_calibrated([min(row["pvalue"] for row in test.vertices) for test in tests])


def test_power_at_known_vertices_in_any_order():
    first, second = cohort(0, 8, range(10), 30, 0.08), cohort(1, 8, range(6), 30, 0.08)
    for i, graph in enumerate(first + second):
        graph.vs["name"] = [f"r{v}" for v in range(30)]
        second[i % 8] = (
            second[i % 8].permute_vertices(list(range(30))[::-1]) if i > 7 else second[i % 8]
        )
    test = dwc.group_test(first, second, 4, n_resamples=999)
    assert test.pvalue < 0.01 and test.statistic == pytest.approx(4, abs=0.5)
    assert [r["name"] for r in test.vertices if r["pvalue"] < 0.05] == ["r6", "r7", "r8", "r9"]


def test_a_seed_gives_the_same_draws_everywhere(method):
    groups = cohort(0, 3), cohort(1, 3)
    for graph in itertools.chain(*groups):
        graph.es["weight"] = [1 + e % 3 / 4 for e in graph.es.indices]
    options = {"statistic": "min_degree", "weights": True, "n_resamples": 15}
    expected = dwc.group_test(*groups, 2, method="gomory_hu", **options)
    with joblib.parallel_config(backend="threading"):
        assert dwc.group_test(*groups, 2, method=method, n_jobs=2, **options) == expected
    assert "minimum strength" in str(expected)


def test_bad_input():
    a, b, c, d = cohort(0, 4)
    stack = np.array([graph.get_adjacency().data for graph in (a, b, c, d)])
    named = [ig.Graph.Formula(text) for text in ("a-b-c", "b-a-c", "a-c-b", "a-b-x")]
    for first, second, k, message in (
        ([a], [c, d], 1, "first group has one subject"),
        ([a, b], [], 1, "second is empty"),
        ([a, b], [b, c], 1, r"first\[1\] and second\[0\] are the same subject, in both groups"),
        (stack[:3], stack[2:], 1, "in both groups"),
        (stack, stack, 1, "in both groups"),
        ([a, a], [c, d], 1, "given twice"),
        ([a, b], [c, d + 1], 1, "different vertices"),
        (named[:2], named[2:], 1, "different vertices.*only one has '[cx]'"),
        ([a, b], [c, d], 11, "no pair of subjects has a feasible set"),
    ):
        with pytest.raises(ValueError, match=message):
            dwc.group_test(first, second, k)
    with pytest.warns(UserWarning, match="equal graphs"):
        dwc.group_test([a, b], [b.copy(), c], 1, n_resamples=1)


@pytest.mark.parametrize(("d", "observed", "pvalue"), [(1, 5.0873, 0.26), (None, 9.7111, 0.10)])
def test_the_brain_study(data, compiled_kernels, d, observed, pvalue):
    test = dwc.group_test(brains(data, "td"), brains(data, "asd"), 14, d=d)
    assert (round(test.statistic, 4), test.pvalue) == (observed, pytest.approx(pvalue, abs=0.02))


@pytest.mark.filterwarnings("error")
def test_the_scores_follow_the_means_within_the_groups_and_not_their_sizes():
    def subjects(count, clique):
        edges = list(itertools.combinations(clique, 2))
        return [ig.Graph(16, [*edges, (15, index % 15)]) for index in range(count)]

    many, few = subjects(14, range(5)), subjects(6, range(8, 15))
    covariates = [0, 1] * 7, [0, 1] * 3
    test = dwc.group_test(many, few, 3, d=1, covariates=covariates, n_resamples=99)
    assert test.statistic == pytest.approx((5 - 7) / 2)
