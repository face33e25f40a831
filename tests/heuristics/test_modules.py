"""The search for small sets, against brute force and the best sets known."""

import functools
import itertools
import pickle
import random
import tracemalloc

import igraph as ig
import networkx as nx
import numpy as np
import pytest

import igraph_dualdwc as dwc
from igraph_dualdwc.heuristics.modules import pools
from igraph_dualdwc.solver.optimum import OptimumSearch

from ..generators import gnp, shuffled, small_case
from ..networks import label, problem
from ..oracles import answers, degrees, to_networkx
from ..solver.test_weights import case


def check(found, feasible, size, containing=()):
    """Hold each module to its promises, and tell whether the first is optimal."""
    fitting = {s: d for s, d in feasible.items() if len(s) <= size and s >= set(containing)}
    optimum = max(fitting.values(), default=0)
    for module in found:
        assert fitting[frozenset(module)] == module.min_degree > 0
        assert module.upper_bound >= max(fitting.values())
        fitting = {s: d for s, d in fitting.items() if s.isdisjoint(module)}
    assert [m.min_degree for m in found] == sorted((m.min_degree for m in found), reverse=True)
    return optimum == (found[0].min_degree if found else 0)


def test_against_brute_force():
    optimal = []
    for seed, k in itertools.product(range(70), (1, 2, 3)):
        G, Hs, truth = small_case(seed)
        size, held = k + 1 + seed % 4, [0] * (seed % 3 == 0)
        found = G.dual_dwc_modules(Hs, k, max_size=size, containing=held, seed=seed)
        optimal.append(check(found, truth.feasible(k), size, held))
        assert len(found) <= 1 or not held
        if (best := G.dual_dwc(Hs, k, containing=held)).min_degree and len(best) <= size:
            assert (found[0].vertices, found[0].upper_bound) == (best.vertices, best.upper_bound)
    assert sum(optimal) >= 0.99 * len(optimal)


def test_with_weights_against_brute_force():
    optimal = []
    for G, Hs, options, truth, ks in map(case, range(80)):
        for k, size in zip(ks, (3, 4, 5)):
            found = G.dual_dwc_modules(Hs, k, max_size=size, **options)
            optimal.append(check(found, truth.feasible(k), size))
    assert sum(optimal) >= 0.99 * len(optimal)


@functools.cache
def planted():
    """Twenty vertices that are dense but no clique, tied into hubs with a far higher core."""
    rng = random.Random(0)
    module = [(u, (u + step) % 20) for u in range(20) for step in (1, 2, 3, 5, 8)]
    g, h = (
        module
        + gnp(rng, range(20, 420), 0.1)
        + [(v % 20, rng.randrange(20, 420)) for v in range(100)]
        for _ in "GH"
    )
    G, H = shuffled(rng, 420, g, h)
    return G, H, G.dual_dwc_modules(H, 3, max_size=20, top=2, effort=0.2, method="gomory_hu")


def test_a_module_among_hubs_is_found_alike_by_every_method(method):
    G, H, expected = planted()
    assert G.dual_dwc(H, 3).min_degree > 25 and expected[0].min_degree == 10
    assert G.dual_dwc_modules(H, 3, max_size=20, top=2, effort=0.2, method=method) == expected
    assert "not proved optimal" in str(expected[0])


def test_shared_neighbours_prove_a_module_optimal():
    G = ig.Graph.Full_Bipartite(9, 9) + ig.Graph.Full(5)
    assert "(proved optimal)" in str(G.dual_dwc_modules(G, 2, max_size=6)[0])


@pytest.mark.parametrize("row", answers("modules.jsonl")[::4], ids=label)
def test_public_networks(data, row):
    G, (H,), k, ids = problem(data, row)
    held = [] if row["containing"] is None else [ids.index(row["containing"])]
    (module,) = G.dual_dwc_modules(H, k, max_size=row["max_size"], containing=held, by="id", top=1)
    assert module.upper_bound >= row["min_degree"] <= module.min_degree + 2
    assert min(degrees(H, module.vertices)) == module.min_degree and len(module) <= row["max_size"]
    assert nx.edge_connectivity(to_networkx(G.induced_subgraph(module.vertices))) >= k


def test_modules_are_seen_saved_and_pickled_together(tmp_path):
    G = ig.Graph.Formula("a:b:c:d - a:b:c:d, e-f-g-e, d-e")
    G.vs["module"] = [*"xxxxyyy"]
    found = pickle.loads(pickle.dumps(G.dual_dwc_modules(G, 2, max_size=4)))
    assert isinstance(found, list) and [m.upper_bound for m in found] == [3, 2]
    assert [*found.to_table(attributes=True)[4].values()] == ["e", 1, 2, 2, "y"]
    assert "<table>" in found[1:]._repr_html_() and "proved_optimal" in str(found)
    found.write(tmp_path / "all.graphml")
    nodes = nx.read_graphml(tmp_path / "all.graphml").nodes
    assert (nodes["e"]["module"], nodes["e"]["module (attribute)"]) == (1, "y")
    G.dual_dwc_modules(G, 4, max_size=5).write(tmp_path / "none.csv")
    assert (tmp_path / "none.csv").read_text("utf-8-sig").startswith("name,module,degree in G")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"max_size": 2}, "at least 3 vertices"),
        ({"max_size": 3.5}, "max_size must be an integer"),
        ({"containing": range(4)}, "4 vertices do not fit"),
        ({"effort": 0}, "effort must be"),
        ({"top": -1}, "top must be"),
        ({"seed": "a"}, "seed must be"),
    ],
)
def test_bad_arguments(options, message):
    G = ig.Graph.Full(5)
    with pytest.raises((ValueError, TypeError), match=message):
        G.dual_dwc_modules(G, 2, **{"max_size": 3, **options})


