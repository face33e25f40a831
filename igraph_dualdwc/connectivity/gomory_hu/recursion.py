"""Find the maximal k-edge-connected subgraphs: cut by a Gomory-Hu tree, and recurse on each side.

Here ``k`` is an array that gives each vertex's k in units of weight. It is constant within each
component. The graph must be a k-core. A function returns None if it reaches its work limit.
"""

from __future__ import annotations

import numpy as np

from ...network.labels import in_marked_set, representative_ids
from ...network.multiplex import Ints, Mask, Multiplex
from ..backend import WorkLimit
from . import cores
from .reductions import ContractedGraph
from .special_cases import (
    bridges_suffice,
    components_without_bridges,
    density_rules_out_cuts,
    is_joined_by_short_paths,
)
from .tree import passes_for_tree, tree_classes


def split_recursively(graph: Multiplex, k: Ints, limit: WorkLimit) -> Ints | None:
    """Return the labels of the maximal k-edge-connected subgraphs.

    A tree tells which vertices are joined by k paths through the whole graph. If a side has lost
    edges, some of its paths may have run outside it, so it must be split again. A side that has
    lost none is k-edge-connected. The recursion is written as a loop in which all open sides are
    split together, which keeps the calls into igraph few and cannot overflow the stack.
    """
    if bridges_suffice(graph, k):
        return components_without_bridges(graph, k, limit)
    if is_joined_by_short_paths(graph, k):
        return np.zeros(graph.n, np.int32)
    labels = np.full(graph.n, -1, np.int32)
    rest = graph
    while rest.n:
        positions = graph.positions_of(rest)
        sides = sides_of_small_cuts(rest, k[positions], limit)
        if sides is None:
            return None
        must_recurse = in_marked_set(sides, _has_cut_edge(rest, sides))
        labels[positions[~must_recurse]] = representative_ids(sides, positions)[~must_recurse]
        if not must_recurse.any():
            break
        rest = rest.split_by_label(np.where(must_recurse, sides, -1))
        rest = cores.core(rest, k[None, graph.positions_of(rest)])
    return labels


def sides_of_small_cuts(graph: Multiplex, k: Ints, limit: WorkLimit) -> Ints | None:
    """Label the parts that remain when the graph is divided along cuts of weight below k.

    A component that has such a cut is always divided, though perhaps not along all of its cuts.
    The Gomory-Hu tree is built on a copy of the graph that has been contracted and peeled. Neither
    operation divides a k-edge-connected subgraph.
    """
    if density_rules_out_cuts(graph):
        return np.zeros(graph.n, np.int32)
    contracted = ContractedGraph(graph, k)
    if not contracted.shrink_for_tree(limit):
        return None
    if not limit.charge(contracted.graph, passes_for_tree(contracted.graph)):
        return None
    classes = tree_classes(contracted.graph, contracted.k)
    if classes is None:  # the capacities have too many digits for igraph's floats
        return contracted.sides_without_tree(limit)
    return contracted.expand(classes)


def _has_cut_edge(graph: Multiplex, sides: Ints) -> Mask:
    """Return, for each vertex, whether it has a neighbour on another side."""
    if sides.min() == sides.max():
        return np.zeros(graph.n, bool)
    edges = graph.layers[0]
    cut_edges = edges.where(sides[edges.u] != sides[edges.v])
    return cut_edges.degrees(graph.n) > 0
