"""What GraphML, GEXF and GML have in common: nodes and edges that carry named attributes."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ..source.files import Source
from ..tables import headers
from ..tables.cells import as_whole, number
from ..tables.parsed import UNNAMED, EdgeTable, EdgeTableBuilder

# The node attributes that may hold the vertex's name, in order of preference.
_LABEL_ATTRIBUTES = "name", "label", "Label"


class Attributes(dict[str, str]):
    """The attributes of one node or edge, each with the last value that the file gives it.

    A file gives several values for a list, or for an attribute that changes over time.
    """

    def __init__(self, defaults: Mapping[str, str] | None = None) -> None:
        super().__init__(defaults or {})
        self._stated_values: dict[str, list[str]] = {}

    def add(self, key: str, value: str) -> None:
        """Set an attribute, and remember any values that the file gave it before."""
        self._stated_values.setdefault(key, []).append(value)
        self[key] = value

    def with_several_values(self) -> Iterator[tuple[str, list[str]]]:
        """Yield each attribute that was given different values, together with those values."""
        for key, values in self._stated_values.items():
            if len(values) > 1 and len(set(values)) > 1:
                yield key, list(dict.fromkeys(values))


class OpenElement(NamedTuple):
    """A node, an edge or another element whose end has not been reached."""

    tag: str
    attributes: Attributes


class MarkupBuilder(EdgeTableBuilder):
    """Builds the table for one graph of a GraphML, GEXF or GML file."""

    def __init__(self, source: Source, format: str, name: str = "") -> None:
        super().__init__(source, format)
        self.name = name
        self._declared_nodes: set[str] = set()
        # The line on which each id was declared for the second time.
        self._repeats: dict[str, int] = {}

    def node(self, line: int, node_id: str, attributes: Mapping[str, str]) -> None:
        """Declare a node with its attributes."""
        # A repeated id is refused only in `finish`, since the caller may leave this graph out.
        if node_id in self._declared_nodes:
            self._repeats.setdefault(node_id, line)
        self._declared_nodes.add(self.vertex(node_id))
        for key, value in attributes.items():
            self.vertex_attributes.setdefault(key, {})[node_id] = value

    def edge_in_each_layer(
        self, line: int, u: str, v: str, attributes: Attributes, *, undirected: bool | None
    ) -> None:
        """Add an edge whose attributes may have several values, once for each of its layers."""
        layer_attributes: list[dict[str, str]] = [{}]
        for key, values in attributes.with_several_values():
            if headers.layer_columns([key], [values]):
                layer_attributes = [{key: value} for value in values]
            elif headers.weight_column([key]) is not None:
                attributes[key] = max(values, key=number)
                self.source.warn(f"where an edge has several values of {key}, the highest counts")
            else:
                self.source.note(f"where an edge has several values of {key}, the last counts")
        for layer_attribute in layer_attributes:
            self.edge(line, u, v, attributes | layer_attribute, undirected=undirected)

    def finish(self, source: Source, name: str) -> EdgeTable:
        """Return the table. ``source`` is the part of the file that messages will refer to."""
        self.source = source
        if self._repeats:
            node_id, line = next(iter(self._repeats.items()))
            raise source.error(f"two nodes have the id {node_id!r}; give each its own", line)
        self._take_labels_from_attributes()
        table = self.table(name, attributes=True)
        ends = table.columns[0].values + table.columns[1].values
        if undeclared := [end for end in ends if end not in self._declared_nodes]:
            source.warn(f"an edge ends in {undeclared[0]!r}, which is no declared node")
        return table

    def _take_labels_from_attributes(self) -> None:
        """Use the preferred attribute for the labels, and drop it together with any copies."""
        for label_attribute in _LABEL_ATTRIBUTES:
            if label_attribute in self.vertex_attributes:
                labels = self.vertex_attributes[label_attribute]
                self.vertices.update(labels)
                self.vertex_attributes = {
                    key: values
                    for key, values in self.vertex_attributes.items()
                    if values != labels
                }
                return


def chosen_tables(source: Source, format: str, graphs: list[MarkupBuilder]) -> list[EdgeTable]:
    """Return the table of a file's only graph, or of those graphs that ``only`` chooses."""
    if not graphs:
        raise source.error(f"it is {format}, but holds no graph")
    if len(graphs) == 1:
        return [graphs[0].finish(source, UNNAMED)]
    names = [graph.name or str(position) for position, graph in enumerate(graphs, start=1)]
    # All the graphs are offered first, so that an error in one can list the others.
    parts = [source.chosen(name) for name in names]
    return [graph.finish(part, name) for graph, part, name in zip(graphs, parts, names) if part]


def normalised_number(text: str) -> str:
    """Return a value that the file declares to be a number, with 3.0 as ``3`` and NaN as empty.

    This matters because programs write the name or the layer 3 as a float.
    """
    if text.lower().lstrip("+-") == "nan":
        return ""
    return as_whole(text) or text
