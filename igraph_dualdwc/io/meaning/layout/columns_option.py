"""Parse the option ``columns``, and find which of its items fit a header."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ...source.files import Source

_ROLES = "source", "target", "layer", "weight", "tie", "skip"
_SYNONYMS = {
    **dict.fromkeys(["u", "from"], "source"),
    **dict.fromkeys(["v", "to"], "target"),
    **dict.fromkeys(["-", "_", "", "ignore"], "skip"),
    "w": "weight",
}


class Item(NamedTuple):
    """One item of the option: ``role=heading``, or only a role for the column at its position."""

    role: str
    heading: str | None


def parse_items(source: Source, texts: Sequence[str]) -> list[Item]:
    """Return the role and any heading in each item, or refuse an unknown role."""
    items = []
    for text in texts:
        role, equals_sign, heading = (part.strip() for part in text.partition("="))
        role = _SYNONYMS.get(role.lower(), role.lower())
        if role not in _ROLES:
            raise source.error(
                f"{text!r} is no column role. List source, target, layer, weight, tie or skip for "
                "each column in turn, or name columns as in source=NAME,target=NAME,layer=NAME"
            )
        items.append(Item(role, heading if equals_sign else None))
    return items


def named_headings(source: Source) -> list[str]:
    """Return the headings that the option names."""
    items = parse_items(source, source.options.columns or ())
    return [heading for _, heading in items if heading is not None and heading != "*"]


def heading_key(heading: str) -> str:
    """Return the form in which a column's heading is compared with what the caller typed."""
    return heading.strip().lstrip("# ").casefold()


def find_heading(header: Sequence[str], heading: str) -> int | None:
    """Return the column with this heading. Letter case matters only where it tells two apart."""
    if heading in header:
        return header.index(heading)
    keys = list(map(heading_key, header))
    return keys.index(heading_key(heading)) if heading_key(heading) in keys else None


def skipped_columns(source: Source, header: Sequence[str], *, wildcard: bool = True) -> set[int]:
    """Return the columns that the caller skips. With ``wildcard``, ``skip=*`` stands for all."""
    items = parse_items(source, source.options.columns or source.options.skips)
    if wildcard and Item("skip", "*") in items:
        return set(range(len(header)))
    indices = (
        position if heading is None else find_heading(header, heading)
        for position, (role, heading) in enumerate(items)
        if role == "skip"
    )
    return {index for index in indices if index is not None}


def fitting_items(source: Source, texts: Sequence[str], header: Sequence[str]) -> list[str]:
    """Return the items that fit the header of one of several tables, and note the others.

    The two ends fit only together. A heading that no table has is refused after all are read.
    """
    items = parse_items(source, texts)
    missing = []
    for item in items:
        if item.heading is None or item.heading == "*":
            continue
        request = f"heading {item.heading}"
        if find_heading(header, item.heading) is None:
            missing.append(item)
            cause = f"no column is headed {item.heading!r}, here or in any other table"
            source.options.requests.unmet(request, source.error(cause))
        else:
            source.options.requests.met(request)
    if not missing:
        return list(texts)
    ends = [item for item in items if item.role in ("source", "target")]
    if any(end in missing for end in ends):
        missing += ends
    left_out = [text for text, item in zip(texts, items) if item in missing]
    source.note(f"the columns {','.join(left_out)} do not fit its header, and were not applied")
    return [text for text in texts if text not in left_out]
