"""Describe a vertex set, and compare the exact optimum with the sets that the baselines find."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ... import baselines
from ...api.exact import dual_dwc
from ...api.heuristic import dual_dwc_average
from ...api.problem import DualProblem, vertex_ids
from ...connectivity.chooser import Method
from ...docstrings import with_shared_parameters
from ...network.adapters import GraphLike, PlainGraph, Weights
from ...network.multiplex import Multiplex
from ...network.vertices import By
from ...results.description import describe_set
from ...results.table import Table
from ...runtime.progress import Progress
from ...runtime.validation import whole_number
from ...solver.vertex_sets import VertexSets
from .community_cores import modularity_partition


@with_shared_parameters
def describe(
    G: GraphLike,
    H: GraphLike | Iterable[GraphLike],
    vertices: Any,
    *,
    by: By = None,
    weights: Weights = None,
    capacity: Weights = None,
) -> Table:
    """Compute the statistics that Chen et al. report for a vertex set S.

    Parameters
    ----------
    {G}
    H : graph or sequence of graphs
        The graph whose subgraph H[S] is described. With several, each gets a row. Vertices are
        matched to those of G by name if both graphs have names, and by position otherwise.
    vertices : iterable of vertices, or DualSubgraph
        The set S, as ids, names or networkx node keys, or as a result.
    {by}
    weights : bool, str or sequence of float, optional
        Edge weights for H, given as for :func:`dual_dwc`. The three degrees are then strengths.
        Distances and triangles still count edges.
    capacity : bool, str or sequence of float, optional
        Edge weights for G, given in the same ways. ``edge_connectivity`` is then the weight of the
        lightest cut.

    Returns
    -------
    Table
        A row for each H. ``size`` is the number of vertices in S, and ``edge_connectivity`` is that
        of G[S]. The keys ``min_degree``, ``max_degree``, ``mean_degree``, ``diameter``,
        ``triangles`` and ``mean_distance`` describe H[S].

    Raises
    ------
    ValueError
        If a vertex is not in G, or if the graphs or weights are invalid.

    See Also
    --------
    compare : Describe the sets that several methods find.

    Notes
    -----
    Distances are taken over the pairs that are connected in H[S], and their mean is NaN if there is
    no such pair. A statistic that would take more than a few seconds is skipped, and is ``None``.
    For an empty set, everything but the size is ``None``.

    Examples
    --------
    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> row = dwc.describe(ig.Graph.Ring(4), ig.Graph.Full(4), range(4))[0]
    >>> row["min_degree"], row["triangles"], row["edge_connectivity"]
    (3, 4, 2)
    """
    network = DualProblem.of(G, H, weights=weights, capacity=capacity).network
    return describe_set(network, vertex_ids(network, vertices, by))


@with_shared_parameters
def compare(
    G: GraphLike,
    H: GraphLike | Iterable[GraphLike],
    ks: int | Iterable[int],
    *,
    average: bool = False,
    method: Method = "auto",
    progress: bool = False,
) -> Table:
    """Run :func:`dual_dwc` at each k and then each baseline, and describe the sets that they find.

    Parameters
    ----------
    {G}
    {H}
    ks : int or iterable of int
        The edge connectivities at which to run :func:`dual_dwc`. Each is at least 1.
    average : bool, default False
        Whether to add a row at the end for :func:`dual_dwc_average` at each k. It takes one H.
    {method}
    {progress}

    Returns
    -------
    Table
        A row for each method, or with several H a row for each method and H. It has the keys of
        :func:`describe`, and also the name of the ``method``, its ``k`` (``None`` for a baseline)
        and the ``seconds`` that it took.

    Raises
    ------
    ValueError
        If a k is below 1, if `average` is given with several H, or if the graphs cannot be matched.
    TypeError
        If a k is not a whole number.

    See Also
    --------
    describe : The same statistics for any vertex set.
    baselines : The baselines as functions.

    Notes
    -----
    Weights are ignored. The last baseline, ``Leiden``, partitions G and all H together, and takes
    the community with the highest minimum degree in H.

    Examples
    --------
    >>> import igraph_dualdwc as dwc
    >>> G, H = dwc.datasets.block_model()
    >>> [row["method"] for row in dwc.compare(G, H, [4])]
    ['dual_dwc', 'BFF-MM', 'BFF-MA', 'BFF-AM', 'BFF-AA', 'k-CCO', 'DCS', 'Leiden']
    """
    if not isinstance(ks, Iterable):
        ks = [ks]
    distinct_ks = list(dict.fromkeys(whole_number("k", k, 1) for k in ks))
    problem = DualProblem.of(G, H, method=method)
    runs = _runs(problem.multiplex, distinct_ks, average=average, method=method)
    # If the method needs the compiled kernels, load them now, so that no run is charged for that.
    problem.chooser.load_kernels_if_due()
    table = Table()
    with Progress(progress, "compare", "methods") as bar:
        for finished_count, run in enumerate(runs):
            bar.report(finished_count, len(runs), run.name)
            start = time.perf_counter()
            vertices = np.fromiter(run.find_set(), np.int64)
            seconds = time.perf_counter() - start
            for row in describe_set(problem.network, vertices):
                table.append({"method": run.name, "k": run.k, **row, "seconds": seconds})
    return table


class _MethodRun(NamedTuple):
    """One method of the comparison, ready to be called."""

    name: str
    #: None for a baseline.
    k: int | None
    find_set: Callable[[], Iterable[int]]


def _runs(
    multiplex: Multiplex, ks: list[int], *, average: bool, method: Method
) -> list[_MethodRun]:
    """Return the methods to compare, in the order of their rows."""
    # The methods get graphs that are already aligned. So their times do not include the alignment,
    # and its warnings are not repeated.
    graphs = [PlainGraph(multiplex.n, edges) for edges in multiplex.layers]
    g, hs = graphs[0], graphs[1:]
    runs = [_MethodRun("dual_dwc", k, partial(dual_dwc, g, hs, k, method=method)) for k in ks]
    runs += [
        _MethodRun("BFF-MM", None, partial(baselines.bff, graphs, "MM")),
        _MethodRun("BFF-MA", None, partial(baselines.bff, graphs, "MA")),
        _MethodRun("BFF-AM", None, partial(baselines.bff, graphs, "AM")),
        _MethodRun("BFF-AA", None, partial(baselines.bff, graphs, "AA")),
        _MethodRun("k-CCO", None, partial(baselines.connected_core, g, hs)),
        _MethodRun("DCS", None, partial(baselines.densest_connected, g, hs)),
        _MethodRun("Leiden", None, partial(_best_leiden_community, multiplex)),
    ]
    if average:
        runs += [
            _MethodRun("dual_dwc_average", k, partial(dual_dwc_average, g, hs, k, method=method))
            for k in ks
        ]
    return runs


def _best_leiden_community(multiplex: Multiplex) -> list[int]:
    """Return the community of two or more vertices that has the highest minimum degree in H."""
    membership = modularity_partition(multiplex, seed=0)
    degree_inside = multiplex.split_by_label(membership).h_levels()
    communities = VertexSets.from_labels(multiplex.ids, membership)
    candidates = [community for community in communities if len(community) > 1]
    return max(candidates, key=lambda community: degree_inside[community].min(), default=[])
