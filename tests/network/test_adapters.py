import pickle
import random

import igraph as ig
import networkx as nx
import numpy as np
import pytest
import scipy.sparse

import igraph_dualdwc as dwc
from igraph_dualdwc.network.adapters import adapt

from ..generators import planted_case
from ..oracles import to_networkx


def named(names, edges, attribute="name"):
    return ig.Graph(len(names), edges, vertex_attrs={attribute: list(names)})


TRIANGLE = [(0, 1), (1, 2), (0, 2)]


def test_vertices_are_matched_by_name_in_any_order(method):
    for seed in range(10):
        G, H, k = planted_case(seed)
        expected = G.dual_dwc(H, k, method=method)
        G.vs["name"] = H.vs["name"] = [f"v{i}" for i in range(G.vcount())]
        H.add_vertices(["stranger"])
        H.add_edges([("stranger", v) for v in range(G.vcount())])
        H = H.permute_vertices(random.Random(seed).sample(range(H.vcount()), H.vcount()))
        assert G.dual_dwc(H, k, method=method) == expected


def test_subgraphs_follow_g_and_keep_attributes():
    G = named("abcd", [*TRIANGLE, (2, 3)])
    H = named("xca", [(0, 1), (1, 2)], "_nx_name")
    H.vs["age"], H.es["weight"], H["title"] = [1, 2, 3], [5, 6], "chat"
    best = G.dual_dwc(H, 2)
    assert (best.min_degree, best.names) == (0, ["a", "b", "c"])
    g, h = best.subgraphs()
    assert g.vs["name"] == h.vs["_nx_name"] == ["a", "b", "c"]
    assert (h.get_edgelist(), h.es["weight"], h.vs["age"]) == ([(0, 2)], [6], [3, None, 2])
    assert h["title"] == "chat"


def test_without_names_everywhere_position_decides():
    assert named("aab", TRIANGLE).dual_dwc(ig.Graph(TRIANGLE), 2).names == ["a", "a", "b"]
    assert ig.Graph(TRIANGLE).dual_dwc(named("xyz", TRIANGLE), 2).names == [0, 1, 2]


@pytest.mark.parametrize(
    ("H", "error", "message"),
    [
        (ig.Graph(4), ValueError, "3 vertices and H has 4"),
        (named("112", []), ValueError, "duplicate.*'1'"),
        (named([1, 2, 3], []), ValueError, "'1' and the other 1"),
        (named(["1", None], []), ValueError, "vertex 1 of H has no name"),
        (ig.Graph(3, directed=True), ValueError, "as_undirected.*collapse.*mutual"),
        (nx.DiGraph(), ValueError, "to_undirected"),
        (np.triu(np.ones((3, 3))), ValueError, "asymmetric.*as_undirected"),
        (scipy.sparse.eye(3, k=1), ValueError, "asymmetric"),
        (np.zeros((3, 2)), ValueError, "square"),
        (np.full((3, 3), np.nan), ValueError, "NaN"),
        (np.full((3, 3), "1"), TypeError, "real numbers"),
        ("net.txt", TypeError, "read_layers"),
        ({"a": ig.Graph(3)}, TypeError, "values"),
        ([[0, 1], [1, 0]], TypeError, r"H\[0\].*asarray"),
        (None, TypeError, "NoneType"),
    ],
)
def test_bad_graphs(H, error, message):
    with pytest.raises(error, match=message):
        named("123", TRIANGLE).dual_dwc(H, 1)


def as_matrix(graph):
    return nx.to_numpy_array(to_networkx(graph)) * 0.5 + np.eye(graph.vcount())


KINDS = [
    ig.Graph.copy,
    to_networkx,
    lambda graph: nx.MultiGraph(
        [*to_networkx(graph).edges] * 2 + [(v, v) for v in graph.vs.indices]
    ),
    as_matrix,
    lambda graph: scipy.sparse.coo_matrix(as_matrix(graph)),
    lambda graph: scipy.sparse.csc_array(as_matrix(graph)),
]


