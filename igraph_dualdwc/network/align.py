"""Match the vertices of several graphs to those of G, by name or by position."""

from __future__ import annotations

import contextlib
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
from .adapters import Adapter, GraphLike, PlainGraph, Weights, adapt, adapt_all, is_missing
from .multiplex import Edges, Ints, Multiplex
from .scale import Scale, common_scales

# The kernels index the arcs of all layers, and the vertices of all layers, with 32-bit integers.
_MAX_SIZE = 10**9


class Network:
    """G and its H graphs, as layers on the vertices of G.

    ``adapters`` has G first. With ``quiet``, neither the matching nor the graphs give warnings.
    """

    def __init__(self, adapters: Sequence[Adapter], quiet: bool = False) -> None:
        if quiet:
            adapters = [adapter if adapter.quiet else adapter.quiet_copy() for adapter in adapters]
        self.adapters = tuple(adapters)
        #: The adapter of G.
        self.first = adapters[0]
        self.n = self.first.n
        #: For each graph, the id in G of each of its vertices, or -1 for one that G lacks. The
        #: entry is None for a graph whose ids are those of G.
        self.ids_in_g: list[Ints | None] = _match_vertices(self.adapters, quiet)

    @classmethod
    def of(
        cls,
        g: GraphLike,
        h: GraphLike | Iterable[GraphLike],
        weights: Weights = None,
        capacity: Weights = None,
    ) -> Network:
        """Adapt and align the arguments of a public function."""
        return cls([adapt(g, "G", capacity), *adapt_all(h, "H", weights)])

    @cached_property
    def light(self) -> Network:
        """One cached `without_edges` copy, which all the results of one call share."""
        return self.without_edges()

    def without_edges(self) -> Network:
        """Return a copy that has no edge arrays yet.

        It builds them if they are needed, and they are freed together with the copy.
        """
        other = copy.copy(self)
        with contextlib.suppress(AttributeError):  # it may not have been made yet
            del other.multiplex
        other.adapters = tuple(adapter.quiet_copy() for adapter in self.adapters)
        other.first = other.adapters[0]
        return other

    @cached_property
    def multiplex(self) -> Multiplex:
        """All the layers as simple edges on the ids of G, with their weights in units."""
        layers = [
            self._with_ids_of_g(layer, adapter.scaled_edges.edges)
            for layer, adapter in enumerate(self.adapters)
        ]
        g_scale, *h_scales = self.scales
        multiplex = Multiplex.of(self.n, *layers, scales=(g_scale, *common_scales(h_scales)))
        if max(multiplex.size, self.n * len(self.adapters)) > _MAX_SIZE:
            raise ValueError(
                f"the graphs have more than {_MAX_SIZE:,} edges or vertices between them; "
                "take the k-core of G first, or use fewer layers"
            )
        return multiplex

    def _with_ids_of_g(self, layer: int, edges: Edges) -> Edges:
        """Renumber one layer's edges, and drop those with an end that G lacks."""
        ids = self.ids_in_g[layer]
        return edges if ids is None else edges.renumbered(ids)

    @property
    def scales(self) -> tuple[Scale, ...]:
        """Each layer's scale, before the H layers are given a common unit."""
        return tuple(adapter.scaled_edges.scale for adapter in self.adapters)

    @property
    def k_scale(self) -> Scale:
        """The scale that converts between values and levels of k."""
        return self.multiplex.scales[0]

    @property
    def d_scale(self) -> Scale:
        """The scale that converts between values and levels of d."""
        return self.multiplex.scales[-1]

    @property
    def titles(self) -> list[str]:
        """A distinct name for each layer: the graph's name, or else G, H, H1, H2 and so on."""
        h_count = len(self.adapters) - 1
        if h_count == 1:
            letters = ["G", "H"]
        else:
            letters = ["G", *(f"H{number}" for number in range(1, h_count + 1))]
        names = [
            letter if adapter.title is None else str(adapter.title)
            for adapter, letter in zip(self.adapters, letters)
        ]
        return [
            f"{name} ({letter})" if names.count(name) > 1 else name
            for name, letter in zip(names, letters)
        ]

    @property
    def captions(self) -> list[str]:
        """The `titles` for sentences and plots, where a joined layer also lists its parts."""
        captions = []
        for adapter, title in zip(self.adapters, self.titles):
            parts = " + ".join(adapter.parts)
            if not parts:
                captions.append(title)
            elif adapter.title is None or adapter.title in adapter.parts:
                captions.append(parts)
            else:
                captions.append(f"{title} ({parts})")
        return captions

    def names_of(self, ids: Iterable[int]) -> list[Any]:
        """Return the `Adapter.keys` of these vertices of G, or their ids if G has no keys."""
        keys = self.first.keys
        return list(ids) if keys is None else [keys[i] for i in ids]

    def attributes(
        self, vertices: list[int], keys: Iterable[str] | None = None
    ) -> dict[str, list[Any]]:
        """Return the attributes of these vertices of G: all but their names, or those in ``keys``.

        Each attribute comes from the first graph that has it. A missing value is None.
        """
        columns: dict[str, list[Any]] = {}
        for adapter, ids in zip(self.adapters, self.ids_in_g):
            for key, values in adapter.attributes().items():
                is_name = key == "name" and values == adapter.names and self.first.names is not None
                if is_name or key == "_nx_name" or key in columns:
                    continue
                value_by_id = dict(zip(range(self.n) if ids is None else ids.tolist(), values))
                column = (value_by_id.get(vertex) for vertex in vertices)
                columns[key] = [None if is_missing(value) else value for value in column]
        if keys is None:
            return columns
        keys = list(keys)
        for key in keys:
            if key not in columns:
                raise ValueError(
                    f"the vertices have no attribute {key!r}; they have {list(columns)}"
                )
        return {key: columns[key] for key in keys}

    def plain_subgraphs(self, vertices: Ints, for_file: bool = False) -> list[PlainGraph]:
        """Return each layer's simple subgraph on the sorted ``vertices``, in the caller's weights.

        With ``for_file``, a layer that was solved without weights keeps any that its graph has.
        """
        new_id = np.full(self.n, -1, np.int32)
        new_id[vertices] = np.arange(len(vertices), dtype=np.int32)
        ids = vertices.tolist()
        names, attributes = self.names_of(ids), self.attributes(ids)
        titles = self.titles if for_file else self.captions
        subgraphs = []
        for layer, (adapter, title) in enumerate(zip(self.adapters, titles)):
            with_unused_weights = _with_unused_weights(adapter) if for_file else None
            edges = with_unused_weights or adapter.edges_as_given()
            edges = self._with_ids_of_g(layer, edges).renumbered(new_id)
            edges = Edges.simple(edges.u, edges.v, edges.w)
            if with_unused_weights is None:  # a weight of 0 means no edge only if weights are used
                edges = edges.where(edges.weights != 0)
            subgraphs.append(PlainGraph(len(vertices), edges, names, title, attributes))
        return subgraphs

    def subgraphs(self, vertices: Sequence[int]) -> tuple[ig.Graph, ...]:
        """Return each graph's subgraph on the sorted ``vertices`` of G, in the order of G."""
        return tuple(
            adapter.subgraph(list(vertices))
            if ids is None
            else self._reordered_subgraph(adapter, ids, vertices)
            for adapter, ids in zip(self.adapters, self.ids_in_g)
        )

    def _reordered_subgraph(self, adapter: Adapter, ids: Ints, vertices: Sequence[int]) -> ig.Graph:
        """Return the subgraph of a graph whose vertices have the given ``ids`` in G."""
        chosen = np.flatnonzero(np.isin(ids, vertices))
        unordered = adapter.subgraph(chosen.tolist())
        position = np.searchsorted(vertices, ids[chosen]).tolist()
        # permute_vertices() is avoided, since igraph 1.0 reversed the meaning of its argument.
        graph = ig.Graph(
            len(vertices),
            [(position[u], position[v]) for u, v in unordered.get_edgelist()],
            graph_attrs={key: unordered[key] for key in unordered.attributes()},
            edge_attrs={key: unordered.es[key] for key in unordered.edge_attributes()},
        )
        # The vertices that this graph lacks get their names from G, and no other attribute.
        name_attributes = set(unordered.vertex_attributes()) & {"name", "_nx_name"}
        for key in name_attributes or ["name"]:
            graph.vs[key] = self.names_of(vertices)
        if position:
            for key in unordered.vertex_attributes():
                graph.vs[position][key] = unordered.vs[key]
        return graph


