"""The level of every vertex, by divide and conquer: its highest d at one k, or its highest k.

The feasible sets at a middle level divide the problem in two. The higher levels depend only on the
edges inside those sets. The lower levels depend only on the other edges, once each set has been
contracted to a supernode, since the set stays feasible at every lower level. So an edge is handled
once for each halving of the range of levels, and not once for each level.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..connectivity.chooser import BackendChooser
from ..network.labels import in_marked_set, minimum_by_label, representative_ids, sorted_unique
from ..network.multiplex import Edges, Ints, Mask, Multiplex, new_positions
from ..network.scale import LIMIT
from ..runtime.progress import SILENT, Progress
from .vertex_sets import VertexSets


@dataclass(frozen=True)
class Hierarchy:
    #: For each vertex, the highest level of a feasible set that contains it, or -1.
    coreness: Ints
    #: The labels of the *peaks*: the maximal feasible sets that contain no set of a higher level.
    peak: Ints


def decompose(
    chooser: BackendChooser, multiplex: Multiplex, k: int | None, progress: Progress = SILENT
) -> Hierarchy:
    """Find each vertex's highest d at this k or, if k is None, its highest k in G.

    The ids of the multiplex must be 0 to n - 1.
    """
    coreness, peak = np.full((2, multiplex.n), -1, np.int64)
    subproblems = _Subproblems(chooser, multiplex, k)
    finished_count = multiplex.n - subproblems.graph.n
    while subproblems.graph.n:
        progress.report(finished_count, multiplex.n)
        subproblems.tighten_ranges()
        vertices, labels = subproblems.vertices, subproblems.labels
        is_supernode = subproblems.is_supernode
        is_open = (subproblems.low < subproblems.high)[labels]
        finished = ~is_supernode & ~is_open
        coreness[vertices[finished]] = subproblems.low[labels[finished]]
        # A supernode stands for a set of a higher level, so a set that has one is not a peak.
        peak_labels = representative_ids(labels, vertices)
        peak_labels[in_marked_set(labels, is_supernode)] = -1
        peak[vertices[finished]] = peak_labels[finished]
        finished_count += int(finished.sum())
        subproblems.bisect(is_open)
    return Hierarchy(coreness, peak)


def peaks(
    chooser: BackendChooser, multiplex: Multiplex, k: int, progress: Progress
) -> list[tuple[int, list[int]]]:
    """Return the level and the vertex ids of each peak, highest first and then largest first."""
    hierarchy = decompose(chooser, multiplex, k, progress)
    coreness = hierarchy.coreness.tolist()
    by_size = VertexSets.from_labels(multiplex.ids, hierarchy.peak)
    return sorted(((coreness[ids[0]], ids) for ids in by_size), key=lambda peak: -peak[0])


class _Subproblems:
    """The vertex sets whose levels are still being bisected.

    Each set has a range [low, high]. It is feasible at ``low``, and every part of it with a level
    above ``high`` has been contracted to a supernode. The sets are the components of one multiplex,
    so that a single call to the back end bisects them all.
    """

    def __init__(self, chooser: BackendChooser, multiplex: Multiplex, k: int | None) -> None:
        self._chooser, self._k = chooser, k
        self._round = 0
        labels = chooser.feasible_labels(multiplex, k or 1, 0)
        self.graph, self.labels = multiplex.split_by_label(labels), labels[labels >= 0]
        #: For each vertex of `graph`, its id in the network; for a supernode, that of a member.
        self.vertices = self.graph.ids
        self.is_supernode = np.zeros(self.graph.n, bool)
        #: An upper bound on each vertex's level.
        self.bounds = chooser.core_bounds(self.graph, k or 1, 0, "d" if k else "k")
        # The ranges are indexed by label. The lowest d is 0, and the lowest k is 1.
        self.low = np.full(multiplex.n, 0 if k else 1, np.int64)
        self.high = np.full(multiplex.n, LIMIT, np.int64)

    def tighten_ranges(self) -> None:
        """Narrow each range without any cuts.

        A set is feasible at its own minimum degree in H, and no level in it exceeds its vertices'
        highest bound.
        """
        ordinary, set_count = ~self.is_supernode, len(self.low)
        labels = self.labels[ordinary]
        degrees = self.graph.h_levels() if self._k else self.graph.levels(0)
        self.bounds = np.minimum(self.bounds, degrees)
        if self._k:
            self.low = np.maximum(self.low, minimum_by_label(labels, degrees[ordinary], set_count))
        highest_bound = -minimum_by_label(labels, -self.bounds[ordinary], set_count)
        self.high = np.minimum(self.high, highest_bound)

    def bisect(self, is_open: Mask) -> None:
        """Replace each open set by the subproblems for the two halves of its range.

        The upper half has a subproblem for each set inside it that is feasible at the middle level.
        The lower half has one subproblem: the set itself, with those inner sets contracted.
        ``is_open`` marks the vertices of the open sets, and all other sets are dropped.
        """
        graph, labels, ordinary = self.graph, self.labels, ~self.is_supernode
        middle = self._middle_levels()
        inner = self._feasible_sets_at(middle[labels], is_open)
        self._round += 1

        # A subproblem is needed only if it has an ordinary vertex whose level is still unknown.
        in_upper = in_marked_set(inner, ordinary)
        upper_graph = graph.split_by_label(np.where(in_upper, inner, -1))
        in_lower = in_marked_set(labels, ordinary & is_open & (inner < 0))
        lower_graph, new_position = graph.contracted(inner, in_lower)
        self.graph = _disjoint_union(upper_graph, lower_graph)

        # Find, for each new vertex, a vertex of the old graph that it comes from.
        lower_origin = np.empty(lower_graph.n, np.int64)
        lower_origin[new_position[new_position >= 0]] = np.flatnonzero(new_position >= 0)
        origin = np.concatenate([np.flatnonzero(in_upper), lower_origin])
        is_upper = np.arange(len(origin)) < upper_graph.n
        old_labels = labels[origin]
        self.vertices, self.bounds = self.vertices[origin], self.bounds[origin]
        self.is_supernode = self.is_supernode[origin] | (~is_upper & (inner[origin] >= 0))

        # Give the upper sets labels after the old ones, and then close the gaps in the numbering.
        new_labels = np.where(is_upper, len(self.low) + inner[origin], old_labels)
        self.labels = new_positions(np.bincount(new_labels, minlength=1) > 0)[new_labels]
        low, high = np.empty((2, int(self.labels.max(initial=-1)) + 1), np.int64)
        low[self.labels] = np.where(is_upper, middle[old_labels], self.low[old_labels])
        high[self.labels] = np.where(is_upper, self.high[old_labels], middle[old_labels] - 1)
        self.low, self.high = low, high

    def _feasible_sets_at(self, levels: Ints, is_open: Mask) -> Ints:
        """Label the feasible sets inside the open sets, given the level for each vertex."""
        is_supernode = self.is_supernode
        is_candidate = is_open & (is_supernode | (self.bounds >= levels))
        within = np.where(is_candidate, self.labels, -1)
        if self._k is None:
            return self._chooser.feasible_labels(self.graph, levels, 0, within)
        d = np.where(is_supernode, 0, levels)  # a supernode has its neighbours in H inside itself
        return self._chooser.feasible_labels(self.graph, self._k, d, within)

    def _middle_levels(self) -> Ints:
        """Choose a level to try for each set: the median of the distinct bounds in its range.

        If no vertex's bound lies in (low, high], ``low + 1`` is likely to settle the set. That
        alternates with the midpoint of the range, which keeps the number of rounds logarithmic.
        """
        # Unused labels have extreme ranges, which must not overflow here.
        low, high = np.minimum(self.low, LIMIT - 1), np.maximum(self.high, 0)
        middle: Ints = low + 1 if self._round % 2 else np.maximum(low + (high - low + 1) // 2, 1)
        ordinary = ~self.is_supernode
        labels, bounds = self.labels[ordinary], self.bounds[ordinary]
        in_range = (bounds > low[labels]) & (bounds <= high[labels])
        if in_range.any():
            sets, medians = _median_of_distinct_values(labels[in_range], bounds[in_range])
            middle[sets] = medians
        return middle


def _median_of_distinct_values(labels: Ints, values: Ints) -> tuple[Ints, Ints]:
    """Return the labels that occur, and for each the upper median of its distinct values."""
    distinct_values = sorted_unique(values)
    # Each pair of a label and the rank of a value is packed into one integer, for a single sort.
    pairs = labels.astype(np.int64) * len(distinct_values) + np.searchsorted(
        distinct_values, values
    )
    pair_labels, pair_ranks = np.divmod(sorted_unique(pairs), len(distinct_values))
    counts = np.bincount(pair_labels)
    used_labels = np.flatnonzero(counts)
    median_positions = np.cumsum(counts) - (counts + 1) // 2
    return used_labels, distinct_values[pair_ranks[median_positions[used_labels]]]


def _disjoint_union(first: Multiplex, second: Multiplex) -> Multiplex:
    shift = np.int32(first.n)
    layers = tuple(
        Edges.concatenate([edges, Edges(other.u + shift, other.v + shift, other.w)])
        for edges, other in zip(first.layers, second.layers)
    )
    return Multiplex.of(first.n + second.n, *layers, scales=first.scales, simple=False)
