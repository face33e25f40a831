"""Find where the labels and the entries of a matrix would be, in a grid of cells."""

from __future__ import annotations

from typing import NamedTuple

from ...tables import cells
from ...tables.cells import is_number
from ...tables.grids import FEWEST_VERTICES, MAJORITY, MAX_TITLE_ROWS, CroppedGrid, Grid, Row
from ..names import label_key

# This many columns of categories, such as lobes, may stand to the left of the rows' labels.
_MOST_CATEGORY_LEVELS = 4
#: The number of cells of a row that are examined to tell whether it holds numbers.
CELLS_EXAMINED = 100


class MatrixLayout(NamedTuple):
    """The parts of a grid when it is seen as a matrix, as far as the grid's sample goes."""

    grid: Grid
    #: The rows above the matrix.
    titles: list[Row]
    #: The row of column labels.
    header: Row | None
    #: The rows of entries, without titles or repeats of the header.
    body: list[Row]
    has_row_labels: bool
    #: The number of columns of entries.
    n: int
    #: Whether the rows have the labels of the columns, which settles that this is a matrix.
    labels_match: bool = False

    @property
    def column_labels(self) -> list[str]:
        return self.header.fields[-self.n :] if self.header else []

    @property
    def row_labels(self) -> list[str]:
        return [row.fields[0] for row in self.body] if self.has_row_labels else []

    def entries_of(self, row: Row) -> list[str]:
        """Return the cells of a row without its label."""
        return row.fields[1:] if self.has_row_labels else row.fields[:]

    def entries(self) -> list[list[str]]:
        """Return the cells of each row of the sample without its label.

        A vertex with no signal has gaps in all of its row and column. These are returned as 0, so
        that they do not hide that the grid is a matrix.
        """
        rows = [self.entries_of(row) for row in self.body]
        square = rows[: self.n]
        if self.n < FEWEST_VERTICES or any(len(row) != self.n for row in square):
            return rows
        without_signal = [
            vertex
            for vertex, row in enumerate(square)
            if all(map(is_gap, row[:vertex] + row[vertex + 1 :]))
            and all(is_gap(other[vertex]) for other in square if other is not row)
        ]
        for vertex in without_signal:
            square[vertex][:] = ["0"] * self.n
            for row in square:
                row[vertex] = "0"
        return rows


def is_gap(cell: str) -> bool:
    """Return whether a cell is empty, or holds a mark for a missing value such as n/a."""
    return not is_number(cell) and (
        cells.says_no(cell) or cell in ("?", ".", "-", *cells.SPREADSHEET_ERRORS)
    )


def without_categories(grid: Grid) -> Grid:
    """Return the grid without any categories that stand above or left of a matrix's labels."""
    sample = grid.sample
    for index, (line, top) in enumerate(sample[:MAX_TITLE_ROWS]):
        for corner in range(min(_MOST_CATEGORY_LEVELS + 1, len(top) - FEWEST_VERTICES)):
            column_labels = top[corner + 1 :]
            rows_below = sample[index + 1 : index + 1 + len(column_labels)]
            below = [row.fields[corner:] or [""] for row in rows_below]
            row_labels = [fields[0] for fields in below]
            if len(below) < FEWEST_VERTICES or row_labels != column_labels[: len(below)]:
                continue
            has_entries = all(is_number(cell) or is_gap(cell) for cell in below[0][2:])
            are_distinct = len(set(column_labels)) == len(column_labels)
            if not (has_entries and are_distinct) or any(map(is_number, top[: corner + 1])):
                continue
            if corner == 0 and all(len(row.fields) <= 2 for row in sample[:index]):
                return grid  # There are no categories, and at most a title.
            grid.source.note("what stands above and left of the matrix's labels was not used")
            return CroppedGrid(grid, line, corner)
    return grid


def find_labelled_layout(grid: Grid) -> MatrixLayout | None:
    """Return the layout of a matrix whose rows have the labels of its columns, if it is one.

    The two sides may differ in order and in letter case, and any entries may be missing.
    """
    if grid.header is False:
        return None
    sample = grid.sample
    for index, header in enumerate(sample[:MAX_TITLE_ROWS]):
        if is_number(header.fields[0]):
            continue
        below = sample[index + 1 :]
        for labels in header.fields[1:], header.fields:  # The corner may have a cell or not.
            if _rows_have_labels(grid, below[: len(labels)], labels):
                n = len(labels)
                later = (row for row in below[n:] if row.fields != header.fields)
                body = below[:n] + [row for row in later if not is_title(row, n + 1)]
                return MatrixLayout(grid, sample[:index], header, body, True, n, labels_match=True)
    return None


