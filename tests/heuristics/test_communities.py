import copy
import itertools
import pickle
import random
import warnings
from concurrent.futures import ThreadPoolExecutor

import igraph as ig
import networkx as nx
import numpy as np
import pytest

import igraph_dualdwc as dwc

from ..oracles import subsets


def planted(seed, sizes=(4, 5, 6, 7, 8, 8), inside=0.7, noise=40, loose=20):
    """Two named layers with confidences, and the groups in which both are dense."""
    rng = random.Random(seed)
    n = sum(sizes) + loose
    order = iter(rng.sample(range(n), n))
    groups = [sorted(itertools.islice(order, size)) for size in sizes]
    layers = []
    for _ in "GH":
        pairs = [pair for group in groups for pair in itertools.combinations(group, 2)]
        edges = [pair for pair in pairs if rng.random() < inside]
        edges += [rng.sample(range(n), 2) for _ in range(noise)]
        layer = ig.Graph(n, edges).simplify()
        layer.vs["name"] = [f"v{vertex}" for vertex in range(n)]
        layer.es["weight"] = [rng.randint(5, 10) / 10 for _ in layer.es]
        layers.append(layer)
    return *layers, groups


def brute_force_optima(G, H, members, k):
    """The highest minimum degree inside `members`, and the maximal sets that have it."""
    g, h = (nx.Graph(layer.get_edgelist()) for layer in (G, H))
    h.add_nodes_from(members)
    g.add_nodes_from(members)
    feasible = {}
    for chosen in subsets(len(members), 2):
        vertices = frozenset(members[index] for index in chosen)
        feasible[vertices] = min(len(vertices & h[v].keys()) for v in vertices)

    def is_connected(vertices):
        if min(len(vertices & g[v].keys()) for v in vertices) < k:
            return False
        return nx.is_k_edge_connected(nx.Graph(g.subgraph(vertices)), k)

    for d in sorted(set(feasible.values()), reverse=True):
        optima = []
        for vertices in sorted(feasible, key=len, reverse=True):
            is_new = not any(vertices < larger for larger in optima)
            if feasible[vertices] == d and is_new and is_connected(vertices):
                optima.append(vertices)
        if optima:
            return d, sorted(map(sorted, optima))
    return None, []


def names_of(communities):
    return [sorted(communities.graph.vs[members]["name"]) for members in communities]


@pytest.mark.parametrize("k", [1, 2, 3])
def test_each_core_is_the_optimum_inside_its_community(k):
    for seed in range(4):
        G, H, _ = planted(seed)
        communities = G.dual_dwc_communities(H, k, d=None, min_size=2)
        assert len(communities) >= 6
        for members, core in zip(communities, communities.cores, strict=True):
            assert (core.min_degree, sorted(core.optima)) == brute_force_optima(G, H, members, k)


def test_cores_with_weights_and_several_layers():
    G, H, _ = planted(0)
    options = {"weights": True, "capacity": True}
    communities = G.dual_dwc_communities([H, G], 1.2, d=1.5, **options)
    assert len(communities) >= 3
    for members, core in zip(communities, communities.cores):
        g, h = G.subgraph(members), H.subgraph(members)
        best = g.dual_dwc([h, g], 1.2, **options)
        assert (core.min_degree, core.names) == (best.min_degree, best.names)
        assert core.min_degree >= 1.5
    assert "min_strength" in str(communities)


def test_planted_groups_are_recovered():
    for seed in range(5):
        G, H, groups = planted(seed, sizes=(8, 10, 12, 20, 30), inside=0.8, noise=80, loose=60)
        assert sorted(G.dual_dwc_communities(H, 2, d=2)) == sorted(groups)


@pytest.mark.parametrize("resolution", [0.1, 0.2, 0.5, 0.8])
def test_communities_are_disjoint_connected_and_denser_than_the_resolution(resolution):
    G, H, _ = planted(1)
    mean = (np.array(G.get_adjacency().data) + np.array(H.get_adjacency().data)) / 2
    communities = G.dual_dwc_communities(H, d=None, resolution=resolution, min_size=2)
    assert communities and max(map(len, communities.membership)) == 1
    for members in communities:
        inside = mean[np.ix_(members, members)]
        assert inside.sum(axis=0).min() > resolution * (len(members) - 1)
        assert nx.is_connected(nx.from_numpy_array(inside))


@pytest.mark.parametrize("resolution", [0.2, 0.6, 0.9, 1])
def test_a_clique_is_found_at_any_resolution_even_among_sparse_vertices(resolution):
    G = ig.Graph.Full(30) + ig.Graph.Full(3) + ig.Graph([(0, 1)]) * 200
    assert G.dual_dwc_communities(G, resolution=resolution).sizes() == [30, 3]


