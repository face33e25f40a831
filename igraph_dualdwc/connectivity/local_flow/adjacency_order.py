"""Kernels that find groups of vertices to contract, from a maximum adjacency order.

Such an order always takes next the vertex with the most weight towards those already taken. If that
weight is k or more, the vertex is joined by k paths to the one just before it (Nagamochi and
Ibaraki 1992). This stays true if weights above k are counted as k. Each stretch of the order that
is chained together in this way is a *group*.

Both kernels take the vertices whose entry in ``groups`` is 0, and skip the others. They list these
vertices in ``order``, and write the number of each one's group, rising from 0, into ``groups``.
"""

from __future__ import annotations

from ...network.multiplex import Adjacency
from ...runtime.kernels import Int32Array, int32_full, int64_zeros, kernel
from .heap import Heap, pop_min, sift_up


@kernel
def unweighted_order(graph: Adjacency, k: int, order: Int32Array, groups: Int32Array) -> None:
    """Compute the order with a bucket queue: a stack of vertices for each key from 1 to k.

    A vertex's key is its number of edges to taken vertices. When the key rises, the vertex is
    pushed again, and its older entries are skipped when they come up.
    """
    indptr, indices = graph.indptr, graph.indices
    n, taken_key = len(groups), k + 1
    keys = int32_full(n, 0)
    for vertex in range(n):
        if groups[vertex] != 0:
            keys[vertex] = taken_key
    # The stacks are linked lists of entries.
    max_entries = min(indptr[n] // 2, k * n)
    top_entry = int32_full(k + 1, -1)
    entry_below, entry_vertex = int32_full(max_entries, 0), int32_full(max_entries, 0)
    entry_count = taken_count = first_untaken = highest_key = 0
    current_group = -1
    while True:
        if highest_key == 0:  # a new component starts
            while first_untaken < n and keys[first_untaken] == taken_key:
                first_untaken += 1
            if first_untaken == n:
                return
            vertex = first_untaken
        else:
            entry = top_entry[highest_key]
            if entry < 0:
                highest_key -= 1
                continue
            top_entry[highest_key] = entry_below[entry]
            vertex = entry_vertex[entry]
            if keys[vertex] == taken_key:
                continue
        if highest_key < k:
            current_group += 1
        groups[vertex], keys[vertex], order[taken_count] = current_group, taken_key, vertex
        taken_count += 1
        for neighbour in indices[indptr[vertex] : indptr[vertex + 1]]:
            key = keys[neighbour] + 1
            if key <= k:
                keys[neighbour] = key
                entry_vertex[entry_count], entry_below[entry_count] = neighbour, top_entry[key]
                top_entry[key] = entry_count
                entry_count += 1
                if key > highest_key:
                    highest_key = key


@kernel
def weighted_order(graph: Adjacency, k: int, order: Int32Array, groups: Int32Array) -> None:
    """Compute the order with a heap.

    A vertex's key is its *shortfall*: what its weight towards taken vertices lacks of k. Skipped
    and taken vertices have a shortfall of 0.
    """
    indptr, indices, data = graph
    n = len(groups)
    shortfall, positions = int64_zeros(n), int32_full(n, -1)
    heap = Heap(int32_full(n, 0), positions, shortfall)
    for vertex in range(n):
        if groups[vertex] == 0:
            shortfall[vertex] = k
    heap_size = taken_count = first_untaken = 0
    current_group = -1
    while True:
        if heap_size:
            heap_size -= 1
            vertex = pop_min(heap, heap_size)
        else:  # a new component starts
            while first_untaken < n and shortfall[first_untaken] == 0:
                first_untaken += 1
            if first_untaken == n:
                return
            vertex = first_untaken
        if shortfall[vertex] > 0:
            current_group += 1
        groups[vertex], shortfall[vertex], order[taken_count] = current_group, 0, vertex
        taken_count += 1
        for arc in range(indptr[vertex], indptr[vertex + 1]):
            neighbour = indices[arc]
            if shortfall[neighbour] > 0:
                shortfall[neighbour] = max(shortfall[neighbour] - data[arc], 0)
                if positions[neighbour] < 0:
                    positions[neighbour] = heap_size
                    heap_size += 1
                sift_up(heap, neighbour)
