"""Write the layers of a subgraph as one GraphML multigraph.

igraph's writer is not used, because it would give the nodes the ids n0, n1 and so on, and it cannot
keep Gephi from merging the edges of different layers.
"""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..network.adapters import PlainGraph
from ..runtime.user_warnings import warn
from ..runtime.validation import is_integer
from .exports import full_text, number_text, replacing, valid_in_xml

# The file holds each vertex's name under both of these keys.
_NAME_KEYS = "name", "label"
# Gephi reads these node attributes as instructions for drawing. It makes no column for them, and
# it drops the values that do not fit.
_RESERVED_BY_GEPHI = (
    *("label", "nodelabel", "size"),
    *("x", "y", "z", "xpos", "ypos", "zpos"),
    *("color", "r", "g", "b"),
)
# Every node table in Cytoscape has these columns already.
_RESERVED_BY_CYTOSCAPE = "name", "shared name", "selected", "suid"

_XML_ESCAPES = str.maketrans(
    {
        "&": "&amp;",
        "<": "&lt;",
        ">": "&gt;",
        '"': "&quot;",
        "\t": "&#9;",
        "\n": "&#10;",
        "\r": "&#13;",
    }
)


class _GraphmlColumn(NamedTuple):
    """A node attribute, with its name and values escaped for XML."""

    key_id: str
    name: str
    graphml_type: str
    #: The value of each vertex, or None where it is missing.
    texts: Sequence[str | None]


def write_graphml(layers: Sequence[PlainGraph], path: Path) -> None:
    """Write layers that have the same vertices. Names and attributes come from the first."""
    _warn_of_zero_weights(layers)
    with replacing(path) as temporary, temporary.open("w", encoding="utf-8") as file:
        file.writelines(f"{line}\n" for line in _lines(layers))


def _warn_of_zero_weights(layers: Sequence[PlainGraph]) -> None:
    """Warn of the edges whose weight is 0 as a 32-bit float, which is how Gephi reads it."""
    smallest_weight = float(np.finfo(np.float32).smallest_subnormal)
    for layer in layers:
        count = np.count_nonzero(np.abs(layer.edges.weights) < smallest_weight)
        if count:
            warn(
                f"Gephi reads the weight of {count:,} of the edges of {layer.title} as 0, and may "
                "drop those edges; to keep them there, rescale the weights"
            )


def _lines(layers: Sequence[PlainGraph]) -> Iterator[str]:
    """Yield the lines of the file."""
    node_ids = _node_ids(layers[0].names or [])
    columns = _node_columns(layers[0])
    weight_type = _weight_type(layers)

    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    yield _key("graph", "layers", "layers", "string")
    for column in columns:
        yield _key("node", column.key_id, column.name, column.graphml_type)
    yield _key("edge", "layer", "layer", "string")
    if weight_type is not None:
        yield _key("edge", "weight", "weight", weight_type)

    yield '<graph edgedefault="undirected">'
    # The layers are listed, because a layer may have no edge to carry its name.
    yield _data("layers", _escape_name(json.dumps([layer.title for layer in layers])))
    for vertex, node_id in enumerate(node_ids):
        data = "".join(_data(column.key_id, column.texts[vertex]) for column in columns)
        yield f'<node id="{node_id}">{data}</node>'
    for layer in layers:
        yield from _edge_lines(layer, node_ids, with_weights=weight_type is not None)
    yield "</graph>"
    yield "</graphml>"


def _edge_lines(layer: PlainGraph, node_ids: Sequence[str], with_weights: bool) -> Iterator[str]:
    """Yield an ``<edge>`` element for each edge of one layer."""
    title, edges = _escape_name(layer.title), layer.edges
    for u, v, weight in zip(edges.u.tolist(), edges.v.tolist(), edges.weights.tolist()):
        data = _data("layer", title)
        if with_weights:
            data += _data("weight", str(weight))
        # Gephi merges parallel edges unless they differ in kind, which it reads from `label`.
        yield f'<edge source="{node_ids[u]}" target="{node_ids[v]}" label="{title}">{data}</edge>'


