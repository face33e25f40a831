"""Upper bounds on the minimum degree of a feasible set that has at most ``max_size`` vertices.

The exact solver's bounds ignore the size. Two further rules use it:

* A member has at most ``max_size - 1`` neighbours in the set (`strength_bounds`).
* Two adjacent members with t neighbours each have at least ``2t - max_size`` of them in common
  (`_edges_with_common_neighbours`).
"""

from __future__ import annotations

import numpy as np

from ...igraph_workarounds.signals import defer_signals
from ...network.multiplex import Edges, Ints, Multiplex, sorting_order
from ...solver.feasible_sets import FeasibleSets, feasible_sets
from ...solver.optimum import OptimumSearch

# igraph compares this many neighbours in about a third of a second. Once one call of
# `candidate_region` has used them up, it no longer counts common neighbours.
_MAX_COMPARISONS = 100_000_000
# Pruning continues while a round removes at least this share of the edges.
_MIN_SHARE_PRUNED = 0.02
# With weights there are billions of levels, but only the first digits of a bound are of interest.
_MAX_BISECTIONS = 12


def strength_bounds(multiplex: Multiplex, max_size: int) -> Ints:
    """Return, for each vertex, the highest level that it can have in a set of this size.

    That is the total weight of its ``max_size - 1`` heaviest edges, in the H where this is lowest.
    """
    levels = [
        scale.levels(_sum_of_heaviest_edges(edges, multiplex.n, max_size - 1))
        for edges, scale in zip(multiplex.layers[1:], multiplex.scales[1:])
    ]
    lowest: Ints = np.min(levels, axis=0)
    return lowest


def _sum_of_heaviest_edges(edges: Edges, n: int, count: int) -> Ints:
    """Return the total weight of the ``count`` heaviest edges at each of the ``n`` vertices."""
    degree = edges.degrees(n)
    counted = np.minimum(degree, count)
    if edges.w is None:
        return counted
    if degree.max(initial=0) <= count:
        return edges.strengths(n)
    # The order among equal weights does not change the sums, so this sort need not be stable.
    edges = edges.take(np.argsort(-edges.w))
    endpoints = np.column_stack([edges.u, edges.v]).ravel()
    weights_by_vertex = edges.weights[sorting_order(endpoints) // 2]
    running_total = np.cumsum(np.r_[0, weights_by_vertex], dtype=np.int64)
    first = np.cumsum(degree, dtype=np.int64) - degree
    sums: Ints = running_total[first + counted] - running_total[first]
    return sums


def fewest_neighbours(multiplex: Multiplex, k: int, d: int) -> list[int]:
    """Return, for each layer, how many neighbours a member of a (k, d)-feasible set must have."""
    demands = multiplex.demands(k, d)[:, 0].tolist()
    heaviest = [int(edges.weights.max(initial=1)) for edges in multiplex.layers]
    return [(demand + weight - 1) // weight for demand, weight in zip(demands, heaviest)]


def candidate_region(
    solver: OptimumSearch, multiplex: Multiplex, d: int, max_size: int
) -> FeasibleSets | None:
    """Return disjoint sets that contain every (k, d)-feasible set of at most ``max_size`` vertices.

    The result is None if it is proved that there is no such set. An edge is removed only if no such
    set contains both its ends, so these sets keep all their edges.
    """
    comparisons_left = _MAX_COMPARISONS
    while sets := feasible_sets(solver.chooser, multiplex, solver.k, d, solver.required):
        region = sets.inside.multiplex
        layers = list(region.layers)
        for index, neighbours in enumerate(fewest_neighbours(region, solver.k, d)):
            min_common = 2 * neighbours - max_size
            if min_common <= 0:
                continue
            comparisons_left -= int(np.square(layers[index].degrees(region.n)).sum())
            if comparisons_left >= 0:
                layers[index] = _edges_with_common_neighbours(layers[index], region.n, min_common)
        multiplex = Multiplex(region.ids, tuple(layers), region.scales)
        multiplex = multiplex.induced(strength_bounds(multiplex, max_size) >= d)
        if multiplex.n == 0:
            return None
        if multiplex.size >= (1 - _MIN_SHARE_PRUNED) * region.size:
            return sets.inside
    return None


def _edges_with_common_neighbours(edges: Edges, n: int, min_common: int) -> Edges:
    """Return the edges whose two ends have at least ``min_common`` neighbours in common."""
    graph, degree = edges.to_igraph(n), edges.degrees(n)
    similarities = []
    for block in edges.blocks():  # Ctrl-C is handled between the blocks
        pairs = list(zip(block.u.tolist(), block.v.tolist()))
        with defer_signals():
            similarities.append(np.array(graph.similarity_dice(pairs=pairs, loops=False), float))
    dice = np.concatenate(similarities)
    # The Dice similarity is the number of common neighbours divided by the mean of the degrees.
    common = np.rint(dice * (degree[edges.u] + degree[edges.v]) / 2)
    return edges.where(common >= min_common)


def upper_bound(
    solver: OptimumSearch, multiplex: Multiplex, max_size: int, *, low: int, high: int
) -> int:
    """Lower the bound ``high`` towards ``low`` by bisection, and return the new bound.

    No feasible set of at most ``max_size`` vertices has a level above the result, provided that
    none has a level above ``high``.
    """
    for _ in range(_MAX_BISECTIONS):
        if low >= high:
            break
        middle = (low + high + 1) // 2
        if region := candidate_region(solver, multiplex, middle, max_size):
            low, multiplex = middle, region.multiplex
        else:
            high = middle - 1
    return high
