"""Pajek's networks and projects, and Infomap's multilayer sections in the same frame."""

from __future__ import annotations

import html
import re

from ..source.files import Source
from ..source.text import Text, words
from ..tables.cells import in_natural_order, is_id, is_number, number
from ..tables.parts import UNNAMED, Builder, EdgeTable

# For each kind of edge section: the fields that a row must have, before an optional weight.
_INFOMAP = {"intra": 3, "inter": 3, "multilayer": 4, "multiplex": 4}
_FIELDS = {
    "arcs": 2, "edges": 2, "links": 2, "bipartite": 2, "arcslist": 1, "edgeslist": 1, "matrix": 1,
    **_INFOMAP,
}  # fmt: skip
# A project file's partitions and vectors have *Vertices sections of their own.
_NO_NETWORK = "partition", "vector", "permutation", "cluster", "hierarchy"
_START = re.compile(
    rf"^\s*\*(?:network|vertices|{'|'.join(_FIELDS)})\b", re.IGNORECASE | re.MULTILINE
)
_NETWORK = re.compile(r"^[ \t]*\*network\b(.*)", re.IGNORECASE | re.MULTILINE)
_RELATION = re.compile(r'\s:\s*(\d{1,50})\s*(?:"(.*)"|(.*))')
_REMARK = re.compile(r"(?<=\d)[#%].*|\s%.*")
_ENTITY = re.compile(r"&#(?:\d{1,7}|[xX][\da-fA-F]{1,6});")
_DEFAULT_RELATION = "0"


def detect(text: Text) -> bool:
    return _START.search(text.head) is not None


def read(text: Text) -> list[EdgeTable]:
    source = text.source
    networks, in_network, left_out = [_Network(source)], True, False
    names = [own.strip(' \t"') for _, block in text.blocks() for own in _NETWORK.findall(block)]
    parts = {name: source.chosen(name) for name in names if name and names[1:]}
    for at, line in text.lines():
        line = line.strip()
        if not line.startswith("*"):
            if in_network and line and line[0] not in "#%":
                networks[-1].read_row(line, at)
            continue
        keyword, *rest = line[1:].lower().replace(":", " :").split() or [""]
        if keyword in _NO_NETWORK:
            source.note(f"section not used: {line[:60]}")
            in_network = False
        elif keyword == "network":
            name = line[8:].strip(' \t"')
            part = parts.get(name, source)
            in_network, left_out = part is not None, part is None
            networks.append(_Network(part or source, name))
        elif in_network:
            if keyword == "vertices" and networks[-1].declared is not None:
                networks.append(_Network(source))
            networks[-1].begin_section(keyword, rest, line, at)
        elif keyword in _FIELDS and not left_out:
            raise source.error(f"*{keyword} stands below a partition or vector, in no network", at)
        # Each holds its declared vertices, however short the file is.
        if keyword == "vertices":
            source.check_vertices(sum(own.declared or 0 for own in networks[-1000:]), at)
    networks = [own for own in networks if own.declared is not None or len(own.found) or own.named]
    several = len(networks) > 1 or (parts and source.options.only)
    return [
        own.finish((own.name or str(i)) if several else UNNAMED)
        for i, own in enumerate(networks, 1)
    ]


def _label(text: str) -> str:
    """Pajek writes what is not ASCII as numbered entities."""
    return _ENTITY.sub(lambda found: html.unescape(found[0]), text).strip()


