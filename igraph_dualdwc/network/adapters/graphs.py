"""Adapters for the graph objects of igraph, networkx and graph-tool."""

from __future__ import annotations

import inspect
import itertools
import re
from collections.abc import Hashable, Mapping
from functools import cached_property
from inspect import Parameter
from typing import Any

import igraph as ig
import numpy as np

from ...igraph_workarounds.edge_arrays import endpoints
from .base import AS_UNDIRECTED, WEIGHT_SAMPLE_SIZE, Adapter, GraphLike, RawEdges, Weights

# The vertex attributes that hold names, in order of preference. igraph's from_networkx() writes
# the second.
_NAME_ATTRIBUTES = ("name", "_nx_name")


class IgraphAdapter(Adapter):
    """The adapter for an ``igraph.Graph``, whose weights may also be a sequence by edge id."""

    def __init__(self, graph: ig.Graph, role: str, weights: Weights = None) -> None:
        super().__init__(graph, role, weights)
        if graph.is_directed():
            raise self._directed_error(f"Use {AS_UNDIRECTED}")
        self.n = graph.vcount()
        self.title = graph["name"] if "name" in graph.attributes() else None
        if "path" in graph.attributes() and isinstance(graph["path"], str):
            self.path = graph["path"]
        self.parts = _parts_of_union(graph)
        if self.weights is not None and not isinstance(self.weights, str):
            if not hasattr(weights, "__len__") or isinstance(weights, (Mapping, set)):
                raise TypeError(
                    f"the weights of {role} must be True, the name of an edge attribute, or a "
                    f"sequence by edge id, not {weights!r}"
                )
            # They are copied because a result reads them again later.
            self.weights = np.array(weights) if hasattr(weights, "dtype") else list(weights)

    @cached_property
    def names(self) -> list[Hashable] | None:
        return igraph_names(self.graph)

    def attributes(self) -> Mapping[str, list[Any]]:
        return {key: self.graph.vs[key] for key in self.graph.vertex_attributes()}

    def has_weights(self, attribute: str) -> bool:
        return attribute in self.graph.edge_attributes()

    def _sample_unused_weights(self) -> Any:
        if not self.has_weights("weight"):
            return []
        stride = self.graph.ecount() // WEIGHT_SAMPLE_SIZE
        edges = self.graph.es[::stride] if stride > 1 else self.graph.es
        return edges["weight"]

    def _raw_edges(self) -> RawEdges:
        u, v = endpoints(self.graph)
        if not isinstance(self.weights, str):
            return RawEdges(u, v, self.weights)
        if self.graph.ecount() == 0:
            return RawEdges(u, v, [])
        attribute = self._weight_attribute(self.graph.edge_attributes())
        return RawEdges(u, v, self.graph.es[attribute])

    def subgraph(self, vertices: list[int]) -> ig.Graph:
        return self.portable.induced_subgraph(vertices)

    def as_igraph(self) -> ig.Graph:
        return self.graph

    @cached_property
    def portable(self) -> ig.Graph:
        return copyable(self.graph)


def _parts_of_union(graph: ig.Graph) -> tuple[str, ...]:
    """Return the names of the layers that the graph is a union of, if it records them."""
    keys = graph.attributes()
    if "joined_from" in keys and isinstance(graph["joined_from"], str):  # from join_layers
        return (graph["joined_from"],)
    # igraph's union of graphs with different names has the attributes name_1, name_2 and so on.
    name_keys = [key for key in keys if re.fullmatch(r"name(_\d+)*", str(key))]
    if len(name_keys) < 2:
        return ()
    return tuple(dict.fromkeys(str(graph[key]) for key in name_keys))


def copyable(graph: ig.Graph) -> ig.Graph:
    """Return the graph itself if igraph can copy and pickle it, and a plain ``Graph`` otherwise.

    igraph does both through the constructor, so they fail for a subclass that changes it.
    """
    parameters = inspect.signature(type(graph).__init__).parameters.values()
    kinds_after_self = [parameter.kind for parameter in parameters][1:]
    if kinds_after_self == [Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD]:
        return graph
    return ig.Graph(
        graph.vcount(),
        graph.get_edgelist(),
        graph_attrs={key: graph[key] for key in graph.attributes()},
        vertex_attrs={key: graph.vs[key] for key in graph.vertex_attributes()},
        edge_attrs={key: graph.es[key] for key in graph.edge_attributes()},
    )


