"""Graphs whose k-edge-connected subgraphs can be found without any flow."""

from __future__ import annotations

import numpy as np

from ...igraph_workarounds.signals import defer_signals
from ...network.multiplex import Ints, Multiplex, components
from ...network.scale import LIMIT
from ..backend import WorkLimit

# With more edges per vertex than this, contracting a sample of the edges is faster than handing
# all of them to igraph.
_MAX_EDGES_PER_VERTEX = 8
# The test by short paths is tried on graphs with at most this many edges, for this many rounds.
# The limits keep a failed test cheap.
_MAX_EDGES_FOR_SHORT_PATHS, _MAX_ROUNDS = 20_000, 8


def density_rules_out_cuts(graph: Multiplex) -> bool:
    """Return whether a k-core is so dense that it must be k-edge-connected.

    If every vertex of a simple graph is adjacent to at least half of the others, the edge
    connectivity equals the minimum degree (Chartrand 1966).
    """
    edges = graph.layers[0]
    has_half_of_all_pairs = 4 * graph.size >= graph.n * (graph.n - 1)
    if not graph.simple or edges.w is not None or not has_half_of_all_pairs:
        return False
    return graph.n <= 2 * int(edges.degrees(graph.n).min()) + 1


def is_joined_by_short_paths(graph: Multiplex, k: Ints) -> bool:
    """Return whether paths of one or two edges prove that a small k-core is k-edge-connected.

    A set grows from the vertex of highest degree. In each round it takes every vertex that can send
    it a flow of k along such paths. No cut below k can separate that vertex from the set, so the
    graph has no such cut if the set takes all its vertices.
    """
    if not graph.simple or not 0 < graph.size <= _MAX_EDGES_FOR_SHORT_PATHS:
        return False
    indptr, indices, data = graph.adjacency()
    row_starts, capacity = indptr[:-1], data if len(data) else np.int64(1)
    in_set = np.zeros(graph.n, bool)
    in_set[np.diff(indptr).argmax()] = True
    for _ in range(_MAX_ROUNDS):
        weight_to_set = np.add.reduceat(capacity * in_set.take(indices), row_starts)
        weight_to_set[in_set] = LIMIT  # this covers the paths of one edge
        flow = np.add.reduceat(np.minimum(capacity, weight_to_set.take(indices)), row_starts)
        old_size = np.count_nonzero(in_set)
        in_set |= flow >= k
        if np.count_nonzero(in_set) in (old_size, graph.n):
            break
    return bool(in_set.all())


def bridges_suffice(graph: Multiplex, k: Ints) -> bool:
    """Return whether `components_without_bridges` applies, and is the faster route."""
    is_sparse = 0 < graph.size <= _MAX_EDGES_PER_VERTEX * graph.n
    return is_sparse and graph.layers[0].w is None and int(k.max()) <= 2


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
