"""Read files or DataFrames into layers on one vertex set."""

from __future__ import annotations

import contextlib
import dataclasses
import io
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ..network.adapters import is_frame
from ..runtime.progress import SILENT, Progress
from . import formats
from .advice import advised
from .errors import ReadError, Refusal
from .meaning.interpretation import interpret
from .meaning.merging import ParsedFile, Reading, merge
from .meaning.row_names import Names, name_rows
from .meaning.selection import check_only, chosen_parts, edge_sources
from .source.files import Source, from_path
from .source.options import Options


def read(paths: Any, names: Names = None, progress: bool = False, **given: Any) -> Reading:
    """Read one file or DataFrame, or several. The arguments are those of `read_layers`."""
    if not (names is None or isinstance(names, str | os.PathLike)):
        names = list(names)  # An iterator would be used up if the files are read again.
    with Progress(progress, "reading", "lines") as bar:
        sources = _open(paths, _options(bar=bar, **given))

        def attempt(**changes: Any) -> Refusal | None:
            options = _options(bar=SILENT, **{**given, **changes})
            copies = [
                dataclasses.replace(source, options=options, notes=[], offered={})
                for source in sources
            ]
            try:
                _read_sources(copies, names)
            except Refusal as refusal:
                return refusal
            except ReadError as error:
                return Refusal(str(error))
            return None

        try:
            return _read_sources(sources, names)
        except Refusal as refusal:
            raise advised(refusal, attempt, chosen_parts(sources)) from None


def _options(columns: Any = None, only: Any = None, **others: Any) -> Options:
    """Validate the caller's options, and convert those that may be given in several forms."""
    if columns is not None:
        columns = tuple(columns.split(",") if isinstance(columns, str) else columns)
    if only is not None:
        is_list = isinstance(only, Iterable) and not isinstance(only, str)
        only = tuple(only) if is_list else (only,)
    options = Options(columns=columns, only=only, **others)
    if options.format not in (None, *formats.FORMATS):
        known = ", ".join(formats.FORMATS)
        raise ValueError(f"unknown format {options.format!r}; the formats are {known}")
    return options


def _open(paths: Any, options: Options) -> list[Source]:
    """Return a source for each path or DataFrame that the caller gave."""
    is_single = isinstance(paths, str) or is_frame(paths) or not isinstance(paths, Iterable)
    inputs = [paths] if is_single else list(paths)
    expected = "give the path of a file or a DataFrame, or a list of either"
    if not inputs:
        raise ValueError(expected)
    if all(map(is_frame, inputs)):
        return [
            Source("frame" if is_single else f"frame {index}", options, io.BytesIO, frame=frame)
            for index, frame in enumerate(inputs)
        ]
    if not all(isinstance(path, str | os.PathLike) for path in inputs):
        raise TypeError(expected)
    return [from_path(Path(path), options) for path in inputs]


def _read_sources(given: list[Source], names: Names) -> Reading:
    """Parse and interpret each file, and put all of them on one vertex set."""
    try:
        with contextlib.ExitStack() as stack:
            files = [
                ParsedFile(layer_name, source, interpret(source, formats.read(source)))
                for layer_name, source in edge_sources(given, stack).items()
            ]
            check_only(given)
            if names is not None:
                name_rows([part for file in files for part in file.parts], names)
            return merge(files)
    except MemoryError:
        raise ReadError(f"{given[0].path}: there is not enough memory to read it") from None
