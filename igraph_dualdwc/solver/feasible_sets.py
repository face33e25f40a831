"""The maximal feasible sets for one k and d, on which every other question is built."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..connectivity.chooser import BackendChooser
from ..network.multiplex import Ints, Multiplex
from .vertex_sets import VertexSets


@dataclass(frozen=True)
class FeasibleSets:
    """Disjoint sets that are feasible at the level ``d``."""

    d: int
    #: The multiplex in which they were found.
    multiplex: Multiplex
    #: For each of its vertices, the number of its set, or -1.
    label: Ints

    @cached_property
    def inside(self) -> FeasibleSets:
        """The same sets, in a multiplex that has no other vertices and no edges between sets."""
        multiplex = self.multiplex.split_by_label(self.label)
        return FeasibleSets(self.d, multiplex, self.label[self.label >= 0])

    @property
    def members(self) -> Ints:
        """The ids of the vertices that are in any of the sets."""
        return self.multiplex.ids[self.label >= 0]

    @property
    def first(self) -> Ints:
        """The ids in the set that is reported first: the largest, and then the lowest id."""
        labels = self.label[self.label >= 0]
        size_of_set = np.bincount(labels)[labels]
        first: Ints = self.members[labels == labels[size_of_set.argmax()]]
        return first

    @property
    def vertex_sets(self) -> VertexSets:
        return VertexSets.from_labels(self.multiplex.ids, self.label)


def feasible_sets(
    chooser: BackendChooser,
    multiplex: Multiplex,
    k: int,
    d: int,
    required: Ints | None = None,
    within: Ints | None = None,
) -> FeasibleSets | None:
    """Return the maximal (k, d)-feasible sets, or None if there are none.

    If ``required`` is given, only a set that contains all of those ids counts; they must be
    distinct. If the labels ``within`` are given, only the insides of those sets are searched.
    """
    labels = chooser.feasible_labels(multiplex, k, d, within)
    if required is not None:
        required_labels = labels[np.isin(multiplex.ids, required)]
        if len(required_labels) < len(required) or required_labels.min() != required_labels.max():
            return None
        labels = np.where(labels == required_labels[0], labels, -1)
    return FeasibleSets(d, multiplex, labels) if labels.max(initial=-1) >= 0 else None


def edge_connectivity(chooser: BackendChooser, sets: FeasibleSets, known: int) -> int:
    """Return the weight of the lightest cut of G inside any of the sets, as a level.

    The caller must know that it is at least ``known``. This is a binary search on k. The answer is
    usually the lightest cut seen so far, so that value is tried in turn with the midpoint.
    """
    g = sets.multiplex.only_g().split_by_label(sets.label)
    edges, scale = g.layers[0], g.scales[0]
    low, high = known, int(g.levels(0).min())
    k = high
    while low < high:
        sides = chooser.feasible_labels(g, k, 0)
        # Each side becomes one vertex, and so do all the vertices that are on no side. The edges
        # that leave such a vertex include a cut of some set, so their weight is an upper bound.
        between_sides = edges.renumbered(sides + 1)
        try_lightest_seen = False
        if sides.min() >= 0 and not between_sides.size:
            low = k
        else:
            cut_weights = scale.levels(between_sides.strengths(g.n + 1))
            has_edges = between_sides.degrees(g.n + 1) > 0
            lightest_seen = int(cut_weights[has_edges].min(initial=k))
            try_lightest_seen = lightest_seen < k and k != high
            high = min(k - 1, lightest_seen)
        k = high if try_lightest_seen else (low + high + 1) // 2
    return low


def highest_k(chooser: BackendChooser, g: Multiplex, required: Ints | None = None) -> int:
    """Return the highest k at which a k-edge-connected set with the required ids exists, or 0."""
    low, high = 0, int(g.levels(0).max(initial=0))
    while low < high:
        k = (low + high + 1) // 2
        if found := feasible_sets(chooser, g, k, 0, required):
            low, g = k, found.inside.multiplex
        else:
            high = k - 1
    return low
