"""Solve every pair from two lists of graphs."""

from __future__ import annotations

import heapq
from collections import Counter
from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ..connectivity.engine import Method
from ..network.adapters import GraphLike, Weights
from ..network.arguments import checked_d, checked_k
from ..report import charts
from ..report.persistence import ReadOnly, public
from ..report.table import Table, as_html, of_columns
from ..runtime import workers
from ..runtime.arguments import warn
from ..runtime.progress import Progress
from . import pairs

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


def pairwise(
    Gs: Iterable[GraphLike],
    Hs: Iterable[GraphLike],
    k: float,
    *,
    d: float | None = None,
    weights: Weights = None,
    capacity: Weights = None,
    n_jobs: int | None = None,
    method: Method = "auto",
    progress: bool = False,
) -> Cohort:
    """Solve each graph of ``Gs`` against each graph of ``Hs``, one pair at a time.

    A graph is skipped against itself: the same object, or the diagonal when ``Gs is Hs``.
    Either list may be a stacked array of adjacency matrices, or a generator.

    :param d: measure the largest (k, d)-feasible set, instead of the optimum.
    :param n_jobs: as in joblib: ``None`` is one job unless ``joblib.parallel_config`` says
        otherwise, and -1 is one for each core.

    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> graphs = [ig.Graph.Full(5), ig.Graph.Ring(5)]
    >>> dwc.pairwise(graphs, graphs, k=2).min_degree.tolist()
    [[nan, 2.0], [4.0, nan]]
    """
    k, d = checked_k(k, capacity), None if d is None else checked_d(d, weights)
    workers.check_jobs(n_jobs)
    if Hs is Gs:
        rows = columns = pairs.subjects(Gs, "Gs", capacity, weights)
    else:
        rows, columns = pairs.subjects(Gs, "Gs", capacity), pairs.subjects(Hs, "Hs", weights)
        _warn_of_copies(rows, columns)
    size, min_degree = np.full((2, len(rows), len(columns)), np.nan)
    counts = [np.zeros(row.n, np.int64) for row in rows]
    with Progress(progress, "pairwise", "pairs") as bar:
        for solved in pairs.solve_all(rows, columns, k, d, method, n_jobs, bar):
            size[solved.row, solved.columns] = solved.chosen.sum(axis=1)
            min_degree[solved.row, solved.columns] = solved.min_degree
            counts[solved.row] += solved.chosen.sum(axis=0)
    chosen: Counter[Hashable] = Counter()
    for row, own in zip(rows, counts):
        chosen.update(dict(zip(row.keys or range(row.n), own.tolist())))
    total = int(np.count_nonzero(~np.isnan(size))) or 1
    return Cohort(size, min_degree, {name: n / total for name, n in chosen.items()})


def _warn_of_copies(rows: list[pairs.Subject], columns: list[pairs.Subject]) -> None:
    equal = len(rows) == len(columns) and all(g.equals(h) for g, h in zip(rows, columns))
    if equal and not all(g.is_same(h) for g, h in zip(rows, columns)):
        warn(
            "Gs and Hs hold equal graphs but are not the same object, so each graph is also solved "
            "against its own copy. To skip those pairs, pass one object twice, as in "
            "Y = X[mask]; pairwise(Y, Y, k)"
        )
