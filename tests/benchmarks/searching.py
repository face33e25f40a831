"""The two searches against the best sets known, and the statistics beside a solve."""

import functools

import igraph as ig
import networkx as nx
import numpy as np

import igraph_dualdwc as dwc

from .. import networks as public
from ..conftest import SHARED
from ..oracles import answers, to_networkx
from .measure import beside, best_of, ctrl_c_delay, peak_bytes, verdict, without_numba
from .shapes import SHAPES, connectome, weighted_random


def modules(options):
    """The first module, beside the best known"""
    as_good_as_known = []
    for row in answers("modules.jsonl"):
        G, H, k, ids = public.problem(SHARED / "data", row)
        held = [] if row["containing"] is None else [ids.index(row["containing"])]
        size, known = row["max_size"], row["min_degree"]
        call = functools.partial(G.dual_dwc_modules, H, k, max_size=size, containing=held, top=1)
        seconds, (found,) = best_of(call, runs=1)
        with without_numba():
            plain, (same,) = best_of(call, runs=1)
        assert same == found and found.upper_bound >= known
        as_good_as_known.append(found.min_degree >= known)
        yield {
            "network": f"{public.label(row)}, {size} around {row['containing']}",
            "known": known,
            "found": found.min_degree,
            "bound": found.upper_bound,
            "seconds": seconds,
            "target": verdict(seconds, most=2),
            "plain": plain,
        }
    if as_good_as_known:
        yield {
            "network": "cases that are as good as the best known",
            "known": len(as_good_as_known),
            "found": sum(as_good_as_known),
            "bound": None,
            "seconds": None,
            "target": verdict(sum(as_good_as_known), least=29),
            "plain": None,
        }


def _limit_row(work, value, unit, **target):
    outcome = verdict(value, **target) if target else ""
    return {"work": work, "value": f"{value:.3g}", "unit": unit, "target": outcome}


def _components(count, size, weighted):
    """Disjoint cliques. With weights, no two are equally good."""
    graph = ig.Graph.Full(size) * count
    if weighted:
        graph.es["weight"] = np.random.default_rng(0).lognormal(0, 1, graph.ecount()).tolist()
    return graph


def module_limits(options):
    """How the module search grows with max_size and with the components, and how soon it stops"""
    G, H = weighted_random(int(200_000 * options.scale))
    first_module = functools.partial(G.dual_dwc_modules, H, 3, top=1, effort=0.01)
    small, large = (
        best_of(functools.partial(first_module, max_size=size, weights=True))[0]
        for size in (100, 1000)
    )
    yield _limit_row("max_size 1,000 at effort 0.01", large / small, "times max_size 100", most=12)
    for size in 100, 1000, 5000, 15_000:
        # Without weights the exact optimum is too large for any of these, so each is a search.
        call = functools.partial(first_module, max_size=size)
        bytes_per_edge = peak_bytes(call) / (G.ecount() + H.ecount())
        yield _limit_row(f"max_size {size:,}", bytes_per_edge, "bytes an edge", most=400)
        seconds, _ = best_of(functools.partial(call, effort=1), runs=1)
        yield _limit_row(f"max_size {size:,} at effort 1", seconds, "seconds")

    for kind, size, weighted in ("equal", 4, False), ("weighted", 4, True), ("too large", 5, False):
        seconds = []
        for count in 250, 2500:
            graph = _components(count, size, weighted)
            call = functools.partial(
                graph.dual_dwc_modules, graph, 2, max_size=4, top=count, weights=weighted
            )
            seconds.append(best_of(call, runs=3, budget=10)[0])
        ratio = seconds[1] / seconds[0]
        yield _limit_row(f"all modules of 2,500 {kind} components", ratio, "times 250", most=15)

    G, H = connectome(int(2000 * options.scale**0.5))
    call = functools.partial(
        G.dual_dwc_modules, H, 3, max_size=30, top=1, effort=0.1, weights=True, capacity=True
    )
    seconds, _ = best_of(call, runs=1)
    delay = max(ctrl_c_delay(call, seconds * share) for share in np.linspace(0.05, 0.95, 10))
    yield _limit_row("Ctrl-C on a complete connectome", delay, "seconds", most=1)

    worse_count = sum(_is_worse_than_a_pair(seed) for seed in range(24))
    yield _limit_row(
        "at least as good as the best feasible pair", 24 - worse_count, "of 24 runs", least=24
    )


