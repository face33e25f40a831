"""The layers of a file as igraph graphs, and the figures that help to choose among them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import igraph as ig
import numpy as np

from .api.exact import highest_feasible_k
from .docstrings import with_shared_parameters
from .io.meaning.row_names import Names
from .io.reader import read
from .io.source.options import MAX_LINE_LENGTH, MAX_VERTICES
from .network.adapters import PlainGraph, adapt_all
from .network.align import Network
from .network.multiplex import Edges, Ints, pair_keys
from .results.table import Table
from .runtime.user_warnings import warn


@with_shared_parameters
def read_layers(
    paths: Any,
    *,
    columns: str | Sequence[str] | Mapping[Any, str | Sequence[str]] | None = None,
    header: bool | None = None,
    encoding: str | None = None,
    format: str | Mapping[Any, str] | None = None,
    names: Names = None,
    nodes: Any = None,
    only: str | Iterable[str] | None = None,
    weights: bool = False,
    combine: str | None = None,
    mutual: bool = False,
    max_bytes: int | None = None,
    max_line_length: int = MAX_LINE_LENGTH,
    max_vertices: int = MAX_VERTICES,
    progress: bool = False,
) -> dict[str, ig.Graph]:
    """Read a multilayer network from one file, or from several with one layer each.

    The format is recognised from the content. Where the reader has to choose between
    interpretations it warns, and where it cannot choose it raises an error that says which option
    settles the matter.

    Parameters
    ----------
    paths : path, DataFrame, or a sequence of either
        A file in a format that :doc:`loading` lists, or a pandas or polars DataFrame. Each of
        several files is one layer, named by the file's stem, or by its path if two share a stem.
        A folder stands for the files in it, such as one for each subject of a group.
    columns : str, sequence of str or mapping, optional
        The roles of a table's columns: ``source``, ``target``, ``layer``, ``weight``, ``tie`` or
        ``skip``. Give them in turn, as in ``"layer,source,target"``, or by heading, as in
        ``"source=bait,target=prey"``. A ``tie`` column is a layer of its own, and says of each row
        whether it is an edge. An unused column that could change the edges gets a warning unless
        it is skipped, and ``skip=*`` skips all. Among several files, the option applies only to
        the tables that it fits. A mapping gives a value for each name of a file or sheet, where
        ``*`` matches any text. By default the header or the values decide.
    header : bool, optional
        Whether the first row is a header. By default its words and values decide.
    encoding : str, optional
        The encoding of a file with no byte-order mark. By default it is UTF-8, or else
        Windows-1252 with a warning.
    format : str or mapping, optional
        What a table holds: ``"edgelist"``, ``"matrix"``, ``"adjlist"`` (each row is a vertex and
        then its neighbours) or ``"twomode"`` (two kinds of vertex). It may also be the name of a
        text format, such as ``"pajek"``, or a mapping as for `columns`.
    names : path, DataFrame or iterable, optional
        Labels for a matrix that has none. A file holds a row of them, a column of them, or a table
        with one column of names, whose other columns become vertex attributes. By default the
        vertices are named ``"0"``, ``"1"``, and so on.
    nodes : path, DataFrame or mapping, optional
        A table whose columns become vertex attributes, matched as :doc:`tables` describes. A vertex
        that it does not list gets None. By default only the files give attributes.
    only : str or iterable of str, optional
        The files, archive members, sheets, variables or networks to read, where ``*`` matches any
        text. In a file of one part, it chooses layers. By default all are read.
    weights : bool, default False
        Whether to keep the weights, with their signs, in ``es["weight"]``. If a table has no
        column of weights, each row weighs 1, and the rows are combined as `combine` says.
    combine : {"sum", "mean", "max", "min"}, optional
        How the weights of a pair's repeats and two directions are combined. By default they are
        added, but if the whole layer is the same in both directions, only one direction counts.
        This option needs ``weights=True``.
    mutual : bool, default False
        Whether to keep an edge only where its layer has both directions, with weights other than
        0. An edge that the file declares undirected has both. The edges that are kept have the
        same weights as without this option.
    max_bytes : int, optional
        The greatest size to which a compressed file may unpack. By default that is 1 GiB, and
        beyond 128 MiB at most 200 times the file's size.
    max_line_length : int, default 10_000_000
        The greatest number of characters in a line.
    max_vertices : int, default 10_000_000
        The greatest number of vertices that a file may declare. With more than ten layers, the
        number of vertices times the number of layers may be at most ten times this.
    {progress}

    Returns
    -------
    dict of str to igraph.Graph
        The layers by name. All are simple and undirected, and have the same vertices in the same
        order, with their names as text in ``vs["name"]``. ``graph["name"]`` is the layer's name,
        ``graph["path"]`` is its file, and ``graph["notes"]`` says what was read and dropped.

    Raises
    ------
    ReadError
        If a file is malformed, ambiguous, over a limit, or in a format that is not read.
    OSError
        If a file cannot be opened.
    TypeError, ValueError
        If an option is invalid.

    Warns
    -----
    DualDWCWarning
        Where the reader chose between interpretations, or left out a column that could matter.

    See Also
    --------
    join_layers : Make one layer from several.
    threshold : Keep the strong edges of a weighted layer.

    Notes
    -----
    Directions, loops, repeated edges, edges between layers and edges of weight 0 are dropped.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> import igraph_dualdwc as dwc
    >>> path = pathlib.Path(tempfile.mkdtemp(), "ties.csv")
    >>> _ = path.write_text("source,target,layer\\nada,bo,work\\nbo,ada,work\\nbo,cy,work\\n")
    >>> layers = dwc.read_layers(path)
    >>> list(layers), layers["work"].vs["name"], layers["work"].get_edgelist()
    (['work'], ['ada', 'bo', 'cy'], [(0, 1), (1, 2)])
    >>> dwc.read_layers(path, mutual=True)["work"].get_edgelist()
    [(0, 1)]
    """
    reading = read(
        paths,
        columns=columns,
        header=header,
        encoding=encoding,
        format=format,
        names=names,
        nodes=nodes,
        only=only,
        weights=weights,
        combine=combine,
        mutual=mutual,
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
            graphs[layer.name] = reading.plain_graph(layer).to_igraph()
            graphs[layer.name]["path"] = file.source.path
            graphs[layer.name]["notes"] = account
    return graphs


class _Layers(dict[str, ig.Graph]):
    """A dict of layers that a notebook shows as a table. It is pickled as a plain dict."""

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)

    def _repr_html_(self) -> str | None:
        try:
            multiplex = Network(adapt_all(list(self.values()), "layers"), quiet=True).multiplex
        except (TypeError, ValueError):  # The caller has added something that is not a layer.
            return None
        rows = zip(self, multiplex.layers, figures(multiplex.n, list(self), multiplex.layers))
        return Table(
            {"layer": name, "vertices": multiplex.n, "edges": edges.size, **others}
            for name, edges, others in rows
        )._repr_html_()


def figures(n: int, names: Sequence[str], layers: Sequence[Edges]) -> list[dict[str, Any]]:
    """Return a row of figures for each of these layers on n vertices.

    ``max_k`` is the highest feasible k with the layer as G. ``closest`` is the other layer that
    shares the most edges with it, and ``overlap`` is the fraction of the layer's own edges that
    are also in ``closest``.
    """
    rows = []
    for edges, shared in zip(layers, _shared_edges(layers)):
        closest = int(shared.argmax())
        rows.append(
            {
                "max_k": highest_feasible_k(PlainGraph(n, Edges(*edges.ends))),
                "overlap": int(shared[closest]) / (edges.size or 1),
                "closest": names[closest] if shared[closest] else None,
            }
        )
    return rows


def _shared_edges(layers: Sequence[Edges]) -> Iterator[Ints]:
    """Yield for each layer how many of its edges each other layer has.

    After one sort, the time is proportional to the number of shared edges.
    """
    keys = np.concatenate([pair_keys(edges.u, edges.v) for edges in layers])
    sizes = [edges.size for edges in layers]
    layer_of_key = np.repeat(np.arange(len(layers), dtype=np.intp), sizes)
    order = np.argsort(keys, kind="stable")  # This is quick, since each layer is sorted already.
    keys, layer_of_key = keys[order], layer_of_key[order]
    is_shared = np.zeros(len(keys), bool)
    is_shared[1:] = keys[1:] == keys[:-1]
    is_shared[:-1] |= is_shared[1:].copy()
    keys, layer_of_key = keys[is_shared], layer_of_key[is_shared]
    for index in range(len(layers)):
        # Each edge of this layer has a run of equal keys, with one key for each layer that has it.
        layer_keys = keys[layer_of_key == index]
        run_starts = np.searchsorted(keys, layer_keys, "left")
        run_lengths = np.searchsorted(keys, layer_keys, "right") - run_starts
        offsets = np.cumsum(run_lengths, dtype=np.intp) - run_lengths
        positions = np.repeat(run_starts - offsets, run_lengths)
        positions += np.arange(len(positions), dtype=np.intp)
        counts = np.bincount(layer_of_key[positions], minlength=len(layers))
        counts[index] = 0
        yield counts
