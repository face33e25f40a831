"""Cytoscape's SIF format, and its edge table, which names an edge ``source (interaction) target``.

In both, each type of interaction is a layer.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from ..source.text import SIGNATURE_LENGTH, Text, words
from ..tables.grids import Grid, Row
from ..tables.headers import endpoint_columns, find_column, normalised_word
from ..tables.parsed import EdgeTable, EdgeTableBuilder
from .delimited import DelimitedGrid

# The header of an edge table is looked for in this many rows.
_ROWS_SEARCHED = 5


class _EdgeTableHeader(NamedTuple):
    """The header of an edge table, and the positions of the two columns that are used."""

    row: Row
    name_column: int
    interaction_column: int


def detect_sif(text: Text) -> bool:
    """Return whether this is a SIF file, which only its suffix can tell."""
    return text.source.suffix == ".sif"


def sif_fits_columns(text: Text, columns: Sequence[str]) -> bool:
    """Return whether the ``columns`` option has three roles, with no vertex in the middle."""
    return len(columns) == 3 and columns[1].strip().lower() in ("layer", "skip")


def read_sif(text: Text) -> list[EdgeTable]:
    """Read rows of the form ``source interaction target...``, or of one isolated vertex."""
    builder = EdgeTableBuilder(text.source, "SIF")
    uses_tabs = "\t" in text.head  # in which case names may contain spaces
    for line_number, line in text.lines():
        untrimmed = line.split("\t") if uses_tabs else words(line)
        fields = [field.strip() for field in untrimmed if field.strip()]
        if len(fields) == 2:
            raise text.source.error(
                "the row has too few fields: source, interaction, target", line_number
            )
        if fields:
            builder.vertex(fields[0])
        for target in fields[2:]:
            _add_edge(builder, line_number, fields[0], target, interaction=fields[1])
    return [builder.table(layer="layer")]


def detect_edge_table(text: Text) -> bool:
    """Return whether the text has the header of an edge table that Cytoscape exported."""
    has_the_word = "interaction" in text.head[:SIGNATURE_LENGTH].lower()
    return has_the_word and _find_header(DelimitedGrid(text)) is not None


def edge_table_fits_columns(text: Text, columns: Sequence[str]) -> bool:
    """Return whether the ``columns`` option has a role for each column, or names only these."""
    header = _find_header(DelimitedGrid(text))
    names = [normalised_word(word) for word in header.row.fields] if header else []
    named = [normalised_word(item.partition("=")[2]) for item in columns if "=" in item]
    return set(named) <= set(names) if named else len(columns) == len(names)


def read_edge_table(text: Text) -> list[EdgeTable]:
    """Read an edge table, taking the two ends of each edge from its name."""
    source, grid = text.source, DelimitedGrid(text)
    header = _find_header(grid)
    if header is None:
        raise source.error("a Cytoscape edge table needs the columns name and interaction")
    used_columns = header.name_column, header.interaction_column
    builder = EdgeTableBuilder(source, "Cytoscape edge table")
    for line, fields in grid.trimmed(after=header.row.line):
        if len(fields) <= max(used_columns):
            raise source.error("the row has too few fields; complete or delete it", line)
        name, interaction = fields[header.name_column], fields[header.interaction_column]
        ends = [end.strip() for end in re.split(rf" \({re.escape(interaction)}\) ", name)]
        if len(ends) != 2 or not all(ends) or not interaction:
            raise source.error(
                f"{name!r} does not read 'source ({interaction}) target'; export a .sif file", line
            )
        _add_edge(builder, line, ends[0], ends[1], interaction)
    unused = [
        word for column, word in enumerate(header.row.fields) if word and column not in used_columns
    ]
    if unused:
        source.note(f"columns not used: {', '.join(unused)}")
    return [builder.table(layer="layer")]


def _find_header(grid: Grid) -> _EdgeTableHeader | None:
    """Find a header with an edge's name and interaction, but with no columns for its ends."""
    for row in grid.sample[:_ROWS_SEARCHED]:
        name_column = find_column(row.fields, ["name", "sharedname"])
        interaction_column = find_column(row.fields, ["interaction", "sharedinteraction"])
        if name_column is None or interaction_column is None or endpoint_columns(row.fields):
            continue
        return _EdgeTableHeader(row, name_column, interaction_column)
    return None


def _add_edge(builder: EdgeTableBuilder, line: int, u: str, v: str, interaction: str) -> None:
    builder.layers.setdefault(interaction, "")
    builder.edge(line, builder.vertex(u), builder.vertex(v), {"layer": interaction})
