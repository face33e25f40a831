"""Follow a cascade of small cuts, in time proportional to what is cut off.

In a *cascade*, each cut uncovers the next, and a pass over the whole part for each cut would take
quadratic time. But each side of a new cut contains a vertex that has just lost an edge of G. Such
a vertex is a *suspect*. Flows are sent out of the suspects, first with a small budget, and with
ever larger ones for as long as no cut is found.
"""

from __future__ import annotations

from typing import NamedTuple

from ...network.multiplex import Adjacency
from ...runtime.kernels import (
    Int32Array,
    Int64Array,
    StopSignal,
    inlined_kernel,
    int32_full,
    is_set,
    kernel,
)
from .flows import FlowWorkspace, new_workspace, send_flow
from .peeling import REMOVED, PeelingState, propagate_removals

# Each suspect is in a *tier*, and the budget of its next flow grows fourfold with each tier.
_TIER_COUNT = 12
# The pieces that are cut off get the parts -3, -4 and so on, which clash with no other part.
_FIRST_PIECE = -3
# Counting no more paths than this keeps the budget from overflowing.
_MAX_PATHS = 1 << 15


class CascadeState(NamedTuple):
    """The arrays that `follow_cascade` needs.

    The suspects of each tier form a circular doubly linked list, whose sentinel is ``n + tier``.
    A vertex that is no suspect is linked to itself.
    """

    workspace: FlowWorkspace
    previous: Int32Array
    following: Int32Array
    #: How many edges each vertex has lost during this cascade.
    lost_edges: Int32Array
    #: Each vertex's slack in G when its part was last split. A lower slack makes it a suspect.
    slack_at_last_split: Int64Array


@kernel
def new_cascade_state(g: Adjacency, n: int, slack_at_last_split: Int64Array) -> CascadeState:
    """Return the state for the first n vertices of G."""
    list_size = n + _TIER_COUNT + 1
    return CascadeState(
        workspace=new_workspace(g, n),
        previous=int32_full(list_size, 0),
        following=int32_full(list_size, 0),
        lost_edges=int32_full(n, 0),
        slack_at_last_split=slack_at_last_split,
    )


@kernel
def follow_cascade(
    graph: Adjacency,
    state: PeelingState,
    cascade: CascadeState,
    members: Int32Array,
    k: int,
    max_passes: int,
    stop: StopSignal,
) -> tuple[Int32Array, int]:
    """Cut small pieces off the part ``members``, which must be a core, and peel after each cut.

    This gives up when the cost of ``max_passes`` passes over the part has found no further cut.
    Return the side of each member and the number of sides. Side 0 is what is left of the part, the
    others are the pieces, and a peeled member has the side -1.
    """
    indptr, indices = graph.indptr, graph.indices
    part, slack, queue = state
    workspace, previous, following, lost_edges, slack_at_last_split = cascade
    n, part_id = len(part), part[members[0]]
    for sentinel in range(n, n + _TIER_COUNT + 1):
        previous[sentinel] = following[sentinel] = sentinel
    max_wasted_arcs = 0
    for vertex in members:
        previous[vertex] = following[vertex] = vertex
        lost_edges[vertex] = 0
        max_wasted_arcs += max_passes * (indptr[vertex + 1] - indptr[vertex])
        if slack[vertex] < slack_at_last_split[vertex]:
            _move_after(previous, following, vertex, n)

    no_sinks = slack[:0]
    piece_count = wasted_arcs = tier = 0
    while tier < _TIER_COUNT and wasted_arcs < max_wasted_arcs and not is_set(stop):
        suspect = following[n + tier]
        if suspect >= n:  # this tier is empty
            tier += 1
            continue
        _move_after(previous, following, suspect, suspect)
        if part[suspect] != part_id:
            continue
        # In a simple k-core without weights, each side of a cut below k has more than k vertices,
        # so a smaller budget could not find one. In other graphs this is just a starting budget.
        paths = min(k, indptr[suspect + 1] - indptr[suspect], _MAX_PATHS)
        budget = (4 * (paths + 1) * (paths + 1)) << (2 * tier)
        piece_size = send_flow(workspace, part, no_sinks, suspect, k, budget)
        if piece_size <= 0:
            wasted_arcs += paths * min(budget, max_wasted_arcs)
            _move_after(previous, following, suspect, n + tier + 1)
            continue

        for index in range(piece_size):
            queue[index] = workspace.queue[index]
            part[queue[index]] = _FIRST_PIECE - piece_count
        piece_count += 1
        removed_count = propagate_removals(graph, state, part_id, piece_size)
        for removed in queue[:removed_count]:
            for neighbour in indices[indptr[removed] : indptr[removed + 1]]:
                if part[neighbour] == part_id:
                    # A hub may lose an edge to every piece. So a vertex that is a suspect already
                    # goes back to the first tier only when its losses reach a power of two.
                    lost_edges[neighbour] += 1
                    is_power_of_two = lost_edges[neighbour] & (lost_edges[neighbour] - 1) == 0
                    if following[neighbour] == neighbour or is_power_of_two:
                        _move_after(previous, following, neighbour, n)
        wasted_arcs = tier = 0

    sides = int32_full(len(members), 0)
    for index in range(len(members)):
        member_part = part[members[index]]
        if member_part == REMOVED:
            sides[index] = -1
        elif member_part <= _FIRST_PIECE:
            sides[index] = 1 + _FIRST_PIECE - member_part
    return sides, 1 + piece_count


@inlined_kernel
def _move_after(previous: Int32Array, following: Int32Array, vertex: int, target: int) -> None:
    """Take a vertex off its list and insert it after ``target``, or nowhere if that is itself."""
    following[previous[vertex]] = following[vertex]
    previous[following[vertex]] = previous[vertex]
    following[vertex] = vertex
    previous[vertex], following[vertex] = target, following[target]
    previous[following[vertex]] = vertex
    following[target] = vertex
