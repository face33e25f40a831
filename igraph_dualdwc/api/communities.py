"""All the groups of a dual network: a heuristic partition, with an exact core in each community."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..connectivity.chooser import Method
from ..docstrings import with_shared_parameters
from ..heuristics.communities.partition import find_communities
from ..network.adapters import GraphLike, Weights
from ..network.align import Network
from ..network.arguments import asks_for_weights, checked_d
from ..network.multiplex import Edges, Ints
from ..network.vertices import By, ids_of
from ..results.communities import Communities
from ..results.dual_subgraph import DualSubgraph
from ..runtime.progress import Progress
from ..runtime.user_warnings import warn
from ..runtime.validation import Seed, real_number, seed_of, whole_number
from ..solver.community_optima import CommunityOptimum, community_optima
from ..solver.vertex_sets import VertexSets
from .problem import DualProblem, vertex_ids

# Warn if at least this fraction of a layer's edges have a confidence below the resolution.
_ALMOST_ALL = 0.9
# The result of a community that has no feasible set.
_NO_CORE = CommunityOptimum(d_level=-1, sets=[])


class _Community(NamedTuple):
    """A community, with what decides whether it is kept and where it is listed."""

    members: list[int]
    core: CommunityOptimum
    #: How many of the vertices in ``around`` it has.
    hits: int
    #: The earliest place of a member in the order of the names. It breaks ties.
    first_rank: int


@with_shared_parameters
def dual_dwc_communities(
    G: GraphLike,
    H: GraphLike | Iterable[GraphLike],
    k: float = 1,
    *,
    d: float | None = 1,
    resolution: float = 0.2,
    min_size: int = 3,
    confidence: str | bool | None = None,
    around: Any = None,
    by: By = None,
    seed: Seed = 0,
    weights: Weights = None,
    capacity: Weights = None,
    method: Method = "auto",
    progress: bool = False,
) -> Communities:
    """Find all the groups that the layers agree on, each with its exact core.

    The Leiden algorithm proposes disjoint communities. The *core* of a community is the optimum
    of :func:`dual_dwc` inside it. The partition is heuristic, and each core is exact.

    Parameters
    ----------
    {G}
    {H}
    k : int or float, default 1
        The edge connectivity that a core must have in G. With `capacity`, it is the least weight
        of any cut, and may be any positive number.
    d : int, float or None, default 1
        Keep only the communities whose core has at least this minimum degree in H, or this
        minimum strength with `weights`. ``None`` keeps them all, even those with no core.
    resolution : float, default 0.2
        About the lowest density that a community may have in the mean of the layers: above 0 and
        at most 1. A higher value gives smaller and denser communities.
    min_size : int, default 3
        Keep only the communities with at least this many vertices. A community always has at
        least two.
    confidence : str or bool, optional
        The edge attribute that says how sure each edge is, or ``True`` for the attribute
        ``"weight"`` or the entries of a matrix. It guides the partition in every layer that has
        it, after division by that layer's largest value. It does not affect `k` or `d`. By
        default every edge counts as 1.
    around : vertex or iterable of vertices, optional
        Keep only the communities that have any of these vertices, given as ids, names or
        networkx node keys. Names that G lacks are ignored, with one warning.
    {by}
    seed : int, numpy.random.Generator or None, default 0
        The source of randomness. If G's vertices have names, an integer gives the same
        communities in any order of the vertices and edges. ``None`` takes a new seed from the
        operating system. The state of Python's and numpy's random generators is not changed.
    {weights}
    {capacity}
    {method}
    {progress}

    Returns
    -------
    Communities
        An ``igraph.VertexCover`` of G. The communities are ordered by the minimum degree of their
        cores and then by size, highest first. With `around`, those that have the most of its
        vertices come first.

    Raises
    ------
    ValueError
        If `resolution` is out of range, no layer has the `confidence` attribute, or a confidence
        is missing, negative or not a number.
    TypeError
        If an argument has the wrong type.

    Warns
    -----
    DualDWCWarning
        If the whole network is denser than `resolution`, or if almost all of a layer's
        confidences are below it, as happens with heavy-tailed counts.

    See Also
    --------
    community_cores : The cores of a partition that you already have.
    dual_dwc_modules : A few sets of limited size, each as dense as possible.
    dual_dwc_peaks : The exact local optima.

    Notes
    -----
    The partition optimises the constant Potts model on the mean of G and all H, with a resolution
    that is somewhat higher for hubs. Members that only just belong are then left out. So every
    member is joined to more than the fraction `resolution` of the others, in that mean. A
    resolution above 0.999 counts as 0.999. The partition does not depend on `k`, `d`, `weights` or
    `capacity`, except that an edge of weight 0 is ignored in a layer that has no confidences.

    igraph has one random generator for the whole process. This call seeds its own, and then gives
    igraph back its default, Python's ``random`` module. If you have installed another with
    ``igraph.set_random_number_generator``, install it again afterwards.

    References
    ----------
    V. A. Traag, L. Waltman and N. J. van Eck, "From Louvain to Leiden: guaranteeing
    well-connected communities", Scientific Reports 9, 5233, 2019.

    Examples
    --------
    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> G = ig.Graph.Full(6) + ig.Graph.Full(5) + ig.Graph(9) + [(0, 6)]
    >>> H = ig.Graph.Full(4) + ig.Graph(2) + ig.Graph.Ring(5) + ig.Graph(9)
    >>> communities = dwc.dual_dwc_communities(G, H, k=2)
    >>> print(communities)
    community  size  min_degree  core_size  vertices
            0     6           3          4  0, 1, 2, 3, 4, ...
            1     5           2          5  6, 7, 8, 9, 10
    >>> communities[0], communities.cores[0].vertices
    ([0, 1, 2, 3, 4, 5], [0, 1, 2, 3])
    >>> list(dwc.dual_dwc_communities(G, H, k=2, around=[7]))
    [[6, 7, 8, 9, 10]]
    """
    d = None if d is None else checked_d(d, weights)
    resolution = _checked_resolution(resolution)
    min_size = max(whole_number("min_size", min_size, 1), 2)
    seed = seed_of(seed)
    problem = DualProblem.of(G, H, k, weights=weights, capacity=capacity, method=method)
    network = problem.network
    is_sought = np.zeros(network.n, bool)
    if isinstance(around, DualSubgraph):
        is_sought[vertex_ids(network, around, by)] = True
    elif around is not None:
        is_sought[ids_of(network.first, around, by, skip_unknown=True)] = True
    layers = _layers_for_partition(network, confidence, resolution)
    _warn_if_too_dense(network.n, layers, resolution)

    rank = _rank_by_name(network)
    with Progress(progress, "dual_dwc_communities", "vertices") as bar:
        bar.report(0, network.n, "finding communities")
        membership = find_communities(layers, rank, resolution, seed)
        hits = np.bincount(membership, is_sought).astype(np.int64)
        is_kept = np.bincount(membership) >= min_size
        if around is not None:
            is_kept &= hits > 0
        membership = np.where(is_kept[membership], membership, -1)
        optima = community_optima(
            problem.chooser, problem.multiplex, membership, problem.k_level, bar
        )

    communities = []
    for members in VertexSets.from_labels(problem.multiplex.ids, membership):
        label = int(membership[members[0]])
        core = optima.get(label, _NO_CORE)
        communities.append(_Community(members, core, int(hits[label]), int(rank[members].min())))
    if d is not None:
        d_level = network.d_scale.level(d)
        communities = [community for community in communities if community.core.d_level >= d_level]
    return _result(problem, sorted(communities, key=_best_first))


def _checked_resolution(resolution: Any) -> float:
    value = real_number("resolution", resolution, positive=True)
    if value > 1:
        raise ValueError(
            f"resolution is the lowest density of a community, so it must be above 0 and at most "
            f"1, not {value}"
        )
    return value


def _layers_for_partition(network: Network, confidence: Any, resolution: float) -> list[Edges]:
    """Return each layer's edges, with confidences from 0 to 1 as weights if it has them."""
    # The confidences come first, so that a bad one is reported before anything else.
    confidences = _confidences_by_layer(network, confidence) if asks_for_weights(confidence) else {}
    for layer, edges in confidences.items():
        _warn_if_heavy_tailed(network.titles[layer], edges, resolution)
    return [
        confidences.get(layer, Edges(edges.u, edges.v))
        for layer, edges in enumerate(network.multiplex.layers)
    ]


