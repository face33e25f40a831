"""Split a block of delimited text all at once, with no Python code run for each row.

`regular` finds the fields of a block that needs no real parsing. `IntegerColumns` then reads small
whole numbers with numpy alone. A `Splitter` reads any other fields, with Arrow if that is
installed and the file is large.
"""

from __future__ import annotations

import contextlib
import re
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple

import numpy as np

from ...network.multiplex import Ints
from ...runtime.interrupts import interruptibly
from ..tables.columns import Column, ColumnEncoder
from ..tables.grids import ColumnRequest

# Splitting this many lines in Python takes as long as importing Arrow.
_MIN_LINES_FOR_ARROW = 150_000
# An array with an entry for every number of this many digits is still small.
_MAX_ID_DIGITS = 7
_NEWLINE, _QUOTE, _SPACE = ord("\n"), ord('"'), ord(" ")
# For each byte, whether a line that begins with it may be a comment.
_MAY_BEGIN_COMMENT = np.isin(np.arange(256, dtype=np.int32), list(b"#%/ \t"))
_UNUSUAL_SPACE = re.compile(r"[^\S\n\t ]|\ufeff")


class RegularBlock(NamedTuple):
    """Whole lines that all have the same number of fields."""

    #: The text in UTF-8, with its quotes removed.
    data: bytes
    #: The offset in ``data`` at which each field begins, with a row for each line.
    starts: Ints
    #: The offset of the delimiter or newline that follows each field.
    ends: Ints


def regular(text: str, delimiter: str | None, request: ColumnRequest) -> RegularBlock | None:
    """Locate the fields in whole lines of text, or return None if they need to be parsed.

    Splitting at every delimiter gives the same result as parsing if all lines have the same
    number of fields, none is blank or a comment, and quotes stand only around simple fields.
    """
    if not text.isascii() and _UNUSUAL_SPACE.search(text):
        return None
    if delimiter is None:
        if "'" in text or "#" in text:
            return None
        text = text.replace("\t", " ")
    data = text.encode()
    characters = np.frombuffer(data, np.uint8)

    ends = np.flatnonzero((characters == ord(delimiter or " ")) | (characters == _NEWLINE))
    ends_line = characters.take(ends) == _NEWLINE
    width, line_count = int(ends_line.argmax()) + 1, np.count_nonzero(ends_line)
    if not request.fewest <= width <= request.most:
        return None
    if len(ends) != width * line_count or not ends_line[width - 1 :: width].all():
        return None
    tab_count = data.count(b"\t") if "\t" in text else 0
    if np.count_nonzero(characters < _SPACE) != line_count + tab_count:
        return None  # there are other control characters

    starts = _starts_of_fields(ends)
    if '"' in text:
        is_quoted = (
            (characters[starts] == _QUOTE) & (characters[ends - 1] == _QUOTE) & (ends - starts > 1)
        )
        if data.count(b'"') != 2 * np.count_nonzero(is_quoted):
            return None
        data = data.replace(b'"', b"")
        characters = np.frombuffer(data, np.uint8)
        ends = ends - 2 * np.cumsum(is_quoted, dtype=np.intp)
        starts = _starts_of_fields(ends)

    if delimiter is None and (starts == ends).any():
        return None  # a run of spaces is one delimiter
    line_starts = starts[::width]
    # A line whose first field is empty may hold only delimiters, and so be blank.
    may_be_blank = line_starts == ends[::width]
    if (may_be_blank | _MAY_BEGIN_COMMENT[characters[line_starts]]).any():
        return None
    return RegularBlock(data, starts.reshape(-1, width), ends.reshape(-1, width))


def _starts_of_fields(ends: Ints) -> Ints:
    return np.concatenate([np.zeros(1, ends.dtype), ends[:-1] + 1])


class IntegerColumns:
    """Reads the columns at the ``wanted`` positions, for as long as they hold small integers.

    Such columns are encoded through an array that the numbers index, with no hashing of text.
    """

    def __init__(self, wanted: list[int]) -> None:
        self._wanted = wanted
        self._chunks_by_column: list[list[Ints]] = [[np.empty(0, np.int32)] for _ in wanted]

    def add(self, block: RegularBlock) -> bool:
        """Add the block if its wanted fields are all small integers. Return whether it was."""
        if self._wanted[-1] >= block.ends.shape[1]:
            return False
        # The subtraction wraps round, so any other character gives a value above 9.
        digits = np.frombuffer(block.data, np.uint8) - np.uint8(ord("0"))
        new_chunks = []
        for column in self._wanted:
            numbers = _parse_integers(digits, block.starts[:, column], block.ends[:, column])
            if numbers is None:
                return False
            new_chunks.append(numbers)
        for chunks, numbers in zip(self._chunks_by_column, new_chunks):
            chunks.append(numbers)
        return True

    def finish(self) -> list[Column]:
        """Return the columns. The numbers of each are freed before the next is made."""
        return [_encode_integers(self._chunks_by_column.pop(0)) for _ in self._wanted]


def _parse_integers(digits: Ints, starts: Ints, ends: Ints) -> Ints | None:
    """Return the number in each field, or None unless ``str`` would give every field back."""
    last_digits = ends - 1
    lengths = (ends - starts).clip(max=_MAX_ID_DIGITS + 1).astype(np.uint8)
    has_leading_zero = (digits.take(starts) == 0) & (lengths > 1)
    if lengths.min() == 0 or lengths.max() > _MAX_ID_DIGITS or has_leading_zero.any():
        return None
    numbers = np.zeros(len(starts), np.int32)
    for place in range(lengths.max()):
        digit = digits.take(last_digits - place) * (lengths > place)
        if digit.max() > 9:
            return None
        numbers += digit.astype(np.int32) * 10**place
    return numbers


