"""The notes, warnings, hints and errors that the command prints on standard error.

Notes, warnings and hints are held back until the result is ready, so that a call that fails prints
only its error.
"""

from __future__ import annotations

import contextlib
import os
import sys
import warnings
from collections.abc import Iterator
from contextvars import ContextVar
from typing import Any, Literal, TextIO

from ..results.table import printable
from ..runtime.user_warnings import on_note

Kind = Literal["note", "warning", "hint", "error"]

#: The messages that are held back, by kind, in the order in which the kinds are printed.
_held_messages: ContextVar[dict[Kind, list[str]]] = ContextVar("held_messages")


def at_a_terminal() -> bool:
    """Return whether someone can watch standard error while the command runs."""
    return sys.stderr is not None and sys.stderr.isatty()


def print_now(kind: Kind, text: str) -> None:
    """Print a message at once, on one line."""
    # With no console, sys.stderr is None, and print() would use standard output instead.
    if sys.stderr is None:
        return
    try:
        print(f"dualdwc: {kind}: {printable(text)}", file=sys.stderr)
    except OSError:  # nobody can read the messages, but the answer is still wanted
        discard(sys.stderr)


def discard(stream: TextIO) -> None:
    """Send a broken stream to the null device, since Python will flush it again at exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def hint(text: str) -> None:
    """Suggest what the user could try next."""
    _held_messages.get()["hint"].append(text)


@contextlib.contextmanager
def deferred_messages() -> Iterator[None]:
    """Collect the messages of a block, and print each of them once if the block succeeds.

    Python warnings are collected too. At a terminal they are printed at once instead, so that the
    user can stop a long run.
    """
    held: dict[Kind, list[str]] = {"note": [], "warning": [], "hint": []}
    printed_warnings: set[str] = set()

    def show_warning(warning: Warning | str, *location: Any) -> None:
        text = str(warning)
        if not at_a_terminal():
            held["warning"].append(text)
        elif text not in printed_warnings:
            printed_warnings.add(text)
            print_now("warning", text)

    _held_messages.set(held)
    on_note.set(held["note"].append)
    with warnings.catch_warnings():
        warnings.simplefilter("always", UserWarning)
        warnings.showwarning = show_warning  # type: ignore[assignment]
        yield
    for kind, texts in held.items():
        for text in dict.fromkeys(texts):
            print_now(kind, text)