class _Network:
    def __init__(self, source: Source, name: str = "") -> None:
        self.source, self.name = source, name
        self.found = Builder(source, "Pajek")
        self.section = ""
        self.layer = _DEFAULT_RELATION
        #: Some relation has a number of its own.
        self.named = False
        self.declared: int | None = None
        #: How many vertices are of the first kind, in a two-mode network; else 0.
        self.first_mode = 0
        self.entries = 0
        self.listed: dict[str, None] = {}

    def begin_section(self, keyword: str, rest: list[str], line: str, at: int) -> None:
        self._end_section()
        self.section = keyword
        if keyword == "vertices":
            counts = [int(word) if is_id(word) else 0 for word in [*rest, "", ""][:2]]
            self.declared, self.first_mode = counts[0], counts[1] * (counts[1] < counts[0])
        elif keyword in _INFOMAP:
            self.found.format = "Infomap"
        elif keyword in _FIELDS:
            relation = _RELATION.search(line.replace(":", " :", 1))
            self.layer = self._relation(relation[1], at) if relation else _DEFAULT_RELATION
            if relation and (label := _label(relation[2] or relation[3] or "")):
                if self.found.layers[self.layer] not in ("", label):
                    raise self.source.error(f"relation {self.layer} has two names; keep one", at)
                self.found.layers[self.layer] = label
        else:
            raise self.source.error(
                f"the section *{keyword} is not read; save the network with *Vertices and "
                "*Edges, *Arcs, *Intra or *Multilayer",
                at,
            )

    def _shape(self) -> tuple[int, int]:
        n = self.declared or 0
        return self.first_mode or n, n - self.first_mode

    def _end_section(self) -> None:
        rows, columns = self._shape()
        if self.section == "matrix" and self.entries != rows * columns:
            raise self.source.error(
                f"a *Matrix has {self.entries} values, and not {rows} rows of {columns}"
            )
        self.entries = 0

    def _relation(self, own: str, at: int) -> str:
        if not own:
            raise self.source.error("a relation needs a number before its colon", at)
        own, self.named = str(int(own)) if is_id(own) else own, True
        self.found.layers.setdefault(own, "")
        return own

    def read_row(self, line: str, at: int) -> None:
        section, layer = self.section, self.layer
        fields = words(line if section == "vertices" else _REMARK.sub("", line))
        if not fields:
            return
        if section == "vertices":
            own = self._vertex(fields[0], at)
            self.listed[self.found.vertex(own, _label("".join(fields[1:2])), at)] = None
            return
        if not section:  # Infomap takes what comes before any heading for links
            if not (len(fields) > 1 and is_id(fields[0]) and is_id(fields[1])):
                self.source.note(f"line {at} was skipped as a title: {line[:60]!r}", guess=True)
                return
            section = "links"
        if fields[0].endswith(":"):  # this one row belongs to another relation
            layer, fields = self._relation(fields[0][:-1], at), fields[1:]
        needed = _FIELDS[section]
        if len(fields) < needed:
            raise self.source.error(f"the row has too few fields: *{section} needs {needed}", at)
        if section.endswith("list"):
            for v in fields[1:]:
                self._edge(at, fields[0], v, "1", layer, layer)
        elif section == "matrix":
            self._read_entries(fields, at)
        else:
            # A word after the ends is a drawing option or a span of time, not a weight.
            weight, *rest = fields[needed:] or ["1"]
            if not (is_number(weight) or weight[:1].isdigit() or weight.lower() in ("nan", "na")):
                weight, rest = "1", [weight, *rest]
            if any(word.startswith("[") for word in rest):
                self.source.note("spans of time were not used, so edges of all times count", True)
            elif rest:
                self.source.note("what follows an edge's weight, such as its colour, was not used")
            if section in _INFOMAP:
                order = {"intra": (0, 1, 0, 2), "inter": (0, 1, 2, 1)}.get(section, range(4))
                layer, u, other, v = (fields[i] for i in order)
                self._edge(at, u, v, weight, self._relation(layer, at), self._relation(other, at))
            else:
                self._edge(at, fields[0], fields[1], weight, layer, layer)

    def _read_entries(self, fields: list[str], at: int) -> None:
        """A long row may go on in the next line, but a line does not run into the next row."""
        rows, columns = self._shape()
        row, column = divmod(self.entries, columns or 1)
        if column + len(fields) > columns or row >= rows:
            raise self.source.error(f"the row does not fit a matrix of {rows} by {columns}", at)
        self.entries += len(fields)
        self.found.layers.setdefault(self.layer, "")
        for v, weight in enumerate(fields, self.first_mode + column + 1):
            if number(weight) != 0 and (v != row + 1 or number(weight) > 0):
                self._edge(at, str(row + 1), str(v), weight, self.layer, self.layer)

    def _edge(self, at: int, u: str, v: str, weight: str, layer: str, other: str) -> None:
        self.found.layers.setdefault(layer, "")
        ends = (self.found.vertex(self._vertex(end, at)) for end in (u, v))
        self.found.edge(at, next(ends), next(ends), {"layer": layer, "to": other, "weight": weight})

    def _vertex(self, own: str, at: int) -> str:
        if not is_id(own):
            raise self.source.error(f"{own!r} is no vertex number", at)
        own = str(int(own))
        # Infomap's ids need not run from 1, but then *Vertices lists them.
        beyond = self.declared and int(own) > self.declared and own not in self.listed
        if beyond and self.section != "vertices":
            raise self.source.error(f"vertex {own} is not among the {self.declared} declared", at)
        return own

    def finish(self, name: str) -> EdgeTable:
        self._end_section()
        found, declared = self.found, self.declared or 0
        if len(self.listed) < declared:
            lowest = 0 if "0" in found.vertices else 1
            for own in range(lowest, lowest + declared):
                found.vertex(str(own))
        found.vertices = {own: found.vertices[own] for own in in_natural_order(found.vertices)}
        if self.named:
            found.layers = {own: found.layers[own] for own in in_natural_order(found.layers)}
            return found.table(name, layer="layer", target_layer="to", weight="weight")
        found.layers = {UNNAMED: ""} if found.layers or name else {}
        table = found.table(name, weight="weight")
        table.header = []  # the other columns are our own
        return table
