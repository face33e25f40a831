"""The way in: files or DataFrames to layers on one vertex set."""

from __future__ import annotations

import contextlib
import io
import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import igraph as ig

from ..network.adapters import is_frame
from ..runtime.arguments import warn
from ..runtime.progress import Progress
from . import formats
from .formats.frames import of_frame
from .meaning import side_files
from .meaning.layers import Contents
from .meaning.merging import Reading, merge
from .meaning.names import repeated
from .meaning.parts import understood
from .meaning.selection import edge_sources
from .source.files import ReadError, Source, from_path
from .source.options import MAX_LINE_LENGTH, MAX_VERTICES, Options
from .tables.cells import as_text

PathLike = str | os.PathLike[str]
Names = PathLike | Iterable[Any] | None


def read_layers(
    paths: Any,
    *,
    columns: str | Sequence[str] | None = None,
    header: bool | None = None,
    encoding: str | None = None,
    format: str | None = None,
    names: Names = None,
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
        weights=weights,
        combine=combine,
        progress=progress,
        max_bytes=max_bytes,
        max_line_length=max_line_length,
        max_vertices=max_vertices,
    )
    for guess in reading.guesses():
        warn(guess)
    graphs = {}
    for file in reading.files:
        account = "\n".join(file.account())
        for layer in file.layers:
            graphs[layer.name] = reading.plain(layer).to_igraph()
            graphs[layer.name]["notes"] = account
    return graphs


def read(
    paths: Any,
    columns: str | Sequence[str] | None = None,
    names: Names = None,
    progress: bool = False,
    **rest: Any,
) -> Reading:
    one = isinstance(paths, str) or is_frame(paths) or not isinstance(paths, Iterable)
    listed = [paths] if one else list(paths)
    frames = all(map(is_frame, listed))
    if not listed or not (frames or all(isinstance(path, (str, os.PathLike)) for path in listed)):
        kind = TypeError if listed else ValueError
        raise kind("give the path of a file or a DataFrame, or a list of either")
    if columns is not None:
        columns = tuple(columns.split(",") if isinstance(columns, str) else columns)
    with Progress(progress, "reading", "lines") as bar, contextlib.ExitStack() as stack:
        options = Options(columns=columns, one_of_several=len(listed) > 1, bar=bar, **rest)
        if options.format not in (None, *formats.FORMATS):
            known = ", ".join(formats.FORMATS)
            raise ValueError(f"unknown format {options.format!r}; the formats are {known}")
        try:
            files = {}
            if frames:
                for i, frame in enumerate(listed):
                    source = Source("frame" if one else f"frame {i}", options, io.BytesIO)
                    files[source.path] = source, understood(source, [of_frame(source, frame)])
            else:
                for stem, source in edge_sources(list(map(Path, listed)), options, stack).items():
                    files[stem] = source, understood(source, formats.read(source))
            if names is not None:
                _name_rows([part for _, parts in files.values() for part in parts], names)
            return merge(files)
        except MemoryError:
            what = "frame" if frames else listed[0]
            raise ReadError(f"{what}: there is not enough memory to read it") from None


def _name_rows(parts: list[Contents], names: Any) -> None:
    bare = [part for part in parts if part.positional]
    if not bare:
        raise parts[0].source.error("names are for a matrix without labels, and this is none")
    source = bare[0].source
    if isinstance(names, (str, os.PathLike)):
        file = source.about(os.fspath(names), from_path(Path(names), source.options))
        labels = side_files.names(file, len(bare[0].vertices))
    else:
        labels = list(map(as_text, names))
    if twice := repeated(labels) or [label for label in labels if not label]:
        raise source.error(
            f"each row needs a name of its own, but one of those given is {twice[0]!r}"
        )
    for part in bare:
        if len(labels) != len(part.vertices):
            raise part.source.error(
                f"it has {len(part.vertices)} rows, and {len(labels)} names were given; give "
                "one for each row, in a row or a column"
            )
        part.vertices, part.positional = labels, False
