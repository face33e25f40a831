"""Graphs on one vertex set as flat edge arrays: the only form that the solver sees."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import igraph as ig
import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]

# Edge arrays are walked in blocks, so that temporaries stay in cache and Ctrl-C gets a turn.
_BLOCK = 1 << 16


def new_ids(keep: Mask) -> Ints:
    """Number the kept vertices from 0, in order; -1 for the others."""
    return np.where(keep, np.cumsum(keep, dtype=np.int32) - 1, -1)


class Edges(NamedTuple):
    """Undirected edges ``u[i] -- v[i]`` as two int32 arrays, with no loops."""

    u: Ints
    v: Ints

    @classmethod
    def simple(cls, u: Ints, v: Ints) -> Edges:
        """Drop loops and repeats from any pair of endpoint arrays, and sort what is left."""
        keys = np.empty(len(u), np.int64)
        for at in range(0, len(u), _BLOCK):
            block = slice(at, at + _BLOCK)
            low, high = np.minimum(u[block], v[block]), np.maximum(u[block], v[block])
            keys[block] = (low.astype(np.int64) << 32) | high
            keys[block][low == high] = -1
        if not (keys[1:] >= keys[:-1]).all():
            keys.sort()
        keys = keys[np.searchsorted(keys, 0) :]
        fresh = keys[1:] != keys[:-1]
        if not fresh.all():
            keys = keys[np.r_[True, fresh]]
        high = keys.astype(np.int32)
        keys >>= 32
        return cls(keys.astype(np.int32), high)

    @classmethod
    def none(cls) -> Edges:
        return cls(np.empty(0, np.int32), np.empty(0, np.int32))

    @classmethod
    def joined(cls, parts: list[Edges]) -> Edges:
        if len(parts) < 2:
            return parts[0] if parts else cls.none()
        return cls(np.concatenate([e.u for e in parts]), np.concatenate([e.v for e in parts]))

    @property
    def size(self) -> int:
        return len(self.u)

    def blocks(self, size: int = _BLOCK) -> Iterator[Edges]:
        for at in range(0, self.size, size):
            yield Edges(self.u[at : at + size], self.v[at : at + size])

    def where(self, keep: Mask) -> Edges:
        chosen = np.flatnonzero(keep)
        return Edges(self.u.take(chosen), self.v.take(chosen))

    def degrees(self, n: int) -> Ints:
        degree = np.zeros(n, np.int64)
        for u, v in self.blocks(max(_BLOCK, 4 * n)):
            degree += np.bincount(u, minlength=n)
            degree += np.bincount(v, minlength=n)
        return degree

    def renumbered(self, new_id: Ints) -> Edges:
        """Map both ends through ``new_id``; drop edges that lose an end (-1) or become loops."""
        new_id = new_id.astype(np.int32, copy=False)
        parts = []
        for block in self.blocks():
            u = new_id.take(block.u)
            alive = np.flatnonzero(u >= 0)
            u, v = u.take(alive), new_id.take(block.v.take(alive))
            parts.append(Edges(u, v).where((v >= 0) & (u != v)))
        return Edges.joined(parts)

    def inside(self, label: Ints) -> Edges:
        """Keep the edges whose ends have the same label."""
        return Edges.joined([e.where(label.take(e.u) == label.take(e.v)) for e in self.blocks()])

    def to_igraph(self, n: int) -> ig.Graph:
        # igraph reads plain integers three times faster than the rows of an ndarray.
        pairs = (pair for u, v in self.blocks() for pair in zip(u.tolist(), v.tolist()))
        return ig.Graph(n, pairs)


@dataclass(frozen=True)
class Multiplex:
    """G followed by any number of H, on the vertices ``0 .. n-1``.

    ``ids`` gives each vertex's id in the caller's G. An id of -1 marks an *anchor*: a feasible
    set contracted to one vertex, which needs no further neighbours in H. Only a multiplex with
    anchors has parallel edges.
    """

    ids: Ints
    layers: tuple[Edges, ...]

    @classmethod
    def of(cls, n: int, *layers: Edges) -> Multiplex:
        return cls(np.arange(n, dtype=np.int32), layers)

    @property
    def n(self) -> int:
        return len(self.ids)

    @property
    def size(self) -> int:
        """The number of edges in all layers."""
        return sum(edges.size for edges in self.layers)

    @property
    def anchors(self) -> Mask:
        return self.ids < 0

    def only_g(self) -> Multiplex:
        return Multiplex(self.ids, self.layers[:1])

    def min_h_degrees(self) -> Ints:
        """Each vertex's lowest degree over the H layers."""
        lowest: Ints = np.minimum.reduce([h.degrees(self.n) for h in self.layers[1:]])
        return lowest

    def satisfied(self, k: int, d: int) -> Mask:
        """Which vertices have degree k in G and d in every H, before any is removed."""
        enough = self.layers[0].degrees(self.n) >= k
        if d > 0:
            enough &= (self.min_h_degrees() >= d) | self.anchors
        return enough

    def induced(self, keep: Mask) -> Multiplex:
        if keep.all():
            return self
        new_id = new_ids(keep)
        return Multiplex(self.ids[keep], tuple(e.renumbered(new_id) for e in self.layers))

    def among(self, ids: Ints) -> Multiplex:
        """What these vertices of the caller's G induce."""
        return self.induced(np.isin(self.ids, ids))

    def separated(self, label: Ints) -> Multiplex:
        """Drop the vertices labelled -1 and every edge between two labels."""
        kept = self.induced(label >= 0)
        label = label[label >= 0]
        if len(label) == 0 or label.min() == label.max():
            return kept
        return Multiplex(kept.ids, tuple(edges.inside(label) for edges in kept.layers))
