"""The command's arguments. A flag means the same on every command that has it."""

from __future__ import annotations

import argparse
import math
import os
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NoReturn, get_args

from .._version import __version__
from ..connectivity.chooser import Method
from ..io.formats import FORMATS
from ..io.source.options import COMBINE, MAX_LINE_LENGTH, MAX_VERTICES
from ..io.tables.cells import is_id
from ..report import figures
from . import chance, commands, first_look, words

_COMMANDS = (
    first_look.demo, commands.layers, commands.frontier, commands.solve, commands.modules,
    commands.explain, commands.peaks, chance.stability, chance.test, chance.groups,
    commands.compare,
)  # fmt: skip
#: The commands that choose G and H among the layers of some files.
_ON_LAYERS = "frontier solve modules explain peaks stability test compare"
#: Adds one argument to each of the commands that are named.
Add = Callable[..., None]


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"dualdwc: error: {message} (see {self.prog} --help)\n")


def _whole(text: str, least: int = 1) -> int:
    if not is_id(text) or int(text) < least:
        raise argparse.ArgumentTypeError(
            f"must be a whole number of at least {least}, not {text!r}"
        )
    return int(text)


def _number(text: str) -> float:
    try:
        value = int(text) if is_id(text) else float(text)
    except ValueError:
        value = math.nan
    if not 0 <= value < math.inf:
        raise argparse.ArgumentTypeError(f"must be a number, and not negative: {text!r}")
    return value


def _resamples(text: str) -> float:
    return math.inf if text == "all" else _whole(text)


def _jobs(text: str) -> int:
    return -1 if text == "-1" else _whole(text)


def _for_layer(text: str, most: float = math.inf) -> tuple[str | None, float]:
    layer, named, value = text.rpartition("=")
    if _number(value) > most:
        raise argparse.ArgumentTypeError(f"must be a share from 0 to 1, not {value}")
    return layer if named else None, _number(value)


def _union(text: str) -> tuple[str, str]:
    name, _, parts = text.partition("=")
    if not (name and parts):
        raise argparse.ArgumentTypeError(f"must be like transit=bus,tram, not {text!r}")
    return name, parts


def _new_file(text: str, suffixes: Sequence[str]) -> Path:
    path = Path(text)
    if path.suffix.lower() not in suffixes:
        raise argparse.ArgumentTypeError(f"{text} must end in {', '.join(suffixes)}")
    if not path.parent.is_dir():
        raise argparse.ArgumentTypeError(f"there is no folder {path.parent}; create it first")
    return path


