"""The optimum inside each community of the caller's partition, or of one with high modularity."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import igraph as ig
import numpy as np

from ...api.problem import DualProblem
from ...connectivity.chooser import Method
from ...docstrings import with_shared_parameters
from ...io.side_tables.matching import match_rows
from ...network.adapters import GraphLike, Weights, igraph_names
from ...network.align import Network
from ...network.lookup import Items
from ...network.multiplex import Ints, Multiplex
from ...results.dual_subgraph import DualSubgraph
from ...runtime.progress import Progress
from ...runtime.validation import Seed, is_integer, seed_of, whole_number
from ...solver.community_optima import community_optima
from ...solver.vertex_sets import VertexSets


@with_shared_parameters
def community_cores(
    G: GraphLike,
    H: GraphLike | Iterable[GraphLike],
    k: float,
    *,
    partition: Any = None,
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
    partition : igraph.VertexClustering, sequence of int, mapping, table or path, optional
        The community index of each vertex, matched as :doc:`tables` describes. A table with several
        columns has it in ``community``. By default leidenalg optimises the modularity of G and all
        H together, with any weights that are asked for.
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
    vertices = Items.vertices_of(network)
    if isinstance(partition, ig.VertexClustering):
        # The clustering may have been found on another graph, such as H, with another vertex order.
        names = (
            igraph_names(partition.graph) if network.first.names and vertices.are_named else None
        )
        partition = dict(zip(names, partition.membership)) if names else partition.membership
    keys = partition.keys() if hasattr(partition, "keys") else ()
    if network.first.names is None and len(keys) and all(map(is_integer, keys)):
        # These are the ids of G, even if H has names.
        vertices = Items("vertices", network.names_of(range(network.n)), are_named=False)
    table = match_rows(getattr(partition, "membership", partition), "partition", vertices, width=1)
    column = table.only_column("community", "partition", "membership")
    table.check_complete(column)
    indices = column.values if table.source is None else table.numbers(column).tolist()
    return np.array([whole_number("a community index", index, 0) for index in indices], np.int64)
