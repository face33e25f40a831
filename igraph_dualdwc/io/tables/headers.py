"""Recognise the roles of columns from the words of a header.

Words are compared in their `normalised_word` form, so ``Source_ID`` matches ``sourceid``.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

# Pairs of words for the two ends of an edge, in order of preference.
_END_PAIRS = (
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("src", "trg"),
    ("source", "destination"),
    ("origin", "destination"),
    ("sender", "receiver"),
    ("sender", "recipient"),
)
# Pairs of suffixes that distinguish the two ends. The empty pair matches two equal headers.
_SUFFIX_PAIRS = (("1", "2"), ("a", "b"), ("i", "j"), ("u", "v"), ("", ""))
_VERTEX_WORDS = (
    "node", "nodeid", "id", "vertex", "actor", "name", "user", "gene", "protein", "interactor",
)  # fmt: skip
_LAYER_WORDS = "layer", "layerid", "layername", "layerlabel"
# A column with one of these names may give the layer, if none is called "layer".
_KIND_WORDS = (
    "type", "relation", "relationship", "kind", "interaction", "edgetype", "etype",
    "relationtype", "interactiontype", "linktype",
)  # fmt: skip
_WEIGHT_WORDS = "weight", "weights", "edgeweight", "w", "value", "count", "strength", "correlation"
_KEY_WORDS = "", "id", "edgeid", "index", "suid", "key", "networkxkey", "unnamed0", "row", "rowid"
_DIRECTIONS = {"directed", "undirected", "mixed", "mutual", ""}
_SCORE = re.compile("score|weight|count|total|combined|confidence|strength")
# These two are for headings in lower case with spaces between their words.
_P_VALUE = re.compile(
    r"\b(?:adj|raw)?[pq](?: ?val|adj|\b)|\b(?:e ?value|signif|(?:sig|pr|bh|holm)\b)|fdr|fwer|bonf"
)
_DISTANCE = re.compile(r"distance|dissimilar|\bdist\b")
_NUMBERED = re.compile(r"(\D+)\d+")
# The ends are looked for in only this many columns, since a matrix may have very many.
_MAX_COLUMNS_SEARCHED = 200


def _pairs_made_from(nouns: Sequence[str]) -> list[tuple[str, str]]:
    """Return the pairs of headers such as ``sourcenode``, ``nodefrom`` and ``node1``."""
    pairs = []
    for noun in nouns:
        for first, second in _END_PAIRS:
            pairs += [(first + noun, second + noun), (noun + first, noun + second)]
        pairs += [(noun + first, noun + second) for first, second in _SUFFIX_PAIRS]
    return pairs


_VERTEX_PAIRS = [
    *_END_PAIRS,
    *_pairs_made_from(_VERTEX_WORDS),
    ("u", "v"),
    ("i", "j"),
    ("ego", "alter"),
    ("head", "tail"),
]
_LAYER_PAIRS = _pairs_made_from(_LAYER_WORDS)


def normalised_word(word: str) -> str:
    """Return the word in lower case, with only its letters and digits."""
    return re.sub(r"[\W_]", "", word.casefold())


def find_column(header: Sequence[str], words: Sequence[str]) -> int | None:
    """Return the column that is headed by the earliest of these words that the header has."""
    headings = list(map(normalised_word, header))
    return next((headings.index(word) for word in words if word in headings), None)


def _find_pair(header: Sequence[str], pairs: Sequence[tuple[str, str]]) -> tuple[int, int] | None:
    """Return the two columns of the first pair of words that the header has."""
    words = [normalised_word(word) for word in header[:_MAX_COLUMNS_SEARCHED]]
    present = set(words)
    for first_word, second_word in pairs:
        if first_word in present and second_word in present:
            first = words.index(first_word)
            for second, word in enumerate(words):
                if word == second_word and second != first:
                    return first, second
    return None


def endpoint_columns(header: Sequence[str]) -> tuple[int, int] | None:
    """Return the columns of the source and the target, or None unless the header names both."""
    return _find_pair(header, _VERTEX_PAIRS)


def names_one_end(header: Sequence[str]) -> bool:
    """Return whether there are over two columns, and one is called ``source`` or ``target``."""
    return len(header) > 2 and any(normalised_word(word) in ("source", "target") for word in header)


def names_a_role(header: Sequence[str]) -> bool:
    """Return whether a column is called ``weight``, ``layer`` or a variant of ``layer``."""
    return any(normalised_word(word) in (*_LAYER_WORDS, "weight") for word in header)


def is_surely_header(header: Sequence[str]) -> bool:
    """Return whether these words are surely a header, even below rows that look like edges."""
    return _find_pair(header, _END_PAIRS) is not None


def layer_pair(header: Sequence[str]) -> tuple[int, int] | None:
    """Return the two columns that give a layer for each end of an edge, if there are such."""
    return _find_pair(header, _LAYER_PAIRS)


def is_direction(values: Sequence[str]) -> bool:
    """Return whether a column's values are all empty or directions, as in Gephi's ``Type``."""
    return all(value.casefold() in _DIRECTIONS for value in values)


def layer_columns(header: Sequence[str], values: Sequence[Sequence[str]]) -> list[int]:
    """Return the columns that may give the layer, given some ``values`` from each column.

    A column that is called ``layer`` is the only candidate. Otherwise the candidates have names
    such as ``type`` or ``relation``, and hold something other than directions.
    """
    if (layer := find_column(header, _LAYER_WORDS)) is not None:
        return [layer]
    kinds = (column for column, word in enumerate(header) if is_kind(word))
    return [column for column in kinds if not is_direction(values[column])]


def weight_column(header: Sequence[str]) -> int | None:
    """Return the column whose name most clearly means a weight, or None if there is none."""
    return find_column(header, _WEIGHT_WORDS)


def is_kind(word: str) -> bool:
    """Return whether the word names the kind of an edge, as ``type`` and ``relation`` do."""
    return normalised_word(word) in _KIND_WORDS


def is_score(word: str) -> bool:
    """Return whether the word suggests a quantity, as ``combined_score`` does."""
    return _SCORE.search(normalised_word(word)) is not None


def _spaced(heading: str) -> str:
    """Return ``adj p val`` for ``adj.P.Val`` or ``adjP_val``."""
    return re.sub(r"[\W_]+|(?<=[a-z])(?=[A-Z])", " ", heading).casefold()


def is_p_value(heading: str) -> bool:
    """Return whether a heading may name a p-value, adjusted or not, but not its logarithm."""
    return "log" not in heading.casefold() and _P_VALUE.search(_spaced(heading)) is not None


def is_distance(heading: str) -> bool:
    """Return whether a heading names a distance."""
    return _DISTANCE.search(_spaced(heading)) is not None


def is_key(word: str) -> bool:
    """Return whether the word heads a column that only identifies rows, as ``index`` does."""
    return normalised_word(word) in _KEY_WORDS


def stem(word: str) -> str | None:
    """Return ``friend`` for ``Friend 2``, or None for a word that does not end in a number."""
    match = _NUMBERED.fullmatch(normalised_word(word))
    return match[1] if match else None


def are_numbered(words: Sequence[str]) -> bool:
    """Return whether the words are a series such as ``friend1``, ``friend2``, ``friend3``."""
    stems = {stem(word) for word in words}
    return len(words) > 1 and len(stems) == 1 and None not in stems
