"""Choose the parts of a file that hold networks, and read each by its layout."""

from __future__ import annotations

import dataclasses
import logging

from ...runtime.caller_syntax import option
from ..formats import Parts
from ..source.files import Source
from ..tables import headers
from ..tables.grids import Grid
from ..tables.parsed import UNNAMED, EdgeTable, ParsedMatrix
from . import matrix_grids, side_files
from .contents import Contents, contents_of_table
from .layout.inference import infer_layout
from .matrix_contents import contents_of_matrix
from .selection import check_only

_LOGGER = logging.getLogger("igraph_dualdwc")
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
        all_contents += _contents_of(part)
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


def _contents_of(part: Grid | EdgeTable | ParsedMatrix) -> list[Contents]:
    if isinstance(part, ParsedMatrix):
        return [contents_of_matrix(part)]
    content, reason = infer_layout(part)
    kind = f"the columns {content.roles}" if isinstance(content, EdgeTable) else "a matrix"
    _LOGGER.debug("%s was read as %s, because %s", part.source.path, kind, reason)
    if isinstance(content, EdgeTable):
        return [contents_of_table(content)]
    return [contents_of_matrix(matrix) for matrix in matrix_grids.read(content)]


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
                source.warn(f"the sheet {sheet.name!r} was not used")
        elif sheet.hidden and not source.options.only:
            source.warn(
                f"the hidden sheet {sheet.name!r} was not used; to use it, name it with "
                f"{option('only')}"
            )
        else:
            networks.append(sheet)
    for sheet in networks:
        sheet.side_tables = sides
        if len(networks) == 1 and not source.options.only:
            sheet.name = UNNAMED
    return networks
