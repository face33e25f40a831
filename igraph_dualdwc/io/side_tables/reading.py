"""Read a side table from a file, or from any of the objects that hold a table in Python."""

from __future__ import annotations

import itertools
import math
import os
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import igraph as ig
import numpy as np

from ...network.adapters import is_frame
from ...network.lookup import Items
from ...runtime.user_warnings import warn
from .. import formats
from ..source.files import Source, from_path
from ..source.options import Options
from ..tables import cells
from ..tables.grids import SAMPLE_ROWS, Grid, Row
from .table import MISSING_MARKS, SideTable, TableColumn


def read_table(given: Any, argument: str, items: Items, *, split_entries: bool = True) -> SideTable:
    """Return a path, an open file or an object as a table, with all its rows in their order.

    The ``items`` show which sheet is meant, where a file's titles end, and whether a mapping's keys
    are names or headings. Without ``split_entries``, an entry of a list is one value, even a tuple.
    """
    if isinstance(given, str | os.PathLike):
        given = open_table(given)
    if isinstance(given, Source):
        return _read_file(given, items)
    index: list[TableColumn] = []
    is_keyed = isinstance(given, Mapping) and not _maps_headings(given, items)
    if hasattr(given, "iloc"):  # only pandas labels its rows
        index = _pandas_index(given.index)
    elif isinstance(given, ig.Layout):
        given = given.coords
    elif is_keyed:
        index = [TableColumn(None, list(given), "its keys", is_index=True)]
        # The values under other keys are never used, and may have any shape.
        rows, found = list(given.values()), set(_found(items, list(given)))
        example = min(found, default=0)
        given = [rows[row if row in found else example] for row in range(len(rows))]
    if not (is_collection(given) or is_frame(given) or isinstance(given, Mapping)):
        raise TypeError(f"{argument} must have an entry for each of the {items.noun}: {given!r}")

    columns = [
        TableColumn(
            heading,
            # tolist() turns the masked entries of an array into None.
            values.tolist() if isinstance(values, np.ndarray) else list(values),
            heading if isinstance(heading, str) else f"column {heading or position}",
            is_categorical=str(getattr(values, "dtype", "")) == "category",
        )
        for position, (heading, values) in enumerate(_split(given, argument, split_entries))
    ]
    if not columns:
        raise ValueError(f"{argument}: there are no columns")
    if len({len(column.values) for column in columns}) > 1:
        raise ValueError(f"{argument}: the columns differ in length")
    return SideTable(argument, [*index, *columns], has_order=not is_keyed)


def is_collection(thing: Any) -> bool:
    """Return whether ``thing`` is a list of values in a wide sense, and not text or a mapping."""
    is_iterable = isinstance(thing, Iterable) and getattr(thing, "ndim", 1) > 0
    return is_iterable and not isinstance(thing, str | bytes | Mapping)


def are_consecutive(values: Sequence[Any]) -> bool:
    """Return whether these are 0, 1, 2 and so on, or 1, 2, 3 and so on."""
    numbers = [cells.number(str(value)) for value in values]
    return any(numbers == list(range(start, start + len(numbers))) for start in (0, 1))


def _pandas_index(index: Any) -> list[TableColumn]:
    """Return the labels of an index, and then each of its levels if it has several."""
    levels = [index.get_level_values(level) for level in range(index.nlevels)]
    return [
        TableColumn(labels.name, labels.tolist(), str(labels.name or "its index"), is_index=True)
        for labels in ([index, *levels] if len(levels) > 1 else levels)
    ]


def _maps_headings(mapping: Mapping[Any, Any], items: Items) -> bool:
    """Return whether a mapping holds a column under each key, as opposed to a row."""
    if _found(items, list(mapping)) or not all(map(is_collection, mapping.values())):
        return False
    sizes = (len(values) for values in mapping.values() if hasattr(values, "__len__"))
    return len(mapping) < len(items) or all(size >= len(items) for size in sizes)


def _split(table: Any, argument: str, split_entries: bool) -> list[tuple[Hashable | None, Any]]:
    """Return the heading and the values of each column of an object."""
    if is_frame(table):
        by_position = table.iloc if hasattr(table, "iloc") else table
        return [(heading, by_position[:, i]) for i, heading in enumerate(table.columns)]
    if isinstance(table, Mapping):
        return list(table.items())
    if isinstance(table, np.ndarray) and split_entries and table.dtype.names:
        return [(heading, table[heading]) for heading in table.dtype.names]
    if isinstance(table, np.ndarray) and split_entries and table.ndim == 2:
        return [(None, np.ravel(table[:, i])) for i in range(table.shape[1])]

    rows = table if hasattr(table, "dtype") else list(table)
    if len(rows) and all(isinstance(row, Mapping) for row in rows):
        headings = dict.fromkeys(heading for row in rows for heading in row)
        return [(heading, [row.get(heading) for row in rows]) for heading in headings]
    if not (split_entries and any(map(is_collection, rows))):
        # A Series has a name, which polars leaves as an empty string if there is none.
        return [(getattr(table, "name", None) or None, rows)]
    rows = [list(row) if is_collection(row) else [row] for row in rows]
    if len(set(map(len, rows))) > 1:
        raise ValueError(f"{argument}: the rows differ in length")
    return [(None, values) for values in zip(*rows)]


def open_table(path: str | os.PathLike[str], encoding: str | None = None) -> Source:
    """Open a file that holds a table."""
    # With this format, any text is split into rows, even if it looks like some network format.
    return from_path(Path(path), Options(encoding=encoding, format="edgelist"))


