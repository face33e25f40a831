"""Choose which values of d or k to try, from a bound for each vertex.

The order of the trials affects only the speed. A search is exact because it never stops before it
has tried ``low``, unless the bounds rule that value out.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..network.labels import sorted_unique
from ..network.multiplex import Ints, Multiplex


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
    is an exponential search downwards from the highest bound, and otherwise a binary search.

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
