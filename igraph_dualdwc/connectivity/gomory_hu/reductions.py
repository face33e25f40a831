"""Ways to spare a tree its work, each with the fact that makes it safe.

A tree takes a flow for each vertex, while these take one pass. Two vertices that k paths join lie
on one side of every cut below k, so merging them hides no such cut. In a maximum-adjacency order, a
vertex with a weight of k towards earlier ones is so joined to the vertex just before it (Nagamochi
and Ibaraki). A *run* is a stretch of the order that is chained together like that.
"""

from __future__ import annotations

import heapq

import numpy as np

from ...network.multiplex import Edges, Ints, Multiplex, components
from ...runtime.interrupts import defer_signals

# With more edges a vertex than this, contracting a sample of them beats handing igraph them all.
_SPARSE = 8
# Merging the heavy edges is enough for one turn if it leaves this share of the vertices.
_HEAVY_EDGES_PAY = 3 / 4


def is_too_dense_to_cut(g: Multiplex) -> bool:
    """Where each vertex is next to half of the others, no cut is below the least degree
    (Chartrand). In a peeled graph that is k or more."""
    edges = g.layers[0]
    if not g.simple or edges.w is not None or 4 * g.size < g.n * (g.n - 1):
        return False
    return g.n <= 2 * int(edges.degrees(g.n).min()) + 1


def needs_only_bridges(g: Multiplex, k: Ints) -> bool:
    return g.layers[0].w is None and k.max() <= 2 and g.size <= _SPARSE * g.n


def without_bridges(g: Multiplex, k: Ints) -> Ints:
    """Label the components, after dropping the bridges where k is 2.

    A bridge is on no cycle, so dropping it makes no new one, and the parts need no second look.
    """
    edges = g.layers[0]
    graph = edges.to_igraph(g.n)
    with defer_signals():
        if k.max() == 2 and len(bridges := np.array(graph.bridges(), np.intp)):
            graph.delete_edges(bridges[k[edges.u[bridges]] == 2].tolist())
    part = components(graph)
    return np.where(np.bincount(part)[part] > 1, part, -1)


def quick_runs(g: Multiplex, k: Ints) -> Ints:
    """Number groups of k-connected vertices, by heavy edges or by igraph's order."""
    edges = g.layers[0]
    if edges.w is None:
        return _counted_runs(g.n, edges, k)
    heavy = edges.where(edges.w >= k[edges.u]).components(g.n)  # such an edge is k paths by itself
    if heavy.max() < _HEAVY_EDGES_PAY * g.n or k.min() > g.n:
        return heavy
    return min(heavy, _counted_runs(g.n, edges, k), key=np.max)


def _counted_runs(n: int, edges: Edges, k: Ints) -> Ints:
    """igraph's search gives the order by falling rank, and counts each neighbour as 1.

    Paths in a subgraph are paths in the graph, so a dense one is thinned to 2k edges a vertex.
    """
    stride = max(int(edges.size / (2 * k.sum(dtype=float) + 2 * n)), 1)
    sample = Edges.simple(edges.u[::stride], edges.v[::stride])
    graph = sample.to_igraph(n)
    with defer_signals():
        position = n - 1 - np.array(graph.maximum_cardinality_search()[0])
    earlier = np.bincount(np.maximum(position[sample.u], position[sample.v]), minlength=n)
    wanted = np.empty(n, np.int64)
    wanted[position] = k
    runs: Ints = (np.cumsum(earlier < wanted) - 1)[position]
    return runs


def weighed_runs(g: Multiplex, k: Ints) -> Ints:
    """The runs with the weights counted, which igraph's search cannot do.

    The last vertex of a component has all its edges towards earlier ones, so in a peeled graph
    some run has two vertices.
    """
    start, head, weight = (array.tolist() for array in g.adjacency())
    lack, run, current = k.tolist(), [-1] * g.n, -1
    for first in range(g.n):
        queue = [(lack[first], first)]
        while queue:
            v = heapq.heappop(queue)[1]
            if run[v] >= 0:
                continue
            current += lack[v] > 0
            run[v] = current
            for arc in range(start[v], start[v + 1]):
                if run[w := head[arc]] < 0 and lack[w] > 0:
                    lack[w] = max(lack[w] - (weight[arc] if weight else 1), 0)
                    heapq.heappush(queue, (lack[w], w))
    return np.array(run)
