"""multinet's ``.mpx`` format: comma-separated rows under headings such as ``#EDGES``."""

from __future__ import annotations

import csv
import difflib
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from ..source.files import Source
from ..source.text import Text
from ..tables.parsed import EdgeTable, EdgeTableBuilder

_SECTIONS = (
    "TYPE",
    "VERSION",
    "LAYERS",
    "ACTORS",
    "VERTICES",
    "NODES",
    "EDGES",
    "INTRALAYER EDGES",
    "INTERLAYER EDGES",
    "ACTOR ATTRIBUTES",
    "VERTEX ATTRIBUTES",
    "NODE ATTRIBUTES",
    "EDGE ATTRIBUTES",
)
_HEADING = re.compile(
    rf"\s*# ?(?P<section>{'|'.join(_SECTIONS)})(?:[ \t]+(?P<type>multiplex|multilayer))?[\s,]*$",
    re.IGNORECASE,
)
# Words directly after "#", or capitals after "# ".
_LIKE_A_HEADING = re.compile(r"\s*#(?:([A-Za-z][A-Za-z _-]*)| ([A-Z][A-Z ]*))[\s,]*")
# The columns for the layers of an edge's two ends. No attribute is likely to have these names.
_SOURCE_LAYER, _TARGET_LAYER = "##layer", "##other"


class _SectionRow(NamedTuple):
    line: int
    #: The heading that the row stands under, in capitals.
    section: str
    fields: list[str]


@dataclass
class _MpxDeclarations:
    """What the other sections say about the rows of actors and edges."""

    #: Whether a row of #EDGES gives a layer for each end.
    is_multilayer: bool = False
    layers: set[str] = field(default_factory=set)
    directed_layers: set[str] = field(default_factory=set)
    actor_attributes: list[str] = field(default_factory=list)
    text_attributes: set[str] = field(default_factory=set)
    #: The names of the edge attributes by layer. Those of all layers are under None.
    edge_attributes: dict[str | None, list[str]] = field(default_factory=dict)


def detect(text: Text) -> bool:
    """Return whether the file has the suffix ``.mpx``, or commas and a heading in capitals."""
    if text.source.suffix == ".mpx":
        return True
    lines = [line for line in text.head.split("\n") if not line.lstrip().startswith("--")]
    headings = [match for line in lines if (match := _HEADING.match(line))]
    # Only "#EDGES" counts, since any edge list may have the comment "# edges".
    has_heading = any(
        match[0].strip().startswith("#" + match["section"].upper()) for match in headings
    )
    return has_heading and any("," in line for line in lines)


def read(text: Text) -> list[EdgeTable]:
    """Return one table with the edges of all layers."""
    source = text.source
    # This takes a pass of its own, because declarations may stand below the edges.
    declarations = _read_declarations(text)
    builder = EdgeTableBuilder(source, "multinet")
    builder.text_attributes = declarations.text_attributes
    for row in _rows(text):
        if row.section.endswith("EDGES"):
            _add_edge(builder, row, declarations)
            continue
        is_vertex = row.section in ("VERTICES", "NODES")  # a row is an actor and a layer
        _check_fields(source, row, needed=2 if is_vertex else 1)
        name = row.fields[0]
        if is_vertex:
            builder.vertex(name)
        elif row.section == "LAYERS":
            builder.layers.setdefault(name, "")
        elif row.section == "ACTORS":
            builder.vertex(name)
            for attribute, value in zip(declarations.actor_attributes, row.fields[1:]):
                builder.vertex_attributes.setdefault(attribute, {})[name] = value
    return [builder.table(layer=_SOURCE_LAYER, target_layer=_TARGET_LAYER, weight="weight")]


def _rows(text: Text) -> Iterator[_SectionRow]:
    """Yield the rows that are neither headings, comments nor blank."""
    section = "EDGES"
    for line_number, line in text.lines():
        if heading := _HEADING.match(line):
            section = heading["section"].upper()
            if heading["type"]:
                yield _SectionRow(line_number, "TYPE", [heading["type"]])
        elif _is_mistyped_heading(line):
            raise text.source.error(
                f"{line.strip()} is no section; they are like #TYPE, #LAYERS, #ACTORS, #EDGES",
                line_number,
            )
        elif line.strip(" ,\t\n") and not line.lstrip().startswith(("--", "# ", "#\n")):
            try:
                fields = next(csv.reader([line.strip()], skipinitialspace=True))
            except csv.Error as error:
                raise text.source.error(f"the quoting is broken ({error})", line_number) from None
            yield _SectionRow(line_number, section, [field.strip() for field in fields])


