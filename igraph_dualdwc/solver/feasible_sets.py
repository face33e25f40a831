"""The maximal feasible sets for one k and d: what every question in this package is built on."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..connectivity.chooser import BackendChooser
from ..network.multiplex import Ints, Multiplex
from .vertex_sets import VertexSets


@dataclass(frozen=True)
class FeasibleSets:
    """Disjoint sets that are feasible at ``d``, as labels on the multiplex they were found in."""

    d: int
    multiplex: Multiplex
    label: Ints

    @cached_property
    def inside(self) -> FeasibleSets:
        """The same sets with nothing around or between them. All better sets lie in here."""
        return FeasibleSets(
            self.d, self.multiplex.split_by_label(self.label), self.label[self.label >= 0]
        )

    @property
    def members(self) -> Ints:
        """The ids in any of the sets."""
        return self.multiplex.ids[self.label >= 0]

    @property
    def first(self) -> Ints:
        """The ids of the set that is reported first."""
        label = self.label[self.label >= 0]
        first: Ints = self.members[label == label[np.bincount(label)[label].argmax()]]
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
    """The maximal (k, d)-feasible sets, or the one that holds all ``required`` ids; if any."""
    label = chooser.feasible_sets(multiplex, k, d, within)
    if required is not None:
        held = label[np.isin(multiplex.ids, required)]
        if len(held) < len(required) or held.min() != held.max():
            return None
        label = np.where(label == held[0], label, -1)
    return FeasibleSets(d, multiplex, label) if label.max(initial=-1) >= 0 else None


def edge_connectivity(chooser: BackendChooser, sets: FeasibleSets, known: int) -> int:
    """The lightest cut of G inside any of the sets, given that it weighs ``known`` or more.

    It is most often the lightest one seen so far, so that and the middle of the range take turns.
    """
    g = sets.multiplex.only_g().split_by_label(sets.label)
    edges, scale = g.layers[0], g.scales[0]
    k = lightest = int(g.levels(0).min())
    while known < lightest:
        side = chooser.feasible_sets(g, k, 0)
        # What is cut off in single vertices counts as one side, whose edges to the rest are a cut.
        cut = edges.renumbered(side + 1)
        if side.min() >= 0 and not cut.size:
            known = k
        else:
            seen = scale.levels(cut.strengths(g.n + 1))[cut.degrees(g.n + 1) > 0].min(initial=k)
            guessed, lightest = k == lightest, min(k - 1, int(seen))
            if seen < k and not guessed:
                k = lightest
                continue
        k = (known + lightest + 1) // 2
    return known
