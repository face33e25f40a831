"""Graphs on one vertex set as flat arrays of edges, which is the only form that the solver sees."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import igraph as ig
import numpy as np
from numpy.typing import NDArray

from ..igraph_workarounds.signals import defer_signals
from ..runtime.kernels import Int32Array, Int64Array, as_memoryview
from .scale import COUNTS, Scale

Ints = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]
#: Weights as the caller or the file gives them: int64 or float64.
Values = NDArray[Any]
NO_WEIGHTS = np.empty(0, np.int64)

# Long edge arrays are processed in blocks of this size, so that temporary arrays stay in the
# processor's cache and Ctrl-C is noticed between blocks.
_BLOCK_SIZE = 1 << 16


class Adjacency(NamedTuple):
    """Adjacency arrays in compressed sparse row (CSR) form, named as in scipy.

    Each edge appears as two *arcs*, one in the row of each end. The arcs of a row are the
    positions from ``indptr[row]`` up to ``indptr[row + 1]``.
    """

    indptr: Int32Array
    #: The vertex that each arc leads to.
    indices: Int32Array
    #: The weight of each arc. It is empty if all weights are 1.
    data: Int64Array


def new_positions(keep: Mask) -> Ints:
    """Number the kept vertices from 0 in their order, and give the others -1."""
    return np.where(keep, np.cumsum(keep, dtype=np.int32) - 1, -1)


def pair_keys(u: Ints, v: Ints) -> Ints:
    """Pack each edge into one integer: its lower end in the high 32 bits, then its higher end.

    A loop gets the key -1.
    """
    keys = np.empty(len(u), np.int64)
    for start in range(0, len(u), _BLOCK_SIZE):
        block = slice(start, start + _BLOCK_SIZE)
        low, high = np.minimum(u[block], v[block]), np.maximum(u[block], v[block])
        keys[block] = (low.astype(np.int64) << 32) | high
        keys[block][low == high] = -1
    return keys


def sorting_order(keys: Ints) -> Ints:
    """Return what a stable ``argsort`` does.

    Where they fit, the positions are packed into the low bits of the keys, because a plain sort is
    much faster than an ``argsort``.
    """
    position_bits = len(keys).bit_length()
    if len(keys) and int(keys.max()).bit_length() + position_bits > 62:
        return np.argsort(keys, kind="stable")
    packed = keys.astype(np.int64) << position_bits
    packed |= np.arange(len(keys), dtype=np.int64)
    packed.sort()
    packed &= (1 << position_bits) - 1
    return packed


class Edges:
    """Undirected edges ``u[i] -- v[i]`` as int32 arrays, with no loops.

    ``w`` has their weights, or is None if all are 1. In a `Multiplex` the weights are int64 units
    (see `Scale`), and are never 0.
    """

    __slots__ = "u", "v", "w"

    def __init__(self, u: Ints, v: Ints, w: Values | None = None) -> None:
        self.u, self.v, self.w = u, v, w

    @classmethod
    def simple(cls, u: Ints, v: Ints, w: Values | None = None, merge: Any = np.add) -> Edges:
        """Make the sorted edges of a simple graph from any arrays of endpoints.

        Loops are dropped, and the weights of parallel edges are combined by the ufunc ``merge``.
        """
        keys = pair_keys(u, v)
        if not (keys[1:] >= keys[:-1]).all():
            if w is None:
                keys.sort()
            else:
                # Smaller keys with the same order leave `sorting_order` room for the positions.
                higher_ends = keys.astype(np.int32)
                order = sorting_order((keys >> 32) * (int(higher_ends.max()) + 1) + higher_ends)
                keys, w = keys[order], w[order]
        loop_count = np.searchsorted(keys, 0)
        keys, w = keys[loop_count:], None if w is None else w[loop_count:]
        differs_from_previous = keys[1:] != keys[:-1]
        if not differs_from_previous.all():
            firsts = np.flatnonzero(np.r_[True, differs_from_previous])
            keys, w = keys[firsts], None if w is None else merge.reduceat(w, firsts)
        higher_ends = keys.astype(np.int32)
        keys >>= 32
        return cls(keys.astype(np.int32), higher_ends, w)

    @classmethod
    def none(cls) -> Edges:
        """Return an empty list of edges."""
        return cls(np.empty(0, np.int32), np.empty(0, np.int32))

    @classmethod
    def concatenate(cls, parts: list[Edges]) -> Edges:
        """Join lists of edges, of which either all or none have weights."""
        if len(parts) < 2:
            return parts[0] if parts else cls.none()
        u = np.concatenate([part.u for part in parts])
        v = np.concatenate([part.v for part in parts])
        w = None if parts[0].w is None else np.concatenate([part.weights for part in parts])
        return cls(u, v, w)

    @property
    def size(self) -> int:
        """The number of edges."""
        return len(self.u)

    @property
    def ends(self) -> tuple[Ints, Ints]:
        return self.u, self.v

    @property
    def weights(self) -> Values:
        """The weights as an array, even if all are 1."""
        return np.ones(self.size, np.int64) if self.w is None else self.w

    def blocks(self, size: int = _BLOCK_SIZE) -> Iterator[Edges]:
        """Yield consecutive slices of the edges. There is always at least one."""
        for start in range(0, max(self.size, 1), size):
            block = slice(start, start + size)
            yield Edges(self.u[block], self.v[block], None if self.w is None else self.w[block])

    def take(self, positions: Ints) -> Edges:
        """Return the edges at these positions."""
        w = None if self.w is None else self.w.take(positions)
        return Edges(self.u.take(positions), self.v.take(positions), w)

    def where(self, keep: Mask) -> Edges:
        """Return the edges for which ``keep`` is true."""
        return self.take(keep.nonzero()[0])

    def degrees(self, n: int) -> Ints:
        """Return the number of edges at each of n vertices, ignoring weights."""
        degrees = np.zeros(n, np.int64)
        for block in self.blocks(max(_BLOCK_SIZE, 4 * n)):
            degrees += np.bincount(block.u, minlength=n)
            degrees += np.bincount(block.v, minlength=n)
        return degrees

    def strengths(self, n: int) -> Values:
        """Return the total weight of the edges at each of n vertices."""
        if self.w is None:
            return self.degrees(n)
        strengths = np.zeros(n, self.w.dtype)
        for block in self.blocks():  # bincount is not used, because it would add in floats
            np.add.at(strengths, block.u, block.weights)
            np.add.at(strengths, block.v, block.weights)
        return strengths

    def renumbered(self, new_position: Ints) -> Edges:
        """Move both ends to their new positions. Drop loops, and edges with an end at -1."""
        new_position = new_position.astype(np.int32, copy=False)
        parts = []
        for block in self.blocks():
            u = new_position.take(block.u)
            has_u = (u >= 0).nonzero()[0]
            u, v = u.take(has_u), new_position.take(block.v.take(has_u))
            kept = ((v >= 0) & (u != v)).nonzero()[0]
            w = None if block.w is None else block.w.take(has_u.take(kept))
            parts.append(Edges(u.take(kept), v.take(kept), w))
        return Edges.concatenate(parts)

    def inside(self, labels: Ints) -> Edges:
        """Return the edges whose two ends have the same label."""
        return Edges.concatenate(
            [block.where(labels.take(block.u) == labels.take(block.v)) for block in self.blocks()]
        )

    def to_igraph(self, n: int) -> ig.Graph:
        """Return a graph on n vertices with these edges, without their weights."""
        # igraph reads plain integers much faster than the rows of an ndarray. Python code
        # runs between the blocks, so Ctrl-C is noticed there.
        pairs = (zip(as_memoryview(block.u), as_memoryview(block.v)) for block in self.blocks())
        try:
            return ig.Graph(n, itertools.chain.from_iterable(pairs))
        except SystemError as error:
            # igraph mistakes an exception in the iterator, such as Ctrl-C, for the end of the
            # edges. Python then reports a SystemError that has the real exception as its cause.
            raise error.__cause__ or error from None

    def components(self, n: int) -> Ints:
        """Return the number of each vertex's connected component, counting from 0."""
        return components(self.to_igraph(n))