def _is_mistyped_heading(line: str) -> bool:
    """Return whether the line is close to a heading. Any other ``#word`` may be an actor."""
    match = _LIKE_A_HEADING.fullmatch(line)
    if match is None:
        return False
    written = (match[1] or match[2]).upper()
    return bool(difflib.get_close_matches(written, _SECTIONS, n=1, cutoff=0.8))


def _read_declarations(text: Text) -> _MpxDeclarations:
    declarations = _MpxDeclarations()
    unused_sections = []
    for line, section, fields in _rows(text):
        if section == "TYPE":
            if fields[0].lower() not in ("multiplex", "multilayer"):
                raise text.source.error(
                    f"the type is multiplex or multilayer, not {fields[0]!r}", line
                )
            declarations.is_multilayer = fields[0].lower() == "multilayer"
        elif section == "LAYERS":
            declarations.layers.add(fields[0])
            if _declares_directed_layer(fields):
                declarations.directed_layers.add(fields[0])
        elif section == "ACTOR ATTRIBUTES":  # name, type
            declarations.actor_attributes.append(fields[0])
            if fields[-1].upper() == "STRING":
                declarations.text_attributes.add(fields[0])
        elif section == "EDGE ATTRIBUTES" and len(fields) > 1:  # an optional layer, name, type
            layer = fields[0] if len(fields) > 2 else None
            name = "weight" if fields[-2].lower() == "weight" else fields[-2]
            declarations.edge_attributes.setdefault(layer, []).append(name)
        elif section.endswith("ATTRIBUTES") and f"#{section}" not in unused_sections:
            unused_sections.append(f"#{section}")
    if unused_sections:
        text.source.note(f"sections not used: {', '.join(unused_sections)}")
    return declarations


def _declares_directed_layer(fields: list[str]) -> bool:
    """Read a row of #LAYERS, which has a layer or a pair of layers, and then their direction."""
    options = fields[2:] if fields[1:2] == fields[:1] else fields[1:]
    return bool(options) and options[0].upper() == "DIRECTED"


def _check_fields(source: Source, row: _SectionRow, needed: int) -> None:
    if len(row.fields) < needed or "" in row.fields[:needed]:
        raise source.error(
            f"the row has too few fields for #{row.section}: it needs {needed}", row.line
        )


def _add_edge(builder: EdgeTableBuilder, row: _SectionRow, declarations: _MpxDeclarations) -> None:
    source = builder.source
    has_two_layers = row.section == "INTERLAYER EDGES" or (
        declarations.is_multilayer and row.section == "EDGES"
    )
    needed = 4 if has_two_layers else 3
    _check_fields(source, row, needed)
    if has_two_layers:
        u, source_layer, v, target_layer = row.fields[:needed]
    else:
        u, v, source_layer = row.fields[:needed]
        target_layer = source_layer

    # The attributes of the edge's own layer come before those of all layers.
    names = declarations.edge_attributes.get(None, [])
    if source_layer == target_layer:
        names = declarations.edge_attributes.get(source_layer, []) + names
    values = row.fields[needed:]
    if any(values[len(names) :]):
        source.warn(
            f"some edges have more than the {needed + len(names)} fields that #TYPE and "
            "#EDGE ATTRIBUTES provide for, and the rest was not used"
        )

    for layer in source_layer, target_layer:
        if layer not in builder.layers:
            if declarations.layers and layer not in declarations.layers:
                source.warn(f"line {row.line} has the layer {layer!r}, which #LAYERS lacks")
            builder.layers[layer] = ""
    attributes = {_SOURCE_LAYER: source_layer, _TARGET_LAYER: target_layer}
    attributes.update(zip(names, values))
    undirected = source_layer not in declarations.directed_layers
    builder.edge(row.line, builder.vertex(u), builder.vertex(v), attributes, undirected=undirected)
