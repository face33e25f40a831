"""Match the vertices of several graphs, by name or by position."""

from __future__ import annotations

import copy
import unicodedata
from collections import Counter
from collections.abc import Container, Hashable, Iterable, Sequence
from functools import cached_property
from typing import Any

import igraph as ig
import numpy as np

from ..runtime.user_warnings import warn
from ..runtime.validation import is_integer
from .adapters import Adapter, GraphLike, Plain, Weights, adapt, adapt_all
from .adapters.base import is_missing
from .multiplex import Edges, Ints, Multiplex
from .scale import Scale, common_scales

# The kernels index all arcs of all layers, and all their rows, with 32-bit integers.
_MAX_SIZE = 10**9


class Network:
    """G and its H graphs, seen on the vertices of G."""

    def __init__(self, adapters: Sequence[Adapter], quiet: bool = False) -> None:
        self.adapters = tuple(adapters)
        self.first = adapters[0]
        self.n = self.first.n
        self._quiet = quiet
        # graph-tool views hide different vertices, so only their indices line up.
        by_index = any(a.filtered for a in adapters) and all(
            a.names is None and a.keys is not None for a in adapters
        )
        names = [a.keys if by_index else a.names for a in adapters] if adapters[1:] else [None]
        named = [i for i, own in enumerate(names) if own is not None]
        if adapters[1:] and len(named) == len(adapters):
            check_unique(self.first)
        # For each graph, the id in G of each of its vertices; None where they are the same.
        self.ids_in_g: list[Ints | None] = []
        for i, (adapter, own) in enumerate(zip(adapters, names)):
            # Where G has no names, the first graph that has them lends it its own.
            if own is None or i == named[0]:
                self._check_position(adapter, len(named) < len(adapters) > 1)
                self.ids_in_g.append(None)
            else:
                lender = named[0]
                self.ids_in_g.append(
                    self._match(adapters[lender], names[lender] or [], adapter, own)
                )

    @classmethod
    def of(
        cls,
        g: GraphLike,
        h: GraphLike | Iterable[GraphLike],
        weights: Weights = None,
        capacity: Weights = None,
    ) -> Network:
        return cls([adapt(g, "G", capacity), *adapt_all(h, "H", weights)])

    @cached_property
    def light(self) -> Network:
        """The one copy without edge arrays that all its results keep."""
        return self.without_edges()

    def without_edges(self) -> Network:
        """A copy that builds its own edge arrays if it needs them, and takes them with it."""
        light = copy.copy(self)
        light.__dict__.pop("multiplex", None)
        light.adapters = tuple(adapter.again() for adapter in self.adapters)
        light.first = light.adapters[0]
        return light

    def _check_position(self, other: Adapter, positional: bool) -> None:
        if other.n != self.n:
            raise ValueError(
                f"{self.first.role} has {self.n} vertices and {other.role} has {other.n}. "
                "A graph with no names is matched by position; give each graph a "
                '"name" attribute, or the same vertices in the same order.'
            )
        keys: list[Any] = other.keys or []
        if positional and not self._quiet and other.keyed and all(map(is_integer, keys)):
            in_order = list(range(self.n))
            if keys != in_order and sorted(keys) == in_order:
                warn(
                    f"the nodes of {other.role} are 0 to {self.n - 1} but were added in another "
                    "order, and that order is what a graph with no names is matched by: it begins "
                    f"{keys[:5]}. To match node i with row i, pass the matrix as "
                    "networkx.from_numpy_array(A), or add the nodes in sorted order"
                )

    def _match(
        self, first: Adapter, ours: list[Hashable], other: Adapter, theirs: list[Hashable]
    ) -> Ints | None:
        if theirs is ours or theirs == ours:
            return None
        check_unique(first)
        check_unique(other)
        find = dict(zip(ours, range(len(ours)))).get
        ids = np.array([find(name, -1) for name in theirs], np.int32)
        matched = np.count_nonzero(ids >= 0)
        if ours and theirs and not matched:
            raise ValueError(
                f"{first.role} and {other.role} have no vertex name in common: one has "
                f"{ours[0]!r} and the other {theirs[0]!r}. Give them names of one type and "
                "spelling, or delete the names to match vertices by position."
            )
        if matched < len(ours) and not self._quiet:
            missing = np.ones(len(ours), bool)
            missing[ids[ids >= 0]] = False
            strangers = {folded(theirs[i]): theirs[i] for i in np.flatnonzero(ids < 0).tolist()}
            absent = (ours[i] for i in np.flatnonzero(missing).tolist()) if strangers else ()
            if near := [name for name in absent if folded(name) in strangers]:
                warn(
                    f"{len(near):,} vertices were not matched, though their names differ only in "
                    f"type, case or spacing: {first.role} has {near[0]!r} and {other.role} has "
                    f"{strangers[folded(near[0])]!r}. If they are one, spell them the same"
                )
            elif 2 * matched < len(ours):
                warn(
                    f"{other.role} has only {matched:,} of the {len(ours):,} vertices of "
                    f"{first.role}; the others, such as {ours[int(missing.argmax())]!r}, count as "
                    "isolated there. Check the names, or add those vertices if that is meant"
                )
        return ids

    def _in_g(self, layer: int, edges: Edges) -> Edges:
        ids = self.ids_in_g[layer]
        return edges if ids is None else edges.renumbered(ids)

    @cached_property
    def multiplex(self) -> Multiplex:
        layers, scales = zip(*(adapter.measured for adapter in self.adapters))
        edges = map(self._in_g, range(len(layers)), layers)
        whole = Multiplex.of(self.n, *edges, scales=(scales[0], *common_scales(scales[1:])))
        if max(whole.size, self.n * len(self.adapters)) > _MAX_SIZE:
            raise ValueError(
                f"the graphs have more than {_MAX_SIZE:,} edges or vertices between them; "
                "take the k-core of G first, or use fewer layers"
            )
        return whole

    @property
    def scales(self) -> tuple[Scale, ...]:
        """Each layer's own, which is not restated to suit the others."""
        return tuple(adapter.measured[1] for adapter in self.adapters)

    @property
    def k_scale(self) -> Scale:
        return self.multiplex.scales[0]

    @property
    def d_scale(self) -> Scale:
        return self.multiplex.scales[-1]

    @property
    def titles(self) -> list[str]:
        """A different name for each layer: its own, or else G, H or H1, H2 and so on."""
        count = len(self.adapters)
        roles = ["G", *(f"H{i if count > 2 else ''}" for i in range(1, count))]
        own = [role if a.title is None else str(a.title) for a, role in zip(self.adapters, roles)]
        return [f"{t} ({role})" if own.count(t) > 1 else t for t, role in zip(own, roles)]

    @property
    def captions(self) -> list[str]:
        """The titles for people to read, which tell what a joined layer was made of."""
        found = []
        for adapter, title in zip(self.adapters, self.titles):
            parts = " + ".join(adapter.parts)
            has_own = adapter.title is not None and adapter.title not in adapter.parts
            found.append(f"{title} ({parts})" if parts and has_own else parts or title)
        return found

    def names_of(self, ids: Iterable[int]) -> list[Any]:
        keys = self.first.keys
        return list(ids) if keys is None else [keys[i] for i in ids]

    def attributes(
        self, vertices: list[int], keys: Iterable[str] | None = None
    ) -> dict[str, list[Any]]:
        """These vertices' attributes, or those asked for: G's, then each H's that G lacks."""
        found: dict[str, list[Any]] = {}
        for adapter, ids in zip(self.adapters, self.ids_in_g):
            for key, values in adapter.attributes().items():
                is_name = key == "name" and values == adapter.names and self.first.names is not None
                if is_name or key == "_nx_name" or key in found:
                    continue
                by_id = dict(zip(range(self.n) if ids is None else ids.tolist(), values))
                found[key] = [None if is_missing(x := by_id.get(v)) else x for v in vertices]
        if keys is None:
            return found
        for key in (keys := list(keys)):
            if key not in found:
                raise ValueError(f"the vertices have no attribute {key!r}; they have {list(found)}")
        return {key: found[key] for key in keys}

    def plain_subgraphs(self, vertices: Ints, for_file: bool = False) -> list[Plain]:
        """Each layer's simple subgraph on the ascending ``vertices``, in the caller's weights.

        With ``for_file``, a layer that was solved without weights has those that it carries.
        """
        new_id = np.full(self.n, -1, np.int32)
        new_id[vertices] = np.arange(len(vertices))
        names, found = self.names_of(ids := vertices.tolist()), []
        titles = self.titles if for_file else self.captions
        attributes = self.attributes(ids)
        for layer, (adapter, title) in enumerate(zip(self.adapters, titles)):
            written = None
            if for_file and adapter.weights is None:
                try:
                    written = adapter.again(weights="weight").written(signed=True)
                except ValueError:
                    written = None
            edges = self._in_g(layer, written or adapter.written()).renumbered(new_id)
            edges = Edges.simple(*edges.ends, edges.w)
            edges = edges if written else edges.where(edges.weights != 0)
            found.append(Plain(len(vertices), edges, names, title, attributes))
        return found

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


def unclashed(key: str, taken: Container[str]) -> str:
    """An attribute's name, with a suffix if a column has that name already."""
    while key in taken:
        key += " (attribute)"
    return key


def folded(name: Hashable) -> str:
    """What is left of a name without its type, case and spacing."""
    if isinstance(name, bytes):
        name = name.decode(errors="replace")
    text = "".join(unicodedata.normalize("NFKC", str(name)).casefold().split())
    return text[:-2] if text.endswith(".0") and text[:-2].isdigit() else text


def check_unique(adapter: Adapter) -> None:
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
