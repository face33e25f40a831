"""The calls that can only search. Each result is exactly feasible, and carries a proved bound."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ..connectivity.chooser import BackendChooser, Method
from ..heuristics.average.average_search import densest
from ..heuristics.modules.module_search import modules
from ..network.adapters import GraphLike, Weights
from ..network.align import Network
from ..network.arguments import checked_k, is_on
from ..network.vertices import By
from ..results.dual_subgraph import DualSubgraph
from ..results.subgraphs import Subgraphs
from ..runtime.progress import Progress
from ..runtime.validation import Seed, real_number, seed_of, whole_number
from ..solver.optimum import OptimumSearch
from ..solver.vertex_sets import NO_SETS, VertexSets
from .problem import required_ids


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
    """Search for small disjoint sets that are k-edge-connected in G and dense in H, best first.

    With a limit on size the problem holds maximum clique, so unlike :func:`dual_dwc` this may miss
    the best set. Each module is feasible, and its ``min_degree`` is exact and above 0. No feasible
    set that fits and avoids the earlier modules is above its ``upper_bound``.

    :param max_size: the most vertices that a module may have.
    :param top: the most modules to find.
    :param containing: vertices that the module must hold; there is then at most one.
    :param seed: gives the same modules on any machine and with any ``method``.
    :param effort: scales the number of steps, which take about a second for each module.

    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> G = ig.Graph.Full_Bipartite(8, 8) + ig.Graph.Full(5)
    >>> len(G.dual_dwc(G, k=2))
    16
    >>> first = G.dual_dwc_modules(G, k=2, max_size=6)[0]
    >>> first.vertices, first.min_degree, first.upper_bound
    ([16, 17, 18, 19, 20], 4, 4)
    """
    k, seed = checked_k(k, capacity), seed_of(seed)
    max_size, top = whole_number("max_size", max_size, 2), whole_number("top", top, 0)
    effort = real_number("effort", effort, positive=True)
    if not is_on(capacity) and max_size <= k:
        raise ValueError(
            f"a {k}-edge-connected set has at least {k + 1} vertices, and max_size is {max_size}; "
            "raise max_size, or lower k"
        )
    network = Network.of(G, H, weights, capacity)
    required = required_ids(network, containing, by)
    if required is not None and len(required) > max_size:
        raise ValueError(f"{len(required)} vertices do not fit in max_size {max_size}; raise it")
    search, size = (
        OptimumSearch(BackendChooser(method), network.k_scale.level(k), required),
        min(max_size, network.n),
    )
    top = top if required is None else min(top, 1)
    with Progress(progress, "dual_dwc_modules", "modules") as bar:
        found = modules(search, network.multiplex, size, top, seed, effort, bar)
    results = (
        DualSubgraph(
            network,
            k,
            d,
            VertexSets.from_lists([ids.tolist()]),
            "module",
            network.d_scale.value(bound),
        )
        for d, ids, bound in found
    )
    return Subgraphs(results, noun="module", network=network)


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

    That is NP-hard, so unlike :func:`dual_dwc` this may miss the best set. The set is feasible, its
    ``average_degree`` is exact and never below that of :func:`dual_dwc`'s, and no feasible set is
    above its ``upper_bound``. It takes one H; the options are those of :func:`dual_dwc`.

    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> G, H = ig.Graph.Full(13), ig.Graph.Full(4) + ig.Graph.Full_Bipartite(2, 7)
    >>> G.dual_dwc(H, k=2).average_degree
    3.0
    >>> best = G.dual_dwc_average(H, k=2)
    >>> len(best), round(best.average_degree, 2), round(best.upper_bound, 2)
    (9, 3.11, 3.11)
    """
    k = checked_k(k, capacity)
    network = Network.of(G, H, weights, capacity)
    if len(network.adapters) > 2:
        raise ValueError(
            f"the average degree takes one H, not {len(network.adapters) - 1}; choose one, or "
            "pass their union"
        )
    whole = network.multiplex
    with Progress(progress, "dual_dwc_average", "turns") as bar:
        found = densest(BackendChooser(method), whole, network.k_scale.level(k), bar)
    if found is None:
        return DualSubgraph(network, k, None, NO_SETS, "average")
    (_, ids), limit = found
    bound = float(2 * limit * network.d_scale.unit)
    d, family = (
        int(whole.induced_by_ids(ids).h_levels().min()),
        VertexSets.from_lists([ids.tolist()]),
    )
    return DualSubgraph(network, k, d, family, "average", bound)
