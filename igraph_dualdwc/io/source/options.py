"""What the caller may settle about a file."""

from __future__ import annotations

import codecs
import io
from dataclasses import dataclass

from ...runtime.arguments import whole_number
from ...runtime.progress import SILENT, Progress

MAX_LINE_LENGTH = 10_000_000
MAX_VERTICES = 10_000_000
COMBINE = "sum", "mean", "max", "min"


def flag(name: str, value: str) -> str:
    """Name an option as both the command and ``read_layers`` spell it."""
    literal = value if value == "N" else f'"{value}"'
    return f"--{name.replace('_', '-')} {value} ({name}={literal})"


HEADER = "--header (header=True)"
NO_HEADER = "--no-header (header=False)"
COLUMNS = flag("columns", "ROLES")


@dataclass(frozen=True)
class Options:
    format: str | None = None
    columns: tuple[str, ...] | None = None
    header: bool | None = None
    encoding: str | None = None
    weights: bool = False
    combine: str | None = None
    max_bytes: int | None = None
    max_line_length: int = MAX_LINE_LENGTH
    max_vertices: int = MAX_VERTICES
    #: Several files are read together, so each is one layer.
    one_of_several: bool = False
    bar: Progress = SILENT

    def __post_init__(self) -> None:
        whole_number("max_line_length", self.max_line_length, 1)
        whole_number("max_vertices", self.max_vertices, 1)
        if self.max_bytes is not None:
            whole_number("max_bytes", self.max_bytes, 1)
        if not (self.header is None or isinstance(self.header, bool)):
            raise TypeError(f"header must be True, False or None, not {self.header!r}")
        if not isinstance(self.weights, bool):
            raise TypeError(
                f"weights must be True or False, not {self.weights!r}; to choose the column, add "
                'columns="weight=NAME"'
            )
        if self.combine is not None and self.combine not in COMBINE:
            raise ValueError(f"combine must be one of {', '.join(COMBINE)}, not {self.combine!r}")
        if self.combine and not self.weights:
            raise ValueError("combine is for weights, so it needs weights=True (--weights)")
        if self.encoding is not None:
            try:
                codecs.lookup(self.encoding)
                io.TextIOWrapper(io.BytesIO(), self.encoding)  # refuses codecs such as "hex"
            except LookupError:
                raise ValueError(
                    f"unknown encoding {self.encoding!r}; try utf-8, utf-16, cp1250 or shift_jis"
                ) from None
