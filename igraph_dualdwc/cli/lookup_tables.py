"""Read the tables that go with a network: those about its vertices, and those about subjects.

A table's rows are matched with the subjects or vertices by name, and never by their order.
"""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from pathlib import Path

from ..io import formats
from ..io.source.files import Source, from_path
from ..io.source.options import Options
from ..io.tables import cells
from ..io.tables.grids import Grid, Row
from ..network.spelling import normalized
from ..runtime.user_warnings import warn

#: What programs write for a missing value. "None" is not here, since it is often a category.
_MISSING = {"", ".", "?", "na", "n/a", "nan", "null", "<na>"}
#: Data sets often put a number such as -999 in the place of a missing value.
_MISSING_CODE = re.compile(r"-9{3,}(\.0*)?")
_MAX_NAMES_IN_MESSAGE = 3
_MAX_COLUMNS_IN_MESSAGE = 30


def open_table_file(path: str, encoding: str | None) -> Source:
    """Open a file that holds a table."""
    # With this format, any text is split into rows, even if it looks like some network format.
    return from_path(Path(path), Options(encoding=encoding, format="edgelist"))


def grids_in(source: Source) -> list[Grid]:
    """Return the table in a text or Parquet file, or each visible sheet of a workbook."""
    parts = formats.read(source)
    grids = [part for part in parts if isinstance(part, Grid) and not part.hidden and part.sample]
    if not grids:
        raise source.error("the file holds no table; save the table as CSV")
    for note in source.notes:
        if note.guess:
            warn(f"{source.path}: {note.text}")
    return grids


def stripped_rows(grid: Grid) -> list[Row]:
    """Return the rows of a table, without the spaces around their cells."""
    return [Row(line, [cell.strip() for cell in fields]) for line, fields in grid.rows()]


def read_lookup_table(
    path: str, encoding: str | None, items: Sequence[Sequence[str]], noun: str
) -> LookupTable:
    """Return a file's table, or the sheet that names the most items.

    The caller must call `LookupTable.check` before it reads any values.
    """
    grids = grids_in(open_table_file(path, encoding))
    tables = [LookupTable(grid, items, noun) for grid in grids]
    return max(tables, key=lambda table: table.matched_count)