def igraph_names(graph: ig.Graph) -> list[Hashable] | None:
    """Return the vertex names of an igraph graph, or None if it has none."""
    for attribute in _NAME_ATTRIBUTES:
        if attribute in graph.vertex_attributes():
            return list(graph.vs[attribute])
    return None


class NetworkxAdapter(Adapter):
    """The adapter for a networkx graph, multigraph or view. Its node keys are the names."""

    keyed = True

    def __init__(self, graph: GraphLike, role: str, weights: Weights = None) -> None:
        super().__init__(graph, role, weights)
        if graph.is_directed():
            raise self._directed_error(
                "Use to_undirected() to keep an edge in either direction, or "
                "to_undirected(reciprocal=True) to keep only reciprocated edges "
                "(as_undirected and its modes in igraph)."
            )
        self.names: list[Hashable] = list(graph)
        self.n = len(self.names)
        self.title = graph.name or None
        # A view is frozen. Its filter may give different answers for (u, v) and for (v, u).
        self._is_view = getattr(graph, "frozen", False)

    def attributes(self) -> Mapping[str, list[Any]]:
        return _as_columns([self.graph.nodes[node] for node in self.names])

    def has_weights(self, attribute: str) -> bool:
        return any(attribute in data for _, _, data in self.graph.edges(data=True))

    def _sample_unused_weights(self) -> Any:
        edges = itertools.islice(self.graph.edges(data="weight"), WEIGHT_SAMPLE_SIZE)
        return [weight for _, _, weight in edges if weight is not None]

    def _raw_edges(self) -> RawEdges:
        id_of_node = {node: i for i, node in enumerate(self.names)}
        if self.weights is None and not self._is_view:
            return self._both_directions(id_of_node)
        edges = self._edges_among(id_of_node)
        u, v = np.array([edge[:2] for edge in edges], np.int32).reshape(-1, 2).T
        if self.weights is None:
            return RawEdges(u, v)
        if not edges:
            return RawEdges(u, v, [])
        available = dict.fromkeys(key for _, _, data in edges for key in data)
        attribute = self._weight_attribute(available)
        return RawEdges(u, v, [data.get(attribute) for _, _, data in edges])

    def _both_directions(self, id_of_node: dict[Hashable, int]) -> RawEdges:
        """Return each edge twice. This is quick, as it needs no Python code for each edge."""
        adjacency = dict(self.graph.adjacency())
        tails = np.fromiter(map(id_of_node.__getitem__, adjacency), np.int32)
        degrees = np.fromiter(map(len, adjacency.values()), np.intp)
        neighbours = itertools.chain.from_iterable(adjacency.values())
        heads = np.fromiter(map(id_of_node.__getitem__, neighbours), np.int32)
        return RawEdges(np.repeat(tails, degrees), heads)

    def _edges_among(self, id_of_node: dict[Hashable, int]) -> list[tuple[int, int, Any]]:
        """Return each edge among these nodes once, as two ids and its attributes.

        Only the adjacency of these nodes is read, so a small subgraph is cheap.
        """
        is_multigraph, adjacency = self.graph.is_multigraph(), self.graph.adj
        edges = []
        # The edges of a view that have been met from one end and not yet from the other.
        met_once: dict[tuple[int, int, Any], None] = {}
        for node, u in id_of_node.items():
            for neighbour, entry in adjacency[node].items():
                v = id_of_node.get(neighbour)
                if v is None:
                    continue
                parallel_edges = entry.items() if is_multigraph else [(None, entry)]
                for key, data in parallel_edges:
                    if u == v or not self._is_view:
                        if u <= v:
                            edges.append((u, v, data))
                    elif (v, u, key) in met_once:
                        del met_once[v, u, key]
                    else:
                        met_once[u, v, key] = None
                        edges.append((u, v, data))
        if met_once:
            nodes = list(id_of_node)
            u, v, _ = next(iter(met_once))
            self._warn(
                f"{self.role} is a view whose filter keeps the edge {nodes[u]!r} -- {nodes[v]!r} "
                "in one direction only. Such edges were kept; make filter_edge give one answer "
                "for (u, v) and (v, u)"
            )
        return edges

    def subgraph(self, vertices: list[int]) -> ig.Graph:
        nodes = [self.names[vertex] for vertex in vertices]
        edges = self._edges_among({node: i for i, node in enumerate(nodes)})
        vertex_attributes = _as_columns([self.graph.nodes[node] for node in nodes])
        return ig.Graph(
            len(vertices),
            [(u, v) for u, v, _ in edges],
            graph_attrs={str(key): value for key, value in self.graph.graph.items()},
            vertex_attrs={"name": nodes, **vertex_attributes, "_nx_name": nodes},
            edge_attrs=_as_columns([data for _, _, data in edges]),
        )

    @cached_property
    def portable(self) -> GraphLike:
        if not self._is_view:
            return self.graph
        graph = type(self.graph)()
        graph.graph.update(self.graph.graph)
        graph.add_nodes_from(self.graph.nodes(data=True))
        edges = self._edges_among({node: i for i, node in enumerate(self.names)})
        graph.add_edges_from((self.names[u], self.names[v], data) for u, v, data in edges)
        return graph


