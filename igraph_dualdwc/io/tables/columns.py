"""Columns of text, which hold each distinct value once."""

from __future__ import annotations

import itertools
from array import array
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...network.multiplex import Ints, Mask, Values
from . import cells


@dataclass
class Column:
    """Row i holds ``values[codes[i]]``. The values are distinct."""

    values: list[str]
    codes: Ints

    @classmethod
    def of(cls, values: list[str], codes: Ints) -> Column:
        """From values that may repeat."""
        if len(set(values)) == len(values):
            return cls(values, codes)
        index: dict[str, int] = {}
        new_code = [index.setdefault(value, len(index)) for value in values]
        return cls(list(index), np.array(new_code, np.int32)[codes])

    def joined(self, below: Column) -> Column:
        if not self.values:
            return below
        codes = np.concatenate([self.codes, below.codes + np.int32(len(self))])
        return Column.of(self.values + below.values, codes)

    def trimmed(self) -> Column:
        values = list(map(str.strip, self.values))
        return self if values == self.values else Column.of(values, self.codes)

    def __len__(self) -> int:
        return len(self.values)

    @cached_property
    def distinct(self) -> set[str]:
        return set(self.values)

    @cached_property
    def all_ids(self) -> bool:
        return cells.are_ids(self.values)

    @cached_property
    def numbers(self) -> Values:
        return cells.numbers(self.values)

    @property
    def numeric(self) -> bool:
        return self.all_ids or not np.isnan(self.numbers).any()

    @cached_property
    def fractional(self) -> bool:
        """Whether it holds numbers that can only be weights: not all are whole."""
        return not self.all_ids and self.numeric and bool((self.numbers % 1 != 0).any())

    def coded_by(self, index: Mapping[str, int]) -> Ints:
        """Each row's number in ``index``, or -1."""
        found = map(index.get, self.values, itertools.repeat(-1))
        return np.fromiter(found, np.int32, len(self)).take(self.codes)

    def first_row(self, values: Mask) -> int:
        """The first row that holds one of these values."""
        return int(values[self.codes].argmax())

    def equals(self, other: Column) -> Mask:
        if len(other) < len(self):
            return other.equals(self)
        same: Mask = self.codes == other.coded_by({v: i for i, v in enumerate(self.values)})
        return same

    def where(self, keep: Mask) -> Column:
        codes = self.codes[keep]
        used = np.bincount(codes, minlength=len(self.values)) > 0
        renumbered = (np.cumsum(used, dtype=np.int32) - 1)[codes]
        return Column(list(itertools.compress(self.values, used)), renumbered)


class Coder:
    """Makes a column of fields as they come. The values are in order of first appearance."""

    def __init__(self) -> None:
        self._index: defaultdict[str, int] = defaultdict(itertools.count().__next__)
        self._codes = array("i")

    def __len__(self) -> int:
        return len(self._codes)

    def add(self, fields: Iterable[str]) -> None:
        self._codes.extend(map(self._index.__getitem__, fields))

    @property
    def values(self) -> list[str]:
        return list(self._index)

    @property
    def codes(self) -> Ints:
        return np.asarray(self._codes)

    def finish(self) -> Column:
        return Column(self.values, self.codes).trimmed()
