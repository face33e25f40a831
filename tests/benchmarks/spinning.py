"""The spin test and the test over all k: error rates by simulation, known values, and speed."""

import functools
import math

import igraph as ig
import numpy as np

import igraph_dualdwc as dwc

from .. import networks as public
from ..conftest import SHARED
from .measure import beside, best_of, verdict
from .shapes import SHAPES

AXES = "sphere_x", "sphere_y", "sphere_z"
SPIN = {"null": "spin", "coordinates": AXES, "hemisphere": "hemisphere"}
SINGLE_KS = 5, 8, 11
DRAWS = 99

# The uncorrected and the corrected p for the brain at each k, from 1,999 spins of an implementation
# that was written apart from this one.
REFERENCE_SPINS = 1999
REFERENCE = {
    4: (0.18, 0.54),
    5: (0.13, 0.42),
    6: (0.07, 0.27),
    8: (0.012, 0.06),
    10: (0.004, 0.018),
    11: (0.003, 0.016),
    12: (0.014, 0.07),
}


def brain():
    structure, function = dwc.datasets.connectome()
    return structure, dwc.threshold(function, density=0.2)


def simulated_brains(regions, seed, hub_correlation=0.0):
    """Two networks that favour near regions, mirror-image regions and a smooth field of hubs.

    ``regions`` is a graph with the connectome's vertex attributes. The networks are independent
    unless their fields of hubs are correlated.
    """
    rng, n = np.random.default_rng(seed), regions.vcount()
    is_right = np.array(regions.vs["hemisphere"]) == "right"
    points = np.array([regions.vs[axis] for axis in AXES]).T
    points /= np.linalg.norm(points, axis=1, keepdims=True)
    points[is_right, 0] *= -1
    cosines = np.clip(points @ points.T, -1, 1)
    smoothing = np.linalg.cholesky(np.exp((cosines - 1) / 0.36) + 1e-6 * np.eye(n))
    u, v = np.triu_indices(n, 1)
    cost = 2.5 * np.arccos(cosines[u, v]) + 0.7 * (is_right[u] != is_right[v])
    attributes = {key: regions.vs[key] for key in (*AXES, "hemisphere")}

    def network(hubs, density):
        affinity = 0.7 * (hubs[u] + hubs[v]) - cost + rng.normal(size=len(u))
        top = np.argsort(-affinity)[: int(density * len(u))]
        return ig.Graph(n, np.c_[u[top], v[top]].tolist(), vertex_attrs=attributes)

    g_hubs = smoothing @ rng.normal(size=n)
    G = network(g_hubs, 0.3)
    other_hubs = smoothing @ rng.normal(size=n)
    h_hubs = hub_correlation * g_hubs + math.sqrt(1 - hub_correlation**2) * other_hubs
    return G, network(h_hubs, 0.2)


def simulated_tests(regions, pairs, k, hub_correlation=0.0, **null):
    for seed in range(pairs):
        G, H = simulated_brains(regions, seed, hub_correlation)
        yield dwc.significance(G, H, k, n_resamples=DRAWS, seed=seed, **null)


def rejection_rate(pvalues):
    return float(np.mean(np.array(pvalues) <= 0.05))


def rejection_rates(pairs, hub_correlation=0.0, **null):
    """How often p is 0.05 or less, for each way to choose k. An infeasible k is left out."""
    regions = dwc.datasets.connectome()[0]
    pvalues = {f"k = {k}": [] for k in SINGLE_KS} | {"all k": [], "best k, uncorrected": []}
    for test in simulated_tests(regions, pairs, "all", hub_correlation, **null):
        uncorrected = {row["k"]: row["pvalue"] for row in test.to_table()}
        for k in uncorrected.keys() & SINGLE_KS:
            pvalues[f"k = {k}"].append(uncorrected[k])
        pvalues["all k"].append(test.pvalue)
        pvalues["best k, uncorrected"].append(uncorrected[test.k])
    return {name: rejection_rate(values) for name, values in pvalues.items()}


def spin_level(options):
    """How often p <= 0.05 on 400 pairs of independent simulated brains, with 99 draws"""
    pairs = max(int(400 * options.scale), 1)
    spins, relabellings = rejection_rates(pairs, **SPIN), rejection_rates(pairs)
    for name, rate in spins.items():
        target = "" if "uncorrected" in name else verdict(rate, most=0.07)
        yield {"test": name, "spin": rate, "target": target, "relabel": relabellings[name]}