def test_filters_and_order():
    G, H, _ = planted(3, noise=70)
    everything = G.dual_dwc_communities(H, 2, d=None, min_size=1)
    degrees = [core.min_degree if core else -1 for core in everything.cores]
    keys = list(zip(degrees, everything.sizes()))
    assert keys == sorted(keys, reverse=True) and degrees[-1] == -1
    for d, min_size in itertools.product((0, 1, 3), (3, 7)):
        kept = [m for m, degree in zip(everything, degrees) if degree >= d and len(m) >= min_size]
        assert list(G.dual_dwc_communities(H, 2, d=d, min_size=min_size)) == kept


def test_around():
    G, H, _ = planted(3)
    everything = G.dual_dwc_communities(H)
    names = G.vs[[*everything[3][:2], everything[2][0], everything[0][0]]]["name"]
    with pytest.warns(dwc.DualDWCWarning, match="NRAS.*KRAS") as caught:
        near = G.dual_dwc_communities(H, around=["NRAS", *names, "KRAS"])
    assert len(caught) == 1
    assert list(near) == [everything[index] for index in (3, 0, 2)]
    assert near.cores == [everything.cores[index] for index in (3, 0, 2)]
    assert G.dual_dwc_communities(H, around=everything.cores[1]) == everything[1:2]
    assert not G.dual_dwc_communities(H, around=[])


def shuffled(graph, rng, rename=str):
    """The same graph in networkx, with its vertices and edges in another order."""
    names = [rename(name) for name in graph.vs["name"]]
    other = nx.Graph()
    other.add_nodes_from(rng.sample(names, len(names)))
    for edge in rng.sample(list(graph.es), graph.ecount()):
        other.add_edge(names[edge.target], names[edge.source], weight=edge["weight"])
    return other


@pytest.mark.parametrize("rename", [str, lambda name: int(name[1:]) if name < "v3" else (name,)])
@pytest.mark.parametrize("confidence", [None, "weight"])
def test_the_order_of_named_vertices_and_of_edges_does_not_matter(confidence, rename):
    G, H, _ = planted(4, inside=0.4, noise=120)
    rng = random.Random(0)

    def run(seed):
        g, h = shuffled(G, rng, rename), shuffled(H, rng, rename)
        communities = dwc.dual_dwc_communities(
            g, h, d=None, resolution=0.2, confidence=confidence, seed=seed
        )
        return [{list(g)[vertex] for vertex in members} for members in communities]

    results = [run(seed) for seed in range(5)]
    assert results == [run(seed) for seed in range(5)]
    assert results.count(results[0]) < 5  # the seed does matter


def test_the_callers_random_state_is_left_as_it_was():
    G, H, _ = planted(4, inside=0.4, noise=120)
    expected = G.dual_dwc_communities(H)
    state = random.getstate()
    next_graph = ig.Graph.Erdos_Renyi(30, m=9).get_edgelist()
    random.setstate(state)
    assert G.dual_dwc_communities(H) == expected
    assert ig.Graph.Erdos_Renyi(30, m=9).get_edgelist() == next_graph

    generator = random.Random(1)
    ig.set_random_number_generator(generator)
    assert G.dual_dwc_communities(H) == expected
    assert generator.getstate() == random.Random(1).getstate()
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(G.dual_dwc_communities, [H] * 6)) == [expected] * 6


def test_confidence_guides_the_partition_and_not_the_cores():
    G = ig.Graph.Full(8) + ig.Graph(30)
    H = G.copy()
    G.es["score"] = [900 if (u < 4) == (v < 4) else 1 for u, v in G.get_edgelist()]
    assert G.dual_dwc_communities(H, resolution=0.7).sizes() == [8]
    communities = G.dual_dwc_communities(H, resolution=0.7, confidence="score")
    assert list(communities) == [[0, 1, 2, 3], [4, 5, 6, 7]]
    assert [core.min_degree for core in communities.cores] == [3, 3]
    matrix = np.array(G.get_adjacency(attribute="score").data)
    assert dwc.dual_dwc_communities(H, matrix, resolution=0.7, confidence=True) == communities


def test_warnings_about_the_resolution():
    G, H, _ = planted(0)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        G.dual_dwc_communities(H, confidence=True)
    with pytest.warns(dwc.DualDWCWarning, match="whole network has the density 1,"):
        ig.Graph.Full(5).dual_dwc_communities(ig.Graph.Full(5))
    H.es[0]["weight"] = 1000
    with pytest.warns(dwc.DualDWCWarning, match="edges of H .*heavy-tailed"):
        G.dual_dwc_communities(H, confidence=True)


@pytest.mark.parametrize(
    "options",
    [
        *({"resolution": value} for value in (0, -1, 1.5, float("nan"), "0.2", "Auto", None, True)),
        *({"confidence": value} for value in ("score", 0.5, [1, 2])),
        {"min_size": 0},
        {"d": -1},
    ],
    ids=str,
)
def test_bad_options(options):
    G, H, _ = planted(0)
    with pytest.raises((TypeError, ValueError), match=rf"\b{next(iter(options))}\b"):
        G.dual_dwc_communities(H, **options)


@pytest.mark.parametrize("value", [None, float("nan"), float("inf"), -0.5, "high"])
def test_bad_confidences(value):
    G, H, _ = planted(0)
    H.es[3]["weight"] = value
    with pytest.raises(ValueError, match=f"confidence: the edge .* of H.* {value!r}"):
        G.dual_dwc_communities(H, confidence="weight")


