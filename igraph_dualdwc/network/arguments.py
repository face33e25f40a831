"""Checks on plain arguments."""

from __future__ import annotations

from numbers import Integral


def is_integer(value: object) -> bool:
    return isinstance(value, Integral) and not isinstance(value, bool)


def whole_number(name: str, value: int, minimum: int) -> int:
    """Return ``value`` as an ``int``, or explain why it cannot be the argument ``name``."""
    if not is_integer(value):
        raise TypeError(f"{name} must be an integer of at least {minimum}, not {value!r}")
    if value < minimum:
        raise ValueError(f"{name} must be at least {minimum}, not {value}")
    return int(value)
