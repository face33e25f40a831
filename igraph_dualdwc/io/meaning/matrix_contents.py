"""Turn a parsed matrix into vertices and one layer, by matching its rows with its columns."""

from __future__ import annotations

import re
import unicodedata

import numpy as np

from ...network.multiplex import Edges, Ints, Values
from ...runtime.listing import listed
from ..errors import Advice, Refusal
from ..source.files import Source
from ..tables.cells import SPREADSHEET_ERRORS, are_ids
from ..tables.grids import FEWEST_VERTICES, MAJORITY
from ..tables.parsed import UNNAMED, ParsedMatrix
from . import edge_weights, names
from .contents import Contents, NumberedEnds
from .edge_weights import RawLayer

AS_TWO_MODES = Advice("If the rows and the columns are of two kinds", "format", "twomode")


def contents_of_matrix(matrix: ParsedMatrix) -> Contents:
    """Return the vertices of a matrix, and a layer with an edge for each entry that is not 0."""
    source = matrix.source
    row_labels, column_labels = matrix.row_labels or [], matrix.column_labels or []
    changes = names.respellings(source, [*row_labels, *column_labels])
    row_labels = names.respelled(row_labels, changes)
    column_labels = names.respelled(column_labels, changes)
    _check_labels(source, "row", row_labels)
    _check_labels(source, "column", column_labels)
    if source.options.format != "twomode" and not matrix.two_mode:
        column_labels = _spelled_as_rows(source, column_labels, row_labels)
    vertices, u, v, two_mode = _place(matrix, row_labels, column_labels)
    # The diagonal may hold anything, even NaN. It becomes 1 or 0, only to count the loops.
    values = np.where(u == v, matrix.values > 0, matrix.values)
    if not two_mode:
        values = _without_missing_vertices(source, vertices, Edges(u, v, values))
    _check_entries(matrix, values)
    entries = Edges(u, v, values).where(values != 0)
    layer = RawLayer(source, entries, adjacency_matrix=not two_mode)
    if two_mode:  # A link between two kinds of vertex has no direction.
        layer.undirected = np.ones(entries.size, bool)
    if not two_mode and _is_triangular(entries):
        layer.triangular = True
        source.note("only one triangle of the matrix is filled, so each entry is one edge")
    return Contents(
        source=source,
        format=matrix.format,
        name=matrix.name,
        vertices=vertices,
        layers={UNNAMED: layer},
        matrix=True,
        positional=not (two_mode or row_labels or column_labels),
    )


def _spelled_as_rows(source: Source, column_labels: list[str], row_labels: list[str]) -> list[str]:
    """Return the column labels in the rows' spelling, where they differ as `label_key` allows."""
    by_key = {names.label_key(label): label for label in row_labels}
    keys = list(map(names.label_key, column_labels))
    if len(by_key) < len(row_labels) or len(set(keys)) < len(keys):
        return column_labels
    # Two labels, such as A and B beside a and b, can match by chance.
    all_match = len(keys) >= FEWEST_VERTICES and by_key.keys() == set(keys)
    if not (all_match or mostly_same_labels(column_labels, row_labels)):
        return column_labels
    respelled = [by_key.get(key, label) for key, label in zip(keys, column_labels)]
    if respelled != column_labels and not same_labels(column_labels, row_labels):
        column, row = next(pair for pair in zip(column_labels, respelled) if pair[0] != pair[1])
        source.note(
            "the header differs from the row labels in letter case or punctuation, and the column "
            f"{column!r} was matched with the row {row!r}",
            guess=len(row) == 1,  # Single letters might stand for two kinds of vertex.
        )
    return respelled


def _without_missing_vertices(source: Source, vertices: list[str], entries: Edges) -> Values:
    """Return the values with 0 for each vertex whose whole row and column are missing.

    Correlations are missing in this way for a brain region that has no signal.
    """
    values, n = entries.weights, len(vertices)
    is_missing = np.isnan(values)
    if n < FEWEST_VERTICES or not is_missing.any():
        return values
    missing = entries.where(is_missing)
    has_no_values = missing.degrees(n) == 2 * (n - 1)
    if not has_no_values.any() or has_no_values.all():
        return values
    listing = listed([vertices[vertex] for vertex in np.flatnonzero(has_no_values)])
    source.warn(
        f"the row and column of {np.count_nonzero(has_no_values):,} of the vertices ({listing}) "
        "are empty or not a number throughout, so they have no edges"
    )
    return np.where(has_no_values[entries.u] | has_no_values[entries.v], 0, values)


def _is_triangular(entries: Edges) -> bool:
    """Return whether there are entries on exactly one side of the diagonal."""
    return bool((entries.u < entries.v).any() != (entries.u > entries.v).any())


