"""Strata, pairs and full lists of assignments in ``group_test``."""

import functools
import itertools
import math
import random

import igraph as ig
import numpy as np
import pytest
import scipy.stats

import igraph_dualdwc as dwc

from ...generators import gnp
from ...networks import brains, sites


def subjects(rng, sizes):
    return [ig.Graph(12, gnp(rng, range(size), 0.7)) for size in sizes]


@functools.cache
def study():
    everyone = subjects(random.Random(1), [12, 11, 9, 12, 8, 9, 10, 7])
    sizes = np.nan_to_num(dwc.pairwise(everyone, everyone, 2).size)

    def distance(*groups):
        means = [sizes[np.ix_(own, own)].sum() / (len(own) * (len(own) - 1)) for own in groups]
        return round(abs(means[0] - means[1]), 9)

    return everyone, distance


@pytest.mark.parametrize(("split", "paired"), [(3, False), (4, False), (4, True)])
def test_exact_p_equals_scipys(split, paired):
    everyone, distance = study()
    found = dwc.group_test(
        everyone[:split], everyone[split:], 2, paired=paired, n_resamples=math.inf
    )
    expected = scipy.stats.permutation_test(
        np.split(np.arange(8), [split]),
        lambda a, b: distance(a.astype(int), b.astype(int)),
        permutation_type="samples" if paired else "independent",
        n_resamples=np.inf,
        alternative="greater",
    )
    assert found.pvalue == pytest.approx(expected.pvalue)
    assert sorted(abs(found.null_distribution)) == pytest.approx(sorted(expected.null_distribution))
    assert ("cannot go below 0.125" in str(found)) == paired


@pytest.mark.parametrize(("paired", "assignments"), [(True, 16), (False, 70)])
def test_a_design_is_listed_once_there_are_enough_draws(paired, assignments):
    everyone, _ = study()
    test = functools.partial(dwc.group_test, everyone[:4], everyone[4:], 2, paired=paired)
    exact = test(n_resamples=math.inf)
    assert test(n_resamples=assignments, seed=1) == exact == test()
    assert f"of all {assignments} assignments" in str(test())
    sampled = str(test(n_resamples=assignments - 1))
    assert f"of {assignments - 1} random reassignments" in sampled
    assert ("to list every assignment, p cannot go below 0.125" in sampled) == paired


@functools.cache
def sizes_and_members():
    """For each ordered pair of the study, the size of its optimum and then a 1 for each member."""
    everyone, _ = study()
    values = np.zeros((8, 8, 13))
    for (i, G), (j, H) in itertools.permutations(enumerate(everyone), 2):
        members = G.dual_dwc(H, 2).vertices
        values[i, j] = [len(members), *(vertex in members for vertex in range(12))]
    return values


@pytest.mark.parametrize(("sites", "split"), [("xxyzxyyy", 4), ("xxyxyyyy", 3), ("xyxyxxyy", 4)])
def test_strata_against_plain_enumeration(sites, split):
    everyone, _ = study()
    values = sizes_and_members()

    def difference(first):
        second = [i for i in range(8) if i not in first]
        first_mean, second_mean = (
            np.mean([values[pair] for pair in itertools.permutations(group, 2)], axis=0)
            for group in (first, second)
        )
        return first_mean - second_mean

    allowed = np.array(
        [
            difference(first)
            for first in itertools.combinations(range(8), split)
            if sorted(sites[i] for i in first) == sorted(sites[:split])
        ]
    )
    null_mean = allowed.mean(axis=0)
    departures = abs(allowed - null_mean)
    observed = abs(difference(range(split)) - null_mean) - 1e-9
    strata = [*sites[:split]], [*sites[split:]]
    test = functools.partial(dwc.group_test, everyone[:split], everyone[split:], 2, strata=strata)

    exact = test(n_resamples=math.inf)
    assert exact.pvalue == np.mean(departures[:, 0] >= observed[0])
    assert sorted(exact.null_distribution) == pytest.approx(sorted(allowed[:, 0]))
    maxima = departures[:, 1:].max(axis=1)
    assert [row["pvalue"] for row in exact.vertices] == [np.mean(maxima >= x) for x in observed[1:]]
    assert f"the strata alone would produce {round(null_mean[0], 9) + 0:.5g};" in str(exact)
    sampled = test(n_resamples=len(allowed) - 1).null_distribution
    assert {*sampled.round(9)} <= {*allowed[:, 0].round(9)}


