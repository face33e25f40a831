"""Judge whether a grid is an adjacency matrix and not an edge list."""

from __future__ import annotations

import numpy as np

from ....network.multiplex import Values
from ...errors import Advice, Refusal
from ...tables import cells, headers
from ...tables.cells import is_number
from ...tables.grids import FEWEST_VERTICES, MAJORITY, WIDEST_EDGE_LIST, Grid
from ..matrix_contents import mostly_same_labels, same_labels
from . import preamble
from .matrix_layout import CELLS_EXAMINED, MatrixLayout, find_layout, sample_is_whole

# More than this share of the first row of a wide matrix is numbers.
_NUMERIC_SHARE = 0.7
_SYMMETRY_TOLERANCE = 1e-6


def reason_for_matrix(layout: MatrixLayout) -> str:
    """Return why a grid is a matrix, or "" if it is an edge list. Refuse one that may be either."""
    if layout.labels_match:
        return "the rows have the labels of the columns"
    rows = layout.entries()
    if len(rows) == layout.n and rows != list(map(layout.entries_of, layout.body)):
        return "some vertex has gaps in all of its row and column"
    if preamble.find_known_header(layout.grid) is not None:
        is_matrix = _is_matrix_despite_header(layout, rows)
        return "its header stands above a square of numbers" if is_matrix else ""
    if layout.n > WIDEST_EDGE_LIST:
        is_matrix = _is_wide_matrix(layout, rows)
        return "it has more columns of numbers than an edge list" if is_matrix else ""
    if layout.n < 2 or any(len(row) != layout.n for row in rows):
        return ""
    is_matrix = _is_narrow_matrix(layout, _as_numbers(rows))
    return "its labels or values do not fit an edge list" if is_matrix else ""


def is_clearly_matrix(grid: Grid, *, may_refuse: bool) -> bool:
    """Return whether a grid is a matrix by evidence that outweighs the option ``columns``.

    A small grid that could be either is refused if ``may_refuse``, and otherwise is no matrix.
    """
    layout = find_layout(grid)
    try:
        if layout is None or not reason_for_matrix(layout):
            return False
    except Refusal:
        if may_refuse:
            raise
        return False
    if layout.labels_match:
        return True
    n, rows = layout.n, layout.entries()
    if any(len(row) != n for row in rows):
        return False
    values = _as_numbers(rows)
    if layout.header and layout.has_row_labels:
        labels = layout.row_labels[:n]
        if len(set(labels)) < len(labels):
            return False
        # pandas and R also leave the corner empty above the row numbers of an edge list.
        has_empty_corner = not layout.header.fields[0] or len(layout.header.fields) == n
        return (
            (has_empty_corner and not any(map(is_number, labels)))
            or same_labels(layout.column_labels, labels, sample=True)
            or mostly_same_labels(layout.column_labels, labels)
            or _is_binary(values)
        )
    if n < FEWEST_VERTICES or (len(rows) % n and sample_is_whole(grid)):
        return False
    size = min(n, len(rows))
    square = values[:size, :size]
    is_one_matrix = len(rows) <= n
    if _is_binary(values) or (is_one_matrix and not square.diagonal().any()):
        return True
    if _is_symmetric(square) and (is_one_matrix or not layout.header):
        return True
    # An edge list has at least two columns of whole numbers, which are the ends of its edges.
    return int(np.count_nonzero(~(values % 1).any(axis=0))) < 2


def _as_numbers(rows: list[list[str]]) -> Values:
    return np.array([cells.numbers(row) for row in rows])


def _is_symmetric(values: Values) -> bool:
    return bool(np.allclose(values, values.T, rtol=_SYMMETRY_TOLERANCE, atol=0))


def _is_binary(values: Values) -> bool:
    return bool(np.isin(values, (0, 1)).all())


def _is_matrix_despite_header(layout: MatrixLayout, rows: list[list[str]]) -> bool:
    """Return whether headings such as id1 and id2, or i and j, label a square of numbers."""
    n = layout.n
    if not layout.header or n < FEWEST_VERTICES or any(len(row) != n for row in rows):
        return False
    row_count = min(len(rows), n)
    if row_count < n and sample_is_whole(layout.grid):
        return False
    values = _as_numbers(rows[:row_count])
    if np.count_nonzero(np.isnan(values)) > row_count or (len(rows) > n and len(rows) % n):
        return False
    return (
        headers.are_numbered(layout.column_labels)
        or _is_binary(values)
        or _is_symmetric(values[:, :row_count])
    )


def _is_wide_matrix(layout: MatrixLayout, rows: list[list[str]]) -> bool:
    """Return whether a grid that is too wide for an edge list of bare numbers is a matrix."""
    number_count = sum(map(is_number, rows[0][:CELLS_EXAMINED]))
    if number_count <= _NUMERIC_SHARE * min(layout.n, CELLS_EXAMINED):
        return False
    name_count = sum(_is_name(row[0]) for row in rows[1:] if row)
    if name_count > MAJORITY * len(rows):
        return False  # This is a second column of names, followed by many scores.
    if layout.header and not layout.has_row_labels and len(rows) > layout.n:
        # An edge list with a column for each layer starts with two ids. A matrix has zeros there.
        starts_with_ids = min(cells.number(cell) for row in rows for cell in row[:2]) > 0
        return not (starts_with_ids and len(rows) % layout.n)
    return True


def _is_name(cell: str) -> bool:
    return not is_number(cell) and not cells.says_no(cell) and any(map(str.isalnum, cell))


def _is_narrow_matrix(layout: MatrixLayout, values: Values) -> bool:
    """Return whether a grid that is narrow enough for an edge list is a matrix, or refuse it."""
    n, row_count = layout.n, len(values)
    is_large_enough = n >= FEWEST_VERTICES
    all_numbers = bool(np.isfinite(values).all())
    if layout.header and layout.has_row_labels:
        if _is_incidence_matrix(layout, values):
            return True
        column_labels, row_labels = layout.column_labels, layout.row_labels
        words_above_numbers = all_numbers and not any(map(is_number, column_labels))
        if row_count % n:  # Only some of the vertices may have a row.
            rows_name_columns = words_above_numbers and mostly_same_labels(
                column_labels, row_labels
            )
            return is_large_enough and rows_name_columns
        if row_count == n and words_above_numbers:
            return True
        return same_labels(column_labels, row_labels[:n])
    if row_count % n or not all_numbers:
        return False
    if row_count > n:
        stack = values.reshape(-1, n, n)
        return is_large_enough and (_is_binary(values) or all(map(_is_symmetric, stack)))
    has_fractions_in_front = (values[:, :2] % 1).any()
    if _is_binary(values) or has_fractions_in_front:
        return True
    if is_large_enough and _is_symmetric(values) and len(set(values.diagonal())) == 1:
        return True
    if is_large_enough and not values.diagonal().any():
        refusal = layout.grid.source.error("this may be an adjacency matrix or an edge list")
        choices = (Advice("To choose", "format", name) for name in ("matrix", "edgelist"))
        raise refusal.advising(*choices)
    return False


def _is_incidence_matrix(layout: MatrixLayout, values: Values) -> bool:
    """Return whether a few labelled columns say who took part in what.

    Read as an edge list, such a table would link every row to a vertex called 0 or 1.
    """
    row_labels = layout.row_labels
    if len(set(row_labels)) < len(row_labels):
        return False
    has_empty_corner = layout.header is not None and not layout.header.fields[0]
    if layout.grid.source.options.format == "twomode" and has_empty_corner:
        return bool(np.isfinite(values).all())
    return _is_binary(values) and not any(map(is_number, row_labels))
