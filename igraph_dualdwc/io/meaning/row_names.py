"""Label the rows of a matrix that has no labels, from the caller's list or file of names."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ..formats.delimited import Delimited
from ..source.files import Source, from_path
from ..source.text import Text
from ..tables.cells import as_text, is_id
from . import side_files
from .contents import Contents
from .names import repeated

#: The option ``names``: the path of a file of names, or the names themselves.
Names = str | os.PathLike[str] | Iterable[Any] | None


def name_rows(parts: list[Contents], names: Any) -> None:
    """Give these names to the vertices of each part that is a matrix without labels."""
    unlabelled = [part for part in parts if part.positional]
    if not unlabelled:
        raise parts[0].source.error("names are for a matrix without labels, and this is not one")
    source = unlabelled[0].source
    if isinstance(names, str | os.PathLike):
        file = source.about(os.fspath(names), from_path(Path(names), source.options))
        labels = _read_names(file, len(unlabelled[0].vertices))
    else:
        labels = list(map(as_text, names))
    unusable = repeated(labels) or [label for label in labels if not label]
    if unusable:
        raise source.error(
            f"each row needs a name of its own, but one of those given is {unusable[0]!r}"
        )
    for part in unlabelled:
        if len(labels) != len(part.vertices):
            raise part.source.error(
                f"it has {len(part.vertices)} rows, and {len(labels)} names were given; give "
                "one for each row, in a row or a column"
            )
        part.vertices = labels
        part.positional = False


def _read_names(source: Source, n: int) -> list[str]:
    """Return the names for a matrix of n rows, from a file with a row or a column of them."""
    text = Text(source)
    lines = [line.strip() for _, line in text.lines() if line.strip(" ,;\t\n")]
    if len(lines) == 1:
        only_row = next(Delimited(text).trimmed(), None)
        return only_row.fields if only_row else []
    names = _names_after_ids(source, n)
    if names is not None:
        return names
    if len(lines) == n + 1:
        source.note(
            f"the first line of {source.name}, {lines[0]!r}, was taken as a header", guess=True
        )
        lines = lines[1:]
    return [_unquoted(line.rstrip(",;")) for line in lines]


def _names_after_ids(source: Source, n: int) -> list[str] | None:
    """Return the names in a file whose rows begin with a number, or None for any other file."""
    grid = side_files.as_grid(source)
    rows = [row.fields for row in grid.trimmed()]
    body = rows[-n:]
    if len(rows) not in (n, n + 1) or not all(len(row) > 1 and is_id(row[0]) for row in body):
        return None
    source.note(f"the first column of {source.name} was taken as numbers, not names")
    declared = side_files.read_declarations(grid) if len(rows) > n else None
    if declared and declared.labels and all(declared.labels.values()):
        return list(declared.labels.values())
    names_hold_spaces = grid.delimiter is None and len(set(map(len, body))) > 1
    return [" ".join(row[1:]) if names_hold_spaces else row[1] for row in body]


def _unquoted(field: str) -> str:
    return re.sub(r'^"(.*)"$', r"\1", field).replace('""', '"')
