"""Kernels that remove vertices of low strength, with one queue for G and all H.

A *part* is a set of vertices that is being worked on. An edge counts only while both its ends are
in the same part. A *row* is one vertex in one layer, numbered as in `Multiplex.adjacency`.
"""

from __future__ import annotations

from typing import NamedTuple

from ...network.multiplex import Adjacency
from ...runtime.kernels import Int32Array, Int64Array, kernel

#: The part of a vertex that has been removed.
REMOVED = -1


class PeelingState(NamedTuple):
    #: The number of each vertex's part, or `REMOVED`.
    part: Int32Array
    #: For each row, its strength minus its demand. This is valid only for the part being peeled.
    slack: Int64Array
    #: The vertices that were removed last, in the order of their removal.
    queue: Int32Array


@kernel
def compute_slack(
    graph: Adjacency, state: PeelingState, members: Int32Array, demand: Int64Array
) -> None:
    """Set the slack of the members' rows. The members must be exactly the vertices of one part."""
    indptr, indices, data = graph
    part, slack = state.part, state.slack
    n, part_id = len(part), part[members[0]]
    is_whole_graph = len(members) == n
    for offset in range(0, len(slack), n):
        for vertex in members:
            row = offset + vertex
            first_arc, end_arc = indptr[row], indptr[row + 1]
            strength = 0
            # Multiplying by a comparison, or adding one, avoids an unpredictable branch.
            if len(data):
                for arc in range(first_arc, end_arc):
                    strength += data[arc] * (is_whole_graph or part[indices[arc]] == part_id)
            elif is_whole_graph:
                strength = end_arc - first_arc
            else:
                for neighbour in indices[first_arc:end_arc]:
                    strength += part[neighbour] == part_id
            slack[row] = strength - demand[row]


@kernel
def peel(graph: Adjacency, state: PeelingState, members: Int32Array) -> int:
    """Shrink the part that consists of ``members`` to its core.

    Return the number of vertices removed. They are at the front of the queue.
    """
    part, slack, queue = state
    part_id = part[members[0]]
    count = 0
    for offset in range(0, len(slack), len(part)):
        for vertex in members:
            if slack[offset + vertex] < 0 and part[vertex] == part_id:
                part[vertex] = REMOVED
                queue[count] = vertex
                count += 1
    return propagate_removals(graph, state, part_id, count)


@kernel
def propagate_removals(graph: Adjacency, state: PeelingState, part_id: int, count: int) -> int:
    """Update a part after the first ``count`` vertices of the queue have left it.

    Each vertex that falls below its demand is removed too, and joins the queue. Return the new
    length of the queue.
    """
    indptr, indices, data = graph
    part, slack, queue = state
    n, is_weighted = len(part), len(data) > 0
    processed = 0
    while processed < count:
        vertex = queue[processed]
        processed += 1
        for offset in range(0, len(slack), n):
            for arc in range(indptr[offset + vertex], indptr[offset + vertex + 1]):
                # The slack is lowered even for a neighbour outside the part, where it is not used.
                # Testing the part first would be a branch that the processor cannot predict.
                neighbour = indices[arc]
                old_slack = slack[offset + neighbour]
                new_slack = old_slack - (data[arc] if is_weighted else 1)
                slack[offset + neighbour] = new_slack
                sign_changed = (old_slack ^ new_slack) < 0
                if sign_changed and part[neighbour] == part_id:
                    part[neighbour] = REMOVED
                    queue[count] = neighbour
                    count += 1
    return count
