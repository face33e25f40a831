"""The union of several layers as one layer."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import igraph as ig
import numpy as np

from .adapters import Adapter, GraphLike, PlainGraph, adapt, adapt_all, is_missing
from .align import Network, check_unique
from .multiplex import Edges, Ints


def join_layers(layers: Iterable[GraphLike], *, name: str | None = None) -> ig.Graph:
    """Make one graph with the edges of all the given layers.

    Parameters
    ----------
    layers : iterable of graphs, or dict of graphs
        The layers to join, of any kind that :func:`dual_dwc` takes. Vertices are matched by name,
        or by position in a layer that has no names. A layer that is given twice counts once.
    name : str, optional
        The name of the new layer. By default it is made of the names of the given layers, as in
        ``"physical + direct"``, if they all have one. The keys of a dict are not used as names.

    Returns
    -------
    igraph.Graph
        A simple, undirected graph. It has the vertices of the first layer, in their order, and
        then those that only later layers have. A vertex attribute comes from the first layer that
        gives it a value. If any layer has the edge attribute ``"weight"`` or is a matrix, the
        weights of each pair of vertices are added up, and each edge of a layer without weights
        counts as 1. Other edge attributes are dropped.

    Raises
    ------
    ValueError
        If there is no layer, a layer is directed, a weight is not a finite number, or the
        vertices cannot be matched.
    TypeError
        If a layer is not a graph, or `name` is not a string.

    See Also
    --------
    split_layers : Make a graph for each value of an edge attribute.

    Notes
    -----
    igraph's own union, ``a | b``, orders named vertices differently in each process. Vertex ids,
    and the results of seeded calls that depend on them, then change from run to run.

    Examples
    --------
    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> work, lunch = ig.Graph.Formula("ada-bo-cy"), ig.Graph.Formula("di-cy-bo")
    >>> contact = dwc.join_layers([work, lunch], name="contact")
    >>> contact.vs["name"], contact.get_edgelist()
    (['ada', 'bo', 'cy', 'di'], [(0, 1), (1, 2), (2, 3)])
    """
    if name is not None and not isinstance(name, str):
        raise TypeError(f"name must be a string or None, not {name!r}")
    given = adapt_all(list(layers.values()) if isinstance(layers, Mapping) else layers, "layers")
    parts = list({id(adapter.graph): adapter for adapter in given}.values())
    for part in parts:
        check_unique(part)
    union = _all_vertices(parts)
    ids_in_union = _ids_in_union(union, parts)

    edge_lists = []
    for part, ids in zip(parts, ids_in_union):
        weights = "weight" if part.has_weights("weight") else None
        edges = part.quiet_copy(weights=weights).edges_as_given(signed=True)
        edge_lists.append(edges if ids is None else edges.renumbered(ids))
    attributes = _merged_attributes(union, parts, ids_in_union)
    graph = PlainGraph(
        union.n, join_edges(edge_lists), union.names, attributes=attributes
    ).to_igraph()

    if all(part.title is not None for part in parts):
        graph["name"] = graph["joined_from"] = " + ".join(str(part.title) for part in parts)
    if name is not None:
        graph["name"] = name
    return graph


def join_edges(layers: Sequence[Edges]) -> Edges:
    """Return the simple union of edge lists on one vertex set.

    If any list has weights, the weights of each pair are added up, and an edge without a weight
    counts as 1.
    """
    if any(edges.w is not None for edges in layers):
        layers = [Edges(edges.u, edges.v, edges.weights) for edges in layers]
    rows = Edges.concatenate(list(layers))
    if rows.w is not None and rows.w.dtype.kind == "i":
        in_floats = Edges.simple(rows.u, rows.v, rows.w.astype(np.float64))
        if np.abs(in_floats.weights).max(initial=0) >= 2.0**63:  # the integer sum would overflow
            return in_floats
    return Edges.simple(rows.u, rows.v, rows.w)


def _all_vertices(layers: Sequence[Adapter]) -> PlainGraph:
    """Return a graph without edges that has each vertex once, in order of first appearance."""
    name_lists = [layer.names for layer in layers if layer.names is not None]
    if not name_lists:
        return PlainGraph(layers[0].n, Edges.none())
    names: list[Hashable] = list(dict.fromkeys(name for names in name_lists for name in names))
    return PlainGraph(len(names), Edges.none(), names)


def _ids_in_union(union: PlainGraph, layers: Sequence[Adapter]) -> list[Ints | None]:
    """Return the id in the union of each layer's vertices, or None if the ids are the same.

    All named layers share one look-up table, so that many small layers take linear time.
    """
    id_of_name = {name: vertex for vertex, name in enumerate(union.names or [])}
    unnamed = [layer for layer in layers if layer.names is None]
    network = Network([adapt(union, "the union of the layers"), *unnamed], quiet=True)
    ids_by_position = iter(network.ids_in_g[1:])
    return [
        next(ids_by_position)
        if layer.names is None
        else np.array([id_of_name[name] for name in layer.names], np.int32)
        for layer in layers
    ]


def _merged_attributes(
    union: PlainGraph, layers: Sequence[Adapter], ids_in_union: Sequence[Ints | None]
) -> dict[str, list[Any]]:
    """Return each vertex attribute, with values from the first layer that has one for a vertex."""
    merged: dict[str, list[Any]] = {}
    for layer, ids in zip(layers, ids_in_union):
        vertices = range(union.n) if ids is None else ids.tolist()
        for key, values in layer.attributes().items():
            if key == "name" and union.names is not None:
                continue
            if key not in merged:
                merged[key] = [None] * union.n
            column = merged[key]
            for vertex, value in zip(vertices, values):
                if is_missing(column[vertex]):
                    column[vertex] = value
    return merged
