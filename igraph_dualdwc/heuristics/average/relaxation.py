"""Find prices and shares that give a low bound, by a first-order method for a linear program.

The program is Charikar's relaxation of the densest subgraph, with a constraint on each vertex's
degree in G. Its primal variable is each vertex's fractional *membership*, which is about 1 in a
good set and 0 outside. Its dual variables are the prices and shares of ``certificate``.

The method is the primal-dual iteration of Chambolle and Pock. An edge's value moves towards the end
with the lower membership. The price of a member rises while its degree in G is below k. The
membership of a vertex rises while its load is above that of the others. If the iteration fails to
converge, the bound is looser but still valid.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...network.multiplex import Ints, Mask, new_positions
from .certificate import Floats, UnionEdges, density_bound

# A vertex stays inactive if the value of all its edges is below this share of the best density.
_INACTIVE_BELOW = 0.9
# A vertex whose degree in G is above this multiple of k seldom needs a price. Its price takes
# smaller steps, so that its membership can take larger ones.
_AMPLE_DEGREE = 8
# Peeling ends when a round removes less than this share of the edges that could still be removed.
_MIN_SHARE_PEELED = 0.03
# The result of `_load_threshold` changes little between iterations, so a few steps are enough.
_NEWTON_STEPS = 3


class Relaxation:
    """The current solution of the linear program, starting from the set ``start``.

    Capacities must be scaled so that k is 1. Only the `active` vertices take part in the iteration,
    and in a large network they are few.
    """

    def __init__(self, edges: UnionEdges, start: Mask) -> None:
        self.active = start.copy()
        self.membership = start.astype(float)
        self._edges = edges
        self._total_membership = self.membership.sum()
        self._price = np.zeros(len(start))
        self._share_of_u = edges.weight / 2

    def upper_bound(self) -> float:
        """Return the bound on the density that the current prices and shares prove."""
        return density_bound(self._edges, 1, self._price, self._share_of_u)

    def activate(self, density: float) -> None:
        """Activate every vertex whose load could come near ``density``.

        The others are peeled off. Such a vertex takes the whole value of its remaining edges, which
        leaves its load below the density and lowers the loads of its neighbours.
        """
        edges, n = self._edges, len(self.active)
        values = edges.values(self._price)
        active_edge_count = np.count_nonzero(self.active[edges.u] & self.active[edges.v])
        is_left = np.ones(n, bool)
        remaining = np.arange(len(values), dtype=np.intp)
        while True:
            u, v, value = edges.u[remaining], edges.v[remaining], values[remaining]
            highest_load = np.bincount(u, value, n) + np.bincount(v, value, n)
            is_left &= self.active | (highest_load > _INACTIVE_BELOW * density)
            stays = is_left[u] & is_left[v]
            self._share_of_u[remaining[~stays]] = np.where(is_left[u], 0, value)[~stays]
            removable_count = len(remaining) - active_edge_count
            remaining = remaining[stays]
            if len(stays) - len(remaining) <= _MIN_SHARE_PEELED * removable_count:
                break
        self.active = is_left

    def iterate(self, iterations: int, density: float) -> None:
        """Run the primal-dual iteration on the active vertices. ``density`` is the best so far."""
        vertices = np.flatnonzero(self.active)
        positions = np.flatnonzero(self.active[self._edges.u] & self.active[self._edges.v])
        positions = positions[np.argsort(self._edges.capacity[positions] == 0, kind="stable")]
        graph = _ActiveGraph(self._edges.take(positions), self.active)
        in_g, capacity = graph.in_g, graph.capacity
        membership = self.membership[vertices]
        price = self._price[vertices]
        share_of_u = self._share_of_u[positions]
        values = graph.weight.copy()
        values[in_g] = graph.values_in_g(price)
        step_sizes = _step_sizes(graph, values, density)

        extrapolated, threshold = membership, density
        for _ in range(iterations):
            # The dual step changes the prices, and then the shares. It works in place for speed.
            at_u, at_v = extrapolated.take(graph.u), extrapolated.take(graph.v)
            capacity_inside = capacity * np.minimum(at_u[in_g], at_v[in_g])
            shortfall = extrapolated - graph.sum_in_g(capacity_inside)
            price = np.maximum(price + step_sizes.price * shortfall, 0)
            values[in_g] = graph.values_in_g(price)
            shift = np.subtract(at_v, at_u, out=at_v)
            shift *= step_sizes.share
            share_of_u += shift
            np.maximum(share_of_u, 0, out=share_of_u)
            np.minimum(share_of_u, values, out=share_of_u)

            # The primal step changes the memberships, and keeps their sum constant.
            load = graph.sum_at_ends(share_of_u, values - share_of_u)
            proposed = membership + step_sizes.membership * (load - price)
            threshold = _load_threshold(
                proposed, step_sizes.membership, total=self._total_membership, guess=threshold
            )
            previous = membership
            membership = np.maximum(proposed - step_sizes.membership * threshold, 0)
            extrapolated = 2 * membership - previous
        self.membership[vertices] = membership
        self._price[vertices] = price
        self._share_of_u[positions] = share_of_u


class _ActiveGraph:
    """The edges among the active vertices, renumbered from 0. The edges of G must come first."""

    def __init__(self, edges: UnionEdges, active: Mask) -> None:
        new_id = new_positions(active).astype(np.intp)
        self.n = int(np.count_nonzero(active))
        self.u: Ints = new_id[edges.u]
        self.v: Ints = new_id[edges.v]
        self.weight = edges.weight
        self.in_g = slice(np.count_nonzero(edges.capacity))
        #: The capacities of the edges `in_g` only.
        self.capacity = edges.capacity[self.in_g]

    def values_in_g(self, price: Floats) -> Floats:
        """Return the values of the edges of G. The other edges' values do not depend on prices."""
        prices_of_ends = price.take(self.u[self.in_g]) + price.take(self.v[self.in_g])
        return self.weight[self.in_g] + self.capacity * prices_of_ends

    def sum_at_ends(self, for_u: Floats, for_v: Floats, edges: slice = slice(None)) -> Floats:
        """Return what each vertex receives if each of these edges gives the amounts to its ends."""
        received = np.bincount(self.u[edges], for_u, self.n)
        return np.asarray(received + np.bincount(self.v[edges], for_v, self.n))

    def sum_in_g(self, amounts: Floats) -> Floats:
        """Return, for each vertex, the sum of ``amounts`` over its edges in G."""
        return self.sum_at_ends(amounts, amounts, self.in_g)


