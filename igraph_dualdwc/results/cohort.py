"""The result of solving every pair from two lists of graphs."""

from __future__ import annotations

import heapq
from collections.abc import Hashable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ..docstrings import with_shared_parameters
from ..report import charts
from .persistence import ReadOnly, public
from .table import Table, as_html, table_from_rows

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_VERTICES_IN_HTML = 10


@public
class Cohort(ReadOnly):
    """The result of :func:`pairwise`: one set for each pair of graphs.

    In its arrays, row i stands for ``Gs[i]`` and column j for ``Hs[j]``. It is read-only and can
    be pickled. You get one from :func:`pairwise`, and need not construct it.

    Parameters
    ----------
    size : numpy.ndarray
        The size of each pair's set.
    min_degree : numpy.ndarray
        The minimum degree in H of each pair's set.
    frequency : dict
        For each vertex, the share of the solved pairs whose set contains it.

    Examples
    --------
    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> graphs = [ig.Graph.Full(5), ig.Graph.Ring(5)]
    >>> cohort = dwc.pairwise(graphs, graphs, k=3)
    >>> cohort
    <Cohort of 2 pairs, 1 feasible, mean size 2.50>
    >>> cohort.size.tolist()
    [[nan, 5.0], [0.0, nan]]
    """

    _size: NDArray[np.float64]
    _min_degree: NDArray[np.float64]
    _frequency: dict[Hashable, float]

    def __init__(
        self,
        size: NDArray[np.float64],
        min_degree: NDArray[np.float64],
        frequency: dict[Hashable, float],
    ) -> None:
        size.flags.writeable = False
        min_degree.flags.writeable = False
        self._set(_size=size, _min_degree=min_degree, _frequency=frequency)

    @property
    def size(self) -> NDArray[np.float64]:
        """The size of each pair's set, as a read-only array.

        It is 0 if the pair has no feasible set, and NaN if the pair was skipped.
        """
        return self._size

    @property
    def min_degree(self) -> NDArray[np.float64]:
        """The minimum degree (or strength) in H of each pair's set, as a read-only array.

        It is NaN if the pair has no feasible set or was skipped.
        """
        return self._min_degree

    @property
    def frequency(self) -> dict[Hashable, float]:
        """For each vertex, the share of the solved pairs whose set contains it.

        The keys are the names of the vertices of ``Gs``, or their ids if they have no names.
        """
        return dict(self._frequency)

    def _solved_sizes(self) -> NDArray[np.float64]:
        return self._size[~np.isnan(self._size)]

    def to_table(self) -> Table:
        """Return a table with a row for each pair that was solved.

        Returns
        -------
        Table
            The columns are ``g`` and ``h``, the pair's indices in ``Gs`` and ``Hs``; ``size``;
            and ``min_degree``, which is None if the pair has no feasible set.
        """
        rows = []
        for g, h in np.argwhere(~np.isnan(self._size)).tolist():
            size = int(self._size[g, h])
            min_degree = float(self._min_degree[g, h]) if size else None
            rows.append((g, h, size, min_degree))
        return table_from_rows(("g", "h", "size", "min_degree"), rows)

    @with_shared_parameters
    def plot(self, *, ax: Axes | None = None, label: str = "all pairs") -> Axes:
        """Draw a box plot of the sizes of the sets.

        Parameters
        ----------
        {ax}
        label : str, default "all pairs"
            The text under the box.

        Returns
        -------
        matplotlib.axes.Axes
            The axes that were drawn on. Pass them to another cohort's ``plot`` to add its box.

        Raises
        ------
        ValueError
            If every pair was skipped.
        """
        sizes = self._solved_sizes()
        if len(sizes) == 0:
            raise ValueError("every pair was skipped, so there is nothing to draw")
        return charts.box(sizes, label, ax)

    def _summary(self) -> str:
        sizes = self._solved_sizes()
        summary = f"Cohort of {len(sizes)} pairs, {np.count_nonzero(sizes)} feasible"
        if len(sizes):
            summary += f", mean size {sizes.mean():.2f}"
        return summary

    def __repr__(self) -> str:
        return f"<{self._summary()}>"

    def _repr_html_(self) -> str:
        frequency = self._frequency
        most_chosen = heapq.nlargest(_VERTICES_IN_HTML, frequency, key=frequency.__getitem__)
        table = Table({"name": name, "frequency": frequency[name]} for name in most_chosen)
        return f"<p>{as_html(self._summary())}. Most often chosen:</p>{table._repr_html_()}"

    def _save(self) -> dict[str, Any]:
        # Lists are saved because numpy 1 cannot open the arrays that numpy 2 pickles.
        return {
            "size": self._size.tolist(),
            "min_degree": self._min_degree.tolist(),
            "frequency": self._frequency,
        }

    def _restore(self, state: dict[str, Any]) -> None:
        size, min_degree = np.array(state["size"]), np.array(state["min_degree"])
        Cohort.__init__(self, size, min_degree, state["frequency"])
