"""How sums of weights are compared: as integers, so that the order of edges never matters.

A layer's weights are whole numbers of *steps*. A sum of them is rounded to a *level*, which is
what the solver compares with k or d. Without weights, steps, levels and values are all counts.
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

from ..runtime.arguments import warn

#: The steps of a whole layer stay below this, which leaves a bit for a residual capacity.
LIMIT = 1 << 62
#: A sum of fractions keeps so many digits, which leaves a float six more for its binary noise.
DIGITS = 9
_POWERS = 10 ** np.arange(19)


@dataclass(frozen=True)
class Scale:
    #: The value of one level, and of one step unless another H has finer ones.
    grain: Fraction = Fraction(1)
    #: Sums are rounded to a multiple of this many steps; a small sum, to its own nine digits.
    steps: int = 1
    #: A step is this many levels.
    stride: int = 1
    whole: bool = True
    weighted: bool = False
    #: Among several H, the fewest levels that any of them rounds to.
    finest: int | None = None
    #: The levels that have too few digits, where int64 cannot hold the range of the weights.
    vague: range = range(0)

    @property
    def noun(self) -> str:
        return "strength" if self.weighted else "degree"

    @property
    def most(self) -> int:
        """Rounded sums beyond this are above all levels of the finest H, and would overflow."""
        return (LIMIT - 1) // self.stride + 1

    def common(self, sums: NDArray[Any]) -> NDArray[Any]:
        """Sums restated so that those of several H can be compared."""
        return sums if self.stride == 1 else np.minimum(sums, self.most) * self.stride

    def highest_levels(self, common: NDArray[Any]) -> NDArray[Any]:
        """The level of a sum that ``common`` has restated."""
        return self.levels(common // self.stride)

    def levels(self, sums: NDArray[Any]) -> NDArray[Any]:
        if self.steps == 1:
            return self.common(sums)
        unit = _unit(sums, self.steps)
        return self.common((sums + unit // 2) // unit * unit)

    def need(self, level: Any) -> Any:
        """The fewest steps that reach a level, or each of an array of levels."""
        least = level if self.stride == 1 else -(-level // self.stride)
        if self.steps == 1:
            return least
        rounded = least + -least % _unit(least, self.steps)
        return rounded - _unit(rounded - 1, self.steps) // 2

    def level(self, value: float) -> int:
        """The level that the caller's k or d asks for. It is rounded as the sums are."""
        if value == 0:
            return 0
        exact = min(Fraction(str(value)) / self.grain, Fraction(LIMIT))
        unit = int(_unit(math.floor(exact), min(self.finest or self.steps, LIMIT)))
        level = math.ceil(exact) if self.whole else math.floor(exact / unit + Fraction(1, 2)) * unit
        return self._checked(min(max(level, 1), LIMIT))

    def _checked(self, level: int) -> int:
        if level in self.vague:
            warn(
                "the weights span more digits than 64-bit sums can hold, so the smallest were "
                f"rounded to multiples of {float(self.grain):.0e}, and sums this small have fewer "
                "than nine digits. Cap the largest weights, or take logarithms"
            )
        return level

    def value(self, level: Any) -> float:
        """A level as it is reported: an ``int`` if all weights are whole."""
        scaled = self._checked(int(level)) * self.grain.numerator
        return scaled if self.whole else scaled / self.grain.denominator

    def values(self, levels: NDArray[Any]) -> list[float]:
        """The same for many, where -1 stands for none and stays."""
        if self.whole and self.grain == 1:
            return list(levels.tolist())
        return [self.value(level) if level >= 0 else -1 for level in levels.tolist()]


COUNTS = Scale()


def _unit(sums: Any, most: int) -> Any:
    """What each sum is rounded to a multiple of: its own ninth digit, or ``most`` if less."""
    digits = np.searchsorted(_POWERS, sums, "right")
    return np.minimum(_POWERS[np.maximum(digits - DIGITS, 0)], most)


def shared(scales: Sequence[Scale]) -> tuple[Scale, ...]:
    """The scales of several H, restated so that one level d means the same in all."""
    if len(scales) < 2:
        return tuple(scales)
    grain = Fraction(
        math.gcd(*(scale.grain.numerator for scale in scales)),
        math.lcm(*(scale.grain.denominator for scale in scales)),
    )
    whole = all(scale.whole for scale in scales)
    strides = [min(int(scale.grain / grain), LIMIT) for scale in scales]
    finest = min(scale.steps * stride for scale, stride in zip(scales, strides))
    ends = [(s.vague.start * x, s.vague.stop * x) for s, x in zip(scales, strides) if s.vague]
    vague = range(min(ends)[0], max(stop for _, stop in ends)) if ends else range(0)
    return tuple(
        dataclasses.replace(
            scale, grain=grain, stride=stride, whole=whole, finest=finest, vague=vague
        )
        for scale, stride in zip(scales, strides)
    )
