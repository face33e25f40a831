"""A file on disk, compressed, or inside a zip: bytes that can be read more than once."""

from __future__ import annotations

import contextlib
import dataclasses
import gzip
import importlib
import io
import os
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, partial
from pathlib import Path, PurePosixPath
from typing import IO, Any, NamedTuple

from ..errors import MissingLibrary, ReadError
from .options import Options, flag

_CHUNK = 1 << 20
# Network files shrink three- to tenfold, and a deflate bomb a thousandfold.
_ALWAYS_UNPACKED = 128 << 20
_MAX_RATIO = 200
_MAX_UNPACKED = 1 << 30

_DAMAGE = EOFError, zlib.error, gzip.BadGzipFile, zipfile.BadZipFile, NotImplementedError


class Note(NamedTuple):
    text: str
    #: The reader chose between readings, so the library warns rather than just records it.
    guess: bool = False


@dataclass
class Source:
    path: str  # as messages show it
    options: Options
    opener: Callable[[], IO[bytes]]
    #: The files beside this one, by name, each to be opened only if it is wanted.
    neighbours: Callable[[], dict[str, Callable[[], Source]]] = dict
    #: A file in a folder below this one's, if it is there.
    below: Callable[[PurePosixPath], Source | None] = lambda path: None
    #: How many bytes it takes up, compressed.
    packed: int = 0
    notes: list[Note] = field(default_factory=list)
    #: Which sheet, matrix or side file of ``path`` the messages are about.
    part: str = ""
    #: The file that the caller gave, where this is another.
    shown: str = ""
    #: What ``only`` calls this part; and each part of the file met so far, with its other names.
    choice: str = ""
    offered: dict[str, tuple[str, ...]] = field(default_factory=dict)
    #: What may be the true cause of any refusal.
    caveat: str = ""
    #: A DataFrame, where that stands in for a file.
    frame: Any = None

    def about(self, part: str, other: Source | None = None) -> Source:
        """A part of this file, or another file that it draws on. The notes come here."""
        part = f"{self.part}, {part}" if self.part else part
        shown = self.shown or self.path
        return dataclasses.replace(
            other or self, notes=self.notes, part=part, shown=shown, choice=self.choice
        )

    def chosen(self, name: str, *aliases: str) -> Source | None:
        """This source for a part of that name; None if ``only`` leaves it out."""
        if self.choice:  # all that is inside a chosen part is read
            return self
        self.offered[name] = aliases
        if self.options.only is None or any(matches(p, name, *aliases) for p in self.options.only):
            return dataclasses.replace(self, choice=name)
        return None

    @property
    def name(self) -> str:
        name = os.path.basename(self.path)
        return name[:-3] if name.lower().endswith(".gz") else name

    @property
    def stem(self) -> str:
        return os.path.splitext(self.name)[0]

    @property
    def suffix(self) -> str:
        return os.path.splitext(self.name)[1].lower()

    @contextlib.contextmanager
    def open(self) -> Iterator[IO[bytes]]:
        try:
            with self.opener() as stream:
                yield stream
        except _DAMAGE as error:
            raise self.error(f"the archive is damaged ({error}); fetch it again") from None

    @cached_property
    def magic(self) -> bytes:
        with self.open() as stream:
            return stream.read(4096)

    @property
    def is_zip(self) -> bool:
        return self.magic.startswith((b"PK\x03\x04", b"PK\x05\x06"))

    def error(self, cause: str, line: int | None = None) -> ReadError:
        where = self.shown or self.path, self.part, "" if line is None else f"line {line}"
        error = ReadError(f"{', '.join(filter(None, where))}: {self.caveat}{cause}")
        error.choice = self.choice
        return error

    def note(self, text: str, guess: bool = False) -> None:
        note = Note(f"{self.part}: {text}" if self.part else text, guess)
        if note not in self.notes[-20:]:
            self.notes.append(note)

    def library(self, module: str, what: str) -> Any:
        try:
            return importlib.import_module(module)
        except ImportError as error:
            cause = (
                f"{what} needs {module.partition('.')[0].replace('_', '-')}, which the files extra "
                'brings: run pip install ".[files]" in the igraph-dualdwc folder, or save it as CSV'
            )
            raise MissingLibrary(str(self.error(cause))) from error

    def check_vertices(self, count: int, line: int | None = None) -> None:
        """Refuse a declared vertex count before anything is allocated for it."""
        if count > self.options.max_vertices:
            raise self.error(
                f"it declares {count:,} vertices, over the limit of {self.options.max_vertices:,}"
                f"; if that is right, raise the limit with {flag('max_vertices', 'N')}",
                line,
            )

    def check_layers(self, layers: int, vertices: int) -> None:
        """Every layer holds every vertex, so many layers cost memory that no edge accounts for."""
        if layers > 10 and layers * vertices > 10 * self.options.max_vertices:
            raise self.error(
                f"{layers:,} layers of {vertices:,} vertices are over the limit; check the layer "
                f"column, or raise the limit with {flag('max_vertices', 'N')}"
            )

    def check_unpacked(self, size: int) -> None:
        limit = self.options.max_bytes or min(
            _MAX_UNPACKED, max(_ALWAYS_UNPACKED, _MAX_RATIO * self.packed)
        )
        if size > limit:
            raise self.error(
                f"it unpacks to more than the limit of {limit:,} bytes; if that is right, "
                f"raise the limit with {flag('max_bytes', 'N')}"
            )


