"""Split delimited text into rows of fields."""

from __future__ import annotations

import csv
import itertools
import re
from array import array
from collections.abc import Iterator

import numpy as np

from ...network.multiplex import Ints
from ..source.text import Text, lines_of, words
from ..tables.cells import ERRORS, is_number
from ..tables.columns import Column
from ..tables.grids import SAMPLE, Grid, Request, Rows, not_blank
from ..tables.headers import endpoint_columns
from . import bulk

_DELIMITERS = "\t;,|"
_QUOTED = re.compile(r'"[^"]*"')
_LOOSELY_SPACED = re.compile(r"\S +\S|\t\t")
_HASHTAG = re.compile(r"[\s,;|]#\w")

Blocks = Iterator[tuple[int, str]]


class Delimited(Grid):
    """The rows of a text, without its comments and blank lines. A delimiter of None is spaces."""

    def __init__(self, text: Text, delimiter: str | None = "detect") -> None:
        self.text = text
        self.source = text.source
        head = [line.strip() for line in text.head.split("\n")[: 2 * SAMPLE] if line.strip()]
        plain = [line for line in head if line[0] not in "#%" and not line.startswith("//")]
        # Where hashtags are vertices, a line may begin with one.
        hashtags = any(_HASHTAG.search(line) for line in plain)
        named = r"\w" if hashtags else "|".join(re.escape(error[1:]) for error in ERRORS)
        self._remark = re.compile(rf"\s*(?:%|//|\x1a|#(?!{named}))")
        self._leading_remarks = list(itertools.takewhile(self._remark.match, head))
        self.delimiter = _detect_delimiter(plain) if delimiter == "detect" else delimiter
        self._body = [line for line in head if not self._remark.match(line)][:1]

    def remarks(self) -> list[list[str]]:
        lines = (line.lstrip("#%/ \t") for line in self._leading_remarks)
        return [[field.strip(' \t"') for field in line.split(self.delimiter)] for line in lines]

    def rows(self, after: int = 0) -> Rows:
        # A quoted field may run over several lines, so what is above has to be parsed too.
        blocks = self.text.blocks()
        for first, block in blocks:
            yield from (row for row in self._parse(first, block, blocks) if row[0] > after)

    def columns(self, after: int, request: Request) -> tuple[dict[int, Column], Ints]:
        first_row = next(self.rows(after), None)
        ids, rest, lines = bulk.Ids(request.wanted), None, array("i")
        blocks = self.text.blocks(first_row[0] - 1) if first_row else iter(())
        for first, block in blocks:
            if regular := bulk.regular(block, self.delimiter, request):
                lines.frombytes(np.arange(first, first + len(regular.ends), dtype="i").tobytes())
                if rest is None and ids.add(regular):
                    continue
            left = self.text.line_count - first
            rest = rest or bulk.splitter(request.wanted, self.delimiter, left)
            if regular:
                rest.add(regular)
            else:
                self._code(self._parse(first, block, blocks), request, rest.coders, lines)
        columns = list(map(Column.joined, ids.finish(), rest.finish())) if rest else ids.finish()
        return dict(zip(request.wanted, columns)), np.asarray(lines)

    def _parse(self, first: int, block: str, later: Blocks) -> Rows:
        if self.delimiter is None:
            return self._spaced(first, block)
        return not_blank(self._delimited(self.delimiter, first, block, later))

    def _spaced(self, first: int, block: str) -> Rows:
        for at, line in enumerate(lines_of(block), first):
            fields = words(line)
            if fields and (fields[0].isalnum() or not self._is_remark(line)):
                yield at, fields

    def _is_remark(self, line: str) -> bool:
        found = self._remark.match(line)
        # Below the first row, `#tag,x` is as likely a row that begins with a hashtag.
        if found and re.match(r"\s*#\w", line) and line.strip() not in self._leading_remarks:
            widths = {len(text.split(self.delimiter)) for text in (line, *self._body)}
            if len(widths) == 1:
                self.source.note(
                    "rows that begin with # were skipped as comments; if that begins a name, put "
                    "the name in double quotes",
                    guess=True,
                )
        return found is not None

    def _delimited(self, delimiter: str, first: int, block: str, later: Blocks) -> Rows:
        space_after_quote = re.compile(rf'" +(?={re.escape(delimiter)}|$)')
        at = first  # where the row in hand began

        def lines(block: str) -> Iterator[str]:
            number = first
            while block:
                for line in lines_of(block):
                    if number == at and not line[:1].isalnum() and self._is_remark(line):
                        line = "\n"
                    number += 1
                    yield space_after_quote.sub('"', line) if '"' in line else line
                block = next(later, (0, ""))[1] if number > at else ""  # only if a quote is open

        reader = csv.reader(lines(block), delimiter=delimiter, skipinitialspace=True, strict=True)
        try:
            for fields in reader:
                yield at, fields
                at = first + reader.line_num
        except csv.Error as error:
            raise self.source.error(
                f"the quoting is broken ({error}); check its quotes", at
            ) from None


def _detect_delimiter(lines: list[str]) -> str | None:
    if lines and (stated := re.fullmatch(r'"?sep=(.)"?', lines[0])) and stated[1] in _DELIMITERS:
        return stated[1]
    bare = [_QUOTED.sub("q", line) for line in lines]
    having = {d: sum(d in line for line in bare) for d in _DELIMITERS}
    usual = [d for d in _DELIMITERS if having[d] and 2 * having[d] >= len(lines)]
    for d in usual:
        if any(endpoint_columns(line.split(d)) for line in lines[:20]):
            return d
    body = bare[len(bare) // 2 :]
    for d in usual:
        if d == "|" and any(len(line.split()) > 1 for line in body):
            continue  # as in the names of proteins
        numbers = all(is_number(word) for line in body for word in line.split())
        if d == "\t" and numbers and any(_LOOSELY_SPACED.search(line) for line in body):
            return None
        if d == "," and all(_has_only_decimal_commas(line) for line in body):
            return None
        return d
    return None


def _has_only_decimal_commas(line: str) -> bool:
    fields = line.split()
    return len(fields) > 2 and all(
        field.count(",") == 1 and field[-1] != "," and field[0] != "," and is_number(field)
        for field in fields
        if "," in field
    )
