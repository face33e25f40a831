"""The network that is solved is the one that the caller passed, or the caller is told."""

import gc
import random
import tracemalloc
from importlib.util import find_spec

import igraph as ig
import networkx as nx
import numpy as np
import pytest
import scipy.sparse

import igraph_dualdwc as dwc

from ..generators import planted_case

pandas, polars = pytest.importorskip("pandas"), pytest.importorskip("polars")
pytestmark = pytest.mark.filterwarnings("error::UserWarning")

G = ig.Graph.TupleList(["ab", "bc", "ca", "cd"])
H = ig.Graph.TupleList(["dc", "cb", "ba", "ac"])


def named(names, graph):
    graph.vs["name"] = names
    return graph


def test_an_unnamed_graph_leaves_the_others_matched_by_name():
    ones = np.ones((4, 4))
    for g, hs in (G, [H, ones]), (G, [ones, H]), (ones, [G, H]):
        best = dwc.dual_dwc(g, hs, 2)
        assert (best.min_degree, best.vertices) == (2, [0, 1, 2])


def test_networkx_nodes_out_of_order_against_a_matrix():
    graph, matrix = nx.Graph([(3, 0), (0, 1), (1, 2), (2, 0)]), np.ones((4, 4))
    for call in (graph, matrix), (matrix, graph):
        with pytest.warns(UserWarning, match=r"begins \[3, 0, 1, 2\].*from_numpy_array") as caught:
            best = dwc.dual_dwc(*call, 2)
        assert best.vertices == [1, 2, 3] and caught[0].filename == __file__
        assert best.describe()[0]["size"] == 3  # and no second warning
    assert dwc.dual_dwc(nx.from_numpy_array(matrix), graph, 2).names == [0, 1, 2]
    assert dwc.dual_dwc(nx.path_graph(4), matrix, 1).min_degree == 3


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [([1, 2, 3], [1, "2", "3"]), ("abc", "abC"), (["a", "b", "c d"], ["a", "b", " c  d"]),
     (["1", "2", "3"], ["1", "2", 3.0]), (["a", "b", "\u00e9"], ["a", "b", "e\u0301"])],
)  # fmt: skip
def test_names_that_nearly_match(ours, theirs):
    with pytest.warns(UserWarning, match="differ only in type, case or spacing"):
        named(list(ours), ig.Graph.Full(3)).dual_dwc(named(list(theirs), ig.Graph.Full(3)), 1)


def test_most_of_g_is_missing():
    with pytest.warns(UserWarning, match="H has only 1 of the 4 vertices of G"):
        G.dual_dwc(ig.Graph.TupleList(["ax"]), 1)
    assert G.dual_dwc(ig.Graph.TupleList(["ab"]), 1).names == ["a", "b"]


def test_a_square_frame_is_a_labelled_matrix():
    frame = nx.to_pandas_adjacency(nx.Graph(["dc", "cb", "ba", "ac"]))
    for given in (
        frame,
        frame[list("bdac")],
        frame.reset_index(drop=True),
        frame.reset_index(),
        frame.astype("Int64"),
        frame.astype({"a": bool}),
        polars.DataFrame(frame.to_dict("list")),
        polars.DataFrame(frame.reset_index()[["index", *"abcd"]].to_dict("list")),
    ):
        assert G.dual_dwc(given, 2) == G.dual_dwc(H, 2)
    numbered = pandas.DataFrame(frame.to_numpy(), [4, 3, 2, 1], list("4321"))
    assert dwc.dual_dwc(numbered, numbered[list("1234")], 2).names == [3, 2, 1]
    assert G.dual_dwc(pandas.DataFrame(np.ones((4, 4))), 2).min_degree == 2
    for bad in frame.rename(columns={"a": "x"}), frame.head(2):
        with pytest.raises(ValueError, match=r"read_layers\(frame\)"):
            G.dual_dwc(bad, 2)


def test_a_partition_by_name():
    by_name = {"d": 1, "c": 1, "a": 0, "b": 0, "stranger": 5}
    for partition in by_name, pandas.Series(by_name), pandas.Series([0, 0, 1, 1]):
        cores = dwc.community_cores(G, H, 1, partition=partition)
        assert {c: core.names for c, core in cores.items()} == {0: ["a", "b"], 1: ["c", "d"]}
    path = ig.Graph.Ring(4, circular=False)
    cores = dwc.community_cores(path, path, 1, partition=pandas.Series([7, 5, 7, 5], [3, 0, 2, 1]))
    assert cores[7].vertices == [2, 3]
    with pytest.raises(ValueError, match="no row for 3 of the 4 vertices: 'b'"):
        dwc.community_cores(G, H, 1, partition={"a": 0})
    with pytest.warns(UserWarning, match="matched by position"):
        dwc.community_cores(path, path, 1, partition=pandas.Series([0] * 4, list("abcd")))


