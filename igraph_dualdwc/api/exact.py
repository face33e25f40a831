"""The solving calls, each with its graph first."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import igraph as ig
import numpy as np

from ..connectivity.chooser import BackendChooser, Method
from ..network.adapters import GraphLike, Weights, adapt
from ..network.align import Network
from ..network.arguments import checked_d, checked_k
from ..network.vertices import By
from ..results.dual_subgraph import DualSubgraph, at_k
from ..results.frontier import Frontier
from ..results.subgraphs import Subgraphs
from ..runtime.progress import Progress
from ..runtime.validation import whole_number
from ..solver import all_k
from ..solver.feasible_sets import FeasibleSets, feasible_sets
from ..solver.hierarchy import decompose, peaks
from ..solver.optimum import OptimumSearch
from ..solver.vertex_sets import NO_SETS, VertexSets
from .problem import required_ids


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

    A set is *k-edge-connected* if it has at least two vertices and the subgraph on it stays
    connected whichever k - 1 edges are removed. Unlike the top core of H, the answer is held
    together by G; it need not be connected in H. The answer is exact, and typically costs about
    as much as a core decomposition. The problem is from Chen et al. (SDM 2022).

    :param G: the graph that must be well connected.
    :param H: the graph that should be dense, or a sequence of such graphs.
    :param k: the edge connectivity asked for, at least 1; with ``capacity``, any positive number.
    :param containing: vertices that the set must hold: ids or names, or networkx node keys.
    :param by: ``"id"`` or ``"name"``, for integers in ``containing`` that could be either.
    :param weights: maximise the minimum *strength* in H instead. This is an edge attribute's
        name; ``True`` for ``"weight"`` or a matrix's entries; or, for one igraph graph, a sequence
        by edge id.
    :param capacity: the same for G: every cut of the set must then weigh k or more.
    :param method: ``"auto"``, ``"gomory_hu"`` or ``"local_flow"``. It never changes the answer.
    :param progress: show a progress bar on standard error.
    :return: the optimum, which is empty and false if no set is feasible.

    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> G = ig.Graph.Formula("a-b-c-a, c-d, d-e-f-g-d")
    >>> H = ig.Graph.Formula("a-b-c-a, d:e:f:g - d:e:f:g")
    >>> best = G.dual_dwc(H, k=2)
    >>> best.names, best.min_degree
    (['d', 'e', 'f', 'g'], 3)
    >>> G.dual_dwc(H, k=2, containing="a").names
    ['a', 'b', 'c']
    """
    k = checked_k(k, capacity)
    network = Network.of(G, H, weights, capacity)
    chooser = BackendChooser(method)
    required = required_ids(network, containing, by)
    with Progress(progress, "dual_dwc", "values of d tried") as bar:
        best = OptimumSearch(chooser, network.k_scale.level(k), required, bar).optimum(
            network.multiplex
        )
    return _result(network, k, best)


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
    """Find the k-edge-connected set of G whose minimum degree over all of ``Hs`` is highest.

    Each vertex needs its neighbours in every graph, though not the same ones: this is neither
    the union nor the intersection of ``Hs``. The options are those of :func:`dual_dwc`.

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


def k_edge_subgraphs(
    G: GraphLike,
    k: float,
    *,
    capacity: Weights = None,
    method: Method = "auto",
    progress: bool = False,
) -> ig.VertexCover:
    """Find the maximal k-edge-connected subgraphs of G, larger ones first.

    The k paths between two vertices must stay inside their set. That is stricter than being
    joined by k paths through the whole graph, which is what a Gomory-Hu tree tells. A vertex
    in no such subgraph is in no set of the cover.

    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> G = ig.Graph([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 5), (5, 3), (5, 6)])
    >>> list(G.k_edge_subgraphs(2))
    [[0, 1, 2], [3, 4, 5]]
    """
    k = checked_k(k, capacity)
    return _cover(Network([adapt(G, "G", capacity)]), k, 0, method, progress)


def k_edge_coreness(
    G: GraphLike, *, capacity: Weights = None, method: Method = "auto", progress: bool = False
) -> list[float]:
    """For each vertex, the highest k of a k-edge-connected subgraph that holds it; else 0.

    This is to :func:`k_edge_subgraphs` what ``coreness()`` is to the k-core, and it is never above
    the coreness. It handles each edge once for each halving of the range of k.

    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> G = ig.Graph.Full(4) + 3 + [(0, 4), (4, 5), (4, 1)]
    >>> G.k_edge_coreness()
    [3, 3, 3, 3, 2, 1, 0]
    """
    network, chooser = Network([adapt(G, "G", capacity)]), BackendChooser(method)
    with Progress(progress, "k_edge_coreness", "vertices") as bar:
        levels = decompose(chooser, network.multiplex, None, bar).coreness
    return network.k_scale.values(np.maximum(levels, 0))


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
    """Find the maximal sets that are k-edge-connected in G with minimum degree d or more in H.

    They are disjoint, and larger ones come first. :func:`dual_dwc` gives these sets for the
    highest d that has any; with ``d=0`` they are the :func:`k_edge_subgraphs`.

    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> G = ig.Graph.Full(3) + ig.Graph.Full(4)
    >>> list(G.dual_dwc_components(G, k=2, d=2))
    [[3, 4, 5, 6], [0, 1, 2]]
    """
    k, d = checked_k(k, capacity), checked_d(d, weights)
    return _cover(Network.of(G, H, weights, capacity), k, d, method, progress)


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
    """For each vertex of G, the highest d such that a (k, d)-feasible set holds it.

    A vertex in no k-edge-connected subgraph gets -1. This is to :func:`dual_dwc` what
    ``coreness()`` is to the top core, and it is never above the coreness in H. It handles each
    edge once for each halving of the range of d.

    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> G = ig.Graph.Full(3) + ig.Graph.Full(4) + 1
    >>> G.dual_coreness(G, k=2)
    [2, 2, 2, 3, 3, 3, 3, -1]
    """
    k = checked_k(k, capacity)
    network = Network.of(G, H, weights, capacity)
    chooser = BackendChooser(method)
    with Progress(progress, "dual_coreness", "vertices") as bar:
        levels = decompose(chooser, network.multiplex, network.k_scale.level(k), bar).coreness
    return network.d_scale.values(levels)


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
    """Find the local optima: the maximal feasible sets that have nothing better inside them.

    They are disjoint, and listed by falling minimum degree, then size. The optima of
    :func:`dual_dwc` come first. The cost is that of :func:`dual_coreness`.

    :param top: keep only this many.

    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> G = ig.Graph.Full(3) + ig.Graph.Full(4)
    >>> [(peak.min_degree, peak.vertices) for peak in G.dual_dwc_peaks(G, k=2)]
    [(3, [3, 4, 5, 6]), (2, [0, 1, 2])]
    """
    k = checked_k(k, capacity)
    if top is not None:
        top = whole_number("top", top, 0)
    network = Network.of(G, H, weights, capacity)
    chooser = BackendChooser(method)
    with Progress(progress, "dual_dwc_peaks", "vertices") as bar:
        found = peaks(chooser, network.multiplex, network.k_scale.level(k), bar)
    results = (DualSubgraph(network, k, d, VertexSets.from_lists([s])) for d, s in found[:top])
    return Subgraphs(results, noun="peak", network=network)


def dual_dwc_frontier(
    G: GraphLike,
    H: GraphLike | Iterable[GraphLike],
    *,
    weights: Weights = None,
    capacity: Weights = None,
    method: Method = "auto",
    progress: bool = False,
) -> Frontier:
    """Find the optimum for every feasible k, at a fraction of the cost of solving each alone.

    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> G = ig.Graph.Formula("a:b:c:d - a:b:c:d, d-e-f-g-h-d")
    >>> H = ig.Graph.Formula("a-b, c-d, e:f:g:h - e:f:g:h, d-e:f:g")
    >>> frontier = G.dual_dwc_frontier(H)
    >>> frontier.pareto
    ((2, 3), (3, 1))
    >>> frontier[3].names
    ['a', 'b', 'c', 'd']
    """
    network = Network.of(G, H, weights, capacity)
    chooser = BackendChooser(method)
    results: list[DualSubgraph] = []
    scale = network.k_scale
    with Progress(progress, "dual_dwc_frontier", "steps") as bar:
        for best, last in all_k.frontier_segments(chooser, network.multiplex):
            bar.advance()
            step = _result(network, scale.value(last), best)
            each_k = range(len(results) + 1, last + 1)
            results += [step] if scale.weighted else [at_k(step, k) for k in each_k]
    infeasible = _result(network, len(results) + 1, None)
    return Frontier(results, infeasible, scale if scale.weighted else None)


def highest_feasible_k(G: GraphLike, containing: Any = None, capacity: Weights = None) -> float:
    """The highest k at which a k-edge-connected set, that holds ``containing``, exists; or 0."""
    network = Network([adapt(G, "G", capacity)])
    g, chooser, required = (
        network.multiplex,
        BackendChooser(),
        required_ids(network, containing, None),
    )
    known, top = 0, int(g.levels(0).max(initial=0))
    while known < top:
        k = (known + top + 1) // 2
        if found := feasible_sets(chooser, g, k, 0, required):
            known, g = k, found.inside.multiplex
        else:
            top = k - 1
    return network.k_scale.value(known)


def _result(network: Network, k: float, sets: FeasibleSets | None) -> DualSubgraph:
    if sets is None:
        return DualSubgraph(network, k, None, NO_SETS)
    return DualSubgraph(network, k, sets.d, sets.vertex_sets)


def _cover(network: Network, k: float, d: float, method: Method, progress: bool) -> ig.VertexCover:
    chooser = BackendChooser(method)
    with Progress(progress, "splitting", "graph") as bar:
        multiplex = network.multiplex
        bar.report(0, 1, f"{multiplex.size:,} edges")
        sets = feasible_sets(chooser, multiplex, network.k_scale.level(k), network.d_scale.level(d))
    # igraph copies each set, and a list of them all would only keep the garbage collector busy.
    return ig.VertexCover(network.first.as_igraph(), sets.vertex_sets if sets else [])
