"""The results that format 4 added or extended. The file is never regenerated."""

import pickle
import pickletools
from pathlib import Path

import igraph as ig

import igraph_dualdwc as dwc

STORED = Path(__file__).with_name("format_4.pickle")


def results():
    G = ig.Graph.Formula("a:b:c:d - a:b:c:d, d-e-f-g-e")
    G.add_vertices(list("hijkl"))
    subjects = [ig.Graph.Full(n) + (9 - n) for n in (4, 5, 7, 6, 8, 9)]
    ages = [30, 41, 35], [38, 29, 52]
    shifts = [[(vertex + shift) % 12 for vertex in range(12)] for shift in range(1, 6)]
    return {
        "communities": G.dual_dwc_communities(G, 2, resolution=0.5),
        "several k": dwc.significance(G, G, "all", null=shifts),
        "groups": dwc.group_test(subjects[:3], subjects[3:], 2, covariates=ages),
        "stability": dwc.stability(G, G, 2, drop=0, n_resamples=3, seed=7),
        "peaks": G.dual_dwc_peaks(G, 2),
    }


def test_format_4_opens_whole():
    opened = pickle.loads(STORED.read_bytes())
    assert list(opened["communities"]) == [[0, 1, 2, 3], [4, 5, 6]]
    assert [core.min_degree for core in opened["communities"].cores] == [3, 2]
    assert [row["statistic"] for row in opened["several k"].to_table()] == [3, 3, 3]
    assert len(opened["groups"].subjects) == 6
    assert opened["stability"].to_table(settings=True)[0]["seed"] == 7
    for name, fresh in results().items():
        assert type(opened[name]) is type(fresh) and str(opened[name])
        if name != "groups":  # its floats may differ in the last digit between machines
            assert opened[name].to_table() == fresh.to_table()


def test_the_pickles_name_no_inner_module():
    saved = pickle.dumps(results())
    texts = {text for _, text, _ in pickletools.genops(saved) if isinstance(text, str)}
    assert {text for text in texts if "dualdwc" in text or "numpy" in text} == {"igraph_dualdwc"}
