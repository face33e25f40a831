"""Read the layers that a command names, apply its flags to them, and choose G and H."""

from __future__ import annotations

import dataclasses
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ..io import reader
from ..io.meaning.merging import Layer, Reading
from ..io.source.options import Requests, by_file
from ..network.adapters import PlainGraph
from ..network.join import join_edges
from ..network.lookup import Items
from ..network.multiplex import Edges
from ..network.spelling import normalized, spelled_as_in
from ..network.threshold import strongest_edges
from ..runtime.listing import abridged
from ..runtime.user_warnings import note, warn
from . import messages
from .flag_values import JoinedLayer, LayerThreshold

#: The flags that go to the reader unchanged, under the same names.
_READER_FLAGS = (
    "header", "encoding", "names", "nodes", "combine", "mutual", "only", "max_bytes",
    "max_line_length", "max_vertices",
)  # fmt: skip
_MAX_LAYERS_IN_MESSAGE = 40


class ChosenLayers(NamedTuple):
    """The layers that play the roles of G and H, ready for the library's functions."""

    G: PlainGraph
    Hs: list[PlainGraph]
    #: The JSON keys that say which layers were chosen, and whether their weights count.
    fields: dict[str, Any]
    #: The vertices, which all the layers share.
    vertices: Items

    def spelled(self, names: list[str] | None) -> list[str] | None:
        """Return the vertex names from a flag with their accents stored as the files store them."""
        return spelled_as_in(self.G.names or [], names) if names else None


def solver_options(arguments: Namespace) -> dict[str, Any]:
    """Return the keyword arguments that every solving function of the library takes."""
    return {
        "method": arguments.method,
        "progress": messages.at_a_terminal(),
        **_weight_flags(arguments),
    }


def _weight_flags(arguments: Namespace) -> dict[str, bool]:
    """Return those of --weights and --capacity that were given."""
    return {flag: True for flag in ("weights", "capacity") if getattr(arguments, flag)}


def read_g_and_h(arguments: Namespace) -> ChosenLayers:
    """Read the command's files, and choose the layers that --connected and --dense name."""
    reading = read_files(arguments, arguments.files)
    connected, dense = _choose_layers(reading, _connected_name(arguments), arguments.dense or [])
    if arguments.confidence and not any(layer.has_weights for layer in (connected, *dense)):
        raise ValueError(
            f"{_file_names(reading)}: the chosen layers have no weights for --confidence; name "
            "their column with --columns weight=NAME, or leave out --confidence"
        )
    G = layer_graph(arguments, reading, connected, weighted=arguments.capacity)
    Hs = [layer_graph(arguments, reading, layer, weighted=arguments.weights) for layer in dense]
    warn_of_guesses(reading)
    for file in reading.files:
        # The first two lines give the file's format and what was dropped from it.
        note("; ".join(file.account()[:2]))
    dense_names = [layer.name for layer in dense]
    note(f"G is {connected.name}, and H is {', '.join(dense_names)}")
    fields = {"connected": connected.name, "dense": dense_names, **_weight_flags(arguments)}
    return ChosenLayers(G, Hs, fields, reader.vertices_of(reading))


def read_files(
    arguments: Namespace, files: Sequence[str | Path], named_files: Requests | None = None
) -> Reading:
    """Read files with the command's flags, and add the layers that --join defines.

    ``named_files`` is as in `reader.read`.
    """
    needs_weights = (
        arguments.weights
        or arguments.capacity
        or arguments.confidence
        or arguments.combine
        or arguments.at_least
        or arguments.density
        or arguments.absolute
    )
    options = {flag: getattr(arguments, flag) for flag in _READER_FLAGS}
    reading = reader.read(
        files[0] if len(files) == 1 else files,
        columns=by_file(arguments.columns),
        format=by_file(arguments.format),
        weights=bool(needs_weights),
        named_files=named_files,
        progress=messages.at_a_terminal(),
        **options,
    )
    for joined in arguments.join or ():
        reading.added.append(_join(reading, joined))
    for threshold in (*arguments.at_least, *arguments.density):
        if threshold.layer is not None:
            _find_layer(reading, threshold.layer)  # raises an error if there is no such layer
    return reading


def warn_of_guesses(reading: Reading) -> None:
    """Issue a warning for each place where the reader chose between two interpretations."""
    for guess in reading.guesses():
        warn(guess)


def _join(reading: Reading, joined: JoinedLayer) -> Layer:
    """Return the union of some layers, with their weights added."""
    if any(joined.name in (layer.name, layer.id) for layer in reading.layers):
        raise ValueError(
            f"there is a layer {joined.name!r} already; give the joined one another name"
        )
    parts = list(dict.fromkeys(_find_layer(reading, name) for name in joined.parts))
    union = join_edges([part.edges for part in parts])

    def check_each_part(_: Edges) -> None:
        for part in parts:
            part.check_unweighted(part.edges)

    return Layer(
        name=joined.name,
        id=joined.name,
        edges=union,
        loops=0,
        repeats=sum(part.edges.size for part in parts) - union.size,
        check_unweighted=check_each_part,
        parts=tuple(part.name for part in parts),
        has_weights=any(part.has_weights for part in parts),
    )


