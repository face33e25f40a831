"""Best Friends Forever (BFF): sets that are dense in all layers, but need not be connected."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Literal, NamedTuple, get_args

import numpy as np

from ..network.adapters import GraphLike, adapt_all
from ..network.align import Network
from ..network.multiplex import Edges, Mask, Multiplex
from .greedy_peeling import (
    AdjacencyList,
    adjacency_list,
    peeling_order,
    remaining_edge_counts,
    remaining_min_degrees,
)

Variant = Literal["MM", "MA", "AM", "AA"]


def bff(graphs: Iterable[GraphLike], variant: Variant) -> list[int]:
    """Find a vertex set that is dense in all the graphs, by a Best Friends Forever method.

    Parameters
    ----------
    graphs : iterable of graphs
        The layers, which all have the same role. Their vertices are matched to those of the first
        by name if the graphs have names, and by position otherwise.
    variant : {"MM", "MA", "AM", "AA"}
        What to maximise. The second letter says whether a layer's density is its minimum or its
        average degree. The first says whether the objective is the minimum or the average of these
        densities over the layers.

    Returns
    -------
    list of int
        The sorted vertex ids in the first graph. Of equally good sets, the largest is returned. The
        list is empty if the first graph has fewer than two vertices.

    Raises
    ------
    ValueError
        If `variant` is none of the four, or if the graphs cannot be matched.

    See Also
    --------
    igraph_dualdwc.compare : Run every baseline, and describe the sets.

    Notes
    -----
    ``"MM"`` is solved exactly, by greedy peeling. ``"AA"`` is solved exactly too, as the densest
    subgraph of the sum of the layers, by maximum flows.

    ``"MA"`` and ``"AM"`` are NP-hard. For them, the result is the best set seen while peeling by
    the lowest and by the mean degree over the layers. It is never worse than the whole graph or the
    ``"MM"`` set.

    References
    ----------
    K. Semertzidis, E. Pitoura, E. Terzi and P. Tsaparas, "Finding lasting dense subgraphs", Data
    Mining and Knowledge Discovery, 2019.

    Examples
    --------
    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> G = ig.Graph.Full(4) + ig.Graph.Ring(5)
    >>> dwc.baselines.bff([G, G], "MM")
    [0, 1, 2, 3]
    """
    if variant not in get_args(Variant):
        choices = ", ".join(map(repr, get_args(Variant)))
        raise ValueError(f"variant must be one of {choices}, not {variant!r}")
    multiplex = Network(adapt_all(graphs, "graphs")).multiplex
    if multiplex.n < 2:
        return []
    if variant == "AA":
        sum_of_layers = Edges.concatenate(list(multiplex.layers))
        return _densest_subgraph(Multiplex.of(multiplex.n, sum_of_layers))
    layers = [adjacency_list(multiplex.n, edges) for edges in multiplex.layers]
    orders = [peeling_order(layers, min)]
    if variant != "MM":
        orders.append(peeling_order(layers, sum))
    candidates = [_best_remainder(multiplex, layers, order, variant) for order in orders]
    best = max(candidates, key=lambda candidate: (candidate.objective, len(candidate.vertices)))
    return best.vertices


class _Candidate(NamedTuple):
    """A vertex set, with a number that is proportional to its objective."""

    objective: float
    vertices: list[int]


def _best_remainder(
    multiplex: Multiplex, layers: list[AdjacencyList], order: list[int], variant: Variant
) -> _Candidate:
    """Return the best of the sets that remain while the vertices are removed in this order."""
    if variant == "MA":
        edge_counts = [remaining_edge_counts(edges, order) for edges in multiplex.layers]
        objectives = np.min(edge_counts, axis=0) / np.arange(multiplex.n, 0, -1, dtype=np.int64)
    else:
        min_degrees = np.array([remaining_min_degrees(layer, order) for layer in layers], np.int64)
        objectives = min_degrees.min(axis=0) if variant == "MM" else min_degrees.sum(axis=0)
    removed_count = int(np.argmax(objectives))
    return _Candidate(objectives[removed_count], sorted(order[removed_count:]))


def _densest_subgraph(multigraph: Multiplex) -> list[int]:
    """Return the largest set with the most edges per vertex in a multiplex of one layer.

    This is Dinkelbach's iteration, with Goldberg's minimum cut in each round.
    """
    # No vertex of the optimum has a coreness below the density of the densest core. That prunes
    # most of the graph, since this core is at least half as dense as the optimum.
    edges = multigraph.layers[0]
    coreness = np.array(edges.to_igraph(multigraph.n).coreness(), np.int64)
    edge_coreness = np.minimum(coreness[edges.u], coreness[edges.v])
    edges_by_shell = np.bincount(edge_coreness, minlength=coreness.max() + 1)
    core_edge_counts = np.cumsum(edges_by_shell[::-1], dtype=np.int64)
    core_sizes = np.cumsum(np.bincount(coreness)[::-1], dtype=np.int64)
    multigraph = multigraph.induced(coreness >= (core_edge_counts / core_sizes).max())

    # The best sets nest as the density rises, so the optimum lies inside each round's set.
    while multigraph.size:
        denser = multigraph.induced(_goldberg_cut(multigraph))
        if denser.n == multigraph.n:
            break
        multigraph = denser
    return list(multigraph.ids.tolist())


def _goldberg_cut(multigraph: Multiplex) -> Mask:
    """Return the largest S that maximises ``edges(S) - density * |S|``, at the graph's density."""
    n, m, edges = multigraph.n, multigraph.size, multigraph.layers[0]
    source, sink = n, n + 1
    # Everything is multiplied by 2n, which makes all capacities whole numbers.
    excess = n * edges.degrees(n) - 2 * m
    terminal = np.where(excess > 0, source, sink).astype(np.int32)
    terminal_edges = Edges(terminal, np.arange(n, dtype=np.int32))
    flow_network = Edges.concatenate([edges, terminal_edges]).to_igraph(n + 2)
    capacities = [n] * m + np.abs(excess).tolist()
    # igraph's sink side is what can still reach the sink, so its source side is the largest one.
    side = np.array(flow_network.maxflow(source, sink, capacities).membership, np.int32)
    return np.asarray(side[:n] == side[source])
