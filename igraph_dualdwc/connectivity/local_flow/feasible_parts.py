"""The peel-and-split loop as a kernel: each part is peeled and split until it stays whole."""

from __future__ import annotations

from typing import NamedTuple

from ...network.multiplex import Adjacency
from ...runtime.kernels import (
    Int32Array,
    Int64Array,
    StopSignal,
    int32_full,
    int64_zeros,
    is_set,
    kernel,
    next_random,
)
from .cascades import follow_cascade, new_cascade_state
from .contraction import split_graph
from .csr import quotient
from .peeling import REMOVED, PeelingState, compute_slack, peel

# A part's *streak* counts the consecutive splits in which it kept over this share of its vertices.
_MOST_VERTICES = 3 / 4
# From this streak on, the part is probably in a cascade of cuts, and `follow_cascade` gets every
# other turn.
_CASCADE_STREAK = 2
# A full split costs about this many passes over a part for each path that a flow needs.
_PASSES_PER_PATH = 16


class PartStack(NamedTuple):
    """The parts that wait to be peeled and split.

    Each part is a slice of ``members``, and the start of that slice is also the part's number.
    """

    members: Int32Array
    starts: Int32Array
    sizes: Int32Array
    streaks: Int32Array
    #: One element: the number of parts on the stack.
    height: Int32Array


@kernel
def feasible_parts(
    graph: Adjacency,
    demand: Int64Array,
    within: Int32Array,
    g_is_weighted: bool,
    g_is_simple: bool,
    stop: StopSignal,
) -> Int32Array:
    """Return the labels of the maximal feasible sets inside the sets that ``within`` labels.

    ``demand`` has an entry for each row of the graph. In G's rows that is k, which may differ
    between the given sets. If ``stop`` is set, the result is meaningless.
    """
    n = len(within)
    g = Adjacency(graph.indptr, graph.indices, graph.data if g_is_weighted else graph.data[:0])
    part, slack = int32_full(n, 0), int64_zeros(len(demand))
    state = PeelingState(part, slack, int32_full(n, 0))
    stack = _new_stack(n)
    _push_sides(stack, part, 0, within, 0)
    position_in_part = int32_full(n, -1)
    slack_at_last_split = int64_zeros(n)
    cascade = new_cascade_state(g, 0, slack_at_last_split)  # it is built in full when first needed
    seed = 1

    while stack.height[0] > 0 and not is_set(stop):
        stack.height[0] -= 1
        top = stack.height[0]
        start, streak = stack.starts[top], stack.streaks[top]
        members = stack.members[start : start + stack.sizes[top]]
        k = demand[members[0]]

        # Peel the part to its core.
        compute_slack(graph, state, members, demand)
        peel(graph, state, members)
        size, min_degree, total_degree = 0, n, 0
        for vertex in members:
            if part[vertex] != REMOVED:
                members[size] = vertex
                size += 1
                min_degree = min(min_degree, slack[vertex] + k)
                total_degree += g.indptr[vertex + 1] - g.indptr[vertex]
        members = members[:size]
        # If every vertex of a simple graph is adjacent to at least half of the others, the edge
        # connectivity equals the minimum degree (Chartrand 1966).
        if size == 0 or (g_is_simple and not g_is_weighted and size <= 2 * min_degree + 1):
            continue

        if streak >= _CASCADE_STREAK and streak % 2 == 0:
            if len(cascade.lost_edges) == 0:
                cascade = new_cascade_state(g, n, slack_at_last_split)
            # The longer a cascade has lasted, the more work it gets, up to the cost of a split.
            paths = min(k, total_degree // size + 1)
            max_passes = min(1 << min(streak, 30), _PASSES_PER_PATH * paths)
            sides, side_count = follow_cascade(graph, state, cascade, members, k, max_passes, stop)
            if side_count > 1:
                _push_sides(stack, part, start, sides, streak + 1)
                continue
            streak += 1

        # Split a copy of G on the part. If it stays whole, the part is a maximal feasible set.
        for position in range(size):
            position_in_part[members[position]] = position
            slack_at_last_split[members[position]] = slack[members[position]]
        subgraph = quotient(g, members, position_in_part)
        for vertex in members:
            position_in_part[vertex] = -1
        seed = next_random(seed)
        sides, side_count = split_graph(subgraph, k, seed, stop)
        if side_count > 1:
            _push_sides(stack, part, start, sides, streak + 1)
    return part


@kernel
def _new_stack(n: int) -> PartStack:
    members = int32_full(n, 0)
    for vertex in range(n):
        members[vertex] = vertex
    max_parts = n // 2 + 1  # parts are disjoint, and each has at least two vertices
    return PartStack(
        members=members,
        starts=int32_full(max_parts, 0),
        sizes=int32_full(max_parts, 0),
        streaks=int32_full(max_parts, 0),
        height=int32_full(1, 0),
    )


@kernel
def _push_sides(
    stack: PartStack, part: Int32Array, start: int, sides: Int32Array, streak: int
) -> None:
    """Push each side as a new part, after sorting the members from ``start`` on by their side.

    ``sides`` has the side of each of those members. A member is removed if its side is -1 or if it
    is alone on its side. A side that has most of the members gets the given streak, and others 0.
    """
    members, size = stack.members, len(sides)
    unsorted = int32_full(size, 0)
    side_count = 0
    for index in range(size):
        unsorted[index] = members[start + index]
        side_count = max(side_count, sides[index] + 1)
    side_sizes = int32_full(side_count, 0)
    for side in sides:
        if side >= 0:
            side_sizes[side] += 1

    new_part = int32_full(side_count, REMOVED)
    for side in range(side_count):
        if side_sizes[side] > 1:
            top = stack.height[0]
            stack.height[0] += 1
            stack.starts[top], stack.sizes[top] = start, side_sizes[side]
            stack.streaks[top] = streak if side_sizes[side] > _MOST_VERTICES * size else 0
            new_part[side] = start
            start += side_sizes[side]

    placed = int32_full(side_count, 0)
    for index in range(size):
        vertex, side = unsorted[index], sides[index]
        part[vertex] = new_part[side] if side >= 0 else REMOVED
        if part[vertex] != REMOVED:
            members[new_part[side] + placed[side]] = vertex
            placed[side] += 1
