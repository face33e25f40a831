from fractions import Fraction

import igraph as ig
import networkx as nx
import pytest

import igraph_dualdwc as dwc
from igraph_dualdwc.baselines.greedy_peeling import adjacency_list, peeling_order
from igraph_dualdwc.network.align import Network

from ..generators import planted_case, small_case
from ..oracles import degrees, subsets

CASES = range(150)


def mean(values):
    return Fraction(sum(values), len(values))


def worth(graphs, variant, vertices):
    across, within = ({"M": min, "A": mean}[letter] for letter in variant)
    return across([within(degrees(graph, vertices)) for graph in graphs])


@pytest.mark.parametrize("variant", ["MM", "AA"])
def test_exact_bff_gives_the_largest_optimum(variant):
    for G, Hs, _ in map(small_case, CASES):
        best = max(subsets(G.vcount()), key=lambda s: (worth([G, *Hs], variant, s), len(s)))
        assert dwc.baselines.bff([G, *Hs], variant) == sorted(best)


@pytest.mark.parametrize("variant", ["MA", "AM"])
def test_heuristic_bff_is_no_worse_than_what_it_has_seen(variant):
    for G, Hs, _ in map(small_case, CASES):
        graphs = [G, *Hs]
        found = dwc.baselines.bff(graphs, variant)
        assert len(found) >= 2 and found == sorted(set(found))
        for rival in range(G.vcount()), dwc.baselines.bff(graphs, "MM"):
            assert worth(graphs, variant, found) >= worth(graphs, variant, rival)


def test_peeling_by_mean_degree_reaches_half_the_aa_optimum():
    for G, H, _ in map(planted_case, range(20)):
        layers = [adjacency_list(G.vcount(), e) for e in Network.of(G, H).multiplex.layers]
        order = peeling_order(layers, sum)
        peeled = max(worth([G, H], "AA", order[i:]) for i in range(len(order)))
        assert peeled <= worth([G, H], "AA", dwc.baselines.bff([G, H], "AA")) <= 2 * peeled


def test_connected_core():
    for G, Hs, truth in map(small_case, CASES):
        assert dwc.baselines.connected_core(G, Hs) == [*truth.optimum(1)[1], []][0]
        for d in range(4):
            assert dwc.baselines.connected_core(G, Hs, d=d) == [*truth.components(1, d), []][0]


def test_densest_connected_is_feasible_and_beats_every_component():
    small = [small_case(seed)[:2] for seed in CASES]
    for G, Hs in small + [(G, [H]) for G, H, _ in map(planted_case, range(20))]:
        found = dwc.baselines.densest_connected(G, Hs)
        assert bool(found) == (G.ecount() > 0)
        for component in G.connected_components():
            if len(component) > 1:
                assert len(found) > 1 and G.subgraph(found).is_connected()
                assert worth(Hs, "AA", found) >= worth(Hs, "AA", component)


def test_densest_connected_keeps_the_vertices_that_hold_g_together():
    path = ig.Graph.Ring(3000, circular=False)
    clique = [1000, 1001, 1002, 1004, 1005, 1006]
    H = ig.Graph(3000, [(u, v) for u in clique for v in clique if u < v])
    assert dwc.baselines.densest_connected(path, H) == list(range(1000, 1007))


def test_input_is_handled_as_by_the_solver():
    G, H = nx.complete_graph("abcde"), nx.MultiGraph(["ec", "ce", "cd", "de", "ee", "az"])
    for variant in "MM", "MA":
        assert dwc.baselines.bff([G, H], variant) == [2, 3, 4]
    assert dwc.baselines.densest_connected(G, H) == [2, 3, 4]
    assert dwc.baselines.bff([ig.Graph()], "AA") == []
    with pytest.raises(ValueError, match="'MM'"):
        dwc.baselines.bff([G], "mm")
