"""Find prices and shares that give a low bound, by first-order steps on a linear program.

The program is Charikar's for the densest subgraph, with G's degrees added. Each vertex has a
*presence*, which is about 1 in a good set and 0 outside. An edge's worth flows to its less present
end, a present vertex that is short of k gets a higher price, and presence follows what a vertex
gets. The steps are Chambolle and Pock's. If they fail to converge, the bound is only the looser.
"""

from __future__ import annotations

from typing import cast

import numpy as np

from ...network.multiplex import Mask, new_ids
from .certificate import Floats, Pairs, bound

# A vertex is left out of the steps if all its edges are worth under this share of the best density.
_FAR_BELOW = 0.9
# A vertex with over this many times k in G seldom needs a price, so G is kept from slowing it.
_AMPLE = 8
# Peeling ends when a round removes less than this share of the edges that could still go.
_WORTH_A_ROUND = 0.03


class Relaxation:
    """Steps are taken on the ``active`` vertices only, who are few in a large network.

    Capacities are in units of k.
    """

    def __init__(self, n: int, pairs: Pairs, start: Mask) -> None:
        self._pairs = pairs
        self.active, self.presence = start.copy(), start.astype(float)
        self._total, self._price, self._to_u = self.presence.sum(), np.zeros(n), pairs.weight / 2

    def widen(self, density: float) -> float:
        """Make active all who could get more than ``density``, and return the bound as it is."""
        pairs, n = self._pairs, len(self.active)
        worth, left, edges = pairs.worth(self._price), np.ones(n, bool), np.arange(len(pairs.u))
        settled = np.count_nonzero(self.active[pairs.u] & self.active[pairs.v])
        while True:  # a vertex that can take all of its edges that are left, does so and leaves
            u, v, own = pairs.u[edges], pairs.v[edges], worth[edges]
            most = np.bincount(u, own, n) + np.bincount(v, own, n)
            left &= self.active | (most > _FAR_BELOW * density)
            stays = left[u] & left[v]
            self._to_u[edges[~stays]] = np.where(left[u], 0, own)[~stays]
            edges = edges[stays]
            if len(stays) - len(edges) <= _WORTH_A_ROUND * (len(stays) - settled):
                break
        self.active = left
        return bound(pairs, 1, self._price, self._to_u)

    def advance(self, steps: int, density: float) -> None:
        ids = np.flatnonzero(self.active)
        edges = np.flatnonzero(self.active[self._pairs.u] & self.active[self._pairs.v])
        pairs, new_id, n = self._pairs.where(edges), new_ids(self.active).astype(np.intp), len(ids)
        order = np.argsort(pairs.capacity == 0, kind="stable")  # so that G's edges are a slice
        edges, (u, v, weight, capacity) = edges[order], pairs.where(order)
        u, v, g = new_id[u], new_id[v], slice(np.count_nonzero(capacity))
        x, price, to_u, worth = (
            self.presence[ids],
            self._price[ids],
            self._to_u[edges],
            weight.copy(),
        )

        def at_ends(at_u: Floats, at_v: Floats, part: slice = slice(None)) -> Floats:
            return cast(Floats, np.bincount(u[part], at_u, n) + np.bincount(v[part], at_v, n))

        capacity = capacity[g]
        worth[g] += capacity * (price[u[g]] + price[v[g]])
        # Each step is in proportion to what it moves, and is damped by all that bears on it.
        edge_step = worth / 2
        supply = 1 + at_ends(capacity, capacity, g)
        concern = np.minimum(_AMPLE / supply, 1)
        edge_step[g] += density * capacity * np.maximum(concern[u[g]], concern[v[g]]) / 4
        vertex_step = 1 / (2 * at_ends(edge_step, edge_step) + density)
        price_step = density * concern / supply
        ahead, level = x, density
        for _ in range(steps):
            at_u, at_v = ahead.take(u), ahead.take(v)
            held = capacity * np.minimum(at_u[g], at_v[g])
            price = np.maximum(price + price_step * (ahead - at_ends(held, held, g)), 0)
            worth[g] = weight[g] + capacity * (price.take(u[g]) + price.take(v[g]))
            at_v -= at_u
            at_v *= edge_step
            to_u += at_v
            np.minimum(np.maximum(to_u, 0, out=to_u), worth, out=to_u)
            wanted = x + vertex_step * (at_ends(to_u, worth - to_u) - price)
            level = _level(wanted, vertex_step, self._total, level)
            x, before = np.maximum(wanted - vertex_step * level, 0), x
            ahead = 2 * x - before
        self.presence[ids], self._price[ids], self._to_u[edges] = x, price, to_u


def _level(wanted: Floats, step: Floats, total: float, level: float) -> float:
    """What a vertex must get to keep its presence, such that all presence adds up to ``total``."""
    for _ in range(3):  # Newton's steps, from the last level, which is close
        present = wanted > step * level
        if not present.any():
            present = ~present
        level = (wanted[present].sum() - total) / step[present].sum()
    return level
