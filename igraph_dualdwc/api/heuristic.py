"""The public functions for the two NP-hard problems.

They may miss the best set. Each result is feasible, and has a proved upper bound.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from ..connectivity.chooser import Method
from ..docstrings import with_shared_parameters
from ..heuristics.average.average_search import search_densest_set
from ..heuristics.modules.disjoint_modules import disjoint_modules
from ..heuristics.modules.module_search import SearchSettings
from ..network.adapters import GraphLike, Weights
from ..network.arguments import asks_for_weights
from ..network.vertices import By
from ..results.dual_subgraph import DualSubgraph
from ..results.subgraphs import Subgraphs
from ..runtime.progress import Progress
from ..runtime.validation import Seed, real_number, seed_of, whole_number
from ..solver.vertex_sets import NO_SETS, VertexSets
from .problem import DualProblem


@with_shared_parameters
def dual_dwc_modules(
    G: GraphLike,
    H: GraphLike | Iterable[GraphLike],
    k: float,
    *,
    max_size: int,
    top: int = 10,
    containing: Any = None,
    by: By = None,
    seed: Seed = 0,
    effort: float = 1.0,
    weights: Weights = None,
    capacity: Weights = None,
    method: Method = "auto",
    progress: bool = False,
) -> Subgraphs:
    """Search for small disjoint sets that are k-edge-connected in G and dense in H.

    A *module* is a set of at most `max_size` vertices that is k-edge-connected in G and has a
    minimum degree above 0 in H. Finding the module with the highest minimum degree is NP-hard,
    since maximum clique is a special case. So this function uses a tabu search, and unlike
    :func:`dual_dwc` it may miss the best set.

    Parameters
    ----------
    {G}
    {H}
    {k}
    max_size : int
        The largest number of vertices that a module may have. It must be at least 2, and above k
        unless `capacity` is given.
    top : int, default 10
        The largest number of modules to return. With `containing` there is at most one.
    {containing}
    {by}
    {seed}
    effort : float, default 1.0
        A factor above 0 for the work of the tabu search. At 1, that takes one to three seconds for
        each module, whatever `max_size` is. The exact solves that prove the bounds are extra.
    {weights}
    {capacity}
    {method}
    {progress}

    Returns
    -------
    Subgraphs
        A list with a :class:`DualSubgraph` for each module, by falling ``min_degree``. A short or
        empty list does not prove that there is no further module.

    Raises
    ------
    ValueError
        If a number is out of range, if `max_size` is too small for k or for the vertices in
        `containing`, or if the graphs, weights or vertices are invalid.
    TypeError
        If an argument has the wrong type.

    Warns
    -----
    DualDWCWarning
        If there is no module because some of the vertices in `containing` cannot share a feasible
        set. The warning names them.

    See Also
    --------
    dual_dwc : The exact optimum, with no limit on its size.
    dual_dwc_peaks : Disjoint sets that are exact local optima.

    Notes
    -----
    The following is guaranteed.

    * Each module is k-edge-connected in G, and its ``min_degree`` is exact.
    * No feasible set that fits, contains `containing` and avoids the earlier modules has a minimum
      degree above the module's ``upper_bound``. Where the two are equal, the module is optimal.
    * If the answer of :func:`dual_dwc` has at most `max_size` vertices and a minimum degree above
      0, it is the first module.
    * A module is at least as good as the best feasible set of two vertices that could take its
      place. Such sets matter with `capacity`, where one heavy edge is k-edge-connected.

    The bound uses the size limit mainly where the minimum degree is above ``max_size / 2``. So
    without weights it is usually near that number or near the optimum without a limit, whichever is
    lower. That can be far above the best module.

    Examples
    --------
    The exact optimum is the bipartite graph, but the best set of six vertices is the clique.

    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> G = ig.Graph.Full_Bipartite(8, 8) + ig.Graph.Full(5)
    >>> len(G.dual_dwc(G, k=2))
    16
    >>> first = G.dual_dwc_modules(G, k=2, max_size=6)[0]
    >>> first.vertices, first.min_degree, first.upper_bound
    ([16, 17, 18, 19, 20], 4, 4)
    """
    max_size = whole_number("max_size", max_size, 2)
    top = whole_number("top", top, 0)
    effort = real_number("effort", effort, positive=True)
    rng = np.random.default_rng(seed_of(seed))
    problem = DualProblem.of(
        G, H, k, containing=containing, by=by, weights=weights, capacity=capacity, method=method
    )
    if not asks_for_weights(capacity) and max_size <= problem.k:
        raise ValueError(
            f"a {problem.k}-edge-connected set has at least {problem.k + 1} vertices, but max_size "
            f"is {max_size}; raise max_size, or lower k"
        )
    if problem.required is not None:
        required_count = len(np.unique(problem.required))
        if required_count > max_size:
            raise ValueError(
                f"{required_count} vertices do not fit in a module with max_size "
                f"{max_size}; raise max_size, or list fewer vertices in containing"
            )
        top = min(top, 1)

    network = problem.network
    settings = SearchSettings(problem.search(), min(max_size, network.n), effort, rng)
    with Progress(progress, "dual_dwc_modules", "modules") as bar:
        ranking = disjoint_modules(problem.multiplex, settings, top, bar)
    if top > 0 and not ranking:
        problem.warn_about_required()
    results = [
        DualSubgraph(
            network,
            problem.k,
            module.d,
            VertexSets.from_lists([module.ids.tolist()]),
            objective="module",
            upper_bound=network.d_scale.value(upper_bound),
        )
        for module, upper_bound in ranking
    ]
    return Subgraphs(results, noun="module", network=network)


@with_shared_parameters
def dual_dwc_average(
    G: GraphLike,
    H: GraphLike,
    k: float,
    *,
    weights: Weights = None,
    capacity: Weights = None,
    method: Method = "auto",
    progress: bool = False,
) -> DualSubgraph:
    """Search for the k-edge-connected set of G with the highest *average* degree in H.

    The problem is NP-hard, so unlike :func:`dual_dwc` this function may miss the best set. The
    result has a proved upper bound, which shows how far from the best it can be.

    Parameters
    ----------
    {G}
    H : graph
        The one graph in which the set should be dense. Its vertices are matched to those of G by
        name if both graphs have names, and by position otherwise.
    {k}
    {weights}
    {capacity}
    {method}
    {progress}

    Returns
    -------
    DualSubgraph
        A set that is k-edge-connected in G, or an empty result if there is none. Its
        ``average_degree`` is exact, and at least that of the set that :func:`dual_dwc` returns. No
        feasible set has an average degree above its ``upper_bound``.

    Raises
    ------
    ValueError
        If there are several H, if k is out of range, or if the graphs or weights are invalid.
    TypeError
        If an argument has the wrong type.

    See Also
    --------
    dual_dwc : Maximise the minimum degree, exactly.
    baselines.densest_connected : An earlier heuristic for k = 1, which gives no bound.

    Notes
    -----
    The search is deterministic. It approximately solves Charikar's linear program for the densest
    subgraph, with a constraint on each vertex's degree in G. The dual solution gives the bound. The
    primal solution is rounded to feasible sets, which a local search then improves.

    The bound takes account of the degrees of G but not of its cuts. So it is loose where the dense
    parts of H each have degree k in G, but are not joined to each other there.

    References
    ----------
    M. Charikar, "Greedy approximation algorithms for finding dense components in a graph",
    APPROX 2000.

    Examples
    --------
    The clique has the higher minimum degree, and the bipartite graph the higher average.

    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> G, H = ig.Graph.Full(13), ig.Graph.Full(4) + ig.Graph.Full_Bipartite(2, 7)
    >>> G.dual_dwc(H, k=2).average_degree
    3.0
    >>> best = G.dual_dwc_average(H, k=2)
    >>> len(best), round(best.average_degree, 2), round(best.upper_bound, 2)
    (9, 3.11, 3.11)
    """
    problem = DualProblem.of(G, H, k, weights=weights, capacity=capacity, method=method)
    network, multiplex = problem.network, problem.multiplex
    h_count = len(multiplex.layers) - 1
    if h_count > 1:
        raise ValueError(
            f"the search for the highest average degree takes one H, but {h_count} were given; "
            "choose one of them, or pass their union"
        )
    with Progress(progress, "dual_dwc_average", "rounds") as bar:
        outcome = search_densest_set(problem.chooser, multiplex, problem.k_level, bar)
    if outcome is None:
        return DualSubgraph(network, problem.k, None, NO_SETS, objective="average")
    ids = outcome.best.ids
    return DualSubgraph(
        network,
        problem.k,
        int(multiplex.induced_by_ids(ids).h_levels().min()),
        VertexSets.from_lists([ids.tolist()]),
        objective="average",
        # The average degree is twice the density.
        upper_bound=float(2 * outcome.upper_bound * network.d_scale.level_value),
    )
