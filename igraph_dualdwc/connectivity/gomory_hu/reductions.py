"""Contract a graph before its Gomory-Hu tree is built.

A tree takes one maximum flow for each vertex, while a round of contraction takes one pass over the
edges. On most real networks, contraction leaves the tree a few dozen vertices.

Two vertices that are joined by k paths are on the same side of every cut below k, so merging them
hides no such cut. A *maximum adjacency order* finds such pairs. It always takes next the vertex
with the most weight towards those already taken. If that weight is k or more, the vertex is joined
by k paths to the one just before it (Nagamochi and Ibaraki 1992). Each stretch of the order that is
chained together in this way is a *group*, and is merged into one vertex.
"""

from __future__ import annotations

import heapq

import numpy as np

from ...igraph_workarounds.signals import defer_signals
from ...network.labels import representative_ids
from ...network.multiplex import Edges, Ints, Multiplex
from ..backend import WorkLimit
from . import cores

# A round of contraction is productive if it leaves at most this share of the vertices.
_PRODUCTIVE_SHARE = 3 / 4
# A round costs about as much as this many of a tree's flows, so it must remove more vertices.
_FLOWS_PER_ROUND = 40
# `weighted_order_groups` runs in Python, and costs about as much as this many passes in numpy.
_PASSES_PER_WEIGHTED_ORDER = 8


class ContractedGraph:
    """A graph in which groups of vertices that are joined by k paths have been merged.

    A merged vertex is represented by one of its members. A merged vertex whose edges weigh less
    than k is one side of a small cut, so it is final and leaves `graph`. The methods that take a
    work limit return False or None if they reach it.
    """

    def __init__(self, graph: Multiplex, k: Ints) -> None:
        self.graph = graph
        self._original_k = k
        #: For each vertex of `graph`, the position of the original vertex that represents it.
        self._representatives: Ints = np.arange(graph.n, dtype=np.int32)
        #: For each original vertex, the representative of the merged vertex that contains it.
        self._merged_into: Ints = self._representatives

    @property
    def k(self) -> Ints:
        """The k of each vertex of `graph`."""
        return self._original_k[self._representatives]

    def shrink_for_tree(self, limit: WorkLimit) -> bool:
        """Contract for as long as that is cheaper than leaving the vertices to the tree.

        The rounds that run in igraph and numpy come first, because they are much cheaper.
        """
        if not limit.charge(self.graph, passes=1):
            return False
        while (size := self.graph.n) > _FLOWS_PER_ROUND:
            self._merge(fast_groups(self.graph, self.k))
            if self.graph.n > _PRODUCTIVE_SHARE * size:
                break
        while (size := self.graph.n) > _FLOWS_PER_ROUND:
            if not self._merge_by_weighted_order(limit):
                return False
            if size - self.graph.n <= _FLOWS_PER_ROUND:
                break
        return True

    def sides_without_tree(self, limit: WorkLimit) -> Ints | None:
        """Contract until no vertex is left, and label the original vertices by their final group.

        This is slower than a tree, but it uses only integers.
        """
        while self.graph.n:
            if not self._merge_by_weighted_order(limit):
                return None
        return self._merged_into

    def expand(self, labels: Ints) -> Ints:
        """Turn labels of the vertices of `graph` into labels of the original vertices."""
        new_label = np.arange(len(self._merged_into), dtype=np.int32)
        new_label[self._representatives] = representative_ids(labels, self._representatives)
        return new_label[self._merged_into]

    def _merge_by_weighted_order(self, limit: WorkLimit) -> bool:
        if not limit.charge(self.graph, _PASSES_PER_WEIGHTED_ORDER):
            return False
        self._merge(weighted_order_groups(self.graph, self.k))
        return True

    def _merge(self, groups: Ints) -> None:
        """Merge each group into one vertex. The groups must be numbered from 0 without gaps."""
        self._merged_into = self.expand(groups)
        representatives = np.empty(int(groups.max()) + 1, np.int32)
        representatives[groups] = self._merged_into[self._representatives]
        edges = self.graph.layers[0].renumbered(groups)
        edges = Edges.simple(*edges.ends, edges.weights)
        merged = Multiplex.of(len(representatives), edges, scales=self.graph.scales)
        self.graph = cores.core(merged, self._original_k[None, representatives])
        self._representatives = representatives[self.graph.ids]


def fast_groups(graph: Multiplex, k: Ints) -> Ints:
    """Number groups of vertices that are joined by k paths, using only igraph and numpy."""
    edges = graph.layers[0]
    if edges.w is None:
        return _unweighted_order_groups(graph.n, edges, k)
    # An edge of weight k or more carries a flow of k by itself.
    by_heavy_edges = edges.where(edges.w >= k[edges.u]).components(graph.n)
    # An order that counts each edge as 1 cannot reach a k above the number of vertices.
    if by_heavy_edges.max() < _PRODUCTIVE_SHARE * graph.n or k.min() > graph.n:
        return by_heavy_edges
    by_order = _unweighted_order_groups(graph.n, edges, k)
    return by_order if by_order.max() < by_heavy_edges.max() else by_heavy_edges


def _unweighted_order_groups(n: int, edges: Edges, k: Ints) -> Ints:
    """Number the groups of igraph's maximum adjacency order, which counts each neighbour as 1.

    Paths in a subgraph are paths in the whole graph too, so a dense graph is first thinned to
    about 2k edges per vertex.
    """
    stride = max(int(edges.size / (2 * k.sum(dtype=float) + 2 * n)), 1)
    sample = Edges.simple(edges.u[::stride], edges.v[::stride])
    as_igraph = sample.to_igraph(n)
    with defer_signals():
        ranks, _ = as_igraph.maximum_cardinality_search()
    position = n - 1 - np.array(ranks, np.int64)  # igraph gives the first vertex the highest rank
    later_end = np.maximum(position[sample.u], position[sample.v])
    earlier_neighbours = np.bincount(later_end, minlength=n)
    k_by_position = np.empty(n, np.int64)
    k_by_position[position] = k
    starts_group = earlier_neighbours < k_by_position
    groups: Ints = (np.cumsum(starts_group, dtype=np.int64) - 1)[position]
    return groups


def weighted_order_groups(graph: Multiplex, k: Ints) -> Ints:
    """Number the groups of a maximum adjacency order that counts weights, which igraph's cannot.

    The last vertex of a component has all its edges towards earlier ones. So in a k-core at least
    one group has two vertices, and repeated contraction always ends.
    """
    indptr, indices, data = (array.tolist() for array in graph.adjacency())
    # What each vertex's weight towards the vertices already taken lacks of k.
    shortfall = k.tolist()
    groups, current_group = [-1] * graph.n, -1
    for first in range(graph.n):
        queue = [(shortfall[first], first)]
        while queue:
            _, vertex = heapq.heappop(queue)
            if groups[vertex] >= 0:
                continue
            if shortfall[vertex] > 0:
                current_group += 1
            groups[vertex] = current_group
            for arc in range(indptr[vertex], indptr[vertex + 1]):
                neighbour = indices[arc]
                if groups[neighbour] < 0 and shortfall[neighbour] > 0:
                    weight = data[arc] if data else 1
                    shortfall[neighbour] = max(shortfall[neighbour] - weight, 0)
                    heapq.heappush(queue, (shortfall[neighbour], neighbour))
    return np.array(groups, np.int64)
