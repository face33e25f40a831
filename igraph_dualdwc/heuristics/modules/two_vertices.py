"""The best module of just two vertices, which one scan of the edges finds exactly.

With capacities, a single heavy edge of G is k-edge-connected. Such a set is often better than any
larger one, but a search that grows sets to their full size seldom meets it.
"""

from __future__ import annotations

import numpy as np

from ...network.multiplex import Ints, Multiplex, pair_keys
from ...network.scale import LIMIT


def best_feasible_pair(multiplex: Multiplex, k: int, min_d: int, required: Ints) -> Ints | None:
    """Return the two vertices with the highest level in H among those that are (k, min_d)-feasible.

    They include the ``required`` ids. The result is None if there are no such vertices.
    """
    g, *hs = multiplex.layers
    g = g.where(g.weights >= multiplex.scales[0].demand(k))
    for required_id in required.tolist():
        g = g.where((multiplex.ids[g.u] == required_id) | (multiplex.ids[g.v] == required_id))
    levels = np.full(g.size, LIMIT, np.int64)
    for h, scale in zip(hs, multiplex.scales[1:]):
        if g.size == 0:
            break
        h = h.where(h.weights >= scale.demand(min_d))
        _, in_g, in_h = np.intersect1d(
            pair_keys(g.u, g.v), pair_keys(h.u, h.v), assume_unique=True, return_indices=True
        )
        g, levels = g.take(in_g), np.minimum(levels[in_g], scale.levels(h.weights[in_h]))
    if g.size == 0:
        return None
    best = levels.argmax()
    return np.array([g.u[best], g.v[best]], np.intp)
