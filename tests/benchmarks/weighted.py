"""Each shape with seeded weights, against the same shape without."""

import functools

import numpy as np

import igraph_dualdwc as dwc

from .. import networks as public
from ..conftest import SHARED
from .measure import beside, best_of, ctrl_c_delay, verdict
from .shapes import SHAPES

KINDS = "counts", "heavy", "floats"


def draw_weights(count, kind, seed):
    """Small counts, heavy-tailed counts, or floats."""
    rng = np.random.default_rng(seed)
    if kind == "floats":
        return rng.lognormal(0, 0.5, count).tolist()
    return (rng.geometric(0.6, count) if kind == "counts" else rng.zipf(2.0, count)).tolist()


def weigh(graphs, kind):
    for seed, graph in enumerate(graphs):
        graph.es["weight"] = draw_weights(graph.ecount(), kind, seed)


def telling_k(G, H, k):
    """A k near the shape's own whose answer is neither one edge nor all, if there is one."""
    ks = [k * factor for factor in (1, 0.75, 1.5, 0.5, 2)]
    sizes = [len(G.dual_dwc(H, own, weights=True, capacity=True)) for own in ks]
    return max(zip(ks, sizes), key=lambda pair: (2 < pair[1] < G.vcount(), pair[1] > 0))[0]


def ratios(G, H, k, kind):
    """The times with weights, and with capacities too, over that without."""
    plain = best_of(lambda: G.dual_dwc(H, k))[0]
    weigh([G, H], kind)
    g, h = (best_of(lambda graph=graph: graph.es["weight"])[0] for graph in (G, H))
    weighted, best = best_of(lambda: G.dual_dwc(H, k, weights=True))
    cut = telling_k(G, H, k)
    both, other = best_of(lambda: G.dual_dwc(H, cut, weights=True, capacity=True))
    for found in best, other:
        reached = min(found.subgraphs()[1].strength(weights="weight")) if found.min_degree else 0
        assert np.isclose(reached, found.min_degree or 0, rtol=1e-6)
    return (weighted - h) / plain, (both - g - h) / plain, f"{len(best)}, {len(other)} at {cut:g}"


def weights(options):
    """With weights, and capacities too, over the time without; less igraph's handing over"""
    for name in options.shapes:
        large, small = (SHAPES[name](options.scale / part) for part in (1, 10))
        for kind in KINDS:
            weighted, both, sizes = ratios(*large, kind)
            growth = max(np.divide((weighted, both), ratios(*small, kind)[:2]))
            yield {
                "shape": name,
                "kind": kind,
                "weights": f"{weighted:.2f} {verdict(weighted, 3)}",
                "capacity too": f"{both:.2f} {verdict(both, 6)}",
                "growth": f"{growth:.2f} {verdict(growth, 2)}",
                "sizes": sizes,
            }


def heavy(options):
    """What else weights must not cost"""
    G, H, k = SHAPES["geometric"](options.scale)
    weigh([G, H], "counts")
    times = []
    for unit in 2, 10**12:
        for graph in G, H:
            graph.es["scaled"] = [unit * w for w in graph.es["weight"]]
        call = functools.partial(G.dual_dwc, H, unit * k, weights="scaled", capacity="scaled")
        times.append(best_of(call)[0])
    yield beside("geometric, weights of 10**12", times[1], "of 2", times[0], most=1.2)
    G, H, k = SHAPES["torus"](10 * options.scale)
    weigh([G], "counts")
    delay = max(ctrl_c_delay(lambda: G.dual_dwc(H, k, capacity=True), t) for t in (0.1, 0.5, 1))
    yield beside("Ctrl-C with capacities, torus times ten", delay, "a second", 1, most=1)
    if SHARED:
        brains = public.brains(SHARED / "data", "td")
        plain = best_of(lambda: dwc.pairwise(brains, brains, 14))[0]
        weigh(brains, "floats")
        for name, more in ("weights", {}), ("capacity too", {"capacity": True}):
            call = functools.partial(dwc.pairwise, brains, brains, 14, weights=True, **more)
            yield beside(f"brain pairs, {name}", best_of(call)[0], "unweighted", plain, most=5)
