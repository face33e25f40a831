"""Cores of a multiplex, found by peeling many vertices at a time in numpy."""

from __future__ import annotations

import functools

import numpy as np

from ...network.labels import sorted_unique
from ...network.multiplex import Ints, Mask, Multiplex
from ...runtime.kernels import as_memoryview

# A round of numpy calls has a fixed cost, in which plain Python could handle this many edges.
_EDGES_PER_ROUND = 100
# Peeling goes on in plain Python once the fixed cost of all rounds so far exceeds the cost of the
# edges that they handled by this many rounds.
_MAX_WASTED_ROUNDS = 50
# Each round of `core_bounds` removes at least one in this many vertices, so rounds are few.
_REMOVE_ONE_IN = 24
# The limits of a small, dense multiplex, in which a round may remove a single vertex.
_MAX_SMALL_VERTICES, _MIN_DENSE_EDGES_PER_VERTEX = 500, 10


def is_deficient(multiplex: Multiplex, demand: Ints, first_layer: int = 0) -> Mask:
    """Return which vertices are below their demand in some layer from ``first_layer`` on."""
    deficient = np.zeros(multiplex.n, bool)
    for edges, layer_demand in zip(multiplex.layers[first_layer:], demand[first_layer:]):
        deficient |= edges.strengths(multiplex.n) < layer_demand
    return deficient


def core(multiplex: Multiplex, demand: Ints) -> Multiplex:
    """Return the largest induced subgraph in which every vertex meets its demand in every layer."""
    keep = ~is_deficient(multiplex, demand)
    if keep.all():
        return multiplex
    # The first round removes the most, and doing it here keeps the adjacency arrays small.
    multiplex, demand = multiplex.induced(keep), demand.compress(keep, axis=1)
    return multiplex.induced(_Peeling(multiplex).peel(demand))


def core_bounds(multiplex: Multiplex, demand: Ints, layers: slice, keep: Mask) -> Ints:
    """Bound the core numbers of the kept vertices; see `connectivity.backend`.

    Removing the vertices in any order gives valid bounds, because the first vertex to leave a core
    still has at least that core's minimum strength. So a vertex's bound is the highest strength
    that any vertex had on removal, up to and including itself. Vertices that are removed in the
    same round count as removed weakest first.
    """
    peeling, scales = _Peeling(multiplex.induced(keep)), multiplex.scales[layers]
    is_exact = is_small_and_dense(multiplex)
    bounds = np.full(multiplex.n, -1, np.int64)
    kept = np.flatnonzero(keep)
    alive = np.arange(len(kept), dtype=np.intp)
    highest = -1
    while len(alive):
        strengths = peeling.strengths.take(alive, axis=1)
        comparable = (scale.to_common(row) for scale, row in zip(scales, strengths[layers]))
        min_strength = functools.reduce(np.minimum, comparable)
        min_strength[(strengths < demand[:, :1]).any(axis=0)] = -1
        # Remove all vertices that do not raise the bound, and at least a share of the weakest.
        quota = 0 if is_exact else len(alive) // _REMOVE_ONE_IN
        weakest = np.partition(min_strength, quota)[quota] if quota else min_strength.min()
        new_highest = max(highest, int(weakest))
        is_leaving = min_strength <= new_highest
        leaving, alive = alive[is_leaving], alive[~is_leaving]
        bounds[kept[leaving]] = np.maximum(min_strength[is_leaving], highest)
        highest = new_highest
        if len(alive):
            peeling.remove(leaving)
    return bounds


def is_small_and_dense(multiplex: Multiplex) -> bool:
    """Return whether `core_bounds` can afford exact core numbers, which take more rounds.

    They spare the search most of its failed trials, each of which costs more than many rounds.
    """
    n = multiplex.n
    return n <= _MAX_SMALL_VERTICES and multiplex.size >= _MIN_DENSE_EDGES_PER_VERTEX * n


class _Peeling:
    """The strength of each vertex in each layer, kept up to date as vertices are removed.

    A *row* is one vertex in one layer, numbered as in `Multiplex.adjacency`.
    """

    def __init__(self, multiplex: Multiplex) -> None:
        self._multiplex, self._n = multiplex, multiplex.n
        self.strengths = np.array([edges.strengths(self._n) for edges in multiplex.layers])
        self._layer_offsets = self._n * np.arange(len(multiplex.layers), dtype=np.intp)[:, None]

    def remove(self, vertices: Ints) -> Ints:
        """Remove the vertices' edges, and return the row at the other end of each."""
        indptr, indices, data = self._multiplex.adjacency()
        rows = (self._layer_offsets + vertices).ravel()
        row_ends = indptr.take(rows + 1)
        lengths = np.subtract(row_ends, indptr.take(rows), dtype=np.intp)
        ends = lengths.cumsum()
        # The ranges indptr[row] to indptr[row + 1] of all these rows, laid end to end.
        arcs = np.arange(ends[-1], dtype=np.intp) + (row_ends - ends).repeat(lengths)
        layer_offsets = rows - rows % self._n
        neighbour_rows: Ints = indices.take(arcs) + layer_offsets.repeat(lengths)
        np.subtract.at(self.strengths.ravel(), neighbour_rows, data.take(arcs) if len(data) else 1)
        return neighbour_rows

    def peel(self, demand: Ints) -> Mask:
        """Remove vertices until all that are left meet their demand, and return which are left."""
        alive = np.ones(self._n, bool)
        strengths, demand = self.strengths.ravel(), demand.ravel()
        changed_rows: Ints = np.arange(len(demand), dtype=np.intp)
        overhead_in_edges = 0
        while True:
            leaving = changed_rows[strengths[changed_rows] < demand[changed_rows]] % self._n
            leaving = sorted_unique(leaving[alive[leaving]])
            if not len(leaving):
                return alive
            alive[leaving] = False
            if overhead_in_edges > _MAX_WASTED_ROUNDS * _EDGES_PER_ROUND:
                self._peel_one_by_one(leaving.tolist(), alive, demand)
                return alive
            changed_rows = self.remove(leaving)
            overhead_in_edges += _EDGES_PER_ROUND - len(changed_rows)

    def _peel_one_by_one(self, queue: list[int], alive: Mask, demand: Ints) -> None:
        """Finish the peeling in plain Python, starting with the removed vertices in ``queue``.

        Where each removal forces only the next one, this is far faster than rounds in numpy.
        """
        indptr, indices, data = map(as_memoryview, self._multiplex.adjacency())
        slack, is_alive = (self.strengths.ravel() - demand).tolist(), alive.data
        for vertex in queue:
            for offset in range(0, len(slack), self._n):
                for arc in range(indptr[offset + vertex], indptr[offset + vertex + 1]):
                    neighbour = indices[arc]
                    slack[offset + neighbour] -= data[arc] if data else 1
                    if slack[offset + neighbour] < 0 and is_alive[neighbour]:
                        is_alive[neighbour] = False
                        queue.append(neighbour)
