"""Disjoint vertex sets, in the order in which the package reports them."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..network.multiplex import Ints


@dataclass(frozen=True, eq=False)
class VertexSets:
    """A compact list of disjoint sets of vertex ids. Iterating gives each set as a sorted list."""

    #: The sorted ids of each set, one set after another.
    members: Ints
    sizes: Ints

    @classmethod
    def from_labels(cls, ids: Ints, labels: Ints) -> VertexSets:
        """Group the ascending ``ids`` by label, leaving out those that are labelled -1.

        Larger sets come first, and sets of one size are ordered by their lowest id.
        """
        ids, labels = ids[labels >= 0], labels[labels >= 0]
        if len(ids) == 0 or labels.min() == labels.max():
            return cls(ids, np.array([len(ids)] if len(ids) else [], np.int64))
        sizes = np.bincount(labels)
        lowest_id = np.zeros(len(sizes), np.int64)
        lowest_id[labels[::-1]] = ids[::-1]  # of several assignments, the last one stays
        used_labels = np.flatnonzero(sizes)
        order = used_labels[np.lexsort((lowest_id[used_labels], -sizes[used_labels]))]
        rank = np.zeros(len(sizes), np.int64)
        rank[order] = np.arange(len(order))
        # One sort orders by rank (the high 32 bits) and then by id (the low 32 bits).
        members = np.sort((rank[labels] << 32) | ids).astype(np.int32)
        return cls(members, sizes[order])

    @classmethod
    def from_lists(cls, sets: Sequence[Sequence[int]]) -> VertexSets:
        """Take sets of sorted ids in the order given."""
        members = np.fromiter(itertools.chain.from_iterable(sets), np.int32)
        return cls(members, np.array([len(ids) for ids in sets], np.int64))

    def __len__(self) -> int:
        return len(self.sizes)

    def __iter__(self) -> Iterator[list[int]]:
        members = self.members.tolist()
        ends = np.cumsum(self.sizes).tolist()
        return (members[start:end] for start, end in zip([0, *ends], ends))

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, VertexSets)
            and np.array_equal(self.sizes, other.sizes)
            and np.array_equal(self.members, other.members)
        )

    @property
    def first(self) -> Ints:
        """The ids in the first set; empty if there is no set."""
        return self.members[: self.sizes[0] if len(self) else 0]


NO_SETS = VertexSets.from_lists([])
