"""Try a refusal's advice before it is given."""

from __future__ import annotations

import itertools
from collections.abc import Callable

from ..runtime.caller_syntax import option
from .errors import Advice, ReadError, Refusal
from .source.options import columns_pattern

#: Reads again with some options changed, and gives the refusal if there is one.
Attempt = Callable[..., "Refusal | None"]

# Each trial reads the file again, and nobody reads a longer message.
_MOST_OFFERED = 3
_MOST_BAD_PARTS = 20
_MOST_COLUMNS = 30


def advised(error: Refusal, attempt: Attempt, parts: list[str]) -> ReadError:
    """The refusal with the advice that gets past it, given the ``parts`` that were to be read."""
    working = (own for own in error.advice if attempt(**{own.option: own.value}) is None)
    offered = list(itertools.islice(working, _MOST_OFFERED))
    sentences = [str(error)]
    if error.columns and not any(own.option == "columns" for own in offered):
        listed = ", ".join(error.columns[:_MOST_COLUMNS])
        sentences.append(
            f"The columns are {listed}; give {columns_pattern()} with source, target, layer, "
            "weight or skip for each in turn, or name them by a header as "
            "source=NAME,target=NAME"
        )
    offered += _without_bad_parts(error, attempt, parts)
    for purpose, same in itertools.groupby(offered, lambda own: own.purpose):
        flags = " or ".join(option(own.option, own.value) for own in same)
        sentences.append(f"{purpose}, give {flags}")
    return ReadError(". ".join(sentences))


def _without_bad_parts(error: Refusal | None, attempt: Attempt, parts: list[str]) -> list[Advice]:
    bad: list[str] = []
    while error is not None:
        if error.choice not in parts or len(parts) == 1 or len(bad) == _MOST_BAD_PARTS:
            return []
        bad.append(error.choice)
        parts = [name for name in parts if name != error.choice]
        error = attempt(only=parts)
    return [Advice(f"To leave out {', '.join(map(repr, bad))}", "only", parts)]
