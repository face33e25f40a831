"""Delimited text such as CSV: detect its delimiter, skip its comments and split it into rows."""

from __future__ import annotations

import csv
import itertools
import re
from array import array
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ...network.multiplex import Ints
from ..source.files import Source
from ..source.text import Text, lines_of, words
from ..tables.cells import SPREADSHEET_ERRORS, is_number
from ..tables.columns import Column
from ..tables.grids import (
    MAJORITY,
    MAX_TITLE_ROWS,
    SAMPLE_ROWS,
    ColumnRequest,
    Grid,
    Rows,
    not_blank,
)
from ..tables.headers import endpoint_columns
from . import bulk

# The delimiters other than white space, in order of preference.
_DELIMITERS = "\t;,|"
_QUOTED = re.compile(r'"[^"]*"')
# Spaces between fields, or two tabs in a row, in text whose columns were lined up by eye.
_LOOSELY_SPACED = re.compile(r"\S +\S|\t\t")
# Excel lets the first line state the delimiter.
_STATED_DELIMITER = re.compile(r'"?sep=([\t;,|])"?')
_COMMENT_MARKS = "#", "%", "//"
_ERROR_WORDS = "|".join(re.escape(error.removeprefix("#")) for error in SPREADSHEET_ERRORS)
# A word behind a #, other than a spreadsheet's error or a colour such as #ff0000.
_HASHTAG = re.compile(rf"#(?!{_ERROR_WORDS}|(?:[\da-fA-F]{{2}}){{3,4}}$)\w")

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
        self._data_lines = [line for line in head if not line.startswith(_COMMENT_MARKS)]
        self.delimiter = (
            _detect_delimiter(self.source, self._data_lines) if delimiter == "detect" else delimiter
        )
        # A spreadsheet's error, such as #N/A, is no comment. Nor is #word if names are hashtags.
        exceptions = r"\w" if self._has_hashtags(head) else _ERROR_WORDS
        self._comment = re.compile(rf"\s*(?:%|//|\x1a|#(?!{exceptions}))")
        self._leading_comments = list(itertools.takewhile(self._comment.match, head))

    def _has_hashtags(self, head: list[str]) -> bool:
        """Return whether a later field of some row is a hashtag, so that the first may be one."""
        rows = (_split_roughly(line, self.delimiter) for line in self._data_lines if "#" in line)
        columns = itertools.zip_longest(*rows, fillvalue="")
        has_hashtag = [any(map(_HASHTAG.match, column)) for column in columns]
        # Beyond the second column, the hashtags may be remarks and not vertices.
        if any(has_hashtag) and not any(has_hashtag[:2]) and any(map(_HASHTAG.match, head)):
            self.source.warn(
                "lines that begin with # were taken as rows, since other cells begin so too; if "
                "they are comments, put a space after the #"
            )
        return any(has_hashtag)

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
        # The csv module refuses spaces after a closing quote. That quote ends an empty field, or a
        # run of an odd number of quotes; in an even run, each pair stands for a quote in the text.
        mark = re.escape(delimiter)
        space_after_quote = re.compile(rf'((?:^|{mark}) *""|(?<!")"(?:"")*) +(?={mark}|$)')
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
                    yield space_after_quote.sub(r"\1", line) if '"' in line else line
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
        comment = self._comment.match(line)
        if comment and self._could_be_row(line.strip(), line[comment.end() :]):
            self.source.warn(
                f"rows that begin with {comment[0].strip()} were skipped as comments; if that "
                "begins a name, put the name in double quotes"
            )
        return comment is not None

    def _could_be_row(self, comment: str, after_mark: str) -> bool:
        """Return whether a comment may be a row whose first name is like ``%fat`` or ``#tag``."""
        fields = _split_roughly(comment, self.delimiter)
        widths, values = self._widths_and_values
        if len(fields) not in widths or endpoint_columns(fields):
            return False
        begins_a_word = after_mark[:1].isalnum()
        if begins_a_word and comment not in self._leading_comments:
            return True
        # A comment at the top of the file, or with a space after its mark, is usually prose. It
        # counts as a row only if it contains a name from the data.
        is_one_name = begins_a_word or self.delimiter is not None or fields[0] in values
        return is_one_name and not values.isdisjoint(fields)

    @cached_property
    def _widths_and_values(self) -> tuple[set[int], set[str]]:
        """The numbers of fields in the first rows other than titles, and the fields themselves."""
        rows = [_split_roughly(line, self.delimiter) for line in self._data_lines]
        widths = set(map(len, rows))
        return widths - {1} or widths, set(itertools.chain.from_iterable(rows)) - {""}


