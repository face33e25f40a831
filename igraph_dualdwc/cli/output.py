"""Write a command's answer to files and to standard output."""

from __future__ import annotations

import io
import json
import math
import os
import sys
import warnings
from argparse import Namespace
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..report import figures
from ..results.table import Table
from ..runtime.user_warnings import note
from . import messages

#: The version of the JSON. Adding a key does not change it.
FORMAT_VERSION = 1


@dataclass(frozen=True, kw_only=True)
class Answer:
    """What a command has found, in each of the forms that the user can ask for."""

    #: The text for standard output.
    text: str
    #: The keys and values that --json prints instead of the text.
    fields: dict[str, Any]
    #: Writes the file that --output names.
    write: Callable[[Path], None]
    #: Draws the picture for --plot. It is None if there is nothing to draw.
    draw: Callable[[], Any] | None = None


def write_files(arguments: Namespace, answer: Answer) -> None:
    """Write the files that --output and --plot name."""
    if arguments.output:
        answer.write(arguments.output)
    if not arguments.plot:
        return
    if answer.draw is None:
        note(f"there is nothing to draw, so {arguments.plot} was not written")
        return
    with warnings.catch_warnings(record=True) as caught:
        figures.save(answer.draw, arguments.plot)
    # matplotlib warns once for each glyph that its font lacks. The first warning is enough.
    if caught:
        note(str(caught[0].message))


def print_answer(arguments: Namespace, answer: Answer) -> None:
    """Print the answer as text, or as JSON if --json was given."""
    if arguments.json:
        print(json.dumps({"format_version": FORMAT_VERSION, **answer.fields}))
    else:
        _prepare_encoding(answer.text)
        print(answer.text)


def _prepare_encoding(text: str) -> None:
    """Keep names whole if the encoding of standard output lacks one of their characters.

    Redirected output has the locale's encoding, which on Windows is a narrow code page. It is
    switched to UTF-8. If a terminal or PYTHONIOENCODING sets the encoding, it stays, and a warning
    says that names were changed.
    """
    stream = sys.stdout
    if not isinstance(stream, io.TextIOWrapper):
        return
    try:
        text.encode(stream.encoding)
    except UnicodeEncodeError:
        cause = f"some names cannot be written in the encoding {stream.encoding}"
        if stream.isatty() or os.environ.get("PYTHONIOENCODING"):
            messages.print_now(
                "warning",
                f"{cause}, so they are printed with backslash escapes; to keep them whole, set "
                "PYTHONIOENCODING=utf-8, or use --output or --json",
            )
        else:
            messages.print_now("note", f"{cause}, so the output is in UTF-8")
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


def nan_to_none(value: Any) -> Any:
    """Return None in place of NaN, which JSON does not have."""
    return None if isinstance(value, float) and math.isnan(value) else value


def json_rows(table: Table) -> list[dict[str, Any]]:
    """Return the rows of a table with None in place of each NaN."""
    return [{key: nan_to_none(value) for key, value in row.items()} for row in table]
