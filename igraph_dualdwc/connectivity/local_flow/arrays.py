"""What every kernel builds on: allocation, registration, and adjacency arrays."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

#: int32 values: an ndarray when compiled, a memoryview (far quicker to index) when interpreted.
Array = Any
Function = TypeVar("Function", bound=Callable[..., Any])

KERNELS: list[Callable[..., Any]] = []


def kernel(function: Function) -> Function:
    """Mark a function as one that numba may compile. It stays a plain function."""
    KERNELS.append(function)
    return function


def filled(size: int, value: int) -> Array:
    """A new array. ``runtime`` gives numba its own version."""
    return np.full(size, value, np.int32).data


@kernel
def add_layer(start: Array, head: Array, row: int, n: int, u: Array, v: Array) -> None:
    """Write the edges ``u -- v`` as the n rows from ``row`` on, after all earlier rows."""
    cursor = filled(n, 0)
    for e in range(len(u)):
        cursor[u[e]] += 1
        cursor[v[e]] += 1
    for w in range(n):
        start[row + w + 1] = start[row + w] + cursor[w]
        cursor[w] = start[row + w]
    for e in range(len(u)):
        a, b = u[e], v[e]
        head[cursor[a]] = b
        cursor[a] += 1
        head[cursor[b]] = a
        cursor[b] += 1


@kernel
def quotient(start: Array, head: Array, order: Array, label: Array) -> tuple[Array, Array]:
    """The graph with one vertex for each label, parallel edges kept and loops dropped.

    ``order`` lists the labelled vertices by rising label; all others have the label -1.
    """
    arcs = 0
    for v in order:
        arcs += start[v + 1] - start[v]
    new_start = filled(label[order[len(order) - 1]] + 2, 0)
    new_head = filled(arcs, 0)
    arcs = 0
    for v in order:
        own = label[v]
        for w in head[start[v] : start[v + 1]]:
            other = label[w]
            if other != own and other >= 0:
                new_head[arcs] = other
                arcs += 1
        new_start[own + 1] = arcs
    return new_start, new_head


@kernel
def paired(n: int, start: Array, head: Array) -> tuple[Array, Array]:
    """Sort each of the first n rows, and find for each arc its twin in the other direction."""
    ordered = filled(start[n], 0)
    twin = filled(start[n], 0)
    cursor = filled(n, 0)
    cursor[:] = start[:n]
    for v in range(n):
        for w in head[start[v] : start[v + 1]]:
            ordered[cursor[w]] = v
            cursor[w] += 1
    cursor[:] = start[:n]
    for arc in range(start[n]):
        w = ordered[arc]
        twin[arc] = cursor[w]
        cursor[w] += 1
    return ordered, twin
