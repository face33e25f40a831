"""GraphML, also as yEd, graph-tool and networkx write it.

igraph's reader is not used: it drops nested graphs, holds long integers as floats, and refuses
keys that are untyped or repeated.
"""

from __future__ import annotations

import contextlib
import json

from ..source.text import Text
from ..tables.parts import EdgeTable
from .markup import Graph, elements, numeral, required, tables

_NUMBERS = "int", "long", "float", "double", "integer", "short"


def detect(text: Text) -> bool:
    return text.head.lstrip().startswith("<") and "<graphml" in text.head


def read(text: Text) -> list[EdgeTable]:
    source = text.source
    keys: dict[str, tuple[str, str]] = {}  # by id: the name and the type
    defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
    graphs: list[Graph] = []
    open_: list[dict[str, str]] = []  # the attributes of the graphs, nodes and edges in hand
    default = None

    def typed(key: str, value: str) -> dict[str, str]:
        name, kind = keys.get(key, (key, ""))
        value = (
            numeral(value) if kind in _NUMBERS else value.title() if kind == "boolean" else value
        )
        return {name: value} if name else {}

    for element in elements(text):
        line, path, given, value = element
        tag = path[-1]
        if tag == "hyperedge":
            raise source.error(
                "a hyperedge has no two ends; save it as an edge for each pair", line
            )
        if tag in ("graph", "node", "edge") and "data" not in path[:-1]:
            if tag != "graph" and not open_:
                raise source.error(f"the <{tag}> stands in no <graph>", line)
            if value is None:
                if not open_:
                    graphs.append(Graph(source, "GraphML", given.get("id", "")))
                elif tag == "graph":
                    source.note("nested graphs were flattened, and each group is a vertex too")
                elif tag == "node":
                    graphs[-1].vertex(required(source, element, "id"))
                open_.append(dict(defaults.get(tag, {})))
                continue
            own = open_.pop()
            if tag == "edge":
                u, v = (
                    graphs[-1].vertex(required(source, element, e)) for e in ("source", "target")
                )
                graphs[-1].edge(line, u, v, own)
            elif tag == "graph":
                graphs[-1].layers.update(_listed_layers(own))
            else:
                graphs[-1].node(line, given["id"].strip(), own)
        elif value is None or "port" in path:  # a port's label is not its node's
            continue
        elif path[-2:] == ("key", "default"):
            default = value
        elif tag == "key":
            key = required(source, element, "id")
            drawing = "yfiles.type" in given
            keys[key] = given.get("attr.name", "" if drawing else key), given.get("attr.type", "")
            for domain in defaults if default else ():
                if given.get("for", "all") in (domain, "all"):
                    defaults[domain].update(typed(key, default or ""))
            default = None
        elif tag == "data" and open_ and value:
            open_[-1].update(typed(given.get("key", ""), value))
        elif tag in ("NodeLabel", "EdgeLabel") and open_ and value:
            open_[-1].setdefault("label", " ".join(value.split()))
    for graph in graphs:
        graph.texts = {name for name, kind in keys.values() if kind == "string"}
    return tables(source, "GraphML", graphs)


def _listed_layers(attributes: dict[str, str]) -> dict[str, str]:
    """Our own files list their layers, since one may have no edge."""
    with contextlib.suppress(ValueError, RecursionError):
        listed = json.loads(attributes.get("layers", ""))
        if isinstance(listed, list) and all(isinstance(name, str) and name for name in listed):
            return dict.fromkeys((name.strip() for name in listed), "")
    return {}
