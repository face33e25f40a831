"""The edge lists that networkx writes, in which a dict of attributes follows the two ends."""

from __future__ import annotations

import ast
import re

from ..source.files import Source
from ..source.text import SIGNATURE_LENGTH, Text, words
from ..tables.cells import as_text
from ..tables.grids import MAJORITY
from ..tables.parsed import EdgeTable, EdgeTableBuilder

_LINES_EXAMINED = 2000
_FINAL_DICT = re.compile(r"(?P<delimiter>[\s,;|])(?P<dict>\{(?:['\"].*)?\})\s*$")
# numpy 2 prints a scalar together with its type, as in np.float64(0.5).
_NUMPY_SCALAR = re.compile(r"\bnp\.\w+\(([^()]*)\)")
# Python prints these floats in a form that is not a literal.
_NOT_FINITE = re.compile(r"(?<=: )(-?inf|nan)(?=[,}])")


def detect(text: Text) -> bool:
    """Return whether the first row or most rows end in a dict, and not all the dicts are empty."""
    rows = [line for line in text.head.split("\n")[:_LINES_EXAMINED] if line and line[0] != "#"]
    matches = [_FINAL_DICT.search(row[:SIGNATURE_LENGTH]) for row in rows]
    dicts = [match["dict"] for match in matches if match]
    if all(literal == "{}" for literal in dicts):
        return False
    return matches[0] is not None or len(dicts) > MAJORITY * len(rows)


def read(text: Text) -> list[EdgeTable]:
    """Read the edges, with a column for each key of the dicts."""
    source = text.source
    builder = EdgeTableBuilder(source, "networkx edge list")
    for line_number, line in text.lines():
        match = _FINAL_DICT.search(line)
        if match is None:
            if not line.strip() or line.lstrip().startswith("#"):
                continue
            ends = words(line)
        elif match["delimiter"] == " ":
            ends = words(line[: match.start()])
        else:
            ends = [end.strip() for end in line[: match.start()].split(match["delimiter"])]
        if len(ends) != 2:
            raise source.error(
                "a networkx edge list has two names before each dict; if names hold spaces, write "
                'it with delimiter="\\t"',
                line_number,
            )
        attributes = _parse_dict(source, match["dict"], line_number) if match else {}
        builder.edge(line_number, ends[0], ends[1], attributes)
    return [builder.table(attributes=True)]


def _parse_dict(source: Source, literal: str, line: int) -> dict[str, str]:
    """Return the keys and values of a printed dict as text. No code in it is ever run."""
    literal = _NUMPY_SCALAR.sub(r"\1", literal)
    literal = _NOT_FINITE.sub(r"'\1'", literal)
    try:
        return {as_text(key): as_text(value) for key, value in ast.literal_eval(literal).items()}
    except (ValueError, SyntaxError, TypeError, AttributeError, RecursionError, MemoryError):
        raise source.error(
            "the dict of this networkx edge list holds more than plain values; write it with "
            "data=False, or pass the graph itself",
            line,
        ) from None
