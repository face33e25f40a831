"""The result of solving every pair from two lists of graphs."""

from __future__ import annotations

import heapq
from collections.abc import Hashable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ..report import charts
from .persistence import ReadOnly, public
from .table import Table, as_html, of_columns

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@public
class Cohort(ReadOnly):
    """The results of :func:`pairwise`. In the arrays, row i is ``Gs[i]``, column j ``Hs[j]``."""

    _size: NDArray[np.float64]
    _min_degree: NDArray[np.float64]
    _frequency: dict[Hashable, float]

    def __init__(
        self,
        size: NDArray[np.float64],
        min_degree: NDArray[np.float64],
        frequency: dict[Hashable, float],
    ) -> None:
        size.flags.writeable = min_degree.flags.writeable = False
        self._set(_size=size, _min_degree=min_degree, _frequency=frequency)

    @property
    def size(self) -> NDArray[np.float64]:
        """The size of each pair's set: 0 if none is feasible, NaN if the pair was skipped."""
        return self._size

    @property
    def min_degree(self) -> NDArray[np.float64]:
        """That set's own minimum degree or strength in H; NaN for no set, or a skipped pair."""
        return self._min_degree

    @property
    def frequency(self) -> dict[Hashable, float]:
        """For each vertex name (or id), the share of the pairs solved whose set holds it."""
        return dict(self._frequency)

    def _sizes(self) -> NDArray[np.float64]:
        return self._size[~np.isnan(self._size)]

    def to_table(self) -> Table:
        """A row for each pair solved: ``g`` and ``h`` (its indices), ``size``, ``min_degree``."""
        solved = ~np.isnan(self._size)
        cells = np.argwhere(solved).tolist(), self._size[solved], self._min_degree[solved].tolist()
        rows = ((i, j, int(size), d if size else None) for (i, j), size, d in zip(*cells))
        return of_columns(("g", "h", "size", "min_degree"), rows)

    def plot(self, *, ax: Axes | None = None, label: str = "all pairs") -> Axes:
        """Draw a box plot of the sizes and return the axes; pass those on to add another box."""
        if not len(self._sizes()):
            raise ValueError("every pair was skipped, so there is nothing to draw")
        return charts.box(self._sizes(), label, ax)

    def __repr__(self) -> str:
        sizes = self._sizes()
        mean = f", mean size {sizes.mean():.2f}" if len(sizes) else ""
        return f"<Cohort of {len(sizes)} pairs, {np.count_nonzero(sizes)} feasible{mean}>"

    def _repr_html_(self) -> str:
        often = heapq.nlargest(10, self._frequency.items(), key=lambda item: item[1])
        table = Table({"name": name, "frequency": share} for name, share in often)
        return f"<p>{as_html(repr(self)[1:-1])}. Most often chosen:</p>{table._repr_html_()}"

    def _save(self) -> dict[str, Any]:
        # As lists, because numpy 1 cannot open the arrays that numpy 2 pickles.
        return {
            "size": self._size.tolist(),
            "min_degree": self._min_degree.tolist(),
            "frequency": self._frequency,
        }

    def _restore(self, state: dict[str, Any]) -> None:
        size, min_degree = np.array(state["size"]), np.array(state["min_degree"])
        Cohort.__init__(self, size, min_degree, state["frequency"])
