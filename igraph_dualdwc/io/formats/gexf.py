"""Gephi's GEXF format."""

from __future__ import annotations

from ..source.files import Source
from ..source.text import Text
from ..tables.parsed import EdgeTable
from .markup import Attributes, MarkupBuilder, OpenElement, chosen_tables
from .xml_events import XmlEvent, xml_events

# The XML attributes that limit an edge or a value to some time.
_TIME_ATTRIBUTES = {"start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals"}
# The XML attributes of a <node> or <edge> that are read as its data.
_BUILT_IN_ATTRIBUTES = "label", "kind", "type", "weight"


def detect(text: Text) -> bool:
    """Return whether the text is XML with a ``gexf`` element."""
    return text.head.lstrip().startswith("<") and "<gexf" in text.head


def read(text: Text) -> list[EdgeTable]:
    """Return a table for each graph."""
    parser = _GexfParser(text.source)
    for event in xml_events(text):
        if event.text is None:
            parser.start(event)
        else:
            parser.end(event)
    return chosen_tables(text.source, "GEXF", parser.graphs)


class _GexfParser:
    """Turns the XML events of a GEXF file into a builder for each graph."""

    def __init__(self, source: Source) -> None:
        self.graphs: list[MarkupBuilder] = []
        self._source = source
        self._default_edge_type = ""
        # The title of each declared attribute, by its class ("node" or "edge") and its id.
        self._titles: dict[tuple[str, str], str] = {}
        self._defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {"weight": "1"}}
        # The class and the title of the attribute that was declared last.
        self._declared_class = ""
        self._declared_title = ""
        self._open_items: list[OpenElement] = []

    def start(self, event: XmlEvent) -> None:
        """Process the start of an element."""
        tag, given = event.tag, event.attributes
        if tag in ("edge", "spell", "attvalue") and not _TIME_ATTRIBUTES.isdisjoint(given):
            self._source.warn("spans of time were not used, so edges of all times count")
        if tag in ("node", "edge"):
            self._start_item(event)
        elif tag == "attvalue" and self._open_items:
            item = self._open_items[-1]
            attribute_id = given.get("for") or given.get("id", "")
            title = self._titles.get((item.tag, attribute_id), attribute_id)
            item.attributes.add(title, given.get("value", "").strip())
        elif tag == "graph":
            self.graphs.append(MarkupBuilder(self._source, "GEXF", given.get("name", "")))
            self._default_edge_type = given.get("defaultedgetype", "undirected")
        elif tag == "attributes":
            self._declared_class = given.get("class", "")
        elif tag == "attribute":
            self._declare_attribute(event)

    def end(self, event: XmlEvent) -> None:
        """Process the end of an element."""
        if event.tag == "edge":
            self._end_edge(event)
        elif event.tag == "node":
            node_id = event.required(self._source, "id")
            self.graphs[-1].node(event.line, node_id, self._open_items.pop().attributes)
        elif event.text and event.path[-2:] == ("attribute", "default"):
            defaults = self._defaults.setdefault(self._declared_class, {})
            defaults[self._declared_title] = event.text

    def _declare_attribute(self, event: XmlEvent) -> None:
        attribute_id = event.required(self._source, "id")
        title = event.attributes.get("title") or attribute_id
        if self._declared_class == "edge" and title.casefold() == "weight":
            title = "weight"  # so that it replaces the built-in weight
        self._declared_title = title
        self._titles[self._declared_class, attribute_id] = title
        is_text = event.attributes.get("type") == "string"
        if self.graphs and self._declared_class == "node" and is_text:
            self.graphs[-1].text_attributes.add(title)

    def _start_item(self, event: XmlEvent) -> None:
        tag, given = event.tag, event.attributes
        if not self.graphs:
            raise self._source.error(f"the GEXF <{tag}> stands in no <graph>", event.line)
        built_in = {key: given[key].strip() for key in _BUILT_IN_ATTRIBUTES if key in given}
        self._open_items.append(OpenElement(tag, Attributes(self._defaults[tag] | built_in)))
        if tag == "node":  # declared now, so that it comes before any nodes inside it
            self.graphs[-1].vertex(event.required(self._source, "id"))

    def _end_edge(self, event: XmlEvent) -> None:
        graph, attributes = self.graphs[-1], self._open_items.pop().attributes
        u = graph.vertex(event.required(self._source, "source"))
        v = graph.vertex(event.required(self._source, "target"))
        edge_type = event.attributes.get("type", self._default_edge_type)
        graph.edge_in_each_layer(event.line, u, v, attributes, undirected=edge_type == "undirected")
        if edge_type == "mutual" and u != v:  # it stands for an arc in each direction
            graph.edge_in_each_layer(event.line, v, u, attributes, undirected=False)
