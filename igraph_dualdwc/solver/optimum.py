"""The search for the optimum: the highest d for which a (k, d)-feasible set exists.

Algorithm 1 of the paper works upwards: having found a set with minimum degree d, it searches inside
that set at d + 1. A set that is feasible at d is feasible at every lower d too, so the values of d
may be tried in any order, as in a binary search. If `SearchRegion.next_d` always returned ``low``,
the loop below would work upwards as the paper's does.
"""

from __future__ import annotations

from dataclasses import dataclass

from ..connectivity.chooser import BackendChooser
from ..network.multiplex import Ints, Multiplex
from ..network.scale import LIMIT
from ..runtime.progress import SILENT, Progress
from .feasible_sets import FeasibleSets, feasible_sets
from .hubs import hubs_first
from .search_region import SearchRegion, highest_possible_d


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
        given, only the insides of those sets are searched.
        """
        region = SearchRegion(self.chooser, self.k, self.required, multiplex, within)
        best = None
        while (d := region.next_d(low, high)) is not None:
            self.progress.advance()
            found = feasible_sets(
                self.chooser, region.multiplex, self.k, d, self.required, region.candidates(d)
            )
            if found is None:
                high = d - 1
            else:
                best, low = found, d + 1
                region.shrink_to(found)  # every better set lies inside these
        return best

    def optimum(self, multiplex: Multiplex, within: Ints | None = None) -> FeasibleSets | None:
        """Return the optimal sets, or None if no set is feasible even at d = 0.

        This is `optimum_between` for all d. On a large network it looks among the hubs first.
        """
        high = LIMIT
        for stage in hubs_first(multiplex, self.k, self.required, within):
            if best := self.optimum_between(stage.multiplex, stage.low, high, stage.within):
                return best
            high = stage.low - 1
        return None

    def highest_possible_d(self, multiplex: Multiplex, bounds: Ints) -> int:
        """Return an upper bound on the optimum, given a bound on d for each vertex."""
        return highest_possible_d(multiplex, bounds, self.required)
