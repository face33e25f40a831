"""Files of labels: those that CoMuNe, muxViz, Gephi and Netzschleuder put beside an edge list, and
the caller's names for a bare matrix."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any, NamedTuple

from ..formats.delimited import Delimited
from ..source.files import Source
from ..source.text import Text
from ..tables.cells import is_id, typed
from ..tables.grids import Grid, Row
from ..tables.headers import endpoint_columns, plain

_SIDE = re.compile(r"(?:(.*)[_.-])?(layers|nodes|layout)\.(?:txt|csv|tsv)(?:\.gz)?", re.IGNORECASE)
_EDGE_ENDING = re.compile(r"(?:^|[_.-])(?:multiplex|multilayer|edges|edgelist)$", re.IGNORECASE)
_ID_WORDS = "nodeid", "layerid", "id", "index", "node", "layer", "vertex"
_LABEL_WORDS = "nodelabel", "layerlabel", "label", "name", "nodename", "layername"


def may_be_one(name: str) -> bool:
    return _SIDE.fullmatch(name) is not None


def is_list_of_ids(rows: Grid) -> bool:
    """Whether this is itself a node or layer file, going by its first row."""
    for fields in (rows.sample[0].fields, *rows.remarks()[-1:]):
        first, *rest = [plain(word) for word in fields] or [""]
        named = first == "nodeid" or set(rest) & set(_LABEL_WORDS)
        if first in _ID_WORDS and named:
            return endpoint_columns(fields) is None
    return False


def is_named_as_one(sheet: Grid) -> bool:
    named = plain(sheet.name) in ("nodes", "vertices", "actors", "attributes", "nodelist", "layers")
    return named and endpoint_columns(sheet.sample[0].fields) is None


def kind_of(name: str, edge_list: Source) -> str | None:
    """Whether the file ``name`` gives the "layers" or the "nodes" of ``edge_list``."""
    match = _SIDE.fullmatch(name)
    if match is None or name.removesuffix(".gz") == edge_list.name:
        return None
    prefix, kind = match[1] or "", match[2].lower()
    if prefix in (edge_list.stem, _EDGE_ENDING.sub("", edge_list.stem)):
        return "layers" if kind == "layers" else "nodes"
    # muxViz shares one layout among the files of all layers.
    shared = kind == "layout" and edge_list.suffix == ".edges"
    return "nodes" if shared and edge_list.stem.startswith(prefix + "_") else None


class Declared(NamedTuple):
    #: Each id with its label or "".
    labels: dict[str, str]
    #: The other columns, each by id.
    attributes: dict[str, dict[str, Any]]


def declared(grid: Grid, kind: str) -> Declared:
    """What the side file or sheet of this kind declares, if there is one."""
    source = grid.source
    if grid.sides is None:
        sides: Iterable[Grid | Source] = (
            opener()
            for name, opener in source.neighbours().items()
            if kind_of(name, source) == kind
        )
    else:
        sides = [grid.sides[kind]] if kind in grid.sides else []
    for side in sides:
        found = _read(side if isinstance(side, Grid) else _as_grid(source.about(side.name, side)))
        if found is not None:
            source.note(f"the {kind} are declared in {side.name}")
            return found
        source.note(f"{side.name} was not used, as it has no column of ids", guess=True)
    return Declared({}, {})


def names(source: Source, n: int) -> list[str]:
    """The labels for a bare matrix of n rows, from a file with a row or a column of them."""
    text = Text(source)
    lines = [line.strip() for _, line in text.lines() if line.strip(" ,;\t\n")]
    if len(lines) == 1:
        return next(Delimited(text).trimmed(), Row(0, [])).fields
    grid = _as_grid(source)
    table = [row.fields for row in grid.trimmed()]
    body = table[-n:]
    if len(table) in (n, n + 1) and all(len(row) > 1 and is_id(row[0]) for row in body):
        source.note(f"the first column of {source.name} was taken as numbers, not names")
        found = _read(grid) if len(table) > n else None
        if found and found.labels and all(found.labels.values()):
            return list(found.labels.values())
        spaced = grid.delimiter is None and len(set(map(len, body))) > 1
        return [" ".join(row[1:]) if spaced else row[1] for row in body]
    if len(lines) == n + 1:
        source.note(f"the first line of {source.name}, {lines[0]!r}, was taken as a header", True)
        lines = lines[1:]
    return [re.sub(r'^"(.*)"$', r"\1", line.rstrip(",;")).replace('""', '"') for line in lines]


def _as_grid(source: Source) -> Grid:
    text = Text(source)
    # Labels hold spaces and commas, so the delimiter is whatever follows the first id.
    lines = [line for line in text.head.split("\n") if line.strip() and line[0] not in "#%"]
    after_id = re.match(r'\s*(?:"[^"]*"|[^\s,;]*) *([\t,;])', lines[0] if lines else "")
    return Delimited(text, after_id[1] if after_id else None)


def _read(rows: Grid) -> Declared | None:
    if not rows.sample:
        return Declared({}, {})
    first = rows.sample[0]
    words, end = first.fields, first.line
    if is_id(first.fields[0]):
        known = [own for own in rows.remarks() if own and plain(own[0]) in _ID_WORDS]
        unlabelled = len(first.fields) > 2 and all(map(is_id, first.fields))
        words, end = known[-1] if known else ["id"] if unlabelled else ["id", "label"], 0
    header = list(map(plain, words))
    label_at = next((header.index(word) for word in _LABEL_WORDS if word in header), None)
    id_at = next((header.index(word) for word in _ID_WORDS if word in header), label_at)
    if id_at is None:
        return None
    found: dict[str, str] = {}
    others: dict[int, dict[str, str]] = {
        j: {} for j, word in enumerate(words) if word and j not in (id_at, label_at)
    }
    for line, fields in rows.trimmed(end):
        if len(fields) <= id_at:
            raise rows.source.error("the row has too few fields, and no id", line)
        # A label with spaces takes up the fields that the header has no word for.
        spill = max(len(fields) - len(header), 0) if rows.delimiter is None else 0
        label = "" if label_at is None else " ".join(fields[label_at : label_at + 1 + spill])
        own = fields[id_at].strip()
        if found.setdefault(own, label.strip()) != label.strip():
            raise rows.source.error(f"the id {own} has two different labels", line)
        for j, values in others.items():
            at = j + spill * (label_at is not None and j > label_at)
            values[own] = "".join(fields[at : at + 1])
    return Declared(found, {words[j]: typed(own) for j, own in others.items() if any(own.values())})
