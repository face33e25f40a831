"""Put the parts of all files on one vertex set, with an account of what was read."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from ...network.adapters import Plain
from ...network.align import folded, unclashed
from ...network.multiplex import Edges
from ..source.files import Source
from ..source.options import COLUMNS
from ..tables.cells import are_ids
from ..tables.parts import UNNAMED
from . import names, weights
from .layers import Contents

_SERIAL = re.compile(r"[a-z_]*(?:0|[1-9]\d*)")


@dataclass(eq=False)
class Layer:
    name: str
    id: str  # in its file
    edges: Edges
    loops: int
    repeats: int
    #: Refuses or warns, for a layer that is read with weights and then used without them.
    check_unweighted: Callable[[Edges], None]
    #: The layers whose union it is.
    parts: tuple[str, ...] = ()


@dataclass
class File:
    source: Source
    parts: list[Contents]
    layers: list[Layer]

    @property
    def summary(self) -> dict[str, str | int | None]:
        return {
            "format": self.parts[0].format,
            "columns": self.parts[0].columns,
            "inter_layer_edges": sum(part.inter_layer for part in self.parts),
            "zero_weight_edges": sum(part.zero_weight for part in self.parts),
        }

    def account(self, guesses: bool = True) -> list[str]:
        """What was taken and what was dropped, a line each."""
        format, columns, between, zero = self.summary.values()
        loops, repeats = sum(x.loops for x in self.layers), sum(x.repeats for x in self.layers)
        fate = "repeats (merged)" if self.source.options.weights else "repeats"
        return [
            f"{self.source.path}: {format}{f', columns {columns}' if columns else ''}",
            f"edges were made undirected; dropped {loops:,} loops, {repeats:,} {fate}, "
            f"{between:,} inter-layer edges, {zero:,} of weight 0",
            *(note.text for note in self.source.notes if guesses or not note.guess),
        ]


@dataclass
class Reading:
    names: list[str]
    files: list[File]
    attributes: dict[str, list[Any]]
    #: Layers that the caller has made of the others.
    added: list[Layer] = field(default_factory=list)

    @property
    def layers(self) -> list[Layer]:
        return [layer for file in self.files for layer in file.layers] + self.added

    def guesses(self) -> list[str]:
        """Where the reader chose between readings."""
        sources = (file.source for file in self.files)
        return [f"{s.path}: {note.text}" for s in sources for note in s.notes if note.guess]

    def plain(self, layer: Layer) -> Plain:
        return Plain(
            len(self.names), layer.edges, self.names, layer.name, self.attributes, layer.parts
        )


def merge(files: dict[str, tuple[Source, list[Contents]]]) -> Reading:
    """The keys are what a file's layer is called if it has only one."""
    parts = [part for _, own in files.values() for part in own]
    named = _vertex_names(parts)
    vertices, index = named[0], {}
    if len(parts) > 1 or named[0] is not parts[0].vertices:
        vertices = list(dict.fromkeys(name for own in named for name in own))
        index = dict(zip(vertices, range(len(vertices))))
    names.note_lookalikes(parts[-1].source, "vertices", vertices)
    parts[-1].source.check_layers(sum(len(part.layers) for part in parts), len(vertices))
    places = iter(named)
    reading = Reading(vertices, [], _attributes(parts, named, vertices))
    for stem, (source, own) in files.items():
        titles = iter(_layer_names(source, own, stem, len(files) > 1))
        layers = []
        for part in own:
            new_id = np.array([index[name] for name in next(places)] if index else (), np.int32)
            n = len(part.vertices)
            for layer in list(part.layers):
                written = part.layers.pop(layer)  # so that its rows are freed
                rows = written.edges
                if index:
                    written.edges = Edges(new_id[rows.u], new_id[rows.v], rows.w)
                edges, loops, repeats = weights.simple(written, n)
                check = partial(weights.check_unweighted, part.source, n, matrix=written.mirrored)
                layers.append(Layer(*next(titles), edges, loops, repeats, check))
        reading.files.append(File(source, own, layers))
    return reading


def _attributes(
    parts: list[Contents], named: list[list[str]], vertices: list[str]
) -> dict[str, list[Any]]:
    """What the parts say of the vertices; where they differ, the first."""
    found: dict[str, dict[str, Any]] = {}
    for part, own in zip(parts, named):
        for key, values in part.of_vertices.items():
            by_name = {name: values[i] for i, name in zip(part.vertices, own) if i in values}
            known = found.get(key := unclashed(key, ["name"]), {})
            if any(known.get(name, value) != value for name, value in by_name.items()):
                part.source.note(f"its {key} differs from that given before, which was kept")
            found[key] = by_name | known
    return {key: list(map(own.get, vertices)) for key, own in found.items() if own}


