"""The errors that the readers raise."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple


class ReadError(ValueError):
    """A file could not be read as a network.

    The message names the file, the line if there is one, and the cause. Where an option of
    `read_layers` would help, the message names that too.

    See Also
    --------
    read_layers : The function that raises this error.

    Notes
    -----
    A file that cannot be opened raises the usual ``OSError``. If the file's format needs a library
    that is not installed, the error is both a ``ReadError`` and an ``ImportError``.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> import igraph_dualdwc as dwc
    >>> path = pathlib.Path(tempfile.mkdtemp(), "ties.csv")
    >>> _ = path.write_text("source,target\\nada,bo\\ncy\\n")
    >>> try:
    ...     dwc.read_layers(path)
    ... except dwc.ReadError as error:
    ...     print("line 3" in str(error))
    True
    """


class MissingLibrary(ImportError, ReadError):
    """The file's format needs an optional library that is not installed."""


class Advice(NamedTuple):
    """An option that gets past a refusal, with the purpose or condition for which it is right."""

    purpose: str
    option: str
    value: Any


class Refusal(ReadError):
    """A `ReadError` on its way to the reader, which adds the advice and raises a plain one."""

    advice: Sequence[Advice] = ()
    #: The name by which the option ``only`` selects the part that was refused.
    choice = ""
    #: The name of the file that was refused, if it is one of several.
    file_among_several = ""

    def advising(self, *advice: Advice) -> Refusal:
        """Attach advice to this refusal, and return the refusal."""
        self.advice = advice
        return self
