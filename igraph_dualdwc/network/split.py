"""Layers from one graph whose edges say which layer they are in."""

from __future__ import annotations

from typing import Any

import igraph as ig

from .adapters import GraphLike, adapt
from .adapters.base import is_missing
from .adapters.graphs import copyable


def split_layers(graph: GraphLike, attribute: str) -> dict[str, ig.Graph]:
    """Split a graph into one igraph graph for each value of an edge attribute.

    Each layer keeps all vertices, in order, and all attributes. The keys are the values as
    strings, in order of first appearance; each is also its layer's ``graph["name"]``.
    The graph must be undirected: use
    ``as_undirected(mode="each")``, which keeps every edge with its attribute.

    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> graph = ig.Graph([(0, 1), (1, 2), (0, 1)], edge_attrs={"layer": ["work", "work", "pub"]})
    >>> {name: layer.ecount() for name, layer in dwc.split_layers(graph, "layer").items()}
    {'work': 2, 'pub': 1}
    """
    if hasattr(graph, "is_directed") and graph.is_directed():
        # What the usual messages offer would merge opposite edges of different layers.
        if isinstance(graph, ig.Graph):
            fix = 'graph.as_undirected(mode="each")'
        elif hasattr(graph, "adjacency"):
            fix = 'igraph.Graph.from_networkx(graph).as_undirected(mode="each")'
        else:
            fix = "GraphView(graph, directed=False)"
        raise ValueError(f"the graph is directed; pass {fix}, which keeps each edge with its layer")
    whole = copyable(adapt(graph, "the graph").as_igraph())
    if attribute not in whole.edge_attributes():
        raise ValueError(
            f"the edges have no attribute {attribute!r}; they have {whole.edge_attributes()}"
        )
    edges: dict[Any, list[int]] = {}
    for edge, value in enumerate(whole.es[attribute]):
        if is_missing(value):
            raise ValueError(f"edge {edge} has no {attribute!r}; give every edge a layer")
        edges.setdefault(value, []).append(edge)
    # igraph's file readers hold every number as a float.
    names = [str(int(v) if isinstance(v, float) and v.is_integer() else v) for v in edges]
    if len(set(names)) < len(names):
        raise ValueError(f"the layers {list(edges)} differ only in type; make them all strings")
    layers = {}
    for name, ids in zip(names, edges.values()):
        layers[name] = whole.subgraph_edges(ids, delete_vertices=False)
        layers[name]["name"] = name
    return layers
