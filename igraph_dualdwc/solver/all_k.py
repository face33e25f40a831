"""The optimum for every k, which is called the frontier.

Optimal sets stay optimal as k rises, until k exceeds their own edge connectivity. So the frontier
consists of *segments*: ranges of k that have the same optimal sets. The optimum never rises with k.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..connectivity.chooser import BackendChooser
from ..network.labels import representative_ids
from ..network.multiplex import Ints, Multiplex
from ..network.scale import LIMIT
from .feasible_sets import FeasibleSets, edge_connectivity, feasible_sets
from .optimum import OptimumSearch
from .trials import values_to_try

# A pool takes this many times the vertices that are needed now, so that it serves several k.
_POOL_MARGIN = 1.15


class Segment(NamedTuple):
    """Sets that are optimal from the end of the previous segment up to ``last_k``."""

    sets: FeasibleSets
    last_k: int


def frontier_segments(chooser: BackendChooser, multiplex: Multiplex) -> Iterator[Segment]:
    """Yield the segments of the frontier, from the lowest k up."""
    pool, k = _HighDegreePool(chooser, multiplex), 1
    has_capacities = multiplex.scales[0].weighted
    best = OptimumSearch(chooser, k).optimum(multiplex)
    while best:
        if has_capacities and (later := _later_sets_with_same_d(chooser, best.inside, k)):
            later_sets, later_k = later
            yield from _segments_with_same_d(chooser, best.inside, k, later_sets)
            best, k = later_sets, later_k
        last_k = edge_connectivity(chooser, best, known=k)
        yield Segment(best, last_k)
        k = last_k + 1
        best = pool.optimum(k, high=best.d)


def _later_sets_with_same_d(
    chooser: BackendChooser, sets: FeasibleSets, k: int
) -> tuple[FeasibleSets, int] | None:
    """Return the sets at some higher k that has the same optimum, and that k. High k come first."""
    bounds = chooser.core_bounds(sets.multiplex, k, sets.d, "k")
    for higher_k in values_to_try(bounds, k + 1, int(bounds.max())):
        within = np.where(bounds >= higher_k, sets.label, -1)
        if found := feasible_sets(chooser, sets.multiplex, higher_k, sets.d, within=within):
            return found, higher_k
    return None


def _segments_with_same_d(
    chooser: BackendChooser, sets: FeasibleSets, k: int, later_sets: FeasibleSets
) -> Iterator[Segment]:
    """Yield the segments from ``sets`` up to, but not including, the ``later_sets`` inside them.

    With capacities there are many such segments, and each loses only a few vertices. The later sets
    stay whole at every lower k, so they are contracted to supernodes, and each segment cuts only
    the vertices that it can lose.
    """
    keep_all = np.ones(sets.multiplex.n, bool)
    contracted, new_position = sets.multiplex.contracted(later_sets.label, keep_all)
    labels: Ints = np.empty(contracted.n, np.int32)
    labels[new_position] = representative_ids(sets.label, new_position)
    labels[np.bincount(labels)[labels] == 1] = -1
    is_supernode = np.zeros(contracted.n, bool)
    is_supernode[new_position[later_sets.label >= 0]] = True
    # A supernode has enough neighbours in H inside itself.
    d = np.where(is_supernode, 0, sets.d)
    # A supernode that is in no larger set is still a feasible set. It gets a label of its own,
    # above all those that the back end uses.
    own_labels = contracted.n + np.arange(contracted.n, dtype=np.int64)
    label_if_alone = np.where(is_supernode, own_labels, -1)
    while labels.max() >= 0:
        last_k = edge_connectivity(chooser, FeasibleSets(0, contracted, labels), known=k)
        expanded_labels = np.where(labels >= 0, labels, label_if_alone)[new_position]
        yield Segment(FeasibleSets(sets.d, sets.multiplex, expanded_labels), last_k)
        k = last_k + 1
        labels = chooser.feasible_labels(contracted, k, d, labels)


class _HighDegreePool:
    """A small subgraph that contains every feasible set whose d is at least some threshold.

    A subgraph that contains those sets at one k contains them at every higher k too. So the pool is
    rebuilt only when the optimum falls below its threshold, and most segments are found without
    searching the whole network.
    """

    def __init__(self, chooser: BackendChooser, multiplex: Multiplex) -> None:
        self._chooser = chooser
        self._network, self._degrees = multiplex, multiplex.h_levels()
        self._pool, self._threshold = multiplex, LIMIT

    def optimum(self, k: int, high: int) -> FeasibleSets | None:
        """Return the optimal sets at k, given that their d is at most ``high``. k may only rise."""
        search, margin = OptimumSearch(self._chooser, k), _POOL_MARGIN
        while high >= 0:
            if high < self._threshold:
                self._rebuild(k, high, margin)
                margin *= margin
            if best := search.optimum_between(self._pool, self._threshold, high):
                return best
            high = self._threshold - 1
        return None

    def _rebuild(self, k: int, high: int, margin: float) -> None:
        """Choose a threshold that admits ``margin`` times as many vertices as ``high`` would."""
        keep = self._network.levels(0) >= k
        self._network, self._degrees = self._network.induced(keep), self._degrees[keep]
        count = int(margin * np.count_nonzero(self._degrees >= high)) + 1
        lowest_degree = (
            np.partition(self._degrees, -count)[-count] if count < self._network.n else 0
        )
        self._threshold = min(int(lowest_degree), high)
        pool = self._network.induced(self._degrees >= self._threshold)
        self._pool = pool.induced(self._chooser.core_bounds(pool, k, self._threshold, "d") >= 0)
