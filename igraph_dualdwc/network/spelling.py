"""Match names that look the same but are stored differently.

Unicode can store an accented letter as one character, or as a letter followed by an accent. File
names from macOS often use the second form, and typed text uses the first.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Collection, Iterable


def normalized(name: str) -> str:
    """Return the form of a name in which each accented letter is one character."""
    return unicodedata.normalize("NFC", name)


def spelled_as_in(known_names: Collection[str], names: Iterable[str]) -> list[str]:
    """Return the names as ``known_names`` stores them. An unknown name is returned unchanged."""
    known = set(known_names)
    by_normal_form = {normalized(name): name for name in known_names if not name.isascii()}
    return [name if name in known else by_normal_form.get(normalized(name), name) for name in names]