def test_integers_that_could_be_ids_or_names():
    graph = named([6, 5, 4, 3, 2, 1, 0], ig.Graph.Full(4) + ig.Graph.Ring(3, circular=False))
    keyed = graph.to_networkx(vertex_attr_hashable="name")
    for given in graph, keyed:
        best = dwc.dual_dwc(given, given, 2)
        assert dwc.describe(given, given, best.names, by="name") == best.describe()
        assert dwc.describe(given, given, best.vertices, by="id") == best.describe()
        assert dwc.dual_dwc(given, given, 2, containing=6, by="name") == best
        assert dwc.describe(given.copy(), given, best) == best.describe()
        for vertices in best.names, best.vertices:
            with pytest.warns(UserWarning, match='by="id"'):
                dwc.describe(given, given, vertices)
        assert dwc.describe(given, given, range(7))[0]["size"] == 7
    graph.vs["name"] = range(100, 107)
    assert graph.dual_dwc(graph, 2, containing=101).names == [100, 101, 102, 103]
    with pytest.raises(ValueError, match='by="id"'):
        dwc.describe(nx.path_graph([7, 8]), np.ones((2, 2)), [0, 1])
    with pytest.raises(ValueError, match="by must be"):
        dwc.describe(G, H, [0], by="label")


@pytest.mark.parametrize("kind", [np.array, scipy.sparse.csr_array, pandas.DataFrame])
def test_correlations_warn_and_name_the_way_out(kind):
    r = np.corrcoef(np.random.default_rng(0).normal(size=(6, 9)))
    ring, silent = ig.Graph.Ring(6), np.abs(r) * (np.arange(6) > 0) * (np.arange(6) > 0)[:, None]
    for matrix in r, np.abs(r), silent, np.ceil(9 * np.abs(r + r.T)), r * (np.abs(r) > 0.3):
        with pytest.warns(UserWarning, match=r"threshold\(\).*weights=True"):
            ring.dual_dwc(kind(matrix), 2)
    assert ring.dual_dwc(kind(np.abs(r)), 2, weights=True).min_degree < 5
    assert ring.dual_dwc(kind(r != 0), 2).min_degree == 5


@pytest.mark.parametrize("kind", [np.array, scipy.sparse.coo_array])
def test_the_diagonal_and_rounding_noise(kind):
    a = np.array([[np.nan, 0.3, 1e-17], [0.1 + 0.2, np.inf, 0.5], [0, 0.5, -np.inf]])
    assert not dwc.dual_dwc(kind(a), kind(a), 2)
    assert dwc.dual_dwc(kind(a), kind(a), 1, containing=0, weights=True).min_degree == 0.3


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph])
def test_filtered_views(kind):
    for nodes in "abcd", "dcba":
        graph = kind()
        graph.add_nodes_from(nodes)
        graph.add_edges_from(["ab", "bc", "ca", "cd", "cd", "ad"], weight=2)
        view = nx.subgraph_view(graph, filter_edge=lambda u, v, *key: {u, v} != {"a", "d"})
        assert sorted(dwc.dual_dwc(view, view, 2).names) == list("abc")
        one_way = nx.subgraph_view(graph, filter_edge=lambda u, v, *key: (u, v) != ("a", "d"))
        with pytest.warns(UserWarning, match="one direction only"):
            best = dwc.dual_dwc(one_way, graph, 4, capacity=True)
        assert len(best) == 4 and best.subgraphs()[0].ecount() == len(graph.edges)


def test_the_advice_for_a_directed_multigraph_loses_no_layer():
    graph = nx.MultiDiGraph([("a", "b", {"layer": "x"}), ("b", "a", {"layer": "y"})])
    with pytest.raises(ValueError, match="pass (.*), which") as caught:
        dwc.split_layers(graph, "layer")
    advised = eval(
        str(caught.value).split("pass ")[1].split(", which")[0], {"igraph": ig, "graph": graph}
    )
    layers = dwc.split_layers(advised, "layer")
    assert [(g["name"], g.ecount()) for g in layers.values()] == [("x", 1), ("y", 1)]


