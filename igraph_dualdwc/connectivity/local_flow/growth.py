"""Split a graph that does not contract, by growing a set of vertices that k paths join.

The set is called T, and its vertices are the sinks of every flow. Any two of them are joined by k
paths through the whole graph, though T itself need not be connected.

If a further vertex can send a flow of k into T, it joins T. If it cannot, its last search has found
a cut below k, and the vertices on its side of that cut are removed.
"""

from __future__ import annotations

from ...runtime.kernels import (
    Int32Array,
    Int64Array,
    StopSignal,
    inlined_kernel,
    int32_full,
    int64_zeros,
    is_set,
    kernel,
    next_random,
)
from .flows import REACHED_SINKS, SINK, UNDECIDED, UNLIMITED, FlowWorkspace, send_flow

# The part of a vertex that has neither joined T nor been cut off.
_OPEN = 0
# The neighbours of T are tried first for as long as this credit lasts. Each that joins within a
# small budget earns 1, and each that does not costs `_COST_OF_FAILURE`.
_INITIAL_CREDIT, _COST_OF_FAILURE = 256, 8
# A small budget is this many arcs times the square of the number of paths needed.
_BUDGET_FACTOR = 32
# A budget that was too small is multiplied by this.
_BUDGET_GROWTH = 8
# Counting no more paths than this keeps the budget from overflowing.
_MAX_PATHS = 1 << 20


@kernel
def split_by_growing_sinks(
    workspace: FlowWorkspace, k: int, seed: int, stop: StopSignal
) -> tuple[Int32Array, int]:
    """Return each vertex's side and the number of sides, as `split_graph` does. T is side 0.

    The neighbours of T are tried first, for as long as short paths let them join. The other
    vertices are taken in random order, so that T is soon near every vertex and searches stay short.
    """
    indptr, indices, capacity = workspace.indptr, workspace.indices, workspace.capacity
    n = len(workspace.queue)
    # A vertex's part is `_OPEN`, `SINK`, or the positive number of the side that it was cut off in.
    part, side_count = int32_full(n, _OPEN), 1
    weight_to_sinks = int64_zeros(n)
    random_order = int32_full(n, 0)
    for index in range(n):  # the Fisher-Yates shuffle
        seed = next_random(seed)
        other = seed % (index + 1)
        random_order[index] = random_order[other]
        random_order[other] = index
    # T starts at the end of a random arc, which is most likely in the bulk of the graph. Giving
    # that vertex a weight of k makes it join at once.
    neighbours_of_t, neighbour_count = int32_full(n, 0), 1
    neighbours_of_t[0] = indices[next_random(seed) % indptr[n]]
    weight_to_sinks[neighbours_of_t[0]] = k
    next_neighbour, next_random_vertex, credit = 0, 0, _INITIAL_CREDIT

    while next_random_vertex < n and not is_set(stop):
        is_neighbour = next_neighbour < neighbour_count and credit > 0
        if is_neighbour:
            vertex = neighbours_of_t[next_neighbour]
            next_neighbour += 1
        else:
            vertex = random_order[next_random_vertex]
            next_random_vertex += 1
        if part[vertex] != _OPEN:
            continue

        outcome = UNDECIDED
        if (
            weight_to_sinks[vertex] >= k
            or _short_path_flow(workspace, weight_to_sinks, vertex) >= k
        ):
            outcome = REACHED_SINKS
        # Once the graph has shown one cut, searches start with a small budget. The way to T may be
        # long, and many small sides must not each pay for it.
        budget = UNLIMITED
        if is_neighbour or side_count > 1:
            paths = min(k, indptr[vertex + 1] - indptr[vertex], _MAX_PATHS)
            budget = _BUDGET_FACTOR * (paths * paths + 1)
        while outcome == UNDECIDED:
            outcome = send_flow(workspace, part, weight_to_sinks, vertex, k, budget)
            budget = _BUDGET_GROWTH * min(budget, UNLIMITED // _BUDGET_GROWTH)
            if is_neighbour:  # it gets one try now, and comes up again in the random order
                break

        if outcome == UNDECIDED:
            credit -= _COST_OF_FAILURE
        elif outcome == REACHED_SINKS:
            if is_neighbour:
                credit += 1
            part[vertex], weight_to_sinks[vertex] = SINK, UNLIMITED - 1
            for arc in range(indptr[vertex], indptr[vertex + 1]):
                neighbour = indices[arc]
                if weight_to_sinks[neighbour] == 0:
                    neighbours_of_t[neighbour_count] = neighbour
                    neighbour_count += 1
                weight_to_sinks[neighbour] += capacity[arc] if len(capacity) else 1
        else:
            # The weight stays negative whatever is added, so no path leads through this side.
            for member in workspace.queue[:outcome]:
                part[member], weight_to_sinks[member] = side_count, -UNLIMITED
            side_count += 1

    for vertex in range(n):
        if part[vertex] == SINK:
            part[vertex] = 0
    return part, side_count


@inlined_kernel
def _short_path_flow(workspace: FlowWorkspace, weight_to_sinks: Int64Array, vertex: int) -> int:
    """Return the flow that fits on paths of one or two edges from a vertex to the sinks.

    A sink's own entry in ``weight_to_sinks`` is unlimited, which covers the paths of one edge.
    """
    indptr, indices, capacity = workspace.indptr, workspace.indices, workspace.capacity
    total = onward_capacity = 0
    previous_neighbour = -1
    for arc in range(indptr[vertex], indptr[vertex + 1]):
        neighbour = indices[arc]
        if neighbour != previous_neighbour:  # parallel arcs share their neighbour's onward capacity
            previous_neighbour, onward_capacity = neighbour, max(weight_to_sinks[neighbour], 0)
        amount = min(onward_capacity, capacity[arc] if len(capacity) else 1)
        onward_capacity -= amount
        total += amount
    return total
