"""Reductions on whole arrays, in numpy and igraph, for all parts of a graph at once."""

from __future__ import annotations

import igraph as ig
import numpy as np

from ..network.multiplex import Edges, Ints, Multiplex


def peel_in_bulk(multiplex: Multiplex, k: int, d: int) -> tuple[Multiplex, Ints]:
    """Drop vertices of low degree for as long as a round removes a good share of the edges.

    Returns what is left, and where its vertices were. A slow cascade is left for a queue.
    """
    place: Ints = np.arange(multiplex.n)
    while multiplex.n:
        before = multiplex.size
        keep = multiplex.satisfied(k, d)
        multiplex, place = multiplex.induced(keep), place[keep]
        if 16 * multiplex.size >= 15 * before:
            break
    return multiplex, place


def components(graph: ig.Graph) -> Ints:
    return np.array(graph.connected_components().membership, np.int32)


def without_bridges(graph: ig.Graph) -> ig.Graph:
    graph.delete_edges(graph.bridges())
    return graph


def connected_runs(n: int, edges: Edges, k: int) -> Ints:
    """Label vertices that are provably k-connected to each other, in a multigraph.

    In a maximum-adjacency order, a vertex with k earlier neighbours is k-connected to the one
    just before it (Nagamochi and Ibaraki). igraph's search gives that order by falling rank and
    sees parallel edges as one, so they are counted once here too. Separately, k parallel edges
    are k paths.
    """
    distinct, multiplicity = merge_parallel(edges)
    rank = np.array(distinct.to_igraph(n).maximum_cardinality_search()[0])
    position = n - 1 - rank
    earlier = np.bincount(np.maximum(position[distinct.u], position[distinct.v]), minlength=n)
    run = (np.cumsum(earlier < k) - 1)[position]
    thick = distinct.where(multiplicity >= k).renumbered(run)
    return components(thick.to_igraph(int(run.max()) + 1))[run]


def merge_parallel(edges: Edges) -> tuple[Edges, Ints]:
    """The distinct edges, and how often each occurs."""
    low, high = np.minimum(*edges).astype(np.int64), np.maximum(*edges)
    keys, multiplicity = np.unique((low << 32) | high, return_counts=True)
    return Edges((keys >> 32).astype(np.int32), keys.astype(np.int32)), multiplicity
