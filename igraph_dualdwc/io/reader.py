"""The way in: files or DataFrames to layers on one vertex set."""

from __future__ import annotations

import contextlib
import io
import os
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import igraph as ig

from ..network.adapters import is_frame
from ..runtime.arguments import warn
from ..runtime.progress import Progress
from . import formats
from .advice import advised
from .meaning import side_files
from .meaning.layers import Contents
from .meaning.merging import Reading, merge
from .meaning.names import repeated
from .meaning.parts import understood
from .meaning.selection import check_only, chosen_parts, edge_sources
from .source.files import MissingLibrary, ReadError, Source, from_path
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
    graphs = {}
    for file in reading.files:
        account = "\n".join(file.account())
        for layer in file.layers:
            graphs[layer.name] = reading.plain(layer).to_igraph()
            graphs[layer.name]["notes"] = account
    return graphs


def read(paths: Any, names: Names = None, progress: bool = False, **given: Any) -> Reading:
    one = isinstance(paths, str) or is_frame(paths) or not isinstance(paths, Iterable)
    listed = [paths] if one else list(paths)
    frames = all(map(is_frame, listed))
    if not listed or not (frames or all(isinstance(path, (str, os.PathLike)) for path in listed)):
        kind = TypeError if listed else ValueError
        raise kind("give the path of a file or a DataFrame, or a list of either")
    if not (names is None or isinstance(names, (str, os.PathLike))):
        names = list(names)  # each trial of some advice needs them again
    with Progress(progress, "reading", "lines") as bar:
        options = _options(bar=bar, one_of_several=len(listed) > 1, **given)
        if frames:
            titles = ["frame"] if one else [f"frame {i}" for i in range(len(listed))]
            files = [Source(t, options, io.BytesIO, frame=own) for t, own in zip(titles, listed)]
        else:
            files = [from_path(Path(path), options) for path in listed]

        def attempt(**changes: Any) -> ReadError | None:
            other = _options(one_of_several=len(listed) > 1, **{**given, **changes})
            try:
                _read([replace(own, options=other, notes=[], offered={}) for own in files], names)
            except ReadError as error:
                return error
            return None

        try:
            return _read(files, names)
        except MissingLibrary:
            raise
        except ReadError as error:
            raise advised(error, attempt, chosen_parts(files)) from None


def _options(columns: Any = None, only: Any = None, **rest: Any) -> Options:
    if columns is not None:
        columns = tuple(columns.split(",") if isinstance(columns, str) else columns)
    if only is not None:
        only = tuple(only if isinstance(only, Iterable) and not isinstance(only, str) else [only])
    options = Options(columns=columns, only=only, **rest)
    if options.format not in (None, *formats.FORMATS):
        known = ", ".join(formats.FORMATS)
        raise ValueError(f"unknown format {options.format!r}; the formats are {known}")
    return options


def _read(given: list[Source], names: Names) -> Reading:
    try:
        with contextlib.ExitStack() as stack:
            files = {
                stem: (source, understood(source, formats.read(source)))
                for stem, source in edge_sources(given, stack).items()
            }
            check_only(given)
            if names is not None:
                _name_rows([part for _, parts in files.values() for part in parts], names)
            return merge(files)
    except MemoryError:
        raise ReadError(f"{given[0].path}: there is not enough memory to read it") from None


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
