"""The statistics of any vertex set, and those among them that take a solve."""

from __future__ import annotations

from ..connectivity.chooser import BackendChooser
from ..network.align import Network
from ..network.multiplex import Ints, Multiplex
from ..solver.feasible_sets import FeasibleSets, edge_connectivity
from ..solver.optimum import OptimumSearch
from . import set_statistics
from .table import Table


def describe_set(network: Network, vertices: Ints) -> Table:
    """A row for each H, on the subgraphs that ``vertices`` induce."""
    inside = network.multiplex.induced_by_ids(vertices)
    connectivity = network.k_scale.value(_edge_connectivity(inside)) if inside.n else None
    return set_statistics.describe(
        Multiplex(inside.ids, inside.layers, network.scales), connectivity
    )


def average_degree(network: Network, vertices: Ints) -> float:
    """Twice the weight of the edges among ``vertices`` over their number, in the sparsest H."""
    layers = zip(network.multiplex.induced_by_ids(vertices).layers[1:], network.scales[1:])
    return float(min(2 * int(h.weights.sum()) * scale.unit for h, scale in layers) / len(vertices))


def top_core(whole: Multiplex) -> Ints:
    """What H alone would say."""
    best = OptimumSearch(BackendChooser(), 1).optimum(whole.without_g(*range(1, len(whole.layers))))
    return best.members if best and best.d else whole.ids


def _edge_connectivity(inside: Multiplex) -> int:
    chooser = BackendChooser()
    label = chooser.feasible_sets(inside, 1, 0)
    if label.min() < 0 or label.min() != label.max():
        return 0
    return edge_connectivity(chooser, FeasibleSets(0, inside, label), known=1)
