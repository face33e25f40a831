"""Tables with typed columns: pandas and polars DataFrames, and Parquet files through pyarrow."""

from __future__ import annotations

import contextlib
import io
import itertools
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from ...network.adapters import is_unlabelled
from ...network.adapters.matrix_adapters import with_rows_in_column_order
from ...network.multiplex import Ints
from ..source.files import Source
from ..tables import headers
from ..tables.cells import are_ids, as_text
from ..tables.columns import Column, ColumnEncoder
from ..tables.grids import SAMPLE_ROWS, WIDEST_EDGE_LIST, ColumnRequest, Grid, Rows, not_blank

#: A function that returns the given number of cells from the top of one column, or all of them
#: for None. It returns a list or a numeric array.
ColumnReader = Callable[[int | None], Any]


class ColumnarGrid(Grid):
    """A grid that is stored by column. Its lines are numbered as in a CSV file of it.

    A column is converted to text only when it is needed, and only once.
    """

    def __init__(
        self, source: Source, format: str, header: list[str] | None, readers: list[ColumnReader]
    ) -> None:
        self.source = source
        self.format = format
        self.headed = header is not None
        self.side_tables = {}
        self._header = header
        self._readers = readers
        self._encoded: dict[int, Column] = {}

    def _column(self, position: int) -> Column:
        if position not in self._encoded:
            self._encoded[position] = _encode(self._readers[position](None))
        return self._encoded[position]

    def rows(self, after: int = 0) -> Rows:
        numbered = enumerate(self._all_rows(), start=1)
        return not_blank(itertools.islice(numbered, after, None))

    def _all_rows(self) -> Iterator[list[str]]:
        if self._header is not None:
            yield list(self._header)
        # Usually only the sample is read by row, and that needs no whole column converted.
        tops = [map(as_text, read(SAMPLE_ROWS)) for read in self._readers]
        yield from map(list, zip(*tops))
        columns = [self._column(position) for position in range(len(self._readers))]
        rests = [
            map(column.values.__getitem__, column.codes[SAMPLE_ROWS:].tolist())
            for column in columns
        ]
        yield from map(list, zip(*rests))

    def columns(self, after: int, request: ColumnRequest) -> tuple[dict[int, Column], Ints]:
        width = len(self._readers)
        if request.wanted[-1] >= width:
            raise self.source.error(
                f"there are only {width} columns, too few to read column {request.wanted[-1] + 1}"
            )
        columns = {position: self._column(position) for position in request.wanted}
        first_line = 2 if self.headed else 1
        row_count = len(columns[request.wanted[0]].codes)
        lines = np.arange(first_line, first_line + row_count, dtype=np.int64)
        is_empty = [column.holds("") for column in columns.values()]
        keep = (lines > after) & ~np.logical_and.reduce(is_empty)
        if keep.all():
            return columns, lines
        return {position: column.where(keep) for position, column in columns.items()}, lines[keep]


def _encode(cells: Any) -> Column:
    """Return typed cells as a column of text, with its values in order of first appearance."""
    if not isinstance(cells, np.ndarray):
        coder = ColumnEncoder()
        all_text = set(map(type, cells)) <= {str}
        coder.add(cells if all_text else map(as_text, cells))
        return coder.finish()
    values, first_rows, sorted_codes = np.unique(cells, return_index=True, return_inverse=True)
    order = np.argsort(first_rows)
    codes = np.argsort(order).astype(np.int32)[sorted_codes]
    # A float32 stays one, since it prints as 0.1 where Python's float prints 0.10000000149.
    ordered = values[order] if values.dtype == np.float32 else values[order].tolist()
    return Column.of([as_text(value) for value in ordered], codes)


def of_frame(source: Source, frame: Any) -> ColumnarGrid:
    """Return a DataFrame as a grid. A pandas index that holds labels becomes its first columns."""
    header: list[str] | None
    if hasattr(frame, "iloc"):
        header, all_series = _pandas_columns(with_rows_in_column_order(frame))
    else:
        header, all_series = [as_text(label) for label in frame.columns], frame.get_columns()
    readers: list[ColumnReader] = [partial(_series_cells, series) for series in all_series]
    return ColumnarGrid(source, "DataFrame", header, readers)


def _pandas_columns(frame: Any) -> tuple[list[str] | None, list[Any]]:
    """Return the header of a pandas DataFrame, or None if it has none, and each of its Series."""
    header = [as_text(label) for label in frame.columns]
    all_series = [frame.iloc[:, position] for position in range(frame.shape[1])]
    index = frame.index
    is_bare_square = is_unlabelled(frame.columns) and frame.shape[0] == frame.shape[1]
    if not _index_holds_labels(index, header, is_bare_square):
        has_no_labels = is_unlabelled(frame.columns) and is_unlabelled(index)
        return None if has_no_labels else header, all_series
    if is_bare_square:  # the labels of a matrix's rows serve for its columns too
        header = [as_text(label) for label in index]
    levels = [index.get_level_values(level).to_series() for level in range(index.nlevels)]
    return [as_text(name) for name in index.names] + header, levels + all_series


