"""What the numbers beside the edges say: which rows are edges, and what those weigh."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...network import matrices
from ...network.matrices import THRESHOLD, Pairs
from ...network.multiplex import Edges, Ints, Values
from ...network.weights import is_whole
from ..errors import ReadError
from ..source.files import Source
from ..source.options import COLUMNS, flag
from ..tables import cells
from ..tables.columns import Column


@dataclass
class Written:
    """A layer's rows as its file has them. Without weights, those of weight 0 are gone."""

    source: Source
    edges: Edges
    #: It comes from a matrix, which gives each edge twice by design.
    mirrored: bool = False


def not_a_number(source: Source, text: str, line: int | None) -> ReadError:
    return source.error(
        f"the weight {text!r} is not a number; write 0 for no edge, or if the column is no "
        f"weight, say so with {COLUMNS}",
        line,
    )


def negative(source: Source, what: str, line: int | None) -> ReadError:
    return source.error(f"{what} is negative. {THRESHOLD}", line)


def of_column(source: Source, column: Column, lines: Ints) -> Values:
    """The weight of each of a column's values, with NaN for a gap."""
    values = cells.weights(source, column.values)
    bad = ~(values >= 0) if not source.options.weights else ~np.isfinite(values)
    for code in np.flatnonzero(np.isnan(values)).tolist():
        bad[code] = not cells.is_missing(column.values[code])
    if bad.any():
        row = column.first_row(bad)
        text, line = column.values[column.codes[row]], int(lines[row])
        if values[column.codes[row]] < 0 and not source.options.weights:
            raise negative(source, f"the weight {text}", line)
        raise not_a_number(source, text, line)
    return values


def of_ties(source: Source, column: Column, word: str) -> Values:
    """The same for a tie column, where any mark is an edge and a gap is none."""
    values = cells.weights(source, column.values)
    words = np.flatnonzero(~np.isfinite(values)).tolist()
    for code in words:
        values[code] = not cells.says_no(column.values[code])
    marks = [column.values[code] for code in words if values[code]]
    if marks and np.count_nonzero(values) > len(marks):
        source.note(
            f"{marks[0]!r} stands among the numbers in {word}, and was taken as an edge; write a "
            "number, or 0 for none",
            guess=True,
        )
    if not source.options.weights and (values < 0).any():
        source.note(f"negative ties in {word} were taken as edges. {THRESHOLD}", guess=True)
        return np.abs(values)
    return values


def without_gaps(source: Source, values: Values, lines: Ints) -> Values:
    """One layer's weights. A row with none is an edge, unless what it weighs is asked for."""
    gaps = np.isnan(values)
    if not gaps.any():
        return values
    if source.options.weights and not gaps.all():
        raise source.error(
            "the weight is missing; write one, or 0 for no edge, or read the file without weights",
            int(lines[gaps.argmax()]),
        )
    source.note("rows with no weight were taken as edges")
    return np.where(gaps, 1, values)


def simple(written: Written, n: int) -> tuple[Edges, int, int]:
    """The layer's simple edges, and how many loops and repeats it had. Its file has n vertices."""
    source, rows = written.source, written.edges
    present = rows.size if rows.w is None else np.count_nonzero(rows.w)
    loops = np.count_nonzero(
        rows.u == rows.v if rows.w is None else (rows.u == rows.v) & (rows.w != 0)
    )
    if source.options.weights:
        edges = _combined(written)
    else:
        edges = Edges.simple(*rows.ends)
        if written.mirrored and 2 * edges.size > rows.size - loops:
            pairs = Pairs.of_entries(*rows.ends, rows.weights)
            lone = pairs.one_way()
            edges = Edges(pairs.u, pairs.v).where(
                lone | ((pairs.forward != 0) & (pairs.backward != 0))
            )
            if lone.any():
                source.note(
                    f"the matrix is asymmetric: {lone.sum():,} one-way entries became edges", True
                )
        if rows.w is not None and could_be_full(edges.size, n):
            check_unweighted(
                source, n, Edges.simple(*rows.ends, rows.w, np.maximum), written.mirrored
            )
    return edges, int(loops), 0 if written.mirrored else max(int(present - loops) - edges.size, 0)


def could_be_full(rows: int, n: int) -> bool:
    return 10 * rows > n * (n - 2)


def check_unweighted(source: Source, n: int, edges: Edges, matrix: bool) -> None:
    """Refuse, or warn of, weighted edges that mean little once their weights are dropped."""
    doubt = matrices.doubt(n, edges)
    if doubt and doubt.certain and (matrix or (edges.weights < 0).any()):
        raise source.error(f"{doubt.cause}. {THRESHOLD}")
    if doubt and (matrix or n > 3):
        source.note(f"{doubt.cause}. {THRESHOLD}", guess=True)


def _combined(written: Written) -> Edges:
    source, rows = written.source, written.edges
    combine, values = source.options.combine, rows.weights
    if values.dtype.kind == "f" and is_whole(values) and np.abs(values).max(initial=0) <= 2**53:
        values = values.astype(np.int64)
    if values.dtype.kind != "f" and np.abs(values).sum(dtype=float) >= 2**63:
        raise source.error("the weights are too large to add exactly; scale them down")
    u, v = rows.ends
    if written.mirrored or combine is None:
        pairs = Pairs.of_entries(u, v, values)
        # A matrix has both directions of every pair, also where one is 0.
        u, v = np.r_[pairs.u, pairs.v], np.r_[pairs.v, pairs.u]
        values = np.r_[pairs.forward, pairs.backward]
    if combine is None:
        if (alike := pairs.alike()).all():
            edges = pairs.undirected()
        else:
            edges = Edges(pairs.u, pairs.v, pairs.forward + pairs.backward)
            both = ((pairs.forward != 0) & (pairs.backward != 0)).any()
            # A table that is nearly all mirrored most likely means each edge once.
            nearly = alike[(pairs.forward != 0) | (pairs.backward != 0)].mean() > 0.5
            if written.mirrored or both:
                source.note(
                    "the two directions differ, so their weights were added; to choose, give "
                    + flag("combine", "mean" if written.mirrored or not nearly else "max"),
                    guess=bool(written.mirrored or nearly),
                )
    else:
        merge = {"max": np.maximum, "min": np.minimum}.get(combine, np.add)
        edges = Edges.simple(u, v, values, merge)
        if combine == "mean":
            edges.w = edges.weights / Edges.simple(u, v, np.ones(len(u))).weights
    return edges.where(edges.weights != 0)
