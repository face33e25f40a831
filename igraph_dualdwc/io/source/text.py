"""Decode a source, and refuse what is not text before any format looks at it."""

from __future__ import annotations

import codecs
import io
import itertools
import re
from collections.abc import Iterator

from .files import Source
from .options import Options, flag

_BOMS = (  # UTF-32's begins like UTF-16's, so it goes first
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_HEAD = 1 << 16
_BLOCK = 1 << 20
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([-\w]+)""")
_WORD = re.compile(r'"((?:[^"]|"")*)"(?!\S)|\'([^\']*)\'(?!\S)|(\S+)')


class Text:
    """A source whose encoding is settled and whose lines are of a sane length."""

    def __init__(self, source: Source) -> None:
        self.source = source
        marked = next((name for bom, name in _BOMS if source.magic.startswith(bom)), None)
        stated = marked or source.options.encoding
        self.line_count = 0
        self.encoding = stated or "utf-8"
        if (line := self._first_undecodable_line()) and not stated:
            stated = _declared(source)
            self.encoding = stated or "cp1252"
            source.note(
                f"line {line} is not UTF-8, so the file was read as {stated or 'Windows-1252'}; if "
                f"names look wrong, give {flag('encoding', 'NAME')}",
                guess=not stated,
            )
            line = self._first_undecodable_line()
        if line:
            tried = stated or "UTF-8 or Windows-1252"
            raise source.error(f"this is not {tried} text; give {flag('encoding', 'NAME')}", line)
        self.head = ""
        for text in itertools.chain.from_iterable(lines_of(b) for _, b in self.blocks(size=_HEAD)):
            self.head += text if text.strip() else ""
            if len(self.head) > _HEAD:
                break
        if not self.head:
            raise source.error("the file is empty")

    def _first_undecodable_line(self) -> int:
        limit = self.source.options.max_line_length
        decoder = io.IncrementalNewlineDecoder(
            codecs.getincrementaldecoder(self.encoding)(), translate=True
        )
        line, open_length = 1, 0
        with self.source.open() as stream:
            while True:
                # No chunk is over the limit, so an overlong line always crosses into the next.
                chunk = stream.read(min(limit, 1 << 20))
                try:
                    text = decoder.decode(chunk, final=not chunk)
                except UnicodeError as error:
                    return line + chunk.count(b"\n", 0, getattr(error, "start", 0))
                if "\0" in text:
                    raise self.source.error(
                        "it holds NUL bytes, so it is no text file that we can read; if it is "
                        f"UTF-16 with no byte-order mark, give {flag('encoding', 'utf-16-le')}"
                    )
                first, last = text.find("\n"), text.rfind("\n")
                if open_length + (len(text) if first < 0 else first) > limit:
                    raise self.source.error(
                        f"the line is over the limit of {limit:,} characters; if that is right, "
                        f"raise the limit with {flag('max_line_length', 'N')}",
                        line,
                    )
                open_length = open_length + len(text) if first < 0 else len(text) - last - 1
                line += text.count("\n")
                if not chunk:
                    self.line_count = line
                    return 0

    def blocks(self, after: int = 0, size: int = 0) -> Iterator[tuple[int, str]]:
        """Runs of whole lines, each with the number of its first. All end in a newline."""
        with self.source.open() as stream, io.TextIOWrapper(stream, self.encoding) as text:
            for _ in range(after):
                text.readline()
            line = after + 1
            while block := text.read(size or _BLOCK):
                block += "" if block[-1] == "\n" else text.readline().removesuffix("\n") + "\n"
                yield line, block.lstrip("\ufeff") if line == 1 else block
                line += block.count("\n")
                self.source.options.bar.report(min(line, self.line_count), self.line_count)

    def lines(self) -> Iterator[tuple[int, str]]:
        """Each line with its number, from 1."""
        for first, block in self.blocks():
            yield from enumerate(lines_of(block), first)


def lines_of(block: str) -> Iterator[str]:
    return io.StringIO(block, newline="\n")  # splitlines() would split at form feeds too


def _declared(source: Source) -> str | None:
    """The encoding that XML declares, if it is one that Python knows and no kind of Unicode."""
    found = _DECLARED.match(source.magic)
    if not found or found[1].lower().startswith(b"utf"):
        return None
    try:
        Options(encoding=found[1].decode())
    except ValueError:
        return None
    return found[1].decode()


def words(line: str) -> list[str]:
    """Split at white space. Quotes hold a name together, and ``" # "`` starts a remark."""
    if '"' not in line and "'" not in line and "#" not in line:
        return line.split()
    found = []
    for match in _WORD.finditer(line):
        double, single, bare = match.groups()
        if bare == "#":
            break
        found.append(bare or (single if double is None else double.replace('""', '"')))
    return found
