"""Choose how to cut. This is the one module that knows both ways.

The choice changes only the speed. ``docs/performance.rst`` says how the figures here are measured.
"""

from __future__ import annotations

from typing import Literal, get_args

import numpy as np

from ..network.multiplex import Ints, Multiplex
from ..runtime.budget import Budget, compile_if_repaid
from . import cores, gomory_hu, local_flow
from .feasible import peel_and_split

Method = Literal["auto", "gomory_hu", "local_flow"]

# The first compile of the flow kernels takes about this long.
COMPILE_SECONDS = 20
# Interpreted flows cost about as much as this many of igraph's rounds over the same graph. So
# ``auto`` turns to them once igraph has had, or would need, that many.
_ROUNDS_LIKE_FLOWS = 8
# In the time that a round takes for one edge, the weighed order handles this share of an edge, and
# a tree's flows, one for each vertex, handle this many.
_ORDER_SPEED, _TREE_SPEED = 1 / 8, 4
# Under this many edges, peeling one vertex at a time in Python beats rounds of numpy calls.
_TOO_SMALL_FOR_NUMPY = 5000


class BackendChooser:
    """The ``method`` of one call. k and d are levels: a number, or one for each vertex."""

    def __init__(self, method: Method = "auto") -> None:
        if method not in get_args(Method):
            choices = ", ".join(map(repr, get_args(Method)))
            raise ValueError(f"method must be one of {choices}, not {method!r}")
        self.method, self.budget = method, Budget()

    def uses_kernels(self) -> bool:
        """Whether the flow kernels do everything. ``auto`` loads them once that pays."""
        if self.method == "local_flow":
            local_flow.KERNELS.compile()
            return True
        return self.method == "auto" and compile_if_repaid(
            local_flow.KERNELS, self.budget.seconds, COMPILE_SECONDS
        )

    def feasible_sets(
        self, multiplex: Multiplex, k: int | Ints, d: int | Ints, within: Ints | None = None
    ) -> Ints:
        """Label the maximal (k, d)-feasible sets, from 0 to under n; -1 for a vertex in none.

        With ``within``, they are sought inside each of its sets, where k must not vary.
        """
        if multiplex.n == 0:
            return np.empty(0, np.int32)
        if isinstance(d, int) and d == 0:  # H asks for nothing
            multiplex = multiplex.only_g()
        need = multiplex.demands(k, d)
        if self.uses_kernels():  # they peel as they cut, so one call is the whole loop
            return local_flow.split(multiplex, need, within)
        split = gomory_hu.split if self.method == "gomory_hu" else _TreesThenFlows(self)
        return peel_and_split(multiplex, need, within, split)

    def core_bounds(
        self,
        multiplex: Multiplex,
        k: int,
        d: int,
        of: Literal["k", "d"],
        within: Ints | None = None,
    ) -> Ints:
        """For each vertex, a k or a d above which no (k, d)-feasible set holds it; -1 if none does.

        A feasible set lies in the (k, d)-core, so peeling alone gives such a bound.
        """
        keep = np.ones(multiplex.n, bool) if within is None else within >= 0
        layers, need = slice(0, 1) if of == "k" else slice(1, None), multiplex.demands(k, d)
        if self.uses_kernels() or (self.method == "auto" and multiplex.size < _TOO_SMALL_FOR_NUMPY):
            strength = local_flow.ceiling(multiplex, need, layers, keep)
        else:
            strength = np.full(multiplex.n, -1, np.int64)
            strength[keep] = cores.ceiling(multiplex.induced(keep), need[:, keep], layers)
        rounded = np.max(
            [scale.levels_of_common(strength) for scale in multiplex.scales[layers]], 0
        )
        return np.where(strength < 0, -1, rounded)


class _TooSlow(Exception):
    """Flows would be quicker than what the trees have left to do."""


class _TreesThenFlows:
    """``auto``'s split, for the rounds of one loop, while the kernels are not compiled.

    Most real networks contract to almost nothing in a round or two. Lattices and regular graphs
    would need a huge tree, and a cascade of cuts a round for each: those go to the flows.
    """

    def __init__(self, chooser: BackendChooser) -> None:
        self._chooser = chooser
        self._allowance: float | None = None

    def __call__(self, multiplex: Multiplex, need: Ints) -> Ints:
        if self._allowance is None:
            self._allowance = _ROUNDS_LIKE_FLOWS * multiplex.layers[0].size
        try:
            return gomory_hu.split(multiplex, need, self._charge)
        except _TooSlow:
            pass
        compiled = self._chooser.uses_kernels()
        label = local_flow.split(multiplex, need, stop=self)
        stopped = not compiled and local_flow.KERNELS.compiled
        return local_flow.split(multiplex, need) if stopped else label

    def _charge(self, step: str, graph: Multiplex) -> None:
        speed = {"round": 1, "order": _ORDER_SPEED, "tree": _TREE_SPEED / graph.n}[step]
        self._allowance = (self._allowance or 0) - graph.size / speed
        if self._allowance < 0 or self._chooser.uses_kernels():
            raise _TooSlow

    def __getitem__(self, _: int) -> bool:
        """As the flag of interpreted flows: they stop once compiling has become worth it."""
        return self._chooser.uses_kernels()
