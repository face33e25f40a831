"""Choose between the two back ends. This is the only module that knows both."""

from __future__ import annotations

import functools
from typing import Literal, get_args

import numpy as np

from ..network.labels import representative_ids
from ..network.multiplex import Ints, Multiplex
from ..runtime.kernel_group import Forecast, Stopwatch
from .backend import WorkLimit
from .gomory_hu import cores
from .gomory_hu.peel_and_split import peel_and_split
from .local_flow import KERNELS, kernel_calls

Method = Literal["auto", "gomory_hu", "local_flow"]

# Interpreted flows cost about as much as this many passes of the Gomory-Hu back end over a graph.
_PASSES_BEFORE_FLOWS = 8
# In a sparse graph with fewer edges, interpreted kernels compute core bounds faster than numpy.
_MIN_EDGES_FOR_NUMPY = 5000


class BackendChooser:
    """Runs the back end that a call's ``method`` argument asks for.

    With ``"auto"``, compiled flows do all the work once the kernels are loaded. Until then the
    Gomory-Hu back end starts, and interpreted flows take over where it is slow. The time spent in
    these two counts towards loading the kernels; see `KernelGroup.compile_if_worthwhile`.
    """

    def __init__(self, method: Method = "auto") -> None:
        if method not in get_args(Method):
            choices = ", ".join(map(repr, get_args(Method)))
            raise ValueError(f"method must be one of {choices}, not {method!r}")
        self.method = method
        #: A call with many similar tasks keeps this up to date, so that the kernels load early.
        self.forecast = Forecast()

    def load_kernels_if_due(self) -> bool:
        """Load or compile the kernels if it is time to, and return whether this call uses them."""
        if self.method == "local_flow":
            return KERNELS.compile()
        return self.method == "auto" and KERNELS.compile_if_worthwhile(self.forecast.seconds_ahead)

    def feasible_labels(
        self, multiplex: Multiplex, k: int | Ints, d: int | Ints, within: Ints | None = None
    ) -> Ints:
        """Return the labels of the maximal (k, d)-feasible sets. Each is below the vertex count.

        k and d are levels: either one number, or one for each vertex. If the labels ``within`` are
        given, each of their sets is searched separately, and k must be constant in each.
        """
        if multiplex.n == 0:
            return np.empty(0, np.int32)
        if isinstance(d, int) and d == 0:  # every set satisfies H
            multiplex = multiplex.only_g()
        demand = multiplex.demands(k, d)
        if self.method == "gomory_hu":
            return peel_and_split(multiplex, demand, within, WorkLimit()).labels
        if self.load_kernels_if_due():
            return kernel_calls.peel_and_split(multiplex, demand, within, WorkLimit()).labels
        stopwatch = Stopwatch(KERNELS)
        if self.method == "local_flow":
            labels = kernel_calls.peel_and_split(multiplex, demand, within, WorkLimit()).labels
            stopwatch.record()
            return labels

        def record_time_and_load_if_due() -> bool:
            stopwatch.record()
            return self.load_kernels_if_due()

        # Start with the trees, since most real networks contract to almost nothing in a pass or
        # two. A lattice or a regular graph would need a huge tree, and a cascade of cuts would need
        # a pass for each cut. So the flows get whatever the trees leave undecided.
        tree_limit = WorkLimit(_PASSES_BEFORE_FLOWS, is_cancelled=record_time_and_load_if_due)
        labels, rest = peel_and_split(multiplex, demand, within, tree_limit)
        if rest is not None:
            positions = multiplex.positions_of(rest)
            rest_demand = demand.take(positions, axis=1)
            flow_limit = WorkLimit(is_cancelled=record_time_and_load_if_due)
            by_flows = kernel_calls.peel_and_split(rest, rest_demand, None, flow_limit)
            if by_flows.undecided is not None:  # the kernels were loaded meanwhile, so start again
                by_flows = kernel_calls.peel_and_split(rest, rest_demand, None, WorkLimit())
            labels[positions] = representative_ids(by_flows.labels, positions)
        stopwatch.record()
        return labels

    def core_bounds(
        self,
        multiplex: Multiplex,
        k: int,
        d: int,
        parameter: Literal["k", "d"],
        within: Ints | None = None,
    ) -> Ints:
        """Bound, for each vertex, how far k or d can be raised with the vertex in a feasible set.

        Every feasible set lies in the (k, d)-core, so peeling gives these bounds without any cuts.
        A bound is a level. A bound of -1 proves that no (k, d)-feasible set contains the vertex,
        but any other bound does not prove that one does.
        """
        keep = np.ones(multiplex.n, bool) if within is None else within >= 0
        layers = slice(0, 1) if parameter == "k" else slice(1, None)
        demand = multiplex.demands(k, d)
        if self.method == "gomory_hu":
            strengths = cores.core_bounds(multiplex, demand, layers, keep)
        elif self.load_kernels_if_due():
            strengths = kernel_calls.core_bounds(multiplex, demand, layers, keep)
        else:
            stopwatch = Stopwatch(KERNELS)
            backend = cores if self.method == "auto" and _suits_numpy(multiplex) else kernel_calls
            strengths = backend.core_bounds(multiplex, demand, layers, keep)
            stopwatch.record()
        # Each layer rounds in its own way, and the highest result is a bound for all of them.
        levels = [scale.levels_of_common(strengths) for scale in multiplex.scales[layers]]
        return np.where(strengths < 0, -1, functools.reduce(np.maximum, levels))


def _suits_numpy(multiplex: Multiplex) -> bool:
    """Return whether numpy computes the core bounds faster than the interpreted kernels do."""
    return multiplex.size >= _MIN_EDGES_FOR_NUMPY or cores.is_small_and_dense(multiplex)
