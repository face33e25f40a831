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

from ..connectivity.engine import Engine
from ..network.multiplex import Edges, Ints, Mask, Multiplex, new_ids
from ..network.scale import COUNTS, LIMIT
from ..runtime.progress import SILENT, Progress
from .family import Family
from .search import lowest_of_each

# Each edge is handled about this often.
_ROUNDS = 4


@dataclass(frozen=True)
class Hierarchy:
    """For each vertex of G, its highest level and the label of its peak; -1 for none."""

    coreness: Ints
    peak: Ints


def decompose(
    engine: Engine, multiplex: Multiplex, k: int | None, progress: Progress = SILENT
) -> Hierarchy:
    """Decompose a multiplex that has all the vertices of G: by d, or by k if none is given."""
    n = multiplex.n
    coreness, peak = np.full((2, n), -1, np.int64)
    engine.expect(_ROUNDS * multiplex.size)
    label = engine.refine(multiplex, k or 1, 0)
    sets, label = multiplex.separated(label), label[label >= 0]
    if k is None:
        as_h = Multiplex(sets.ids, (Edges.none(), *sets.layers), (COUNTS, *sets.scales))
        bound = engine.peeling_bound(as_h, 0, 0)
    else:
        bound = engine.peeling_bound(sets, k, 0)
    # Each set is feasible at its `low`, and all that is feasible above its `high` is contracted.
    low, high = np.full(n, int(k is None), np.int64), np.full(n, LIMIT, np.int64)
    placed = n - sets.n
    for turn in itertools.count():
        if not sets.n:
            break
        progress.report(placed, n)
        plain = ~sets.anchors
        strength = sets.levels(0) if k is None else sets.h_levels()
        bound = np.minimum(bound, strength)
        if k is not None:
            low = np.maximum(low, lowest_of_each(label[plain], strength[plain], len(low)))
        high = np.minimum(high, -lowest_of_each(label[plain], -bound[plain], len(low)))
        open_ = (low < high)[label]
        done = plain & ~open_
        coreness[sets.ids[done]] = low[label[done]]
        placed += int(done.sum())
        # A set with no anchor has nothing better inside. One of its members names it.
        name = np.zeros(len(low), np.int64)
        name[label] = sets.ids
        name[label[~plain]] = -1
        peak[sets.ids[done]] = name[label[done]]

        middle = _middles(label[plain], bound[plain], low, high, turn)
        own = middle[label]
        within = np.where(open_ & (~plain | (bound >= own)), label, -1)
        if k is None:
            inner = engine.refine(sets, own, 0, within)
        else:
            inner = engine.refine(sets, k, np.where(plain, own, 0), within)
        upper = np.where(_holding(inner, plain), inner, -1)
        lower, kept = _contracted(sets, inner, _holding(label, plain & open_ & (inner < 0)))
        origin = np.concatenate([np.flatnonzero(upper >= 0), kept])
        above = np.arange(len(origin)) < len(origin) - len(kept)
        old = label[origin]
        label = np.where(above, len(low) + inner[origin], old)
        label = new_ids(np.bincount(label, minlength=1) > 0)[label]
        spans = np.where(above, middle[old], low[old]), np.where(above, high[old], middle[old] - 1)
        low, high = np.empty((2, int(label.max(initial=-1)) + 1), np.int64)
        low[label], high[label] = spans
        sets, bound = _side_by_side(sets.separated(upper), lower), bound[origin]
    return Hierarchy(coreness, peak)


def peaks(
    engine: Engine, multiplex: Multiplex, k: int, progress: Progress
) -> list[tuple[int, list[int]]]:
    """Each peak's level and vertices, best first."""
    hierarchy = decompose(engine, multiplex, k, progress)
    coreness = hierarchy.coreness.tolist()
    found = [(coreness[s[0]], s) for s in Family.from_labels(multiplex.ids, hierarchy.peak)]
    return sorted(found, key=lambda peak: -peak[0])


def _middles(label: Ints, bound: Ints, low: Ints, high: Ints, turn: int) -> Ints:
    """For each set a level to try: the median of the distinct bounds in its range.

    Where there is none, the next level up and the middle of the range take turns.
    """
    low, high = np.minimum(low, LIMIT - 1), np.maximum(high, 0)
    middle: Ints = low + 1 if turn % 2 else np.maximum(low + (high - low + 1) // 2, 1)
    met = (bound > low[label]) & (bound <= high[label])
    if met.any():
        values = _distinct(bound[met])
        pairs = label[met].astype(np.int64) * len(values) + np.searchsorted(values, bound[met])
        owner, rank = np.divmod(_distinct(pairs), len(values))
        count = np.bincount(owner)
        having = np.flatnonzero(count)
        middle[having] = values[rank[(np.cumsum(count) - (count + 1) // 2)[having]]]
    return middle


def _distinct(values: Ints) -> Ints:
    values = np.sort(values)  # several times quicker than numpy.unique, which hashes
    distinct: Ints = values[np.r_[True, values[1:] != values[:-1]]]
    return distinct


def _holding(label: Ints, wanted: Mask) -> Mask:
    """Which vertices are in a set that holds a wanted one."""
    holds = np.zeros(int(label.max()) + 2, bool)
    holds[label[wanted]] = True
    holds[-1] = False
    return holds[label]


def _contracted(sets: Multiplex, inner: Ints, keep: Mask) -> tuple[Multiplex, Ints]:
    """What is kept, with each ``inner`` set contracted to an anchor; and where each vertex was."""
    own = np.arange(sets.n)
    member = np.zeros(sets.n, np.int64)
    member[inner[inner >= 0]] = own[inner >= 0]
    image = np.where(inner >= 0, member[inner], own)
    keep = keep & (image == own)
    ids = np.where(inner >= 0, -1, sets.ids)[keep]
    return sets.mapped(new_ids(keep)[image], ids), np.flatnonzero(keep)


def _side_by_side(first: Multiplex, second: Multiplex) -> Multiplex:
    layers = tuple(
        Edges.joined([a, Edges(b.u + np.int32(first.n), b.v + np.int32(first.n), b.w)])
        for a, b in zip(first.layers, second.layers)
    )
    return Multiplex(np.concatenate([first.ids, second.ids]), layers, first.scales)
