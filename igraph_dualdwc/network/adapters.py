"""One small class for each kind of graph object that a caller may pass.

networkx, graph-tool and scipy are never imported: whoever holds one of their objects has
already loaded the package.
"""

from __future__ import annotations

import itertools
import os
import sys
from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Mapping
from functools import cached_property
from typing import Any

import igraph as ig
import numpy as np

from .igraph_edges import endpoints
from .multiplex import Edges, Ints

#: An igraph, networkx or graph-tool graph, or a numpy or scipy adjacency matrix.
GraphLike = Any
Attributes = dict[str, list[Any]]


class Adapter(ABC):
    """A caller's graph with its vertices numbered ``0 .. n-1``."""

    n: int
    #: A view that hides vertices, so that positions say nothing about another view's vertices.
    filtered = False

    def __init__(self, graph: GraphLike, role: str) -> None:
        self.graph = graph
        self.role = role

    @cached_property
    def names(self) -> list[Hashable] | None:
        """What the vertices are matched by; ``None`` if they are matched by position."""
        return None

    @cached_property
    def keys(self) -> list[Hashable] | None:
        """What the caller knows the vertices by; ``None`` if that is their position."""
        return self.names

    @cached_property
    def edges(self) -> Edges:
        return Edges.simple(*self._endpoints())

    @abstractmethod
    def _endpoints(self) -> tuple[Ints, Ints]: ...

    def subgraph(self, vertices: list[int]) -> ig.Graph:
        """The subgraph on the ascending ``vertices``, in that order, with any attributes."""
        new_id = np.full(self.n, -1, np.int32)
        new_id[vertices] = np.arange(len(vertices))
        return self.edges.renumbered(new_id).to_igraph(len(vertices))

    def as_igraph(self) -> ig.Graph:
        return self.subgraph(list(range(self.n)))

    def _directed(self, fix: str) -> ValueError:
        return ValueError(
            f"{self.role} is directed, and the method is defined on undirected graphs. {fix}"
        )


_AS_UNDIRECTED = (
    'as_undirected(mode="collapse") to keep an edge in either direction, or '
    'as_undirected(mode="mutual") to keep only reciprocated edges.'
)


class Igraph(Adapter):
    def __init__(self, graph: ig.Graph, role: str) -> None:
        super().__init__(graph, role)
        if graph.is_directed():
            raise self._directed(f"Use {_AS_UNDIRECTED}")
        self.n = graph.vcount()

    @cached_property
    def names(self) -> list[Hashable] | None:
        return igraph_names(self.graph)

    def _endpoints(self) -> tuple[Ints, Ints]:
        return endpoints(self.graph)

    def subgraph(self, vertices: list[int]) -> ig.Graph:
        return self.graph.induced_subgraph(vertices)

    def as_igraph(self) -> ig.Graph:
        return self.graph


def igraph_names(graph: ig.Graph) -> list[Hashable] | None:
    for attribute in ("name", "_nx_name"):
        if attribute in graph.vertex_attributes():
            return list(graph.vs[attribute])
    return None


class Networkx(Adapter):
    def __init__(self, graph: GraphLike, role: str) -> None:
        super().__init__(graph, role)
        if graph.is_directed():
            raise self._directed(
                "Use to_undirected() to keep an edge in either direction, or "
                "to_undirected(reciprocal=True) to keep only reciprocated edges "
                "(as_undirected and its modes in igraph)."
            )
        self.n = len(graph)
        self.names: list[Hashable] = list(graph)

    def _endpoints(self) -> tuple[Ints, Ints]:
        position = {node: i for i, node in enumerate(self.names)}.__getitem__
        nodes, neighbours = zip(*self.graph.adjacency()) if self.n else ((), ())
        u = np.repeat(np.fromiter(map(position, nodes), np.int32), list(map(len, neighbours)))
        return u, np.fromiter(map(position, itertools.chain.from_iterable(neighbours)), np.int32)

    def subgraph(self, vertices: list[int]) -> ig.Graph:
        position = {self.names[v]: i for i, v in enumerate(vertices)}
        edges = list(self.graph.subgraph(position).edges(data=True))
        vertex_attributes = _columns([self.graph.nodes[node] for node in position])
        return ig.Graph(
            len(vertices),
            [(position[a], position[b]) for a, b, _ in edges],
            graph_attrs={str(key): value for key, value in self.graph.graph.items()},
            vertex_attrs={"name": list(position), **vertex_attributes, "_nx_name": list(position)},
            edge_attrs=_columns([data for _, _, data in edges]),
        )


def _columns(rows: list[Mapping[Any, Any]]) -> Attributes:
    keys = dict.fromkeys(key for row in rows for key in row)
    return {str(key): [row.get(key) for row in rows] for key in keys}


