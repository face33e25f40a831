import functools
import json
import random
from pathlib import Path

import igraph as ig
import pytest

import igraph_dualdwc as dwc
from igraph_dualdwc.api.exact import highest_feasible_k
from igraph_dualdwc.solver import hubs

from ..generators import cascade_case, planted_case, small_case
from ..oracles import degrees, in_order, subsets

SMALL = [
    json.loads(row) for row in Path(__file__).with_name("small.jsonl").read_text().splitlines()
]
SEEDS = range(120)


def cases():
    for seed in SEEDS:
        for k in range(1, 5):
            yield *small_case(seed), k


@pytest.mark.parametrize("row", SMALL, ids=[row["why"] for row in SMALL])
def test_known_traps(method, row):
    G, *Hs = (ig.Graph(row["n"], edges) for edges in [row["g"], *row["h"]])
    best = G.dual_dwc_collection(Hs, row["k"], method=method)
    assert (best.min_degree, best.optima) == (row["min_degree"], row["optima"])
    assert G.dual_dwc_frontier(Hs, method=method)[row["k"]] == best
    assert max(G.dual_coreness(Hs, row["k"], method=method), default=-1) == (
        best.min_degree if best else -1
    )


def test_optimum(method):
    for G, Hs, truth, k in cases():
        best = G.dual_dwc(Hs, k, method=method)
        assert (best.min_degree, best.optima) == truth.optimum(k)


def test_components(method):
    for G, Hs, truth, k in cases():
        assert list(G.k_edge_subgraphs(k, method=method)) == truth.components(k, 0)
        for d in range(4):
            assert list(G.dual_dwc_components(Hs, k, d, method=method)) == truth.components(k, d)


@pytest.mark.filterwarnings("ignore:not all of the required")
def test_containing(method):
    rng = random.Random(0)
    for G, Hs, truth, k in cases():
        wanted = rng.sample(range(G.vcount()), rng.randint(1, 2))
        best = G.dual_dwc(Hs, k, containing=wanted, method=method)
        assert (best.min_degree, best.optima) == truth.optimum(k, wanted)


def test_coreness_and_peaks(method):
    for G, Hs, truth, k in cases():
        assert G.dual_coreness(Hs, k, method=method) == truth.coreness(k)
        peaks = G.dual_dwc_peaks(Hs, k, method=method)
        assert [(peak.min_degree, *peak.optima) for peak in peaks] == truth.peaks(k)


def test_frontier(method):
    for G, Hs, truth in map(small_case, SEEDS):
        frontier = G.dual_dwc_frontier(Hs, method=method)
        for k in range(1, G.vcount() + 1):
            assert (frontier[k].min_degree, frontier[k].optima) == truth.optimum(k)
            assert frontier[k].k == k
        pairs = set(truth.values.values())
        beaten = {p for p in pairs for q in pairs if p != q and p[0] <= q[0] and p[1] <= q[1]}
        assert frontier.pareto == tuple(sorted(pairs - beaten))
        highest = max((k for k, _ in pairs), default=0)
        assert list(frontier) == list(range(1, highest + 1))
        assert highest_feasible_k(G) == highest


def test_k_edge_coreness(method):
    for G, _, truth in map(small_case, SEEDS):
        cuts = [(s, cut) for s, (cut, _) in truth.values.items()]
        expected = [max((cut for s, cut in cuts if v in s), default=0) for v in G.vs.indices]
        assert G.k_edge_coreness(method=method) == expected


@functools.cache
def with_each_k_alone(case, seed):
    """G, and the vertices of its k-edge-connected subgraphs for k = 1, 2 and on, up to none."""
    G, held = case(seed)[0], []
    while not held or held[-1]:
        held.append(sorted(v for s in G.k_edge_subgraphs(len(held) + 1) for v in s))
    return G, held


@pytest.mark.parametrize("case", [planted_case, cascade_case])
def test_k_edge_coreness_agrees_with_k_edge_subgraphs_for_every_k(method, case):
    for seed in range(8):
        G, held_by_k = with_each_k_alone(case, seed)
        found = G.k_edge_coreness(method=method)
        for k, held in enumerate(held_by_k, 1):
            assert held == [v for v, own in enumerate(found) if own >= k]


def test_community_cores(method):
    rng = random.Random(0)
    for G, Hs, truth, k in cases():
        membership = [rng.choice([0, 0, 0, 3]) for _ in G.vs]
        cores = dwc.community_cores(G, Hs, k, partition=membership, method=method)
        expected = {
            c: truth.optimum(k, within=[v for v, own in enumerate(membership) if own == c])
            for c in (0, 3)
        }
        ranked = sorted(
            ((c, found) for c, found in expected.items() if found[1]),
            key=lambda item: (-item[1][0], -len(item[1][1][0]), item[1][1][0]),
        )
        assert [(c, (core.min_degree, core.optima)) for c, core in cores.items()] == ranked


@functools.cache
def with_one_pass_for_each_d(case, seed):
    G, H, k = case(seed)
    coreness = [-1] * G.vcount()
    for d in range(max(H.coreness()) + 1):
        for vertices in G.dual_dwc_components(H, k, d):
            for v in vertices:
                coreness[v] = d
    return G, H, k, coreness


@pytest.mark.parametrize("case", [planted_case, cascade_case])
def test_the_hierarchy_agrees_with_one_pass_for_each_d(method, case):
    for seed in range(8):
        G, H, k, expected = with_one_pass_for_each_d(case, seed)
        assert G.dual_coreness(H, k, method=method) == expected


def test_renumbering_gives_the_same_optima(method):
    for seed in range(25):
        G, H, k = planted_case(seed)
        new = random.Random(seed).sample(range(G.vcount()), G.vcount())
        moved = [
            ig.Graph(len(new), [(new[u], new[v]) for u, v in g.get_edgelist()]) for g in (G, H)
        ]
        expected = in_order([new[v] for v in s] for s in G.dual_dwc(H, k, method=method).optima)
        assert dwc.dual_dwc(*moved, k, method=method).optima == expected


def test_trying_the_hubs_first_changes_no_answer(method, monkeypatch):
    monkeypatch.setattr(hubs, "_MIN_EDGES_FOR_HUBS", 0)
    monkeypatch.setattr(hubs, "_hub_degrees", lambda multiplex, degree: [5, 3, 3, 2])
    for seed in range(40):
        G, Hs, truth = small_case(seed)
        for k, held in (1, []), (2, []), (2, [0]), (3, [1]):
            best = G.dual_dwc(Hs, k, containing=held, method=method)
            assert (best.min_degree, best.optima) == truth.optimum(k, held)


def test_where_g_starts_to_matter():
    seen = set()
    for G, Hs, truth in map(small_case, range(80)):
        alone = {s: min(min(degrees(H, s)) for H in Hs) for s in subsets(G.vcount())}
        core = set().union(*(s for s, d in alone.items() if d == max(alone.values())))
        frontier = G.dual_dwc_frontier(Hs)
        differ = [k for k in frontier if set().union(*truth.optimum(k)[1]) != core]
        assert frontier.g_matters_from == min(differ, default=None)
        seen.add(frontier.g_matters_from)
    assert seen >= {None, 1, 2}
