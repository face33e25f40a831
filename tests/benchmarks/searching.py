"""The two searches against the best sets known, and the statistics beside a solve."""

import functools

import networkx as nx

import igraph_dualdwc as dwc

from .. import networks as public
from ..conftest import SHARED
from ..oracles import answers, to_networkx
from .measure import beside, best_of, peak_bytes, verdict, without_numba
from .shapes import SHAPES


def modules(options):
    """The first module, beside the best known"""
    for row in answers("modules.jsonl"):
        G, H, k, ids = public.problem(SHARED / "data", row)
        held = [] if row["containing"] is None else [ids.index(row["containing"])]
        size, known = row["max_size"], row["min_degree"]
        call = functools.partial(G.dual_dwc_modules, H, k, max_size=size, containing=held, top=1)
        seconds, (found,) = best_of(call, runs=1)
        with without_numba():
            plain, (same,) = best_of(call, runs=1)
        assert same == found and found.upper_bound >= known
        yield {
            "network": f"{public.label(row)}, {size} around {row['containing']}",
            "known": known,
            "found": found.min_degree,
            "bound": found.upper_bound,
            "seconds": seconds,
            "target": verdict(seconds, most=2),
            "plain": plain,
        }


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
            yield {
                "work": f"{name}, {G.vcount():,} vertices",
                "seconds": seconds,
                "solves": seconds / solve,
                "bound over the last": last.upper_bound / reached,
                "bytes an edge": peak_bytes(call) / (G.ecount() + H.ecount()),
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
