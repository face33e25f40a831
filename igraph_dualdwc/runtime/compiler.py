"""Have numba compile kernels. Whatever goes wrong with it, the caller can still interpret them."""

from __future__ import annotations

import contextlib
import contextvars
import functools
import hashlib
import inspect
import os
import sys
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from . import kernels
from .interrupts import interruptibly
from .kernels import Kernel
from .user_warnings import warn

#: Called when numba keeps the caller waiting, as the first compile does.
on_long_wait: contextvars.ContextVar[Callable[[], None] | None] = contextvars.ContextVar(
    "on_long_wait", default=None
)


class Kernels:
    """The kernels that one job calls. They are compiled together, or else all interpreted."""

    def __init__(self, *entries: Kernel) -> None:
        self._entries = entries

    @property
    def compiled(self) -> bool:
        return self._entries[0] in COMPILER.ready

    def compile(self) -> bool:
        """Compile them, or load them from numba's cache. False if numba cannot be had."""
        return COMPILER.compile(*self._entries)

    def cached(self) -> bool:
        """Whether ``compile`` would only have to load them. Asking imports numba."""
        return COMPILER.cached(*self._entries)

    def call(self, entry: Kernel, *arguments: Any) -> Any:
        if compiled := COMPILER.ready.get(entry):
            return compiled(*map(_writable, arguments))
        return entry(*(a.data if isinstance(a, np.ndarray) else a for a in arguments))


def _writable(argument: Any) -> Any:
    """A worker gets large arrays as read-only maps, which numba takes for another type."""
    if isinstance(argument, np.ndarray) and not argument.flags.carray:
        return np.array(argument)
    return argument


class Compiler:
    """What this process has compiled, and what has gone wrong."""

    def __init__(self, usable: bool = True) -> None:
        self.ready: dict[Kernel, Kernel] = {}
        self._usable = usable
        self._cached: dict[tuple[Kernel, ...], bool] = {}
        self._trouble: list[str] = []
        self._warned = False
        self._lock = threading.Lock()

    def compile(self, *entries: Kernel) -> bool:
        """Put these in ``ready``. False if numba is missing, switched off or broken."""

        def job(numba: Any) -> None:
            self.ready.update({e: self._jit(numba, e) for e in entries if e not in self.ready})

        if entries[0] not in self.ready:
            self._with_numba(job)
        return entries[0] in self.ready

    def cached(self, *entries: Kernel) -> bool:
        def job(numba: Any) -> None:
            self._cached[entries] = all(_Cache(numba, entry).fresh for entry in entries)

        if entries not in self._cached:
            self._with_numba(job)
        return self._cached.get(entries, False)

    def _with_numba(self, job: Callable[[Any], None]) -> None:
        if self._usable:
            # An import that Ctrl-C cuts short could leave numba unusable, so it gets a thread too.
            interruptibly(lambda stop: self._attempt(job), on_long_wait.get())
        if self._trouble and not self._warned:
            self._warned = True
            warn(self._trouble[-1])

    def _attempt(self, job: Callable[[Any], None]) -> None:
        with self._lock:
            try:
                if numba := _numba():
                    job(numba)
                else:
                    self._usable = False
            except Exception as error:  # a broken install fails in any way that it likes
                self._give_up(f"{type(error).__name__}: {str(error).strip()[:200]}")

    def _give_up(self, cause: str) -> None:
        self._usable = False
        self._trouble.append(
            f"numba cannot be used ({cause}). The answers are the same without it, but some "
            "large graphs take longer"
        )

    def after_fork(self) -> None:
        """The thread that was compiling is gone, and numba's locks with it."""
        if self._lock.locked():
            self._give_up("this process was forked while it was compiling")

    def _jit(self, numba: Any, entry: Kernel) -> Kernel:
        for function in (*kernels.COMPILED_AS, *kernels.KERNELS):
            _register(function)
        types = {"int": numba.int64, "Array": numba.int32[::1], "Wide": numba.int64[::1]}
        signature = tuple(types[p.annotation] for p in inspect.signature(entry).parameters.values())
        cache = _Cache(numba, entry)
        try:
            return cache.compiled(signature)
        except Exception as error:
            self._trouble.append(
                f"numba's cache could not be used ({type(error).__name__}), so the kernels were "
                "compiled again. If this comes back, set NUMBA_CACHE_DIR to a writable folder"
            )
        with contextlib.suppress(Exception):
            return cache.compiled(signature, anew=True)
        uncached: Kernel = numba.njit(signature, **_OPTIONS)(entry)
        return uncached


# No kernel divides by zero, so numba need not check for it.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "nogil": True}


def _numba() -> Any:
    try:
        import numba
    except ModuleNotFoundError as error:
        if (error.name or "").partition(".")[0] != "numba":
            raise
        return None
    return None if numba.config.DISABLE_JIT else numba


@functools.cache
def _register(function: Kernel) -> None:
    """Let compiled code call this plain function."""
    from numba.extending import overload

    body = kernels.COMPILED_AS.get(function, function)
    options = {**_OPTIONS, **kernels.KERNELS.get(function, {})}
    overload(function, jit_options=options, strict=False)(lambda *types: body)


class _Cache:
    """numba's cache of one kernel, with a stamp beside it that says what it was compiled from.

    numba watches only the kernel's own file, and cannot tell beforehand whether it has to compile.
    The stamp covers the kernel's whole folder, where the kernels that it calls are.
    """

    def __init__(self, numba: Any, entry: Kernel) -> None:
        self._stamp: Path | None = None
        try:
            self._source = f"{_digest(Path(inspect.getfile(entry)).parent)} {numba.__version__}"
            self._dispatcher = numba.njit(cache=True, **_OPTIONS)(entry)
            name = f"{entry.__name__}.{sys.implementation.cache_tag}.stamp"
            self._stamp = Path(self._dispatcher.stats.cache_path, name)
        except (OSError, RuntimeError):  # no source to digest, or nowhere to write a cache
            self._dispatcher = numba.njit(**_OPTIONS)(entry)

    @property
    def fresh(self) -> bool:
        try:
            return self._stamp is not None and self._stamp.read_text("latin-1") == self._source
        except OSError:
            return False

    def compiled(self, signature: tuple[Any, ...], anew: bool = False) -> Kernel:
        if stale := anew or not self.fresh:
            self._dispatcher.recompile()  # which empties the cache
        self._dispatcher.compile(signature)
        self._dispatcher.disable_compile()
        if stale and self._stamp:
            self._stamp.write_text(self._source, "latin-1")
        compiled: Kernel = self._dispatcher
        return compiled


@functools.cache
def _digest(folder: Path) -> str:
    digest = hashlib.sha256()
    for path in (Path(__file__), Path(kernels.__file__), *sorted(folder.glob("*.py"))):
        # An install gives a file a new time, and numba then compiles it again.
        digest.update(path.read_bytes() + str(path.stat().st_mtime).encode())
    return digest.hexdigest()


COMPILER = Compiler()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=COMPILER.after_fork)
