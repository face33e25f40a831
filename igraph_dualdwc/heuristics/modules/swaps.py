"""Walk among sets of vertices, towards one in which no vertex lacks degree in any layer.

Each step adds the outsider that supplies the most of what is lacking, and drops the member that is
missed least. A vertex that has just moved stays put for a while, and what a vertex goes on lacking
counts for more and more, so the walk does not settle. No sum here depends on the machine.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from ...network.multiplex import Ints, Multiplex

# Weights are cut down to so many bits, so that floats add and subtract them exactly.
_BITS = 40
# A vertex that has come in, or gone out, stays put for up to so many steps.
_STAY_IN, _STAY_OUT = 4, 20
# Each step adds this to the penalty on a member that lacks degree, and forgets this share of all.
_RISE, _FADE = 0.1, 0.01
# Noise of this share of an edge breaks ties, and this many edges outweigh any reason to move.
_NOISE, _BARRED = 0.01, 1e6
_FOREVER = 1 << 62


class Walk:
    """A set of at most ``size`` vertices of a small multiplex, which keeps the ``fixed`` ones."""

    def __init__(self, pool: Multiplex, size: int, fixed: Ints, rng: np.random.Generator) -> None:
        self._pool, self._size, self._rng = pool, min(size, pool.n), rng
        layers, n = len(pool.layers), pool.n
        heaviest = [int(edges.weights.max(initial=1)) for edges in pool.layers]
        self._shift = np.array([[max(own.bit_length() - _BITS, 0)] for own in heaviest])
        self._heaviest = np.array(heaviest)[:, None] >> self._shift
        #: For each layer, each member's weights to all vertices; and their sum over the members.
        self._rows, self._degree = np.zeros((layers, self._size + 1, n)), np.zeros((layers, n))
        self._members, self.count = np.empty(self._size + 1, np.intp), 0
        self._penalty = np.ones((layers, n))
        #: The step from which an outsider may come in, and from which a member may go.
        self._may_come, self._may_go = np.zeros((2, n), np.int64)
        self._noise = _NOISE * rng.random(2 * n)
        self.steps = 0
        for v in fixed.tolist():
            self._add(v, _FOREVER)

    @property
    def members(self) -> Ints:
        return self._members[: self.count]

    def aim_at(self, k: int, d: int) -> None:
        need = self._pool.demands(k, d)[:, :1]
        self._need = (need >> self._shift).astype(float)
        # Each layer has the same say: what is lacking counts in edges of a usual weight.
        usual = [np.median(edges.weights) if edges.size else 1 for edges in self._pool.layers]
        self._unit = np.clip(np.array(usual)[:, None] / 2.0**self._shift, 1, self._need.clip(1))

    def grow(self, first: Ints) -> None:
        for v in first[self._may_come[first] < _FOREVER][: self._size - self.count].tolist():
            self._add(v, 0)
        while self.count < self._size:
            self._add(self._best_outsider(), 0)

    def lacks_nothing(self) -> bool:
        return bool((self._degree.take(self.members, axis=1) >= self._need).all())

    def step(self, bonus: Any = 0) -> None:
        """``bonus`` speaks for some outsiders."""
        self.steps += 1
        stay_in, stay_out = self._rng.integers((_STAY_IN, _STAY_OUT)).tolist()
        if self.count < self._pool.n:
            self._add(self._best_outsider(bonus), self.steps + 1 + stay_in)
        for _ in range(2):  # the set shrinks too, where that helps
            place, harm = self._least_missed()
            if self.count <= self._size and harm >= 0:
                break
            self._drop(place, self.steps + 2 + stay_out)
        self._penalty += _FADE * (1 - self._penalty)
        self._penalty[:, self.members] += _RISE * (self._degree[:, self.members] < self._need)

    def _lack(self, degree: Any) -> Any:
        """A hair's breadth counts as half an edge, or nothing would be done about it."""
        lack = self._need - degree
        return np.where(lack > 0, np.maximum(lack, self._unit / 2), 0)

    def _best_outsider(self, bonus: Any = 0) -> int:
        lack, weight, n = self._lack(self._degree), self._penalty / self._unit, self._pool.n
        layer, place = lack.take(self.members, axis=1).nonzero()
        short = layer, self._members[place]
        supplied = np.minimum(self._rows[layer, place], lack[short][:, None])
        supplied *= weight[short][:, None]
        score = supplied.sum(axis=0) - (lack * weight).sum(axis=0) + bonus
        at = self._rng.integers(n)
        score += self._noise[at : at + n]
        score -= np.maximum(self._may_come - self.steps, 0) * _BARRED
        return int(score.argmax())

    def _least_missed(self) -> tuple[int, float]:
        members = self.members
        degree = self._degree.take(members, axis=1)
        weight = self._penalty.take(members, axis=1) / self._unit
        slack = np.maximum(degree - self._need, 0)
        tight = (slack < self._heaviest).nonzero()  # no other member can be left short
        loss = self._rows[tight].take(members, axis=1) - slack[tight][:, None]
        np.maximum(loss, 0, out=loss)
        loss *= weight[tight][:, None]
        harm = loss.sum(axis=0) - (self._lack(degree) * weight).sum(axis=0)
        at = self._rng.integers(self._pool.n)
        harm += self._noise[at : at + self.count]
        harm += np.maximum(self._may_go[members] - self.steps, 0) * _BARRED
        place = int(harm.argmin())
        return place, harm[place]

    def _add(self, v: int, until: int) -> None:
        start, head, weight = self._pool.adjacency()
        row = self._rows[:, self.count]
        row[:] = 0
        for layer in range(len(row)):
            arcs = slice(*start[layer * self._pool.n + v :][:2])
            row[layer, head[arcs]] = weight[arcs] >> self._shift[layer] if len(weight) else 1
        self._degree += row
        self._members[self.count], self._may_come[v], self._may_go[v] = v, _FOREVER, until
        self.count += 1

    def _drop(self, place: int, until: int) -> None:
        self.count -= 1
        self._degree -= self._rows[:, place]
        self._may_come[self._members[place]] = until
        self._rows[:, place] = self._rows[:, self.count]
        self._members[place] = self._members[self.count]
