"""Read the lists of vertices and of layers that accompany an edge list.

CoMuNe, muxViz, Gephi and Netzschleuder put such *side files* in the edge list's folder, and a
workbook may have them as sheets.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from ..formats.delimited import DelimitedGrid
from ..source.files import Source
from ..source.text import Text
from ..tables.cells import is_id, typed
from ..tables.grids import Grid
from ..tables.headers import endpoint_columns, find_column, normalised_word

_SIDE_FILE_NAME = re.compile(
    r"(?:(?P<prefix>.*)[_.-])?(?P<kind>layers|nodes|layout)\.(?:txt|csv|tsv)(?:\.gz)?",
    re.IGNORECASE,
)
_EDGE_LIST_ENDING = re.compile(r"(?:^|[_.-])(?:multiplex|multilayer|edges|edgelist)$", re.I)
_DELIMITER_AFTER_ID = re.compile(r'\s*(?:"[^"]*"|[^\s,;]*) *([\t,;])')
_SIDE_SHEET_NAMES = "nodes", "vertices", "actors", "attributes", "nodelist", "layers"
_ID_WORDS = "nodeid", "layerid", "id", "index", "node", "layer", "vertex"
_LABEL_WORDS = "nodelabel", "layerlabel", "label", "name", "nodename", "layername"


class Declarations(NamedTuple):
    """What a side file says about the vertices or the layers."""

    #: The label of each id, or "" if it has none.
    labels: dict[str, str]
    #: For each other column, its value for each id.
    attributes: dict[str, dict[str, Any]]


def has_side_file_name(name: str) -> bool:
    """Return whether a file of this name could be the side file of some edge list."""
    return _SIDE_FILE_NAME.fullmatch(name) is not None


def has_side_sheet_name(sheet: Grid) -> bool:
    """Return whether a sheet is named as a list of vertices or layers, and lists no edges."""
    if normalised_word(sheet.name) not in _SIDE_SHEET_NAMES:
        return False
    return endpoint_columns(sheet.sample[0].fields) is None


def is_list_of_ids(grid: Grid) -> bool:
    """Return whether a grid's header, which may be a comment, is that of a side file."""
    for fields in [grid.sample[0].fields, *grid.leading_comments()[-1:]]:
        words = [normalised_word(field) for field in fields]
        if not words or words[0] not in _ID_WORDS:
            continue
        if words[0] == "nodeid" or any(word in _LABEL_WORDS for word in words[1:]):
            return endpoint_columns(fields) is None
    return False


def kind_of(name: str, edge_list: Source) -> str | None:
    """Return "layers" or "nodes" if the file ``name`` is such a side file of ``edge_list``."""
    match = _SIDE_FILE_NAME.fullmatch(name)
    if match is None or name.removesuffix(".gz") == edge_list.name:
        return None
    prefix, kind = match["prefix"] or "", match["kind"].lower()
    if prefix in (edge_list.stem, _EDGE_LIST_ENDING.sub("", edge_list.stem)):
        return "layers" if kind == "layers" else "nodes"
    # muxViz shares one layout among the files of all layers.
    is_shared_layout = kind == "layout" and edge_list.suffix == ".edges"
    return "nodes" if is_shared_layout and edge_list.stem.startswith(prefix + "_") else None


def declarations(grid: Grid, kind: str) -> Declarations:
    """Return what the grid's side file or sheet of "nodes" or "layers" declares, if it has one."""
    source = grid.source
    for side in _candidates(grid, kind):
        side_grid = side if isinstance(side, Grid) else as_grid(source.about(side.name, side))
        declared = read_declarations(side_grid)
        if declared is not None:
            source.note(f"the {kind} are declared in {side.name}")
            return declared
        source.warn(f"{side.name} was not used, as it has no column of ids")
    return Declarations({}, {})


def _candidates(grid: Grid, kind: str) -> Iterator[Grid | Source]:
    """Yield the side file that the format names, or else those in the grid's folder."""
    if grid.side_tables is None:
        for name, open_file in grid.source.neighbours().items():
            if kind_of(name, grid.source) == kind:
                yield open_file()
    elif kind in grid.side_tables:
        yield grid.side_tables[kind]


def as_grid(source: Source) -> Grid:
    """Split a side file into rows and fields."""
    text = Text(source)
    # Labels may hold spaces and commas, so the delimiter is whatever follows the first id.
    lines = (line for line in text.head.split("\n") if line.strip() and line[0] not in "#%")
    delimiter = _DELIMITER_AFTER_ID.match(next(lines, ""))
    return DelimitedGrid(text, delimiter[1] if delimiter else None)


def read_declarations(grid: Grid) -> Declarations | None:
    """Return the ids, labels and attributes in a grid, or None if it has no column of ids."""
    if not grid.sample:
        return Declarations({}, {})
    header, header_line = _header(grid)
    label_column = find_column(header, _LABEL_WORDS)
    id_column = find_column(header, _ID_WORDS)
    if id_column is None:
        id_column = label_column
    if id_column is None:
        return None
    labels: dict[str, str] = {}
    attributes: dict[int, dict[str, str]] = {
        column: {}
        for column, word in enumerate(header)
        if word and column not in (id_column, label_column)
    }
    for line, fields in grid.trimmed(header_line):
        if len(fields) <= id_column:
            raise grid.source.error("the row has too few fields, and no id", line)
        row_id, label = fields[id_column].strip(), ""
        fields += [""] * (len(header) - len(fields))
        if label_column is not None:
            # Without a delimiter, a label with spaces takes up the fields that have no heading.
            surplus = len(fields) - len(header) if grid.delimiter is None else 0
            label_fields = slice(label_column, label_column + 1 + surplus)
            label = " ".join(fields[label_fields]).strip()
            fields[label_fields] = [label]
        if labels.setdefault(row_id, label) != label:
            raise grid.source.error(f"the id {row_id} has two different labels", line)
        for column, values in attributes.items():
            values[row_id] = fields[column]
    filled = {column: values for column, values in attributes.items() if any(values.values())}
    return Declarations(labels, {header[column]: typed(filled[column]) for column in filled})


def _header(grid: Grid) -> tuple[list[str], int]:
    """Return the headings of a side file, and their line, which is 0 if they are not in a row."""
    first = grid.sample[0]
    if not is_id(first.fields[0]):
        return first.fields, first.line
    for remark in reversed(grid.leading_comments()):
        if remark and normalised_word(remark[0]) in _ID_WORDS:
            return remark, 0
    has_only_numbers = len(first.fields) > 2 and all(map(is_id, first.fields))
    return (["id"] if has_only_numbers else ["id", "label"]), 0