@pytest.mark.parametrize("kind_of_g", KINDS[:2] + KINDS[3:])
@pytest.mark.parametrize("kind_of_h", KINDS[:2] + KINDS[3:])
def test_kinds_of_graph_mix_and_come_back_untouched(kind_of_g, kind_of_h):
    G, H, k = planted_case(3)
    G, H = G.simplify(), H.simplify()
    g, h = kind_of_g(G), kind_of_h(H)

    def state():
        graphs = (nx.to_dict_of_dicts(x) if isinstance(x, nx.Graph) else x for x in (g, h))
        return [pickle.dumps(graph) for graph in graphs]

    before = state()
    best = dwc.dual_dwc(g, iter([h, H]), k)
    assert best == G.dual_dwc(H, k)
    assert best.describe()[0] == dwc.describe(G, H, best.vertices)[0]
    assert [s.ecount() for s in best.subgraphs()[:2]] == [x.subgraph(best).ecount() for x in (G, H)]
    assert list(dwc.k_edge_subgraphs(g, k)) == list(G.k_edge_subgraphs(k))
    assert dwc.dual_coreness(g, h, k) == G.dual_coreness(H, k)
    assert state() == before


def test_networkx_loops_and_parallel_edges_are_ignored():
    G, H, k = planted_case(3)
    assert dwc.dual_dwc(to_networkx(G), KINDS[2](H), k) == G.dual_dwc(H, k)


def test_a_stored_zero_is_no_edge():
    rows, columns = [0, 1, 1, 2, 1, 2], [1, 0, 2, 1, 2, 1]
    for values in [1, 1, 0, 0, 0, 0], [1, 1, 2, 2, -2, -2]:
        matrix = scipy.sparse.coo_array((values, (rows, columns)))
        assert dwc.dual_dwc(matrix, matrix, 1).vertices == [0, 1]
        assert matrix.nnz == 6


def test_networkx_keys_stay_the_callers_own():
    G = nx.disjoint_union(nx.complete_graph(4), nx.cycle_graph(3))
    G = nx.relabel_nodes(G, {0: (0, 1), 1: 5, 5: 0, 6: "six"})
    G.nodes[5]["age"] = 30
    best = dwc.dual_dwc(G, G, 2)
    assert best.names == [(0, 1), 5, 2, 3]
    assert best.subgraphs()[0].vs["age"] == [None, 30, None, None]
    assert dwc.dual_dwc(G, G, 2, containing=0).names == [4, 0, "six"]
    assert dwc.dual_dwc(G, G, 2, containing=(0, 1)) == best
    assert dwc.describe(G, G, best) == dwc.describe(G, G, best.names) == best.describe()


def test_vertices_as_igraph_takes_them():
    G = named(["ada", "bo", "7"], TRIANGLE)
    for given in "ada", ["7", 1], np.array([2]), G.vs[0], G.vs[:2], []:
        assert len(G.dual_dwc(G, 2, containing=given)) == 3
    with pytest.raises(ValueError, match="closest are 'ada'"):
        G.dual_dwc(G, 2, containing="Adda")
    for given in 7, -1:
        with pytest.raises(ValueError, match="none has the id"):
            G.dual_dwc(G, 2, containing=given)
    with pytest.raises(TypeError, match="integer id or a name"):
        G.dual_dwc(G, 2, containing=[True])
    with pytest.raises(ValueError, match="no vertex names"):
        ig.Graph(TRIANGLE).dual_dwc(G, 2, containing="ada")


def test_split_layers():
    graph = named("abc", [(0, 1), (0, 1), (1, 2)])
    graph.es["layer"], graph.es["weight"] = [2.0, "pub", 2], [1, 2, 3]
    for source in graph, graph.to_networkx(create_using=nx.MultiGraph, vertex_attr_hashable="name"):
        layers = dwc.split_layers(source, "layer")
        assert {name: g.es["weight"] for name, g in layers.items()} == {"2": [1, 3], "pub": [2]}
        assert layers["pub"].vs["name"] == ["a", "b", "c"]
    with pytest.raises(ValueError, match="'weight'"):
        dwc.split_layers(graph, "kind")
    graph.es[1]["layer"] = None
    with pytest.raises(ValueError, match="edge 1 has no"):
        dwc.split_layers(graph, "layer")
    with pytest.raises(ValueError, match="each"):
        dwc.split_layers(graph.as_directed(), "layer")


