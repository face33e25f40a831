"""Convert the caller's weights to whole numbers of units. `scale` explains units and levels."""

from __future__ import annotations

import contextlib
import math
import sys
from array import array
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Any, NamedTuple

import numpy as np

from .multiplex import Edges, Ints, Values
from .scale import DIGITS, LIMIT, Scale

# A float64 has this many reliable digits. Further ones would only record its binary rounding.
_FLOAT_DIGITS = 15
# Every whole number up to this one is exact as a float64.
_MAX_EXACT_FLOAT = 2**53
# A weight below this share of the largest would keep too few digits in the usual unit, which is
# the place value of the largest weight's fifteenth significant digit.
_WIDE_RANGE = 1e-3


class ScaledEdges(NamedTuple):
    """Simple edges whose weights are whole numbers of units, and the scale of those units."""

    edges: Edges
    scale: Scale


def as_values(given: Any) -> Values:
    """Convert a sequence to an int64 or float64 array, with NaN for whatever is not a number.

    If all are whole numbers and some exceed int64, the array holds Python's integers as objects.
    """
    if isinstance(given, list):
        return _list_as_values(given)
    if np.ma.is_masked(given):
        given = np.ma.filled(given.astype(np.float64), np.nan)
    values = np.asarray(given)
    if values.dtype.kind == "f" and values.itemsize < 8:
        return _widened_as_printed(values)
    if values.dtype.kind == "f":
        return values.astype(np.float64, copy=False)
    if values.dtype.kind in "biu" and values.dtype != np.uint64:
        return values.astype(np.int64, copy=False)
    return _list_as_values(values.tolist())


def _list_as_values(given: list[Any]) -> Values:
    """Do the work of `as_values` for a list, which ``array`` converts faster than numpy does."""
    types = set(map(type, given))
    if types <= {np.float32} or types <= {np.float16}:
        return as_values(np.array(given))
    if all(issubclass(number_type, Integral) for number_type in types):
        try:
            return np.frombuffer(array("q", given), np.int64)
        except OverflowError:
            return np.array([int(value) for value in given], object)
    if types <= {int, float, np.float64}:
        with contextlib.suppress(OverflowError):
            return np.frombuffer(array("d", given), np.float64)
    return np.array([_as_float(value) for value in given], np.float64)


def _as_float(value: Any) -> float:
    if isinstance(value, np.floating):
        return float(str(value))  # through text, for the reason in `_widened_as_printed`
    if not isinstance(value, (Real, Decimal, np.bool_)):
        return math.nan
    try:
        return float(value)
    except OverflowError:
        return math.inf


def _widened_as_printed(narrow: Values) -> Values:
    """Convert float16 or float32 to float64 so that 0.1 stays 0.1, and is not 0.10000000149.

    Each number becomes the shortest decimal that converts back to the same narrow float.
    """
    flat_narrow = narrow.reshape(-1)
    wide = flat_narrow.astype(np.float64)
    pending = np.flatnonzero(np.isfinite(wide) & (wide != 0))
    exponent = np.floor(np.log10(np.abs(wide[pending])))
    for digits in range(np.finfo(narrow.dtype).precision, DIGITS + 1):
        # A negative power of ten is inexact, so a shift to the right is made by dividing.
        shift = digits - 1 - exponent
        multiplier, divisor = 10.0 ** np.maximum(shift, 0), 10.0 ** np.maximum(-shift, 0)
        rounded = np.rint(wide[pending] * multiplier / divisor) / multiplier * divisor
        with np.errstate(over="ignore"):
            converts_back = rounded.astype(narrow.dtype) == flat_narrow[pending]
        wide[pending[converts_back]] = rounded[converts_back]
        pending, exponent = pending[~converts_back], exponent[~converts_back]
    return wide.reshape(narrow.shape)


def is_whole(values: Values) -> bool:
    """Return whether all the values are whole numbers, whatever their type."""
    if values.dtype.kind != "f":
        return True
    # If there are fractions, the first few values usually show it.
    first_values = values[:100]
    if not (first_values == np.rint(first_values)).all():
        return False
    return bool((values == np.rint(values)).all())


