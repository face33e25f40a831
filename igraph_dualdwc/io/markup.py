"""GraphML and GML, through igraph's readers."""

from __future__ import annotations

import contextlib
import html
import os
import re
from collections.abc import Callable, Iterator
from typing import IO, Any

import igraph as ig
import numpy as np

from ..network.igraph_edges import endpoints
from . import headers
from .contents import UNNAMED, Contents, by_layer
from .options import flag
from .source import Source
from .text import Text
from .values import in_natural_order, is_edge

_GML = re.compile(r"(?:\s*(?:#.*|(?:Creator|Version|comment)\b.*)\n)*\s*graph\s*\[")
_DECLARATION = re.compile(r"^\s*<\?xml[^>]*\?>")


def looks_like_graphml(text: Text) -> bool:
    return text.head.lstrip().startswith("<") and "<graphml" in text.head


def looks_like_gml(text: Text) -> bool:
    return _GML.match(text.head[:5000]) is not None


def read_graphml(text: Text) -> Contents:
    if "<!ENTITY" in text.head:
        raise text.source.error("XML entities are not expanded; save the file without them")
    graph = _load(text, ig.Graph.Read_GraphML)
    if "id" in graph.vertex_attributes():  # igraph leaves this one entity in XML attributes
        graph.vs["id"] = [str(own).replace("&#38;", "&") for own in graph.vs["id"]]
    return _contents("GraphML", text.source, graph, str)


def read_gml(text: Text) -> Contents:
    def unescape(value: str) -> str:  # igraph decodes only the named entities
        return re.sub(r"&#\w+;", lambda entity: html.unescape(entity[0]), value)

    return _contents("GML", text.source, _load(text, ig.Graph.Read_GML), unescape)


@contextlib.contextmanager
def _as_utf8_file(text: Text) -> Iterator[IO[bytes] | str]:
    """igraph reads only from the operating system's files, so give it one that is in memory."""
    if not hasattr(os, "memfd_create"):
        path = text.source.path
        if text.encoding != "utf-8" or path.lower().endswith(".gz") or not os.path.isfile(path):
            raise text.source.error("on this system, unpack the file and save it as UTF-8 first")
        yield path
        return
    with open(os.memfd_create("dualdwc"), "w+b") as file:
        for at, line in text.lines():
            # The declaration may name an encoding that the text no longer has.
            file.write((_DECLARATION.sub("", line) if at < 5 else line).encode())
        file.seek(0)
        yield file


def _load(text: Text, reader: Callable[[Any], ig.Graph]) -> ig.Graph:
    with _as_utf8_file(text) as file:
        try:
            return reader(file)
        except (ig.InternalError, ValueError, NotImplementedError, OverflowError) as error:
            cause = re.sub(r"^Error at \S+ ", "", " ".join(str(error).split()))
            raise text.source.error(f"igraph cannot read it: {cause}") from None


def _contents(
    format: str, source: Source, graph: ig.Graph, decode: Callable[[str], str]
) -> Contents:
    def texts(values: list[Any]) -> list[str]:
        # igraph holds every number as a float, and a missing one as NaN.
        whole = (int(v) if isinstance(v, float) and v.is_integer() else v for v in values)
        return ["" if v is None or v != v else decode(str(v)).strip() for v in whole]

    held = graph.vertex_attributes()
    ids = texts(graph.vs["id"]) if "id" in held else []
    if "" in ids or len(set(ids)) < graph.vcount():
        ids = [str(i) for i in range(graph.vcount())]
    label = next((key for key in ("name", "label", "Label") if key in held), None)
    contents = Contents(format, ids, {}, dict(zip(ids, texts(graph.vs[label]) if label else [])))

    keys = graph.edge_attributes()
    values = [texts(graph.es[key]) for key in keys]
    keep = np.ones(graph.ecount(), bool)
    if (weight := headers.weight_column(keys)) is not None:
        keep[:] = [not value or is_edge(source, value, None) for value in values[weight]]
        contents.zero_weight = int((~keep).sum())
    layers = [UNNAMED] * graph.ecount()
    if (j := _layer_attribute(source, keys, values)) is not None:
        layers, contents.columns = values[j], f"layer={keys[j]}"
        if "" in layers:
            raise source.error(f"edge {layers.index('')} has no {keys[j]!r}; give each a layer")
    names = in_natural_order(dict.fromkeys(layers)) or [UNNAMED]
    index = {name: i for i, name in enumerate(names)}
    layer = np.array([index[name] for name in layers], np.int32)
    contents.layers = by_layer(names, layer[keep], *(ends[keep] for ends in endpoints(graph)))
    return contents


def _layer_attribute(source: Source, keys: list[str], values: list[list[str]]) -> int | None:
    if given := source.options.columns:
        named = [item.partition("=")[2].strip() for item in given if item.startswith("layer=")]
        if named and named[0] not in keys:
            raise source.error(f"the edges have no attribute {named[0]!r}; they have {keys}")
        return keys.index(named[0]) if named else None
    found = headers.layer_columns(keys, values)
    choice = flag("columns", "layer=NAME")
    if len(found) > 1:
        names = " and ".join(repr(keys[j]) for j in found)
        raise source.error(f"the edge attributes {names} could each be the layer; give {choice}")
    if not found and (others := [key for key in keys if key not in ("id", "weight")]):
        source.note(
            f"edge attributes not used: {', '.join(others)}; if one is the layer, give {choice}"
        )
    return found[0] if found else None
