"""The errors that the readers raise."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple


class Advice(NamedTuple):
    purpose: str
    option: str
    value: Any


class ReadError(ValueError):
    """A refusal that already names its file."""

    #: Options that might get past it. The reader tries them, and offers only those that do.
    advice: Sequence[Advice] = ()
    #: The headers of the columns, to list if they are in doubt and no advice works.
    columns: Sequence[str] = ()
    #: What ``only`` calls the part that it is about.
    choice = ""

    def advising(self, *advice: Advice, columns: Sequence[str] = ()) -> ReadError:
        self.advice, self.columns = advice, columns
        return self


class MissingLibrary(ImportError, ReadError):
    """The file's format needs an extra."""
