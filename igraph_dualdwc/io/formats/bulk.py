"""Split a block of regular lines all at once: small whole numbers in numpy, and other fields with
Arrow if it is there and the file is large."""

from __future__ import annotations

import re
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple

import numpy as np

from ...network.multiplex import Ints
from ...runtime.interrupts import interruptibly
from ..tables.columns import Coder, Column
from ..tables.grids import Request

# Splitting this many lines in Python takes as long as loading Arrow.
_WORTH_ARROW = 150_000
# A table with a place for each such number is still small.
_MOST_DIGITS = 7
_NEWLINE, _QUOTE = ord("\n"), ord('"')
_MAY_BEGIN_A_REMARK = np.isin(np.arange(256), list(b"#%/ \t"))
_OTHER_SPACE = re.compile(r"[^\S\n\t ]|\ufeff")


class Block(NamedTuple):
    data: bytes  # without quotes
    #: Where each field begins and ends, with a row for each line.
    starts: Ints
    ends: Ints


def regular(block: str, delimiter: str | None, request: Request) -> Block | None:
    """The block, if splitting it blindly gives what parsing would.

    That takes lines of one width, none blank or a comment, and quotes only around plain fields.
    """
    if not block.isascii() and _OTHER_SPACE.search(block):
        return None
    if delimiter is None:
        if "'" in block or "#" in block:
            return None
        block = block.replace("\t", " ")
    data, mark = block.encode(), ord(delimiter or " ")
    codes = np.frombuffer(data, np.uint8)
    ends = np.flatnonzero((codes == mark) | (codes == _NEWLINE))
    breaks = codes.take(ends) == _NEWLINE
    width, count = int(breaks.argmax()) + 1, np.count_nonzero(breaks)
    if not request.fewest <= width <= request.most or len(ends) != width * count:
        return None
    controls = np.count_nonzero(codes < 32) - count - (data.count(b"\t") if "\t" in block else 0)
    if controls or not breaks[width - 1 :: width].all():
        return None
    starts = np.r_[0, ends[:-1] + 1]
    if '"' in block:
        quoted = (codes[starts] == _QUOTE) & (codes[ends - 1] == _QUOTE) & (ends - starts > 1)
        if data.count(b'"') != 2 * np.count_nonzero(quoted):
            return None
        ends, data = ends - 2 * np.cumsum(quoted), data.replace(b'"', b"")
        starts, codes = np.r_[0, ends[:-1] + 1], np.frombuffer(data, np.uint8)
    if delimiter is None and (starts == ends).any():
        return None
    odd = _MAY_BEGIN_A_REMARK[codes[starts[::width]]]
    # An empty first field may begin a row of nothing but delimiters.
    if (odd | (starts[::width] == ends[::width])).any():
        return None
    return Block(data, starts.reshape(-1, width), ends.reshape(-1, width))


class Ids:
    """Takes blocks whose wanted fields are all small whole numbers, which need no hashing."""

    def __init__(self, wanted: list[int]) -> None:
        self._wanted = wanted
        self._parts: list[list[Ints]] = [[np.empty(0, np.int32)] for _ in wanted]

    def add(self, block: Block) -> bool:
        """False, with nothing taken, unless ``str`` gives each field back from its number."""
        if self._wanted[-1] >= block.ends.shape[1]:
            return False
        digits, found = np.frombuffer(block.data, np.uint8) - np.uint8(ord("0")), []
        for j in self._wanted:
            starts, last = block.starts[:, j], block.ends[:, j] - 1
            length = (last - starts + 1).clip(max=_MOST_DIGITS + 1).astype(np.uint8)
            padded = (digits.take(starts) == 0) & (length > 1)
            if length.min() == 0 or length.max() > _MOST_DIGITS or padded.any():
                return False
            found.append(np.zeros(len(last), np.int32))
            for place in range(length.max()):
                digit = digits.take(last - place) * (length > place)
                if digit.max() > 9:
                    return False
                found[-1] += digit.astype(np.int32) * 10**place
        for parts, numbers in zip(self._parts, found):
            parts.append(numbers)
        return True

    def finish(self) -> list[Column]:
        columns = []
        while self._parts:
            parts, below = self._parts.pop(0), 1
            # Going up from the end, each number is left with how far up its first row is.
            table = np.zeros(max(part.max(initial=0) for part in parts) + 1, np.int32)
            for part in reversed(parts):
                table.put(part[::-1], np.arange(below, below + len(part), dtype=np.int32))
                below += len(part)
            values = np.flatnonzero(table > 0)  # numpy finds truth values several times quicker
            values = values[np.argsort(-table[values])]
            table[values] = np.arange(len(values))
            codes = np.concatenate([table.take(part) for part in parts])
            columns.append(Column(list(map(str, values.tolist())), codes))
        return columns


