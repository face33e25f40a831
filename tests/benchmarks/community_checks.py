"""The choice of the communities' scale on new data, and the error rate of their test."""

import igraph as ig
import numpy as np
from scipy.spatial import KDTree

import igraph_dualdwc as dwc

from ..conftest import SHARED
from ..oracles import answers
from ..planted import planted_layers
from .communities import groundtruth
from .measure import verdict

FIXED_RESOLUTIONS = 0.5, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002, "modularity"
# The arguments of `planted_layers`. None of these, nor of the mixtures, was used to make the rule.
PLANTED = {
    "planted": [
        (120, (3, 8), (0.7, 0.6), (2, 3)),
        (50, (8, 25), (0.4, 0.3), (5, 5)),
        (25, (25, 70), (0.15, 0.15), (3, 6)),
        (12, (60, 200), (0.06, 0.05), (2, 4)),
        (4, (250, 500), (0.02, 0.025), (2, 2)),
        (30, (5, 150), (0.2, 0.15), (4, 4)),
        (8, (20, 35), (0.9, 0.8), (50, 40)),
    ],
    "one dense layer": [
        (60, (4, 14), (0.4, 0.9), (1, 25)),
        (12, (40, 90), (0.05, 0.5), (0.5, 30)),
        (5, (150, 300), (0.2, 0.015), (25, 1)),
    ],
    "three layers": [
        (70, (4, 12), (0.5, 0.5, 0.7), (2, 4, 9)),
        (20, (20, 60), (0.2, 0.1, 0.3), (4, 3, 10)),
        (6, (100, 300), (0.04, 0.03, 0.06), (2, 2, 6)),
    ],
}
# Gaussian mixtures: the number of groups, their size, the dimension, and the spread of the centres.
MIXTURES = (80, 8, 16, 1.3), (30, 25, 16, 1), (15, 80, 30, 0.7), (4, 400, 40, 0.4)
STUDIES = 300


def mixture_layers(count, size, dimension, spread):
    """The graphs of ten nearest neighbours in two independent views of the same groups."""
    rng = np.random.default_rng(100)
    group = np.repeat(np.arange(count), size)
    layers = []
    for _ in "GH":
        points = rng.normal(rng.normal(0, spread, (count, dimension))[group])
        nearest = KDTree(points).query(points, 11)[1]
        edges = [(row[0], other) for row in nearest.tolist() for other in row[1:]]
        layers.append(ig.Graph(len(group), edges).simplify())
    return layers, np.arange(len(group)).reshape(count, size).tolist()


def community_scales(options):
    """Scores of "auto" and of 0.2, as mean shares of those of the best fixed resolution"""
    if SHARED is None:
        return
    kinds = {
        kind: [planted_layers(*shape, seed=100) for shape in shapes]
        for kind, shapes in PLANTED.items()
    }
    kinds["nearest neighbours"] = [mixture_layers(*shape) for shape in MIXTURES]
    for kind, cases in kinds.items():
        shares = []
        for (G, *H), groups in cases:
            runs = (G.dual_dwc_communities(H, resolution=r) for r in ("auto", *FIXED_RESOLUTIONS))
            auto, *fixed = ([*groundtruth().score(groups, found).values()] for found in runs)
            shares.append([auto, fixed[FIXED_RESOLUTIONS.index(0.2)]] / np.max(fixed, axis=0))
        columns = "F1", "MMR", "F1 at 0.2", "MMR at 0.2"
        figures = dict(zip(columns, np.mean(shares, axis=0).ravel()))
        yield {"networks": f"{len(cases)}: {kind}", **figures, "lowest F1": np.min(shares, 0)[0, 0]}


def unrelated_layers(shape, null, seed):
    """G has groups. H has groups on other vertices, or else only the hubs of G."""
    (G, H), _ = planted_layers(*shape, seed)
    rng = np.random.default_rng([seed, 1])
    if null == "relabel":
        return G, H.permute_vertices(rng.permutation(H.vcount()).tolist())
    degree = np.array(G.degree())
    edges = rng.choice(G.vcount(), (H.ecount(), 2), p=degree / degree.sum())
    return G, ig.Graph(G.vcount(), edges.tolist()).simplify()


def community_level(options):
    """The share of studies with any community at p <= 0.05, with 19 draws each"""
    small, large = (12, (4, 10), (0.7, 0.6), (3, 3)), (3, (20, 30), (0.25, 0.25), (2, 2))
    for groups, shape, null, are_related in [
        ("small", small, "relabel", False),
        ("large", large, "relabel", False),
        ("small", small, "rewire", False),
        ("small", small, "relabel", True),
        ("large", large, "relabel", True),
    ]:
        findings = []
        for seed in range(STUDIES // 6 if are_related else STUDIES):
            if are_related:
                G, H = planted_layers(*shape, seed)[0]
            else:
                G, H = unrelated_layers(shape, null, seed)
            chosen = G.dual_dwc_communities(H, resolution="auto").resolution
            has_finding = {}
            for resolution in {chosen, 0.2}:
                found = G.dual_dwc_communities(H, 2, resolution=resolution)
                table = dwc.community_significance(found, null=null, n_resamples=19, seed=seed)
                has_finding[resolution] = any(row["pvalue"] <= 0.05 for row in table)
            findings.append([has_finding[0.2], has_finding[chosen]])
        shares = np.mean(findings, axis=0)
        yield {
            "layers": f"{'related' if are_related else 'unrelated'}, {groups} groups",
            "null": null,
            "studies": len(findings),
            **dict(zip(("at 0.2", "after auto"), shares)),
            "target": None if are_related else verdict(shares.max(), most=0.07),
        }


def community_study(options):
    """The share of the communities of Collins and Costanzo that match a complex, by their test"""
    for row in answers("communities.jsonl")[:1]:
        G, H, known = groundtruth().load(row)
        found = G.dual_dwc_communities(H, resolution="auto", confidence=True)
        is_significant = np.array([r["pvalue"] <= 0.05 for r in dwc.community_significance(found)])
        is_match = np.array([r["overlap"] >= 0.25 for r in dwc.match_groups(found, known)])
        for name, chosen in ("p <= 0.05", is_significant), ("others", ~is_significant):
            yield {
                "communities": name,
                "count": int(chosen.sum()),
                "share": is_match[chosen].mean(),
            }
