"""Ways to make the search over d faster. None of them can change its answer."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..connectivity.chooser import BackendChooser
from ..network.labels import sorted_unique
from ..network.multiplex import Ints, Multiplex
from .feasible_sets import FeasibleSets

# Below this many edges, extracting the hubs costs more than it saves.
_MIN_EDGES_FOR_HUBS = 250_000
# The stages take the hubs that have these shares of H's edge ends. The share of H's edges that lie
# among them is about the square of that.
_HUB_SHARES = 0.3, 0.65
# A sample of this many edges shows the spread of the degrees well enough.
_SAMPLE_SIZE = 1000


class SearchRegion:
    """The part of a network that can still contain a better set, with a bound on each vertex's d.

    A set with minimum degree d lies in the d-core, so a vertex's core number bounds its d. These
    bounds suggest which d to try next, and they exclude most vertices from a trial at a high d.
    """

    def __init__(
        self,
        chooser: BackendChooser,
        k: int,
        required: Ints | None,
        multiplex: Multiplex,
        within: Ints | None,
    ) -> None:
        self.multiplex, self._within = multiplex, within
        self._chooser, self._k, self._required = chooser, k, required
        self._best: FeasibleSets | None = None
        self._trial_count = 0
        # These three are set by `_plan_trials`.
        self._bounds: Ints = np.empty(0, np.int64)
        self._highest_d: int | None = None
        self._planned: Iterator[int] | None = None

    def next_d(self, low: int, high: int) -> int | None:
        """Return a d from ``low`` to ``high`` to try, or None if none of them can be feasible."""
        if self._highest_d is not None:
            high = min(high, self._highest_d)
        if low > high:
            return None
        if self._planned is None:
            self._planned = self._plan_trials(low, high)
        self._trial_count += 1
        return next(self._planned, None)

    def candidates(self, d: int) -> Ints:
        """Return the labels of the sets to search at d, without the vertices bounded below d."""
        return np.where(self._bounds >= d, 0 if self._within is None else self._within, -1)

    def shrink_to(self, sets: FeasibleSets) -> None:
        """Restrict the region to these sets. The work is put off until another d is needed."""
        self._best, self._planned = sets, None

    def _plan_trials(self, low: int, high: int) -> Iterator[int]:
        if self._best is not None:
            self.multiplex, self._within = self._best.inside.multiplex, self._best.inside.label
        self._bounds = self._chooser.core_bounds(self.multiplex, self._k, low, "d", self._within)
        self._highest_d = min(
            high, highest_possible_d(self.multiplex, self._bounds, self._required)
        )
        return values_to_try(
            self._bounds,
            low,
            self._highest_d,
            from_the_top=self._best is None,
            bisect_last_gap=self._trial_count % 2 == 1,
        )


def highest_possible_d(multiplex: Multiplex, bounds: Ints, required: Ints | None) -> int:
    """Return an upper bound on the optimum, given a bound on d for each vertex; -1 for no set."""
    if required is None:
        return int(bounds.max(initial=-1))
    required_bounds = bounds[np.isin(multiplex.ids, required)]
    return int(required_bounds.min()) if len(required_bounds) == len(required) else -1


def values_to_try(
    bounds: Ints, low: int, high: int, *, from_the_top: bool = True, bisect_last_gap: bool = False
) -> Iterator[int]:
    """Yield decreasing levels from ``high`` to ``low``, to be tried until one is feasible.

    With weights there are billions of levels, so the levels that occur among the vertices' bounds
    come first. A high level leaves a tiny graph and is cheap to try. So with ``from_the_top`` this
    is an exponential search downwards from the highest bound, and otherwise a binary search. This
    order is 1.2 to 5 times faster than a plain binary search.

    The last level is always ``low``, and its failure usually ends the search. If it keeps
    succeeding, the optimum rises in many small increments. Asking for ``bisect_last_gap`` on every
    other call keeps the number of trials logarithmic in that case.
    """
    values = sorted_unique(bounds[(bounds >= low) & (bounds <= high)]).tolist()
    failures = 0
    while values:
        # From the top, the distances are 1, 1, 2, 4 and so on.
        distance = 2 ** max(failures - 1, 0)
        index = len(values) - distance if from_the_top else len(values) // 2
        level = values[index] if index >= 0 else low
        yield level
        failures += 1
        high = level - 1
        del values[max(index, 0) :]
    if bisect_last_gap and low < high:
        yield (low + high + 1) // 2
    if low <= high:
        yield low


class Stage(NamedTuple):
    """A subgraph that contains every feasible set whose d is ``low`` or more."""

    low: int
    multiplex: Multiplex
    within: Ints | None


def hubs_first(
    multiplex: Multiplex, k: int, required: Ints | None, within: Ints | None
) -> Iterator[Stage]:
    """Yield ever larger subgraphs to search, until one covers every d from 0 up.

    A set with minimum degree d contains only vertices of degree d or more. Where a few hubs have
    far higher degrees than the other vertices, the optimum is usually among them, and the rest of
    the network is never searched. Without numba this is 1.8 times faster on the Sanremo network,
    and 2.5 times on the ``social`` benchmark.
    """
    if multiplex.size <= _MIN_EDGES_FOR_HUBS:
        yield Stage(0, multiplex, within)
        return
    degrees = np.where(multiplex.levels(0) >= k, multiplex.h_levels(), -1)
    if within is not None:
        degrees[within < 0] = -1
    for low in (*_hub_degrees(multiplex, degrees), 0):
        if low <= highest_possible_d(multiplex, degrees, required):
            keep = degrees >= low
            yield Stage(low, multiplex.induced(keep), None if within is None else within[keep])


def _hub_degrees(multiplex: Multiplex, degrees: Ints) -> list[int]:
    """Return the lowest degree of each stage's hubs. Uniform degrees give no stage."""
    h = multiplex.layers[-1]
    stride = h.size // _SAMPLE_SIZE + 1
    sampled_ends = np.concatenate([h.u[::stride], h.v[::stride]])
    descending = np.sort(degrees[sampled_ends])[::-1]
    descending = descending[descending >= 0]
    if not len(descending):
        return []
    # A hub must have over twice the degree of the fifth percentile. Otherwise the optimum is seldom
    # as high as its degree, and its stage would be wasted.
    low_degree = descending[int(0.95 * len(descending))]
    hub_degrees = [int(descending[int(share * len(descending))]) for share in _HUB_SHARES]
    return [degree for degree in hub_degrees if degree > 2 * low_degree]