def same_labels(column_labels: list[str], row_labels: list[str], *, sample: bool = False) -> bool:
    """Return whether the columns and the rows of a matrix stand for the same vertices.

    With ``sample``, the row labels may be only the first few.
    """
    if _in_standard_form(column_labels) == _in_standard_form(row_labels):
        return True
    # R makes up a header, or changes its words into valid names of variables.
    headers_from_r = (
        [f"V{position + 1}" for position in range(len(row_labels))],
        ["X" + label for label in row_labels],
        [re.sub(r"[^\w.]", ".", label) for label in row_labels],
    )
    return (column_labels[: len(row_labels)] if sample else column_labels) in headers_from_r


def _in_standard_form(labels: list[str]) -> list[str]:
    return sorted(unicodedata.normalize("NFC", label) for label in labels)


def mostly_same_labels(column_labels: list[str], row_labels: list[str]) -> bool:
    """Return whether most labels of the shorter side are on the other side too.

    Letter case is ignored, except in single letters. Numbers do not count, since two kinds of
    vertex would share them by chance.
    """

    def normalised_name(labels: list[str]) -> set[str]:
        return {label.casefold() if len(label) > 1 else label for label in labels}

    shared = normalised_name(column_labels) & normalised_name(row_labels)
    are_most = len(shared) > MAJORITY * min(len(column_labels), len(row_labels))
    return are_most and not are_ids(list(shared))


def _check_labels(source: Source, side: str, labels: list[str]) -> None:
    """Refuse a missing or repeated label. ``side`` is "row" or "column"."""
    for position, label in enumerate(labels, 1):
        if not label or label in SPREADSHEET_ERRORS:
            raise source.error(f"{side} {position} of the matrix has no label; add it")
    if repeated := names.repeated(labels):
        raise source.error(f"two {side}s of the matrix are labelled {repeated[0]!r}; rename one")


def _place(matrix: ParsedMatrix, row_labels: list[str], column_labels: list[str]) -> NumberedEnds:
    """Decide which vertex each row and each column stands for."""
    source = matrix.source
    row_count, column_count = matrix.shape
    is_square = row_count == column_count
    sides_differ = not is_square or bool(
        row_labels and column_labels and not same_labels(column_labels, row_labels)
    )
    if source.options.format == "twomode" or (sides_differ and matrix.two_mode):
        rows, columns = names.two_mode_names(
            row_labels or _numbered(row_count), column_labels or _numbered(column_count)
        )
        v: Ints = matrix.columns + np.int32(row_count)
        return NumberedEnds(rows + columns, matrix.rows, v, two_mode=True)
    if not sides_differ:
        vertices = row_labels or column_labels or _numbered(row_count)
        v = matrix.columns
        if set(column_labels) == set(vertices):  # The columns may be in another order.
            v = _positions(column_labels, vertices)[v]
        return NumberedEnds(vertices, matrix.rows, v)
    if is_square or not mostly_same_labels(column_labels, row_labels):
        raise _different_labels(matrix, row_labels, column_labels)
    example = min(set(column_labels) ^ set(row_labels))
    source.warn(
        f"some labels, such as {example!r}, have only a row or only a column, and were taken as "
        "vertices like the rest"
    )
    vertices = list(dict.fromkeys(column_labels + row_labels))
    u = _positions(row_labels, vertices)[matrix.rows]
    v = _positions(column_labels, vertices)[matrix.columns]
    return NumberedEnds(vertices, u, v)


def _numbered(count: int) -> list[str]:
    return [str(position) for position in range(count)]


def _positions(labels: list[str], vertices: list[str]) -> Ints:
    position = {name: index for index, name in enumerate(vertices)}
    return np.array([position[label] for label in labels], np.int32)


def _different_labels(
    matrix: ParsedMatrix, row_labels: list[str], column_labels: list[str]
) -> Refusal:
    """Return the refusal of a matrix whose rows and columns cannot be matched."""
    with_row = set(row_labels)
    without_row = [label for label in column_labels if label not in with_row]
    example = f" ({without_row[0]!a} has no row)" if row_labels and without_row else ""
    refusal = matrix.source.error(
        f"the rows and columns have different labels{example}, as in a two-mode network; an "
        "adjacency matrix has the same vertices along both sides",
        matrix.lines[0] - 1 if matrix.lines else None,
    )
    if mostly_same_labels(column_labels, row_labels):
        return refusal
    return refusal.advising(AS_TWO_MODES)


def _check_entries(matrix: ParsedMatrix, values: Values) -> None:
    """Refuse an entry that is not a number, or that is negative if weights are not read."""
    source = matrix.source
    is_valid = np.isfinite(values) if source.options.weights else values >= 0
    if is_valid.all():
        return
    entry = is_valid.argmin()
    row, column = matrix.rows[entry], matrix.columns[entry]
    what = f"entry {column + 1} of row {row + 1}"
    line = matrix.lines[row] if matrix.lines else None
    if -np.inf < values[entry] < 0:
        raise edge_weights.negative(source, what, line)
    raise source.error(f"{what} is not a number; write 0 for no edge", line)
