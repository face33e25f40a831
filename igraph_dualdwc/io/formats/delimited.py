"""Delimited text such as CSV: detect its delimiter, skip its comments and split it into rows."""

from __future__ import annotations

import csv
import itertools
import re
from array import array
from collections.abc import Iterator

import numpy as np

from ...network.multiplex import Ints
from ..source.text import Text, lines_of, words
from ..tables.cells import SPREADSHEET_ERRORS, is_number
from ..tables.columns import Column
from ..tables.grids import SAMPLE_ROWS, ColumnRequest, Grid, Rows, not_blank
from ..tables.headers import endpoint_columns
from . import bulk

# The delimiters other than white space, in order of preference.
_DELIMITERS = "\t;,|"
_QUOTED = re.compile(r'"[^"]*"')
# Spaces between fields, or two tabs in a row, in text whose columns were lined up by eye.
_LOOSELY_SPACED = re.compile(r"\S +\S|\t\t")
_HASHTAG_AFTER_FIRST_FIELD = re.compile(r"[\s,;|]#\w")

#: Runs of whole lines, each with the number of its first line.
Blocks = Iterator[tuple[int, str]]


class DelimitedGrid(Grid):
    """The rows of a text, without its comments and blank lines.

    The delimiter is detected unless it is given. None stands for any white space.
    """

    def __init__(self, text: Text, delimiter: str | None = "detect") -> None:
        self.text = text
        self.source = text.source
        head = [line.strip() for line in text.head.split("\n")[: 2 * SAMPLE_ROWS] if line.strip()]
        data_lines = [line for line in head if not line.startswith(("#", "%", "//"))]
        self.delimiter = _detect_delimiter(data_lines) if delimiter == "detect" else delimiter
        self._comment = _comment_pattern(data_lines)
        self._leading_comments = list(itertools.takewhile(self._comment.match, head))
        self._first_data_line = next(itertools.filterfalse(self._comment.match, head), None)

    def leading_comments(self) -> list[list[str]]:
        lines = (line.lstrip("#%/ \t") for line in self._leading_comments)
        return [[field.strip(' \t"') for field in line.split(self.delimiter)] for line in lines]

    def rows(self, after: int = 0) -> Rows:
        # A quoted field may run over several lines, so the lines above must be parsed too.
        blocks = self.text.blocks()
        for first_line, block in blocks:
            for line, fields in self._parse(first_line, block, blocks):
                if line > after:
                    yield line, fields

    def columns(self, after: int, request: ColumnRequest) -> tuple[dict[int, Column], Ints]:
        """Do what `Grid.columns` does, but split regular blocks in bulk.

        Blocks are read as integers until one holds anything else. That block and all later ones
        are read as text, and the two stretches are joined at the end.
        """
        first_row = next(self.rows(after), None)
        blocks = self.text.blocks(after=first_row[0] - 1) if first_row else iter(())
        integers = bulk.IntegerColumns(request.wanted)
        splitter = None
        lines = array("i")
        for first_line, block in blocks:
            regular = bulk.regular(block, self.delimiter, request)
            if regular:
                end_line = first_line + len(regular.ends)
                lines.frombytes(np.arange(first_line, end_line, dtype=np.intc).tobytes())
                if splitter is None and integers.add(regular):
                    continue
            if splitter is None:
                lines_left = self.text.line_count - first_line
                splitter = bulk.choose_splitter(request.wanted, self.delimiter, lines_left)
            if regular:
                splitter.add(regular)
            else:
                rows = self._parse(first_line, block, blocks)
                self._collect(rows, request, splitter.coders, lines)

        columns = integers.finish()
        if splitter is not None:
            columns = [upper.joined(lower) for upper, lower in zip(columns, splitter.finish())]
        return dict(zip(request.wanted, columns)), np.asarray(lines, np.int32)

    def _parse(self, first_line: int, block: str, later_blocks: Blocks) -> Rows:
        """Yield the rows of a block. If it ends inside quotes, later blocks are consumed too."""
        if self.delimiter is None:
            return self._parse_spaced(first_line, block)
        return not_blank(self._parse_csv(self.delimiter, first_line, block, later_blocks))

    def _parse_spaced(self, first_line: int, block: str) -> Rows:
        for line_number, line in enumerate(lines_of(block), first_line):
            fields = words(line)
            # The first test is only a shortcut, since no comment begins with a letter or digit.
            if fields and (fields[0].isalnum() or not self._is_comment(line)):
                yield line_number, fields

    def _parse_csv(self, delimiter: str, first_line: int, block: str, later_blocks: Blocks) -> Rows:
        space_after_quote = re.compile(rf'" +(?={re.escape(delimiter)}|$)')
        # The line on which the current row begins. It lags behind the lines that the csv module
        # has taken only while a quoted field is open.
        row_start = first_line

        def cleaned_lines(block: str) -> Iterator[str]:
            line_number = first_line
            while block:
                for line in lines_of(block):
                    begins_row = line_number == row_start
                    if begins_row and not line[:1].isalnum() and self._is_comment(line):
                        line = "\n"
                    line_number += 1
                    yield space_after_quote.sub('"', line) if '"' in line else line
                if line_number == row_start:
                    return
                _, block = next(later_blocks, (0, ""))

        reader = csv.reader(
            cleaned_lines(block), delimiter=delimiter, skipinitialspace=True, strict=True
        )
        try:
            for fields in reader:
                yield row_start, fields
                row_start = first_line + reader.line_num
        except csv.Error as error:
            message = f"the quoting is broken ({error}); check its quotes"
            raise self.source.error(message, row_start) from None

    def _is_comment(self, line: str) -> bool:
        """Return whether the line is a comment, and warn if it could be a row as well."""
        if not self._comment.match(line):
            return False
        # Below the first row, "#tag,x" may well be a row whose first vertex is a hashtag.
        may_be_hashtag = re.match(r"\s*#\w", line) and line.strip() not in self._leading_comments
        if may_be_hashtag and self._is_as_wide_as_first_row(line):
            self.source.note(
                "rows that begin with # were skipped as comments; if that begins a name, put "
                "the name in double quotes",
                guess=True,
            )
        return True

    def _is_as_wide_as_first_row(self, line: str) -> bool:
        first_row = self._first_data_line or line
        return len(line.split(self.delimiter)) == len(first_row.split(self.delimiter))


