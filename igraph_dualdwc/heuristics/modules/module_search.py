"""Find one module after another, each among the vertices that the earlier ones have left."""

from __future__ import annotations

import itertools
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...network.labels import sorted_unique
from ...network.multiplex import Ints, Multiplex
from ...runtime.progress import Progress
from ...solver.feasible_sets import FeasibleSets
from ...solver.optimum import OptimumSearch
from . import bounds
from .pools import PoolSampler
from .tabu_search import TabuSearch

# The steps for one module at an effort of 1, which take about a second. A tiny graph gets fewer.
_STEPS_PER_MODULE = 4000
_STEPS_PER_VERTEX = 100
# A tabu search ends after this many steps without a better set. Many short searches find better
# modules than a few long ones.
_PATIENCE = 150
# An exact check of a set costs about as much as this many steps, and one more for this many edges.
_STEPS_PER_CHECK = 10
_EDGES_CHECKED_PER_STEP = 1000
# The bonus of an outsider, in edges, for each side of a light cut to which it is adjacent.
_BRIDGE_BONUS = 2

_NO_IDS = np.empty(0, np.int32)


@dataclass(frozen=True)
class SearchSettings:
    """What the searches for all the modules of one call share."""

    #: The exact solver. It also has k and the vertices that a module must contain.
    solver: OptimumSearch
    max_size: int
    #: The factor by which the number of steps is multiplied.
    effort: float
    rng: np.random.Generator


class Module(NamedTuple):
    """A feasible set within the size limit. A ``d`` of 0 means that none was found."""

    #: The level of its minimum degree in H.
    d: int
    ids: Ints
    #: No feasible set within the size limit that avoids the earlier modules has a higher level.
    upper_bound: int = 0


def disjoint_modules(
    multiplex: Multiplex, settings: SearchSettings, count: int, progress: Progress
) -> list[Module]:
    """Return up to ``count`` disjoint modules, best first."""
    modules: list[Module] = []
    while len(modules) < count:
        progress.report(len(modules), count)
        module = ModuleSearch(multiplex, settings).run()
        if module.d == 0:
            break
        multiplex = multiplex.induced(~np.isin(multiplex.ids, module.ids))
        # A module that beats earlier ones goes before them, and takes the bound of that position.
        position = sum(earlier.d >= module.d for earlier in modules)
        if position < len(modules):
            module = module._replace(upper_bound=modules[position].upper_bound)
        modules.insert(position, module)
    return modules


