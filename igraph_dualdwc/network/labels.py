"""Operations on *labels*: an array that gives each vertex the number of its set, or -1 for none."""

from __future__ import annotations

import numpy as np

from .multiplex import Ints, Mask
from .scale import LIMIT


def in_marked_set(labels: Ints, marked: Mask) -> Mask:
    """Return, for each vertex, whether its set contains a marked vertex."""
    # The extra entry at the end is the one that the label -1 indexes.
    set_is_marked = np.zeros(int(labels.max(initial=-1)) + 2, bool)
    set_is_marked[labels[marked]] = True
    set_is_marked[-1] = False
    return set_is_marked[labels]


def representative_ids(labels: Ints, ids: Ints) -> Ints:
    """Relabel each set with the id of one of its members.

    Disjoint sets then have different labels even if they were found by separate calls.
    """
    representative = np.empty(int(labels.max(initial=-1)) + 2, ids.dtype)
    representative[labels] = ids
    representative[-1] = -1
    return representative[labels]


def minimum_by_label(labels: Ints, values: Ints, count: int) -> Ints:
    """Return the lowest value in each of the sets 0 to ``count - 1``; `LIMIT` for an empty set."""
    minimum = np.full(count, LIMIT, np.int64)
    np.minimum.at(minimum, labels, values)
    return minimum


def sorted_unique(values: Ints) -> Ints:
    """Return what ``numpy.unique`` does, by sorting, which is several times faster than hashing."""
    values = np.sort(values)
    is_first = np.ones(len(values), bool)
    is_first[1:] = values[1:] != values[:-1]
    return values[is_first]
