"""Disjoint vertex sets, in the order in which the package reports them."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..network.multiplex import Ints


@dataclass(frozen=True, eq=False)
class VertexSets:
    """Sets of sorted ids laid end to end: larger sets first, then by smallest id."""

    members: Ints
    sizes: Ints

    @classmethod
    def from_labels(cls, ids: Ints, label: Ints) -> VertexSets:
        """Group the ascending ``ids`` by label, leaving out those labelled -1."""
        ids, label = ids[label >= 0], label[label >= 0]
        if len(ids) == 0 or label.min() == label.max():
            return cls(ids, np.array([len(ids)] if len(ids) else [], np.int64))
        size = np.bincount(label)
        first = np.zeros(len(size), np.int64)
        first[label[::-1]] = ids[::-1]
        order = np.flatnonzero(size)
        order = order[np.lexsort((first[order], -size[order]))]
        rank = np.zeros(len(size), np.int64)
        rank[order] = np.arange(len(order))
        return cls(np.sort((rank[label] << 32) | ids).astype(np.int32), size[order])

    @classmethod
    def from_lists(cls, sets: Sequence[Sequence[int]]) -> VertexSets:
        members = np.fromiter(itertools.chain.from_iterable(sets), np.int32)
        return cls(members, np.array([len(s) for s in sets], np.int64))

    def __len__(self) -> int:
        return len(self.sizes)

    def __iter__(self) -> Iterator[list[int]]:
        members = self.members.tolist()
        ends = np.cumsum(self.sizes).tolist()
        return (members[begin:end] for begin, end in zip([0, *ends], ends))

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, VertexSets)
            and np.array_equal(self.sizes, other.sizes)
            and np.array_equal(self.members, other.members)
        )

    @property
    def first(self) -> Ints:
        return self.members[: self.sizes[0] if len(self) else 0]


NO_SETS = VertexSets.from_lists([])
