"""The optimum for every k. It never rises with k, so it is a staircase, walked from k = 1."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..connectivity.chooser import BackendChooser
from ..network.labels import representative_ids
from ..network.multiplex import Ints, Multiplex
from ..network.scale import LIMIT
from .feasible_sets import FeasibleSets, edge_connectivity, feasible_sets
from .optimum import OptimumSearch, values_to_try

# A pool takes this many times the vertices that are needed now, so that it serves several k.
_RESERVE = 1.15

#: Optimal sets, and the last k for which they are.
Step = tuple[FeasibleSets, int]


def frontier_segments(chooser: BackendChooser, multiplex: Multiplex) -> Iterator[Step]:
    """Each distinct optimum, from the lowest k up. Sets stand up to their own edge connectivity."""
    pool, k = _Pool(chooser, multiplex), 1
    best = OptimumSearch(chooser, k).optimum(multiplex)
    while best:
        if multiplex.scales[0].weighted and (later := _last_at_the_same_d(chooser, best.inside, k)):
            yield from _steps_until(chooser, best.inside, k, later[0])
            best, k = later
        k = edge_connectivity(chooser, best, k)
        yield best, k
        k += 1
        best = pool.optimum(k, best.d)


def _last_at_the_same_d(chooser: BackendChooser, sets: FeasibleSets, k: int) -> Step | None:
    """Sets inside these that are as dense at a higher k, and that k: the highest, or near it."""
    ceiling = chooser.core_bounds(sets.multiplex, k, sets.d, "k")
    for higher in values_to_try(ceiling, k + 1, int(ceiling.max())):
        within = np.where(ceiling >= higher, sets.label, -1)
        if found := feasible_sets(chooser, sets.multiplex, higher, sets.d, within=within):
            return found, higher
    return None


def _steps_until(
    chooser: BackendChooser, sets: FeasibleSets, k: int, later: FeasibleSets
) -> Iterator[Step]:
    """The steps from ``sets`` to the ``later`` ones inside them, which have the same d.

    With capacities there are many, and each loses a few vertices. The later sets stay whole at
    every lower k, so with them contracted to anchors a step cuts only what it can lose.
    """
    rest, image = sets.multiplex.contracted(later.label, np.ones(sets.multiplex.n, bool))
    label: Ints = np.empty(rest.n, np.int32)
    label[image] = representative_ids(sets.label, image)
    label[np.bincount(label)[label] == 1] = -1
    d = np.where(rest.is_supernode, 0, sets.d)  # an anchor has its neighbours inside
    alone = np.where(rest.is_supernode, rest.n + np.arange(rest.n), -1)
    while label.max() >= 0:
        k = edge_connectivity(chooser, FeasibleSets(0, rest, label), k)
        yield FeasibleSets(sets.d, sets.multiplex, np.where(label >= 0, label, alone)[image]), k
        k += 1
        label = chooser.feasible_sets(rest, k, d, label)


class _Pool:
    """A small part of the network that holds every feasible set from some d up.

    What holds them at one k holds them at every higher k, so it is made anew only when d falls
    out of it.
    """

    def __init__(self, chooser: BackendChooser, multiplex: Multiplex) -> None:
        self._chooser, self._whole, self._degree = chooser, multiplex, multiplex.h_levels()
        self._part, self._low = multiplex, LIMIT

    def optimum(self, k: int, high: int) -> FeasibleSets | None:
        reserve = _RESERVE
        while high >= 0:
            if high < self._low:
                self._refill(k, high, reserve)
                reserve *= reserve
            if best := OptimumSearch(self._chooser, k).optimum_between(self._part, self._low, high):
                return best
            high = self._low - 1
        return None

    def _refill(self, k: int, high: int, reserve: float) -> None:
        keep = self._whole.levels(0) >= k
        self._whole, self._degree = self._whole.induced(keep), self._degree[keep]
        count = int(reserve * np.count_nonzero(self._degree >= high)) + 1
        low = np.partition(self._degree, -count)[-count] if count < self._whole.n else 0
        self._low = min(int(low), high)
        part = self._whole.induced(self._degree >= self._low)
        self._part = part.induced(self._chooser.core_bounds(part, k, self._low, "d") >= 0)