def _index_holds_labels(index: Any, header: list[str], is_bare_square: bool) -> bool:
    """Return whether a pandas index is data, as opposed to the numbers of the rows."""
    if type(index).__name__ == "RangeIndex":
        return _range_holds_labels(index.name, index.start, header, len(index))
    if index.dtype.kind not in "iu" or any(index.names):
        return True
    # Unnamed integers are usually the row numbers that a selection left, except in a matrix.
    repeats_header = {as_text(label) for label in index[:SAMPLE_ROWS]} <= set(header)
    return repeats_header or (is_bare_square and len(index) > WIDEST_EDGE_LIST)


def _range_holds_labels(name: Any, start: int, header: list[str], row_count: int) -> bool:
    """Return whether a ``RangeIndex`` is data. pandas stores consecutive ids as one too.

    Such ids may be one end of each edge, or the labels of a matrix's rows.
    """
    if name is not None and not headers.is_key(str(name)):
        return headers.endpoint_columns(header) is None
    return start != 0 and len(header) == row_count and are_ids(header)


def _series_cells(series: Any, count: int | None) -> Any:
    """Return cells of a pandas or polars Series, as a `ColumnReader` does."""
    if count is not None:
        series = series.head(count)
    # With gaps, an array would turn long integers into floats.
    has_gaps = series.null_count() if hasattr(series, "null_count") else series.hasnans
    # numpy has no 128-bit integer, and polars panics when it is asked for one.
    if not has_gaps and "128" not in str(series.dtype):
        array = series.to_numpy()
        if array.dtype.kind in "biuf" and array.ndim == 1:
            return array
    return series.to_list()


def read_parquet(source: Source) -> list[ColumnarGrid]:
    """Read a Parquet file as one grid. An index that pandas saved becomes its first columns."""
    parquet = source.library("pyarrow.parquet", "a Parquet file")
    with source.open() as stream:
        content = stream.read()
    with _pyarrow_errors_explained(source):
        file = parquet.ParquetFile(io.BytesIO(content))
    row_count = _checked_row_count(source, file.metadata)
    schema = file.schema_arrow
    with _pyarrow_errors_explained(source):
        flat_columns = [field.name for field in schema if not field.type.num_fields]
        table = parquet.ParquetFile(io.BytesIO(content), read_dictionary=flat_columns).read()
        index_columns = (schema.pandas_metadata or {}).get("index_columns", [])

    # pandas saves the columns of its index last.
    names = schema.names
    order = sorted(range(len(names)), key=lambda position: names[position] not in index_columns)
    header = [_header_word(names[position]) for position in order]
    readers: list[ColumnReader] = [
        partial(_arrow_cells, source, table.column(position)) for position in order
    ]
    for index in index_columns:
        # Of a RangeIndex, pandas saves only a dict with the bounds.
        if not isinstance(index, dict):
            continue
        if _range_holds_labels(index["name"], index["start"], header, row_count):
            ids = index["start"] + index["step"] * np.arange(row_count, dtype=np.int64)
            if header == list(map(str, range(row_count))) and set(ids) != set(range(row_count)):
                header = [str(label) for label in ids]  # a matrix with labels on its rows only
            header.insert(0, as_text(index["name"]))
            readers.insert(0, partial(_array_cells, ids))
    return [ColumnarGrid(source, "Parquet", header, readers)]


@contextlib.contextmanager
def _pyarrow_errors_explained(source: Source) -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError, NotImplementedError, OverflowError, KeyError) as error:
        raise source.error(f"pyarrow cannot read it as Parquet ({error})") from None


def _checked_row_count(source: Source, metadata: Any) -> int:
    """Return the number of rows, after checking that the table is within the limit on size."""
    groups = [metadata.row_group(index) for index in range(metadata.num_row_groups)]
    source.check_unpacked(sum(group.total_byte_size for group in groups))
    # A run of equal values takes no room in the file, so the number of cells is limited too.
    row_count: int = max(metadata.num_rows, sum(group.num_rows for group in groups))
    source.check_unpacked(4 * row_count * metadata.num_columns)
    return row_count


def _header_word(column_name: str) -> str:
    is_unnamed_index = column_name.startswith("__index_level_")
    return "" if is_unnamed_index else column_name.strip()


def _array_cells(array: Ints, count: int | None) -> Ints:
    """Return cells of a numpy array, as a `ColumnReader` does."""
    return array[:count]


def _arrow_cells(source: Source, column: Any, count: int | None) -> Any:
    """Return cells of a column of an Arrow table, as a `ColumnReader` does."""
    column = column[:count]
    is_numeric = str(column.type).startswith(("int", "uint", "double", "float"))
    if is_numeric and not column.null_count:
        return column.to_numpy()
    with _pyarrow_errors_explained(source):
        is_dictionary_encoded = hasattr(column.type, "index_type")
        if not is_dictionary_encoded:
            return column.to_pylist()
        # Each distinct text becomes one Python string, however many rows hold it.
        cells: list[Any] = []
        for chunk in column.chunks:
            values = [*chunk.dictionary.to_pylist(), None]
            cells += map(values.__getitem__, chunk.indices.fill_null(-1).to_pylist())
        return cells
