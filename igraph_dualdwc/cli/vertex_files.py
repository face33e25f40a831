"""Read the files that refer to vertices: positions, permutations, and lists of names."""

from __future__ import annotations

import io
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..io.formats.delimited import DelimitedGrid
from ..io.source.files import Source
from ..io.tables import cells
from ..io.tables.grids import Grid
from ..network.spelling import normalized, spelled_as_in
from ..runtime.user_warnings import warn
from . import messages
from .layer_input import ChosenLayers
from .lookup_tables import (
    LookupTable,
    grids_in,
    open_table_file,
    read_lookup_table,
    some_of,
    stripped_rows,
)

#: The headers of the coordinates, in the order of preference.
_AXIS_HEADERS = (("sphere_x", "sphere_y", "sphere_z"), ("x", "y", "z"))
_HEMISPHERE_HEADERS = ("hemisphere", "hemi")
_HEMISPHERE_NAMES = {"l", "r", "lh", "rh", "left", "right"}
_NPY_MAGIC = b"\x93NUMPY"


class SphereCoordinates(NamedTuple):
    """The position of each vertex on a sphere, in the order of the vertices."""

    points: NDArray[np.float64]
    #: The hemisphere of each vertex. None means that all vertices are on one sphere.
    hemispheres: list[str] | None


def _read_vertex_table(path: str, encoding: str | None, layers: ChosenLayers) -> LookupTable:
    """Read a table that must have a row for each vertex."""
    vertices = [(name,) for name in layers.vertex_names]
    table = read_lookup_table(path, encoding, vertices, "vertices")
    unlabelled = layers.from_matrices and cells.are_ids(layers.vertex_names)
    if unlabelled and table.matched_count < len(vertices):
        raise table.source.error(
            "its rows are matched with the vertices by name, never by order, and the matrices have "
            "only row numbers. Name their rows with --names FILE; if this table is in the order of "
            "the matrices, it can be that file"
        )
    table.check()
    return table


def read_positions(path: str, encoding: str | None, layers: ChosenLayers) -> NDArray[np.float64]:
    """Read the columns x and y of a table. Return a row for each vertex."""
    table = _read_vertex_table(path, encoding, layers)
    return np.column_stack([table.numbers(table.column(axis)) for axis in ("x", "y")])


def read_coordinates(path: str, encoding: str | None, layers: ChosenLayers) -> SphereCoordinates:
    """Read a table with a name, three coordinates and usually a hemisphere for each vertex."""
    table = _read_vertex_table(path, encoding, layers)
    if unused := table.unused_names:
        problem = f"{len(unused):,} of its rows name no vertex of the network: {some_of(unused)}"
        if layers.from_matrices:
            raise table.source.error(
                f"{problem}. Check that the coordinates are for this atlas, or delete those rows"
            )
        # An edge list cannot show an isolated vertex, so these rows may be right.
        warn(f"{path}: {problem}; they were left out of the spins")
    axes = _axis_columns(table)
    points = np.column_stack([table.numbers(column) for column in axes])
    used = f"{path}: the coordinates are in {', '.join(table.title(column) for column in axes)}"
    hemisphere = _hemisphere_column(table)
    if hemisphere is None:
        messages.note(used)
        warn(
            f"{path}: there is no column called hemisphere, so all vertices were put on one "
            "sphere; for a brain with two hemispheres, add that column"
        )
        return SphereCoordinates(points, None)
    messages.note(f"{used}, and the hemispheres in {table.title(hemisphere)}")
    return SphereCoordinates(points, table.texts(hemisphere))


def _axis_columns(table: LookupTable) -> list[int]:
    """Return the columns of x, y and z: those with known headers, or the only three of numbers."""
    for headers in _AXIS_HEADERS:
        if any(table.columns_named(header) for header in headers):
            return [table.column(header) for header in headers]
    numeric = [column for column in table.value_columns() if table.holds_numbers(column)]
    if len(numeric) != 3:
        raise table.source.error(
            "the coordinates must be in three columns called sphere_x, sphere_y and sphere_z, or "
            f"x, y and z. The columns are {table.describe_columns()}"
        )
    return numeric


