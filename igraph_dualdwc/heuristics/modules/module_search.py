"""Find one module after another, each among the vertices that the earlier ones have left."""

from __future__ import annotations

import itertools
import math
from typing import NamedTuple

import numpy as np

from ...network.labels import sorted_unique
from ...network.multiplex import Ints, Multiplex
from ...runtime.progress import Progress
from ...solver.feasible_sets import FeasibleSets
from ...solver.optimum import OptimumSearch
from . import bounds
from .pools import Pools
from .swaps import Walk

# The steps for one module at an effort of 1, which take about a second; fewer on a tiny graph.
_STEPS, _STEPS_A_VERTEX = 4000, 100
# A walk ends after so many steps with nothing better. Many short walks beat a few long ones.
_PATIENCE = 150
# An exact check of a set costs about as much as this many steps.
_STEPS_A_CHECK = 10
# An edge to one more side of a light cut counts as much as this many edges that were lacking.
_BRIDGE = 2


class Module(NamedTuple):
    d: int
    ids: Ints
    #: No set that is feasible, fits and avoids the earlier modules is above this.
    bound: int = 0


def modules(
    search: OptimumSearch,
    whole: Multiplex,
    size: int,
    top: int,
    seed: int,
    effort: float,
    bar: Progress,
) -> list[Module]:
    """Up to ``top`` disjoint modules, best first."""
    found: list[Module] = []
    rng = np.random.default_rng(seed)
    while len(found) < top:
        bar.report(len(found), top)
        module = _Hunt(search, whole, size, rng).best_module(effort)
        if not module.d:
            break
        whole = whole.induced(~np.isin(whole.ids, module.ids))
        # One that beats earlier ones goes before them, and takes the bound of its new place.
        place = sum(other.d >= module.d for other in found)
        found.insert(place, module._replace(bound=[*found, module][place].bound))
    return found


class _Hunt:
    """The search for one module. Its d stays 0 while none is found."""

    def __init__(
        self, search: OptimumSearch, whole: Multiplex, size: int, rng: np.random.Generator
    ):
        self._search, self._whole, self._size, self._rng = search, whole, size, rng
        self._required = np.empty(0, np.int32) if search.required is None else search.required
        self._best, self._high, self._spent = Module(0, self._required), 0, 0
        self._visits = np.zeros(int(whole.ids.max(initial=0)) + 1, np.int64)

    def best_module(self, effort: float) -> Module:
        search, size, rest = self._search, self._size, self._whole
        exact = search.optimum(rest)
        if exact is None or exact.d == 0:
            return self._best
        for ids in exact.vertex_sets:
            if len(ids) <= size:
                return Module(exact.d, np.array(ids), exact.d)
        self._high = min(
            exact.d, search.highest_possible_d(rest, bounds.highest_possible(rest, size))
        )
        # A first walk in the exact optimum most often rules out the greater part of the network.
        pools, reached = Pools(exact.inside, size, self._visits), -1
        fresh = False
        for turn in itertools.count():
            if not self._takes_what_fits(pools.sets):
                self._walk(pools, turn, fresh)
            if fresh := self._best.d > reached:
                reached = self._best.d
                better = reached < self._high and bounds.region(search, rest, reached + 1, size)
                if not better:
                    return self._best._replace(bound=reached)
                rest, pools = better.multiplex, Pools(better, size, self._visits)
            elif self._spent >= effort * min(_STEPS, _STEPS_A_VERTEX * rest.n):
                break
        bound = bounds.upper_bound(search, rest, size, reached + 1, self._high)
        return self._best._replace(bound=bound)

    def _takes_what_fits(self, sets: FeasibleSets) -> bool:
        """Where the bounds have left a set within the size, there is nothing to search for."""
        fitting = np.flatnonzero(np.bincount(sets.label)[sets.label] <= self._size)
        return len(fitting) > 0 and self._improves(sets.multiplex, fitting)

    def _walk(self, pools: Pools, turn: int, from_the_best: bool) -> None:
        """Grow a set, then swap its vertices. Each time that it is feasible, aim one higher."""
        around = self._best.ids if from_the_best else self._required
        pool, start = pools.draw(turn, around, self._rng)
        fixed = np.flatnonzero(np.isin(pool.ids, self._required))
        size, k = min(self._size, pool.n), self._search.k
        if turn % 4 == 3 and not from_the_best:  # a small set may be feasible where no large one is
            need = pool.demands(k, self._best.d + 1)[:, 0].tolist()
            heaviest = (int(edges.weights.max(initial=1)) for edges in pool.layers)
            fewest = max(
                len(fixed), *(1 + math.ceil(own / most) for own, most in zip(need, heaviest))
            )
            size = int(self._rng.integers(min(fewest, size), size + 1))
        walk = Walk(pool, size, fixed, self._rng)
        walk.aim_at(k, self._best.d + 1 if turn % 2 else self._high)
        walk.grow(start)
        self._improves(pool, walk.members)
        walk.aim_at(k, self._best.d + 1)
        deadline = patience = min(_PATIENCE, 2 * pool.n)
        while walk.steps < deadline and self._best.d < self._high:
            if not walk.lacks_nothing():
                walk.step()
            elif self._improves(pool, walk.members):
                walk.aim_at(k, self._best.d + 1)
                deadline = walk.steps + patience
            else:  # the degrees are there, so G has a light cut
                walk.step(_BRIDGE * self._sides_reached(pool, walk.members))
                deadline -= _STEPS_A_CHECK
        self._improves(pool, walk.members)
        self._visits[pool.ids[np.r_[start, walk.members]]] += 1
        self._spent += walk.steps + size // 2

    def _improves(self, pool: Multiplex, members: Ints) -> bool:
        """Take the exact optimum among these vertices, if it is better than the best so far."""
        self._spent += _STEPS_A_CHECK
        found = self._search.optimum_between(
            pool.induced_by_ids(pool.ids[members]), self._best.d + 1, self._high
        )
        if found:
            self._best = Module(found.d, found.first)
        return bool(found)

    def _sides_reached(self, pool: Multiplex, members: Ints) -> Ints:
        """For each vertex, how many sides of the members' light cuts it has an edge to."""
        within = np.full(pool.n, -1, np.int32)
        within[members] = 0
        side = self._search.chooser.feasible_sets(pool, self._search.k, 0, within)
        side = np.where((side < 0) & (within == 0), pool.n + np.arange(pool.n), side)
        ends = pool.layers[0].ends
        near, far = np.concatenate(ends, dtype=np.int64), side[np.concatenate(ends[::-1])]
        return np.bincount(sorted_unique((near << 32 | far)[far >= 0]) >> 32, minlength=pool.n)
