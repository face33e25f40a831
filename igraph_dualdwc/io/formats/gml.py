"""GML: keys with values, where a value may be a list of more in brackets.

igraph's reader is not used: it holds long integers as floats, and reads only a file's first graph.
"""

from __future__ import annotations

import html
import re
from collections.abc import Iterator

from ..source.text import Text
from ..tables.parts import EdgeTable
from .markup import Cells, Graph, numeral, tables

_START = re.compile(
    r"""(?: \s | \#[^\n]*\n
      | (?!graph\b)[a-z]\w*[ \t]+(?:"[^"]*"|[-+.\d]+(?=\s))
      | (?:creator|version|comment)[ \t]+[^"\s\d.+-][^\n]*\n
    )*graph\s*\[""",
    re.IGNORECASE | re.VERBOSE,
)
_TOKEN = re.compile(r'"[^"]*"?|#.*|[\[\]\n]|[^\s\[\]"]+')
_ENTITY = re.compile(r"&(?:#\d{1,7}|#[xX][\da-fA-F]{1,6}|[a-zA-Z]{2,8});")
# networkx writes a list by repeating its key, and begins a list of one with this.
_LIST_MARK = "_networkx_list_start"


def detect(text: Text) -> bool:
    return _START.match(text.head[:5000]) is not None


def _tokens(text: Text) -> Iterator[tuple[int, str]]:
    line = 1
    for found in _TOKEN.finditer("".join(block for _, block in text.blocks())):
        token = found[0]
        if token[0] == '"' and token.count('"') < 2:
            raise text.source.error("a GML string is never closed; check its quotes", line)
        if token[0] not in "#\n":
            yield line, token
        line += token.count("\n")


def read(text: Text) -> list[EdgeTable]:
    source, tokens = text.source, _tokens(text)
    graphs: list[Graph] = []
    open_ = [("", Cells())]
    for line, key in tokens:
        if key == "]":
            if len(open_) == 1:
                raise source.error("this ] closes no GML list", line)
            kind, cells = open_.pop()
            in_graph = len(open_) == 2 and open_[1][0] == "graph"
            if in_graph and kind == "node":
                graphs[-1].node(line, cells.pop("id", f"line {line}"), cells)
            elif in_graph and kind == "edge":
                if not (cells.get("source") and cells.get("target")):
                    raise source.error("the GML edge lacks its source or its target", line)
                graphs[-1].link(line, cells.pop("source"), cells.pop("target"), cells)
            elif kind == "graph" and len(open_) == 1:
                graphs[-1].name = cells.get("name") or cells.get("label", "")
            elif kind == "labelgraphics" and "text" in cells:  # yEd's
                open_[-1][1].setdefault("label", cells["text"])
            elif kind in ("node", "edge"):
                raise source.error(f"the GML {kind} stands in no graph of the top level", line)
            continue
        value = next(tokens, (line, "]"))[1]
        if value == "]" or not (key[0].isalpha() or key[0] == "_"):
            raise source.error(f"{key[:40]!r} is no GML key with a value", line)
        if value == "[":
            open_.append((key.lower(), Cells()))
            if len(open_) == 2 and key.lower() == "graph":
                graphs.append(Graph(source, "GML"))
            continue
        quoted = value[0] == '"'
        value = (
            _ENTITY.sub(lambda m: html.unescape(m[0]), value[1:-1]) if quoted else numeral(value)
        )
        if key in ("id", "source", "target") and open_[-1][1].get(key, value) != value:
            raise source.error(f"the GML list has two values for {key}", line)
        if quoted and graphs and open_[-1][0] == "node":
            graphs[-1].texts.add(key)
        if value != _LIST_MARK:
            open_[-1][1].put(key, value.strip())
    if len(open_) > 1:
        raise source.error(f"the GML list {open_[-1][0]!r} is never closed; the file is cut short")
    return tables(source, "GML", graphs)
