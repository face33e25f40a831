"""Keep the strong pairs of a weighted matrix or graph."""

from __future__ import annotations

import math
from collections.abc import Iterable
from fractions import Fraction

import igraph as ig
import numpy as np

from ..runtime.user_warnings import warn
from ..runtime.validation import real_number
from .adapters import GraphLike, Plain, adapt_each, is_one_graph
from .multiplex import Edges

# Weights this close to the cut-off, as a share of it, differ from it only by rounding.
_TIE = 1e-12
# A graph with this share more or fewer pairs than were asked for is another graph.
_TOLERANCE = 0.1


def threshold(
    matrix: GraphLike | Iterable[GraphLike],
    *,
    density: float | None = None,
    at_least: float | None = None,
    absolute: bool = False,
) -> ig.Graph | list[ig.Graph]:
    """Make a graph of the strongest pairs, such as the highest correlations.

    Only positive weights are kept, in ``es["weight"]``, and any labels become names. The diagonal
    is ignored, whatever it holds. With neither ``density`` nor ``at_least``, all positive pairs
    are kept; with both, those that meet both.

    :param matrix: a symmetric matrix, a DataFrame, or a graph with the edge attribute ``weight``.
        A stack or a list of them gives a list.
    :param density: keep the round(density * n(n - 1)/2) heaviest pairs, with halves rounded up,
        and all that tie with the last. It warns if that gives a tenth more, or fewer.
    :param at_least: keep the pairs of this weight or more.
    :param absolute: drop the signs first.

    >>> import numpy as np, igraph_dualdwc as dwc
    >>> r = np.array([[1, 0.6, -0.7], [0.6, 1, 0.2], [-0.7, 0.2, 1]])
    >>> dwc.threshold(r, at_least=0.5).es["weight"]
    [0.6]
    >>> dwc.threshold(r, density=2 / 3, absolute=True).es["weight"]
    [0.6, 0.7]
    """
    if density is not None and real_number("density", density, positive=False) > 1:
        raise ValueError(f"density is a share of all pairs, from 0 to 1, not {density}")
    if at_least is not None:
        at_least = real_number("at_least", at_least, positive=False)
    graphs = []
    for adapter in adapt_each(matrix, "matrix", True):
        written = adapter.written(signed=True)
        edges = Edges.simple(*written.ends, written.w)
        edges = strongest(adapter.n, edges, density, at_least, absolute, adapter.role)
        attributes = {key: own for key, own in adapter.attributes().items() if key != "name"}
        graphs.append(Plain(adapter.n, edges, adapter.names, adapter.title, attributes).to_igraph())
    return graphs[0] if is_one_graph(matrix) else graphs


def strongest(
    n: int, edges: Edges, density: float | None, at_least: float | None, absolute: bool, role: str
) -> Edges:
    values = np.abs(edges.weights) if absolute else edges.weights
    pairs, cut = n * (n - 1) // 2, at_least or 0
    count = None if density is None else math.floor(Fraction(str(density)) * pairs + Fraction(1, 2))
    if count == 0:
        cut = math.inf
    elif count and count < len(values):
        cut = max(cut, np.partition(values, -count)[-count])
    lowest = cut * (1 - _TIE) if values.dtype.kind == "f" else cut
    kept = Edges(*edges.ends, values).where((values > 0) & (values >= lowest))
    if count and abs(kept.size - count) > max(_TOLERANCE * count, 1):
        got = f"{role} has the density {kept.size / pairs:.3g}, and not {density}, since"
        if kept.size > count:
            warn(f"{got} many pairs tie at {cut:g}; choose a cut-off with at_least (--at-least)")
        elif not at_least:
            warn(f"{got} no more pairs are positive; ask for that, or less")
    return kept
