"""Feasible sets on igraph's primitives: cores, bridges, contraction and Gomory-Hu trees."""

from __future__ import annotations

import numpy as np

from ..network.multiplex import Edges, Ints, Multiplex, new_ids
from . import reductions
from .local_flow.runtime import joint_core


def feasible_parts(multiplex: Multiplex, k: int, d: int) -> Ints:
    """Label the maximal (k, d)-feasible sets; -1 for a vertex in none.

    Each round splits all open parts together. A part that lost an edge is split again, since
    it may have owed its paths, or its degrees, to the outside.
    """
    label = np.full(multiplex.n, -1, np.int32)
    place: Ints = np.arange(multiplex.n)
    while multiplex.n:
        multiplex, kept = _core(multiplex, k, d)
        place = place[kept]
        if not multiplex.n:
            break
        side = split(multiplex.n, multiplex.layers[0], k)
        u, v = (side[ends] for ends in multiplex.layers[0])
        multiplex = multiplex.separated(side)
        unsettled = np.zeros(multiplex.n, bool)
        unsettled[np.r_[u[u != v], v[u != v], side[~multiplex.satisfied(k, d)]]] = True
        final = ~unsettled[side]
        # A final part is named after one of its members, so no two rounds share a name.
        member = np.zeros(multiplex.n, np.int32)
        member[side] = place
        label[place[final]] = member[side[final]]
        multiplex, place = multiplex.induced(~final), place[~final]
    return label


def _core(multiplex: Multiplex, k: int, d: int) -> tuple[Multiplex, Ints]:
    multiplex, place = reductions.peel_in_bulk(multiplex, k, d)
    if multiplex.n and not multiplex.satisfied(k, d).all():
        # igraph has no core of several graphs, and its cores by turns can take a round for
        # each vertex.
        keep = joint_core(multiplex, k, d)
        return multiplex.induced(keep), place[keep]
    return multiplex, place


def split(n: int, edges: Edges, k: int) -> Ints:
    """Label the vertices, from 0 to under n, so that only cuts below k run between labels.

    A component that has such a cut gets several labels.
    """
    if k <= 2:
        graph = edges.to_igraph(n)
        return reductions.components(graph if k == 1 else reductions.without_bridges(graph))
    side = np.empty(n, np.int32)
    vertices: Ints = np.arange(n)  # those not yet settled
    image: Ints = np.arange(n)  # and where each is in the contracted graph
    sides = 0
    while True:
        run = reductions.connected_runs(n, edges, k)
        runs = int(run.max()) + 1
        image, edges = run[image], edges.renumbered(run)
        # coreness() counts parallel edges, so this peels contracted vertices too.
        keep = np.array(edges.to_igraph(runs).coreness()) >= k
        settled = ~keep[image]
        side[vertices[settled]] = sides + (np.cumsum(~keep) - 1)[image[settled]]
        sides += int((~keep).sum())
        new_id = new_ids(keep)
        vertices, image = vertices[~settled], new_id[image[~settled]]
        edges = edges.renumbered(new_id)
        before, n = n, int(keep.sum())
        if n == 0:
            return side
        # A round costs about as much as ten of the n flows that a tree takes.
        if before - n < 10:
            side[vertices] = sides + _tree_classes(n, edges, k)[image]
            return side


def _tree_classes(n: int, edges: Edges, k: int) -> Ints:
    """Label the classes of k-connected vertices, with one Gomory-Hu tree a component."""
    distinct, multiplicity = reductions.merge_parallel(edges)
    graph = distinct.to_igraph(n)
    graph.es["capacity"] = multiplicity.tolist()
    strong = []
    for members in graph.connected_components():
        tree = graph.induced_subgraph(members).gomory_hu_tree("capacity")
        strong += [(members[e.source], members[e.target]) for e in tree.es.select(flow_ge=k)]
    u, v = np.array(strong, np.int32).reshape(-1, 2).T
    return reductions.components(Edges(u, v).to_igraph(n))
