"""Adapters for adjacency matrices: numpy arrays, scipy sparse matrices and DataFrames."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import numpy as np

from ...runtime.user_warnings import warn
from .. import matrices
from ..matrices import MatrixPairs
from .base import AS_UNDIRECTED, Adapter, GraphLike, RawEdges, Weights


class MatrixAdapter(Adapter):
    """The adapter for a square numpy array or scipy sparse matrix."""

    def __init__(self, matrix: GraphLike, role: str, weights: Weights = None) -> None:
        super().__init__(matrix, role, weights)
        entries = self._entries()
        if len(entries.shape) != 2 or entries.shape[0] != entries.shape[1]:
            raise ValueError(
                f"{role} has shape {entries.shape}, but an adjacency matrix is square. "
                "For a list of edges, pass igraph.Graph(edges=...)."
            )
        if entries.dtype.kind not in "biuf":
            raise TypeError(f"{role} must hold real numbers or booleans, not {entries.dtype}")
        uses_entries = isinstance(self.weights, str) and self.weights == "weight"
        if self.weights is not None and not uses_entries:
            raise ValueError(
                f"{role} is a matrix, whose weights are its entries; pass True to use them"
            )
        self.n = entries.shape[0]

    def _entries(self) -> Any:
        """Return the matrix as a numpy array or a scipy sparse matrix."""
        return self.graph

    def has_weights(self, attribute: str) -> bool:
        return attribute == "weight"

    def _raw_edges(self) -> RawEdges:
        pairs = MatrixPairs.of_matrix(self._entries())
        self._check_no_nan(pairs)
        self._check_symmetric(pairs)
        edges = pairs.undirected()
        if self.weights is not None:
            return RawEdges(edges.u, edges.v, edges.w)
        if doubt := matrices.reason_to_keep_weights(self.n, edges):
            self._warn(
                f"every non-zero entry of {self.role} counts as an edge, but {doubt.cause}. Keep "
                f"the strong pairs with threshold(), use the entries with "
                f"{self._weights_argument}=True, or pass A != 0 if this is meant"
            )
        return RawEdges(edges.u, edges.v)

    def _check_no_nan(self, pairs: MatrixPairs) -> None:
        # Only NaN differs from itself. numpy.isnan would refuse an array of Python's integers.
        has_nan = (pairs.forward != pairs.forward) | (pairs.backward != pairs.backward)
        if has_nan.any():
            first = has_nan.argmax()
            raise ValueError(
                f"{self.role} holds NaN between the rows {pairs.u[first]} and {pairs.v[first]}, "
                "which does not say whether there is an edge. Use numpy.nan_to_num to read it as "
                "no edge."
            )

    def _check_symmetric(self, pairs: MatrixPairs) -> None:
        """Refuse an asymmetric matrix. If weights are not used, only its zeros are compared."""
        if self.weights is None:
            if pairs.one_way().any():
                raise ValueError(
                    f"{self.role} is an asymmetric matrix, that is, a directed graph. Pass "
                    "(A != 0) | (A.T != 0), or build igraph.Graph.Adjacency(A) and use "
                    f"{AS_UNDIRECTED}"
                )
            return
        differs = ~pairs.alike()
        if differs.any():
            first = differs.argmax()
            raise ValueError(
                f"{self.role} is an asymmetric matrix: between the rows {pairs.u[first]} and "
                f"{pairs.v[first]} it has {pairs.forward[first]} and {pairs.backward[first]}. "
                "Pass A + A.T, (A + A.T) / 2 or numpy.maximum(A, A.T)."
            )


class DataFrameAdapter(MatrixAdapter):
    """The adapter for a square pandas or polars DataFrame, whose labels are the vertex names.

    The columns may be in another order than the rows.
    """

    def __init__(self, frame: GraphLike, role: str, weights: Weights = None) -> None:
        given = frame
        frame = self._frame = with_rows_in_column_order(given) if hasattr(given, "iloc") else given
        column_labels = list(frame.columns)
        row_labels: list[Hashable] | None = None
        self._first_column = 0
        # The row labels may be the first column: polars has no index, and read_csv sets none.
        if len(column_labels) == len(frame) + 1:
            self._first_column = 1
            row_labels = list(frame[column_labels.pop(0)])
        elif hasattr(frame, "index") and not is_unlabelled(frame.index):
            row_labels = list(frame.index)
        if len(column_labels) != len(frame):
            raise ValueError(
                f"{role} is a DataFrame of shape {frame.shape}, but an adjacency matrix is square. "
                "For a table of edges, use read_layers(frame)."
            )

        self._column_order = list(range(len(frame)))
        if is_unlabelled(frame.columns):
            self.names = row_labels or None
        else:
            self.names = row_labels or column_labels
            if row_labels and row_labels != column_labels:
                self._column_order = _column_of_each_row(row_labels, column_labels, role)
        super().__init__(given, role, weights)

        numbers = list(range(self.n))
        if self.names is None and (frame.index.name or frame.columns.name) is not None:
            self.names = list(numbers)  # pandas stores the ids 0 to n - 1 as it does no labels
        self.has_default_labels = self.names in (None, numbers)

    def _entries(self) -> Any:
        by_position = getattr(self._frame, "iloc", self._frame)
        cells = by_position[:, self._first_column :]
        entries = cells.to_numpy()
        if entries.dtype == object:  # the columns have several types, or pandas's nullable ones
            try:
                entries = np.array(entries.tolist())
                if entries.dtype == object:  # some cells are missing
                    entries = cells.to_numpy(float, na_value=np.nan)
            except (TypeError, ValueError):
                raise TypeError(f"{self.role} must hold real numbers or booleans") from None
        return entries[:, self._column_order]


def _column_of_each_row(row_labels: list[Any], column_labels: list[Any], role: str) -> list[int]:
    """Return, for each row, the position of the column with the same label."""
    # Labels are compared as text, because read_csv leaves the header as text but parses the index.
    position = {str(label): index for index, label in enumerate(column_labels)}
    order = [position.get(str(label), -1) for label in row_labels]
    if sorted(order) != list(range(len(column_labels))):
        # A row that has no column is marked with -1, so the minimum finds such a row if any exists.
        example = row_labels[order.index(min(order))]
        raise ValueError(
            f"the rows and columns of {role} have different labels, such as {example!r}; an "
            "adjacency matrix has each vertex once along both sides. For a table of edges, use "
            "read_layers(frame)."
        )
    return order


def with_rows_in_column_order(frame: Any) -> Any:
    """Undo a sorting of one axis of a square pandas DataFrame whose labels are pandas's numbers.

    If the frame is symmetric as it stands, the labels of that axis are meant for both.
    """
    rows, columns = frame.index, frame.columns
    if len(rows) != len(columns) or is_unlabelled(rows) == is_unlabelled(columns):
        return frame
    if set(rows) != set(columns) or rows.equals(columns):
        return frame
    reordered = frame.loc[columns].set_axis(columns)
    if not _is_symmetric(frame):
        return reordered
    if _is_symmetric(reordered):
        warn(
            "the rows and the columns of the DataFrame are numbered in different orders, and were "
            "matched by position. If one axis was sorted, sort the other alike"
        )
    return frame


def _is_symmetric(frame: Any) -> bool:
    cells = frame.to_numpy()
    return cells.dtype.kind in "biuf" and np.allclose(cells, cells.T, equal_nan=True)


def is_unlabelled(index: Any) -> bool:
    """Return whether this is the index 0, 1, 2, ... that pandas makes when given no labels."""
    return type(index).__name__ == "RangeIndex" and (index.start, index.step) == (0, 1)
