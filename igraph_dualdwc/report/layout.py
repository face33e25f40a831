"""Place and order vertices without randomness: igraph's force layouts draw from ``random``."""

from __future__ import annotations

from collections.abc import Sequence

import igraph as ig
import numpy as np
from numpy.typing import NDArray

from ..network.multiplex import Edges, Ints

_MAX_FOR_SPRINGS = 400
_PIVOTS = 40
_MAX_STEPS_FOR_COMMUNITIES = 10**9
_CLEAR_MODULARITY = 0.15


def thinned(edges: Edges, most: int) -> Edges:
    """At most ``most`` edges, sampled the same way every time."""
    if edges.size <= most:
        return edges
    return edges.where(np.random.default_rng(0).permutation(edges.size) < most)


def positions(n: int, edges: Edges) -> NDArray[np.float64]:
    """Coordinates from -1 to 1 for the vertices of a connected graph."""
    graph = edges.to_igraph(n)
    if edges.size > 8 * n:
        # In a dense graph all distances are alike; a sparser one shows the shape.
        sample = thinned(edges, 8 * n)
        # Random weights, since a breadth-first tree has hubs that would show as false clusters.
        graph = graph.spanning_tree(np.random.default_rng(0).random(edges.size).tolist())
        graph.add_edges(zip(sample.u.tolist(), sample.v.tolist()))
    if n <= _MAX_FOR_SPRINGS:
        start = graph.layout_circle().coords
        xy = np.array(graph.layout_kamada_kawai(seed=start).coords)
    else:
        xy = _pivot_scaling(graph)
    xy -= (xy.max(axis=0) + xy.min(axis=0)) / 2
    scaled: NDArray[np.float64] = xy / np.abs(xy).max()
    return scaled


def _pivot_scaling(graph: ig.Graph) -> NDArray[np.float64]:
    """Classical scaling on the distances to a few pivots, which takes linear time."""
    rng = np.random.default_rng(0)
    pivots = rng.choice(graph.vcount(), _PIVOTS, replace=False).tolist()
    squares = np.array(graph.distances(pivots), float).T ** 2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    directions = np.linalg.eigh(squares.T @ squares)[1][:, -2:]
    xy = squares @ directions
    # Vertices at the same distances from all pivots would hide each other.
    jittered: NDArray[np.float64] = xy + rng.normal(0, 0.01 * xy.std(), xy.shape)
    return jittered


def matrix_order(n: int, layers: Sequence[Edges]) -> Ints:
    """Vertices by community, if all layers together have clear ones; then by falling strength."""
    strength = np.zeros(n)
    for edges in layers:
        own = edges.strengths(n).astype(float)
        strength += own / (own.mean() or 1)
    # Each layer has the same say, however many edges it has and whatever they weigh.
    shares = [Edges(*e.ends, e.weights / e.weights.sum(dtype=float)) for e in layers if e.size]
    joined = Edges.concatenate(shares)
    union = Edges.simple(*joined.ends, joined.w)
    community = np.zeros(n, np.int64)
    if union.size * n <= _MAX_STEPS_FOR_COMMUNITIES:
        found = union.to_igraph(n).community_fastgreedy(union.weights.tolist()).as_clustering()
        if found.modularity > _CLEAR_MODULARITY:
            community = np.array(found.membership)
    return np.lexsort((-strength, community, -np.bincount(community)[community]))
