"""The statistics of any vertex set, and those among them that take a solve."""

from __future__ import annotations

from ..connectivity.chooser import Engine
from ..network.align import Network
from ..network.multiplex import Ints, Multiplex
from ..solver.feasible_sets import Sets, edge_connectivity
from ..solver.optimum import Search
from . import set_statistics
from .table import Table


def describe_set(network: Network, vertices: Ints) -> Table:
    """A row for each H, on the subgraphs that ``vertices`` induce."""
    inside = network.multiplex.among(vertices)
    connectivity = network.k_scale.value(_edge_connectivity(inside)) if inside.n else None
    return set_statistics.describe(
        Multiplex(inside.ids, inside.layers, network.scales), connectivity
    )


def average_degree(network: Network, vertices: Ints) -> float:
    """Twice the weight of the edges among ``vertices`` over their number, in the sparsest H."""
    layers = zip(network.multiplex.among(vertices).layers[1:], network.scales[1:])
    return float(min(2 * int(h.weights.sum()) * scale.grain for h, scale in layers) / len(vertices))


def top_core(whole: Multiplex) -> Ints:
    """What H alone would say."""
    best = Search(Engine(), 1).optimum(whole.only_hs(*range(1, len(whole.layers))))
    return best.members if best and best.d else whole.ids


def _edge_connectivity(inside: Multiplex) -> int:
    engine = Engine()
    label = engine.feasible_sets(inside, 1, 0)
    if label.min() < 0 or label.min() != label.max():
        return 0
    return edge_connectivity(engine, Sets(0, inside, label), known=1)
