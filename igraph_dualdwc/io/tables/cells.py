"""Tell what a field is. Names are never converted: these only look."""

from __future__ import annotations

import contextlib
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any

import numpy as np

from ...network.multiplex import Values
from ..source.files import Source

_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(?:([., '\u00a0\u202f])\d{3})(?:\1\d{3})*(?:[.,]\d+)?")
# Thousands in English, and three decimals in most of Europe; or the other way round.
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_NUMERAL = re.compile(r"-?(?:0|[1-9]\d*)(?:\.\d*)?(?:[eE][+-]?\d{1,2})?", re.ASCII)
# Not 007, which is a code, nor 1,234, which may be either of two numbers.
_PLAIN_NUMBER = re.compile(r"-?(?!0\d|[1-9]\d{0,2},\d{3}$)\d*[.,]?\d+(?:[eE][+-]?\d+)?", re.ASCII)
_TRUTH = {"true": 1.0, "false": 0.0}
_MISSING = {"", "na", "nan", "null", "none"}
_NO = {*_MISSING, "no", "n/a", "#n/a"}
#: What a spreadsheet saves where a formula has failed.
ERRORS = {"#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!", "#SPILL!", "#NV"}


def is_id(text: str) -> bool:
    """Whether this is a whole number that Python will convert."""
    return text.isascii() and text.isdigit() and len(text) < 100


def are_ids(texts: Sequence[str]) -> bool:
    """The same for many, at the speed of C."""
    if not texts or not is_id(texts[0]):
        return not texts
    joined = "".join(texts)
    return joined.isascii() and joined.isdigit() and all(texts) and max(map(len, texts)) < 100


def is_missing(text: str) -> bool:
    return text.lower() in _MISSING


def says_no(text: str) -> bool:
    """Whether this cell of a tie column stands for no edge."""
    return text.lower() in _NO or number(text) == 0


def number(text: str) -> float:
    """The value of a weight, however a spreadsheet spells it; NaN if it is none."""
    try:
        return float(text) if "_" not in text else math.nan
    except ValueError:
        text = text.strip().replace("\u2212", "-")
    unit, text = (100, text[:-1].rstrip()) if text.endswith("%") else (1, text)
    if (grouped := _GROUPED.fullmatch(text)) and not _EITHER.fullmatch(text):
        text = text.replace(grouped[1], "")
    try:
        return float(text.replace(",", ".")) / unit
    except ValueError:
        return _TRUTH.get(text.lower(), math.nan)


def is_number(text: str) -> bool:
    return not math.isnan(number(text))


def numbers(texts: Sequence[str]) -> Values:
    if "_" not in "".join(texts):
        with contextlib.suppress(ValueError):
            return np.array(texts, float)
    return np.fromiter(map(number, texts), float, len(texts))


def weights(source: Source, texts: Sequence[str]) -> Values:
    """The same where the size matters: long integers stay exact, and ``1,234`` is settled by
    how the other cells write their decimals."""
    values = numbers(texts)
    if not source.options.weights:
        return values
    if (values > 2**53).any() and are_ids(texts) and max(map(int, texts)) < 2**63:
        return np.array(list(map(int, texts)), np.int64)
    if "," not in "".join(texts):
        return values
    unsure = {i: found[1] for i, text in enumerate(texts) if (found := _EITHER.fullmatch(text))}
    decimal = {_decimal_mark(text) for i, text in enumerate(texts) if i not in unsure} - {None}
    if len(decimal) == 1:
        for i, mark in unsure.items():
            values[i] = values[i] if mark in decimal else float(texts[i].replace(mark, ""))
    elif commas := [texts[i] for i, mark in unsure.items() if mark == ","]:
        source.note(
            f"the weight {commas[0]} was taken to have a decimal comma; if that parts thousands, "
            "save the numbers without it",
            guess=True,
        )
    return values


def _decimal_mark(text: str) -> str | None:
    marks = [c for c in text if c in ".,"]
    if not marks or not is_number(text):
        return None
    return marks[-1] if marks.count(marks[-1]) == 1 else ".,".replace(marks[-1], "")


def as_whole(text: str) -> str | None:
    """``2.0`` as ``2`` and ``1e+05`` as ``100000``; None for anything that is no whole number."""
    if len(text) > 100 or not _NUMERAL.fullmatch(text):
        return None
    value = Decimal(text)
    return str(int(value)) if value == value.to_integral_value() else None


def as_text(value: Any) -> str:
    """A typed cell as a text file would hold it."""
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, bytes):
        return value.decode(errors="backslashreplace").strip()
    text = "" if value is None else str(value)
    if isinstance(value, (float, np.floating)) and value.is_integer():
        return str(int(value))
    return "" if text in ("nan", "NaT", "<NA>") else text


def typed(texts: Mapping[str, str]) -> dict[str, Any]:
    """One attribute of the vertices: as numbers or truth values, if all of it is that."""
    present = {
        own: text for own, text in texts.items() if not is_missing(text) and text not in ERRORS
    }
    if all(text.lower() in _TRUTH for text in present.values()):
        return {own: text.lower() == "true" for own, text in present.items()}
    if all(len(text) < 100 and _PLAIN_NUMBER.fullmatch(text) for text in present.values()):
        whole = {own: as_whole(text) for own, text in present.items()}
        if all(whole.values()):
            return {own: int(text or 0) for own, text in whole.items()}
        return {own: number(text) for own, text in present.items()}
    return {own: text for own, text in texts.items() if text}


def in_natural_order(texts: Iterable[str]) -> list[str]:
    """By value if all are whole numbers, and otherwise as they come."""
    texts = list(texts)
    return sorted(texts, key=int) if are_ids(texts) else texts
