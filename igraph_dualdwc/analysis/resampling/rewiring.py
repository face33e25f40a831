"""Draw a simple graph uniformly from those with given degrees, by double edge swaps.

A step of the Markov chain picks two edges a-b and c-d at random. It replaces them by a-d and c-b,
unless that would create a loop or a parallel edge. A rejected swap counts as a step too. Each move
is then as likely as its reverse, so the chain converges to the uniform distribution.

An edge is stored as one integer *key*, with its lower end in the high 32 bits and its higher end in
the low 32 bits. All random numbers come from numpy, so the compiled kernel and the interpreted one
draw the same graphs.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...network.multiplex import Edges, Ints, pair_keys
from ...runtime.kernel_group import KernelGroup, Stopwatch
from ...runtime.kernels import Int64Array, kernel

# A run of the chain is long enough for this many accepted swaps for each edge.
_SWAPS_PER_EDGE = 5
_MIN_STEPS = 500
# A run's length is divided by the acceptance rate, or by this number if the rate is lower.
_MIN_ACCEPTANCE_RATE = 0.05
# A chain is stuck if it accepts less than this share of the swaps.
_STUCK_ACCEPTANCE_RATE = 0.01
# A chain is also stuck if a run leaves more than this share of the edges in place.
_STUCK_SHARE_UNMOVED = 0.9
# The second rule skips graphs with at most this many edges, which can meet it by chance.
_TINY_EDGE_COUNT = 10
# The kernel returns after this many steps, so that Python can handle Ctrl-C.
_STEPS_PER_CALL = 1 << 16
# The approximate time of one interpreted step.
_STEP_SECONDS = 3e-6

_LOW_BITS = (1 << 32) - 1
# This marks a free slot of the hash table. It is the key of a loop, so no edge has it.
_EMPTY = 0


@kernel
def _home_slot(key: int, mask: int) -> int:
    """Hash an edge to the slot at which the search for it starts."""
    return (((key >> 32) * 1103515245 + (key & _LOW_BITS) * 2086473559) >> 16) & mask


@kernel
def _find_slot(table: Int64Array, key: int) -> int:
    """Return the slot that holds an edge, or the free slot where it belongs (linear probing)."""
    mask = len(table) - 1
    slot = _home_slot(key, mask)
    while table[slot] != key and table[slot] != _EMPTY:
        slot = (slot + 1) & mask
    return slot


@kernel
def _replace_key(table: Int64Array, old_key: int, new_key: int) -> None:
    """Remove one edge from the hash table, by backward-shift deletion, and insert another."""
    mask = len(table) - 1
    gap = _find_slot(table, old_key)
    slot = (gap + 1) & mask
    while table[slot] != _EMPTY:
        # An entry moves back into the gap if its probe sequence passed through the gap.
        distance_from_home = (slot - _home_slot(table[slot], mask)) & mask
        if distance_from_home >= (slot - gap) & mask:
            table[gap] = table[slot]
            gap = slot
        slot = (slot + 1) & mask
    table[gap] = _EMPTY
    table[_find_slot(table, new_key)] = new_key


@kernel
def attempt_swaps(keys: Int64Array, table: Int64Array, picks: Int64Array) -> int:
    """Take one step for each two ``picks``, and return the number of swaps that were accepted.

    ``keys`` holds the edges and is changed in place. ``table`` is a hash set of the same edges,
    whose length is a power of two; it is filled here if it is empty. A pick is a random number
    below twice the number of edges. Its last bit orients an edge, and its other bits choose it.
    """
    if table[_find_slot(table, keys[0])] == _EMPTY:
        for key in keys:
            table[_find_slot(table, key)] = key
    accepted = 0
    for index in range(0, len(picks), 2):
        first, second = picks[index] >> 1, picks[index + 1] >> 1
        key_ab, key_cd = keys[first], keys[second]
        a, b = key_ab >> 32, key_ab & _LOW_BITS
        c, d = key_cd & _LOW_BITS, key_cd >> 32
        if picks[index + 1] & 1:
            c, d = d, c
        if first == second or a == d or c == b:
            continue
        key_ad = (min(a, d) << 32) | max(a, d)
        key_cb = (min(c, b) << 32) | max(c, b)
        # The bitwise OR is _EMPTY (0) only if neither new edge exists. Both keys are looked up
        # before either is tested, so that their cache misses overlap.
        if table[_find_slot(table, key_ad)] | table[_find_slot(table, key_cb)] == _EMPTY:
            _replace_key(table, key_ab, key_ad)
            _replace_key(table, key_cd, key_cb)
            keys[first], keys[second] = key_ad, key_cb
            accepted += 1
    return accepted


KERNELS = KernelGroup(attempt_swaps, compile_seconds=2.5)


class _ChainRun(NamedTuple):
    """The edges at the end of a run of the chain, and the number of swaps that it accepted."""

    keys: Ints
    accepted: int


class SwapChain:
    """The source of degree-preserving random graphs for one layer.

    Every draw is a run of the chain from one common graph, which is itself one run away from the
    observed graph. Under the null hypothesis, the observed graph is then exchangeable with the
    draws. So the p-value is valid however slowly the chain mixes (Besag and Clifford's parallel
    method). That argument assumes a fixed run length. Here the length comes from a trial run that
    starts at the observed graph, so the exchangeability is approximate.
    """

    #: The length of each run.
    steps: int
    #: Whether the degrees admit almost no other graph.
    stuck: bool

    def __init__(self, n: int, edges: Edges, rng: np.random.Generator, draw_count: int) -> None:
        self._n = n
        self._weights = edges.w
        self._draw_count = draw_count
        # A dense graph rejects nearly all swaps, so the chain runs on its complement.
        self._uses_complement = 4 * edges.size > n * (n - 1)
        observed = np.sort(self._complement_if_dense(pair_keys(*edges.ends)))
        edge_count = len(observed)

        # A trial run measures the acceptance rate, which sets the length of the real runs.
        self.steps = max(_SWAPS_PER_EDGE * edge_count, _MIN_STEPS)
        acceptance_rate = self._run(observed, rng).accepted / self.steps
        self.steps = math.ceil(self.steps / max(acceptance_rate, _MIN_ACCEPTANCE_RATE))

        self._start = self._run(observed, rng).keys
        unmoved = len(np.intersect1d(self._start, observed, assume_unique=True))
        self.stuck = acceptance_rate < _STUCK_ACCEPTANCE_RATE or (
            edge_count > _TINY_EDGE_COUNT and unmoved / edge_count > _STUCK_SHARE_UNMOVED
        )

    def draw(self, rng: np.random.Generator) -> Edges:
        """Return a random graph with the observed degrees, and the weights in a random order."""
        keys = self._complement_if_dense(self._run(self._start, rng).keys)
        weights = None if self._weights is None else rng.permutation(self._weights)
        return Edges((keys >> 32).astype(np.int32), keys.astype(np.int32), weights)

    def _complement_if_dense(self, keys: Ints) -> Ints:
        """Convert between the layer's edges and the chain's edges, in either direction."""
        if not self._uses_complement:
            return keys
        is_absent = np.triu(np.ones((self._n, self._n), bool), 1)
        is_absent[keys >> 32, keys & _LOW_BITS] = False
        return pair_keys(*is_absent.nonzero())

    def _run(self, start: Ints, rng: np.random.Generator) -> _ChainRun:
        """Run the chain for `steps` steps from the edges ``start``, which are left unchanged."""
        keys = start.copy()
        if len(keys) < 2:
            return _ChainRun(keys, accepted=0)
        interpreted_seconds = self.steps * self._draw_count * _STEP_SECONDS
        KERNELS.compile_if_worthwhile(seconds_ahead=interpreted_seconds)
        stopwatch = Stopwatch(KERNELS)
        table = np.full(4 << len(keys).bit_length(), _EMPTY, np.int64)
        accepted = 0
        for done in range(0, self.steps, _STEPS_PER_CALL):
            steps = min(_STEPS_PER_CALL, self.steps - done)
            picks = rng.integers(2 * len(keys), size=2 * steps, dtype=np.int64)
            accepted += KERNELS.call(attempt_swaps, keys, table, picks)
        stopwatch.record()
        return _ChainRun(keys, accepted)
