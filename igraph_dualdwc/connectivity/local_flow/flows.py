"""Kernels that send a flow of k out of one vertex, along augmenting paths that stay near it."""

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

#: The part of a vertex at which augmenting paths may end.
SINK = -2
#: Two outcomes of `send_flow`. Any other outcome is positive.
REACHED_SINKS, UNDECIDED = 0, -1
UNLIMITED = 1 << 62

# Two values of `FlowWorkspace.parent_arc` that are not arcs.
_UNVISITED, _SOURCE = -1, -2
# The branch of the source, and the mark of a branch that has found its path.
_SOURCE_BRANCH, _FINISHED = 0, -1


class FlowWorkspace(NamedTuple):
    """A graph, and the arrays that `send_flow` needs on it.

    Each flow has a serial number, and an arc's state is valid only if it carries that number. So a
    new flow starts from zero without any array being cleared. The last three arrays are empty if
    the graph has no weights.
    """

    indptr: Int32Array
    #: Each row is sorted, so parallel arcs are next to each other.
    indices: Int32Array
    reverse_arc: Int32Array
    #: One element: the serial number of the current flow.
    serial: Int32Array
    #: For each arc, the serial number of the flow that saturates it.
    saturated_by: Int32Array
    #: For each vertex, the arc by which the breadth-first search reached it.
    parent_arc: Int32Array
    #: The vertices that the breadth-first search has reached.
    queue: Int32Array
    #: For each position in the queue, the position of the source's neighbour that it descends from.
    #: The entry of that neighbour itself becomes `_FINISHED` when its branch has found a path.
    branch: Int32Array
    capacity: Int64Array
    flow: Int64Array
    #: For each arc, the serial number of the flow that its entry in ``flow`` belongs to.
    flow_serial: Int32Array


@kernel
def new_workspace(graph: Adjacency, n: int) -> FlowWorkspace:
    """Return a workspace for the first n rows of the graph, which are those of G."""
    indptr, indices, data = graph
    arc_count = indptr[n]
    weighted_arc_count = arc_count if len(data) else 0
    sorted_indices, capacity = int32_full(arc_count, 0), int64_zeros(weighted_arc_count)
    # Transposing a symmetric matrix gives the same matrix with its rows sorted.
    cursor = int32_full(n, 0)
    for vertex in range(n):
        cursor[vertex] = indptr[vertex]
    for vertex in range(n):
        for arc in range(indptr[vertex], indptr[vertex + 1]):
            neighbour = indices[arc]
            sorted_indices[cursor[neighbour]] = vertex
            if weighted_arc_count:
                capacity[cursor[neighbour]] = data[arc]
            cursor[neighbour] += 1
    # With sorted rows, the arcs into a vertex come up in the same order as the arcs out of it.
    reverse_arc = int32_full(arc_count, 0)
    for vertex in range(n):
        cursor[vertex] = indptr[vertex]
    for arc in range(arc_count):
        neighbour = sorted_indices[arc]
        reverse_arc[arc] = cursor[neighbour]
        cursor[neighbour] += 1
    return FlowWorkspace(
        indptr=indptr,
        indices=sorted_indices,
        reverse_arc=reverse_arc,
        serial=int32_full(1, 0),
        saturated_by=int32_full(arc_count, 0),
        parent_arc=int32_full(n, _UNVISITED),
        queue=int32_full(n, 0),
        branch=int32_full(n, 0),
        capacity=capacity,
        flow=int64_zeros(weighted_arc_count),
        flow_serial=int32_full(weighted_arc_count, 0),
    )


