"""Run igraph's Leiden algorithm on the constant Potts model, with a seed of our own."""

from __future__ import annotations

import contextlib
import random
import threading
from collections.abc import Iterator

import igraph as ig
import numpy as np
from numpy.typing import NDArray

from ...network.multiplex import Edges, Ints
from ...runtime.interrupts import defer_signals

# Up to this many edges a run takes well under a second, so that Ctrl-C can wait for it.
_MAX_EDGES_WITH_SIGNALS_DEFERRED = 200_000
# igraph has one random generator for the whole process, so only one thread at a time may set it.
_GENERATOR_LOCK = threading.Lock()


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
        is_brief = self._graph.ecount() <= _MAX_EDGES_WITH_SIGNALS_DEFERRED
        with (
            defer_signals() if is_brief else contextlib.nullcontext(),
            _igraph_draws_from(self._generator),
        ):
            clustering = self._graph.community_leiden(
                objective_function="CPM",
                weights=self._weights,
                node_weights=sizes.tolist(),
                resolution=1,
                n_iterations=1,  # a second one hardly changes the scores against known groups
            )
        return np.array(clustering.membership, np.int32)


@contextlib.contextmanager
def _igraph_draws_from(generator: random.Random) -> Iterator[None]:
    """Give igraph this generator, and afterwards its default one, whose state is not touched.

    igraph cannot say which generator it had before, so one that the user installed is not restored.
    """
    with _GENERATOR_LOCK:
        try:
            ig.set_random_number_generator(generator)
            yield
        finally:
            ig.set_random_number_generator(random)
