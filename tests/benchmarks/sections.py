"""The benchmark's tables. Each function yields rows, and checks the answers that it times."""

import functools
import os
import pickle
import tempfile
from pathlib import Path

import igraph as ig
import networkx as nx

import igraph_dualdwc as dwc

from .. import networks as public
from ..conftest import SHARED
from ..oracles import algorithm_1, degrees, in_order, to_networkx
from . import peer
from .choosing import first_run, loops, one_call, weighted_frontier
from .communities import (
    communities,
    communities_at_scale,
    community_corrections,
    community_evidence,
)
from .community_checks import community_level, community_scales, community_study
from .files import reading
from .first_studies import first_studies
from .group_tests import group_covariates, group_designs, unequal_groups
from .measure import (
    PLAIN,
    beside,
    best_of,
    ctrl_c_delay,
    floor,
    in_new_process,
    peak_bytes,
    verdict,
    without_numba,
)
from .releases import releases
from .resampling import cohort, tests
from .searching import (
    average,
    average_without_numba,
    module_limits,
    modules,
    searches_at_scale,
    statistics,
)
from .shapes import SHAPES, known_answer
from .side_tables import side_tables
from .spinning import spin_level, spin_limits, spin_power, spin_speed, spin_values
from .weighted import heavy, weights

TIMES_THE_FLOOR = {
    "social": 1, "geometric": 1, "unrelated": 5, "clique_chain": 8, "peel_cascade": 8,
    "cut_cascade": 8, "torus": 10, "regular": 8, "ring": 8,
}  # fmt: skip
PLAIN_TIMES_THE_FLOOR = {"social": 1.5, "geometric": 2, "unrelated": 4}


LARGE = "sanremo2016", "homo", "sacchcere", "yeast2"
PUBLIC = [row for row in public.ROWS if row["data"] in LARGE]
PUBLIC.append({"data": "sacchcere", "g": 2, "h": [4], "k": 9})
PUBLIC_G = dict.fromkeys((row["data"], row["g"]) for row in PUBLIC)


@functools.cache
def shape(name, scale):
    return SHAPES[name](scale)


def check(name, G, H, k, best):
    """Against the shape's own answer; for a random shape, against igraph's cuts and degrees."""
    if known := known_answer(name, G):
        assert (best.min_degree, sum(map(len, best.optima)), len(best.optima)) == known, name
    else:
        assert min(degrees(H, best.vertices)) == best.min_degree, name
        assert not G.dual_dwc_components(H, k, best.min_degree + 1), name
        if G.vcount() < 1_000_000:  # beyond that, Gomory-Hu trees take many minutes
            assert best == G.dual_dwc(H, k, method="gomory_hu"), name


def solved(name, scale):
    G, H, k = shape(name, scale)
    base = floor(G, H)
    seconds, best = best_of(lambda: G.dual_dwc(H, k))
    check(name, G, H, k, best)
    return base, seconds, best


def shapes(options):
    """dual_dwc on each shape"""
    for name in options.shapes:
        G, H, k = shape(name, options.scale)
        base, seconds, _ = solved(name, options.scale)
        small_base, small_seconds, _ = solved(name, options.scale / 10)
        growth = (seconds / base) / (small_seconds / small_base)
        edges = G.ecount() + H.ecount()
        memory = peak_bytes(functools.partial(G.dual_dwc, H, k)) / edges
        yield {
            "shape": name,
            "edges": f"{edges:,}",
            "seconds": seconds,
            "floors": f"{seconds / base:.2f}",
            "target": verdict(seconds / base, TIMES_THE_FLOOR.get(name, 100)),
            "growth": f"{growth:.2f} {verdict(growth, 2)}",
            "bytes an edge": f"{memory:.0f} {verdict(memory, 150)}",
        }


def plain(options):
    """dual_dwc without numba"""
    for name in options.shapes:
        G, H, k = shape(name, options.scale)
        base, compiled, best = solved(name, options.scale)
        with without_numba():
            seconds, same = best_of(functools.partial(G.dual_dwc, H, k))
        assert same == best, name
        most = PLAIN_TIMES_THE_FLOOR.get(name)
        yield {
            "shape": name,
            "seconds": seconds,
            "floors": f"{seconds / base:.2f}",
            "target": verdict(seconds / base, most) if most else "",
            "times compiled": f"{seconds / compiled:.1f} {verdict(seconds / compiled, 50)}",
        }