def evenly_spaced_regions():
    """As many regions as the connectome has, on a Fibonacci lattice and its mirror image."""
    index = np.arange(34) + 0.5
    z, angle = 1 - index / 17, math.pi * (1 + math.sqrt(5)) * index
    x, y = np.sqrt(1 - z**2) * np.cos(angle), np.sqrt(1 - z**2) * np.sin(angle)
    attributes = dict(zip(AXES, ([*x, *-x], [*y, *y], [*z, *z])))
    return ig.Graph(68, vertex_attrs=attributes | {"hemisphere": ["left"] * 34 + ["right"] * 34})


def spin_limits(options):
    """Where the spin test's false positives come from: high k, and unevenly spaced regions"""
    pairs = max(int(400 * options.scale), 1)
    for name, regions, k in (
        ("k = 1 to 8", dwc.datasets.connectome()[0], range(1, 9)),
        ("all k, evenly spaced regions", evenly_spaced_regions(), "all"),
    ):
        tests = simulated_tests(regions, pairs, k, **SPIN)
        rate = rejection_rate([test.pvalue for test in tests])
        yield {"test": name, "spin": rate, "target": verdict(rate, most=0.07)}


def spin_power(options):
    """How often the spin test gives p <= 0.05 on 150 pairs whose hubs are correlated"""
    for correlation in 0.5, 0.8, 1.0:
        rates = rejection_rates(max(int(150 * options.scale), 1), correlation, **SPIN)
        del rates["best k, uncorrected"]
        yield {"correlation": correlation, **rates}


def spin_values(options):
    """The brain over all k with 9,999 spins, beside another implementation's p-values"""
    spins = 9999
    rows = dwc.significance(*brain(), "all", weights=True, n_resamples=spins, **SPIN).to_table()
    for k, references in REFERENCE.items():
        for key, reference in zip(("pvalue", "corrected_pvalue"), references):
            ours = rows[k - 1][key]
            error = math.sqrt(reference * (1 - reference) * (1 / spins + 1 / REFERENCE_SPINS))
            errors_apart = abs(ours - reference) / error
            row = {"k": k, "column": key, "ours": ours, "reference": reference}
            yield row | {"standard errors apart": errors_apart, "target": verdict(errors_apart, 3)}


def brain_of_400_regions():
    """The Schaefer parcellation's two networks, and the arguments for its spin test."""
    folder = SHARED / "data" / "enigma_surface"
    structure, function = (
        np.loadtxt(folder / f"{kind}Matrix_ctx_schaefer_400.csv", delimiter=",")
        for kind in ("struc", "func")
    )
    centroids = np.loadtxt(folder / "centroids_schaefer_400.csv", str, delimiter=",", skiprows=1)
    spin = {"null": "spin", "coordinates": centroids[:, 2:5].astype(float)}
    return (
        structure > 0,
        dwc.threshold(function, density=0.2),
        spin | {"hemisphere": centroids[:, 1]},
    )


def spin_speed(options):
    """Spins beside relabellings, and a draw over all k beside the frontier"""
    cases = {
        "68 regions": (*brain(), {"weights": True}, SPIN),
        "block model": (*dwc.datasets.block_model(), {}, {}),
        "social, a tenth": (*SHAPES["social"](0.1 * options.scale)[:2], {}, {}),
    }
    if SHARED:
        G, H, spin = brain_of_400_regions()
        test = functools.partial(dwc.significance, G, H, 5, weights=True)
        relabelled, spun = best_of(test)[0], best_of(functools.partial(test, **spin))[0]
        yield beside("999 spins, 400 regions", spun, "999 relabellings", relabelled)
        yield beside("what the spins add", spun - relabelled, "the limit", 15, most=1)
        layers, _ = public.load(SHARED / "data", "sanremo2016")
        cases["400 regions"] = G, H, {"weights": True}, spin
        cases["sanremo2016"] = layers[2], layers[1], {}, {}
    for name, (G, H, weights, null) in cases.items():
        frontier = best_of(functools.partial(dwc.dual_dwc_frontier, G, H, **weights))[0]
        test = functools.partial(dwc.significance, G, H, "all", **weights, **null)
        few, many = (best_of(functools.partial(test, n_resamples=n))[0] for n in (1, 21))
        work = f"a {null.get('null', 'relabel')} draw over all k, {name}"
        yield beside(work, (many - few) / 20, "the frontier", frontier, most=1.5)