def refilled(graphs, as_array):
    one, buffer = ig.Graph(graphs[0].vcount()), np.zeros((graphs[0].vcount(),) * 2)
    for graph in graphs:
        one.delete_edges()
        one.add_edges(graph.get_edgelist())
        buffer[:] = graph.get_adjacency().data
        yield buffer if as_array else one


@pytest.mark.parametrize("as_array", [False, True])
def test_a_generator_that_refills_one_object(as_array):
    graphs = [ig.Graph.Full(n) + (6 - n) for n in (3, 4, 6)]
    once = refilled(graphs, as_array)
    np.testing.assert_equal(dwc.pairwise(once, once, 2).size, dwc.pairwise(graphs, graphs, 2).size)
    best = graphs[2].dual_dwc(refilled(graphs, as_array), 2)
    assert best == graphs[2].dual_dwc(graphs, 2) and len(best) == 3
    assert [row["size"] for row in best.describe()] == [3] * 3


def test_equal_lists_that_are_not_the_same():
    stack = np.array([(ig.Graph.Full(n) + (6 - n)).get_adjacency().data for n in (3, 4, 6)])
    mask = np.array([True, False, True])
    with pytest.warns(UserWarning, match="equal graphs but are not the same"):
        assert not np.isnan(dwc.pairwise(stack[mask], stack[mask], 2).size).any()
    assert np.argwhere(np.isnan(dwc.pairwise(stack[:2], stack[1:], 2).size)).tolist() == [[1, 0]]


def test_subgraphs_of_networkx_look_only_at_the_answer():
    graph = nx.lollipop_graph(4, 500)
    best = dwc.dual_dwc(graph, graph, 3)
    graph.remove_nodes_from(range(5, 504))  # anything that looked at these would now fail
    assert [g.ecount() for g in best.subgraphs()] == [6, 6]


def as_graph_tool(matrix, names):
    import graph_tool

    graph = graph_tool.Graph(directed=False)
    graph.add_vertex(len(names))
    graph.vp["name"], graph.ep["weight"] = (
        graph.new_vp("string", vals=names),
        graph.new_ep("double"),
    )
    rows = [(u, v, matrix[u, v]) for u, v in zip(*np.triu(matrix).nonzero())]
    graph.add_edge_list(rows, eprops=[graph.ep["weight"]])
    return graph


NAMED_KINDS = [
    lambda a, names: named(names, ig.Graph.Weighted_Adjacency(a.tolist(), mode="upper")),
    lambda a, names: nx.from_pandas_adjacency(pandas.DataFrame(a, names, names)),
    lambda a, names: nx.MultiGraph(NAMED_KINDS[1](a, names)).subgraph(names),
    lambda a, names: pandas.DataFrame(a, names, names)[sorted(names)],
    lambda a, names: polars.DataFrame(dict(zip(names, a))),
    *[as_graph_tool] * bool(find_spec("graph_tool")),
]
UNNAMED_KINDS = [np.array, scipy.sparse.coo_array, scipy.sparse.csr_matrix, pandas.DataFrame]


@pytest.mark.parametrize("seed", range(30))
def test_every_kind_of_object_in_any_order_gives_the_same_names(seed):
    rng = random.Random(seed)
    g, h, k = planted_case(seed, 4)
    n, options = g.vcount(), {"weights": seed % 2 == 0, "capacity": seed % 3 == 0}
    names = np.array([f"v{i}" for i in range(n)])
    uppers = [np.triu(np.array(x.simplify().get_adjacency().data), 1) for x in (g, h, g | h)]
    uppers = [a * np.random.default_rng(seed).choice([0.75, 1, 1.5], a.shape) for a in uppers]
    matrices = [a + a.T for a in uppers]
    expected = dwc.dual_dwc(matrices[0], matrices[1:], k - 1, **options)

    def shuffled(matrix, order):
        return matrix[np.ix_(order, order)]

    orders = [rng.sample(range(n), n) for _ in range(3)]
    G, *Hs = (
        rng.choice(NAMED_KINDS)(shuffled(matrix, order), names[order].tolist())
        for matrix, order in zip(matrices, orders)
    )
    Hs.insert(rng.randrange(3), rng.choice(UNNAMED_KINDS)(shuffled(matrices[1], orders[0])))
    best = dwc.dual_dwc(G, Hs, k - 1, **options)
    assert best.min_degree == expected.min_degree
    assert {frozenset(names[orders[0]][s]) for s in best.optima} == {
        frozenset(names[s]) for s in expected.optima
    }
    assert best.names == names[orders[0]][best.vertices].tolist()


