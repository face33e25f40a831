"""Read the classes of k-connected vertices off Gomory-Hu trees."""

from __future__ import annotations

import contextlib

import numpy as np

from ...network.multiplex import Edges, Ints, Multiplex
from ...runtime.interrupts import defer_signals

# igraph adds capacities as floats, which are exact up to this many bits, with room for a residual.
_EXACT_BITS = 51
# A tree takes about vertices times edges steps, and this many take a fraction of a second.
_BRIEF = 10**7


def tree_classes(g: Multiplex, k: Ints) -> Ints | None:
    """Number the classes of vertices that k paths join: a tree's parts without its edges below k.

    Very fine capacities lose their last bits first. None if a cut is then too close to k to tell.
    """
    edges = g.layers[0]
    capacity = np.minimum(edges.weights, k[edges.u])
    lost = max(int(capacity.sum()).bit_length() - _EXACT_BITS, 0)
    graph = edges.to_igraph(g.n)
    graph.es["capacity"] = (capacity >> lost).tolist()
    strong = []
    with defer_signals() if g.n * g.size <= _BRIEF else contextlib.nullcontext():
        for members in graph.connected_components():
            part, need = graph.induced_subgraph(members), int(k[members[0]])
            for edge in part.gomory_hu_tree("capacity").es:
                if int(edge["flow"]) << lost >= need:
                    strong.append((members[edge.source], members[edge.target]))
                elif lost and (int(edge["flow"]) + part.ecount()) << lost >= need:
                    return None
    u, v = np.array(strong, np.int32).reshape(-1, 2).T
    return Edges(u, v).components(g.n)