def parse(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = _build()
    arguments = parser.parse_args(argv)
    # Whether these must be whole depends on other flags.
    for name, least, flag in ("k", 1, "capacity"), ("d", 0, "weights"):
        value = getattr(arguments, name, None)
        unfit = isinstance(value, float) or (isinstance(value, int) and value < least)
        if unfit and not getattr(arguments, flag):
            parser.error(f"-{name} must be a whole number of at least {least} without --{flag}")
    out = arguments.output
    inputs = [
        *arguments.files,
        *filter(None, [getattr(arguments, own, None) for own in ("names", "strata")]),
    ]
    if out and out.exists() and any(os.path.exists(p) and out.samefile(p) for p in inputs):
        parser.error(f"--output {out} would overwrite an input; choose another name")
    return arguments


def _build() -> argparse.ArgumentParser:
    # Abbreviations are off, so that a new flag never breaks a script that shortened an old one.
    style: dict[str, Any] = {
        "allow_abbrev": False,
        "formatter_class": argparse.RawDescriptionHelpFormatter,
    }
    parser = _Parser(prog="dualdwc", description=words.DESCRIPTION, epilog=words.EPILOG, **style)
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    parsers = {}
    for run in _COMMANDS:
        name = run.__name__
        parsers[name] = sub = subparsers.add_parser(
            name, help=run.__doc__, description=words.about(name, run.__doc__), **style
        )
        sub.set_defaults(run=run, notes=[], warnings=[], hints=[], files=[], plot=None)
        sub.set_defaults(weights=False, capacity=False, join=None)

    def add(names: str, *flags: str, **options: Any) -> None:
        for name in names.split():
            parsers[name].add_argument(*flags, **options)

    _add_problem(add)
    _add_questions(add)
    _add_output(add)
    for name in f"layers groups {_ON_LAYERS}".split():
        sub = parsers[name]
        _add_weights(sub, weights=name != "compare", capacity=name not in ("layers", "compare"))
        _add_reading(sub)
    return parser


def _add_problem(add: Add) -> None:
    files = "one file with layers, or one for each layer"
    add(f"layers {_ON_LAYERS}", "files", nargs="+", metavar="FILE", help=files)
    add(
        "groups",
        "files",
        nargs=2,
        metavar="FOLDER",
        help="a file a subject; or one file with a layer each",
    )
    add(
        "solve modules explain peaks stability test groups",
        "-k",
        type=_number,
        required=True,
        help="the edge connectivity in G",
    )
    add(
        "compare",
        "-k",
        type=_whole,
        required=True,
        action="append",
        help="a k to try; may be repeated",
    )
    add(
        _ON_LAYERS,
        "--connected",
        action="append",
        metavar="LAYER",
        help="G, by label or id (default: the first layer)",
    )
    add(
        _ON_LAYERS,
        "--dense",
        action="append",
        metavar="LAYER",
        help="an H (default: the other layers)",
    )
    add(
        f"layers {_ON_LAYERS}",
        "--join",
        type=_union,
        action="append",
        metavar="NAME=A,B",
        help="add a layer that is the union of others, with their weights added",
    )
    add(
        f"groups {_ON_LAYERS}",
        "--method",
        choices=get_args(Method),
        default="auto",
        help="changes only the speed",
    )


def _add_questions(add: Add) -> None:
    add(
        "solve modules stability test",
        "--containing",
        action="append",
        metavar="NAME",
        help="a vertex to hold; may be repeated",
    )
    add(
        "modules",
        "--max-size",
        type=_whole,
        required=True,
        metavar="N",
        help="the most vertices in a module",
    )
    add("modules", "--effort", type=_number, default=1, metavar="X", help="search X times as long")
    add(
        "solve",
        "--average",
        action="store_true",
        help="search for the highest average degree instead, with a proved bound",
    )
    add("compare", "--average", action="store_true", help="add the search for average degree")
    add("peaks", "--top", type=_whole, metavar="N", help="keep only the best N")
    add("modules", "--top", type=_whole, metavar="N", help="find up to N (default: 10)")
    add(
        "explain",
        "--vertex",
        action="append",
        metavar="NAME",
        help="may be repeated (default: all)",
    )
    add(
        "test",
        "--null",
        choices=("relabel", "rewire"),
        default="relabel",
        help="permute the vertices of H (the default), or rewire it with its degrees kept",
    )
    add("groups", "-d", type=_number, help="measure the largest set with this degree in H")
    add(
        "groups",
        "--statistic",
        choices=("size", "min_degree"),
        default="size",
        help="of each pair's set",
    )
    add(
        "groups",
        "--strata",
        metavar="FILE",
        help="a row for each subject: its file's name, and its site or other stratum",
    )
    add(
        "groups",
        "--paired",
        action="store_true",
        help="files of one name are one subject, as before and after",
    )
    add(
        "groups",
        "--resamples",
        type=_resamples,
        default=9999,
        metavar="N",
        help="default: 9999; or all, for every assignment",
    )
    for name, draws in ("test", 999), ("stability", 200):
        add(name, "--resamples", type=_whole, default=draws, metavar="N", help=f"default: {draws}")
    add(
        "stability",
        "--drop",
        type=_number,
        default=0.05,
        metavar="P",
        help="the chance that an edge is dropped (default: 0.05)",
    )
    add(
        "modules stability test groups",
        "--seed",
        type=partial(_whole, least=0),
        default=0,
        metavar="S",
        help="default: 0",
    )
    add("stability test groups", "--jobs", type=_jobs, metavar="J", help="cores to use; -1 for all")


def _add_output(add: Add) -> None:
    add(
        " ".join(run.__name__ for run in _COMMANDS),
        "--json",
        action="store_true",
        help="print one JSON object",
    )
    for run in _COMMANDS:
        kinds = (".csv", ".graphml") if run in (commands.solve, commands.modules) else (".csv",)
        out = partial(_new_file, suffixes=kinds)
        add(run.__name__, "--output", type=out, metavar="OUT", help=f"write a {' or '.join(kinds)}")
    picture = partial(_new_file, suffixes=figures.FILE_TYPES)
    add(
        "demo solve modules peaks frontier compare stability test groups",
        "--plot",
        type=picture,
        metavar="OUT",
        help="write a PNG, SVG or PDF",
    )
    add("solve", "--kind", choices=("graph", "matrix"), help="of picture, for --plot")
    add("solve modules peaks", "--color", metavar="ATTRIBUTE", help="of the vertices, for --plot")
    add(
        "solve modules peaks",
        "--attributes",
        action="store_true",
        help="add what the file says of each vertex to the table",
    )


def _add_weights(parser: argparse.ArgumentParser, weights: bool, capacity: bool) -> None:
    group = parser.add_argument_group("weights")
    if weights:
        group.add_argument("--weights", action="store_true", help="use the weights of each H")
    if capacity:
        group.add_argument(
            "--capacity", action="store_true", help="use those of G: each cut must weigh k"
        )
    for name, kind, value, text in (
        ("--at-least", _for_layer, "X", "keep the pairs that weigh X or more"),
        ("--density", partial(_for_layer, most=1), "P", "keep the heaviest share P of all pairs"),
    ):
        group.add_argument(
            name,
            type=kind,
            action="append",
            default=[],
            metavar=f"[LAYER=]{value}",
            help=f"{text}, in one layer or in all; may be repeated",
        )
    group.add_argument("--absolute", action="store_true", help="drop the signs first")
    group.add_argument("--combine", choices=COMBINE, help="a pair's repeats and two directions")


def _add_reading(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading, where a file does not speak for itself")
    group.add_argument(
        "--columns",
        metavar="ROLES",
        help="each column's role, as in layer,source,target,weight (skip ignores one); or by "
        "header, as in source=a,target=b,layer=kind. A tie column is a layer of its own",
    )
    group.add_argument(
        "--header", action=argparse.BooleanOptionalAction, help="skip the first row, or keep it"
    )
    group.add_argument(
        "--only",
        action="append",
        metavar="NAME",
        help="read just this member of an archive, sheet, variable or network; * matches any "
        "text; may be repeated",
    )
    group.add_argument("--names", metavar="FILE", help="a row or column of labels for a matrix")
    group.add_argument("--encoding", metavar="NAME", help="such as cp1250 or shift_jis")
    group.add_argument("--format", choices=FORMATS, metavar="NAME", help=", ".join(FORMATS))
    for name, default, text in (
        ("--max-bytes", None, "how far an archive may unpack"),
        ("--max-line-length", MAX_LINE_LENGTH, "the longest line, in characters"),
        ("--max-vertices", MAX_VERTICES, "how many vertices a file may declare"),
    ):
        group.add_argument(name, type=_whole, default=default, metavar="N", help=text)
