"""The side tables of vertices: a layout, coordinates on spheres, attributes, and lists of names."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...network.lookup import Items
from ...runtime.listing import listed
from ...runtime.user_warnings import note
from ..formats.delimited import DelimitedGrid
from ..source.files import Source
from ..tables import cells
from .matching import match_rows
from .reading import grids_in
from .table import MISSING_MARKS, SideTable, TableColumn

#: The headings of the coordinates on a sphere, in the order of preference.
_SPHERE_HEADINGS = ("sphere_x", "sphere_y", "sphere_z"), ("x", "y", "z")
HEMISPHERE_HEADINGS = "hemisphere", "hemi"
_HEMISPHERE_NAMES = {"l", "r", "lh", "rh", "left", "right"}


def read_layout(given: Any, vertices: Items) -> NDArray[np.float64]:
    """Return a row of x and y for each vertex, with NaN where a coordinate is missing."""
    table = match_rows(given, "layout", vertices, width=2, ignored_index="any")
    return np.column_stack([table.numbers(column) for column in _axes(table, [("x", "y")])])


def read_coordinates(
    given: Any, vertices: Items, hemisphere: Any = None
) -> tuple[NDArray[np.float64], Any]:
    """Return x, y and z for each vertex, and the hemispheres.

    These are the table's own if ``hemisphere`` is None or one of its headings. Otherwise that
    argument is returned unchanged.
    """
    table = match_rows(given, "coordinates", vertices, width=3)
    if table.source is not None and table.unused_names:
        unused = table.unused_names
        remark = f"{len(unused):,} of its rows name no vertex of the network: {listed(unused, 3)}"
        # A coarse atlas may have only names that a finer one has too.
        if 2 * len(unused) >= len(vertices):
            table.warn(f"{remark}. Check that the coordinates are for this atlas")
        else:
            note(f"{table.label}: {remark}")
    axes = _axes(table, _SPHERE_HEADINGS)
    for column in axes:
        table.check_complete(column)
    points = np.column_stack([table.numbers(column) for column in axes])
    note(f"{table.label}: the coordinates are in {', '.join(column.title for column in axes)}")

    sides = _hemisphere_column(table) if hemisphere is None else None
    if isinstance(hemisphere, str) and table.columns_headed(hemisphere):
        sides = table.column(hemisphere)
    if sides is not None:
        table.check_complete(sides)
        note(f"{table.label}: the hemispheres are in {sides.title}")
        return points, table.values(sides)
    both_are_pandas = hasattr(given, "iloc") and hasattr(hemisphere, "iloc")
    shares_index = both_are_pandas and hemisphere.index.equals(given.index)
    if shares_index and table.name_column is not None and not table.name_column.is_index:
        table.warn(
            f"its rows were matched by {table.name_column.title}, which hemisphere lacks. If both "
            "come from one table, pass that table as coordinates, with hemisphere as a heading"
        )
    if hemisphere is None and table.source is not None:
        table.warn(
            "there is no column called hemisphere, so all vertices were put on one sphere; for a "
            "brain with two hemispheres, add that column"
        )
    return points, hemisphere


def _axes(table: SideTable, choices: Sequence[Sequence[str]]) -> list[TableColumn]:
    """Return the columns with one of these choices of headings, or else the only ones that fit."""
    columns, count = table.value_columns, len(choices[0])
    if (
        table.source is None
        and len(table.columns) - sum(c.is_index for c in table.columns) == count
    ):
        return columns if len(columns) == count else [table.column(axis) for axis in choices[-1]]
    for headings in choices:
        if any(map(table.columns_headed, headings)):
            return [table.column(heading) for heading in headings]
    numeric = [column for column in columns if table.holds_numbers(column)]
    if len(numeric) != count:
        headings_wanted = ", or ".join(listed(headings, show=str) for headings in choices)
        raise table.error(
            f"each vertex needs {count} numbers, in columns called {headings_wanted} if there are "
            f"others. The columns are {table.describe_columns()}"
        )
    return numeric


def _hemisphere_column(table: SideTable) -> TableColumn | None:
    """Return the column whose heading or values say that it holds the hemispheres."""
    for heading in HEMISPHERE_HEADINGS:
        if table.columns_headed(heading):
            return table.column(heading)
    for column in table.value_columns:
        if all(str(value).casefold() in _HEMISPHERE_NAMES for value in column.values):
            return column
    return None


def read_attributes(given: Any, vertices: Items) -> dict[str, list[Any]]:
    """Return each column of the table ``nodes``, with None for a vertex that it does not list."""
    table = match_rows(given, "nodes", vertices, width=0, partial=True)
    if table.name_column is not None:
        absent = [
            name for name, label in zip(table.names, table.name_column.values) if label is None
        ]
        remark = f"it has no row for {len(absent):,} of the {len(vertices):,} vertices"
        matched_count = len(vertices) - len(absent)
        if matched_count < min(len(absent), len(table.unused_names)):
            table.warn(
                f"{remark}, such as {absent[0]!r}, and most of its rows name no vertex, such as "
                f"{table.unused_names[0]!r}; check that both name the vertices alike"
            )
        elif absent:
            note(f"{table.label}: {remark}")
    attributes = {}
    for column in table.value_columns:
        # This also refuses a repeated heading, and repeated rows that disagree.
        values = table.values(column if column.heading is None else table.column(column.heading))
        attributes[column.title] = values if table.source is None else typed_values(column.values)
        if any(isinstance(value, float) for value in attributes[column.title]):
            table.warn_of_thousands(column)
    return attributes


def typed_values(texts: Sequence[str | None]) -> list[Any]:
    """Return the cells of an attribute as truth values, numbers or text, with None for a gap."""
    present = {text: text for text in texts if text and text != "n/a"}
    typed = cells.typed({text: text for text in present if text.casefold() not in MISSING_MARKS})
    if any(isinstance(value, str) for value in typed.values()):
        typed = present  # Among other text, a mark such as NA may be a real value.
    return [None if text is None else typed.get(text) for text in texts]


def read_name_list(source: Source, vertices: Items) -> list[Hashable]:
    """Read vertex names from a plain list, or from the columns of a table that hold them.

    The names of vertices are returned as the vertices spell them, and others as the file does.
    """

    def known(names: Sequence[str]) -> dict[str, Hashable]:
        rows = vertices.rows_in(names)
        return {names[row]: name for row, name in zip(rows, vertices.names) if row >= 0}

    grid = grids_in(source)[0]
    rows = {line: [cell.strip() for cell in fields] for line, fields in grid.rows()}
    names = [cell for row in rows.values() for cell in row]
    origin = ""
    if len(rows) > 1 and len(names) > len(rows) and len(set(map(len, rows.values()))) == 1:
        # Numbers count only in the best column, since a score may equal the id of a vertex.
        matches = [known(column) for column in zip(*rows.values())]
        best = max(matches, key=len)
        columns = [
            column
            for column, found in enumerate(matches)
            if found is best or not all(map(cells.is_number, found))
        ]
        names = [row[column] for row in rows.values() for column in columns]
        origin = f" from column {', '.join(str(column + 1) for column in columns)}"
    if isinstance(grid, DelimitedGrid):
        # A name may have a space or a comma in it, so each whole line is tried as a name too.
        whole_lines = [text.strip() for line, text in grid.text.lines() if line in rows]
        if len(known(whole_lines)) > len(known(names)):
            names, origin = whole_lines, ""
    names = list(dict.fromkeys(filter(None, names)))
    note(f"{source.path}: {len(names):,} names were read{origin}")
    spelling = known(names)
    return [spelling.get(name, name) for name in names]
