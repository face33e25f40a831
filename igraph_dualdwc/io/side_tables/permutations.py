"""Read a file with a permutation of the vertices in each row, or in each column."""

from __future__ import annotations

import io
import string

import numpy as np
from numpy.typing import NDArray

from ...network.lookup import Items
from ...runtime.listing import listed
from ...runtime.user_warnings import note, warn
from ..formats import matlab
from ..source.files import Source
from ..tables import cells
from ..tables.grids import Grid
from .reading import are_consecutive, grids_in

Numbers = NDArray[np.float64]

_NPY_MAGIC = b"\x93NUMPY"


def read_permutations(source: Source, vertices: Items) -> NDArray[np.int64]:
    """Return the permutations in a file, with numbers that start at 0.

    The number i stands for the i-th vertex that the file names, if it names them. Otherwise it
    stands for the i-th row of a matrix, or for the vertex with the i-th lowest id in an edge list.
    An edge list with names has only the order in which it was read.
    """
    n, order = len(vertices), None
    if source.magic.startswith((_NPY_MAGIC, b"MATLAB")):
        numbers = _read_array(source, n)
    else:
        numbers, order = _read_table(grids_in(source)[0], vertices)
    if numbers.min() == 1 and numbers.max() == n:
        note(f"{source.path}: the vertices are numbered from 1")
        numbers = numbers - 1
    if not np.isin(numbers, np.arange(n, dtype=np.int64)).all():
        fractions = numbers[numbers != np.round(numbers)]
        found = f"numbers from {numbers.min():g} to {numbers.max():g}"
        raise source.error(
            f"a permutation of the {n:,} vertices must hold the whole numbers from 0 to {n - 1} or "
            f"from 1 to {n}, but the file has {f'{fractions[0]:g}' if len(fractions) else found}"
        )
    if order is None and not vertices.have_known_order:
        order = _order_of_edge_list(source, [str(name) for name in vertices.names])
    permutations = numbers.astype(np.int64)
    if order is None or n not in permutations.shape:  # significance() refuses such a shape
        return permutations
    rows = permutations if permutations.shape[1] == n else permutations.T
    renumbered = np.empty_like(rows)
    renumbered[:, order] = np.array(order, np.int64)[rows]
    return renumbered


def _order_of_edge_list(source: Source, names: list[str]) -> list[int] | None:
    """Return the vertices sorted by their ids, or None if they have names and stay as read."""
    if cells.are_ids(names):
        note(f"{source.path}: its numbers count the vertices in the order of their ids")
        return sorted(range(len(names)), key=lambda vertex: int(names[vertex]))
    warn(
        f"{source.path}: its numbers were taken to count the vertices in the order in which they "
        f"were read, which begins {listed(names, 3)}; for another order, name the vertices in the "
        "file's first row"
    )
    return None


def _read_array(source: Source, n: int) -> Numbers:
    """Return the array in a ``.npy`` file, or the only one that fits in a MATLAB file."""
    if source.magic.startswith(_NPY_MAGIC):
        with source.open() as stream:
            content = io.BytesIO(stream.read())
        try:
            arrays = {"an array": np.load(content, allow_pickle=False)}
        except (ValueError, EOFError) as error:
            raise source.error(f"the array cannot be read ({error})") from None
    else:
        arrays = matlab.arrays_in(source)
    fitting = [
        array
        for array in arrays.values()
        if isinstance(array, np.ndarray) and array.dtype.kind in "iuf"
        if array.ndim == 2 and array.size and n in array.shape
    ]
    if len(fitting) > 1:
        fitting = [array for array in fitting if min(array.shape) > 1 and not (array % 1).any()]
    if len(fitting) != 1:
        found = [f"{name} of shape {array.shape}" for name, array in arrays.items()]
        raise source.error(
            f"it holds {listed(found, show=str) or 'nothing'}; save one array of whole numbers, "
            f"with a row for each draw and a column for each of the {n:,} vertices"
        )
    return np.asarray(fitting[0], np.float64)