def _with_unused_weights(adapter: Adapter) -> Edges | None:
    """Return the edges with the weights that the solver ignored, if the graph has valid ones."""
    if adapter.weights is not None:
        return None
    try:
        return adapter.quiet_copy(weights="weight").edges_as_given(signed=True)
    except ValueError:
        return None


def _match_vertices(adapters: Sequence[Adapter], quiet: bool) -> list[Ints | None]:
    """Return `Network.ids_in_g`.

    Graphs without names are matched to G by position. So is the first graph that has names, which
    is usually G itself. The other graphs with names are matched to that one by name.
    """
    if len(adapters) == 1:
        return [None]
    adapters = [
        _with_labels_that_fit(adapter, adapters, quiet) if adapter.has_default_labels else adapter
        for adapter in adapters
    ]
    g = adapters[0]
    # Filtered graph-tool views hide different vertices, so only the underlying indices agree.
    by_index = any(adapter.filtered for adapter in adapters) and all(
        adapter.names is None and adapter.keys is not None for adapter in adapters
    )
    all_names = [adapter.keys if by_index else adapter.names for adapter in adapters]
    all_have_names = all(names is not None for names in all_names)
    if all_have_names:
        check_unique(g)

    ids_in_g: list[Ints | None] = []
    reference: Adapter | None = None
    for adapter, names in zip(adapters, all_names):
        if names is not None and reference is not None:
            ids_in_g.append(_match_by_name(reference, adapter, quiet))
            continue
        _check_same_size(g, adapter)
        if not (all_have_names or quiet):
            _warn_if_nodes_are_out_of_order(adapter)
        ids_in_g.append(None)
        if names is not None:
            reference = adapter
    return ids_in_g


