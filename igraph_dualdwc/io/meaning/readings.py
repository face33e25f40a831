"""What makes a reading of some columns believable. Guesses and advice are both held to it."""

from __future__ import annotations

import itertools
from collections.abc import Mapping, Sequence

import numpy as np

from ..errors import Advice, Refusal
from ..source.files import Source
from ..tables import headers
from ..tables.columns import Column
from ..tables.grids import AS_LISTS
from ..tables.parts import Roles

# With fewer values than this, how they fall on the rows is no evidence.
ENOUGH = 8
_MOST_COLUMNS = 30


def no_layer(layer: Column, *ends: Column) -> str:
    """Why a column that nobody has called the layer cannot be that; "" if it can."""
    if layer.fractional:
        return "it holds fractions"
    if len(layer) >= ENOUGH and np.median(np.bincount(layer.codes)) <= 1:
        return "most of its values stand in one row only"
    for end in ends:
        if ENOUGH <= len(end) == len(layer) == distinct_rows(end, layer):
            return "it only gives another name for each vertex"
        if not layer.numeric and 2 * len(layer.distinct & end.distinct) > max(len(layer), ENOUGH):
            return "it holds the names of vertices"
    return ""


def distinct_rows(*columns: Column) -> int:
    keys = np.zeros(len(columns[0].codes), np.int64)
    for column in columns:  # past 63 bits the keys wrap round, which makes a fair hash
        keys = keys * len(column) + column.codes
    keys.sort()
    return int(np.count_nonzero(keys[1:] != keys[:-1])) + 1


def ask(
    source: Source, cause: str, columns: Mapping[int, Column], header: Sequence[str], *usual: Roles
) -> Refusal:
    """Refuse with the believable readings: the ``usual`` ones, then any that the values suggest."""
    found = [roles for roles in usual if _is_believable(roles, columns)]
    if len(found) < 2:
        weight = headers.weight_column(header)
        found += (
            Roles(*ends, weight=None if weight in ends else weight) for ends in _ends(columns)
        )
    choices = dict.fromkeys(as_option(header, roles.by_column) for roles in found)
    advice = [Advice("To say which column is which", "columns", choice) for choice in choices]
    lists = not header and all(_shared(columns[0], own) for own in columns.values())
    listed = header or [
        f"{j + 1} (as in {own.values[0]!r})" for j, own in columns.items() if own.values
    ]
    return source.error(cause).advising(*advice, *[AS_LISTS] * lists, columns=listed)


def _shared(a: Column, b: Column) -> int:
    return len(a.distinct & b.distinct)


def _is_believable(roles: Roles, columns: Mapping[int, Column]) -> bool:
    if not columns.keys() >= roles.by_column.keys():
        return False
    u, v = columns[roles.source], columns[roles.target]
    layers = [columns[j] for j in (roles.layer, roles.target_layer) if j is not None]
    return (
        not (u.fractional or v.fractional or any(no_layer(own, u, v) for own in layers))
        and (_shared(u, v) > 0 or (u.numeric == v.numeric and not _ends(columns)))
        and (len(layers) < 2 or _shared(*layers) > 0)
        and (roles.weight is None or columns[roles.weight].numeric)
    )


def _ends(columns: Mapping[int, Column]) -> list[tuple[int, int]]:
    """The pairs of columns that share the most values, and yet differ in most rows."""
    named = {j: own for j, own in columns.items() if j < _MOST_COLUMNS and not own.fractional}
    shared = {
        (i, j): _shared(a, b) * (1 if a.numeric else 2)  # scores share numbers by chance
        for (i, a), (j, b) in itertools.combinations(named.items(), 2)
        if a.numeric == b.numeric and "" not in a.distinct | b.distinct and a.equals(b).mean() < 0.5
    }
    most = max(shared.values(), default=0)
    return [ends for ends, count in shared.items() if count > 0.8 * most]


def as_option(header: Sequence[str], by_column: Mapping[int, str]) -> str:
    """These roles as ``columns`` takes them: by the file's own headers, where that can be."""
    words = {j: "".join(header[j : j + 1]) for j in by_column}
    if any("," in word or header.count(word) != 1 or not word for word in words.values()):
        return ",".join(by_column.get(j, "skip") for j in range(max(by_column) + 1))
    # A format's own columns are marked, and cannot be named.
    named = (
        f"{role}={words[j].lstrip('#')}" for j, role in by_column.items() if words[j][:2] != "##"
    )
    return ",".join(named)
