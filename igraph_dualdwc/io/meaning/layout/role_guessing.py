"""Guess the role of each column from its values, where no header or option gives the roles.

Only the layouts that are common in published data are considered. A guess that goes beyond
convention comes with a warning, and where the evidence is too weak the file is refused.
"""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np

from ....network.multiplex import Ints
from ...source.files import Source
from ...source.options import columns_pattern
from ...tables import headers
from ...tables.columns import Column
from ...tables.grids import ADJLIST_ADVICE, MAJORITY
from ...tables.parsed import Roles
from ..column_checks import (
    MIN_EVIDENCE,
    VERTICES_PER_LAYER,
    distinct_rows,
    has_few_rows_each,
    holds_inverse_measure,
    objection_to_layer,
)
from ..column_messages import ask_for_columns

# The layouts, named by their columns in order: U and V are the two ends of an edge.
_U_V = Roles(source=0, target=1)
_U_V_WEIGHT = Roles(source=0, target=1, weight=2)
_U_V_LAYER = Roles(source=0, target=1, layer=2)
_LAYER_U_V = Roles(layer=0, source=1, target=2)
_LAYER_U_V_WEIGHT = Roles(layer=0, source=1, target=2, weight=3)
_U_V_WEIGHT_LAYER = Roles(source=0, target=1, weight=2, layer=3)
_U_LAYER_V_LAYER = Roles(source=0, layer=1, target=2, target_layer=3)
_U_LAYER_V_LAYER_WEIGHT = Roles(source=0, layer=1, target=2, target_layer=3, weight=4)
_LAYER_U_LAYER_V_WEIGHT = Roles(layer=0, source=1, target_layer=2, target=3, weight=4)

# The shares of their values, or of their rows, that two columns of one kind have in common.
_SOME_IN_COMMON, _MOST_IN_COMMON = 0.3, 0.7
# The shares of rows that repeat an earlier pair: by accident, and because there are several layers.
_FEW_REPEATS, _MANY_REPEATS = 0.01, 0.2
# Two counts or similarities that differ by this factor belong to columns of different kinds.
_FAR_MORE = 2
# Three columns of numbers have no convention, so they need more vertices for each layer.
_VERTICES_PER_NUMBERED_LAYER = 3
_FEWEST_LAYERS, _FEWEST_DISTINCT_TIMES = 2, 3
# A file with fewer rows than this may have about as many layers as vertices.
_ROWS_OF_A_SMALL_FILE = 100
# The ids of layers are no further apart than this, on average.
_WIDEST_STEP_OF_LAYERS = 3
# Times lie far from 0, so the latest is less than this multiple of the earliest.
_WIDEST_SPAN_OF_TIMES = 2
_EXACT_FLOAT_LIMIT = 2**53
_EARLIEST_YEAR, _LATEST_YEAR = 1500, 2100
# A column with more distinct values than this is more likely to hold times than layers.
_MOST_PLAUSIBLE_LAYERS = 50
# Sensors record contacts at intervals of at least so many seconds.
_SENSOR_INTERVAL = 20
_TIMESTAMP = re.compile(r"(?:\d{4}-\d\d-\d\d[T ])?\d\d?:\d\d")
# Unix time lies between these numbers from 2001 to 2033.
_EARLIEST_UNIX_TIME, _LATEST_UNIX_TIME = 1e9, 2e9
_BY_CONVENTION = "such values are laid out in this way by convention"


class Guess(NamedTuple):
    """The roles that the values suggest."""

    roles: Roles
    #: The evidence. The user is warned of any but the default.
    reason: str = _BY_CONVENTION