def _confidences_by_layer(network: Network, confidence: Any) -> dict[int, Edges]:
    """Return the weighted edges of each layer that has the attribute, by the layer's index."""
    attribute = "weight" if confidence is True else confidence
    if not isinstance(attribute, str):
        raise TypeError(
            "confidence must be True or the name of an edge attribute, not "
            f"{type(attribute).__name__}"
        )
    layers = [i for i, adapter in enumerate(network.adapters) if adapter.has_weights(attribute)]
    if not layers and network.multiplex.size > 0:
        raise ValueError(
            f"no layer has the edge attribute {attribute!r} to take the confidence from. Name an "
            "attribute that a layer has, or read files with weights=True"
        )
    return {layer: _confidences(network, layer, attribute) for layer in layers}


def _confidences(network: Network, layer: int, attribute: str) -> Edges:
    """Return one layer's edges on the ids of G, with the attribute scaled to at most 1."""
    try:
        edges = network.adapters[layer].quiet_copy(weights=attribute).scaled_edges.edges
    except ValueError as error:
        raise ValueError(f"{attribute!r} cannot serve as the confidence: {error}") from None
    ids_in_g = network.ids_in_g[layer]
    if ids_in_g is not None:
        edges = edges.renumbered(ids_in_g)
    return Edges(edges.u, edges.v, edges.weights / edges.weights.max(initial=1))


