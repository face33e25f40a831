"""The options with which the caller tells the reader about a file."""

from __future__ import annotations

import codecs
import dataclasses
import io
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ...runtime.caller_syntax import Placeholder, option
from ...runtime.progress import SILENT, Progress
from ...runtime.validation import whole_number
from ..errors import ReadError

MAX_LINE_LENGTH = 10_000_000
MAX_VERTICES = 10_000_000
#: The ways in which the weights of one pair of vertices can be combined.
COMBINE = "sum", "mean", "max", "min"
_SKIP_BY_HEADING = re.compile(r"\s*(?:skip|ignore)\s*=", re.IGNORECASE)


class Requests:
    """Records what the options ask for that need not fit every file, but must fit some file.

    This is how a mistyped heading or file name is told from one that is meant for another file.
    """

    def __init__(self) -> None:
        self._errors: dict[str, ReadError | None] = {}

    def met(self, request: str) -> None:
        self._errors[request] = None

    def unmet(self, request: str, error: ReadError) -> None:
        """Record the error to raise if no other file meets this request either."""
        self._errors.setdefault(request, error)

    def check(self) -> None:
        """Raise the error for the first request that no file has met."""
        for error in self._errors.values():
            if error is not None:
                raise ReadError(str(error))


@dataclass(frozen=True)
class Options:
    """The validated options for one file. `read_layers` describes those that the caller sets."""

    format: str | None = None
    columns: tuple[str, ...] | None = None
    #: The items of ``columns``, if they only skip some headings and leave the roles to the reader.
    skips: tuple[str, ...] = ()
    header: bool | None = None
    encoding: str | None = None
    weights: bool = False
    combine: str | None = None
    mutual: bool = False
    #: Patterns for the names of the parts to read, or None to read all of them.
    only: tuple[str, ...] | None = None
    max_bytes: int | None = None
    max_line_length: int = MAX_LINE_LENGTH
    max_vertices: int = MAX_VERTICES
    #: Whether the caller gives names for the rows of a matrix without labels.
    has_names: bool = False
    #: Whether several files are read together, so that each must be one layer.
    one_of_several: bool = False
    #: Whether this is one of several tables in a file, such as the sheets of a workbook.
    one_of_several_tables: bool = False
    #: For ``columns`` and ``format``, the value for each pattern of the names of files or sheets.
    by_name: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    #: Which of those two options the caller has given for this file or sheet in particular.
    specific: frozenset[str] = frozenset()
    #: One record, which the options of all files share.
    requests: Requests = field(default_factory=Requests)
    #: The same for the names in `by_name`. Several calls of the reader may share this one.
    named_files: Requests = field(default_factory=Requests)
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
        if not isinstance(self.mutual, bool):
            raise TypeError(f"mutual must be True or False, not {self.mutual!r}")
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

    def for_names(self, *names: str) -> Options:
        """Return the options for the file or sheet that has these names.

        An exact name comes before a pattern, and of two patterns the first counts.
        """
        changes = {}
        for keyword, values in self.by_name.items():
            fitting = [pattern for pattern in values if matches(pattern, *names)]
            for pattern in fitting:
                self.named_files.met(f"{keyword} {pattern}")
            if fitting:
                exact = (pattern for pattern in fitting if pattern in names)
                changes[keyword] = values[next(exact, fitting[0])]
        options = dataclasses.replace(self, specific=self.specific.union(changes), **changes)
        if options.columns and all(map(_SKIP_BY_HEADING.match, options.columns)):
            return dataclasses.replace(options, columns=None, skips=options.columns)
        return options

    def is_shared(self, keyword: str) -> bool:
        """Return whether an option was given for several tables, and so may not fit this one."""
        return (self.one_of_several or self.one_of_several_tables) and keyword not in self.specific


def by_file(values: Sequence[str] | None) -> str | dict[str, str] | None:
    """Convert the values of a repeated flag, each ``VALUE`` or ``FILE:VALUE``, for `read_layers`.

    >>> from igraph_dualdwc.io.source.options import by_file
    >>> by_file(["source,target", "a.tsv:source=uniprot:a,target=uniprot:b"])
    {'*': 'source,target', 'a.tsv': 'source=uniprot:a,target=uniprot:b'}
    """
    by_name = {}
    for value in values or ():
        # A path may hold a colon, and so may a heading, which comes after an equals sign.
        colon = value.partition("=")[0].rfind(":")
        by_name[value[:colon] if colon > 0 else "*"] = value[colon + 1 :]
    return by_name.get("*") if by_name.keys() <= {"*"} else by_name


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
