"""The ``dualdwc`` command."""

from __future__ import annotations

import contextvars
import io
import os
import sys
import traceback
import warnings
from argparse import Namespace
from collections.abc import Sequence
from typing import Any

from ..report import exports, figures
from ..runtime.compiler import on_long_wait
from .output import at_a_terminal, note
from .parser import parse

_FAULT = 1
_BAD_INPUT = 2
_INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # for consoles that are not UTF-8
    try:
        try:
            contextvars.copy_context().run(_run, parse(argv))
        finally:
            if sys.stdout is not None:
                sys.stdout.flush()
    except BrokenPipeError:
        # The reader has had enough. Python would complain when it flushes again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        note(f"{error.filename}: {error.strerror}" if error.filename else str(error), "error")
        return _BAD_INPUT
    except (ValueError, ImportError) as error:
        note(str(error), "error")
        return _BAD_INPUT
    except MemoryError:
        note("there is not enough memory for this network", "error")
        return _BAD_INPUT
    except KeyboardInterrupt:
        return _INTERRUPTED
    except Exception as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        where = f"{os.path.basename(place.filename)}, line {place.lineno}"
        note(f"{error!r} in {where}. This is a fault of ours; please report it", "error")
        return _FAULT
    return 0


def _run(arguments: Namespace) -> None:
    said: set[str] = set()

    def show(message: Warning | str, *where: Any) -> None:
        # At a terminal someone can still stop a long run. Elsewhere warnings come with the
        # result, so that a call that fails has just its one message.
        if not at_a_terminal():
            arguments.warnings.append(str(message))
        elif str(message) not in said:
            said.add(str(message))
            note(str(message), "warning")

    for path in filter(None, (arguments.output, arguments.plot)):  # before the long part
        exports.check_writable(path)
    if arguments.plot:
        figures.require_matplotlib()
    on_long_wait.set(lambda: note("waiting for numba to compile the solver, once for each install"))
    with warnings.catch_warnings():
        warnings.simplefilter("always", UserWarning)
        warnings.showwarning = show  # type: ignore[assignment]
        arguments.run(arguments)
