"""The graph objects of igraph, networkx and graph-tool."""

from __future__ import annotations

import inspect
import itertools
import re
from collections.abc import Hashable, Iterator, Mapping
from functools import cached_property
from inspect import Parameter
from typing import Any

import igraph as ig
import numpy as np

from ..igraph_edges import endpoints
from .base import AS_UNDIRECTED, Adapter, GraphLike, Rows, Weights


class Igraph(Adapter):
    def __init__(self, graph: ig.Graph, role: str, weights: Weights = None) -> None:
        super().__init__(graph, role, weights)
        if graph.is_directed():
            raise self._directed(f"Use {AS_UNDIRECTED}")
        self.n = graph.vcount()
        self.title = graph["name"] if "name" in graph.attributes() else None
        # Where igraph combines graphs, it numbers the attributes in which they differ.
        named = [key for key in graph.attributes() if re.fullmatch(r"name(_\d+)*", str(key))]
        if named[1:]:
            self.parts = tuple(dict.fromkeys(str(graph[key]) for key in named))
        if self.weights is not None and not isinstance(self.weights, str):
            if not hasattr(weights, "__len__") or isinstance(weights, (Mapping, set)):
                raise TypeError(
                    f"the weights of {role} must be True, the name of an edge attribute, or a "
                    f"sequence by edge id, not {weights!r}"
                )
            # A copy, since a result comes back to them later.
            self.weights = np.array(weights) if hasattr(weights, "dtype") else list(weights)

    @cached_property
    def names(self) -> list[Hashable] | None:
        return igraph_names(self.graph)

    def attributes(self) -> Mapping[str, list[Any]]:
        return {key: self.graph.vs[key] for key in self.graph.vertex_attributes()}

    def _rows(self) -> Rows:
        given = self.weights
        if isinstance(given, str):
            held = self.graph.edge_attributes()
            given = self.graph.es[self._attribute(held)] if self.graph.ecount() else []
        return *endpoints(self.graph), given

    def subgraph(self, vertices: list[int]) -> ig.Graph:
        return self.portable.induced_subgraph(vertices)

    def as_igraph(self) -> ig.Graph:
        return self.graph

    @cached_property
    def portable(self) -> ig.Graph:
        return copyable(self.graph)


def copyable(graph: ig.Graph) -> ig.Graph:
    """igraph copies and pickles through the constructor, which a subclass may have changed."""
    parameters = inspect.signature(type(graph).__init__).parameters.values()
    if [p.kind for p in parameters][1:] == [Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD]:
        return graph
    return ig.Graph(
        graph.vcount(),
        graph.get_edgelist(),
        graph_attrs={key: graph[key] for key in graph.attributes()},
        vertex_attrs={key: graph.vs[key] for key in graph.vertex_attributes()},
        edge_attrs={key: graph.es[key] for key in graph.edge_attributes()},
    )


def igraph_names(graph: ig.Graph) -> list[Hashable] | None:
    for attribute in ("name", "_nx_name"):
        if attribute in graph.vertex_attributes():
            return list(graph.vs[attribute])
    return None


