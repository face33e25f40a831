"""Split one graph along cuts below k: contract it while that is productive, and then use flows."""

from __future__ import annotations

from ...network.multiplex import Adjacency
from ...runtime.kernels import Int32Array, StopSignal, int32_full, int64_zeros, kernel
from .adjacency_order import unweighted_order, weighted_order
from .csr import quotient
from .flows import new_workspace
from .growth import split_by_growing_sinks
from .peeling import PeelingState, compute_slack, peel

# A round has stalled if it leaves more than this share of both the vertices and the edges.
_STALLED_SHARE = 3 / 4
# After a stalled round the flows take over, unless peeling removes this share of the vertices.
_PRODUCTIVE_PEELING_SHARE = 1 / 8


@kernel
def split_graph(graph: Adjacency, k: int, seed: int, stop: StopSignal) -> tuple[Int32Array, int]:
    """Divide the vertices into sides, so that every k-edge-connected subgraph is within one side.

    Return each vertex's side and the number of sides, which is 1 exactly if the graph is
    k-edge-connected. If there are several, a side need not be k-edge-connected by itself, since
    the paths between its vertices may have run through other sides.

    Each round peels the contracted graph and then merges its groups (see `adjacency_order`).
    A merged vertex that is peeled has edges of total weight below k, so it is a finished side.
    """
    original_n = n = len(graph.indptr) - 1
    # While an original vertex has no side yet, ``merged_into`` is its contracted vertex.
    sides, merged_into = int32_full(n, -1), int32_full(n, 0)
    side_count = 0
    order, queue, demand = int32_full(n, 0), int32_full(n, 0), int64_zeros(n)
    for vertex in range(n):
        merged_into[vertex], demand[vertex] = vertex, k
    has_stalled = False
    while n > 1:
        # The array ``groups`` first serves as the parts: peeling sets it to -1 for each vertex that
        # it removes, and the adjacency order then numbers the vertices that are still 0.
        groups = int32_full(n, 0)
        state = PeelingState(groups, int64_zeros(n), queue)
        for vertex in range(n):
            order[vertex] = vertex
        compute_slack(graph, state, order[:n], demand)
        peeled_count = peel(graph, state, order[:n])

        if has_stalled and peeled_count < _PRODUCTIVE_PEELING_SHARE * n:
            flow_sides, flow_side_count = split_by_growing_sinks(
                new_workspace(graph, n), k, seed, stop
            )
            for vertex in range(original_n):
                if sides[vertex] < 0:
                    sides[vertex] = side_count + flow_sides[merged_into[vertex]]
            return sides, side_count + flow_side_count

        if peeled_count > 0:
            side_of_peeled = int32_full(n, -1)
            for vertex in queue[:peeled_count]:
                side_of_peeled[vertex] = side_count
                side_count += 1
            for vertex in range(original_n):
                if sides[vertex] < 0:
                    sides[vertex] = side_of_peeled[merged_into[vertex]]
            if peeled_count == n:
                return sides, side_count

        if len(graph.data):
            weighted_order(graph, k, order, groups)
        else:
            unweighted_order(graph, k, order, groups)
        survivors = order[: n - peeled_count]
        if k == 2 and len(graph.data) == 0:
            _merge_chains(graph, survivors, groups)
        group_count = groups[survivors[len(survivors) - 1]] + 1
        if group_count == 1:
            break
        for vertex in range(original_n):
            if sides[vertex] < 0:
                merged_into[vertex] = groups[merged_into[vertex]]
        old_arc_count = graph.indptr[n]
        graph = quotient(graph, survivors, groups)
        has_stalled = (
            group_count > _STALLED_SHARE * n
            and graph.indptr[group_count] > _STALLED_SHARE * old_arc_count
        )
        n = group_count

    # All that is left has been merged into one vertex, which is the last side.
    for vertex in range(original_n):
        if sides[vertex] < 0:
            sides[vertex] = side_count
    return sides, side_count + 1


@kernel
def _merge_chains(graph: Adjacency, order: Int32Array, groups: Int32Array) -> None:
    """Also merge each vertex of degree 2 with the one before it in the order, if they are adjacent.

    Moving a vertex of degree 2 to the side of one of its neighbours never makes a cut heavier. So a
    graph that has a cut below 2 still has one afterwards (Padberg and Rinaldi 1990). An adjacency
    order alone contracts only one edge of a cycle in each round.
    """
    indptr, indices = graph.indptr, graph.indices
    previous_vertex = previous_group = new_group = -1
    for vertex in order:
        arc = indptr[vertex]
        continues_chain = indptr[vertex + 1] - arc == 2 and (
            indices[arc] == previous_vertex or indices[arc + 1] == previous_vertex
        )
        if groups[vertex] != previous_group and not continues_chain:
            new_group += 1
        previous_vertex, previous_group = vertex, groups[vertex]
        groups[vertex] = new_group
