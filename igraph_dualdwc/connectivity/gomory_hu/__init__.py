"""The back end that follows the paper: peeling in numpy, and cuts by igraph's Gomory-Hu trees.

Read `peel_and_split` first, then `recursion` and `tree`. `cores` does the peeling. `special_cases`
and `reductions` only make the recursion faster.
"""

from __future__ import annotations

import numpy as np

from ...network.multiplex import Ints, Mask, Multiplex
from ..backend import Labelling, WorkLimit
from . import cores
from .peel_and_split import peel_and_split


class GomoryHuBackend:
    """Implements `Backend` on igraph and numpy alone."""

    def feasible_sets(
        self, multiplex: Multiplex, demand: Ints, within: Ints | None, limit: WorkLimit
    ) -> Labelling:
        return peel_and_split(multiplex, demand, within, limit)

    def core_bounds(self, multiplex: Multiplex, demand: Ints, layers: slice, keep: Mask) -> Ints:
        bounds = np.full(multiplex.n, -1, np.int64)
        bounds[keep] = cores.core_bounds(multiplex.induced(keep), demand[:, :1], layers)
        return bounds
