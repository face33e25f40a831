"""Decide which ids and labels stand for one vertex, and which only look alike."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence

from ..source.files import Source
from ..tables.cells import SPREADSHEET_ERRORS, as_whole, is_number

# These patterns search all names at once, in a text that has one name on each line.
_NOT_A_DIGIT = re.compile(r"[^0-9\n]")
_ZERO_PADDED = re.compile(r"\n(0+([0-9]+))(?=\n)")


def respellings(source: Source, names: Sequence[str]) -> dict[str, str]:
    """Map each name that is not in standard spelling to that spelling, if any occurs in two.

    The spellings are Unicode's composed and decomposed forms and, where all names are numbers,
    forms such as 2 and 2.0. If no name occurs in two spellings, all stay as they are written.
    """
    text = "\n".join(names)
    if not text.isascii() and not unicodedata.is_normalized("NFC", text):
        standard = {name: unicodedata.normalize("NFC", name) for name in names}
    elif _NOT_A_DIGIT.search(text) and all(map(is_number, names)):
        standard = {name: as_whole(name) or name for name in names}
    else:
        return {}
    spelling_count = Counter(standard.values())
    changes = {old: new for old, new in standard.items() if old != new}
    for old, new in changes.items():
        if spelling_count[new] > 1:
            source.note(f"spellings such as {old!a} and {new!a} were taken as one name")
            return changes
    return {}


def respelled(names: Iterable[str], changes: dict[str, str]) -> list[str]:
    """Return the names after the ``changes`` that `respellings` gave."""
    return [changes.get(name, name) for name in names]


def distinct_labels(
    source: Source,
    ids: list[str],
    labels: dict[str, str],
    what: str,
    ambiguous: Collection[str] = (),
) -> list[str]:
    """Return a distinct name for each id: its label, or the id itself if it has no label.

    The id is added to a label that several ids share, or that is ``ambiguous`` in another file.
    ``what`` is "vertices" or "layers", for the notes.
    """
    if not any(labels.values()):
        return ids
    names = []
    for identifier in ids:
        label = labels.get(identifier)
        names.append(label if label and label not in SPREADSHEET_ERRORS else identifier)
    shared = {*repeated(names), *ambiguous}
    if shared.isdisjoint(names):
        return names
    distinct = [
        f"{name} ({identifier})" if name in shared else name for name, identifier in zip(names, ids)
    ]
    example = next(index for index, name in enumerate(names) if name in shared)
    if len(set(distinct)) < len(ids):
        source.warn(f"several {what} are labelled {names[example]!r}, so all are named by id")
        return ids
    source.note(f"{what} that share a label have their id added, as in {distinct[example]!r}")
    return distinct


def label_key(label: str) -> str:
    """Return a form of a matrix's label that survives what programs do to a header.

    They change its letter case, and R replaces punctuation by dots and puts X before a digit.
    """
    key = re.sub(r"[^\w.]", ".", unicodedata.normalize("NFC", label).casefold())
    return "x" + key if key[:1].isdigit() else key


def repeated(names: Iterable[str]) -> list[str]:
    """Return the names that occur more than once."""
    return [name for name, count in Counter(names).items() if count > 1]


def two_mode_names(rows: list[str], columns: list[str]) -> tuple[list[str], list[str]]:
    """Return names for the two kinds of vertex in a two-mode network, with none in common."""
    if set(rows).isdisjoint(columns):
        return rows, columns
    return [f"{name} (row)" for name in rows], [f"{name} (column)" for name in columns]


def warn_of_lookalikes(
    source: Source, what: str, names: Collection[str], fold: Callable[[str], str] | None = None
) -> None:
    """Warn if two names differ only by leading zeros, by Unicode compatibility, or by ``fold``."""
    text = "\n".join(["", *names, ""])
    zero_padded = _ZERO_PADDED.findall(text) if "\n0" in text else []
    if zero_padded:
        known = set(names)
        for padded, unpadded in zero_padded:
            if unpadded in known:
                warn_of_lookalike_pair(source, what, padded, unpadded)
                break
    if fold is None and text.isascii():
        return
    first_spelling: dict[str, str] = {}
    for name in names:
        key = unicodedata.normalize("NFKC", name)
        earlier = first_spelling.setdefault(fold(key) if fold else key, name)
        if earlier != name:
            warn_of_lookalike_pair(source, what, earlier, name)
            break


def warn_of_lookalike_pair(source: Source, what: str, one: str, other: str) -> None:
    source.warn(
        f"{one!a} and {other!a} look alike but were kept as two {what}; if they are one, spell "
        "them the same"
    )
