"""Which column is which where there is no header: decide by the values, or ask."""

from __future__ import annotations

import re

import numpy as np

from ...network.multiplex import Ints
from ..errors import Advice
from ..source.files import Source
from ..source.options import COLUMNS
from ..tables import headers
from ..tables.columns import Column
from ..tables.grids import WIDEST_EDGE_LIST
from ..tables.parts import Roles
from .readings import ENOUGH, ask, distinct_rows, no_layer
from .weights import not_a_number

_UV, _UVW, _LUV, _UVL = Roles(0, 1), Roles(0, 1, weight=2), Roles(1, 2, 0), Roles(0, 1, 2)
_LUVW, _UVLW, _ULVL = Roles(1, 2, 0, 3), Roles(0, 1, 2, 3), Roles(0, 2, 1, None, 3)
_ULVLW, _LULVW = Roles(0, 2, 1, 4, 3), Roles(1, 3, 0, 4, 2)
_USUAL = {3: (_LUV, _UVW, _UVL), 4: (_LUVW, _UVLW, _ULVL, _UVW), 5: (_ULVLW, _LULVW, _UVW)}
_MANY_TIMES = 50
_STAMP = re.compile(r"(?:\d{4}-\d\d-\d\d[T ])?\d\d?:\d\d")

#: A reading, and its reason if that is worth a warning; None where the evidence is too thin.
Guess = tuple[Roles, str] | None


def roles_of(
    source: Source,
    columns: list[Column],
    lines: Ints,
    layer_ids: set[str] | None,
    header: list[str],
) -> Roles:
    """``layer_ids`` are those of a layer file, if there is one. No word of ``header`` is known."""
    width, several = len(columns), source.options.one_of_several
    guess: Guess = None
    if width == 2:
        guess = None if any(column.fractional for column in columns) else (_UV, "")
    elif not layer_ids and _is_contact_list(*columns[:3]):
        weight = 3 if width == 4 and columns[3].numeric else None
        guess = Roles(1, 2, weight=weight), "the first looks like the time of a contact"
    elif width <= WIDEST_EDGE_LIST:
        guess = (_of_three, _of_four, _of_five)[width - 3](columns, layer_ids, several)
    cause = f"{width} columns with no header that we know can be read in several ways"
    if width == 2:
        cause = "a column of fractions is unlikely to name vertices"
    if guess and not layer_ids and (j := guess[0].layer) is not None:
        why = no_layer(columns[j], columns[guess[0].source], columns[guess[0].target])
        guess, cause = None if why else guess, f"column {j + 1} is no layer, since {why}"
    if guess is None:
        raise ask(source, cause, dict(enumerate(columns)), header, *_USUAL.get(width, ()))
    roles, why = guess
    if why:
        source.note(
            f"the columns were taken as {roles}, because {why}; if that is wrong, give " + COLUMNS,
            guess=True,
        )
    if roles.weight is not None:
        _check_weights(source, columns[roles.weight], lines, roles._replace(weight=None))
    return roles


def _check_weights(source: Source, column: Column, lines: Ints, others: Roles) -> None:
    """With no header to vouch for a column of weights, a word in it is not taken for a gap."""
    words = np.isnan(column.numbers)
    for code in np.flatnonzero(words).tolist():
        words[code] = column.values[code].lower() not in ("", "nan")
    if words.any():
        row = column.first_row(words)
        error = not_a_number(source, column.values[column.codes[row]], lines[row])
        raise error.advising(Advice("To leave that column out", "columns", str(others)))
    if source.options.weights and 1e9 < np.nanmin(column.numbers, initial=np.inf) < 2e9:
        source.note(f"the weights look like times in seconds; if they are, give {COLUMNS}", True)