def _key(domain: str, key_id: str, name: str, graphml_type: str) -> str:
    return f'<key id="{key_id}" for="{domain}" attr.name="{name}" attr.type="{graphml_type}"/>'


def _data(key_id: str, text: str | None) -> str:
    return "" if text is None else f'<data key="{key_id}">{text}</data>'


def _node_ids(names: Sequence[Any]) -> list[str]:
    """Return the names as ids if possible, because networkx knows a node only by its id."""
    usable_ids = {str(name).strip() for name in names} - {""}  # readers trim an id
    if len(usable_ids) == len(names):
        return [_escape_name(name) for name in names]
    return [f"n{vertex}" for vertex in range(len(names))]


def _weight_type(layers: Sequence[PlainGraph]) -> str | None:
    """Return the GraphML type of the edge weights, or None if no layer has weights."""
    weights = [layer.edges.w for layer in layers if layer.edges.w is not None]
    if not weights:
        return None
    return "double" if any(array.dtype.kind == "f" for array in weights) else "long"


def _node_columns(graph: PlainGraph) -> list[_GraphmlColumn]:
    """Return the columns for the vertices' names, and then one for each attribute."""
    names = [_escape_name(name) for name in graph.names or []]
    columns = [_GraphmlColumn(key, key, "string", names) for key in _NAME_KEYS]
    column_names = _column_names([str(key) for key in graph.attributes])
    # Key ids are numbered, since an attribute may have the name of an edge key such as "weight".
    for index, (column_name, values) in enumerate(zip(column_names, graph.attributes.values())):
        graphml_type = _graphml_type([value for value in values if value is not None])
        texts = [_value_text(value, graphml_type) for value in values]
        columns.append(_GraphmlColumn(f"v{index}", _escape_text(column_name), graphml_type, texts))
    return columns


def _column_names(keys: Sequence[str]) -> list[str]:
    """Return a name for each attribute under which Gephi and Cytoscape both keep it.

    A name that is blank, reserved or already used gets a suffix. The programs compare names without
    their case and their surrounding spaces.
    """
    taken = {"", *_RESERVED_BY_GEPHI, *_RESERVED_BY_CYTOSCAPE}
    names = []
    for name in keys:
        while name.strip().casefold() in taken:
            name += " (attribute)"
        taken.add(name.strip().casefold())
        names.append(name)
    return names


def _graphml_type(values: Sequence[Any]) -> str:
    """Return the narrowest GraphML type that holds all of the values."""
    if all(isinstance(value, (bool, np.bool_)) for value in values):
        return "boolean"
    if any(isinstance(value, np.timedelta64) for value in values):  # numpy calls these integers
        return "string"
    if all(is_integer(value) for value in values):
        return "long" if all(abs(int(value)) < 2**63 for value in values) else "string"
    if all(is_integer(value) or isinstance(value, (float, np.floating)) for value in values):
        return "double"
    return "string"


def _value_text(value: Any, graphml_type: str) -> str | None:
    """Return an attribute's value as escaped text, or None if it is missing."""
    if value is None:
        return None
    if graphml_type == "boolean":
        return "true" if value else "false"
    if graphml_type == "string":
        return _escape_text(full_text(value))
    return number_text(value)


def _escape_name(name: Any) -> str:
    """Escape a name for XML. A name must not change, so one that XML cannot hold is an error."""
    text = str(name)
    if valid_in_xml(text) != text:
        raise ValueError(f"XML cannot hold the name {text!a}; rename it, or write a .csv")
    return text.translate(_XML_ESCAPES)


def _escape_text(text: str) -> str:
    """Escape text for XML, and spell out the characters that XML cannot hold."""
    return valid_in_xml(text).translate(_XML_ESCAPES)
