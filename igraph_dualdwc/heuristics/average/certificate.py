"""The proof that no feasible set is denser than some bound.

The proof is weak duality. It is valid for any prices and shares, so it does not rely on the
iteration that computed them.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...network.multiplex import Ints

Floats = NDArray[np.float64]


class UnionEdges(NamedTuple):
    """The edges ``u[i] -- v[i]`` of the union of G and H."""

    u: Ints
    v: Ints
    #: Each edge's weight in H, or 0 if it is not in H.
    weight: Floats
    #: Each edge's capacity in G, or 0 if it is not in G.
    capacity: Floats

    def take(self, chosen: Ints) -> UnionEdges:
        """Return the edges at these positions."""
        return UnionEdges(
            self.u[chosen], self.v[chosen], self.weight[chosen], self.capacity[chosen]
        )

    def values(self, price: Floats) -> Floats:
        """Return each edge's weight plus its capacity times the prices of its two ends."""
        return self.weight + self.capacity * (price[self.u] + price[self.v])


def density_bound(edges: UnionEdges, k: float, price: Floats, share_of_u: Floats) -> float:
    """Return an upper bound on the density of any set that has minimum degree at least k in G.

    Each vertex has a ``price`` of 0 or more, which gives each edge a value (`UnionEdges.values`).
    The end u receives the amount ``share_of_u``, which is between 0 and that value, and the end v
    receives the rest. The total that a vertex receives is its *load*.

    The edges inside such a set S have a value of at least ``weight(S) + k * price(S)``, and all of
    it goes to members of S. So the mean of ``load - k * price`` over S is at least the density of
    S, and the maximum over all vertices is a bound.
    """
    n = len(price)
    price = np.maximum(price, 0)
    values = edges.values(price)
    share_of_u = np.clip(share_of_u, 0, values)
    load = np.bincount(edges.u, share_of_u, n) + np.bincount(edges.v, values - share_of_u, n)
    # A sum of t non-negative floats has a relative error below t times epsilon. A load has fewer
    # than n terms, and the other 100 cover the few operations around each term.
    rounding_error = (n + 100) * np.finfo(float).eps * (load + k * price + values.max(initial=0))
    return float((load - k * price + rounding_error).max())