def in_units(edges: Edges, role: str) -> ScaledEdges:
    """Choose a unit for the weights, convert them to it, and make the edges simple.

    The weights must be finite and not negative. Parallel edges add up, and loops and edges of
    weight 0 are dropped. ``role`` is what an error message calls the graph.
    """
    is_loop = edges.u == edges.v
    if is_loop.any():
        edges = edges.where(~is_loop)
    scaled = _in_exact_units(edges)
    if scaled is None and edges.weights.dtype.kind == "f":
        _check_total_is_a_float(edges.weights, role)
        scaled = _in_decimal_units(edges)
    if scaled is None:
        raise ValueError(
            f"the weights of {role} add up to more than 2**62, too much to add exactly; pass "
            "them as floats, which are compared to nine digits"
        )
    if scaled.edges.weights.all():
        return scaled
    return ScaledEdges(scaled.edges.where(scaled.edges.weights > 0), scaled.scale)


def _in_exact_units(edges: Edges) -> ScaledEdges | None:
    """Scale whole weights without rounding, or return None if that is not possible.

    The unit is 1, or the weights' greatest common divisor if their total is otherwise too large.
    """
    values = edges.weights
    if not is_whole(values):
        return None
    if values.dtype.kind == "f":
        if values.max(initial=0) > _MAX_EXACT_FLOAT:
            return None
        values = values.astype(np.int64)
    unit = 1
    if not _total_fits(values):
        unit = int(np.gcd.reduce(values))
        values = values // unit
        if not _total_fits(values):
            return None
    simple = Edges.simple(edges.u, edges.v, values.astype(np.int64, copy=False))
    return ScaledEdges(simple, Scale(Fraction(unit), weighted=True))


def _total_fits(units: Values) -> bool:
    # The sum is taken in floats, which cannot wrap round. The margin covers their rounding.
    return bool(units.max(initial=0) < LIMIT and units.sum(dtype=np.float64) < 0.999 * LIMIT)


def _check_total_is_a_float(values: Values, role: str) -> None:
    """Refuse weights so large that a strength, or the sum of all strengths, cannot be reported."""
    with np.errstate(over="ignore"):
        total = float(values.sum())
    limit = sys.float_info.max / 2
    if total > limit:
        raise ValueError(
            f"the weights of {role} add up to more than {limit:.0e}, too much for a float to "
            "hold their sums; divide them by a constant, or take logarithms"
        )


def _in_decimal_units(edges: Edges) -> ScaledEdges:
    """Round floats to whole multiples of a power of ten, small enough to keep their digits.

    The unit is the place value of the largest weight's fifteenth significant digit. It is made
    coarser if the total would exceed `LIMIT`. If some weights are far below the largest, it is made
    as fine as that limit allows.
    """
    values = edges.weights
    largest = float(values.max())
    decimals = _FLOAT_DIGITS - 1 - Decimal(str(largest)).adjusted()
    spare_digits = math.floor(math.log10(0.99 * LIMIT / _shifted(values, decimals).sum()))
    has_wide_range = values[values > 0].min() < _WIDE_RANGE * largest
    extra_digits = spare_digits if has_wide_range else min(spare_digits, 0)
    decimals += extra_digits

    unrounded = _shifted(values, decimals)
    units = np.rint(unrounded).astype(np.int64)
    # In a finer unit the large weights gain digits that are only noise. Round them to fifteen.
    for surplus in range(1, extra_digits + 1):
        too_long = unrounded >= 10 ** (_FLOAT_DIGITS + surplus - 1)
        units[too_long] = np.rint(unrounded[too_long] / 10**surplus).astype(np.int64) * 10**surplus

    simple = Edges.simple(edges.u, edges.v, units)
    digits_of_largest = len(str(simple.weights.max()))
    scale = Scale(
        level_value=Fraction(10) ** -decimals,
        rounding=10 ** max(digits_of_largest - DIGITS, 0),
        integral=False,
        weighted=True,
        imprecise=_imprecise_levels(units, unrounded),
    )
    return ScaledEdges(simple, scale)


def _shifted(values: Values, decimals: int) -> Values:
    """Return the values times ``10**decimals``, even where that power is too large for a float."""
    if decimals < 300:
        return values * 10.0**decimals
    return values * 1e150 * 10.0 ** (decimals - 150)


def _imprecise_levels(units: Ints, unrounded: Values) -> range:
    """Return the levels that have fewer than `DIGITS` digits and may hold a rounded weight."""
    first_precise = 10 ** (DIGITS - 1)
    lost_digits = (units < first_precise) & (np.abs(units - unrounded) > unrounded / 10**DIGITS)
    return range(units[lost_digits].min(initial=first_precise), first_precise)
