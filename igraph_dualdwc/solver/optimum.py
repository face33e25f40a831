"""The optimum: the highest d that has a (k, d)-feasible set.

The paper's Algorithm 1 raises d one step at a time. Since feasible sets nest, d can be bisected.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..connectivity.chooser import BackendChooser
from ..network.labels import sorted_unique
from ..network.multiplex import Ints, Multiplex
from ..network.scale import LIMIT
from ..runtime.progress import SILENT, Progress
from .feasible_sets import FeasibleSets, feasible_sets

# Below this many edges, setting the hubs apart costs more than it saves.
_TOO_SMALL_FOR_HUBS = 250_000
# The hubs hold these shares of H's edge ends, and so about their squares of its edges.
_HUB_SHARES = 0.3, 0.65
# So many edges show the spread of the degrees well enough.
_SAMPLE = 1000


@dataclass(frozen=True)
class OptimumSearch:
    """The search at one k, for sets that hold the ``required`` ids if there are any."""

    chooser: BackendChooser
    k: int
    required: Ints | None = None
    progress: Progress = SILENT

    def optimum(self, multiplex: Multiplex, within: Ints | None = None) -> FeasibleSets | None:
        """The best sets, inside those that ``within`` labels if it is given."""
        high = LIMIT
        for low, hubs, label in self.hubs_first(multiplex, within):
            if best := self.optimum_between(hubs, low, high, label):
                return best
            high = low - 1
        return None

    def optimum_between(
        self, multiplex: Multiplex, low: int, high: int, within: Ints | None = None
    ) -> FeasibleSets | None:
        """The best sets if their d is ``low`` or more, given that it is at most ``high``."""
        best, tried = None, 0
        while low <= high:
            # No vertex is in a feasible set above its coreness.
            ceiling = self.chooser.core_bounds(multiplex, self.k, low, "d", within)
            high = min(high, self.highest_possible_d(multiplex, ceiling))
            for d in values_to_try(ceiling, low, high, from_the_top=best is None, turn=tried):
                self.progress.advance()
                tried += 1
                candidates = np.where(ceiling >= d, 0 if within is None else within, -1)
                if found := feasible_sets(
                    self.chooser, multiplex, self.k, d, self.required, candidates
                ):
                    break
                high = d - 1
            else:
                break
            best, low = found, d + 1
            if low <= high:  # anything better lies inside what was found
                multiplex, within = found.inside.multiplex, found.inside.label
        return best

    def highest_possible_d(self, multiplex: Multiplex, ceiling: Ints) -> int:
        """The highest d that these ceilings leave open."""
        if self.required is None:
            return int(ceiling.max(initial=-1))
        held = ceiling[np.isin(multiplex.ids, self.required)]
        return int(held.min()) if len(held) == len(self.required) else -1

    def hubs_first(
        self, multiplex: Multiplex, within: Ints | None
    ) -> Iterator[tuple[int, Multiplex, Ints | None]]:
        """Falling values of d down to 0, each with the part that holds all sets from there up.

        A set of minimum degree d has only vertices of degree d or more. Where a few hubs have much
        higher degrees than the rest, the optimum is mostly among them, and the rest is not touched.
        """
        if multiplex.size <= _TOO_SMALL_FOR_HUBS:
            yield 0, multiplex, within
            return
        degree = np.where(multiplex.levels(0) >= self.k, multiplex.h_levels(), -1)
        if within is not None:
            degree[within < 0] = -1
        for low in (*_hub_degrees(multiplex, degree), 0):
            if low <= self.highest_possible_d(multiplex, degree):
                keep = degree >= low
                yield low, multiplex.induced(keep), None if within is None else within[keep]


def values_to_try(
    ceiling: Ints, low: int, high: int, from_the_top: bool = True, turn: int = 0
) -> Iterator[int]:
    """Falling values, to be tried until one is feasible. The last is ``low``.

    Any order is right. With weights there are billions of values, so those at which a core loses a
    vertex come first. A high d leaves a tiny graph, so while nothing is found the steps start at
    the top and double; after that, they halve the range.
    """
    values = sorted_unique(ceiling[(ceiling >= low) & (ceiling <= high)]).tolist()
    for step in itertools.count():
        if not values:
            break
        at = len(values) - 2 ** max(step - 1, 0) if from_the_top else len(values) // 2
        high = (values[at] if at >= 0 else low) - 1
        yield high + 1
        del values[max(at, 0) :]
    # Between two such values ``low`` most often settles it. Halving on every other turn keeps a
    # long chain of small gains short.
    if turn % 2 and low < high:
        yield (low + high + 1) // 2
    if low <= high:
        yield low


def _hub_degrees(multiplex: Multiplex, degree: Ints) -> list[int]:
    h = multiplex.layers[-1]
    stride = h.size // _SAMPLE + 1
    ends = np.sort(degree[np.concatenate([h.u[::stride], h.v[::stride]])])[::-1]
    ends = ends[ends >= 0]
    if not len(ends):
        return []
    # Where degrees are all within twice the lowest few, the optimum is seldom as high as any.
    usual = ends[int(0.95 * len(ends))]
    return [int(low) for share in _HUB_SHARES if (low := ends[int(share * len(ends))]) > 2 * usual]
