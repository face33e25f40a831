"""Greedy peeling of several layers, and what each step of it is worth."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from ..network.multiplex import Edges, Ints

Neighbours = list[list[int]]


def neighbour_lists(n: int, edges: Edges) -> Neighbours:
    """Each vertex's neighbours, once for each parallel edge."""
    tails, heads = np.concatenate(edges.ends), np.concatenate(edges.ends[::-1])
    flat = heads[np.argsort(tails, kind="stable")].tolist()
    ends = np.cumsum(edges.degrees(n)).tolist()
    return [flat[begin:end] for begin, end in zip([0, *ends], ends)]


def peeling_order(layers: Sequence[Neighbours], score: Callable[[Iterable[int]], int]) -> list[int]:
    """Remove the vertex whose degrees in the layers score least, until none is left."""
    n = len(layers[0])
    degrees = [[len(layer[v]) for layer in layers] for v in range(n)]
    key = [score(own) for own in degrees]  # -1 once removed
    heap = [key[v] * n + v for v in range(n)]
    heapq.heapify(heap)
    order: list[int] = []
    while len(order) < n:
        v = heapq.heappop(heap) % n
        if key[v] < 0:
            continue
        key[v] = -1
        order.append(v)
        for t, layer in enumerate(layers):
            for w in layer[v]:
                if key[w] >= 0:
                    degrees[w][t] -= 1
                    if (lower := score(degrees[w])) < key[w]:
                        key[w] = lower
                        heapq.heappush(heap, lower * n + w)
    return order


def edges_left(edges: Edges, order: list[int]) -> Ints:
    """How many edges there are among ``order[i:]``, for each i."""
    step = np.argsort(order)
    leaving = np.bincount(np.minimum(step[edges.u], step[edges.v]), minlength=len(order))
    return np.cumsum(leaving[::-1])[::-1]


def min_degrees_left(layer: Neighbours, order: list[int]) -> Ints:
    """The minimum degree among ``order[i:]``, for each i."""
    degree = [len(neighbours) for neighbours in layer]  # -1 once removed
    having = np.bincount(degree).tolist()
    lowest = 0
    result = []
    for v in order:
        while not having[lowest]:
            lowest += 1
        result.append(lowest)
        having[degree[v]] -= 1
        degree[v] = -1
        for w in layer[v]:
            if degree[w] > 0:
                having[degree[w]] -= 1
                degree[w] -= 1
                having[degree[w]] += 1
        lowest = max(lowest - 1, 0)
    return np.array(result)
