"""All levels of a hierarchy, by divide and conquer: on d at one k, or on k itself.

The feasible sets at a middle level divide the edges. Higher levels need only those inside the
sets. Lower levels need only the others, with each set contracted to an anchor: it stays whole
and satisfied at any lower level. So an edge is handled once for each halving, not once for each
level. All open sets lie side by side in one multiplex, and are halved in one call.
"""

from __future__ import annotations

import itertools
from dataclasses import dataclass

import numpy as np

from ..connectivity.chooser import BackendChooser
from ..network.labels import in_marked_set, minimum_by_label, representative_ids, sorted_unique
from ..network.multiplex import Edges, Ints, Mask, Multiplex, new_ids
from ..network.scale import LIMIT
from ..runtime.progress import SILENT, Progress
from .vertex_sets import VertexSets


@dataclass(frozen=True)
class Hierarchy:
    """For each vertex of G, its highest level and the label of its peak; -1 for none."""

    coreness: Ints
    peak: Ints


def decompose(
    chooser: BackendChooser, multiplex: Multiplex, k: int | None, progress: Progress = SILENT
) -> Hierarchy:
    """Decompose a multiplex that has all the vertices of G: by d, or by k if none is given."""
    coreness, peak = np.full((2, multiplex.n), -1, np.int64)
    sets = _OpenSets(chooser, multiplex, k)
    placed = multiplex.n - sets.graph.n
    for turn in itertools.count():
        if not sets.graph.n:
            break
        progress.report(placed, multiplex.n)
        sets.narrow()
        ids, anchors, label = sets.graph.ids, sets.graph.is_supernode, sets.label
        still_open = (sets.low < sets.high)[label]
        done = ~anchors & ~still_open
        coreness[ids[done]] = sets.low[label[done]]
        # A set with no anchor has nothing better inside.
        peak[ids[done]] = np.where(
            in_marked_set(label, anchors), -1, representative_ids(label, ids)
        )[done]
        placed += int(done.sum())
        sets.halve(still_open, turn)
    return Hierarchy(coreness, peak)


def peaks(
    chooser: BackendChooser, multiplex: Multiplex, k: int, progress: Progress
) -> list[tuple[int, list[int]]]:
    """Each peak's level and vertices, best first."""
    hierarchy = decompose(chooser, multiplex, k, progress)
    coreness = hierarchy.coreness.tolist()
    found = [(coreness[s[0]], s) for s in VertexSets.from_labels(multiplex.ids, hierarchy.peak)]
    return sorted(found, key=lambda peak: -peak[0])


class _OpenSets:
    """Each is feasible at its ``low``, and all in it that is feasible above its ``high`` is
    contracted. ``ceiling`` bounds the level of each vertex."""

    def __init__(self, chooser: BackendChooser, multiplex: Multiplex, k: int | None) -> None:
        self._chooser, self._k = chooser, k
        label = chooser.feasible_sets(multiplex, k or 1, 0)
        self.graph, self.label = multiplex.split_by_label(label), label[label >= 0]
        self.ceiling = chooser.core_bounds(self.graph, k or 1, 0, "d" if k else "k")
        self.low = np.full(multiplex.n, 0 if k else 1, np.int64)
        self.high = np.full(multiplex.n, LIMIT, np.int64)

    def narrow(self) -> None:
        """A set is feasible at its own minimum degree, and at nothing above its highest ceiling."""
        plain, count = ~self.graph.is_supernode, len(self.low)
        degree = self.graph.h_levels() if self._k else self.graph.levels(0)
        self.ceiling, label = np.minimum(self.ceiling, degree), self.label[plain]
        if self._k:
            self.low = np.maximum(self.low, minimum_by_label(label, degree[plain], count))
        self.high = np.minimum(self.high, -minimum_by_label(label, -self.ceiling[plain], count))

    def halve(self, still_open: Mask, turn: int) -> None:
        """Put in each open set's place the sets inside it at a middle level, and what is left."""
        graph, label, plain = self.graph, self.label, ~self.graph.is_supernode
        middle = _middles(label[plain], self.ceiling[plain], self.low, self.high, turn)
        own = middle[label]
        within = np.where(still_open & (~plain | (self.ceiling >= own)), label, -1)
        if self._k:
            inner = self._chooser.feasible_sets(graph, self._k, np.where(plain, own, 0), within)
        else:
            inner = self._chooser.feasible_sets(graph, own, 0, within)
        upper = np.where(in_marked_set(inner, plain), inner, -1)
        lower, image = graph.contracted(
            inner, in_marked_set(label, plain & still_open & (inner < 0))
        )
        kept = np.empty(lower.n, np.int64)
        kept[image[image >= 0]] = np.flatnonzero(image >= 0)

        origin = np.concatenate([np.flatnonzero(upper >= 0), kept])
        above, old = np.arange(len(origin)) < len(origin) - len(kept), label[origin]
        label = np.where(above, len(self.low) + inner[origin], old)
        self.label = new_ids(np.bincount(label, minlength=1) > 0)[label]
        low, high = np.empty((2, int(self.label.max(initial=-1)) + 1), np.int64)
        low[self.label] = np.where(above, middle[old], self.low[old])
        high[self.label] = np.where(above, self.high[old], middle[old] - 1)
        self.low, self.high, self.ceiling = low, high, self.ceiling[origin]
        self.graph = _side_by_side(graph.split_by_label(upper), lower)


def _middles(label: Ints, ceiling: Ints, low: Ints, high: Ints, turn: int) -> Ints:
    """For each set a level to try: the median of the distinct ceilings in its range.

    Where there is none, the next level up and the middle of the range take turns.
    """
    low, high = np.minimum(low, LIMIT - 1), np.maximum(high, 0)
    middle: Ints = low + 1 if turn % 2 else np.maximum(low + (high - low + 1) // 2, 1)
    met = (ceiling > low[label]) & (ceiling <= high[label])
    if met.any():
        values = sorted_unique(ceiling[met])
        pairs = label[met].astype(np.int64) * len(values) + np.searchsorted(values, ceiling[met])
        owner, rank = np.divmod(sorted_unique(pairs), len(values))
        count = np.bincount(owner)
        having = np.flatnonzero(count)
        middle[having] = values[rank[(np.cumsum(count) - (count + 1) // 2)[having]]]
    return middle


def _side_by_side(first: Multiplex, second: Multiplex) -> Multiplex:
    layers = tuple(
        Edges.concatenate([a, Edges(b.u + np.int32(first.n), b.v + np.int32(first.n), b.w)])
        for a, b in zip(first.layers, second.layers)
    )
    return Multiplex(np.concatenate([first.ids, second.ids]), layers, first.scales, simple=False)
