"""Label the rows of a matrix that has no labels, from the caller's list or file of names."""

from __future__ import annotations

import itertools
import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ...runtime.caller_syntax import option
from ..formats.delimited import DelimitedGrid
from ..source.files import Source, from_path
from ..source.text import Text
from ..tables.cells import as_text, is_id, is_number
from ..tables.headers import normalised_word
from . import side_files
from .column_messages import examples
from .contents import Contents
from .names import repeated

#: The option ``names``: the path of a file of names, or the names themselves.
Names = str | os.PathLike[str] | Iterable[Any] | None

# The headings of a column of names, in order of preference.
_NAME_WORDS = (
    "nodelabel", "label", "name", "nodename", "labels", "names", "regionname", "roiname",
    "labelname", "region", "roi", "parcel",
)  # fmt: skip
# A row with so many numbers at one end holds coordinates, which are no part of a name.
_COORDINATES = 3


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
        only_row = next(DelimitedGrid(text).trimmed(), None)
        return only_row.fields if only_row else []
    names = _names_in_table(text, n)
    if names is not None:
        return names
    if len(lines) == n + 1:
        source.note(
            f"the first line of {source.name}, {lines[0]!r}, was taken as a header", guess=True
        )
        lines = lines[1:]
    return [_unquoted(line.rstrip(",;")) for line in lines]


def _names_in_table(text: Text, n: int) -> list[str] | None:
    """Return the column of names in a table of n rows, or None if each line is one name."""
    source = text.source
    grid = side_files.as_grid(source)
    if grid.delimiter is None and grid.sample and not is_number(grid.sample[-1].fields[0]):
        grid = DelimitedGrid(text)  # The first field is not an id, so it may hold spaces.
    rows = [row.fields for row in grid.trimmed()]
    if len(rows) not in (n, n + 1):
        return None
    header, body = (rows[0] if len(rows) > n else []), rows[-n:]
    starts_with_ids = all(len(row) > 1 and is_id(row[0]) for row in body)
    if starts_with_ids:
        source.note(f"the first column of {source.name} was taken as numbers, not names")
        declared = side_files.read_declarations(grid) if header else None
        if declared and declared.labels and _are_names(list(declared.labels.values())):
            return list(declared.labels.values())
    has_ragged_rows = len(set(map(len, body))) > 1
    if grid.delimiter is None and has_ragged_rows:  # The names hold spaces.
        if (names := _between_numbers(body)) is not None:
            return names
        return [" ".join(row[1:]) for row in body] if starts_with_ids else None
    if min(map(len, body)) < 2:
        return None
    columns = [list(column) for column in itertools.zip_longest(*body, fillvalue="")]
    if not (starts_with_ids or _is_table(columns, grid.delimiter, header)):
        return None
    header = [""] * (len(columns) - len(header)) + header  # R has no heading above row names.
    index = _choose_column(source, columns, header, starts_with_ids)
    if not starts_with_ids or index != 1:
        source.note(f"the names are in column {index + 1} of {source.name}")
    return columns[index]


def _between_numbers(rows: list[list[str]]) -> list[str] | None:
    """Return the words of each row, if all rows have coordinates before or after them."""
    before = min(len(list(itertools.takewhile(is_number, row))) for row in rows)
    after = min(len(list(itertools.takewhile(is_number, reversed(row)))) for row in rows)
    if max(before, after) < _COORDINATES:
        return None
    after = after if after >= _COORDINATES else 0  # A name may end in a number.
    return [" ".join(row[before : len(row) - after]) for row in rows]


def _is_table(columns: list[list[str]], delimiter: str | None, header: list[str]) -> bool:
    """Return whether fields are columns, and not the words of names such as "Lee, Ann" or "V 1"."""
    numeric_count = sum(all(map(is_number, column)) for column in columns)
    if delimiter is None:
        return numeric_count >= 2
    return delimiter == "\t" or numeric_count >= 1 or len(header) > 1


def _are_names(values: list[str]) -> bool:
    return all(values) and not all(map(is_number, values))


def _choose_column(
    source: Source, columns: list[list[str]], header: list[str], starts_with_ids: bool
) -> int:
    """Return the column of names: the one that is so headed, or the only one that can be it."""
    of_words = [index for index, column in enumerate(columns) if _are_names(column)]
    candidates = [index for index in of_words if not repeated(columns[index])]
    for word in _NAME_WORDS:
        for index in candidates:
            if normalised_word(header[index]) == word:
                return index
    if starts_with_ids and (1 in candidates or len(columns) == 2):
        return 1
    if len(candidates) == 1:
        return candidates[0]
    listing = ", ".join(
        f"{heading or index + 1} {examples(column)}"
        for index, (heading, column) in enumerate(zip(header, columns))
    )
    problem = "several columns" if candidates else "no column"
    raise source.error(
        f"it is a table in which {problem} could give each row a name of its own. The columns are "
        f"{listing}. Head the right column with label, or give {option('names')} only that column"
    )


def _unquoted(field: str) -> str:
    return re.sub(r'^"(.*)"$', r"\1", field).replace('""', '"')
