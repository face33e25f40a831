"""Find the highest feasible d, from the top: high d leaves tiny graphs.

With weights d has millions of levels, so the search tries those that peeling meets, and jumps to
what a feasible set really achieves.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..connectivity.engine import Engine
from ..network.multiplex import Ints, Multiplex
from ..network.scale import LIMIT
from ..runtime.progress import SILENT, Progress
from .family import Family

# Below this many edges, setting the vertices of high degree apart costs more than it saves.
_SMALL = 20_000
# The vertices that hold these shares of H's edge ends are searched first.
_WINDOWS = 0.3, 0.65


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

    @cached_property
    def inside_label(self) -> Ints:
        return self.label[self.label >= 0]

    @property
    def first(self) -> Ints:
        """The ids of the set that is reported first."""
        held = (self.label >= 0).nonzero()[0]
        label = self.label[held]
        size = np.bincount(label)[label]
        first: Ints = self.multiplex.ids[held[label == label[size.argmax()]]]
        return first

    @property
    def family(self) -> Family:
        return Family.from_labels(self.multiplex.ids, self.label)


def level_at(
    engine: Engine,
    multiplex: Multiplex,
    k: int,
    d: int,
    required: Ints | None = None,
    within: Ints | None = None,
) -> Level | None:
    """The maximal (k, d)-feasible sets, or the one that holds all ``required`` ids."""
    label = engine.refine(multiplex, k, d, within)
    if required is not None:
        held = label[np.isin(multiplex.ids, required)]
        if len(held) < len(required) or held.min() != held.max():
            return None
        label = np.where(label == held[0], label, -1)
    return Level(d, multiplex, label) if len(label) and label.max() >= 0 else None


def lowest_of_each(label: Ints, values: Ints, count: int) -> Ints:
    lowest = np.full(count, LIMIT, np.int64)
    np.minimum.at(lowest, label, values)
    return lowest


class Search:
    """The search for the optimum at one k."""

    def __init__(
        self, engine: Engine, k: int, required: Ints | None = None, progress: Progress = SILENT
    ) -> None:
        self._engine = engine
        self._k = k
        self._required = required
        self._progress = progress
        self._probes = 0

    def run(self, multiplex: Multiplex, within: Ints | None = None) -> Level | None:
        """The optimum, inside the sets that ``within`` labels if it is given."""
        if multiplex.size <= _SMALL:
            return self.between(multiplex, 0, LIMIT, within)
        bound = np.where(multiplex.levels(0) >= self._k, multiplex.h_levels(), -1)
        if within is not None:
            bound[within < 0] = -1
        top = self._top(multiplex, bound)
        for lowest in _floors(multiplex, bound):
            if lowest <= top:
                keep = bound >= lowest
                window = multiplex.induced(keep)
                if level := self.between(
                    window, lowest, top, None if within is None else within[keep]
                ):
                    return level
                top = lowest - 1
        return None

    def between(
        self, window: Multiplex, lowest: int, top: int, within: Ints | None = None
    ) -> Level | None:
        """The optimum if it is at least ``lowest``, given that it is at most ``top``."""
        bound = self._engine.peeling_bound(window, self._k, lowest, within)
        d = top = min(top, self._top(window, bound))
        step = 1
        while top >= lowest:
            if level := self._probe(window, d, bound, within):
                return self._climb(level, top)
            top = d - 1
            below = np.unique(bound[(bound >= lowest) & (bound <= top)])
            d = int(below[-step]) if step <= len(below) else lowest
            step *= 2
        return None

    def _climb(self, level: Level, top: int) -> Level:
        """From feasible sets to the best ones inside them."""
        blind = itertools.count()
        while level.d < top:
            sets, label = level.inside, level.inside_label
            strength = sets.h_levels()
            reached = lowest_of_each(label, strength, int(label.max()) + 1)[label]
            known, higher = int(reached.max()), None
            bound = strength
            if known < top:
                bound = np.minimum(
                    strength, self._engine.peeling_bound(sets, self._k, known + 1, label)
                )
                top = min(top, self._top(sets, bound))
            while known < top and higher is None:
                met = np.unique(bound[(bound > known) & (bound <= top)])
                # Where peeling met nothing, the next level up most often settles it. Halving in
                # between keeps a long chain of such steps short.
                d = known + 1 if next(blind) % 2 == 0 else (known + top + 1) // 2
                d = int(met[len(met) // 2]) if len(met) else d
                higher = self._probe(sets, d, bound, label)
                top = top if higher else d - 1
            if higher is None and reached.min() < known:  # the others may hold sets that tie
                higher = self._probe(sets, known, strength, label)
            level = higher or Level(known, sets, label)
        return level

    def _top(self, multiplex: Multiplex, bound: Ints) -> int:
        if self._required is None:
            return int(bound.max(initial=-1))
        held = bound[np.isin(multiplex.ids, self._required)]
        return int(held.min()) if len(held) == len(self._required) else -1

    def _probe(self, window: Multiplex, d: int, bound: Ints, within: Ints | None) -> Level | None:
        self._probes += 1
        self._progress.report(self._probes, None, f"d = {window.scales[-1].value(d)}")
        label = np.where(bound >= d, 0 if within is None else within, -1)
        return level_at(self._engine, window, self._k, d, self._required, label)


def _floors(multiplex: Multiplex, bound: Ints) -> Iterator[int]:
    """Falling values of d, each of which lets in a good deal more of the graph; the last is 0."""
    h = multiplex.layers[-1]
    stride = h.size // 1000 + 1
    sample = np.sort(bound[np.concatenate([h.u[::stride], h.v[::stride]])])[::-1]
    sample = sample[sample >= 0]
    for share in _WINDOWS if len(sample) else ():
        floor = int(sample[int(share * len(sample))])
        # Where degrees are all alike, the optimum is seldom as high as the better of them.
        if floor > 2 * sample[int(0.95 * len(sample))]:
            yield floor
    yield 0
