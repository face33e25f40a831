"""Copy the edges of an ``igraph.Graph`` into numpy arrays.

``get_edgelist()`` builds a Python tuple for each edge. That takes longer than a whole solve, needs
far more memory than the graph, and ignores Ctrl-C. This module therefore reads the two endpoint
vectors of the C graph directly, through the pointer that python-igraph offers for ctypes. It does
so only for releases of the C core whose ``igraph_t`` it knows, and only after a small test graph
has been read correctly. With any other igraph it falls back on ``get_edgelist()``.

Needed by: every igraph up to 1.0.0. This module can go when igraph returns its edges as an array.
"""

from __future__ import annotations

import ctypes
import functools
import itertools

import igraph as ig
import numpy as np
from numpy.typing import NDArray

_Ends = tuple[NDArray[np.int32], NDArray[np.int32]]

_KNOWN_C_CORES = ("0.10.", "1.0.")
_BYTES_PER_INTEGER = 8


class _IntegerVector(ctypes.Structure):
    """The three pointers of ``igraph_vector_int_t``."""

    _fields_ = (
        ("begin", ctypes.c_size_t),
        ("storage_end", ctypes.c_size_t),
        ("end", ctypes.c_size_t),
    )


class _GraphStruct(ctypes.Structure):
    """The leading members of ``igraph_t``, as in ``igraph_datatype.h``."""

    _fields_ = (
        ("n", ctypes.c_int64),
        ("directed", ctypes.c_bool),
        ("source", _IntegerVector),
        ("target", _IntegerVector),
    )


def endpoints(graph: ig.Graph) -> _Ends:
    """Return both ends of every edge in the order of the edge ids, with loops and repeats.

    The two ends of an undirected edge may come in either order.
    """
    edge_count = graph.ecount()
    if edge_count == 0:
        return np.empty(0, np.int32), np.empty(0, np.int32)
    if _layout_is_known() and (ends := _read_c_vectors(graph)) is not None:
        return ends
    flat = itertools.chain.from_iterable(graph.get_edgelist())
    interleaved = np.fromiter(flat, np.int32, 2 * edge_count)
    return interleaved[0::2], interleaved[1::2]


def _read_c_vectors(graph: ig.Graph) -> _Ends | None:
    """Return copies of the endpoint vectors, or None if their sizes do not match the graph."""
    struct = _GraphStruct.from_address(graph._raw_pointer())
    byte_count = _BYTES_PER_INTEGER * graph.ecount()
    if struct.n != graph.vcount():
        return None
    if any(vector.end - vector.begin != byte_count for vector in (struct.source, struct.target)):
        return None

    def copied(vector: _IntegerVector) -> NDArray[np.int32]:
        # A view would not be safe, because igraph frees the vector when the graph changes.
        memory = (ctypes.c_char * byte_count).from_address(vector.begin)
        return np.frombuffer(memory, np.int64).astype(np.int32)

    return copied(struct.source), copied(struct.target)


@functools.cache
def _layout_is_known() -> bool:
    """Return whether the installed igraph lays out its C graph as `_GraphStruct` does."""
    is_known_release = (
        ig.__igraph_version__.startswith(_KNOWN_C_CORES)
        and getattr(ig._igraph, "INTEGER_SIZE", None) == 8 * _BYTES_PER_INTEGER
        and hasattr(ig.Graph, "_raw_pointer")
    )
    if not is_known_release:
        return False
    ends = _read_c_vectors(ig.Graph(9, [(7, 2), (0, 8), (5, 3)], directed=True))
    return ends is not None and [side.tolist() for side in ends] == [[7, 0, 5], [2, 8, 3]]
