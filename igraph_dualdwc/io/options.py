"""What the caller may settle about a file."""

from __future__ import annotations

import codecs
import io
from dataclasses import dataclass

from ..network.arguments import whole_number

MAX_LINE_LENGTH = 10_000_000
MAX_VERTICES = 10_000_000


def flag(name: str, value: str) -> str:
    """Name an option as both the command and ``read_layers`` spell it."""
    literal = value if value == "N" else f'"{value}"'
    return f"--{name.replace('_', '-')} {value} ({name}={literal})"


HEADER = "--header (header=True)"
NO_HEADER = "--no-header (header=False)"


@dataclass(frozen=True)
class Options:
    format: str | None = None
    columns: tuple[str, ...] | None = None
    header: bool | None = None
    encoding: str | None = None
    max_bytes: int | None = None
    max_line_length: int = MAX_LINE_LENGTH
    max_vertices: int = MAX_VERTICES
    #: Several files are read together, so each is one layer.
    one_of_several: bool = False

    def __post_init__(self) -> None:
        whole_number("max_line_length", self.max_line_length, 1)
        whole_number("max_vertices", self.max_vertices, 1)
        if self.max_bytes is not None:
            whole_number("max_bytes", self.max_bytes, 1)
        if not (self.header is None or isinstance(self.header, bool)):
            raise TypeError(f"header must be True, False or None, not {self.header!r}")
        if self.encoding is not None:
            try:
                codecs.lookup(self.encoding)
                io.TextIOWrapper(io.BytesIO(), self.encoding)  # refuses codecs such as "hex"
            except LookupError:
                raise ValueError(
                    f"unknown encoding {self.encoding!r}; try utf-8, utf-16, cp1250 or shift_jis"
                ) from None
