"""From the command's files and flags to the graphs of a problem."""

from __future__ import annotations

import csv
import dataclasses
from argparse import Namespace
from collections.abc import Sequence
from typing import Any, NamedTuple

from ..io import reader
from ..io.meaning.merging import Layer, Reading
from ..network.adapters import Plain
from ..network.multiplex import Edges
from ..network.threshold import strongest
from ..runtime.user_warnings import warn
from .output import at_a_terminal

_READ_OPTIONS = (
    "columns", "header", "encoding", "format", "names", "combine", "max_bytes", "max_line_length",
    "max_vertices", "only",
)  # fmt: skip
_LAYERS_LISTED = 40


class Problem(NamedTuple):
    G: Plain
    Hs: list[Plain]
    #: The layers' names, as the JSON has them.
    roles: dict[str, Any]
    #: For the solving call.
    options: dict[str, Any]


def read(arguments: Namespace, files: Sequence[Any]) -> Reading:
    cut = arguments.at_least or arguments.density or arguments.absolute
    weights = bool(arguments.weights or arguments.capacity or arguments.combine or cut)
    options = {name: getattr(arguments, name) for name in _READ_OPTIONS}
    reading = reader.read(files, weights=weights, progress=at_a_terminal(), **options)
    for name, parts in arguments.join or ():
        reading.added.append(_joined(reading, name, parts))
    for name, _ in (*arguments.at_least, *arguments.density):
        if name is not None:
            _find(reading, name)
    return reading


def _joined(reading: Reading, name: str, parts: str) -> Layer:
    if any(name in (layer.name, layer.id) for layer in reading.layers):
        raise ValueError(f"there is a layer {name!r} already; give the joined one another name")
    layers = dict.fromkeys(_find(reading, part.strip()) for part in next(csv.reader([parts])))
    rows = Edges.concatenate([layer.edges for layer in layers])
    edges = Edges.simple(*rows.ends, rows.w)

    def check_unweighted(_: Edges) -> None:
        for layer in layers:
            layer.check_unweighted(layer.edges)

    return Layer(
        name,
        name,
        edges,
        0,
        rows.size - edges.size,
        check_unweighted,
        tuple(x.name for x in layers),
    )


def thresholded(arguments: Namespace, n: int, layer: Layer) -> tuple[Edges, bool]:
    """A layer's edges after the flags that apply to it, and whether one of those cut it."""

    def chosen(flags: list[tuple[str | None, float]]) -> float | None:
        own = [value for name, value in flags if name in (layer.name, layer.id)]
        return [None, *(value for name, value in flags if name is None), *own][-1]

    density, at_least = chosen(arguments.density), chosen(arguments.at_least)
    cut = density is not None or at_least is not None
    if not (cut or arguments.absolute):
        return layer.edges, False
    return strongest(n, layer.edges, density, at_least, arguments.absolute, layer.name), cut


def graph(arguments: Namespace, reading: Reading, layer: Layer, weighted: bool) -> Plain:
    """A layer as the solver is to see it, which is ``weighted`` or not."""
    edges, cut = thresholded(arguments, len(reading.names), layer)
    if edges.w is not None and not (weighted or cut):
        layer.check_unweighted(edges)
    elif edges.w is not None and edges.w.min(initial=0) < 0:
        a, b = (reading.names[ends[edges.w.argmin()]] for ends in edges.ends)
        raise ValueError(
            f"the edge {a!r} -- {b!r} of {layer.name} has the weight {edges.w.min()}; keep the "
            "positive ones with --at-least 0, or drop the signs with --absolute"
        )
    return dataclasses.replace(reading.plain(layer), edges=edges)


def solving_options(arguments: Namespace) -> dict[str, Any]:
    weighing = {name: True for name in ("weights", "capacity") if getattr(arguments, name)}
    return {"method": arguments.method, "progress": at_a_terminal(), **weighing}


def warn_of_guesses(reading: Reading) -> None:
    for guess in reading.guesses():
        warn(guess)


def problem(arguments: Namespace) -> Problem:
    reading = read(arguments, arguments.files)
    *dropped, last = arguments.connected or [None]
    if dropped := [name for name in dict.fromkeys(dropped) if name != last]:
        warn(
            f"only the last --connected counts, so {', '.join(dropped)} was dropped; for their "
            f"union, give --join joined={','.join([*dropped, last])} --connected joined"
        )
    connected, dense = _choose_layers(reading, last, arguments.dense or [])
    G = graph(arguments, reading, connected, arguments.capacity)
    Hs = [graph(arguments, reading, layer, arguments.weights) for layer in dense]
    warn_of_guesses(reading)
    if (color := getattr(arguments, "color", None)) and color not in reading.attributes:
        raise ValueError(
            f"{_where(reading)}: the vertices have no attribute {color!r} to colour by; they have "
            f"{', '.join(reading.attributes) or 'none'}"
        )
    roles: dict[str, Any] = {"connected": connected.name, "dense": [layer.name for layer in dense]}
    arguments.notes += ["; ".join(file.account()[:2]) for file in reading.files]
    arguments.notes.append(f"G is {connected.name}, and H is {', '.join(roles['dense'])}")
    options = solving_options(arguments)
    roles |= {name: True for name in ("weights", "capacity") if name in options}
    return Problem(G, Hs, roles, options)


def _where(reading: Reading) -> str:
    return ", ".join(file.source.path for file in reading.files[:3])


def _listing(reading: Reading) -> str:
    known = reading.layers
    listing = ", ".join(
        layer.name if layer.id == layer.name else f"{layer.name} (id {layer.id})"
        for layer in known[:_LAYERS_LISTED]
    )
    if len(known) > _LAYERS_LISTED:
        listing += f" and {len(known) - _LAYERS_LISTED} more, which dualdwc layers lists"
    return listing


def _find(reading: Reading, name: str) -> Layer:
    known = reading.layers
    by_name = {layer.id: layer for layer in known} | {layer.name: layer for layer in known}
    if name not in by_name:
        raise ValueError(
            f"{_where(reading)}: there is no layer {name!r}; the layers are {_listing(reading)}"
        )
    return by_name[name]


def _choose_layers(
    reading: Reading, connected: str | None, dense: list[str]
) -> tuple[Layer, list[Layer]]:
    known, where, listing = reading.layers, _where(reading), _listing(reading)
    g = None if connected is None else _find(reading, connected)
    hs = list(dict.fromkeys(_find(reading, name) for name in dense))
    if g and hs:
        return g, hs
    others = [layer for layer in known if layer is not g and layer not in hs]
    if len(known) == 1:
        raise ValueError(
            f"{where}: there is only one layer, {listing}; give a second file, or name that "
            "layer for both --connected and --dense"
        )
    if not others or (len(reading.files) == 1 and len(known) > 2):
        raise ValueError(
            f"{where}: choose layers with --connected and --dense; the layers are {listing}"
        )
    g = g or others.pop(0)
    return g, hs or others
