"""Files or DataFrames to layers on one vertex set."""

from __future__ import annotations

import contextlib
import io
import os
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..network.adapters import is_frame
from ..runtime.progress import Progress
from . import formats
from .advice import advised
from .errors import MissingLibrary, ReadError
from .meaning import side_files
from .meaning.layers import Contents
from .meaning.merging import Reading, merge
from .meaning.names import repeated
from .meaning.parts import understood
from .meaning.selection import check_only, chosen_parts, edge_sources
from .source.files import Source, from_path
from .source.options import Options
from .tables.cells import as_text

PathLike = str | os.PathLike[str]
Names = PathLike | Iterable[Any] | None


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
