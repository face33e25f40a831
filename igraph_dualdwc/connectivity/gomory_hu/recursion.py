"""The maximal k-edge-connected subgraphs: cut by a Gomory-Hu tree, and recurse on each side.

``k`` is given for each vertex, in steps, and is the same within a component.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ...network.labels import in_marked_set, representative_ids
from ...network.multiplex import Edges, Ints, Multiplex
from .. import cores
from . import reductions
from .tree import tree_classes

#: Told of each costly step before it is taken, as its kind and the graph. It may raise to give up.
Announce = Callable[[str, Multiplex], None]

# igraph's order is quick, and worth another turn while it leaves this share of the vertices.
_QUICK_ORDER_PAYS = 3 / 4
# A turn of contracting costs as much as this many of a tree's flows, which are one a vertex.
_FLOWS_LIKE_A_TURN = 40


def split(multiplex: Multiplex, need: Ints, announce: Announce = lambda step, graph: None) -> Ints:
    """Label the maximal k-edge-connected subgraphs of G; see ``feasible.Split``.

    A tree tells which vertices are joined by k paths through the whole graph. A side that lost an
    edge may have owed its paths to the outside, so it is split again. All such sides recurse
    together, which keeps the calls few and the stack flat.
    """
    g, k = multiplex.only_g().with_positional_ids(), need[0]
    label = np.full(g.n, -1, np.int32)
    while g.n:
        announce("round", g)
        if reductions.is_too_dense_to_cut(g):
            label[g.ids] = g.ids[0]
            break
        if reductions.needs_only_bridges(g, k[g.ids]):
            label[g.ids] = representative_ids(reductions.without_bridges(g, k[g.ids]), g.ids)
            break
        side, edges = classes(g, k[g.ids], announce), g.layers[0]
        cut = edges.where(side[edges.u] != side[edges.v])
        changed = in_marked_set(side, cut.degrees(g.n) > 0)
        label[g.ids[~changed]] = representative_ids(side, g.ids)[~changed]
        g = g.split_by_label(np.where(changed, side, -1))
        g = cores.core(g, k[None, g.ids])
    return label


def classes(g: Multiplex, k: Ints, announce: Announce) -> Ints:
    """Label the sides of some cuts below k: at least one in each component that has any.

    The tree is built only for what is left when ``reductions`` has contracted all that pays.
    """
    rest, quick = _Contracted(g, k), True
    tree_is_due = g.n <= _FLOWS_LIKE_A_TURN
    while n := rest.graph.n:
        if tree_is_due:
            announce("tree", rest.graph)
            if (found := tree_classes(rest.graph, rest.k)) is not None:
                return rest.sides(found)
        if quick and not tree_is_due:
            rest.merge(reductions.quick_runs(rest.graph, rest.k))
        else:  # this order always contracts an edge, so it settles what is too fine for a tree
            announce("order", rest.graph)
            rest.merge(reductions.weighed_runs(rest.graph, rest.k))
        stalled = not quick and n - rest.graph.n <= _FLOWS_LIKE_A_TURN
        tree_is_due = stalled or rest.graph.n <= _FLOWS_LIKE_A_TURN
        quick = quick and rest.graph.n <= _QUICK_ORDER_PAYS * n
    return rest.side


class _Contracted:
    """G with groups of k-connected vertices merged, each under the id of one member."""

    def __init__(self, g: Multiplex, k: Ints) -> None:
        self.graph, self._k = Multiplex.of(g.n, g.layers[0]), k
        self.side = self.graph.ids

    @property
    def k(self) -> Ints:
        return self._k[self.graph.ids]

    def sides(self, group: Ints) -> Ints:
        """The side of each vertex of G, once these groups of the graph's vertices are merged."""
        renamed = np.arange(len(self.side), dtype=np.int32)
        renamed[self.graph.ids] = representative_ids(group, self.graph.ids)
        return renamed[self.side]

    def merge(self, group: Ints) -> None:
        """Merge each group, numbered from 0. One with under k edges out is a side, and leaves."""
        self.side, ids = self.sides(group), np.empty(int(group.max()) + 1, np.int32)
        ids[group] = self.side[self.graph.ids]
        edges = self.graph.layers[0].renumbered(group)
        merged = Multiplex(ids, (Edges.simple(*edges.ends, edges.weights),), self.graph.scales)
        self.graph = cores.core(merged, self._k[None, ids])