def _hemisphere_column(table: LookupTable) -> int | None:
    """Return the column whose header or values say that it holds the hemispheres."""
    for header in _HEMISPHERE_HEADERS:
        if table.columns_named(header):
            return table.column(header)
    for column in table.value_columns():
        if {cell.casefold() for cell in table.raw_texts(column)} <= _HEMISPHERE_NAMES:
            return column
    return None


def read_permutations(path: str, encoding: str | None, layers: ChosenLayers) -> NDArray[np.int64]:
    """Read a row, or a column, of vertex numbers for each draw. Return numbers that start at 0.

    The numbers count the vertices in the order of the file's header, if that names them. Otherwise
    they count the rows of a matrix, or the vertices of an edge list in the order of their ids. An
    edge list with names has only the order in which it was read.
    """
    names = layers.vertex_names
    source = open_table_file(path, encoding)
    if source.magic.startswith(_NPY_MAGIC):
        numbers, vertex_order = _read_npy(source), None
    else:
        numbers, vertex_order = _read_number_table(grids_in(source)[0], names)
    if numbers.min() == 1 and numbers.max() == len(names):
        messages.note(f"{path}: the vertices are numbered from 1")
        numbers = numbers - 1
    if not np.isin(numbers, np.arange(len(names), dtype=np.int64)).all():
        raise source.error(
            f"a permutation of the {len(names):,} vertices must hold the whole numbers from 0 to "
            f"{len(names) - 1} or from 1 to {len(names)}, but the file has "
            f"{_describe_invalid(numbers)}"
        )
    if vertex_order is None and not layers.from_matrices:
        vertex_order = _order_of_edge_list(path, names)
    permutations = numbers.astype(np.int64)
    return permutations if vertex_order is None else _renumbered(permutations, vertex_order)


def _order_of_edge_list(path: str, names: list[str]) -> NDArray[np.int64] | None:
    """Return the vertices sorted by their ids, or None if they have names and stay as read."""
    if cells.are_ids(names):
        messages.note(f"{path}: its numbers count the vertices in the order of their ids")
        return np.array(sorted(range(len(names)), key=lambda v: int(names[v])), np.int64)
    warn(
        f"{path}: its numbers were taken to count the vertices in the order in which they were "
        f"read, which begins {some_of(names)}; for another order, name the vertices in the file's "
        "first row"
    )
    return None


def _renumbered(
    permutations: NDArray[np.int64], vertex_order: NDArray[np.int64]
) -> NDArray[np.int64]:
    """Turn permutations of the positions in ``vertex_order`` into permutations of the vertices."""
    n = len(vertex_order)
    if n not in permutations.shape:
        return permutations  # significance() refuses this shape
    rows = permutations if permutations.shape[1] == n else permutations.T
    renumbered = np.empty_like(rows)
    renumbered[:, vertex_order] = vertex_order[rows]
    return renumbered


def _describe_invalid(numbers: NDArray[np.float64]) -> str:
    """Say what is wrong with numbers that cannot all be those of vertices."""
    fractions = numbers[numbers != np.round(numbers)]
    if len(fractions):
        return f"{fractions[0]:g}"
    return f"numbers from {numbers.min():g} to {numbers.max():g}"


def _read_npy(source: Source) -> NDArray[np.float64]:
    """Return the two-dimensional array in a file from ``numpy.save``."""
    with source.open() as stream:
        content = io.BytesIO(stream.read())
    try:
        array = np.load(content, allow_pickle=False)
    except (ValueError, EOFError) as error:
        raise source.error(f"the array cannot be read ({error})") from None
    if array.ndim != 2 or array.size == 0 or array.dtype.kind not in "iuf":
        raise source.error(
            f"the array has shape {array.shape} and holds {array.dtype}; save whole numbers, with "
            "a row for each draw"
        )
    return np.asarray(array, np.float64)


