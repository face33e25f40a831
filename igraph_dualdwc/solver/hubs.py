"""Search among the vertices of high degree first. This saves time and never changes the answer."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..network.multiplex import Ints, Mask, Multiplex
from .trials import highest_possible_d

# Below this many edges, extracting the hubs costs more than it saves.
_MIN_EDGES_FOR_HUBS = 250_000
# The stages take the hubs that have these shares of H's edge ends. The share of H's edges that lie
# among them is about the square of that.
_HUB_SHARES = 0.3, 0.65
# A sample of this many edges shows the spread of the degrees well enough.
_SAMPLE_SIZE = 1000


def hubs_first(
    multiplex: Multiplex, k: int, required: Ints | None, within: Ints | None
) -> Iterator[tuple[int, Mask]]:
    """Yield ever lower values of d, each with the vertices that a set of that d or more can have.

    A set with minimum degree d contains only vertices of degree d or more. Where a few hubs have
    far higher degrees than the other vertices, the optimum is usually among them, and the rest of
    the network is never searched.
    """
    if multiplex.size <= _MIN_EDGES_FOR_HUBS:
        yield 0, np.ones(multiplex.n, bool)
        return
    degrees = np.where(multiplex.levels(0) >= k, multiplex.h_levels(), -1)
    if within is not None:
        degrees[within < 0] = -1
    for low in (*_hub_degrees(multiplex, degrees), 0):
        if low <= highest_possible_d(multiplex, degrees, required):
            yield low, degrees >= low


def _hub_degrees(multiplex: Multiplex, degrees: Ints) -> list[int]:
    """Return the lowest degree of each stage's hubs. Uniform degrees give no stage."""
    h = multiplex.layers[-1]
    stride = h.size // _SAMPLE_SIZE + 1
    sampled_ends = np.concatenate([h.u[::stride], h.v[::stride]])
    descending = np.sort(degrees[sampled_ends])[::-1]
    descending = descending[descending >= 0]
    if not len(descending):
        return []
    # A hub's degree must be over twice the fifth percentile of the sampled ends' degrees. Otherwise
    # the optimum is seldom that high, and the stage would be wasted.
    low_degree = descending[int(0.95 * len(descending))]
    hub_degrees = [int(descending[int(share * len(descending))]) for share in _HUB_SHARES]
    return [degree for degree in hub_degrees if degree > 2 * low_degree]
