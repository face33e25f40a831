"""Interpret the numbers beside the edges: which rows are edges, and what each edge weighs."""

from __future__ import annotations

import itertools
from dataclasses import dataclass

import numpy as np

from ...network import matrices
from ...network.matrices import MatrixPairs
from ...network.multiplex import Edges, Ints, Mask, Values, pair_keys
from ...network.weights import is_whole
from ...runtime.caller_syntax import option, phrase
from ..errors import Refusal
from ..source.files import Source
from ..source.options import columns_pattern
from ..tables import cells
from ..tables.columns import Column
from ..tables.grids import FEWEST_VERTICES, MAJORITY
from .column_checks import is_yes_or_no, means_no

# A complete graph on half of n vertices has n(n - 2)/8 edges. This allows for some missing ones.
_COMPLETE_HALF_DIVISOR = 10


@dataclass
class RawLayer:
    """The rows of a layer as its file has them, with their directions, loops and repeats."""

    source: Source
    rows: Edges
    #: Whether the rows are the entries of an adjacency matrix, which has both directions by design.
    adjacency_matrix: bool = False
    #: Whether that matrix has entries on only one side of its diagonal, one for each edge.
    triangular: bool = False
    #: The rows that the file declares to have no direction, or None if it declares nothing.
    undirected: Mask | None = None

    def set_weights(self, weights: Values, n: int) -> None:
        """Give each row its weight, in a layer on n vertices.

        If the caller did not ask for weights, rows of weight 0 are removed. The other weights are
        then kept only if `check_unweighted` will need them.
        """
        self.rows.w = weights
        if not self.source.options.weights:
            is_edge = weights != 0
            self.rows = self.rows.where(is_edge)
            if self.undirected is not None:
                self.undirected = self.undirected[is_edge]
            if not _could_be_complete(self.rows.size, n):
                self.rows.w = None


def negative(source: Source, what: str, line: int | None) -> Refusal:
    """Return the refusal of a negative weight in a file that is read without weights."""
    return source.error(f"{what} is negative. {_how_to_threshold(signed=True)}", line)


def _how_to_threshold(*, signed: bool) -> str:
    """Return the remedy for weights that cannot be dropped. The solver takes no signed ones."""
    if signed:
        command = (
            "Keep the positive pairs with --at-least 0 or the strongest with --density, or drop "
            "the signs with --absolute"
        )
    else:
        command = (
            "Keep the strong pairs with --at-least or --density, or use the weights, which takes "
            "--weights for H and --capacity for G"
        )
    python = "Read it with weights=True, and keep the strong pairs with threshold()"
    return phrase(python=python, command=command)


def of_weight_column(source: Source, column: Column, lines: Ints) -> Values:
    """Return the weight that each distinct value of a column stands for, with NaN for a gap."""
    weights = cells.weights(source, column.values)
    if source.options.weights and cells.may_separate_thousands(column.values):
        source.warn("weights like 1.500 were read as fractions; write thousands without a point")
    is_invalid = ~np.isfinite(weights) if source.options.weights else ~(weights >= 0)
    invalid = itertools.compress(column.values, is_invalid.tolist())
    if texts := list(itertools.filterfalse(cells.is_missing, invalid)):
        text, line = column.first_cell(texts, lines)
        if cells.number(text) < 0 and not source.options.weights:
            raise negative(source, f"the weight {text}", line)
        raise source.error(
            f"the weight {text!r} is not a number; write 0 for no edge, or if the column is not "
            f"the weight, say so with {columns_pattern()}",
            line,
        )
    return weights


def of_tie_column(source: Source, column: Column, heading: str) -> Values:
    """Return the weight of each distinct value of a tie column.

    A number is its own weight. A mark such as x weighs 1, and an empty cell or a no weighs 0.
    """
    weights = cells.weights(source, column.values)
    says_no = means_no if is_yes_or_no(column) else cells.says_no
    word_codes = np.flatnonzero(~np.isfinite(weights)).tolist()
    for code in word_codes:
        weights[code] = 0 if says_no(column.values[code]) else 1
    marks = [column.values[code] for code in word_codes if weights[code]]
    if marks and np.count_nonzero(weights) > len(marks):
        source.warn(
            f"{marks[0]!r} stands among the numbers in {heading}, and was taken as an edge; write "
            "a number, or 0 for none"
        )
    if not source.options.weights and (weights < 0).any():
        source.warn(
            f"negative ties in {heading} were taken as edges. {_how_to_threshold(signed=True)}"
        )
        return np.abs(weights)
    return weights


def without_gaps(source: Source, weights: Values, lines: Ints) -> Values:
    """Return the weights of one layer's rows, with 1 where a row has none.

    If the caller asked for weights, a gap is refused unless the whole layer has no weights.
    """
    is_gap = np.isnan(weights)
    if not is_gap.any():
        return weights
    if source.options.weights and not is_gap.all():
        raise source.error(
            "the weight is missing; write one, or 0 for no edge, or read the file without weights",
            int(lines[is_gap.argmax()]),
        )
    source.note("rows with no weight were taken as edges")
    return np.where(is_gap, 1, weights)


def simple_edges(layer: RawLayer, n: int) -> Edges:
    """Drop the directions and loops of a layer on n vertices, and merge its repeated rows."""
    return _weighted_edges(layer) if layer.source.options.weights else _unweighted_edges(layer, n)