def _threshold_for(layer: Layer, thresholds: list[LayerThreshold]) -> float | None:
    """Return the last threshold that names this layer, or else the last one that names none."""
    layer_names = normalized(layer.name), normalized(layer.id)
    specific = [value for name, value in thresholds if name and normalized(name) in layer_names]
    general = [value for name, value in thresholds if name is None]
    applicable = specific or general
    return applicable[-1] if applicable else None


def _is_thresholded(arguments: Namespace, layer: Layer) -> bool:
    return _threshold_for(layer, [*arguments.density, *arguments.at_least]) is not None


def kept_edges(arguments: Namespace, reading: Reading, layer: Layer) -> Edges:
    """Return the edges of a layer after --absolute, --at-least and --density."""
    if not (arguments.absolute or _is_thresholded(arguments, layer)):
        return layer.edges
    density = _threshold_for(layer, arguments.density)
    at_least = _threshold_for(layer, arguments.at_least)
    n = len(reading.names)
    return strongest_edges(n, layer.edges, density, at_least, arguments.absolute, layer.name)


def layer_graph(
    arguments: Namespace, reading: Reading, layer: Layer, *, weighted: bool
) -> PlainGraph:
    """Return a layer as the solver will see it. ``weighted`` says whether its weights count."""
    edges = kept_edges(arguments, reading, layer)
    if arguments.confidence and layer.has_weights:
        weighted = True
    if edges.w is not None:
        if not (weighted or _is_thresholded(arguments, layer)):
            layer.check_unweighted(edges)
        elif edges.w.min(initial=0) < 0:
            lightest = edges.w.argmin()
            source, target = reading.names[edges.u[lightest]], reading.names[edges.v[lightest]]
            raise ValueError(
                f"the edge {source!r} -- {target!r} of {layer.name} has the negative weight "
                f"{edges.w[lightest]}; keep the positive weights with --at-least 0, or drop the "
                "signs with --absolute"
            )
    if arguments.confidence and not weighted:
        edges = Edges(edges.u, edges.v)  # its weights only count rows, and are not confidences
    return dataclasses.replace(reading.plain_graph(layer), edges=edges)


def _connected_name(arguments: Namespace) -> str | None:
    """Return the layer that --connected names, and warn if it names several."""
    if not arguments.connected:
        return None
    last = arguments.connected[-1]
    dropped = [name for name in dict.fromkeys(arguments.connected) if name != last]
    if dropped:
        warn(
            f"only the last --connected counts, so {', '.join(dropped)} was dropped; for their "
            f"union, give --join joined={','.join([*dropped, last])} --connected joined"
        )
    return last


def _choose_layers(
    reading: Reading, connected_name: str | None, dense_names: list[str]
) -> tuple[Layer, list[Layer]]:
    """Return G and the list of H. A role that no flag fills goes to the remaining layers."""
    connected = None if connected_name is None else _find_layer(reading, connected_name)
    dense = list(dict.fromkeys(_find_layer(reading, name) for name in dense_names))
    if connected and dense:
        return connected, dense
    if len(reading.layers) == 1:
        raise ValueError(
            f"{_file_names(reading)}: there is only one layer, {_layer_names(reading)}; give a "
            "second file, or name that layer for both --connected and --dense"
        )
    remaining = [layer for layer in reading.layers if layer is not connected and layer not in dense]
    # The user has chosen the order of several files, but not that of the layers in one file.
    order_is_arbitrary = len(reading.files) == 1 and len(reading.layers) > 2
    if not remaining or order_is_arbitrary:
        raise ValueError(
            f"{_file_names(reading)}: choose layers with --connected and --dense; the layers are "
            f"{_layer_names(reading)}"
        )
    if connected is None:
        connected = remaining.pop(0)
    return connected, dense or remaining


def _find_layer(reading: Reading, name: str) -> Layer:
    """Return the layer with this label, or else the one with this id."""
    by_name = {layer.id: layer for layer in reading.layers}
    by_name |= {layer.name: layer for layer in reading.layers}
    (name,) = spelled_as_in(by_name, [name])
    if name not in by_name:
        raise ValueError(
            f"{_file_names(reading)}: there is no layer {name!r}; the layers are "
            f"{_layer_names(reading)}"
        )
    return by_name[name]


def _file_names(reading: Reading) -> str:
    """List the first few files, for an error message."""
    return abridged([file.source.path for file in reading.files], 3)


def _layer_names(reading: Reading) -> str:
    """List the layers with their ids, for an error message."""
    names = [
        layer.name if layer.id == layer.name else f"{layer.name} (id {layer.id})"
        for layer in reading.layers
    ]
    advice = " (dualdwc layers lists all)" if len(names) > _MAX_LAYERS_IN_MESSAGE else ""
    return abridged(names, _MAX_LAYERS_IN_MESSAGE) + advice
