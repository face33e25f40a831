"""Tell whether a grid is an adjacency matrix or a stack of them, and read it as that."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...network.matrices import Pairs
from ...network.multiplex import Values
from ..errors import Advice
from ..source.options import COLUMNS, flag
from ..tables import cells, headers
from ..tables.cells import is_number
from ..tables.grids import WIDEST_EDGE_LIST, Cropped, Grid, Row
from ..tables.parts import ParsedMatrix
from . import preamble
from .layers import AS_TWO_MODES, one_kind, same_labels

# So many columns of categories may stand left of the labels.
_MOST_BANDS = 4


class _Frame(NamedTuple):
    """Where the numbers are."""

    header: Row | None
    body: list[Row]  # as far as the sample goes, without titles or repeats of the header
    row_labels: bool
    n: int


def without_bands(grid: Grid) -> Grid:
    """A matrix without the categories that stand above and left of its labels. Else the grid."""
    sample = grid.sample
    for at, (line, top) in enumerate(sample[: preamble.MAX_TITLE_ROWS]):
        for left in range(min(_MOST_BANDS + 1, len(top) - 3)):
            across = top[left + 1 :]
            below = [row.fields[left:] or [""] for row in sample[at + 1 : at + 1 + len(across)]]
            if len(below) < 3 or [row[0] for row in below] != across[: len(below)]:
                continue
            entries = all(is_number(x) or not x for x in below[0][2:])
            banded = left or any(len(row.fields) > 2 for row in sample[:at])
            labels = len(set(across)) == len(across) and not any(map(is_number, top[: left + 1]))
            if entries and labels:
                if banded:
                    grid.source.note(
                        "what stands above and left of the matrix's labels was not used"
                    )
                return Cropped(grid, line, left) if banded else grid
    return grid


def _frame(grid: Grid) -> _Frame | None:
    width = grid.width
    if 2 * sum(len(row.fields) == 1 for row in grid.sample) > len(grid.sample) > 2:
        return None
    first = next((row for row in grid.sample if not _is_short(row, width)), Row(0, []))
    top = first.fields
    rest = [row for row in grid.sample if row.line > first.line and not _is_title(row, width)]
    cornered = len(top) == width - 1 or (top[:1] == [""] and _could_be_labels(top[1:]))
    worded = not all(map(is_number, top[1:])) and _could_be_labels(top[1:])
    if worded or top[:1] == [""]:
        rest = [row for row in rest if row.fields != top]
    if not rest or width < 2:
        return None
    down = [row.fields[0] for row in rest[: width - 1]]
    mirrored = not is_number(top[0]) and top[1:][: len(down)] == down and _could_be_labels(down)
    firsts = [row.fields[0] for row in rest]
    named = not all(map(is_number, firsts[1:] or firsts)) or not (
        is_number(down[0]) or cells.is_missing(down[0])
    )
    row_labels = cornered or mirrored or (named and _could_be_labels(down))
    counted = width > 2 and top in ([str(i + start) for i in range(width)] for start in (0, 1))
    has_header = cornered or mirrored or counted or worded
    has_header = has_header if grid.header is None else grid.header
    body = rest if has_header else [first, *rest]
    return _Frame(first if has_header else None, body, row_labels, width - row_labels)


def _could_be_labels(side: list[str]) -> bool:
    """A gap or a stray word among entries makes no labels of them: entries repeat, or have
    fractions."""
    numbers = [cell for cell in side if is_number(cell)]
    entries = len(set(numbers)) < len(numbers) or any(cells.number(cell) % 1 for cell in numbers)
    return not (entries and 2 * len(numbers) > len(side))


def _is_short(row: Row, width: int) -> bool:
    """A row of a matrix may lack one cell: the corner, or the end of the diagonal."""
    return len(row.fields) < max(width - 1, 2)


def _is_title(row: Row, width: int) -> bool:
    return (
        _is_short(row, width)
        and not is_number(row.fields[0])
        and not all(map(is_number, row.fields[1:] or [""]))
    )


def _symmetric(values: Values) -> bool:
    return bool(np.allclose(values, values.T, rtol=1e-6, atol=0))


def is_matrix(grid: Grid) -> bool:
    frame = _frame(grid)
    if frame is None:
        return False
    n, rows = frame.n, [row.fields[frame.row_labels :] for row in frame.body]
    if preamble.header_index(grid) is not None:
        return _only_looks_headed(grid, frame, rows)
    if n > WIDEST_EDGE_LIST:
        if sum(map(is_number, rows[0][:100])) <= 0.7 * min(n, 100):
            return False
        firsts = [row[0] for row in rows[1:] if row]
        names = [cell for cell in firsts if not is_number(cell) and not cells.says_no(cell)]
        if 2 * sum(any(map(str.isalnum, name)) for name in names) > len(rows):
            return False  # a second column of names, before many of scores
        # Ties side by side have their ends in front, where a matrix has entries like any others.
        ends = [cells.number(cell) for row in rows for cell in row[:2]]
        listed = frame.header and not frame.row_labels and len(rows) > n and min(ends) > 0
        return not (listed and len(rows) % n)
    if n < 2 or any(len(row) != n for row in rows):
        return False
    values = np.array([cells.numbers(row) for row in rows])
    if _is_incidence(grid, frame, values):
        return True
    if len(rows) % n:
        across = frame.header.fields[-n:] if frame.header and frame.row_labels else []
        roster = n > 2 and not any(map(is_number, across)) and np.isfinite(values).all()
        return bool(roster) and one_kind(across, [row.fields[0] for row in frame.body])
    if frame.header and frame.row_labels:
        across, down = frame.header.fields[-n:], [row.fields[0] for row in frame.body[:n]]
        worded = len(rows) == n and not any(map(is_number, across)) and np.isfinite(values).all()
        return bool(worded) or same_labels(across, down)
    if not np.isfinite(values).all():
        return False
    if len(rows) > n:
        blocks = values.reshape(-1, n, n)
        return n > 2 and bool(np.isin(values, (0, 1)).all() or all(map(_symmetric, blocks)))
    if np.isin(values, (0, 1)).all() or (values[:, :2] % 1).any():
        return True
    if n > 2 and _symmetric(values) and len(set(values.diagonal())) == 1:
        return True
    if n > 2 and not values.diagonal().any():
        raise grid.source.error("this may be an adjacency matrix or an edge list").advising(
            *(Advice("To choose", "format", own) for own in ("matrix", "edgelist"))
        )
    return False


def _is_incidence(grid: Grid, frame: _Frame, values: Values) -> bool:
    """Whether a few columns say who took part in what. As edges, all would end at 0 or 1."""
    down = [row.fields[0] for row in frame.body]
    if not (frame.header and frame.row_labels) or len(set(down)) < len(down):
        return False
    if grid.source.options.format == "twomode" and not frame.header.fields[0]:
        return bool(np.isfinite(values).all())
    return bool(np.isin(values, (0, 1)).all()) and not any(map(is_number, down))


def _only_looks_headed(grid: Grid, frame: _Frame, rows: list[list[str]]) -> bool:
    """Whether labels such as id1 and id2, or i and j, stand above a square of numbers."""
    n = frame.n
    if not frame.header or n < 3 or any(len(row) != n for row in rows):
        return False
    seen = min(len(rows), n)
    if seen < n and next(grid.rows(grid.sample[-1].line), None) is None:
        return False
    values = np.array([cells.numbers(row) for row in rows[:seen]])
    if np.isnan(values).sum() > seen or (len(rows) > n and len(rows) % n):
        return False
    numbered = headers.are_numbered(frame.header.fields[-n:])
    return bool(numbered or np.isin(values, (0, 1)).all() or _symmetric(values[:, :seen]))


def read(grid: Grid) -> list[ParsedMatrix]:
    source, frame = grid.source, _frame(grid)
    if frame is None:
        raise source.error("an adjacency matrix needs at least two rows and two columns")
    n, top = frame.n, frame.header or frame.body[0]
    titles = [row for row in grid.sample if row.line < top.line]
    across = frame.header.fields[-n:] if frame.header else None
    # Only labels on both sides can show that the rows and the columns are of two kinds.
    two_mode = source.options.format == "twomode"
    apart = bool(across and frame.row_labels and frame.body[0].fields[0] not in across)
    firsts = [row.fields[0] for row in frame.body]
    one_mode = frame.row_labels and not two_mode and one_kind(across or [], firsts)
    # Where one side only goes on after the other ends, rows are missing or totals were added.
    roster = one_mode and len(firsts) != n and len(set(firsts)) == len(firsts)
    if source.options.format != "matrix" and all(map(str.__eq__, firsts, across or [])):
        roster = False
    whole = (
        two_mode
        or roster
        or (apart and not same_labels(across or [], [r.fields[0] for r in frame.body[:n]], True))
    )
    rows = grid.trimmed(frame.body[0].line - 1)
    found: list[ParsedMatrix] = []
    names = [" ".join(titles[-1].fields) if titles else ""]

    def block(down: list[str], lines: list[int]) -> Iterator[Values]:
        for row in rows:
            if not down and found and _is_title(row, grid.width):
                names[-1] = " ".join(row.fields)
            elif down or not (found and frame.header and row.fields == frame.header.fields):
                own = row.fields[frame.row_labels :]
                own += [""] * (len(own) == len(down) == n - 1)  # the diagonal's last cell is empty
                if len(own) != n:
                    raise source.error(
                        f"the row has {len(own)} values and the others {n}", row.line
                    )
                down.append(row.fields[0])
                lines.append(row.line)
                yield cells.weights(source, own)
                if len(down) == n and not whole:
                    return

    while True:
        down: list[str] = []
        lines: list[int] = []
        matrix = ParsedMatrix.of_rows(
            source, grid.format or "adjacency matrix", block(down, lines), n
        )
        if not down:
            break
        matrix.down, matrix.across, matrix.lines = down if frame.row_labels else None, across, lines
        matrix.two_mode = two_mode or (
            whole and not roster and len(down) != n and len(set(down)) == len(down)
        )
        found.append(matrix)
        names.append("")
    last = found[-1]
    if (last.shape[0] != n and not (last.two_mode or roster)) or (
        len(found) > 1 and not _is_stack(found)
    ):
        raise source.error(
            f"there are {n} columns and {sum(matrix.shape[0] for matrix in found)} rows, but an "
            f"adjacency matrix is square; for an edge list, give {COLUMNS}"
        ).advising(
            Advice("If no row is missing, and none is a total", "format", "matrix")
            if one_mode
            else AS_TWO_MODES
        )
    if last.two_mode and not two_mode:
        source.note(
            "the rows and the columns have different labels, and were taken as two kinds of "
            f"vertex; if that is right, give {flag('format', 'twomode')}",
            guess=True,
        )
    titled = len(found) > 1 and all(names[:-1])
    preamble.note_titles(source, titles[: -1 if titled else None])
    for t, matrix in enumerate(found):
        own = "" if len(found) == 1 else names[t] if titled else str(t)
        matrix.name = f"{grid.name} {own}".strip()
        matrix.source = source.about(f"matrix {own}") if own else source
    return found


def _is_stack(matrices: list[ParsedMatrix]) -> bool:
    """A long table of numbers is none: matrices are set apart, or labelled, symmetric or of 0/1."""
    lines = [matrix.lines or [] for matrix in matrices]
    if matrices[0].down or all(a[-1] + 1 < b[0] for a, b in itertools.pairwise(lines)):
        return True
    pairs = (Pairs.of_entries(m.rows, m.columns, m.values) for m in matrices)
    return all((m.values == 1).all() or own.alike().all() for m, own in zip(matrices, pairs))
