import pickle
from pathlib import Path

import igraph as ig
import joblib
import numpy as np
import pytest

import igraph_dualdwc as dwc

from ...planted import planted_layers


def layers(seed=0, densities=(0.8, 0.6)):
    return planted_layers(6, (4, 9), densities, [3] * len(densities), seed)[0]


def moved(graph, permutation):
    edges = [(permutation[u], permutation[v]) for u, v in graph.get_edgelist()]
    attributes = {key: graph.es[key] for key in graph.edge_attributes()}
    return ig.Graph(graph.vcount(), edges, edge_attrs=attributes)


def strengths(found):
    return [(core.min_degree if core else -1, len(core)) for core in found.cores]


@pytest.mark.parametrize(
    "options",
    [
        {"k": 2, "d": None, "resolution": 0.15, "min_size": 4},
        {"resolution": "auto", "seed": 3},
        {"k": 0.5, "d": 0, "resolution": "modularity", "weights": True, "capacity": True},
        {"d": None, "resolution": 0.1, "weights": True, "confidence": "score"},
    ],
    ids=str,
)
def test_each_draw_is_the_whole_search_on_the_moved_layers(options):
    rng = np.random.default_rng(0)
    G, *H = layers(densities=(0.7, 0.4, 0.6))
    for layer in G, *H:
        layer.es["weight"], layer.es["score"] = (
            rng.integers(8, size=(2, layer.ecount())) / 4
        ).tolist()
    found = G.dual_dwc_communities(H, **options)
    permutations = [rng.permutation(G.vcount()).tolist() for _ in range(5)]
    permutations.append(list(range(G.vcount())))
    same = options | {"resolution": found.resolution}
    draws = [
        strengths(G.dual_dwc_communities([moved(layer, permutation) for layer in H], **same))
        for permutation in permutations
    ]
    table = dwc.community_significance(found, null=permutations)
    assert len(table) > 1
    for row, strength in zip(table, strengths(found), strict=True):
        counts = [sum(other >= strength for other in draw) for draw in draws]
        assert row["pvalue"] == (np.count_nonzero(counts) + 1) / 7
        assert row["expected"] == pytest.approx(np.mean(counts))


@pytest.mark.parametrize("null", ["relabel", "rewire"])
def test_planted_groups_are_significant_whatever_is_sliced_or_pickled(null):
    G, H = layers(densities=(0.9, 0.9))
    found = G.dual_dwc_communities(H, 3, resolution=0.3)

    def figures(communities, **options):
        table = dwc.community_significance(communities, null=null, n_resamples=19, **options)
        return [(row["pvalue"], row["expected"]) for row in table]

    expected = figures(found)
    assert expected[0] == (0.05, 0) and expected == sorted(expected)
    assert figures(pickle.loads(pickle.dumps(found[-2:]))) == expected[-2:]
    around = G.dual_dwc_communities(H, 3, resolution=0.3, around=found[-1][0])
    with joblib.parallel_config("threading"):
        assert figures(around, n_jobs=2) == expected[-1:]
    assert figures(found[:0]) == []


def test_unrelated_layers_seldom_give_a_finding():
    findings = 0
    for seed in range(20):
        G, H = layers(seed)
        H = moved(H, np.random.default_rng(seed + 100).permutation(H.vcount()))
        found = G.dual_dwc_communities(H, resolution=0.2)
        table = dwc.community_significance(found, n_resamples=4, seed=seed)
        findings += any(row["pvalue"] <= 0.2 for row in table)
    assert findings <= 7  # a valid test gives at most 4 on average


def test_spins_and_progress(capsys):
    pytest.importorskip("tqdm")
    structure, function = dwc.datasets.connectome()
    found = structure.dual_dwc_communities(dwc.threshold(function, density=0.2), resolution=0.4)
    sphere = {"coordinates": ["sphere_x", "sphere_y", "sphere_z"], "hemisphere": "hemisphere"}
    table = dwc.community_significance(found, null="spin", n_resamples=4, progress=True, **sphere)
    assert len(table) == len(found) and table[-1]["pvalue"] == 1
    assert "/4 draws" in capsys.readouterr().err


def test_bad_input():
    G, H = layers()
    found = G.dual_dwc_communities(H, resolution=0.2)
    for options in {"null": "shuffle"}, {"null": "spin"}, {"n_resamples": 0}, {"n_jobs": 0}:
        with pytest.raises(ValueError, match=next(iter(options))):
            dwc.community_significance(found, **options)
    with pytest.raises(TypeError, match="result of dual_dwc_communities"):
        dwc.community_significance(G.dual_dwc_peaks(H, 1))
    old = pickle.loads((Path(__file__).parents[2] / "results/format_4.pickle").read_bytes())
    with pytest.raises(ValueError, match="pickled without the settings"):
        dwc.community_significance(old["communities"])
