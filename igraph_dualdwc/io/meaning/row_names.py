"""Label the rows of a matrix that has no labels, from the caller's list or file of names."""

from __future__ import annotations

import dataclasses
import itertools
import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

from ...network.adapters import is_frame
from ...runtime.caller_syntax import option
from ..formats import frames
from ..formats.delimited import DelimitedGrid
from ..side_tables.reading import grids_in
from ..side_tables.vertex_tables import typed_values
from ..source.files import Source, from_path
from ..source.text import Text
from ..tables.cells import as_text, is_id, is_number
from ..tables.grids import Grid
from ..tables.headers import normalised_word
from . import side_files
from .column_messages import examples
from .contents import Contents
from .names import repeated

#: The option ``names``: the path of a file of names, a DataFrame, or the names themselves.
Names = str | os.PathLike[str] | Iterable[Any] | None

# The headings of a column of names, in order of preference.
_NAME_WORDS = (
    "nodelabel", "label", "name", "nodename", "labels", "names", "regionname", "roiname",
    "labelname", "region", "roi", "parcel",
)  # fmt: skip
# A row with so many numbers at one end holds coordinates, which are no part of a name.
_COORDINATES = 3


class _NamesTable(NamedTuple):
    """The name of each row, and the table's other columns by their headings."""

    names: list[str]
    attributes: dict[str, list[Any]]


def name_rows(parts: list[Contents], names: Any) -> None:
    """Give these names to the vertices of each part that is a matrix without labels."""
    unlabelled = [part for part in parts if part.positional]
    if not unlabelled:
        raise parts[0].source.error("names are for a matrix without labels, and this is not one")
    source = unlabelled[0].source
    n = len(unlabelled[0].vertices)
    table: _NamesTable | None
    if isinstance(names, str | os.PathLike):
        table = _read_names(
            source.about(os.fspath(names), from_path(Path(names), source.options)), n
        )
    elif is_frame(names) and len(names.columns) != n:
        table = _names_in_grid(frames.of_frame(source.about("names"), names), n)
    else:
        table = _NamesTable(list(map(as_text, names)), {})
    labels, attributes = table or _NamesTable([], {})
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
    for heading, values in attributes.items():
        by_name = {name: value for name, value in zip(labels, values) if value is not None}
        unlabelled[0].vertex_attributes[heading] = by_name


def _read_names(source: Source, n: int) -> _NamesTable | None:
    """Return the names for a matrix of n rows, from a file with a row or a column of them."""
    if source.is_zip or source.magic.startswith((b"PAR1\x15", b"\xd0\xcf\x11\xe0")):
        whole = dataclasses.replace(source.options, only=None)
        grids = grids_in(dataclasses.replace(source, options=whole, notes=[]))
        return next(filter(None, (_names_in_grid(grid, n) for grid in grids)), None)
    text = Text(source)
    lines = [line.strip() for _, line in text.lines() if line.strip(" ,;\t\n")]
    if len(lines) == 1:
        only_row = next(DelimitedGrid(text).trimmed(), None)
        return _NamesTable(only_row.fields if only_row else [], {})
    grid = side_files.as_grid(source)
    if grid.delimiter is None and grid.sample and not is_number(grid.sample[-1].fields[0]):
        grid = DelimitedGrid(text)  # The first field is not an id, so it may hold spaces.
    table = _names_in_grid(grid, n)
    if table is not None:
        return table
    if len(lines) == n + 1:
        source.warn(f"the first line of {source.name}, {lines[0]!r}, was taken as a header")
        lines = lines[1:]
    return _NamesTable([_unquoted(line.rstrip(",;")) for line in lines], {})


def _names_in_grid(grid: Grid, n: int) -> _NamesTable | None:
    """Return the names in a table of n rows, or None if each line of a text is one name."""
    source = grid.source
    rows = [row.fields for row in grid.trimmed()]
    has_title = len(rows) > n + 1 and all(len(row) < len(rows[-1]) for row in rows[: -n - 1])
    if len(rows) not in (n, n + 1) and not has_title:
        return None
    header, body = (rows[-n - 1] if len(rows) > n else []), rows[-n:]
    starts_with_ids = all(len(row) > 1 and is_id(row[0]) for row in body)
    columns = [list(column) for column in itertools.zip_longest(*body, fillvalue="")]
    labels = []
    if starts_with_ids:
        source.note(f"the first column of {source.name} was taken as numbers, not names")
        declared = side_files.read_declarations(grid) if header and not has_title else None
        if declared and declared.labels and _are_names(list(declared.labels.values())):
            labels = list(declared.labels.values())
            if labels not in columns:  # The labels hold spaces.
                by_id = declared.attributes.items()
                return _NamesTable(labels, {k: list(map(v.get, declared.labels)) for k, v in by_id})
    has_ragged_rows = len(set(map(len, body))) > 1
    if grid.delimiter is None and has_ragged_rows and not labels:  # The names hold spaces.
        names = _between_numbers(body)
        if names is None and starts_with_ids:
            names = [" ".join(row[1:]) for row in body]
        return None if names is None else _NamesTable(names, {})
    may_be_whole_lines = isinstance(grid, DelimitedGrid) and not starts_with_ids
    if may_be_whole_lines and not _is_table(body, columns, grid.delimiter, header):
        return None
    is_headed = len(header) > 1
    header = [""] * (len(columns) - len(header)) + header  # R has no heading above row names.
    if labels or len(columns) == 1:
        index = columns.index(labels or columns[0])
    else:
        index = _choose_column(source, columns, header, starts_with_ids)
    if cut_names := list(filter(_has_open_bracket, columns[index])):
        raise source.error(
            f"the name {cut_names[0]!r} is cut short; put the names in double quotes"
        )
    if not starts_with_ids or index != 1:
        may_be_cut = isinstance(grid, DelimitedGrid) and ", " in grid.text.head and not is_headed
        source.note(
            f"the names are in column {index + 1} of {source.name}, as in {columns[index][0]!r}",
            guess=may_be_cut and len(columns) <= _COORDINATES,
        )
    others = {
        heading: typed_values(column)
        for heading, column in zip(header, columns)
        if is_headed and heading and column is not columns[index]
    }
    return _NamesTable(columns[index], others)


def _has_open_bracket(text: str) -> bool:
    return sum(map(text.count, "([{")) > sum(map(text.count, ")]}"))


def _between_numbers(rows: list[list[str]]) -> list[str] | None:
    """Return the words of each row, if all rows have coordinates before or after them."""
    before = min(len(list(itertools.takewhile(is_number, row))) for row in rows)
    after = min(len(list(itertools.takewhile(is_number, reversed(row)))) for row in rows)
    if max(before, after) < _COORDINATES:
        return None
    after = after if after >= _COORDINATES else 0  # A name may end in a number.
    return [" ".join(row[before : len(row) - after]) for row in rows]


def _is_table(
    rows: list[list[str]], columns: list[list[str]], delimiter: str | None, header: list[str]
) -> bool:
    """Return whether fields are columns, and not the words of names such as "Lee, Ann" or "V 1"."""
    ends_in_brackets = all(row[-1].endswith((")", "]", "}")) for row in rows)
    is_cut = ends_in_brackets and any(_has_open_bracket("".join(row[:-1])) for row in rows)
    if is_cut or min(map(len, rows)) < 2:
        return False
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