def _is_worse_than_a_pair(seed, k=8):
    G, H = weighted_random(5000, seed)
    weight_in_h = dict(zip(H.get_edgelist(), H.es["weight"]))
    best_pair = max(weight_in_h.get(edge.tuple, 0) for edge in G.es if edge["weight"] >= k)
    found = G.dual_dwc_modules(H, k, max_size=30, top=1, effort=0.2, weights=True, capacity=True)
    return (found[0].min_degree if found else 0) < best_pair * (1 - 1e-8)


def average_without_numba(options):
    """Average degree on a plain install, beside the same call with the compiled kernels"""
    G, H = weighted_random(int(10_000 * options.scale))
    # Every vertex has far more than the lower k. At the higher one, the cuts take most of the time.
    for k, capacity in (3, None), (10, None), (3, True), (16, True):
        work = f"k = {k} with float capacities" if capacity else f"k = {k}"
        call = functools.partial(G.dual_dwc_average, H, k, weights=True, capacity=capacity)
        compiled, found = best_of(call, runs=1)
        with without_numba():
            plain, same = best_of(call, runs=1)
        assert same == found
        yield beside(f"{work}, without numba", plain, "with numba", compiled)


def average(options):
    """Average degree on a plain install, beside the best known and networkx's densest in H"""
    for row in answers("average.jsonl"):
        G, (H,), k, _ = public.problem(SHARED / "data", row)
        with without_numba():
            seconds, found = best_of(functools.partial(G.dual_dwc_average, H, k), runs=1)
        graph = to_networkx(H)
        graph.remove_nodes_from(list(nx.isolates(graph)))
        peer = functools.partial(nx.approximation.densest_subgraph, graph, 10, method="greedy++")
        its_seconds, (density, theirs) = best_of(peer, runs=1)
        gap = found.upper_bound / found.average_degree
        yield {
            "network": public.label(row),
            "over known": found.average_degree / row["average_degree"],
            "bound over it": gap,
            "target": verdict(gap, most=1.1),
            "seconds": seconds,
            "networkx": its_seconds,
            "its average": 2 * density,
            "connected in G": G.induced_subgraph(sorted(theirs)).is_connected(),
        }


def searches_at_scale(options):
    """The searches on social, beside one exact solve"""
    for scale in options.scale / 10, options.scale:
        G, H, k = SHAPES["social"](scale)
        solve = best_of(functools.partial(G.dual_dwc, H, k, method="local_flow"))[0]
        calls = {"average": functools.partial(G.dual_dwc_average, H, k)}
        for size in 10, 30, 500:
            calls[f"modules of {size}"] = functools.partial(G.dual_dwc_modules, H, k, max_size=size)
        for name, call in calls.items():
            seconds, found = best_of(call, runs=1)
            last = found if name == "average" else found[-1]
            reached = last.average_degree if name == "average" else last.min_degree
            bytes_per_edge = None
            if scale < options.scale:  # tracing the memory is too slow at the full size
                bytes_per_edge = peak_bytes(call) / (G.ecount() + H.ecount())
            yield {
                "work": f"{name}, {G.vcount():,} vertices",
                "seconds": seconds,
                "solves": seconds / solve,
                "bound over the last": last.upper_bound / reached,
                "bytes an edge": bytes_per_edge,
            }


def statistics(options):
    """A draw of stability beside a solve, and strata beside none"""
    for row in answers("average.jsonl"):
        G, H, k, _ = public.problem(SHARED / "data", row)
        solve = best_of(functools.partial(G.dual_dwc, H, k))[0]
        draws = best_of(functools.partial(dwc.stability, G, H, k), runs=1)[0]
        yield beside(f"stability, {public.label(row)}", draws / 200, "a solve", solve, most=1)
    if SHARED:
        sites = [public.sites(SHARED / "data", own) for own in ("td", "asd")]
        groups = (public.brains(SHARED / "data", own) for own in ("td", "asd"))
        test = functools.partial(dwc.group_test, *groups, 14, method="local_flow")
        none, by_site = (best_of(functools.partial(test, strata=own))[0] for own in (None, sites))
        yield beside("group_test by site", by_site, "no strata", none, most=1.2)
