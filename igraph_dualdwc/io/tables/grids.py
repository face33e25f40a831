"""Grids: rows of cells from delimited text, a sheet or a DataFrame.

A grid may hold an edge list, a matrix or adjacency lists. `io.meaning` decides which.
"""

from __future__ import annotations

import itertools
from abc import ABC, abstractmethod
from array import array
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np

from ...network.multiplex import Ints
from ..errors import Advice
from ..source.files import Source
from .cells import is_number
from .columns import Column, ColumnEncoder
from .headers import endpoint_columns
from .parsed import UNNAMED

#: The number of rows at the top of a grid from which its structure is inferred.
SAMPLE_ROWS = 200
#: A header is looked for in this many rows.
MAX_TITLE_ROWS = 20
#: No edge list has more columns of bare numbers than this, so a wider block is a matrix.
WIDEST_EDGE_LIST = 5
#: With fewer vertices than this, a matrix can show symmetry or matching labels by chance.
FEWEST_VERTICES = 3
#: What holds for more than this share of the rows or values is taken as the rule.
MAJORITY = 0.5
# In adjacency lists, more than this share of the rows differ from the usual length.
_RAGGED_SHARE = 0.1
# The sample of a very wide grid ends once it has this many cells and this many rows.
_MAX_SAMPLE_CELLS = 100_000
_MIN_SAMPLE_ROWS = 9
_ROWS_PER_BLOCK = 20_000

ADJLIST_ADVICE = Advice("If each row is a vertex and then its neighbours", "format", "adjlist")

#: Each row's line number and fields. These are plain tuples, which are quicker to make than `Row`.
Rows = Iterator[tuple[int, list[str]]]


class Row(NamedTuple):
    """The fields of one row, and the line of the file on which it begins."""

    line: int
    fields: list[str]


class ColumnRequest(NamedTuple):
    """Which columns to read from a grid, and how many fields a row must have."""

    #: The positions of the columns, in ascending order.
    wanted: list[int]
    fewest: int
    most: int
    #: Whether a row with more than ``most`` fields gives only a warning, and not an error.
    ragged: bool = False


class FieldSink(Protocol):
    """Something that collects the fields of one column, as a `ColumnEncoder` does."""

    def add(self, fields: list[str], /) -> None: ...


