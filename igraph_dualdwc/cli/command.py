"""The two classes in which a command and its flags are declared."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from .output import Answer


class Flag:
    """An option or a positional argument.

    ``name`` and ``options`` are passed to argparse's ``add_argument``. ``section`` is the heading
    under which the help lists the flag. A flag that names files says whether it ``reads`` or
    ``writes`` them, so that an output is checked early and never overwrites an input. ``needs``
    names another flag without which this one would have no effect.
    """

    def __init__(
        self,
        name: str,
        *,
        section: str | None = None,
        reads: bool = False,
        writes: bool = False,
        needs: str | None = None,
        **options: Any,
    ) -> None:
        self.name = name
        self.section = section
        self.reads = reads
        self.writes = writes
        self.needs = needs
        self.options = options

    def values(self, arguments: Namespace) -> list[Any]:
        """Return the values that the user gave for this flag."""
        value = getattr(arguments, self.name.lstrip("-").replace("-", "_"))
        if value is None:
            return []
        return value if isinstance(value, list) else [value]


@dataclass(frozen=True, kw_only=True)
class Command:
    """A subcommand of ``dualdwc``: its help, its flags, and the function that runs it."""

    name: str
    #: One sentence, for the list of commands and for the top of the command's help.
    summary: str
    #: The definitions of the terms that the command's flags and output use.
    terms: Sequence[str]
    #: The arguments of an example. The tests run it on the files in docs/.
    example: str
    flags: Sequence[Flag]
    run: Callable[[Namespace], Answer]