@pytest.mark.parametrize("n", [0, 1, 5])
def test_graphs_without_edges(n):
    empty = pickle.loads(pickle.dumps(ig.Graph(n).dual_dwc_communities(ig.Graph(n), d=None)))
    assert (list(empty), empty.n, str(empty)) == ([], n, "No community was found")
    assert empty.to_table() == []


def test_the_result_is_a_cover_that_slices_pickles_and_writes(tmp_path):
    G, H, _ = planted(1)
    communities = G.dual_dwc_communities(H, 2, d=None)
    assert isinstance(communities, ig.VertexCover) and communities.graph is G
    saved = pickle.dumps(communities)
    assert b"igraph_dualdwc." not in saved
    for other in pickle.loads(saved), copy.deepcopy(communities), communities[:]:
        assert other == communities and str(other) == str(communities)
        assert other.to_table() == communities.to_table()
        assert names_of(other) == names_of(communities)
    assert communities[1:3].cores == communities.cores[1:3]

    rows = [(row["name"], row["community"], row["in_core"]) for row in communities.to_table()]
    assert rows == [
        (f"v{vertex}", index, vertex in communities.cores[index].vertices)
        for index, members in enumerate(communities)
        for vertex in members
    ]
    communities.write(tmp_path / "all.csv")
    assert len((tmp_path / "all.csv").read_text("utf-8-sig").splitlines()) == len(rows) + 1
    communities.write(tmp_path / "all.graphml")
    nodes = nx.read_graphml(tmp_path / "all.graphml").nodes.values()
    assert sum(node["in_core"] for node in nodes) == sum(map(len, communities.cores))


def test_names_stay_text_in_a_notebook():
    G = ig.Graph.Full(3) + ig.Graph(5)
    G.vs["name"] = ["<b>", *"abcdefg"]
    assert "&lt;b&gt;" in G.dual_dwc_communities(G)._repr_html_()


def test_the_plot_describes_each_core():
    pytest.importorskip("matplotlib")
    G = ig.Graph.Formula("a-b-c-a, c-d, e-f-g, h, i, j")
    figure = G.dual_dwc_communities(G, 2, d=None).plot()
    first, second = (" ".join(ax.get_title().split()) for ax in figure.axes)
    assert "core of 3 with minimum degree 2" in first and "no core" in second


def test_a_loose_group_of_hubs_is_found():
    # In the mean of the layers its density is 0.26, which is below what is first asked of hubs.
    background = ig.Graph([(0, 1)]) * 400
    G, H = ig.Graph.Full_Bipartite(12, 12) + background, ig.Graph(24) + background
    assert list(G.dual_dwc_communities(H, d=None)) == [list(range(24))]


def test_a_row_for_each_community(tmp_path):
    G = ig.Graph.Formula("a:b:c:d - a:b:c:d, d-e, f-g-h-f, i, j, k, l, m")
    G.vs[5]["name"] = "f, Jr."
    with pytest.warns(dwc.DualDWCWarning, match="contains 'i' or 'j'") as caught:
        found = G.dual_dwc_communities(G, 2, around=["h", "i", "g", "a", "j"], seed=5)
    assert len(caught) == 1
    table = found.to_table(per="community", settings=True)
    assert table[0] == {
        "community": 0,
        "size": 3,
        "min_degree": 2,
        "core_size": 3,
        "vertices": ["f, Jr.", "g", "h"],
        "seeds": ["g", "h"],
        "k": 2,
        "d": 1,
        "resolution": 0.2,
        "min_size": 3,
        "confidence": None,
        "seed": 5,
    }
    assert found[1:].to_table(per="community")[0]["seeds"] == ["a"]
    table.write(tmp_path / "rows.csv")
    assert '"""f, Jr."", g, h","g, h"' in (tmp_path / "rows.csv").read_text("utf-8-sig")
    found[:0].to_table(per="community", settings=True).write(tmp_path / "rows.csv")
    assert (tmp_path / "rows.csv").read_text("utf-8-sig").split() == [",".join(table[0])]
    assert found.to_table(settings=True)[0]["resolution"] == 0.2
    for options in {"per": "core"}, {"per": "community", "attributes": True}:
        with pytest.raises(ValueError, match="per"):
            found.to_table(**options)


def test_later_panels_keep_their_numbers_and_notes():
    pytest.importorskip("matplotlib")
    G = ig.Graph.Full(4) * 24 + ig.Graph.Full(3)
    G.vs["symbol"] = [f"s{vertex}" for vertex in range(99)]
    (ax,) = G.dual_dwc_communities(G).plot(start=24, label="symbol").axes
    title = " ".join(ax.get_title().split())
    assert "ommunity 24" in title and "core of 3" in title
    assert "s98" in [text.get_text() for text in ax.texts]
    assert "eak 24" in G.dual_dwc_peaks(G, 2).plot(start=24).axes[0].get_title()
