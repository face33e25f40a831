"""Choose where a tabu search starts, and the *pool* of nearby vertices to which it is confined."""

from __future__ import annotations

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...igraph_workarounds.signals import defer_signals
from ...network.multiplex import Edges, Ints, Mask, Multiplex, new_positions
from ...solver.feasible_sets import FeasibleSets

# A pool has this many vertices, or this many for each member of a module if that is more. Every
# step takes time for each vertex of the pool, and larger pools give no better modules.
_POOL_SIZE = 800
_POOL_SIZE_PER_MEMBER = 3
# A pool is grown in stages, and doubles in size this many times. Each stage adds the vertices that
# are most strongly attached to the pool so far.
_DOUBLINGS = 6
# igraph's count of triangles cannot be interrupted. It gets at most this much work, which takes
# about half a second. The work for an edge is the lower degree of its ends, plus an overhead.
_MAX_TRIANGLE_WORK = 400_000_000
_WORK_PER_EDGE = 150


class Pool(NamedTuple):
    """The subgraph in which one tabu search runs."""

    multiplex: Multiplex
    #: The vertices of `multiplex` from which the set is grown.
    seeds: Ints


class VisitCounts:
    """How many searches have started or ended at each of the ascending vertex ``ids``."""

    def __init__(self, ids: Ints) -> None:
        self._ids = ids
        self._counts = np.zeros(len(ids), np.int64)

    def record(self, ids: Ints) -> None:
        """Count one more visit to each of these vertices."""
        self._counts[np.searchsorted(self._ids, ids)] += 1

    def least_visited(self, ids: Ints) -> Mask:
        """Return which of these vertices have had the fewest visits."""
        counts = self._counts[np.searchsorted(self._ids, ids)]
        return np.asarray(counts == counts.min())


class PoolSampler:
    """Draws pools from the sets of ``region``. Each pool lies inside one of these sets.

    The caller keeps ``visits`` up to date, so that new seeds lie away from earlier searches.
    """

    def __init__(
        self, region: FeasibleSets, max_size: int, visits: VisitCounts, rng: np.random.Generator
    ) -> None:
        self.region = region
        self.visits = visits
        self._max_size = max_size
        self._pool_size = max(_POOL_SIZE, _POOL_SIZE_PER_MEMBER * max_size)
        self._rng = rng

    def draw(self, restart: int, seed_ids: Ints) -> Pool:
        """Return a pool around ``seed_ids``, or around a new seed if none is in the region."""
        multiplex, label = self.region.multiplex, self.region.label
        seeds = np.flatnonzero(np.isin(multiplex.ids, seed_ids))
        if len(seeds) == 0:
            seeds = np.array([self._new_seed(restart)], np.intp)
        in_pool = label == label[seeds[0]]
        seeds = seeds[in_pool[seeds]]
        if np.count_nonzero(in_pool) > self._pool_size:
            in_pool = self._neighbourhood(seeds)
        return Pool(multiplex.induced(in_pool), new_positions(in_pool)[seeds])

    @cached_property
    def _seed_scores(self) -> list[NDArray[np.float64]]:
        return seed_scores(self.region.multiplex, self._max_size, self._rng)

    def _new_seed(self, restart: int) -> int:
        """Return a vertex with a high score among those that have been visited least."""
        multiplex = self.region.multiplex
        scores = self._seed_scores[restart % len(self._seed_scores)]
        noisy_scores = scores * (1 + self._rng.random(multiplex.n) / 10)
        return int(np.where(self.visits.least_visited(multiplex.ids), noisy_scores, -1).argmax())

    def _neighbourhood(self, seeds: Ints) -> Mask:
        """Grow a pool from the seeds, by repeatedly adding the vertices with the most edges to it.

        An edge to a hub counts for less, because it says little about where a vertex belongs.
        """
        multiplex = self.region.multiplex
        indptr, indices, _ = multiplex.adjacency()
        in_pool = np.zeros(multiplex.n, bool)
        in_pool[seeds] = True
        attachment = np.zeros(multiplex.n)
        newcomers = seeds
        for doublings_left in range(_DOUBLINGS, -1, -1):
            for layer in range(len(multiplex.layers)):
                for row in (layer * multiplex.n + newcomers).tolist():
                    neighbours = indices[indptr[row] : indptr[row + 1]]
                    attachment[neighbours] += 1 / math.sqrt(len(neighbours))
            candidates = np.flatnonzero((attachment > 0) & ~in_pool)
            noisy_attachment = attachment[candidates] * (1 + self._rng.random(len(candidates)) / 2)
            room = max((self._pool_size >> doublings_left) - np.count_nonzero(in_pool), 0)
            newcomers = candidates[np.argsort(-noisy_attachment, kind="stable")[:room]]
            in_pool[newcomers] = True
        return in_pool


def seed_scores(
    multiplex: Multiplex, max_size: int, rng: np.random.Generator
) -> list[NDArray[np.float64]]:
    """Return three estimates of how dense a module around each vertex is, to be used in turn.

    The degree alone would lead only to the hubs, so each estimate is based on the vertex's
    clustering coefficient in H. The first multiplies it by the number of neighbours that fit in a
    module, and the second by the whole degree or strength. The third also uses the degree in G.
    """
    g, h = multiplex.layers[0], multiplex.layers[-1]
    graph = _thinned(h, multiplex.n, rng).to_igraph(multiplex.n)
    with defer_signals():
        clustering = np.array(graph.transitivity_local_undirected(mode="zero"))
    by_capped_degree = clustering * h.degrees(multiplex.n).clip(max=max_size)
    by_strength = clustering * multiplex.h_levels()
    by_both_layers = np.sqrt(by_strength * g.degrees(multiplex.n).clip(max=max_size))
    return [by_capped_degree, by_strength, by_both_layers]


def _thinned(edges: Edges, n: int, rng: np.random.Generator) -> Edges:
    """Halve the edges until their triangles can be counted quickly. The heavier ones are kept.

    Dropping edges at random lowers all clustering coefficients by about the same factor, so their
    order is much the same.
    """
    while True:
        degree = edges.degrees(n)
        work = int(np.minimum(degree[edges.u], degree[edges.v]).sum()) + _WORK_PER_EDGE * edges.size
        if work <= _MAX_TRIANGLE_WORK:
            return edges
        median = np.median(edges.weights)
        wins_tie = (edges.weights == median) & (rng.random(edges.size) < 0.5)
        edges = edges.where((edges.weights > median) | wins_tie)