def _rows_have_labels(grid: Grid, rows: list[Row], labels: list[str]) -> bool:
    """Return whether each row is one of these labels followed by entries, as far as rows go."""
    n = len(labels)
    if min(n, len(rows)) < FEWEST_VERTICES or any(len(row.fields) > n + 1 for row in rows):
        return False
    column_keys = set(map(label_key, labels))
    row_keys = {label_key(row.fields[0]) for row in rows}
    if len(column_keys) < n or len(row_keys) < len(rows) or not row_keys <= column_keys:
        return False
    if not _could_be_labels(labels) or (len(rows) < n and sample_is_whole(grid)):
        return False
    entries = [cell for row in rows for cell in row.fields[1:CELLS_EXAMINED] if not is_gap(cell)]
    return sum(map(is_number, entries)) > MAJORITY * len(entries)


def sample_is_whole(grid: Grid) -> bool:
    """Return whether the grid has no rows beyond its sample."""
    return next(grid.rows(grid.sample[-1].line), None) is None


def find_layout(grid: Grid) -> MatrixLayout | None:
    """Return the layout that the grid has if it is a matrix, or None if it cannot be one."""
    if labelled := find_labelled_layout(grid):
        return labelled
    sample, width = grid.sample, grid.width
    single_cells = sum(len(row.fields) == 1 for row in sample)
    if width < 2 or (len(sample) >= FEWEST_VERTICES and single_cells > MAJORITY * len(sample)):
        return None
    first = next(row for row in sample if not _is_short(row, width))
    top = first.fields
    titles = [row for row in sample if row.line < first.line]
    rest = [row for row in sample if row.line > first.line and not is_title(row, width)]
    has_empty_corner = len(top) == width - 1 or (top[0] == "" and _could_be_labels(top[1:]))
    top_has_words = not all(map(is_number, top[1:])) and _could_be_labels(top[1:])
    if top_has_words or top[0] == "":
        rest = [row for row in rest if row.fields != top]
    if not rest:
        return None
    first_cells = [row.fields[0] for row in rest]
    left = first_cells[: width - 1]
    left_repeats_top = not is_number(top[0]) and top[1:][: len(left)] == left
    starts_with_word = not (is_number(left[0]) or cells.is_missing(left[0]))
    left_has_words = starts_with_word or not all(map(is_number, first_cells[1:] or first_cells))
    left_is_labels = _could_be_labels(left)

    has_row_labels = has_empty_corner or ((left_repeats_top or left_has_words) and left_is_labels)
    has_header = grid.header
    if has_header is None:
        has_header = (
            has_empty_corner
            or top_has_words
            or (left_repeats_top and left_is_labels)
            or _is_column_numbering(top, width)
        )
    return MatrixLayout(
        grid=grid,
        titles=titles,
        header=first if has_header else None,
        body=rest if has_header else [first, *rest],
        has_row_labels=has_row_labels,
        n=width - 1 if has_row_labels else width,
    )


def _is_column_numbering(fields: list[str], width: int) -> bool:
    """Return whether a row numbers the columns, from 0 or from 1."""
    numberings = ([str(start + index) for index in range(width)] for start in (0, 1))
    return width >= FEWEST_VERTICES and fields in numberings


def _could_be_labels(side: list[str]) -> bool:
    """Return whether these cells could be the labels of a matrix, and not a line of its entries.

    Unlike numbers that are labels, entries repeat or have fractions.
    """
    if len(side) >= FEWEST_VERTICES and any(side) and all(map(is_gap, side[1:])):
        return False  # These are the entries of a vertex with no signal.
    numbers = [cell for cell in side if is_number(cell)]
    if len(numbers) <= MAJORITY * len(side):
        return True
    return len(set(numbers)) == len(numbers) and not any(cells.number(cell) % 1 for cell in numbers)


def _is_short(row: Row, width: int) -> bool:
    """Return whether a row has only one cell, or lacks more than one.

    A row of a matrix may lack one cell: the header its corner, and the last row its diagonal.
    """
    return len(row.fields) < max(width - 1, 2)


def is_title(row: Row, width: int) -> bool:
    """Return whether a row is a few words, in a grid whose rows have ``width`` cells."""
    if not _is_short(row, width) or is_number(row.fields[0]):
        return False
    return len(row.fields) == 1 or not all(map(is_number, row.fields[1:]))
