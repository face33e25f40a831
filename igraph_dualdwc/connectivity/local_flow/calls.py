"""Run the kernels on a multiplex, compiled if they are loaded and interpreted if not."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from ...network.multiplex import NO_WEIGHTS, Adjacency, Ints, Mask, Multiplex
from ...runtime.compiler import Kernels
from ...runtime.interrupts import interruptibly
from . import arrays, peeling, splitting

KERNELS = Kernels(
    splitting.feasible_parts, arrays.add_layer, peeling.counted_coreness, peeling.weighed_coreness
)
# Above this many edges a compiled call may take long enough for someone to press Ctrl-C.
_BRIEF = 50_000
_NEVER = np.zeros(1, np.int32)


def split(multiplex: Multiplex, need: Ints, within: Ints | None = None, stop: Any = _NEVER) -> Ints:
    """Label the maximal feasible sets, which meets the contract of ``feasible.Split``.

    The kernel peels H as it cuts G, since a cascade can run through both. So its input need not
    be peeled either. Interpreted, it gives up once ``stop[0]`` is true, with a meaningless result.
    """
    if within is None:  # the kernel wants one k in each set that it is given
        k = need[0]
        within = np.zeros_like(k) if k.min() == k.max() else np.unique(k, return_inverse=True)[1]
    given = need.ravel(), within.astype(np.int32, copy=False), int(multiplex.simple)

    def job(stop: Any) -> Any:
        start, head, weight = multiplex.adjacency(_compiled_adjacency if KERNELS.compiled else None)
        capacity = NO_WEIGHTS if multiplex.layers[0].w is None else weight
        return KERNELS.call(splitting.feasible_parts, start, head, weight, capacity, *given, stop)

    return np.asarray(_run(job, multiplex.size) if KERNELS.compiled else job(stop))


def ceiling(multiplex: Multiplex, need: Ints, layers: slice, keep: Mask) -> Ints:
    """As ``cores.ceiling``, among the kept vertices. Peeling one at a time makes it tight."""
    n, (first, last, _) = multiplex.n, layers.indices(len(multiplex.layers))
    found = np.full(n, -1, np.int64)
    part, members = keep.astype(np.int32) - 1, keep.nonzero()[0].astype(np.int32)

    def job(stop: Ints) -> None:
        graph = multiplex.adjacency(_compiled_adjacency if KERNELS.compiled else None)
        room = np.zeros(need.size, np.int64), found, np.empty(n, np.int32)
        given = *graph, need.ravel(), first, last, part, members, *room
        if len(graph[2]):
            units = np.array(
                [(s.max_units, s.levels_per_unit) for s in multiplex.scales], np.int64
            ).ravel()
            KERNELS.call(peeling.weighed_coreness, *given, units, *np.empty((2, n), np.int32))
        else:
            KERNELS.call(peeling.counted_coreness, *given)

    if len(members):
        _run(job, multiplex.size)
    return found


def _run(job: Callable[[Ints], Any], size: int) -> Any:
    return interruptibly(job) if size > _BRIEF and KERNELS.compiled else job(_NEVER)


def _compiled_adjacency(multiplex: Multiplex) -> Adjacency:
    """A counting sort, which takes a fraction of numpy's time."""
    n, layers = multiplex.n, multiplex.layers
    start = np.zeros(n * len(layers) + 1, np.int32)
    head = np.empty(2 * multiplex.size, np.int32)
    weighted = any(edges.w is not None for edges in layers)
    weight = np.empty(len(head), np.int64) if weighted else NO_WEIGHTS
    for layer, edges in enumerate(layers):
        w = NO_WEIGHTS if edges.w is None else edges.w
        KERNELS.call(arrays.add_layer, start, head, weight, layer * n, n, *edges.ends, w)
    return start, head, weight
