"""Have numba compile kernels. Whatever goes wrong with it, the caller can still interpret them."""

from __future__ import annotations

import contextvars
import functools
import hashlib
import inspect
import os
import sys
import threading
import types
from collections.abc import Callable, Hashable
from typing import Any

import numpy as np

from ...runtime.arguments import warn
from ...runtime.interrupts import interruptibly
from . import arrays

Kernel = Callable[..., Any]

#: Called when numba keeps the caller waiting, as the first compile does.
on_long_wait: contextvars.ContextVar[Callable[[], None] | None] = contextvars.ContextVar(
    "on_long_wait", default=None
)


class Compiler:
    """What this process has compiled, and what has gone wrong."""

    def __init__(self) -> None:
        self.ready: dict[Kernel, Kernel] = {}
        self._callees: dict[Kernel, Any] = {}
        self._unusable = False
        self._trouble: str | None = None
        self._warned = False
        self._lock = threading.Lock()

    def compile(self, *kernels: Kernel) -> bool:
        """Put these in ``ready``. False if numba is missing, switched off or broken."""
        if not self._trouble and self.ready.keys() >= set(kernels):
            return True
        if not self._unusable and not self.ready.keys() >= set(kernels):
            # An import that Ctrl-C cuts short could leave numba unusable, so it gets a thread too.
            interruptibly(lambda stop: self._compile(kernels), on_long_wait.get())
        if self._trouble and not self._warned:
            self._warned = True
            warn(self._trouble)
        return self.ready.keys() >= set(kernels)

    def _compile(self, kernels: tuple[Kernel, ...]) -> None:
        with self._lock:
            try:
                if not self._unusable and self._numba is not None:
                    wanted = [kernel for kernel in kernels if kernel not in self.ready]
                    self.ready.update({kernel: self._jit(kernel) for kernel in wanted})
                    return
            except Exception as error:  # a broken install fails in any way that it likes
                self._give_up(f"{type(error).__name__}: {str(error).strip()[:200]}")
            self._unusable = True

    def _give_up(self, cause: str) -> None:
        self._unusable = True
        self._trouble = (
            f"numba cannot be used ({cause}). The answers are the same without it, but some "
            "large graphs take longer"
        )

    def after_fork(self) -> None:
        """The thread that was compiling is gone, and numba's locks with it."""
        if self._lock.locked():
            self._give_up("this process was forked while it was compiling")

    @functools.cached_property
    def _numba(self) -> Any:
        try:
            import numba
        except ModuleNotFoundError as error:
            if (error.name or "").partition(".")[0] != "numba":
                raise
            return None
        return None if numba.config.DISABLE_JIT else numba

    def _prepared(self, function: Kernel) -> tuple[Kernel, tuple[Any, ...], dict[str, Any]]:
        """A copy of a kernel that calls compiled kernels; its argument types; and its options."""
        numba = self._numba
        array, wide = numba.int32[::1], numba.int64[::1]
        work = numba.types.Tuple((*[array] * 6, wide, wide, array))
        kinds = {"int": numba.int64, "Array": array, "Wide": wide, "Work": work}
        parameters = inspect.signature(function).parameters.values()
        scope = {
            name: _Callee(self._callee, value) if value in arrays.KERNELS else value
            for name, value in function.__globals__.items()
            if isinstance(value, Hashable)
        }
        copy = types.FunctionType(
            _COMPILED_AS.get(function, function).__code__, scope, function.__name__
        )
        options = {**_LEAN, "_nrt": arrays.KERNELS[function]}
        return copy, tuple(kinds[parameter.annotation] for parameter in parameters), options

    def _callee(self, function: Kernel) -> Any:
        if function not in self._callees:
            copy, signature, options = self._prepared(function)
            jit = self._numba.njit(signature, no_cpython_wrapper=True, **options)
            self._callees[function] = jit(copy)
        return self._callees[function]

    def _jit(self, function: Kernel) -> Kernel:
        entry, signature, options = self._prepared(function)
        jit = functools.partial(self._numba.njit, nogil=True, **options)
        try:
            # numba's cache watches only the entry's own file, so the name stands for the others.
            entry.__qualname__ = f"{function.__name__}_{_kernel_digest()}"
            compiled = jit(cache=True)(entry)
        except (OSError, RuntimeError):  # no source to digest, or nowhere to write a cache
            compiled = jit()(entry)
        try:
            compiled.compile(signature)
        except Exception as error:
            self._trouble = (
                f"numba's cache could not be used ({type(error).__name__}), so the kernels were "
                "compiled again. If this comes back, set NUMBA_CACHE_DIR to a writable folder"
            )
            try:
                compiled.recompile()  # which empties the cache
                compiled.compile(signature)
            except Exception:
                compiled = jit()(entry)
                compiled.compile(signature)
        compiled.disable_compile()
        return compiled


class _Callee:
    """Stands for a kernel in the scope of another, and is compiled when numba first looks at it.

    So each is compiled once, for the types that it is annotated with, and never on a cache hit.
    """

    def __init__(self, compile: Callable[[Kernel], Any], function: Kernel) -> None:
        self._compile, self._function = compile, function

    @property
    def _numba_type_(self) -> Any:
        return self._compile(self._function)._numba_type_


def _filled(size: int, value: int) -> Any:
    array = np.empty(size, np.int32)
    for i in range(size):
        array[i] = value
    return array


def _wide(size: int) -> Any:
    array = np.empty(size, np.int64)
    for i in range(size):
        array[i] = 0
    return array


_COMPILED_AS: dict[Kernel, Kernel] = {arrays.filled: _filled, arrays.wide: _wide}
# No kernel divides by zero, does arithmetic on whole arrays or is called from C. Leaving that out
# shortens the compile.
_LEAN: dict[str, Any] = {"error_model": "numpy", "no_rewrites": True, "no_cfunc_wrapper": True}


@functools.cache
def _kernel_digest() -> str:
    modules = sorted({__name__, *(function.__module__ for function in arrays.KERNELS)})
    source = "".join(inspect.getsource(sys.modules[name]) for name in modules)
    return hashlib.sha256(source.encode()).hexdigest()[:12]


COMPILER = Compiler()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=COMPILER.after_fork)
