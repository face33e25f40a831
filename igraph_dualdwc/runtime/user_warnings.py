"""The category of the package's warnings, and the functions that issue warnings and notes."""

from __future__ import annotations

import inspect
import warnings
from collections.abc import Callable
from contextvars import ContextVar

#: The function that receives each `note`. The ``dualdwc`` command sets it; Python shows no notes.
on_note: ContextVar[Callable[[str], None]] = ContextVar("on_note", default=lambda text: None)


class DualDWCWarning(UserWarning):
    """The category of every warning that this package issues.

    Examples
    --------
    Turn the package's warnings into errors:

    >>> import warnings, igraph_dualdwc as dwc
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("error", dwc.DualDWCWarning)
    """


def warn(text: str) -> None:
    """Issue a `DualDWCWarning` that points at the caller's line, outside this package."""
    package = __name__.partition(".")[0]
    # functools is on the stack while a cached property is computed.
    internal_packages = (package, "functools")
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in internal_packages:
        frame, level = frame.f_back, level + 1
    warnings.warn(text, DualDWCWarning, stacklevel=level)


def note(text: str) -> None:
    """Tell the user of the command how the input was understood."""
    on_note.get()(text)
