"""Dictionary-encoded columns of text, in which each distinct value is stored and examined once."""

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
    """A column whose row i holds ``values[codes[i]]``. The values are distinct."""

    values: list[str]
    codes: Ints

    @classmethod
    def of(cls, values: list[str], codes: Ints) -> Column:
        """Make a column from values that may repeat."""
        if len(set(values)) == len(values):
            return cls(values, codes)
        code_of_value: dict[str, int] = {}
        new_codes = [code_of_value.setdefault(value, len(code_of_value)) for value in values]
        return cls(list(code_of_value), np.array(new_codes, np.int32)[codes])

    def joined(self, below: Column) -> Column:
        """Return a column with this one's rows, followed by those of ``below``."""
        if not self.values:
            return below
        codes = np.concatenate([self.codes, below.codes + np.int32(self.distinct_count)])
        return Column.of(self.values + below.values, codes)

    def trimmed(self) -> Column:
        """Return the column without white space around its values."""
        values = list(map(str.strip, self.values))
        return self if values == self.values else Column.of(values, self.codes)

    @property
    def distinct_count(self) -> int:
        """The number of distinct values. That of rows is ``len(codes)``."""
        return len(self.values)

    @cached_property
    def distinct(self) -> set[str]:
        """The values as a set."""
        return set(self.values)

    @cached_property
    def all_ids(self) -> bool:
        """Whether every value consists only of digits, as `cells.is_id` requires."""
        return cells.are_ids(self.values)

    @cached_property
    def numbers(self) -> Values:
        """The number in each distinct value, or NaN where there is none."""
        return cells.numbers(self.values)

    @cached_property
    def words(self) -> list[str]:
        """The values that are not numbers."""
        return list(itertools.compress(self.values, np.isnan(self.numbers).tolist()))

    @property
    def numeric(self) -> bool:
        """Whether every value is a number."""
        return self.all_ids or not np.isnan(self.numbers).any()

    @cached_property
    def fractional(self) -> bool:
        """Whether all values are numbers and some are not whole, so that they cannot be ids."""
        return not self.all_ids and self.numeric and bool((self.numbers % 1 != 0).any())

    def coded_by(self, index: Mapping[str, int]) -> Ints:
        """Look up each row's value in ``index``, and return the results, with -1 if absent."""
        looked_up = map(index.get, self.values, itertools.repeat(-1))
        return np.fromiter(looked_up, np.int32, self.distinct_count).take(self.codes)

    def holds(self, *values: str) -> Mask:
        """Return a mask of the rows that hold one of these values."""
        return self.coded_by(dict.fromkeys(values, 0)) == 0

    def first_cell(self, values: Iterable[str], lines: Ints) -> tuple[str, int]:
        """Return the one of these values that occurs first, and its line, given each row's line."""
        row = self.holds(*values).argmax()
        return self.values[self.codes[row]], int(lines[row])

    def equals(self, other: Column) -> Mask:
        """Return a mask of the rows in which the two columns hold the same value."""
        # The dict is built for the column with fewer values.
        if other.distinct_count < self.distinct_count:
            return other.equals(self)
        code_of_value = {value: code for code, value in enumerate(self.values)}
        is_equal: Mask = self.codes == other.coded_by(code_of_value)
        return is_equal

    def where(self, keep: Mask) -> Column:
        """Return the rows that the mask selects, without the values that no longer occur."""
        codes = self.codes[keep]
        occurs = np.bincount(codes, minlength=len(self.values)) > 0
        new_codes = np.cumsum(occurs, dtype=np.int32) - 1
        return Column(list(itertools.compress(self.values, occurs)), new_codes[codes])


class ColumnEncoder:
    """Builds a `Column` from fields as they are read. Codes follow the order of first appearance.

    ``len(coder)`` is the number of fields added so far.
    """

    def __init__(self) -> None:
        # Looking up a new value gives it the next code, with no Python code run for each field.
        self._code_of_value: defaultdict[str, int] = defaultdict(itertools.count().__next__)
        self._codes = array("i")

    def __len__(self) -> int:
        return len(self._codes)

    def append(self, field: str) -> None:
        """Append one row."""
        self._codes.append(self._code_of_value[field])

    def add(self, fields: Iterable[str]) -> None:
        """Append a row for each field."""
        self._codes.extend(map(self._code_of_value.__getitem__, fields))

    @property
    def values(self) -> list[str]:
        """The distinct values so far."""
        return list(self._code_of_value)

    @property
    def codes(self) -> Ints:
        """The code of each row so far."""
        return np.asarray(self._codes, np.int32)

    def finish(self) -> Column:
        """Return the column, without white space around its values."""
        return Column(self.values, self.codes).trimmed()
