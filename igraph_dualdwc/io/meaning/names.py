"""Which ids and labels are one vertex, and which only look alike."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence

from ..source.files import Source
from ..tables.cells import ERRORS, as_whole, is_number

_NO_DIGIT = re.compile(r"[^0-9\n]")
_PADDED = re.compile(r"\n(0+([0-9]+))(?=\n)")


def respelled(source: Source, names: Sequence[str]) -> dict[str, str]:
    """The names to change, where some vertex has two spellings. Otherwise they stay as written."""
    text, better = "\n".join(names), {}
    if not text.isascii() and not unicodedata.is_normalized("NFC", text):
        better = {name: unicodedata.normalize("NFC", name) for name in names}
    elif _NO_DIGIT.search(text) and all(map(is_number, names)):
        better = {name: as_whole(name) or name for name in names}
    count = Counter(better.values())
    changed = {name: new for name, new in better.items() if name != new}
    if twice := next((name for name, new in changed.items() if count[new] > 1), None):
        source.note(f"spellings such as {twice!a} and {changed[twice]!a} were taken as one name")
        return changed
    return {}


def labelled(
    source: Source, ids: list[str], labels: dict[str, str], what: str, shared: Collection[str] = ()
) -> list[str]:
    """Each id's label, or the id if it has none. Those that share a label get the id added, as do
    those whose label is ``shared`` in another file."""
    if not any(labels.values()):
        return ids
    names = [own if labels.get(own, "") in ERRORS else labels.get(own) or own for own in ids]
    twice = {*repeated(names), *shared}
    if twice.isdisjoint(names):
        return names
    distinct = [f"{name} ({own})" if name in twice else name for name, own in zip(names, ids)]
    first = next(i for i, name in enumerate(names) if name in twice)
    if len(set(distinct)) < len(ids):
        source.note(f"several {what} are labelled {names[first]!r}, so all are named by id", True)
        return ids
    source.note(f"{what} that share a label have their id added, as in {distinct[first]!r}")
    return distinct


def repeated(names: Iterable[str]) -> list[str]:
    return [name for name, count in Counter(names).items() if count > 1]


def two_sides(rows: list[str], columns: list[str]) -> tuple[list[str], list[str]]:
    """Names for the two kinds of vertex in a two-mode network, which never share one."""
    if set(rows).isdisjoint(columns):
        return rows, columns
    return [f"{name} (row)" for name in rows], [f"{name} (column)" for name in columns]


def note_lookalikes(
    source: Source, what: str, names: Collection[str], fold: Callable[[str], str] | None = None
) -> None:
    """Names are kept as written, so warn of two that differ only in a way that is easily missed."""
    text = "\n".join(["", *names, ""])
    padded = _PADDED.findall(text) if "\n0" in text else []
    known = set(names) if padded else ()
    twins = [pair for pair in padded if pair[1] in known][:1]
    if fold or not text.isascii():
        first: dict[str, str] = {}
        for name in names:
            other = first.setdefault((fold or str)(unicodedata.normalize("NFKC", name)), name)
            if other != name:
                twins.append((other, name))
                break
    for one, other in twins:
        note_twins(source, what, one, other)


def note_twins(source: Source, what: str, one: str, other: str) -> None:
    source.note(
        f"{one!a} and {other!a} look alike but were kept as two {what}; if they are one, spell "
        "them the same",
        guess=True,
    )
