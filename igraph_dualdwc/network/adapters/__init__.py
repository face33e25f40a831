"""One small class for each kind of graph object that a caller may pass.

networkx, graph-tool, scipy, pandas and polars are never imported: whoever holds one of their
objects has already loaded the package.
"""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable, Iterator, Mapping, Sized

import igraph as ig
import numpy as np

from ..arguments import is_on
from .arrays import Frame, Matrix
from .base import Adapter, Arrays, GraphLike, Plain, Prepared, Weights
from .graphs import GraphTool, Igraph, Networkx, copyable

__all__ = [
    "Adapter", "GraphLike", "GraphTool", "Igraph", "Networkx", "Plain", "Prepared", "Weights",
    "adapt", "adapt_all", "adapt_each", "is_frame", "is_one_graph",
]  # fmt: skip


def _is_a(thing: object, module: str, name: str) -> bool:
    return isinstance(thing, getattr(sys.modules.get(module), name, ()))


def is_frame(thing: object) -> bool:
    return _is_a(thing, "pandas", "DataFrame") or _is_a(thing, "polars", "DataFrame")


def _adapter_class(graph: object) -> type[Adapter] | None:
    if isinstance(graph, ig.Graph):
        return Igraph
    if isinstance(graph, Plain):
        return Arrays
    if isinstance(graph, np.ndarray):
        return Matrix
    if _is_a(graph, "networkx", "Graph"):
        return Networkx
    if _is_a(graph, "graph_tool", "Graph"):
        return GraphTool
    if (sparse := sys.modules.get("scipy.sparse")) and sparse.issparse(graph):
        return Matrix
    return Frame if is_frame(graph) else None


def adapt(graph: GraphLike, role: str, weights: Weights = None) -> Adapter:
    """Wrap one graph; ``role`` is what error messages call it."""
    if adapter := _adapter_class(graph):
        return adapter(graph, role, weights)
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
    """Whether this is no collection. What is neither is left for ``adapt`` to refuse."""
    if isinstance(graphs, np.ndarray):
        return not (graphs.ndim == 3 or (graphs.ndim == 1 and graphs.dtype == object))
    return (
        _adapter_class(graphs) is not None
        or not isinstance(graphs, Iterable)
        or isinstance(graphs, (str, bytes, Mapping))
    )


def adapt_each(graphs: GraphLike, role: str, weights: Weights = None) -> Iterator[Adapter]:
    """Wrap one graph, or each of a sequence, a stack of matrices or a generator, as it comes."""
    if is_one_graph(graphs):
        yield adapt(graphs, role, weights)
        return
    count = 0
    for count, graph in enumerate(graphs, 1):
        if count > 1 and is_on(weights) and not isinstance(weights, (str, bool)):
            raise TypeError(
                f"a sequence of weights serves only for one igraph graph; for all of {role}, put "
                "them in an edge attribute and give its name"
            )
        yield adapt(graph, f"{role}[{count - 1}]", weights)
    if not count:
        raise ValueError(f"{role} is empty; give at least one graph")


def adapt_all(graphs: GraphLike, role: str, weights: Weights = None) -> list[Adapter]:
    """The same, all at once. A generator may refill one object, so what it gives is copied."""
    if not is_one_graph(graphs) and not isinstance(graphs, Sized):
        graphs = map(_snapshot, graphs)
    return list(adapt_each(graphs, role, weights))


def _snapshot(graph: GraphLike) -> GraphLike:
    kind = _adapter_class(graph)
    if kind is None or getattr(graph, "frozen", False):  # copy() would ask a filter only one way
        return graph
    if kind is Igraph:
        return copyable(graph).copy()
    return graph.clone() if kind is Frame and hasattr(graph, "clone") else graph.copy()
