"""Interpret the entries of an adjacency matrix as undirected edges.

Matrices in memory and matrices in files both pass through this module, so they follow one set of
rules about symmetry, rounding noise and correlations.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from .multiplex import Edges, Ints, Mask, Values
from .weights import as_values, is_whole

# The two entries of a pair count as equal if they differ by no more than this share of the larger.
_RELATIVE_TOLERANCE = 1e-6


class MatrixPairs(NamedTuple):
    """The vertex pairs ``u < v`` that have an entry, with the entries in both directions."""

    u: Ints
    v: Ints
    #: The entries ``A[u, v]``.
    forward: Values
    #: The entries ``A[v, u]``.
    backward: Values
    #: A difference below this share of the largest entry is taken for a rounding error.
    noise: float = 1e-12

    @classmethod
    def of_entries(cls, u: Ints, v: Ints, values: Values) -> MatrixPairs:
        """Collect the entries ``A[u, v] = values``. Repeats add up, and the diagonal is dropped."""
        by_direction = np.zeros((len(u), 2), values.dtype)
        direction = (u > v).astype(np.intp)
        by_direction[np.arange(len(u), dtype=np.intp), direction] = values
        merged = Edges.simple(u, v, by_direction)
        return cls(merged.u, merged.v, merged.weights[:, 0], merged.weights[:, 1])

    @classmethod
    def of_matrix(cls, matrix: Any) -> MatrixPairs:
        """Collect the entries of a numpy array or a scipy sparse matrix."""
        if isinstance(matrix, np.ndarray):
            dense = np.asarray(np.ma.filled(matrix, 0))
            nonzero = dense != 0
            rows, columns = np.triu(nonzero | nonzero.T, 1).nonzero()
            u, v = rows.astype(np.int32), columns.astype(np.int32)
            pairs = cls(u, v, as_values(dense[u, v]), as_values(dense[v, u]))
        else:
            # Repeats are added here because scipy would add them in their dtype, and overflow.
            entries = matrix.tocoo()
            pairs = cls.of_entries(entries.row, entries.col, as_values(entries.data))
            if matrix.dtype == bool:
                forward, backward = pairs.forward.clip(0, 1), pairs.backward.clip(0, 1)
                pairs = pairs._replace(forward=forward, backward=backward)
        return pairs._replace(noise=1e-6) if matrix.dtype == np.float32 else pairs

    def alike(self) -> Mask:
        """Return a mask of the pairs whose two entries are equal, up to rounding errors."""
        equal: Mask = self.forward == self.backward
        if equal.all() or (is_whole(self.forward) and is_whole(self.backward)):
            return equal
        with np.errstate(invalid="ignore", over="ignore"):
            magnitude = np.maximum(np.abs(self.forward), np.abs(self.backward))
            finite = np.isfinite(magnitude)
            noise_floor = self.noise * magnitude[finite].max(initial=0)
            tolerance = np.maximum(_RELATIVE_TOLERANCE * magnitude, noise_floor)
            return equal | (finite & (np.abs(self.forward - self.backward) <= tolerance))

    def one_way(self) -> Mask:
        """Return a mask of the pairs with an entry in one direction only, unless it is noise."""
        one_is_zero: Mask = (self.forward == 0) != (self.backward == 0)
        if not one_is_zero.any():
            return one_is_zero
        return one_is_zero & ~self.alike()

    def undirected(self) -> Edges:
        """Return an edge for each pair with two non-zero entries, weighted by their mean."""
        weights = self.forward
        if not np.array_equal(self.forward, self.backward):
            with np.errstate(invalid="ignore"):
                mean = self.forward / 2 + self.backward / 2
                weights = np.where(self.forward == self.backward, self.forward, mean)
        return Edges(self.u, self.v, weights).where((self.forward != 0) & (self.backward != 0))


class Doubt(NamedTuple):
    """A reason to think that a weighted graph means little once its weights are dropped."""

    #: A clause for a message.
    cause: str
    #: Whether dropping the weights is surely a mistake, as it is for a matrix of correlations.
    certain: bool


def reason_to_keep_weights(n: int, edges: Edges, weights: Values | None = None) -> Doubt | None:
    """Return a reason not to drop the weights of these simple edges, or None if there is none.

    The reason is that some weights are negative, or that they vary and the graph is nearly
    complete. ``weights`` are the edges' own by default, and may be a sample of them. ``n`` is the
    number of vertices in this layer. Their ids may exceed it if several layers share one numbering.
    """
    if weights is None:
        weights = edges.weights
    if (weights < 0).any():
        return Doubt("some weights are negative, as in a matrix of correlations", certain=True)
    # A nearly complete graph on half of the vertices has about a quarter of all pairs, so a graph
    # with under a tenth of them can be passed at once.
    if edges.size < max(3, 0.1 * n * (n - 1) / 2) or weights.min() == weights.max():
        return None

    fractional = not is_whole(weights)
    certain = fractional and edges.size > 0.95 * n * (n - 1) / 2
    # Isolated vertices, such as brain regions with no signal, are left out when testing whether
    # the graph is nearly complete.
    non_isolated = np.count_nonzero(np.bincount(np.concatenate(edges.ends)))
    least_density = 0.95 if fractional else 0.999
    rest_is_complete = edges.size > least_density * non_isolated * (non_isolated - 1) / 2
    if not (certain or (rest_is_complete and non_isolated > 3 and 2 * non_isolated > n)):
        return None
    likeness = ", as in a matrix of correlations" if fractional else ""
    return Doubt(f"nearly every pair has a weight{likeness}, so the graph is complete", certain)
