"""The optimum inside each community."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import igraph as ig
import numpy as np

from ..connectivity.engine import Engine, Method
from ..network.adapters import GraphLike, adapt, igraph_names
from ..network.align import Network
from ..network.arguments import whole_number
from ..network.multiplex import Ints, Multiplex
from ..report.progress import Progress
from ..solver.family import Family
from ..solver.hierarchy import peaks
from ..solver.result import DualSubgraph


def community_cores(
    G: GraphLike,
    H: GraphLike | Iterable[GraphLike],
    k: int,
    *,
    partition: ig.VertexClustering | Sequence[int] | None = None,
    seed: int = 0,
    method: Method = "auto",
    progress: bool = False,
) -> dict[int, DualSubgraph]:
    """Find the optimum of :func:`dual_dwc` inside each community.

    The partition is heuristic; given it, each core is exact.

    :param partition: a ``VertexClustering``, or a community index for each vertex of G. By
        default leidenalg optimises modularity over G and all H together. Ctrl-C cannot stop that.
    :param seed: for leidenalg.
    :return: a dict from community index to result, best first. Communities with no feasible set
        are left out.

    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> G = ig.Graph.Full(3) + ig.Graph.Full(4) + [(0, 3)]
    >>> cores = dwc.community_cores(G, G, 2, partition=[0, 0, 0, 1, 1, 1, 1])
    >>> {community: core.vertices for community, core in cores.items()}
    {1: [3, 4, 5, 6], 0: [0, 1, 2]}
    """
    k, seed = whole_number("k", k, 1), whole_number("seed", seed, 0)
    network = Network.of(G, H)
    engine = Engine(method)
    whole = network.multiplex
    with Progress(progress, "community_cores", "vertices") as bar:
        bar.report(0, whole.n, "finding communities")
        membership = leiden(whole, seed) if partition is None else _membership(network, partition)
        # A community's optima are its highest peaks, so one pass serves all communities.
        found = peaks(engine, whole.separated(membership), k, bar)
    optima: dict[int, tuple[int, list[list[int]]]] = {}
    for d, vertices in found:
        best, sets = optima.setdefault(int(membership[vertices[0]]), (d, []))
        if d == best:
            sets.append(vertices)
    return {
        community: DualSubgraph._found(network, k, d, Family.from_lists(sets))
        for community, (d, sets) in optima.items()
    }


def leiden(whole: Multiplex, seed: int) -> Ints:
    """Communities of high modularity in all layers together."""
    import leidenalg

    # A layer without edges has no modularity.
    graphs = [edges.to_igraph(whole.n) for edges in whole.layers if edges.size]
    if not graphs:
        return np.arange(whole.n)
    quality = leidenalg.ModularityVertexPartition
    # leidenalg takes a C int.
    return np.array(leidenalg.find_partition_multiplex(graphs, quality, seed=seed % 2**31)[0])


def _membership(network: Network, partition: ig.VertexClustering | Sequence[int]) -> Ints:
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
        ids = Network([network.first, theirs]).ids_in_g[1]
        if ids is not None:
            if ids.min() < 0:
                raise ValueError("the partition's graph has other vertex names than G")
            indices = indices[np.argsort(ids)]
    return indices
