"""`pairwise`, which solves every pair from two lists of graphs."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable

import numpy as np

from ...connectivity.chooser import BackendChooser, Method
from ...docstrings import with_shared_parameters
from ...network.adapters import GraphLike, Weights
from ...network.arguments import checked_d, checked_k
from ...results.cohort import Cohort
from ...runtime import workers
from ...runtime.progress import Progress
from ...runtime.user_warnings import warn
from .pairs import PairQuestion, solve_pairs
from .subject import Subject, subjects_in_one_role, subjects_of


@with_shared_parameters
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

    A pair is skipped if its two graphs are the same object, or the same matrix of one stacked
    array, as in ``pairwise(X[:2], X, k)``. The diagonal is skipped if ``Gs is Hs``.

    Parameters
    ----------
    Gs : iterable of graphs
        The graphs in which a set must be well connected: a list, a dict, a generator, or a
        stacked array of adjacency matrices.
    Hs : iterable of graphs
        The graphs in which a set should be dense, given in the same ways. The vertices of a pair
        are matched by name if both graphs have names, and by position otherwise.
    {k}
    d : int or float, optional
        Measure the largest (k, d)-feasible set of each pair. By default its optimum is measured.
    {weights}
    {capacity}
    {n_jobs}
    {method}
    {progress}

    Returns
    -------
    Cohort
        The size and the minimum degree of each pair's set, and how often each vertex is chosen.

    Raises
    ------
    ValueError
        If a list is empty, or if the vertices of a pair cannot be matched.

    See Also
    --------
    group_test : Test whether the pairs within two groups differ.
    dual_dwc : Solve one pair.

    Notes
    -----
    A pair may have several optimal sets, and the largest is measured. Among equally large sets,
    the one with the earliest vertex is chosen, in one order for all pairs. That is the order in
    which ``Gs`` list their vertices if they agree on it, and otherwise the order of the names.

    Pairs that share a graph are not independent, so a t-test over them is not valid.

    Examples
    --------
    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> graphs = [ig.Graph.Full(5), ig.Graph.Ring(5)]
    >>> dwc.pairwise(graphs, graphs, k=2).min_degree.tolist()
    [[nan, 2.0], [4.0, nan]]
    """
    k = checked_k(k, capacity)
    d = None if d is None else checked_d(d, weights)
    question = PairQuestion(k, d, BackendChooser(method))
    workers.check_jobs(n_jobs)
    if Hs is Gs:
        rows = columns = subjects_of(Gs, "Gs", capacity=capacity, weights=weights)
    else:
        rows = subjects_in_one_role(Gs, "Gs", capacity)
        columns = subjects_in_one_role(Hs, "Hs", weights)
        _warn_of_copies(rows, columns)

    size = np.full((len(rows), len(columns)), np.nan)
    min_degree = np.full_like(size, np.nan)
    times_chosen_by_row = [np.zeros(row.vertex_count, np.int64) for row in rows]
    with Progress(progress, "pairwise", "pairs") as bar:
        for solved in solve_pairs(rows, columns, question, n_jobs=n_jobs, bar=bar):
            size[solved.row, solved.columns] = np.count_nonzero(solved.in_set, axis=1)
            min_degree[solved.row, solved.columns] = solved.min_degree
            times_chosen_by_row[solved.row] += np.count_nonzero(solved.in_set, axis=0)

    times_chosen: Counter[Hashable] = Counter()
    for row, counts in zip(rows, times_chosen_by_row):
        vertices = row.vertex_names or range(row.vertex_count)
        times_chosen.update(dict(zip(vertices, counts.tolist())))
    pair_count = max(1, int(np.count_nonzero(~np.isnan(size))))
    frequency = {vertex: count / pair_count for vertex, count in times_chosen.items()}
    return Cohort(size, min_degree, frequency)


def _warn_of_copies(rows: list[Subject], columns: list[Subject]) -> None:
    """Warn if a graph of ``Gs`` is in ``Hs`` only as a copy, since that pair is not skipped."""
    columns_by_digest: dict[bytes, list[Subject]] = {}
    for column in columns:
        columns_by_digest.setdefault(column.edge_digest, []).append(column)
    for row in rows:
        equal = list(filter(row.has_equal_graph, columns_by_digest.get(row.edge_digest, [])))
        if equal and not any(map(row.is_same_object, equal)):
            warn(
                f"{row.role} and {equal[0].role} are equal graphs but are not the same object, so "
                "a graph is also solved against its own copy. To skip such pairs, pass the same "
                "objects, as in Y = list(X); pairwise([Y[0], Y[2]], Y, k)"
            )
            return
