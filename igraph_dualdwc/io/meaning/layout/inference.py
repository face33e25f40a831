"""Decide whether a part of a file is an edge list, adjacency lists or a matrix, and say why."""

from __future__ import annotations

from typing import NamedTuple

from ...tables.grids import Grid
from ...tables.parsed import EdgeTable
from . import adjacency_lists, edge_lists, roles, unused_columns
from .matrix_layout import MatrixLayout, find_layout, without_categories
from .matrix_recognition import reason_for_matrix
from .option_fit import drop_unfitting_options

_BY_OPTION = "the option format says so"


class Layout(NamedTuple):
    """How a table is laid out, and the evidence for that."""

    #: Where the labels and entries of a matrix are, or else the columns of edges with their roles.
    #: Those columns have been read already, because all their values are the evidence.
    content: MatrixLayout | EdgeTable
    reason: str


def infer_layout(part: Grid | EdgeTable) -> Layout:
    """Return the layout of a part. Warn if it is in doubt, and refuse it if several would fit."""
    if isinstance(part, Grid):
        layout = _layout_of_grid(part)
    else:
        roles.assign_to_attributes(part)
        layout = Layout(part, "the file's format says which values are the two ends")
    if isinstance(layout.content, EdgeTable):
        roles.check_layer(layout.content)
        roles.check_weight(layout.content)
        unused_columns.report(layout.content)
    return layout


def _layout_of_grid(grid: Grid) -> Layout:
    if not grid.sample:
        raise grid.source.error("the file has no edges, only comments or blank rows")
    drop_unfitting_options(grid)
    options = grid.source.options
    if options.format == "adjlist":
        return Layout(adjacency_lists.read(grid), _BY_OPTION)
    is_matrix = options.format == "matrix"
    if is_matrix or (options.format in (None, "twomode") and not options.columns):
        grid = without_categories(grid)
        matrix = find_layout(grid)
        if matrix and (reason := _BY_OPTION if is_matrix else reason_for_matrix(matrix)):
            return Layout(matrix, reason)
    if is_matrix:
        raise grid.source.error("an adjacency matrix needs at least two rows and two columns")
    return Layout(*edge_lists.read(grid))