class Grid(ABC):
    """Rows of text fields whose meaning is not known yet. A subclass implements `rows`."""

    source: Source
    #: The name of the format, for messages.
    format = ""
    #: The name of the sheet or layer, where the file has several.
    name = UNNAMED
    #: The character between fields, or None for any white space. With None, a line of prose
    #: cannot be distinguished from a row by its syntax.
    delimiter: str | None = ","
    #: Whether the first row is a header, or None if the format does not say.
    headed: bool | None = None
    #: Whether this is a hidden sheet.
    hidden = False
    #: The lists of "nodes" and "layers" that belong to it. If None, they are looked for in the
    #: files beside it.
    side_tables: dict[str, Grid | Source] | None = None

    @abstractmethod
    def rows(self, after: int = 0) -> Rows:
        """Yield the rows below line ``after`` that are not blank, with their fields untrimmed."""

    def leading_comments(self) -> list[list[str]]:
        """Return the fields of each comment above the first row. One may be the header."""
        return []

    def commented_headings(self) -> list[str]:
        """Return the last leading comment that has a word for each column, or [] if none has."""
        longest = max(len(row.fields) for row in self.sample)
        for fields in reversed(self.leading_comments()):
            # Rows lose their empty fields at the end, so a header may be longer than any of them.
            fits = len(fields) >= longest if self.delimiter else len(fields) == longest
            if fits and not any(map(is_number, fields)):
                return fields
        return []

    @property
    def header(self) -> bool | None:
        """Whether the first row is a header, as the format or the caller says; None if unknown."""
        return self.source.options.header if self.headed is None else self.headed

    def trimmed(self, after: int = 0) -> Iterator[Row]:
        """Yield the `rows` without white space around fields, or empty fields at their ends."""
        for line, fields in self.rows(after):
            # Nothing is left of a row that holds only a quoted space.
            if kept := _without_empty_tail(fields):
                yield Row(line, [field.strip() for field in kept])

    @cached_property
    def sample(self) -> list[Row]:
        """The first `trimmed` rows."""
        sample, cell_count = [], 0
        for row in itertools.islice(self.trimmed(), SAMPLE_ROWS):
            sample.append(row)
            cell_count += len(row.fields)
            if cell_count > _MAX_SAMPLE_CELLS and len(sample) >= _MIN_SAMPLE_ROWS:
                break
        return sample

    @cached_property
    def width(self) -> int:
        """The most common number of fields in the sample, or the largest such if there is a tie."""
        counts = Counter(len(row.fields) for row in self.sample)
        return max(counts, key=lambda width: (counts[width], width), default=0)

    def columns(self, after: int, request: ColumnRequest) -> tuple[dict[int, Column], Ints]:
        """Return the requested columns below line ``after``, and the line number of each row."""
        coders, lines = [ColumnEncoder() for _ in request.wanted], array("i")
        self._collect(self.rows(after), request, coders, lines)
        # Each coder is freed as soon as its column is made.
        columns = {position: coders.pop(0).finish() for position in request.wanted}
        return columns, np.asarray(lines, np.int32)

    def _collect(
        self, rows: Rows, request: ColumnRequest, sinks: Sequence[FieldSink], lines: array[int]
    ) -> None:
        """Add each requested field to its column's sink, and each line number to ``lines``."""
        padded_width = request.wanted[-1] + 1
        while block := list(itertools.islice(rows, _ROWS_PER_BLOCK)):
            for line, fields in block:
                if not request.fewest <= len(fields) <= request.most:
                    self._check_field_count(line, fields, request)
                fields += [""] * (padded_width - len(fields))
            lines.extend(line for line, _ in block)
            for position, sink in zip(request.wanted, sinks):
                sink.add([fields[position] for _, fields in block])

    def _check_field_count(self, line: int, fields: list[str], request: ColumnRequest) -> None:
        """Refuse a row with too few or too many fields, unless the surplus does no harm."""
        count = len(_without_empty_tail(fields))
        if len(fields) < request.fewest:
            cause = f"too few fields ({count} of {request.fewest}); complete or delete it"
        elif count <= request.most:
            return
        elif request.ragged:
            self.source.warn(
                f"some rows have more than {request.most} fields, and the rest was not used; if a "
                "name holds the delimiter, put it in double quotes"
            )
            return
        else:
            cause = f"too many fields ({count} of {request.most}); put names in double quotes"
        error = self.source.error(f"the row has {cause}", line)
        raise error.advising(ADJLIST_ADVICE) if self._may_be_adjacency_lists() else error

    def _may_be_adjacency_lists(self) -> bool:
        """Return whether there is evidence that each row is a vertex and then its neighbours.

        Nearly any rows can be read in that way. The evidence is that many rows differ in length,
        no two begin with the same vertex, and there is no header of an edge list.
        """
        is_ragged = np.mean([len(row.fields) != self.width for row in self.sample]) > _RAGGED_SHARE
        has_header = any(endpoint_columns(row.fields) for row in self.sample[:3])
        begin_differently = len({row.fields[0] for row in self.sample}) == len(self.sample)
        return bool(is_ragged) and begin_differently and not has_header


class CroppedGrid(Grid):
    """The part of another grid from ``line`` downwards, without its first ``columns`` columns."""

    def __init__(self, grid: Grid, line: int, columns: int) -> None:
        self.source, self.format, self.name = grid.source, grid.format, grid.name
        self._grid = grid
        self._first_line = line
        self._first_column = columns

    def rows(self, after: int = 0) -> Rows:
        rows = self._grid.rows(max(after, self._first_line - 1))
        return not_blank((line, fields[self._first_column :]) for line, fields in rows)


def values_by_column(rows: Sequence[Row], width: int) -> list[list[str]]:
    """Return the first ``width`` columns of some rows, with "" where a row is too short."""
    return [
        [row.fields[column] if column < len(row.fields) else "" for row in rows]
        for column in range(width)
    ]


def note_titles(source: Source, titles: list[Row]) -> None:
    """Warn of each row that was skipped as a title."""
    for line, fields in titles:
        source.warn(f"line {line} was skipped as a title: {' '.join(fields)[:60]!r}")


def _without_empty_tail(fields: list[str]) -> list[str]:
    end = len(fields)
    while end and not fields[end - 1].strip():
        end -= 1
    return fields[:end]


def not_blank(rows: Iterable[tuple[int, list[str]]]) -> Rows:
    """Yield the rows in which some field holds more than white space."""
    for line, fields in rows:
        # The first field nearly always settles it, and saves joining the others.
        if fields and (fields[0].strip() or "".join(fields).strip()):
            yield line, fields