def _with_labels_that_fit(frame: Adapter, adapters: Sequence[Adapter], quiet: bool) -> Adapter:
    """Decide whether a DataFrame's labels 0 to n - 1 are names, and return it with or without them.

    The type of its index decides only if both readings fit, since that type depends on the version
    of pandas.
    """
    named = [other for other in adapters if other.names and not other.has_default_labels]
    if not named:
        return frame
    other, numbers = named[0], list(range(frame.n))
    names: list[Any] = other.names or []
    as_text, digits = list(map(str, names)), list(map(str, numbers))
    reading = copy.copy(frame)
    if not any(is_integer(name) and 0 <= name < frame.n for name in names):
        reading.names = reading.keys = None
    elif other.n != frame.n:
        reading.names = reading.keys = list(numbers)
    if reading.names is None:
        # A networkx graph with such nodes gets a warning of its own.
        is_shuffled = as_text != digits and set(as_text) == set(digits)
        is_doubtful = is_shuffled and not (other.keyed and is_integer(names[0]))
    else:
        is_doubtful = other.n == frame.n and set(as_text) != set(digits)
    if is_doubtful and not quiet:
        warn(
            f"the labels 0 to {frame.n - 1} of {frame.role} could be the names in {other.role}, "
            f"which begin {names[:5]}, or only positions. They were taken as "
            f"{'names' if reading.names else 'positions'}. To match by name, give the index a "
            "name, and both graphs names of one type; to match by position, pass an array"
        )
    return reading


def _check_same_size(g: Adapter, other: Adapter) -> None:
    if other.n != g.n:
        raise ValueError(
            f"{g.role} has {g.n} vertices and {other.role} has {other.n}. "
            "A graph with no names is matched by position; give each graph a "
            '"name" attribute, or the same vertices in the same order.'
        )


