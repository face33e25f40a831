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

from ..generators import gnp
from ..networks import brains, sites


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


def test_strata_against_plain_enumeration():
    everyone, distance = study()
    sites = "xxyzxyyy"
    allowed = [
        distance(own, [i for i in range(8) if i not in own])
        for own in itertools.combinations(range(8), 4)
        if sorted(sites[i] for i in own) == sorted(sites[:4])
    ]
    test = functools.partial(
        dwc.group_test, everyone[:4], everyone[4:], 2, strata=([*sites[:4]], [*sites[4:]])
    )
    expected = np.mean(np.array(allowed) >= distance(range(4), range(4, 8)))
    assert test(n_resamples=math.inf).pvalue == expected
    assert test().pvalue == pytest.approx(expected, abs=0.02)
    assert {*abs(test(n_resamples=300).null_distribution).round(9)} == {*allowed}


def test_groups_that_differ_only_by_site():
    sites, rng = ([*"aaaaab"], [*"abbbbb"]), random.Random(0)
    found = np.zeros(2)
    for seed in range(12):
        groups = [subjects(rng, [12 if site == "a" else 7 for site in own]) for own in sites]
        for i, strata in enumerate((sites, None)):
            found[i] += dwc.group_test(*groups, 2, strata=strata, n_resamples=199, seed=seed).pvalue
    assert found[0] / 12 > 0.3 > 0.15 > found[1] / 12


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
        ({"strata": ([1] * 12, [1] * 12)}, "second group has 13 subjects, and its strata have 12"),
        ({"strata": ([1] * 12, [2] * 13)}, "no stratum has subjects of both"),
        ({"strata": ([1] * 12, [None] * 13)}, r"second\[0\] has the stratum None"),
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


def test_the_brain_cohort_by_site(data):
    strata = [sites(data, group) for group in ("td", "asd")]
    test = dwc.group_test(brains(data, "td"), brains(data, "asd"), 14, strata=strata)
    assert test.statistic == pytest.approx(9.7111, abs=1e-4)
    assert test.pvalue == pytest.approx(0.081, abs=0.01)
