"""Build the parser from the list of commands, and check the flags that depend on each other."""

from __future__ import annotations

import argparse
import os
import textwrap
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn

from .._version import __version__
from . import flags, terms
from .command import Command
from .commands import COMMANDS

_HELP_WIDTH = 79
_SUMMARY = (
    "Find the vertex set that is well connected in one layer of a network, G, and densest in "
    "another, H."
)
_EXAMPLES = "example:\n  dualdwc demo\n  dualdwc solve ties.csv --connected work --dense lunch -k 2"


class _Parser(argparse.ArgumentParser):
    """A parser that keeps the line breaks of its description, and gives errors on one line."""

    def __init__(self, **options: Any) -> None:
        # Abbreviations are off, so that a new flag never breaks a script that shortened an old one.
        super().__init__(
            allow_abbrev=False, formatter_class=argparse.RawDescriptionHelpFormatter, **options
        )

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"dualdwc: error: {message} (see {self.prog} --help)\n")


def parse(argv: Sequence[str] | None) -> Namespace:
    """Return the values of the flags, with the chosen `Command` as ``command``."""
    parser = _Parser(
        prog="dualdwc",
        description=_description(_SUMMARY, [terms.K, terms.MIN_DEGREE]),
        epilog=_EXAMPLES,
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    parser_of = {command.name: _add_command(subparsers, command) for command in COMMANDS}
    arguments = parser.parse_args(argv)
    try:
        _check_whole_numbers(arguments)
        _check_needed_flags(arguments)
        _check_no_input_is_overwritten(arguments)
    except ValueError as error:
        parser_of[arguments.command.name].error(str(error))
    return arguments


def _add_command(subparsers: Any, command: Command) -> _Parser:
    """Add a command with its flags, and return its parser."""
    example = f"example:\n  dualdwc {command.name} {command.example}"
    parser: _Parser = subparsers.add_parser(
        command.name,
        help=command.summary,
        usage=_usage(command),
        description=f"{_description(command.summary, command.terms)}\n\n{example}",
    )
    parser.set_defaults(command=command, **flags.VALUES_WHEN_ABSENT)
    sections = {title: parser.add_argument_group(title) for title in flags.SECTIONS}
    for flag in (*command.flags, flags.JSON):
        section = parser if flag.section is None else sections[flag.section]
        section.add_argument(flag.name, **flag.options)
    return parser


def _usage(command: Command) -> str:
    """Return a usage line with only the required arguments. The help lists the others."""
    words = ["%(prog)s"]
    for flag in command.flags:
        placeholder = flag.options.get("metavar", flag.name.lstrip("-").upper())
        if flag.options.get("required"):
            words += [flag.name, placeholder]
        elif flag.options.get("nargs") == "+" and not flag.name.startswith("-"):
            words.append(f"{placeholder}...")
        elif not flag.name.startswith("-"):
            words += [placeholder] * flag.options.get("nargs", 1)
    return " ".join([*words, "[options]"])


def _description(summary: str, definitions: Sequence[str]) -> str:
    """Return the top of a help text: a summary, and below it the definitions of some terms."""
    lines = [textwrap.fill(summary, _HELP_WIDTH), ""]
    lines += [textwrap.fill(text, _HELP_WIDTH, subsequent_indent="  ") for text in definitions]
    return "\n".join(lines)


def _check_whole_numbers(arguments: Namespace) -> None:
    """Check that -k and -d, which count edges unless the weights are used, are whole numbers."""
    if not arguments.capacity and not _is_count(getattr(arguments, "k", None), minimum=1):
        raise ValueError("-k must be a whole number of at least 1 without --capacity")
    if not arguments.weights and not _is_count(getattr(arguments, "d", None), minimum=0):
        raise ValueError("-d must be a whole number of at least 0 without --weights")


def _is_count(value: Any, minimum: int) -> bool:
    """Return False if a flag's value, or one of its values, is a fraction or is too low."""
    if isinstance(value, list):
        return all(_is_count(item, minimum) for item in value)
    if isinstance(value, int):
        return value >= minimum
    # Any other value but a float passes: the flag may be absent, or its value may be "all".
    return not isinstance(value, float)


def _check_needed_flags(arguments: Namespace) -> None:
    """Check that no flag was given without another one that it needs."""
    command: Command = arguments.command
    given = {flag.name for flag in command.flags if flag.values(arguments)}
    for flag in command.flags:
        if flag.name in given and flag.needs and flag.needs not in given:
            raise ValueError(f"{flag.name} needs {flag.needs}")


def _check_no_input_is_overwritten(arguments: Namespace) -> None:
    """Check that each file to be written is neither an input nor another output."""
    command: Command = arguments.command
    inputs = [Path(path) for flag in command.flags if flag.reads for path in flag.values(arguments)]
    outputs = [
        (flag.name, path)
        for flag in command.flags
        if flag.writes
        for path in flag.values(arguments)
    ]
    flag_that_writes: dict[str, str] = {}
    for name, path in outputs:
        # Every file in a folder of subjects is an input.
        in_input_folder = path.suffix.lower() == ".csv" and _is_among(path.parent, inputs)
        if _is_among(path, inputs) or (in_input_folder and path.exists()):
            raise ValueError(f"{name} {path} would overwrite an input; choose another name")
        other = flag_that_writes.setdefault(os.path.realpath(path), name)
        if other != name:
            raise ValueError(f"{other} and {name} both name {path}; choose two names")


def _is_among(path: Path, others: list[Path]) -> bool:
    """Return whether a file or folder exists, and is one of the others."""
    return os.path.exists(path) and any(
        os.path.exists(other) and path.samefile(other) for other in others
    )
