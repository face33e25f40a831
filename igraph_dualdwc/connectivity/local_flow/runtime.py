"""Run the kernels on a multiplex, interpreted or compiled."""

from __future__ import annotations

import _thread
import contextlib
import functools
import hashlib
import inspect
import queue
import sys
import threading
import types
from collections.abc import Callable
from typing import Any

import numpy as np

from ...network.multiplex import Ints, Mask, Multiplex
from . import arrays, peeling, splitting

# Above this many edges a compiled call may take long enough for someone to press Ctrl-C.
_BRIEF = 20_000


class Interpreted:
    """The kernels as plain Python."""

    def _call(self, function: Callable[..., Any], *arguments: Any) -> Any:
        return function(*(a.data if isinstance(a, np.ndarray) else a for a in arguments))

    def _adjacency(self, multiplex: Multiplex) -> tuple[Ints, Ints]:
        # A sort in numpy is ten times quicker than interpreting add_layer.
        heads, degrees = [], [np.zeros(1, np.int64)]
        for edges in multiplex.layers:
            arcs = np.concatenate(edges, dtype=np.int64) << 32
            arcs |= np.concatenate(edges[::-1])
            arcs.sort()
            heads.append(arcs.astype(np.int32))
            degrees.append(edges.degrees(multiplex.n).astype(np.int64))
        return np.cumsum(np.concatenate(degrees), dtype=np.int32), np.concatenate(heads)

    def _run(self, job: Callable[[Ints], Any], size: int) -> Ints:
        return np.asarray(job(np.zeros(1, np.int32)))

    def feasible_parts(self, multiplex: Multiplex, k: int, d: int) -> Ints:
        """Label the maximal (k, d)-feasible sets; -1 for a vertex in none."""

        def job(stop: Ints) -> Any:
            start, head = self._adjacency(multiplex)
            anchor = multiplex.anchors.astype(np.int32)
            return self._call(splitting.feasible_parts, start, head, anchor, k, d, stop)

        return self._run(job, multiplex.size)

    def joint_coreness(self, multiplex: Multiplex, k: int, lowest: int) -> Ints:
        """For each vertex the highest d whose (k, d)-core holds it, or ``lowest - 1``."""

        def job(stop: Ints) -> Any:
            start, head = self._adjacency(multiplex)
            return self._call(peeling.joint_coreness, multiplex.n, start, head, k, lowest)

        return self._run(job, multiplex.size)


def joint_core(multiplex: Multiplex, k: int, d: int) -> Mask:
    """Which vertices are in the (k, d)-core. Always interpreted."""
    start, head = INTERPRETED._adjacency(multiplex)
    anchor = multiplex.anchors.astype(np.int32)
    core: Mask = np.asarray(peeling.joint_core(start.data, head.data, anchor.data, k, d)) == 0
    return core


class Compiled(Interpreted):
    """The kernels as numba compiles them."""

    def __init__(self, numba: Any) -> None:
        for function in arrays.KERNELS:
            numba.extending.register_jitable(function)
        numba.extending.overload(arrays.filled, strict=False)(
            lambda size, value: lambda size, value: np.full(size, value, np.int32)
        )
        entries = arrays.add_layer, peeling.joint_coreness, splitting.feasible_parts
        self._compiled = {function: _jit(numba, function) for function in entries}

    def _call(self, function: Callable[..., Any], *arguments: Any) -> Any:
        return self._compiled[function](*arguments)

    def _adjacency(self, multiplex: Multiplex) -> tuple[Ints, Ints]:
        n = multiplex.n
        start = np.zeros(n * len(multiplex.layers) + 1, np.int32)
        head = np.empty(2 * multiplex.size, np.int32)
        for layer, edges in enumerate(multiplex.layers):
            u, v = (np.require(ends, np.int32, ["C", "W"]) for ends in edges)
            self._call(arrays.add_layer, start, head, layer * n, n, u, v)
        return start, head

    def _run(self, job: Callable[[Ints], Any], size: int) -> Ints:
        if size <= _BRIEF:
            return super()._run(job, size)
        return np.asarray(_interruptibly(job))


def _interruptibly(job: Callable[[Ints], Any]) -> Any:
    """Run ``job`` on a thread, since neither compiled code nor the compiler heeds Ctrl-C.

    The caller only waits, so it takes the interrupt at once. The kernel then finds its
    ``stop`` flag raised, and winds down by itself. Futures, events and ``Thread.start`` take locks
    in Python code, where an interrupt can leave one held and the thread stuck; hence the raw
    thread and the queue, which are C.
    """
    stop = np.zeros(1, np.int32)
    outcome: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def work() -> None:
        try:
            outcome.put(job(stop))
        except BaseException as error:
            outcome.put(error)

    try:
        _thread.start_new_thread(work, ())
        while True:
            with contextlib.suppress(queue.Empty):
                result = outcome.get(timeout=0.1)  # Windows cannot interrupt an endless wait
                break
    finally:
        stop[0] = 1
    if isinstance(result, BaseException):
        raise result
    return result


@functools.cache
def _kernel_digest() -> str:
    modules = sorted({function.__module__ for function in arrays.KERNELS})
    source = "".join(inspect.getsource(sys.modules[name]) for name in modules)
    return hashlib.sha256(source.encode()).hexdigest()[:12]


def _jit(numba: Any, function: Callable[..., Any]) -> Any:
    """Compile now, so that no later call waits."""
    kinds = {"int": numba.int64, "Array": numba.int32[::1]}
    signature = tuple(kinds[p.annotation] for p in inspect.signature(function).parameters.values())
    entry = types.FunctionType(function.__code__, function.__globals__, function.__name__)
    try:
        # numba's cache watches only the entry's own file, so the name stands for the others.
        entry.__qualname__ = f"{function.__name__}_{_kernel_digest()}"
        return numba.njit(signature, nogil=True, cache=True)(entry)
    except (OSError, RuntimeError):  # no source to digest, or nowhere to write a cache
        return numba.njit(signature, nogil=True)(entry)


INTERPRETED = Interpreted()
_loading = threading.Lock()


@functools.cache
def _load() -> Compiled | None:
    try:
        import numba.extending
    except ImportError:
        return None
    return None if numba.config.DISABLE_JIT else Compiled(numba)


def compiled() -> Compiled | None:
    """Load numba if that has not been tried yet. None if it is missing or switched off."""

    def load(stop: Ints) -> Compiled | None:
        with _loading:
            return _load()

    # An import that Ctrl-C cuts short could leave numba unusable, so it gets a thread too.
    return _load() if tried_numba() else _interruptibly(load)


def tried_numba() -> bool:
    return _load.cache_info().currsize > 0
