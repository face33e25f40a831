"""Rows of fields as columns, which hold each distinct text once."""

from __future__ import annotations

import contextlib
import itertools
import re
from array import array
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..network.multiplex import Ints, Mask
from .values import is_id, number

_ROWS_A_BLOCK = 20_000
_NOT_PLAIN = re.compile(r"[^0-9 ]| 0[0-9]")


@dataclass
class Column:
    """Row i holds ``values[codes[i]]``. The values are distinct."""

    values: list[str]
    codes: Ints

    def __len__(self) -> int:
        return len(self.values)

    @cached_property
    def distinct(self) -> set[str]:
        return set(self.values)

    @cached_property
    def all_ids(self) -> bool:
        return all(map(is_id, self.values))

    @cached_property
    def numbers(self) -> np.ndarray:
        return np.fromiter(map(number, self.values), float, len(self.values))

    @property
    def numeric(self) -> bool:
        return self.all_ids or not np.isnan(self.numbers).any()

    def coded_by(self, index: dict[str, int]) -> Ints:
        """Each row's number in ``index``, or -1."""
        return np.array([index.get(value, -1) for value in self.values], np.int32)[self.codes]

    def equals(self, other: Column) -> Mask:
        same: Mask = self.codes == other.coded_by({v: i for i, v in enumerate(self.values)})
        return same

    def where(self, keep: Mask) -> Column:
        codes = self.codes[keep]
        used = np.bincount(codes, minlength=len(self.values)) > 0
        renumbered = (np.cumsum(used, dtype=np.int32) - 1)[codes]
        return Column(list(itertools.compress(self.values, used)), renumbered)


class _Builder:
    """Codes one column, a block at a time.

    While its fields are whole numbers that print back as written, they are sorted out in numpy:
    a dict of millions of strings misses the cache on every look-up.
    """

    def __init__(self) -> None:
        self._numbers: list[Ints] | None = []
        self._index: defaultdict[str, int] = defaultdict(itertools.count().__next__)
        self._codes = array("i")

    def add(self, fields: list[str]) -> None:
        if self._numbers is not None:
            text = " " + " ".join(fields)
            if text.count(" ") == len(fields) and not _NOT_PLAIN.search(text):
                with contextlib.suppress(ValueError, OverflowError):  # empty, or too long
                    self._numbers.append(np.fromiter(map(int, fields), np.int64, len(fields)))
                    return
            earlier, self._numbers = self._numbers, None
            for block in earlier:
                self.add(list(map(str, block.tolist())))
        self._codes.extend(map(self._index.__getitem__, fields))

    def finish(self) -> Column:
        if self._numbers:
            values, codes = np.unique(np.concatenate(self._numbers), return_inverse=True)
            return Column(list(map(str, values.tolist())), codes.astype(np.int32))
        trimmed: dict[str, int] = {}
        new_code = [trimmed.setdefault(value.strip(), len(trimmed)) for value in self._index]
        return Column(list(trimmed), np.array(new_code, np.int32)[np.asarray(self._codes)])


def to_columns(rows: Iterable[tuple[int, Sequence[str]]], width: int) -> tuple[list[Column], Ints]:
    """Turn rows of ``width`` fields into columns and line numbers."""
    builders = [_Builder() for _ in range(width)]
    lines = array("i")
    rows = iter(rows)
    while True:
        fields: list[str] = []
        for line, row in itertools.islice(rows, _ROWS_A_BLOCK):
            lines.append(line)
            fields += row
        if not fields:
            return [builders.pop(0).finish() for _ in range(width)], np.asarray(lines)
        for j, builder in enumerate(builders):
            builder.add(fields[j::width])