@inlined_kernel
def send_flow(
    workspace: FlowWorkspace,
    part: Int32Array,
    weight_to_sinks: Int64Array,
    source: int,
    k: int,
    arc_budget: int,
) -> int:
    """Send a flow of k out of ``source`` through its part, by repeated breadth-first searches.

    Each neighbour of the source starts its own branch of the search, and each branch gives at most
    one augmenting path, so one search finds many disjoint paths. A path ends at a sink. Once the
    search has scanned ``arc_budget`` arcs, a path ends wherever its branch has got to. Such a flow
    cannot prove that there is no small cut, but a cut that it finds is still a real one.

    If a search finds no path, the only arcs that leave the vertices it reached are saturated by the
    flow so far, so they form a cut below k (or there are none, if it reached a whole part that has
    no sink). The result is then the number of those vertices, and they are at the front of the
    workspace's queue. Otherwise the result is `REACHED_SINKS` if every path ended at a sink, and
    `UNDECIDED` if any ended on the budget.

    ``weight_to_sinks`` is positive for the vertices next to a sink, which lets a search skip its
    last and largest level. It is empty if there are no sinks.
    """
    indptr, indices, saturated_by = workspace.indptr, workspace.indices, workspace.saturated_by
    parent_arc, queue, branch = workspace.parent_arc, workspace.queue, workspace.branch
    workspace.serial[0] += 1
    serial, part_id = workspace.serial[0], part[source]
    outcome, unsent = REACHED_SINKS, k
    while unsent > 0:
        queue[0], parent_arc[source], branch[0] = source, _SOURCE, _SOURCE_BRANCH
        reached_count, scanned_count, scanned_arcs = 1, 0, 0
        unsent_before, restart_after = unsent, UNLIMITED
        while scanned_count < reached_count and unsent > 0:
            vertex, root = queue[scanned_count], branch[scanned_count]
            scanned_count += 1
            if root == _FINISHED or branch[root] == _FINISHED:
                continue
            first_arc, end_arc = indptr[vertex], indptr[vertex + 1]
            scanned_arcs += end_arc - first_arc
            if scanned_arcs > restart_after:
                break
            if scanned_arcs > arc_budget:
                outcome = UNDECIDED
                if root == _SOURCE_BRANCH:  # the source's own arcs exceed the budget
                    unsent = 0
                else:
                    unsent -= _augment(workspace, parent_arc[vertex], unsent)
                branch[root] = _FINISHED
                continue
            for arc in range(first_arc, end_arc):
                neighbour = indices[arc]
                if parent_arc[neighbour] != _UNVISITED or saturated_by[arc] == serial:
                    continue
                if part[neighbour] == part_id:
                    neighbour_root = reached_count if root == _SOURCE_BRANCH else root
                    parent_arc[neighbour] = arc
                    queue[reached_count], branch[reached_count] = neighbour, neighbour_root
                    reached_count += 1
                    if len(weight_to_sinks) and weight_to_sinks[neighbour] > 0:
                        for last_arc in range(indptr[neighbour], indptr[neighbour + 1]):
                            if part[indices[last_arc]] == SINK and saturated_by[last_arc] != serial:
                                unsent -= _augment(workspace, last_arc, unsent)
                                branch[neighbour_root] = _FINISHED
                                # Finished branches may block the others from the nearest sinks. If
                                # those take much longer than this one, a new search is cheaper.
                                restart_after = min(4 * scanned_arcs + 64, arc_budget)
                                break
                elif part[neighbour] == SINK:  # this happens only for the source's own arcs
                    unsent -= _augment(workspace, arc, unsent)
                if unsent == 0 or branch[root] == _FINISHED:
                    break
        for vertex in queue[:reached_count]:
            parent_arc[vertex] = _UNVISITED
        if unsent == unsent_before:
            return reached_count
    return outcome


@inlined_kernel
def _augment(workspace: FlowWorkspace, last_arc: int, wanted: int) -> int:
    """Send up to ``wanted`` along the path that ends with ``last_arc``, and return the amount."""
    indices, reverse_arc, parent_arc = (
        workspace.indices,
        workspace.reverse_arc,
        workspace.parent_arc,
    )
    saturated_by, serial = workspace.saturated_by, workspace.serial[0]
    capacity, flow, flow_serial = workspace.capacity, workspace.flow, workspace.flow_serial
    is_weighted = len(capacity) > 0
    amount = 1
    if is_weighted:  # find the bottleneck
        amount, arc = wanted, last_arc
        while arc != _SOURCE:
            reverse = reverse_arc[arc]
            if flow_serial[arc] != serial:
                flow_serial[arc] = flow_serial[reverse] = serial
                flow[arc] = flow[reverse] = 0
            amount = min(amount, capacity[arc] - flow[arc])
            arc = parent_arc[indices[reverse]]
    arc = last_arc
    while arc != _SOURCE:
        reverse = reverse_arc[arc]
        if is_weighted:
            flow[arc] += amount
            flow[reverse] -= amount
            if flow[arc] == capacity[arc]:
                saturated_by[arc] = serial
        elif saturated_by[reverse] != serial:  # otherwise the two unit flows cancel
            saturated_by[arc] = serial
        saturated_by[reverse] = 0
        arc = parent_arc[indices[reverse]]
    return amount