class Networkx(Adapter):
    keyed = True

    def __init__(self, graph: GraphLike, role: str, weights: Weights = None) -> None:
        super().__init__(graph, role, weights)
        if graph.is_directed():
            raise self._directed(
                "Use to_undirected() to keep an edge in either direction, or "
                "to_undirected(reciprocal=True) to keep only reciprocated edges "
                "(as_undirected and its modes in igraph)."
            )
        self.names: list[Hashable] = list(graph)
        self.n, self.title = len(self.names), graph.name or None
        # A view is frozen. Its filter is asked about each direction, and may give two answers.
        self._view = getattr(graph, "frozen", False)

    def attributes(self) -> Mapping[str, list[Any]]:
        return _columns([self.graph.nodes[node] for node in self.names])

    def _rows(self) -> Rows:
        position = {node: i for i, node in enumerate(self.names)}
        if self.weights is None and not self._view:
            nodes, neighbours = zip(*self.graph.adjacency()) if self.n else ((), ())
            u = np.fromiter(map(position.__getitem__, nodes), np.int32)
            far = map(position.__getitem__, itertools.chain.from_iterable(neighbours))
            return np.repeat(u, list(map(len, neighbours))), np.fromiter(far, np.int32), None
        edges = list(self._edges(position))
        u, v = np.array([edge[:2] for edge in edges], np.int32).reshape(-1, 2).T
        if self.weights is None:
            return u, v, None
        held = dict.fromkeys(key for _, _, data in edges for key in data)
        key = self._attribute(held) if edges else None
        return u, v, [data.get(key) for _, _, data in edges]

    def _edges(self, position: dict[Hashable, int]) -> Iterator[tuple[int, int, Mapping[Any, Any]]]:
        """Each edge among these nodes once, at a cost that follows their degrees."""
        multi, adjacency = self.graph.is_multigraph(), self.graph.adj
        unanswered: dict[tuple[int, int, Any], Any] = {}
        for node, a in position.items():
            for neighbour, found in adjacency[node].items():
                b = position.get(neighbour, -1)
                for key, data in (found.items() if multi else [(None, found)]) if b >= 0 else ():
                    if a == b or (a < b and not self._view):
                        yield a, b, data
                    elif self._view and unanswered.pop((b, a, key), None) is None:
                        unanswered[a, b, key] = data
                        yield a, b, data
        if unanswered:
            nodes = list(position)
            a, b, _ = next(iter(unanswered))
            self._warn(
                f"{self.role} is a view whose filter keeps the edge {nodes[a]!r} -- {nodes[b]!r} "
                "in one direction only. Such edges were kept; make filter_edge give one answer "
                "for (u, v) and (v, u)"
            )

    def subgraph(self, vertices: list[int]) -> ig.Graph:
        position = {self.names[v]: i for i, v in enumerate(vertices)}
        edges = list(self._edges(position))
        vertex_attributes = _columns([self.graph.nodes[node] for node in position])
        return ig.Graph(
            len(vertices),
            [(a, b) for a, b, _ in edges],
            graph_attrs={str(key): value for key, value in self.graph.graph.items()},
            vertex_attrs={"name": list(position), **vertex_attributes, "_nx_name": list(position)},
            edge_attrs=_columns([data for _, _, data in edges]),
        )

    @cached_property
    def portable(self) -> GraphLike:
        if not self._view:
            return self.graph
        graph, names = type(self.graph)(), self.names
        graph.graph.update(self.graph.graph)
        graph.add_nodes_from(self.graph.nodes(data=True))
        edges = self._edges({node: i for i, node in enumerate(names)})
        graph.add_edges_from((names[a], names[b], data) for a, b, data in edges)
        return graph


def _columns(rows: list[Mapping[Any, Any]]) -> dict[str, list[Any]]:
    keys = dict.fromkeys(key for row in rows for key in row)
    return {str(key): [row.get(key) for row in rows] for key in keys}


class GraphTool(Adapter):
    def __init__(self, graph: GraphLike, role: str, weights: Weights = None) -> None:
        super().__init__(graph, role, weights)
        if graph.is_directed():
            raise self._directed(
                "Use GraphView(g, directed=False) to keep an edge in either direction "
                "(as_undirected and its modes in igraph)."
            )
        # A filtered view keeps the indices of the graph under it, so they have gaps.
        self.indices = graph.get_vertices()
        self.n = len(self.indices)
        self.filtered = self.n != graph.num_vertices(ignore_filter=True)
        self.title = graph.gp["name"] if "name" in list(graph.gp.keys()) else None

    @cached_property
    def names(self) -> list[Hashable] | None:
        for attribute in ("name", "_nx_name"):
            if attribute in self.graph.vp:
                values = self.graph.vp[attribute]
                return [values[v] for v in self.graph.vertices()]
        return None

    @cached_property
    def keys(self) -> list[Hashable]:
        return self.indices.tolist() if self.names is None else self.names

    def id_of(self, vertex: Any) -> int | None:
        """Return the id of a graph-tool ``Vertex``, or None if it is not a visible vertex here."""
        index = int(vertex)
        position = int(np.searchsorted(self.indices, index))
        if position == self.n or self.indices[position] != index:
            return None
        # A view accepts the vertices of the graph under it, and those of no other graph.
        base: Any = getattr(self.graph, "base", self.graph)
        for owner in self.graph, base:
            if vertex.graph_ptr() == owner.vertex(index).graph_ptr():
                return position
        return None

    def attributes(self) -> Mapping[str, list[Any]]:
        return {key: [own[v] for v in self.graph.vertices()] for key, own in self.graph.vp.items()}

    def _rows(self) -> Rows:
        position = np.zeros(self.graph.num_vertices(ignore_filter=True), np.int32)
        position[self.indices] = np.arange(self.n)
        # Asking get_edges for the weights too would turn the whole table into floats.
        table = self.graph.get_edges([self.graph.edge_index]).reshape(-1, 3).astype(np.int64)
        u, v = position[table[:, 0]], position[table[:, 1]]
        if self.weights is None or not len(table):
            return u, v, None if self.weights is None else []
        values = self.graph.ep[self._attribute(list(self.graph.ep.keys()))]
        if (by_index := values.get_array()) is None:  # the property is no plain number
            return u, v, [values[e] for e in self.graph.edges()]
        return u, v, np.asarray(by_index)[table[:, 2]]

    def subgraph(self, vertices: list[int]) -> ig.Graph:
        chosen = [self.graph.vertex(index) for index in self.indices[vertices]]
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