def guess_roles(
    source: Source, columns: list[Column], lines: Ints, *, layer_ids: set[str], header: list[str]
) -> Guess:
    """Return the roles that the values of the columns suggest, or refuse the table.

    ``layer_ids`` are those that a layer file declares. ``header`` is empty or has no known words.
    """
    guess = _guess(columns, layer_ids, is_one_layer=source.options.one_of_several)
    values = [column.values for column in columns]
    if guess is None:
        cause = f"{len(columns)} columns with no known header can be read in several ways"
        if len(columns) == 2:
            cause = "a column of fractions is unlikely to name vertices"
        refusal = ask_for_columns(source, cause, header, values)
        raise refusal.advising(ADJLIST_ADVICE) if _are_adjacency_lists(columns) else refusal
    roles = guess.roles
    if roles.layer is not None and not layer_ids:
        others = [roles.source, roles.target]
        if header and roles.weight is not None:  # The guessed weights may be ids of vertices.
            others.append(roles.weight)
        if objection := objection_to_layer(columns[roles.layer], *(columns[i] for i in others)):
            cause = f"column {roles.layer + 1} is no layer, since {objection}"
            raise ask_for_columns(source, cause, header, values)
    if roles.weight is not None:
        weights = columns[roles.weight]
        # A word such as NA is accepted as a missing weight only if the role was stated.
        if words := [word for word in weights.words if word.lower() not in ("", "nan")]:
            word, line = weights.first_cell(words, lines)
            cause = f"the weight {word!r} is not a number"
            raise ask_for_columns(source, cause, header, values, line)
        heading = header[roles.weight] if roles.weight < len(header) else ""
        if holds_inverse_measure(heading, weights) and not weights.numbers.all():
            cause = f"{heading} seems to hold p-values or distances, so its 0 is not 'no edge'"
            raise ask_for_columns(source, cause, header, values)
        # Times in the last column also cast doubt on a layer, since the rows may be ``u v w time``.
        if source.options.weights or (roles.layer is not None and not layer_ids):
            _warn_of_times_as_weights(source, weights, roles)
    if guess.reason != _BY_CONVENTION:
        source.warn(
            f"the columns were taken as {roles}, because {guess.reason}; if that is wrong, give "
            f"{columns_pattern()}"
        )
    return guess


def _guess(columns: list[Column], layer_ids: set[str], is_one_layer: bool) -> Guess | None:
    if len(columns) == 2:
        return None if any(column.fractional for column in columns) else Guess(_U_V)
    if not layer_ids and _is_contact_list(*columns[:3]):
        weight = 3 if len(columns) == 4 and columns[3].numeric else None
        roles = Roles(source=1, target=2, weight=weight)
        return Guess(roles, "the first column looks like the time of a contact")
    if len(columns) == 3:
        return _guess_three(columns, layer_ids, is_one_layer)
    if len(columns) == 4:
        return _guess_four(columns, layer_ids)
    if len(columns) == 5:
        return _guess_five(columns, layer_ids)
    return None


def _are_adjacency_lists(columns: list[Column]) -> bool:
    """Return whether the first column has no repeats, and the others mostly hold its names."""
    first = columns[0]
    has_one_row_each = first.distinct_count == len(first.codes)
    return has_one_row_each and all(
        not column.numeric and _overlap(first, column) > MAJORITY for column in columns
    )


def _warn_of_times_as_weights(source: Source, weights: Column, roles: Roles) -> None:
    if _looks_like_times(weights):
        source.warn(
            f"the columns were taken as {roles}, but the weights look like times; if they "
            f"are, give {columns_pattern()}"
        )


def _looks_like_times(column: Column) -> bool:
    """Return whether a column has years, dates or Unix times, or whole numbers that only rise."""
    if _EARLIEST_UNIX_TIME < np.nanmin(column.numbers, initial=np.inf) < _LATEST_UNIX_TIME:
        return True
    if not column.all_ids or column.distinct_count < 2:
        return False
    earliest, latest = column.numbers.min(), column.numbers.max()
    is_narrow_span = earliest >= _EARLIEST_YEAR and latest < _WIDEST_SPAN_OF_TIMES * earliest
    return bool(is_narrow_span) or (column.distinct_count >= MIN_EVIDENCE and _is_ascending(column))


def _is_ascending(column: Column) -> bool:
    return bool((np.diff(column.numbers[column.codes]) >= 0).all())


def _is_in_blocks(column: Column) -> bool:
    """Return whether equal values stand together."""
    return bool(np.count_nonzero(np.diff(column.codes)) == column.distinct_count - 1)


