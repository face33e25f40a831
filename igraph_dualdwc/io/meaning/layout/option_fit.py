"""Keep an option from being applied to a grid that it does not fit.

An option that is given for several files or sheets is often meant for only some of them. The
others are read as if it had not been given, and their notes say so.
"""

from __future__ import annotations

import dataclasses
from typing import Any

from ....runtime.caller_syntax import option
from ...tables import headers
from ...tables.grids import MAX_TITLE_ROWS, Grid
from . import preamble
from .columns_option import find_heading, fitting_items, named_headings, parse_items
from .matrix_layout import find_labelled_layout, without_categories
from .matrix_recognition import is_clearly_matrix


def drop_unfitting_options(grid: Grid) -> None:
    """Give a grid's source only those of ``format``, ``columns`` and ``header`` that fit it."""
    options = grid.source.options
    if options.format and options.is_shared("format"):
        _fit_format(grid)
    if options.columns and grid.source.options.format in (None, "twomode"):
        _drop_columns_option_for_matrix(grid)
    if grid.source.options.columns and options.is_shared("columns"):
        if named_headings(grid.source):
            _fit_named_columns(grid)
        else:
            _fit_positional_columns(grid)
    if options.header is not None and options.is_shared("header"):
        _fit_header(grid)


def _change(grid: Grid, **changes: Any) -> None:
    options = dataclasses.replace(grid.source.options, **changes)
    grid.source = dataclasses.replace(grid.source, options=options)


def _known_header(grid: Grid) -> list[str]:
    """Return the header if its words name both ends of an edge, or else []."""
    index = preamble.find_known_header(grid)
    return [] if index is None else grid.sample[index].fields


def _fit_format(grid: Grid) -> None:
    """Drop ``format`` if the grid's labels or header show that it holds something else."""
    format = grid.source.options.format
    layout = find_labelled_layout(grid)
    if layout and format != "matrix":
        # Two kinds of vertex may both be numbered from 1, but they do not have the same names.
        if format == "twomode" and all(map(str.isdigit, layout.column_labels)):
            return
        what = "an adjacency matrix"
    elif format in ("matrix", "adjlist") and headers.is_surely_header(_known_header(grid)):
        what = "a table of edges"
    else:
        if format == "adjlist":
            _warn_if_not_lists(grid)
        return
    grid.source.note(f"it is {what}, so {option('format', format)} was not applied to it")
    _change(grid, format=None)


def _warn_if_not_lists(grid: Grid) -> None:
    rows = [row.fields for row in grid.sample]
    is_rectangular = all(len(fields) == grid.width for fields in rows)
    if grid.width > 2 and is_rectangular and len({fields[0] for fields in rows}) < len(rows):
        for_one_file = option("format", {grid.source.name: "edgelist"})
        grid.source.warn(
            "it was read as adjacency lists like the other files, though a vertex has several "
            f"rows; if each row is one edge, give {for_one_file}"
        )


def _drop_columns_option_for_matrix(grid: Grid) -> None:
    """Drop ``columns`` for a grid that is a matrix, since it would become a false edge list."""
    source = grid.source
    cropped = without_categories(grid)
    names_its_columns = named_headings(source) and _best_header(grid)
    if names_its_columns and not find_labelled_layout(cropped):
        return
    is_shared = source.options.is_shared("columns")
    if is_clearly_matrix(cropped, may_refuse=is_shared):
        source.note(
            f"it is a matrix, so {option('columns')} was not applied to it; if each row is one "
            f"edge, give {option('format', 'edgelist')}",
            guess=not is_shared,
        )
        _change(grid, columns=None)


def _best_header(grid: Grid) -> list[str]:
    """Return the comment or early row that has the most of the named headings, or [] if none."""
    headings = named_headings(grid.source)

    def headings_in(fields: list[str]) -> int:
        return sum(find_heading(fields, heading) is not None for heading in headings)

    rows = [row.fields for row in grid.sample[:MAX_TITLE_ROWS]]
    best = max([*grid.leading_comments(), *rows], key=headings_in)
    return best if headings_in(best) else []


def _fit_named_columns(grid: Grid) -> None:
    """Keep only those items of ``columns`` whose headings this table has."""
    source, header = grid.source, _best_header(grid)
    items = fitting_items(source, source.options.columns or (), header)
    missing = [word for word in named_headings(source) if find_heading(header, word) is None]
    _change(grid, columns=tuple(items) or None)
    if missing:  # If the table is refused later, its message begins with these words.
        grid.source.caveat += f"no column is headed {missing[0]!r}, and "


def _fit_positional_columns(grid: Grid) -> None:
    """Drop ``columns`` by position if the header puts the two ends elsewhere."""
    source, header = grid.source, _known_header(grid)
    ends = set(headers.endpoint_columns(header) or ())
    roles = [item.role for item in parse_items(source, source.options.columns or ())]
    given_ends = {index for index, role in enumerate(roles) if role in ("source", "target")}
    if not ends or given_ends == ends:
        return
    # The caller may prefer another pair of columns, such as names beside ids.
    skips_both_ends = all(index >= len(roles) or roles[index] == "skip" for index in ends)
    if not skips_both_ends or len(roles) > len(header):
        source.warn(
            f"its header {','.join(header)} does not fit {option('columns', ','.join(roles))}, so "
            "it was read by its header"
        )
        _change(grid, columns=None)


def _fit_header(grid: Grid) -> None:
    """Keep an unmistakable header, and warn if a row that is skipped as one looks like an edge."""
    first = grid.sample[0]
    if grid.header is False and headers.is_surely_header(_known_header(grid)):
        grid.source.note(f"it has a header, so {option('header', False)} was not applied to it")
        _change(grid, header=None)
    elif grid.header and grid.headed is None and not find_labelled_layout(grid):
        below = {
            field for row in grid.sample[1:] if row.fields != first.fields for field in row.fields
        }
        if len(first.fields) == grid.width and below.issuperset(first.fields[:2]):
            grid.source.warn(
                f"line {first.line} was skipped as in the other files, though it looks like the "
                "rows below; if it is not a header, add one"
            )
