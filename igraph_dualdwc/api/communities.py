"""All the groups of a dual network: a heuristic partition, with an exact core in each community."""

from __future__ import annotations

import functools
from collections.abc import Iterable, Sequence
from typing import Any, Literal, NamedTuple

import numpy as np

from ..connectivity.chooser import Method
from ..docstrings import with_shared_parameters
from ..heuristics.communities.partition import Resolution, find_communities
from ..heuristics.communities.scale import (
    DEFAULT_RESOLUTION,
    choose_resolution,
    density,
    distance_from_default,
)
from ..network.adapters import GraphLike, Weights
from ..network.align import Network
from ..network.arguments import asks_for_weights, checked_d
from ..network.multiplex import Edges, Ints
from ..network.vertices import By, ids_of
from ..results.communities import Communities, SearchSettings
from ..results.dual_subgraph import DualSubgraph
from ..runtime.caller_syntax import option
from ..runtime.listing import listed
from ..runtime.progress import Progress
from ..runtime.user_warnings import warn
from ..runtime.validation import Seed, real_number, seed_of, whole_number
from ..solver.community_optima import CommunityOptimum, community_optima
from ..solver.vertex_sets import VertexSets
from .community_input import layers_for_partition, rank_by_name
from .problem import DualProblem, vertex_ids

_MAX_NAMES_LISTED = 50
# Warn if at least this fraction of a layer's edges have a confidence below the resolution.
_ALMOST_ALL = 0.9
# The result of a community that has no feasible set.
_NO_CORE = CommunityOptimum(d_level=-1, sets=[])


class _DefaultValue(float):
    """A default value that can be told from the same number given by the caller."""


RESOLUTION_NOT_GIVEN = _DefaultValue(DEFAULT_RESOLUTION)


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
    resolution: float | Literal["auto", "modularity"] = RESOLUTION_NOT_GIVEN,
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
    resolution : "auto", "modularity" or float, default 0.2
        The scale of the communities. ``"auto"`` is recommended: it chooses one of the other two
        from the data, and the result's ``resolution`` says which. ``"modularity"`` finds large,
        loose groups. A number is roughly the minimum density of a community in the mean
        of the layers, above 0 and at most 1; a higher one gives smaller and denser communities.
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
        communities in any order of the vertices and edges. It does not change the state of
        Python's or numpy's random generator. ``None`` draws from igraph's current generator, as
        igraph's own functions do.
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
        If `resolution` is left out, and ``"auto"`` would choose a clearly different scale. If the
        whole network is denser than `resolution`, or almost all of a layer's confidences are below
        it, as happens with heavy-tailed counts. If a vertex of `around` is in no community.

    See Also
    --------
    community_significance : Test each community against chance.
    match_groups : Name each community after the known group that it matches.
    community_cores : The cores of a partition that you already have.
    dual_dwc_modules : A few sets of limited size, each as dense as possible.
    dual_dwc_peaks : The exact local optima.

    Notes
    -----
    The partition is made on the mean of G and all H. It does not depend on `k`, `d`, `weights` or
    `capacity`, except that an edge of weight 0 is ignored in a layer that has no confidences.

    With a number, it optimises the constant Potts model, with a resolution that is somewhat higher
    for hubs. Weakly attached members are then left out. So every member is joined to more
    than the fraction `resolution` of the others. A resolution above 0.999 counts as 0.999.

    ``"auto"`` partitions each layer alone, and measures how well the partitions agree, from 0 for
    chance to 1. It then chooses in this order:

    1. a number whose agreement is more than 0.1 above that of both 0.2 and modularity;
    2. modularity, if its agreement is above that of 0.2 and it finds other large groups;
    3. otherwise 0.2.

    It never takes a number below the density of the whole network. It compares the five layers with
    the most weight, and in a large network it compares the numbers on a sample. With the same
    integer `seed`, passing the result's ``resolution`` back gives the same communities.

    igraph has one random generator for the whole process. With a seed, this call installs its own,
    and then gives igraph back its default, Python's ``random`` module. To keep one that you have
    installed with ``igraph.set_random_number_generator``, use ``seed=None``.

    References
    ----------
    V. A. Traag, L. Waltman and N. J. van Eck, "From Louvain to Leiden: guaranteeing
    well-connected communities", Scientific Reports 9, 5233, 2019.

    Examples
    --------
    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> G = ig.Graph.Full(6) + ig.Graph.Full(5) + ig.Graph(9) + [(0, 6)]
    >>> H = ig.Graph.Full(4) + ig.Graph(2) + ig.Graph.Ring(5) + ig.Graph(9)
    >>> communities = dwc.dual_dwc_communities(G, H, k=2, resolution="auto")
    >>> communities.resolution
    0.2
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
    is_default = isinstance(resolution, _DefaultValue)
    resolution = _checked_resolution(resolution)
    min_size = max(whole_number("min_size", min_size, 1), 2)
    seed = None if seed is None else seed_of(seed)
    problem = DualProblem.of(G, H, k, weights=weights, capacity=capacity, method=method)
    network = problem.network
    sought = None
    if isinstance(around, DualSubgraph):
        sought = vertex_ids(network, around, by).tolist()
    elif around is not None:
        sought = ids_of(network.first, around, by, skip_unknown=True).tolist()
    layers, rank = layers_for_partition(network, confidence), rank_by_name(network)

    with Progress(progress, "dual_dwc_communities", "vertices") as bar:
        bar.report(0, network.n, "finding communities")
        membership, resolution = _partition(network, layers, rank, resolution, seed, is_default)
        sizes = np.bincount(membership)
        hits = np.bincount(membership[sought or []], minlength=len(sizes))
        is_kept = sizes >= min_size
        if sought is not None:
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
    communities.sort(key=_best_first)

    attribute = confidence if asks_for_weights(confidence) else None
    found = Communities(
        network,
        [community.members for community in communities],
        [_core_as_result(problem, community.core) for community in communities],
        settings=SearchSettings(problem.k, d, resolution, min_size, attribute, seed),
        around=sought,
    )
    _warn_of_lost_vertices(network, sought or [], found)
    return found