def components(graph: ig.Graph) -> Ints:
    """Return the number of each vertex's connected component, counting from 0."""
    with defer_signals():  # Graph's own method would also build a clustering in Python
        return np.array(ig.GraphBase.connected_components(graph), np.int32)


@dataclass(frozen=True, eq=False)
class Multiplex:
    """G and any number of H, as layers on the vertices 0 to n - 1. Layer 0 is G.

    The solver keeps taking subgraphs. A vertex's *position* is its number in this multiplex, and
    changes from one subgraph to the next. Its *id* never changes.
    """

    #: Each vertex's number in the whole network that `of` made, in ascending order.
    ids: Ints
    layers: tuple[Edges, ...]
    #: For each layer, how its weights relate to the levels k and d.
    scales: tuple[Scale, ...]
    #: Whether there are no parallel edges. Only contraction creates them.
    simple: bool = True
    # Holds the result of `adjacency` once it is built. A frozen dataclass cannot assign to a field.
    _adjacency_cache: list[Adjacency] = field(default_factory=list, repr=False)

    @classmethod
    def of(
        cls, n: int, *layers: Edges, scales: tuple[Scale, ...] = (), simple: bool = True
    ) -> Multiplex:
        """Return a whole network, with the ids 0 to n - 1. By default each layer counts edges."""
        return cls(np.arange(n, dtype=np.int32), layers, scales or (COUNTS,) * len(layers), simple)

    @property
    def n(self) -> int:
        """The number of vertices."""
        return len(self.ids)

    @functools.cached_property
    def size(self) -> int:
        """The number of edges in all layers together."""
        return sum([len(edges.u) for edges in self.layers])

    def positions_of(self, subgraph: Multiplex) -> Ints:
        """Return the position in this multiplex of each vertex of one of its subgraphs."""
        if self.n and self.ids[-1] == self.n - 1:  # the ids are the positions
            return subgraph.ids
        return self.ids.searchsorted(subgraph.ids)

    def only_g(self) -> Multiplex:
        if len(self.layers) == 1:
            return self
        return Multiplex(self.ids, self.layers[:1], self.scales[:1], self.simple)

    def with_h_as_g(self, *h_layers: int) -> Multiplex:
        """Keep only these layers as the H, and put the first one's edges in the place of G.

        At k = 1 the feasible sets are then the connected components of the cores of these layers.
        """
        layers = [self.layers[layer] for layer in h_layers]
        scales = [self.scales[layer] for layer in h_layers]
        return Multiplex(
            self.ids, (Edges(*layers[0].ends), *layers), (COUNTS, *scales), self.simple
        )

    def adjacency(self, build: Callable[[Multiplex], Adjacency] | None = None) -> Adjacency:
        """Return all layers as one set of adjacency arrays.

        Vertex v of layer t has the row ``t * n + v``. The arrays are built on the first call, by
        ``build`` if it is given and by numpy otherwise.
        """
        if not self._adjacency_cache:
            self._adjacency_cache.append((build or _build_adjacency)(self))
        return self._adjacency_cache[0]

    def levels(self, layer: int) -> Ints:
        """Return each vertex's degree or strength in one layer, as a level."""
        return self.scales[layer].levels(self.layers[layer].strengths(self.n))

    def h_levels(self) -> Ints:
        """Return each vertex's lowest degree or strength over all H, as a level."""
        return functools.reduce(np.minimum, map(self.levels, range(1, len(self.layers))))

    def demands(self, k: int | Ints, d: int | Ints) -> Ints:
        """Convert the levels k and d to units: a row for each layer, a column for each vertex."""
        demand = np.empty((len(self.layers), self.n), np.int64)
        for layer, scale in enumerate(self.scales):
            demand[layer] = scale.demand(k if layer == 0 else d)
        return demand

    def induced(self, keep: Mask) -> Multiplex:
        """Return the subgraph that the kept vertices induce."""
        if keep.all():
            return self
        new_position = new_positions(keep)
        layers = tuple(edges.renumbered(new_position) for edges in self.layers)
        return Multiplex(self.ids[keep], layers, self.scales, self.simple)

    def induced_by_ids(self, ids: Ints) -> Multiplex:
        """Return the subgraph that the vertices with these ids induce."""
        return self.induced(np.isin(self.ids, ids))

    def contracted(self, labels: Ints, keep: Mask) -> tuple[Multiplex, Ints]:
        """Contract each labelled set to one vertex, and drop the vertices that are not kept.

        ``keep`` must be the same for all members of a set. Return a new whole network, and each old
        vertex's position in it or -1.
        """
        positions = np.arange(self.n, dtype=np.int64)
        member_of_set = np.zeros(self.n + 1, np.int64)
        member_of_set[labels] = positions
        representative = np.where(labels >= 0, member_of_set[labels], positions)
        keep = keep & (representative == positions)
        new_position = new_positions(keep)[representative]
        layers = (edges.renumbered(new_position) for edges in self.layers)
        contracted = Multiplex.of(int(keep.sum()), *layers, scales=self.scales, simple=False)
        return contracted, new_position

    def split_by_label(self, labels: Ints) -> Multiplex:
        """Drop the vertices that are labelled -1, and every edge between two different sets."""
        kept = self.induced(labels >= 0)
        labels = labels[labels >= 0]
        if len(labels) == 0 or labels.min() == labels.max():
            return kept
        layers = tuple(edges.inside(labels) for edges in kept.layers)
        return Multiplex(kept.ids, layers, self.scales, self.simple)