def _warn_if_nodes_are_out_of_order(graph: Adapter) -> None:
    """Warn if a networkx graph has the nodes 0 to n - 1, but node i is not at position i."""
    nodes: list[Any] = graph.keys or []
    if not (graph.keyed and all(map(is_integer, nodes))):
        return
    in_order = list(range(graph.n))
    if nodes != in_order and sorted(nodes) == in_order:
        warn(
            f"the nodes of {graph.role} are 0 to {graph.n - 1} but were added in another order, "
            f"which begins {nodes[:5]}, and a graph with no names is matched by that order. To "
            "match node i with row i, pass the matrix as networkx.from_numpy_array(A), or add the "
            "nodes in sorted order"
        )


def _match_by_name(reference: Adapter, other: Adapter, quiet: bool) -> Ints | None:
    """Return the id in ``reference`` of each vertex of ``other``, or None if the ids agree."""
    reference_names, other_names = reference.keys or [], other.keys or []
    if other_names is reference_names or other_names == reference_names:
        return None
    check_unique(reference)
    check_unique(other)
    id_of_name = dict(zip(reference_names, range(reference.n)))
    ids = np.array([id_of_name.get(name, -1) for name in other_names], np.int32)
    matched_count = np.count_nonzero(ids >= 0)
    if reference_names and other_names and matched_count == 0:
        raise ValueError(
            f"{reference.role} and {other.role} have no vertex name in common: one has "
            f"{reference_names[0]!r} and the other {other_names[0]!r}. Give them names of one "
            "type and spelling, or delete the names to match vertices by position."
        )
    if matched_count < reference.n and not quiet:
        _warn_of_unmatched_names(reference, other, ids)
    return ids


def _warn_of_unmatched_names(reference: Adapter, other: Adapter, ids: Ints) -> None:
    """Warn if some unmatched names nearly match, or if most of the vertices are unmatched."""
    reference_names, other_names = reference.keys or [], other.keys or []
    is_unmatched = np.ones(reference.n, bool)
    is_unmatched[ids[ids >= 0]] = False
    unmatched = [reference_names[i] for i in np.flatnonzero(is_unmatched).tolist()]
    only_in_other = [other_names[i] for i in np.flatnonzero(ids < 0).tolist()]
    if near := near_matches(unmatched, only_in_other):
        warn(
            f"{len(near):,} vertices were not matched, though their names differ only in type, "
            f"case or spacing: {reference.role} has {near[0][0]!r} and {other.role} has "
            f"{near[0][1]!r}. If they are the same vertices, spell them alike"
        )
    elif 2 * len(unmatched) > reference.n:
        warn(
            f"{other.role} has only {reference.n - len(unmatched):,} of the {reference.n:,} "
            f"vertices of {reference.role}; the others, such as {unmatched[0]!r}, count as "
            "isolated there. Check the names, or add those vertices if that is meant"
        )


def unique_column_name(key: str, taken: Container[str]) -> str:
    """Return an attribute's name, with a suffix if that name is already taken by a column."""
    while key in taken:
        key += " (attribute)"
    return key


def normalised_name(name: Hashable) -> str:
    """Return a form of the name that ignores its type, letter case, spacing and Unicode form."""
    if isinstance(name, bytes):
        name = name.decode(errors="replace")
    text = "".join(unicodedata.normalize("NFKC", str(name)).casefold().split())
    is_whole_float = text.endswith(".0") and text[:-2].isdigit()
    return text[:-2] if is_whole_float else text


def near_matches(names: Sequence[Any], others: Sequence[Any]) -> list[tuple[Any, Any]]:
    """Return each name with the one among the ``others`` that has the same `normalised_name`."""
    spelling = {normalised_name(other): other for other in others} if names else {}
    keys = map(normalised_name, names) if spelling else ()
    return [(name, spelling[key]) for name, key in zip(names, keys) if key in spelling]


def check_unique(adapter: Adapter) -> None:
    """Raise an error if the graph has names, and one is repeated, missing or not hashable."""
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
