"""GraphML, including the variants that yEd, graph-tool and networkx write.

igraph's reader is not used because it drops nested graphs, stores long integers as floats, and
refuses keys that have no type or are repeated.
"""

from __future__ import annotations

import json
from typing import NamedTuple

from ..source.files import Source
from ..source.text import Text
from ..tables.parsed import EdgeTable
from .markup import MarkupBuilder, chosen_tables, normalised_number
from .xml_events import XmlEvent, xml_events

_NUMBER_TYPES = "int", "long", "float", "double", "integer", "short"


class _Key(NamedTuple):
    """The declaration of an attribute. Its name is empty if it only describes yEd's drawing."""

    name: str
    type: str


def detect(text: Text) -> bool:
    """Return whether the text is XML with a ``graphml`` element."""
    return text.head.lstrip().startswith("<") and "<graphml" in text.head


def read(text: Text) -> list[EdgeTable]:
    """Return a table for each top-level graph."""
    parser = _GraphmlParser(text.source)
    for event in xml_events(text):
        parser.handle(event)
    return parser.tables()


class _GraphmlParser:
    """Turns the XML events of a GraphML file into a builder for each top-level graph."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._graphs: list[MarkupBuilder] = []
        self._keys: dict[str, _Key] = {}
        self._defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        # The <default> inside the <key> that is being read.
        self._key_default = ""
        # The attributes of each <graph>, <node> and <edge> that is open, outermost first.
        self._open_items: list[dict[str, str]] = []
        # The edgedefault of each <graph> that is open.
        self._edge_defaults: list[str] = []

    def handle(self, event: XmlEvent) -> None:
        """Process the start or the end of one element."""
        tag = event.tag
        if tag == "hyperedge":
            raise self._source.error(
                "a hyperedge has no two ends; save it as an edge for each pair", event.line
            )
        # Inside <data>, these tags belong to some other vocabulary.
        if tag in ("graph", "node", "edge") and "data" not in event.path:
            if event.text is None:
                self._start_item(event)
            else:
                self._end_item(event)
        # The data of a port is not that of its node.
        elif event.text is not None and "port" not in event.path:
            self._end_other(event, event.text)

    def _start_item(self, event: XmlEvent) -> None:
        tag = event.tag
        if not self._open_items:
            if tag != "graph":
                raise self._source.error(f"the <{tag}> stands in no <graph>", event.line)
            name = event.attributes.get("id", "")
            self._graphs.append(MarkupBuilder(self._source, "GraphML", name))
        elif tag == "graph":
            self._source.note("nested graphs were flattened, and each group is a vertex too")
        elif tag == "node":  # declared now, so that a group comes before its members
            self._graphs[-1].vertex(event.required(self._source, "id"))
        if tag == "graph":
            self._edge_defaults.append(event.attributes.get("edgedefault", ""))
        self._open_items.append(dict(self._defaults.get(tag, {})))

    def _end_item(self, event: XmlEvent) -> None:
        graph, attributes = self._graphs[-1], self._open_items.pop()
        if event.tag == "edge":
            u = graph.vertex(event.required(self._source, "source"))
            v = graph.vertex(event.required(self._source, "target"))
            graph.edge(event.line, u, v, attributes, undirected=self._is_undirected(event))
        elif event.tag == "node":
            graph.node(event.line, event.required(self._source, "id"), attributes)
        else:
            graph.layers.update(dict.fromkeys(_listed_layers(attributes), ""))
            self._edge_defaults.pop()

    def _is_undirected(self, edge: XmlEvent) -> bool:
        if "directed" in edge.attributes:
            return edge.attributes["directed"].lower() in ("false", "0")
        return self._edge_defaults[-1] == "undirected"

    def _end_other(self, event: XmlEvent, content: str) -> None:
        tag = event.tag
        if tag == "data":
            if self._open_items and content:
                self._store(self._open_items[-1], event.attributes.get("key", ""), content)
        elif tag in ("NodeLabel", "EdgeLabel"):  # yEd keeps labels in its drawing
            if self._open_items and content:
                self._open_items[-1].setdefault("label", " ".join(content.split()))
        elif event.path[-2:] == ("key", "default"):
            self._key_default = content
        elif tag == "key":
            self._declare_key(event)

    def _declare_key(self, event: XmlEvent) -> None:
        key_id, given = event.required(self._source, "id"), event.attributes
        fallback_name = "" if "yfiles.type" in given else key_id
        self._keys[key_id] = _Key(given.get("attr.name", fallback_name), given.get("attr.type", ""))
        for domain, defaults in self._defaults.items():
            if self._key_default and given.get("for", "all") in (domain, "all"):
                self._store(defaults, key_id, self._key_default)
        self._key_default = ""

    def _store(self, attributes: dict[str, str], key_id: str, value: str) -> None:
        """Store a value under its key's name, in a standard form for its key's type."""
        key = self._keys.get(key_id) or _Key(name=key_id, type="")
        if key.type in _NUMBER_TYPES:
            value = normalised_number(value)
        elif key.type == "boolean":
            value = value.title()
        if key.name:
            attributes[key.name] = value

    def tables(self) -> list[EdgeTable]:
        """Return the tables, once all events have been handled."""
        for graph in self._graphs:
            graph.text_attributes = {
                key.name for key in self._keys.values() if key.type == "string"
            }
        return chosen_tables(self._source, "GraphML", self._graphs)


def _listed_layers(graph_attributes: dict[str, str]) -> list[str]:
    """Return the layers that this package's own exports list, since a layer may have no edge."""
    try:
        names = json.loads(graph_attributes.get("layers", ""))
    except (ValueError, RecursionError):
        return []
    if isinstance(names, list) and all(isinstance(name, str) and name for name in names):
        return [name.strip() for name in names]
    return []
