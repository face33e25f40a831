"""Split delimited text into rows of fields."""

from __future__ import annotations

import csv
import itertools
import re
from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from .headers import endpoint_columns
from .text import Text, words
from .values import is_number

_DELIMITERS = "\t;,|"
_SAMPLE = 200
_QUOTED = re.compile(r'"[^"]*"')
_LOOSELY_SPACED = re.compile(r"\S +\S|\t\t")
_HASHTAG = re.compile(r"[\s,;|]#\w")


class Row(NamedTuple):
    line: int
    fields: list[str]


class Rows:
    """The rows of a text, without its comments and blank lines. A delimiter of None is spaces."""

    def __init__(self, text: Text, delimiter: str | None = "detect") -> None:
        self.text = text
        self.source = text.source
        head = [line.strip() for line in text.head.split("\n")[: 2 * _SAMPLE] if line.strip()]
        plain = [line for line in head if line[0] not in "#%" and not line.startswith("//")]
        # Where hashtags are vertices, a line may begin with one.
        hashtags = any(_HASHTAG.search(line) for line in plain)
        self._remark = re.compile(r"\s*(?:%|//|\x1a|" + (r"#(?!\w))" if hashtags else "#)"))
        self._leading_remarks = list(itertools.takewhile(self._remark.match, head))
        self.delimiter = _detect_delimiter(plain) if delimiter == "detect" else delimiter
        self.sample: list[Row] = []
        seen = 0
        for line, fields in self:
            self.sample.append(Row(line, [field.strip() for field in fields]))
            seen += len(fields)
            if len(self.sample) == _SAMPLE or (seen > 100_000 and len(self.sample) > 8):
                break

    @cached_property
    def width(self) -> int:
        """The usual number of fields; the larger of two that are as usual."""
        counts = Counter(len(row.fields) for row in self.sample)
        return max(counts, key=lambda width: (counts[width], width), default=0)

    def remarks(self) -> list[list[str]]:
        """The fields of the comments above the first row, where a header may hide."""
        lines = (line.lstrip("#%/ \t") for line in self._leading_remarks)
        return [[field.strip() for field in line.split(self.delimiter)] for line in lines]

    def after(self, line: int) -> Iterator[tuple[int, list[str]]]:
        return itertools.dropwhile(lambda row: row[0] <= line, self)

    def __iter__(self) -> Iterator[tuple[int, list[str]]]:
        return self._spaced() if self.delimiter is None else self._delimited(self.delimiter)

    def _spaced(self) -> Iterator[tuple[int, list[str]]]:
        is_remark = self._remark.match
        for at, line in self.text.lines():
            fields = words(line)
            if fields and (fields[0].isalnum() or not is_remark(line)):
                yield at, fields

    def _delimited(self, delimiter: str) -> Iterator[tuple[int, list[str]]]:
        is_remark = self._remark.match
        space_after_quote = re.compile(rf'" +(?={re.escape(delimiter)}|$)')

        def lines() -> Iterator[str]:
            for _, line in self.text.lines():
                if not line[:1].isalnum() and is_remark(line):
                    yield "\n"
                else:
                    yield space_after_quote.sub('"', line) if '"' in line else line

        reader = csv.reader(lines(), delimiter=delimiter, skipinitialspace=True, strict=True)
        at = 1
        try:
            for fields in reader:
                while fields and not fields[-1].strip():
                    fields.pop()
                if fields:
                    yield at, fields
                at = reader.line_num + 1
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
