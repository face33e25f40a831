"""The form that every side table takes once it has been read."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...network.adapters import is_missing
from ...network.spelling import normalized
from ...runtime.listing import listed
from ...runtime.user_warnings import warn
from ..errors import ReadError
from ..source.files import Source
from ..tables import cells

#: What programs write for a missing value. "None" is not here, since it is often a category.
MISSING_MARKS = {"", ".", "?", "na", "n/a", "nan", "null", "<na>"}
_MISSING_IN_FILES = MISSING_MARKS | {error.casefold() for error in cells.SPREADSHEET_ERRORS}
_MAX_COLUMNS_IN_MESSAGE = 30
_VALUES_EXAMINED = 10_000


@dataclass(frozen=True, eq=False)
class TableColumn:
    """One column. Its values are text if they come from a file."""

    heading: Hashable | None
    values: list[Any]
    #: What messages call the column: its heading, or else its position.
    title: str
    #: Whether it only labels the rows, as a pandas index or the keys of a mapping do.
    is_index: bool = False
    #: Whether its type declares it to hold categories, even if they are numbers.
    is_categorical: bool = False


@dataclass(frozen=True)
class SideTable:
    """Columns of equal length."""

    #: What messages call the table: its path, or else the argument that it was given for.
    label: str
    columns: list[TableColumn]
    #: The file, and the line of each row. Both are None for a table in memory.
    source: Source | None = None
    lines: list[int | None] | None = None
    #: False for a mapping, whose rows are never matched by position.
    has_order: bool = True
    #: After matching: the name of each row's vertex or subject, the column by which they were
    #: found unless that was by position, and the names in the rows that were left out.
    names: Sequence[Hashable] = ()
    name_column: TableColumn | None = None
    unused_names: Sequence[Hashable] = ()
    #: By title, the error for each column in which two rows of one item disagree.
    conflicts: dict[str, ValueError] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.columns[0].values)

    def take(self, rows: list[int], name_column: TableColumn | None) -> SideTable:
        """Return these rows. The row -1 has None in every column."""

        def taken(values: list[Any]) -> list[Any]:
            return [None if row < 0 else values[row] for row in rows]

        new = {column: replace(column, values=taken(column.values)) for column in self.columns}
        return replace(
            self,
            columns=list(new.values()),
            lines=self.lines and taken(self.lines),
            name_column=name_column and new[name_column],
        )

    def error(self, cause: str, row: int | None = None) -> ValueError:
        """Return an error that names the table, and the line of the row if it has one."""
        if self.source is None:
            return ValueError(f"{self.label}: {cause}")
        line = None if row is None or self.lines is None else self.lines[row]
        return ReadError(str(self.source.error(cause, line)))

    def warn(self, text: str) -> None:
        warn(f"{self.label}: {text}")

    @property
    def value_columns(self) -> list[TableColumn]:
        """The columns that say something about the items, other than their names."""
        return [c for c in self.columns if not c.is_index and c is not self.name_column]

    def describe_columns(self) -> str:
        """List the columns with an example from each, for an error message."""
        described = [
            f"{column.title} (such as {column.values[-1]!r})" if column.values else column.title
            for column in self.columns
            if column.heading or not column.is_index
        ]
        return listed(described, _MAX_COLUMNS_IN_MESSAGE, show=str)

    def columns_headed(self, heading: Hashable) -> list[TableColumn]:
        """Return the columns with this heading. Case matters only if it tells columns apart."""
        wanted = normalized(str(heading))
        headings = {c: normalized(str(c.heading)) for c in self.columns if c.heading is not None}
        exact = [column for column, text in headings.items() if text == wanted]
        return exact or [c for c, text in headings.items() if text.casefold() == wanted.casefold()]

    def column(self, heading: Hashable) -> TableColumn:
        """Return the column with this heading, or raise an error if there is not exactly one."""
        columns = self.columns_headed(heading)
        if len(columns) == 1:
            return columns[0]
        if columns:
            raise self.error(f"{len(columns)} columns are called {heading!r}; rename one")
        if self.source and all(column.heading is None for column in self.columns):
            raise self.error(
                f"there is no column {heading!r}, since the table has no header; add a first row "
                "that names the columns"
            )
        raise self.error(
            f"there is no column {heading!r}; the columns are {self.describe_columns()}"
        )

    def only_column(self, *headings: str) -> TableColumn:
        """Return the only column of values, or else the first one with one of these headings."""
        if len(self.value_columns) == 1:
            return self.value_columns[0]
        return self.column(next(filter(self.columns_headed, headings), headings[0]))

    def values(self, column: TableColumn) -> list[Any]:
        """Return the values of a column, with None for each one that is missing."""
        if column.title in self.conflicts:
            raise self.conflicts[column.title]
        if self.source is None:
            return [None if _is_blank(value) else value for value in column.values]
        return [
            None if text is None or text.casefold() in _MISSING_IN_FILES else normalized(text)
            for text in column.values
        ]

    def check_complete(self, column: TableColumn, advice: str = "") -> None:
        """Raise an error if a matched column has a missing value."""
        rows = [row for row, value in enumerate(self.values(column)) if value is None]
        if rows:
            names = listed([self.names[row] for row in rows], 3, show=str)
            raise self.error(f"the value of {column.title} is missing for {names}{advice}", rows[0])

    def holds_numbers(self, column: TableColumn) -> bool:
        """Return whether most of the values of a column are numbers, or are written as numbers."""
        values = self.values(replace(column, values=column.values[:_VALUES_EXAMINED]))
        present = [str(value) for value in values if value is not None]
        return 2 * sum(map(cells.is_number, present)) > len(present)

    def numbers(self, column: TableColumn) -> NDArray[np.float64]:
        """Return a matched column as numbers, with NaN where one is missing."""
        values = self.values(column)
        if set(map(type, values)) <= {int, float}:
            return np.array(values, np.float64)
        numbers = []
        for row, value in enumerate(values):
            try:
                number = cells.number(value) if isinstance(value, str) else float(value)
            except TypeError:
                number = math.nan
            if value is not None and math.isnan(number):
                raise self.error(
                    f"{column.title} must hold numbers, but {self.names[row]} has {value!r}", row
                )
            numbers.append(number)
        self.warn_of_thousands(column)
        return np.array(numbers, np.float64)

    def warn_of_thousands(self, column: TableColumn) -> None:
        """Warn if the decimal marks in a column of numbers may separate thousands instead."""
        texts = [value for value in column.values if isinstance(value, str)]
        marked = [text for text in texts if "," in text or "." in text]
        if not (marked and all(map(cells.AMBIGUOUS_NUMBER.fullmatch, marked))):
            return
        others = (str(value) for other in self.columns for value in other.values)
        has_hundreds = any(len(text) == 3 and text.isdigit() for text in texts)
        if has_hundreds or any("," in text and cells.is_number(text) for text in others):
            self.warn(
                f"{marked[0]} in {column.title} was taken to have decimals; if the mark separates "
                "thousands, save the numbers without it"
            )


def _is_blank(value: Any) -> bool:
    return is_missing(value) or (isinstance(value, str) and not value.strip())
