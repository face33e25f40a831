"""A tabu search for a vertex set in which every member has the required degree in every layer.

A vertex's *deficit* in a layer is the required degree or strength minus what its edges to the
members give it, or 0 if they give enough. An *outsider* is a vertex that is not a member. Each step
adds the outsider that lowers the deficits most, and removes the member whose loss raises them
least. Two devices keep the search from settling in a local optimum. A vertex that has just moved
is *tabu*: it may not move back for a few steps. And a deficit that persists gets a growing
*penalty* factor.

A large set moves many vertices in each step. A step reads only the edges of the members that have a
deficit or are close to one, and the memory is linear in the size of the pool.

The search sees only degrees, so the caller must check the cuts of G. All floating-point sums are
taken in a fixed order, so that a seed gives the same steps on every machine.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...network.multiplex import Ints, Multiplex

Floats = NDArray[np.float64]

# Weights are truncated to this many bits, so that floats add and subtract them exactly.
_WEIGHT_BITS = 40
# The tabu tenures: a vertex that was added, or removed, may not move for up to this many steps.
_TENURE_INSIDE = 4
_TENURE_OUTSIDE = 20
# Each step adds this much to the penalty of a member that has a deficit.
_PENALTY_INCREASE = 0.1
# Each step also moves every penalty this share of the way back to 1.
_PENALTY_DECAY = 0.01
# Moves are scored in edges. Random noise of this size breaks ties.
_NOISE = 0.01
# The cost of a move for each step that it is still tabu. It outweighs any gain.
_TABU_COST = 1e6
# A step number that is never reached.
_NEVER = 1 << 62
# A set grows by one vertex at a time up to this size, and from there by this share of its size.
_GROW_SINGLY_UP_TO = 100
_GROWTH_SHARE = 0.05
# A step swaps 1 + (the number of members // this number) vertices.
_MEMBERS_PER_SWAP = 200
# Reading this many array entries takes about as long as one step on a small set.
_ENTRIES_PER_STEP = 40_000


class _Arcs(NamedTuple):
    """The edges of some members, in some layers. Those of one member and layer are consecutive."""

    neighbours: Ints
    #: None if no layer has weights.
    weights: Floats | None
    #: How many edges each of the members has.
    counts: Ints


class TabuSearch:
    """A changing set of at most ``max_size`` vertices of ``pool``, which keeps the ``fixed`` ones.

    Call `set_target`, then `grow`, and then `step` until `meets_target` is true.
    """

    def __init__(
        self, pool: Multiplex, max_size: int, fixed: Ints, rng: np.random.Generator
    ) -> None:
        self._pool = pool
        self._max_size = min(max_size, pool.n)
        self._rng = rng
        #: The number of steps taken so far.
        self.steps = 0
        self._growth_rounds = 0
        self._entries_read = 0

        # `_shift` is the number of low bits that are dropped from the weights. It and the two
        # arrays after it have the shape (layers, 1), so that they broadcast over the vertices.
        heaviest = [int(edges.weights.max(initial=1)) for edges in pool.layers]
        extra_bits = [max(weight.bit_length() - _WEIGHT_BITS, 0) for weight in heaviest]
        self._shift = np.array(extra_bits, np.int64)[:, None]
        self._heaviest_weight = np.array(heaviest, np.int64)[:, None] >> self._shift
        medians = [np.median(edges.weights) if edges.size else 1 for edges in pool.layers]
        self._median_weight = np.array(medians, float)[:, None] / 2.0**self._shift

        # The adjacency matrices of the layers, one below the other, in CSR form.
        indptr, indices, data = pool.adjacency()
        self._indptr, self._indices = indptr.astype(np.intp), indices.astype(np.intp)
        self._data: Floats | None = None
        if len(data):
            arcs_per_layer = [2 * edges.size for edges in pool.layers]
            self._data = (data >> self._shift.repeat(arcs_per_layer)).astype(float)

        self._member_slots = np.empty(pool.n, np.intp)
        self._member_count = 0
        layer_count = len(pool.layers)
        #: For each layer and vertex, the total weight of the vertex's edges to the members.
        self._strength = np.zeros((layer_count, pool.n))
        self._penalty = np.ones((layer_count, pool.n))
        #: For each vertex, the first step at which it may be added, and at which it may be removed.
        self._may_enter_at = np.zeros(pool.n, np.int64)
        self._may_leave_at = np.zeros(pool.n, np.int64)
        self._noise = _NOISE * rng.random(2 * pool.n)
        for vertex in fixed.tolist():
            self._add(vertex, tabu_until=_NEVER)

    @property
    def members(self) -> Ints:
        """The vertices of the pool that are in the set now."""
        return self._member_slots[: self._member_count]

    @property
    def cost(self) -> float:
        """The work done so far, as a number of steps on a small set."""
        return max(self.steps + self._growth_rounds / 2, self._entries_read / _ENTRIES_PER_STEP)

    def set_target(self, k: int, d: int) -> None:
        """Require level ``k`` in G and level ``d`` in each H of every member."""
        self._demand = (self._pool.demands(k, d)[:, :1] >> self._shift).astype(float)
        # Deficits are counted in edges of a typical weight, so that all layers matter equally.
        self._typical_weight = np.clip(self._median_weight, 1, self._demand.clip(1))

    def meets_target(self) -> bool:
        """Return whether no member has a deficit."""
        return bool((self._strength.take(self.members, axis=1) >= self._demand).all())

    def grow(self, seeds: Ints) -> None:
        """Add the seeds, and then fill the set greedily."""
        outside = seeds[self._may_enter_at[seeds] < _NEVER]
        for vertex in outside[: self._max_size - self._member_count].tolist():
            self._add(vertex, tabu_until=0)
        while (room := self._max_size - self._member_count) > 0:
            self._growth_rounds += 1
            count = 1
            if self._member_count >= _GROW_SINGLY_UP_TO:
                count = min(int(_GROWTH_SHARE * self._member_count), room)
            for vertex in _positions_of_lowest(-self._gains_of_adding(), count):
                self._add(vertex, tabu_until=0)

    def step(self, bonus: Ints | int = 0) -> None:
        """Swap outsiders for members. ``bonus`` is added to the gain of adding each vertex."""
        self.steps += 1
        tenures = self._rng.integers((_TENURE_INSIDE, _TENURE_OUTSIDE))
        tenure_inside, tenure_outside = tenures.tolist()
        swap_count = 1 + self._member_count // _MEMBERS_PER_SWAP
        if count := min(swap_count, self._pool.n - self._member_count):
            for vertex in _positions_of_lowest(-self._gains_of_adding(bonus), count):
                self._add(vertex, tabu_until=self.steps + 1 + tenure_inside)
        for _ in range(2):  # a second round lets the set shrink where that lowers the deficits
            costs = self._costs_of_removing()
            excess = self._member_count - self._max_size
            cheapest = enumerate(_positions_of_lowest(costs, swap_count))
            slots = [slot for rank, slot in cheapest if rank < excess or costs[slot] < 0]
            if not slots:
                break
            # Remove the highest slot first, because a removal moves the last member into the gap.
            for slot in sorted(slots, reverse=True):
                self._remove(slot, tabu_until=self.steps + 2 + tenure_outside)
        self._penalty += _PENALTY_DECAY * (1 - self._penalty)
        has_deficit = self._strength[:, self.members] < self._demand
        self._penalty[:, self.members] += _PENALTY_INCREASE * has_deficit

    def _deficits(self, strength: Floats) -> Floats:
        """Return the deficits. A tiny one counts as half an edge, or it would never be repaired."""
        deficit = self._demand - strength
        return np.where(deficit > 0, np.maximum(deficit, self._typical_weight / 2), 0)

    def _gains_of_adding(self, bonus: Ints | int = 0) -> Floats:
        """Return, for each vertex, how far adding it would lower the penalised deficits."""
        deficit = self._deficits(self._strength)
        importance = self._penalty / self._typical_weight
        layers, slots = deficit.take(self.members, axis=1).nonzero()
        in_deficit = layers, self._member_slots[slots]
        arcs = self._arcs(*in_deficit)
        supplied = importance[in_deficit].repeat(arcs.counts)
        if arcs.weights is not None:
            supplied *= np.minimum(arcs.weights, deficit[in_deficit].repeat(arcs.counts))
        supplied_to_members = np.bincount(arcs.neighbours, supplied, self._pool.n)
        gains: Floats = supplied_to_members - (deficit * importance).sum(axis=0) + bonus
        gains += self._draw_noise(self._pool.n)
        gains -= np.maximum(self._may_enter_at - self.steps, 0) * _TABU_COST
        return gains

    def _costs_of_removing(self) -> Floats:
        """Return, for each member, how far its removal would raise the penalised deficits."""
        members = self.members
        strength = self._strength.take(members, axis=1)
        importance = self._penalty.take(members, axis=1) / self._typical_weight
        surplus = np.maximum(strength - self._demand, 0)
        # A member whose surplus is at least the heaviest weight can lose any one edge, so skip it.
        layers, slots = (surplus < self._heaviest_weight).nonzero()
        arcs = self._arcs(layers, members[slots])
        lost = importance[layers, slots].repeat(arcs.counts)
        if arcs.weights is not None:
            lost *= np.maximum(arcs.weights - surplus[layers, slots].repeat(arcs.counts), 0)
        lost_by_others = np.bincount(arcs.neighbours, lost, self._pool.n).take(members)
        costs: Floats = lost_by_others - (self._deficits(strength) * importance).sum(axis=0)
        costs += self._draw_noise(len(members))
        costs += np.maximum(self._may_leave_at[members] - self.steps, 0) * _TABU_COST
        return costs

    def _draw_noise(self, count: int) -> Floats:
        """Return a random window of the stored noise, which is quicker than drawing new numbers."""
        offset = self._rng.integers(self._pool.n)
        return self._noise[offset : offset + count]

    def _arcs(self, layers: Ints, vertices: Ints) -> _Arcs:
        """Return the edges that ``vertices[i]`` has in ``layers[i]``, for each i."""
        rows = layers * self._pool.n + vertices
        row_ends = self._indptr.take(rows + 1)
        counts = row_ends - self._indptr.take(rows)
        positions = (row_ends - counts.cumsum()).repeat(counts)
        positions += np.arange(len(positions), dtype=np.intp)
        self._entries_read += len(positions) + self._strength.size
        weights = None if self._data is None else self._data.take(positions)
        return _Arcs(self._indices.take(positions), weights, counts)

    def _add(self, vertex: int, *, tabu_until: int) -> None:
        self._update_neighbours(vertex, sign=1)
        self._may_enter_at[vertex] = _NEVER
        self._may_leave_at[vertex] = tabu_until
        self._member_slots[self._member_count] = vertex
        self._member_count += 1

    def _remove(self, slot: int, *, tabu_until: int) -> None:
        """Remove the member in ``slot``, and move the last member into that slot."""
        vertex = self._member_slots[slot]
        self._update_neighbours(vertex, sign=-1)
        self._may_enter_at[vertex] = tabu_until
        self._member_count -= 1
        self._member_slots[slot] = self._member_slots[self._member_count]

    def _update_neighbours(self, vertex: int, *, sign: int) -> None:
        """Add the vertex's edges to its neighbours' strengths, or with -1 subtract them."""
        for layer, strength in enumerate(self._strength):
            row = layer * self._pool.n + vertex
            arcs = slice(self._indptr[row], self._indptr[row + 1])
            strength[self._indices[arcs]] += sign if self._data is None else sign * self._data[arcs]


def _positions_of_lowest(values: Floats, count: int) -> list[int]:
    """Return the positions of the ``count`` lowest values, lowest first."""
    if count == 1:
        return [int(values.argmin())]
    # Sorting just these is quicker than sorting all, and breaks ties alike on every machine.
    candidates = np.flatnonzero(values <= np.partition(values, count - 1)[count - 1])
    return list(candidates[np.argsort(values[candidates], kind="stable")[:count]].tolist())
