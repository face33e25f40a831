"""The search for the optimum: the highest d for which a (k, d)-feasible set exists.

Algorithm 1 of the paper works upwards: having found a set with minimum degree d, it searches inside
that set at d + 1. A set that is feasible at d is feasible at every lower d too, so the values of d
may be tried in any order, as in a binary search. If `values_to_try` yielded only ``low``, the loop
below would work upwards as the paper's does.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..connectivity.chooser import BackendChooser
from ..network.multiplex import Ints, Multiplex
from ..network.scale import LIMIT
from ..runtime.progress import SILENT, Progress
from .feasible_sets import FeasibleSets, feasible_sets
from .hubs import hubs_first
from .trials import highest_possible_d, values_to_try


@dataclass(frozen=True)
class OptimumSearch:
    """The search at one k. If ``required`` is given, the set must contain those vertex ids."""

    chooser: BackendChooser
    k: int
    required: Ints | None = None
    progress: Progress = SILENT

    def optimum_between(
        self, multiplex: Multiplex, low: int, high: int, within: Ints | None = None
    ) -> FeasibleSets | None:
        """Return the optimal sets, or None if no set is feasible at ``low``.

        The caller must know that the optimum is at most ``high``. If the labels ``within`` are
        given, only the subgraphs that those sets induce are searched.
        """
        chooser, k, required = self.chooser, self.k, self.required
        best, bisect = None, False
        while low <= high:
            if best:  # every better set lies inside the best so far
                multiplex, within = best.inside.multiplex, best.inside.label

            # A set with minimum degree d lies in the d-core, so core numbers bound each vertex's d.
            bounds = chooser.core_bounds(multiplex, k, low, "d", within)
            high = min(high, highest_possible_d(multiplex, bounds, required))

            # Try decreasing values of d until one is feasible.
            trials = values_to_try(bounds, low, high, from_the_top=not best, bisect_last_gap=bisect)
            for d in trials:
                self.progress.advance()
                candidates = np.where(bounds >= d, 0 if within is None else within, -1)
                if found := feasible_sets(chooser, multiplex, k, d, required, candidates):
                    best, low = found, d + 1
                    break
                high = d - 1
            else:
                break
            bisect = not bisect
        return best

    def optimum(self, multiplex: Multiplex, within: Ints | None = None) -> FeasibleSets | None:
        """Return the optimal sets, or None if no set is feasible even at d = 0.

        This is `optimum_between` for all d. On a large network it looks among the hubs first.
        """
        high = LIMIT
        for low, keep in hubs_first(multiplex, self.k, self.required, within):
            within_kept = None if within is None else within[keep]
            if best := self.optimum_between(multiplex.induced(keep), low, high, within_kept):
                return best
            high = low - 1
        return None