def _comment_pattern(data_lines: list[str]) -> re.Pattern[str]:
    """Return a pattern for the start of a comment: ``%``, ``//``, DOS's end of file, or ``#``.

    A ``#`` begins no comment in a spreadsheet's error such as ``#N/A``. Nor does it before a word,
    if other rows show that the vertices are hashtags.
    """
    if any(_HASHTAG_AFTER_FIRST_FIELD.search(line) for line in data_lines):
        exceptions = r"\w"
    else:
        exceptions = "|".join(re.escape(error.removeprefix("#")) for error in SPREADSHEET_ERRORS)
    return re.compile(rf"\s*(?:%|//|\x1a|#(?!{exceptions}))")


def _detect_delimiter(lines: list[str]) -> str | None:
    """Return the delimiter of these first lines of data, or None for white space."""
    # Excel lets the first line state the delimiter.
    if lines and (stated := re.fullmatch(r'"?sep=(.)"?', lines[0])) and stated[1] in _DELIMITERS:
        return stated[1]
    unquoted = [_QUOTED.sub("q", line) for line in lines]
    candidates = []
    for delimiter in _DELIMITERS:
        line_count = sum(delimiter in line for line in unquoted)
        if line_count and 2 * line_count >= len(lines):
            candidates.append(delimiter)

    for delimiter in candidates:
        if any(endpoint_columns(line.split(delimiter)) for line in lines[:20]):
            return delimiter

    body = unquoted[len(unquoted) // 2 :]  # the first half may be a preamble
    for delimiter in candidates:
        if delimiter == "|" and any(len(line.split()) > 1 for line in body):
            continue  # the bars are part of names, such as sp|P04637|P53_HUMAN
        if delimiter == "\t" and _is_loosely_spaced_numbers(body):
            return None
        if delimiter == "," and all(_has_only_decimal_commas(line) for line in body):
            return None
        return delimiter
    return None


def _is_loosely_spaced_numbers(lines: list[str]) -> bool:
    """Return whether the lines hold only numbers, some separated by spaces or repeated tabs."""
    only_numbers = all(is_number(word) for line in lines for word in line.split())
    return only_numbers and any(_LOOSELY_SPACED.search(line) for line in lines)


def _has_only_decimal_commas(line: str) -> bool:
    """Return whether white space separates the fields, and every comma is inside a number."""
    fields = line.split()
    return len(fields) > 2 and all(
        field.count(",") == 1 and field[0] != "," and field[-1] != "," and is_number(field)
        for field in fields
        if "," in field
    )
