"""Open a file, which may be compressed or inside a zip archive, as bytes that can be read again."""

from __future__ import annotations

import contextlib
import dataclasses
import gzip
import importlib
import io
import os
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, partial
from pathlib import Path, PurePosixPath
from typing import IO, Any, NamedTuple

from ..errors import MissingLibrary, ReadError, Refusal
from .options import Options, how_to_raise_limit, matches

_CHUNK_BYTES = 1 << 20
_MAGIC_BYTES = 4096
# Compression shrinks a network file three- to tenfold, and a decompression bomb a thousandfold.
_ALWAYS_ALLOWED_BYTES = 128 << 20
_MAX_COMPRESSION_RATIO = 200
_MAX_UNPACKED_BYTES = 1 << 30
# A note is compared with only so many before it, so that many notes do not take quadratic time.
_RECENT_NOTES = 20
_ENCRYPTED_FLAG = 1

_ARCHIVE_ERRORS = EOFError, zlib.error, gzip.BadGzipFile, zipfile.BadZipFile, NotImplementedError


class Note(NamedTuple):
    """A remark on how a file was read."""

    text: str
    #: Whether the reader chose between interpretations. Such a note is also issued as a warning.
    guess: bool = False


@dataclass
class Source:
    """A file or a part of one, with the caller's options and the notes that were made on it."""

    #: The path as messages show it.
    path: str
    options: Options
    opener: Callable[[], IO[bytes]]
    #: Lists the files in the same folder by name, each with a function that opens it.
    neighbours: Callable[[], dict[str, Callable[[], Source]]] = dict
    #: Opens a file by its path from this file's folder, or returns None if there is no such file.
    below: Callable[[PurePosixPath], Source | None] = lambda path: None
    #: The size of the file on disk, before any decompression.
    packed_bytes: int = 0
    notes: list[Note] = field(default_factory=list)
    #: The sheet, matrix or side file that messages are about, or "" for the whole file.
    part: str = ""
    #: The path that the caller gave, if this is a side file of it.
    main_path: str = ""
    #: The name by which the option ``only`` selects this part.
    choice: str = ""
    #: The parts of the file that were met so far, each with its other names.
    offered: dict[str, tuple[str, ...]] = field(default_factory=dict)
    #: A possible cause of any refusal, which is put at the start of its message.
    caveat: str = ""
    #: The DataFrame, if the caller gave one in place of a file.
    frame: Any = None

    def about(self, part: str, other: Source | None = None) -> Source:
        """Return the source for a part of this file, or for an ``other`` file that it refers to.

        Its messages name this file and the part, and its notes are added to those of this file.
        """
        return dataclasses.replace(
            other or self,
            notes=self.notes,
            part=f"{self.part}, {part}" if self.part else part,
            main_path=self.main_path or self.path,
            choice=self.choice,
        )

    def chosen(self, name: str, *aliases: str) -> Source | None:
        """Record a part of this file. Return its source, or None if ``only`` leaves it out."""
        if self.choice:  # Everything inside a chosen part is read.
            return self
        self.offered[name] = aliases
        patterns = self.options.only
        if patterns is None or any(matches(pattern, name, *aliases) for pattern in patterns):
            return dataclasses.replace(self, choice=name)
        return None

    @property
    def name(self) -> str:
        """The file's name, without its folder and without ``.gz``."""
        name = os.path.basename(self.path)
        return name[: -len(".gz")] if name.lower().endswith(".gz") else name

    @property
    def stem(self) -> str:
        return os.path.splitext(self.name)[0]

    @property
    def suffix(self) -> str:
        return os.path.splitext(self.name)[1].lower()

    @contextlib.contextmanager
    def open(self) -> Iterator[IO[bytes]]:
        """Open the content from its start. Damage to an archive is raised as a refusal."""
        try:
            with self.opener() as stream:
                yield stream
        except _ARCHIVE_ERRORS as error:
            raise _damaged(self, error) from None

    @cached_property
    def magic(self) -> bytes:
        """The first bytes of the content, by which its format is recognised."""
        with self.open() as stream:
            return stream.read(_MAGIC_BYTES)

    @property
    def is_zip(self) -> bool:
        return self.magic.startswith((b"PK\x03\x04", b"PK\x05\x06"))

    def error(self, cause: str, line: int | None = None) -> Refusal:
        """Return a refusal whose message names the file, the part, the line and the cause."""
        place = [self.main_path or self.path]
        if self.part:
            place.append(self.part)
        if line is not None:
            place.append(f"line {line}")
        refusal = Refusal(f"{', '.join(place)}: {self.caveat}{cause}")
        refusal.choice = self.choice
        if self.options.one_of_several:
            refusal.file_among_several = self.name
        return refusal

    def note(self, text: str, guess: bool = False) -> None:
        """Record a remark for the user. If it is a ``guess``, it will also be a warning."""
        note = Note(f"{self.part}: {text}" if self.part else text, guess)
        if note not in self.notes[-_RECENT_NOTES:]:
            self.notes.append(note)

    def warn(self, text: str) -> None:
        """Record a remark that will also be a warning, because the reader had to choose."""
        self.note(text, guess=True)

    def library(self, module: str, what: str) -> Any:
        """Import the optional module that is needed to read ``what``, or say how to install it."""
        try:
            return importlib.import_module(module)
        except ImportError as error:
            package = module.partition(".")[0].replace("_", "-")
            cause = (
                f"{what} needs {package}, which the files extra brings: run pip install "
                '".[files]" in the igraph-dualdwc folder, or save it as CSV'
            )
            raise MissingLibrary(str(self.error(cause))) from error

    def check_vertices(self, count: int, line: int | None = None) -> None:
        """Refuse a declared number of vertices over the limit, before memory is allocated."""
        if count > self.options.max_vertices:
            raise self.error(
                f"it declares {count:,} vertices, over the limit of "
                f"{self.options.max_vertices:,}; {how_to_raise_limit('max_vertices')}",
                line,
            )

    def check_layers(self, layers: int, vertices: int) -> None:
        """Refuse too many layers. Each holds every vertex, however few edges it has."""
        if layers > 10 and layers * vertices > 10 * self.options.max_vertices:
            raise self.error(
                f"{layers:,} layers of {vertices:,} vertices are over the limit; check the layer "
                f"column, and {how_to_raise_limit('max_vertices')}"
            )

    def check_unpacked(self, size: int) -> None:
        """Refuse content that takes ``size`` bytes when it is unpacked, if that is too many."""
        limit = self.options.max_bytes
        if limit is None:
            plausible = max(_ALWAYS_ALLOWED_BYTES, _MAX_COMPRESSION_RATIO * self.packed_bytes)
            limit = min(plausible, _MAX_UNPACKED_BYTES)
        if size > limit:
            raise self.error(
                f"it unpacks to more than the limit of {limit:,} bytes; "
                f"{how_to_raise_limit('max_bytes')}"
            )