def _checked_resolution(resolution: Any) -> Resolution | Literal["auto"]:
    if isinstance(resolution, str):
        if resolution not in ("auto", "modularity"):
            raise ValueError(
                f'resolution must be "auto", "modularity" or a number, not {resolution!r}'
            )
        return "auto" if resolution == "auto" else "modularity"
    value = real_number("resolution", resolution, positive=True)
    if value > 1:
        raise ValueError(
            f"resolution is the lowest density of a community, so it must be above 0 and at most "
            f"1, not {value}"
        )
    return value


def _partition(
    network: Network,
    layers: Sequence[Edges],
    rank: Ints,
    resolution: Resolution | Literal["auto"],
    seed: int | None,
    is_default: bool,
) -> tuple[Ints, Resolution]:
    """Return each vertex's community and the resolution that was used. Warn if it fits badly."""
    find = functools.cache(lambda resolution: find_communities(layers, rank, resolution, seed))
    if resolution == "auto":
        resolution = choose_resolution(layers, rank, seed, find)
    membership = find(resolution)
    if resolution != "modularity":
        for title, edges in zip(network.titles, layers):
            _warn_if_heavy_tailed(title, edges, resolution)
        if (whole_density := density(network.n, layers)) > resolution:
            warn(
                f"the whole network has the density {whole_density:.3g}, which is above the "
                f"resolution ({resolution:g}), so most of it may form one community. Use "
                f"{option('resolution', 'auto')} or a higher number, or keep only the strong edges"
            )
        elif is_default:
            _warn_if_far_from_default(choose_resolution(layers, rank, seed, find))
    return membership, resolution


def _warn_if_heavy_tailed(title: str, edges: Edges, resolution: float) -> None:
    below = np.count_nonzero(edges.weights < resolution)
    if edges.size > 0 and below >= _ALMOST_ALL * edges.size:
        warn(
            f"{below:,} of the {edges.size:,} edges of {title} have a confidence below the "
            f"resolution ({resolution:g}) times the largest, so they hardly count. If these are "
            "heavy-tailed counts, leave confidence out or take logarithms; or lower the resolution"
        )


def _warn_if_far_from_default(chosen: Resolution) -> None:
    if chosen == "modularity" or distance_from_default(chosen) >= 1:
        groups = "smaller, denser"
        if chosen == "modularity" or chosen < DEFAULT_RESOLUTION:
            groups = "larger, looser"
        warn(
            f"the layers agree better on {groups} communities than the default resolution finds. "
            f"Use {option('resolution', 'auto')}, which chooses {chosen} here, or give "
            f"{option('resolution', DEFAULT_RESOLUTION)} to keep these communities"
        )


def _warn_of_lost_vertices(network: Network, sought: list[int], found: Communities) -> None:
    members = {vertex for community in found for vertex in community}
    if lost := [vertex for vertex in sought if vertex not in members]:
        names = listed(network.names_of(lost), _MAX_NAMES_LISTED, conjunction="or")
        warn(
            f"none of the communities contains {names}. Some vertices belong to no community, "
            "and some to one that is too small or whose core is too weak"
        )


def _best_first(community: _Community) -> tuple[int, ...]:
    return -community.hits, -community.core.d_level, -len(community.members), community.first_rank


def _core_as_result(problem: DualProblem, core: CommunityOptimum) -> DualSubgraph:
    d_level = core.d_level if core.sets else None
    return DualSubgraph(problem.network, problem.k, d_level, VertexSets.from_lists(core.sets))
