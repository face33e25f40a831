"""Write the first few of many items into a message."""

from __future__ import annotations

from collections.abc import Callable, Collection
from itertools import islice
from typing import Any


def listed(
    items: Collection[Any],
    most: int = 5,
    *,
    show: Callable[[Any], str] = repr,
    conjunction: str = "and",
) -> str:
    """Return up to ``most`` items, each written by ``show``, and the number of the others.

    >>> from igraph_dualdwc.runtime.listing import listed
    >>> listed("abc"), listed("abcde", 2, show=str)
    ("'a', 'b' and 'c'", 'a, b and 3 more')
    """
    shown = [show(item) for item in islice(items, most)]
    if len(items) > most:
        shown.append(f"{len(items) - most:,} more")
    if len(shown) < 2:
        return "".join(shown)
    return f"{', '.join(shown[:-1])} {conjunction} {shown[-1]}"


def abridged(names: Collection[Any], most: int) -> str:
    """Return up to ``most`` names, and an ellipsis if there are others.

    This form is for sentences and tables that give the number of names elsewhere.
    """
    shown = [str(name) for name in islice(names, most)]
    return ", ".join([*shown, "..."] if len(names) > most else shown)
