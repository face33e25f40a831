"""Choose which d to try next, and which vertices to try it on.

The order of the trials affects only the speed. The search is exact because it never stops before it
has tried ``low``, unless the core numbers rule that value out.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..connectivity.chooser import BackendChooser
from ..network.labels import sorted_unique
from ..network.multiplex import Ints, Multiplex
from .feasible_sets import FeasibleSets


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
        self._plan_count = 0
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
        self._plan_count += 1
        return values_to_try(
            self._bounds,
            low,
            self._highest_d,
            from_the_top=self._best is None,
            bisect_last_gap=self._plan_count % 2 == 0,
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
