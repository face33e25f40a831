"""GML, which consists of keys and values. A value may be a list of further ones, in brackets.

igraph's reader is not used because it stores long integers as floats, and reads only the first
graph of a file.
"""

from __future__ import annotations

import html
import re
from collections.abc import Iterator

from ..source.files import Source
from ..source.text import SIGNATURE_LENGTH, Text
from ..tables.parsed import EdgeTable
from .markup import Attributes, MarkupBuilder, OpenElement, chosen_tables, normalised_number

_START = re.compile(
    r"""(?: \s
      | \#[^\n]*\n                                              # a comment
      | (?!graph\b)[a-z]\w*[ \t]+(?:"[^"]*"|[-+.\d]+(?=\s))     # a key with a string or number
      | (?:creator|version|comment)[ \t]+[^"\s\d.+-][^\n]*\n    # a key with unquoted text
    )*graph\s*\[""",
    re.IGNORECASE | re.VERBOSE,
)
# A token is a string, a comment, a bracket, a newline or a bare word.
_TOKEN = re.compile(r'"[^"]*"?|#.*|[\[\]\n]|[^\s\[\]"]+')
_ENTITY = re.compile(r"&(?:#\d{1,7}|#[xX][\da-fA-F]{1,6}|[a-zA-Z]{2,8});")
# networkx writes a Python list by repeating its key. A list of one item begins with this value.
_NETWORKX_LIST_START = "_networkx_list_start"


def detect(text: Text) -> bool:
    """Return whether the text opens a ``graph`` list, with only simple keys before it."""
    return _START.match(text.head[:SIGNATURE_LENGTH]) is not None


def read(text: Text) -> list[EdgeTable]:
    """Return a table for each top-level graph."""
    parser = _GmlParser(text.source)
    tokens = _tokens(text)
    for line, key in tokens:
        if key == "]":
            parser.close_list(line)
            continue
        _, value = next(tokens, (line, "]"))
        if value == "]" or not (key[0].isalpha() or key[0] == "_"):
            raise text.source.error(f"{key[:40]!r} is no GML key with a value", line)
        if value == "[":
            parser.open_list(key.lower())
        else:
            parser.add_value(line, key, value)
    return parser.tables()


def _tokens(text: Text) -> Iterator[tuple[int, str]]:
    """Yield each key, value and bracket with its line number. A string keeps its quotes."""
    line = 1
    for match in _TOKEN.finditer("".join(block for _, block in text.blocks())):
        token = match[0]
        if token[0] == '"' and token.count('"') < 2:
            raise text.source.error("a GML string is never closed; check its quotes", line)
        if token[0] not in "#\n":
            yield line, token
        line += token.count("\n")


class _GmlParser:
    """Turns the keys, values and lists of a GML file into a builder for each top-level graph."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._graphs: list[MarkupBuilder] = []
        # Outermost first. The first stands for the file itself, and is never closed.
        self._open_lists = [OpenElement("", Attributes())]

    def open_list(self, key: str) -> None:
        if key == "graph" and len(self._open_lists) == 1:
            self._graphs.append(MarkupBuilder(self._source, "GML"))
        self._open_lists.append(OpenElement(key, Attributes()))

    def add_value(self, line: int, key: str, token: str) -> None:
        """Add a string or a number to the innermost open list."""
        list_key, attributes = self._open_lists[-1]
        if token[0] == '"':
            value = _ENTITY.sub(lambda entity: html.unescape(entity[0]), token[1:-1])
            if self._graphs and list_key == "node":
                self._graphs[-1].text_attributes.add(key)
        else:
            value = normalised_number(token)
        if key in ("id", "source", "target") and attributes.get(key, value) != value:
            raise self._source.error(f"the GML list has two values for {key}", line)
        if value != _NETWORKX_LIST_START:
            attributes.add(key, value.strip())

    def close_list(self, line: int) -> None:
        """Close the innermost open list, and store the node, edge or graph that it describes."""
        if len(self._open_lists) == 1:
            raise self._source.error("this ] closes no GML list", line)
        key, attributes = self._open_lists.pop()
        parent, depth = self._open_lists[-1], len(self._open_lists)
        if key in ("node", "edge") and not (depth == 2 and parent.tag == "graph"):
            raise self._source.error(f"the GML {key} stands in no graph of the top level", line)
        if key == "node":
            self._graphs[-1].node(line, attributes.pop("id", f"line {line}"), attributes)
        elif key == "edge":
            u, v = attributes.pop("source", ""), attributes.pop("target", "")
            if not (u and v):
                raise self._source.error("the GML edge lacks its source or its target", line)
            # Gephi states the direction on each edge.
            undirected = attributes["directed"] == "0" if "directed" in attributes else None
            self._graphs[-1].edge_in_each_layer(line, u, v, attributes, undirected=undirected)
        elif key == "graph" and depth == 1:
            self._graphs[-1].name = attributes.get("name") or attributes.get("label", "")
            self._graphs[-1].undirected_by_default = attributes.get("directed", "0") == "0"
        elif key == "labelgraphics" and "text" in attributes:  # yEd keeps labels in its drawing
            parent.attributes.setdefault("label", attributes["text"])

    def tables(self) -> list[EdgeTable]:
        """Return the tables, once all tokens have been handled."""
        if len(self._open_lists) > 1:
            key = self._open_lists[-1].tag
            raise self._source.error(f"the GML list {key!r} is never closed; the file is cut short")
        return chosen_tables(self._source, "GML", self._graphs)
