"""Read files or DataFrames into layers on one vertex set."""

from __future__ import annotations

import contextlib
import dataclasses
import io
import os
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

from ..network.adapters import is_frame
from ..network.align import unique_column_name
from ..network.lookup import Items
from ..runtime.caller_syntax import Placeholder, option
from ..runtime.progress import SILENT, Progress
from . import formats
from .advice import advised
from .errors import ReadError, Refusal
from .meaning.contents import Contents
from .meaning.interpretation import interpret
from .meaning.merging import Reading, merge
from .meaning.row_names import Names, name_rows
from .meaning.selection import chosen_parts, files_in, read_chosen_files
from .side_tables.reading import open_table
from .side_tables.vertex_tables import read_attributes
from .source import bids
from .source.files import Source, from_path
from .source.options import Options, Requests


def read(
    paths: Any,
    names: Names = None,
    nodes: Any = None,
    progress: bool = False,
    named_files: Requests | None = None,
    **given: Any,
) -> Reading:
    """Read one file, folder or DataFrame, or several. Most arguments are those of `read_layers`.

    If the options are also meant for files that another call reads, give both calls one record of
    ``named_files``, and check it after the last call.
    """
    if not (names is None or isinstance(names, str | os.PathLike) or is_frame(names)):
        names = list(names)  # An iterator would be used up if the files are read again.
    with Progress(progress, "reading", "lines") as bar:
        record = named_files or Requests()
        options = _options(bar=bar, has_names=names is not None, named_files=record, **given)
        _expect_named_files(options)
        sources = _open(paths, options)

        def retry(only: list[str]) -> Refusal | None:
            fewer = dataclasses.replace(options, only=tuple(only), requests=Requests(), bar=SILENT)
            copies = [
                dataclasses.replace(source, options=fewer, notes=[], offered={})
                for source in sources
            ]
            try:
                _read_sources(copies, names)
            except ReadError as error:
                return error if isinstance(error, Refusal) else Refusal(str(error))
            return None

        try:
            reading = _read_sources(sources, names)
        except Refusal as refusal:
            error = advised(refusal, chosen_parts(sources), retry)
            if isinstance(paths, str | os.PathLike) and os.path.isdir(paths):
                error = ReadError(f"{error}. The folder {paths} stands for all the files in it")
            raise error from None
    if named_files is None:
        record.check()
    if nodes is not None:
        table = (
            open_table(nodes, options.encoding) if isinstance(nodes, str | os.PathLike) else nodes
        )
        for heading, values in read_attributes(table, vertices_of(reading)).items():
            reading.attributes[unique_column_name(heading, ["name"])] = values
    return reading


def vertices_of(reading: Reading) -> Items:
    """Return the vertices in the form with which a table's rows are matched."""
    first = reading.files[0].parts[0]  # it sets the order of the vertices
    return Items(
        "vertices",
        reading.names,
        are_named=not first.positional,
        how_to_name=f"name the rows of the matrices with {option('names', Placeholder('FILE'))}. "
        "If this table is in their order and has a column of names, it can be that file",
        have_known_order=first.matrix,
    )


def _options(columns: Any = None, format: Any = None, only: Any = None, **others: Any) -> Options:
    """Validate the caller's options, and convert those that may be given in several forms."""
    by_name = {
        "columns": _by_name("columns", columns, _column_items),
        "format": _by_name("format", format, _known_format),
    }
    if only is not None:
        is_list = isinstance(only, Iterable) and not isinstance(only, str)
        only = tuple(only) if is_list else (only,)
    return Options(
        columns=by_name["columns"].pop("*", None),
        format=by_name["format"].pop("*", None),
        by_name=by_name,
        only=only,
        **others,
    )


def _by_name(keyword: str, value: Any, convert: Callable[[Any], Any]) -> dict[str, Any]:
    """Return an option's value for each pattern of file names. A single value is for ``*``."""
    values = value if isinstance(value, Mapping) else {"*": value}
    if not all(isinstance(name, str | os.PathLike) for name in values):
        raise TypeError(f"the keys of {keyword} must be the names of files, not {list(values)}")
    return {
        os.fspath(name): None if value is None else convert(value) for name, value in values.items()
    }


def _column_items(columns: Any) -> tuple[str, ...] | None:
    if isinstance(columns, str):
        return tuple(columns.split(","))
    items = tuple(columns) if isinstance(columns, Iterable) else (columns,)
    if not all(isinstance(item, str) for item in items):
        raise TypeError(f'columns must be text such as "source=a,target=b", not {columns!r}')
    return items or None


def _known_format(format: Any) -> Any:
    if format not in formats.FORMATS:
        known = ", ".join(formats.FORMATS)
        raise ValueError(f"unknown format {format!r}; the formats are {known}")
    return format


def _expect_named_files(options: Options) -> None:
    """Arrange for an error if an option is given for a file or sheet that is never met."""
    for keyword, values in options.by_name.items():
        for pattern in values:
            message = f"{keyword} is given for {pattern!r}, but no file or sheet has that name"
            options.named_files.unmet(f"{keyword} {pattern}", ReadError(message))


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
    files = [file for path in inputs for file in files_in(Path(path))]
    file_names = {file.name for file in files}
    data = [file for file in files if not bids.is_metadata(file.name, file_names)]
    return [from_path(file, options) for file in data or files]


def _read_sources(given: list[Source], names: Names) -> Reading:
    """Parse and interpret each file, and put all of them on one vertex set."""
    try:
        with contextlib.ExitStack() as stack:
            files = read_chosen_files(given, stack, _parse)
            given[0].options.requests.check()
            if names is not None:
                name_rows([part for file in files for part in file.parts], names)
            return merge(files)
    except MemoryError:
        raise ReadError(f"{given[0].path}: there is not enough memory to read it") from None


def _parse(source: Source) -> list[Contents]:
    return interpret(source, formats.read(source))
