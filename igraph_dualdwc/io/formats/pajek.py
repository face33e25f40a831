"""Pajek's networks and projects, and Infomap's multilayer files, which extend that syntax.

A file consists of sections, each under a heading such as ``*Vertices`` or ``*Edges``. Pajek calls
a layer a *relation*. A project file holds several networks, and also partitions and vectors.
"""

from __future__ import annotations

import html
import re

from ..source.files import Source
from ..source.text import Text, words
from ..tables.cells import in_natural_order, is_id, is_number, number
from ..tables.grids import Row, note_titles
from ..tables.parsed import UNNAMED, EdgeTable, EdgeTableBuilder

# For each kind of edge section, the number of fields that a row has before an optional weight.
_INFOMAP_SECTIONS = {"intra": 3, "inter": 3, "multilayer": 4, "multiplex": 4}
_EDGE_SECTIONS = {
    "arcs": 2,
    "edges": 2,
    "links": 2,
    "bipartite": 2,
    "arcslist": 1,
    "edgeslist": 1,
    "matrix": 1,
    **_INFOMAP_SECTIONS,
}
# The objects of a project file that are not networks. They have *Vertices sections too.
_OTHER_OBJECTS = "partition", "vector", "permutation", "cluster", "hierarchy"
_ANY_HEADING = re.compile(
    rf"^\s*\*(?:network|vertices|{'|'.join(_EDGE_SECTIONS)})\b", re.IGNORECASE | re.MULTILINE
)
_NETWORK_HEADING = re.compile(r"^[ \t]*\*network\b(.*)", re.IGNORECASE | re.MULTILINE)
# The relation in a heading such as: *Arcs :2 "advice"
_RELATION = re.compile(r'\s:\s*(?P<id>\d{1,50})\s*(?:"(?P<quoted>.*)"|(?P<bare>.*))')
_TRAILING_COMMENT = re.compile(r"(?<=\d)[#%].*|\s%.*")
_ENTITY = re.compile(r"&#(?:\d{1,7}|[xX][\da-fA-F]{1,6});")
# The limit on vertices is checked on so many recent networks, which keeps it from being quadratic.
_NETWORKS_COUNTED = 1000
_DEFAULT_RELATION = "0"


def detect(text: Text) -> bool:
    """Return whether some line near the top is one of the format's headings."""
    return _ANY_HEADING.search(text.head) is not None


def read(text: Text) -> list[EdgeTable]:
    """Return a table for each network that ``only`` chooses."""
    source = text.source
    parts = _sources_of_networks(text)
    networks = [_PajekNetwork(source)]
    # Lines are skipped inside a partition or vector, and inside a network that was not chosen.
    is_skipping = is_unchosen = False
    for line_number, line in text.lines():
        line = line.strip()
        if not line.startswith("*"):
            if line and line[0] not in "#%" and not is_skipping:
                networks[-1].read_row(line, line_number)
            continue

        keyword = _heading_words(line)[0]
        if keyword in _OTHER_OBJECTS:
            source.note(f"section not used: {line[:60]}")
            is_skipping = True
        elif keyword == "network":
            name = line[len("*network") :].strip(' \t"')
            part = parts.get(name, source)
            is_skipping = is_unchosen = part is None
            networks.append(_PajekNetwork(part or source, name))
        elif not is_skipping:
            if keyword == "vertices" and networks[-1].vertex_count is not None:
                networks.append(_PajekNetwork(source))
            networks[-1].begin_section(line, line_number)
        elif keyword in _EDGE_SECTIONS and not is_unchosen:
            raise source.error(
                f"*{keyword} stands below a partition or vector, in no network", line_number
            )
        if keyword == "vertices":
            # Every network will hold all its declared vertices, however short the file is.
            total = sum(network.vertex_count or 0 for network in networks[-_NETWORKS_COUNTED:])
            source.check_vertices(total, line_number)

    networks = [network for network in networks if not network.is_empty()]
    needs_names = len(networks) > 1 or (parts and source.options.only)
    return [
        network.finish((network.name or str(position)) if needs_names else UNNAMED)
        for position, network in enumerate(networks, start=1)
    ]


def _sources_of_networks(text: Text) -> dict[str, Source | None]:
    """Map each network's name to its source, or to None if ``only`` leaves it out.

    A file with only one network has nothing to choose from, and gives an empty dict.
    """
    names = [
        name.strip(' \t"') for _, block in text.blocks() for name in _NETWORK_HEADING.findall(block)
    ]
    if len(names) < 2:
        return {}
    return {name: text.source.chosen(name) for name in names if name}


def _heading_words(heading: str) -> list[str]:
    """Return a heading's keyword, which may be empty, and its arguments, all in lower case."""
    return heading.removeprefix("*").lower().replace(":", " :").split() or [""]


