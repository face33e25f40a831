"""What every format boils a file down to."""

from __future__ import annotations

import unicodedata
from array import array
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

import numpy as np

from ..network.multiplex import Ints
from .source import Source

#: The id of the only layer of a file that names none.
UNNAMED = ""


@dataclass
class Contents:
    """Vertices and layers under the ids that the file gives them. Edges are as written."""

    format: str
    vertices: list[str]
    layers: dict[str, tuple[Ints, Ints]]
    vertex_labels: dict[str, str] = field(default_factory=dict)
    layer_labels: dict[str, str] = field(default_factory=dict)
    columns: str | None = None
    inter_layer: int = 0
    zero_weight: int = 0
    #: The file has no ids: ``vertices`` only counts positions.
    positional: bool = False


class Collector:
    """Builds ``Contents`` for the formats that are read a line at a time."""

    def __init__(self, format: str) -> None:
        self.contents = Contents(format, [], {})
        self._index: dict[str, int] = {}
        self._ends: dict[str, array[int]] = {}

    def vertex(self, name: str) -> int:
        return self._index.setdefault(name, len(self._index))

    def has_vertex(self, name: str) -> bool:
        return name in self._index

    def layer(self, name: str) -> array[int]:
        if name not in self._ends:
            self._ends[name] = array("i")
        return self._ends[name]

    def edge(
        self, layer: str, u: str, v: str, present: bool = True, other_layer: str | None = None
    ) -> None:
        pair = self.vertex(u), self.vertex(v)
        ends = self.layer(layer)
        if other_layer is not None and other_layer != layer:
            self.layer(other_layer)
            self.contents.inter_layer += 1
        elif present:
            ends.extend(pair)
        else:
            self.contents.zero_weight += 1

    def finish(self, order: Callable[[Iterable[str]], list[str]] = list) -> Contents:
        self.contents.vertices = order(self._index)
        place = np.argsort([self._index[name] for name in self.contents.vertices]).astype(np.int32)
        for name, ends in self._ends.items():
            flat = place[np.array(ends, np.int32)]
            self.contents.layers[name] = flat[0::2], flat[1::2]
        return self.contents


def by_layer(names: list[str], layer: Ints, u: Ints, v: Ints) -> dict[str, tuple[Ints, Ints]]:
    """Sort edges into their layers; ``layer`` indexes ``names``."""
    order = np.argsort(layer.astype(np.min_scalar_type(len(names))), kind="stable")
    cuts = np.cumsum(np.bincount(layer, minlength=len(names)))[:-1]
    return dict(zip(names, zip(np.split(u[order], cuts), np.split(v[order], cuts))))


def labelled(source: Source, ids: list[str], labels: dict[str, str], what: str) -> list[str]:
    """Each id's label, or the id if it has none. Those that share a label get the id added."""
    if not labels:
        return ids
    names = [labels.get(own) or own for own in ids]
    count = Counter(names)
    if len(count) == len(names):
        return names
    distinct = [name if count[name] == 1 else f"{name} ({own})" for name, own in zip(names, ids)]
    shared = count.most_common(1)[0][0]
    if len(set(distinct)) < len(ids):
        source.note(f"several {what} are labelled {shared!r}, so all are named by id", guess=True)
        return ids
    example = distinct[names.index(shared)]
    source.note(f"{what} that share a label have their id added, as in {example!r}")
    return distinct


def note_lookalikes(
    source: Source, what: str, names: Iterable[str], fold: Callable[[str], str]
) -> None:
    """Names are kept as written, so warn of two that differ only in a way that is easily missed."""
    first: dict[str, str] = {}
    for name in names:
        other = first.setdefault(fold(unicodedata.normalize("NFKC", name)), name)
        if other != name:
            source.note(
                f"{other!a} and {name!a} look alike but were kept as two {what}; if they are one, "
                "spell them the same",
                guess=True,
            )
            return
