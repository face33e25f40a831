"""multinet's ``.mpx``: comma-separated rows under ``#SECTION`` lines."""

from __future__ import annotations

import csv
import re

from .contents import Collector, Contents
from .text import Text
from .values import is_edge

_SECTIONS = (
    "TYPE|VERSION|LAYERS|ACTORS|VERTICES|NODES|EDGES|INTRALAYER EDGES|INTERLAYER EDGES|"
    "(?:ACTOR|VERTEX|NODE|EDGE) ATTRIBUTES"
)
_SECTION = re.compile(
    rf"\s*# ?({_SECTIONS})(?:[ \t]+(multiplex|multilayer))?[\s,]*$", re.IGNORECASE
)


def looks_like_mpx(text: Text) -> bool:
    lines = [line for line in text.head.split("\n") if not line.lstrip().startswith("--")]
    marks = [match for line in lines if (match := _SECTION.match(line))]
    # "# edges" alone is a comment in any edge list.
    marked = any(m[0].strip()[1:].startswith(m[1].upper()) for m in marks)
    return text.source.suffix == ".mpx" or (marked and any("," in line for line in lines))


def read(text: Text) -> Contents:
    source, found = text.source, Collector("multinet")
    section, multilayer = "EDGES", False
    attributes: dict[str | None, list[str]] = {}  # of edges: by layer, or None for all layers
    for at, line in text.lines():
        if mark := _SECTION.match(line):
            section = mark[1].upper()
            multilayer = multilayer or (mark[2] or "").lower() == "multilayer"
            continue
        if not line.strip(" ,\t\n") or line.lstrip().startswith(("--", "# ", "#\n")):
            continue
        try:
            fields = [f.strip() for f in next(csv.reader([line.strip()], skipinitialspace=True))]
        except csv.Error as error:
            raise source.error(f"the quoting is broken ({error})", at) from None
        edge = section.endswith("EDGES")
        between = section == "INTERLAYER EDGES" or (multilayer and section == "EDGES")
        needed = (4 if between else 3) if edge else 2 if section in ("VERTICES", "NODES") else 1
        if len(fields) < needed or "" in fields[:needed]:
            raise source.error(f"the row has too few fields for #{section}: it needs {needed}", at)
        if section == "TYPE":
            multilayer = fields[0].lower() == "multilayer"
        elif section == "LAYERS":
            found.layer(fields[0])
        elif section == "EDGE ATTRIBUTES" and len(fields) > 1:
            layer = fields[0] if len(fields) > 2 else None
            attributes.setdefault(layer, []).append(fields[-2].lower())
        elif section in ("ACTORS", "VERTICES", "NODES"):
            found.vertex(fields[0])
        elif edge:
            u, layer, v, other = (
                fields[:4] if between else (fields[0], fields[2], fields[1], fields[2])
            )
            own = attributes.get(layer, []) if layer == other else []
            weight = dict(zip([*own, *attributes.get(None, [])], fields[needed:])).get("weight", "")
            present = weight in ("", "NA") or is_edge(source, weight, at)
            found.edge(layer, u, v, present, other)
    return found.finish()
