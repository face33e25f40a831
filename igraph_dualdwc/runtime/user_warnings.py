"""The category of the package's warnings, and the function that issues them."""

from __future__ import annotations

import inspect
import warnings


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
