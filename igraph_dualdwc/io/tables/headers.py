"""What the words of a header say about its columns."""

from __future__ import annotations

import re
from collections.abc import Sequence

_ENDS = (
    ("source", "target"), ("from", "to"), ("src", "dst"), ("src", "dest"), ("src", "tgt"),
    ("src", "trg"), ("source", "destination"), ("origin", "destination"),
    ("sender", "receiver"), ("sender", "recipient"),
)  # fmt: skip
_VERTEX_WORDS = (
    "node", "nodeid", "id", "vertex", "actor", "name", "user", "gene", "protein", "interactor",
)  # fmt: skip
_LAYER_WORDS = "layer", "layerid", "layername", "layerlabel"
_KIND_WORDS = (
    "type", "relation", "relationship", "kind", "interaction", "edgetype", "etype",
    "relationtype", "interactiontype", "linktype",
)  # fmt: skip
_WEIGHT_WORDS = "weight", "weights", "edgeweight", "w", "value", "count", "strength", "correlation"
_DIRECTIONS = {"directed", "undirected", "mixed", "mutual", ""}
_KEY_WORDS = "", "id", "edgeid", "index", "suid", "key", "networkxkey", "unnamed0", "row", "rowid"
_NUMBERED = re.compile(r"(\D+)\d+")


def _pairs(stems: Sequence[str]) -> list[tuple[str, str]]:
    pairs = []
    for stem in stems:
        for a, b in _ENDS:
            pairs += [(a + stem, b + stem), (stem + a, stem + b)]
        if stem:
            pairs += [(stem + a, stem + b) for a, b in ("12", "ab", "ij", "uv", ("", ""))]
    return pairs


_VERTEX_PAIRS = [
    *_pairs(("", *_VERTEX_WORDS)),
    ("u", "v"), ("i", "j"), ("ego", "alter"), ("head", "tail"),
]  # fmt: skip
_LAYER_PAIRS = _pairs(_LAYER_WORDS)


def plain(word: str) -> str:
    return re.sub(r"[\W_]", "", word.casefold())


def _find_pair(header: Sequence[str], pairs: list[tuple[str, str]]) -> tuple[int, int] | None:
    names = [plain(word) for word in header[:200]]
    known = set(names)
    for a, b in pairs:
        if a in known and b in known:
            first = names.index(a)
            second = next((j for j, name in enumerate(names) if name == b and j != first), None)
            if second is not None:
                return first, second
    return None


def endpoint_columns(header: Sequence[str]) -> tuple[int, int] | None:
    return _find_pair(header, _VERTEX_PAIRS)


def names_one_end(header: Sequence[str]) -> bool:
    return len(header) > 2 and any(plain(word) in ("source", "target") for word in header)


def names_a_role(header: Sequence[str]) -> bool:
    return any(plain(word) in (*_LAYER_WORDS, "weight") for word in header)


def is_unmistakable(header: Sequence[str]) -> bool:
    """Whether these words make a header even below rows that look like edges."""
    return _find_pair(header, list(_ENDS)) is not None


def layer_pair(header: Sequence[str]) -> tuple[int, int] | None:
    """The columns that give a layer for each end of an edge."""
    return _find_pair(header, _LAYER_PAIRS)


def is_direction(values: Sequence[str]) -> bool:
    """Whether this is Gephi's Type column, or an empty one."""
    return all(value.casefold() in _DIRECTIONS for value in values)


def layer_columns(header: Sequence[str], values: Sequence[Sequence[str]]) -> list[int]:
    """The columns that may give the layer, seeing some ``values`` of each. "Layer" wins."""
    names = [plain(word) for word in header]
    for word in _LAYER_WORDS:
        if word in names:
            return [names.index(word)]
    return [
        j for j, name in enumerate(names) if name in _KIND_WORDS and not is_direction(values[j])
    ]


def weight_column(header: Sequence[str]) -> int | None:
    names = [plain(word) for word in header]
    return next((names.index(word) for word in _WEIGHT_WORDS if word in names), None)


def is_kind(word: str) -> bool:
    return plain(word) in _KIND_WORDS


def is_score(word: str) -> bool:
    return (
        re.search("score|weight|count|total|combined|confidence|strength", plain(word)) is not None
    )


def is_key(word: str) -> bool:
    """Whether this heads a column that only tells rows apart, where a 0 says nothing."""
    return plain(word) in _KEY_WORDS


def stem(word: str) -> str | None:
    """``friend`` for ``Friend 2``; None for a word that ends in no number."""
    return found[1] if (found := _NUMBERED.fullmatch(plain(word))) else None


def are_numbered(words: Sequence[str]) -> bool:
    """Whether these are like ``friend1``, ``friend2``, ``friend3``."""
    stems = set(map(stem, words))
    return len(words) > 1 and len(stems) == 1 and None not in stems