@pytest.mark.parametrize("kind", [np.uint8, np.int8, bool])
def test_repeated_entries_of_a_small_type_do_not_wrap(kind):
    u, v = np.repeat([[0, 1, 0], [1, 2, 2]], [256, 300, 300], axis=1)
    matrix = scipy.sparse.coo_matrix((np.ones(2 * len(u), kind), (np.r_[u, v], np.r_[v, u])))
    assert dwc.dual_dwc(matrix, matrix, 2, weights=True).min_degree == (2 if kind is bool else 556)
    assert matrix.nnz == 2 * len(u)


class Wave(ig.Graph):
    def __init__(self, ties, wave):
        super().__init__(edges=ties, graph_attrs={"wave": wave}, edge_attrs={"wave": [wave] * 4})


def test_a_subclass_with_a_constructor_of_its_own():
    G = Wave([(0, 1), (1, 2), (0, 2), (2, 3)], wave=1)
    for best in dwc.dual_dwc(G, iter([G]), 2), pickle.loads(pickle.dumps(G.dual_dwc(G, 2))):
        assert [(g.ecount(), g["wave"]) for g in best.subgraphs()] == [(3, 1)] * 2
    assert dwc.split_layers(G, "wave")["1"].ecount() == 4


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph])
def test_results_from_a_networkx_view_pickle(kind):
    view = nx.subgraph_view(nx.complete_graph("abcde", kind), filter_node=lambda v: v < "d")
    for best in dwc.dual_dwc(view, view, 2), dwc.dual_dwc_frontier(view, view)[2]:
        opened = pickle.loads(pickle.dumps(best))
        assert opened == best and opened.to_table() == best.to_table()


def test_a_missing_layer_from_pandas_is_explained():
    graph = ig.Graph.Ring(3)
    graph.es["month"] = ["May", pytest.importorskip("pandas").NA, "June"]
    with pytest.raises(ValueError, match="edge 1 has no 'month'"):
        dwc.split_layers(graph, "month")


def test_names_that_differ_only_in_case_are_all_suggested():
    G = named(["Egfr", "EGFR", "Kras"], [(0, 1)])
    with pytest.raises(ValueError, match="'Egfr', 'EGFR'"):
        G.dual_dwc(G, 1, containing="egfr")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("argument", ["weights", "capacity"])
def test_weights_whose_sums_exceed_a_float_are_refused(argument):
    K = ig.Graph.Full(3)
    with pytest.raises(ValueError, match=r"weights of [GH] add up to more than 9e\+307"):
        K.dual_dwc(K, 2, **{argument: [1.7e308] * 3})
    best = K.dual_dwc(K, 2, weights=[2e307] * 3, capacity=[2e307] * 3)
    assert best.min_degree == best.average_degree == 4e307


@pytest.mark.parametrize("kind", [ig.Graph.copy, ig.Graph.to_networkx, as_matrix])
def test_an_adapter_knows_whether_there_are_weights(kind):
    graph = ig.Graph(TRIANGLE, edge_attrs={"weight": [1, 2, 3]})
    adapter = adapt(kind(graph), "G")
    assert adapter.has_weights("weight") and not adapter.has_weights("score")


def test_views_of_one_graph_that_a_generator_refills():
    def layers():
        graph = nx.empty_graph(5)
        for edges in [(0, 1)], nx.complete_graph(4).edges:
            graph.add_edges_from(edges)
            yield graph.subgraph(range(4))

    assert dwc.dual_dwc(nx.complete_graph(4), layers(), 1).min_degree == 1
