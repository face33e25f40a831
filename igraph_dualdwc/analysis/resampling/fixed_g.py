"""Solve one G against many random H, at one or several values of k."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ...api.problem import DualProblem
from ...network.multiplex import Edges, Ints, Mask, Multiplex, new_positions
from ...network.scale import LIMIT
from ...solver.feasible_sets import feasible_sets
from ...solver.optimum import OptimumSearch
from .observed import k_edge_subgraphs_of

# The network is copied without its unneeded vertices only if at most this share of them remains.
_SHARE_WORTH_A_COPY = 0.5


class _Stage(NamedTuple):
    """What is known in advance about one value of k."""

    search: OptimumSearch
    #: Which vertices of the previous stage this stage keeps.
    keep: Mask
    #: For each kept vertex, the number of its maximal k-edge-connected subgraph of G, or -1.
    label: Ints


class FixedG:
    """G, cut once into its k-edge-connected subgraphs for each k.

    Every feasible set lies inside one of those subgraphs, whatever H is. The vertices of the
    subgraphs for the lowest k are the *candidates*, and a draw needs H only among them. An
    instance holds no graph of the caller's, so workers can receive it.
    """

    #: The values of k at which some set is feasible, in ascending order.
    ks: list[float]
    #: For each vertex, its number among the candidates, or -1.
    candidate_id: Ints

    def __init__(self, problem: DualProblem, ks: Iterable[float]) -> None:
        """Cut G at each of the ascending ``ks``, and stop at the first that is infeasible.

        The first of them is ``problem.k``. Raise ValueError if even that one is infeasible.
        """
        label = k_edge_subgraphs_of(problem).label
        self.candidate_id = new_positions(label >= 0)
        self._scales = problem.multiplex.scales
        self._g = g = problem.multiplex.only_g().split_by_label(label)
        label = label[label >= 0]
        self.ks = []
        self._stages: list[_Stage] = []
        for k in ks:
            level = problem.network.k_scale.level(k)
            if self._stages:
                subgraphs = feasible_sets(problem.chooser, g, level, 0, problem.required, label)
                if subgraphs is None:
                    break
                label = subgraphs.label
            keep = label >= 0
            if keep.mean() > _SHARE_WORTH_A_COPY:
                keep = np.ones(g.n, bool)
            g, label = g.induced(keep), label[keep]
            search = OptimumSearch(problem.chooser, level, problem.required)
            self.ks.append(k)
            self._stages.append(_Stage(search, keep, label))

    def optima(self, h_layers: Sequence[Edges]) -> list[int]:
        """Return the level of the optimum at each of `ks`, for H layers on the candidates."""
        multiplex = Multiplex(self._g.ids, (*self._g.layers, *h_layers), self._scales)
        multiplexes = []
        for stage in self._stages:
            multiplex = multiplex.induced(stage.keep)
            multiplexes.append(multiplex)

        # A set that is feasible at one k is feasible at every lower k. So the values of k are
        # taken from the highest down, and each search only has to beat the previous optimum.
        optima: list[int] = []
        for stage, multiplex in zip(reversed(self._stages), reversed(multiplexes)):
            if optima:
                best = stage.search.optimum_between(multiplex, optima[-1] + 1, LIMIT, stage.label)
            else:
                best = stage.search.optimum(multiplex, stage.label)
                assert best is not None  # the subgraphs are feasible at d = 0
            optima.append(optima[-1] if best is None else best.d)
        return optima[::-1]
