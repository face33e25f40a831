"""Which column is which: from the caller, from a header, or from evidence in the values."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from . import headers
from .columns import Column
from .options import flag
from .source import ReadError, Source

_ROLES = "source", "target", "layer", "weight"
_SYNONYMS = {"u": "source", "from": "source", "v": "target", "to": "target", "w": "weight"}
_SKIPPED = "-", "_", "", "skip", "ignore"


class Roles(NamedTuple):
    source: int
    target: int
    layer: int | None = None
    weight: int | None = None
    target_layer: int | None = None

    def __str__(self) -> str:
        """As ``--columns`` would say it."""
        names = {j: role for j, role in zip(self, (*_ROLES, "layer")) if j is not None}
        return ",".join(names.get(j, "skip") for j in range(max(names) + 1))


def as_given(source: Source, columns: Sequence[str], header: Sequence[str] | None) -> Roles:
    """Read ``layer,source,target`` by position, or ``source=A,target=B`` by the header's words."""
    places: dict[str, list[int]] = {role: [] for role in _ROLES}
    for j, item in enumerate(columns):
        role, named, word = (part.strip() for part in item.partition("="))
        role = _SYNONYMS.get(role.lower(), role.lower())
        if role in _SKIPPED and not named:
            continue
        if role not in places:
            raise source.error(
                f"{item!r} is no column role. List source, target, layer, weight or skip for "
                "each column in turn, or name columns as in source=NAME,target=NAME,layer=NAME"
            )
        if named:
            spelled = [cell.casefold() for cell in header or ()]
            if word.casefold() not in spelled:
                raise source.error(f"no column is headed {word!r}; the header has {header or []}")
            j = spelled.index(word.casefold())
        places[role].append(j)
    sources, targets, layers, weights = places.values()
    used = [*sources, *targets, *layers, *weights]
    if (
        (len(sources), len(targets)) != (1, 1)
        or layers[2:]
        or weights[1:]
        or len(set(used)) < len(used)
    ):
        raise source.error(
            f"the columns {','.join(columns)} need one source and one target, at most one "
            "weight, and at most one layer for each end, all in different columns"
        )
    layer, target_layer, weight = (*layers, None, None)[:2] + (*weights, None)[:1]
    return Roles(sources[0], targets[0], layer, weight, target_layer)


def from_header(source: Source, header: list[str], sample: list[list[str]]) -> Roles | None:
    weight = headers.weight_column(header)
    values = [[row[j] for row in sample if j < len(row)] for j in range(len(header))]
    pair = headers.layer_pair(header)
    layers = list(pair) if pair else headers.layer_columns(header, values)
    ends = headers.endpoint_columns(header)
    if ends is None:
        if headers.names_one_end(header):
            raise _ask(source, f"the header {','.join(header)} names only one end of an edge", _LUV)
        # Whatever two columns the known words leave over are the ends.
        others = [j for j, word in enumerate(header) if word and j not in (*layers, weight)]
        if len(others) != 2 or len(header) == 2:
            return None
        ends = others[0], others[1]
    if pair:
        return Roles(*ends, pair[0], weight, pair[1])
    if len(layers) > 1:
        readings = " or ".join(flag("columns", str(Roles(*ends, j, weight))) for j in layers)
        names = " and ".join(repr(header[j]) for j in layers)
        raise source.error(f"the columns {names} could each be the layer; give {readings}")
    return Roles(*ends, layers[0] if layers else None, weight)


_UV, _UVW, _LUV, _UVL = Roles(0, 1), Roles(0, 1, weight=2), Roles(1, 2, 0), Roles(0, 1, 2)
_LUVW, _UVLW, _ULVL = Roles(1, 2, 0, 3), Roles(0, 1, 2, 3), Roles(0, 2, 1, None, 3)
_ULVLW, _LULVW = Roles(0, 2, 1, 4, 3), Roles(1, 3, 0, 4, 2)
# With fewer rows, that no pair repeats is no evidence.
_ENOUGH_ROWS = 8


def from_evidence(
    source: Source, columns: list[Column], layer_ids: set[str] | None, one_of_several: bool
) -> Roles:
    """Decide by the values, or ask. ``layer_ids`` are those of a layer file, if there is one."""
    width = len(columns)
    if width == 2:
        if not any(map(_fractional, columns)):
            return _UV
        raise _ask(source, "a column of fractions is unlikely to name vertices", _UV)
    if width == 3:
        roles, why = _of_three(source, columns, layer_ids, one_of_several)
    elif width == 4:
        roles, why = _of_four(source, columns, layer_ids)
    elif width == 5:
        roles, why = _of_five(source, columns, layer_ids)
    else:
        raise _ask(source, f"there are {width} columns and no header that we know", _LUVW, _UV)
    if why:
        source.note(
            f"the columns were taken as {roles}, because {why}; if that is wrong, give "
            + flag("columns", "ROLES"),
            guess=True,
        )
    return roles


def _ask(source: Source, cause: str, *readings: Roles) -> ReadError:
    choices = " or ".join(flag("columns", str(roles)) for roles in readings)
    return source.error(f"{cause}; say which column is which, with {choices}")


def _fractional(column: Column) -> bool:
    """Whether it holds numbers that can only be weights: not all whole, or some negative."""
    if column.all_ids or not column.numeric:
        return False
    return any(c in value for value in column.values for c in ".,-\u2212")


def _overlap(a: Column, b: Column) -> float:
    return len(a.distinct & b.distinct) / min(len(a), len(b))


