"""What a format makes of a file: tables of edges, matrices, or grids that may be either."""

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
from .columns import Coder, Column

#: The name of a part, or the id of a layer, that is the only one and has none.
UNNAMED = ""


class Roles(NamedTuple):
    """Which column is which."""

    source: int
    target: int
    layer: int | None = None
    weight: int | None = None
    target_layer: int | None = None
    #: Each of these is a layer of its own.
    ties: tuple[int, ...] = ()

    @property
    def by_column(self) -> dict[int, str]:
        named = zip(self[:5], ("source", "target", "layer", "weight", "layer"))
        return {j: role for j, role in named if j is not None} | dict.fromkeys(self.ties, "tie")

    @property
    def naming(self) -> list[int]:
        """The columns that no row can do without."""
        return [j for j, role in self.by_column.items() if role not in ("weight", "tie")]

    def __str__(self) -> str:
        """As ``--columns`` would say it."""
        names = self.by_column
        return ",".join(names.get(j, "skip") for j in range(max(names) + 1))


@dataclass
class EdgeTable:
    """One edge a row."""

    source: Source
    format: str
    columns: dict[int, Column]
    #: Where each row stands in the file.
    lines: Ints
    roles: Roles
    header: list[str] = field(default_factory=list)
    #: Those that the file declares, in order: each id with its label or "".
    vertices: dict[str, str] = field(default_factory=dict)
    layers: dict[str, str] = field(default_factory=dict)
    name: str = UNNAMED
    #: Sources and targets are different kinds of thing.
    two_mode: bool = False
    #: The columns after the two ends are attributes, whose names have yet to be understood.
    attributes: bool = False
    #: It was a grid of cells.
    grid: bool = False
    #: How the roles were chosen, where there was a choice.
    choice: str | None = None
    #: For each attribute of the vertices, its value by id.
    of_vertices: dict[str, dict[str, Any]] = field(default_factory=dict)
    #: For each row, whether the file declares that edge undirected; None if it says nothing.
    undirected: Mask | None = None


class Builder:
    """Makes a table for the formats that are read an edge at a time."""

    def __init__(self, source: Source, format: str) -> None:
        self.source, self.format = source, format
        self.vertices: dict[str, str] = {}
        self.layers: dict[str, str] = {}
        #: The attributes of the vertices by id, and those of them that the file declares as text.
        self.of_vertices: dict[str, dict[str, str]] = {}
        self.texts: set[str] = set()
        self._ends: list[str] = []
        self._coders = Coder(), Coder()
        self._cells: dict[str, Coder] = {}
        self._lines = array("i")

    def __len__(self) -> int:
        return len(self._lines)

    def vertex(self, own: str, label: str = "", line: int | None = None) -> str:
        known = self.vertices.setdefault(own, label)
        if label and known != label:
            if known:
                raise self.source.error(
                    f"the id {own} has two labels, {known!r} and {label!r}", line
                )
            self.vertices[own] = label
        return own

    def edge(self, line: int, u: str, v: str, cells: Mapping[str, str]) -> None:
        row = len(self._lines)
        self._lines.append(line)
        self._ends += u, v
        if len(self._ends) > 10_000:
            self._flush()
        for key, value in cells.items():
            if key not in self._cells:
                # Every attribute has a cell in every row.
                self.source.check_unpacked(4 * len(self._cells) * row)
                self._cells[key] = Coder()
            coder = self._cells[key]
            coder.add([""] * (row - len(coder)) + [value])

    def _flush(self) -> None:
        for side, coder in enumerate(self._coders):
            coder.add(self._ends[side::2])
        self._ends = []

    def table(
        self, name: str = UNNAMED, *, attributes: bool = False, **keys: str | None
    ) -> EdgeTable:
        """``keys`` gives the cells that the format itself says are the layer, weight and so on."""
        self._flush()
        for coder in self._cells.values():
            coder.add(itertools.repeat("", len(self) - len(coder)))
        place = {key: j for j, key in enumerate(self._cells, 2)}
        roles: dict[str, Any] = {role: place.get(key or "") for role, key in keys.items()}
        return EdgeTable(
            self.source,
            self.format,
            dict(enumerate(coder.finish() for coder in (*self._coders, *self._cells.values()))),
            np.asarray(self._lines),
            Roles(0, 1, **roles),
            ["source", "target", *self._cells],
            self.vertices,
            self.layers,
            name,
            attributes=attributes,
            of_vertices={
                k: own if k in self.texts else typed(own) for k, own in self.of_vertices.items()
            },
        )


@dataclass
class ParsedMatrix:
    """The entries that are not 0. NaN stands for a cell that holds no number."""

    source: Source
    format: str
    shape: tuple[int, int]
    rows: Ints
    columns: Ints
    values: Values
    down: list[str] | None = None
    across: list[str] | None = None
    name: str = UNNAMED
    #: Where each row stands in the file.
    lines: list[int] | None = None
    #: The rows and the columns may be different kinds of thing.
    two_mode: bool = False
    #: The file declares that an entry stands for both directions, and it has not been mirrored.
    undirected: bool = False

    @classmethod
    def of_rows(
        cls, source: Source, format: str, rows: Iterable[Values], width: int
    ) -> ParsedMatrix:
        columns, values = [np.empty(0, np.int32)], []
        for row in rows:
            columns.append(np.flatnonzero(row).astype(np.int32))
            values.append(row[columns[-1]])
        down = np.repeat(np.arange(len(values), dtype=np.int32), list(map(len, values)) or 0)
        entries = (
            down,
            np.concatenate(columns),
            _within_int64(np.concatenate(values or [np.empty(0)])),
        )
        return cls(source, format, (len(values), width), *entries)

    @classmethod
    def of_array(
        cls, source: Source, format: str, matrix: Any, name: str = UNNAMED
    ) -> ParsedMatrix:
        """From a numpy array or a scipy sparse matrix."""
        if matrix.dtype.kind not in "biuf":
            raise source.error(f"the matrix holds {matrix.dtype}; save real numbers")
        if isinstance(matrix, np.ndarray):
            rows, columns = matrix.nonzero()
            values = matrix[rows, columns]
        else:
            entries = matrix.tocoo()
            entries.eliminate_zeros()
            rows, columns, values = entries.row, entries.col, entries.data
        ends = rows.astype(np.int32), columns.astype(np.int32)
        return cls(source, format, matrix.shape, *ends, _within_int64(values), name=name)


def _within_int64(values: Any) -> Values:
    values = as_values(values)
    return values.astype(float) if values.dtype == object else values


def stacked(source: Source, format: str, stack: Any, prefix: str = "") -> list[ParsedMatrix]:
    """The matrices of an array of three dimensions, along its first axis or its last."""
    first, middle, last = stack.shape
    if first == middle == last:  # only symmetry can tell
        with np.errstate(invalid="ignore"):
            fits = [np.allclose(s, s.swapaxes(1, 2), equal_nan=True) for s in (stack, stack.T)]
        along_last = fits == [False, True]
        if not any(fits) and first > 1:
            source.note("the array is a cube, and its first axis was taken as the layers", True)
    else:
        along_last = first == middle
    layers = np.moveaxis(stack, 2, 0) if along_last else stack
    return [
        ParsedMatrix.of_array(source.about(f"matrix {prefix}{t}"), format, matrix, f"{prefix}{t}")
        for t, matrix in enumerate(layers)
    ]