def _is_contact_list(time: Column, u: Column, v: Column) -> bool:
    """Return whether the rows are ``time u v``, as sensors and logs write them.

    Unlike the ids of layers, times are many or far apart, and each has few rows.
    """
    time_count, vertex_count = time.distinct_count, max(u.distinct_count, v.distinct_count)
    if time_count < _FEWEST_DISTINCT_TIMES or len(time.codes) > time_count * vertex_count:
        return False
    if _has_sign_or_fraction(v):
        return False
    if not time.numeric:
        return time_count > _MOST_PLAUSIBLE_LAYERS and all(map(_TIMESTAMP.match, time.values))
    mostly_vertex_ids = len(time.distinct & (u.distinct | v.distinct)) > MAJORITY * time_count
    if mostly_vertex_ids or not np.isfinite(time.numbers).all():
        return False
    times = np.sort(time.numbers)
    earliest, latest = times[0], times[-1]
    are_years = earliest >= _EARLIEST_YEAR and latest <= _LATEST_YEAR
    are_regular = (
        time.all_ids
        and latest < _EXACT_FLOAT_LIMIT
        and np.gcd.reduce(np.diff(times).astype(np.int64)) >= _SENSOR_INTERVAL
    )
    are_sorted = _is_ascending(time)
    ends_are_alike = _jaccard(u, v) >= _SOME_IN_COMMON
    if are_regular and not are_years:
        return ends_are_alike or (are_sorted and _repeated_share(u, v) > _MANY_REPEATS)
    are_far_apart = latest - earliest > _WIDEST_STEP_OF_LAYERS * time_count or not time.all_ids
    are_unix_times = earliest >= _EARLIEST_UNIX_TIME and latest < _LATEST_UNIX_TIME
    is_log = are_sorted and are_far_apart and time_count > _MOST_PLAUSIBLE_LAYERS
    return ends_are_alike and (are_unix_times or is_log)


def _has_sign_or_fraction(column: Column) -> bool:
    """Return whether a column has numbers with a sign or a decimal mark, which ids do not have."""
    if column.all_ids or not column.numeric:
        return False
    return any(mark in value for value in column.values for mark in ".,-\u2212")


def _overlap(first: Column, second: Column) -> float:
    """Return the share of the smaller set of distinct values that the other column has too."""
    return len(first.distinct & second.distinct) / min(first.distinct_count, second.distinct_count)


def _jaccard(first: Column, second: Column) -> float:
    """Return the Jaccard similarity of the distinct values of two columns."""
    return len(first.distinct & second.distinct) / len(first.distinct | second.distinct)


def _repeated_share(*columns: Column) -> float:
    """Return the share of rows that repeat an earlier row in these columns."""
    return 1 - distinct_rows(*columns) / len(columns[0].codes)


def _with_layer_of_words(columns: list[Column]) -> Roles | None:
    """Return the roles of three columns if exactly one has words that can only be layers.

    That column shares no value with the other two, which look like the ends of edges.
    """
    candidates = []
    for index, layer in enumerate(columns):
        if layer.numeric:
            continue
        source, target = (other for other in range(3) if other != index)
        u, v = columns[source], columns[target]
        if _overlap(layer, u) or _overlap(layer, v):
            continue
        vertex_count = min(u.distinct_count, v.distinct_count)
        has_few_values = VERTICES_PER_LAYER * layer.distinct_count <= vertex_count
        if _overlap(u, v) or (u.all_ids and v.all_ids) or has_few_values:
            candidates.append(Roles(source, target, layer=index))
    return candidates[0] if len(candidates) == 1 else None


def _guess_three(columns: list[Column], layer_ids: set[str], is_one_layer: bool) -> Guess | None:
    """Choose among ``u v weight`` and the layouts with a layer in any of three columns."""
    first, second, third = columns
    if layer_ids and first.distinct <= layer_ids:
        return Guess(_LAYER_U_V)
    if layer_ids and third.distinct <= layer_ids:
        return Guess(_U_V_LAYER)
    if third.values == ["{}"] or headers.is_direction(third.values):
        return Guess(_U_V)  # networkx and Gephi write such a column.
    if _has_sign_or_fraction(third):
        return None if _has_sign_or_fraction(second) else Guess(_U_V_WEIGHT)
    with_layer = _with_layer_of_words(columns)
    share_of_words = np.isnan(third.numbers)[third.codes].mean()
    if with_layer in (None, _U_V_LAYER) and 0 < share_of_words < MAJORITY:
        return Guess(_U_V_WEIGHT)  # A stray word among weights is then refused, with its line.
    if with_layer:
        return Guess(with_layer)
    if not third.numeric:
        return None
    if second.numeric:
        return _guess_three_of_numbers(columns, is_one_layer)
    if is_one_layer:
        return Guess(_U_V_WEIGHT)
    return Guess(_U_V_WEIGHT, "the third holds numbers and the others names")


