"""Results go to standard output and to files, and notes to standard error."""

from __future__ import annotations

import json
import math
import sys
import warnings
from argparse import Namespace
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..report import figures
from ..results.table import Table, printable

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


def at_a_terminal() -> bool:
    return sys.stderr is not None and sys.stderr.isatty()


def note(text: str, kind: str = "note") -> None:
    if sys.stderr is not None:  # print would fall back on standard output
        print(f"dualdwc: {kind}: {printable(text)}", file=sys.stderr)


def emit(
    arguments: Namespace,
    text: str,
    write: Callable[[Path], None],
    draw: Callable[[], Any] | None = None,
    **fields: Any,
) -> None:
    """Print ``text``, or ``fields`` as JSON; ``write`` to --output, and ``draw`` to --plot."""
    if arguments.output:
        write(arguments.output)
    if arguments.plot and draw:
        with warnings.catch_warnings(record=True) as caught:
            figures.save(draw, arguments.plot)
        # Such as a glyph that the font lacks.
        arguments.notes += [str(warning.message) for warning in caught[:1]]
    elif arguments.plot:
        arguments.notes.append(f"there is nothing to draw, so {arguments.plot} was not written")
    for kind, remarks in (
        ("note", arguments.notes),
        ("warning", arguments.warnings),
        ("hint", arguments.hints),
    ):
        for remark in dict.fromkeys(remarks):
            note(remark, kind)
    print(json.dumps({"format_version": FORMAT_VERSION, **fields}) if arguments.json else text)


def without_nan(table: Table) -> list[dict[str, Any]]:
    """JSON has no NaN."""
    return [
        {key: None if isinstance(x, float) and math.isnan(x) else x for key, x in row.items()}
        for row in table
    ]
