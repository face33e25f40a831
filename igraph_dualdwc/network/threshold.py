"""Keep only the heaviest pairs of a weighted matrix or graph."""

from __future__ import annotations

import math
from collections.abc import Iterable
from fractions import Fraction
from typing import Any, Protocol, overload

import igraph as ig
import numpy as np

from ..runtime.caller_syntax import option
from ..runtime.user_warnings import warn
from ..runtime.validation import real_number
from .adapters import GraphLike, PlainGraph, adapt_each, is_one_graph
from .multiplex import Edges

# A weight within this share of the cut-off differs from it only by a rounding error.
_TIE_TOLERANCE = 1e-12
# The caller is warned if the number of pairs is off by more than this share of those asked for.
_DENSITY_TOLERANCE = 0.1


class _MatrixObject(Protocol):
    """How a type checker recognises an array, a sparse matrix or a DataFrame."""

    @property
    def shape(self) -> Any: ...


class _GraphObject(Protocol):
    """How a type checker recognises a graph of igraph, networkx or graph-tool."""

    def is_directed(self) -> Any: ...


# A stack of matrices gives a list, but it matches this overload since it has the type of a matrix.
@overload
def threshold(
    matrix: _MatrixObject | _GraphObject,
    *,
    density: float | None = ...,
    at_least: float | None = ...,
    absolute: bool = ...,
) -> ig.Graph: ...


@overload
def threshold(
    matrix: Iterable[GraphLike],
    *,
    density: float | None = ...,
    at_least: float | None = ...,
    absolute: bool = ...,
) -> list[ig.Graph]: ...


def threshold(
    matrix: GraphLike | Iterable[GraphLike],
    *,
    density: float | None = None,
    at_least: float | None = None,
    absolute: bool = False,
) -> ig.Graph | list[ig.Graph]:
    """Make a graph of the strongest pairs, such as the highest correlations.

    Only pairs with a positive weight are kept. With neither `density` nor `at_least`, all of
    those are kept. With both, a pair must meet both conditions.

    Parameters
    ----------
    matrix : matrix, graph, or sequence of them
        A symmetric matrix (numpy, scipy or a DataFrame), or an undirected graph with the edge
        attribute ``"weight"``. The diagonal and any loops are ignored, whatever they hold, and
        parallel edges add up. Several are given as a list, a generator or a stack of matrices.
    density : float, optional
        The share of all n(n - 1)/2 pairs to keep, from 0 to 1. The number of pairs is rounded to
        the nearest integer, with halves rounded up. Pairs that tie with the last are kept too.
    at_least : float, optional
        The lowest weight to keep. It cannot be negative.
    absolute : bool, default False
        Whether to take absolute values first, so that strong negative pairs are kept too.

    Returns
    -------
    igraph.Graph or list of igraph.Graph
        A new graph on all the vertices, with the weights in ``es["weight"]``. Vertex attributes
        are kept, and a DataFrame's labels become names. Several inputs give a list.

    Raises
    ------
    ValueError
        If a matrix is not symmetric, a graph is directed or has no weights, a weight is missing
        or infinite, or `density` or `at_least` is out of range.

    Warns
    -----
    DualDWCWarning
        If ties, or a lack of positive pairs, make the number of pairs differ from the number asked
        for by more than 10% of it, and by more than one pair.

    See Also
    --------
    dual_dwc : Uses the weights that were kept if it is given ``weights=True``.

    Examples
    --------
    >>> import numpy as np, igraph_dualdwc as dwc
    >>> r = np.array([[1, 0.6, -0.7], [0.6, 1, 0.2], [-0.7, 0.2, 1]])
    >>> dwc.threshold(r, at_least=0.5).es["weight"]
    [0.6]
    >>> dwc.threshold(r, density=2 / 3, absolute=True).es["weight"]
    [0.6, 0.7]
    >>> [graph.ecount() for graph in dwc.threshold([r, -r])]
    [2, 1]
    """
    if density is not None and real_number("density", density, positive=False) > 1:
        raise ValueError(f"density is a share of all pairs, from 0 to 1, not {density}")
    if at_least is not None:
        at_least = real_number("at_least", at_least, positive=False)
    graphs = []
    for adapter in adapt_each(matrix, "matrix", weights=True):
        written = adapter.edges_as_given(signed=True)
        edges = Edges.simple(written.u, written.v, written.w)
        kept = strongest_edges(adapter.n, edges, density, at_least, absolute, adapter.role)
        attributes = {key: values for key, values in adapter.attributes().items() if key != "name"}
        graphs.append(
            PlainGraph(adapter.n, kept, adapter.names, adapter.title, attributes).to_igraph()
        )
    return graphs[0] if is_one_graph(matrix) else graphs


def strongest_edges(
    n: int, edges: Edges, density: float | None, at_least: float | None, absolute: bool, role: str
) -> Edges:
    """Return the simple edges that `threshold` keeps. ``role`` names the graph in warnings."""
    weights = np.abs(edges.weights) if absolute else edges.weights
    pair_count = n * (n - 1) // 2
    cutoff = at_least or 0
    wanted = None
    if density is not None:
        # Exact arithmetic on the decimal as it was typed makes halves round up reliably.
        wanted = math.floor(Fraction(str(density)) * pair_count + Fraction(1, 2))
        if wanted == 0:
            cutoff = math.inf
        elif wanted < len(weights):
            cutoff = max(cutoff, np.partition(weights, -wanted)[-wanted])

    lowest = cutoff * (1 - _TIE_TOLERANCE) if weights.dtype.kind == "f" else cutoff
    kept = Edges(edges.u, edges.v, weights).where((weights > 0) & (weights >= lowest))

    if wanted and abs(kept.size - wanted) > max(_DENSITY_TOLERANCE * wanted, 1):
        outcome = f"{role} has the density {kept.size / pair_count:.3g}, and not {density}"
        if kept.size > wanted:
            fix = f"choose a cut-off with {option('at_least')}"
            warn(f"{outcome}, since many pairs tie at {cutoff:g}; {fix}")
        elif not at_least:
            warn(f"{outcome}, since no more pairs are positive; ask for that density or less")
    return kept
