"""A 4-ary min-heap of vertices, for kernels. The caller keeps track of its size."""

from __future__ import annotations

from typing import NamedTuple

from ...runtime.kernels import Int32Array, Int64Array, inlined_kernel


class Heap(NamedTuple):
    #: The heap itself. The children of position i are at 4i + 1 to 4i + 4.
    vertices: Int32Array
    #: Where each vertex is in ``vertices``.
    positions: Int32Array
    #: Each vertex's key.
    keys: Int64Array


@inlined_kernel
def sift_up(heap: Heap, vertex: int) -> None:
    """Restore the heap after a vertex's key has fallen.

    To insert a vertex, set its position to the current size of the heap and then call this.
    """
    vertices, positions, keys = heap
    position, key = positions[vertex], keys[vertex]
    while position > 0:
        parent_position = (position - 1) >> 2
        parent = vertices[parent_position]
        if keys[parent] <= key:
            break
        vertices[position], positions[parent] = parent, position
        position = parent_position
    vertices[position], positions[vertex] = vertex, position


@inlined_kernel
def pop_min(heap: Heap, new_size: int) -> int:
    """Remove and return the vertex with the lowest key, which leaves ``new_size`` vertices."""
    vertices, positions, keys = heap
    lowest, moved = vertices[0], vertices[new_size]
    position = 0
    while 4 * position + 1 < new_size:
        child = 4 * position + 1
        for sibling in range(child + 1, min(child + 4, new_size)):
            if keys[vertices[sibling]] < keys[vertices[child]]:
                child = sibling
        if keys[vertices[child]] >= keys[moved]:
            break
        vertices[position] = vertices[child]
        positions[vertices[position]] = position
        position = child
    vertices[position], positions[moved] = moved, position
    return lowest