def matches(pattern: str, *names: str) -> bool:
    """Only ``*`` is special, since names hold brackets and question marks."""
    return any(re.fullmatch(".*".join(map(re.escape, pattern.split("*"))), own) for own in names)


def from_path(path: Path, options: Options) -> Source:
    """A file, seen through its gzip compression if it has one."""
    if path.is_dir():
        raise ReadError(f"{path}: this is a folder; name the files in it")

    def beside(name: str) -> Source:
        return from_path(path.with_name(name), options)

    def neighbours() -> dict[str, Callable[[], Source]]:
        try:
            files = sorted(entry.name for entry in os.scandir(path.parent) if entry.is_file())
        except OSError:
            return {}
        return {name: partial(beside, name) for name in files}

    def below(relative: PurePosixPath) -> Source | None:
        other = path.parent / relative
        return from_path(other, options) if os.path.isfile(other) else None

    if path.is_file():
        size = path.stat().st_size
        source = Source(str(path), options, lambda: path.open("rb"), neighbours, below, size)
    else:  # a pipe can be read only once; and a missing file raises here
        source = Source(str(path), options, io.BytesIO, packed=_MAX_UNPACKED)
        with path.open("rb") as stream:
            content = bytearray()
            while chunk := stream.read(_CHUNK):
                content += chunk
                source.check_unpacked(len(content))
        source.packed, source.opener = len(content), partial(io.BytesIO, bytes(content))
    return _gunzipped(source) if source.magic.startswith(b"\x1f\x8b") else source


def _gunzipped(source: Source) -> Source:
    @contextlib.contextmanager
    def opener() -> Iterator[gzip.GzipFile]:
        with source.opener() as stream, gzip.GzipFile(fileobj=stream) as unpacked:
            yield unpacked

    inner = dataclasses.replace(source, opener=opener)  # type: ignore[arg-type]
    with inner.open() as stream:  # gzip's own record of the size wraps round, so count
        size = 0
        while chunk := stream.read(_CHUNK):
            size += len(chunk)
            source.check_unpacked(size)
    return inner


def zip_members(source: Source, stack: contextlib.ExitStack) -> list[Source]:
    """The files in a zip, which ``stack`` keeps open. Nothing is extracted."""
    stream = stack.enter_context(source.opener())
    try:
        archive = stack.enter_context(zipfile.ZipFile(stream))
    except (*_DAMAGE, OSError, ValueError) as error:
        raise source.error(f"the archive is damaged ({error}); fetch it again") from None
    entries = {
        PurePosixPath(entry.filename.replace("\\", "/")): entry
        for entry in archive.infolist()
        if entry.filename and not entry.is_dir() and "__MACOSX" not in entry.filename
    }
    source.check_unpacked(sum(entry.file_size for entry in entries.values()))

    def opener(entry: zipfile.ZipInfo) -> IO[bytes]:
        # zipfile holds only these two methods to the size that an entry declares.
        if entry.flag_bits & 1 or entry.compress_type not in (0, zipfile.ZIP_DEFLATED):
            raise source.error("it is encrypted or not compressed by deflate; unpack it first")
        try:
            return archive.open(entry)
        except (OSError, ValueError) as error:
            raise zipfile.BadZipFile(error) from None

    def member(path: PurePosixPath) -> Source:
        return Source(
            f"{source.path}/{path}",
            source.options,
            partial(opener, entries[path]),
            lambda: {p.name: partial(member, p) for p in entries if p.parent == path.parent},
            lambda other: member(path.parent / other) if path.parent / other in entries else None,
            source.packed,
        )

    return [member(path) for path in sorted(entries) if not path.name.startswith(".")]
