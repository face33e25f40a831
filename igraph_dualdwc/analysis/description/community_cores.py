"""The optimum inside each community of the caller's partition, or of one with high modularity."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import igraph as ig
import numpy as np

from ...api.problem import DualProblem
from ...connectivity.chooser import Method
from ...docstrings import with_shared_parameters
from ...network.adapters import GraphLike, Weights, adapt, igraph_names, is_unlabelled
from ...network.align import Network
from ...network.multiplex import Ints, Multiplex
from ...results.dual_subgraph import DualSubgraph
from ...runtime.progress import Progress
from ...runtime.user_warnings import warn
from ...runtime.validation import Seed, seed_of, whole_number
from ...solver.community_optima import community_optima
from ...solver.vertex_sets import VertexSets


@with_shared_parameters
def community_cores(
    G: GraphLike,
    H: GraphLike | Iterable[GraphLike],
    k: float,
    *,
    partition: ig.VertexClustering | Sequence[int] | Mapping[Any, int] | None = None,
    seed: Seed = 0,
    weights: Weights = None,
    capacity: Weights = None,
    method: Method = "auto",
    progress: bool = False,
) -> dict[int, DualSubgraph]:
    """Find the optimum of :func:`dual_dwc` inside each community of a partition.

    Parameters
    ----------
    {G}
    {H}
    {k}
    partition : igraph.VertexClustering, sequence of int or mapping, optional
        The community index of each vertex: a clustering, a sequence in the order of G's
        vertices, or a dict or pandas Series with the vertex names as keys. By default leidenalg
        optimises the modularity of G and all H together, with any weights that are asked for.
    seed : int, numpy.random.Generator or None, default 0
        The seed for leidenalg. It is not used if `partition` is given.
    {weights}
    {capacity}
    {method}
    {progress}

    Returns
    -------
    dict of int to DualSubgraph
        The core of each community, by the community's index, with the best first. A community
        that has no feasible set is left out.

    Raises
    ------
    ValueError
        If `partition` does not give each vertex of G exactly one community.
    TypeError
        If a community index is not a whole number.

    See Also
    --------
    dual_dwc_communities : Much finer communities, which match known groups far better.
    dual_dwc_peaks : The local optima, which need no partition.

    Notes
    -----
    The default partition is heuristic, and Ctrl-C cannot stop leidenalg while it runs. Given the
    partition, each core is exact.

    Examples
    --------
    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> G = ig.Graph.Full(3) + ig.Graph.Full(4) + [(0, 3)]
    >>> cores = dwc.community_cores(G, G, 2, partition=[0, 0, 0, 1, 1, 1, 1])
    >>> {community: core.vertices for community, core in cores.items()}
    {1: [3, 4, 5, 6], 0: [0, 1, 2]}
    """
    seed = seed_of(seed)
    problem = DualProblem.of(G, H, k, weights=weights, capacity=capacity, method=method)
    network, multiplex = problem.network, problem.multiplex
    with Progress(progress, "community_cores", "vertices") as bar:
        bar.report(0, multiplex.n, "finding communities")
        if partition is None:
            membership = modularity_partition(multiplex, seed)
        else:
            membership = _membership(network, partition)
        optima = community_optima(problem.chooser, multiplex, membership, problem.k_level, bar)
    return {
        community: DualSubgraph(network, problem.k, d_level, VertexSets.from_lists(sets))
        for community, (d_level, sets) in optima.items()
    }


def modularity_partition(multiplex: Multiplex, seed: int) -> Ints:
    """Return each vertex's community in a partition of high modularity in all layers together."""
    import leidenalg

    # The modularity of a layer without edges is not defined.
    layers = [edges for edges in multiplex.layers if edges.size]
    if not layers:
        return np.arange(multiplex.n, dtype=np.int64)
    graphs = [edges.to_igraph(multiplex.n) for edges in layers]
    options = {}
    if any(edges.w is not None for edges in layers):
        options["weights"] = "weight"
        for graph, edges in zip(graphs, layers):
            graph.es["weight"] = (edges.weights / edges.weights.mean()).tolist()
    membership, _improvement = leidenalg.find_partition_multiplex(
        graphs,
        leidenalg.ModularityVertexPartition,
        seed=seed % 2**31,  # leidenalg takes a C int
        **options,
    )
    return np.array(membership, np.int64)


def _membership(network: Network, partition: Any) -> Ints:
    """Check the caller's partition, and return the community index of each vertex of G."""
    if hasattr(partition, "items"):
        partition = _values_in_vertex_order(network, partition)
    given = np.asarray(getattr(partition, "membership", partition), object)
    if given.shape != (network.n,):
        raise ValueError(
            "partition must be a VertexClustering, or a list with a community index for each of "
            f"G's {network.n} vertices"
        )
    indices = [whole_number("a community index", index, 0) for index in given]
    membership = np.array(indices, np.int64)
    if isinstance(partition, ig.VertexClustering):
        return _reordered_by_name(network, partition.graph, membership)
    return membership


def _reordered_by_name(network: Network, clustered_graph: ig.Graph, membership: Ints) -> Ints:
    """Put the membership of a clustering in the order of G's vertices.

    The clustering may have been found on another graph, such as H, with another vertex order.
    """
    names = igraph_names(clustered_graph)
    if not names:
        return membership
    clustered_vertices = adapt(ig.Graph(len(names), vertex_attrs={"name": names}), "the partition")
    ids_in_g = Network([network.first, clustered_vertices], quiet=True).ids_in_g[1]
    if ids_in_g is None:
        return membership
    if ids_in_g.min() < 0:
        raise ValueError("the partition's graph has other vertex names than G")
    return membership[np.argsort(ids_in_g)]


def _values_in_vertex_order(network: Network, partition: Any) -> list[Any]:
    """Return the values of a dict or a pandas Series in the order of G's vertices.

    They are matched by name. A Series is matched by position instead if its index is the default
    0, 1, ... and does not fit G's names, or if G has no names.
    """
    community_by_name = dict(partition.items())
    if len(community_by_name) < len(partition):
        raise ValueError("the partition's index holds a name twice; give each vertex one community")
    names = network.names_of(range(network.n))
    is_series = not isinstance(partition, Mapping)
    has_default_index = is_series and is_unlabelled(partition.index)

    missing = [name for name in names if name not in community_by_name]
    if not missing:
        if has_default_index and names != list(community_by_name)[: len(names)]:
            warn(
                "the partition's index 0, 1, ... was matched with G's names, which are in another "
                "order; to match by position, pass list(partition)"
            )
        return [community_by_name[name] for name in names]

    if has_default_index:
        return list(community_by_name.values())
    if is_series and network.first.keys is None:
        warn(
            "G has no names, so the partition's index was ignored and its order used; name G's "
            "vertices, or pass list(partition)"
        )
        return list(community_by_name.values())
    raise ValueError(
        f"the partition has no community index for G's vertex {missing[0]!r}; the partition's "
        f"names look like {list(community_by_name)[:3]}. To match by position, pass a list"
    )
