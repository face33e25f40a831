"""Communities against known groups, and their time beside igraph's Leiden.

The networks, the peers' scores and the scoring (``groundtruth.py``) are in ``DUALDWC_SHARED``.
"""

import contextlib
import functools
import importlib.util
import itertools
import random
import time
from unittest import mock

import igraph as ig
import numpy as np
from scipy import stats

import igraph_dualdwc as dwc
from igraph_dualdwc.heuristics.communities import partition

from ..conftest import SHARED
from ..oracles import answers
from .measure import peak_bytes, verdict, without_numba
from .shapes import SHAPES

SEEDS = range(5)
# The columns of a score: F1 and the matching ratio by default, and the ratio with d=None.
MEASURES = "F1", "MMR", "MMR, d=None"

# Pairs that served only to check rules chosen on other pairs: G, H and the groups, by folder.
HELD_OUT = {
    "yeast_complexes": [
        ("physical_gavin2006", "genetic_costanzo2016", "complexes_complexportal"),
        ("physical_krogan2006_core", "genetic_costanzo2016", "complexes_sgd"),
        ("physical_collins2007", "physical_biogrid", "complexes_complexportal"),
        ("physical_biogrid", "physical_krogan2006_core", "complexes_sgd"),
        ("physical_collins2007", "physical_krogan2006_core", "complexes_sgd"),
        ("physical_biogrid", "physical_gavin2006", "complexes_cyc2008"),
    ],
    "human_complexes": [
        ("physical_bioplex2_huttlin2017", "coessentiality_depmap", "complexes_corum"),
        ("physical_bioplex_hct116", "coessentiality_depmap", "complexes_corum"),
        ("physical_bioplex2_huttlin2017", "physical_bioplex_hct116", "complexes_corum"),
    ],
    "olympics": [("retweets", "mentions", "groups_sports")],
    "highschool": [
        ("diaries", "contacts", "groups_classes"),
        ("diaries", "friendship", "groups_classes"),
    ],
}
# Planted partitions: the range of the groups' sizes, their density in G and in H, and the mean
# number of random edges at a vertex.
PLANTED = [((3, 15), (0.6, 0.4), 4), ((4, 30), (0.5, 0.2), 8), ((10, 40), (0.3, 0.25), 6)]


