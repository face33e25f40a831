"""Feasible sets on igraph's primitives: components, bridges, contraction and Gomory-Hu trees."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import igraph as ig
import numpy as np

from ..network.multiplex import Edges, Ints, Multiplex
from ..runtime.interrupts import Result, held_back
from . import cores
from .local_flow import contraction
from .local_flow.runtime import INTERPRETED, Interpreted

#: Gives the kernels for a job of so many edges. Without it, trees do all that is left.
Flows = Callable[[int], Interpreted] | None

# Up to this many vertices, a tree is quicker than interpreted flows.
_SMALL = 50
# Rounds that leave most of the work open, before it is taken to be a cascade of cuts.
_SLOW_ROUNDS = 3


def feasible_parts(multiplex: Multiplex, need: Ints, flows: Flows) -> Ints:
    """Label the maximal feasible sets; -1 for a vertex in none.

    Each round splits all open parts together. A part that lost an edge is split again, since
    it may have owed its paths, or its degrees, to the outside.
    """
    label = np.full(multiplex.n, -1, np.int32)
    place: Ints = np.arange(multiplex.n)
    slow_rounds = 0
    while multiplex.n:
        multiplex, kept = cores.core(multiplex, need[:, place])
        place, size = place[kept], multiplex.size
        if not multiplex.n:
            break
        n, g, own = multiplex.n, multiplex.layers[0], need[:, place]
        side = None if flows and slow_rounds > _SLOW_ROUNDS else split(n, g, own[0], flows)
        if side is None:
            assert flows
            side = flows(size).feasible_parts(multiplex, own, _sides_by_need(own[0]))
            final = side >= 0
            unsettled = np.zeros(n, bool)
        else:
            u, v = side[g.u], side[g.v]
            multiplex = multiplex.separated(side)
            unsettled = np.zeros(n, bool)
            if side.any():
                unsettled[np.r_[u[u != v], v[u != v], side[cores.short(multiplex, own)]]] = True
            unsettled = unsettled[side]
            final = ~unsettled
        # A final part is named after one of its members, so no two rounds share a name.
        member = np.zeros(n, np.int32)
        member[side[final]] = place[final]
        label[place[final]] = member[side[final]]
        if not unsettled.any():
            break
        multiplex, place = multiplex.induced(unsettled), place[unsettled]
        slow_rounds += 4 * multiplex.size > 3 * size
    return label


def _sides_by_need(k: Ints) -> Ints:
    """The kernels want one k in each set that they are given."""
    return np.searchsorted(np.unique(k), k)


def _shielded(call: Callable[..., Result], *arguments: Any) -> Result:
    with held_back():
        return call(*arguments)


def components(graph: ig.Graph) -> Ints:
    # The subclass's method would also build a clustering, and check it in Python.
    return np.array(_shielded(ig.GraphBase.connected_components, graph), np.int32)


def split(n: int, edges: Edges, k: Ints, flows: Flows = None) -> Ints | None:
    """Label the vertices, from 0 to under n, so that only cuts below k run between labels.

    A component that has such a cut gets several labels. ``k`` is given for each vertex, and is
    the same within a component. None if little contracts, so that ``flows`` had better do it all.
    """
    size = edges.size
    side = np.empty(n, np.int32)
    vertices: Ints = np.arange(n)  # those not yet settled
    image: Ints = np.arange(n)  # and where each is in the contracted graph
    sides = 0
    exact_order = False
    while True:
        if edges.w is None and k.max() <= 2 and edges.size <= 8 * n:
            side[vertices] = sides + _without_bridges(n, edges, k)[image]
            return side
        run = _ordered_runs(n, edges, k) if exact_order else connected_runs(n, edges, k)
        runs = int(run.max()) + 1
        edges = edges.renumbered(run)
        run_k = np.empty(runs, np.int64)
        run_k[run] = k
        merged = Multiplex.of(runs, Edges.simple(*edges.ends, edges.weights))
        rest, kept = cores.core(merged, run_k[None])
        new_id = np.full(runs, -1)
        new_id[kept] = np.arange(rest.n)
        image = run[image]
        settled = new_id[image] < 0
        side[vertices[settled]] = sides + (np.cumsum(new_id < 0) - 1)[image[settled]]
        sides += runs - rest.n
        vertices, image = vertices[~settled], new_id[image[~settled]]
        before, n, edges, k = n, rest.n, rest.layers[0], run_k[kept]
        if n == 0:
            return side
        if 4 * n <= 3 * before:
            exact_order = False
        elif flows and n > _SMALL and 2 * edges.size > size:
            return None
        elif not exact_order and not flows:
            exact_order = True
        # Such a round costs about as much as thirty of the n flows that a tree takes.
        elif flows or before - n < 30:
            if n <= _SMALL:
                classes = _shielded(_tree_classes, n, edges, k)
            else:  # a large tree takes too long to hold Ctrl-C back
                classes = None if flows else _tree_classes(n, edges, k)
            if classes is None:
                kernels = flows(edges.size) if flows else INTERPRETED
                found = kernels.feasible_parts(rest, k[None], _sides_by_need(k))
                alone = np.where(found < 0, n + np.arange(n), found)
                classes = np.unique(alone, return_inverse=True)[1]
            side[vertices] = sides + classes[image]
            return side


def _without_bridges(n: int, edges: Edges, k: Ints) -> Ints:
    graph = edges.to_igraph(n)
    if k.max() == 2 and len(bridges := np.array(_shielded(graph.bridges), np.intp)):
        _shielded(graph.delete_edges, bridges[k[edges.u[bridges]] == 2].tolist())
    return components(graph)


def connected_runs(n: int, edges: Edges, k: Ints) -> Ints:
    """Label vertices that are provably k-connected to each other.

    An edge of weight k joins its ends. And in a maximum-adjacency order, a vertex with k earlier
    neighbours is k-connected to the one just before it (Nagamochi and Ibaraki). igraph's search
    gives that order by falling rank, but counts each neighbour once, whatever the edges weigh.
    """
    if edges.w is not None:
        run = components(edges.where(edges.w >= k[edges.u]).to_igraph(n))
        if 4 * run.max() < 3 * n or k.min() > n:
            return run
    # What holds in a subgraph holds in the graph, and a dense one has edges to spare.
    stride = max(int(edges.size / (2 * k.sum(dtype=float) + 2 * n)), 1)
    sample = Edges.simple(edges.u[::stride], edges.v[::stride])
    position = n - 1 - np.array(sample.to_igraph(n).maximum_cardinality_search()[0])
    earlier = np.bincount(np.maximum(position[sample.u], position[sample.v]), minlength=n)
    wanted = np.empty(n, np.int64)
    wanted[position] = k
    ordered: Ints = (np.cumsum(earlier < wanted) - 1)[position]
    return ordered if edges.w is None or ordered.max() < run.max() else run


def _ordered_runs(n: int, edges: Edges, k: Ints) -> Ints:
    """The same with the weights counted, by the interpreted kernel."""
    graph = INTERPRETED.adjacency(Multiplex.of(n, edges))
    found, runs = np.empty(n, np.int32), 0
    for own in np.unique(k).tolist():
        run, order, heap, place = np.zeros((4, n), np.int32)
        run[k != own] = -1
        INTERPRETED.call(contraction.weighed_runs, *graph, own, order, run, [0] * n, heap, place)
        found[k == own] = runs + run[k == own]
        runs += int(run.max()) + 1
    return found


def _tree_classes(n: int, edges: Edges, k: Ints) -> Ints | None:
    """Label the classes of k-connected vertices, with one Gomory-Hu tree a component.

    igraph adds capacities as floats, so very fine ones lose their last bits first. None if a cut
    is then too close to k to tell.
    """
    capacity = np.minimum(edges.weights, k[edges.u])
    lost = max(int(capacity.sum()).bit_length() - 51, 0)
    graph = edges.to_igraph(n)
    graph.es["capacity"] = (capacity >> lost).tolist()
    strong = []
    for members in graph.connected_components():
        part = graph.induced_subgraph(members)
        need = int(k[members[0]])
        for edge in part.gomory_hu_tree("capacity").es:
            if int(edge["flow"]) << lost >= need:
                strong.append((members[edge.source], members[edge.target]))
            elif lost and (int(edge["flow"]) + part.ecount()) << lost >= need:
                return None
    u, v = np.array(strong, np.int32).reshape(-1, 2).T
    return components(Edges(u, v).to_igraph(n))
