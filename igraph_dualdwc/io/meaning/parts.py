"""Decide what each part of a file is, and send it that way."""

from __future__ import annotations

from collections.abc import Iterator

from ..formats import Parts
from ..source.files import Source
from ..tables import headers
from ..tables.grids import Grid
from ..tables.parts import UNNAMED, Matrix, Table
from . import edge_lists, layers, matrices, nominations, roles, side_files
from .layers import Contents


def understood(source: Source, parts: Parts) -> list[Contents]:
    found = []
    for part in _without_side_sheets(source, parts):
        if isinstance(part, Table):
            roles.of_attributes(part)
        for shape in _shapes(part) if isinstance(part, Grid) else [part]:
            if isinstance(shape, Matrix):
                found.append(layers.of_matrix(shape))
            else:
                roles.account_for_the_rest(shape)
                found.append(layers.of_table(shape))
    if not any(contents.layers for contents in found):
        raise source.error("the file has no edges")
    return found


def _shapes(grid: Grid) -> Iterator[Table | Matrix]:
    options = grid.source.options
    if not grid.sample:
        raise grid.source.error("the file has no edges, only comments or blank rows")
    undecided = options.format in (None, "twomode") and not options.columns
    if options.format == "adjlist":
        yield nominations.read(grid)
    elif options.format == "matrix" or (undecided and matrices.is_matrix(grid)):
        yield from matrices.read(grid)
    else:
        yield edge_lists.read(grid)


def _without_side_sheets(source: Source, parts: Parts) -> Parts:
    """Beside its edges, a workbook may have a sheet of nodes, and sheets of prose."""
    sheets = [part for part in parts if isinstance(part, Grid) and part.format == "sheet"]
    if len(sheets) < 2:
        return parts
    sides: dict[str, Grid | Source] = {}
    networks = []
    for sheet in sheets:
        if sheet.width < 2 or headers.plain(sheet.name) in ("readme", "notes", "about", "codebook"):
            source.note(f"the sheet {sheet.name!r} was not used", guess=sheet.width >= 2)
        elif side_files.is_list_of_ids(sheet) or side_files.is_named_as_one(sheet):
            kind = "layers" if headers.plain(sheet.name).startswith("layer") else "nodes"
            if sides.setdefault(kind, sheet) is not sheet:
                source.note(f"the sheet {sheet.name!r} was not used", guess=True)
        else:
            networks.append(sheet)
    for sheet in networks:
        sheet.sides = sides
        sheet.name = sheet.name if len(networks) > 1 else UNNAMED
    return networks