def _decode_label(label: str) -> str:
    """Decode the numbered entities in which Pajek writes characters outside ASCII."""
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), label).strip()


class _PajekNetwork:
    """Collects the sections of one network."""

    def __init__(self, source: Source, name: str = "") -> None:
        self.name = name
        #: The number after *Vertices, or None until that heading is met.
        self.vertex_count: int | None = None
        self._source = source
        self._builder = EdgeTableBuilder(source, "Pajek")
        # In a two-mode network, the number of vertices of the first kind. Otherwise 0.
        self._first_mode_count = 0
        self._listed_vertices: set[str] = set()
        self._has_relations = False
        # The keyword and the relation of the current section.
        self._section = ""
        self._relation = _DEFAULT_RELATION
        # The number of entries that the current *Matrix section has had.
        self._entry_count = 0

    def is_empty(self) -> bool:
        """Return whether the network has no declaration and no edge."""
        return self.vertex_count is None and not len(self._builder) and not self._has_relations

    def begin_section(self, heading: str, line: int) -> None:
        """End the current section, and begin the one under this heading."""
        self._end_section()
        keyword, *arguments = _heading_words(heading)
        self._section = keyword
        if keyword == "vertices":
            counts = [int(word) if is_id(word) else 0 for word in arguments[:2]]
            self.vertex_count = counts[0] if counts else 0
            if len(counts) == 2 and counts[1] < counts[0]:
                self._first_mode_count = counts[1]
        elif keyword in _INFOMAP_SECTIONS:
            self._builder.format = "Infomap"
        elif keyword in _EDGE_SECTIONS:
            self._relation = self._relation_of_heading(heading, line)
        else:
            raise self._source.error(
                f"the section *{keyword} is not read; save the network with *Vertices and "
                "*Edges, *Arcs, *Intra or *Multilayer",
                line,
            )

    def _relation_of_heading(self, heading: str, line: int) -> str:
        """Return the id of the heading's relation, and record any label that it gives it."""
        match = _RELATION.search(heading.replace(":", " :", 1))
        if match is None:
            return _DEFAULT_RELATION
        relation = self._declare_relation(match["id"], line)
        if label := _decode_label(match["quoted"] or match["bare"] or ""):
            if self._builder.layers[relation] not in ("", label):
                raise self._source.error(f"relation {relation} has two names; keep one", line)
            self._builder.layers[relation] = label
        return relation

    def _declare_relation(self, written: str, line: int) -> str:
        """Record a relation, and return its id without leading zeros."""
        if not written:
            raise self._source.error("a relation needs a number before its colon", line)
        relation = str(int(written)) if is_id(written) else written
        self._has_relations = True
        self._builder.layers.setdefault(relation, "")
        return relation

    def _matrix_shape(self) -> tuple[int, int]:
        n = self.vertex_count or 0
        if self._first_mode_count:
            return self._first_mode_count, n - self._first_mode_count
        return n, n

    def _end_section(self) -> None:
        rows, columns = self._matrix_shape()
        if self._section == "matrix" and self._entry_count != rows * columns:
            raise self._source.error(
                f"a *Matrix has {self._entry_count} values, and not {rows} rows of {columns}"
            )
        self._entry_count = 0

    def read_row(self, text: str, line: int) -> None:
        """Read one line of the current section."""
        if self._section == "vertices":
            self._read_vertex(words(text), line)
            return
        fields = words(_TRAILING_COMMENT.sub("", text))
        if not fields:
            return
        # Infomap reads the rows above the first heading as links.
        if not self._section and not (len(fields) > 1 and is_id(fields[0]) and is_id(fields[1])):
            note_titles(self._source, [Row(line, [text])])
            return
        section = self._section or "links"

        relation = self._relation
        if fields[0].endswith(":"):  # this one row belongs to another relation
            relation = self._declare_relation(fields.pop(0).removesuffix(":"), line)
        needed = _EDGE_SECTIONS[section]
        if len(fields) < needed:
            raise self._source.error(f"the row has too few fields: *{section} needs {needed}", line)

        if section in ("arcslist", "edgeslist"):
            for neighbour in fields[1:]:
                self._add_edge(line, fields[0], neighbour, weight="1", layer=relation)
        elif section == "matrix":
            self._read_matrix_entries(fields, line)
        elif section in _INFOMAP_SECTIONS:
            self._read_infomap_link(fields[:needed], self._weight(fields[needed:]), line)
        else:
            weight = self._weight(fields[needed:])
            self._add_edge(line, fields[0], fields[1], weight=weight, layer=relation)

    def _read_vertex(self, fields: list[str], line: int) -> None:
        """Read a vertex's number and label. Its coordinates and drawing options are ignored."""
        if fields:
            vertex = self._vertex_id(fields[0], line)
            label = _decode_label(fields[1]) if len(fields) > 1 else ""
            self._listed_vertices.add(self._builder.vertex(vertex, label, line))

    def _weight(self, fields: list[str]) -> str:
        """Return the weight among the fields that follow an edge's ends, or else "1"."""
        if not fields:
            return "1"
        first = fields[0]
        # A damaged number counts as a weight, so that it is refused later and not ignored.
        if is_number(first) or first[:1].isdigit() or first.lower() in ("nan", "na"):
            weight, unused = first, fields[1:]
        else:
            weight, unused = "1", fields
        if any(word.startswith("[") for word in unused):
            self._source.warn("spans of time were not used, so edges of all times count")
        elif unused:
            self._source.note("what follows an edge's weight, such as its colour, was not used")
        return weight

    def _read_infomap_link(self, fields: list[str], weight: str, line: int) -> None:
        if self._section == "intra":
            layer, u, v = fields
            target_layer = layer
        elif self._section == "inter":
            layer, u, target_layer = fields
            v = u
        else:
            layer, u, target_layer, v = fields
        layer = self._declare_relation(layer, line)
        target_layer = self._declare_relation(target_layer, line)
        self._add_edge(line, u, v, weight=weight, layer=layer, target_layer=target_layer)

    def _read_matrix_entries(self, fields: list[str], line: int) -> None:
        """Read a line of a matrix. A row may take several lines, but a line has only one row."""
        row_count, column_count = self._matrix_shape()
        row, column = divmod(self._entry_count, column_count or 1)
        if column + len(fields) > column_count or row >= row_count:
            raise self._source.error(
                f"the row does not fit a matrix of {row_count} by {column_count}", line
            )
        if "0" in self._listed_vertices:
            raise self._source.error("a *Matrix counts from 1, but *Vertices lists a 0", line)
        self._entry_count += len(fields)
        self._builder.layers.setdefault(self._relation, "")
        u = row + 1
        for v, weight in enumerate(fields, start=self._first_mode_count + column + 1):
            value = number(weight)
            # The diagonal may hold anything. Only a positive number there is a loop.
            is_edge = value > 0 if u == v else value != 0
            if is_edge:
                self._add_edge(line, str(u), str(v), weight=weight, layer=self._relation)

    def _add_edge(
        self, line: int, u: str, v: str, *, weight: str, layer: str, target_layer: str = ""
    ) -> None:
        builder = self._builder
        builder.layers.setdefault(layer, "")
        u = builder.vertex(self._vertex_id(u, line))
        v = builder.vertex(self._vertex_id(v, line))
        attributes = {"layer": layer, "to": target_layer or layer, "weight": weight}
        builder.edge(line, u, v, attributes, undirected=self._section in ("edges", "edgeslist"))

    def _vertex_id(self, written: str, line: int) -> str:
        """Check a vertex number, and return it without leading zeros."""
        if not is_id(written):
            raise self._source.error(f"{written!r} is no vertex number", line)
        vertex_number = int(written)
        vertex = str(vertex_number)
        # Infomap's numbers need not run from 1 to n, but then *Vertices lists them.
        count, listed = self.vertex_count, self._listed_vertices
        if not count or vertex in listed or self._section == "vertices":
            return vertex
        highest = count - 1 if "0" in listed else count
        if vertex_number > highest or len(listed) >= count:
            raise self._source.error(f"vertex {vertex} is not among the {count} declared", line)
        if vertex_number == 0:
            self._source.warn(
                "an edge ends in vertex 0, though Pajek counts from 1; if 0 stands for no vertex, "
                "delete it, and otherwise list it under *Vertices"
            )
        return vertex

    def finish(self, name: str) -> EdgeTable:
        """Return the table, which also has the vertices that were counted but never listed."""
        self._end_section()
        builder, vertex_count = self._builder, self.vertex_count or 0
        if len(self._listed_vertices) < vertex_count:
            lowest = 0 if "0" in builder.vertices else 1
            for vertex_number in range(lowest, lowest + vertex_count):
                builder.vertex(str(vertex_number))
        builder.vertices = _sorted_by_id(builder.vertices)
        if self._has_relations:
            builder.layers = _sorted_by_id(builder.layers)
            return builder.table(name, layer="layer", target_layer="to", weight="weight")
        builder.layers = {UNNAMED: ""} if builder.layers or name else {}
        table = builder.table(name, weight="weight")
        table.header = []  # the layer columns are not the file's, so none is reported as unused
        return table


def _sorted_by_id(labels: dict[str, str]) -> dict[str, str]:
    return {key: labels[key] for key in in_natural_order(labels)}
