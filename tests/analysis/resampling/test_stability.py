import pickle
import random

import igraph as ig
import joblib
import numpy as np
import pytest

import igraph_dualdwc as dwc

from ...generators import planted_case


def plain_loop(G, H, k, drop, count, **options):
    rng, chosen, optima = random.Random(0), np.zeros(G.vcount()), []
    for _ in range(count):
        g, h = (
            ig.Graph(G.vcount(), [e for e in sorted({*own.get_edgelist()}) if rng.random() >= drop])
            for own in (G, H)
        )
        best = g.dual_dwc(h, k, **options)
        chosen[[v for own in best.optima for v in own]] += 1
        optima.append(best.min_degree if best else np.nan)
    return chosen / count, np.array(optima)


@pytest.mark.parametrize(("seed", "drop", "held"), [(0, 0.02, []), (1, 0.1, []), (2, 0.05, [5])])
def test_against_a_plain_loop(seed, drop, held):
    G, H, k = planted_case(seed)
    expected, optima = plain_loop(G, H, k - 1, drop, 300, containing=held)
    found = dwc.stability(G, H, k - 1, drop=drop, n_resamples=300, containing=held)
    frequency = {row["name"]: row["frequency"] for row in found.vertices}
    assert [frequency.get(v, 0) for v in G.vs.indices] == pytest.approx(expected, abs=0.15)
    assert np.nanmean(found.min_degree) == pytest.approx(np.nanmean(optima), abs=0.2)


def test_without_noise_every_optimum_is_firm():
    G = ig.Graph.Formula("a-b-c-a, d-e-f-d, f-g")
    found = dwc.stability(G, G, 2, drop=0, n_resamples=3)
    assert found.vertices == [{"name": name, "inside": True, "frequency": 1} for name in "abcdef"]
    assert (found.jaccard.tolist(), found.min_degree.tolist()) == ([1] * 3, [2] * 3)


def test_draws_with_no_feasible_set_are_counted_and_said():
    G = ig.Graph.Ring(12)
    found = dwc.stability(G, G, 2, n_resamples=40)
    failed = np.isnan(found.min_degree)
    assert 0 < failed.sum() < 40 and not found.jaccard[failed].any()
    assert f"In {failed.sum()} of the draws no set was feasible" in str(found)
    assert pickle.loads(pickle.dumps(found)) == found and "<table>" in found._repr_html_()


def test_a_seed_gives_the_same_draws_everywhere(method):
    G, H, k = planted_case(3)
    H.es["weight"] = [1 / (1 + e % 7) for e in H.es.indices]
    options = {"n_resamples": 12, "seed": 5, "weights": True}
    expected = dwc.stability(G, H, k, method="gomory_hu", **options)
    with joblib.parallel_config(backend="threading"):
        assert dwc.stability(G, H, k, method=method, n_jobs=2, **options) == expected


def test_bad_input():
    G = ig.Graph.Ring(5)
    for options, message in ({"k": 3}, "no set is feasible"), ({"drop": 5}, "give 0.05"):
        with pytest.raises(ValueError, match=message):
            dwc.stability(G, G, **{"k": 2, **options})


def test_the_table_carries_the_settings_that_repeat_it():
    G, H, k = planted_case(3)
    first = dwc.stability(G, H, k, drop=0.1, n_resamples=5, seed=None)
    row = pickle.loads(pickle.dumps(first)).to_table(settings=True)[0]
    assert (row["k"], row["null"], row["n_resamples"], row["drop"]) == (k, "drop", 5, 0.1)
    assert dwc.stability(G, H, k, drop=0.1, n_resamples=5, seed=row["seed"]) == first
    assert first.to_table() == first.vertices


def test_the_sentence_says_when_the_set_is_a_union_of_tied_optima():
    G = ig.Graph.Full(8) * 2
    assert "union of 2 tied optima" in str(dwc.stability(G, G, 2, n_resamples=3))
