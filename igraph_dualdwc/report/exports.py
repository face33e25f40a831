"""Write CSV and GraphML: whole or not at all, and with users' text kept as text."""

from __future__ import annotations

import contextlib
import csv
import errno
import json
import os
import re
import shutil
import threading
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ..network.adapters import Plain
from ..runtime.validation import is_integer

# A spreadsheet would run these as formulas. It takes a plain negative number for what it is.
# Where semicolons or tabs part the cells, one can also begin in the middle of our text.
_FORMULA = re.compile(
    r"""\A(?=[\t\r])|(?:\A|(?<=[;\t\r\n]))(?=[\s"]*(?:[=+@]|-(?!\d+(?:\.\d+)?\Z)))"""
)
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_XML_ESCAPES = str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", **{c: f"&#{ord(c)};" for c in "\t\n\r"}}
)


def file_type(path: str | os.PathLike[str], known: Sequence[str]) -> str:
    suffix = Path(path).suffix.lower()
    if suffix not in known:
        raise ValueError(f"{os.fspath(path)} must end in {' or '.join(known)}")
    return suffix


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Give a path to write to, which takes the place of ``path`` only if all goes well."""
    target = Path(os.path.realpath(path))  # a link stays a link
    partial = target.with_name(f".dualdwc.{os.getpid()}.{threading.get_ident()}.part")
    try:
        if target.is_dir():
            raise OSError(errno.EISDIR, "this is a folder; choose another name")
        # Replacing asks only for a writable folder, so the file's own mode is looked at here.
        if target.exists() and not (target.stat().st_mode & 0o222 and os.access(target, os.W_OK)):
            raise OSError(errno.EACCES, "the file is read-only; choose another name")
        yield partial
        if target.is_file():
            shutil.copymode(target, partial)
        partial.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), str(path)) from None
    finally:
        with contextlib.suppress(OSError):
            partial.unlink()


def check_writable(path: Path) -> None:
    """Raise now what writing would raise after a long computation. Nothing is left behind."""
    with contextlib.suppress(_GiveUp), replacing(path) as partial:
        partial.touch()
        raise _GiveUp


class _GiveUp(Exception):
    pass


def write_csv(header: Sequence[Any], rows: Iterable[Iterable[Any]], path: Path) -> None:
    # Without the byte-order mark, Excel reads UTF-8 as the local code page.
    with replacing(path) as partial, partial.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(map(_inert, header))
        writer.writerows(map(_inert, row) for row in rows)


def _inert(value: Any) -> Any:
    if value is None or isinstance(value, (int, float, np.number)):
        return "" if value != value else value
    return _FORMULA.sub("'", str(value))


#: GraphML holds each vertex's name under both, so no attribute may be called so.
OWN_NODE_KEYS = "name", "label"


def write_graphml(layers: Sequence[Plain], path: Path) -> None:
    """All layers as one multigraph. igraph's own writer would name the nodes n0, n1 and so on."""
    names = [_escaped(name) for name in layers[0].names or ()]
    # networkx knows a node by its id, so that is the name wherever it can be.
    bare = {str(name).strip() for name in layers[0].names or ()}  # readers trim an id
    distinct = len(bare - {""}) == len(names)
    ids = names if distinct else [f"n{i}" for i in range(len(names))]
    weighted = any(layer.edges.w is not None for layer in layers)
    keys = [("graph", "layers", "string"), *(("node", key, "string") for key in OWN_NODE_KEYS)]
    keys.append(("edge", "layer", "string"))
    # Their ids are our own, since an attribute may be called anything, even "weight".
    columns = {f"v{i}": own for i, own in enumerate(layers[0].attributes.items())}
    typed = {own: _typed(values) for own, (_, values) in columns.items()}
    if weighted:
        whole = all(layer.edges.weights.dtype.kind != "f" for layer in layers)
        keys.append(("edge", "weight", "long" if whole else "double"))

    def data(**values: Any) -> str:
        return "".join(f'<data key="{key}">{value}</data>' for key, value in values.items())

    with replacing(path) as partial, partial.open("w", encoding="utf-8") as file:
        file.write('<?xml version="1.0" encoding="UTF-8"?>\n')
        file.write('<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n')
        for domain, key, kind in keys:
            file.write(f'<key id="{key}" for="{domain}" attr.name="{key}" attr.type="{kind}"/>\n')
        for own, (key, _) in columns.items():
            name = _escaped(key, spell_out=True)
            file.write(
                f'<key id="{own}" for="node" attr.name="{name}" attr.type="{typed[own][0]}"/>\n'
            )
        # Listed, since a layer may have no edge to carry its name.
        titles = _escaped(json.dumps([layer.title for layer in layers]))
        file.write(f'<graph edgedefault="undirected">\n{data(layers=titles)}\n')
        for v, (own, name) in enumerate(zip(ids, names)):
            more = {key: texts[v] for key, (_, texts) in typed.items() if texts[v] is not None}
            file.write(f'<node id="{own}">{data(name=name, label=name, **more)}</node>\n')
        for layer in layers:
            title, edges = _escaped(layer.title), layer.edges
            for u, v, w in zip(edges.u.tolist(), edges.v.tolist(), edges.weights.tolist()):
                weight = data(weight=w) if weighted else ""
                # Gephi merges parallel edges unless they differ in kind, which it reads from label.
                ends = f'source="{ids[u]}" target="{ids[v]}" label="{title}"'
                file.write(f"<edge {ends}>{data(layer=title)}{weight}</edge>\n")
        file.write("</graph>\n</graphml>\n")


def _typed(values: Sequence[Any]) -> tuple[str, list[str | None]]:
    """An attribute's type in GraphML, and its values as text; None for a gap."""
    present = [x for x in values if x is not None]
    if all(isinstance(x, (bool, np.bool_)) for x in present):
        return "boolean", [None if x is None else str(x).lower() for x in values]
    kind = "string"
    if all(is_integer(x) for x in present):
        kind = "long" if all(abs(int(x)) < 2**63 for x in present) else kind
    elif all(is_integer(x) or isinstance(x, (float, np.floating)) for x in present):
        kind = "double"
    return kind, [None if x is None else _escaped(x, spell_out=True) for x in values]


def _escaped(name: Any, spell_out: bool = False) -> str:
    """What XML cannot hold is refused in a name, which must stay itself, or else spelled out."""
    text = _NOT_IN_XML.sub(lambda c: ascii(c[0])[1:-1], str(name)) if spell_out else str(name)
    if _NOT_IN_XML.search(text):
        raise ValueError(f"XML cannot hold the name {text!a}; rename it, or write a .csv")
    return text.translate(_XML_ESCAPES)
