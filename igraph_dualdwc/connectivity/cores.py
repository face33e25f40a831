"""Peeling in numpy, many vertices at a time, for when the kernels are not compiled."""

from __future__ import annotations

import functools

import numpy as np

from ..network.multiplex import Ints, Mask, Multiplex
from .local_flow import peeling
from .local_flow.runtime import INTERPRETED

# A round of numpy calls takes as long as interpreting this many edges.
_EDGES_A_ROUND = 100
# The bound removes at least one vertex in so many each round, which keeps the rounds few.
_SHARE = 24


def peel_in_bulk(multiplex: Multiplex, need: Ints) -> tuple[Multiplex, Ints, bool]:
    """Drop the vertices that are short, for as long as a round removes a good share of the edges.

    Returns what is left, where its vertices were, and whether that is the core.
    """
    place: Ints = np.arange(multiplex.n)
    while True:
        keep = ~short(multiplex, need[:, place])
        if keep.all():
            return multiplex, place, True
        before = multiplex.size
        multiplex, place = multiplex.induced(keep), place[keep]
        if 8 * multiplex.size > 7 * before:
            return multiplex, place, False


def short(multiplex: Multiplex, need: Ints) -> Mask:
    """Which vertices lack their need in some layer, before any is removed."""
    lacking = (e.strengths(multiplex.n) < own for e, own in zip(multiplex.layers, need))
    return functools.reduce(np.logical_or, lacking)


class _Peeler:
    """Each vertex's strength in each layer, kept up as vertices are removed."""

    def __init__(self, multiplex: Multiplex) -> None:
        self.n = multiplex.n
        self.start, self.head, self.weight = INTERPRETED.adjacency(multiplex)
        self.length = np.diff(self.start)
        self.bases = self.n * np.arange(len(multiplex.layers))[:, None]
        self.strength = np.concatenate([e.strengths(self.n) for e in multiplex.layers])

    def remove(self, vertices: Ints) -> Ints:
        """Returns the rows that have lost an edge, with repeats."""
        rows = (self.bases + vertices).ravel()
        length = self.length[rows]
        ends = length.cumsum()
        arcs = np.arange(ends[-1]) + (self.start[rows] - ends + length).repeat(length)
        hit: Ints = self.head.take(arcs) + (rows - rows % self.n).repeat(length)
        np.subtract.at(self.strength, hit, self.weight.take(arcs) if len(self.weight) else 1)
        return hit


def core(multiplex: Multiplex, need: Ints) -> tuple[Multiplex, Ints]:
    """The largest subgraph in which every vertex has its need, and where its vertices were."""
    multiplex, place, done = peel_in_bulk(multiplex, need)
    if done:
        return multiplex, place
    n, peeler = multiplex.n, _Peeler(multiplex)
    slack, part = peeler.strength, np.zeros(n, np.int32)
    slack -= need[:, place].ravel()
    rows: Ints = np.arange(len(slack))
    credit = 50 * _EDGES_A_ROUND
    while credit > 0:
        vertices = rows[slack[rows] < 0] % n
        vertices = np.sort(vertices[part[vertices] == 0])
        if not len(vertices):
            break
        vertices = vertices[np.r_[True, vertices[1:] != vertices[:-1]]]
        part[vertices] = -1
        rows = peeler.remove(vertices)
        credit += len(rows) - _EDGES_A_ROUND
    else:  # a cascade of a vertex or two a round
        if len(members := np.flatnonzero(part == 0)):
            graph = peeler.start, peeler.head, peeler.weight
            INTERPRETED.call(peeling.peel, *graph, slack, part, members, np.empty(n, np.int32))
    return multiplex.induced(part == 0), place[part == 0]


def peeling_bound(multiplex: Multiplex, k: int, lowest: int) -> Ints:
    """For each vertex, a d above which no (k, d)-core holds it; at least ``lowest - 1``.

    Any order of removal gives one: the first vertex to leave a core still has that core's d.
    """
    if multiplex.size < 40 * _EDGES_A_ROUND:
        return INTERPRETED.joint_coreness(multiplex, k, lowest, np.ones(multiplex.n, bool))
    peeler, (g_scale, *h_scales) = _Peeler(multiplex), multiplex.scales
    g, *hs = peeler.strength.reshape(-1, multiplex.n)
    bound, alive = np.empty(multiplex.n, np.int64), np.arange(multiplex.n)
    level, need = lowest - 1, g_scale.need(k)
    while len(alive):
        key = functools.reduce(np.minimum, (s.levels(h[alive]) for s, h in zip(h_scales, hs)))
        key[g[alive] < need] = -1
        nth = len(alive) // _SHARE
        going = key <= level
        if np.count_nonzero(going) <= nth:
            going = key <= np.partition(key, nth)[nth]
        # Those that go together are taken to go by rising key.
        own = np.maximum(key[going], level)
        bound[alive[going]], level = own, int(own.max())
        peeler.remove(alive[going])
        alive = alive[~going]
    return bound
