"""What the entries of a matrix say. Arrays and files both come here."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from .multiplex import Edges, Ints, Mask, Values
from .weights import as_values, is_whole

THRESHOLD = (
    "Keep the strong pairs with threshold() or with --at-least or --density, or use the weights "
    "with weights=True or --weights"
)


class Pairs(NamedTuple):
    """Pairs ``u < v``, with what is written from u to v and what from v to u."""

    u: Ints
    v: Ints
    forward: Values
    backward: Values
    #: How far from 0, as a share of the largest value, rounding can leave a true 0.
    noise: float = 1e-12

    @classmethod
    def of_entries(cls, u: Ints, v: Ints, values: Values) -> Pairs:
        """Repeats add up, and the diagonal is left out."""
        both = np.zeros((len(u), 2), values.dtype)
        both[np.arange(len(u)), (u > v).astype(np.intp)] = values
        merged = Edges.simple(u, v, both)
        return cls(merged.u, merged.v, merged.weights[:, 0], merged.weights[:, 1])

    @classmethod
    def of_matrix(cls, matrix: Any) -> Pairs:
        """Those with an entry, in a numpy array or a scipy sparse matrix."""
        if isinstance(matrix, np.ndarray):
            dense = np.asarray(np.ma.filled(matrix, 0))
            present = dense != 0
            u, v = (ends.astype(np.int32) for ends in np.triu(present | present.T, 1).nonzero())
            pairs = cls(u, v, as_values(dense[u, v]), as_values(dense[v, u]))
        else:
            entries = matrix.tocoo()  # scipy would add repeats in their own type, which wraps
            values = as_values(entries.data)
            pairs = cls.of_entries(entries.row, entries.col, values)
            if matrix.dtype == bool:
                pairs = pairs._replace(
                    forward=pairs.forward.clip(0, 1), backward=pairs.backward.clip(0, 1)
                )
        return pairs._replace(noise=1e-6) if matrix.dtype == np.float32 else pairs

    def alike(self) -> Mask:
        """Where the two directions agree, up to rounding."""
        same: Mask = self.forward == self.backward
        if same.all() or (is_whole(self.forward) and is_whole(self.backward)):
            return same
        with np.errstate(invalid="ignore", over="ignore"):
            size = np.maximum(np.abs(self.forward), np.abs(self.backward))
            finite = np.isfinite(size)
            allowed = np.maximum(1e-6 * size, self.noise * size[finite].max(initial=0))
            return same | (finite & (np.abs(self.forward - self.backward) <= allowed))

    def one_way(self) -> Mask:
        """Where only one direction has an entry, and that is no noise."""
        lone: Mask = (self.forward == 0) != (self.backward == 0)
        return lone & ~self.alike() if lone.any() else lone

    def undirected(self) -> Edges:
        """One weight for each pair that is written both ways. Noise beside a 0 is no edge."""
        values = self.forward
        if not np.array_equal(values, self.backward):
            with np.errstate(invalid="ignore"):
                values = np.where(values == self.backward, values, values / 2 + self.backward / 2)
        return Edges(self.u, self.v, values).where((self.forward != 0) & (self.backward != 0))


class Doubt(NamedTuple):
    cause: str
    #: No one means this as a list of edges.
    certain: bool


def doubt(n: int, edges: Edges) -> Doubt | None:
    """Why weighted edges should not be taken for what they are without their weights."""
    values = edges.weights
    if (values < 0).any():
        return Doubt("some weights are negative, as in a matrix of correlations", True)
    if edges.size < 3 or values.min() == values.max():
        return None
    fractions = not is_whole(values)
    # A region with no signal has a row of zeros, which must not hide that the rest is full.
    active = np.count_nonzero(np.bincount(np.concatenate(edges.ends)))
    certain = fractions and edges.size > 0.95 * n * (n - 1) / 2
    full = edges.size > (0.95 if fractions else 0.999) * active * (active - 1) / 2
    if certain or (full and active > 3 and 2 * active > n):
        like = ", as in a matrix of correlations" if fractions else ""
        return Doubt(f"nearly every pair has a weight{like}, so the graph is complete", certain)
    return None
