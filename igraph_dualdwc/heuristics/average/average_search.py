"""Alternate between lowering the upper bound and finding denser sets, until the two are close."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ...connectivity.chooser import BackendChooser
from ...network.multiplex import Edges, Mask, Multiplex
from ...runtime.progress import Progress
from ...solver.optimum import OptimumSearch
from .certificate import Floats, UnionEdges
from .local_search import NO_SET, DenseSet, LocalSearch, densest_of
from .relaxation import Relaxation

# After 2,000 iterations of the relaxation the bound hardly moves. A tiny graph needs fewer.
_MAX_ROUNDS = 20
_ITERATIONS_PER_ROUND = 100
_ITERATIONS_PER_VERTEX = 4
# The search ends early once the bound is within this share of the best set, but only if a round is
# expensive, which is when more than this many edges are active.
_ACCEPTABLE_GAP = 0.005
_EXPENSIVE_EDGE_COUNT = 20_000
# To turn fractional memberships into sets ("rounding"), this many thresholds are tried. The local
# search then improves this many of the densest sets.
_THRESHOLD_COUNT = 8
_SETS_TO_IMPROVE = 2


class BoundedSet(NamedTuple):
    """The densest set that was found, and a density that no feasible set exceeds."""

    best: DenseSet
    upper_bound: Fraction


def search_densest_set(
    chooser: BackendChooser, multiplex: Multiplex, k: int, progress: Progress
) -> BoundedSet | None:
    """Search for the densest k-edge-connected set. Return None if no set is k-edge-connected.

    The multiplex has G and a single H. Densities are in the units of H.
    """
    multiplex = multiplex.split_by_label(chooser.feasible_labels(multiplex, k, 0))
    min_degree_optimum = OptimumSearch(chooser, k).optimum(multiplex)
    if min_degree_optimum is None:
        return None
    local_search = LocalSearch(chooser, multiplex, k)
    best = local_search.repair(np.isin(multiplex.ids, min_degree_optimum.members))
    if multiplex.layers[1].size == 0:
        return BoundedSet(best, best.density)
    best = densest_of(best, local_search.repair(np.ones(multiplex.n, bool)))

    # The relaxation measures densities in edges of the mean weight.
    mean_weight = float(multiplex.layers[1].weights.mean())
    edges = _scaled_union(multiplex, k, mean_weight)
    relaxation = Relaxation(edges, start=np.isin(multiplex.ids, best.ids))
    relaxation.activate(best.density / mean_weight)
    upper_bound = mean_weight * relaxation.upper_bound()
    for round_number in range(_MAX_ROUNDS):
        # A denser set would exceed the best density by at least this fraction. If the bound is
        # closer than that, the best set is optimal.
        if upper_bound - best.density < Fraction(1, len(best.ids) * multiplex.n):
            return BoundedSet(best, best.density)
        active = multiplex.induced(relaxation.active)
        is_close = upper_bound <= (1 + _ACCEPTABLE_GAP) * best.density
        if is_close and active.size > _EXPENSIVE_EDGE_COUNT:
            break
        progress.report(round_number, _MAX_ROUNDS, f"within {upper_bound / best.density - 1:.1%}")
        iterations = min(_ITERATIONS_PER_ROUND, _ITERATIONS_PER_VERTEX * active.n)
        relaxation.iterate(iterations, best.density / mean_weight)

        if round_number % 3 == 1:  # rounding costs as much as several rounds of iterations
            membership = relaxation.membership
            best = _round_and_improve(
                LocalSearch(chooser, active, k),
                _threshold_sets(active, membership[relaxation.active], round_number),
                best,
                # This varies between 0 and 2/3, so that each rounding tries other vertices.
                admission=(round_number % 5) / 6,
            )
            typical_membership = np.median(membership[np.isin(multiplex.ids, best.ids)])
            joined = local_search.join_and_repair(membership > typical_membership / 2)
            if joined is not NO_SET:
                best = densest_of(best, local_search.improve(joined))
        relaxation.activate(best.density / mean_weight)
        upper_bound = min(upper_bound, mean_weight * relaxation.upper_bound())
    return BoundedSet(best, Fraction(upper_bound))


def _scaled_union(multiplex: Multiplex, k: int, mean_weight: float) -> UnionEdges:
    """Return the union of G and H, scaled so that k and the mean weight of H are both 1.

    Capacities are capped at k. That tightens the bound, and every feasible set stays feasible.
    """
    g, h = multiplex.layers
    demand = float(multiplex.scales[0].demand(k))
    weight_and_capacity = np.zeros((g.size + h.size, 2))
    weight_and_capacity[g.size :, 0] = h.weights / mean_weight
    weight_and_capacity[: g.size, 1] = np.minimum(g.weights / demand, 1)
    union = Edges.simple(np.r_[g.u, h.u], np.r_[g.v, h.v], weight_and_capacity)
    weight, capacity = np.ascontiguousarray(union.weights.T)
    return UnionEdges(union.u, union.v, weight, capacity)


def _threshold_sets(multiplex: Multiplex, membership: Floats, round_number: int) -> list[Mask]:
    """Return several sets that each consist of the vertices with the highest memberships.

    One has all vertices, and one is the densest in H of all sets of this form. The others come from
    thresholds that shift from round to round.
    """
    n, h = multiplex.n, multiplex.layers[1]
    rank = np.argsort(np.argsort(-membership, kind="stable"))
    prefix_weights = np.cumsum(np.bincount(np.maximum(rank[h.u], rank[h.v]), h.weights, n))
    prefix_densities = prefix_weights / np.arange(1, n + 1, dtype=np.int64)
    positions = np.arange(_THRESHOLD_COUNT, dtype=float) + (round_number % 4) / 4
    thresholds = membership.max() * positions**2 / _THRESHOLD_COUNT**2
    sizes = {n, int(prefix_densities.argmax()) + 1}
    sizes.update(int(np.count_nonzero(membership > threshold)) for threshold in thresholds)
    return [rank < size for size in sorted(sizes)]


def _round_and_improve(
    local_search: LocalSearch, candidates: list[Mask], best: DenseSet, *, admission: float
) -> DenseSet:
    """Repair the candidates, improve the densest of them and ``best``, and return the winner."""
    repaired = sorted(map(local_search.repair, candidates), key=lambda result: -result.density)
    for start in repaired[:_SETS_TO_IMPROVE]:
        if start is not NO_SET:
            best = densest_of(best, local_search.improve(start))
    best = densest_of(best, local_search.densest_component(best))
    return densest_of(best, local_search.improve(best, admission))