def if_mutual(layer: RawLayer, edges: Edges) -> Edges:
    """Return the edges that have a row in each direction, or all if ``mutual`` is not asked for.

    A row of weight 0 does not count, and a row that is declared undirected counts for both.
    """
    if not layer.source.options.mutual:
        return edges
    rows = layer.rows
    row_keys, edge_keys = pair_keys(rows.u, rows.v), pair_keys(edges.u, edges.v)
    is_mutual = np.ones(edges.size, bool)
    for in_direction in rows.u < rows.v, rows.u > rows.v:
        if layer.undirected is not None:
            in_direction |= layer.undirected
        is_mutual &= np.isin(edge_keys, row_keys[in_direction & (rows.weights != 0)])
    return edges.where(is_mutual)


def _could_be_complete(edge_count: int, n: int) -> bool:
    """Return whether so many edges could be a complete graph on about half of n vertices."""
    return _COMPLETE_HALF_DIVISOR * edge_count > n * (n - 2)


def check_unweighted(source: Source, n: int, edges: Edges, matrix: bool) -> None:
    """Refuse, or warn of, weighted edges that mean little once their weights are dropped.

    Correlations are the usual case. ``matrix`` is whether the edges came from a matrix.
    """
    doubt = matrices.reason_to_keep_weights(n, edges)
    if doubt is None:
        return
    signed = bool((edges.weights < 0).any())
    message = f"{doubt.cause}. {_how_to_threshold(signed=signed)}"
    if doubt.certain and (matrix or signed):
        raise source.error(message)
    if matrix or n > FEWEST_VERTICES:
        source.warn(message)


def _unweighted_edges(layer: RawLayer, n: int) -> Edges:
    """Return an edge for each pair that has a row in either direction."""
    source, rows = layer.source, layer.rows
    edges = Edges.simple(rows.u, rows.v)
    if layer.adjacency_matrix and 2 * edges.size > np.count_nonzero(rows.u != rows.v):
        # Some entries have a 0 opposite them. Those that are only rounding errors are not edges.
        pairs = MatrixPairs.of_entries(rows.u, rows.v, rows.weights)
        is_one_way = pairs.one_way()
        is_two_way = (pairs.forward != 0) & (pairs.backward != 0)
        edges = Edges(pairs.u, pairs.v).where(is_one_way | is_two_way)
        if is_one_way.any() and not (layer.triangular or source.options.mutual):
            count = np.count_nonzero(is_one_way)
            source.warn(f"the matrix is asymmetric: {count:,} one-way entries became edges")
    if rows.w is not None and _could_be_complete(edges.size, n):
        strongest = if_mutual(layer, Edges.simple(rows.u, rows.v, rows.w, np.maximum))
        check_unweighted(source, n, strongest, layer.adjacency_matrix)
    return edges


def _weighted_edges(layer: RawLayer) -> Edges:
    """Return an edge for each pair whose combined weight is not 0."""
    source, (u, v) = layer.source, layer.rows.ends
    weights = _exact_if_whole(source, layer.rows.weights)
    combine = source.options.combine
    if combine is None:
        edges = _combined_by_default(layer, MatrixPairs.of_entries(u, v, weights))
    elif layer.adjacency_matrix and not layer.triangular:
        # A matrix has both directions of every pair, even where one of them is 0.
        pairs = MatrixPairs.of_entries(u, v, weights)
        forward = Edges(pairs.u, pairs.v, pairs.forward)
        backward = Edges(pairs.v, pairs.u, pairs.backward)
        edges = _combined(Edges.concatenate([forward, backward]), combine)
    else:
        edges = _combined(Edges(u, v, weights), combine)
    return edges.where(edges.weights != 0)


def _exact_if_whole(source: Source, weights: Values) -> Values:
    """Return the weights as integers if all are whole, and refuse those whose sum overflows."""
    if weights.dtype.kind == "f":
        if not is_whole(weights) or np.abs(weights).max(initial=0) > 2**53:
            return weights
        weights = weights.astype(np.int64)
    if np.abs(weights).sum(dtype=float) >= 2**63:
        raise source.error("the weights are too large to add exactly; scale them down")
    return weights


def _combined(rows: Edges, combine: str) -> Edges:
    """Merge the rows of each pair into one edge, with the sum, mean, max or min of the weights."""
    merge = {"max": np.maximum, "min": np.minimum}.get(combine, np.add)
    edges = Edges.simple(rows.u, rows.v, rows.weights, merge)
    if combine == "mean":
        edges.w = edges.weights / Edges.simple(rows.u, rows.v, np.ones(rows.size)).weights
    return edges


def _combined_by_default(layer: RawLayer, pairs: MatrixPairs) -> Edges:
    """Add the two directions of each pair, unless the whole layer is the same in both."""
    is_symmetric = pairs.alike()
    if is_symmetric.all():
        return pairs.undirected()
    has_forward, has_backward = pairs.forward != 0, pairs.backward != 0
    is_full_matrix = layer.adjacency_matrix and not layer.triangular
    if is_full_matrix or (has_forward & has_backward).any():
        # A layer in which most pairs are the same both ways most likely means each edge once.
        mostly_symmetric = bool(is_symmetric[has_forward | has_backward].mean() > MAJORITY)
        if mostly_symmetric and (layer.rows.weights >= 0).all():
            remedy = f"to count each pair once, give {option('combine', 'max')}"
        else:
            remedy = f"to choose, give {option('combine', 'NAME')} with sum, mean, max or min"
        layer.source.note(
            f"the two directions differ, so their weights were added; {remedy}",
            guess=is_full_matrix or mostly_symmetric,
        )
    return Edges(pairs.u, pairs.v, pairs.forward + pairs.backward)
