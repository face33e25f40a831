"""Graphs on one vertex set as flat edge arrays: the only form that the solver sees."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import igraph as ig
import numpy as np
from numpy.typing import NDArray

from ..runtime.interrupts import defer_signals
from .scale import COUNTS, Scale

Ints = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]
#: Weights as the caller or the file gives them: int64 or float64.
Values = NDArray[Any]
#: ``start``, ``head`` and ``weight``; see ``Multiplex.adjacency``.
Adjacency = tuple[Ints, Ints, Ints]
NO_WEIGHTS = np.empty(0, np.int64)

# Edge arrays are walked in blocks, so that temporaries stay in cache and Ctrl-C gets a turn.
_BLOCK = 1 << 16


def new_ids(keep: Mask) -> Ints:
    """Number the kept vertices from 0, in order; -1 for the others."""
    return np.where(keep, np.cumsum(keep, dtype=np.int32) - 1, -1)


def pair_keys(u: Ints, v: Ints) -> Ints:
    """One integer for each edge that sorts by the lower end, then the higher; -1 for a loop."""
    keys = np.empty(len(u), np.int64)
    for at in range(0, len(u), _BLOCK):
        block = slice(at, at + _BLOCK)
        low, high = np.minimum(u[block], v[block]), np.maximum(u[block], v[block])
        keys[block] = (low.astype(np.int64) << 32) | high
        keys[block][low == high] = -1
    return keys


def sorting_order(keys: Ints) -> Ints:
    """A stable ``argsort``. Sorting keys with their places packed in is much quicker."""
    bits = len(keys).bit_length()
    if len(keys) and int(keys.max()).bit_length() + bits > 62:
        return np.argsort(keys, kind="stable")
    packed = keys.astype(np.int64) << bits
    packed |= np.arange(len(keys))
    packed.sort()
    packed &= (1 << bits) - 1
    return packed


class Edges:
    """Undirected edges ``u[i] -- v[i]`` as int32 arrays, with no loops.

    ``w`` is their weights, or None if all are 1. In a multiplex they are int64 steps.
    """

    __slots__ = "u", "v", "w"

    def __init__(self, u: Ints, v: Ints, w: Values | None = None) -> None:
        self.u, self.v, self.w = u, v, w

    @classmethod
    def simple(cls, u: Ints, v: Ints, w: Values | None = None, merge: Any = np.add) -> Edges:
        """Drop the loops from any endpoint arrays, merge the repeats, and sort what is left."""
        keys = pair_keys(u, v)
        if not (keys[1:] >= keys[:-1]).all():
            if w is None:
                keys.sort()
            else:
                high = keys.astype(np.int32)
                order = sorting_order((keys >> 32) * (int(high.max()) + 1) + high)
                keys, w = keys[order], w[order]
        loops = np.searchsorted(keys, 0)
        keys, w = keys[loops:], None if w is None else w[loops:]
        fresh = keys[1:] != keys[:-1]
        if not fresh.all():
            firsts = np.flatnonzero(np.r_[True, fresh])
            keys, w = keys[firsts], None if w is None else merge.reduceat(w, firsts)
        high = keys.astype(np.int32)
        keys >>= 32
        return cls(keys.astype(np.int32), high, w)

    @classmethod
    def none(cls) -> Edges:
        return cls(np.empty(0, np.int32), np.empty(0, np.int32))

    @classmethod
    def concatenate(cls, parts: list[Edges]) -> Edges:
        if len(parts) < 2:
            return parts[0] if parts else cls.none()
        w = None if parts[0].w is None else np.concatenate([e.weights for e in parts])
        return cls(np.concatenate([e.u for e in parts]), np.concatenate([e.v for e in parts]), w)

    @property
    def size(self) -> int:
        return len(self.u)

    @property
    def ends(self) -> tuple[Ints, Ints]:
        return self.u, self.v

    @property
    def weights(self) -> Values:
        return np.ones(self.size, np.int64) if self.w is None else self.w

    def blocks(self, size: int = _BLOCK) -> Iterator[Edges]:
        for at in range(0, max(self.size, 1), size):
            block = slice(at, at + size)
            yield Edges(self.u[block], self.v[block], None if self.w is None else self.w[block])

    def take(self, chosen: Ints) -> Edges:
        w = None if self.w is None else self.w.take(chosen)
        return Edges(self.u.take(chosen), self.v.take(chosen), w)

    def where(self, keep: Mask) -> Edges:
        return self.take(keep.nonzero()[0])

    def degrees(self, n: int) -> Ints:
        """How many edges each vertex has, whatever they weigh."""
        degree = np.zeros(n, np.int64)
        for block in self.blocks(max(_BLOCK, 4 * n)):
            degree += np.bincount(block.u, minlength=n)
            degree += np.bincount(block.v, minlength=n)
        return degree

    def strengths(self, n: int) -> Values:
        if self.w is None:
            return self.degrees(n)
        strength = np.zeros(n, self.w.dtype)
        for block in self.blocks():  # bincount would add in floats
            np.add.at(strength, block.u, block.weights)
            np.add.at(strength, block.v, block.weights)
        return strength

    def renumbered(self, new_id: Ints) -> Edges:
        """Map both ends through ``new_id``; drop edges that lose an end (-1) or become loops."""
        new_id = new_id.astype(np.int32, copy=False)
        parts = []
        for block in self.blocks():
            u = new_id.take(block.u)
            alive = (u >= 0).nonzero()[0]
            u, v = u.take(alive), new_id.take(block.v.take(alive))
            kept = ((v >= 0) & (u != v)).nonzero()[0]
            w = None if block.w is None else block.w.take(alive.take(kept))
            parts.append(Edges(u.take(kept), v.take(kept), w))
        return Edges.concatenate(parts)

    def inside(self, label: Ints) -> Edges:
        """Keep the edges whose ends have the same label."""
        return Edges.concatenate(
            [e.where(label.take(e.u) == label.take(e.v)) for e in self.blocks()]
        )

    def to_igraph(self, n: int) -> ig.Graph:
        """The edges without their weights."""
        # igraph reads plain integers four times faster than the rows of an ndarray. Passing
        # through a generator for each block lets Ctrl-C in.
        pairs = (zip(block.u.data, block.v.data) for block in self.blocks())
        try:
            return ig.Graph(n, itertools.chain.from_iterable(pairs))
        except SystemError as error:  # igraph takes an exception for the end of the edges
            raise error.__cause__ or error from None

    def components(self, n: int) -> Ints:
        return components(self.to_igraph(n))


def components(graph: ig.Graph) -> Ints:
    """Number the connected components from 0."""
    with defer_signals():  # Graph's own method would also build a clustering in Python
        return np.array(ig.GraphBase.connected_components(graph), np.int32)


@dataclass(frozen=True, eq=False)
class Multiplex:
    """G followed by any number of H, on the vertices ``0 .. n-1``.

    ``ids`` gives each vertex's id in the caller's G. An id of -1 marks an *anchor*: a feasible
    set contracted to one vertex, which needs no further neighbours in H. k and d are *levels* on
    the ``scales`` of G and of the H.
    """

    ids: Ints
    layers: tuple[Edges, ...]
    scales: tuple[Scale, ...]
    #: It has no parallel edges, which only contracting makes.
    simple: bool = True
    _adjacency: list[Adjacency] = field(default_factory=list, repr=False)

    @classmethod
    def of(cls, n: int, *layers: Edges, scales: tuple[Scale, ...] = ()) -> Multiplex:
        return cls(np.arange(n, dtype=np.int32), layers, scales or (COUNTS,) * len(layers))

    @property
    def n(self) -> int:
        return len(self.ids)

    @functools.cached_property
    def size(self) -> int:
        """The number of edges in all layers."""
        return sum([len(edges.u) for edges in self.layers])

    @property
    def is_supernode(self) -> Mask:
        return self.ids < 0

    def only_g(self) -> Multiplex:
        if len(self.layers) == 1:
            return self
        return Multiplex(self.ids, self.layers[:1], self.scales[:1], self.simple)

    def without_g(self, *which: int) -> Multiplex:
        """These H layers, with the first of them for G too.

        The parts of their cores are then the sets that are feasible at k = 1.
        """
        hs, scales = [self.layers[i] for i in which], [self.scales[i] for i in which]
        return Multiplex(self.ids, (Edges(*hs[0].ends), *hs), (COUNTS, *scales))

    def with_positional_ids(self) -> Multiplex:
        """The same with the ids 0 to n - 1, by which any part of it tells where it came from."""
        return replace(self, ids=np.arange(self.n, dtype=np.int32))

    def adjacency(self, build: Callable[[Multiplex], Adjacency] | None = None) -> Adjacency:
        """The layers as adjacency arrays, which are built once.

        Vertex v of layer t has the row ``t * n + v``, whose arcs are ``start[row]`` up to
        ``start[row + 1]``. Arc a leads to ``head[a]``. An empty ``weight`` means that all are 1.
        """
        if not self._adjacency:
            self._adjacency.append((build or _sorted_arcs)(self))
        return self._adjacency[0]

    def levels(self, layer: int) -> Ints:
        """Each vertex's degree or strength in one layer."""
        return self.scales[layer].levels(self.layers[layer].strengths(self.n))

    def h_levels(self) -> Ints:
        """Each vertex's lowest degree or strength over the H layers."""
        return functools.reduce(np.minimum, map(self.levels, range(1, len(self.layers))))

    def demands(self, k: int | Ints, d: int | Ints) -> Ints:
        """The steps that each vertex needs in each layer, a row a layer."""
        need = np.empty((len(self.layers), self.n), np.int64)
        for layer, scale in enumerate(self.scales):
            need[layer] = scale.demand(d if layer else k)
        return need

    def induced(self, keep: Mask) -> Multiplex:
        if keep.all():
            return self
        return self.mapped(new_ids(keep), self.ids[keep])

    def mapped(self, new_id: Ints, ids: Ints) -> Multiplex:
        layers = tuple(edges.renumbered(new_id) for edges in self.layers)
        return Multiplex(ids, layers, self.scales, self.simple)

    def contracted(self, label: Ints, keep: Mask) -> tuple[Multiplex, Ints]:
        """What is kept, with each labelled set as one anchor; and where each vertex went."""
        own = np.arange(self.n)
        member = np.zeros(self.n + 1, np.int64)
        member[label] = own
        image = np.where(label >= 0, member[label], own)
        keep = keep & (image == own)
        image = new_ids(keep)[image]
        smaller = self.mapped(image, np.where(label >= 0, -1, self.ids)[keep])
        return replace(smaller, simple=False), image

    def induced_by_ids(self, ids: Ints) -> Multiplex:
        """What these vertices of the caller's G induce."""
        return self.induced(np.isin(self.ids, ids))

    def split_by_label(self, label: Ints) -> Multiplex:
        """Drop the vertices labelled -1 and every edge between two labels."""
        kept = self.induced(label >= 0)
        label = label[label >= 0]
        if len(label) == 0 or label.min() == label.max():
            return kept
        layers = tuple(edges.inside(label) for edges in kept.layers)
        return Multiplex(kept.ids, layers, self.scales, self.simple)


def _sorted_arcs(multiplex: Multiplex) -> Adjacency:
    weighted = any(edges.w is not None for edges in multiplex.layers)
    heads, weights = [], [NO_WEIGHTS]
    degrees: list[Ints] = [np.zeros(1, np.int64)]
    for edges in multiplex.layers:
        if weighted:  # parallel arcs must come in one order at both their ends
            ends = np.column_stack(edges.ends).ravel()
            order = sorting_order(ends)
            heads.append(ends[order ^ 1])
            weights.append(edges.weights[order >> 1])
        else:  # an arc is one integer, with its tail in the high bits
            bits = multiplex.n.bit_length()
            arcs: Any = np.concatenate(edges.ends, dtype=np.int32 if bits < 16 else np.int64)
            arcs <<= bits
            arcs |= np.concatenate(edges.ends[::-1])
            arcs.sort()
            heads.append(arcs & ((1 << bits) - 1))
        degrees.append(edges.degrees(multiplex.n))
    start = np.cumsum(np.concatenate(degrees), dtype=np.int32)
    return start, np.concatenate(heads, dtype=np.int32), np.concatenate(weights)
