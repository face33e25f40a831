"""Turn files into layers on one vertex set, with an account of what was read."""

from __future__ import annotations

import contextlib
import os
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import igraph as ig
import numpy as np

from ..network.multiplex import Edges
from . import formats
from .contents import UNNAMED, Contents, labelled, note_lookalikes
from .files import edge_sources
from .options import MAX_LINE_LENGTH, MAX_VERTICES, Options, flag
from .source import ReadError, Source

PathLike = str | os.PathLike[str]

# Every layer holds every vertex, so very many layers cost memory that no edge accounts for.
_FEW_LAYERS = 10


@dataclass(eq=False)
class Layer:
    name: str
    id: str  # in its file
    edges: Edges
    loops: int
    repeats: int


@dataclass
class File:
    source: Source
    contents: Contents
    layers: list[Layer]

    def account(self, guesses: bool = True) -> list[str]:
        """What was taken and what was dropped, a line each."""
        contents = self.contents
        columns = f", columns {contents.columns}" if contents.columns else ""
        loops, repeats = sum(x.loops for x in self.layers), sum(x.repeats for x in self.layers)
        return [
            f"{self.source.path}: {contents.format}{columns}",
            f"edges were made undirected; dropped {loops:,} loops, {repeats:,} repeats, "
            f"{contents.inter_layer:,} inter-layer edges, {contents.zero_weight:,} of weight 0",
            *(note.text for note in self.source.notes if guesses or not note.guess),
        ]


@dataclass
class Reading:
    names: list[str]
    files: list[File]

    @property
    def layers(self) -> list[Layer]:
        return [layer for file in self.files for layer in file.layers]

    def guesses(self) -> list[str]:
        """Where the reader chose between readings."""
        sources = (file.source for file in self.files)
        return [f"{s.path}: {note.text}" for s in sources for note in s.notes if note.guess]

    def graph(self, layer: Layer) -> ig.Graph:
        graph = layer.edges.to_igraph(len(self.names))
        graph.vs["name"] = self.names
        return graph


def read_layers(
    paths: PathLike | Iterable[PathLike],
    *,
    columns: str | Sequence[str] | None = None,
    header: bool | None = None,
    encoding: str | None = None,
    format: str | None = None,
    max_bytes: int | None = None,
    max_line_length: int = MAX_LINE_LENGTH,
    max_vertices: int = MAX_VERTICES,
) -> dict[str, ig.Graph]:
    """Read a multilayer network from one file, or from several with one layer each.

    All layers are simple and undirected, and have the same vertices in the same order, with
    their names as text in ``vs["name"]``. ``graph["notes"]`` tells what was read and dropped.
    Where the reader chose between two readings it also warns, and where it cannot tell it raises
    a ``ValueError`` that names the option to give.

    :param paths: edge lists, tables, matrices, multinet, Pajek, Infomap, Cytoscape, GraphML or
        GML files, plain or in zip or gzip. With several, a layer is named by its file's stem,
        or by its path if stems clash.
    :param columns: each column's role, as in ``"layer,source,target,weight"`` (``skip`` ignores
        one); or columns by their header, as in ``"source=a,target=b,layer=kind"``.
    :param header: whether the first row is to be skipped.
    :param encoding: for a file with no byte-order mark that is not UTF-8.
    :param format: ``"edgelist"``, ``"matrix"``, ``"mpx"``, ``"pajek"`` (Infomap too), ``"sif"``,
        ``"cytoscape"``, ``"graphml"`` or ``"gml"``.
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
        max_bytes=max_bytes,
        max_line_length=max_line_length,
        max_vertices=max_vertices,
    )
    for guess in reading.guesses():
        warnings.warn(guess, stacklevel=2)
    graphs = {}
    for file in reading.files:
        account = "\n".join(file.account())
        for layer in file.layers:
            graphs[layer.name] = reading.graph(layer)
            graphs[layer.name]["notes"] = account
    return graphs


def read(
    paths: PathLike | Iterable[PathLike], columns: str | Sequence[str] | None = None, **rest: Any
) -> Reading:
    listed = list(paths) if isinstance(paths, Iterable) and not isinstance(paths, str) else [paths]
    if not listed or not all(isinstance(path, (str, os.PathLike)) for path in listed):
        raise (TypeError if listed else ValueError)("give the path of a file, or a list of paths")
    if columns is not None:
        columns = tuple(columns.split(",") if isinstance(columns, str) else columns)
    options = Options(columns=columns, **rest)
    if options.format not in (None, *formats.FORMATS):
        known = ", ".join(formats.FORMATS)
        raise ValueError(f"unknown format {options.format!r}; the formats are {known}")
    try:
        with contextlib.ExitStack() as stack:
            sources = edge_sources([Path(path) for path in listed], options, stack)
            return _merge({stem: (s, formats.read(s)) for stem, s in sources.items()}, options)
    except MemoryError:
        raise ReadError(f"{listed[0]}: there is not enough memory to read it") from None


def _merge(parsed: dict[str, tuple[Source, Contents]], options: Options) -> Reading:
    index: dict[str, int] = {}
    files: list[File] = []
    for stem, (source, contents) in parsed.items():
        ids = list(contents.layers)
        if not ids:
            raise source.error("the file has no edges")
        if len(parsed) > 1 and len(ids) > 1:
            raise source.error(
                f"it holds {len(ids)} layers, but with several files each is one layer; read it "
                f"alone, or merge its layers by leaving the layer out of {flag('columns', 'ROLES')}"
            )
        names = labelled(source, contents.vertices, contents.vertex_labels, "vertices")
        if files:
            _check_same_vertices(files[0], source, contents, index.keys().isdisjoint(names))
        new_id = np.array([index.setdefault(name, len(index)) for name in names], np.int32)
        count = max(len(ids), len(parsed))
        if count > _FEW_LAYERS and count * len(index) > _FEW_LAYERS * options.max_vertices:
            raise source.error(
                f"{count:,} layers of {len(index):,} vertices are over the limit; check the layer "
                f"column, or raise the limit with {flag('max_vertices', 'N')}"
            )
        single = len(parsed) > 1 or ids == [UNNAMED]
        labels = [stem] if single else labelled(source, ids, contents.layer_labels, "layers")
        note_lookalikes(source, "layers", labels, str.casefold)
        layers = []
        for label, (own, (u, v)) in zip(labels, contents.layers.items()):
            edges, loops = Edges.simple(new_id[u], new_id[v]), int(np.count_nonzero(u == v))
            layers.append(
                Layer(label, label if single else own, edges, loops, len(u) - loops - edges.size)
            )
        contents.layers = {}
        files.append(File(source, contents, layers))
    note_lookalikes(files[-1].source, "vertices", index, str)
    return Reading(list(index), files)


def _check_same_vertices(first: File, source: Source, contents: Contents, disjoint: bool) -> None:
    ours, theirs = first.contents.vertices, contents.vertices
    if first.contents.positional and contents.positional and len(ours) != len(theirs):
        raise source.error(
            f"it has {len(theirs)} rows and {first.source.path} has {len(ours)}; matrices without "
            "labels are matched by position, so they must be of one size"
        )
    if first.contents.positional != contents.positional:
        source.note(
            "a matrix without labels numbers its vertices from 0, and was matched with the other "
            "files by those numbers; label it if they mean something else",
            guess=True,
        )
    if disjoint and ours and theirs:
        source.note(
            f"it has no vertex name in common with the files before it (it has {theirs[0]!r}, and "
            f"{first.source.path} has {ours[0]!r}); check that they name vertices alike",
            guess=True,
        )
