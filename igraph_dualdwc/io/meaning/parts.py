"""Decide what each part of a file is, and send it that way."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator

from ..formats import Parts
from ..source.files import Source
from ..tables import headers
from ..tables.grids import Grid
from ..tables.parts import UNNAMED, EdgeTable, ParsedMatrix
from . import edge_lists, layers, matrices, nominations, roles, side_files
from .layers import Contents
from .selection import check_only


def understood(source: Source, parts: Parts) -> list[Contents]:
    found = []
    for part in _without_side_sheets(source, _chosen(source, parts)):
        if isinstance(part, EdgeTable):
            roles.of_attributes(part)
        for shape in _shapes(part) if isinstance(part, Grid) else [part]:
            if isinstance(shape, ParsedMatrix):
                found.append(layers.of_matrix(shape))
            else:
                roles.check_layer(shape)
                roles.account_for_the_rest(shape)
                found.append(layers.of_table(shape))
    if source.options.only and len(parts) == 1 and not parts[0].source.choice:
        found = [own for own in found if _keep_chosen_layers(source, own)]
    if not any(contents.layers for contents in found):
        if source.offered:
            check_only([source])
        raise source.error("the file has no edges")
    return found


def _chosen(source: Source, parts: Parts) -> Parts:
    """Of several named parts, those that ``only`` keeps. A format may have asked that itself."""
    kept = []
    for part in parts:
        if part.name and not part.source.choice:
            if not (own := source.chosen(part.name)):
                continue
            part.source = dataclasses.replace(part.source, choice=own.choice)
        kept.append(part)
    return kept


def _keep_chosen_layers(source: Source, contents: Contents) -> bool:
    for own in list(contents.layers):
        name = contents.layer_labels.get(own) or own or contents.name
        if name and not source.chosen(name, own):
            del contents.layers[own]
    return bool(contents.layers)


def _shapes(grid: Grid) -> Iterator[EdgeTable | ParsedMatrix]:
    options = grid.source.options
    if not grid.sample:
        raise grid.source.error("the file has no edges, only comments or blank rows")
    undecided = options.format in (None, "twomode") and not options.columns
    if undecided or options.format == "matrix":
        grid = matrices.without_bands(grid)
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
        elif sheet.hidden and not source.options.only:
            source.note(
                f"the hidden sheet {sheet.name!r} was not used; to use it, name it with --only",
                True,
            )
        else:
            networks.append(sheet)
    for sheet in networks:
        sheet.sides = sides
        sheet.name = sheet.name if len(networks) > 1 or source.options.only else UNNAMED
    return networks