def weighted_graph(n, weights):
    return ig.Graph(n, list(weights), edge_attrs={"weight": list(weights.values())})


@pytest.mark.parametrize("seed", range(4))
def test_no_module_is_worse_than_the_best_feasible_pair(seed):
    rng = random.Random(seed)
    g, *hs = ({e: rng.lognormvariate(0, 1) for e in gnp(rng, range(50), 0.4)} for _ in range(3))
    hs = hs[: 1 + seed % 2]
    G, *Hs = (weighted_graph(50, weights) for weights in (g, *hs))
    pairs = {e: min(h.get(e, 0) for h in hs) * (1 - 1e-8) for e in g if g[e] >= 5}
    search = functools.partial(
        G.dual_dwc_modules, Hs, 5, max_size=4, effort=1e-3, weights=True, capacity=True
    )
    best_pair = max(pairs, key=pairs.get)
    for containing in best_pair[:1], best_pair:
        assert search(containing=containing)[0].min_degree >= pairs[best_pair] > 0
    assert search(max_size=2, top=1)[0].upper_bound == pytest.approx(pairs[best_pair])
    modules = search(top=3)
    for module in modules:
        assert module.min_degree >= max(pairs.values())
        pairs = {e: d for e, d in pairs.items() if set(e).isdisjoint(module)}
    assert len(modules) == 3 or not any(pairs.values())


def test_required_vertices_that_rule_out_every_module_are_named():
    G = ig.Graph.Formula("a-b-c-a, c-lonely")
    with pytest.warns(dwc.DualDWCWarning, match="contains 'lonely'"):
        assert G.dual_dwc_modules(G, 2, max_size=4, containing=["a", "lonely"]) == []


def test_the_bounds_hold_across_many_components():
    """The components are searched apart, but each bound must cover all of them."""
    for first_seed in range(0, 60, 10):
        cases = [
            (G, Hs[0], truth)
            for G, Hs, truth in map(small_case, range(first_seed, first_seed + 10))
        ]
        feasible, offset = {}, 0
        for G, H, truth in cases:
            for s in truth.feasible(1):
                if len(s) <= 4:
                    feasible[frozenset(v + offset for v in s)] = min(degrees(H, sorted(s)))
            offset += G.vcount()
        G, H = (ig.disjoint_union([own[side] for own in cases]) for side in (0, 1))
        modules = G.dual_dwc_modules(H, 1, max_size=4, top=99, effort=0.01)
        assert len(modules) > 3
        check(modules, feasible, 4)


def test_only_the_part_that_gave_a_module_is_solved_again(monkeypatch):
    vertices_solved = []
    optimum = OptimumSearch.optimum

    def counting(self, multiplex):
        vertices_solved.append(multiplex.n)
        return optimum(self, multiplex)

    monkeypatch.setattr(OptimumSearch, "optimum", counting)
    weights = random.Random(0).sample(range(1, 101), 100)
    G = ig.Graph.Full(3) * 100
    G.es["weight"] = [weights[edge.source // 3] for edge in G.es]
    modules = G.dual_dwc_modules(G, 2, max_size=3, top=999, weights=True)
    assert [(m.min_degree, m.upper_bound) for m in modules] == [(d, d) for d in range(200, 0, -2)]
    assert sum(vertices_solved) < 10 * G.vcount()  # solving all that is left would take 50 times


def test_equal_components_come_in_the_order_of_their_ids():
    G = ig.Graph.Full(3) * 4 + ig.Graph.Full(4) + ig.Graph.Full(3) * 3
    modules = G.dual_dwc_modules(G, 2, max_size=4, top=6)
    assert [module.vertices[0] for module in modules] == [12, 0, 3, 6, 9, 16]


def test_a_large_module_takes_memory_in_proportion_to_the_edges(compiled_kernels):
    rng = np.random.default_rng(0)
    G, H = (ig.Graph(3000, rng.integers(3000, size=(15_000, 2)).tolist()).simplify() for _ in "GH")
    tracemalloc.start()
    (module,) = G.dual_dwc_modules(H, 2, max_size=1500, top=1, effort=0.01)
    peak_bytes = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak_bytes < 400 * (G.ecount() + H.ecount())  # 1,500 by 3,000 floats are 1,200 an edge
    assert len(module) <= 1500 and min(degrees(H, module.vertices)) == module.min_degree >= 3


@pytest.mark.parametrize("weights", [None, True])
def test_a_dense_module_is_found_where_only_some_triangles_are_counted(monkeypatch, weights):
    rng = random.Random(0)
    edges = sorted({*itertools.combinations(range(16), 2), *gnp(rng, range(120), 0.3)})
    G = weighted_graph(120, {edge: rng.choice([10, 11]) for edge in edges})
    monkeypatch.setattr(pools, "_MAX_TRIANGLE_WORK", 300_000)
    (module,) = G.dual_dwc_modules(G, 2, max_size=16, top=1, effort=0.1, weights=weights)
    assert module.vertices == list(range(16))


def test_a_set_that_the_bounds_leave_whole_is_taken_at_any_effort():
    G = ig.Graph.Full_Bipartite(30, 30) + ig.Graph.Full(8)
    assert G.dual_dwc_modules(G, 2, max_size=12, effort=1e-9)[0].vertices == [*range(60, 68)]