def _read_number_table(
    grid: Grid, names: list[str]
) -> tuple[NDArray[np.float64], NDArray[np.int64] | None]:
    """Return a table's numbers, and the vertex of each column if the header names the vertices."""
    rows = list(grid.trimmed())
    vertex_order = None
    # A header has some names that are not numbers, though others may be.
    words = [field for field in rows[0].fields if not cells.is_number(field)]
    if len(words) == len(rows[0].fields) or any(word in names for word in words):
        vertex_order = _vertex_order(grid.source, rows.pop(0).fields, names)
    if not rows:
        raise grid.source.error("the file holds no numbers; write a row of them for each draw")
    width = len(rows[0].fields) if vertex_order is None else len(names)
    numbers = np.empty((len(rows), width))
    for index, (line, fields) in enumerate(rows):
        if len(fields) != width:
            raise grid.source.error(
                f"the row has {len(fields):,} numbers where {width:,} were expected", line
            )
        numbers[index] = cells.numbers(fields)
        if np.isnan(numbers[index]).any():
            text = fields[np.isnan(numbers[index]).argmax()]
            raise grid.source.error(f"{text!r} is not the number of a vertex", line)
    return numbers, vertex_order


def _vertex_order(source: Source, header: list[str], names: list[str]) -> NDArray[np.int64] | None:
    """Return the vertex that each header names, or None for a header such as V1, V2, V3."""
    header = spelled_as_in(names, header)
    id_of_name = {name: vertex for vertex, name in enumerate(names)}
    if not any(name in id_of_name for name in header):
        messages.note(f"{source.path}: the first row names no vertex, and was skipped")
        return None
    if sorted(header) != sorted(names):
        missing = sorted(set(names) - set(header))
        cause = f"it lacks {some_of(missing)}" if missing else f"it has {len(header):,} names"
        raise source.error(
            f"the first row must name each of the {len(names):,} vertices once, but {cause}"
        )
    return np.array([id_of_name[name] for name in header], np.int64)


def read_name_list(path: str, encoding: str | None, layers: ChosenLayers) -> list[str]:
    """Read vertex names from a plain list, or from the columns of a table that hold them."""
    grid = grids_in(open_table_file(path, encoding))[0]
    rows = [[normalized(cell) for cell in row.fields] for row in stripped_rows(grid)]
    known = {normalized(name) for name in layers.vertex_names}
    names = [cell for row in rows for cell in row]
    origin = ""
    width = len(rows[0])
    if len(rows) > 1 and width > 1 and all(len(row) == width for row in rows):
        columns = _columns_of_names(rows, known)
        names = [row[column] for row in rows for column in columns]
        origin = f" from column {', '.join(str(column + 1) for column in columns)}"
    # A name may have a space or a comma in it, so each whole line is tried as a name too.
    whole_lines = [normalized(line) for line in _whole_lines(grid)]
    if len(known.intersection(whole_lines)) > len(known.intersection(names)):
        names, origin = whole_lines, ""
    names = list(dict.fromkeys(filter(None, names)))
    messages.note(f"{path}: {len(names):,} names were read{origin}")
    return spelled_as_in(layers.vertex_names, names)


def _columns_of_names(rows: list[list[str]], known: set[str]) -> list[int]:
    """Return the column that names the most vertices, and any other with a non-numeric name.

    Numbers in the other columns are ignored, since a score may happen to equal the id of a vertex.
    """
    matches = [known.intersection(column) for column in zip(*rows)]
    best = matches.index(max(matches, key=len))
    return [
        column
        for column, names in enumerate(matches)
        if column == best or not all(map(cells.is_number, names))
    ]


def _whole_lines(grid: Grid) -> list[str]:
    """Return the lines of a text file that are not comments, without splitting them."""
    if not isinstance(grid, DelimitedGrid):
        return []
    line_numbers = {line for line, _ in grid.rows()}
    return [text.strip() for line, text in grid.text.lines() if line in line_numbers]
