"""What a limit on size rules out, beyond what the exact solver does."""

from __future__ import annotations

import numpy as np

from ...network.multiplex import Edges, Ints, Multiplex, sorting_order
from ...runtime.interrupts import defer_signals
from ...solver.feasible_sets import FeasibleSets, feasible_sets
from ...solver.optimum import OptimumSearch

# igraph compares so many neighbours in about a third of a second. Past that, pruning stops.
_MOST_COMPARISONS = 100_000_000
# Pruning goes on while a round removes this share of the edges.
_WORTH_A_ROUND = 0.02
# With weights there are billions of levels, and a bound needs only its first digits.
_HALVINGS = 12


def highest_possible(multiplex: Multiplex, size: int) -> Ints:
    """For each vertex, its minimum degree if it kept just its ``size - 1`` heaviest edges."""
    levels = []
    for edges, scale in zip(multiplex.layers[1:], multiplex.scales[1:]):
        strength = np.minimum(degree := edges.degrees(multiplex.n), size - 1)
        if edges.w is not None:
            ends, weights = np.concatenate(edges.ends), np.tile(edges.w, 2)
            order = np.argsort(-weights, kind="stable")
            order = order[sorting_order(ends[order])]
            total, first = np.cumsum(np.r_[0, weights[order]]), np.cumsum(degree) - degree
            strength = total[first + strength] - total[first]
        levels.append(scale.levels(strength))
    lowest: Ints = np.min(levels, axis=0)
    return lowest


def region(search: OptimumSearch, multiplex: Multiplex, d: int, size: int) -> FeasibleSets | None:
    """Sets that hold every (k, d)-feasible set of at most ``size`` vertices; None if none can be.

    Edges are dropped only between vertices that no such set holds together.
    """
    allowance = _MOST_COMPARISONS
    while sets := feasible_sets(search.chooser, multiplex, search.k, d, search.required):
        sets, need = sets.inside, multiplex.demands(search.k, d)[:, 0].tolist()
        inside, layers = sets.multiplex, list(sets.multiplex.layers)
        for at, edges in enumerate(layers):
            neighbours = -(-need[at] // int(edges.weights.max()))
            if (shared := 2 * neighbours - size) > 0:
                allowance -= int(np.square(edges.degrees(inside.n)).sum())
                if allowance >= 0:
                    layers[at] = _in_triangles(inside.n, edges, shared)
        multiplex = Multiplex(inside.ids, tuple(layers), inside.scales)
        multiplex = multiplex.induced(highest_possible(multiplex, size) >= d)
        if not multiplex.n:
            break
        if multiplex.size >= (1 - _WORTH_A_ROUND) * inside.size:
            return sets
    return None


def _in_triangles(n: int, edges: Edges, shared: int) -> Edges:
    """Two neighbours with d neighbours each among s vertices have 2d - s of them in common."""
    graph, degree = edges.to_igraph(n), edges.degrees(n)
    with defer_signals():
        dice = np.array(graph.similarity_dice(pairs=graph.get_edgelist(), loops=False))
    return edges.where(np.rint(dice * (degree[edges.u] + degree[edges.v]) / 2) >= shared)


def upper_bound(
    search: OptimumSearch, multiplex: Multiplex, size: int, reached: int, high: int
) -> int:
    """A d above which no set of this size is feasible, given that ``high`` is one."""
    low = reached
    for _ in range(_HALVINGS):
        if low >= high:
            break
        d = (low + high + 1) // 2
        if sets := region(search, multiplex, d, size):
            low, multiplex = d, sets.multiplex
        else:
            high = d - 1
    return high
