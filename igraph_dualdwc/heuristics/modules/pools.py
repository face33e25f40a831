"""Where a walk starts, and the few vertices around that start to which it is confined."""

from __future__ import annotations

import math
from functools import cached_property
from typing import Any

import numpy as np

from ...network.multiplex import Ints, Mask, Multiplex, new_ids
from ...runtime.interrupts import defer_signals
from ...solver.feasible_sets import FeasibleSets

# A step takes time for each vertex of its pool, and a larger pool finds no better modules.
_POOL, _POOL_A_MEMBER = 800, 3
# A pool doubles so many times, and each wave of neighbours decides on the next.
_WAVES = 6


class Pools:
    """Pools inside some sets. ``visits`` counts, by id, the walks that have been at a vertex."""

    def __init__(self, sets: FeasibleSets, size: int, visits: Ints) -> None:
        self.sets, self._graph, self._label = sets, sets.multiplex, sets.label
        self._most = max(_POOL, _POOL_A_MEMBER * size)
        self._size, self._visits = size, visits

    @cached_property
    def _promise(self) -> tuple[Any, ...]:
        return _promise(self._graph, self._size)

    def draw(self, turn: int, around: Ints, rng: np.random.Generator) -> tuple[Multiplex, Ints]:
        """A pool and its vertices to start from: those ``around``, or else a promising one."""
        graph = self._graph
        first = np.flatnonzero(np.isin(graph.ids, around))
        if not len(first):
            promise = self._promise[turn % len(self._promise)] * (1 + rng.random(graph.n) / 10)
            visits = self._visits[graph.ids]
            first = np.array([np.where(visits == visits.min(), promise, -1).argmax()])
        keep = self._label == self._label[first[0]]
        first = first[keep[first]]
        if np.count_nonzero(keep) > self._most:
            keep = self._nearest(first, rng)
        return graph.induced(keep), new_ids(keep)[first]

    def _nearest(self, first: Ints, rng: np.random.Generator) -> Mask:
        """Take in the neighbours with the most ties, where those to a hub count for less."""
        graph, fresh = self._graph, first
        start, head, _ = graph.adjacency()
        keep, ties = np.zeros(graph.n, bool), np.zeros(graph.n)
        keep[first] = True
        for wave in range(_WAVES, -1, -1):
            for row in (np.arange(len(graph.layers))[:, None] * graph.n + fresh).ravel().tolist():
                neighbours = head[start[row] : start[row + 1]]
                ties[neighbours] += 1 / math.sqrt(len(neighbours))
            near = np.flatnonzero((ties > 0) & ~keep)
            order = np.argsort(-ties[near] * (1 + rng.random(len(near)) / 2), kind="stable")
            fresh = near[order[: max((self._most >> wave) - np.count_nonzero(keep), 0)]]
            keep[fresh] = True
        return keep


def _promise(graph: Multiplex, size: int) -> tuple[Any, ...]:
    """Three guesses at how dense a module around each vertex is. Walks take them in turn.

    Degree alone would lead only to the hubs, so each counts how many of a vertex's neighbours are
    neighbours of each other: among a module's worth, among all, and with G's degree beside it.
    """
    h = graph.layers[-1]
    whole = h.to_igraph(graph.n)
    with defer_signals():
        clustering = np.array(whole.transitivity_local_undirected(mode="zero"))
    among_all = clustering * graph.h_levels()
    in_g = graph.layers[0].degrees(graph.n).clip(max=size)
    return clustering * h.degrees(graph.n).clip(max=size), among_all, np.sqrt(among_all * in_g)
