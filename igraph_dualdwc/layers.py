"""The layers of a file as igraph graphs, and the figures that help to choose among them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import igraph as ig
import numpy as np

from .api.exact import highest_feasible_k
from .io.meaning.row_names import Names
from .io.reader import read
from .io.source.options import MAX_LINE_LENGTH, MAX_VERTICES
from .network.adapters import Plain, adapt_all
from .network.align import Network
from .network.multiplex import Edges, pair_keys
from .results.table import Table
from .runtime.user_warnings import warn


def read_layers(
    paths: Any,
    *,
    columns: str | Sequence[str] | None = None,
    header: bool | None = None,
    encoding: str | None = None,
    format: str | None = None,
    names: Names = None,
    only: str | Iterable[str] | None = None,
    weights: bool = False,
    combine: str | None = None,
    max_bytes: int | None = None,
    max_line_length: int = MAX_LINE_LENGTH,
    max_vertices: int = MAX_VERTICES,
    progress: bool = False,
) -> dict[str, ig.Graph]:
    """Read a multilayer network from one file, or from several with one layer each.

    All layers are simple and undirected, and have the same vertices in the same order, with
    their names as text in ``vs["name"]``. ``graph["name"]`` is the layer's name, and
    ``graph["notes"]`` tells what was read and dropped. Where the reader chose between two readings
    it also warns, and where it cannot tell it raises a ``ValueError`` that names the fix.

    :param paths: a file in a format that :doc:`loading` lists, or a pandas or polars DataFrame; or
        several of either. With several, a layer is named by its file's stem, or by its path if
        stems clash.
    :param columns: each column's role, as in ``"layer,source,target,weight"`` (``skip`` ignores
        one); or columns by their header, as in ``"source=a,target=b,layer=kind"``. A column with
        the role ``tie`` is a layer of its own.
    :param header: whether the first row is to be skipped.
    :param encoding: for a file with no byte-order mark that is not UTF-8.
    :param format: ``"edgelist"``, ``"matrix"``, ``"adjlist"`` (a vertex, then those that it names)
        or ``"twomode"`` for what a table holds; or the name of a text format.
    :param names: labels for a matrix that has none: a sequence, or a file with a row or a column.
    :param only: the members of an archive, the sheets, variables or networks to read, where ``*``
        matches any text. The others cannot stop the read. In a file of one part, it chooses layers.
    :param weights: keep ``es["weight"]``, with its signs. With no weight column, rows are counted.
    :param combine: ``"sum"``, ``"mean"``, ``"max"`` or ``"min"`` of a pair's rows. By default they
        add up, unless the whole layer is written both ways alike.
    :param max_bytes: how far a compressed file may unpack. By default that is 1 GiB, and past
        128 MiB at most 200 times its own size.
    :param max_line_length: in characters.
    :param max_vertices: how many vertices a file may declare. Vertices times layers may be ten
        times this.

    >>> import igraph_dualdwc as dwc
    >>> import pathlib, tempfile
    >>> path = pathlib.Path(tempfile.mkdtemp(), "ties.csv")
    >>> _ = path.write_text("source,target,layer\\nada,bo,work\\nbo,cy,lunch\\n")
    >>> layers = dwc.read_layers(path)
    >>> list(layers), layers["work"].vs["name"]
    (['work', 'lunch'], ['ada', 'bo', 'cy'])
    """
    reading = read(
        paths,
        columns=columns,
        header=header,
        encoding=encoding,
        format=format,
        names=names,
        only=only,
        weights=weights,
        combine=combine,
        progress=progress,
        max_bytes=max_bytes,
        max_line_length=max_line_length,
        max_vertices=max_vertices,
    )
    for guess in reading.guesses():
        warn(guess)
    graphs = _Layers()
    for file in reading.files:
        account = "\n".join(file.account())
        for layer in file.layers:
            graphs[layer.name] = reading.plain(layer).to_igraph()
            graphs[layer.name]["notes"] = account
    return graphs


class _Layers(dict[str, ig.Graph]):
    """A dict that a notebook shows as a table. It pickles as a plain one."""

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)

    def _repr_html_(self) -> str | None:
        try:
            whole = Network(adapt_all(list(self.values()), "layers"), quiet=True).multiplex
        except (TypeError, ValueError):  # the caller has put other things in
            return None
        rows = zip(self, whole.layers, figures(whole.n, list(self), whole.layers))
        return Table(
            {"layer": name, "vertices": whole.n, "edges": edges.size, **more}
            for name, edges, more in rows
        )._repr_html_()


def figures(n: int, names: Sequence[str], layers: Sequence[Edges]) -> list[dict[str, Any]]:
    """For each layer: the highest k that it allows, and which other has most of its edges."""
    rows = []
    for edges, shared in zip(layers, _shared_edges(layers)):
        closest = int(shared.argmax())
        rows.append(
            {
                "max_k": highest_feasible_k(Plain(n, Edges(*edges.ends))),
                "overlap": int(shared[closest]) / (edges.size or 1),
                "closest": names[closest] if shared[closest] else None,
            }
        )
    return rows


def _shared_edges(layers: Sequence[Edges]) -> Iterable[Any]:
    """For each layer, how many of its edges each other one has. It costs what they share."""
    keys = np.concatenate([pair_keys(*edges.ends) for edges in layers])
    order = np.argsort(keys, kind="stable")  # quick, since each layer is sorted already
    keys, layer = keys[order], np.repeat(np.arange(len(layers)), [e.size for e in layers])[order]
    same = keys[1:] == keys[:-1]
    repeated = np.r_[same, False][: len(keys)] | np.r_[False, same][: len(keys)]
    keys, layer = keys[repeated], layer[repeated]
    for own in range(len(layers)):
        first, last = (
            np.searchsorted(keys, keys[layer == own], side) for side in ("left", "right")
        )
        count = last - first
        rows = np.arange(count.sum()) + np.repeat(first - np.cumsum(count) + count, count)
        shared = np.bincount(layer[rows], minlength=len(layers))
        shared[own] = 0
        yield shared
