"""Write an option in a message as the caller would type it: a keyword in Python, or a flag.

The syntax is looked up when the message is made, so do not call these functions at import time.
"""

from __future__ import annotations

import json
import shlex
from collections.abc import Mapping
from contextvars import ContextVar
from typing import Any

#: Whether the caller is the ``dualdwc`` command, which sets this for the length of its run.
on_command_line: ContextVar[bool] = ContextVar("on_command_line", default=False)


class Placeholder(str):
    """A word such as ``N`` that stands for a value of the caller's choice. It gets no quotes."""


def phrase(*, python: str, command: str) -> str:
    """Return the wording that suits the caller, where the two differ by more than an option."""
    return command if on_command_line.get() else python


def option(keyword: str, value: Any = None, *, flag: str | None = None) -> str:
    """Return an option, with its value if one is given, in the caller's syntax.

    The flag is the keyword with hyphens, unless ``flag`` gives another. On the command line, a
    list repeats the flag for each item, and a mapping repeats it with ``KEY:VALUE``.

    >>> from igraph_dualdwc.runtime.caller_syntax import Placeholder, option
    >>> option("only", ["work", "pub"]), option("max_bytes", Placeholder("N")), option("names")
    ('only=["work", "pub"]', 'max_bytes=N', 'names=')
    """
    if on_command_line.get():
        return _as_flag(flag or "--" + keyword.replace("_", "-"), value)
    if value is None:
        return f"{keyword}="
    if isinstance(value, bool | Placeholder):
        return f"{keyword}={value}"
    return f"{keyword}={json.dumps(value, ensure_ascii=False)}"


def _as_flag(flag: str, value: Any) -> str:
    if value is None or value is True:
        return flag
    if value is False:
        return "--no-" + flag.removeprefix("--")
    if isinstance(value, Mapping):
        value = [f"{key}:{item}" for key, item in value.items()]
    if isinstance(value, list):
        return " ".join(_as_flag(flag, item) for item in value)
    text = str(value)
    # argparse would take a separate word that begins with a hyphen for another flag.
    separator = "=" if text.startswith("-") else " "
    return flag + separator + shlex.quote(text)
