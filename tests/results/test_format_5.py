"""The communities' settings, which format 5 added. The file is never regenerated."""

import pickle
from pathlib import Path

import igraph as ig

import igraph_dualdwc as dwc

STORED = Path(__file__).with_name("format_5.pickle")


def communities():
    G = ig.Graph.Formula("a:b:c:d - a:b:c:d, d-e-f-g-e, h, i, j, k, l")
    G.es["score"] = 0.9
    options = {"resolution": "modularity", "confidence": "score", "around": ["f", "a"], "seed": 7}
    return dwc.dual_dwc_communities(G, G, 2, **options)


def test_format_5_opens_whole():
    opened = pickle.loads(STORED.read_bytes())
    table = opened.to_table(per="community", settings=True)
    assert opened == communities() and opened.resolution == "modularity"
    assert table == communities().to_table(per="community", settings=True)
    assert [(row["seeds"], row["seed"]) for row in table] == [(["a"], 7), (["f"], 7)]


def test_communities_of_format_4_have_no_settings():
    opened = pickle.loads(STORED.with_name("format_4.pickle").read_bytes())["communities"]
    again = pickle.loads(pickle.dumps(opened[:1]))
    assert opened.resolution is again.resolution is None
    (row,) = again.to_table(per="community", settings=True)
    assert (row["vertices"], row["k"], row["seed"]) == (list("abcd"), None, None)
