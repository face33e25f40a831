"""Tell what a field is. Names are never converted: these only look."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable

from .options import flag
from .source import Source

_GROUPED = re.compile(r"[+-]?\d{1,3}(?:([., '\u00a0\u202f])\d{3})(?:\1\d{3})*(?:[.,]\d+)?")
_DECIMAL_COMMA = re.compile(r"[+-]?\d+,\d+")
_TRUTH = {"true": 1.0, "false": 0.0}

THRESHOLD = (
    "The method needs unweighted edges, so threshold first: keep the pairs whose weight is "
    "above a cut-off of your choice, and save those"
)


def is_id(text: str) -> bool:
    """Whether this is a whole number that Python will convert."""
    return text.isascii() and text.isdigit() and len(text) < 100


def number(text: str) -> float:
    """The value of a weight, however a spreadsheet spells it; NaN if it is none.

    Only its sign is ever used, so it does not matter whether ``1,234`` has a decimal comma.
    """
    try:
        return float(text) if "_" not in text else math.nan
    except ValueError:
        text = text.strip().replace("\u2212", "-").removesuffix("%")
    if (grouped := _GROUPED.fullmatch(text)) and not _DECIMAL_COMMA.fullmatch(text):
        text = text.replace(grouped[1], "")
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return _TRUTH.get(text.lower(), math.nan)


def is_number(text: str) -> bool:
    return not math.isnan(number(text))


def is_edge(source: Source, weight: str, line: int | None) -> bool:
    """Whether an edge of this weight exists. Refuses what is no weight, or is negative."""
    value = number(weight)
    if math.isnan(value):
        raise source.error(
            f"the weight {weight!r} is not a number; write 0 for no edge, or if the column is no "
            f"weight, say so with {flag('columns', 'ROLES')}",
            line,
        )
    if value < 0:
        raise source.error(f"the weight {weight} is negative. {THRESHOLD}", line)
    return value > 0


def in_natural_order(texts: Iterable[str]) -> list[str]:
    """By value if all are whole numbers, and otherwise as they come."""
    texts = list(texts)
    return sorted(texts, key=int) if all(map(is_id, texts)) else texts
