"""How often ``group_test`` rejects in simulated studies, with and without a real effect."""

import functools
import itertools
import warnings

import igraph as ig
import numpy as np

import igraph_dualdwc as dwc

from .measure import verdict

REGIONS = 24
LEVEL = 0.05
MOST_FALSE_POSITIVES = 7  # in percent
NULL_KINDS = "none", "motion", "spread", "elsewhere"
GROUP_SIZES = (12, 12), (7, 28), (28, 7)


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


def clique_study(kind, sizes, design, seed):
    """Return two groups, and the arguments that adjust for motion and the design.

    Each subject is a clique that shrinks with head motion. Only "effect" gives the first group
    larger cliques at equal motion. With "motion" and "effect" it moves more, with "spread" its
    sizes vary more, and with "elsewhere" its cliques lie on other vertices. With "strata" there
    are three sites, which change the sizes and favour one group, and a fourth with one subject.
    With "pairs" the two subjects of a pair share a change of size.
    """
    rng = np.random.default_rng(seed)
    count, is_first = sum(sizes), np.arange(sum(sizes)) < sizes[0]
    motion = rng.normal(size=count) + 1.2 * is_first * (kind in ("motion", "effect"))
    noise = rng.normal(size=count) * np.where(is_first & (kind == "spread"), 4.5, 1.5)
    clique_sizes = 20 - 3 * motion + noise + 4 * is_first * (kind == "effect")
    arguments = {"covariates": (motion[is_first], motion[~is_first])}
    if design == "strata":
        sites = rng.binomial(2, np.where(is_first, 0.6, 0.4))
        clique_sizes += 2 * (sites - 1)
        sites[rng.integers(count)] = 3
        arguments["strata"] = sites[is_first], sites[~is_first]
    elif design == "pairs":
        clique_sizes += np.tile(rng.normal(0, 2, sizes[0]), 2)
        arguments["paired"] = True
    clique_sizes = np.rint(clique_sizes).astype(int).clip(8, 36).tolist()
    starts = (6 * is_first * (kind == "elsewhere")).tolist()
    graphs = [
        ig.Graph(start) + ig.Graph.Full(size) + (44 - size - start)
        for size, start in zip(clique_sizes, starts)
    ]
    return graphs[: sizes[0]], graphs[sizes[0] :], arguments


def clique_rejections(kind, sizes, design, count):
    """Return the percentages of studies that reject overall, and at any vertex."""
    rejections = np.zeros(2)
    for seed in range(count):
        first, second, arguments = clique_study(kind, sizes, design, seed)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", ".*equal graphs")
            # Of two cliques, the largest feasible set is the optimum, and is quicker to find.
            test = dwc.group_test(first, second, 3, d=1, n_resamples=199, seed=seed, **arguments)
        lowest = min(vertex["pvalue"] for vertex in test.vertices)
        rejections += test.pvalue <= LEVEL, lowest <= LEVEL
    return 100 * rejections / count


def unequal_groups(options):
    """group_test with covariates on unequal groups: the percentage of studies with p <= 0.05"""
    count = studies(options, 500)
    pair_counts = (12, 12), (28, 28)
    for design in "free", "strata", "pairs":
        all_sizes = pair_counts if design == "pairs" else GROUP_SIZES
        false_positives = []
        for kind, sizes in itertools.product((*NULL_KINDS, "effect"), all_sizes):
            overall, any_vertex = clique_rejections(kind, sizes, design, count)
            target = {"least": 80} if kind == "effect" else {"most": 10}
            if kind != "effect":
                false_positives.append(overall)
            # With "spread" and "elsewhere" the groups do differ at single vertices.
            has_vertex_target = kind not in ("spread", "elsewhere")
            yield {
                "design": design,
                "kind": kind,
                "subjects": f"{sizes[0]} + {sizes[1]}",
                "overall": f"{overall:.1f} {verdict(overall, **target)}",
                "at any vertex": f"{any_vertex:.1f} "
                + (verdict(any_vertex, **target) if has_vertex_target else ""),
            }
        mean = np.mean(false_positives)
        overall = f"{mean:.1f} {verdict(mean, most=MOST_FALSE_POSITIVES)}"
        yield {"design": design, "kind": "mean without effect", "overall": overall}
