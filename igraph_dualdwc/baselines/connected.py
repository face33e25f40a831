"""Baselines that ask only that the set be connected in G."""

from __future__ import annotations

import heapq
from collections.abc import Iterable

import numpy as np

from ..api.exact import dual_dwc, dual_dwc_components
from ..network.adapters import GraphLike
from ..network.align import Network
from ..network.multiplex import Edges, Ints, Multiplex
from .greedy import neighbour_lists

# A spanning tree serves until this share of its vertices is gone, which keeps the rounds few.
_SHARE_A_ROUND = 0.1


def connected_core(
    G: GraphLike, H: GraphLike | Iterable[GraphLike], *, d: int | None = None
) -> list[int]:
    """Find the largest set that is connected in G and has minimum degree d in H.

    This is k-CCO (Cui et al. 2018), exactly. ``d=None`` asks for the highest feasible d, which
    is the optimum of :func:`~igraph_dualdwc.dual_dwc` at k = 1. The list is empty if no set of
    two or more vertices is feasible.

    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> dwc.baselines.connected_core(ig.Graph.Ring(6), ig.Graph.Full(4) + 2)
    [0, 1, 2, 3]
    """
    if d is None:
        return dual_dwc(G, H, 1).vertices
    return next(iter(dual_dwc_components(G, H, 1, d)), [])


def densest_connected(G: GraphLike, H: GraphLike | Iterable[GraphLike]) -> list[int]:
    """Find a set that is connected in G and has a high average degree in H.

    This is the DCS heuristic (Wu et al. 2015) for an NP-hard problem. It deletes vertices of
    low degree in H while G stays connected, and keeps the densest set seen, so it is never worse
    than the best component of G. Several H count as their sum. The list is empty if G has no edge.

    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> dwc.baselines.densest_connected(ig.Graph.Ring(6), ig.Graph.Full(4) + 2)
    [0, 1, 2, 3]
    """
    whole = Network.of(G, H).multiplex
    g, h = whole.layers[0], Edges.concatenate(list(whole.layers[1:]))
    rest = Multiplex.of(whole.n, g, h)
    best: tuple[float, int] = (-1.0, 0)
    chosen: list[int] = []
    while rest.layers[0].size:
        component = rest.layers[0].components(rest.n)
        size = np.bincount(component)[component]
        rest, component = (
            rest.split_by_label(np.where(size > 1, component, -1)),
            component[size > 1],
        )
        score, members, keep = _prune_leaves(rest, component)
        if score > best:
            best, chosen = score, rest.ids[members].tolist()
        rest = rest.induced(keep)
    return chosen


def _prune_leaves(
    rest: Multiplex, labels: Ints
) -> tuple[tuple[float, int], np.ndarray, np.ndarray]:
    """Delete leaves of a spanning forest of G, lowest degree in H first.

    Returns the best (density, size) seen, which vertices had it, and which vertices are left.
    """
    n, (g, h) = rest.n, rest.layers
    h_degree = h.degrees(n)
    # The tree runs through vertices of high degree where it can, so that the others are leaves.
    weights = -(h_degree[g.u] + h_degree[g.v])
    tree = g.to_igraph(n).spanning_tree(weights.tolist()).get_adjlist()
    neighbours = neighbour_lists(n, h)
    degree, component = h_degree.tolist(), labels.tolist()
    branches = [len(adjacent) for adjacent in tree]
    size = np.bincount(labels).tolist()
    edges = np.bincount(labels[h.u], minlength=len(size)).tolist()
    best, winner = max(((edges[c] / s, s), c) for c, s in enumerate(size) if s)
    leaves = [(degree[v], v) for v in range(n) if branches[v] == 1]
    heapq.heapify(leaves)
    gone = [False] * n
    order: list[int] = []
    best_step = 0
    while leaves and len(order) < _SHARE_A_ROUND * n:
        v = heapq.heappop(leaves)[1]
        if gone[v]:
            continue
        gone[v] = True
        order.append(v)
        c = component[v]
        size[c] -= 1
        edges[c] -= degree[v]
        if size[c] > 1 and (edges[c] / size[c], size[c]) > best:
            best, winner, best_step = (edges[c] / size[c], size[c]), c, len(order)
        for w in tree[v]:
            branches[w] -= 1
        for w in neighbours[v]:
            degree[w] -= 1
        for w in (*tree[v], *neighbours[v]):
            if branches[w] <= 1 and not gone[w]:
                heapq.heappush(leaves, (degree[w], w))
    members = labels == winner
    members[order[:best_step]] = False
    return best, members, ~np.array(gone)
