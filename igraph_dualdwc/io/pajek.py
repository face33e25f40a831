"""Pajek's ``.net`` with several relations, and Infomap's multilayer sections in the same frame."""

from __future__ import annotations

import re

from .contents import UNNAMED, Collector, Contents
from .source import Source
from .text import Text, words
from .values import in_natural_order, is_edge, is_id, is_number

# For each kind of edge section: the fields that a row must have, before an optional weight.
_INFOMAP = {"intra": 3, "inter": 3, "multilayer": 4, "multiplex": 4}
_FIELDS = {
    "arcs": 2,
    "edges": 2,
    "links": 2,
    "arcslist": 1,
    "edgeslist": 1,
    "matrix": 1,
    **_INFOMAP,
}
# A project file's partitions and vectors have *Vertices sections of their own.
_NO_NETWORK = "partition", "vector", "permutation", "cluster", "hierarchy"
_START = re.compile(
    rf"^\s*\*(?:network|vertices|{'|'.join(_FIELDS)})\b", re.IGNORECASE | re.MULTILINE
)
_RELATION = re.compile(r'\s:\s*(\d+)\s*(?:"(.*)"|(.*))')


def looks_like_pajek(text: Text) -> bool:
    return _START.search(text.head) is not None


def read(text: Text) -> Contents:
    reader = _Reader(text.source)
    for at, line in text.lines():
        line = line.strip()
        if line.startswith("*"):
            reader.begin_section(line, at)
        elif line and line[0] not in "#%" and (fields := words(line)):
            reader.read_row(fields, at)
    return reader.finish()


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.found = Collector("Pajek")
        self.section = ""
        self.layer = UNNAMED
        self.declared: int | None = None
        self.matrix_row = 0
        self.in_network = True
        self.listed: dict[str, None] = {}

    def begin_section(self, line: str, at: int) -> None:
        keyword, *rest = line[1:].lower().replace(":", " :").split() or [""]
        self.in_network = keyword == "network" or (self.in_network and keyword not in _NO_NETWORK)
        self.section = keyword if self.in_network else ""
        if not self.in_network or keyword == "network":
            return
        if keyword == "vertices":
            if self.declared is not None:
                raise self.source.error("a second network begins; save each in its own file", at)
            self.declared = int(rest[0]) if rest and is_id(rest[0]) else 0
            self.source.check_vertices(self.declared, at)
        elif keyword in _INFOMAP:
            self.found.contents.format = "Infomap"
        elif keyword in _FIELDS:
            relation = _RELATION.search(line.replace(":", " :", 1))
            self.layer, self.matrix_row = relation[1] if relation else UNNAMED, 0
            if relation:
                self.found.layer(self.layer)
                if label := (relation[2] or relation[3] or "").strip():
                    self.found.contents.layer_labels[self.layer] = label
        else:
            raise self.source.error(
                f"the section *{keyword} is not read; save the network with *Vertices and "
                "*Edges, *Arcs, *Intra or *Multilayer",
                at,
            )

    def read_row(self, fields: list[str], at: int) -> None:
        section, layer = self.section, self.layer
        if section == "vertices":
            own = self._vertex(fields[0], at)
            self.listed[own] = None
            self.found.contents.vertex_labels[own] = fields[1].strip() if fields[1:] else ""
        if section not in _FIELDS:
            return
        if fields[0].endswith(":"):  # this one row belongs to another relation
            layer, fields = fields[0][:-1], fields[1:]
        needed = _FIELDS[section]
        if len(fields) < needed:
            raise self.source.error(f"the row has too few fields: *{section} needs {needed}", at)
        if section.endswith("list"):
            for v in fields[1:]:
                self.found.edge(layer, self._vertex(fields[0], at), self._vertex(v, at))
            return
        if section == "matrix":
            self._read_matrix_row(fields, at)
            return
        # A word after the ends is a drawing option, not a weight.
        weight = fields[needed] if fields[needed:] and is_number(fields[needed]) else "1"
        other = None
        if section == "intra":
            layer, u, v = fields[:3]
        elif section == "inter":
            layer, u, other, v = *fields[:3], fields[1]
        elif section in _INFOMAP:
            layer, u, other, v = fields[:4]
        else:
            u, v = fields[:2]
        present = is_edge(self.source, weight, at)
        self.found.edge(layer, self._vertex(u, at), self._vertex(v, at), present, other)

    def _read_matrix_row(self, fields: list[str], at: int) -> None:
        if len(fields) != self.declared:
            raise self.source.error(
                f"the row has {len(fields)} values for {self.declared or 0} vertices", at
            )
        self.matrix_row += 1
        u = self._vertex(str(self.matrix_row), at)
        self.found.layer(self.layer)
        for v, weight in enumerate(fields, 1):
            if is_edge(self.source, weight, at):
                self.found.edge(self.layer, u, str(v))

    def _vertex(self, own: str, at: int) -> str:
        if not is_id(own):
            raise self.source.error(f"{own!r} is no vertex number", at)
        own = str(int(own))
        # Infomap's ids need not run from 1, but then *Vertices lists them.
        beyond = self.declared and int(own) > self.declared and own not in self.listed
        if beyond and self.section != "vertices":
            raise self.source.error(f"vertex {own} is not among the {self.declared} declared", at)
        return own

    def finish(self) -> Contents:
        declared = self.declared or 0
        for own in self.listed:
            self.found.vertex(own)
        if len(self.listed) < declared:
            lowest = 0 if self.found.has_vertex("0") else 1
            for number in range(lowest, lowest + declared):
                self.found.vertex(str(number))
        contents = self.found.finish(in_natural_order)
        if len(contents.layers) > 1 and UNNAMED in contents.layers:
            contents.layers["0"] = contents.layers.pop(UNNAMED)  # Pajek's own number for it
        contents.layers = {
            name: contents.layers[name] for name in in_natural_order(contents.layers)
        }
        return contents
