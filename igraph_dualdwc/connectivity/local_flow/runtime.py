"""Run the kernels on a multiplex, interpreted or compiled."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from ...network.multiplex import Ints, Mask, Multiplex, sorting_order
from ...runtime.compiler import Kernels
from ...runtime.interrupts import interruptibly
from ...runtime.kernels import Kernel
from . import arrays, peeling, splitting

# Above this many edges a compiled call may take long enough for someone to press Ctrl-C.
_BRIEF = 50_000
_NO_WEIGHTS = np.empty(0, np.int64)
_NEVER = np.zeros(1, np.int32)
_SOLVING = Kernels(
    arrays.add_layer,
    peeling.counted_coreness,
    peeling.weighed_coreness,
    peeling.recount,
    splitting.feasible_parts,
)

#: ``start``, ``head`` and ``weight``.
Adjacency = tuple[Ints, Ints, Ints]


class Interpreted:
    """The kernels as plain Python."""

    def call(self, function: Kernel, *arguments: Any) -> Any:
        return function(*(a.data if isinstance(a, np.ndarray) else a for a in arguments))

    def run(self, job: Callable[[Ints], Any], size: int) -> Any:
        """Do a job of about so many edges, which is given a flag that tells it to stop."""
        return job(_NEVER)

    def adjacency(self, multiplex: Multiplex) -> Adjacency:
        if "adjacency" not in multiplex.cache:
            multiplex.cache["adjacency"] = self._adjacency(multiplex)
        found: Adjacency = multiplex.cache["adjacency"]
        return found

    def _adjacency(self, multiplex: Multiplex) -> Adjacency:
        # A sort in numpy is ten times quicker than interpreting add_layer.
        weighted = any(edges.w is not None for edges in multiplex.layers)
        heads, weights, degrees = [], [_NO_WEIGHTS], [np.zeros(1, np.int64)]
        for edges in multiplex.layers:
            if weighted:  # parallel arcs must come in one order at both their ends
                ends = np.column_stack(edges.ends).ravel()
                order = sorting_order(ends)
                heads.append(ends[order ^ 1])
                weights.append(edges.weights[order >> 1])
            else:
                bits = multiplex.n.bit_length()
                kind = np.int32 if bits < 16 else np.int64
                arcs: Any = np.concatenate(edges.ends, dtype=kind)
                arcs <<= bits
                arcs |= np.concatenate(edges.ends[::-1])
                arcs.sort()
                heads.append(arcs & ((1 << bits) - 1))
            degrees.append(edges.degrees(multiplex.n).astype(np.int64))
        start = np.cumsum(np.concatenate(degrees), dtype=np.int32)
        return start, np.concatenate(heads, dtype=np.int32), np.concatenate(weights)

    def feasible_parts(self, multiplex: Multiplex, need: Ints, label: Ints) -> Ints:
        """Label the maximal feasible sets inside those of ``label``; -1 for a vertex in none.

        ``need`` has a row for each layer that counts.
        """

        def job(stop: Ints) -> Any:
            start, head, weight = self.adjacency(multiplex)
            capacity = _NO_WEIGHTS if multiplex.layers[0].w is None else weight
            anchor = multiplex.anchors.astype(np.int32)
            given = need.ravel(), anchor, label.astype(np.int32, copy=False)
            return self.call(splitting.feasible_parts, start, head, weight, capacity, *given, stop)

        return np.asarray(self.run(job, multiplex.size))

    def joint_coreness(self, multiplex: Multiplex, k: int, lowest: int, keep: Mask) -> Ints:
        """For each kept vertex the highest d whose (k, d)-core holds it, or ``lowest - 1``."""
        n, scales = multiplex.n, multiplex.scales
        weighed = any(edges.w is not None for edges in multiplex.layers)
        kernel = peeling.weighed_coreness if weighed else peeling.counted_coreness

        def job(stop: Ints) -> Any:
            need, coreness = multiplex.needs(k, lowest).ravel(), np.full(n, lowest - 1, np.int64)
            part, members = keep.astype(np.int32) - 1, keep.nonzero()[0].astype(np.int32)
            room = [part, members, np.zeros_like(need), coreness, np.empty(n, np.int32)]
            if weighed:
                rounding = [x for scale in scales for x in (scale.steps, scale.most, scale.stride)]
                room += [np.array(rounding, np.int64), *np.empty((2, n), np.int32)]
            if len(members):
                self.call(kernel, *self.adjacency(multiplex), need, lowest, *room)
            return coreness

        return np.asarray(self.run(job, multiplex.size))

    def strengths_in_g(self, multiplex: Multiplex, label: Ints) -> Ints:
        """Each labelled vertex's strength within its own set."""
        strength, members = np.zeros(multiplex.n, np.int64), (label >= 0).nonzero()[0]
        given = strength, label.astype(np.int32), members.astype(np.int32), strength
        self.call(peeling.recount, *self.adjacency(multiplex), *given)
        return strength[members]


class Compiled(Interpreted):
    """The kernels as numba compiles them."""

    def call(self, function: Kernel, *arguments: Any) -> Any:
        return _SOLVING.call(function, *arguments)

    def run(self, job: Callable[[Ints], Any], size: int) -> Any:
        return job(_NEVER) if size <= _BRIEF else interruptibly(job)

    def _adjacency(self, multiplex: Multiplex) -> Adjacency:
        n, layers = multiplex.n, multiplex.layers
        start = np.zeros(n * len(layers) + 1, np.int32)
        head = np.empty(2 * multiplex.size, np.int32)
        weighted = any(edges.w is not None for edges in layers)
        weight = np.empty(len(head), np.int64) if weighted else _NO_WEIGHTS
        for layer, edges in enumerate(layers):
            w = _NO_WEIGHTS if edges.w is None else edges.w
            self.call(arrays.add_layer, start, head, weight, layer * n, n, *edges.ends, w)
        return start, head, weight


INTERPRETED, _COMPILED = Interpreted(), Compiled()


def compiled() -> Compiled | None:
    """Load numba for the solver's kernels. None if it cannot be had."""
    return _COMPILED if _SOLVING.compile() else None


def at_hand() -> Compiled | None:
    """The compiled kernels, if that takes no wait."""
    return compiled() if _SOLVING.compiled else None
