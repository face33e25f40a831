"""Checks on plain arguments, and how the caller is warned."""

from __future__ import annotations

import inspect
import math
import warnings
from numbers import Integral, Real
from typing import Any, Union

import numpy as np

Seed = Union[int, "np.random.Generator"]  # as text, since numpy loads its random module late


def is_integer(value: object) -> bool:
    return isinstance(value, Integral) and not isinstance(value, bool)


def whole_number(name: str, value: int, minimum: int) -> int:
    """Return ``value`` as an ``int``, or explain why it cannot be the argument ``name``."""
    if not is_integer(value):
        raise TypeError(f"{name} must be an integer of at least {minimum}, not {value!r}")
    if value < minimum:
        raise ValueError(f"{name} must be at least {minimum}, not {value}")
    return int(value)


def real_number(name: str, value: Any, *, positive: bool) -> float:
    """Return a finite ``value`` that is above 0, or at least 0, as an ``int`` or a ``float``."""
    bound = "above 0" if positive else "of at least 0"
    if not isinstance(value, Real) or isinstance(value, bool):
        raise TypeError(f"{name} must be a number {bound}, not {value!r}")
    number: float = int(value) if isinstance(value, Integral) else float(value)
    if hasattr(value, "dtype") and not is_integer(value):
        number = float(str(value))  # a float32 counts as it prints
    if not 0 <= number < math.inf or (positive and number == 0):
        raise ValueError(f"{name} must be a finite number {bound}, not {value}")
    return number


def seed_of(seed: Seed) -> int:
    """An integer seed as it is, or one drawn from a numpy ``Generator``."""
    if isinstance(seed, np.random.Generator):
        return int(seed.integers(1 << 63))
    return whole_number("seed", seed, 0)


def warn(text: str) -> None:
    """Warn at the caller's own line, however deep in the package the cause was seen."""
    package = __name__.partition(".")[0]
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in (package, "functools"):
        frame, level = frame.f_back, level + 1
    warnings.warn(text, stacklevel=level)
