"""Run igraph's Leiden algorithm on the constant Potts model or on modularity."""

from __future__ import annotations

import functools
import math
import random

import igraph as ig
import numpy as np
from numpy.typing import NDArray

from ...igraph_workarounds.random_generator import call_with_generator
from ...igraph_workarounds.signals import defer_signals
from ...network.multiplex import Edges, Ints

# One iteration looks at each edge about this many times.
_STEPS_PER_EDGE = 50
# Node weights are rounded down to multiples of this power of two, so their sums are exact. igraph
# 1.0.0 would otherwise take rounding errors for gains, and could move tied vertices forever.
_PRECISION = 2.0**-30


class Leiden:
    """Partitions of one weighted graph. The same edges in the same order give the same results.

    Without a seed, it draws from igraph's current generator. igraph is used here because it is
    much faster than leidenalg.
    """

    def __init__(self, n: int, edges: Edges, seed: int | None) -> None:
        self._graph, self._weights = edges.to_igraph(n), edges.weights.tolist()
        self._generator = None if seed is None else random.Random(seed)

    def partition(self, node_weights: NDArray[np.float64], iterations: int = 1) -> Ints:
        """Return each vertex's community, numbered from 0.

        Each pair of vertices in one community adds the weight of its edge, less the product of its
        two node weights, to the quality that is maximised. So the node weights hold the resolution.
        """
        optimise = functools.partial(
            ig.GraphBase.community_leiden,  # Graph's own method is Python code around this one
            self._graph,
            edge_weights=self._weights,
            node_weights=(np.floor(node_weights / _PRECISION) * _PRECISION).tolist(),
            resolution=1,
            normalize_resolution=False,
            n_iterations=iterations,
        )
        with defer_signals(steps=_STEPS_PER_EDGE * iterations * self._graph.ecount()):
            membership, _ = call_with_generator(self._generator, optimise)
        return np.array(membership, np.int32)


def potts_node_weights(n: int, resolution: float) -> NDArray[np.float64]:
    """Return the node weights of the constant Potts model, whose product is the resolution."""
    return np.full(n, math.sqrt(resolution))


def modularity_node_weights(n: int, edges: Edges) -> NDArray[np.float64]:
    """Return node weights whose product is an edge's expected weight in the configuration model."""
    strength = edges.strengths(n)
    node_weights: NDArray[np.float64] = strength / math.sqrt(strength.sum())
    return node_weights
