"""The statistics that the paper reports for the subgraph that a vertex set induces in H."""

from __future__ import annotations

import math
from typing import NamedTuple

import igraph as ig
import numpy as np

from ..network.multiplex import Edges, Ints, Multiplex
from ..network.scale import Scale
from .table import Table, with_strength_headings

# igraph needs a second or two for this many operations. A statistic that needs more is left out.
_MAX_DISTANCE_OPERATIONS = 5 * 10**8
_MAX_TRIANGLE_OPERATIONS = 2 * 10**9


class _LayerStatistics(NamedTuple):
    """The statistics of one H. The names of the fields are the keys of the table."""

    min_degree: float | None = None
    max_degree: float | None = None
    mean_degree: float | None = None
    diameter: int | None = None
    triangles: int | None = None
    mean_distance: float | None = None


def describe(induced: Multiplex, connectivity: float | None) -> Table:
    """Return a row for each H, given a set's induced subgraphs and its edge connectivity in G."""
    table = Table()
    for edges, scale in zip(induced.layers[1:], induced.scales[1:]):
        statistics = _layer_statistics(induced.n, edges, scale)
        table.append({"size": induced.n, **statistics._asdict(), "edge_connectivity": connectivity})
    return with_strength_headings(table, induced.scales[-1].weighted)


def _layer_statistics(n: int, edges: Edges, scale: Scale) -> _LayerStatistics:
    """Return the statistics of one layer. Distances and triangles ignore the weights."""
    if n == 0:
        return _LayerStatistics()
    degrees = edges.degrees(n)
    strengths = scale.levels(edges.strengths(n))
    graph = edges.to_igraph(n)
    diameter, mean_distance = _distances(graph, degrees)
    return _LayerStatistics(
        min_degree=scale.value(strengths.min()),
        max_degree=scale.value(strengths.max()),
        mean_degree=float(scale.level_value * sum(strengths.tolist()) / n),
        diameter=diameter,
        triangles=_count_triangles(graph, edges, degrees),
        mean_distance=mean_distance,
    )


def _distances(graph: ig.Graph, degrees: Ints) -> tuple[int | None, float | None]:
    """Return the longest and the mean distance over connected pairs, or None if it is too slow."""
    if graph.ecount() == 0:
        return 0, math.nan
    # The breadth-first search from a vertex visits the edges of that vertex's component.
    component = np.array(graph.connected_components().membership, np.int64)
    operations = np.bincount(component) @ np.bincount(component, weights=degrees)
    if operations > _MAX_DISTANCE_OPERATIONS:
        return None, None
    pair_counts = ig.GraphBase.path_length_hist(graph, directed=False)[0]
    total_distance = sum(distance * count for distance, count in enumerate(pair_counts, start=1))
    return len(pair_counts), total_distance / sum(pair_counts)


def _count_triangles(graph: ig.Graph, edges: Edges, degrees: Ints) -> int | None:
    """Return the number of triangles, or None if counting them is too slow."""
    if np.minimum(degrees[edges.u], degrees[edges.v]).sum() > _MAX_TRIANGLE_OPERATIONS:
        return None
    connected_triples = int((degrees * (degrees - 1) // 2).sum())
    if connected_triples == 0:
        return 0
    # The transitivity is the only way to have igraph count triangles without listing them.
    return round(float(graph.transitivity_undirected()) * connected_triples / 3)
