"""The choice of the resolution, and the random generator behind the partition."""

import random
import warnings
from concurrent.futures import ThreadPoolExecutor

import igraph as ig
import numpy as np
import pytest

import igraph_dualdwc as dwc
from igraph_dualdwc.heuristics.communities import agreement, partition, scale

from ..planted import planted_layers

SMALL_AND_DENSE = 20, (6, 10), (0.9, 0.8), (2, 2)
LARGE_AND_LOOSE = 4, (70, 90), (0.1, 0.1), (1, 1)


def recovered(groups, found):
    """The share of the groups that some community matches with a Jaccard index above 2/3."""
    pairs = ([(set(group), set(members)) for members in found] for group in groups)
    return np.mean([any(3 * len(a & b) > 2 * len(a | b) for a, b in each) for each in pairs])


@pytest.mark.parametrize(
    "shape",
    [
        SMALL_AND_DENSE,
        LARGE_AND_LOOSE,
        (5, (30, 50), (0.15, 0.7), (1, 20)),
        (4, (60, 80), (0.1, 0.1, 0.15), (1, 2, 4)),
    ],
    ids=["small", "large", "one dense layer", "three layers"],
)
def test_auto_recovers_planted_groups_and_its_choice_can_be_passed_back(shape):
    (G, *H), groups = planted_layers(*shape, seed=0)
    found = G.dual_dwc_communities(H, resolution="auto", seed=3)
    assert recovered(groups, found) >= 0.9
    assert G.dual_dwc_communities(H, resolution=found.resolution, seed=3) == found


@pytest.mark.parametrize("shape", [SMALL_AND_DENSE, LARGE_AND_LOOSE])
def test_the_shortcuts_for_large_networks_keep_the_scale(shape, monkeypatch):
    monkeypatch.setattr(partition, "_MIN_EDGES_TO_REORDER", 0)
    monkeypatch.setattr(scale, "_SAMPLE_EDGES", 500)
    monkeypatch.setattr(scale, "_EDGE_BUDGET_FOR_REPEATS", 0)
    (G, H), groups = planted_layers(*shape, seed=1)
    assert recovered(groups, G.dual_dwc_communities(H, resolution="auto")) >= 0.9


def test_only_a_resolution_that_is_left_out_gets_the_warning():
    (G, H), _ = planted_layers(*LARGE_AND_LOOSE, seed=0)
    with pytest.warns(dwc.DualDWCWarning, match='larger, looser .* resolution="auto"') as caught:
        by_default = G.dual_dwc_communities(H)
    assert len(caught) == 1 and type(by_default.resolution) is float
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert G.dual_dwc_communities(H, resolution=0.2) == by_default
        dwc.dual_dwc_communities(*planted_layers(*SMALL_AND_DENSE, seed=0)[0])


def test_modularity_reaches_the_known_optimum_of_the_karate_club():
    G = ig.Graph.Famous("Zachary")
    found = G.dual_dwc_communities(G, resolution="modularity")
    assert G.modularity([index for (index,) in found.membership]) == pytest.approx(0.4198, abs=2e-3)


@pytest.mark.parametrize("resolution", ["auto", "modularity"])
def test_trivial_networks(resolution):
    clique, triangle = ig.Graph.Full(5), ig.Graph.Full(3) + 9
    cases = [(ig.Graph(n), ig.Graph(n), []) for n in (0, 1, 4)]
    cases += [(clique, clique, [5]), (clique, ig.Graph(5), [5]), (triangle, triangle, [3])]
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        for G, H, sizes in cases:
            assert G.dual_dwc_communities(H, d=None, resolution=resolution).sizes() == sizes


def test_the_rand_index_is_igraphs():
    first, second = np.random.default_rng(0).integers(5, size=(2, 60))
    second[:30] = first[:30]
    expected = ig.compare_communities(first.tolist(), second.tolist(), "adjusted_rand")
    assert agreement.adjusted_rand_index(first, second) == pytest.approx(expected)
    assert agreement.partition_agreement(first, 4 - first) == pytest.approx(1)


def test_tied_moves_do_not_keep_leiden_running():
    # With sizes that are not rounded, igraph 1.0.0 never returns from this search.
    (G, H), _ = planted_layers(20, (30, 100), (0.12, 0.1), (4, 4), seed=3)
    assert G.dual_dwc_communities(H, resolution=0.2, seed=6)


def test_without_a_seed_igraphs_generator_is_used_and_kept():
    (G, H), _ = planted_layers(*LARGE_AND_LOOSE, seed=0)
    results = []
    try:
        for seed in 1, 1, 2:
            generator = random.Random(seed)
            ig.set_random_number_generator(generator)
            results.append(G.dual_dwc_communities(H, resolution=0.3, seed=None))
            state = generator.getstate()
            ig.Graph.Erdos_Renyi(9, m=9)
            assert generator.getstate() != state
    finally:
        ig.set_random_number_generator(random)
    assert results[0] == results[1] != results[2]


def test_a_seeded_search_does_not_change_the_draws_of_another_thread():
    G = ig.Graph.Lattice([60, 60])
    random.seed(1)
    drawn = []
    with ThreadPoolExecutor(1) as pool:
        calls = [pool.submit(G.dual_dwc_communities, G, resolution=0.2) for _ in range(3)]
        while not calls[-1].done():
            drawn.append(ig.Graph.Erdos_Renyi(30, m=40).get_edgelist())
    random.seed(1)
    assert drawn == [ig.Graph.Erdos_Renyi(30, m=40).get_edgelist() for _ in drawn]
    assert calls[0].result() == calls[-1].result()
