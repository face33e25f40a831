"""Checks on numeric arguments and seeds."""

from __future__ import annotations

import math
from numbers import Integral, Real
from typing import Any, Union

import numpy as np

# The class is named in a string because numpy imports its random module only on first use.
Seed = Union[int, "np.random.Generator", None]


def is_integer(value: object) -> bool:
    """Return whether ``value`` has an integer type, Python's or numpy's, other than ``bool``."""
    return isinstance(value, Integral) and not isinstance(value, bool)


def whole_number(name: str, value: Any, minimum: int) -> int:
    """Return ``value`` as an ``int``, or raise an error that names the argument.

    A float with no fractional part, such as 2.0, is accepted.
    """
    is_whole_float = isinstance(value, float | np.floating) and float(value).is_integer()
    if not (is_integer(value) or is_whole_float):
        raise TypeError(f"{name} must be an integer of at least {minimum}, not {value!r}")
    if value < minimum:
        raise ValueError(f"{name} must be at least {minimum}, not {value}")
    return int(value)


def real_number(name: str, value: Any, *, positive: bool) -> float:
    """Return ``value`` as a finite ``int`` or ``float``, or raise an error that names the argument.

    The number must be above 0 if ``positive`` is true, and at least 0 otherwise.
    """
    bound = "above 0" if positive else "of at least 0"
    if not isinstance(value, Real) or isinstance(value, bool):
        raise TypeError(f"{name} must be a number {bound}, not {value!r}")
    number: float = int(value) if isinstance(value, Integral) else float(value)
    if hasattr(value, "dtype") and not is_integer(value):
        # Converting through text keeps numpy.float32(0.1) at 0.1, where float() gives 0.100000001.
        number = float(str(value))
    if not 0 <= number < math.inf or (positive and number == 0):
        raise ValueError(f"{name} must be a finite number {bound}, not {value}")
    return number


def seed_of(seed: Seed) -> int:
    """Return an integer seed: the one given, or one drawn from a generator or the system."""
    if seed is None:
        # Below 2**53, so that a program that reads it back from JSON as a float loses no digit.
        return int(np.random.default_rng().integers(1 << 53))
    if isinstance(seed, np.random.Generator):
        return int(seed.integers(1 << 63))
    return whole_number("seed", seed, 0)