def _split_roughly(line: str, delimiter: str | None) -> list[str]:
    """Return the fields of a line, with a placeholder for any text in quotes."""
    return [field.strip() for field in _QUOTED.sub('""', line).split(delimiter)]


def _detect_delimiter(source: Source, lines: list[str]) -> str | None:
    """Return the delimiter of these first lines of data, or None for white space."""
    if lines and (stated := _STATED_DELIMITER.fullmatch(lines[0])):
        return stated[1]
    unquoted = [_QUOTED.sub("q", line) for line in lines]
    candidates = [
        delimiter
        for delimiter in _DELIMITERS
        if sum(delimiter in line for line in unquoted) >= MAJORITY * len(lines) > 0
    ]
    # A header settles it, if it has known words or those that the option ``columns`` names.
    named = {item.partition("=")[2].strip() for item in source.options.columns or ()} - {"", "*"}
    for mark in *candidates, None:
        for line in lines[:MAX_TITLE_ROWS]:
            fields = [field.strip(' "') for field in line.split(mark)]
            if (mark and endpoint_columns(fields)) or (len(named) > 1 and named <= set(fields)):
                return mark

    body = unquoted[len(unquoted) // 2 :]  # the first half may be a preamble
    for delimiter in candidates:
        if delimiter == "|" and any(len(line.split()) > 1 for line in body):
            continue  # the bars are part of names, such as sp|P04637|P53_HUMAN
        if delimiter == "\t" and _is_loosely_spaced_numbers(body):
            return None
        if delimiter == "," and all(_has_only_decimal_commas(line) for line in body):
            return None
        return _unless_inside_cells(source, delimiter, unquoted)
    return None


def _unless_inside_cells(source: Source, delimiter: str, lines: list[str]) -> str | None:
    """Return the ``delimiter``, or another if this one only separates the items within a cell.

    The other has to split the rows evenly, together with a line that lacks the delimiter, such as
    a header. If no line lacks it, both readings may fit, and the user is warned.
    """
    rows = [line for line in lines if delimiter in line]
    others = [line for line in lines if delimiter not in line]
    for rival in ";", ",", "|", None:
        if rival == delimiter or not any(_could_split(row, rival, delimiter) for row in rows):
            continue
        width, *other_widths = {len(row.split(rival)) for row in rows}
        if other_widths:
            continue
        fitting = [fields for line in others if len(fields := line.split(rival)) == width]
        # Any title line has spaces, so spaces are the delimiter only under a known header.
        if fitting and (rival or any(map(endpoint_columns, fitting))):
            return rival
        if delimiter != "\t":
            source.warn(
                f"the rows were split at {delimiter!r}, but {rival or ' '!r} splits them evenly "
                f"too; if {delimiter!r} is the delimiter, add a header, and if not, put the cells "
                "that contain it in double quotes"
            )
    return delimiter


def _could_split(row: str, rival: str | None, delimiter: str) -> bool:
    """Return whether ``rival`` occurs in a row other than as it does within numbers and names."""
    fields = row.split(delimiter)
    if rival == ",":  # It is neither 0,5 nor "Lee, Ann".
        return any(re.search(r",\S|,.*,", field) and not is_number(field) for field in fields)
    return len(row.split(rival)) == len(fields[0].split(rival)) > 2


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
