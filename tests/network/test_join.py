import random

import igraph as ig
import networkx as nx
import numpy as np
import pytest

import igraph_dualdwc as dwc


def weights_by_pair(graph):
    names = graph.vs["name"]
    return {frozenset(names[v] for v in edge.tuple): edge["weight"] for edge in graph.es}


@pytest.mark.parametrize("seed", range(10))
def test_vertices_keep_their_order_and_weights_add_up(seed):
    rng = random.Random(seed)
    layers, expected = [], {}
    for _ in range(3):
        names = rng.sample("abcdefgh", 6)
        edges = [(rng.randrange(6), rng.randrange(6)) for _ in range(9)]
        weights = [rng.randint(-2, 5) for _ in edges]
        layers.append(
            ig.Graph(6, edges, vertex_attrs={"name": names}, edge_attrs={"weight": weights})
        )
        for (u, v), weight in zip(edges, weights):
            if u != v:
                pair = frozenset((names[u], names[v]))
                expected[pair] = expected.get(pair, 0) + weight
    joined = dwc.join_layers(layers)
    assert joined.is_simple() and weights_by_pair(joined) == expected
    assert joined.vs["name"] == list(dict.fromkeys(v for g in layers for v in g.vs["name"]))


def test_names_attributes_and_layers_without_weights():
    work, lunch = ig.Graph.Formula("a-b-c"), nx.Graph([("d", "c"), ("c", "b")], name="lunch")
    work["name"], work.vs["age"] = "work", [30, None, 50]
    nx.set_node_attributes(lunch, {"b": 40, "c": 0, "d": 60}, "age")
    joined = dwc.join_layers({"one": work, "two": lunch, "again": work})
    assert (joined["name"], joined.vs["age"]) == ("work + lunch", [30, 40, 50, 60])
    assert not joined.es.attributes() and work.vs["age"] == [30, None, 50]
    nx.set_edge_attributes(lunch, 0.5, "weight")
    joined = dwc.join_layers([work, lunch, work], name="contact")
    assert (joined["name"], joined.es["weight"]) == ("contact", [1, 1.5, 0.5])


def test_layers_without_names_are_matched_by_position():
    ring = ig.Graph.Ring(3, circular=False)
    joined = dwc.join_layers([ring, np.array([[0, 2, 3], [2, 0, 0], [3, 0, 0]])])
    assert (joined.get_edgelist(), joined.es["weight"]) == ([(0, 1), (0, 2), (1, 2)], [3, 3, 1])
    assert not joined.vs.attributes()


@pytest.mark.parametrize(
    ("layers", "message"),
    [
        ([], "empty"),
        ([ig.Graph(2), ig.Graph(3)], "has 2 vertices"),
        ([ig.Graph(2, directed=True)], "directed"),
        ([ig.Graph(2, vertex_attrs={"name": ["a", "a"]})], "duplicate"),
        ([ig.Graph([(0, 1)], edge_attrs={"weight": ["high"]})], "weight 'high'"),
    ],
)
def test_layers_that_cannot_be_joined(layers, message):
    with pytest.raises(ValueError, match=message):
        dwc.join_layers(layers)


def test_joined_weights_do_not_overflow():
    layer = ig.Graph([(0, 1), (1, 2)], edge_attrs={"weight": [2**62, 5]})
    assert dwc.join_layers([layer, layer.copy()]).es["weight"] == [2**63, 10]


def test_each_name_is_looked_up_a_few_times_however_many_layers_there_are():
    class Name(str):
        lookups = 0

        def __hash__(self):
            Name.lookups += 1
            return super().__hash__()

    layers = [ig.Graph.Ring(5) for _ in range(100)]
    for index, layer in enumerate(layers):
        layer.vs["name"] = [Name(5 * index + vertex) for vertex in range(5)]
    assert dwc.join_layers(layers).ecount() == 500
    assert Name.lookups <= 10 * 500