def cuts(options):
    """k_edge_subgraphs beside the C++ peer, in seconds"""
    for name in options.shapes:
        G, _, k = shape(name, options.scale)
        seconds, cover = best_of(functools.partial(G.k_edge_subgraphs, k))
        row = {"shape": name, "from a Graph": seconds}
        if name == "triangles":  # the least that any way to a VertexCover of these lists costs
            sets = list(cover)
            row["igraph's cover"] = best_of(functools.partial(ig.VertexCover, G, sets))[0]
            seconds -= row["igraph's cover"]
        if options.peer:
            theirs, sets = peer.k_edge_subgraphs(options.peer, G, k)
            assert sets is None or in_order(s for s in sets if len(s) > 1) == list(cover), name
            ratio = seconds / (theirs or peer.PATIENCE)
            row["peer"] = f"{theirs:.3f}" if theirs else f"over {peer.PATIENCE}"
            row["ratio"] = f"{ratio:.2f} {verdict(ratio, 1)}"
        yield row


def coreness(options):
    """k_edge_coreness beside ECo-Decompose, in seconds"""
    graphs = {"social": shape("social", options.scale)[0]}
    for data, g in PUBLIC_G if SHARED else ():
        graphs[f"{data} {g}"] = public.load(SHARED / "data", data)[0][g]
    for name, G in graphs.items():
        seconds, found = best_of(G.k_edge_coreness)
        for k in {1, 2, max(found) // 2 + 1, max(found), max(found) + 1}:
            assert sum(G.k_edge_subgraphs(k).sizes()) == sum(own >= k for own in found), name
        if options.decomposer:
            theirs = peer.decomposition(options.decomposer, G)
            yield beside(name, seconds, "ECo-Decompose", theirs, most=1)
        else:
            yield {"work": name, "seconds": seconds}


def networks(options):
    """dual_dwc on the public networks, in floors: warm, and as a fresh process's first call"""
    for row in PUBLIC if SHARED else ():
        G, Hs, k, _ = public.problem(SHARED / "data", row)
        call = functools.partial(G.dual_dwc, Hs, k)
        base, (seconds, best) = floor(G, *Hs), best_of(call)
        if "min_degree" in row:
            sizes = [len(s) for s in best.optima]
            assert (best.min_degree, sizes) == (row["min_degree"], row["optima_sizes"])
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "graphs")
            path.write_bytes(pickle.dumps((G, Hs)))
            setup = f"import pickle, igraph_dualdwc; G, Hs = pickle.load(open({str(path)!r}, 'rb'))"
            cold, plain = (
                min(in_new_process(before + setup, f"G.dual_dwc(Hs, {k})") for _ in range(2)) / base
                for before in ("", PLAIN)
            )
        yield {
            "network": row["data"],
            "G; H": f"{row['g']}; {', '.join(map(str, row['h']))}",
            "k": k,
            "seconds": seconds,
            "warm": f"{seconds / base:.2f} {verdict(seconds / base, 2)}",
            "cold": f"{cold:.2f} {verdict(cold, 12)}",
            "cold and plain": f"{plain:.2f} {verdict(plain, 12)}",
        }


def networkx(options):
    """Beside networkx; the ratio is how many times faster we are"""
    G, H, k = shape("geometric", 0.02 * options.scale)
    g, h = to_networkx(G), to_networkx(H)
    seconds, cover = best_of(lambda: G.k_edge_subgraphs(k))
    theirs, sets = best_of(lambda: list(nx.k_edge_subgraphs(g, k)))
    assert in_order(s for s in sets if len(s) > 1) == list(cover)
    yield beside("k_edge_subgraphs, small geometric", seconds, "networkx", theirs, least=1000)
    seconds, best = best_of(lambda: G.dual_dwc(H, k))
    theirs, expected = best_of(lambda: algorithm_1(g, [h], k))
    assert (best.min_degree, best.optima) == expected
    yield beside("dual_dwc, small geometric", seconds, "Algorithm 1", theirs, least=1000)
    if SHARED:
        Gs, Hs = (public.brains(SHARED / "data", group) for group in ("asd", "td"))
        seconds, cohort = best_of(lambda: dwc.pairwise(Gs, Hs, 14))
        sample = [(to_networkx(Gs[i]), [to_networkx(Hs[i])], 14) for i in range(0, len(Gs), 5)]
        theirs, expected = best_of(lambda: [algorithm_1(*pair)[0] for pair in sample])
        assert cohort.min_degree.diagonal()[::5].tolist() == expected
        each, theirs = seconds / cohort.size.size, theirs / len(sample)
        yield beside("pairwise, a brain pair", each, "Algorithm 1", theirs, least=1000)