class _StepSizes(NamedTuple):
    """The step size of each variable of the linear program."""

    share: Floats
    membership: Floats
    price: Floats


def _step_sizes(graph: _ActiveGraph, values: Floats, density: float) -> _StepSizes:
    """Return diagonally preconditioned step sizes.

    Each is proportional to the typical value of its variable. That of a membership or a price is
    smaller at a vertex with many edges, because each edge adds to its gradient.
    """
    degree_in_g = 1 + graph.sum_in_g(graph.capacity)
    need_for_price = np.minimum(_AMPLE_DEGREE / degree_in_g, 1)
    need_of_ends = np.maximum(
        need_for_price[graph.u[graph.in_g]], need_for_price[graph.v[graph.in_g]]
    )
    share = values / 2
    share[graph.in_g] += density * graph.capacity * need_of_ends / 4
    return _StepSizes(
        share=share,
        membership=1 / (2 * graph.sum_at_ends(share, share) + density),
        price=density * need_for_price / degree_in_g,
    )


def _load_threshold(proposed: Floats, step_size: Floats, *, total: float, guess: float) -> float:
    """Return the load at which a vertex keeps its membership, by Newton's method.

    It is the t for which ``maximum(proposed - step_size * t, 0)`` sums to ``total``.
    """
    threshold = guess
    for _ in range(_NEWTON_STEPS):
        is_positive = proposed > step_size * threshold
        if not is_positive.any():
            is_positive[:] = True
        threshold = (proposed[is_positive].sum() - total) / step_size[is_positive].sum()
    return threshold
