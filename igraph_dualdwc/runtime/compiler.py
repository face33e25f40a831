"""Compile kernels with numba. If that fails for any reason, the caller can still interpret them."""

from __future__ import annotations

import contextlib
import contextvars
import functools
import os
import threading
import time
from collections.abc import Callable
from typing import Any

from . import kernels
from .interrupts import interruptibly
from .kernel_cache import JIT_OPTIONS, KernelCache
from .kernels import Kernel
from .user_warnings import warn

#: A function to call when numba keeps the user waiting, as it does on the first compile.
on_long_wait: contextvars.ContextVar[Callable[[], None] | None] = contextvars.ContextVar(
    "on_long_wait", default=None
)
# A cache that was empty is looked at again after this long, since another process may fill it.
_SECONDS_BETWEEN_LOOKS = 1.0
# A process that lacks numba says how to install it once it has run this long without the kernels.
_SECONDS_UNTIL_HINT = 20.0


class Compiler:
    """The kernels that this process has compiled, and the problems that it has had with numba.

    An *entry* is a kernel that is called from Python, and not only from other kernels.
    """

    def __init__(self, usable: bool = True) -> None:
        #: The compiled version of each entry that has one.
        self.ready: dict[Kernel, Kernel] = {}
        #: The processor time spent without the kernels, by this process or by an average worker.
        #: It decides when to suggest numba. Each `KernelGroup` counts for itself when to compile.
        self.lost_seconds = 0.0
        self._usable = usable
        self._is_cached: dict[tuple[Kernel, ...], bool] = {}
        self._next_look: dict[tuple[Kernel, ...], float] = {}
        self._is_missing = False
        self._problems: list[str] = []
        self._has_warned = False
        self._lock = threading.Lock()

    def compile(self, *entries: Kernel) -> bool:
        """Add the entries to `ready`. Return False if numba is missing, switched off or broken."""

        def compile_all(numba: Any) -> None:
            missing = [entry for entry in entries if entry not in self.ready]
            # One update, so that another thread never sees only some of them.
            self.ready.update({entry: self._compile_entry(numba, entry) for entry in missing})

        if entries[0] not in self.ready:
            self._run_with_numba(compile_all)
        return entries[0] in self.ready

    def is_cached(self, *entries: Kernel) -> bool:
        """Return whether `compile` would only have to load the entries. This imports numba."""

        def look_in_cache(numba: Any) -> None:
            self._is_cached[entries] = all(KernelCache(numba, entry).is_ready for entry in entries)

        if time.monotonic() >= self._next_look.get(entries, 0.0):
            self._run_with_numba(look_in_cache)
            self._next_look[entries] = time.monotonic() + _SECONDS_BETWEEN_LOOKS
        return self._is_cached.get(entries, False)

    def count_lost_time(self, seconds: float) -> None:
        """Add up the time spent without the kernels, and recommend numba once if it is missing."""
        was_brief = self.lost_seconds < _SECONDS_UNTIL_HINT
        self.lost_seconds += seconds
        if was_brief and self.lost_seconds >= _SECONDS_UNTIL_HINT:
            self._run_with_numba(lambda numba: None)  # this finds out whether it is installed
            if self._is_missing and os.environ.get("NUMBA_DISABLE_JIT", "0") == "0":
                warn(
                    "this work would be several times faster with numba, and the answers would be "
                    'the same. To get it, run pip install ".[fast]" in the igraph-dualdwc folder'
                )

    def after_fork(self) -> None:
        """Stop using numba in a child that was forked during a compile.

        The child lacks the thread that was compiling, so numba's locks would never be released.
        """
        if self._lock.locked():
            self._give_up("this process was forked while it was compiling")

    def _run_with_numba(self, job: Callable[[Any], None]) -> None:
        """Call ``job`` with the numba module if it can be imported, and warn of a problem once."""
        if self._usable:
            # The import runs on a thread too, since Ctrl-C in it could leave numba unusable.
            interruptibly(lambda stop: self._attempt(job), on_long_wait.get())
        if self._problems and not self._has_warned:
            self._has_warned = True
            warn(self._problems[-1])

    def _attempt(self, job: Callable[[Any], None]) -> None:
        with self._lock:
            try:
                numba = _import_numba()
                self._is_missing = numba is None
                if numba and not numba.config.DISABLE_JIT:
                    job(numba)
                else:
                    self._usable = False
            except Exception as error:  # a broken install can raise any kind of error
                self._give_up(f"{type(error).__name__}: {str(error).strip()[:200]}")

    def _give_up(self, cause: str) -> None:
        self._usable = False
        self._problems.append(
            f"numba cannot be used ({cause}). The answers are the same without it, but some "
            "large graphs take longer"
        )

    def _compile_entry(self, numba: Any, entry: Kernel) -> Kernel:
        """Try the cache as it is, then an emptied cache, and then no cache."""
        for function in (*kernels.COMPILED_VERSIONS, *kernels.REGISTERED):
            _make_callable_from_compiled_code(function)
        signature = _numba_types(numba, entry, entry.__globals__)
        cache = KernelCache(numba, entry)
        try:
            return cache.load_or_compile(signature)
        except Exception as error:
            self._problems.append(
                f"numba's cache could not be used ({type(error).__name__}), so the kernels were "
                "compiled again. If this comes back, set NUMBA_CACHE_DIR to a writable folder"
            )
        with contextlib.suppress(Exception):
            return cache.load_or_compile(signature, discard_cache=True)
        uncached: Kernel = numba.njit(signature, **JIT_OPTIONS)(entry)
        return uncached


def _import_numba() -> Any:
    """Return the numba module, or None if it is not installed."""
    try:
        import numba
    except ModuleNotFoundError as error:
        if (error.name or "").partition(".")[0] != "numba":
            raise
        return None
    return numba


def _numba_types(numba: Any, annotated: Any, namespace: dict[str, Any]) -> tuple[Any, ...]:
    """Translate the annotations of a kernel's parameters, or of a named tuple's fields.

    An annotation that is not a basic type must name a ``NamedTuple`` class in ``namespace``.
    """
    basic_types = {
        "int": numba.int64,
        "bool": numba.boolean,
        "Int32Array": numba.int32[::1],
        "Int64Array": numba.int64[::1],
        "StopSignal": numba.int32[::1],
    }
    types = []
    for parameter, annotation in annotated.__annotations__.items():
        if parameter == "return":
            continue
        # A named tuple wraps the text of each annotation in a ForwardRef.
        name = getattr(annotation, "__forward_arg__", annotation)
        if name in basic_types:
            types.append(basic_types[name])
        else:
            fields = _numba_types(numba, namespace[name], namespace)
            types.append(numba.types.BaseTuple.from_types(fields, namespace[name]))
    return tuple(types)


@functools.cache
def _make_callable_from_compiled_code(function: Kernel) -> None:
    from numba.extending import overload

    body = kernels.COMPILED_VERSIONS.get(function, function)
    options = {**JIT_OPTIONS, **kernels.REGISTERED.get(function, {})}
    overload(function, jit_options=options, strict=False)(lambda *types: body)


COMPILER = Compiler()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=COMPILER.after_fork)
