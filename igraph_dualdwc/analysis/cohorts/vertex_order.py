"""One order of the vertices for a whole cohort, which decides between equally good sets.

A single solve reports the largest of its sets, and among those the one with the earliest vertex of
G. If each subject's own order decided, a group whose files list the vertices in another order
would seem to choose other vertices.
"""

from __future__ import annotations

import itertools
import re
from collections.abc import Hashable, Sequence

import igraph as ig
import numpy as np
from numpy.typing import NDArray

from .subject import Subject

#: For each vertex id of one subject, the position of that vertex in the common order.
Ranks = NDArray[np.intp]


def common_ranks(subjects: Sequence[Subject]) -> list[Ranks | None]:
    """Return each subject's ranks in the common order, or None where its own order serves.

    If the subjects' orders all fit into one, that one is kept, even if some subjects lack some
    vertices. Otherwise the vertices are sorted by name. Neither rule looks at the order of the
    subjects or at their groups, so the subjects remain exchangeable.
    """
    orders = {tuple(subject.vertex_names) for subject in subjects if subject.vertex_names}
    if _fit_into_one_order(orders):
        return [None] * len(subjects)
    sorted_names = sorted(set(itertools.chain.from_iterable(orders)), key=_natural_key)
    rank_of = {name: rank for rank, name in enumerate(sorted_names)}
    return [
        np.array([rank_of[name] for name in subject.vertex_names], np.intp)
        if subject.vertex_names
        else None
        for subject in subjects
    ]


def _fit_into_one_order(orders: set[tuple[Hashable, ...]]) -> bool:
    """Return whether some order of all the names has each of ``orders`` as a subsequence."""
    if len(orders) <= 1:
        return True
    names = set(itertools.chain.from_iterable(orders))
    id_of = {name: index for index, name in enumerate(names)}
    precedes = {
        (id_of[earlier], id_of[later])
        for order in orders
        for earlier, later in itertools.pairwise(order)
    }
    return bool(ig.Graph(len(names), list(precedes), directed=True).is_dag())


def _natural_key(name: Hashable) -> tuple[list[str | int], str, str]:
    """Return a key that sorts names of any type as text, but with ``r2`` before ``r10``."""
    text = str(name)
    # The parentheses make re.split keep the digits, at the odd positions of the list.
    parts = re.split(r"([0-9]+)", text)
    numbered = [int(part) if index % 2 else part for index, part in enumerate(parts)]
    return numbered, text, type(name).__name__