def hierarchy(options):
    """The other questions"""
    G, H, k = shape("social", options.scale)
    seconds, coreness = best_of(lambda: G.dual_coreness(H, k))
    assert max(coreness) == G.dual_dwc(H, k).min_degree
    yield beside("dual_coreness, social", seconds, "floor", floor(G, H), most=20)
    seconds, frontier = best_of(lambda: G.dual_dwc_frontier(H))
    alone, each = best_of(lambda: [G.dual_dwc(H, k) for k in frontier])
    assert each == [frontier[k] for k in frontier]
    yield beside("dual_dwc_frontier, social", seconds, "each k alone", alone, most=0.2)
    yield beside("dual_dwc_frontier, social", seconds, "floor", floor(G, H), most=6)
    near, far, reach = shape("geometric", options.scale)
    trees, auto = (
        best_of(functools.partial(near.dual_dwc, far, reach, method=method))[0]
        for method in ("gomory_hu", "auto")
    )
    yield beside("gomory_hu, geometric", trees, "auto", auto, most=20)
    trees, auto = (
        best_of(functools.partial(near.k_edge_subgraphs, reach, method=method))[0]
        for method in ("gomory_hu", "auto")
    )
    yield beside("the same for k_edge_subgraphs", trees, "auto", auto, most=20)
    if SHARED:
        G, H = public.load(SHARED / "data", "higgs")[0].values()
        seconds, peaks = best_of(lambda: G.dual_dwc_peaks(H, 1))
        assert len(peaks) == 10_400
        yield beside("dual_dwc_peaks, higgs, k = 1", seconds, "floor", floor(G, H))


def baselines(options):
    """The baselines on sanremo2016, with G mentions and H retweets"""
    if SHARED:
        layers, _ = public.load(SHARED / "data", "sanremo2016")
        for row in dwc.compare(layers[2], layers[1], [5]):
            yield {
                key: row[key]
                for key in ("method", "size", "min_degree", "edge_connectivity", "seconds")
            }


def startup(options):
    """Start-up, each in a new process"""
    imports = [in_new_process("import igraph, numpy", "import igraph_dualdwc") for _ in range(5)]
    yield {"work": "import", "seconds": min(imports), "target": verdict(min(imports), 0.1)}
    setup = "import igraph, igraph_dualdwc; G = igraph.Graph.Ring(9)"
    with tempfile.TemporaryDirectory() as cache:
        for work in "numba, first compile", "numba, from its cache":
            env = {**os.environ, "NUMBA_CACHE_DIR": cache}
            seconds = in_new_process(setup, "G.dual_dwc(G, 2, method='local_flow')", env)
            target = verdict(seconds, 6) if "first" in work else ""
            yield {"work": work, "seconds": seconds, "target": target}


def tenfold(options):
    """Ten times the size; the longest wait after Ctrl-C, of several moments in a solve"""
    for name in options.shapes:
        G, H, k = SHAPES[name](10 * options.scale)
        call = functools.partial(G.dual_dwc, H, k)
        base, (seconds, best) = floor(G, H), best_of(call, runs=1)
        check(name, G, H, k, best)
        compiled = max(ctrl_c_delay(call, min(seconds, 3) * i / 6) for i in range(1, 6))
        with without_numba():
            interpreted = max(ctrl_c_delay(call, after) for after in (0.05, 0.3, 0.8, 1.5, 3))
        yield {
            "shape": name,
            "seconds": seconds,
            "floors": f"{seconds / base:.2f}",
            "Ctrl-C": f"{compiled:.2f} {verdict(compiled, 1)}",
            "without numba": f"{interpreted:.2f} {verdict(interpreted, 1)}",
        }


SECTIONS = {
    section.__name__: section
    for section in (
        shapes, plain, cuts, coreness, networks, networkx, hierarchy, weights, heavy, tenfold,
        reading, startup, one_call, loops, first_run, weighted_frontier, baselines, statistics,
        modules, module_limits, average, average_without_numba, searches_at_scale,
        communities, community_corrections, community_evidence, communities_at_scale,
        community_scales, community_level, community_study,
        tests, spin_values, spin_speed, spin_level, spin_limits, spin_power,
        first_studies,
        cohort, group_covariates, group_designs, unequal_groups, releases,
        side_tables,
    )
}  # fmt: skip