@pytest.mark.parametrize("n", [6, 70])  # the weights of the larger graph are only sampled
@pytest.mark.parametrize("kind", NAMED_KINDS)
def test_correlations_in_a_graph_warn_as_they_do_in_a_matrix(kind, n):
    r = np.corrcoef(np.random.default_rng(0).normal(size=(n, 9))).round(6)
    r, names = np.triu(r, 1) + np.triu(r, 1).T, [f"v{i}" for i in range(n)]
    ring = named(names, ig.Graph.Ring(n))
    for matrix in np.abs(r), r * (np.abs(r) > 0.3):
        with pytest.warns(UserWarning, match=r"threshold\(\).*weights=True") as caught:
            best = dwc.dual_dwc(ring, kind(matrix, names), 2)
            best.describe()
        assert len(caught) == 1
    with pytest.warns(UserWarning, match="capacity=True"):
        dwc.dual_dwc(kind(np.abs(r), names), ring, 2)
    for harmless in r * (r > 0.3), np.full((n, n), 0.5):
        dwc.dual_dwc(ring, kind(harmless, names), 2)
    dwc.dual_dwc(ring, kind(np.abs(r), names), 2, weights=True)


def test_unused_weights_may_hold_anything():
    K = ig.Graph.Full(4)
    for weights in "heavy", [None] * 6, [10**400] * 6, [[1, 2]] * 6:
        K.es["weight"] = weights
        assert K.dual_dwc(K, 2).min_degree == 3


LOLLIPOP = nx.lollipop_graph(4, 4)
BACKWARDS = list(range(7, -1, -1))


def test_a_data_frame_with_one_axis_sorted():
    frame = pandas.DataFrame(nx.to_numpy_array(LOLLIPOP))
    order = [5, 2, 7, 0, 1, 6, 3, 4]
    for graph in frame.iloc[order], frame[order], frame[::-1]:
        assert sorted(dwc.dual_dwc(graph, LOLLIPOP, 3).names) == [0, 1, 2, 3]
    relabelled = pandas.DataFrame(frame.to_numpy(), order)
    assert dwc.dual_dwc(relabelled, relabelled, 3).names == order[:4]
    path = pandas.DataFrame(nx.to_numpy_array(nx.path_graph(4)))[::-1]
    with pytest.warns(dwc.DualDWCWarning, match="numbered in different orders"):
        dwc.dual_dwc(path, path, 1)


@pytest.mark.parametrize("labels", [range(8), np.arange(8)], ids=["range", "array"])
def test_the_labels_0_to_n_are_read_in_the_way_that_fits(labels):
    frame = pandas.DataFrame(nx.to_numpy_array(LOLLIPOP), labels, labels)
    backwards = nx.to_pandas_adjacency(LOLLIPOP, nodelist=BACKWARDS)
    assert dwc.dual_dwc(backwards.iloc[2:, 2:], frame, 3).min_degree == 3
    assert dwc.dual_dwc(backwards, frame.rename_axis("id"), 3).min_degree == 3
    lettered = nx.relabel_nodes(LOLLIPOP, dict(enumerate("abcdefgh")))
    assert dwc.dual_dwc(lettered, frame, 3).min_degree == 3
    with pytest.warns(dwc.DualDWCWarning, match="could be the names in G"):
        dwc.dual_dwc(backwards.rename(index=str, columns=str), frame, 3)


def test_an_integer_whose_digits_name_another_vertex():
    graph = ig.Graph.Full(3) + 1
    graph.vs["name"] = ["2", "0", "305", "3"]
    with pytest.warns(dwc.DualDWCWarning, match="2 is the name of one vertex of G and the id"):
        assert dwc.explain(graph, graph, 2, [2])[0]["name"] == "305"
    for vertices, options in (["2", "305"], {}), ([2, 305], {"by": "name"}), ([0, 2], {"by": "id"}):
        rows = dwc.explain(graph, graph, 2, vertices, **options)
        assert [row["name"] for row in rows] == ["2", "305"]


def test_a_result_keeps_no_edge_arrays():
    graph = ig.Graph.Full(200)
    dwc.dual_dwc(graph, graph, 1)
    tracemalloc.start()
    best = dwc.dual_dwc(graph, graph, 1)
    gc.collect()
    held = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert len(best) == 200 and held < 4 * graph.ecount()
