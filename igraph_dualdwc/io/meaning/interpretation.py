"""Decide whether each part of a file is an edge list, a matrix or neither, and read it as that."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence

from ...runtime.caller_syntax import option
from ..formats import Parts
from ..source.files import Source
from ..tables import headers
from ..tables.grids import Grid
from ..tables.parsed import UNNAMED, EdgeTable, ParsedMatrix
from . import adjacency_lists, edge_lists, matrix_grids, roles, side_files, unused_columns
from .contents import Contents, contents_of_table
from .matrix_contents import contents_of_matrix
from .matrix_layout import without_bands
from .option_fit import drop_unfitting_options
from .selection import check_only

_PROSE_SHEET_NAMES = "readme", "notes", "about", "codebook"


def interpret(source: Source, parts: Parts) -> list[Contents]:
    """Return the vertices and layers in each of the parts that a format has parsed from a file."""
    all_contents: list[Contents] = []
    chosen = _without_side_sheets(source, _chosen_parts(source, parts))
    for part in chosen:
        options = part.source.options
        if name := part.name or part.source.choice:
            options = options.for_names(name)
        options = dataclasses.replace(options, one_of_several_tables=len(chosen) > 1)
        part.source = dataclasses.replace(part.source, options=options)
        if isinstance(part, EdgeTable):
            roles.assign_to_attributes(part)
        networks = _read_grid(part) if isinstance(part, Grid) else [part]
        all_contents += map(_contents_of, networks)
    # In a file of one part, ``only`` chooses layers.
    if source.options.only and len(parts) == 1 and not parts[0].source.choice:
        for contents in all_contents:
            _keep_chosen_layers(source, contents)
        all_contents = [contents for contents in all_contents if contents.layers]
    if not any(contents.layers for contents in all_contents):
        if source.offered:
            check_only([source], source.options.only or ())
        raise source.error("the file has no edges")
    return all_contents


def _contents_of(network: EdgeTable | ParsedMatrix) -> Contents:
    if isinstance(network, ParsedMatrix):
        return contents_of_matrix(network)
    roles.check_layer(network)
    roles.check_weight(network)
    unused_columns.report(network)
    return contents_of_table(network)


def _chosen_parts(source: Source, parts: Parts) -> Parts:
    """Return the parts that ``only`` keeps. Some formats have made that choice already."""
    kept = []
    for part in parts:
        if part.name and not part.source.choice:
            chosen = source.chosen(part.name)
            if chosen is None:
                continue
            part.source = dataclasses.replace(part.source, choice=chosen.choice)
        kept.append(part)
    return kept


def _keep_chosen_layers(source: Source, contents: Contents) -> None:
    for layer_id in list(contents.layers):
        name = contents.layer_labels.get(layer_id) or layer_id or contents.name
        if name and not source.chosen(name, layer_id):
            del contents.layers[layer_id]


def _read_grid(grid: Grid) -> Sequence[EdgeTable | ParsedMatrix]:
    """Read a grid of cells as an edge list, as adjacency lists, or as one matrix or more."""
    if not grid.sample:
        raise grid.source.error("the file has no edges, only comments or blank rows")
    drop_unfitting_options(grid)
    options = grid.source.options
    if options.format == "adjlist":
        return [adjacency_lists.read(grid)]
    undecided = options.format in (None, "twomode") and not options.columns
    if undecided or options.format == "matrix":
        grid = without_bands(grid)
        if options.format == "matrix" or matrix_grids.is_matrix(grid):
            return matrix_grids.read(grid)
    return [edge_lists.read(grid)]


def _without_side_sheets(source: Source, parts: Parts) -> Parts:
    """Return the sheets of a workbook that hold networks, linked to those that list vertices.

    Sheets of prose and hidden sheets are left out. The parts of other files are all returned.
    """
    sheets = [part for part in parts if isinstance(part, Grid) and part.format == "sheet"]
    if len(sheets) < 2:
        return parts
    sides: dict[str, Grid | Source] = {}
    networks = []
    for sheet in sheets:
        if sheet.width < 2 or headers.normalised_word(sheet.name) in _PROSE_SHEET_NAMES:
            source.note(f"the sheet {sheet.name!r} was not used", guess=sheet.width >= 2)
        elif side_files.is_list_of_ids(sheet) or side_files.has_side_sheet_name(sheet):
            kind = "layers" if headers.normalised_word(sheet.name).startswith("layer") else "nodes"
            if sides.setdefault(kind, sheet) is not sheet:
                source.note(f"the sheet {sheet.name!r} was not used", guess=True)
        elif sheet.hidden and not source.options.only:
            source.note(
                f"the hidden sheet {sheet.name!r} was not used; to use it, name it with "
                f"{option('only')}",
                guess=True,
            )
        else:
            networks.append(sheet)
    for sheet in networks:
        sheet.side_tables = sides
        if len(networks) == 1 and not source.options.only:
            sheet.name = UNNAMED
    return networks