def _likeness(a: Column, b: Column) -> float:
    return len(a.distinct & b.distinct) / len(a.distinct | b.distinct)


def _repeats(*columns: Column) -> float:
    """The share of rows that repeat an earlier one in these columns."""
    keys = np.zeros(len(columns[0].codes), np.int64)
    for column in columns:  # past 63 bits the keys wrap round, which makes a fair hash
        keys = keys * len(column) + column.codes
    keys.sort()
    return np.count_nonzero(keys[1:] == keys[:-1]) / len(keys)


def _named_layer(columns: list[Column]) -> int | None:
    """The one column of words that shares nothing with the other two, which do share values."""
    found = []
    for j, column in enumerate(columns):
        a, b = (other for other in columns if other is not column)
        apart = not (_overlap(column, a) or _overlap(column, b))
        related = (
            _overlap(a, b) or (a.all_ids and b.all_ids) or 2 * len(column) <= min(len(a), len(b))
        )
        if not column.numeric and apart and related:
            found.append(j)
    return found[0] if len(found) == 1 else None


def _with_layer_at(j: int, weight: int | None = None) -> Roles:
    u, v = (other for other in range(3) if other != j)
    return Roles(u, v, j, weight)


def _of_three(
    source: Source, columns: list[Column], layer_ids: set[str] | None, one_of_several: bool
) -> tuple[Roles, str]:
    a, b, c = columns
    if layer_ids and a.distinct <= layer_ids:
        return _LUV, ""
    if layer_ids and c.distinct <= layer_ids:
        return _UVL, ""
    if c.values == ["{}"] or headers.is_direction(c.values):
        return _UV, ""  # as networkx and Gephi write them
    if _fractional(c):
        if _fractional(b):
            raise _ask(source, "all these numbers are written as fractions", _LUV, _UVW)
        return _UVW, ""
    j = _named_layer(columns)
    if j in (None, 2) and 0 < np.isnan(c.numbers)[c.codes].mean() < 0.5:
        return _UVW, ""  # weights with a stray word, which is refused with its line
    if j is not None:
        return _with_layer_at(j), ""
    if not c.numeric:
        raise _ask(source, "nothing shows which column is the layer", _UVL, _LUV)
    if not b.numeric:
        return _UVW, "" if one_of_several else "the third holds numbers and the others names"
    repeated_pairs = _repeats(a, b) - _repeats(a, b, c)
    shared = (repeated_pairs > 0.2 and _overlap(b, c) >= 0.3) or _likeness(b, c) >= 0.7
    if 3 * len(a) <= min(len(b), len(c)) and shared:
        if not one_of_several:
            return _LUV, "the first has few values and the other two share theirs"
    elif one_of_several:
        return _UVW, ""
    elif repeated_pairs == 0 and len(a.codes) >= _ENOUGH_ROWS:
        in_blocks = len(c) > 1 and np.count_nonzero(np.diff(c.codes)) == len(c) - 1
        like_weights = 2 * len(c) <= max(len(a), 2) or _likeness(a, b) > 2 * _likeness(b, c)
        if like_weights and not in_blocks:
            return _UVW, "no pair of the first two repeats"
    raise _ask(source, "three columns of numbers can be read in several ways", _LUV, _UVW, _UVL)


def _of_four(
    source: Source, columns: list[Column], layer_ids: set[str] | None
) -> tuple[Roles, str]:
    a, b, c, d = columns
    paired = b.equals(d).mean() >= 0.5
    if layer_ids:
        first, both = a.distinct <= layer_ids, paired and b.distinct | d.distinct <= layer_ids
        if first != both:
            return _LUVW if first else _ULVL, ""
    if not d.numeric and paired:
        return _ULVL, ""
    if not d.numeric and c.numeric and not (_overlap(d, a) or _overlap(d, b)):
        return Roles(0, 1, 3, 2), "the last holds words and the third numbers"
    if (j := _named_layer([a, b, c])) is not None:
        return _with_layer_at(j, 3), ""
    if not _fractional(c):
        layer_first = len(a) <= min(len(b), len(c)) or len(a) <= 2
        mostly_paired = len(b) > 1 and len(d) > 1 and b.equals(d).mean() >= 0.7
        if mostly_paired and len(b) < len(a):
            return _ULVL, "the second and fourth mostly agree"
        # `layer u v w` is the convention, so it needs only not to be contradicted.
        if layer_first and not mostly_paired and (len(a.codes) < 100 or 2 * len(a) <= len(b)):
            return _LUVW, ""
        if (
            _repeats(a, b) > 0.2
            and _repeats(a, b, c) < 0.01
            and 2 * len(c) >= len(b)
            and not paired
        ):
            return _LUVW, "no row repeats in the first three"
    raise _ask(source, "four columns can be read in several ways", _LUVW, _UVLW, _ULVL, _UVW)


def _of_five(
    source: Source, columns: list[Column], layer_ids: set[str] | None
) -> tuple[Roles, str]:
    a, b, c, d, _ = columns
    first, second = a.equals(c).mean(), b.equals(d).mean()
    if layer_ids and b.distinct | d.distinct <= layer_ids and second > 0:
        return _ULVLW, ""
    if second > first or (second > 0 and len(b) < len(a)):
        return _ULVLW, ""
    if first > second and len(a) < len(b):
        return _LULVW, "the first and third mostly agree"
    raise _ask(source, "five columns can be read in several ways", _ULVLW, _LULVW, _UVW)