class Splitter:
    """Keeps a coder for each wanted column."""

    def __init__(self, wanted: list[int], delimiter: str | None) -> None:
        self._wanted, self._delimiter = wanted, delimiter or " "
        self.coders: list[Any] = [Coder() for _ in wanted]

    def add(self, block: Block) -> None:
        fields = block.data[:-1].decode().replace("\n", self._delimiter).split(self._delimiter)
        count, width = block.ends.shape
        for j, coder in zip(self._wanted, self.coders):
            coder.add(fields[j::width] if j < width else [""] * count)

    def finish(self) -> list[Column]:
        return [coder.finish() for coder in self.coders]


class ArrowSplitter(Splitter):
    def __init__(self, wanted: list[int], delimiter: str | None) -> None:
        import pyarrow.compute
        import pyarrow.csv

        super().__init__(wanted, delimiter)
        self._arrow = pyarrow
        self.coders = [_ArrowCoder(pyarrow) for _ in wanted]

    def add(self, block: Block) -> None:
        data, width = block.data, block.ends.shape[1]
        arrow, names = self._arrow, list(map(str, range(width)))
        wanted = [str(j) for j in self._wanted if j < width]
        table = arrow.csv.read_csv(
            arrow.BufferReader(data),
            arrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=len(data) + 1),
            arrow.csv.ParseOptions(delimiter=self._delimiter, quote_char=False),
            arrow.csv.ConvertOptions(
                column_types=dict.fromkeys(wanted, arrow.string()),
                include_columns=wanted,
                check_utf8=False,
            ),
        )
        for j, coder in zip(self._wanted, self.coders):
            if j < width:
                coder.chunks += table[str(j)].chunks
            else:
                coder.add([""] * len(table))

    def finish(self) -> list[Column]:
        def encode(stop: Ints) -> list[tuple[list[str], Ints]]:
            with ThreadPoolExecutor(2) as pool:  # the sources and the targets side by side
                return list(pool.map(_ArrowCoder.encoded, self.coders))

        columns = [Column(*found).trimmed() for found in interruptibly(encode)]
        # Arrow's pool keeps what is freed, when igraph is about to need it.
        self._arrow.default_memory_pool().release_unused()
        return columns


class _ArrowCoder:
    def __init__(self, arrow: Any) -> None:
        self._arrow = arrow
        self.chunks: list[Any] = []

    def add(self, fields: list[str]) -> None:
        # pyarrow.array would load pandas, to see whether this is one of its objects.
        encoded = [field.encode() for field in fields]
        offsets = np.cumsum([0, *map(len, encoded)], dtype=np.int32)
        buffers = map(self._arrow.py_buffer, (offsets, b"".join(encoded)))
        self.chunks.append(self._arrow.StringArray.from_buffers(len(fields), *buffers))

    def encoded(self) -> tuple[list[str], Ints]:
        strings, self.chunks = self._arrow.chunked_array(self.chunks, "string"), []
        chunks = self._arrow.compute.dictionary_encode(strings).chunks
        del strings
        codes = [
            np.frombuffer(c.indices.buffers()[1], np.int32, len(c), 4 * c.offset) for c in chunks
        ]
        values = chunks[-1].dictionary.to_pylist() if chunks else []
        return values, np.concatenate([np.empty(0, np.int32), *codes])


def splitter(wanted: list[int], delimiter: str | None, lines: int) -> Splitter:
    if lines >= _WORTH_ARROW:
        try:
            return ArrowSplitter(wanted, delimiter)
        except (ImportError, OSError):
            pass
    return Splitter(wanted, delimiter)
