"""What the caller may settle about a file."""

from __future__ import annotations

import codecs
import io
import json
import shlex
from dataclasses import dataclass

from ...runtime.progress import SILENT, Progress
from ...runtime.validation import whole_number

MAX_LINE_LENGTH = 10_000_000
MAX_VERTICES = 10_000_000
COMBINE = "sum", "mean", "max", "min"


def flag(name: str, value: str | bool | list[str]) -> str:
    """Name an option as both the command and ``read_layers`` spell it."""
    if isinstance(value, bool):
        return f"--{'' if value else 'no-'}{name} ({name}={value})"
    each = value if isinstance(value, list) else [value]
    typed = " ".join(f"--{name.replace('_', '-')} {shlex.quote(own)}" for own in each)
    return f"{typed} ({name}={value if value == 'N' else json.dumps(value, ensure_ascii=False)})"


HEADER, NO_HEADER = flag("header", True), flag("header", False)
COLUMNS = flag("columns", "ROLES")


@dataclass(frozen=True)
class Options:
    format: str | None = None
    columns: tuple[str, ...] | None = None
    header: bool | None = None
    encoding: str | None = None
    weights: bool = False
    combine: str | None = None
    #: Patterns for the parts to read; None for all, as also inside a part that was chosen.
    only: tuple[str, ...] | None = None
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
        if self.only is not None and not (self.only and all(isinstance(x, str) for x in self.only)):
            raise ValueError(f"only must be one name or more, as text, not {list(self.only)!r}")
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
