"""Split one graph into layers by an edge attribute."""

from __future__ import annotations

from typing import Any

import igraph as ig

from .adapters import GraphLike, adapt, copyable, is_missing


def split_layers(graph: GraphLike, attribute: str) -> dict[str, ig.Graph]:
    """Split a graph into one igraph graph for each value of an edge attribute.

    Parameters
    ----------
    graph : igraph.Graph, networkx graph or graph-tool graph
        An undirected graph in which every edge says which layer it is in. A pair of vertices
        that is joined in several layers has a parallel edge for each. The graph is not changed.
    attribute : str
        The name of the edge attribute that holds the layer.

    Returns
    -------
    dict of str to igraph.Graph
        The layers, in the order in which they first appear. A key is the attribute's value as
        text, and is also that layer's ``graph["name"]``. Every layer has all the vertices in
        their original order, and all the attributes.

    Raises
    ------
    ValueError
        If the graph is directed, if an edge has no value for the attribute, or if two different
        values have the same text, as ``1`` and ``"1"`` do.

    See Also
    --------
    read_layers : Read layers from files or from a DataFrame of edges.

    Notes
    -----
    Make a directed igraph graph undirected with ``as_undirected(mode="each")``. The other modes
    merge opposite edges, even if those belong to different layers.

    A whole float gives the same key as the integer, so the layer ``2.0`` is called ``"2"``.

    Examples
    --------
    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> graph = ig.Graph([(0, 1), (1, 2), (0, 1)], edge_attrs={"layer": ["work", "work", "pub"]})
    >>> {name: layer.ecount() for name, layer in dwc.split_layers(graph, "layer").items()}
    {'work': 2, 'pub': 1}
    """
    _check_undirected(graph)
    multigraph = copyable(adapt(graph, "the graph").as_igraph())
    available = multigraph.edge_attributes()
    if attribute not in available:
        raise ValueError(f"the edges have no attribute {attribute!r}; they have {available}")

    edge_ids_by_value: dict[Any, list[int]] = {}
    for edge_id, value in enumerate(multigraph.es[attribute]):
        if is_missing(value):
            raise ValueError(f"edge {edge_id} has no {attribute!r}; give every edge a layer")
        edge_ids_by_value.setdefault(value, []).append(edge_id)

    layers = {}
    for value, edge_ids in edge_ids_by_value.items():
        name = _layer_name(value)
        if name in layers:
            raise ValueError(
                f"the layers {list(edge_ids_by_value)} differ only in type; make them all strings"
            )
        layers[name] = multigraph.subgraph_edges(edge_ids, delete_vertices=False)
        layers[name]["name"] = name
    return layers


def _check_undirected(graph: GraphLike) -> None:
    """Refuse a directed graph. An adapter would too, but its advice would merge layers."""
    if not (hasattr(graph, "is_directed") and graph.is_directed()):
        return
    if isinstance(graph, ig.Graph):
        fix = 'graph.as_undirected(mode="each")'
    elif hasattr(graph, "adjacency"):
        fix = 'igraph.Graph.from_networkx(graph).as_undirected(mode="each")'
    else:
        fix = "GraphView(graph, directed=False)"
    raise ValueError(f"the graph is directed; pass {fix}, which keeps each edge with its layer")


def _layer_name(value: Any) -> str:
    # igraph's file readers store every number as a float.
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return str(value)