def _layer_names(
    source: Source, parts: list[Contents], stem: str, several: bool
) -> list[tuple[str, str]]:
    """Each layer's name and id."""
    found = []
    for part in parts:
        ids = list(part.layers)
        for label, own in zip(names.labelled(source, ids, part.layer_labels, "layers"), ids):
            if part.name and (len(ids) == 1 or own == UNNAMED):
                label = own = part.name
            elif part.name:
                label, own = f"{part.name}: {label}", f"{part.name}: {own}"
            found.append((label or stem, own or stem))
    if several and len(found) > 1:
        raise source.error(
            f"it holds {len(found)} layers, but with several files each is one layer; read it "
            f"alone, or merge its layers by leaving the layer out of {COLUMNS}"
        )
    if several:
        return [(stem, stem)]
    numbers = [str(i) for i in range(1, len(found) + 1)]
    labels = names.labelled(source, numbers, dict(zip(numbers, (n for n, _ in found))), "layers")
    names.note_lookalikes(source, "layers", labels, lambda own: own.casefold().rstrip("."))
    return [(label, own if label == old else label) for label, (old, own) in zip(labels, found)]


def _vertex_names(parts: list[Contents]) -> list[list[str]]:
    """Each part's names for its vertices, such that one vertex has one name in all."""
    shared: set[str] = set()
    for part in parts if len(parts) > 1 else ():
        shared.update(names.repeated(filter(None, part.vertex_labels.values())))
    named = [
        names.labelled(p.source, p.vertices, p.vertex_labels, "vertices", shared) for p in parts
    ]
    if better := names.respelled(parts[-1].source, [name for own in named for name in own]):
        named = [[better.get(name, name) for name in own] for own in named]
    if len(parts) == 1:
        return named
    model = next((i for i, part in enumerate(parts) if named[i] != part.vertices), None)
    if model is not None:
        by_id = dict(zip(parts[model].vertices, named[model]))
        named = [_borrowed(part, own, parts[model], by_id) for part, own in zip(parts, named)]
    known = dict.fromkeys(named[0])
    for part, own in zip(parts[1:], named[1:]):
        _compare(parts[0], known, part, own)
        known.update(dict.fromkeys(own))
    return named


def _borrowed(part: Contents, own: list[str], model: Contents, by_id: dict[str, str]) -> list[str]:
    """A part's names, given another part that has labels for perhaps the same ids."""
    theirs = set(by_id.values())
    if own == part.vertices and not part.positional:
        # It has ids where the other has labels, and not those labels as ids.
        matched = [name for name in own if name in by_id and name not in theirs]
        if 2 * len(matched) > len(own) and not any(n in theirs and by_id.get(n) != n for n in own):
            part.source.note(
                f"it has no labels, so its ids were matched with those of {model.source.path}: "
                f"{matched[0]} is {by_id[matched[0]]!r}. If they are other ids, label them",
                guess=True,
            )
            return [by_id.get(name, name) for name in own]
    both = [(by_id[i], name) for i, name in zip(part.vertices, own) if i in by_id]
    ours = set(own)
    clashes = [(a, b) for a, b in both if a != b and a not in ours and b not in theirs]
    # Serial numbers mean another vertex in each file, unless the labels mostly agree.
    agreeing = sum(a.startswith(b) or b.startswith(a) for a, b in both)
    serial = all(_SERIAL.fullmatch(i) for i in part.vertices[:100])
    if clashes and (2 * agreeing >= len(both) or not serial):
        part.source.note(
            f"one id is labelled {clashes[0][1]!r} here and {clashes[0][0]!r} in "
            f"{model.source.path}, and those were kept as two vertices; if they are one, give "
            "them one label",
            guess=True,
        )
    return own


def _compare(first: Contents, known: dict[str, None], part: Contents, own: list[str]) -> None:
    """Guard against a part that is not about the vertices of those before it."""
    source, ours = part.source, first.vertices
    if first.positional and part.positional and len(ours) != len(own):
        raise source.error(
            f"it has {len(own)} rows and {first.source.path} has {len(ours)}; matrices without "
            "labels are matched by position, so they must be of one size"
        )
    if first.positional != part.positional:
        source.note(
            "a matrix without labels numbers its vertices from 0, and was matched with the other "
            "files by those numbers; label it with --names (names=) if they mean something else",
            guess=True,
        )
    new = [name for name in own if name not in known]
    if known and own and len(new) == len(own):
        source.note(
            f"it has no vertex name in common with the files before it (it has {own[0]!r}, and "
            f"{first.source.path} has {next(iter(known))!r}); check that they name vertices alike",
            guess=True,
        )
    elif new and not are_ids(new):
        here = set(own)
        absent = {folded(name): name for name in known if name not in here}
        for name in new:
            if twin := absent.get(folded(name)):
                names.note_twins(source, "vertices", twin, name)
                break
