"""Run the kernels on a multiplex: compiled if they are loaded, and interpreted if they are not.

`connectivity.backend` describes the arguments of the two public functions.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from ...network.multiplex import NO_WEIGHTS, Adjacency, Ints, Mask, Multiplex
from ...runtime.interrupts import interruptibly
from ...runtime.kernel_group import KernelGroup, interpret
from ...runtime.kernels import StopSignal
from ..backend import Labelling, WorkLimit
from .core_numbers import (
    CommonUnits,
    CoreNumberTask,
    unweighted_core_numbers,
    weighted_core_numbers,
)
from .csr import add_layer
from .feasible_parts import feasible_parts
from .peeling import REMOVED, PeelingState

Result = TypeVar("Result")

KERNELS = KernelGroup(
    feasible_parts, add_layer, unweighted_core_numbers, weighted_core_numbers, compile_seconds=20
)
# With more edges than this, a compiled call may last long enough for someone to press Ctrl-C.
_MAX_EDGES_WITHOUT_THREAD = 50_000
_NEVER_STOP = np.zeros(1, np.int32)


def peel_and_split(
    multiplex: Multiplex, demand: Ints, within: Ints | None, limit: WorkLimit
) -> Labelling:
    """Interpreted kernels stop when the limit is cancelled. Compiled ones always finish."""
    if within is None:
        within = _label_by_k(demand[0])
    g_is_weighted = multiplex.layers[0].w is not None
    problem = (
        demand.ravel(),
        within.astype(np.int32, copy=False),
        g_is_weighted,
        multiplex.simple,
    )

    if KERNELS.compiled:

        def run_compiled(stop: StopSignal) -> Labelling:
            return Labelling(KERNELS.call(feasible_parts, _adjacency(multiplex), *problem, stop))

        return _run_interruptibly(run_compiled, multiplex)

    was_cancelled = False

    def should_stop() -> bool:
        nonlocal was_cancelled
        was_cancelled = was_cancelled or limit.is_cancelled()
        return was_cancelled

    labels = interpret(feasible_parts, _adjacency(multiplex), *problem, should_stop)
    if was_cancelled:
        return Labelling(np.full(multiplex.n, -1, np.int32), undecided=multiplex)
    return Labelling(np.asarray(labels))


def core_bounds(multiplex: Multiplex, demand: Ints, layers: slice, keep: Mask) -> Ints:
    """These bounds are the exact core numbers, since vertices are peeled one at a time."""
    core_numbers = np.full(multiplex.n, -1, np.int64)
    members = keep.nonzero()[0].astype(np.int32)
    if not len(members):
        return core_numbers
    first_layer, end_layer, _ = layers.indices(len(multiplex.layers))
    task = CoreNumberTask(members, demand.ravel(), first_layer, end_layer, core_numbers)
    state = PeelingState(
        part=np.where(keep, np.int32(0), np.int32(REMOVED)),
        slack=np.zeros(demand.size, np.int64),
        queue=np.empty(multiplex.n, np.int32),
    )

    def run(stop: StopSignal) -> None:
        graph = _adjacency(multiplex)
        if len(graph.data):
            KERNELS.call(weighted_core_numbers, graph, state, task, _common_units(multiplex))
        else:
            KERNELS.call(unweighted_core_numbers, graph, state, task)

    _run_interruptibly(run, multiplex)
    return core_numbers


def _label_by_k(k: Ints) -> Ints:
    """Put vertices with the same k into one set, since the kernel needs one k for each set."""
    if k.min() == k.max():
        return np.zeros(len(k), np.int32)
    return np.unique(k, return_inverse=True)[1]


def _common_units(multiplex: Multiplex) -> CommonUnits:
    return CommonUnits(
        max_units=np.array([scale.max_units for scale in multiplex.scales], np.int64),
        levels_per_unit=np.array([scale.levels_per_unit for scale in multiplex.scales], np.int64),
    )


def _run_interruptibly(job: Callable[[StopSignal], Result], multiplex: Multiplex) -> Result:
    """Run a job so that Ctrl-C is not kept waiting by a long compiled call."""
    if KERNELS.compiled and multiplex.size > _MAX_EDGES_WITHOUT_THREAD:
        return interruptibly(job)
    return job(_NEVER_STOP)


def _adjacency(multiplex: Multiplex) -> Adjacency:
    return multiplex.adjacency(_build_with_kernel if KERNELS.compiled else None)


def _build_with_kernel(multiplex: Multiplex) -> Adjacency:
    """Build the adjacency arrays by a compiled counting sort, which is far faster than numpy."""
    n, layers, arc_count = multiplex.n, multiplex.layers, 2 * multiplex.size
    is_weighted = any(edges.w is not None for edges in layers)
    graph = Adjacency(
        indptr=np.zeros(n * len(layers) + 1, np.int32),
        indices=np.empty(arc_count, np.int32),
        data=np.empty(arc_count, np.int64) if is_weighted else NO_WEIGHTS,
    )
    for layer, edges in enumerate(layers):
        weights = NO_WEIGHTS if edges.w is None else edges.w
        KERNELS.call(add_layer, graph, layer * n, n, edges.u, edges.v, weights)
    return graph
