"""UCINET's DL format: full and half matrices, edge lists and node lists, in one mode or two."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator

import numpy as np

from ...network.multiplex import Ints, Values
from ..source.files import Source
from ..source.text import Text
from ..tables import cells
from ..tables.grids import Rows
from ..tables.parsed import EdgeTable, EdgeTableBuilder, ParsedMatrix
from .ucinet_header import UcinetHeader, parse_header

_START = re.compile(
    r"\s*dl(?:[ \t]*\n\s*|[ ,\t]+)(?:n[rcm]?\s*=|n[rcm]?\s+\d|format|labels)", re.IGNORECASE
)
_DATA_KEYWORD = re.compile(r"(?<![\w\"])data\s*[:=]", re.IGNORECASE)
_TOKEN = re.compile(r'"([^"]*)"|([^\s,"]+)')
_DOS_END_OF_FILE = "\x1a"

_MATRIX_FORMATS = "fullmatrix", "upperhalf", "lowerhalf"
# The digit is the number of modes.
_LIST_FORMATS = "edgelist1", "edgelist2", "nodelist1", "nodelist2"


def detect(text: Text) -> bool:
    """Return whether the text begins with ``DL`` and a keyword of the header."""
    return _START.match(text.head) is not None


def read(text: Text) -> list[ParsedMatrix] | list[EdgeTable]:
    """Return each matrix, or one table with all the lists."""
    source = text.source
    header_text, data_lines = _split_at_data(text)
    header = parse_header(source, header_text)
    rows = ((line_number, _tokens(line)) for line_number, line in data_lines)
    if header.format in _MATRIX_FORMATS:
        return _MatrixReader(source, header, rows).read_all()
    if header.format in _LIST_FORMATS:
        return [_read_lists(source, header, rows)]
    raise source.error(f"UCINET's format {header.format} is not read; export a full matrix")


def _split_at_data(text: Text) -> tuple[str, Iterator[tuple[int, str]]]:
    """Return the text before ``DATA:``, and the numbered lines after it."""
    lines = text.lines()
    header_lines = []
    for line_number, line in lines:
        keyword = _DATA_KEYWORD.search(line)
        if keyword is None:
            header_lines.append(line)
            continue
        header_lines.append(line[: keyword.start()])
        if "dl" not in "".join(header_lines[:100]).lower():
            break
        rest_of_line = line_number, line[keyword.end() :]
        return "".join(header_lines), itertools.chain([rest_of_line], lines)
    raise text.source.error("a UCINET file begins with DL, and has DATA: above its values")


def _tokens(line: str) -> list[str]:
    return [quoted.strip() or bare for quoted, bare in _TOKEN.findall(line)]


class _MatrixReader:
    """Reads full or half matrices, in which line breaks have no meaning."""

    def __init__(self, source: Source, header: UcinetHeader, rows: Rows) -> None:
        self._source = source
        self._header = header
        self._tokens = (token for _, tokens in rows for token in tokens)
        self._declared_size = (
            f"{header.matrix_count} matrices of {header.row_count} by {header.column_count}"
        )

    def read_all(self) -> list[ParsedMatrix]:
        """Return all the declared matrices, which must use up the data."""
        source, header = self._source, self._header
        if header.row_count != header.column_count and header.format != "fullmatrix":
            raise source.error("half a UCINET matrix needs as many rows as columns")
        if header.matrix_count > 1 and header.row_count == header.column_count == 1:
            raise source.error("a UCINET matrix needs at least two vertices")
        matrices = [self._read_matrix(index) for index in range(header.matrix_count)]
        if any(token != _DOS_END_OF_FILE for token in self._tokens):
            raise source.error(f"the UCINET data is too long for {self._declared_size}")
        return matrices

    def _read_matrix(self, index: int) -> ParsedMatrix:
        header, name = self._header, self._header.matrix_name(index)
        column_labels = header.labels.get("col")
        if "col" in header.embedded:
            column_labels = self._take(header.column_count)
        embedded_row_labels: list[str] = []

        def dense_rows() -> Iterator[Values]:
            for row_index in range(header.row_count):
                if "row" in header.embedded:
                    embedded_row_labels.extend(self._take(1))
                columns = self._columns_given(row_index)
                row = np.zeros(header.column_count, np.float64)
                row[columns] = cells.weights(self._source, self._take(len(columns)))
                yield row

        part = self._source.about(f"matrix {name}") if header.matrix_count > 1 else self._source
        matrix = ParsedMatrix.of_rows(part, "UCINET DL", dense_rows(), header.column_count)
        if header.format != "fullmatrix":
            _add_mirror_image(matrix)
        matrix.name = name
        matrix.two_mode = True
        matrix.row_labels = embedded_row_labels or header.labels.get("row") or None
        matrix.column_labels = column_labels or None
        if (
            not (matrix.row_labels or matrix.column_labels)
            and header.row_count == header.column_count
        ):
            # The vertices count from 1, as they do in the format's edge lists.
            matrix.row_labels = [str(number) for number in range(1, header.row_count + 1)]
        return matrix

    def _columns_given(self, row_index: int) -> Ints:
        """Return the columns for which the file has an entry in this row."""
        header = self._header
        start = row_index if header.format == "upperhalf" else 0
        stop = row_index + 1 if header.format == "lowerhalf" else header.column_count
        columns = np.arange(start, stop, dtype=np.intp)
        return columns if header.has_diagonal else columns[columns != row_index]

    def _take(self, count: int) -> list[str]:
        tokens = list(itertools.islice(self._tokens, count))
        if len(tokens) < count:
            raise self._source.error(f"the UCINET data is too short for {self._declared_size}")
        return tokens


def _add_mirror_image(half: ParsedMatrix) -> None:
    """Complete half a matrix, in place, to a symmetric one."""
    rows, columns, values = half.rows, half.columns, half.values
    off_diagonal = rows != columns
    half.rows = np.concatenate([rows, columns[off_diagonal]])
    half.columns = np.concatenate([columns, rows[off_diagonal]])
    half.values = np.concatenate([values, values[off_diagonal]])


class _Mode:
    """The vertices along one axis of a list format, which are numbered from 1.

    In the table, the ids of the second mode follow those of the first.
    """

    def __init__(self, source: Source, header: UcinetHeader, axis: str) -> None:
        self._source = source
        self._size = header.size_of(axis)
        self._id_offset = header.row_count if axis == "col" else 0
        self._is_embedded = axis in header.embedded
        labels = header.labels.get(axis, [])
        self._number_of_label = {label: number for number, label in enumerate(labels, start=1)}

    def vertex_id(self, token: str, line: int) -> str:
        """Return the id for a number or a label. A new embedded label takes the next number."""
        if self._is_embedded:
            number = self._number_of_label.setdefault(token, len(self._number_of_label) + 1)
        elif cells.is_id(token):
            number = int(token)
        else:
            number = self._number_of_label.get(token, 0)
        if not 1 <= number <= self._size:
            raise self._source.error(
                f"{token!r} is not among UCINET's {self._size} declared vertices", line
            )
        return str(self._id_offset + number)

    def labels_by_id(self) -> dict[str, str]:
        """Return the label of every declared vertex, or "" if it has none."""
        label_of_number = {number: label for label, number in self._number_of_label.items()}
        return {
            str(self._id_offset + number): label_of_number.get(number, "")
            for number in range(1, self._size + 1)
        }


def _read_lists(source: Source, header: UcinetHeader, rows: Rows) -> EdgeTable:
    """Read edge lists or node lists. A row with only ``!`` separates one layer from the next."""
    source.check_layers(header.matrix_count, max(header.row_count, header.column_count))
    builder = EdgeTableBuilder(source, "UCINET DL")
    sources = _Mode(source, header, "row")
    targets = _Mode(source, header, "col") if header.format.endswith("2") else sources
    layer = 1
    for line, tokens in rows:
        if not tokens:
            continue
        if tokens == ["!"]:
            layer += 1
            continue
        if layer > header.matrix_count:
            raise source.error(
                f"the UCINET data has more than NM={header.matrix_count} lists", line
            )
        if header.format.startswith("nodelist"):
            neighbours, weight = tokens[1:], "1"
        elif len(tokens) <= 3:
            neighbours, weight = tokens[1:2], tokens[2] if len(tokens) == 3 else "1"
        else:
            raise source.error("a row of a UCINET edge list has two ends and a value", line)
        u = sources.vertex_id(tokens[0], line)
        for neighbour in neighbours:
            v = targets.vertex_id(neighbour, line)
            builder.edge(line, u, v, {"layer": str(layer), "weight": weight})

    builder.vertices = sources.labels_by_id() | targets.labels_by_id()
    if header.matrix_name(0):
        builder.layers = {
            str(index + 1): header.matrix_name(index) for index in range(header.matrix_count)
        }
    table = builder.table(layer="layer" if builder.layers else None, weight="weight")
    table.header = []  # the layer column is not the file's, so it is not reported as unused
    return table
