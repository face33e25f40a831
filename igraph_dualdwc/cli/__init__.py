"""The ``dualdwc`` command.

`parser` builds the command line from the commands in `commands`. A command reads its input through
`layer_input` or `subjects`, calls the library, and returns an `output.Answer`. This module runs
those stages and turns their exceptions into messages and exit statuses.
"""

from __future__ import annotations

import contextvars
import io
import os
import sys
import traceback
from argparse import Namespace
from collections.abc import Sequence

from ..report import exports, figures
from ..runtime.caller_syntax import on_command_line
from ..runtime.compiler import on_long_wait
from . import messages, output
from .parser import parse

_EXIT_BUG = 1
_EXIT_BAD_INPUT = 2
_EXIT_INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A name that the console's encoding lacks must not end the run.
            stream.reconfigure(errors="backslashreplace")
    try:
        try:
            # The copy keeps the command's context variables from leaking into a calling program.
            contextvars.copy_context().run(_run, parse(argv))
        finally:
            if sys.stdout is not None:
                sys.stdout.flush()
    except BrokenPipeError:
        messages.discard(sys.stdout)  # a program such as `head` has closed the pipe
    except OSError as error:
        cause = f"{error.filename}: {error.strerror}" if error.filename else str(error)
        messages.print_now("error", cause)
        return _EXIT_BAD_INPUT
    except (ValueError, ImportError) as error:
        messages.print_now("error", str(error))
        return _EXIT_BAD_INPUT
    except MemoryError:
        messages.print_now("error", "there is not enough memory for this network")
        return _EXIT_BAD_INPUT
    except KeyboardInterrupt:
        return _EXIT_INTERRUPTED
    except Exception as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        location = f"{os.path.basename(frame.filename)}, line {frame.lineno}"
        messages.print_now(
            "error", f"{error!r} in {location}. This is a bug in dualdwc; please report it"
        )
        return _EXIT_BUG
    return 0


def _run(arguments: Namespace) -> None:
    """Run the chosen command, write its files, and print its messages and its answer."""
    on_command_line.set(True)
    _check_outputs(arguments)
    on_long_wait.set(_say_that_numba_compiles)
    with messages.deferred_messages():
        answer = arguments.command.run(arguments)
        output.write_files(arguments, answer)
    output.print_answer(arguments, answer)


def _check_outputs(arguments: Namespace) -> None:
    """Raise an error now if a file cannot be written, rather than after a long computation."""
    flags = arguments.command.flags
    paths = [path for flag in flags if flag.writes for path in flag.values(arguments)]
    for path in paths:
        exports.check_writable(path)
    if sys.stdout is None and not paths:
        raise OSError("standard output is closed, so the answer would be lost; give --output")
    if arguments.plot:
        figures.require_matplotlib()


def _say_that_numba_compiles() -> None:
    messages.print_now(
        "note", "waiting for numba to compile the solver; this happens once for each installation"
    )
