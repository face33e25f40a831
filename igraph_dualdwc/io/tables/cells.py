"""Classify the text of a cell, and read numbers however people and spreadsheets write them.

Vertex names always stay text. These functions only tell what a cell could be.
"""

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

# A number with a separator between thousands, which is group 1: 1,234,567.8 or 1 234,5.
_WITH_THOUSANDS = re.compile(
    r"[+-]?[1-9]\d{0,2}(?:([., '\u00a0\u202f])\d{3})(?:\1\d{3})*(?:(?!\1)[.,]\d+)?"
)
#: 1,234 or 1.234, where the mark (group 1) may separate either thousands or decimals.
AMBIGUOUS_NUMBER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
# A number as programs print it: 2, 2.0 or 1e+05.
_PRINTED_NUMBER = re.compile(r"-?(?:0|[1-9]\d*)(?:\.\d*)?(?:[eE][+-]?\d{1,2})?", re.ASCII)
# A number that can be converted without loss. 007 is a code, and 1,234 is ambiguous.
_PLAIN_NUMBER = re.compile(r"-?(?!0\d|[1-9]\d{0,2},\d{3}$)\d*[.,]?\d+(?:[eE][+-]?\d+)?", re.ASCII)
_INFINITY = re.compile(r"[+-]?inf(?:inity)?", re.IGNORECASE)
# Longer text is never converted to an integer, which takes quadratic time.
_MAX_DIGITS = 100

_TRUTH_VALUES = {"true": 1.0, "false": 0.0}
_MISSING_WORDS = {"", "na", "nan", "null", "none", "-", "--", "\N{EN DASH}", "\N{EM DASH}"}
_NO_EDGE_WORDS = {*_MISSING_WORDS, "no", "n/a", "#n/a"}
#: What a spreadsheet saves in a cell whose formula has failed.
SPREADSHEET_ERRORS = {
    "#N/A",
    "#REF!",
    "#VALUE!",
    "#NAME?",
    "#DIV/0!",
    "#NUM!",
    "#NULL!",
    "#SPILL!",
    "#NV",
}


def is_id(text: str) -> bool:
    """Return whether the text consists of ASCII digits, and has fewer than `_MAX_DIGITS`."""
    return text.isascii() and text.isdigit() and len(text) < _MAX_DIGITS


def are_ids(texts: Sequence[str]) -> bool:
    """Return whether `is_id` holds for every text. This is much faster than a loop over them."""
    if not texts:
        return True
    if not is_id(texts[0]):
        return False
    joined = "".join(texts)
    only_digits = joined.isascii() and joined.isdigit()
    return only_digits and all(texts) and max(map(len, texts)) < _MAX_DIGITS


def is_missing(text: str) -> bool:
    """Return whether the cell is empty or holds a mark for a missing value, such as ``NA``."""
    return text.lower() in _MISSING_WORDS


def says_no(text: str) -> bool:
    """Return whether this cell of a yes-or-no column means that there is no edge."""
    return text.lower() in _NO_EDGE_WORDS or number(text) == 0


def number(text: str) -> float:
    """Return the number in a cell, or NaN if it holds none.

    Decimal commas, separators between thousands, percentages and truth values are understood.
    """
    if "_" in text:  # Python reads 1_2 as 12, but in a file it is a name
        return math.nan
    try:
        return float(text)
    except ValueError:
        text = text.strip().replace("\N{MINUS SIGN}", "-")
    divisor = 1
    if text.endswith("%"):
        divisor, text = 100, text[:-1].rstrip()
    if (match := _WITH_THOUSANDS.fullmatch(text)) and not AMBIGUOUS_NUMBER.fullmatch(text):
        text = text.replace(match[1], "")
    try:
        return float(text.replace(",", ".")) / divisor
    except ValueError:
        return _TRUTH_VALUES.get(text.lower(), math.nan)


def is_number(text: str) -> bool:
    """Return whether `number` can read the cell."""
    return not math.isnan(number(text))


def numbers(texts: Sequence[str]) -> Values:
    """Return the `number` of each cell."""
    if "_" not in "".join(texts):
        with contextlib.suppress(ValueError):
            return np.array(texts, np.float64)
    return np.fromiter(map(number, texts), np.float64, len(texts))


