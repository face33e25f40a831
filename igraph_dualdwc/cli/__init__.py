"""The ``dualdwc`` command."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Sequence

from .commands import note
from .parser import build_parser

_BAD_INPUT = 2
_INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # for consoles that are not UTF-8
    try:
        try:
            arguments = build_parser().parse_args(argv)
            arguments.run(arguments)
        finally:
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
    return 0