@functools.cache
def groundtruth():
    spec = importlib.util.spec_from_file_location("groundtruth", SHARED / "groundtruth.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def label(row):
    folder = row["g"].partition("/")[0]
    g, h = (row[layer].partition("/")[2].removesuffix(".tsv") for layer in "gh")
    return f"{folder}: {g}, {h}".replace("physical_", "").replace("_complexes", "")


def scores(G, H, known, confidence, resolution=0.2):
    """The mean of each of the `MEASURES` over the seeds."""
    runs = []
    for seed in SEEDS:
        everything = G.dual_dwc_communities(
            H, d=None, resolution=resolution, confidence=confidence, seed=seed
        )
        kept = [members for members, core in zip(everything, everything.cores) if core.min_degree]
        by_default = groundtruth().score(known, kept)
        runs.append(
            [by_default["f1"], by_default["mmr"], groundtruth().score(known, everything)["mmr"]]
        )
    return np.mean(runs, axis=0)


def communities(options):
    """Communities against known groups, as shares of the best peer's score on each pair"""
    for name, targets in ("scales.jsonl", (0.9, 0.82)), ("communities.jsonl", (0.99, 0.92)):
        shares, others = [], {}
        for row in answers(name):
            G, H, known = groundtruth().load(row)
            peers = row["peers"]
            best = [max(score[key] for score in peers.values()) for key in ("f1", "mmr")]
            shares.append(scores(G, H, known, row["confidence"], "auto")[:2] / best)
            chosen = G.dual_dwc_communities(H, resolution="auto", confidence=row["confidence"])
            yield {
                "pair": label(row),
                **dict(zip(MEASURES, shares[-1])),
                "chose": chosen.resolution,
            }
            other_calls = {
                "dual_dwc_peaks, k=2": G.dual_dwc_peaks(H, 2),
                "community_cores, k=2": dwc.community_cores(G, H, 2).values(),
            }
            figures = {name: groundtruth().score(known, sets) for name, sets in other_calls.items()}
            figures = {name: (each["f1"], each["mmr"]) for name, each in (peers | figures).items()}
            figures["resolution=0.2"] = scores(G, H, known, row["confidence"])[:2]
            for method, pair in figures.items():
                others.setdefault(method, []).append(np.divide(pair, best))
        if not shares:
            continue
        means = np.mean(shares, axis=0)
        yield {"pair": f'{name}: mean with "auto"', **dict(zip(MEASURES, means))}
        verdicts = [verdict(mean, least=least) for mean, least in zip(means, targets)]
        yield {"pair": "target", **dict(zip(MEASURES, verdicts))}
        for method, rows in others.items():
            yield {"pair": f"mean with {method}", **dict(zip(MEASURES, np.mean(rows, axis=0)))}


def planted_partition(size_range, densities, noise, seed):
    """80 groups among vertices of which two in seven are in none, with hubs in the noise."""
    rng = np.random.default_rng(seed)
    sizes = np.exp(rng.uniform(*np.log(size_range), 80)).astype(np.int64)
    n = int(1.4 * sizes.sum())
    groups = [sorted(ids.tolist()) for ids in np.split(rng.permutation(n), np.cumsum(sizes))[:-1]]
    pairs = np.array([pair for group in groups for pair in itertools.combinations(group, 2)])
    activity = rng.lognormal(0, 0.8, n)
    layers = []
    for density in densities:
        random_edges = rng.choice(n, (n * noise // 2, 2), p=activity / activity.sum())
        edges = np.concatenate([pairs[rng.random(len(pairs)) < density], random_edges])
        layers.append(ig.Graph(n, edges.tolist()).simplify())
    return *layers, groups


@contextlib.contextmanager
def first_corrections(count):
    """Switch off all but the first `count` of the steps that the partition adds to Leiden."""

    def unchanged(*arguments):
        *_, community, _ = arguments
        return community

    replacements = [
        (
            "_node_weights_by_strength",
            lambda n, edges, resolution: partition.potts_node_weights(n, resolution),
        ),
        ("_drop_weak_members", unchanged),
        ("_restore_scattered", unchanged),
    ]
    with contextlib.ExitStack() as stack:
        for name, replacement in replacements[count:]:
            stack.enter_context(mock.patch.object(partition, name, replacement))
        yield


def community_corrections(options):
    """The partition's corrections, added in turn, as mean shares of plain Leiden's scores"""
    if SHARED is None:
        return
    held_out = [
        {
            "g": f"{folder}/{g}.tsv",
            "h": f"{folder}/{h}.tsv",
            "groups": f"{folder}/{groups}.txt",
            "confidence": folder.endswith("complexes"),
        }
        for folder, pairs in HELD_OUT.items()
        for g, h, groups in pairs
    ]
    collections = {
        name: [(*groundtruth().load(row), row["confidence"]) for row in rows]
        for name, rows in (("chosen on", answers("communities.jsonl")), ("held out", held_out))
    }
    collections["planted"] = [
        (*planted_partition(*parameters, seed), False) for parameters in PLANTED for seed in (7, 8)
    ]
    steps = "plain", "hubs", "and weak members", "and scattered"
    for name, cases in collections.items():
        results = []
        for count, step in enumerate(steps):
            with first_corrections(count):
                results.append(np.array([scores(*case) for case in cases]))
            means = (results[-1] / results[0]).mean(axis=0)
            yield {"pairs": f"{len(cases)} {name}", "step": step, **dict(zip(MEASURES, means))}


def area_under_curve(values, is_match):
    """The chance that a matching community has a higher value than one that does not match."""
    matching, others = values[is_match], values[~is_match]
    return stats.mannwhitneyu(matching, others).statistic / (len(matching) * len(others))


def community_evidence(options):
    """The share of communities that match a known complex, by their core at k = 2"""
    degrees, matches, areas = [], [], []
    for row in answers("communities.jsonl"):
        if not row["confidence"]:  # only the protein networks have enough communities
            continue
        G, H, known = groundtruth().load(row)
        found = G.dual_dwc_communities(H, 2, d=None, resolution=0.2, confidence=True)
        is_match = groundtruth().matches(known, list(found)).any(axis=0)
        degree = np.array([core.min_degree if core else -1 for core in found.cores])
        strength = sum(
            np.array([2 * sum(layer.subgraph(ids).es["weight"]) / len(ids) for ids in found])
            / max(layer.es["weight"])
            for layer in (G, H)
        )
        degrees.append(degree)
        matches.append(is_match)
        areas.append([area_under_curve(values, is_match) for values in (degree, strength)])
    if not degrees:
        return
    degree, is_match = np.minimum(np.concatenate(degrees), 3), np.concatenate(matches)
    for value, core in zip(range(-1, 4), ("none", "d = 0", "d = 1", "d = 2", "d >= 3")):
        chosen = is_match[degree == value]
        yield {"core": core, "communities": len(chosen), "share": chosen.mean()}
    for ranking, area in zip(("core", "mean strength"), np.mean(areas, axis=0)):
        yield {"core": f"mean ROC area, ranked by {ranking}", "share": area}


def cpu_seconds(call, runs=2):
    times = []
    for _ in range(runs):
        start = time.process_time()
        call()
        times.append(time.process_time() - start)
    return min(times)


def communities_at_scale(options):
    """Communities on social, beside igraph's community_leiden on the mean of the layers"""
    random.seed(0)
    measured = []
    for scale in options.scale / 10, options.scale:
        G, H, _ = SHAPES["social"](scale)
        mean = ig.Graph(G.vcount(), G.get_edgelist() + H.get_edgelist())
        mean.es["weight"] = 0.5
        mean.simplify(combine_edges="sum")
        theirs = cpu_seconds(
            functools.partial(mean.community_leiden, weights="weight", resolution=0.2)
        )
        for resolution, most in (0.2, 2), ("auto", 3.5), (None, 3.5):
            given = {} if resolution is None else {"resolution": resolution}
            call = functools.partial(G.dual_dwc_communities, H, **given)
            ours = cpu_seconds(call)
            row = {
                "work": f"{G.vcount():,} vertices, resolution {resolution or 'left out'}",
                "seconds": ours,
                "Leiden's": theirs,
                "ratio": ours / theirs,
                "target": verdict(ours / theirs, most=most) if scale == options.scale else None,
            }
            if resolution == 0.2:
                memory = peak_bytes(call)
                measured.append(np.array([ours, theirs, memory]))
                row["megabytes"] = memory / 1e6
            yield row
        if scale < options.scale:
            with without_numba():
                plain = cpu_seconds(functools.partial(call, resolution=0.2), runs=1)
            yield {"work": "0.2 without numba", "seconds": plain, "ratio": plain / theirs}
    ours, theirs, memory = measured[1] / measured[0]
    yield {
        "work": "growth at ten times the size",
        "seconds": ours,
        "Leiden's": theirs,
        "ratio": ours / theirs,
        "target": verdict(ours / theirs, most=1),
        "megabytes": memory,
    }
