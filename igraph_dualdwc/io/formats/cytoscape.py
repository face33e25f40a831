"""Cytoscape's ``.sif``, and its edge table, which names an edge ``source (interaction) target``."""

from __future__ import annotations

import re

from ..source.text import Text, words
from ..tables.grids import Grid
from ..tables.headers import endpoint_columns, plain
from ..tables.parts import Builder, EdgeTable
from .delimited import Delimited


def _add(found: Builder, line: int, u: str, layer: str, v: str) -> None:
    found.layers.setdefault(layer, "")
    found.edge(line, found.vertex(u), found.vertex(v), {"layer": layer})


def read_sif(text: Text) -> list[EdgeTable]:
    found = Builder(text.source, "SIF")
    tabs = "\t" in text.head  # then names may hold spaces
    for at, line in text.lines():
        fields = [f.strip() for f in (line.split("\t") if tabs else words(line)) if f.strip()]
        if len(fields) == 2:
            raise text.source.error("the row has too few fields: source, interaction, target", at)
        if fields:
            found.vertex(fields[0])
        for target in fields[2:]:
            _add(found, at, fields[0], fields[1], target)
    return [found.table(layer="layer")]


def _edge_name_columns(rows: Grid) -> tuple[int, int, int] | None:
    """The header's line, and the columns of the edge's name and of its interaction."""
    for line, fields in rows.sample[:5]:
        names = [plain(word) for word in fields]
        name = next((word for word in ("name", "sharedname") if word in names), None)
        kind = next((word for word in ("interaction", "sharedinteraction") if word in names), None)
        if name and kind and not endpoint_columns(fields):
            return line, names.index(name), names.index(kind)
    return None


def looks_like_edge_table(text: Text) -> bool:
    return (
        "interaction" in text.head[:2000].lower()
        and _edge_name_columns(Delimited(text)) is not None
    )


def read_edge_table(text: Text) -> list[EdgeTable]:
    rows, found = Delimited(text), Builder(text.source, "Cytoscape edge table")
    columns = _edge_name_columns(rows)
    if columns is None:
        raise text.source.error("a Cytoscape edge table needs the columns name and interaction")
    end, name, kind = columns
    for at, fields in rows.trimmed(end):
        if len(fields) <= max(name, kind):
            raise text.source.error("the row has too few fields; complete or delete it", at)
        layer = fields[kind].strip()
        ends = [end.strip() for end in re.split(rf" \({re.escape(layer)}\) ", fields[name])]
        if len(ends) != 2 or "" in (*ends, layer):
            raise text.source.error(
                f"{fields[name]!r} does not read 'source ({layer}) target'; export a .sif file", at
            )
        _add(found, at, ends[0], layer, ends[1])
    header = next(row.fields for row in rows.sample if row.line == end)
    if unused := [word for j, word in enumerate(header) if j not in (name, kind) and word]:
        text.source.note(f"columns not used: {', '.join(unused)}")
    return [found.table(layer="layer")]
