"""Exact integer arithmetic on weights, so that the order of the edges never changes an answer.

A number passes through three forms:

* Its *value* is what the caller gives and gets: a weight, k or d.
* Each edge weight is stored as a whole number of *units*, and sums of units are exact.
* A sum is rounded to a *level*, the integer that the solver compares with k or d.

Without weights, all three are the same count of edges. Several H may have units of different sizes.
Their sums are compared in *common units*, which are as fine as the levels but are not yet rounded.
"""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..runtime.user_warnings import warn

#: The total weight of a layer, in units, stays below this. That leaves one bit of an int64 free
#: for residual capacities.
LIMIT = 1 << 62
#: A sum of fractional weights keeps this many significant digits. A float has about six more,
#: which absorb its binary rounding error.
DIGITS = 9
_POWERS_OF_TEN = 10 ** np.arange(19, dtype=np.int64)


@dataclass(frozen=True)
class Scale:
    """The conversion between values, units and levels for one layer."""

    #: The value of one level. It is also the value of one of this layer's units, unless
    #: `common_scales` has made the levels finer.
    level_value: Fraction = Fraction(1)
    #: Sums are rounded to a multiple of this many units. A small sum is rounded more finely, so
    #: that it keeps `DIGITS` digits.
    rounding: int = 1
    #: This is above 1 only where another H has finer units than this one.
    levels_per_unit: int = 1
    #: Whether all weights are whole numbers, so that values are reported as ``int``.
    integral: bool = True
    weighted: bool = False
    #: With several H, the smallest ``rounding`` of any of them, in levels.
    finest_rounding: int | None = None
    #: The levels that have fewer than `DIGITS` digits, because the weights span more digits than
    #: an int64 can hold.
    imprecise: range = range(0)

    @property
    def noun(self) -> str:
        """The word for the total weight of a vertex's edges."""
        return "strength" if self.weighted else "degree"

    @property
    def max_units(self) -> int:
        """The largest sum that `to_common` can convert without overflow.

        A larger sum is above every level of the finest H, so it can safely be capped.
        """
        return (LIMIT - 1) // self.levels_per_unit + 1

    def to_common(self, sums: NDArray[Any]) -> NDArray[Any]:
        """Convert sums of units, without rounding them, to the unit that all H share."""
        if self.levels_per_unit == 1:
            return sums
        return np.minimum(sums, self.max_units) * self.levels_per_unit

    def levels_of_common(self, sums: NDArray[Any]) -> NDArray[Any]:
        """Round sums that `to_common` has converted to levels."""
        return self.levels(sums // self.levels_per_unit)

    def levels(self, sums: NDArray[Any]) -> NDArray[Any]:
        """Round sums of units to levels."""
        if self.rounding == 1:
            return self.to_common(sums)
        multiple = _rounding_multiple(sums, self.rounding)
        return self.to_common((sums + multiple // 2) // multiple * multiple)

    def demand(self, level: Any) -> Any:
        """Return the smallest sum of units that reaches a level, or each of an array of levels."""
        units = level
        if self.levels_per_unit > 1:
            units = (level + self.levels_per_unit - 1) // self.levels_per_unit
        if self.rounding == 1:
            return units
        rounded_up = units + (-units) % _rounding_multiple(units, self.rounding)
        # A sum that is up to half a multiple lower is rounded up to the same level.
        return rounded_up - _rounding_multiple(rounded_up - 1, self.rounding) // 2

    def level(self, value: float) -> int:
        """Convert the caller's k or d to a level: up for whole weights, else to the nearest."""
        if value == 0:
            return 0
        exact = min(Fraction(str(value)) / self.level_value, Fraction(LIMIT))
        if self.integral:
            level = math.ceil(exact)
        else:
            rounding = min(self.finest_rounding or self.rounding, LIMIT)
            multiple = int(_rounding_multiple(math.floor(exact), rounding))
            level = math.floor(exact / multiple + Fraction(1, 2)) * multiple
        level = min(max(level, 1), LIMIT)
        self._warn_if_imprecise(level)
        return level

    def value(self, level: Any) -> float:
        """Convert a level to the value that is reported: an ``int`` if all weights are whole."""
        level = int(level)
        self._warn_if_imprecise(level)
        numerator = level * self.level_value.numerator
        return numerator if self.integral else numerator / self.level_value.denominator

    def values(self, levels: NDArray[Any]) -> list[float]:
        """Convert an array of levels to values. An entry of -1, for "no level", stays -1."""
        if self.integral and self.level_value == 1:
            return list(levels.tolist())
        return [self.value(level) if level >= 0 else -1 for level in levels.tolist()]

    def _warn_if_imprecise(self, level: int) -> None:
        if level in self.imprecise:
            warn(
                "the weights span more digits than 64-bit sums can hold, so the smallest were "
                f"rounded to multiples of {float(self.level_value):.0e}, and sums this small have "
                "fewer than nine digits. Cap the largest weights, or take logarithms"
            )


#: The scale of a layer without weights.
COUNTS = Scale()


def _rounding_multiple(sums: Any, rounding: int) -> Any:
    """Return the place value of each sum's ninth digit, or ``rounding`` if that is smaller."""
    digits = np.searchsorted(_POWERS_OF_TEN, sums, "right")
    return np.minimum(_POWERS_OF_TEN[np.maximum(digits - DIGITS, 0)], rounding)


def common_scales(scales: Sequence[Scale]) -> tuple[Scale, ...]:
    """Give the scales of several H one unit, so that a level d means the same in all of them."""
    if len(scales) < 2:
        return tuple(scales)
    unit = Fraction(
        math.gcd(*(scale.level_value.numerator for scale in scales)),
        math.lcm(*(scale.level_value.denominator for scale in scales)),
    )
    factors = [min(int(scale.level_value / unit), LIMIT) for scale in scales]
    with_factors = list(zip(scales, factors))
    imprecise = range(0)
    if affected := [(scale.imprecise, factor) for scale, factor in with_factors if scale.imprecise]:
        imprecise = range(
            min(levels.start * factor for levels, factor in affected),
            max(levels.stop * factor for levels, factor in affected),
        )
    shared: dict[str, Any] = {
        "level_value": unit,
        "integral": all(scale.integral for scale in scales),
        "finest_rounding": min(scale.rounding * factor for scale, factor in with_factors),
        "imprecise": imprecise,
    }
    return tuple(
        dataclasses.replace(scale, levels_per_unit=factor, **shared)
        for scale, factor in with_factors
    )
