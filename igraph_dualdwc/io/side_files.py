"""The layer and node files that CoMuNe, muxViz, Gephi and Netzschleuder put beside an edge list."""

from __future__ import annotations

import re

from .headers import endpoint_columns, plain
from .rows import Rows
from .source import Source
from .text import Text
from .values import is_id

_SIDE = re.compile(r"(?:(.*)[_.-])?(layers|nodes|layout)\.(?:txt|csv|tsv)(?:\.gz)?", re.IGNORECASE)
_EDGE_ENDING = re.compile(r"(?:^|[_.-])(?:multiplex|multilayer|edges|edgelist)$", re.IGNORECASE)
_ID_WORDS = "nodeid", "layerid", "id", "index", "node", "layer", "vertex"
_LABEL_WORDS = "nodelabel", "layerlabel", "label", "name", "nodename", "layername"


def may_be_one(name: str) -> bool:
    return _SIDE.fullmatch(name) is not None


def is_list_of_ids(rows: Rows) -> bool:
    """Whether this is itself a node or layer file, going by its first row."""
    for fields in (rows.sample[0].fields, *rows.remarks()[-1:]):
        first, *rest = [plain(word) for word in fields] or [""]
        named = first == "nodeid" or set(rest) & set(_LABEL_WORDS)
        if first in _ID_WORDS and named:
            return endpoint_columns(fields) is None
    return False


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


def labels(edge_list: Source, kind: str) -> dict[str, str] | None:
    """The ids that the side file of this kind declares, each with its label or ""."""
    for name, opener in edge_list.neighbours().items():
        if kind_of(name, edge_list) == kind:
            side = opener()
            found = _read(side)
            if found is None:
                edge_list.note(f"{name} was not used, as it has no column of ids", guess=True)
                continue
            edge_list.note(f"the {kind} are declared in {name}")
            edge_list.notes += [note._replace(text=f"{name}: {note.text}") for note in side.notes]
            return found
    return None


def _read(source: Source) -> dict[str, str] | None:
    text = Text(source)
    # Labels hold spaces and commas, so the delimiter is whatever follows the first id.
    lines = [line for line in text.head.split("\n") if line.strip() and line[0] not in "#%"]
    after_id = re.match(r'\s*(?:"[^"]*"|[^\s,;]*) *([\t,;])', lines[0] if lines else "")
    rows = Rows(text, after_id[1] if after_id else None)
    if not rows.sample:
        return {}
    first = rows.sample[0]
    header, end = [plain(word) for word in first.fields], first.line
    if is_id(first.fields[0]):
        remarks = [[plain(word) for word in fields] for fields in rows.remarks()]
        known = [names for names in remarks if names[:1] and names[0] in _ID_WORDS]
        unlabelled = len(first.fields) > 2 and all(map(is_id, first.fields))
        header, end = known[-1] if known else ["id"] if unlabelled else ["id", "label"], 0
    label_at = next((header.index(word) for word in _LABEL_WORDS if word in header), None)
    id_at = next((header.index(word) for word in _ID_WORDS if word in header), label_at)
    if id_at is None:
        return None
    found: dict[str, str] = {}
    for line, fields in rows.after(end):
        if len(fields) <= id_at:
            raise source.error("the row has too few fields, and no id", line)
        # A label with spaces takes up the fields that the header has no word for.
        spill = max(len(fields) - len(header), 0) if rows.delimiter is None else 0
        label = "" if label_at is None else " ".join(fields[label_at : label_at + 1 + spill])
        own = fields[id_at].strip()
        if found.setdefault(own, label.strip()) != label.strip():
            raise source.error(f"the id {own} has two different labels", line)
    return found
