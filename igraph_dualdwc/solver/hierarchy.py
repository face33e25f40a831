"""All levels of the hierarchy at one k, by halving the range of d.

The feasible sets at the middle d divide the edges. Higher levels need only those inside the
sets. Lower levels need only the others, with each set contracted to an anchor: it stays whole
and satisfied at any lower d. So an edge is handled once for each halving, not once for each d.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..connectivity.engine import Engine
from ..network.multiplex import Edges, Ints, Multiplex, new_ids
from ..report.progress import SILENT, Progress
from .family import Family
from .search import highest_possible, level_at


@dataclass(frozen=True)
class Hierarchy:
    """For each vertex of G, its dual coreness and the label of its peak; -1 for none."""

    coreness: Ints
    peak: Ints


def decompose(
    engine: Engine, multiplex: Multiplex, k: int, progress: Progress = SILENT
) -> Hierarchy:
    """Decompose a multiplex that has all the vertices of G."""
    n = multiplex.n
    coreness = np.full(n, -1, np.int64)
    peak = np.full(n, -1, np.int64)
    ground = level_at(engine, multiplex, k, 0)
    if ground is None:
        return Hierarchy(coreness, peak)
    top = highest_possible(ground.inside.min_h_degrees(), k)
    # Each entry holds sets that are feasible at `low`, with all above `high` contracted.
    stack = [(ground.inside, ground.label[ground.label >= 0], 0, top)]
    placed = n - ground.inside.n
    while stack:
        sets, label, low, high = stack.pop()
        progress.report(placed, n, f"d from {low} to {high}")
        if low == high:
            plain = ~sets.anchors
            coreness[sets.ids[plain]] = low
            placed += int(plain.sum())
            # A set with no anchor has nothing better inside. One of its members names it.
            name = np.zeros(int(label.max()) + 1, np.int64)
            name[label] = sets.ids
            name[label[~plain]] = -1
            peak[sets.ids[plain]] = name[label[plain]]
            continue
        middle = (low + high + 1) // 2
        upper = level_at(engine, sets, k, middle)
        if upper is None:
            stack.append((sets, label, low, middle - 1))
            continue
        for rest, rest_label, span in (
            (*_contracted(sets, label, upper.label), (low, middle - 1)),
            (upper.inside, upper.label[upper.label >= 0], (middle, high)),
        ):
            # Sets of anchors alone hold no vertex to place and no peak.
            if not rest.anchors.all():
                stack.append((rest, rest_label, *span))
    return Hierarchy(coreness, peak)


def peaks(
    engine: Engine, multiplex: Multiplex, k: int, progress: Progress
) -> list[tuple[int, list[int]]]:
    """Each peak's minimum degree and vertices, best first."""
    hierarchy = decompose(engine, multiplex, k, progress)
    coreness = hierarchy.coreness.tolist()
    found = [(coreness[s[0]], s) for s in Family.from_labels(multiplex.ids, hierarchy.peak)]
    return sorted(found, key=lambda peak: -peak[0])


def _contracted(sets: Multiplex, label: Ints, inner: Ints) -> tuple[Multiplex, Ints]:
    """Contract each ``inner`` set to an anchor; drop the ``label`` sets left with only anchors."""
    own = np.arange(sets.n)
    member = np.zeros(sets.n, np.int64)
    member[inner[inner >= 0]] = own[inner >= 0]
    image = np.where(inner >= 0, member[inner], own)
    ids = np.where(inner >= 0, -1, sets.ids)
    wanted = np.zeros(int(label.max()) + 1, bool)
    wanted[label[ids >= 0]] = True
    keep = (image == own) & wanted[label]
    new_id = new_ids(keep)[image]
    layers: tuple[Edges, ...] = tuple(edges.renumbered(new_id) for edges in sets.layers)
    return Multiplex(ids[keep], layers), label[keep]