@pytest.mark.filterwarnings("ignore:.*equal graphs")
def test_an_effect_at_every_site_is_found_though_the_totals_hide_it():
    def cliques(*sizes):
        return [ig.Graph.Full(size) + (16 - size) for size in sizes]

    patients, controls = cliques(*[12] * 7, *[5] * 3), cliques(*[15] * 3, *[8] * 7)
    sites = [*"nnnnnnnsss"], [*"nnnsssssss"]
    test = dwc.group_test(patients, controls, 3, strata=sites, n_resamples=999)
    assert abs(test.statistic) < 1 and test.pvalue <= 0.01
    assert [row["name"] for row in test.vertices if row["pvalue"] <= 0.05] == [5, 6, 7]


def test_groups_that_differ_only_by_site(compiled_kernels):
    sites, rng = ([*"aaaaab"], [*"abbbbb"]), random.Random(0)
    found = np.zeros(2)
    for seed in range(12):
        groups = [subjects(rng, [12 if site == "a" else 7 for site in own]) for own in sites]
        for i, strata in enumerate((sites, None)):
            found[i] += dwc.group_test(*groups, 2, strata=strata, n_resamples=199, seed=seed).pvalue
    assert found[0] / 12 > 0.3 > 0.15 > found[1] / 12


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("design", [{"paired": True}, {"strata": ([*"abcd"], [*"abcd"])}])
def test_partners_may_have_equal_graphs(design):
    everyone, _ = study()
    before, after = everyone[:4], everyone[5:]
    test = dwc.group_test(before, [before[0].copy(), *after], 2, **design)
    assert len(test.null_distribution) == 16
    with pytest.raises(ValueError, match="pass a copy"):
        dwc.group_test(before, [before[0], *after], 2, **design)


def test_equal_graphs_that_are_not_partners_suggest_a_wrong_order():
    everyone, _ = study()
    with pytest.warns(dwc.DualDWCWarning, match=r"first\[0\] and second\[3\].*not partners"):
        dwc.group_test(everyone[:4], [*everyone[5:], everyone[0].copy()], 2, paired=True)


def test_the_sentence_does_not_mislead():
    rings = [ig.Graph.Ring(5) + 1 + [(v, 5)] for v in range(4)]
    paths = [ig.Graph.Star(6, center=v) for v in range(3)]
    test = dwc.group_test(rings[:2], [*rings[2:], *paths], 2, names=("ill", "well"), n_resamples=9)
    assert "12 of the 20 pairs within well; those count as 0" in str(test)
    assert "first" not in str(test) + str(test.vertices) and "first" in test.vertices[0]
    alike = [ig.Graph.Full(3) + 7 + [(0, 3 + v)] for v in range(7)]
    for graph in alike:
        graph.es["weight"] = 0.7
    test = dwc.group_test(alike[:3], alike[3:], 2, weights=True, statistic="min_degree")
    assert (test.statistic, test.pvalue) == (0, 1) and "a difference of 0;" in str(test)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"strata": ([1] * 12, [1] * 12)}, "strata of the second group: .* 12 rows for 13"),
        ({"strata": ([1] * 12, [2] * 13)}, "no stratum has subjects of both"),
        ({"strata": ([1] * 12, [None] * 13)}, r"strata of .* missing for second\[0\]"),
        ({"strata": [1] * 25}, "two lists"),
        ({"paired": True}, "12 and 13"),
        ({"paired": True, "strata": ([], [])}, "not both"),
        ({"n_resamples": math.inf}, "past a million"),
    ],
)
def test_bad_designs(options, message):
    everyone = subjects(random.Random(0), [12] * 25)
    with pytest.raises(ValueError, match=message):
        dwc.group_test(everyone[:12], everyone[12:], 2, **options)


def test_the_brain_cohort_by_site(data, compiled_kernels):
    strata = [sites(data, group) for group in ("td", "asd")]
    test = dwc.group_test(brains(data, "td"), brains(data, "asd"), 14, strata=strata)
    assert test.statistic == pytest.approx(9.7111, abs=1e-4)
    assert test.pvalue == pytest.approx(0.131, abs=0.01)
    assert "the strata alone would produce 1.529" in str(test)
