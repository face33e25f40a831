"""The baselines that require only that the set is connected in G."""

from __future__ import annotations

import heapq
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..api.exact import dual_dwc, dual_dwc_components
from ..api.problem import DualProblem
from ..docstrings import with_shared_parameters
from ..network.adapters import GraphLike
from ..network.multiplex import Edges, Ints, Mask, Multiplex
from .greedy_peeling import adjacency_list

# A spanning forest is used until this share of its vertices is deleted, so that rounds are few.
_SHARE_PER_ROUND = 0.1


@with_shared_parameters
def connected_core(
    G: GraphLike, H: GraphLike | Iterable[GraphLike], *, d: int | None = None
) -> list[int]:
    """Find the largest set that is connected in G and has a minimum degree of at least d in H.

    This is the k-connected core (k-CCO) of Cui et al. The answer is exact.

    Parameters
    ----------
    {G}
    {H}
    d : int, optional
        The required minimum degree in H. By default it is the highest that is feasible, and the set
        is then the optimum of :func:`~igraph_dualdwc.dual_dwc` at k = 1.

    Returns
    -------
    list of int
        The sorted vertex ids in G. The list is empty if no set of two or more vertices is feasible.

    Raises
    ------
    ValueError
        If `d` is negative, or if the graphs cannot be matched.

    See Also
    --------
    igraph_dualdwc.dual_dwc_components : All maximal feasible sets, at any k and d.

    References
    ----------
    L. Cui, L. Yue, D. Wen and L. Qin, "K-connected cores computation in large dual networks", Data
    Science and Engineering, 2018.

    Examples
    --------
    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> dwc.baselines.connected_core(ig.Graph.Ring(6), ig.Graph.Full(4) + 2)
    [0, 1, 2, 3]
    """
    if d is None:
        return dual_dwc(G, H, 1).vertices
    largest_first = dual_dwc_components(G, H, 1, d)
    return next(iter(largest_first), [])


@with_shared_parameters
def densest_connected(G: GraphLike, H: GraphLike | Iterable[GraphLike]) -> list[int]:
    """Search for a set that is connected in G and has a high average degree in H.

    This is a greedy heuristic for the densest connected subgraph (DCS) of Wu et al., which is
    NP-hard to find.

    Parameters
    ----------
    {G}
    H : graph or sequence of graphs
        The graph in which the set should be dense. Several graphs count as their sum. Vertices are
        matched to those of G by name if both graphs have names, and by position otherwise.

    Returns
    -------
    list of int
        The sorted vertex ids in G. The list is empty if G has no edge.

    Raises
    ------
    ValueError
        If the graphs cannot be matched.

    See Also
    --------
    igraph_dualdwc.dual_dwc_average : The same objective at any k, with a proved upper bound.

    Notes
    -----
    The heuristic deletes vertices of low degree in H. It takes only leaves of a spanning forest of
    G, so that each component stays connected. It returns the densest set that it has seen, which is
    never worse than the densest component of G.

    References
    ----------
    Y. Wu, R. Jin, X. Zhu and X. Zhang, "Finding dense and connected subgraphs in dual networks",
    ICDE 2015.

    Examples
    --------
    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> dwc.baselines.densest_connected(ig.Graph.Ring(6), ig.Graph.Full(4) + 2)
    [0, 1, 2, 3]
    """
    multiplex = DualProblem.of(G, H).multiplex
    sum_of_hs = Edges.concatenate(list(multiplex.layers[1:]))
    remaining = Multiplex.of(multiplex.n, multiplex.layers[0], sum_of_hs)
    best_score = _Score(density=-1.0, size=0)
    best_ids: list[int] = []
    while remaining.layers[0].size:
        component = remaining.layers[0].components(remaining.n)
        has_edges = np.bincount(component)[component] > 1
        remaining = remaining.split_by_label(np.where(has_edges, component, -1))
        outcome = _delete_leaves(remaining, component[has_edges])
        if outcome.best_score > best_score:
            best_score, best_ids = outcome.best_score, remaining.ids[outcome.best_set].tolist()
        remaining = remaining.induced(outcome.survivors)
    return best_ids


class _Score(NamedTuple):
    """How good a set is. The denser set is better, and of equally dense ones the larger."""

    #: The number of edges in H per vertex.
    density: float
    size: int


class _Round(NamedTuple):
    """The outcome of deleting leaves of one spanning forest."""

    best_score: _Score
    best_set: Mask
    survivors: Mask


def _delete_leaves(multiplex: Multiplex, component: Ints) -> _Round:
    """Delete leaves of a spanning forest of G, always the one with the lowest degree in H.

    ``component`` labels the connected components of G, and no edge of H may join two of them.
    """
    n = multiplex.n
    g, h = multiplex.layers
    initial_degree = h.degrees(n)
    # The forest runs through vertices of high degree where it can, so that the others are leaves.
    edge_costs = -(initial_degree[g.u] + initial_degree[g.v])
    forest = g.to_igraph(n).spanning_tree(edge_costs.tolist()).get_adjlist()
    forest_degree = [len(neighbours) for neighbours in forest]
    neighbours_in_h = adjacency_list(n, h)
    degree, label_of = initial_degree.tolist(), component.tolist()

    sizes = np.bincount(component).tolist()
    edge_counts = np.bincount(component[h.u], minlength=len(sizes)).tolist()
    best_score, best_label = max(
        (_Score(edge_counts[label] / size, size), label) for label, size in enumerate(sizes) if size
    )
    deletions_before_best = 0

    leaves = [(degree[vertex], vertex) for vertex in range(n) if forest_degree[vertex] == 1]
    heapq.heapify(leaves)
    is_deleted = [False] * n
    deleted: list[int] = []
    while leaves and len(deleted) < _SHARE_PER_ROUND * n:
        _, vertex = heapq.heappop(leaves)
        if is_deleted[vertex]:  # the entry is from before its degree last fell
            continue
        is_deleted[vertex] = True
        deleted.append(vertex)
        label = label_of[vertex]
        sizes[label] -= 1
        edge_counts[label] -= degree[vertex]
        if sizes[label] > 1:
            score = _Score(edge_counts[label] / sizes[label], sizes[label])
            if score > best_score:
                best_score, best_label, deletions_before_best = score, label, len(deleted)
        for neighbour in forest[vertex]:
            forest_degree[neighbour] -= 1
        for neighbour in neighbours_in_h[vertex]:
            degree[neighbour] -= 1
        for neighbour in forest[vertex] + neighbours_in_h[vertex]:
            if forest_degree[neighbour] <= 1 and not is_deleted[neighbour]:
                heapq.heappush(leaves, (degree[neighbour], neighbour))
    best_set = component == best_label
    best_set[deleted[:deletions_before_best]] = False
    return _Round(best_score, best_set, survivors=~np.array(is_deleted))