def _damaged(source: Source, error: Exception) -> Refusal:
    return source.error(f"the archive is damaged ({error}); fetch it again")


def from_path(path: Path, options: Options) -> Source:
    """Return the source for a file or a pipe. Any gzip compression is removed as it is read."""
    if path.is_dir():
        raise ReadError(f"{path}: this is a folder; name the files in it")
    # A path that does not exist is tried as a pipe, which raises the usual FileNotFoundError.
    source = _from_file(path, options) if path.is_file() else _from_pipe(path, options)
    return _gunzipped(source) if source.magic.startswith(b"\x1f\x8b") else source


def _from_file(path: Path, options: Options) -> Source:
    def open_neighbour(name: str) -> Source:
        return from_path(path.with_name(name), options)

    def neighbours() -> dict[str, Callable[[], Source]]:
        try:
            names = sorted(entry.name for entry in os.scandir(path.parent) if entry.is_file())
        except OSError:
            return {}
        return {name: partial(open_neighbour, name) for name in names}

    def below(relative: PurePosixPath) -> Source | None:
        other = path.parent / relative
        return from_path(other, options) if os.path.isfile(other) else None

    return Source(
        str(path),
        options,
        opener=lambda: path.open("rb"),
        neighbours=neighbours,
        below=below,
        packed_bytes=path.stat().st_size,
    )


def _from_pipe(path: Path, options: Options) -> Source:
    """Return a source that keeps a pipe's content in memory, since a pipe can be read only once."""
    source = Source(str(path), options, io.BytesIO, packed_bytes=_MAX_UNPACKED_BYTES)
    content = bytearray()
    with path.open("rb") as stream:
        while chunk := stream.read(_CHUNK_BYTES):
            content += chunk
            source.check_unpacked(len(content))
    source.packed_bytes = len(content)
    source.opener = partial(io.BytesIO, bytes(content))
    return source


def _gunzipped(source: Source) -> Source:
    """Return a source for the decompressed content of a gzip file, after checking its size."""

    @contextlib.contextmanager
    def opener() -> Iterator[gzip.GzipFile]:
        with source.opener() as stream, gzip.GzipFile(fileobj=stream) as unpacked:
            yield unpacked

    unpacked_source = dataclasses.replace(source, opener=opener)  # type: ignore[arg-type]
    # The size that gzip records overflows at 4 GiB, so the bytes have to be counted.
    with unpacked_source.open() as stream:
        size = 0
        while chunk := stream.read(_CHUNK_BYTES):
            size += len(chunk)
            source.check_unpacked(size)
    return unpacked_source


def zip_members(source: Source, stack: contextlib.ExitStack) -> list[Source]:
    """Return the files in a zip archive, which ``stack`` keeps open. Nothing is extracted."""
    stream = stack.enter_context(source.opener())
    try:
        archive = stack.enter_context(zipfile.ZipFile(stream))
    except (*_ARCHIVE_ERRORS, OSError, ValueError) as error:
        raise _damaged(source, error) from None
    entries = {
        PurePosixPath(entry.filename.replace("\\", "/")): entry
        for entry in archive.infolist()
        if entry.filename and not entry.is_dir() and "__MACOSX" not in entry.filename
    }
    source.check_unpacked(sum(entry.file_size for entry in entries.values()))

    def open_entry(entry: zipfile.ZipInfo) -> IO[bytes]:
        # Only with these two methods does zipfile stop at the size that an entry declares.
        is_bounded = entry.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
        if entry.flag_bits & _ENCRYPTED_FLAG or not is_bounded:
            raise source.error("it is encrypted or not compressed by deflate; unpack it first")
        try:
            return archive.open(entry)
        except (OSError, ValueError) as error:
            raise zipfile.BadZipFile(error) from None

    def member(path: PurePosixPath) -> Source:
        def neighbours() -> dict[str, Callable[[], Source]]:
            in_folder = (other for other in entries if other.parent == path.parent)
            return {other.name: partial(member, other) for other in in_folder}

        def below(relative: PurePosixPath) -> Source | None:
            other = path.parent / relative
            return member(other) if other in entries else None

        return Source(
            f"{source.path}/{path}",
            source.options,
            opener=partial(open_entry, entries[path]),
            neighbours=neighbours,
            below=below,
            packed_bytes=source.packed_bytes,
        )

    return [member(path) for path in sorted(entries) if not path.name.startswith(".")]
