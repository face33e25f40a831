"""The search for the best module: many short tabu searches, in a region that keeps shrinking.

Whenever a better module is found, the region shrinks to the vertices that could be in a still
better one. If none are left, the module is proved to be optimal.
"""

from __future__ import annotations

import itertools
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...network.labels import sorted_unique
from ...network.multiplex import Ints, Multiplex
from ...solver.feasible_sets import FeasibleSets
from ...solver.optimum import OptimumSearch
from ...solver.trials import highest_possible_d
from . import bounds
from .pools import PoolSampler, VisitCounts
from .tabu_search import TabuSearch
from .two_vertices import best_feasible_pair

# The steps for one module at an effort of 1, which take about a second. A tiny graph gets fewer.
_STEPS_PER_MODULE = 4000
_STEPS_PER_VERTEX = 100
# A tabu search ends after this many steps without a better set. Many short searches find better
# modules than a few long ones.
_PATIENCE = 150
# An exact check of a set costs a fixed number of steps, plus a number that grows with its edges.
_STEPS_PER_CHECK = 10
_EDGES_CHECKED_PER_STEP = 1000
# If the set has a cut below k in G, an outsider gets this bonus, in edges, for each side of the cut
# to which it is adjacent.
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


class ModuleSearch:
    """The search for the best module in ``multiplex``.

    The caller must know that no module has a level above ``known_bound``.

    The constructor solves the problem without the size limit, which gives a first `upper_bound`.
    """

    def __init__(self, multiplex: Multiplex, settings: SearchSettings, known_bound: int) -> None:
        self.multiplex = multiplex
        self._solver = settings.solver
        self._max_size = settings.max_size
        self._effort = settings.effort
        self._rng = settings.rng
        self._required = _NO_IDS if self._solver.required is None else self._solver.required
        self._best = Module(0, self._required)
        #: The work done so far, as a number of steps on a small set.
        self._steps_taken = 0.0
        self._optimum = self._solver.optimum(multiplex)
        #: No module has a higher level. `run` lowers this bound as far as it can prove.
        self.upper_bound = 0 if self._optimum is None else min(self._optimum.d, known_bound)

    def run(self, max_modules: int) -> list[Module]:
        """Return the best module that the search finds, or an empty list. Call this only once.

        If sets of the exact optimum fit, up to ``max_modules`` of those are returned instead. They
        are disjoint, and equally good.
        """
        optimum, self._optimum = self._optimum, None
        if optimum is None or self.upper_bound == 0:
            return []
        fitting = (ids for ids in optimum.vertex_sets if len(ids) <= self._max_size)
        if chosen := list(itertools.islice(fitting, max_modules)):
            return [Module(optimum.d, np.array(ids, np.int32)) for ids in chosen]
        strength_bounds = bounds.strength_bounds(self.multiplex, self._max_size)
        self.upper_bound = min(
            self.upper_bound,
            highest_possible_d(self.multiplex, strength_bounds, self._solver.required),
        )
        self.upper_bound = self._search_with_restarts(optimum.inside)
        return [self._best] if self._best.d > 0 else []

    def _search_with_restarts(self, optimum: FeasibleSets) -> int:
        """Improve the best module until the effort is used up, and return a bound on the level."""
        visits = VisitCounts(self.multiplex.ids)
        # The first search runs inside the exact optimum. What it finds there is usually good enough
        # to rule out most of the network.
        pools = PoolSampler(optimum, self._max_size, visits, self._rng)
        self._tabu_search(pools, restart=0, from_best=False)
        pair = best_feasible_pair(self.multiplex, self._solver.k, self._best.d + 1, self._required)
        if pair is not None:
            self._accept_if_better(self.multiplex, pair)
        if self._max_size == 2:
            return self._best.d

        candidates = self.multiplex
        region_d = 0  # the candidates contain every module of this level or above
        restart = 1
        while self._best.d < self.upper_bound:
            has_improved = self._best.d >= region_d
            if has_improved:
                region_d = self._best.d + 1
                region = bounds.candidate_region(self._solver, candidates, region_d, self._max_size)
                if region is None:
                    break
                candidates = region.multiplex
                pools = PoolSampler(region, self._max_size, visits, self._rng)
                if self._accept_sets_that_fit(region):
                    continue
            if self._steps_taken >= self._step_limit(candidates):
                return bounds.upper_bound(
                    self._solver, candidates, self._max_size, low=region_d, high=self.upper_bound
                )
            self._tabu_search(pools, restart, from_best=has_improved)
            restart += 1
        return self._best.d

    def _step_limit(self, region: Multiplex) -> float:
        return self._effort * min(_STEPS_PER_MODULE, _STEPS_PER_VERTEX * region.n)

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
        # Odd restarts grow the set towards the next level, and even ones towards the upper bound.
        search.set_target(k, self._best.d + 1 if restart % 2 else self.upper_bound)
        search.grow(seeds)
        self._accept_if_better(pool, search.members)

        search.set_target(k, self._best.d + 1)
        patience = min(_PATIENCE, 2 * pool.n)
        last_step = patience
        # A search that has begun may overrun the effort a little, so that it is not wasted.
        step_limit = self._step_limit(pools.region.multiplex) + _PATIENCE
        while search.steps < last_step and self._best.d < self.upper_bound:
            if self._steps_taken + search.cost > step_limit:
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
        pools.visits.record(pool.ids[np.r_[seeds, search.members]])
        self._steps_taken += search.cost

    def _accept_if_better(self, multiplex: Multiplex, vertices: Ints) -> bool:
        """Solve exactly among these vertices. Return whether that gave a new best module."""
        subgraph = multiplex.induced_by_ids(multiplex.ids[vertices])
        self._steps_taken += _STEPS_PER_CHECK + subgraph.size / _EDGES_CHECKED_PER_STEP
        better = self._solver.optimum_between(subgraph, self._best.d + 1, self.upper_bound)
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
        side = self._solver.chooser.feasible_labels(pool, self._solver.k, 0, within)
        is_alone = (side < 0) & (within == 0)
        side = np.where(is_alone, pool.n + np.arange(pool.n, dtype=np.int64), side)
        g = pool.layers[0]
        vertex = np.concatenate([g.u, g.v], dtype=np.int64)
        neighbour_side = side[np.concatenate([g.v, g.u])]
        vertex_and_side = (vertex << 32 | neighbour_side)[neighbour_side >= 0]
        return np.bincount(sorted_unique(vertex_and_side) >> 32, minlength=pool.n)
