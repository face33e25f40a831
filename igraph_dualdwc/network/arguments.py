"""Checks on k and d, whose valid values depend on whether weights are used."""

from __future__ import annotations

from typing import Any

from ..runtime.validation import real_number, whole_number


def asks_for_weights(weights: Any) -> bool:
    """Return whether a ``weights`` or ``capacity`` argument asks for weights."""
    return weights is not None and weights is not False


def checked_k(k: Any, capacity: Any) -> float:
    """Return k, which must be a positive number with capacities and a positive integer without."""
    if asks_for_weights(capacity):
        return real_number("k", k, positive=True)
    return whole_number("k", k, 1)


def checked_d(d: Any, weights: Any) -> float:
    """Return d, which must be at least 0, and an integer unless weights are used."""
    if asks_for_weights(weights):
        return real_number("d", d, positive=False)
    return whole_number("d", d, 0)
