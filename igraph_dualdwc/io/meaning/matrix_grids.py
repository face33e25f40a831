"""Recognise a grid that is an adjacency matrix or a stack of them, and read it as that."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...network.matrices import MatrixPairs
from ...network.multiplex import Values
from ...runtime.caller_syntax import option
from ..errors import Advice, Refusal
from ..tables import cells, headers
from ..tables.cells import is_number
from ..tables.grids import WIDEST_EDGE_LIST, Grid, Row
from ..tables.parsed import ParsedMatrix
from . import preamble
from .column_messages import ask_for_columns
from .matrix_contents import AS_TWO_MODES, mostly_same_labels, same_labels
from .matrix_layout import CELLS_EXAMINED, Layout, find_layout, is_title, sample_is_whole


def is_matrix(grid: Grid) -> bool:
    """Return whether a grid is a matrix and not an edge list. Refuse one that may be either."""
    layout = find_layout(grid)
    if layout is None:
        return False
    if layout.labels_match:
        return True
    rows = layout.entries()
    has_vertex_without_signal = rows != list(map(layout.entries_of, layout.body))
    if has_vertex_without_signal and len(rows) == layout.n:
        return True
    if preamble.find_known_header(grid) is not None:
        return _is_matrix_despite_header(grid, layout, rows)
    if layout.n > WIDEST_EDGE_LIST:
        return _is_wide_matrix(layout, rows)
    if layout.n < 2 or any(len(row) != layout.n for row in rows):
        return False
    return _is_narrow_matrix(grid, layout, _as_numbers(rows))


def is_clearly_matrix(grid: Grid, *, may_refuse: bool) -> bool:
    """Return whether a grid is a matrix by evidence that outweighs the option ``columns``.

    A small grid that could be either is refused if ``may_refuse``, and otherwise is no matrix.
    """
    try:
        layout = find_layout(grid) if is_matrix(grid) else None
    except Refusal:
        if may_refuse:
            raise
        return False
    if layout is None or layout.labels_match:
        return layout is not None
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
    if n < 3 or (len(rows) % n and sample_is_whole(grid)):
        return False
    size = min(n, len(rows))
    square = values[:size, :size]
    is_single = len(rows) <= n
    if _is_binary(values) or (is_single and not square.diagonal().any()):
        return True
    if _is_symmetric(square) and (is_single or not layout.header):
        return True
    # An edge list has at least two columns of whole numbers, which are the ends of its edges.
    return int(np.count_nonzero(~(values % 1).any(axis=0))) < 2


def _as_numbers(rows: list[list[str]]) -> Values:
    return np.array([cells.numbers(row) for row in rows])


def _is_symmetric(values: Values) -> bool:
    return bool(np.allclose(values, values.T, rtol=1e-6, atol=0))


def _is_binary(values: Values) -> bool:
    return bool(np.isin(values, (0, 1)).all())


def _is_matrix_despite_header(grid: Grid, layout: Layout, rows: list[list[str]]) -> bool:
    """Return whether headings such as id1 and id2, or i and j, label a square of numbers."""
    n = layout.n
    if not layout.header or n < 3 or any(len(row) != n for row in rows):
        return False
    row_count = min(len(rows), n)
    if row_count < n and sample_is_whole(grid):
        return False
    values = _as_numbers(rows[:row_count])
    if np.count_nonzero(np.isnan(values)) > row_count or (len(rows) > n and len(rows) % n):
        return False
    return (
        headers.are_numbered(layout.column_labels)
        or _is_binary(values)
        or _is_symmetric(values[:, :row_count])
    )


def _is_wide_matrix(layout: Layout, rows: list[list[str]]) -> bool:
    """Return whether a grid that is too wide for an edge list of bare numbers is a matrix."""
    number_count = sum(map(is_number, rows[0][:CELLS_EXAMINED]))
    if number_count <= 0.7 * min(layout.n, CELLS_EXAMINED):
        return False
    name_count = sum(_is_name(row[0]) for row in rows[1:] if row)
    if 2 * name_count > len(rows):
        return False  # This is a second column of names, followed by many scores.
    if layout.header and not layout.has_row_labels and len(rows) > layout.n:
        # A table of tie columns starts with two ids, where a matrix has entries like any others.
        starts_with_ids = min(cells.number(cell) for row in rows for cell in row[:2]) > 0
        return not (starts_with_ids and len(rows) % layout.n)
    return True


def _is_name(cell: str) -> bool:
    return not is_number(cell) and not cells.says_no(cell) and any(map(str.isalnum, cell))


def _is_narrow_matrix(grid: Grid, layout: Layout, values: Values) -> bool:
    """Return whether a grid that is narrow enough for an edge list is a matrix, or refuse it."""
    n, row_count = layout.n, len(values)
    all_numbers = bool(np.isfinite(values).all())
    if layout.header and layout.has_row_labels:
        if _is_incidence_matrix(grid, layout, values):
            return True
        column_labels, row_labels = layout.column_labels, layout.row_labels
        words_above_numbers = all_numbers and not any(map(is_number, column_labels))
        if row_count % n:  # Only some of the vertices may have a row.
            return n > 2 and words_above_numbers and mostly_same_labels(column_labels, row_labels)
        if row_count == n and words_above_numbers:
            return True
        return same_labels(column_labels, row_labels[:n])
    if row_count % n or not all_numbers:
        return False
    if row_count > n:
        stack = values.reshape(-1, n, n)
        return n > 2 and (_is_binary(values) or all(map(_is_symmetric, stack)))
    has_fractions_in_front = (values[:, :2] % 1).any()
    if _is_binary(values) or has_fractions_in_front:
        return True
    if n > 2 and _is_symmetric(values) and len(set(values.diagonal())) == 1:
        return True
    if n > 2 and not values.diagonal().any():
        raise grid.source.error("this may be an adjacency matrix or an edge list").advising(
            Advice("To choose", "format", "matrix"), Advice("To choose", "format", "edgelist")
        )
    return False


def _is_incidence_matrix(grid: Grid, layout: Layout, values: Values) -> bool:
    """Return whether a few labelled columns say who took part in what.

    Read as an edge list, such a table would link every row to a vertex called 0 or 1.
    """
    row_labels = layout.row_labels
    if len(set(row_labels)) < len(row_labels):
        return False
    has_empty_corner = layout.header is not None and not layout.header.fields[0]
    if grid.source.options.format == "twomode" and has_empty_corner:
        return bool(np.isfinite(values).all())
    return _is_binary(values) and not any(map(is_number, row_labels))


class _Block(NamedTuple):
    """One matrix of a stack, with the title above it or ""."""

    title: str
    matrix: ParsedMatrix


def read(grid: Grid) -> list[ParsedMatrix]:
    """Return the matrix in a grid, or each matrix of a stack."""
    source, layout = grid.source, find_layout(grid)
    if layout is None:
        raise source.error("an adjacency matrix needs at least two rows and two columns")
    _check_no_column_is_empty(grid, layout)
    n, column_labels, row_labels = layout.n, layout.column_labels, layout.row_labels
    asked_two_mode = source.options.format == "twomode"
    is_one_mode = not asked_two_mode and mostly_same_labels(column_labels, row_labels)
    # In a roster survey, each vertex has a column, but only those who answered have a row. If the
    # labels of one side are just the first labels of the other, the file may instead be cut short
    # or have a row of totals. Then the caller has to confirm with format="matrix".
    is_roster = (
        is_one_mode
        and len(row_labels) != n
        and len(set(row_labels)) == len(row_labels)
        and (
            source.options.format == "matrix" or row_labels[:n] != column_labels[: len(row_labels)]
        )
    )
    # Only labels on both sides can show that the rows and the columns are of two kinds.
    seems_two_mode = bool(
        column_labels
        and row_labels
        and not layout.labels_match
        and row_labels[0] not in column_labels
        and not same_labels(column_labels, row_labels[:n], sample=True)
    )
    may_be_stack = not (asked_two_mode or is_roster or seems_two_mode)
    blocks = list(_read_blocks(grid, layout, may_be_stack))
    matrices = [block.matrix for block in blocks]

    last = matrices[-1]
    is_square = last.shape[0] == n
    if seems_two_mode and not (is_roster or is_square):
        last.two_mode = len(set(last.row_labels or ())) == last.shape[0]
    last.two_mode = last.two_mode or asked_two_mode
    if not (is_square or last.two_mode or is_roster) or not _is_stack(matrices):
        raise _not_square(grid, layout, matrices)
    if last.two_mode and not asked_two_mode:
        source.note(
            "the rows and the columns have different labels, and were taken as two kinds of "
            f"vertex; if that is right, give {option('format', 'twomode')}",
            guess=True,
        )
    _name_blocks(grid, layout, blocks)
    return matrices


def _check_no_column_is_empty(grid: Grid, layout: Layout) -> None:
    """Refuse an empty column in a matrix without row labels.

    The row of that vertex is probably empty too, and has then been skipped as a blank line.
    """
    if layout.header is None or layout.has_row_labels or len(layout.body) < 2:
        return
    rows = list(itertools.islice(grid.rows(layout.header.line), len(layout.body)))
    for index, label in enumerate(layout.header.fields):
        if label and all(index < len(fields) and not fields[index].strip() for _, fields in rows):
            raise grid.source.error(
                f"the column {label!r} is empty; if that vertex has no signal, write nan or 0 in "
                "its row and column"
            )


def _not_square(grid: Grid, layout: Layout, matrices: list[ParsedMatrix]) -> Refusal:
    """Return the refusal of a block of numbers, with the readings that its labels allow."""
    row_count = sum(matrix.shape[0] for matrix in matrices)
    cause = f"there are {layout.n} columns and {row_count} rows, but an adjacency matrix is square"
    labels = layout.row_labels
    has_one_row_each = len(set(labels)) == len(labels)
    if has_one_row_each and mostly_same_labels(layout.column_labels, labels):
        as_roster = Advice("If no row is missing, and none is a total", "format", "matrix")
        return grid.source.error(cause).advising(as_roster)
    header = layout.header.fields if layout.header else preamble.unknown_commented_header(grid)
    values = preamble.values_by_column(layout.body, grid.width)
    refusal = ask_for_columns(grid.source, f"{cause}, so this may be an edge list", header, values)
    if has_one_row_each and all((matrix.values == 1).all() for matrix in matrices):
        return refusal.advising(AS_TWO_MODES)
    return refusal


def _read_blocks(grid: Grid, layout: Layout, may_be_stack: bool) -> Iterator[_Block]:
    """Yield a matrix for every n rows, or one matrix of all rows if the grid is not a stack."""
    rows = grid.trimmed(layout.body[0].line - 1)
    title = " ".join(layout.titles[-1].fields) if layout.titles else ""
    is_first = True
    for row in rows:
        # A later matrix of a stack may have a title, and may repeat the header.
        is_empty_row = layout.labels_match and row.fields[0] in layout.column_labels
        if not is_first and is_title(row, grid.width) and not is_empty_row:
            title = " ".join(row.fields)
        elif is_first or not (layout.header and row.fields == layout.header.fields):
            others = itertools.islice(rows, layout.n - 1) if may_be_stack else rows
            yield _Block(title, _read_matrix(grid, layout, itertools.chain([row], others)))
            title, is_first = "", False


def _read_matrix(grid: Grid, layout: Layout, rows: Iterator[Row]) -> ParsedMatrix:
    """Convert the rows one at a time, so that only the entries that are not 0 stay in memory."""
    source, n = grid.source, layout.n
    labels: list[str] = []
    lines: list[int] = []

    def numeric_rows() -> Iterator[Values]:
        for index, row in enumerate(rows):
            entries = layout.entries_of(row)
            # A row has lost its empty cells at the end, such as the last one of the diagonal.
            if layout.labels_match or len(entries) == index == n - 1:
                entries += [""] * (n - len(entries))
            if len(entries) != n:
                cause = f"the row has {len(entries)} values and the others {n}"
                raise source.error(cause, row.line)
            labels.append(row.fields[0])
            lines.append(row.line)
            yield cells.weights(source, entries)

    matrix = ParsedMatrix.of_rows(source, grid.format or "adjacency matrix", numeric_rows(), n)
    matrix.row_labels = labels if layout.has_row_labels else None
    matrix.column_labels = layout.column_labels or None
    matrix.lines = lines
    return matrix


def _is_stack(matrices: list[ParsedMatrix]) -> bool:
    """Return whether consecutive blocks of rows are matrices, and not one long table of numbers.

    They are if they have row labels, are set apart by other lines, or are symmetric or binary.
    """
    lines = [matrix.lines or [] for matrix in matrices]
    are_set_apart = all(upper[-1] + 1 < lower[0] for upper, lower in itertools.pairwise(lines))
    if matrices[0].row_labels or are_set_apart:
        return True
    return all(
        (matrix.values == 1).all()
        or MatrixPairs.of_entries(matrix.rows, matrix.columns, matrix.values).alike().all()
        for matrix in matrices
    )


def _name_blocks(grid: Grid, layout: Layout, blocks: list[_Block]) -> None:
    """Name the matrices of a stack by their titles if all have one, and otherwise by number."""
    source = grid.source
    use_titles = len(blocks) > 1 and all(block.title for block in blocks)
    preamble.note_titles(source, layout.titles[:-1] if use_titles else layout.titles)
    if len(blocks) == 1:
        blocks[0].matrix.name = grid.name.strip()
        return
    for index, (title, matrix) in enumerate(blocks):
        name = title if use_titles else str(index)
        matrix.name = f"{grid.name} {name}".strip()
        matrix.source = source.about(f"matrix {name}")
