"""Run igraph's Leiden algorithm on the constant Potts model, with a seed of our own."""

from __future__ import annotations

import random

import numpy as np
from numpy.typing import NDArray

from ...igraph_workarounds.random_generator import igraph_draws_from
from ...igraph_workarounds.signals import defer_signals
from ...network.multiplex import Edges, Ints

# One run looks at each edge about this many times.
_STEPS_PER_EDGE = 50


class Leiden:
    """Partitions of one weighted graph. The same edges in the same order give the same results.

    igraph is used here because leidenalg takes 20 to 30 times as long.
    """

    def __init__(self, n: int, edges: Edges, seed: int) -> None:
        self._graph, self._weights = edges.to_igraph(n), edges.weights.tolist()
        self._generator = random.Random(seed)

    def partition(self, sizes: NDArray[np.float64]) -> Ints:
        """Return each vertex's community, numbered from 0.

        Each pair of vertices u, v in one community adds ``weight(u, v) - sizes[u] * sizes[v]`` to
        the quality that is maximised, so the resolution is part of the sizes.
        """
        with (
            defer_signals(steps=_STEPS_PER_EDGE * self._graph.ecount()),
            igraph_draws_from(self._generator),
        ):
            clustering = self._graph.community_leiden(
                objective_function="CPM",
                weights=self._weights,
                node_weights=sizes.tolist(),
                resolution=1,
                n_iterations=1,  # a second one hardly changes the scores against known groups
            )
        return np.array(clustering.membership, np.int32)
