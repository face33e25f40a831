"""Bring the edges of an ``igraph.Graph`` into numpy.

``get_edgelist()`` builds a Python tuple for each edge, which takes several times as long as a
whole solve, holds 130 bytes an edge and ignores Ctrl-C. So we read the two endpoint vectors of
the C graph in place, through the pointer that python-igraph offers for ctypes. That is done only
for releases of the C core whose ``igraph_t`` we know, and only after a probe graph reads back
right. Any other igraph takes the slow, public way to the same arrays.
"""

from __future__ import annotations

import ctypes
import functools
import itertools

import igraph as ig
import numpy as np

from .multiplex import Edges, Ints

_KNOWN_C_CORES = ("0.10.", "1.0.")


class _Vector(ctypes.Structure):
    _fields_ = tuple((name, ctypes.c_size_t) for name in ("begin", "storage_end", "end"))


class _GraphHead(ctypes.Structure):
    """The leading members of ``igraph_t``, as in ``igraph_datatype.h``."""

    _fields_ = (
        ("n", ctypes.c_int64),
        ("directed", ctypes.c_bool),
        ("source", _Vector),
        ("target", _Vector),
    )


def _in_place(graph: ig.Graph) -> tuple[Ints, Ints] | None:
    head = _GraphHead.from_address(graph._raw_pointer())
    m = graph.ecount()
    vectors = head.source, head.target
    if head.n != graph.vcount() or any(v.end - v.begin != 8 * m for v in vectors):
        return None
    # Copy at once: igraph frees these vectors when the graph changes.
    u, v = (
        np.frombuffer((ctypes.c_char * (8 * m)).from_address(v.begin), np.int64).astype(np.int32)
        for v in vectors
    )
    return u, v


@functools.cache
def _layout_is_known() -> bool:
    if not (
        ig.__igraph_version__.startswith(_KNOWN_C_CORES)
        and getattr(ig._igraph, "INTEGER_SIZE", None) == 64
        and hasattr(ig.Graph, "_raw_pointer")
    ):
        return False
    ends = _in_place(ig.Graph(9, [(7, 2), (0, 8), (5, 3)], directed=True))
    return ends is not None and [side.tolist() for side in ends] == [[7, 0, 5], [2, 8, 3]]


def endpoints(graph: ig.Graph) -> tuple[Ints, Ints]:
    """Both ends of every edge, in the order of the edge ids; loops and repeats included."""
    m = graph.ecount()
    if m == 0:
        return Edges.none().ends
    if _layout_is_known() and (ends := _in_place(graph)) is not None:
        return ends
    flat = np.fromiter(itertools.chain.from_iterable(graph.get_edgelist()), np.int32, 2 * m)
    return flat[0::2], flat[1::2]
