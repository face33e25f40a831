"""Find one module after another, each among the vertices that the earlier ones have left.

Taking a module out changes only the component in which it lies. So the network is kept as
independent *parts*, each a union of components, and each part keeps the result of its own search.
The part that gave a module is then cut into two halves, and only these need a new search. A
component takes part in a logarithmic number of searches before it is alone.
"""

from __future__ import annotations

import bisect
import heapq
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...network.labels import minimum_by_label
from ...network.multiplex import Ints, Multiplex
from ...network.scale import LIMIT
from ...runtime.progress import Progress
from ...solver.optimum import OptimumSearch
from .module_search import Module, ModuleSearch, SearchSettings

# Finding the components of a large part costs as much as several searches, which look only at its
# hubs. So a part is cut in two only when its number of edges, divided by the number of modules
# taken from it, is at most this.
_EDGES_PER_MODULE_BEFORE_CUT = 250_000


class RankedModule(NamedTuple):
    """A module in the list of results."""

    module: Module
    #: No feasible set within the size limit that avoids the earlier modules has a higher level.
    upper_bound: int


def disjoint_modules(
    multiplex: Multiplex, settings: SearchSettings, count: int, progress: Progress
) -> list[RankedModule]:
    """Return up to ``count`` disjoint modules, best first."""
    ranking: list[RankedModule] = []
    if count == 0:
        return ranking
    parts = _PartQueue(settings)
    parts.add(multiplex)
    progress.report(0, count)
    while part := parts.pop_best(max_modules=count - len(ranking)):
        for module in part.modules:
            _insert(ranking, RankedModule(module, parts.upper_bound))
        if len(ranking) == count:
            break
        progress.report(len(ranking), count)
        parts.add_remainder(part)
    return ranking


def _insert(ranking: list[RankedModule], entry: RankedModule) -> None:
    """Insert a module. One that beats earlier ones takes the bound of its new position."""
    position = bisect.bisect_right(ranking, -entry.module.d, key=lambda other: -other.module.d)
    if position < len(ranking):
        entry = entry._replace(upper_bound=ranking[position].upper_bound)
    ranking.insert(position, entry)


@dataclass
class _Part:
    """Vertices that share no module with the rest of the network."""

    search: ModuleSearch
    #: The level of its modules, or until it has been searched the highest level that is expected.
    expected_d: int
    #: The number of modules that have been taken out since its components were last found.
    modules_taken: int
    #: The best modules that the search found. They have equal levels.
    modules: list[Module] = field(default_factory=list)

    def __lt__(self, other: _Part) -> bool:
        """Put the higher level first, then a part that needs no search, then the lower ids."""
        return self._priority() < other._priority()

    def _priority(self) -> tuple[int, bool, int]:
        return -self.expected_d, not self.modules, int(self.search.multiplex.ids[0])


class _PartQueue:
    """The parts of the network. A part is searched only when no other is known to be as good."""

    def __init__(self, settings: SearchSettings) -> None:
        self._settings = settings
        self._heap: list[_Part] = []
        #: The bounds of all parts in ascending order. They include the part that was popped last,
        #: and those whose search found nothing, since these may still contain a module.
        self._upper_bounds: list[int] = []

    @property
    def upper_bound(self) -> int:
        """A level that no module in any part exceeds."""
        return self._upper_bounds[-1]

    def add(
        self, multiplex: Multiplex, parent: _Part | None = None, modules_taken: int = 0
    ) -> None:
        """Add a part, unless it is proved to have no module. It lies inside ``parent``."""
        inherited_bound = LIMIT if parent is None else parent.search.upper_bound
        search = ModuleSearch(multiplex, self._settings, inherited_bound)
        if search.upper_bound > 0:
            # The parent's search covered these vertices too, so nothing better is expected.
            expected_d = min(search.upper_bound, LIMIT if parent is None else parent.expected_d)
            heapq.heappush(self._heap, _Part(search, expected_d, modules_taken))
            bisect.insort(self._upper_bounds, search.upper_bound)

    def pop_best(self, max_modules: int) -> _Part | None:
        """Remove and return the part with the best modules, or None if no module can be found."""
        while self._heap:
            part = heapq.heappop(self._heap)
            if part.modules:
                del part.modules[max_modules:]
                return part
            self._forget_bound(part)
            part.modules = part.search.run(max_modules)
            bisect.insort(self._upper_bounds, part.search.upper_bound)
            if part.modules:
                part.expected_d = part.modules[0].d
                heapq.heappush(self._heap, part)
        return None

    def add_remainder(self, part: _Part) -> None:
        """Put back what is left of a popped part once its modules are taken out."""
        self._forget_bound(part)
        multiplex = part.search.multiplex
        taken_ids = np.concatenate([module.ids for module in part.modules])
        remainder = multiplex.induced(~np.isin(multiplex.ids, taken_ids))
        modules_taken = part.modules_taken + len(part.modules)
        if modules_taken * _EDGES_PER_MODULE_BEFORE_CUT < remainder.size:
            self.add(remainder, part, modules_taken)
            return
        for half in _halves(remainder, self._settings.solver):
            self.add(half, part)

    def _forget_bound(self, part: _Part) -> None:
        del self._upper_bounds[bisect.bisect_right(self._upper_bounds, part.search.upper_bound) - 1]


def _halves(multiplex: Multiplex, solver: OptimumSearch) -> list[Multiplex]:
    """Divide the components into two groups with about equally many vertices.

    If there is only one component, or none, the result has that many groups.

    The components are the maximal sets that are feasible at the lowest level above 0, because every
    module lies inside one of these.
    """
    label = solver.chooser.feasible_labels(multiplex, solver.k, 1)
    multiplex, label = multiplex.split_by_label(label), label[label >= 0]
    if multiplex.n == 0:
        return []
    # The labels depend on the back end, so each component is known by its first vertex instead.
    positions = np.arange(multiplex.n, dtype=np.int64)
    component: Ints = minimum_by_label(label, positions, int(label.max()) + 1)[label]
    vertices_up_to = np.cumsum(np.bincount(component), dtype=np.int64)
    if len(vertices_up_to) == 1:
        return [multiplex]
    last_of_first_half = np.abs(2 * vertices_up_to[:-1] - multiplex.n).argmin()
    in_first_half = component <= last_of_first_half
    return [multiplex.induced(in_first_half), multiplex.induced(~in_first_half)]
