"""Adapters, which give one interface to every kind of graph object that a caller may pass.

networkx, graph-tool, scipy, pandas and polars are never imported here. Their classes are looked
up in ``sys.modules``, because a caller who has one of their objects has already imported them.
"""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable, Iterator, Mapping, Sized

import igraph as ig
import numpy as np

from ..arguments import asks_for_weights
from .base import Adapter, GraphLike, PlainAdapter, PlainGraph, PreparedAdapter, Weights, is_missing
from .graphs import GraphToolAdapter, IgraphAdapter, NetworkxAdapter, copyable, igraph_names
from .matrix_adapters import DataFrameAdapter, MatrixAdapter, is_unlabelled

__all__ = [
    "Adapter",
    "GraphLike",
    "GraphToolAdapter",
    "PlainGraph",
    "PreparedAdapter",
    "Weights",
    "adapt",
    "adapt_all",
    "adapt_each",
    "copyable",
    "igraph_names",
    "is_frame",
    "is_missing",
    "is_one_graph",
    "is_unlabelled",
]


def _is_instance(value: object, module: str, class_name: str) -> bool:
    """Do what ``isinstance`` does, for a class whose module may not have been imported."""
    return isinstance(value, getattr(sys.modules.get(module), class_name, ()))


def is_frame(value: object) -> bool:
    """Return whether this is a pandas or polars DataFrame."""
    return _is_instance(value, "pandas", "DataFrame") or _is_instance(value, "polars", "DataFrame")


def _adapter_class(graph: object) -> type[Adapter] | None:
    """Return the class that adapts this object, or None if it is not a graph."""
    if isinstance(graph, ig.Graph):
        return IgraphAdapter
    if isinstance(graph, PlainGraph):
        return PlainAdapter
    if isinstance(graph, np.ndarray):
        return MatrixAdapter
    if _is_instance(graph, "networkx", "Graph"):
        return NetworkxAdapter
    if _is_instance(graph, "graph_tool", "Graph"):
        return GraphToolAdapter
    if (sparse := sys.modules.get("scipy.sparse")) and sparse.issparse(graph):
        return MatrixAdapter
    return DataFrameAdapter if is_frame(graph) else None


def adapt(graph: GraphLike, role: str, weights: Weights = None) -> Adapter:
    """Return the adapter for one graph. ``role`` is what messages call the graph."""
    if adapter_class := _adapter_class(graph):
        return adapter_class(graph, role, weights)
    hint = ""
    if isinstance(graph, (str, os.PathLike)):
        hint = " Read files with read_layers first."
    elif isinstance(graph, Mapping):
        hint = " Pick graphs from it, or pass list(layers.values())."
    elif isinstance(graph, (list, tuple)):
        hint = " If it is an adjacency matrix, wrap the whole of it in numpy.asarray."
    raise TypeError(
        f"{role} must be an igraph, networkx or graph-tool graph, or an adjacency matrix as an "
        f"array, a sparse matrix or a DataFrame, not {type(graph).__name__}.{hint}"
    )


def is_one_graph(graphs: object) -> bool:
    """Return whether the argument stands for one graph, as opposed to a collection of graphs.

    An argument that is neither counts as one graph, so that `adapt` explains what is wrong.
    """
    if isinstance(graphs, np.ndarray):
        is_array_of_graphs = graphs.ndim == 1 and graphs.dtype == object
        return not (graphs.ndim == 3 or is_array_of_graphs)
    return (
        _adapter_class(graphs) is not None
        or not isinstance(graphs, Iterable)
        or isinstance(graphs, (str, bytes, Mapping))
    )


def adapt_each(graphs: GraphLike, role: str, weights: Weights = None) -> Iterator[Adapter]:
    """Yield an adapter for one graph, or for each graph of a sequence, stack or generator.

    A generator may refill one object, so each adapter must be used before the next is taken.
    """
    if is_one_graph(graphs):
        yield adapt(graphs, role, weights)
        return
    weights_are_a_sequence = asks_for_weights(weights) and not isinstance(weights, (str, bool))
    is_empty = True
    for index, graph in enumerate(graphs):
        if index > 0 and weights_are_a_sequence:
            raise TypeError(
                f"a sequence of weights serves only for one igraph graph; for all of {role}, put "
                "them in an edge attribute and give its name"
            )
        is_empty = False
        yield adapt(graph, f"{role}[{index}]", weights)
    if is_empty:
        raise ValueError(f"{role} is empty; give at least one graph")


def adapt_all(graphs: GraphLike, role: str, weights: Weights = None) -> list[Adapter]:
    """Return the adapters of `adapt_each` as a list, with copies of what a generator yields."""
    if not is_one_graph(graphs) and not isinstance(graphs, Sized):
        graphs = map(_snapshot, graphs)
    return list(adapt_each(graphs, role, weights))


def _snapshot(graph: GraphLike) -> GraphLike:
    """Return a copy of the graph, which later changes to the original do not affect."""
    adapter_class = _adapter_class(graph)
    if adapter_class is None:
        return graph
    # A networkx view is frozen. If its filter depends on the direction of an edge, a copy would
    # hide that from the adapter, which refuses such a view.
    is_view = getattr(graph, "frozen", False)
    if is_view and not all(graph.has_edge(v, u) for u in graph for v in graph[u]):
        return graph
    if adapter_class is IgraphAdapter:
        return copyable(graph).copy()
    if _is_instance(graph, "polars", "DataFrame"):
        return graph.clone()
    return graph.copy()
