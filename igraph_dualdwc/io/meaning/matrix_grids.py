"""Read the entries of a grid that is an adjacency matrix or a stack of them."""

from __future__ import annotations

import itertools
from collections.abc import Iterator

from ...network.matrices import MatrixPairs
from ...network.multiplex import Values
from ...runtime.caller_syntax import option
from ..errors import Advice, Refusal
from ..tables import cells
from ..tables.grids import Row, note_titles, values_by_column
from ..tables.parsed import ParsedMatrix
from .column_messages import ask_for_columns
from .layout.matrix_layout import MatrixLayout, is_title
from .matrix_contents import AS_TWO_MODES, mostly_same_labels, same_labels


def read(layout: MatrixLayout) -> list[ParsedMatrix]:
    """Return the matrix in a grid, or each matrix of a stack."""
    source = layout.grid.source
    _check_no_column_is_empty(layout)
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
    matrices = list(_read_blocks(layout, may_be_stack))

    last = matrices[-1]
    is_square = last.shape[0] == n
    if seems_two_mode and not (is_roster or is_square):
        last.two_mode = len(set(last.row_labels or ())) == last.shape[0]
    last.two_mode = last.two_mode or asked_two_mode
    if not (is_square or last.two_mode or is_roster) or not _is_stack(matrices):
        raise _not_square(layout, matrices)
    if last.two_mode and not asked_two_mode:
        source.warn(
            "the rows and the columns have different labels, and were taken as two kinds of "
            f"vertex; if that is right, give {option('format', 'twomode')}"
        )
    _name_blocks(layout, matrices)
    return matrices


def _check_no_column_is_empty(layout: MatrixLayout) -> None:
    """Refuse an empty column in a matrix without row labels.

    The row of that vertex is probably empty too, and has then been skipped as a blank line.
    """
    if layout.header is None or layout.has_row_labels or len(layout.body) < 2:
        return
    rows = list(itertools.islice(layout.grid.rows(layout.header.line), len(layout.body)))
    for index, label in enumerate(layout.header.fields):
        if label and all(index < len(fields) and not fields[index].strip() for _, fields in rows):
            raise layout.grid.source.error(
                f"the column {label!r} is empty; if that vertex has no signal, write nan or 0 in "
                "its row and column"
            )


def _not_square(layout: MatrixLayout, matrices: list[ParsedMatrix]) -> Refusal:
    """Return the refusal of a block of numbers, with the readings that its labels allow."""
    grid = layout.grid
    row_count = sum(matrix.shape[0] for matrix in matrices)
    cause = f"there are {layout.n} columns and {row_count} rows, but an adjacency matrix is square"
    labels = layout.row_labels
    has_one_row_each = len(set(labels)) == len(labels)
    if has_one_row_each and mostly_same_labels(layout.column_labels, labels):
        as_roster = Advice("If no row is missing, and none is a total", "format", "matrix")
        return grid.source.error(cause).advising(as_roster)
    header = layout.header.fields if layout.header else grid.commented_headings()
    values = values_by_column(layout.body, grid.width)
    refusal = ask_for_columns(grid.source, f"{cause}, so this may be an edge list", header, values)
    if has_one_row_each and all((matrix.values == 1).all() for matrix in matrices):
        return refusal.advising(AS_TWO_MODES)
    return refusal


def _read_blocks(layout: MatrixLayout, may_be_stack: bool) -> Iterator[ParsedMatrix]:
    """Yield a matrix for every n rows, or one matrix of all rows if the grid is not a stack.

    Each is named by the title above it, if there is one.
    """
    rows = layout.grid.trimmed(layout.body[0].line - 1)
    title = " ".join(layout.titles[-1].fields) if layout.titles else ""
    is_first = True
    for row in rows:
        # A later matrix of a stack may have a title, and may repeat the header.
        is_empty_row = layout.labels_match and row.fields[0] in layout.column_labels
        if not is_first and is_title(row, layout.grid.width) and not is_empty_row:
            title = " ".join(row.fields)
        elif is_first or not (layout.header and row.fields == layout.header.fields):
            others = itertools.islice(rows, layout.n - 1) if may_be_stack else rows
            yield _read_matrix(layout, itertools.chain([row], others), title)
            title, is_first = "", False


def _read_matrix(layout: MatrixLayout, rows: Iterator[Row], title: str) -> ParsedMatrix:
    """Convert the rows one at a time, so that only the entries that are not 0 stay in memory."""
    grid, n = layout.grid, layout.n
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
                raise grid.source.error(cause, row.line)
            labels.append(row.fields[0])
            lines.append(row.line)
            yield cells.weights(grid.source, entries)

    matrix = ParsedMatrix.of_rows(grid.source, grid.format or "adjacency matrix", numeric_rows(), n)
    matrix.row_labels = labels if layout.has_row_labels else None
    matrix.column_labels = layout.column_labels or None
    matrix.lines, matrix.name = lines, title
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


def _name_blocks(layout: MatrixLayout, blocks: list[ParsedMatrix]) -> None:
    """Name the matrices of a stack by their titles if all have one, and otherwise by number."""
    source = layout.grid.source
    use_titles = len(blocks) > 1 and all(block.name for block in blocks)
    note_titles(source, layout.titles[:-1] if use_titles else layout.titles)
    if len(blocks) == 1:
        blocks[0].name = layout.grid.name.strip()
        return
    for index, matrix in enumerate(blocks):
        name = matrix.name if use_titles else str(index)
        matrix.name = f"{layout.grid.name} {name}".strip()
        matrix.source = source.about(f"matrix {name}")
