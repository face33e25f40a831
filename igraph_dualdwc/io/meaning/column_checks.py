"""Judge from its values whether a column can be what a guess or a vague heading says it is."""

from __future__ import annotations

import numpy as np

from ..tables import cells, headers
from ..tables.columns import Column
from ..tables.grids import MAJORITY

#: With fewer rows or values than this, the way in which they are distributed is no evidence.
MIN_EVIDENCE = 8
#: A column whose values occur at least so often on average holds categories.
ROWS_PER_CATEGORY = 2
#: A network has at least so many times more vertices than layers, as a rule.
VERTICES_PER_LAYER = 2
# A column that gives the ids other names has at most so many for an id on average.
_NAMES_PER_ID = 1.1
# In a column that holds nothing else, these words say yes and no, beside the usual ones.
_YES_WORDS = {"yes", "y", "t", "+", "pos", "positive", "pass", "passed", "present"}
_NO_WORDS = {"n", "f", "-", "neg", "negative", "fail", "failed", "absent"}


def objection_to_layer(layer: Column, *others: Column) -> str:
    """Return why a column cannot hold layers, beside these other columns, or "" if it can."""
    if layer.fractional:
        return "it holds fractions"
    if layer.distinct_count >= MIN_EVIDENCE and np.median(np.bincount(layer.codes)) <= 1:
        return "most of its values occur in only one row"
    for other in others:
        if _is_other_name_for(layer, other):
            return "it only gives another name for each vertex"
        shared_count = 0 if layer.numeric else len(layer.distinct & other.distinct)
        if shared_count > MAJORITY * max(layer.distinct_count, MIN_EVIDENCE):
            return "it holds the names of vertices"
    return ""


def has_few_rows_each(layer: Column) -> bool:
    """Return whether a column has many values, each with fewer rows than there are values."""
    return layer.distinct_count >= MIN_EVIDENCE and layer.distinct_count**2 > len(layer.codes)


def _is_other_name_for(names: Column, ids: Column) -> bool:
    """Return whether two columns correspond nearly one to one, as gene symbols and their ids do.

    Among more than a few ids, some may have two names, and up to half may share a name or lack one.
    """
    if len(names.codes) < MIN_EVIDENCE or names.distinct_count < 2:
        return False
    fewest_names = (
        ids.distinct_count if ids.distinct_count < MIN_EVIDENCE else ids.distinct_count // 2 + 1
    )
    return (
        names.distinct_count >= fewest_names
        and distinct_rows(ids, names) <= _NAMES_PER_ID * ids.distinct_count
    )


def distinct_rows(*columns: Column) -> int:
    """Return the number of distinct combinations of values in these columns."""
    keys = np.zeros(len(columns[0].codes), np.int64)
    for column in columns:  # Beyond 63 bits the keys overflow, and then serve as a hash.
        keys = keys * column.distinct_count + column.codes
    keys.sort()
    return int(np.count_nonzero(keys[1:] != keys[:-1])) + 1


def holds_inverse_measure(heading: str, column: Column) -> bool:
    """Return whether a column holds p-values or distances, whose zeros are the strongest pairs."""
    if not headers.is_p_value(heading):
        return headers.is_distance(heading) and not is_yes_or_no(column)
    # Vaguer headings, such as q or fdr_pass, also stand above counts and above yes and no.
    are_proportions = cells.has_fractions(column.numbers) and not (column.numbers > 1).any()
    return are_proportions or any(word in heading.lower() for word in ("val", "adj"))


def means_no(value: str) -> bool:
    """Return whether a value in a column of yes and no is a no or a gap."""
    return cells.says_no(value) or value.lower() in _NO_WORDS


def is_yes_or_no(column: Column) -> bool:
    """Return whether a column says yes in some rows and no in the others, in any spelling."""
    if column.distinct_count > MIN_EVIDENCE:
        return False
    others = [value for value in column.values if not means_no(value)]
    all_yes = all(value.lower() in _YES_WORDS or cells.number(value) == 1 for value in others)
    return all_yes and 0 < len(others) < column.distinct_count
