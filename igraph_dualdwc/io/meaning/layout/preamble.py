"""Recognise what stands above the first edge of a table: titles, a header, or a line of counts."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from typing import NamedTuple

from ....runtime.caller_syntax import option
from ...errors import Advice
from ...source.files import Source
from ...tables import headers
from ...tables.cells import is_id, is_number, says_no
from ...tables.columns import Column
from ...tables.grids import MAX_TITLE_ROWS, Grid, Row, note_titles
from ..column_checks import ROWS_PER_CATEGORY, VERTICES_PER_LAYER
from .columns_option import heading_key, named_headings, parse_items

# A first row whose names occur in none of so many rows below it may be a header.
_ROWS_TO_DOUBT_AN_EDGE = 4
SKIP_FIRST_ROW = Advice("To skip it", "header", True)
_KEEP_FIRST_ROW = Advice("To keep it", "header", False)


class Preamble(NamedTuple):
    """The rows of a table that are not edges."""

    header: list[str] | None
    #: The line number of the last such row, or 0 if there is none.
    last_line: int


def find(grid: Grid) -> Preamble:
    """Return the header of a table, if it has one, and the line below which its edges start."""
    if grid.header is False:
        return Preamble(None, 0)
    sample, given = grid.sample, grid.source.options.columns or ()
    index = 0 if grid.headed else find_known_header(grid)
    # A row that has all the headings that the caller named is the header.
    named = set(map(heading_key, named_headings(grid.source)))
    if named:
        for fields in reversed(grid.leading_comments()):
            if named <= set(map(heading_key, fields)):
                return Preamble(fields, 0)
        for position, row in enumerate(sample[:MAX_TITLE_ROWS]):
            if named <= set(map(heading_key, row.fields)):
                index = position
                break
    if index is None:
        index = _count_title_rows(grid)
        if given and len({len(row.fields) for row in sample[index:]}) > 1:
            # Where rows differ in length, any row with enough fields may be an edge.
            long_enough = (i for i in range(index) if len(sample[i].fields) >= len(given))
            index = next(long_enough, index)
        if not (grid.header or named or _is_unknown_header(grid, index)):
            note_titles(grid.source, sample[:index])
            return Preamble(_commented_header(grid), sample[index - 1].line if index else 0)
    note_titles(grid.source, sample[:index])
    return Preamble(sample[index].fields, sample[index].line)


def find_known_header(grid: Grid) -> int | None:
    """Return the index in the grid's sample of a header whose words name both ends of an edge."""
    for index, row in enumerate(grid.sample[:MAX_TITLE_ROWS]):
        ends = headers.endpoint_columns(row.fields)
        if ends is None:
            continue
        other_rows = (other.fields for other in grid.sample[index:] if other.fields != row.fields)
        values_below = set(itertools.chain.from_iterable(other_rows))
        if any(row.fields[end] in values_below for end in ends):
            return None  # Vertices can be called node1 and node2.
        has_edge_above = any(
            len(above.fields) == len(row.fields) and all(above.fields[end] for end in ends)
            for above in grid.sample[:index]
        )
        return index if not has_edge_above or headers.is_surely_header(row.fields) else None
    return None


def _commented_header(grid: Grid) -> list[str] | None:
    """Return a comment above the first row that names both ends of an edge, if there is one."""
    for fields in reversed(grid.leading_comments()):
        fits = len(fields) >= grid.width if grid.delimiter else len(fields) == grid.width
        ends = headers.endpoint_columns(fields) if fits else None
        if ends is None:
            continue
        # Prose such as "edges from A to B" has the words of a header, but has other words too.
        others = (word for column, word in enumerate(fields) if column not in ends)
        if grid.delimiter or all(map(_names_layer_or_weight, others)):
            return fields
    return None


def _names_layer_or_weight(word: str) -> bool:
    names_layer = bool(headers.layer_columns([word], [["any value"]]))
    return names_layer or headers.weight_column([word]) is not None


def _count_title_rows(grid: Grid) -> int:
    """Return how many leading rows are prose: they are of unusual width, and name no vertex."""
    usual_rows = (row.fields for row in grid.sample if len(row.fields) == grid.width)
    values = set(itertools.chain.from_iterable(usual_rows))
    most = min(MAX_TITLE_ROWS, len(grid.sample) - 1)
    for index, (_, fields) in enumerate(grid.sample[:most]):
        starts_like_an_edge = is_number(fields[0]) or fields[0] in values
        # A row with one word more or less than an edge may just as well be a faulty edge.
        names_a_vertex = len(fields) > 1 and any(
            field in values and not is_number(field) for field in fields
        )
        if len(fields) == grid.width or starts_like_an_edge or names_a_vertex:
            return index
    return most