class GraphTool(Adapter):
    def __init__(self, graph: GraphLike, role: str) -> None:
        super().__init__(graph, role)
        if graph.is_directed():
            raise self._directed(
                "Use GraphView(g, directed=False) to keep an edge in either direction "
                "(as_undirected and its modes in igraph)."
            )
        # A filtered view keeps the indices of the graph under it, so they have gaps.
        self._indices = graph.get_vertices()
        self.n = len(self._indices)
        self.filtered = self.n != graph.num_vertices(ignore_filter=True)

    @cached_property
    def names(self) -> list[Hashable] | None:
        for attribute in ("name", "_nx_name"):
            if attribute in self.graph.vp:
                values = self.graph.vp[attribute]
                return [values[v] for v in self.graph.vertices()]
        return None

    @cached_property
    def keys(self) -> list[Hashable]:
        return self._indices.tolist() if self.names is None else self.names

    def _endpoints(self) -> tuple[Ints, Ints]:
        position = np.zeros(self.graph.num_vertices(ignore_filter=True), np.int32)
        position[self._indices] = np.arange(self.n)
        ends = position[self.graph.get_edges().reshape(-1, 2).astype(np.int64)]
        return ends[:, 0], ends[:, 1]

    def subgraph(self, vertices: list[int]) -> ig.Graph:
        chosen = [self.graph.vertex(index) for index in self._indices[vertices]]
        position = {int(v): i for i, v in enumerate(chosen)}
        by_index = {
            self.graph.edge_index[e]: e
            for v in chosen
            for e in v.out_edges()
            if int(e.target()) in position
        }
        edges = list(by_index.values())
        return ig.Graph(
            len(chosen),
            [(position[int(e.source())], position[int(e.target())]) for e in edges],
            graph_attrs={key: self.graph.gp[key] for key in self.graph.gp},
            vertex_attrs={key: [p[v] for v in chosen] for key, p in self.graph.vp.items()},
            edge_attrs={key: [p[e] for e in edges] for key, p in self.graph.ep.items()},
        )


class Matrix(Adapter):
    def __init__(self, matrix: GraphLike, role: str) -> None:
        super().__init__(matrix, role)
        if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
            raise ValueError(
                f"{role} has shape {matrix.shape}, but an adjacency matrix is square. "
                "For a list of edges, pass igraph.Graph(edges=...)."
            )
        if matrix.dtype.kind not in "biuf":
            raise TypeError(f"{role} must hold real numbers or booleans, not {matrix.dtype}")
        self.n = matrix.shape[0]

    def _endpoints(self) -> tuple[Ints, Ints]:
        if isinstance(self.graph, np.ndarray):
            values = np.asarray(np.ma.filled(self.graph, 0))
            u, v = np.nonzero(values)
        else:
            # The copy matters: scipy sums repeated entries in place.
            entries = self.graph.tocsr(copy=True)
            entries.sum_duplicates()
            values = entries.data
            u, v = entries.nonzero()
        if values.dtype.kind == "f" and np.isnan(values).any():
            raise ValueError(
                f"{self.role} holds NaN, which is neither an edge nor none. "
                "Use numpy.nan_to_num to read it as no edge."
            )
        upper, lower = Edges.simple(u[u < v], v[u < v]), Edges.simple(u[u > v], v[u > v])
        if not all(map(np.array_equal, upper, lower)):
            raise ValueError(
                f"{self.role} is an asymmetric matrix, that is, a directed graph. Pass "
                "(A != 0) + (A.T != 0), or build igraph.Graph.Adjacency(A) and use "
                + _AS_UNDIRECTED
            )
        return upper


class Prepared(Adapter):
    """Another adapter's edges and names without its graph: cheap to reuse and to send away."""

    def __init__(self, source: Adapter) -> None:
        super().__init__(None, source.role)
        self.n, self.filtered = source.n, source.filtered
        self.edges, self.names, self.keys = source.edges, source.names, source.keys

    def _endpoints(self) -> tuple[Ints, Ints]:
        return self.edges


def _adapter_class(graph: object) -> type[Adapter] | None:
    if isinstance(graph, ig.Graph):
        return Igraph
    if isinstance(graph, np.ndarray):
        return Matrix
    if (networkx := sys.modules.get("networkx")) and isinstance(graph, networkx.Graph):
        return Networkx
    if (graph_tool := sys.modules.get("graph_tool")) and isinstance(graph, graph_tool.Graph):
        return GraphTool
    if (sparse := sys.modules.get("scipy.sparse")) and sparse.issparse(graph):
        return Matrix
    return None


def adapt(graph: GraphLike, role: str) -> Adapter:
    """Wrap one graph; ``role`` is what error messages call it."""
    if adapter := _adapter_class(graph):
        return adapter(graph, role)
    hint = ""
    if isinstance(graph, (str, os.PathLike)):
        hint = " Read files with read_layers first."
    elif isinstance(graph, Mapping):
        hint = " Pick graphs from it, or pass list(layers.values())."
    elif isinstance(graph, (list, tuple)) or hasattr(graph, "to_numpy"):
        hint = " If it is an adjacency matrix, wrap the whole of it in numpy.asarray."
    raise TypeError(
        f"{role} must be an igraph, networkx or graph-tool graph, or a numpy or scipy "
        f"adjacency matrix, not {type(graph).__name__}.{hint}"
    )


def adapt_all(graphs: GraphLike | Iterable[GraphLike], role: str) -> list[Adapter]:
    """Wrap one graph, a sequence of graphs, or a stack of matrices."""
    stacked = isinstance(graphs, np.ndarray) and (
        graphs.ndim == 3 or (graphs.ndim == 1 and graphs.dtype == object)
    )
    if not stacked and (
        _adapter_class(graphs)
        or not isinstance(graphs, Iterable)
        or isinstance(graphs, (str, bytes, Mapping))
        or hasattr(graphs, "columns")
    ):
        return [adapt(graphs, role)]
    adapters = [adapt(graph, f"{role}[{i}]") for i, graph in enumerate(graphs)]
    if not adapters:
        raise ValueError(f"{role} is empty; give at least one graph")
    return adapters