def _build_adjacency(multiplex: Multiplex) -> Adjacency:
    """Build the adjacency arrays in numpy, by sorting each layer's arcs by their source."""
    is_weighted = any(edges.w is not None for edges in multiplex.layers)
    indices, data = [], [NO_WEIGHTS]
    row_lengths: list[Ints] = [np.zeros(1, np.int64)]
    for edges in multiplex.layers:
        if is_weighted:
            # Edge i gives the arcs 2i and 2i + 1. The sort is stable, so parallel arcs come in the
            # same order at both their ends, which the flows rely on.
            sources = np.column_stack(edges.ends).ravel()
            order = sorting_order(sources)
            indices.append(sources[order ^ 1])
            data.append(edges.weights[order >> 1])
        else:
            # Each arc is packed into one integer, with its source in the high bits.
            bits = multiplex.n.bit_length()
            arcs: Any = np.concatenate(
                [edges.u, edges.v], dtype=np.int32 if bits < 16 else np.int64
            )
            arcs <<= bits
            arcs |= np.concatenate([edges.v, edges.u])
            arcs.sort()
            indices.append(arcs & ((1 << bits) - 1))
        row_lengths.append(edges.degrees(multiplex.n))
    return Adjacency(
        indptr=np.cumsum(np.concatenate(row_lengths), dtype=np.int32),
        indices=np.concatenate(indices, dtype=np.int32),
        data=np.concatenate(data),
    )
