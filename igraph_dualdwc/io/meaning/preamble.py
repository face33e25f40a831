"""What stands above the first edge: titles, a header, or a line of counts."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from typing import NamedTuple

from ..errors import Advice
from ..source.files import Source
from ..source.options import HEADER, NO_HEADER
from ..tables import headers
from ..tables.cells import is_id, is_number, says_no
from ..tables.columns import Column
from ..tables.grids import Grid, Row

MAX_TITLE_ROWS = 20
SKIP_IT = Advice("To skip it", "header", True)


class Preamble(NamedTuple):
    header: list[str] | None
    #: The line number of the last row that is no edge; 0 if all are.
    end: int


def find(rows: Grid) -> Preamble:
    sample, wanted, given = rows.sample, rows.header, rows.source.options.columns or ()
    if wanted is False:
        return Preamble(None, 0)
    at = 0 if rows.headed else header_index(rows)
    if named := {spelled(item.partition("=")[2]) for item in given if "=" in item}:
        for fields in reversed(rows.remarks()):
            if named <= set(map(spelled, fields)):
                return Preamble(fields, 0)
        holding = (i for i, row in enumerate(sample) if named <= set(map(spelled, row.fields)))
        at = next(itertools.takewhile(lambda i: i < MAX_TITLE_ROWS, holding), at)
    if at is None:
        at = _title_rows(rows)
        if given and len({len(row.fields) for row in sample[at:]}) > 1:
            # Where rows differ in length, that of the first ones says nothing.
            at = next((i for i in range(at) if len(sample[i].fields) >= len(given)), at)
        if not (wanted or named or _is_unknown_header(rows, at)):
            note_titles(rows.source, sample[:at])
            return Preamble(_commented_header(rows), sample[at - 1].line if at else 0)
    note_titles(rows.source, sample[:at])
    return Preamble(sample[at].fields, sample[at].line)


def spelled(word: str) -> str:
    """A header's word as the caller may type it."""
    return word.strip().lstrip("# ").casefold()


def header_index(rows: Grid) -> int | None:
    """Where in the sample a header stands whose words we know."""
    for at, row in enumerate(rows.sample[:MAX_TITLE_ROWS]):
        if (ends := headers.endpoint_columns(row.fields)) is None:
            continue
        below = {
            f for other in rows.sample[at:] if other.fields != row.fields for f in other.fields
        }
        if any(row.fields[j] in below for j in ends):
            return None  # vertices can be called node1 and node2
        alike = (other.fields for other in rows.sample[:at] if len(other.fields) == len(row.fields))
        above = [fields for fields in alike if all(fields[j] for j in ends)]  # that could be edges
        return at if not above or headers.is_unmistakable(row.fields) else None
    return None


def _commented_header(rows: Grid) -> list[str] | None:
    for fields in reversed(rows.remarks()):
        # Prose such as "edges from A to B" has the words of a header, but has others too.
        fits = len(fields) >= rows.width if rows.delimiter else len(fields) == rows.width
        if fits and (ends := headers.endpoint_columns(fields)):
            others = [[word] for j, word in enumerate(fields) if j not in ends]
            if rows.delimiter or all(
                headers.layer_columns(word, [["x"]]) or headers.weight_column(word) == 0
                for word in others
            ):
                return fields
    return None


def _title_rows(rows: Grid) -> int:
    """How many leading rows are prose: not of the usual width, and naming no vertex."""
    sample = rows.sample
    usual = [row.fields for row in sample if len(row.fields) == rows.width]
    values = {field for fields in usual for field in fields}
    for at, row in enumerate(sample[: min(MAX_TITLE_ROWS, len(sample) - 1)]):
        prose = not is_number(row.fields[0]) and row.fields[0] not in values
        # One word more or less than an edge may just as well be a faulty edge.
        faulty = len(row.fields) > 1 and any(f in values and not is_number(f) for f in row.fields)
        if len(row.fields) == rows.width or not prose or faulty:
            return at
    return min(MAX_TITLE_ROWS, len(sample) - 1)


def note_titles(source: Source, titles: list[Row]) -> None:
    for line, fields in titles:
        source.note(f"line {line} was skipped as a title: {' '.join(fields)[:60]!r}", guess=True)


def _is_unknown_header(rows: Grid, at: int) -> bool:
    (line, first), below = rows.sample[at], [row.fields for row in rows.sample[at + 1 :]]
    seen = {field for fields in below for field in fields}
    if not below or any(is_number(field) or field in seen for field in first):
        return False
    if len(first) > 2 and headers.names_a_role(first):
        return True
    columns = list(zip(*below))
    above_numbers = any(all(map(is_number, column)) for column in columns)
    padded = itertools.islice(itertools.zip_longest(*below, fillvalue=""), 2, len(first))
    above_ties = any(map(_says_yes_or_no, padded))
    above_layers = len(first) > 2 and any(2 * len(set(c)) <= len(c) for c in columns)
    text = f"line {line} was taken as"
    if above_numbers or above_ties or above_layers:
        rows.source.note(f"{text} a header; if it is an edge, give {NO_HEADER}", guess=True)
        return True
    if len(below) > 3 and all(headers.plain(field) for field in first):
        rows.source.note(f"{text} an edge; if it is a header, give {HEADER}", guess=True)
    return False


def _says_yes_or_no(column: Sequence[str]) -> bool:
    """Whether some cells say no, and the others are numbers or all one mark."""
    others = [cell for cell in column if not says_no(cell)]
    return 0 < len(others) < len(column) and (len(set(others)) == 1 or all(map(is_number, others)))


class Counts(NamedTuple):
    """What a first line of counts declares."""

    vertices: int | None
    layer_first: bool = False


def as_counts(source: Source, first: Row, columns: list[Column], width: int) -> Counts | None:
    """Read a row of whole numbers as counts, if they are true of the ``columns`` below it."""
    counts, edges = [int(field) for field in first.fields], len(columns[0].codes)
    like_an_edge = len(counts) == width
    if len(counts) == 3 and len(columns) > 2 and columns[1].all_ids and columns[2].all_ids:
        layers, n, highest = counts
        ids = columns[1].distinct | columns[2].distinct
        top = max(map(int, ids))
        if (
            n == highest >= top
            and len(columns[0]) <= layers
            and (len(columns[0]) == layers or (top == n and 2 * len(columns[0]) <= len(ids)))
        ):
            return Counts(n, layer_first=True)
        if (layers, highest) == (len(columns[0]), top) and n in (len(ids), top + 1):
            return Counts(n if n == top + 1 else None, layer_first=True)
    ids = columns[0].distinct | columns[1].distinct
    if len(counts) == 1:
        return (
            Counts(None)
            if counts[0] == edges
            else Counts(counts[0])
            if counts[0] >= len(ids)
            else None
        )
    n = counts[0]
    if counts[-1] != edges or len(counts) > 3 or (len(counts) == 3 and n != counts[1]):
        return None
    if not like_an_edge:
        return Counts(n)
    if not all(map(is_id, ids)) or max(map(int, ids)) > n or len(ids) > n:
        return None
    if len(counts) == 2 and set(first.fields) <= ids and not source.options.header:
        cause = "this may be an edge, or the counts of vertices and edges"
        raise source.error(cause, first.line).advising(
            SKIP_IT, Advice("To keep it", "header", False)
        )
    return Counts(n)
