"""The optimum inside each community."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import igraph as ig
import numpy as np

from ..connectivity.chooser import BackendChooser, Method
from ..network.adapters import GraphLike, Weights, adapt
from ..network.adapters.arrays import is_unlabelled
from ..network.adapters.graphs import igraph_names
from ..network.align import Network
from ..network.arguments import checked_k
from ..network.multiplex import Ints, Multiplex
from ..results.dual_subgraph import DualSubgraph
from ..runtime.progress import Progress
from ..runtime.user_warnings import warn
from ..runtime.validation import Seed, seed_of, whole_number
from ..solver.hierarchy import peaks
from ..solver.vertex_sets import VertexSets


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
    """Find the optimum of :func:`dual_dwc` inside each community.

    The partition is heuristic; given it, each core is exact.

    :param partition: a ``VertexClustering``; a community index for each vertex of G; or a dict
        or pandas Series of them by name. By default leidenalg optimises modularity over G and all
        H together, with any weights that are asked for. Ctrl-C cannot stop that.
    :param seed: for leidenalg.
    :return: a dict from community index to result, best first. Communities with no feasible set
        are left out.

    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> G = ig.Graph.Full(3) + ig.Graph.Full(4) + [(0, 3)]
    >>> cores = dwc.community_cores(G, G, 2, partition=[0, 0, 0, 1, 1, 1, 1])
    >>> {community: core.vertices for community, core in cores.items()}
    {1: [3, 4, 5, 6], 0: [0, 1, 2]}
    """
    k, seed = checked_k(k, capacity), seed_of(seed)
    network = Network.of(G, H, weights, capacity)
    chooser = BackendChooser(method)
    whole = network.multiplex
    with Progress(progress, "community_cores", "vertices") as bar:
        bar.report(0, whole.n, "finding communities")
        membership = leiden(whole, seed) if partition is None else _membership(network, partition)
        # A community's optima are its highest peaks, so one pass serves all communities.
        found = peaks(chooser, whole.split_by_label(membership), network.k_scale.level(k), bar)
    optima: dict[int, tuple[int, list[list[int]]]] = {}
    for d, vertices in found:
        best, sets = optima.setdefault(int(membership[vertices[0]]), (d, []))
        if d == best:
            sets.append(vertices)
    return {
        community: DualSubgraph(network, k, d, VertexSets.from_lists(sets))
        for community, (d, sets) in optima.items()
    }


def leiden(whole: Multiplex, seed: int) -> Ints:
    """Communities of high modularity in all layers together."""
    import leidenalg

    # A layer without edges has no modularity.
    layers = [edges for edges in whole.layers if edges.size]
    if not layers:
        return np.arange(whole.n)
    graphs = [edges.to_igraph(whole.n) for edges in layers]
    options = {}
    if any(edges.w is not None for edges in layers):
        options["weights"] = "weight"
        for graph, edges in zip(graphs, layers):
            graph.es["weight"] = (edges.weights / edges.weights.mean()).tolist()
    quality = leidenalg.ModularityVertexPartition
    # leidenalg takes a C int.
    return np.array(
        leidenalg.find_partition_multiplex(graphs, quality, seed=seed % 2**31, **options)[0]
    )


def _by_name(network: Network, partition: Any) -> Any:
    """The values of a dict or a Series in G's order."""
    given, keys = dict(partition.items()), network.names_of(range(network.n))
    is_series = not isinstance(partition, Mapping)
    numbered = is_series and is_unlabelled(partition.index)
    if len(given) < len(partition):
        raise ValueError("the partition's index holds a name twice; give each vertex one community")
    if all(key in given for key in keys):
        if numbered and keys != list(given)[: len(keys)]:
            warn(
                "the partition's index 0, 1, ... was matched with G's names, which are in another "
                "order; to match by position, pass list(partition)"
            )
        return [given[key] for key in keys]
    if is_series and not numbered and network.first.keys is None:
        warn(
            "G has no names, so the partition's index was ignored and its order used; name G's "
            "vertices, or pass list(partition)"
        )
    elif not numbered:
        missing = next(key for key in keys if key not in given)
        raise ValueError(
            f"the partition has no community index for G's vertex {missing!r}; its own names look "
            f"like {list(given)[:3]}. To match by position, pass a list"
        )
    return list(given.values())


def _membership(network: Network, partition: Any) -> Ints:
    if hasattr(partition, "items"):
        partition = _by_name(network, partition)
    membership = np.asarray(getattr(partition, "membership", partition), object)
    if membership.shape != (network.n,):
        raise ValueError(
            f"partition must be a VertexClustering, or a list with a community index for each of "
            f"G's {network.n} vertices"
        )
    indices = np.array([whole_number("a community index", c, 0) for c in membership], np.int64)
    if isinstance(partition, ig.VertexClustering) and (names := igraph_names(partition.graph)):
        # It may have been found on H, whose vertices can be in another order.
        theirs = adapt(ig.Graph(len(names), vertex_attrs={"name": names}), "the partition")
        ids = Network([network.first, theirs], quiet=True).ids_in_g[1]
        if ids is not None:
            if ids.min() < 0:
                raise ValueError("the partition's graph has other vertex names than G")
            indices = indices[np.argsort(ids)]
    return indices
