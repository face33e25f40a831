"""Disjoint sets of vertices as one array: each vertex has its set's label, or -1 for none."""

from __future__ import annotations

import numpy as np

from .multiplex import Ints, Mask
from .scale import LIMIT


def in_marked_set(label: Ints, wanted: Mask) -> Mask:
    """Which vertices are in a set that holds a wanted one."""
    holds = np.zeros(int(label.max(initial=-1)) + 2, bool)
    holds[label[wanted]] = True
    holds[-1] = False
    return holds[label]


def representative_ids(label: Ints, ids: Ints) -> Ints:
    """Label each set with the id of one of its members, which no disjoint set can share."""
    member = np.empty(int(label.max(initial=-1)) + 2, ids.dtype)
    member[label] = ids
    member[-1] = -1
    return member[label]


def minimum_by_label(label: Ints, values: Ints, count: int) -> Ints:
    """For each of ``count`` labels, the lowest value in its set."""
    lowest = np.full(count, LIMIT, np.int64)
    np.minimum.at(lowest, label, values)
    return lowest


def sorted_unique(values: Ints) -> Ints:
    """``numpy.unique``, by sorting, which is several times quicker than its hashing."""
    values = np.sort(values)
    fresh = np.ones(len(values), bool)
    fresh[1:] = values[1:] != values[:-1]
    return values[fresh]