def has_fractions(values: Values) -> bool:
    """Return whether some value is finite and not whole."""
    return bool((values > np.floor(values)).any())


def may_separate_thousands(texts: Sequence[str]) -> bool:
    """Return whether numbers such as ``1.500`` stand beside whole ones, and there are no others."""
    if not all(is_id(text) or AMBIGUOUS_NUMBER.fullmatch(text) for text in texts):
        return False
    return any("." in text for text in texts) and any(is_id(text) and int(text) for text in texts)


def weights(source: Source, texts: Sequence[str]) -> Values:
    """Return the `numbers` of cells that hold weights.

    If the caller asked for weights, unsigned integers that fit in int64 are not rounded to floats,
    and a cell such as ``1,234`` is read with the decimal mark that the other cells use.
    """
    values = numbers(texts)
    if not source.options.weights:
        return values
    if (values >= 2**53).any() and are_ids(texts) and max(map(int, texts)) < 2**63:
        return np.array([int(text) for text in texts], np.int64)
    if "," not in "".join(texts):
        return values

    ambiguous_marks = {
        index: match[1]
        for index, text in enumerate(texts)
        if (match := AMBIGUOUS_NUMBER.fullmatch(text))
    }
    decimal_marks = {
        _decimal_mark(text) for index, text in enumerate(texts) if index not in ambiguous_marks
    } - {None}
    if len(decimal_marks) == 1:
        for index, mark in ambiguous_marks.items():
            if mark not in decimal_marks:
                values[index] = float(texts[index].replace(mark, ""))
    elif with_comma := [texts[index] for index, mark in ambiguous_marks.items() if mark == ","]:
        source.warn(
            f"the weight {with_comma[0]} was taken to have a decimal comma; if the comma separates "
            "thousands, save the numbers without it"
        )
    return values


def _decimal_mark(text: str) -> str | None:
    """Return the decimal mark that a number implies, or None if it implies none."""
    marks = [character for character in text if character in ".,"]
    if not marks or not is_number(text):
        return None
    last_mark = marks[-1]
    if marks.count(last_mark) == 1:
        return last_mark
    # A mark that is repeated separates thousands, so the other one is for decimals.
    return "." if last_mark == "," else ","


def as_whole(text: str) -> str | None:
    """Return ``2.0`` as ``2`` and ``1e+05`` as ``100000``, or None if it is not a whole number."""
    if len(text) > _MAX_DIGITS or not _PRINTED_NUMBER.fullmatch(text):
        return None
    value = Decimal(text)
    return str(int(value)) if value == value.to_integral_value() else None


def as_text(value: Any) -> str:
    """Return a cell of a sheet or DataFrame as a text file would hold it."""
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, bytes):
        return value.decode(errors="backslashreplace").strip()
    if isinstance(value, (float, np.floating)) and value.is_integer():
        return str(int(value))
    text = "" if value is None else str(value)
    return "" if text in ("nan", "NaT", "<NA>") else text


def typed(texts: Mapping[str, str]) -> dict[str, Any]:
    """Convert one vertex attribute, given by vertex, to bools, ints or floats if all values fit.

    Missing values are left out. An attribute that stays text loses only its empty values.
    """
    present = {
        vertex: text
        for vertex, text in texts.items()
        if not is_missing(text) and text not in SPREADSHEET_ERRORS
    }
    if all(text.lower() in _TRUTH_VALUES for text in present.values()):
        return {vertex: text.lower() == "true" for vertex, text in present.items()}
    # "inf" is taken for a number only beside other numbers, since it is also an abbreviation.
    finite = [text for text in present.values() if not _INFINITY.fullmatch(text)]
    if not finite or not all(map(_is_plain_number, finite)):
        return {vertex: text for vertex, text in texts.items() if text}
    integers = {vertex: int(whole) for vertex, text in present.items() if (whole := as_whole(text))}
    if len(integers) == len(present):
        return integers
    return {vertex: number(text) for vertex, text in present.items()}


def _is_plain_number(text: str) -> bool:
    return len(text) < _MAX_DIGITS and _PLAIN_NUMBER.fullmatch(text) is not None


def in_natural_order(texts: Iterable[str]) -> list[str]:
    """Return the texts sorted by value if `are_ids` holds, and in the given order otherwise."""
    texts = list(texts)
    return sorted(texts, key=int) if are_ids(texts) else texts
