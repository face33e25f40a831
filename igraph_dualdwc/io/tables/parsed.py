"""What a format parses a file into: tables of edges, and matrices."""

from __future__ import annotations

import itertools
from array import array
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ...network.multiplex import Ints, Mask, Values
from ...network.weights import as_values
from ..source.files import Source
from .cells import typed
from .columns import Column, ColumnEncoder

#: The name of a file's only part, or the id of its only layer, if the file gives it none.
UNNAMED = ""


class Roles(NamedTuple):
    """The position of the column that has each role in a table of edges."""

    source: int
    target: int
    layer: int | None = None
    weight: int | None = None
    #: The target's layer, in a file that gives a layer for each end.
    target_layer: int | None = None
    #: Columns that each stand for one layer (a kind of social "tie"). A cell says whether the
    #: row's pair is an edge of that layer.
    ties: tuple[int, ...] = ()

    @property
    def by_column(self) -> dict[int, str]:
        """The name of the role of each column that has one."""
        single_roles = [
            (self.source, "source"),
            (self.target, "target"),
            (self.layer, "layer"),
            (self.weight, "weight"),
            (self.target_layer, "layer"),
        ]
        roles = {column: role for column, role in single_roles if column is not None}
        return roles | dict.fromkeys(self.ties, "tie")

    @property
    def naming(self) -> list[int]:
        """The columns that name a vertex or a layer, which must be filled in every row."""
        return [column for column, role in self.by_column.items() if role not in ("weight", "tie")]

    def __str__(self) -> str:
        """Return the roles as a value for the ``columns`` option."""
        roles = self.by_column
        return ",".join(roles.get(column, "skip") for column in range(max(roles) + 1))


@dataclass
class EdgeTable:
    """A table with a row for each edge, together with what the file declares about the graph."""

    source: Source
    #: The name of the format, for messages.
    format: str
    #: The columns that were read, by position.
    columns: dict[int, Column]
    #: The line of the file that each row came from.
    lines: Ints
    roles: Roles
    header: list[str] = field(default_factory=list)
    #: The label of each declared vertex, or "" if it has none, by id and in the file's order.
    vertices: dict[str, str] = field(default_factory=dict)
    #: The same for the declared layers.
    layers: dict[str, str] = field(default_factory=dict)
    #: The name of the graph or sheet, where the file has several.
    name: str = UNNAMED
    #: Whether sources and targets are different kinds of thing, even where their ids are equal.
    two_mode: bool = False
    #: Whether the columns after the two ends are named edge attributes with no roles yet.
    attributes: bool = False
    #: Whether the table was read from a `Grid`.
    grid: bool = False
    #: A description of how the roles were chosen, if there was a choice.
    choice: str | None = None
    #: For each vertex attribute, its value by vertex id.
    vertex_attributes: dict[str, dict[str, Any]] = field(default_factory=dict)
    #: For each row, whether the file declares that edge undirected, or None if no edge is.
    undirected: Mask | None = None


class EdgeTableBuilder:
    """Builds an `EdgeTable` for a format that is read one edge at a time.

    ``len(builder)`` is the number of edges so far.
    """

    def __init__(self, source: Source, format: str) -> None:
        self.source = source
        self.format = format
        #: These two become the fields of `EdgeTable` that have the same names.
        self.vertices: dict[str, str] = {}
        self.layers: dict[str, str] = {}
        #: For each vertex attribute, its text by vertex id.
        self.vertex_attributes: dict[str, dict[str, str]] = {}
        #: The vertex attributes that the file declares as text, which are never made numbers.
        self.text_attributes: set[str] = set()
        #: Whether the file declares its edges undirected, where an edge does not say otherwise.
        self.undirected_by_default = False
        self._is_undirected: list[bool | None] = []
        self._sources, self._targets = ColumnEncoder(), ColumnEncoder()
        self._attribute_coders: dict[str, ColumnEncoder] = {}
        self._lines = array("i")

    def __len__(self) -> int:
        return len(self._lines)

    def vertex(self, vertex_id: str, label: str = "", line: int | None = None) -> str:
        """Declare a vertex, which may have been declared before, and return its id."""
        known_label = self.vertices.setdefault(vertex_id, label)
        if label and known_label != label:
            if known_label:
                raise self.source.error(
                    f"the id {vertex_id} has two labels, {known_label!r} and {label!r}", line
                )
            self.vertices[vertex_id] = label
        return vertex_id

    def edge(
        self,
        line: int,
        u: str,
        v: str,
        attributes: Mapping[str, str],
        *,
        undirected: bool | None = None,
    ) -> None:
        """Add an edge. Each attribute becomes a column, which is empty for edges that lack it.

        ``undirected`` is what the file declares of this edge, if anything.
        """
        row = len(self._lines)
        self._is_undirected.append(undirected)
        self._lines.append(line)
        self._sources.append(u)
        self._targets.append(v)
        for key, value in attributes.items():
            if key not in self._attribute_coders:
                # Each column takes four bytes in every row, however few edges have the attribute,
                # so a small file with very many attributes could exhaust the memory.
                self.source.check_unpacked(4 * len(self._attribute_coders) * row)
                self._attribute_coders[key] = ColumnEncoder()
            coder = self._attribute_coders[key]
            if len(coder) < row:
                coder.add([""] * (row - len(coder)))
            coder.append(value)

    def table(
        self,
        name: str = UNNAMED,
        *,
        attributes: bool = False,
        layer: str | None = None,
        target_layer: str | None = None,
        weight: str | None = None,
    ) -> EdgeTable:
        """Return the finished table.

        ``layer``, ``target_layer`` and ``weight`` name the edge attributes that have those roles
        by the rules of the format. With ``attributes``, the roles are inferred later from names.
        """
        for coder in self._attribute_coders.values():
            coder.add(itertools.repeat("", len(self) - len(coder)))
        coders = [self._sources, self._targets, *self._attribute_coders.values()]
        column_of: dict[str | None, int] = {
            key: column for column, key in enumerate(self._attribute_coders, start=2)
        }
        roles = Roles(
            source=0,
            target=1,
            layer=column_of.get(layer),
            weight=column_of.get(weight),
            target_layer=column_of.get(target_layer),
        )
        vertex_attributes = {
            key: texts if key in self.text_attributes else typed(texts)
            for key, texts in self.vertex_attributes.items()
        }
        return EdgeTable(
            source=self.source,
            format=self.format,
            columns={column: coder.finish() for column, coder in enumerate(coders)},
            lines=np.asarray(self._lines, np.int32),
            roles=roles,
            header=["source", "target", *self._attribute_coders],
            vertices=self.vertices,
            layers=self.layers,
            name=name,
            attributes=attributes,
            vertex_attributes=vertex_attributes,
            undirected=self._undirected_rows(),
        )

    def _undirected_rows(self) -> Mask | None:
        default = self.undirected_by_default
        rows = [default if declared is None else declared for declared in self._is_undirected]
        return np.array(rows, bool) if any(rows) else None


