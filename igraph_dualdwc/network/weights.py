"""Turn the caller's weights into whole steps on a scale."""

from __future__ import annotations

import contextlib
import math
from array import array
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Any

import numpy as np

from .multiplex import Edges, Ints, Values
from .scale import DIGITS, LIMIT, Scale

_FLOAT_DIGITS = 15  # a finer step would only record binary noise
# The fifteen digits of the largest weight leave too few to one that is below this share of it.
_WIDE_RANGE = 1e-3


def as_values(given: Any) -> Values:
    """Any sequence as int64 or float64, with NaN for what is no number.

    Whole numbers beyond int64 come back as Python's, in an array of objects.
    """
    if not isinstance(given, list):
        values = np.ma.filled(given.astype(float), np.nan) if np.ma.is_masked(given) else given
        values = np.asarray(values)
        if values.dtype.kind == "f":
            return _as_printed(values) if values.itemsize < 8 else values.astype(float, copy=False)
        if values.dtype.kind in "biu" and values.dtype != np.uint64:
            return values.astype(np.int64, copy=False)
        given = values.tolist()
    kinds = set(map(type, given))
    if kinds <= {np.float32} or kinds <= {np.float16}:
        return as_values(np.array(given))
    if all(issubclass(kind, Integral) for kind in kinds):
        try:
            return np.frombuffer(array("q", given), np.int64)
        except OverflowError:
            return np.array(list(map(int, given)), object)
    if kinds <= {int, float, np.float64}:
        with contextlib.suppress(OverflowError):
            return np.frombuffer(array("d", given))
    return np.array(list(map(_as_float, given)))


def _as_float(value: Any) -> float:
    if isinstance(value, np.floating):
        return float(str(value))
    try:
        return float(value) if isinstance(value, (Real, Decimal, np.bool_)) else math.nan
    except OverflowError:
        return math.inf


def _as_printed(narrow: Values) -> Values:
    """The shortest decimals that give these narrow floats back: 0.1, not 0.10000000149."""
    wide = narrow.astype(float)
    flat, narrow = wide.reshape(-1), narrow.reshape(-1)
    open_ = np.flatnonzero(np.isfinite(flat) & (flat != 0))
    exponent = np.floor(np.log10(np.abs(flat[open_])))
    for digits in range(np.finfo(narrow.dtype).precision, DIGITS + 1):
        shift = digits - 1 - exponent
        up, down = 10.0 ** np.maximum(shift, 0), 10.0 ** np.maximum(-shift, 0)
        short = np.rint(flat[open_] * up / down) / up * down
        with np.errstate(over="ignore"):
            same = short.astype(narrow.dtype) == narrow[open_]
        flat[open_[same]] = short[same]
        open_, exponent = open_[~same], exponent[~same]
    return flat.reshape(wide.shape)


def is_whole(values: Values) -> bool:
    if values.dtype.kind != "f":
        return True
    return all((part == np.rint(part)).all() for part in (values[:100], values))


def in_steps(u: Ints, v: Ints, values: Values, role: str) -> tuple[Edges, Scale]:
    """Simple edges in steps, and their scale. The values are finite and not negative."""
    if (loops := u == v).any():
        u, v, values = u[~loops], v[~loops], values[~loops]
    if exact := _whole_steps(values):
        edges, scale = Edges.simple(u, v, exact[0]), Scale(Fraction(exact[1]), weighted=True)
    elif values.dtype.kind == "f":
        edges, scale = _fine_steps(u, v, values)
    else:
        raise ValueError(
            f"the weights of {role} add up to more than 2**62, too much to add exactly; pass "
            "them as floats, which are compared to nine digits"
        )
    return edges if edges.weights.all() else edges.where(edges.weights > 0), scale


def _whole_steps(values: Values) -> tuple[Ints, int] | None:
    """The values in their own unit, if they are whole and their sum fits."""
    if not is_whole(values) or (values.dtype.kind == "f" and values.max(initial=0) > 2**53):
        return None
    if values.dtype.kind == "f":
        values = values.astype(np.int64)

    def fits(steps: Values) -> bool:
        return steps.max(initial=0) < LIMIT and steps.sum(dtype=float) < 0.999 * LIMIT

    if fits(values):
        return values.astype(np.int64, copy=False), 1
    unit = int(np.gcd.reduce(values))
    return ((values // unit).astype(np.int64), unit) if fits(values // unit) else None


def _fine_steps(u: Ints, v: Ints, values: Values) -> tuple[Edges, Scale]:
    def times_ten_to(power: int) -> Values:  # one factor could overflow
        return values * 10.0**power if power < 300 else values * 1e150 * 10.0 ** (power - 150)

    places = _FLOAT_DIGITS - 1 - Decimal(str(float(values.max()))).adjusted()
    spare = math.floor(math.log10(0.99 * LIMIT / times_ten_to(places).sum()))
    wide = values[values > 0].min() < _WIDE_RANGE * values.max()
    places += spare if wide else min(spare, 0)
    scaled = times_ten_to(places)
    steps = np.rint(scaled).astype(np.int64)
    for extra in range(1, 1 + spare * wide):  # large weights keep their own fifteen digits
        large = scaled >= 10 ** (_FLOAT_DIGITS + extra - 1)
        steps[large] = np.rint(scaled[large] / 10**extra).astype(np.int64) * 10**extra
    enough = 10 ** (DIGITS - 1)
    blunted = steps[(steps < enough) & (np.abs(steps - scaled) > scaled / 10**DIGITS)]
    edges = Edges.simple(u, v, steps)
    dropped = max(len(str(edges.weights.max())) - DIGITS, 0)
    vague = range(blunted.min(initial=enough), enough)
    return edges, Scale(Fraction(10) ** -places, 10**dropped, 1, False, True, imprecise=vague)