def _guess_three_of_numbers(columns: list[Column], is_one_layer: bool) -> Guess | None:
    """Choose between ``layer u v`` and ``u v weight`` where the values are whole numbers."""
    first, second, third = columns
    repeated_pairs = _repeated_share(first, second) - _repeated_share(first, second, third)
    last_two_are_ends = _jaccard(second, third) >= _MOST_IN_COMMON or (
        repeated_pairs > _MANY_REPEATS and _overlap(second, third) >= _SOME_IN_COMMON
    )
    vertex_count = min(second.distinct_count, third.distinct_count)
    if last_two_are_ends and _VERTICES_PER_NUMBERED_LAYER * first.distinct_count <= vertex_count:
        if is_one_layer:
            return None
        return Guess(_LAYER_U_V, "the first has few values and the other two share theirs")
    if is_one_layer:
        return Guess(_U_V_WEIGHT)
    if repeated_pairs == 0 and len(first.codes) >= MIN_EVIDENCE:
        # A column that is sorted into blocks may well hold layers.
        in_blocks = third.distinct_count > 1 and _is_in_blocks(third)
        has_few_values = third.distinct_count <= max(first.distinct_count / _FAR_MORE, 1)
        is_unlike_an_end = _jaccard(first, second) > _FAR_MORE * _jaccard(second, third)
        if (has_few_values or is_unlike_an_end) and not in_blocks:
            return Guess(_U_V_WEIGHT, "no pair of the first two repeats")
    return None


def _guess_four(columns: list[Column], layer_ids: set[str]) -> Guess | None:
    """Choose among ``u layer v layer`` and the layouts with one layer and a weight."""
    first, second, third, fourth = columns
    # In ``u layer v layer``, most edges stay within one layer.
    agreement = second.equals(fourth).mean()
    could_be_two_layers = agreement >= MAJORITY
    if layer_ids:
        first_is_layer = first.distinct <= layer_ids
        has_two_layers = could_be_two_layers and second.distinct | fourth.distinct <= layer_ids
        if first_is_layer != has_two_layers:
            return Guess(_LAYER_U_V_WEIGHT if first_is_layer else _U_LAYER_V_LAYER)
    if not fourth.numeric:
        if could_be_two_layers:
            return Guess(_U_LAYER_V_LAYER)
        if third.numeric and not (_overlap(fourth, first) or _overlap(fourth, second)):
            return Guess(_U_V_WEIGHT_LAYER, "the last holds words and the third numbers")
    if with_layer := _with_layer_of_words([first, second, third]):
        return Guess(with_layer._replace(weight=3))
    if _has_sign_or_fraction(third):
        return None
    mostly_agree = (
        second.distinct_count > 1 and fourth.distinct_count > 1 and agreement >= _MOST_IN_COMMON
    )
    if mostly_agree and second.distinct_count < first.distinct_count:
        return Guess(_U_LAYER_V_LAYER, "the second and fourth mostly agree")
    # A first column with many values may hold the u of ``u v weight time``, and not layers.
    has_many_layers = first.distinct_count >= MIN_EVIDENCE
    is_scattered = has_few_rows_each(first) and not _is_in_blocks(first)
    last_is_mostly_unique = fourth.all_ids and fourth.distinct_count > MAJORITY * len(fourth.codes)
    if (is_scattered and last_is_mostly_unique) or (has_many_layers and _looks_like_times(fourth)):
        return None
    # ``layer u v weight`` is the convention, so it is enough that nothing contradicts it.
    first_has_fewest = first.distinct_count <= max(
        min(second.distinct_count, third.distinct_count), _FEWEST_LAYERS
    )
    is_small = len(first.codes) < _ROWS_OF_A_SMALL_FILE and not has_many_layers
    first_has_few = is_small or VERTICES_PER_LAYER * first.distinct_count <= second.distinct_count
    if first_has_fewest and first_has_few and not mostly_agree:
        return Guess(_LAYER_U_V_WEIGHT)
    if (
        _repeated_share(first, second) > _MANY_REPEATS
        and _repeated_share(first, second, third) < _FEW_REPEATS
        and _FAR_MORE * third.distinct_count >= second.distinct_count
        and not (could_be_two_layers or has_few_rows_each(first))
    ):
        return Guess(_LAYER_U_V_WEIGHT, "no row repeats in the first three")
    return None


def _guess_five(columns: list[Column], layer_ids: set[str]) -> Guess | None:
    """Choose between ``u layer v layer weight`` and ``layer u layer v weight``."""
    first, second, third, fourth = columns[:4]
    first_is_third = first.equals(third).mean()
    second_is_fourth = second.equals(fourth).mean()
    if second_is_fourth > 0:
        are_declared_layers = second.distinct | fourth.distinct <= layer_ids
        if (
            are_declared_layers
            or second_is_fourth > first_is_third
            or second.distinct_count < first.distinct_count
        ):
            return Guess(_U_LAYER_V_LAYER_WEIGHT)
    if first_is_third > second_is_fourth and first.distinct_count < second.distinct_count:
        return Guess(_LAYER_U_LAYER_V_WEIGHT, "the first and third mostly agree")
    return None
