"""Look at the columns of a table that have no role, for any that could change the edges."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...network.multiplex import Edges
from ...runtime.caller_syntax import option
from ..source.files import Source
from ..tables import cells, headers
from ..tables.columns import Column
from ..tables.parts import EdgeTable
from .readings import as_option, distinct_rows

# A column with more distinct words than this is not suspected of holding layers.
_FEW_KINDS = 20
# A tie column of words has at most so many spellings of yes and no, and a yes is this short.
_MOST_TIE_WORDS, _LONGEST_MARK = 8, 3
_MOST_OFFERED = 3


def worth_reading(source: Source, first_values: Sequence[Sequence[str]]) -> list[int]:
    """Return the columns that `report` may warn of, judging by the first values of each."""
    if source.options.columns:
        return []
    return [
        index
        for index, values in enumerate(first_values)
        if source.options.weights or _could_be_layer_or_tie(values)
    ]


def _could_be_layer_or_tie(values: Sequence[str]) -> bool:
    distinct_count = len(set(values))
    has_few_words = distinct_count <= _FEW_KINDS and not all(map(cells.is_number, values))
    return (
        has_few_words
        or 2 * distinct_count <= len(values)
        or any(cells.says_no(value) or cells.number(value) < 0 for value in values)
    )


def find_ties(table: EdgeTable) -> None:
    """In a table that lists every pair, give the role "tie" to the columns that mark the edges."""
    roles = table.roles
    if roles.layer is not None or roles.weight is not None or table.source.options.columns:
        return
    ties = tuple(index for index, column in _spare_columns(table).items() if _reads_as_tie(column))
    if ties and _lists_every_pair(table.columns[roles.source], table.columns[roles.target]):
        table.roles = roles._replace(ties=ties)
        table.source.note(f"every pair is listed, so the ties are in {_headings(table, ties)}")


def report(table: EdgeTable) -> None:
    """Note the columns without a role, and warn of those that could change the edges."""
    source, roles, options = table.source, table.roles, table.source.options
    unused = [j for j in range(len(table.header)) if j not in roles.by_column and table.header[j]]
    if not unused:
        return
    source.note(f"columns not used: {_headings(table, unused)}")
    if options.columns:
        return
    spare = _spare_columns(table)
    numeric = [j for j, column in spare.items() if _is_numeric(column)]
    # An edge that lacks an attribute says nothing by that, as an empty cell in a grid may.
    sparse = [
        j
        for j, column in spare.items()
        if (j in numeric and (column.numbers <= 0).any()) or (table.grid and _reads_as_tie(column))
    ]
    kinds = [j for j in spare if j not in (*numeric, *sparse) and _has_kinds(table, spare[j])]
    # Totals come last and have no gaps, while years and counts of references are seldom weights.
    scores = sorted(numeric, key=lambda j: (not headers.is_score(table.header[j]), j in sparse, -j))
    unweighted = options.weights and roles.weight is None and not roles.ties
    for role, found, cause in (
        ("weight", scores * unweighted, "holds numbers, but rows were counted for the weights"),
        ("tie", sparse, "says 0 or less in some rows, which were taken as edges all the same"),
        ("layer", kinds * (roles.layer is None), "has a few kinds, which were merged in one layer"),
    ):
        keep = {j: r for j, r in roles.by_column.items() if (role, r) != ("tie", "weight")}
        usable = [j for j in found if _can_be(role, table, spare[j])]
        choices = (as_option(table.header, keep | {j: role}) for j in usable[:_MOST_OFFERED])
        use = " or ".join(option("columns", choice) for choice in choices)
        if found:
            leave = option("columns", as_option(table.header, roles.by_column))
            use = use and f"to use it, give {use}, and "
            text = (
                f"the column {_headings(table, found[:1])} {cause}; {use}to leave it, give {leave}"
            )
            source.note(text, guess=True)


def _can_be(role: str, table: EdgeTable, column: Column) -> bool:
    """Whether reading would succeed with the column in this role."""
    if role == "layer":  # each of several files is one layer, and every edge needs its layer
        return not table.source.options.one_of_several and "" not in column.distinct
    if role == "tie" or column.numeric:
        return True
    gaps = Column(["no", "yes"], np.isnan(column.numbers)[column.codes].astype(np.int32))
    layer = None if table.roles.layer is None else table.columns[table.roles.layer]
    return layer is not None and distinct_rows(layer, gaps) == len(
        layer
    )  # whole layers may lack it


def _has_kinds(table: EdgeTable, column: Column) -> bool:
    """Return whether a column has a few values that repeat, or that tell parallel edges apart."""
    if not 1 < len(column) <= _FEW_KINDS or headers.is_direction(column.values):
        return False
    if 2 * len(column) <= len(column.codes):
        return True
    ends = table.columns[table.roles.source], table.columns[table.roles.target]
    return distinct_rows(*ends, column) > distinct_rows(*ends)


def _headings(table: EdgeTable, indices: Sequence[int]) -> str:
    return ", ".join(table.header[index] for index in indices)


def _spare_columns(table: EdgeTable) -> dict[int, Column]:
    """Return the columns that were read and have no role, except those that number the rows."""
    return {
        index: column
        for index, column in table.columns.items()
        if index not in table.roles.by_column
        and index < len(table.header)
        and not headers.is_key(table.header[index])
    }


def _is_numeric(column: Column) -> bool:
    """Return whether a column holds numbers, and otherwise only gaps or words for no."""
    is_word = np.isnan(column.numbers)
    words = (column.values[code] for code in np.flatnonzero(is_word).tolist())
    return not is_word.all() and all(map(cells.says_no, words))


def _reads_as_tie(column: Column) -> bool:
    """Return whether a column has numbers with zeros or gaps, or one mark such as x and gaps."""
    numbers = column.numbers
    if _is_numeric(column):
        return not (numbers > 0).all() and not (numbers < 0).any()
    # A stray word among the numbers does not count. It is warned of when the column is used.
    if (numbers == 0).any() and np.isnan(numbers)[column.codes].mean() < 0.1:
        return not (numbers < 0).any()
    if not 2 <= len(column) <= _MOST_TIE_WORDS:
        return False
    marks = [value for value in column.values if not cells.says_no(value)]
    return len(marks) == 1 and len(marks[0]) <= _LONGEST_MARK


def _lists_every_pair(u: Column, v: Column) -> bool:
    vertex_id = {name: index for index, name in enumerate(u.distinct | v.distinct)}
    pair_count = len(vertex_id) * (len(vertex_id) - 1) // 2
    if not 3 <= pair_count <= len(u.codes):
        return False
    return Edges.simple(u.coded_by(vertex_id), v.coded_by(vertex_id)).size == pair_count
