"""Kernels that compute core numbers, which bound the level of any feasible set.

Both kernels start from the members, which must form part 0, and peel them to the demand. They then
raise the demand in a range of layers until no vertex is left. Each member that survives the first
peeling gets, as its core number, the highest demand in those layers that it survives.
"""

from __future__ import annotations

from typing import NamedTuple

from ...network.multiplex import Adjacency
from ...runtime.kernels import (
    Int32Array,
    Int64Array,
    inlined_kernel,
    int32_full,
    int64_zeros,
    kernel,
)
from .heap import Heap, pop_min, sift_up
from .peeling import REMOVED, PeelingState, compute_slack, peel

_INFINITY = 1 << 62


class CoreNumberTask(NamedTuple):
    members: Int32Array
    #: For each row. It is the same for all vertices of a layer.
    demand: Int64Array
    #: The demand is raised in the layers ``first_layer`` to ``end_layer - 1``.
    first_layer: int
    end_layer: int
    #: The output: each vertex's core number, in common units.
    core_numbers: Int64Array


class CommonUnits(NamedTuple):
    """For each layer, the numbers with which `Scale.to_common` converts its strengths."""

    max_units: Int64Array
    levels_per_unit: Int64Array


@kernel
def unweighted_core_numbers(graph: Adjacency, state: PeelingState, task: CoreNumberTask) -> None:
    """Raise the demand just enough to remove a vertex, and peel, until the part is empty.

    A vertex survives at most as many rounds as it has edges, so the time is linear.
    """
    part, slack, queue = state
    members, demand, first_layer, end_layer, core_numbers = task
    n = len(part)
    compute_slack(graph, state, members, demand)
    peel(graph, state, members)
    required_degree = demand[first_layer * n]
    while True:
        survivor_count = 0
        for vertex in members:
            members[survivor_count] = vertex
            survivor_count += part[vertex] != REMOVED
        if survivor_count == 0:
            return
        members = members[:survivor_count]
        increase = _INFINITY
        for offset in range(first_layer * n, end_layer * n, n):
            for vertex in members:
                increase = min(increase, slack[offset + vertex] + 1)
        for offset in range(first_layer * n, end_layer * n, n):
            for vertex in members:
                slack[offset + vertex] -= increase
        required_degree += increase
        removed_count = peel(graph, state, members)
        for vertex in queue[:removed_count]:
            core_numbers[vertex] = required_degree - 1


@kernel
def weighted_core_numbers(
    graph: Adjacency, state: PeelingState, task: CoreNumberTask, units: CommonUnits
) -> None:
    """Repeatedly remove the weakest vertex, found by a heap, and all that fall to its strength."""
    indptr, indices, data = graph
    part, slack, queue = state
    members, demand, first_layer, end_layer, core_numbers = task
    n = len(part)
    compute_slack(graph, state, members, demand)
    peel(graph, state, members)

    # From here on, the slack in the raised layers holds the whole strength. A vertex's key is its
    # lowest strength in those layers.
    keys, positions = int64_zeros(n), int32_full(n, 0)
    heap, heap_size = Heap(int32_full(n, 0), positions, keys), 0
    for vertex in members:
        if part[vertex] != REMOVED:
            keys[vertex], positions[vertex] = _INFINITY, heap_size
            for layer in range(first_layer, end_layer):
                row = layer * n + vertex
                slack[row] += demand[row]
                keys[vertex] = min(keys[vertex], _to_common(units, layer, slack[row]))
            sift_up(heap, vertex)
            heap_size += 1

    vertex_count = heap_size
    threshold = removed_count = processed = 0
    while removed_count < vertex_count:
        if processed == removed_count:  # no removal is pending, so the threshold rises
            heap_size -= 1
            weakest = pop_min(heap, heap_size)
            if part[weakest] == REMOVED:
                continue
            threshold = keys[weakest]
            part[weakest], core_numbers[weakest], queue[removed_count] = REMOVED, threshold, weakest
            removed_count += 1
        vertex = queue[processed]
        processed += 1
        for layer in range(len(slack) // n):
            offset, is_raised = layer * n, first_layer <= layer < end_layer
            for arc in range(indptr[offset + vertex], indptr[offset + vertex + 1]):
                neighbour = indices[arc]
                if part[neighbour] == REMOVED:
                    continue
                remaining = slack[offset + neighbour] - data[arc]
                slack[offset + neighbour] = remaining
                if is_raised:
                    strength = _to_common(units, layer, remaining)
                    must_leave = strength <= threshold
                    if not must_leave and strength < keys[neighbour]:
                        keys[neighbour] = strength
                        sift_up(heap, neighbour)
                else:
                    must_leave = remaining < 0
                if must_leave:
                    part[neighbour], core_numbers[neighbour] = REMOVED, threshold
                    queue[removed_count] = neighbour
                    removed_count += 1


@inlined_kernel
def _to_common(units: CommonUnits, layer: int, strength: int) -> int:
    return min(strength, units.max_units[layer]) * units.levels_per_unit[layer]
