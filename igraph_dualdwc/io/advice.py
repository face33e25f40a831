"""Complete the message of a refusal with the options that get past it.

The reader never advises a guess. It offers a ready-made option only where the header's words or
the format settle it. Otherwise the refusal shows the columns, and the user names them.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable

from ..runtime.caller_syntax import option
from .errors import Advice, ReadError, Refusal

#: Reads the files again with only these parts, and returns the refusal if there is one.
Retry = Callable[[list[str]], Refusal | None]

# Each part that is left out costs another reading of the files.
_MOST_BAD_PARTS = 20


def advised(refusal: Refusal, parts: list[str], retry: Retry) -> ReadError:
    """Return the error for the caller, with the refusal's advice added to its message.

    ``parts`` names the sheets, archive members or other parts that were to be read.
    """
    sentences = [str(refusal)]
    for purpose, alternatives in itertools.groupby(refusal.advice, lambda advice: advice.purpose):
        options = (_written(advice, refusal.file_among_several) for advice in alternatives)
        sentences.append(f"{purpose}, give {' or '.join(options)}")
    if refusal.choice in parts and len(parts) > 1:
        bad_parts = _bad_parts(refusal.choice, parts, retry)
        others = [part for part in parts if part not in bad_parts]
        sentences.append(
            f"To leave out {', '.join(map(repr, bad_parts))}, give {option('only', others)}"
        )
    return ReadError(". ".join(sentences))


def _written(advice: Advice, file_among_several: str) -> str:
    """Return an option in the caller's syntax, limited to its file if there are several."""
    for_all = option(advice.option, advice.value)
    if not file_among_several or advice.option not in ("columns", "format"):
        return for_all
    for_one = option(advice.option, {file_among_several: advice.value})
    return f"{for_one} ({for_all} if all the files are alike)"


def _bad_parts(first: str, parts: list[str], retry: Retry) -> list[str]:
    """Return all the parts that stop the read, if the others can then be read.

    If they cannot, the others probably need an option, and only the ``first`` is returned.
    """
    bad_parts = [first]
    while len(bad_parts) < min(len(parts), _MOST_BAD_PARTS):
        others = [part for part in parts if part not in bad_parts]
        refusal = retry(others)
        if refusal is None:
            return bad_parts
        if refusal.choice not in others:
            break
        bad_parts.append(refusal.choice)
    return [first]
