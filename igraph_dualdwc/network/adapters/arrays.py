"""Adjacency matrices: numpy's, scipy's sparse ones, and DataFrames, which have labels."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import numpy as np

from .. import matrices
from ..matrices import Pairs
from .base import AS_UNDIRECTED, Adapter, GraphLike, Rows, Weights


class Matrix(Adapter):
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
        if not (
            self.weights is None or (isinstance(self.weights, str) and self.weights == "weight")
        ):
            raise ValueError(f"{role} is a matrix, whose weights are its entries; ask with True")
        self.n = entries.shape[0]

    def _entries(self) -> Any:
        return self.graph

    def _rows(self) -> Rows:
        pairs = Pairs.of_matrix(self._entries())
        for e in np.flatnonzero(
            (pairs.forward != pairs.forward) | (pairs.backward != pairs.backward)
        )[:1]:
            raise ValueError(
                f"{self.role} holds NaN between the rows {pairs.u[e]} and {pairs.v[e]}, which is "
                "neither an edge nor none. Use numpy.nan_to_num to read it as no edge."
            )
        if self.weights is not None:
            for e in np.flatnonzero(~pairs.alike())[:1]:
                raise ValueError(
                    f"{self.role} is an asymmetric matrix: between the rows {pairs.u[e]} and "
                    f"{pairs.v[e]} it has {pairs.forward[e]} and {pairs.backward[e]}. Pass "
                    "A + A.T, (A + A.T) / 2 or numpy.maximum(A, A.T)."
                )
        elif pairs.one_way().any():
            raise ValueError(
                f"{self.role} is an asymmetric matrix, that is, a directed graph. Pass "
                "(A != 0) | (A.T != 0), or build igraph.Graph.Adjacency(A) and use " + AS_UNDIRECTED
            )
        edges = pairs.undirected()
        if self.weights is not None:
            return *edges.ends, edges.w
        if doubt := matrices.doubt(self.n, edges):
            option = "capacity" if self.role.startswith("G") else "weights"
            self._warn(
                f"every non-zero entry of {self.role} counts as an edge, but {doubt.cause}. Keep "
                f"the strong pairs with threshold(), use the entries with {option}=True, or pass "
                "A != 0 if this is meant"
            )
        return *edges.ends, None


class Frame(Matrix):
    """A square pandas or polars DataFrame. Its columns may be in another order than its rows."""

    def __init__(self, frame: GraphLike, role: str, weights: Weights = None) -> None:
        across = list(frame.columns)
        down: list[Hashable] | None = None
        self._first_column = 0
        if len(across) == len(frame) + 1:  # polars has no index, and read_csv sets none
            self._first_column = 1
            down, across = list(frame[across[0]]), across[1:]
        elif hasattr(frame, "index") and not is_unlabelled(frame.index):
            down = list(frame.index)
        if len(across) != len(frame):
            raise ValueError(
                f"{role} is a DataFrame of shape {frame.shape}, but an adjacency matrix is square. "
                "For a table of edges, use read_layers(frame)."
            )
        self._order = list(range(len(across)))
        self.names = down or (None if is_unlabelled(frame.columns) else across)
        if down and not is_unlabelled(frame.columns) and down != across:
            # A header is text, whatever the index is.
            place = {str(label): j for j, label in enumerate(across)}
            self._order = [place.get(str(label), -1) for label in down]
            if sorted(self._order) != list(range(len(across))):
                raise ValueError(
                    f"the rows and columns of {role} have different labels, such as "
                    f"{down[int(np.argmin(self._order))]!r}; an adjacency matrix has each vertex "
                    "once along both sides. For a table of edges, use read_layers(frame)."
                )
        super().__init__(frame, role, weights)

    def _entries(self) -> Any:
        cells = self.graph.iloc if hasattr(self.graph, "iloc") else self.graph
        entries = cells[:, self._first_column :].to_numpy()
        if entries.dtype == object:  # columns of several types, or pandas's nullable ones
            try:
                entries = np.array(entries.tolist())
                entries = entries if entries.dtype != object else self._nullable(cells)
            except (TypeError, ValueError):
                raise TypeError(f"{self.role} must hold real numbers or booleans") from None
        return entries[:, self._order]

    def _nullable(self, cells: Any) -> Any:
        return cells[:, self._first_column :].to_numpy(float, na_value=np.nan)


def is_unlabelled(index: Any) -> bool:
    """Whether this is the numbering that pandas gives when it is given no labels."""
    return type(index).__name__ == "RangeIndex" and (index.start, index.step) == (0, 1)
