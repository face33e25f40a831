"""The public functions whose answers are exact."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import igraph as ig
import numpy as np

from ..connectivity.chooser import Method
from ..docstrings import with_shared_parameters
from ..network.adapters import GraphLike, Weights
from ..network.arguments import checked_d
from ..network.vertices import By
from ..results.dual_subgraph import DualSubgraph, at_k
from ..results.frontier import Frontier
from ..results.subgraphs import Subgraphs
from ..runtime.progress import Progress
from ..runtime.validation import whole_number
from ..solver.all_k import frontier_segments
from ..solver.feasible_sets import feasible_sets, highest_k
from ..solver.hierarchy import decompose, peaks
from ..solver.vertex_sets import NO_SETS, VertexSets
from .problem import DualProblem


@with_shared_parameters
def dual_dwc(
    G: GraphLike,
    H: GraphLike | Iterable[GraphLike],
    k: float,
    *,
    containing: Any = None,
    by: By = None,
    weights: Weights = None,
    capacity: Weights = None,
    method: Method = "auto",
    progress: bool = False,
) -> DualSubgraph:
    """Find the vertex set that is k-edge-connected in G and has the highest minimum degree in H.

    A set is *k-edge-connected* if it has at least two vertices, and the subgraph that it induces
    stays connected whichever k - 1 edges are removed. The set need not be connected in H.

    Parameters
    ----------
    {G}
    {H}
    {k}
    {containing}
    {by}
    {weights}
    {capacity}
    {method}
    {progress}

    Returns
    -------
    DualSubgraph
        The largest optimal set, with any other maximal optimal sets in its ``optima``. It is
        empty and false if no set is k-edge-connected.

    Raises
    ------
    TypeError
        If a graph is of an unknown kind, or k is not a whole number and there are no capacities.
    ValueError
        If the vertices of the graphs cannot be matched, a vertex in `containing` is unknown, or a
        weight is missing or negative.

    Warns
    -----
    DualDWCWarning
        If some of several vertices in `containing` make the problem infeasible or bring the
        optimum to 0. The warning names them.

    See Also
    --------
    dual_dwc_frontier : The optimum for every k.
    dual_dwc_components : All maximal sets that reach a given minimum degree.
    explain : Why a vertex is in the set or not.
    significance : Whether the optimum is higher than chance would give.

    Notes
    -----
    The answer is exact. It typically costs about as much as a core decomposition of both graphs.

    References
    ----------
    T. Chen, F. Bonchi, D. Garcia-Soriano, A. Miyauchi and C. E. Tsourakakis, "Dense and
    well-connected subgraph detection in dual networks", SDM 2022.

    Examples
    --------
    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> G = ig.Graph.Formula("a-b-c-a, c-d, d-e-f-g-d")
    >>> H = ig.Graph.Formula("a-b-c-a, d:e:f:g - d:e:f:g")
    >>> best = G.dual_dwc(H, k=2)
    >>> best.names, best.min_degree
    (['d', 'e', 'f', 'g'], 3)
    >>> G.dual_dwc(H, k=2, containing="a").names
    ['a', 'b', 'c']
    """
    problem = DualProblem.of(
        G, H, k, containing=containing, by=by, weights=weights, capacity=capacity, method=method
    )
    with Progress(progress, "dual_dwc", "values of d tried") as bar:
        best = problem.search(bar).optimum(problem.multiplex)
    if best is None or best.d == 0:
        problem.warn_about_required()
    return problem.result(best)


@with_shared_parameters
def dual_dwc_collection(
    G: GraphLike,
    Hs: Iterable[GraphLike],
    k: float,
    *,
    containing: Any = None,
    by: By = None,
    weights: Weights = None,
    capacity: Weights = None,
    method: Method = "auto",
    progress: bool = False,
) -> DualSubgraph:
    """Find the k-edge-connected set of G whose minimum degree over all of `Hs` is highest.

    Each vertex must have enough neighbours in every graph, but they need not be the same
    neighbours. So this differs from solving on the union or the intersection of the graphs.

    Parameters
    ----------
    {G}
    Hs : iterable of graphs
        The graphs in which the set should be dense. Their vertices are matched to those of G by
        name if both have names, and by position otherwise.
    {k}
    {containing}
    {by}
    {weights}
    {capacity}
    {method}
    {progress}

    Returns
    -------
    DualSubgraph
        The largest optimal set. It is empty and false if no set is k-edge-connected.

    See Also
    --------
    dual_dwc : It gives the same answer when it is passed a sequence of graphs.

    Examples
    --------
    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> G = ig.Graph.Full(5)
    >>> best = G.dual_dwc_collection([ig.Graph.Ring(5), ig.Graph.Ring(5).complementer(False)], 2)
    >>> len(best), best.min_degree
    (5, 2)
    """
    return dual_dwc(
        G,
        Hs,
        k,
        containing=containing,
        by=by,
        weights=weights,
        capacity=capacity,
        method=method,
        progress=progress,
    )


@with_shared_parameters
def dual_dwc_components(
    G: GraphLike,
    H: GraphLike | Iterable[GraphLike],
    k: float,
    d: float,
    *,
    weights: Weights = None,
    capacity: Weights = None,
    method: Method = "auto",
    progress: bool = False,
) -> ig.VertexCover:
    """Find the maximal sets that are k-edge-connected in G and have minimum degree d or more in H.

    Parameters
    ----------
    {G}
    {H}
    {k}
    d : int or float
        The required minimum degree in H: a whole number of at least 0. With `weights` it is a
        minimum strength, and may be any number of at least 0.
    {weights}
    {capacity}
    {method}
    {progress}

    Returns
    -------
    igraph.VertexCover
        The sets, as vertex ids of G. They are disjoint, and larger ones come first.

    See Also
    --------
    dual_dwc : These sets for the highest d that has any.
    k_edge_subgraphs : These sets for ``d=0``.

    Examples
    --------
    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> G = ig.Graph.Full(3) + ig.Graph.Full(4)
    >>> list(G.dual_dwc_components(G, k=2, d=2))
    [[3, 4, 5, 6], [0, 1, 2]]
    """
    d = checked_d(d, weights)
    problem = DualProblem.of(G, H, k, weights=weights, capacity=capacity, method=method)
    return _feasible_sets_as_cover(problem, d, progress)


@with_shared_parameters
def dual_dwc_frontier(
    G: GraphLike,
    H: GraphLike | Iterable[GraphLike],
    *,
    weights: Weights = None,
    capacity: Weights = None,
    method: Method = "auto",
    progress: bool = False,
) -> Frontier:
    """Find the optimum of `dual_dwc` for every k.

    This costs a small fraction of solving each k separately.

    Parameters
    ----------
    {G}
    {H}
    {weights}
    {capacity}
    {method}
    {progress}

    Returns
    -------
    Frontier
        The optima. ``frontier[k]`` equals ``dual_dwc(G, H, k)``.

    See Also
    --------
    significance : With ``k="all"``, it tests the whole frontier against chance.

    Examples
    --------
    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> G = ig.Graph.Formula("a:b:c:d - a:b:c:d, d-e-f-g-h-d")
    >>> H = ig.Graph.Formula("a-b, c-d, e:f:g:h - e:f:g:h, d-e:f:g")
    >>> frontier = G.dual_dwc_frontier(H)
    >>> frontier.pareto
    ((2, 3), (3, 1))
    >>> frontier[3].names
    ['a', 'b', 'c', 'd']
    """
    problem = DualProblem.of(G, H, weights=weights, capacity=capacity, method=method)
    network, k_scale = problem.network, problem.network.k_scale
    # With capacities there is one result for each segment, and otherwise one for each whole k.
    results: list[DualSubgraph] = []
    with Progress(progress, "dual_dwc_frontier", "segments") as bar:
        for sets, last_k in frontier_segments(problem.chooser, problem.multiplex):
            bar.advance()
            result = DualSubgraph(network, k_scale.value(last_k), sets.d, sets.vertex_sets)
            if k_scale.weighted:
                results.append(result)
            else:
                first_k = len(results) + 1
                results += [at_k(result, k) for k in range(first_k, last_k + 1)]
    infeasible = DualSubgraph(network, len(results) + 1, None, NO_SETS)
    return Frontier(results, infeasible, k_scale if k_scale.weighted else None)


@with_shared_parameters
def dual_dwc_peaks(
    G: GraphLike,
    H: GraphLike | Iterable[GraphLike],
    k: float,
    *,
    top: int | None = None,
    weights: Weights = None,
    capacity: Weights = None,
    method: Method = "auto",
    progress: bool = False,
) -> Subgraphs:
    """Find the local optima: the maximal feasible sets that contain no denser feasible set.

    The answer is exact, and costs as much as `dual_coreness`.

    Parameters
    ----------
    {G}
    {H}
    {k}
    top : int, optional
        Return only this many of the best peaks. By default all are returned.
    {weights}
    {capacity}
    {method}
    {progress}

    Returns
    -------
    Subgraphs
        A list of disjoint sets, ordered by decreasing minimum degree and then by decreasing size.
        The optima of `dual_dwc` come first.

    See Also
    --------
    dual_dwc_communities : All the groups that the layers agree on, each with its exact core.
    dual_dwc_modules : Dense sets of a limited size.

    Examples
    --------
    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> G = ig.Graph.Full(3) + ig.Graph.Full(4)
    >>> [(peak.min_degree, peak.vertices) for peak in G.dual_dwc_peaks(G, k=2)]
    [(3, [3, 4, 5, 6]), (2, [0, 1, 2])]
    """
    if top is not None:
        top = whole_number("top", top, 0)
    problem = DualProblem.of(G, H, k, weights=weights, capacity=capacity, method=method)
    with Progress(progress, "dual_dwc_peaks", "vertices") as bar:
        all_peaks = peaks(problem.chooser, problem.multiplex, problem.k_level, bar)
    results = (
        DualSubgraph(problem.network, problem.k, d, VertexSets.from_lists([ids]))
        for d, ids in all_peaks[:top]
    )
    return Subgraphs(results, noun="peak", network=problem.network)


@with_shared_parameters
def dual_coreness(
    G: GraphLike,
    H: GraphLike | Iterable[GraphLike],
    k: float,
    *,
    weights: Weights = None,
    capacity: Weights = None,
    method: Method = "auto",
    progress: bool = False,
) -> list[float]:
    """Find, for each vertex, the highest minimum degree in H of a feasible set that contains it.

    A set is feasible if it is k-edge-connected in G. This function is to `dual_dwc` what igraph's
    ``coreness()`` is to the innermost core, and it never exceeds the coreness in H.

    Parameters
    ----------
    {G}
    {H}
    {k}
    {weights}
    {capacity}
    {method}
    {progress}

    Returns
    -------
    list of int or float
        A value for each vertex of G, by id. It is -1 for a vertex that is in no k-edge-connected
        subgraph.

    See Also
    --------
    k_edge_coreness : The highest k for each vertex, in G alone.

    Examples
    --------
    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> G = ig.Graph.Full(3) + ig.Graph.Full(4) + 1
    >>> G.dual_coreness(G, k=2)
    [2, 2, 2, 3, 3, 3, 3, -1]
    """
    problem = DualProblem.of(G, H, k, weights=weights, capacity=capacity, method=method)
    with Progress(progress, "dual_coreness", "vertices") as bar:
        levels = decompose(problem.chooser, problem.multiplex, problem.k_level, bar).coreness
    return problem.network.d_scale.values(levels)


@with_shared_parameters
def k_edge_subgraphs(
    G: GraphLike,
    k: float,
    *,
    capacity: Weights = None,
    method: Method = "auto",
    progress: bool = False,
) -> ig.VertexCover:
    """Find the maximal k-edge-connected subgraphs of G.

    Parameters
    ----------
    {G}
    {k}
    {capacity}
    {method}
    {progress}

    Returns
    -------
    igraph.VertexCover
        The vertex ids of each subgraph. The sets are disjoint, and larger ones come first. A
        vertex that is in no such subgraph is in no set.

    See Also
    --------
    k_edge_coreness : The highest k for each vertex.

    Notes
    -----
    The k paths between two vertices must stay inside their subgraph. That is stricter than being
    joined by k paths through the whole graph, which is what a Gomory-Hu tree tells.

    Examples
    --------
    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> G = ig.Graph([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 5), (5, 3), (5, 6)])
    >>> list(G.k_edge_subgraphs(2))
    [[0, 1, 2], [3, 4, 5]]
    """
    problem = DualProblem.of_one_graph(G, k, capacity=capacity, method=method)
    return _feasible_sets_as_cover(problem, 0, progress)


@with_shared_parameters
def k_edge_coreness(
    G: GraphLike, *, capacity: Weights = None, method: Method = "auto", progress: bool = False
) -> list[float]:
    """Find, for each vertex, the highest k of a k-edge-connected subgraph that contains it.

    This function is to `k_edge_subgraphs` what igraph's ``coreness()`` is to the k-core, and it
    never exceeds the coreness.

    Parameters
    ----------
    {G}
    {capacity}
    {method}
    {progress}

    Returns
    -------
    list of int or float
        A value for each vertex of G, by id. It is 0 for a vertex with no edges.

    Examples
    --------
    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> G = ig.Graph.Full(4) + 3 + [(0, 4), (4, 5), (4, 1)]
    >>> G.k_edge_coreness()
    [3, 3, 3, 3, 2, 1, 0]
    """
    problem = DualProblem.of_one_graph(G, capacity=capacity, method=method)
    with Progress(progress, "k_edge_coreness", "vertices") as bar:
        levels = decompose(problem.chooser, problem.multiplex, None, bar).coreness
    return problem.network.k_scale.values(np.maximum(levels, 0))


def highest_feasible_k(G: GraphLike, containing: Any = None, capacity: Weights = None) -> float:
    """Return the highest k at which a k-edge-connected set with these vertices exists, or 0.

    This is not public. It serves messages and summaries that suggest a value of k.
    """
    problem = DualProblem.of_one_graph(G, containing=containing, capacity=capacity)
    level = highest_k(problem.chooser, problem.multiplex, problem.required)
    return problem.network.k_scale.value(level)


def _feasible_sets_as_cover(problem: DualProblem, d: float, progress: bool) -> ig.VertexCover:
    with Progress(progress, "splitting", "graph") as bar:
        bar.report(0, 1, f"{problem.multiplex.size:,} edges")
        d_level = problem.network.d_scale.level(d)
        sets = feasible_sets(problem.chooser, problem.multiplex, problem.k_level, d_level)
    # The sets are passed as an iterable, because igraph copies each of them anyway.
    return ig.VertexCover(problem.network.first.as_igraph(), sets.vertex_sets if sets else [])
