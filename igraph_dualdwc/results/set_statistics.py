"""The figures that the paper reports for a vertex set."""

from __future__ import annotations

import math
from typing import Any

import igraph as ig
import numpy as np

from ..network.multiplex import Edges, Ints, Multiplex
from ..network.scale import Scale
from .table import Table, of_strengths

_H_KEYS = "min_degree", "max_degree", "mean_degree", "diameter", "triangles", "mean_distance"

# Each is a second or two of igraph's time. Past them, a figure is skipped.
_MAX_DISTANCE_STEPS = 5 * 10**8
_MAX_TRIANGLE_STEPS = 2 * 10**9


def describe(inside: Multiplex, connectivity: float | None) -> Table:
    """A row for each H, given what a set induces and the edge connectivity of that in G."""
    n = inside.n
    rows = Table(
        {
            "size": n,
            **(_density(n, edges, scale) if n else dict.fromkeys(_H_KEYS)),
            "edge_connectivity": connectivity,
        }
        for edges, scale in zip(inside.layers[1:], inside.scales[1:])
    )
    return of_strengths(rows, inside.scales[-1].weighted)


def _density(n: int, edges: Edges, scale: Scale) -> dict[str, Any]:
    degree = edges.degrees(n)
    strength = scale.levels(edges.strengths(n))
    graph = edges.to_igraph(n)
    diameter, mean_distance = _distances(graph, degree)
    figures = (
        scale.value(strength.min()),
        scale.value(strength.max()),
        float(scale.unit * sum(strength.tolist()) / n),
        diameter,
        _triangles(graph, edges, degree),
        mean_distance,
    )
    return dict(zip(_H_KEYS, figures))


def _distances(graph: ig.Graph, degree: Ints) -> tuple[int | None, float | None]:
    """The longest and the mean distance over connected pairs."""
    if graph.ecount() == 0:
        return 0, math.nan
    # A search from each vertex covers that vertex's component, and no more.
    component = np.array(graph.connected_components().membership)
    if np.bincount(component) @ np.bincount(component, degree) > _MAX_DISTANCE_STEPS:
        return None, None
    pairs = ig.GraphBase.path_length_hist(graph, directed=False)[0]
    return len(pairs), sum(i * count for i, count in enumerate(pairs, 1)) / sum(pairs)


def _triangles(graph: ig.Graph, edges: Edges, degree: Ints) -> int | None:
    if np.minimum(degree[edges.u], degree[edges.v]).sum() > _MAX_TRIANGLE_STEPS:
        return None
    # igraph counts triangles without listing them only on the way to the transitivity.
    wedges = int((degree * (degree - 1) // 2).sum())
    return round(float(graph.transitivity_undirected()) * wedges / 3) if wedges else 0
