"""Typed columns under a header: pandas and polars DataFrames, and Parquet through pyarrow."""

from __future__ import annotations

import io
import itertools
from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np

from ...network.adapters import is_unlabelled
from ...network.multiplex import Ints
from ..source.files import Source
from ..tables import headers
from ..tables.cells import are_ids, as_text
from ..tables.columns import Coder, Column
from ..tables.grids import SAMPLE, WIDEST_EDGE_LIST, Grid, Request, Rows, not_blank

#: Gives a column's first so many cells, or all of them for None, as a list or a numeric array.
Cells = Callable[[int | None], Any]


class Frame(Grid):
    """Lines count as they would in a CSV file of it."""

    def __init__(
        self, source: Source, format: str, header: list[str] | None, cells: list[Cells]
    ) -> None:
        self.source, self.format, self._header, self._cells = source, format, header, cells
        self.headed, self.sides = header is not None, {}
        self._column = cache(lambda j: _coded(cells[j](None)))

    def rows(self, after: int = 0) -> Rows:
        def every() -> Any:
            if self._header is not None:
                yield list(self._header)
            yield from map(list, zip(*(map(as_text, own(SAMPLE)) for own in self._cells)))
            columns = map(self._column, range(len(self._cells)))
            rest = (map(c.values.__getitem__, c.codes[SAMPLE:].tolist()) for c in columns)
            yield from map(list, zip(*rest))

        return not_blank(itertools.islice(enumerate(every(), 1), after, None))

    def columns(self, after: int, request: Request) -> tuple[dict[int, Column], Ints]:
        if request.wanted[-1] >= len(self._cells):
            raise self.source.error(f"there are only {len(self._cells)} columns, too few for that")
        columns = {j: self._column(j) for j in request.wanted}
        lines = np.arange(len(columns[request.wanted[0]].codes)) + 1 + bool(self.headed)
        blank = np.logical_and.reduce([c.coded_by({"": 0}) == 0 for c in columns.values()])
        if not (keep := (lines > after) & ~blank).all():
            columns, lines = {j: c.where(keep) for j, c in columns.items()}, lines[keep]
        return columns, lines


def _coded(cells: Any) -> Column:
    if isinstance(cells, np.ndarray):
        values, first, codes = np.unique(cells, return_index=True, return_inverse=True)
        order = np.argsort(first)  # of first appearance, as in a text
        texts = values[order] if values.dtype == np.float32 else values[order].tolist()
        return Column.of(list(map(as_text, texts)), np.argsort(order).astype(np.int32)[codes])
    coder = Coder()
    coder.add(cells if set(map(type, cells)) <= {str} else map(as_text, cells))
    return coder.finish()


def _range_is_labels(name: Any, start: int, header: list[str], rows: int) -> bool:
    """pandas makes a range of consecutive ids too: the ends of edges, or the rows of a matrix."""
    if name is not None and not headers.is_key(str(name)):
        return headers.endpoint_columns(header) is None
    return start != 0 and len(header) == rows and are_ids(header)


def of_frame(source: Source, frame: Any) -> Frame:
    header: list[str] | None = list(map(as_text, frame.columns))
    if hasattr(frame, "iloc"):
        series = [frame.iloc[:, j] for j in range(frame.shape[1])]
        index = frame.index
        bare, square = is_unlabelled(frame.columns), frame.shape[0] == frame.shape[1]
        if type(index).__name__ == "RangeIndex":
            labelled = _range_is_labels(index.name, index.start, header or [], len(index))
        else:  # what is left of the row numbers after a selection is no column, but labels are
            labelled = index.dtype.kind not in "iu" or any(index.names)
            labelled |= {*map(as_text, index[:SAMPLE])} <= {*(header or ())}
            labelled |= bare and square and len(index) > WIDEST_EDGE_LIST
        if bare and square and labelled:  # the rows of a matrix name its columns too
            header = list(map(as_text, index))
        elif bare and is_unlabelled(index):
            header = None
        if labelled:
            levels = [index.get_level_values(i).to_series() for i in range(index.nlevels)]
            series, header = [*levels, *series], [*map(as_text, index.names), *(header or ())]
    else:
        series = frame.get_columns()

    def cells(own: Any, count: int | None) -> Any:
        own = own if count is None else own.head(count)
        complete = not (own.null_count() if hasattr(own, "null_count") else own.hasnans)
        fits = "128" not in str(own.dtype)  # numpy has no such integer, and polars would panic
        if complete and fits and (array := own.to_numpy()).dtype.kind in "biuf" and array.ndim == 1:
            return array
        return own.to_list()  # where an array would turn long integers into floats

    return Frame(source, "DataFrame", header, [partial(cells, own) for own in series])


def _head(values: Ints, count: int | None) -> Ints:
    return values[:count]


def read_parquet(source: Source) -> list[Frame]:
    parquet = source.library("pyarrow.parquet", "a Parquet file")
    with source.open() as stream:
        content = stream.read()

    def guarded(call: Callable[[], Any]) -> Any:
        try:
            return call()
        except (OSError, ValueError, NotImplementedError, OverflowError, KeyError) as error:
            raise source.error(f"pyarrow cannot read it as Parquet ({error})") from None

    file = guarded(lambda: parquet.ParquetFile(io.BytesIO(content)))
    groups = [file.metadata.row_group(i) for i in range(file.metadata.num_row_groups)]
    # Runs of one value take no room at all, so the rows count as well as the bytes.
    rows = max(file.metadata.num_rows, sum(group.num_rows for group in groups))
    source.check_unpacked(sum(group.total_byte_size for group in groups))
    source.check_unpacked(4 * rows * file.metadata.num_columns)
    names = file.schema_arrow.names
    flat = [field.name for field in file.schema_arrow if not field.type.num_fields]
    table = guarded(lambda: parquet.ParquetFile(io.BytesIO(content), read_dictionary=flat).read())

    def cells(j: int, count: int | None) -> Any:
        own = table.column(j)[:count]
        if not own.null_count and str(own.type).startswith(("int", "uint", "double", "float")):
            return own.to_numpy()
        if not hasattr(own.type, "index_type"):
            return guarded(own.to_pylist)
        found: list[Any] = []
        for chunk in own.chunks:  # each text once, however many rows hold it
            values = [*guarded(chunk.dictionary.to_pylist), None]
            found += map(values.__getitem__, chunk.indices.fill_null(-1).to_pylist())
        return found

    # pandas puts its index last.
    index = (guarded(lambda: file.schema_arrow.pandas_metadata) or {}).get("index_columns", [])
    order = sorted(range(len(names)), key=lambda j: names[j] not in index)
    header = ["" if names[j].startswith("__index_level_") else names[j].strip() for j in order]
    columns: list[Cells] = [partial(cells, j) for j in order]
    for own in index:  # of a range it stores only the bounds
        if isinstance(own, dict) and _range_is_labels(own["name"], own["start"], header, rows):
            ids = own["start"] + own["step"] * np.arange(rows)
            across = list(map(str, ids)) if header == list(map(str, range(rows))) else header
            header, columns = [as_text(own["name"]), *across], [partial(_head, ids), *columns]
    return [Frame(source, "Parquet", header, columns)]
