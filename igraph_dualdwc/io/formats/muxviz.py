"""muxViz's config file, which lists the files of a network."""

from __future__ import annotations

import dataclasses
import re
from pathlib import PurePosixPath

from ..source.files import Source
from ..source.text import Text
from .delimited import Delimited

_ROW = re.compile(r"[^;\n]*\.(?:edges|txt|csv);[^;\n]*;(?:[^;\n]*\.(?:txt|csv))?\s*\n")


def detect(text: Text) -> bool:
    first = text.head[:4000].lstrip() + "\n"
    return _ROW.match(first) is not None and not first.split("\n")[0].strip().endswith(";")


def read(text: Text) -> list[Delimited]:
    """A row is ``edges;label;layout`` for one layer, or ``edges;layers;layout`` for them all."""
    source, grids = text.source, []
    rows = list(Delimited(text, ";").trimmed())
    names = ["".join(row.fields[1:2]) or PurePosixPath(row.fields[0]).stem for row in rows]
    parts = [source.chosen(name) if rows[1:] else source for name in names]
    for (at, fields), part in zip(rows, parts):
        if len(fields) not in (2, 3):
            raise source.error("a row of a muxViz config file is edges;label;layout", at)
        edges, label, *layout = fields
        whole = len(rows) == 1 and label.lower().endswith((".txt", ".csv"))
        if part is None:
            continue
        found = _find(part, edges, at)
        found.options = dataclasses.replace(source.options, format=None, one_of_several=not whole)
        grid = Delimited(Text(part.about(found.name, found)))
        grid.sides = {"nodes": _find(source, layout[0], at)} if layout else {}
        if whole:
            grid.sides["layers"] = _find(source, label, at)
        else:
            grid.name = label or found.stem
        grid.format = "muxViz config"
        grids.append(grid)
    return grids


def _find(source: Source, path: str, at: int) -> Source:
    """Its paths start where muxViz ran, so they are sought by their ends, and only downwards."""
    parts = [part for part in path.replace("\\", "/").split("/") if part not in ("", ".")]
    for begin in range(len(parts)):
        rest = parts[begin:]
        outside = any(part == ".." or ":" in part for part in rest)
        if not outside and (found := source.below(PurePosixPath(*rest))):
            return found
    raise source.error(f"the muxViz config file lists {path}; put that file beside it", at)