def _is_unknown_header(grid: Grid, index: int) -> bool:
    """Return whether a row of unknown words is unlike the rows below, and so is a header."""
    line, words = grid.sample[index]
    below = [row.fields for row in grid.sample[index + 1 :]]
    values_below = set(itertools.chain.from_iterable(below))
    if not below or any(is_number(word) or word in values_below for word in words):
        return False
    if len(words) > 2 and headers.names_a_role(words):
        return True
    full_columns = list(zip(*below))
    padded_columns = list(itertools.zip_longest(*below, fillvalue=""))
    above_numbers = any(all(map(is_number, column)) for column in full_columns)
    above_ties = any(map(_says_yes_or_no, padded_columns[2 : len(words)]))
    above_layers = len(words) > 2 and any(
        ROWS_PER_CATEGORY * len(set(column)) <= len(column) for column in full_columns
    )
    if above_numbers or above_ties or above_layers:
        grid.source.warn(
            f"line {line} was taken as a header; if it is an edge, give {option('header', False)}"
        )
        return True
    if len(below) >= _ROWS_TO_DOUBT_AN_EDGE and all(map(headers.normalised_word, words)):
        grid.source.warn(
            f"line {line} was taken as an edge; if it is a header, give {option('header', True)}"
        )
    return False


def _says_yes_or_no(column: Sequence[str]) -> bool:
    """Return whether some cells say no, and the others are numbers or all the same mark."""
    marks = [cell for cell in column if not says_no(cell)]
    if not 0 < len(marks) < len(column):
        return False
    return len(set(marks)) == 1 or all(map(is_number, marks))


class Counts(NamedTuple):
    """What a first line of counts declares."""

    vertices: int | None
    #: Whether the line counts layers too, in which case each row begins with its layer.
    layer_first: bool = False


def as_counts(source: Source, first: Row, columns: list[Column], width: int) -> Counts | None:
    """Read a row of whole numbers as counts, if they are true of the ``columns`` below it.

    The row may be ``edges``, ``vertices``, ``vertices edges``, ``vertices vertices edges`` or
    ``layers vertices highest-id``. ``width`` is the number of fields in an edge.
    """
    counts = [int(field) for field in first.fields]
    stated_roles = [item.role for item in parse_items(source, source.options.columns or ())]
    may_have_layers = not stated_roles or "layer" in stated_roles
    if may_have_layers and (multilayer_counts := _as_multilayer_counts(counts, columns)):
        return multilayer_counts
    n, edge_count = counts[0], len(columns[0].codes)
    ids = columns[0].distinct | columns[1].distinct
    if len(counts) == 1:
        if counts[0] == edge_count:
            return Counts(vertices=None)
        return Counts(n) if n >= len(ids) else None
    if counts not in ([n, edge_count], [n, n, edge_count]):
        return None
    if len(counts) != width:  # The row cannot be an edge.
        return Counts(n)
    if not all(map(is_id, ids)) or max(map(int, ids)) > n or len(ids) > n:
        return None
    if len(counts) == 2 and set(first.fields) <= ids and not source.options.header:
        cause = "this may be an edge, or the counts of vertices and edges"
        raise source.error(cause, first.line).advising(SKIP_FIRST_ROW, _KEEP_FIRST_ROW)
    return Counts(n)


def _as_multilayer_counts(counts: list[int], columns: list[Column]) -> Counts | None:
    """Read ``layers vertices highest-id``, if that is true of rows of ``layer u v``."""
    if len(counts) != 3 or len(columns) < 3 or not (columns[1].all_ids and columns[2].all_ids):
        return None
    declared_layers, n, declared_highest = counts
    layer_count = columns[0].distinct_count
    ids = columns[1].distinct | columns[2].distinct
    highest = max(map(int, ids))
    all_layers_occur = layer_count == declared_layers
    are_few = VERTICES_PER_LAYER * layer_count <= len(ids)
    # A layer may have no edges. Then the other counts have to fit more closely.
    some_layers_occur = layer_count < declared_layers and highest == n and are_few
    if n == declared_highest >= highest and (all_layers_occur or some_layers_occur):
        return Counts(n, layer_first=True)
    if all_layers_occur and declared_highest == highest and n in (len(ids), highest + 1):
        return Counts(n if n == highest + 1 else None, layer_first=True)
    return None
