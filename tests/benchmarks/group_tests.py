"""How often ``group_test`` rejects in simulated studies, with and without a real effect."""

import functools

import numpy as np

import igraph_dualdwc as dwc

from .measure import verdict

REGIONS = 24
LEVEL = 0.05
MOST_FALSE_POSITIVES = 7  # in percent


def simulated_subject(rng, shift):
    """A sparse random graph with a dense core of about 12 + ``shift`` regions."""
    core = int(np.clip(round(12 + shift + rng.normal()), 4, REGIONS))
    chance = np.full((REGIONS, REGIONS), 0.05)
    chance[:core, :core] = 0.85
    upper = np.triu(rng.random(chance.shape) < chance, 1)
    return upper | upper.T


def motion_study(rng, size, effect=0):
    """The first group moves more, by one standard deviation, and motion shrinks the core."""
    motion = rng.normal(1, 1, size), rng.normal(0, 1, size)
    shifts = -2 * motion[0] - effect, -2 * motion[1]
    return shifts, {"covariates": motion}


def paired_motion_study(rng, size):
    """The same, where each subject is seen twice and has a core size of its own."""
    shifts, adjustment = motion_study(rng, size)
    personal = rng.normal(0, 2, size)
    return [shift + personal for shift in shifts], adjustment


def site_study(rng, size):
    """Four fifths of the first group and one fifth of the second are at a site with large cores."""
    sites = np.arange(size) < 0.8 * size, np.arange(size) < 0.2 * size
    return [4 * site - 2 for site in sites], {"strata": sites}


def rejection_rates(name, study, count, is_null=True, **options):
    """A row with the share of studies that reject, with their adjustment and without it.

    The target is for the overall test. The rate at any vertex is reported beside it.
    """
    rejections = np.zeros((2, 2))
    for seed in range(count):
        rng = np.random.default_rng(seed)
        shifts, adjustment = study(rng)
        groups = [[simulated_subject(rng, shift) for shift in group] for group in shifts]
        for row, given in enumerate((adjustment, {})):
            test = dwc.group_test(*groups, 3, n_resamples=199, seed=seed, **options, **given)
            lowest = min(vertex["pvalue"] for vertex in test.vertices)
            rejections[row] += test.pvalue <= LEVEL, lowest <= LEVEL
    (adjusted, any_vertex), (unadjusted, _) = 100 * rejections / count
    return {
        "the groups differ": name,
        "studies": count,
        "adjusted": f"{adjusted:.1f}",
        "at any vertex": f"{any_vertex:.1f}",
        "not adjusted": f"{unadjusted:.1f}",
        "target": verdict(adjusted, most=MOST_FALSE_POSITIVES) if is_null else "",
    }


def studies(options, count):
    return max(1, int(count * options.scale))


def group_covariates(options):
    """group_test with a covariate: the percentage of studies with p <= 0.05"""
    study = functools.partial(motion_study, size=10)
    yield rejection_rates("only by motion, 10 + 10", study, studies(options, 1000))
    study = functools.partial(motion_study, size=10, effect=2)
    yield rejection_rates("also by 2 regions", study, studies(options, 200), is_null=False)


def group_designs(options):
    """group_test in other designs: the percentage of studies with p <= 0.05"""
    count = studies(options, 500)
    study = functools.partial(motion_study, size=4)
    yield rejection_rates("only by motion, 4 + 4", study, count)
    study = functools.partial(paired_motion_study, size=8)
    yield rejection_rates("only by motion, 8 pairs", study, count, paired=True)
    study = functools.partial(site_study, size=10)
    yield rejection_rates("only by site, 10 + 10", study, count)
