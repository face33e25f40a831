"""Match the vertices of several graphs, by name or by position."""

from __future__ import annotations

import difflib
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from typing import Any

import igraph as ig
import numpy as np

from .adapters import Adapter, GraphLike, Igraph, Networkx, adapt, adapt_all
from .arguments import is_integer
from .multiplex import Edges, Ints, Multiplex

# The kernels index all arcs of all layers, and all their rows, with 32-bit integers.
_MAX_SIZE = 10**9
# igraph's coreness() cannot be interrupted, and takes about a second on this many edges.
_MAX_EDGES_FOR_CORENESS = 8_000_000


class Network:
    """G and its H graphs, seen on the vertices of G."""

    def __init__(self, adapters: Sequence[Adapter]) -> None:
        self.adapters = tuple(adapters)
        self.first = adapters[0]
        self.n = self.first.n
        names = self._matching_names()
        # For each graph, the id in G of each of its vertices; None where they are the same.
        self.ids_in_g = [self._match(adapter, names) for adapter in adapters]

    @classmethod
    def of(cls, g: GraphLike, h: GraphLike | Iterable[GraphLike]) -> Network:
        return cls([adapt(g, "G"), *adapt_all(h, "H")])

    @property
    def graphs(self) -> tuple[GraphLike, ...]:
        return tuple(adapter.graph for adapter in self.adapters)

    def _matching_names(self) -> dict[Adapter, list[Hashable]] | None:
        if len(self.adapters) == 1:
            return None
        if any(a.filtered for a in self.adapters) and all(
            a.names is None and a.keys is not None for a in self.adapters
        ):
            # graph-tool views hide different vertices, so only their indices line up.
            return {a: a.keys or [] for a in self.adapters}
        if any(a.names is None for a in self.adapters):
            return None
        _check_unique(self.first)
        return {a: a.names or [] for a in self.adapters}

    def _match(self, other: Adapter, names: dict[Adapter, list[Hashable]] | None) -> Ints | None:
        if names is None:
            if other.n != self.n:
                raise ValueError(
                    f"{self.first.role} has {self.n} vertices and {other.role} has {other.n}. "
                    "Unless every graph has names, vertices are matched by position; give each "
                    'graph a "name" attribute, or the same vertices in the same order.'
                )
            return None
        ours, theirs = names[self.first], names[other]
        if theirs is ours or theirs == ours:
            return None
        _check_unique(other)
        find = self._id_by_key.get
        ids = np.array([find(name, -1) for name in theirs], np.int32)
        if ours and theirs and ids.max() < 0:
            raise ValueError(
                f"{self.first.role} and {other.role} have no vertex name in common: one has "
                f"{ours[0]!r} and the other {theirs[0]!r}. Give them names of one type and "
                "spelling, or delete the names to match vertices by position."
            )
        return ids

    @cached_property
    def _id_by_key(self) -> dict[Hashable, int]:
        return {key: i for i, key in enumerate(self.first.keys or ())}

    def _edges(self, layer: int) -> Edges:
        edges, ids = self.adapters[layer].edges, self.ids_in_g[layer]
        return edges if ids is None else edges.renumbered(ids)

    @cached_property
    def multiplex(self) -> Multiplex:
        whole = Multiplex.of(self.n, *map(self._edges, range(len(self.adapters))))
        if max(whole.size, self.n * len(self.adapters)) > _MAX_SIZE:
            raise ValueError(
                f"the graphs have more than {_MAX_SIZE:,} edges or vertices between them; "
                "take the k-core of G first, or use fewer layers"
            )
        return whole

    @cached_property
    def h_coreness(self) -> Ints | None:
        """No vertex is in a set of higher minimum degree than this. None if it is not cheap."""
        lowest = None
        for adapter, ids in zip(self.adapters[1:], self.ids_in_g[1:]):
            if not isinstance(adapter, Igraph) or adapter.graph.ecount() > _MAX_EDGES_FOR_CORENESS:
                continue
            # Loops, repeats and vertices outside G only raise a coreness, so the bound holds.
            cores = np.array(adapter.graph.coreness(), np.int64)
            if ids is not None:
                theirs, cores = cores, np.zeros(self.n, np.int64)
                cores[ids[ids >= 0]] = theirs[ids >= 0]
            lowest = cores if lowest is None else np.minimum(lowest, cores)
        return lowest

    def names_of(self, ids: Iterable[int]) -> list[Any]:
        keys = self.first.keys
        return list(ids) if keys is None else [keys[i] for i in ids]

    def ids_of(self, vertices: Any) -> Ints:
        """Turn one vertex or several, as the caller gives them, into sorted distinct ids."""
        by_key = isinstance(self.first, Networkx)
        if (
            isinstance(vertices, (str, bytes, ig.Vertex))
            or not isinstance(vertices, (Iterable, ig.VertexSeq))
            or (by_key and isinstance(vertices, Hashable) and vertices in self.first.graph)
        ):
            vertices = [vertices]
        ids = [self._id_of_name(v) if by_key else self._id_of(v) for v in vertices]
        return np.unique(np.array(ids, np.int64))

    def _id_of(self, vertex: Any) -> int:
        if isinstance(vertex, ig.Vertex):
            if vertex.graph is not self.first.graph:
                raise ValueError(f"vertex {vertex.index} is not from G; give its name instead")
            return int(vertex.index)
        if isinstance(vertex, (bool, float, np.bool_, np.floating)):
            raise TypeError(f"a vertex is an integer id or a name, not {vertex!r}")
        if not is_integer(vertex):
            return self._id_of_name(vertex)
        if not 0 <= vertex < self.n:
            raise ValueError(
                f"G has {self.n} vertices, so none has the id {vertex}; give a name as a string"
            )
        return int(vertex)

    @cached_property
    def _id_by_name(self) -> dict[Hashable, int]:
        _check_unique(self.first)
        return self._id_by_key

    def _id_of_name(self, name: Hashable) -> int:
        if self.first.names is None:
            raise ValueError(f"G has no vertex names, so {name!r} names none; give integer ids")
        if name in self._id_by_name:
            return self._id_by_name[name]
        spelled = {str(known).casefold(): known for known in self._id_by_name}
        close = difflib.get_close_matches(str(name).casefold(), spelled, n=3)
        hint = "the closest are" if close else "its names look like"
        shown = ", ".join(repr(spelled[text]) for text in close or list(spelled)[:3])
        raise ValueError(f"G has no vertex named {name!r}; {hint} {shown}")

    def subgraphs(self, vertices: Sequence[int]) -> tuple[ig.Graph, ...]:
        """Each graph's subgraph on the ascending ``vertices`` of G, in G's order."""
        return tuple(
            adapter.subgraph(list(vertices))
            if ids is None
            else self._reordered_subgraph(adapter, ids, vertices)
            for adapter, ids in zip(self.adapters, self.ids_in_g)
        )

    def _reordered_subgraph(self, other: Adapter, ids: Ints, vertices: Sequence[int]) -> ig.Graph:
        # Built anew because permute_vertices() means opposite things before and after igraph 1.0.
        chosen = np.flatnonzero(np.isin(ids, vertices))
        found = other.subgraph(chosen.tolist())
        place = np.searchsorted(vertices, ids[chosen]).tolist()
        graph = ig.Graph(
            len(vertices),
            [(place[a], place[b]) for a, b in found.get_edgelist()],
            graph_attrs={key: found[key] for key in found.attributes()},
            edge_attrs={key: found.es[key] for key in found.edge_attributes()},
        )
        # The vertices that this graph lacks get their names from G, and nothing else.
        held = {*found.vertex_attributes()} & {"name", "_nx_name"}
        for key in held or ["name"]:
            graph.vs[key] = self.names_of(vertices)
        for key in found.vertex_attributes() if place else ():
            graph.vs[place][key] = found.vs[key]
        return graph


def _check_unique(adapter: Adapter) -> None:
    names = adapter.names
    if names is None:
        return
    try:
        distinct = set(names)
    except TypeError as error:
        raise TypeError(
            f"{adapter.role} has a vertex name that cannot be matched ({error}); use strings"
        ) from None
    if None in distinct:
        raise ValueError(
            f"vertex {names.index(None)} of {adapter.role} has no name though others have; "
            "name every vertex, or delete the names to match vertices by position"
        )
    if len(distinct) < len(names):
        name, count = Counter(names).most_common(1)[0]
        raise ValueError(
            f"{adapter.role} has duplicate vertex names: {count} vertices are named {name!r}. "
            "Make the names unique, or delete them to match vertices by position."
        )
