"""The solving calls, each with its graph first."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import igraph as ig
import numpy as np

from ..connectivity.engine import Engine, Method
from ..network.adapters import GraphLike, adapt
from ..network.align import Network
from ..network.arguments import whole_number
from ..report.progress import Progress
from . import staircase
from .family import NO_SETS, Family
from .frontier import Frontier
from .hierarchy import decompose, peaks
from .result import DualSubgraph
from .search import Level, Search, highest_possible, level_at


def dual_dwc(
    G: GraphLike,
    H: GraphLike | Iterable[GraphLike],
    k: int,
    *,
    containing: Any = None,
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
    :param k: the edge connectivity asked for, at least 1.
    :param containing: vertices that the set must hold: ids or names, or networkx node keys.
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
    k = whole_number("k", k, 1)
    network = Network.of(G, H)
    engine = Engine(method, network)
    required = _required(network, containing)
    with Progress(progress, "dual_dwc", "values of d settled") as bar:
        level = Search(engine, k, required, bar).run(network.multiplex)
    return _result(network, k, level)


def dual_dwc_collection(
    G: GraphLike,
    Hs: Iterable[GraphLike],
    k: int,
    *,
    containing: Any = None,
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
    return dual_dwc(G, Hs, k, containing=containing, method=method, progress=progress)


def k_edge_subgraphs(
    G: GraphLike, k: int, *, method: Method = "auto", progress: bool = False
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
    k = whole_number("k", k, 1)
    return _cover(Network([adapt(G, "G")]), k, 0, method, progress)


def dual_dwc_components(
    G: GraphLike,
    H: GraphLike | Iterable[GraphLike],
    k: int,
    d: int,
    *,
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
    k, d = whole_number("k", k, 1), whole_number("d", d, 0)
    return _cover(Network.of(G, H), k, d, method, progress)


def dual_coreness(
    G: GraphLike,
    H: GraphLike | Iterable[GraphLike],
    k: int,
    *,
    method: Method = "auto",
    progress: bool = False,
) -> list[int]:
    """For each vertex of G, the highest d such that a (k, d)-feasible set holds it.

    A vertex in no k-edge-connected subgraph gets -1. This is to :func:`dual_dwc` what
    ``coreness()`` is to the top core, and it is never above the coreness in H. It handles each
    edge once for each halving of the range of d.

    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> G = ig.Graph.Full(3) + ig.Graph.Full(4) + 1
    >>> G.dual_coreness(G, k=2)
    [2, 2, 2, 3, 3, 3, 3, -1]
    """
    k = whole_number("k", k, 1)
    network = Network.of(G, H)
    engine = Engine(method, network)
    with Progress(progress, "dual_coreness", "vertices") as bar:
        return list(decompose(engine, network.multiplex, k, bar).coreness.tolist())


def dual_dwc_peaks(
    G: GraphLike,
    H: GraphLike | Iterable[GraphLike],
    k: int,
    *,
    top: int | None = None,
    method: Method = "auto",
    progress: bool = False,
) -> list[DualSubgraph]:
    """Find the local optima: the maximal feasible sets that have nothing better inside them.

    They are disjoint, and listed by falling minimum degree, then size. The optima of
    :func:`dual_dwc` come first. The cost is that of :func:`dual_coreness`.

    :param top: keep only this many.

    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> G = ig.Graph.Full(3) + ig.Graph.Full(4)
    >>> [(peak.min_degree, peak.vertices) for peak in G.dual_dwc_peaks(G, k=2)]
    [(3, [3, 4, 5, 6]), (2, [0, 1, 2])]
    """
    k = whole_number("k", k, 1)
    if top is not None:
        top = whole_number("top", top, 0)
    network = Network.of(G, H)
    engine = Engine(method, network)
    with Progress(progress, "dual_dwc_peaks", "vertices") as bar:
        found = peaks(engine, network.multiplex, k, bar)
    return [DualSubgraph._found(network, k, d, Family.from_lists([s])) for d, s in found[:top]]


def dual_dwc_frontier(
    G: GraphLike,
    H: GraphLike | Iterable[GraphLike],
    *,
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
    network = Network.of(G, H)
    engine = Engine(method, network)
    results: list[DualSubgraph] = []
    with Progress(progress, "dual_dwc_frontier", "values of k, at most") as bar:
        for level, last in staircase.walk(engine, network.multiplex, bar):
            step = _result(network, last, level)
            results += [step._at(k) for k in range(len(results) + 1, last + 1)]
    return Frontier(results, _result(network, len(results) + 1, None))


def highest_feasible_k(G: GraphLike, containing: Any = None) -> int:
    """The highest k at which a k-edge-connected set, that holds ``containing``, exists; or 0."""
    network = Network([adapt(G, "G")])
    g, engine, required = network.multiplex, Engine(), _required(network, containing)
    known, top = 0, highest_possible(g.layers[0].degrees(g.n), 1)
    while known < top:
        k = (known + top + 1) // 2
        if level := level_at(engine, g, k, 0, required):
            known, g = k, level.inside
        else:
            top = k - 1
    return known


def ids_in(network: Network, vertices: Any) -> np.ndarray:
    """Resolve the caller's vertices. A result yields ids, which networkx would take for keys."""
    if isinstance(vertices, DualSubgraph):
        if vertices._graphs[0] is network.first.graph:
            return np.array(vertices.vertices, np.int64)
        vertices = vertices.names
    return network.ids_of(vertices)


def _required(network: Network, containing: Any) -> np.ndarray | None:
    ids = None if containing is None else ids_in(network, containing)
    return ids if ids is not None and len(ids) else None


def _result(network: Network, k: int, level: Level | None) -> DualSubgraph:
    if level is None:
        return DualSubgraph._found(network, k, None, NO_SETS)
    return DualSubgraph._found(network, k, level.d, level.family)


def _cover(network: Network, k: int, d: int, method: Method, progress: bool) -> ig.VertexCover:
    engine = Engine(method)
    with Progress(progress, "splitting", "graph") as bar:
        multiplex = network.multiplex
        bar.report(0, 1, f"{multiplex.size:,} edges")
        level = level_at(engine, multiplex, k, d)
    return ig.VertexCover(network.first.as_igraph(), list(level.family) if level else [])
