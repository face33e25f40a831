"""Draw a simple graph uniformly from those with the same degrees, by swapping edges.

A step takes two edges a-b and c-d at random, and makes them a-d and c-b unless that would give a
loop or a repeat. A refused step counts too. So each move is as likely as its reverse, and the
chain tends to the uniform distribution. The random numbers come from numpy, so the compiled and
the interpreted kernel draw the same graphs.
"""

from __future__ import annotations

import math

import numpy as np

from ..network.multiplex import Edges, Ints, pair_keys
from ..runtime.budget import compile_if_repaid
from ..runtime.compiler import Kernels
from ..runtime.kernels import Wide, kernel

# A chain is long enough for so many swaps an edge, each of which moves two edges.
_SWAPS_AN_EDGE = 5
_FEWEST_STEPS = 500
_LOWEST_ACCEPTANCE = 0.05
_STEPS_A_CALL = 1 << 16
# A step takes about this long interpreted, and the first compile of the kernel this long.
_STEP_SECONDS, _COMPILE_SECONDS = 3e-6, 2.5
_LOW = (1 << 32) - 1


@kernel
def _home(key: int, mask: int) -> int:
    return (((key >> 32) * 1103515245 + (key & _LOW) * 2086473559) >> 16) & mask


@kernel
def _slot(table: Wide, key: int) -> int:
    """Where an edge is in a hash table with linear probing, or else the gap where it would go."""
    mask = len(table) - 1
    slot = _home(key, mask)
    while table[slot] != key and table[slot] != 0:
        slot = (slot + 1) & mask
    return slot


@kernel
def _replace(table: Wide, old: int, new: int) -> None:
    mask = len(table) - 1
    gap = _slot(table, old)
    slot = (gap + 1) & mask
    while table[slot] != 0:  # close the gap for the entries that were pushed past it
        if (slot - _home(table[slot], mask)) & mask >= (slot - gap) & mask:
            table[gap] = table[slot]
            gap = slot
        slot = (slot + 1) & mask
    table[gap] = 0
    table[_slot(table, new)] = new


@kernel
def swap(keys: Wide, table: Wide, picks: Wide) -> int:
    """Take a step for each two picks of an edge's end, and return how many were accepted."""
    if table[_slot(table, keys[0])] == 0:
        for key in keys:
            table[_slot(table, key)] = key
    accepted = 0
    for step in range(0, len(picks), 2):
        one, other = picks[step] >> 1, picks[step + 1] >> 1
        first, second = keys[one], keys[other]
        turn = (picks[step + 1] & 1) << 5
        a, b, c, d = (
            first >> 32,
            first & _LOW,
            (second >> turn) & _LOW,
            (second >> (32 - turn)) & _LOW,
        )
        left, right = (min(a, d) << 32) | max(a, d), (min(c, b) << 32) | max(c, b)
        if one == other or a == d or c == b:
            continue
        if table[_slot(table, left)] | table[_slot(table, right)] == 0:
            _replace(table, first, left)
            _replace(table, second, right)
            keys[one], keys[other] = left, right
            accepted += 1
    return accepted


KERNELS = Kernels(swap)


class Chain:
    """Draws for one layer.

    All start from one graph, which is itself a run of the chain away from the observed one. If
    that is a uniform draw, it is then exchangeable with them, however badly the chain mixes, and
    so a p-value is valid (Besag and Clifford).
    """

    def __init__(self, n: int, edges: Edges, rng: np.random.Generator, draws: int) -> None:
        self._n, self._weights = n, edges.w
        # In a dense graph nearly all swaps are refused, and in its complement few.
        self._complemented = 4 * edges.size > n * (n - 1)
        observed = np.sort(self._flipped(pair_keys(*edges.ends)))
        m = len(observed)
        self.steps = max(_SWAPS_AN_EDGE * m, _FEWEST_STEPS)
        self._seconds = self.steps * draws * _STEP_SECONDS
        self._start = observed
        acceptance = self._walk(rng)[1] / self.steps
        self.steps = math.ceil(self.steps / max(acceptance, _LOWEST_ACCEPTANCE))
        self._seconds = self.steps * draws * _STEP_SECONDS
        self._start = self._walk(rng)[0]
        kept = len(np.intersect1d(self._start, observed, assume_unique=True)) / max(m, 1)
        #: Whether the degrees admit almost no other graph.
        self.stuck = acceptance < 0.01 or (kept > 0.9 and m > 10)

    def _flipped(self, keys: Ints) -> Ints:
        if not self._complemented:
            return keys
        absent = np.triu(np.ones((self._n, self._n), bool), 1)
        absent[keys >> 32, keys & _LOW] = False
        return pair_keys(*absent.nonzero())

    def _walk(self, rng: np.random.Generator) -> tuple[Ints, int]:
        keys, accepted = self._start.copy(), 0
        if len(keys) > 1:
            compile_if_repaid(KERNELS, self._seconds, _COMPILE_SECONDS)
            table = np.zeros(4 << len(keys).bit_length(), np.int64)
            for done in range(0, self.steps, _STEPS_A_CALL):
                picks = rng.integers(2 * len(keys), size=2 * min(_STEPS_A_CALL, self.steps - done))
                accepted += KERNELS.call(swap, keys, table, picks)
        return keys, accepted

    def draw(self, rng: np.random.Generator) -> Edges:
        keys = self._flipped(self._walk(rng)[0])
        weights = None if self._weights is None else rng.permutation(self._weights)
        return Edges((keys >> 32).astype(np.int32), keys.astype(np.int32), weights)
