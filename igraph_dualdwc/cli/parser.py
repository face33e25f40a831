"""The command's arguments."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from pathlib import Path
from typing import NoReturn, get_args

from .._version import __version__
from ..connectivity.engine import Method
from ..io.formats import FORMATS
from ..io.options import MAX_LINE_LENGTH, MAX_VERTICES
from ..io.values import is_id
from ..report import plotting
from . import commands


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"dualdwc: error: {message} (see {self.prog} --help)\n")


def _positive(text: str) -> int:
    if not is_id(text) or int(text) < 1:
        raise argparse.ArgumentTypeError(f"must be a whole number of at least 1, not {text!r}")
    return int(text)


def _picture(text: str) -> Path:
    path = Path(text)
    if path.suffix.lower() not in plotting.FILE_TYPES:
        raise argparse.ArgumentTypeError(f"{text} must end in {', '.join(plotting.FILE_TYPES)}")
    if not path.parent.is_dir():
        raise argparse.ArgumentTypeError(f"there is no folder {path.parent}; create it first")
    return path


def build_parser() -> argparse.ArgumentParser:
    # Abbreviations are off, so that a new flag never breaks a script that shortened an old one.
    parser = _Parser(
        prog="dualdwc",
        description="Find the vertex set that is k-edge-connected in one layer of a network "
        "and has the highest minimum degree in others.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def command(run: Callable[[argparse.Namespace], None]) -> argparse.ArgumentParser:
        sub = subparsers.add_parser(
            run.__name__, help=run.__doc__, description=run.__doc__, allow_abbrev=False
        )
        sub.set_defaults(run=run, notes=[])
        sub.add_argument("--json", action="store_true", help="print one JSON object")
        return sub

    command(commands.demo)
    _add_reading(command(commands.layers))
    solve, frontier, compare = map(command, (commands.solve, commands.frontier, commands.compare))
    solve.add_argument("-k", type=_positive, required=True, help="the edge connectivity in G")
    solve.add_argument(
        "--containing", action="append", metavar="NAME", help="a vertex to hold; may be repeated"
    )
    compare.add_argument(
        "-k", type=_positive, required=True, action="append", help="a k to try; may be repeated"
    )
    for sub in (solve, frontier, compare):
        sub.add_argument(
            "--connected", metavar="LAYER", help="G, by label or id (default: the first layer)"
        )
        sub.add_argument(
            "--dense", action="append", metavar="LAYER", help="an H (default: the other layers)"
        )
        sub.add_argument("--plot", type=_picture, metavar="OUT", help="write a PNG, SVG or PDF")
        sub.add_argument(
            "--method", choices=get_args(Method), default="auto", help="changes only the speed"
        )
        _add_reading(sub)
    return parser


def _add_reading(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files", nargs="+", metavar="FILE", help="one file with layers, or one file for each layer"
    )
    group = parser.add_argument_group("reading, where a file does not speak for itself")
    group.add_argument(
        "--columns",
        metavar="ROLES",
        help="each column's role, as in layer,source,target,weight (skip ignores one); or by "
        "header, as in source=a,target=b,layer=kind",
    )
    group.add_argument(
        "--header", action=argparse.BooleanOptionalAction, help="skip the first row, or keep it"
    )
    group.add_argument("--encoding", metavar="NAME", help="such as cp1250 or shift_jis")
    group.add_argument("--format", choices=FORMATS, metavar="NAME", help=", ".join(FORMATS))
    for name, default, text in (
        ("--max-bytes", None, "how far an archive may unpack"),
        ("--max-line-length", MAX_LINE_LENGTH, "the longest line, in characters"),
        ("--max-vertices", MAX_VERTICES, "how many vertices a file may declare"),
    ):
        group.add_argument(name, type=_positive, default=default, metavar="N", help=text)
