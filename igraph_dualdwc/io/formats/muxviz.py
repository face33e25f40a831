"""muxViz's config file, which lists the other files of a network.

Either it has a row ``edges;label;layout`` for each layer, or one row ``edges;layers;layout`` for
the whole network. All fields but the label are paths, and the layout file lists the nodes.
"""

from __future__ import annotations

import dataclasses
import re
from pathlib import PurePosixPath

from ..source.files import Source
from ..source.text import SIGNATURE_LENGTH, Text
from ..tables.grids import Row
from .delimited import DelimitedGrid

_ROW = re.compile(r"[^;\n]*\.(?:edges|txt|csv);[^;\n]*;[^;\n]*\.(?:txt|csv)\s*")


def detect(text: Text) -> bool:
    """Return whether the first line has three fields, of which the first and last are files."""
    first_line = text.head[:SIGNATURE_LENGTH].lstrip().partition("\n")[0]
    return _ROW.fullmatch(first_line) is not None


def read(text: Text) -> list[DelimitedGrid]:
    """Return a grid for each file of edges that is listed and that ``only`` chooses."""
    source = text.source
    rows = list(DelimitedGrid(text, ";").trimmed())
    # All the layers are offered first, so that an error in one can list the others.
    parts = [source.chosen(_layer_name(row)) if len(rows) > 1 else source for row in rows]
    grids = []
    for row, part in zip(rows, parts):
        if len(row.fields) not in (2, 3):
            raise source.error("a row of a muxViz config file is edges;label;layout", row.line)
        if part is not None:
            grids.append(_read_row(source, part, row, is_only_row=len(rows) == 1))
    return grids


def _layer_name(row: Row) -> str:
    label = row.fields[1] if len(row.fields) > 1 else ""
    return label or PurePosixPath(row.fields[0]).stem


def _read_row(config: Source, part: Source, row: Row, is_only_row: bool) -> DelimitedGrid:
    """Return the grid of the file of edges that one row lists, with its nodes and layers."""
    edges_path, label = row.fields[:2]
    has_all_layers = is_only_row and label.lower().endswith((".txt", ".csv"))
    edges = _find_file(part, edges_path, row.line)
    edges.options = dataclasses.replace(
        config.options, format=None, one_of_several=not has_all_layers
    )
    grid = DelimitedGrid(Text(part.about(edges.name, edges)))
    grid.format = "muxViz config"
    grid.side_tables = {}
    if len(row.fields) == 3:
        grid.side_tables["nodes"] = _find_file(config, row.fields[2], row.line)
    if has_all_layers:
        grid.side_tables["layers"] = _find_file(config, label, row.line)
    else:
        grid.name = label or edges.stem
    return grid


def _find_file(config: Source, path: str, line: int) -> Source:
    """Find a listed file in the config file's folder or below it, and never outside.

    The path is relative to wherever muxViz ran, so leading folders are dropped until it is found.
    """
    components = [name for name in path.replace("\\", "/").split("/") if name not in ("", ".")]
    for dropped in range(len(components)):
        tail = components[dropped:]
        leads_outside = any(name == ".." or ":" in name for name in tail)
        if not leads_outside and (file := config.below(PurePosixPath(*tail))):
            return file
    raise config.error(f"the muxViz config file lists {path}; put that file beside it", line)