def grids_in(source: Source) -> list[Grid]:
    """Return the table in a text or Parquet file, or each visible sheet of a workbook."""
    parts = formats.read(source)
    grids = [part for part in parts if isinstance(part, Grid) and not part.hidden and part.sample]
    if not grids:
        raise source.error("the file holds no table; save the table as CSV")
    for remark in source.notes:
        if remark.guess:
            warn(f"{source.path}: {remark.text}")
    return grids


def _read_file(source: Source, items: Items) -> SideTable:
    """Return a file's table, or the sheet that names the most items."""
    sheets = []
    for grid in grids_in(source):
        rows = list(grid.trimmed())
        sheets.append(
            (grid, rows, max((_found(items, column) for column in _columns(rows)), key=len))
        )
    grid, rows, item_rows = max(sheets, key=lambda sheet: len(sheet[2]))
    if sum(len(found) == len(item_rows) for _, _, found in sheets) > 1:
        warn(
            f"{source.path}: several sheets name as many {items.noun}, and the first of them was "
            "read; to use another, save it as a file of its own"
        )
    # A few matches may be chance, as between the numbers in a title and the ids of vertices.
    if 2 * len(item_rows) <= min(len(items), len(rows) - 1) and cells.are_ids(
        [str(name) for name in items.names[:SAMPLE_ROWS]]
    ):
        item_rows = []
    examples = [rows[row] for row in item_rows[:SAMPLE_ROWS]] or rows[-1:]
    headings, start = _header(grid, rows, examples, min(item_rows, default=len(rows) - 1))

    body = rows[start:]
    column_numbers = [str(position) for position in range(len(body[-1].fields))]
    if (
        not (headings or item_rows)
        and len(body) == len(items) + 1
        and body[0].fields == column_numbers
    ):
        warn(f"{source.path}: its first row was taken as the numbers of the columns")
        del body[0]
    width = len(headings) or max(len(row.fields) for row in examples)
    for line, fields in [rows[row] for row in item_rows] or body:
        if (headings and len(fields) > width) or (grid.delimiter is None and len(fields) != width):
            raise grid.source.error(
                f"the row has {len(fields)} columns where {width} were expected; if a value has a "
                "space or a delimiter in it, put it in double quotes",
                line,
            )
    columns = [
        TableColumn(
            heading or None,
            list(values or [""] * len(body)),
            heading or f"column {position + 1}",
            is_index=position == 0 and heading == "",
        )
        for position, (heading, values) in enumerate(
            itertools.zip_longest(headings, _columns(body))
        )
        if heading or (any(values or ()) and (position < width or not headings))
    ]
    return SideTable(source.path, columns, grid.source, [row.line for row in body])


def _columns(rows: list[Row]) -> Iterator[tuple[str, ...]]:
    return itertools.zip_longest(*(row.fields for row in rows), fillvalue="")


def rows_in_column(items: Items, values: Sequence[Any]) -> list[int]:
    """Do what `Items.rows_in` does, but pass over a long column of measurements."""
    top = values[:SAMPLE_ROWS]
    has_fractions = all(cells.number(str(value)) % 1 > 0 for value in top[::10])
    if len(top) < len(values) and has_fractions and max(items.rows_in(top), default=-1) < 0:
        return [-1] * len(items)
    return items.rows_in(values)


def _found(items: Items, labels: Sequence[Any]) -> list[int]:
    """Return the positions of the labels that stand for an item."""
    return [row for row in rows_in_column(items, labels) if row >= 0]


def _header(grid: Grid, rows: list[Row], examples: list[Row], end: int) -> tuple[list[str], int]:
    """Return the headings, if there are any, and the index of the first row of data.

    The ``examples`` are rows of data, and so is the row ``end``. Above that there may be titles,
    the header and more data. The header has words where the examples have numbers.
    """
    width = max(len(row.fields) for row in examples)
    columns = _columns(examples)
    numeric = [index for index, column in enumerate(columns) if all(map(cells.is_number, column))]

    def is_word(cell: str) -> bool:
        return not cells.is_number(cell) and cell.casefold() not in MISSING_MARKS

    top = [row.fields for row in rows[: min(end, SAMPLE_ROWS)]]
    # R writes no heading above the names of the rows, so its header is one cell short.
    longest = width if grid.delimiter is None else math.inf
    wide_enough = [i for i, fields in enumerate(top) if max(width - 1, 2) <= len(fields) <= longest]
    words_above_numbers = [
        index
        for index, fields in enumerate(top)
        if len(fields) == width and numeric and all(is_word(fields[c]) for c in numeric)
    ]
    # The upper row of a header of two rows has gaps.
    first = (
        min(words_above_numbers, key=lambda i: "" in top[i][1:])
        if words_above_numbers
        else min(wide_enough, default=None)
    )
    if width <= 2 and not wide_enough:  # only its place tells a header of one cell from a title
        first = max((index for index, fields in enumerate(top) if is_word(fields[0])), default=None)
    if first is None or (len(numeric) == width and all(map(cells.is_number, top[first]))):
        comments = grid.leading_comments()
        start = next((i for i, fields in enumerate(top) if len(fields) == width), len(top))
        return (comments[-1] if comments and len(comments[-1]) == width else []), start
    if len(top[first]) == width - 1 and top[first][0]:
        return ["", *top[first]], first + 1
    return top[first], first + 1
