"""Find the highest feasible d, from the top: high d leaves tiny graphs."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..connectivity.engine import Engine
from ..network.multiplex import Ints, Multiplex
from ..report.progress import SILENT, Progress
from .family import Family


@dataclass(frozen=True)
class Level:
    """Maximal (k, d)-feasible sets, as labels on the multiplex in which they were found."""

    d: int
    multiplex: Multiplex
    label: Ints

    @cached_property
    def inside(self) -> Multiplex:
        """Only the sets, with no edges between them. Every higher level lies in here."""
        return self.multiplex.separated(self.label)

    @property
    def family(self) -> Family:
        return Family.from_labels(self.multiplex.ids, self.label)


def level_at(
    engine: Engine, multiplex: Multiplex, k: int, d: int, required: Ints | None = None
) -> Level | None:
    """The maximal (k, d)-feasible sets, or the one that holds all ``required`` ids."""
    label = engine.refine(multiplex, k, d)
    if required is not None:
        held = label[np.isin(multiplex.ids, required)]
        if len(held) < len(required) or held.min() != held.max():
            return None
        label = np.where(label == held[0], label, -1)
    return Level(d, multiplex, label) if (label >= 0).any() else None


def highest_possible(bound: Ints, k: int) -> int:
    """The highest d that enough vertices reach: a feasible set has over d, and over k."""
    reaching = np.cumsum(np.bincount(bound + 1)[:0:-1])[::-1]
    return int(np.count_nonzero((reaching > np.arange(len(reaching))) & (reaching > k))) - 1


class Search:
    """The search for the optimum at one k."""

    def __init__(
        self, engine: Engine, k: int, required: Ints | None = None, progress: Progress = SILENT
    ) -> None:
        self._engine = engine
        self._k = k
        self._required = required
        self._progress = progress
        self._levels = 0

    def run(self, multiplex: Multiplex) -> Level | None:
        bound = self._engine.rough_bound(multiplex, self._k)
        top = self._top(multiplex, bound)
        self._levels = top + 1
        while top >= 0:
            # Look among the vertices of high degree first, unless they are most of the graph.
            lowest = top // 4
            if 2 * bound[bound >= lowest].sum() > 1.5 * bound[bound >= 0].sum():
                lowest = 0
            if level := self.between(multiplex, bound, lowest, top):
                return level
            top = lowest - 1
        return None

    def between(self, multiplex: Multiplex, bound: Ints, lowest: int, top: int) -> Level | None:
        """The optimum if it is at least ``lowest``, given that it is at most ``top``."""
        keep = bound >= lowest
        window = multiplex.induced(keep) if 2 * keep.sum() < len(keep) else multiplex
        if not window.n:
            return None
        tight = self._engine.tight_bound(window, self._k, lowest)
        if tight is None:
            tight = bound if window is multiplex else bound[keep]
        top = min(top, self._top(window, tight))
        step = 1
        while top >= lowest:
            d = max(lowest, top - step + 1)
            if level := self._probe(window.induced(tight >= d), d, -1, top):
                return self._bisect(level, top)
            top = d - 1
            step *= 2
        return None

    def _bisect(self, level: Level, top: int) -> Level:
        while level.d < top:
            reached = int(level.inside.min_h_degrees().min())
            if reached >= top:
                return Level(reached, level.multiplex, level.label)
            d = (reached + top + 1) // 2
            if higher := self._probe(level.inside, d, reached, top):
                level = higher
            elif (top := d - 1) == reached:
                return Level(reached, level.multiplex, level.label)
        return level

    def _top(self, multiplex: Multiplex, bound: Ints) -> int:
        top = highest_possible(bound, self._k)
        if self._required is not None:
            top = int(bound[np.isin(multiplex.ids, self._required)].min(initial=top))
        return top

    def _probe(self, multiplex: Multiplex, d: int, known: int, top: int) -> Level | None:
        self._progress.report(
            self._levels - (top - known), self._levels, f"d = {d} on {multiplex.n:,} vertices"
        )
        return level_at(self._engine, multiplex, self._k, d, self._required)
