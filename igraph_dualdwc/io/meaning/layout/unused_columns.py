"""Look at the columns of a table that have no role, for any that could change the edges."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ....network.multiplex import Edges
from ....runtime.caller_syntax import option
from ....runtime.listing import listed
from ...source.files import Source
from ...source.options import columns_pattern
from ...tables import cells, headers
from ...tables.columns import Column
from ...tables.grids import FEWEST_VERTICES
from ...tables.parsed import EdgeTable
from ..column_checks import ROWS_PER_CATEGORY, distinct_rows, holds_inverse_measure, is_yes_or_no
from ..column_messages import as_columns_option, examples
from .columns_option import skipped_columns

# A column with more distinct words than this is not suspected of holding layers.
_FEW_KINDS = 20
# A tie column of words has at most so many spellings of yes and no, and a yes is this short.
_MOST_TIE_WORDS, _LONGEST_MARK = 8, 3
# Words in less than this share of the rows are strays among the numbers.
_STRAY_SHARE = 0.1
_MOST_COLUMNS_SHOWN = 10


def worth_reading(
    source: Source, header: Sequence[str], first_values: Sequence[Sequence[str]]
) -> list[int]:
    """Return the columns that `report` may warn of, judging by the first values of each."""
    # A skipped column is still needed if it may say which rows are undirected.
    may_skip = source.options.columns and not source.options.mutual
    skipped = skipped_columns(source, header) if may_skip else set()
    return [
        index
        for index, values in enumerate(first_values)
        if index not in skipped and (source.options.weights or _could_be_layer_or_tie(values))
    ]


def _could_be_layer_or_tie(values: Sequence[str]) -> bool:
    distinct_count = len(set(values))
    has_few_words = distinct_count <= _FEW_KINDS and not all(map(cells.is_number, values))
    return (
        has_few_words
        or ROWS_PER_CATEGORY * distinct_count <= len(values)
        or any(cells.says_no(value) or cells.number(value) < 0 for value in values)
    )


def find_ties(table: EdgeTable) -> None:
    """In a table that lists every pair, give the role "tie" to the columns that mark the edges."""
    roles = table.roles
    if roles.layer is not None or roles.weight is not None or table.source.options.columns:
        return
    skipped = skipped_columns(table.source, table.header, wildcard=False)
    spare = _spare_columns(table, skipped)
    ties = tuple(
        index
        for index, column in spare.items()
        if _reads_as_tie(column) and not holds_inverse_measure(table.header[index], column)
    )
    if not (ties and _lists_every_pair(table.columns[roles.source], table.columns[roles.target])):
        return
    table.roles = roles._replace(ties=ties)
    table.source.note(f"every pair is listed, so the ties are in {_headings(table, ties)}")
    may_be_p_values = [index for index in ties if _has_zeros_among_proportions(spare[index])]
    _warn(table, may_be_p_values, "tie", "was taken as a tie, so its zeros are no edges")


def report(table: EdgeTable) -> None:
    """Note the columns that have no role, and warn of those that could change the edges.

    The warnings are also given if the caller named some columns, unless it skipped these ones.
    """
    source, roles, options = table.source, table.roles, table.source.options
    unused = [
        index for index, word in enumerate(table.header) if word and index not in roles.by_column
    ]
    if not unused:
        return
    source.note(f"columns not used: {_headings(table, unused)}")
    spare = _spare_columns(table, skipped_columns(source, table.header))
    numeric = [index for index, column in spare.items() if _is_numeric(column)]
    ties = [index for index, column in spare.items() if _could_exclude_rows(table, column)]
    if options.weights and roles.weight is None and not roles.ties:
        _warn(table, numeric, "weight", "holds numbers, but rows were counted for the weights")
    inverse = [index for index in ties if holds_inverse_measure(table.header[index], spare[index])]
    _warn(table, inverse, "", "seems to hold p-values or distances, but every row is an edge")
    plain = [index for index in ties if index not in inverse]
    _warn(table, plain, "tie", "says no, 0 or less in some rows, which were still taken as edges")
    # Leaving the layer out is the way to make one layer of each of several files.
    layers_are_merged_on_purpose = options.columns and options.one_of_several
    if roles.layer is None and _has_headings(table) and not layers_are_merged_on_purpose:
        others = (index for index in spare if index not in numeric and index not in ties)
        kinds = [index for index in others if _has_kinds(table, spare[index])]
        _warn(table, kinds, "layer", "has a few distinct values, whose rows were put in one layer")


def _has_headings(table: EdgeTable) -> bool:
    return table.header[0] != "column 1"


def _could_exclude_rows(table: EdgeTable, column: Column) -> bool:
    """Return whether a column may say that some rows, but not all, are not edges."""
    roles, has_named_columns = table.roles, table.source.options.columns is not None
    if has_named_columns and roles.ties:
        return False
    # An edge that lacks an attribute says nothing by that, whereas an empty cell may mean no.
    stated = [value for value in column.values if table.grid or value]
    if all(map(cells.says_no, stated)):
        return False
    if len(stated) > 1 and is_yes_or_no(column):
        return True
    if has_named_columns and (roles.weight is not None or not _has_headings(table)):
        return False  # Nothing suggests that a 0 among other numbers matters here.
    has_zero_or_less = _is_numeric(column) and bool((column.numbers <= 0).any())
    return has_zero_or_less or (table.grid and _reads_as_tie(column))


def _warn(table: EdgeTable, indices: list[int], role: str, finding: str) -> None:
    """Warn that these columns might deserve a role, if any, and say how to use or skip them."""
    if not indices:
        return

    def described(index: int) -> str:
        return f"{table.header[index]} {examples(table.columns[index].values)}"

    if not _has_headings(table):
        subject = listed(indices, _MOST_COLUMNS_SHOWN, show=described)
        remedy = f"give it the role {role} or skip in {columns_pattern()}"
    else:
        subject = f"the column {described(indices[0])}"
        if len(indices) > 1:
            subject += f", like {listed(indices[1:], _MOST_COLUMNS_SHOWN - 1, show=described)},"
        skip = "skip=NAME" if len(indices) == 1 else "skip=*"
        remedy = f"to leave it out, add {skip} to {option('columns')}"
        if not role:
            remedy = f"delete the rows that are no edges; {remedy}"
        elif role != "layer" or not table.source.options.one_of_several:
            remedy = f"to use it, give {_option_to_use(table, indices, role)}; {remedy}"
    table.source.warn(f"{subject} {finding}; {remedy}")


def _option_to_use(table: EdgeTable, indices: list[int], role: str) -> str:
    """Return the option that gives one of these columns a role and keeps the present roles.

    It names the column only if the headings show which one is the weight.
    """
    header = table.header
    roles = table.roles._replace(weight=None, ties=()) if role == "tie" else table.roles
    scores = [
        index
        for index in indices
        if headers.is_score(header[index]) or headers.weight_column([header[index]]) is not None
    ]
    if role == "weight" and len(scores) == 1 and table.columns[scores[0]].numeric:
        return option("columns", as_columns_option(header, roles.by_column | {scores[0]: role}))
    return option("columns", f"{as_columns_option(header, roles.by_column)},{role}=NAME")


def _has_kinds(table: EdgeTable, column: Column) -> bool:
    """Return whether a column has a few values that repeat, or that tell parallel edges apart."""
    if not 1 < column.distinct_count <= _FEW_KINDS or headers.is_direction(column.values):
        return False
    if ROWS_PER_CATEGORY * column.distinct_count <= len(column.codes):
        return True
    ends = table.columns[table.roles.source], table.columns[table.roles.target]
    return distinct_rows(*ends, column) > distinct_rows(*ends)


def _headings(table: EdgeTable, indices: Sequence[int]) -> str:
    return ", ".join(table.header[index] for index in indices)


def _spare_columns(table: EdgeTable, skipped: set[int]) -> dict[int, Column]:
    """Return the columns that were read and have no role, unless skipped or row numbers."""
    return {
        index: column
        for index, column in table.columns.items()
        if index not in table.roles.by_column
        and index not in skipped
        and index < len(table.header)
        and not headers.is_key(table.header[index])
    }


def _is_numeric(column: Column) -> bool:
    """Return whether a column holds numbers, and otherwise only gaps or words for no."""
    return len(column.words) < column.distinct_count and all(map(cells.says_no, column.words))


def _reads_as_tie(column: Column) -> bool:
    """Return whether a column has numbers with zeros or gaps, or one mark such as x and gaps."""
    numbers = column.numbers
    if _is_numeric(column):
        return not (numbers > 0).all() and not (numbers < 0).any()
    # A stray word among the numbers does not count. It is warned of when the column is used.
    if (numbers == 0).any() and np.isnan(numbers)[column.codes].mean() < _STRAY_SHARE:
        return not (numbers < 0).any()
    if not 2 <= column.distinct_count <= _MOST_TIE_WORDS:
        return False
    marks = [value for value in column.values if not cells.says_no(value)]
    return len(marks) == 1 and len(marks[0]) <= _LONGEST_MARK


def _has_zeros_among_proportions(column: Column) -> bool:
    numbers = column.numbers
    return bool((numbers == 0).any() and np.nanmax(numbers) <= 1 and cells.has_fractions(numbers))


def _lists_every_pair(u: Column, v: Column) -> bool:
    vertex_id = {name: index for index, name in enumerate(u.distinct | v.distinct)}
    pair_count = len(vertex_id) * (len(vertex_id) - 1) // 2
    if len(vertex_id) < FEWEST_VERTICES or pair_count > len(u.codes):
        return False
    return Edges.simple(u.coded_by(vertex_id), v.coded_by(vertex_id)).size == pair_count
