"""Greedy peeling of several layers, and the density of what is left after each removal."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from ..network.multiplex import Edges, Ints

#: The neighbours of each vertex.
AdjacencyList = list[list[int]]

# The score or degree of a vertex that has been removed.
_REMOVED = -1


def adjacency_list(n: int, edges: Edges) -> AdjacencyList:
    """Return each vertex's neighbours. A neighbour is listed once for each parallel edge."""
    sources, targets = np.concatenate([edges.u, edges.v]), np.concatenate([edges.v, edges.u])
    indices = targets[np.argsort(sources, kind="stable")].tolist()
    indptr = [0, *np.cumsum(edges.degrees(n), dtype=np.int64).tolist()]
    return [indices[indptr[vertex] : indptr[vertex + 1]] for vertex in range(n)]


def peeling_order(
    layers: Sequence[AdjacencyList], combine: Callable[[Iterable[int]], int]
) -> list[int]:
    """Repeatedly remove the vertex with the lowest score, and return the order of removal.

    A vertex's score is ``combine`` of its current degrees in the layers.
    """
    n = len(layers[0])
    degrees = [[len(layer[vertex]) for layer in layers] for vertex in range(n)]
    scores = [combine(degrees_of_vertex) for degrees_of_vertex in degrees]
    # An entry packs a score and a vertex into one integer, which compares faster than a tuple.
    heap = [scores[vertex] * n + vertex for vertex in range(n)]
    heapq.heapify(heap)
    order: list[int] = []
    while len(order) < n:
        vertex = heapq.heappop(heap) % n
        if scores[vertex] == _REMOVED:  # the entry is from before its score last fell
            continue
        scores[vertex] = _REMOVED
        order.append(vertex)
        for index, layer in enumerate(layers):
            for neighbour in layer[vertex]:
                if scores[neighbour] == _REMOVED:
                    continue
                degrees[neighbour][index] -= 1
                score = combine(degrees[neighbour])
                if score < scores[neighbour]:
                    scores[neighbour] = score
                    heapq.heappush(heap, score * n + neighbour)
    return order


def remaining_edge_counts(edges: Edges, order: list[int]) -> Ints:
    """Return, for each i, the number of edges among the vertices ``order[i:]``."""
    position = np.argsort(order)
    removed_at = np.minimum(position[edges.u], position[edges.v])
    removed_counts = np.bincount(removed_at, minlength=len(order))
    return np.cumsum(removed_counts[::-1], dtype=np.int64)[::-1]


def remaining_min_degrees(layer: AdjacencyList, order: list[int]) -> Ints:
    """Return, for each i, the minimum degree of the subgraph that ``order[i:]`` induces."""
    degree = [len(neighbours) for neighbours in layer]
    count_by_degree = np.bincount(degree).tolist()
    min_degree = 0
    min_degrees = []
    for vertex in order:
        while count_by_degree[min_degree] == 0:
            min_degree += 1
        min_degrees.append(min_degree)
        count_by_degree[degree[vertex]] -= 1
        degree[vertex] = _REMOVED
        for neighbour in layer[vertex]:
            if degree[neighbour] != _REMOVED:
                count_by_degree[degree[neighbour]] -= 1
                degree[neighbour] -= 1
                count_by_degree[degree[neighbour]] += 1
        min_degree = max(min_degree - 1, 0)  # one removal lowers it by at most 1
    return np.array(min_degrees, np.int64)
