"""The interface between the chooser and the two back ends.

Each back end has two functions. The choice between the back ends never changes an answer.

``peel_and_split(multiplex, demand, within, limit)`` returns a `Labelling`.
    It finds the maximal sets that meet the demand in every layer and have no cut below k in G. If
    the labels ``within`` are given, each of their sets is searched separately. k, which is the
    first row of the demand, must be constant in each of those sets or, without ``within``, in each
    component of G.

``core_bounds(multiplex, demand, layers, keep)`` returns a bound for each vertex.
    It bounds the core numbers in a slice of the layers, in the subgraph on the kept vertices. Only
    subgraphs that meet the demand in every layer count, and the demand must be the same for all
    vertices. No such subgraph that contains a vertex has a minimum strength in ``layers`` above
    that vertex's bound. A vertex may get -1 only if it is in none of them. The bounds are in common
    units (see `network.scale`).
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

from ..network.multiplex import Ints, Multiplex


class Labelling(NamedTuple):
    """What a back end has found out about the feasible sets of a multiplex."""

    #: The labels of the maximal feasible sets that it has found. Each is below the vertex count.
    labels: Ints
    #: None if it has found them all. If it reached its work limit first, this is a subgraph that
    #: contains all the others.
    undecided: Multiplex | None = None


class WorkLimit:
    """Tells a back end when to hand the rest of its work back to the chooser.

    The Gomory-Hu back end calls `charge` before each costly operation, and stops if it is refused.
    Its budget is ``max_passes`` times the edges of the first graph that it charges for. Interpreted
    flows have no budget, and only poll ``is_cancelled``. Compiled flows always finish.
    """

    def __init__(
        self, max_passes: float = math.inf, is_cancelled: Callable[[], bool] = lambda: False
    ) -> None:
        self.is_cancelled = is_cancelled
        self._max_passes = max_passes
        self._edges_left: float | None = None

    def charge(self, graph: Multiplex, passes: float) -> bool:
        """Deduct so many passes over the graph's edges, and return whether the work may go on."""
        if self._edges_left is None:
            self._edges_left = self._max_passes * max(graph.size, 1)
        self._edges_left -= passes * graph.size
        return self._edges_left >= 0 and not self.is_cancelled()
