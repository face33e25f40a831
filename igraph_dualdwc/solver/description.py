"""The statistics of any vertex set, with the one among them that takes cuts."""

from __future__ import annotations

from ..connectivity.engine import Engine
from ..network.multiplex import Ints, Multiplex
from ..report import statistics
from ..report.table import Table


def describe_set(whole: Multiplex, vertices: Ints) -> Table:
    """A row for each H, on the subgraphs that ``vertices`` induce."""
    inside = whole.among(vertices)
    return statistics.describe(inside, _edge_connectivity(inside) if inside.n else None)


def _edge_connectivity(inside: Multiplex) -> int:
    engine = Engine()
    label = engine.refine(inside, 1, 0)
    if label.min() < 0 or label.min() != label.max():
        return 0
    return engine.connectivity(inside, known=1)
