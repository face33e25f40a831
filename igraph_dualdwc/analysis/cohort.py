"""Solve every pair from two lists of graphs."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable

import numpy as np

from ..connectivity.chooser import Method
from ..network.adapters import GraphLike, Weights
from ..network.arguments import checked_d, checked_k
from ..results.cohort import Cohort
from ..runtime import workers
from ..runtime.progress import Progress
from ..runtime.user_warnings import warn
from . import pairs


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
