"""Describe any vertex set, including the properties that need the solver."""

from __future__ import annotations

import numpy as np

from ..connectivity.chooser import BackendChooser
from ..network.align import Network
from ..network.multiplex import Ints, Multiplex
from ..solver.feasible_sets import FeasibleSets, edge_connectivity
from ..solver.optimum import OptimumSearch
from . import set_statistics
from .table import Table


def describe_set(network: Network, vertices: Ints) -> Table:
    """Return the statistics of the subgraphs that `vertices` induce, with a row for each H."""
    induced = network.multiplex.induced_by_ids(vertices)
    connectivity = network.k_scale.value(_edge_connectivity(induced)) if induced.n else None
    # Each H is reported on its own scale, and not on the common one that the solver uses.
    on_separate_scales = Multiplex(induced.ids, induced.layers, network.scales)
    return set_statistics.describe(on_separate_scales, connectivity)


def average_degree(network: Network, vertices: Ints) -> float:
    """Return the average degree or strength among `vertices`, in the H where it is lowest."""
    induced = network.multiplex.induced_by_ids(vertices)
    total_weights = [
        int(edges.weights.sum(dtype=np.int64)) * scale.level_value
        for edges, scale in zip(induced.layers[1:], network.scales[1:])
    ]
    return float(2 * min(total_weights) / len(vertices))


def top_core(whole: Multiplex) -> Ints:
    """Return the vertices of the innermost core of H, which is the answer if G is ignored.

    If H has no 1-core, all the vertices are returned.
    """
    h_layers = range(1, len(whole.layers))
    best = OptimumSearch(BackendChooser(), 1).optimum(whole.with_h_as_g(*h_layers))
    return best.members if best and best.d else whole.ids


def _edge_connectivity(induced: Multiplex) -> int:
    """Return the edge connectivity of G in `induced`, as a level. It is 0 if G is disconnected."""
    chooser = BackendChooser()
    label = chooser.feasible_labels(induced, 1, 0)
    if label.min() < 0 or label.min() != label.max():
        return 0
    return edge_connectivity(chooser, FeasibleSets(0, induced, label), known=1)
