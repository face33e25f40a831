"""The proof that no feasible set is denser than some bound. It holds for any numbers at all."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...network.multiplex import Ints

Floats = NDArray[np.float64]


class Pairs(NamedTuple):
    """The edges ``u -- v`` of either layer, with their weight in H and their capacity in G."""

    u: Ints
    v: Ints
    weight: Floats
    capacity: Floats

    def where(self, keep: Ints) -> Pairs:
        return Pairs(self.u[keep], self.v[keep], self.weight[keep], self.capacity[keep])

    def worth(self, price: Floats) -> Floats:
        return self.weight + self.capacity * (price[self.u] + price[self.v])


def bound(pairs: Pairs, k: float, price: Floats, to_u: Floats) -> float:
    """A density that no set exceeds in which each vertex has a capacity of k.

    Give each vertex a price of 0 or more. An edge is worth its weight, plus its capacity times the
    prices of its ends, and is shared between those in any way. The edges inside such a set S are
    worth at least weight(S) + k * price(S), and all of that goes to S. So on average a vertex of S
    gets at least the density of S, beyond k times its own price.
    """
    price, n = np.maximum(price, 0), len(price)
    worth = pairs.worth(price)
    to_u = np.clip(to_u, 0, worth)
    got = np.bincount(pairs.u, to_u, n) + np.bincount(pairs.v, worth - to_u, n)
    # A sum of t floats that are not negative is off by under t times epsilon of itself. A vertex
    # has under n terms, and the rest covers the few operations around each.
    rounding = (n + 100) * np.finfo(float).eps * (got + k * price + worth.max(initial=0))
    return float((got - k * price + rounding).max())
