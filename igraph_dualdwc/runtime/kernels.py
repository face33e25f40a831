"""Kernels: functions in the subset of Python that numba compiles, which also run as they are."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

#: int32 values: an ndarray when compiled, a memoryview (far quicker to index) when interpreted.
Array = Any
#: int64 values, for weights and their sums.
Wide = Any
Kernel = Callable[..., Any]
Function = TypeVar("Function", bound=Kernel)

#: What compiled code may call, with any options for numba.
KERNELS: dict[Kernel, dict[str, Any]] = {}


def kernel(function: Function) -> Function:
    """Mark a function as one that numba may compile. It stays a plain function."""
    KERNELS[function] = {}
    return function


def inlined(function: Function) -> Function:
    """A small kernel in a hot loop. A real call would count references to each of its arrays."""
    KERNELS[function] = {"forceinline": True}
    return function


def filled(size: int, value: int) -> Array:
    """A new array."""
    return np.full(size, value, np.int32).data


def wide(size: int) -> Wide:
    """The same for int64, all 0. A list, since sums that mean nothing any more may overflow."""
    return [0] * size


def _filled(size: int, value: int) -> Array:
    array = np.empty(size, np.int32)
    for i in range(size):  # numpy.full takes numba a second longer to compile
        array[i] = value
    return array


def _wide(size: int) -> Wide:
    array = np.empty(size, np.int64)
    for i in range(size):
        array[i] = 0
    return array


#: What numba compiles in place of the two that allocate.
COMPILED_AS: dict[Kernel, Kernel] = {filled: _filled, wide: _wide}


@kernel
def next_random(state: int) -> int:
    """Park and Miller's generator: it is the same compiled and interpreted, and it is ours."""
    return state * 48271 % 2147483647
