"""Graphs whose k-edge-connected subgraphs can be found without any flow."""

from __future__ import annotations

import numpy as np

from ...igraph_workarounds.signals import defer_signals
from ...network.multiplex import Ints, Multiplex, components
from ..backend import WorkLimit

# With more edges per vertex than this, contracting a sample of the edges is faster than handing
# all of them to igraph.
_MAX_EDGES_PER_VERTEX = 8


def is_too_dense_to_cut(graph: Multiplex) -> bool:
    """Return whether a k-core is so dense that it must be k-edge-connected.

    If every vertex of a simple graph is adjacent to at least half of the others, the edge
    connectivity equals the minimum degree (Chartrand 1966).
    """
    edges = graph.layers[0]
    has_half_of_all_pairs = 4 * graph.size >= graph.n * (graph.n - 1)
    if not graph.simple or edges.w is not None or not has_half_of_all_pairs:
        return False
    return graph.n <= 2 * int(edges.degrees(graph.n).min()) + 1


def bridges_suffice(graph: Multiplex, k: Ints) -> bool:
    """Return whether `components_without_bridges` applies, and is the faster route."""
    is_sparse = 0 < graph.size <= _MAX_EDGES_PER_VERTEX * graph.n
    return is_sparse and graph.layers[0].w is None and k.max() <= 2


def components_without_bridges(graph: Multiplex, k: Ints, limit: WorkLimit) -> Ints | None:
    """Label the components of two or more vertices, after deleting the bridges where k is 2.

    A bridge is on no cycle, so deleting it makes no new bridge, and no recursion is needed.
    Return None if the work limit is reached.
    """
    if not limit.charge(graph, passes=1):
        return None
    edges = graph.layers[0]
    as_igraph = edges.to_igraph(graph.n)
    if k.max() == 2:
        with defer_signals():
            bridges = np.array(as_igraph.bridges(), np.intp)
            if len(bridges):
                as_igraph.delete_edges(bridges[k[edges.u[bridges]] == 2].tolist())
    component = components(as_igraph)
    return np.where(np.bincount(component)[component] > 1, component, -1)
