"""UCINET's DL: full and half matrices, edge lists and node lists, in one mode or two."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from ...network.multiplex import Values
from ..source.files import Source
from ..source.text import Text
from ..tables import cells
from ..tables.parts import UNNAMED, Builder, EdgeTable, ParsedMatrix

_START = re.compile(
    r"\s*dl(?:[ \t]*\n\s*|[ ,\t]+)(?:n[rcm]?\s*=|n[rcm]?\s+\d|format|labels)", re.IGNORECASE
)
_TOKEN = re.compile(r'"([^"]*)"|([^\s,"]+)')
_PHRASE = re.compile(
    r"""[\s,]*(?:
        (?P<size>n[rcm]?)(?:\s*=\s*|\s+)(?P<count>\d{1,30})\b
      | format(?:\s*=\s*|\s+)(?P<format>\w+)
      | diagonal(?:\s*=\s*|\s+)(?P<diagonal>present|absent)\b
      | (?:(?P<whose>row|col|matrix|level)\w*\s+)?labels\s*
        (?:[=:]?[ \t]*(?P<embedded>embedded)\b\s*:?|[:=])
      | "(?P<quoted>[^"]*)" | (?P<word>[^\s,"=]+)
    )""",
    re.IGNORECASE | re.VERBOSE,
)
_DATA = re.compile(r"(?<![\w\"])data\s*[:=]", re.IGNORECASE)
_SHORT = {
    "fm": "fullmatrix", "uh": "upperhalf", "lh": "lowerhalf", "el1": "edgelist1",
    "el2": "edgelist2", "nl1": "nodelist1", "nl2": "nodelist2", "edgelist": "edgelist1",
    "nodelist": "nodelist1",
}  # fmt: skip

Lines = Iterator[tuple[int, list[str]]]


def detect(text: Text) -> bool:
    return _START.match(text.head) is not None


@dataclass
class _Head:
    rows: int = 0
    columns: int = 0
    count: int = 1
    format: str = "fullmatrix"
    diagonal: bool = True
    #: By "row", "col" and "matrix".
    labels: dict[str, list[str]] = field(default_factory=dict)
    embedded: set[str] = field(default_factory=set)

    def name(self, t: int) -> str:
        names = self.labels.get("matrix", [])
        return names[t] if t < len(names) else str(t + 1) if self.count > 1 else UNNAMED


def _head(source: Source, text: str) -> _Head:
    head, at = _Head(), text.lower().index("dl") + 2
    listing: list[str] | None = None
    listed: dict[str, list[re.Match[str]]] = {}
    matches: list[re.Match[str]] = []
    while found := _PHRASE.match(text, at):
        at = found.end()
        if found["size"] and listing is not None and "=" not in found[0]:
            listing += [found["size"], found["count"]]  # labels that only look like a size
        elif size := (found["size"] or "").lower():
            head.rows = int(found["count"]) if size in ("n", "nr") else head.rows
            head.columns = int(found["count"]) if size in ("n", "nc") else head.columns
            head.count = int(found["count"]) if size == "nm" else head.count
        elif found["format"]:
            head.format = _SHORT.get(found["format"].lower(), found["format"].lower())
        elif found["diagonal"]:
            head.diagonal = found["diagonal"].lower() == "present"
        elif found["word"] is None and found["quoted"] is None:
            whose = (found["whose"] or "").lower().replace("level", "matrix")
            sides, listing = [whose] if whose else ["row", "col"], []
            head.embedded.update(sides if found["embedded"] else ())
            head.labels.update(dict.fromkeys(sides, listing))
            listed.update(dict.fromkeys(sides, matches := []))
        elif listing is None:
            raise source.error(
                f"{found[0].strip()[:40]!r} is no word of a UCINET header that we know"
            )
        else:
            listing.append(found["word"] or found["quoted"].strip())
            matches.append(found)
    if text[at:].strip(" ,\t\n") or 0 in (head.rows, head.columns, head.count):
        raise source.error(
            "a UCINET header needs N=, or NR= and NC=, and only words that it defines"
        )
    source.check_vertices(max(head.rows, head.columns, head.count))
    for side, count in ("row", head.rows), ("col", head.columns), ("matrix", head.count):
        if len(head.labels.get(side, [])) in (0, count):
            continue
        # Labels with spaces and no quotes can still be told apart by lines or by commas.
        written = "".join(found[0] for found in listed[side])
        spaced = [own for part in re.split("[,\n]", written) if (own := part.strip(' \t"'))]
        if len(spaced) != count:
            raise source.error(
                f"the UCINET header has {len(head.labels[side])} labels for {count}; put a label "
                "that has spaces in double quotes"
            )
        head.labels[side] = spaced
    return head


def read(text: Text) -> list[ParsedMatrix] | list[EdgeTable]:
    source, lines, above = text.source, text.lines(), []
    for at, line in lines:
        if found := _DATA.search(line):
            rest = itertools.chain([(at, line[found.end() :])], lines)
            above.append(line[: found.start()])
            break
        above.append(line)
    if not found or "dl" not in "".join(above[:100]).lower():
        raise source.error("a UCINET file begins with DL, and has DATA: above its values")
    head = _head(source, "".join(above))
    data = ((at, [a.strip() or b for a, b in _TOKEN.findall(line)]) for at, line in rest)
    if head.format in ("fullmatrix", "upperhalf", "lowerhalf"):
        return _matrices(source, head, (token for _, tokens in data for token in tokens))
    if head.format[:-1] in ("edgelist", "nodelist") and head.format[-1] in "12":
        return [_table(source, head, data)]
    raise source.error(f"UCINET's format {head.format} is not read; export a full matrix")


def _matrices(source: Source, head: _Head, tokens: Iterator[str]) -> list[ParsedMatrix]:
    def take(count: int) -> list[str]:
        taken = list(itertools.islice(tokens, count))
        if len(taken) < count:
            raise source.error(f"the UCINET data is too short for {promised}")
        return taken

    def rows(down: list[str]) -> Iterator[Values]:
        for i in range(head.rows):
            down += take("row" in head.embedded)
            given = np.arange(i if head.format == "upperhalf" else 0, head.columns)
            given = given[: i + 1] if head.format == "lowerhalf" else given
            given = given if head.diagonal else given[given != i]
            row = np.zeros(head.columns)
            row[given] = cells.weights(source, take(len(given)))
            yield row

    promised = f"{head.count} matrices of {head.rows} by {head.columns}"
    if head.rows != head.columns and head.format != "fullmatrix":
        raise source.error("half a UCINET matrix needs as many rows as columns")
    if head.count > 1 and head.rows * head.columns == 1:
        raise source.error("a UCINET matrix needs at least two vertices")
    found = []
    for t in range(head.count):
        down: list[str] = []
        across = take(head.columns) if "col" in head.embedded else head.labels.get("col")
        part = source.about(f"matrix {head.name(t)}") if head.count > 1 else source
        matrix = ParsedMatrix.of_rows(part, "UCINET DL", rows(down), head.columns)
        if head.format != "fullmatrix":
            off = matrix.rows != matrix.columns
            matrix.rows, matrix.columns, matrix.values = (
                np.r_[matrix.rows, matrix.columns[off]],
                np.r_[matrix.columns, matrix.rows[off]],
                np.r_[matrix.values, matrix.values[off]],
            )
        matrix.down, matrix.across = down or head.labels.get("row") or None, across or None
        if not (matrix.down or matrix.across) and head.rows == head.columns:
            matrix.down = [str(i) for i in range(1, head.rows + 1)]  # as its edge lists count
        matrix.name, matrix.two_mode = head.name(t), True
        found.append(matrix)
    if any(token != "\x1a" for token in tokens):
        raise source.error(f"the UCINET data is too long for {promised}")
    return found


def _table(source: Source, head: _Head, data: Lines) -> EdgeTable:
    source.check_layers(head.count, max(head.rows, head.columns))
    found, two_mode, t = Builder(source, "UCINET DL"), head.format.endswith("2"), 0
    sides = [("row", head.rows), ("col", head.columns) if two_mode else ("row", head.rows)]
    # An id is a place on one side. Embedded labels take the places in turn.
    places: dict[str, dict[str, int]] = {side: {} for side, _ in sides}
    for side, own in places.items():
        own.update((label, i) for i, label in enumerate(head.labels.get(side, []), 1))

    def place(token: str, end: int, at: int) -> str:
        side, count = sides[end]
        if side in head.embedded:
            number = places[side].setdefault(token, len(places[side]) + 1)
        else:
            number = int(token) if cells.is_id(token) else places[side].get(token, 0)
        if not 1 <= number <= count:
            raise source.error(f"{token!r} is not among UCINET's {count} declared vertices", at)
        return str(number + (head.rows if side == "col" else 0))

    for at, tokens in data:
        if tokens == ["!"]:
            t += 1
        elif tokens and t >= head.count:
            raise source.error(f"the UCINET data has more than NM={head.count} lists", at)
        elif tokens:
            listed = head.format.startswith("node")
            if not listed and len(tokens) > 3:
                raise source.error("a row of a UCINET edge list has two ends and a value", at)
            weight = "1" if listed or len(tokens) < 3 else tokens[2]
            u = place(tokens[0], 0, at)
            for v in tokens[1 : None if listed else 2]:
                found.edge(at, u, place(v, 1, at), {"layer": str(t + 1), "weight": weight})
    for side, count in dict(sides).items():
        labels, first = {i: label for label, i in places[side].items()}, head.rows * (side == "col")
        found.vertices.update((str(first + i), labels.get(i, "")) for i in range(1, count + 1))
    if head.name(0):
        found.layers = {str(t + 1): head.name(t) for t in range(head.count)}
    table = found.table(layer="layer" if found.layers else None, weight="weight")
    table.header = []
    return table
