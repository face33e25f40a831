"""Peeling in numpy, many vertices at a time."""

from __future__ import annotations

import functools

import numpy as np

from ..network.labels import sorted_unique
from ..network.multiplex import Ints, Mask, Multiplex

# A round of numpy calls takes as long as plain Python does for this many edges.
_EDGES_A_ROUND = 100
# So many rounds may do less than that before the peeling is taken to be a long, thin cascade.
_IDLE_ROUNDS = 50
# ``ceiling`` removes at least one vertex in so many each round, which keeps the rounds few.
_SHARE = 24


def short(multiplex: Multiplex, need: Ints, first_layer: int = 0) -> Mask:
    """Which vertices lack their need in some layer, before any is removed."""
    lacking = np.zeros(multiplex.n, bool)
    for edges, own in zip(multiplex.layers[first_layer:], need[first_layer:]):
        lacking |= edges.strengths(multiplex.n) < own
    return lacking


def core(multiplex: Multiplex, need: Ints) -> Multiplex:
    """The largest subgraph in which every vertex has its need. It holds every feasible set."""
    lacking = short(multiplex, need)
    if not lacking.any():
        return multiplex
    # Most of what goes, goes at once, and needs no adjacency arrays built for it.
    multiplex, need = multiplex.induced(~lacking), need.compress(~lacking, axis=1)
    return multiplex.induced(Peeling(multiplex).to_core(need))


def ceiling(multiplex: Multiplex, need: Ints, layers: slice) -> Ints:
    """For each vertex, a strength in ``layers`` above which no core holds it; -1 if none does.

    Any order of removal gives one: the first vertex to leave a core still has that core's
    strength. Those that go together are taken to go weakest first.
    """
    peeling, scales = Peeling(multiplex), multiplex.scales[layers]
    found, alive = np.full(multiplex.n, -1, np.int64), np.arange(multiplex.n)
    highest, need = -1, need[:, :1]  # which is the same for every vertex
    while len(alive):
        strength = peeling.strength.take(alive, axis=1)
        key = functools.reduce(
            np.minimum, (s.to_common(x) for s, x in zip(scales, strength[layers]))
        )
        key = np.where((strength < need).any(axis=0), -1, key)
        nth, going = len(alive) // _SHARE, key <= highest
        if np.count_nonzero(going) <= nth:
            going = key <= np.partition(key, nth)[nth]
        found[alive[going]] = np.maximum(key[going], highest)
        highest = max(highest, int(key[going].max()))
        if not going.all():
            peeling.remove(alive[going])
        alive = alive[~going]
    return found


class Peeling:
    """Each vertex's strength in each layer, kept up as vertices are removed."""

    def __init__(self, multiplex: Multiplex) -> None:
        self._multiplex, self._n = multiplex, multiplex.n
        self.strength = np.array([edges.strengths(self._n) for edges in multiplex.layers])
        self._bases = self._n * np.arange(len(multiplex.layers))[:, None]

    def remove(self, vertices: Ints) -> Ints:
        """Returns the rows of the adjacency that have lost an edge, with repeats."""
        start, head, weight = self._multiplex.adjacency()
        rows = (self._bases + vertices).ravel()
        length = start[rows + 1] - start[rows]
        ends = length.cumsum()
        arcs = np.arange(ends[-1]) + (start[rows] - ends + length).repeat(length)
        hit: Ints = head.take(arcs) + (rows - rows % self._n).repeat(length)
        np.subtract.at(self.strength.ravel(), hit, weight.take(arcs) if len(weight) else 1)
        return hit

    def to_core(self, need: Ints) -> Mask:
        """Remove vertices until none is short, and tell which are left."""
        alive, strength, need = np.ones(self._n, bool), self.strength.ravel(), need.ravel()
        rows: Ints = np.arange(len(need))
        credit = _IDLE_ROUNDS * _EDGES_A_ROUND
        while True:
            going = rows[strength[rows] < need[rows]] % self._n
            going = sorted_unique(going[alive[going]])
            alive[going] = False
            if credit < 0:
                self._one_by_one(going.tolist(), alive, need)
            if credit < 0 or not len(going):
                return alive
            rows = self.remove(going)
            credit += len(rows) - _EDGES_A_ROUND

    def _one_by_one(self, queue: list[int], alive: Mask, need: Ints) -> None:
        """The same in plain Python, for when each removal forces only the next."""
        start, head, weight = (array.data for array in self._multiplex.adjacency())
        slack, kept = (self.strength.ravel() - need).tolist(), alive.data
        for v in queue:
            for base in range(0, len(slack), self._n):
                for arc in range(start[base + v], start[base + v + 1]):
                    w = head[arc]
                    slack[base + w] -= weight[arc] if weight else 1
                    if slack[base + w] < 0 and kept[w]:
                        kept[w] = False
                        queue.append(w)
