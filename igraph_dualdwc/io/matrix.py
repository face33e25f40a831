"""Adjacency matrices: as text, with or without labels, and as ``.npy``."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from ..network.multiplex import Edges, Ints
from . import preamble
from .contents import UNNAMED, Contents
from .options import flag
from .rows import Row, Rows
from .source import Source
from .text import Text
from .values import THRESHOLD, is_number, number

# No edge list has more columns than this, so a wider block of numbers is a matrix.
_WIDEST_EDGE_LIST = 5


class _Frame(NamedTuple):
    """Where the numbers are."""

    header: Row | None
    body: list[Row]  # as far as the sample goes
    row_labels: bool
    n: int


def _frame(rows: Rows) -> _Frame | None:
    width = rows.width
    first, *rest = [row for row in rows.sample if len(row.fields) >= width - 1] or [Row(0, [])]
    if not rest or width < 2:
        return None
    rest = [row for row in rows.sample if row.line > first.line]
    top = first.fields
    cornered = top[0] == "" or len(top) == width - 1
    down = [row.fields[0] for row in rest]
    mirrored = not is_number(top[0]) and top[1:][: len(down)] == down
    row_labels = cornered or mirrored or not all(map(is_number, down))
    counted = width > 2 and top in ([str(i + start) for i in range(width)] for start in (0, 1))
    has_header = cornered or mirrored or counted or not all(map(is_number, top[1:]))
    if rows.source.options.header is not None:
        has_header = rows.source.options.header
    body = rest if has_header else [first, *rest]
    return _Frame(first if has_header else None, body, row_labels, width - row_labels)


def _same_labels(across: list[str], down: list[str]) -> bool:
    made_up_by_r = [f"V{i + 1}" for i in range(len(down))], ["X" + name for name in down]
    return sorted(across) == sorted(down) or across in made_up_by_r


def looks_like_matrix(text: Text) -> bool:
    rows = Rows(text)
    frame = _frame(rows)
    if frame is None or preamble.header_index(rows) is not None:
        return False
    n, cells = frame.n, [row.fields[frame.row_labels :] for row in frame.body]
    if n > _WIDEST_EDGE_LIST:
        return sum(map(is_number, cells[0][:100])) > 0.7 * min(n, 100)
    if n < 2 or [len(row) for row in cells] != [n] * n:
        return False
    values = np.array([[number(cell) for cell in row] for row in cells])
    if frame.header and frame.row_labels:
        across, down = frame.header.fields[-n:], [row.fields[0] for row in frame.body]
        worded = not any(map(is_number, across)) and np.isfinite(values).all()
        return bool(worded) or _same_labels(across, down)
    if not np.isfinite(values).all():
        return False
    if np.isin(values, (0, 1)).all() or (values[:, :2] % 1).any():
        return True
    if n > 2 and (values == values.T).all() and len(set(values.diagonal())) == 1:
        return True
    if n > 2 and not values.diagonal().any():
        raise text.source.error(
            f"this may be an adjacency matrix or an edge list; give {flag('format', 'matrix')} "
            f"or {flag('format', 'edgelist')}"
        )
    return False


def read_text(text: Text) -> Contents:
    source, rows = text.source, Rows(text)
    frame = _frame(rows)
    if frame is None:
        raise source.error("an adjacency matrix needs at least two rows and two columns")
    n = frame.n
    preamble.note_titles(
        source, [r for r in rows.sample if r.line < (frame.header or frame.body[0]).line]
    )
    down: list[str] = []
    not_square = f"an adjacency matrix is square; for an edge list, give {flag('columns', 'ROLES')}"

    def values() -> Iterator[tuple[int, np.ndarray]]:
        for line, fields in rows.after(frame.body[0].line - 1):
            cells = fields[frame.row_labels :]
            if len(cells) != n:
                raise source.error(f"the row has {len(cells)} values and the others {n}", line)
            if len(down) == n:
                raise source.error(f"there are {n} columns and more rows, but {not_square}", line)
            down.append(fields[0].strip())
            yield line, _numbers(cells)

    edges = _edges(source, values(), n)
    if len(down) < n:
        raise source.error(f"there are {n} columns and {len(down)} rows, but {not_square}")
    across = frame.header.fields[-n:] if frame.header else None
    names = down if frame.row_labels else across
    if names and (len(set(names)) < n or "" in names):
        raise source.error(f"the matrix needs {n} different labels, one for each vertex")
    if frame.header and across and names:
        if not _same_labels(across, names):
            raise source.error(
                "the rows and columns have different labels, as in a two-mode network; an "
                "adjacency matrix has the same vertices along both sides",
                frame.header.line,
            )
        place = {name: i for i, name in enumerate(names)}
        if place.keys() == set(across):
            edges = edges[0], np.array([place[name] for name in across], np.int32)[edges[1]]
    layers = {UNNAMED: _undirected(source, *edges)}
    vertices = names or [str(i) for i in range(n)]
    return Contents("adjacency matrix", vertices, layers, positional=not names)


def _numbers(cells: list[str]) -> np.ndarray:
    try:
        return np.array(cells, float)
    except ValueError:
        return np.array([number(cell) for cell in cells])


def _edges(
    source: Source, rows: Iterable[tuple[int | None, np.ndarray]], n: int
) -> tuple[Ints, Ints]:
    """The non-zero entries. Refuses weights that still need a threshold."""
    found, fractions = [], False
    for i, (line, values) in enumerate(rows):
        values[i] = values[i] > 0  # loops are dropped, so the diagonal may hold anything
        if not (values >= 0).all():
            j = int(np.argmin(values >= 0))
            cause = (
                f"negative. {THRESHOLD}" if values[j] < 0 else "not a number; write 0 for no edge"
            )
            raise source.error(f"entry {j + 1} of row {i + 1} is {cause}", line)
        found.append(np.flatnonzero(values).astype(np.int32))
        fractions = fractions or bool((values != np.floor(values)).any())
    u = np.repeat(np.arange(len(found), dtype=np.int32), [len(row) for row in found])
    v = np.concatenate([u[:0], *found])
    if fractions and n > 2 and np.count_nonzero(u != v) > 0.95 * n * (n - 1):
        raise source.error(
            f"nearly every pair has a weight, as in a matrix of correlations. {THRESHOLD}"
        )
    return u, v


def _undirected(source: Source, u: Ints, v: Ints) -> tuple[Ints, Ints]:
    """A matrix gives each edge twice by design, so that is not counted as a repeat."""
    edges = Edges.simple(u, v)
    loops = u[u == v]
    if one_way := 2 * edges.size - (len(u) - len(loops)):
        source.note(f"the matrix is asymmetric: {one_way:,} one-way entries became edges", True)
    return np.r_[edges.u, loops], np.r_[edges.v, loops]


def read_npy(source: Source) -> Contents:
    """One matrix or a stack of them. Read row by row: no pickle, and no trust in the header."""
    with source.open() as stream:
        try:
            old = np.lib.format.read_magic(stream) == (1, 0)
            parse = (
                np.lib.format.read_array_header_1_0 if old else np.lib.format.read_array_header_2_0
            )
            shape, column_major, dtype = parse(stream)
        except Exception as error:  # numpy lets the errors of Python's own parser through
            raise source.error(f"the .npy header is damaged ({error})") from None
        if dtype.kind not in "biuf":
            raise source.error(
                f"the array holds {dtype}, and pickled objects are never loaded; save real numbers"
            )
        if len(shape) not in (2, 3) or shape[-1] != shape[-2] or min(shape) < 1:
            raise source.error(
                f"the array has shape {shape}; save an (n, n) adjacency matrix or a "
                '(layers, n, n) stack, or save an edge list with numpy.savetxt(fmt="%d")'
            )
        n, count = shape[-1], math.prod(shape[:-2])
        source.check_vertices(max(n, count))
        if column_major and count > 1:
            raise source.error("the stack is in Fortran order; save numpy.ascontiguousarray of it")

        def rows() -> Iterator[tuple[None, np.ndarray]]:
            for _ in range(n):
                row = stream.read(n * dtype.itemsize)
                if len(row) < n * dtype.itemsize:
                    raise source.error(f"the file is cut short for an array of shape {shape}")
                yield None, np.frombuffer(row, dtype).astype(float)

        layers = {
            str(t) if len(shape) == 3 else UNNAMED: _undirected(source, *_edges(source, rows(), n))
            for t in range(count)
        }
    return Contents("numpy array", [str(i) for i in range(n)], layers, positional=True)