def _read_table(grid: Grid, vertices: Items) -> tuple[Numbers, list[int] | None]:
    """Return a table's numbers without its labels, and the vertices if the labels name them."""
    rows = list(grid.trimmed())
    while 2 * len(rows[0].fields) < len(rows[-1].fields) and _words(rows[0].fields):
        del rows[0]  # a title
    header = rows.pop(0).fields if _is_header(rows[0].fields, rows[-1].fields, vertices) else []
    if not rows:
        raise grid.source.error("the file holds no numbers; write a row of them for each draw")

    width, labels = len(rows[0].fields), [row.fields[0] for row in rows]
    # Above the labels of the rows there is an empty cell, no cell, or a heading such as "draw".
    has_row_labels = len(header) == width - 1 > 0 or header[:1] == [""]
    if len(header) > 1 and are_consecutive(labels) and max(vertices.rows_in(header[:1])) < 0:
        has_row_labels |= header[0].rstrip(string.digits) != header[1].rstrip(string.digits)
    skipped = int(has_row_labels or _words(labels) == labels)
    numbers = np.empty((len(rows), width - skipped))
    for index, (line, fields) in enumerate(rows):
        if len(fields) != width:
            raise grid.source.error(
                f"the row has {len(fields):,} numbers where {width:,} were expected", line
            )
        numbers[index] = cells.numbers(fields[skipped:])
        if np.isnan(numbers[index]).any():
            text = _words(fields[skipped:])[0]
            raise grid.source.error(f"{text!r} is not the number of a vertex", line)

    column_labels, row_labels = header[skipped - width :], labels if skipped else []
    for names, draws in (column_labels, numbers), (row_labels, numbers.T):
        if not are_consecutive(names) and max(vertices.rows_in(names)) >= 0:
            return draws, _order_of_names(grid, names, vertices)
    if header:
        note(f"{grid.source.path}: the first row names no vertex, and was skipped")
    elif _starts_with_index(grid, numbers, len(vertices), "row"):
        numbers = numbers[1:]
    elif _starts_with_index(grid, numbers.T, len(vertices), "column"):
        numbers = numbers[:, 1:]
    return numbers, None


def _words(fields: list[str]) -> list[str]:
    return [field for field in fields if not cells.is_number(field)]


def _is_header(first: list[str], last: list[str], vertices: Items) -> bool:
    """Return whether the first row is a header. Some of its names may be numbers."""
    words = _words(first)
    if words == first[:1] and len(first) > 1:  # either a corner or the label of a row of data
        return not words[0] or cells.is_number(last[0]) or are_consecutive(first[1:])
    return words == first or first[0] == "" or max(vertices.rows_in(words)) >= 0


def _starts_with_index(grid: Grid, numbers: Numbers, n: int, kind: str) -> bool:
    """Return whether the first row is an index: 0, 1, 2... It may also be the identity draw."""
    first, others = numbers[0], numbers[1:]
    if len(others) == 0 or not are_consecutive(first.tolist()):
        return False
    if len(first) != n or first[0] != others.min():
        return n in others.shape
    # pandas counts from 0, and does not separate cells by spaces.
    is_counter = bool(first[0] == 0) and grid.delimiter is not None
    warn(
        f"{grid.source.path}: the first {kind} counts from {first[0]:g} to {first[-1]:g}, and was "
        f"taken as {'numbers of the table' if is_counter else 'a draw that moves no vertex'}; "
        "delete it, since the test already includes the observed network"
    )
    return is_counter


def _order_of_names(grid: Grid, names: list[str], vertices: Items) -> list[int]:
    """Return the vertex that each name stands for."""
    positions = vertices.rows_in(names)
    if -1 in positions or len(names) != len(vertices):
        missing = sorted(str(name) for name, at in zip(vertices.names, positions) if at < 0)
        cause = f"it lacks {listed(missing, 3)}" if missing else f"it has {len(names):,} names"
        raise grid.source.error(
            f"the file must name each of the {len(vertices):,} vertices once, but {cause}"
        )
    return np.argsort(positions).tolist()
