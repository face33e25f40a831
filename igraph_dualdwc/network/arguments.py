"""Checks on k and d, which depend on whether weights are used."""

from __future__ import annotations

from typing import Any

from ..runtime.validation import real_number, whole_number


def is_on(weights: Any) -> bool:
    return weights is not None and weights is not False


def checked_k(k: Any, capacity: Any) -> float:
    if is_on(capacity):
        return real_number("k", k, positive=True)
    return whole_number("k", k, 1)


def checked_d(d: Any, weights: Any) -> float:
    if is_on(weights):
        return real_number("d", d, positive=False)
    return whole_number("d", d, 0)
