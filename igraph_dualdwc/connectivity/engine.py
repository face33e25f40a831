"""Choose how to cut. Every question in the package comes down to ``Engine.refine``."""

from __future__ import annotations

from typing import Literal, get_args

import numpy as np

from ..network.align import Network
from ..network.multiplex import Ints, Multiplex
from . import gomory_hu, reductions
from .local_flow import runtime

Method = Literal["auto", "gomory_hu", "local_flow"]

# Interpreting this many edges takes about as long as loading numba and its cached kernels.
_WORTH_COMPILING = 300_000
# Jobs under this size take milliseconds, and never count towards that.
_TRIVIAL = 10_000
_interpreted_edges = 0


class Engine:
    """One ``method``, for the length of one call."""

    def __init__(self, method: Method = "auto", network: Network | None = None) -> None:
        if method not in get_args(Method):
            choices = ", ".join(map(repr, get_args(Method)))
            raise ValueError(f"method must be one of {choices}, not {method!r}")
        self._method = method
        self._network = network

    def _compiled(self, size: int = 0) -> runtime.Compiled | None:
        """The compiled kernels, if they are to take a job of this many edges.

        ``auto`` interprets until this process has spent as much on that as numba's start-up
        would cost. So one small solve never waits, and a long series loses little.
        """
        global _interpreted_edges
        if self._method == "gomory_hu":
            return None
        if self._method == "auto" and not runtime.tried_numba():
            if size > _TRIVIAL:
                _interpreted_edges += size
            if size <= _TRIVIAL or _interpreted_edges < _WORTH_COMPILING:
                return None
        return runtime.compiled()

    def expect(self, size: int) -> None:
        """Load numba now if jobs with this many edges in all are going to."""
        if size >= _WORTH_COMPILING or self._method == "local_flow":
            self._compiled(size)

    def refine(self, multiplex: Multiplex, k: int, d: int) -> Ints:
        """Label the maximal (k, d)-feasible sets, from 0 to under n; -1 for a vertex in none."""
        label = np.full(multiplex.n, -1, np.int32)
        if d == 0:
            multiplex = multiplex.only_g()
        # No degree is above the number of edges; this keeps k and d within the kernels' integers.
        if k > multiplex.layers[0].size:
            return label
        d = min(d, multiplex.size + 1)
        if self._method == "gomory_hu":
            return gomory_hu.feasible_parts(multiplex, k, d)
        if kernels := self._compiled():
            return kernels.feasible_parts(multiplex, k, d)
        multiplex, place = reductions.peel_in_bulk(multiplex, k, d)
        if multiplex.n:
            rest = self._compiled(multiplex.size) or runtime.INTERPRETED
            label[place] = rest.feasible_parts(multiplex, k, d)
        return label

    def connectivity(self, multiplex: Multiplex, known: int) -> int:
        """The lowest edge connectivity among the components of G, given that it is ``known`` >= 1
        or more. It most often equals the minimum degree, so that is tried first."""
        g = multiplex.only_g()
        u, v = g.layers[0]
        k = top = int(g.layers[0].degrees(g.n).min())
        while known < top:
            label = self.refine(g, k, 0)
            if label.min() >= 0 and (label.max() == label.min() or (label[u] == label[v]).all()):
                known = k
            else:
                top = k - 1
            k = (known + top + 1) // 2
        return known

    def rough_bound(self, multiplex: Multiplex, k: int) -> Ints:
        """For each vertex, a d above which no feasible set holds it; -1 if none does at all."""
        bound = multiplex.min_h_degrees()
        if self._network is not None and not self._compiled():
            cores = self._network.h_coreness
            if cores is not None:
                bound = np.minimum(bound, cores[multiplex.ids])
        return np.where(multiplex.layers[0].degrees(multiplex.n) >= k, bound, -1)

    def tight_bound(self, multiplex: Multiplex, k: int, lowest: int) -> Ints | None:
        """A better bound, from cores of all layers together, where that is cheap."""
        kernels = self._compiled()
        return kernels.joint_coreness(multiplex, k, lowest) if kernels else None
