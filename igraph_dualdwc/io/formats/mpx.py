"""multinet's ``.mpx``: comma-separated rows under ``#SECTION`` lines."""

from __future__ import annotations

import csv
import difflib
import re
from collections.abc import Iterator

from ..source.text import Text
from ..tables.parts import Builder, EdgeTable

_SECTIONS = (
    "TYPE|VERSION|LAYERS|ACTORS|VERTICES|NODES|EDGES|INTRALAYER EDGES|INTERLAYER EDGES|"
    "(?:ACTOR|VERTEX|NODE|EDGE) ATTRIBUTES"
)
_SECTION = re.compile(
    rf"\s*# ?({_SECTIONS})(?:[ \t]+(multiplex|multilayer))?[\s,]*$", re.IGNORECASE
)


def detect(text: Text) -> bool:
    lines = [line for line in text.head.split("\n") if not line.lstrip().startswith("--")]
    marks = [match for line in lines if (match := _SECTION.match(line))]
    # "# edges" alone is a comment in any edge list.
    marked = any(m[0].strip()[1:].startswith(m[1].upper()) for m in marks)
    return text.source.suffix == ".mpx" or (marked and any("," in line for line in lines))


def _rows(text: Text) -> Iterator[tuple[int, str, list[str]]]:
    """Each row with its line and its section."""
    section = "EDGES"
    for at, line in text.lines():
        if mark := _SECTION.match(line):
            section = mark[1].upper()
            if mark[2]:
                yield at, "TYPE", [mark[2]]
        elif _is_mistyped_heading(line):
            known = ", ".join(f"#{name}" for name in ("TYPE", "LAYERS", "ACTORS", "EDGES"))
            raise text.source.error(f"{line.strip()} is no section; they are like {known}", at)
        elif line.strip(" ,\t\n") and not line.lstrip().startswith(("--", "# ", "#\n")):
            try:
                fields = next(csv.reader([line.strip()], skipinitialspace=True))
            except csv.Error as error:
                raise text.source.error(f"the quoting is broken ({error})", at) from None
            yield at, section, [field.strip() for field in fields]


def _is_mistyped_heading(line: str) -> bool:
    """An actor may be a hashtag, so only what is close to a heading counts."""
    found = re.fullmatch(r"\s*#(?:([A-Za-z][A-Za-z _-]*)| ([A-Z][A-Z ]*))[\s,]*", line)
    names = [*_SECTIONS.split("|")[:-1], "EDGE ATTRIBUTES", "ACTOR ATTRIBUTES", "VERTEX ATTRIBUTES"]
    return bool(found and difflib.get_close_matches((found[1] or found[2]).upper(), names, 1, 0.8))


def read(text: Text) -> list[EdgeTable]:
    source, found = text.source, Builder(text.source, "multinet")
    multilayer = False
    attributes: dict[str | None, list[str]] = {}  # of edges: by layer, or None for all layers
    declared, of_actors = set(), []
    unused: dict[str, None] = {}
    for at, section, fields in _rows(text):  # these sections may stand below the edges
        if section == "TYPE":
            if fields[0].lower() not in ("multiplex", "multilayer"):
                raise source.error(f"the type is multiplex or multilayer, not {fields[0]!r}", at)
            multilayer = fields[0].lower() == "multilayer"
        elif section == "EDGE ATTRIBUTES" and len(fields) > 1:
            name = "weight" if fields[-2].lower() == "weight" else fields[-2]
            attributes.setdefault(fields[0] if len(fields) > 2 else None, []).append(name)
        elif section == "ACTOR ATTRIBUTES":
            of_actors.append(fields[0])
            found.texts.update(fields[:1] * (fields[-1].upper() == "STRING"))
        elif section == "LAYERS":
            declared.add(fields[0])
        elif section.endswith("ATTRIBUTES"):
            unused[f"#{section}"] = None
    if unused:
        source.note(f"sections not used: {', '.join(unused)}")

    for at, section, fields in _rows(text):
        edge = section.endswith("EDGES")
        between = section == "INTERLAYER EDGES" or (multilayer and section == "EDGES")
        needed = (4 if between else 3) if edge else 2 if section in ("VERTICES", "NODES") else 1
        if len(fields) < needed or "" in fields[:needed]:
            raise source.error(f"the row has too few fields for #{section}: it needs {needed}", at)
        if section == "LAYERS":
            found.layers.setdefault(fields[0], "")
        elif section in ("ACTORS", "VERTICES", "NODES"):
            found.vertex(fields[0])
            for key, value in zip(of_actors, fields[1:]) if section == "ACTORS" else ():
                found.of_vertices.setdefault(key, {})[fields[0]] = value
        elif edge:
            u, layer, v, other = fields[:4] if between else (fields[i] for i in (0, 2, 1, 2))
            names = [
                *(attributes.get(layer, []) if layer == other else []),
                *attributes.get(None, []),
            ]
            if any(fields[needed + len(names) :]):
                source.note(
                    f"some edges have more than the {needed + len(names)} fields that #TYPE and "
                    "#EDGE ATTRIBUTES provide for, and the rest was not used",
                    guess=True,
                )
            for own in (layer, other):
                if declared and own not in declared and own not in found.layers:
                    source.note(f"line {at} has the layer {own!r}, which #LAYERS lacks", True)
                found.layers.setdefault(own, "")
            cells = {"##layer": layer, "##other": other, **dict(zip(names, fields[needed:]))}
            found.edge(at, found.vertex(u), found.vertex(v), cells)
    return [found.table(layer="##layer", target_layer="##other", weight="weight")]
