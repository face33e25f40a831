"""What GraphML, GEXF and GML share: nodes and edges that carry named attributes."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple
from xml.parsers import expat

from ..source.files import Source
from ..source.text import Text
from ..tables import headers
from ..tables.cells import as_whole, number
from ..tables.parts import UNNAMED, Builder, EdgeTable

_LABELS = "name", "label", "Label"


class Cells(dict[str, str]):
    """The attributes of one node or edge. A list, or a value that changes in time, is several."""

    def __init__(self, defaults: Mapping[str, str] | None = None) -> None:
        super().__init__(defaults or {})
        self.stated: dict[str, list[str]] = {}

    def put(self, key: str, value: str) -> None:
        self.stated.setdefault(key, []).append(value)
        self[key] = value

    def several(self) -> Iterator[tuple[str, list[str]]]:
        for key, values in self.stated.items():
            if len(values) > 1 and len(values := list(dict.fromkeys(values))) > 1:
                yield key, values


class Graph(Builder):
    """One graph of a file."""

    def __init__(self, source: Source, format: str, name: str = "") -> None:
        super().__init__(source, format)
        self.name = name
        self._declared: set[str] = set()
        self._twice: tuple[str, int] | None = None

    def node(self, line: int, own: str, attributes: Mapping[str, str]) -> None:
        if own in self._declared:
            self._twice = self._twice or (own, line)  # refused later, if this graph is chosen
        self._declared.add(self.vertex(own))
        for key, value in attributes.items():
            self.of_vertices.setdefault(key, {})[own] = value

    def link(self, line: int, u: str, v: str, cells: Cells) -> None:
        """Add an edge, once for each layer that it is in."""
        rows: list[dict[str, str]] = [{}]
        for key, values in cells.several():
            if headers.layer_columns([key], [values]):
                rows = [{key: value} for value in values]
            elif headers.weight_column([key]) == 0:
                cells[key] = max(values, key=number)
                self.source.note(
                    f"where an edge has several values of {key}, the highest counts", True
                )
            else:
                self.source.note(f"where an edge has several values of {key}, the last counts")
        for row in rows:
            self.edge(line, u, v, {**cells, **row})

    def finish(self, source: Source, name: str) -> EdgeTable:
        self.source = source
        if self._twice:
            own, line = self._twice
            raise self.source.error(f"two nodes have the id {own!r}; give each its own", line)
        if label := next((key for key in _LABELS if key in self.of_vertices), None):
            self.vertices.update(labels := self.of_vertices.pop(label))
            self.of_vertices = {key: own for key, own in self.of_vertices.items() if own != labels}
        table = self.table(name, attributes=True)
        ends = table.columns[0].values + table.columns[1].values
        if strangers := [end for end in ends if end not in self._declared]:
            self.source.note(f"an edge ends in {strangers[0]!r}, which is no declared node", True)
        return table


def tables(source: Source, format: str, graphs: list[Graph]) -> list[EdgeTable]:
    if not graphs:
        raise source.error(f"it is {format}, but holds no graph")
    if len(graphs) == 1:
        return [graphs[0].finish(source, UNNAMED)]
    names = [graph.name or str(i) for i, graph in enumerate(graphs, 1)]
    parts = [source.chosen(name) for name in names]
    return [graph.finish(part, name) for graph, part, name in zip(graphs, parts, names) if part]


def numeral(text: str) -> str:
    """A value that its format says is a number. Programs write the name or layer 3 as 3.0."""
    return "" if text.lower().lstrip("+-") == "nan" else as_whole(text) or text


class Element(NamedTuple):
    line: int
    #: The tags from the root down to it, without their namespaces; only the last few.
    path: tuple[str, ...]
    attributes: dict[str, str]
    #: None where the element begins. Where it ends, the text before any child.
    text: str | None


def elements(text: Text) -> Iterator[Element]:
    """Each XML element twice: where it begins, and where it ends."""
    parser = expat.ParserCreate()
    parser.buffer_text = True
    open_: list[tuple[Element, list[str]]] = [(Element(0, (), {}, None), [])]
    found: list[Element] = []

    def begin(tag: str, attributes: dict[str, str]) -> None:
        path = (*open_[-1][0].path[-3:], tag.rpartition(":")[2])
        found.append(Element(parser.CurrentLineNumber, path, attributes, None))
        open_.append((found[-1], []))

    def end(tag: str) -> None:
        element, texts = open_.pop()
        found.append(Element(*element[:3], "".join(texts).strip()))

    def refuse(*declaration: Any) -> None:
        raise text.source.error("XML entities are not expanded; save the file without them")

    parser.StartElementHandler, parser.EndElementHandler = begin, end
    parser.CharacterDataHandler = lambda data: open_[-1][1].append(data)
    parser.EntityDeclHandler = refuse
    try:
        for line, block in text.blocks():
            parser.Parse(block.lstrip() if line == 1 else block)
            yield from found
            found.clear()
        parser.Parse("", True)
    except expat.ExpatError as error:
        cause = (
            f"the XML is broken ({expat.ErrorString(error.code)}), so igraph cannot read it either"
        )
        raise text.source.error(f"{cause}; export it again", error.lineno) from None
    yield from found


def required(source: Source, element: Element, key: str) -> str:
    if not (value := element.attributes.get(key, "").strip()):
        raise source.error(f"the <{element.path[-1]}> has no {key}", element.line)
    return value
