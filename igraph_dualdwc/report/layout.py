"""Place and order vertices in the same way every time.

igraph's force-directed layouts start from Python's global random generator. They would differ
between calls and change the caller's random state, so they are used only with a fixed start.
"""

from __future__ import annotations

from collections.abc import Sequence

import igraph as ig
import numpy as np
from numpy.typing import NDArray

from ..network.multiplex import Edges, Ints, Mask

#: An array with a row of x and y for each vertex.
Points = NDArray[np.float64]

# If a graph has more edges per vertex than this, its layout uses only a sample of the edges.
_MAX_EDGES_PER_VERTEX = 8
_MAX_VERTICES_FOR_KAMADA_KAWAI = 400
_PIVOT_COUNT = 40
# Communities are not looked for if the number of vertices times that of edges exceeds this.
_MAX_WORK_FOR_COMMUNITIES = 10**9
# Communities with a lower modularity are too weak to order a matrix by.
_MIN_MODULARITY = 0.15


def sample_edges(edges: Edges, most: int) -> Edges:
    """Return at most `most` of the edges, chosen uniformly and in the same way every time."""
    if edges.size <= most:
        return edges
    return edges.where(np.random.default_rng(0).permutation(edges.size) < most)


def positions(n: int, edges: Edges) -> Points:
    """Return coordinates between -1 and 1 that put adjacent vertices near each other."""
    graph = edges.to_igraph(n)
    if edges.size > _MAX_EDGES_PER_VERTEX * n:
        # In a dense graph all distances are similar, so a sparse subgraph shows the shape better.
        # A random spanning tree keeps it connected. A breadth-first tree would not do, because its
        # hubs would look like clusters.
        graph = graph.spanning_tree(np.random.default_rng(0).random(edges.size).tolist())
        sample = sample_edges(edges, _MAX_EDGES_PER_VERTEX * n)
        graph.add_edges(zip(sample.u.tolist(), sample.v.tolist()))
    if n <= _MAX_VERTICES_FOR_KAMADA_KAWAI:
        start = graph.layout_circle().coords
        points = np.array(graph.layout_kamada_kawai(seed=start).coords, np.float64)
    else:
        points = _pivot_mds(graph)
    points -= (points.max(axis=0) + points.min(axis=0)) / 2
    points /= np.abs(points).max() or 1
    return points


def on_circle(points: Points, together: Mask | None = None) -> Points:
    """Space the points evenly on the unit circle, keeping their order around the origin.

    The points of `together` form one arc, which is centred on their mean direction.
    """
    angles = np.arctan2(points[:, 1], points[:, 0])
    if together is not None:
        x, y = points[together].mean(axis=0)
        angles = (angles - np.arctan2(y, x)) % (2 * np.pi)
        # The others now lie between 0 and 2 pi. The arc gets the negative angles before them.
        angles[together] = (angles[together] + np.pi) % (2 * np.pi) - 2 * np.pi
    angles = _ranks(angles) * 2 * np.pi / len(points)
    return np.column_stack([np.cos(angles), np.sin(angles)])


def around_centre(points: Points, central: Mask) -> Points:
    """Spread the `central` points over a disc, and the others over a ring around it."""
    # The disc's area follows its share of the points, within limits that keep both parts visible.
    radius = float(np.clip(np.sqrt(central.mean()), 0.5, 0.75))
    spread = np.empty_like(points)
    spread[central] = _on_ring(points[central], 0, radius)
    spread[~central] = _on_ring(points[~central], radius + 0.15, 1)
    return spread


def _on_ring(points: Points, inner: float, outer: float) -> Points:
    """Spread points evenly between two radii, keeping their order by angle and by distance."""
    centred = points - points.mean(axis=0)
    shares = (_ranks(np.linalg.norm(centred, axis=1)) + 0.5) / len(points)
    radii = np.sqrt(inner**2 + shares * (outer**2 - inner**2))
    return on_circle(centred) * radii[:, None]


def _ranks(values: NDArray[np.float64]) -> Ints:
    return np.argsort(np.argsort(values))


def _pivot_mds(graph: ig.Graph) -> Points:
    """Lay out a graph in linear time, from its distances to a few pivot vertices (Pivot MDS)."""
    rng = np.random.default_rng(0)
    pivots = rng.choice(graph.vcount(), _PIVOT_COUNT, replace=False).tolist()
    distances = np.array(graph.distances(pivots), np.float64).T
    unreachable = np.isinf(distances)
    distances[unreachable] = distances[~unreachable].max() + 1
    squares = distances**2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    _, eigenvectors = np.linalg.eigh(squares.T @ squares)
    points: Points = squares @ eigenvectors[:, -2:]
    # Without jitter, vertices with the same distances to all pivots would hide each other.
    return points + rng.normal(0, 0.01 * points.std(), points.shape)


def matrix_order(n: int, layers: Sequence[Edges]) -> Ints:
    """Order the vertices by community, the largest first, and then by descending strength."""
    relative_strength = np.zeros(n, np.float64)
    for edges in layers:
        strength = edges.strengths(n).astype(np.float64)
        relative_strength += strength / (strength.mean() or 1)
    community = _communities(n, layers)
    community_size = np.bincount(community)[community]
    return np.lexsort((-relative_strength, community, -community_size))


def _communities(n: int, layers: Sequence[Edges]) -> Ints:
    """Return each vertex's community in the sum of the layers, or zeros if there are none."""
    # Every layer gets a total weight of 1, so that all layers count equally.
    normalised = [
        Edges(edges.u, edges.v, edges.weights / edges.weights.sum(dtype=np.float64))
        for edges in layers
        if edges.size
    ]
    all_edges = Edges.concatenate(normalised)
    union = Edges.simple(all_edges.u, all_edges.v, all_edges.w)
    if union.size * n <= _MAX_WORK_FOR_COMMUNITIES:
        dendrogram = union.to_igraph(n).community_fastgreedy(union.weights.tolist())
        clustering = dendrogram.as_clustering()
        if clustering.modularity > _MIN_MODULARITY:
            return np.array(clustering.membership, np.int64)
    return np.zeros(n, np.int64)
