"""The options with which the caller tells the reader about a file."""

from __future__ import annotations

import codecs
import io
import re
from dataclasses import dataclass

from ...runtime.caller_syntax import Placeholder, option
from ...runtime.progress import SILENT, Progress
from ...runtime.validation import whole_number

MAX_LINE_LENGTH = 10_000_000
MAX_VERTICES = 10_000_000
#: The ways in which the weights of one pair of vertices can be combined.
COMBINE = "sum", "mean", "max", "min"


@dataclass(frozen=True)
class Options:
    """The validated options for one file. `read_layers` describes those that the caller sets."""

    format: str | None = None
    columns: tuple[str, ...] | None = None
    header: bool | None = None
    encoding: str | None = None
    weights: bool = False
    combine: str | None = None
    #: Patterns for the names of the parts to read, or None to read all of them.
    only: tuple[str, ...] | None = None
    max_bytes: int | None = None
    max_line_length: int = MAX_LINE_LENGTH
    max_vertices: int = MAX_VERTICES
    #: Whether several files are read together, so that each must be one layer.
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
                f"{option('columns', 'weight=NAME')}"
            )
        if self.only is not None:
            all_text = all(isinstance(pattern, str) for pattern in self.only)
            if not (self.only and all_text):
                raise ValueError(f"only must be one name or more, as text, not {list(self.only)!r}")
        if self.combine is not None and self.combine not in COMBINE:
            raise ValueError(f"combine must be one of {', '.join(COMBINE)}, not {self.combine!r}")
        if self.combine and not self.weights:
            raise ValueError(f"combine is for weights, so it needs {option('weights', True)}")
        if self.encoding is not None and not is_text_encoding(self.encoding):
            raise ValueError(
                f"unknown encoding {self.encoding!r}; try utf-8, utf-16, cp1250 or shift_jis"
            )


def is_text_encoding(name: str) -> bool:
    """Return whether Python has a codec of this name that decodes bytes to text."""
    try:
        codecs.lookup(name)
        io.TextIOWrapper(io.BytesIO(), name)  # This refuses codecs such as "hex".
    except LookupError:
        return False
    return True


def matches(pattern: str, *names: str) -> bool:
    """Return whether a pattern matches any of the names.

    Only ``*`` is special, since the names of sheets and files hold brackets and question marks.
    """
    expression = ".*".join(map(re.escape, pattern.split("*")))
    return any(re.fullmatch(expression, name) for name in names)


def how_to_raise_limit(keyword: str) -> str:
    """Return the end of a message about a file that is over the limit that this option sets."""
    return f"if that is right, raise the limit with {option(keyword, Placeholder('N'))}"


def columns_pattern() -> str:
    """Return the option ``columns`` with a placeholder, for a message that suggests it."""
    return option("columns", "ROLES")