def _is_contact_list(time: Column, i: Column, j: Column) -> bool:
    """Whether the rows are ``time i j``, as sensors and logs write them.

    Times are far apart or many, which ids of layers are not, and each holds few contacts.
    """
    if len(time) < 3 or len(time.codes) > len(time) * max(len(i), len(j)):
        return False
    if not time.numeric:
        stamps = all(map(_STAMP.match, time.values))
        return stamps and len(time) > _MANY_TIMES and not _fractional(j)
    if _fractional(j) or not np.isfinite(time.numbers).all():
        return False
    if 2 * len(time.distinct & (i.distinct | j.distinct)) > len(time):
        return False
    ticks = np.sort(time.numbers)
    years = ticks[0] >= 1500 and ticks[-1] <= 2100
    regular = (
        time.all_ids and ticks[-1] < 2**53 and np.gcd.reduce(np.diff(ticks).astype(np.int64)) >= 20
    )
    in_order = bool((np.diff(time.numbers[time.codes]) >= 0).all())
    if regular and not years:
        return _likeness(i, j) >= 0.3 or (in_order and _repeats(i, j) > 0.2)
    sparse = ticks[-1] - ticks[0] > 3 * len(time) or not time.all_ids
    late = ticks[0] >= 1e9 and ticks[-1] < 2e9
    return _likeness(i, j) >= 0.3 and (late or (in_order and sparse and len(time) > _MANY_TIMES))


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
    return 1 - distinct_rows(*columns) / len(columns[0].codes)


def _named_layer(columns: list[Column]) -> int | None:
    """The one column of words that shares nothing with the other two, which do share values."""
    found = []
    for j, column in enumerate(columns):
        if column.numeric:
            continue
        a, b = (other for other in columns if other is not column)
        apart = not (_overlap(column, a) or _overlap(column, b))
        related = (
            _overlap(a, b) or (a.all_ids and b.all_ids) or 2 * len(column) <= min(len(a), len(b))
        )
        if apart and related:
            found.append(j)
    return found[0] if len(found) == 1 else None


def _with_layer_at(j: int, weight: int | None = None) -> Roles:
    u, v = (other for other in range(3) if other != j)
    return Roles(u, v, j, weight)


def _of_three(columns: list[Column], layer_ids: set[str] | None, one_of_several: bool) -> Guess:
    a, b, c = columns
    if layer_ids and a.distinct <= layer_ids:
        return _LUV, ""
    if layer_ids and c.distinct <= layer_ids:
        return _UVL, ""
    if c.values == ["{}"] or headers.is_direction(c.values):
        return _UV, ""  # as networkx and Gephi write them
    if _fractional(c):
        return None if _fractional(b) else (_UVW, "")
    j = _named_layer(columns)
    if j in (None, 2) and 0 < np.isnan(c.numbers)[c.codes].mean() < 0.5:
        return _UVW, ""  # weights with a stray word, which is refused with its line
    if j is not None:
        return _with_layer_at(j), ""
    if not c.numeric:
        return None
    if not b.numeric:
        return _UVW, "" if one_of_several else "the third holds numbers and the others names"
    repeated_pairs = _repeats(a, b) - _repeats(a, b, c)
    shared = (repeated_pairs > 0.2 and _overlap(b, c) >= 0.3) or _likeness(b, c) >= 0.7
    if 3 * len(a) <= min(len(b), len(c)) and shared:
        if not one_of_several:
            return _LUV, "the first has few values and the other two share theirs"
    elif one_of_several:
        return _UVW, ""
    elif repeated_pairs == 0 and len(a.codes) >= ENOUGH:
        in_blocks = len(c) > 1 and np.count_nonzero(np.diff(c.codes)) == len(c) - 1
        like_weights = 2 * len(c) <= max(len(a), 2) or _likeness(a, b) > 2 * _likeness(b, c)
        if like_weights and not in_blocks:
            return _UVW, "no pair of the first two repeats"
    return None


def _of_four(columns: list[Column], layer_ids: set[str] | None, one_of_several: bool) -> Guess:
    a, b, c, d = columns
    agreement = b.equals(d).mean()
    paired = agreement >= 0.5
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
        mostly_paired = len(b) > 1 and len(d) > 1 and agreement >= 0.7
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
    return None


def _of_five(columns: list[Column], layer_ids: set[str] | None, one_of_several: bool) -> Guess:
    a, b, c, d, _ = columns
    first, second = a.equals(c).mean(), b.equals(d).mean()
    if layer_ids and b.distinct | d.distinct <= layer_ids and second > 0:
        return _ULVLW, ""
    if second > first or (second > 0 and len(b) < len(a)):
        return _ULVLW, ""
    if first > second and len(a) < len(b):
        return _LULVW, "the first and third mostly agree"
    return None
