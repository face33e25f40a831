"""Find the rows of an edge list in which a mark for "none" stands in place of a vertex.

Taken as a name, such a mark would become a hub that joins unrelated vertices.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence

import numpy as np

from ...network.multiplex import Ints, Mask
from ..source.files import Source
from ..tables.cells import are_ids
from ..tables.columns import Column

_DASHES = "-", "--", "---", "\u2013", "\u2014"
# These may also be real names, such as NA for Namibia, so they are kept and only warned of.
_WORDS_FOR_NONE = (
    "NA", "N/A", "n/a", "na", "NaN", "nan", "NULL", "null", "None", "none", "\\N", "?", ".",
)  # fmt: skip
# A hub has at least so many rows, and over so many times the mean degree.
_FEWEST_ROWS_OF_A_HUB, _HUB_DEGREE_RATIO = 3, 2


def find_rows(
    source: Source, ends: Sequence[Column], lines: Ints, declared: Collection[str]
) -> Mask | None:
    """Return the rows that have a dash for an end, or None if there are none, and warn of them.

    A word such as NA is warned of if it has many rows, or if all other names are numbers.
    ``declared`` names are always vertices.
    """
    if all(end.all_ids for end in ends):
        return None

    def present(marks: Sequence[str]) -> list[str]:
        used = (mark for mark in marks if any(mark in end.distinct for end in ends))
        return [mark for mark in used if mark not in declared]

    words, dashes = present(_WORDS_FOR_NONE), present(_DASHES)
    if not words and not dashes:
        return None
    names = ends[0].distinct | ends[1].distinct
    symbols = (name for name in names if len(name) == 1 and not name.isalnum())
    if any(symbol not in (*_DASHES, *_WORDS_FOR_NONE) for symbol in symbols):
        return None  # The vertices are characters, so a dash is one too.
    mean_degree = 2 * len(lines) / len(names)
    others_are_ids = are_ids(list(names.difference(words, dashes)))
    for word in words:
        row_count = np.count_nonzero(ends[0].holds(word) | ends[1].holds(word))
        is_hub = row_count >= _FEWEST_ROWS_OF_A_HUB and row_count > _HUB_DEGREE_RATIO * mean_degree
        if is_hub or others_are_ids:
            source.warn(
                f"{word!r} was taken as the name of a vertex, which is in {row_count:,} rows; if "
                "it stands for a missing name, delete those rows"
            )
    if not dashes:
        return None
    has_dash = ends[0].holds(*dashes) | ends[1].holds(*dashes)
    source.warn(
        f"{dashes[0]!r} was taken to mean no vertex, so {np.count_nonzero(has_dash):,} rows were "
        f"dropped, the first on line {lines[has_dash.argmax()]}; if it is a name, rename it"
    )
    return has_dash
