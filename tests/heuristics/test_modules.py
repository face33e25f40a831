"""The search for small sets, against brute force and the best sets known."""

import functools
import itertools
import pickle
import random

import igraph as ig
import networkx as nx
import pytest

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
    (module,) = G.dual_dwc_modules(H, k, max_size=row["max_size"], containing=held, top=1)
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


def test_a_set_that_the_bounds_leave_whole_is_taken_at_any_effort():
    G = ig.Graph.Full_Bipartite(30, 30) + ig.Graph.Full(8)
    assert G.dual_dwc_modules(G, 2, max_size=12, effort=1e-9)[0].vertices == [*range(60, 68)]
