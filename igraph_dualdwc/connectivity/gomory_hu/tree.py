"""Use igraph's Gomory-Hu trees to find which vertices are joined by k paths."""

from __future__ import annotations

import numpy as np

from ...igraph_workarounds.signals import defer_signals
from ...network.multiplex import Edges, Ints, Multiplex

# igraph adds capacities as floats. Sums of up to this many bits are exact, residuals included.
_EXACT_BITS = 51
# This many of a tree's maximum flows cost about as much as one pass over the edges in numpy.
_FLOWS_PER_PASS = 4


def tree_classes(graph: Multiplex, k: Ints) -> Ints | None:
    """Number the classes of vertices that are joined by a flow of k through the whole graph.

    The classes are the components of the Gomory-Hu tree after its edges below k are deleted.

    Capacities that floats cannot add exactly are rounded down first. If a cut is then too close to
    k to tell whether it is below k, the result is None.
    """
    if graph.n == 0:
        return np.empty(0, np.int32)
    edges = graph.layers[0]
    capacity = np.minimum(edges.weights, k[edges.u])  # no cut below k has a heavier edge
    dropped_bits = max(int(capacity.sum()).bit_length() - _EXACT_BITS, 0)
    as_igraph = edges.to_igraph(graph.n)
    as_igraph.es["capacity"] = (capacity >> dropped_bits).tolist()
    kept_tree_edges = []
    with defer_signals(steps=graph.n * graph.size):
        for members in as_igraph.connected_components():
            component, component_k = as_igraph.induced_subgraph(members), int(k[members[0]])
            max_rounding_error = component.ecount() << dropped_bits if dropped_bits else 0
            for tree_edge in component.gomory_hu_tree("capacity").es:
                flow = int(tree_edge["flow"]) << dropped_bits
                if flow >= component_k:
                    kept_tree_edges.append((members[tree_edge.source], members[tree_edge.target]))
                elif flow + max_rounding_error >= component_k:
                    return None
    u, v = np.array(kept_tree_edges, np.int32).reshape(-1, 2).T
    return Edges(u, v).components(graph.n)


def passes_for_tree(graph: Multiplex) -> float:
    """Estimate the cost of `tree_classes`, which runs one flow for each vertex, in passes."""
    return graph.n / _FLOWS_PER_PASS