def _as_columns(rows: list[Mapping[Any, Any]]) -> dict[str, list[Any]]:
    """Turn a dict for each vertex or edge into a list for each attribute, with None for gaps."""
    keys = dict.fromkeys(key for row in rows for key in row)
    return {str(key): [row.get(key) for row in rows] for key in keys}


class GraphToolAdapter(Adapter):
    """The adapter for a graph-tool ``Graph`` or ``GraphView``. Ids count the visible vertices."""

    def __init__(self, graph: GraphLike, role: str, weights: Weights = None) -> None:
        super().__init__(graph, role, weights)
        if graph.is_directed():
            raise self._directed_error(
                "Use GraphView(g, directed=False) to keep an edge in either direction "
                "(as_undirected and its modes in igraph)."
            )
        #: graph-tool's index of each vertex. In a filtered view the indices have gaps.
        self.indices = graph.get_vertices()
        self.n = len(self.indices)
        self.filtered = self.n != graph.num_vertices(ignore_filter=True)
        self.title = graph.gp["name"] if "name" in list(graph.gp.keys()) else None

    @cached_property
    def names(self) -> list[Hashable] | None:
        for attribute in _NAME_ATTRIBUTES:
            if attribute in self.graph.vp:
                values = self.graph.vp[attribute]
                return [values[vertex] for vertex in self.graph.vertices()]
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
        return {
            key: [values[vertex] for vertex in self.graph.vertices()]
            for key, values in self.graph.vp.items()
        }

    def has_weights(self, attribute: str) -> bool:
        return attribute in self.graph.ep

    def _sample_unused_weights(self) -> Any:
        if not self.has_weights("weight"):
            return []
        weights = self.graph.ep["weight"]
        return [weights[edge] for edge in itertools.islice(self.graph.edges(), WEIGHT_SAMPLE_SIZE)]

    def _raw_edges(self) -> RawEdges:
        id_of_index = np.zeros(self.graph.num_vertices(ignore_filter=True), np.int32)
        id_of_index[self.indices] = np.arange(self.n, dtype=np.int32)
        # Asking get_edges for the weights too would turn the whole table into floats.
        table = self.graph.get_edges([self.graph.edge_index]).reshape(-1, 3).astype(np.int64)
        sources, targets, edge_indices = table.T
        u, v = id_of_index[sources], id_of_index[targets]
        if self.weights is None:
            return RawEdges(u, v)
        if len(table) == 0:
            return RawEdges(u, v, [])
        values = self.graph.ep[self._weight_attribute(list(self.graph.ep.keys()))]
        by_edge_index = values.get_array()
        if by_edge_index is None:  # the property does not have a numeric type
            return RawEdges(u, v, [values[edge] for edge in self.graph.edges()])
        return RawEdges(u, v, np.asarray(by_edge_index)[edge_indices])

    def subgraph(self, vertices: list[int]) -> ig.Graph:
        chosen = [self.graph.vertex(index) for index in self.indices[vertices]]
        new_id = {int(vertex): i for i, vertex in enumerate(chosen)}
        # Each edge is met from both ends, and is kept once under its index.
        edges = {
            self.graph.edge_index[edge]: edge
            for vertex in chosen
            for edge in vertex.out_edges()
            if int(edge.target()) in new_id
        }.values()
        return ig.Graph(
            len(chosen),
            [(new_id[int(edge.source())], new_id[int(edge.target())]) for edge in edges],
            graph_attrs={key: self.graph.gp[key] for key in self.graph.gp},
            vertex_attrs={
                key: [values[vertex] for vertex in chosen] for key, values in self.graph.vp.items()
            },
            edge_attrs={
                key: [values[edge] for edge in edges] for key, values in self.graph.ep.items()
            },
        )