def _encode_integers(chunks: list[Ints]) -> Column:
    """Return the chunks as one column, with its values in order of first appearance."""
    # Write each row's distance from the end at the index of its number. The rows are taken
    # backwards, so each number is left with the distance of its first row, or 0 if it has none.
    table = np.zeros(max(chunk.max(initial=0) for chunk in chunks) + 1, np.int32)
    distance = 1
    for chunk in reversed(chunks):
        table.put(chunk[::-1], np.arange(distance, distance + len(chunk), dtype=np.int32))
        distance += len(chunk)
    values = np.flatnonzero(table > 0)  # numpy has a fast path for bools
    values = values[np.argsort(-table[values])]
    # From here on, the table holds the code of each number.
    table[values] = np.arange(len(values), dtype=np.int32)
    codes = np.concatenate([table.take(chunk) for chunk in chunks])
    return Column(list(map(str, values.tolist())), codes)


class Splitter:
    """Reads the columns at the ``wanted`` positions from blocks of any text, with ``str.split``."""

    def __init__(self, wanted: list[int], delimiter: str | None) -> None:
        self._wanted = wanted
        self._delimiter = delimiter or " "
        #: One for each wanted column. The rows of irregular blocks are added to these directly.
        self.coders: list[Any] = [ColumnEncoder() for _ in wanted]

    def add(self, block: RegularBlock) -> None:
        """Add the block's rows. A column that the block lacks is filled with empty fields."""
        fields = block.data[:-1].decode().replace("\n", self._delimiter).split(self._delimiter)
        line_count, width = block.ends.shape
        for column, coder in zip(self._wanted, self.coders):
            coder.add(fields[column::width] if column < width else [""] * line_count)

    def finish(self) -> list[Column]:
        """Return the columns."""
        return [coder.finish() for coder in self.coders]


class ArrowSplitter(Splitter):
    """A `Splitter` that uses Arrow's CSV reader, and makes no Python string for each field."""

    def __init__(self, wanted: list[int], delimiter: str | None) -> None:
        import pyarrow.compute
        import pyarrow.csv

        super().__init__(wanted, delimiter)
        self._arrow = pyarrow
        self.coders = [_ArrowCoder(pyarrow) for _ in wanted]

    def add(self, block: RegularBlock) -> None:
        arrow, width = self._arrow, block.ends.shape[1]
        all_names = [str(column) for column in range(width)]
        wanted_names = [str(column) for column in self._wanted if column < width]
        table = arrow.csv.read_csv(
            arrow.BufferReader(block.data),
            arrow.csv.ReadOptions(
                column_names=all_names, use_threads=False, block_size=len(block.data) + 1
            ),
            arrow.csv.ParseOptions(delimiter=self._delimiter, quote_char=False),
            arrow.csv.ConvertOptions(
                column_types=dict.fromkeys(wanted_names, arrow.string()),
                include_columns=wanted_names,
                check_utf8=False,
            ),
        )
        for column, coder in zip(self._wanted, self.coders):
            if column < width:
                coder.chunks += table[str(column)].chunks
            else:
                coder.add([""] * len(table))

    def finish(self) -> list[Column]:
        def encode_all(stop: Ints) -> list[Column]:
            # With two threads, the sources and the targets are encoded at the same time.
            with ThreadPoolExecutor(2) as pool:
                return list(pool.map(_ArrowCoder.encode, self.coders))

        columns = [column.trimmed() for column in interruptibly(encode_all)]
        # Arrow's pool would keep the memory that it has freed, just when igraph needs it.
        self._arrow.default_memory_pool().release_unused()
        return columns


class _ArrowCoder:
    """Collects one column as Arrow arrays of strings, and encodes them at the end."""

    def __init__(self, arrow: Any) -> None:
        self._arrow = arrow
        self.chunks: list[Any] = []

    def add(self, fields: list[str]) -> None:
        """Append fields that were parsed in Python."""
        # pyarrow.array is avoided because it imports pandas, to check for pandas's objects.
        encoded = [field.encode() for field in fields]
        offsets = np.cumsum([0, *map(len, encoded)], dtype=np.int32)
        chunk = self._arrow.StringArray.from_buffers(
            len(fields), self._arrow.py_buffer(offsets), self._arrow.py_buffer(b"".join(encoded))
        )
        self.chunks.append(chunk)

    def encode(self) -> Column:
        """Return the column, and free the strings."""
        strings = self._arrow.chunked_array(self.chunks, "string")
        self.chunks = []
        encoded_chunks = self._arrow.compute.dictionary_encode(strings).chunks
        del strings
        if not encoded_chunks:
            return Column([], np.empty(0, np.int32))
        codes = [
            np.frombuffer(chunk.indices.buffers()[1], np.int32, len(chunk), 4 * chunk.offset)
            for chunk in encoded_chunks
        ]
        # The chunks share their codes, and the dictionary of the last has all the values.
        return Column(encoded_chunks[-1].dictionary.to_pylist(), np.concatenate(codes))


def choose_splitter(wanted: list[int], delimiter: str | None, line_count: int) -> Splitter:
    """Return the faster splitter for this many lines, among those that are installed."""
    if line_count >= _MIN_LINES_FOR_ARROW:
        with contextlib.suppress(ImportError, OSError):
            return ArrowSplitter(wanted, delimiter)
    return Splitter(wanted, delimiter)
