"""Describe the columns of a table in a message, so that the user can say which is which."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from ...runtime.caller_syntax import option
from ...runtime.listing import listed
from ..errors import Refusal
from ..source.files import Source
from ..source.options import columns_pattern

_MOST_COLUMNS_SHOWN = 40
_VALUES_SHOWN = 3
_LONGEST_VALUE_SHOWN = 24
_BY_NAME = "source=NAME,target=NAME"


def examples(values: Iterable[str]) -> str:
    """Return the first few distinct values of a column, in brackets."""
    shown: list[str] = []
    for value in values:
        if len(value) > _LONGEST_VALUE_SHOWN:
            value = value[:_LONGEST_VALUE_SHOWN] + "..."
        if value and repr(value) not in shown:
            shown.append(repr(value))
        if len(shown) == _VALUES_SHOWN:
            break
    return f"({', '.join(shown) or 'empty'})"


def ask_for_columns(
    source: Source,
    cause: str,
    header: Sequence[str],
    values: Sequence[Sequence[str]],
    line: int | None = None,
) -> Refusal:
    """Return a refusal that shows each column with some of its ``values``, and how to name them."""
    headings = list(header) + [""] * (len(values) - len(header))

    def described(index: int) -> str:
        return f"{headings[index] or index + 1} {examples(values[index])}"

    shown = listed(range(len(values)), _MOST_COLUMNS_SHOWN, show=described)
    if header:
        pattern = _BY_NAME
        remedy = (
            f"Name the two ends with {option('columns', pattern)}, and add layer=NAME, "
            "weight=NAME or tie=NAME for any other column that you need"
        )
    else:
        pattern = "ROLES"
        remedy = (
            f"Give {columns_pattern()} with source, target, layer, weight, tie or skip for each "
            "column in turn, as in source,target,weight or source,target,layer or "
            "layer,source,target"
        )
    if source.options.one_of_several:
        remedy += f". Each file can have its own, as in {option('columns', {source.name: pattern})}"
    return source.error(f"{cause}. The columns are {shown}. {remedy}", line)


def as_columns_option(header: Sequence[str], role_by_column: Mapping[int, str]) -> str:
    """Return roles as the option ``columns`` takes them: by heading if possible, else in turn."""
    headings = {index: header[index] if index < len(header) else "" for index in role_by_column}
    if any(not word or "," in word or header.count(word) > 1 for word in headings.values()):
        width = max(role_by_column) + 1
        return ",".join(role_by_column.get(index, "skip") for index in range(width))
    # A column that the format itself provides is marked with ##, and cannot be named.
    return ",".join(
        f"{role}={headings[index].lstrip('#')}"
        for index, role in role_by_column.items()
        if not headings[index].startswith("##")
    )
