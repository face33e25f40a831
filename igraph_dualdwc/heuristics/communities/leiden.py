"""The Leiden algorithm for the constant Potts model (Traag, Waltman and van Eck, 2019).

It looks for a partition of high quality. Each pair of vertices u, v in one community adds
``weight(u, v) - size(u) * size(v)`` to the quality, so the resolution is part of the sizes.
The refinement is greedy, and all arithmetic is on integers. The result therefore depends only on
the numbering of the vertices, which the caller chooses at random.

Neither library's implementation serves here. igraph's draws from one generator for the whole
process. That generator can be replaced but not read, so a seeded call could not put back the one
that the user had chosen. It also cannot be interrupted safely. leidenalg has its own generator,
but it takes 20 to 30 times as long as igraph.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ...network.multiplex import Ints, new_ids
from ...runtime.kernel_group import KernelGroup, Stopwatch
from ...runtime.kernels import Int32Array, Int64Array, kernel

#: A symmetric ``scipy.sparse.csr_array`` of positive int64 weights.
SparseMatrix = Any

# One iteration takes about this long for each arc when it is interpreted.
_INTERPRETED_SECONDS_PER_ARC = 1.5e-6
# Compiled code does not see Ctrl-C, so it returns to Python after this many vertices.
_VERTICES_PER_CALL = 1 << 15


class SizedGraph(NamedTuple):
    """A weighted graph in CSR form, with a size for each vertex. Loops are ignored."""

    indptr: Int64Array
    indices: Int32Array
    data: Int64Array
    size: Int64Array


class MovingState(NamedTuple):
    """A partition while its vertices are being moved.

    Communities start with numbers below n. A vertex v that leaves to be alone gets n + v.
    """

    community: Int32Array
    #: The total size of each community.
    community_size: Int64Array
    #: 1 for a vertex whose neighbourhood has changed since its last visit.
    unsettled: Int32Array
    #: Scratch space: the weight from the current vertex to each community. It is 0 between visits.
    weight_to: Int64Array
    #: Scratch space: the communities that are adjacent to the current vertex.
    adjacent: Int32Array


def leiden_partition(weights: SparseMatrix, size: Ints, iterations: int = 2) -> Ints:
    """Return the community of each vertex, numbered from 0.

    Two iterations are igraph's default. More did not change the scores against known groups.
    """
    KERNELS.compile_if_worthwhile(iterations * weights.nnz * _INTERPRETED_SECONDS_PER_ARC)
    stopwatch = Stopwatch(KERNELS)
    graph = _sized_graph(weights, size)
    community: Ints = np.arange(len(size), dtype=np.int32)
    for _ in range(iterations):
        community = _iterate(graph, community)
    stopwatch.record()
    return community


def _iterate(graph: SizedGraph, community: Ints) -> Ints:
    """Improve a partition by moving, refining and contracting until nothing more is merged."""
    supernode_of: Ints = np.arange(len(community), dtype=np.int32)
    while True:
        community = _move_until_stable(graph, community)
        part = _refine(graph, community)
        part_count = int(part.max(initial=-1)) + 1
        if part_count == len(part):
            return community[supernode_of]
        # Each part becomes a supernode, which starts in the community that the part came from.
        community_of_part = np.empty(part_count, np.int32)
        community_of_part[part] = community
        graph, community = _contract(graph, part, part_count), community_of_part
        supernode_of = part[supernode_of]


def _move_until_stable(graph: SizedGraph, community: Ints) -> Ints:
    """Visit every vertex, and then the neighbours of those that moved, until none moves."""
    unsettled = np.ones(len(community), np.int32)
    while unsettled.any():
        community = _sweep(graph, community, unsettled, only_singletons=False)
    return community


def _refine(graph: SizedGraph, community: Ints) -> Ints:
    """Split each community into connected parts, which can then move between communities.

    Every vertex starts alone. A vertex that is still alone at its turn joins the best adjacent
    part in its community.
    """
    n = len(community)
    is_inside = np.repeat(community, np.diff(graph.indptr)) == community[graph.indices]
    arcs = np.flatnonzero(is_inside)
    indptr = np.searchsorted(arcs, graph.indptr).astype(np.int64)
    inside = SizedGraph(indptr, graph.indices[arcs], graph.data[arcs], graph.size)
    return _sweep(inside, np.arange(n, dtype=np.int32), np.ones(n, np.int32), only_singletons=True)


def _contract(graph: SizedGraph, part: Ints, part_count: int) -> SizedGraph:
    """Return the graph that has a supernode for each part, with the weights and sizes added up."""
    from scipy import sparse

    n = len(part)
    vertices = np.arange(n, dtype=np.int32)
    members = sparse.csr_array((np.ones(n, np.int64), (part, vertices)), shape=(part_count, n))
    to_parts = sparse.csr_array((graph.data, part[graph.indices], graph.indptr), (n, part_count))
    return _sized_graph(members @ to_parts, members @ graph.size)


def _sized_graph(weights: SparseMatrix, size: Ints) -> SizedGraph:
    """Give the arrays the types that the kernel is compiled for."""
    return SizedGraph(
        np.asarray(weights.indptr, np.int64),
        np.asarray(weights.indices, np.int32),
        np.asarray(weights.data, np.int64),
        np.asarray(size, np.int64),
    )


def _sweep(graph: SizedGraph, community: Ints, unsettled: Ints, only_singletons: bool) -> Ints:
    """Visit each unsettled vertex once. Return the new communities, numbered from 0."""
    n = len(community)
    state = MovingState(
        community=community.astype(np.int32),
        community_size=np.zeros(2 * n, np.int64),
        unsettled=unsettled,
        weight_to=np.zeros(2 * n, np.int64),
        adjacent=np.empty(n, np.int32),
    )
    np.add.at(state.community_size, community, graph.size)
    vertices = np.flatnonzero(unsettled).astype(np.int32)
    for start in range(0, len(vertices), _VERTICES_PER_CALL):
        batch = vertices[start : start + _VERTICES_PER_CALL]
        KERNELS.call(move_vertices, graph, state, batch, only_singletons)
    return new_ids(state.community_size > 0)[state.community]


@kernel
def move_vertices(
    graph: SizedGraph, state: MovingState, vertices: Int32Array, only_singletons: bool
) -> None:
    """Move each vertex in turn to the community where it adds the most to the quality.

    In a tie the vertex stays if it can, and otherwise takes the lowest community number. So the
    order of the arcs does not matter.
    """
    indptr, indices, data, size = graph
    community, community_size, unsettled, weight_to, adjacent = state
    for vertex in vertices:
        unsettled[vertex] = 0
        current = community[vertex]
        if only_singletons and community_size[current] > size[vertex]:
            continue
        community_size[current] -= size[vertex]

        adjacent_count = 0
        for arc in range(indptr[vertex], indptr[vertex + 1]):
            neighbour = indices[arc]
            if neighbour != vertex:
                candidate = community[neighbour]
                if weight_to[candidate] == 0:
                    adjacent[adjacent_count] = candidate
                    adjacent_count += 1
                weight_to[candidate] += data[arc]

        best = current
        best_gain = weight_to[current] - size[vertex] * community_size[current]
        if best_gain < 0:  # the vertex is better off alone
            best, best_gain = len(size) + vertex, 0
        for candidate in adjacent[:adjacent_count]:
            gain = weight_to[candidate] - size[vertex] * community_size[candidate]
            weight_to[candidate] = 0
            if gain > best_gain or (gain == best_gain and best != current and candidate < best):
                best, best_gain = candidate, gain

        community[vertex] = best
        community_size[best] += size[vertex]
        if best != current:
            for neighbour in indices[indptr[vertex] : indptr[vertex + 1]]:
                if community[neighbour] != best:
                    unsettled[neighbour] = 1


KERNELS = KernelGroup(move_vertices, compile_seconds=2.0)