class ModuleSearch:
    """The search for the best module in one multiplex: a tabu search with many restarts."""

    def __init__(self, multiplex: Multiplex, settings: SearchSettings) -> None:
        self._multiplex = multiplex
        self._solver = settings.solver
        self._max_size = settings.max_size
        self._effort = settings.effort
        self._rng = settings.rng
        self._required = _NO_IDS if self._solver.required is None else self._solver.required
        self._best = Module(0, self._required)
        self._upper_bound = 0
        #: The work that is still allowed and the work done so far, in steps on a small set.
        self._step_limit = 0.0
        self._steps_taken = 0.0
        self._visits = np.zeros(int(multiplex.ids.max(initial=0)) + 1, np.int64)

    def run(self) -> Module:
        """Return the best module that the search finds, with its bound."""
        solver, max_size, multiplex = self._solver, self._max_size, self._multiplex
        optimum = solver.optimum(multiplex)
        if optimum is None or optimum.d == 0:
            return self._best
        for ids in optimum.vertex_sets:
            if len(ids) <= max_size:
                return Module(optimum.d, np.array(ids, np.int32), optimum.d)
        strength_bounds = bounds.strength_bounds(multiplex, max_size)
        self._upper_bound = min(optimum.d, solver.highest_possible_d(multiplex, strength_bounds))

        # The first search runs inside the exact optimum. What it finds there is usually good enough
        # to rule out most of the network.
        pools = PoolSampler(optimum.inside, max_size, self._visits, self._rng)
        previous_d, has_improved = -1, False
        for restart in itertools.count():
            steps = min(_STEPS_PER_MODULE, _STEPS_PER_VERTEX * multiplex.n)
            self._step_limit = self._effort * steps
            if not self._accept_sets_that_fit(pools.region):
                if self._steps_taken >= self._step_limit and restart > 0:
                    break
                self._tabu_search(pools, restart, from_best=has_improved)
            has_improved = self._best.d > previous_d
            if has_improved:
                previous_d = self._best.d
                region = None
                if self._best.d < self._upper_bound:
                    region = bounds.candidate_region(solver, multiplex, self._best.d + 1, max_size)
                if region is None:
                    return self._best._replace(upper_bound=self._best.d)
                multiplex = region.multiplex
                pools = PoolSampler(region, max_size, self._visits, self._rng)
        upper_bound = bounds.upper_bound(
            solver, multiplex, max_size, low=self._best.d + 1, high=self._upper_bound
        )
        return self._best._replace(upper_bound=upper_bound)

    def _accept_sets_that_fit(self, region: FeasibleSets) -> bool:
        """Solve exactly the sets of the region that fit. Return whether one is a better module."""
        fitting = np.flatnonzero(np.bincount(region.label)[region.label] <= self._max_size)
        return len(fitting) > 0 and self._accept_if_better(region.multiplex, fitting)

    def _tabu_search(self, pools: PoolSampler, restart: int, *, from_best: bool) -> None:
        """Grow a set and swap its vertices. Whenever the set is feasible, raise the target."""
        pool, seeds = pools.draw(restart, self._best.ids if from_best else self._required)
        fixed = np.flatnonzero(np.isin(pool.ids, self._required))
        k, size = self._solver.k, min(self._max_size, pool.n)
        if restart % 4 == 3 and not from_best:  # a small set may be feasible where no large one is
            smallest = max(len(fixed), 1 + max(bounds.fewest_neighbours(pool, k, self._best.d + 1)))
            size = int(self._rng.integers(min(smallest, size), size + 1))
        search = TabuSearch(pool, size, fixed, self._rng)
        search.set_target(k, self._best.d + 1 if restart % 2 else self._upper_bound)
        search.grow(seeds)
        self._accept_if_better(pool, search.members)

        search.set_target(k, self._best.d + 1)
        patience = min(_PATIENCE, 2 * pool.n)
        last_step = patience
        while search.steps < last_step and self._best.d < self._upper_bound:
            if self._steps_taken + search.cost > self._step_limit + _PATIENCE:
                break
            if not search.meets_target():
                search.step()
            elif self._accept_if_better(pool, search.members):
                search.set_target(k, self._best.d + 1)
                last_step = search.steps + patience
            else:  # all degrees are high enough, so G has a cut below k
                search.step(_BRIDGE_BONUS * self._adjacent_sides(pool, search.members))
                last_step -= _STEPS_PER_CHECK
        self._accept_if_better(pool, search.members)
        self._visits[pool.ids[np.r_[seeds, search.members]]] += 1
        self._steps_taken += search.cost

    def _accept_if_better(self, multiplex: Multiplex, vertices: Ints) -> bool:
        """Solve exactly among these vertices. Return whether that gave a new best module."""
        subgraph = multiplex.induced_by_ids(multiplex.ids[vertices])
        self._steps_taken += _STEPS_PER_CHECK + subgraph.size / _EDGES_CHECKED_PER_STEP
        better = self._solver.optimum_between(subgraph, self._best.d + 1, self._upper_bound)
        if better is None:
            return False
        self._best = Module(better.d, better.first)
        return True

    def _adjacent_sides(self, pool: Multiplex, members: Ints) -> Ints:
        """Return, for each vertex, how many sides of the members' light cuts it is adjacent to.

        The sides are the maximal k-edge-connected subgraphs among the members, and each member that
        is in none of them.
        """
        within = np.full(pool.n, -1, np.int32)
        within[members] = 0
        side = self._solver.chooser.feasible_sets(pool, self._solver.k, 0, within)
        is_alone = (side < 0) & (within == 0)
        side = np.where(is_alone, pool.n + np.arange(pool.n, dtype=np.int64), side)
        g = pool.layers[0]
        vertex = np.concatenate([g.u, g.v], dtype=np.int64)
        neighbour_side = side[np.concatenate([g.v, g.u])]
        vertex_and_side = (vertex << 32 | neighbour_side)[neighbour_side >= 0]
        return np.bincount(sorted_unique(vertex_and_side) >> 32, minlength=pool.n)
