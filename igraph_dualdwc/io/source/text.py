"""Decode a source, and refuse what is not text before any format looks at it."""

from __future__ import annotations

import codecs
import io
import re
from collections.abc import Iterator

from ...runtime.caller_syntax import option
from .files import Source
from .options import how_to_raise_limit, is_text_encoding

# The mark of UTF-32 begins with that of UTF-16, so it has to be tried first.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_HEAD = 1 << 16
#: A pattern that recognises a format looks at no more characters than this, to bound its time.
SIGNATURE_LENGTH = 5000
_BLOCK = 1 << 20
_CHUNK_BYTES = 1 << 20
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([-\w]+)""")
_WORD = re.compile(r'"((?:[^"]|"")*)"(?!\S)|\'([^\']*)\'(?!\S)|(\S+)')


class Text:
    """A source that is known to be text, with a settled encoding and no overlong line."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.line_count = 0
        self.encoding = "utf-8"
        self._settle_encoding()
        #: The first lines that are not blank, by which the format is recognised.
        self.head = self._read_head()
        if not self.head:
            raise source.error("the file is empty")

    def _settle_encoding(self) -> None:
        """Use the encoding that is stated, or else UTF-8, or else Windows-1252 with a warning."""
        source = self.source
        marked = (name for mark, name in _BYTE_ORDER_MARKS if source.magic.startswith(mark))
        stated = next(marked, source.options.encoding)
        self.encoding = stated or "utf-8"
        bad_line = self._first_undecodable_line()
        if bad_line and not stated:
            stated = _encoding_declared_by_xml(source)
            self.encoding = stated or "cp1252"
            source.note(
                f"line {bad_line} is not UTF-8, so the file was read as "
                f"{stated or 'Windows-1252'}; if names look wrong, give "
                f"{option('encoding', 'NAME')}",
                guess=not stated,
            )
            bad_line = self._first_undecodable_line()
        if bad_line:
            tried = stated or "UTF-8 or Windows-1252"
            raise source.error(
                f"this is not {tried} text; give {option('encoding', 'NAME')}", bad_line
            )

    def _first_undecodable_line(self) -> int | None:
        """Decode the whole file, and return the number of the line where that fails, if any.

        This also counts the lines, and refuses NUL characters and lines over the length limit.
        """
        limit = self.source.options.max_line_length
        decoder = io.IncrementalNewlineDecoder(
            codecs.getincrementaldecoder(self.encoding)(), translate=True
        )
        line, unfinished_length = 1, 0
        with self.source.open() as stream:
            while True:
                # No chunk is over the limit, so an overlong line always crosses into the next one.
                chunk = stream.read(min(limit, _CHUNK_BYTES))
                try:
                    text = decoder.decode(chunk, final=not chunk)
                except UnicodeError as error:
                    return line + chunk.count(b"\n", 0, getattr(error, "start", 0))
                if "\0" in text:
                    raise self.source.error(
                        "it holds NUL bytes, so it is not a text file that can be read; if it is "
                        f"UTF-16 with no byte-order mark, give {option('encoding', 'utf-16-le')}"
                    )
                has_newline = "\n" in text
                unfinished_length += text.index("\n") if has_newline else len(text)
                if unfinished_length > limit:
                    raise self.source.error(
                        f"the line is over the limit of {limit:,} characters; "
                        f"{how_to_raise_limit('max_line_length')}",
                        line,
                    )
                if has_newline:
                    unfinished_length = len(text) - text.rindex("\n") - 1
                line += text.count("\n")
                if not chunk:
                    self.line_count = line
                    return None

    def _read_head(self) -> str:
        head = ""
        for _, block in self.blocks(size=_HEAD):
            for line in lines_of(block):
                if line.strip():
                    head += line
                if len(head) > _HEAD:
                    return head
        return head

    def blocks(self, after: int = 0, size: int = 0) -> Iterator[tuple[int, str]]:
        """Yield blocks of whole lines below line ``after``, each with the number of its first line.

        A block has about ``size`` characters, and always ends in a newline.
        """
        with self.source.open() as stream, io.TextIOWrapper(stream, self.encoding) as text:
            for _ in range(after):
                text.readline()
            line = after + 1
            while block := text.read(size or _BLOCK):
                if not block.endswith("\n"):
                    block += text.readline().removesuffix("\n") + "\n"
                if line == 1:
                    block = block.lstrip("\ufeff")
                yield line, block
                line += block.count("\n")
                self.source.options.bar.report(min(line, self.line_count), self.line_count)

    def lines(self) -> Iterator[tuple[int, str]]:
        """Yield each line with its number, counting from 1."""
        for first_line, block in self.blocks():
            yield from enumerate(lines_of(block), first_line)


def lines_of(block: str) -> Iterator[str]:
    """Split a block at newlines only. ``str.splitlines`` would also split it at form feeds."""
    return io.StringIO(block, newline="\n")


def _encoding_declared_by_xml(source: Source) -> str | None:
    """Return the encoding in an XML declaration, if Python knows it and it is not Unicode."""
    declaration = _XML_ENCODING.match(source.magic)
    if not declaration:
        return None
    encoding = declaration[1].decode()
    if encoding.lower().startswith("utf") or not is_text_encoding(encoding):
        return None
    return encoding


def words(line: str) -> list[str]:
    """Split a line at white space. Quotes hold a name together, and a lone # starts a comment."""
    if '"' not in line and "'" not in line and "#" not in line:
        return line.split()
    fields = []
    for match in _WORD.finditer(line):
        double_quoted, single_quoted, unquoted = match.groups()
        if unquoted == "#":
            break
        if double_quoted is not None:
            fields.append(double_quoted.replace('""', '"'))
        else:
            fields.append(unquoted or single_quoted)
    return fields