@dataclass
class ParsedMatrix:
    """The non-zero entries of a matrix in a file: ``values[i]`` is at ``rows[i], columns[i]``.

    NaN stands for a cell that holds no number.
    """

    source: Source
    #: The name of the format, for messages.
    format: str
    shape: tuple[int, int]
    rows: Ints
    columns: Ints
    values: Values
    #: The labels of the rows.
    row_labels: list[str] | None = None
    #: The labels of the columns.
    column_labels: list[str] | None = None
    #: The name of the matrix, where the file has several.
    name: str = UNNAMED
    #: The line of the file that each row came from.
    lines: list[int] | None = None
    #: Whether the format allows the rows and the columns to be different kinds of thing.
    two_mode: bool = False

    @classmethod
    def of_rows(
        cls, source: Source, format: str, rows: Iterable[Values], width: int
    ) -> ParsedMatrix:
        """Collect dense rows one at a time, so that the whole matrix is never held densely."""
        columns_by_row, values_by_row = [], []
        for row in rows:
            nonzero = np.flatnonzero(row).astype(np.int32)
            columns_by_row.append(nonzero)
            values_by_row.append(row[nonzero])
        height = len(values_by_row)
        entry_counts = np.fromiter(map(len, values_by_row), np.intp, height)
        return cls(
            source,
            format,
            shape=(height, width),
            rows=np.repeat(np.arange(height, dtype=np.int32), entry_counts),
            columns=np.concatenate(columns_by_row or [np.empty(0, np.int32)]),
            values=_as_int64_or_float(np.concatenate(values_by_row or [np.empty(0)])),
        )

    @classmethod
    def of_array(
        cls, source: Source, format: str, matrix: Any, name: str = UNNAMED
    ) -> ParsedMatrix:
        """Collect the entries of a numpy array or a scipy sparse matrix."""
        if matrix.dtype.kind not in "biuf":
            raise source.error(f"the matrix holds {matrix.dtype}; save real numbers")
        if isinstance(matrix, np.ndarray):
            rows, columns = matrix.nonzero()
            values = matrix[rows, columns]
        else:
            entries = matrix.tocoo()
            entries.eliminate_zeros()
            rows, columns, values = entries.row, entries.col, entries.data
        return cls(
            source,
            format,
            shape=matrix.shape,
            rows=rows.astype(np.int32),
            columns=columns.astype(np.int32),
            values=_as_int64_or_float(values),
            name=name,
        )


def _as_int64_or_float(values: Any) -> Values:
    values = as_values(values)
    return values.astype(np.float64) if values.dtype == object else values


def matrices_of_stack(
    source: Source, format: str, stack: Any, prefix: str = ""
) -> list[ParsedMatrix]:
    """Return the matrices of a three-dimensional array, named by ``prefix`` and their index."""
    if _layers_are_on_last_axis(source, stack):
        stack = np.moveaxis(stack, 2, 0)
    matrices = []
    for index, matrix in enumerate(stack):
        name = f"{prefix}{index}"
        matrices.append(ParsedMatrix.of_array(source.about(f"matrix {name}"), format, matrix, name))
    return matrices


def _layers_are_on_last_axis(source: Source, stack: Any) -> bool:
    """Return whether the shape is (n, n, layers), as opposed to (layers, n, n)."""
    first, middle, last = stack.shape
    if not first == middle == last:
        return bool(first == middle)
    # In a cube, only the symmetry of the slices can tell.
    with np.errstate(invalid="ignore"):
        first_axis_fits = np.allclose(stack, stack.swapaxes(1, 2), equal_nan=True)
        last_axis_fits = np.allclose(stack, stack.swapaxes(0, 1), equal_nan=True)
    if not (first_axis_fits or last_axis_fits) and first > 1:
        source.warn("the array is a cube, and its first axis was taken as the layers")
    return last_axis_fits and not first_axis_fits
