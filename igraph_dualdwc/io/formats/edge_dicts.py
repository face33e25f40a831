"""networkx's edge lists, where a dict of attributes follows the two ends."""

from __future__ import annotations

import ast
import re

from ..source.text import Text, words
from ..tables.cells import as_text
from ..tables.parts import Builder, EdgeTable

_DICT = re.compile(r"([\s,;|])(\{(?:['\"].*)?\})\s*$")
# numpy 2 prints a scalar with its type.
_SCALAR = re.compile(r"\bnp\.\w+\(([^()]*)\)")
_NOT_FINITE = re.compile(r"(?<=: )(-?inf|nan)(?=[,}])")


def detect(text: Text) -> bool:
    rows = [line for line in text.head.split("\n")[:2000] if line.strip() and line[0] != "#"]
    dicts = [found[2] if (found := _DICT.search(line[:5000])) else "" for line in rows]
    usual = any(dicts[:1]) or 2 * dicts.count("") < len(dicts)
    return usual and any(len(own) > 2 for own in dicts)


def read(text: Text) -> list[EdgeTable]:
    source, found = text.source, Builder(text.source, "networkx edge list")
    for at, line in text.lines():
        parts = _DICT.search(line)
        if not line.strip() or (line.lstrip().startswith("#") and not parts):
            continue
        front = line[: parts.start()] if parts else line
        spaced = not parts or parts[1] == " "
        ends = words(front) if spaced or not parts else [e.strip() for e in front.split(parts[1])]
        if len(ends) != 2:
            raise source.error(
                "a networkx edge list has two names before each dict; if names hold spaces, write "
                'it with delimiter="\\t"',
                at,
            )
        literal = _NOT_FINITE.sub(r"'\1'", _SCALAR.sub(r"\1", parts[2])) if parts else "{}"
        try:
            cells = {as_text(k): as_text(v) for k, v in ast.literal_eval(literal).items()}
        except (ValueError, SyntaxError, TypeError, AttributeError, RecursionError, MemoryError):
            raise source.error(
                "the dict of this networkx edge list holds more than plain values; write it with "
                "data=False, or pass the graph itself",
                at,
            ) from None
        found.edge(at, ends[0], ends[1], cells)
    return [found.table(attributes=True)]
