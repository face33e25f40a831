"""The building blocks of kernels.

A *kernel* is a function in the subset of Python that numba compiles. Every kernel also runs as
ordinary Python, which is called *interpreted* here. Kernels allocate their arrays and look at the
stop signal only through this module, because those things differ between the two modes.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

#: An ndarray when compiled. When interpreted it is a memoryview, which is far faster to index.
Int32Array = Any
#: The same with 64 bits, for weights and their sums. When interpreted it may also be a list.
Int64Array = Any
#: Tells a kernel to give up; see `is_set`. When compiled it is an array of one int32, which
#: another thread sets to 1. When interpreted it is a function that returns a bool.
StopSignal = Any

Kernel = Callable[..., Any]
Function = TypeVar("Function", bound=Kernel)

#: Every function that compiled code may call, with its options for numba.
REGISTERED: dict[Kernel, dict[str, Any]] = {}


def kernel(function: Function) -> Function:
    """Register a function as one that numba may compile, and return it unchanged."""
    REGISTERED[function] = {}
    return function


def inlined_kernel(function: Function) -> Function:
    """Register a kernel that is called in a hot loop, so that numba inlines it.

    A real call would update the reference count of every array that it is passed.
    """
    REGISTERED[function] = {"forceinline": True}
    return function


def int32_full(size: int, value: int) -> Int32Array:
    """Return a new array that is filled with ``value``."""
    return np.full(size, value, np.int32).data


def int64_zeros(size: int) -> Int64Array:
    """Return a new array of zeros.

    It is a list because peeling keeps lowering the slack of vertices outside its part. That slack
    is never read, so it may overflow, but a memoryview would raise an error.
    """
    return [0] * size


def as_memoryview(array: Any) -> Any:
    """Return a view of a numpy array that gives plain Python integers, for fast indexing.

    Dask may hand a worker an array that is not aligned in memory. A memoryview cannot read such an
    array, so it is copied first.
    """
    return (array if array.flags.aligned else array.copy()).data


def is_set(stop: StopSignal) -> bool:
    """Return whether the kernel has been told to give up."""
    return bool(stop())


def _compiled_int32_full(size: int, value: int) -> Int32Array:
    array = np.empty(size, np.int32)
    for index in range(size):  # numba takes a second longer to compile numpy.full
        array[index] = value
    return array


def _compiled_int64_zeros(size: int) -> Int64Array:
    array = np.empty(size, np.int64)
    for index in range(size):
        array[index] = 0
    return array


def _compiled_is_set(stop: StopSignal) -> bool:
    is_raised: bool = stop[0] != 0
    return is_raised


#: What numba compiles in place of the functions that differ between the two modes.
COMPILED_VERSIONS: dict[Kernel, Kernel] = {
    int32_full: _compiled_int32_full,
    int64_zeros: _compiled_int64_zeros,
    is_set: _compiled_is_set,
}


@kernel
def next_random(state: int) -> int:
    """Return the next state of Park and Miller's random number generator.

    Unlike numpy's generators, it gives the same numbers compiled and interpreted.
    """
    return state * 48271 % 2147483647