class LookupTable:
    """A table in which one column names some items, and the other columns describe them.

    The items are subjects or vertices, and ``noun`` says which, in the plural. Each is given as the
    names that the table may use for it, most specific first. The column of names is the one that
    names the most items. Rows that name no item are ignored.
    """

    def __init__(self, grid: Grid, items: Sequence[Sequence[str]], noun: str) -> None:
        self.source = grid.source
        self._items = items
        self._noun = noun
        self._is_split_at_spaces = grid.delimiter is None
        self._rows = stripped_rows(grid)
        self._width = max(len(row.fields) for row in self._rows)
        self._matches_by_column = [self._matches(column) for column in range(self._width)]

        # A column with nothing above it is often a row index, so it loses a tie.
        self.name_column = max(
            range(self._width),
            key=lambda column: (self._count(column), bool(_cell(self._rows[0], column))),
        )
        #: The rows that name each item.
        self.item_rows = self._matches_by_column[self.name_column]
        self.matched_count = self._count(self.name_column)
        self._header_line = 0
        #: The header of each column. The list is empty if the table has no header.
        self.headers = self._find_headers(grid)

    def _matches(self, column: int) -> list[list[Row]]:
        """Return the rows of each item, if this were the column of names."""
        rows_by_name: dict[str, list[Row]] = {}
        for row in self._rows:
            rows_by_name.setdefault(_key(_cell(row, column)), []).append(row)
        matches = []
        for aliases in self._items:
            candidates = (rows_by_name.get(_key(alias)) for alias in aliases)
            matches.append(next(filter(None, candidates), []))
        return matches

    def _count(self, column: int) -> int:
        """Return how many items a column names."""
        return sum(1 for rows in self._matches_by_column[column] if rows)

    def _find_headers(self, grid: Grid) -> list[str]:
        """Return the header: the first row that is not a title, if it is above the items' rows.

        If no row is above them, the last comment is used, provided that it has a cell per column.
        """
        first_item_line = min((rows[0].line for rows in self.item_rows if rows), default=math.inf)
        above = [row for row in self._rows if row.line < first_item_line]
        while len(above) > 1 and not any(above[0].fields[1:]):
            del above[0]
        if not above:
            comments = grid.leading_comments()
            return comments[-1] if comments and len(comments[-1]) == self._width else []
        self._header_line, headers = above[0]
        # R writes no header above its first column, which holds the names of the rows.
        if all(_filled_width(row) == len(headers) + 1 for row in self.body):
            return ["", *headers]
        return headers

    @property
    def body(self) -> list[Row]:
        """The rows below the header."""
        return [row for row in self._rows if row.line > self._header_line]

    @property
    def unused_names(self) -> list[str]:
        """The names in the rows that match no item."""
        used_lines = {row.line for rows in self.item_rows for row in rows}
        return [_cell(row, self.name_column) for row in self.body if row.line not in used_lines]

    def check(self) -> None:
        """Raise an error if an item has no row, or if its cells do not line up with the columns."""
        self._check_every_item_has_a_row()
        expected_width = len(self.headers) or len(self.item_rows[0][0].fields)
        for row in (row for rows in self.item_rows for row in rows):
            too_long = bool(self.headers) and _filled_width(row) > expected_width
            shifted = self._is_split_at_spaces and len(row.fields) != expected_width
            if too_long or shifted:
                raise self.source.error(
                    f"the row has {len(row.fields)} columns where {expected_width} were expected; "
                    "if a value has a space or a delimiter in it, put it in double quotes",
                    row.line,
                )
        for column in self.value_columns():
            names_all = self._count(column) == self.matched_count
            if names_all and self._matches_by_column[column] != self.item_rows:
                warn(
                    f"{self.source.path}: the {self._noun} were matched by "
                    f"{self.title(self.name_column)}, but {self.title(column)} has their names "
                    "too; if that is the right column, move it to the front"
                )

    def _check_every_item_has_a_row(self) -> None:
        missing = [aliases[-1] for aliases, rows in zip(self._items, self.item_rows) if not rows]
        if not missing:
            return
        message = (
            f"there is no row for {len(missing):,} of the {len(self._items):,} {self._noun}: "
            f"{some_of(missing)}. Rows are matched by name, never by order"
        )
        if self.matched_count == 0:
            message += f", and no column has these names. The columns are {self.describe_columns()}"
        elif self.unused_names:
            message += (
                f"; the names in {self.title(self.name_column)} that match none are "
                f"{some_of(self.unused_names)}"
            )
        raise self.source.error(message)

    def value_columns(self) -> list[int]:
        """Return the columns that say something about the items, other than their names."""
        columns = []
        for column in range(self._width):
            is_row_index = column == 0 and self.headers[:1] == [""]
            has_header = column < len(self.headers) and self.headers[column] != ""
            has_values = any(self.raw_texts(column))
            if column != self.name_column and not is_row_index and (has_header or has_values):
                columns.append(column)
        return columns

    def title(self, column: int) -> str:
        """Return what a message calls a column: its header, or else its position."""
        header = self.headers[column] if column < len(self.headers) else ""
        return header or f"column {column + 1}"

    def describe_columns(self) -> str:
        """List the columns with an example from each, for an error message."""
        example = self._rows[-1]
        described = [
            f"{self.title(column)} (such as {_cell(example, column)!r})"
            for column in range(min(self._width, _MAX_COLUMNS_IN_MESSAGE))
        ]
        if self._width > len(described):
            described.append(f"and {self._width - len(described)} more")
        return ", ".join(described)

    def columns_named(self, name: str) -> list[int]:
        """Return the columns with this header. Case matters only if it tells columns apart."""
        name = normalized(name)
        headers = [normalized(header) for header in self.headers]
        if name not in headers:
            name, headers = name.casefold(), [header.casefold() for header in headers]
        return [column for column, header in enumerate(headers) if header == name]

    def column(self, name: str) -> int:
        """Return the column with this header, or raise an error if there is not exactly one."""
        columns = self.columns_named(name)
        if len(columns) == 1:
            return columns[0]
        if columns:
            raise self.source.error(f"{len(columns)} columns are called {name!r}; rename one")
        if not self.headers:
            raise self.source.error(
                f"there is no column {name!r}, since the table has no header; add a first row "
                "that names the columns"
            )
        raise self.source.error(
            f"there is no column {name!r}; the columns are {self.describe_columns()}"
        )

    def raw_texts(self, column: int) -> list[str]:
        """Return each item's cell in a column, whatever it holds."""
        return [_cell(rows[0], column) for rows in self.item_rows]

    def texts(self, column: int) -> list[str]:
        """Return each item's value in a column. A missing or contradictory value is an error."""
        title = self.title(column)
        values = []
        for aliases, (row, *repeats) in zip(self._items, self.item_rows):
            value = _cell(row, column)
            if value.casefold() in _MISSING or value in cells.SPREADSHEET_ERRORS:
                raise self.source.error(
                    f"the value of {title} is missing for {aliases[-1]} (the cell holds "
                    f"{value!r}); every one of the {self._noun} needs a value",
                    row.line,
                )
            for repeat in repeats:
                if _cell(repeat, column) != value:
                    raise self.source.error(
                        f"{aliases[-1]} has two rows with different values of {title}, here and on "
                        f"line {row.line}; write one row for each of the {self._noun}",
                        repeat.line,
                    )
            values.append(normalized(value))
        return values

    def holds_numbers(self, column: int) -> bool:
        """Return whether most of the items have a number in this column."""
        count = sum(map(cells.is_number, self.raw_texts(column)))
        return 2 * count > len(self._items)

    def numbers(self, column: int) -> list[float]:
        """Return each item's value in a column as a number. Any other value is an error."""
        title = self.title(column)
        texts = self.texts(column)
        for text, aliases, rows in zip(texts, self._items, self.item_rows):
            if not math.isfinite(cells.number(text)):
                raise self.source.error(
                    f"{title} must hold numbers, but {aliases[-1]} has {text!r}", rows[0].line
                )
        if code := next(filter(_MISSING_CODE.fullmatch, texts), None):
            warn(
                f"{self.source.path}: {title} holds {code}, which was used as a number; check "
                "that it does not stand for a missing value"
            )
        return [cells.number(text) for text in texts]


def some_of(names: Sequence[str]) -> str:
    """List the first few names, for a message."""
    listed = ", ".join(repr(name) for name in names[:_MAX_NAMES_IN_MESSAGE])
    not_listed = len(names) - _MAX_NAMES_IN_MESSAGE
    return f"{listed} and {not_listed:,} more" if not_listed > 0 else listed


def _cell(row: Row, column: int) -> str:
    return row.fields[column] if column < len(row.fields) else ""


def _filled_width(row: Row) -> int:
    """Return the number of cells in a row, up to the last one that is not empty."""
    return max((column + 1 for column, cell in enumerate(row.fields) if cell), default=0)


def _key(name: str) -> str:
    """Return the form in which names are compared. A path may use either kind of slash."""
    return normalized(name).replace("\\", "/")