def _warn_if_heavy_tailed(title: str, edges: Edges, resolution: float) -> None:
    below = np.count_nonzero(edges.weights < resolution)
    if edges.size > 0 and below >= _ALMOST_ALL * edges.size:
        warn(
            f"{below:,} of the {edges.size:,} edges of {title} have a confidence below the "
            f"resolution ({resolution:g}) times the largest, so they hardly count. If these are "
            "heavy-tailed counts, leave confidence out or take logarithms; or lower the resolution"
        )


def _warn_if_too_dense(n: int, layers: Sequence[Edges], resolution: float) -> None:
    pairs = max(n * (n - 1) // 2, 1)
    density = sum(float(edges.weights.sum()) for edges in layers) / len(layers) / pairs
    if density > resolution:
        warn(
            f"the whole network has the density {density:.3g}, which is above the resolution "
            f"({resolution:g}), so most of it may form one community. Raise the resolution, or "
            "keep only the strong edges"
        )


def _rank_by_name(network: Network) -> Ints:
    """Return each vertex's place in the sorted order of the names, or its id if there are none."""
    rank = np.arange(network.n, dtype=np.int64)
    names: list[Any] | None = network.first.names
    if names is None:
        return rank
    if set(map(type, names)) not in ({str}, {int}):
        names = [_sort_key(name) for name in names]
    ids_by_name = sorted(range(network.n), key=names.__getitem__)
    rank[ids_by_name] = np.arange(network.n, dtype=np.int64)
    return rank


def _sort_key(name: Any) -> tuple[int, Any]:
    """Return a key by which names of any mixture of types can be sorted."""
    if isinstance(name, int | np.integer):
        return 0, int(name)
    if isinstance(name, str):
        return 1, name
    if isinstance(name, frozenset):  # the order in which a set prints differs between processes
        return 2, sorted(map(_sort_key, name))
    return 3, repr(name)


def _best_first(community: _Community) -> tuple[int, ...]:
    return -community.hits, -community.core.d_level, -len(community.members), community.first_rank


def _result(problem: DualProblem, communities: Sequence[_Community]) -> Communities:
    network = problem.network
    cores = []
    for community in communities:
        d_level, sets = community.core
        optima = VertexSets.from_lists(sets)
        cores.append(DualSubgraph(network, problem.k, d_level if sets else None, optima))
    return Communities(network, [community.members for community in communities], cores)
