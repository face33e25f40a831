from fractions import Fraction

import igraph as ig

import igraph_dualdwc as dwc

from ...generators import small_case
from ...oracles import subsets
from ...solver.test_weights import case


def coreness(H, v):
    weights = H.es["weight"] if H.es.attributes() else [1] * H.ecount()
    edges = [({a, b}, Fraction(str(w))) for (a, b), w in zip(H.get_edgelist(), weights) if a != b]
    sets = (s for s in subsets(H.vcount(), 1) if v in s)
    return float(max(min(sum(w for e, w in edges if u in e <= s) for u in s) for s in sets))


def test_against_brute_force():
    cases = [(*small_case(seed), 1 + seed % 3, {}) for seed in range(60)]
    cases += [(G, Hs, truth, ks[0], own) for G, Hs, own, truth, ks in map(case, range(30))]
    reasons = set()
    for G, Hs, truth, k, options in cases:
        dual = truth.coreness(k)
        for v, row in enumerate(dwc.explain(G, Hs, k, **options)):
            in_g = max((cut for s, (cut, _) in truth.values.items() if v in s), default=0)
            in_h = min(coreness(H, v) for H in Hs)
            by = {(1, 1): "both", (1, 0): "G", (0, 1): "H"}.get((in_g < k, in_h < max(dual)))
            reason = by or ("inside" if dual[v] == max(dual) else "together")
            assert list(row.values()) == [v, reason, dual[v], in_g, in_h]
            reasons.add(reason)
    assert len(reasons) == 5


def test_rows_come_in_the_order_asked_for():
    G = ig.Graph.Formula("a-b-c-a, c-d")
    assert [row["name"] for row in dwc.explain(G, G, 2, ["d", "a", "d"])] == ["d", "a"]
