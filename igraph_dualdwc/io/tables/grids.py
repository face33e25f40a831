"""Rows of cells that nothing has been decided about: delimited text, a sheet or a DataFrame."""

from __future__ import annotations

import itertools
from abc import ABC, abstractmethod
from array import array
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ...network.multiplex import Ints
from ..errors import Advice
from ..source.files import Source
from .columns import Coder, Column
from .headers import endpoint_columns
from .parts import UNNAMED

SAMPLE = 200
#: No edge list has more columns of bare numbers than this, so a wider block is a matrix.
WIDEST_EDGE_LIST = 5
_ROWS_A_BLOCK = 20_000

AS_LISTS = Advice("For lists of neighbours", "format", "adjlist")

Rows = Iterator[tuple[int, list[str]]]


class Row(NamedTuple):
    line: int
    fields: list[str]


class Request(NamedTuple):
    """Which columns to read, and how many fields a row may have."""

    wanted: list[int]
    fewest: int
    most: int
    #: Rows may have more all the same.
    ragged: bool = False


class Grid(ABC):
    source: Source
    format = ""
    name = UNNAMED
    #: None for text that is parted by spaces, where prose looks like fields.
    delimiter: str | None = ","
    #: Whether the first row is a header, where the format knows.
    headed: bool | None = None
    hidden = False
    #: The lists of "nodes" and "layers" that go with it; None to look for files beside it.
    sides: dict[str, Grid | Source] | None = None

    @abstractmethod
    def rows(self, after: int = 0) -> Rows:
        """The rows below a line that are not blank, with any empty fields at their ends."""

    def remarks(self) -> list[list[str]]:
        """The fields of the comments above the first row, where a header may hide."""
        return []

    @property
    def header(self) -> bool | None:
        return self.source.options.header if self.headed is None else self.headed

    def trimmed(self, after: int = 0) -> Iterator[Row]:
        for line, fields in self.rows(after):
            if kept := _without_tail(fields):  # a quoted space is a row of nothing
                yield Row(line, [field.strip() for field in kept])

    @cached_property
    def sample(self) -> list[Row]:
        sample, seen = [], 0
        for row in self.trimmed():
            sample.append(row)
            seen += len(row.fields)
            if len(sample) == SAMPLE or (seen > 100_000 and len(sample) > 8):
                break
        return sample

    @cached_property
    def width(self) -> int:
        """The usual number of fields; the larger of two that are as usual."""
        counts = Counter(len(row.fields) for row in self.sample)
        return max(counts, key=lambda width: (counts[width], width), default=0)

    def columns(self, after: int, request: Request) -> tuple[dict[int, Column], Ints]:
        """The wanted columns below a line, and each row's line number."""
        coders, lines = [Coder() for _ in request.wanted], array("i")
        self._code(self.rows(after), request, coders, lines)
        return {j: coders.pop(0).finish() for j in request.wanted}, np.asarray(lines)

    def _code(self, rows: Rows, request: Request, coders: Sequence[Any], lines: Any) -> None:
        reach = request.wanted[-1] + 1
        while block := list(itertools.islice(rows, _ROWS_A_BLOCK)):
            for line, fields in block:
                if not request.fewest <= len(fields) <= request.most:
                    self._check(line, fields, request)
                fields += [""] * (reach - len(fields))
            lines.extend(line for line, _ in block)
            for j, coder in zip(request.wanted, coders):
                coder.add([fields[j] for _, fields in block])

    def _check(self, line: int, fields: list[str], request: Request) -> None:
        count = len(_without_tail(fields))
        if len(fields) < request.fewest:
            cause = f"too few fields ({count} of {request.fewest}); complete or delete it"
        elif count <= request.most:
            return
        elif request.ragged:
            self.source.note(
                f"some rows have more than {request.most} fields, and the rest was not used; if a "
                "name holds the delimiter, put it in double quotes",
                guess=True,
            )
            return
        else:
            cause = f"too many fields ({count} of {request.most}); put names in double quotes"
        # Nearly any rows can be read as lists, so that takes many of odd length, and no header.
        odd = sum(len(row.fields) != self.width for row in self.sample)
        headed = any(endpoint_columns(row.fields) for row in self.sample[:3])
        lists = 10 * odd > len(self.sample) and not headed
        raise self.source.error(f"the row has {cause}", line).advising(*[AS_LISTS] * lists)


class Cropped(Grid):
    """Another grid from one line down, and without its first columns."""

    def __init__(self, grid: Grid, line: int, columns: int) -> None:
        self.source, self.format, self.name = grid.source, grid.format, grid.name
        self._grid, self._line, self._columns = grid, line, columns

    def rows(self, after: int = 0) -> Rows:
        rows = self._grid.rows(max(after, self._line - 1))
        return not_blank((line, fields[self._columns :]) for line, fields in rows)


def _without_tail(fields: list[str]) -> list[str]:
    end = len(fields)
    while end and not fields[end - 1].strip():
        end -= 1
    return fields[:end]


def not_blank(rows: Iterable[tuple[int, list[str]]]) -> Rows:
    return (row for row in rows if row[1] and (row[1][0].strip() or "".join(row[1]).strip()))
