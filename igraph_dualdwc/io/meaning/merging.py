"""Put the layers of all files on one vertex set, with an account of what was read."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ...network.adapters import PlainGraph
from ...network.align import unique_column_name
from ...network.multiplex import Edges, Ints
from ...runtime.caller_syntax import option
from ...runtime.listing import listed
from ..source.files import Source
from ..source.options import columns_pattern
from ..tables.parsed import UNNAMED
from . import edge_weights, names
from .contents import Contents
from .vertex_matching import vertex_names


@dataclass(eq=False)
class Layer:
    """A simple undirected graph on the vertices of a `Reading`."""

    name: str
    #: What the file calls the layer, which may be a number that a layer file gives a label to.
    id: str
    edges: Edges
    #: How many loops, and how many repeated rows, were dropped or merged.
    loops: int
    repeats: int
    #: Refuses or warns if these edges, which were read with weights, mean little without them.
    check_unweighted: Callable[[Edges], None]
    #: The names of the layers whose union this is, if the caller joined some.
    parts: tuple[str, ...] = ()
    #: How many edges the option ``mutual`` dropped.
    one_way: int = 0
    #: Whether the weights that were asked for come from the file, and are not counts of rows.
    has_weights: bool = False


@dataclass
class File:
    """A file whose parts have been interpreted, each on its own vertices."""

    #: What the file's layer is called, if the file gives it no name or is one of several.
    layer_name: str
    source: Source
    parts: list[Contents]
    #: The layers on the vertices of all files, which `merge` fills in.
    layers: list[Layer] = field(default_factory=list)

    @property
    def summary(self) -> dict[str, str | int | None]:
        """The format, the roles of the columns, and the counts of rows that are in no layer."""
        return {
            "format": self.parts[0].format,
            "columns": self.parts[0].columns,
            "inter_layer_edges": sum(part.inter_layer_edges for part in self.parts),
            "zero_weight_edges": sum(part.zero_weight_edges for part in self.parts),
        }

    def account(self, guesses: bool = True) -> list[str]:
        """Return a line on the format, a line on what was dropped, and a line for each note.

        Notes that are also warnings are left out unless ``guesses`` is true.
        """
        summary = self.summary
        heading = f"{self.source.path}: {summary['format']}"
        if summary["columns"]:
            heading += f", columns {summary['columns']}"
        repeats = "repeats (merged)" if self.source.options.weights else "repeats"
        counts = {
            "loops": sum(layer.loops for layer in self.layers),
            repeats: sum(layer.repeats for layer in self.layers),
            "one-way edges": sum(layer.one_way for layer in self.layers),
            "inter-layer edges": summary["inter_layer_edges"],
            "of weight 0": summary["zero_weight_edges"],
        }
        changes = "edges were made undirected"
        if dropped := [f"{count:,} {what}" for what, count in counts.items() if count]:
            changes += f"; dropped {', '.join(dropped)}"
        notes = [note.text for note in self.source.notes if guesses or not note.guess]
        return [heading, changes, *notes]


@dataclass
class Reading:
    """The layers of all files, on one vertex set."""

    #: The name of each vertex.
    names: list[str]
    files: list[File]
    #: For each attribute of the vertices, its value for each of them.
    attributes: dict[str, list[Any]]
    #: The layers that the caller has made from the others.
    added: list[Layer] = field(default_factory=list)

    @property
    def layers(self) -> list[Layer]:
        return [layer for file in self.files for layer in file.layers] + self.added

    def guesses(self) -> list[str]:
        """Return a warning for each place where the reader chose between interpretations."""
        return [
            f"{file.source.path}: {note.text}"
            for file in self.files
            for note in file.source.notes
            if note.guess
        ]

    def plain_graph(self, layer: Layer) -> PlainGraph:
        """Return a layer as a graph that the solving functions accept."""
        return PlainGraph(
            len(self.names), layer.edges, self.names, layer.name, self.attributes, layer.parts
        )


class _LayerName(NamedTuple):
    """The name and the id of a `Layer`."""

    name: str
    id: str


def merge(files: list[File]) -> Reading:
    """Match the vertices of all parts by name, and make each layer simple and undirected."""
    parts = [part for file in files for part in file.parts]
    names_by_part = vertex_names(parts)
    new_positions: list[Ints | None]
    if len(parts) == 1 and names_by_part[0] is parts[0].vertices:
        vertices, new_positions = parts[0].vertices, [None]
    else:
        vertices = list(dict.fromkeys(name for part_names in names_by_part for name in part_names))
        position = {name: index for index, name in enumerate(vertices)}
        new_positions = [
            np.array([position[name] for name in part_names], np.int32)
            for part_names in names_by_part
        ]
    names.warn_of_lookalikes(parts[-1].source, "vertices", vertices)
    parts[-1].source.check_layers(sum(len(part.layers) for part in parts), len(vertices))
    reading = Reading(vertices, files, _vertex_attributes(parts, names_by_part, vertices))
    remaining_new_ids = iter(new_positions)
    for file in files:
        layer_names = iter(_layer_names(file, one_of_several=len(files) > 1))
        for part in file.parts:
            new_id = next(remaining_new_ids)
            for key in list(part.layers):
                file.layers.append(_take_layer(part, key, new_id, next(layer_names)))
    return reading


def _take_layer(part: Contents, key: str, new_id: Ints | None, name: _LayerName) -> Layer:
    """Remove a layer from a part, so that its rows are freed, and return it as a simple graph."""
    raw, n = part.layers.pop(key), len(part.vertices)
    if new_id is not None:
        raw.rows = Edges(new_id[raw.rows.u], new_id[raw.rows.v], raw.rows.w)
    rows = raw.rows
    is_edge = np.ones(rows.size, bool) if rows.w is None else rows.w != 0
    loops = int(np.count_nonzero(is_edge & (rows.u == rows.v)))
    edges = edge_weights.simple_edges(raw, n)
    repeats = int(np.count_nonzero(is_edge)) - loops - edges.size
    kept = edge_weights.if_mutual(raw, edges)
    if edges.size and not kept.size:
        part.source.warn(
            f"no pair is written in both directions in {name.name}, so {option('mutual', True)} "
            "left it empty; if each edge is written once and has no direction, leave that out"
        )
    return Layer(
        name=name.name,
        id=name.id,
        edges=kept,
        loops=loops,
        repeats=0 if raw.adjacency_matrix else max(repeats, 0),
        one_way=edges.size - kept.size,
        has_weights=raw.rows.w is not None,
        check_unweighted=partial(
            edge_weights.check_unweighted, part.source, n, matrix=raw.adjacency_matrix
        ),
    )


def _vertex_attributes(
    parts: list[Contents], names_by_part: list[list[str]], vertices: list[str]
) -> dict[str, list[Any]]:
    """Return each attribute's value for every vertex. Where parts disagree, the first counts."""
    attributes: dict[str, dict[str, Any]] = {}
    for part, part_names in zip(parts, names_by_part):
        for attribute, by_id in part.vertex_attributes.items():
            key = unique_column_name(attribute, ["name"])
            by_name = {
                name: by_id[vertex_id]
                for vertex_id, name in zip(part.vertices, part_names)
                if vertex_id in by_id
            }
            earlier = attributes.get(key, {})
            if any(earlier.get(name, value) != value for name, value in by_name.items()):
                part.source.note(f"the attribute {key} differs from earlier values, which are kept")
            attributes[key] = by_name | earlier
    return {key: list(map(by_name.get, vertices)) for key, by_name in attributes.items() if by_name}


def _layer_names(file: File, one_of_several: bool) -> list[_LayerName]:
    """Return a distinct name, and an id, for each layer of a file."""
    source, default = file.source, file.layer_name
    layers = []
    for part in file.parts:
        ids = list(part.layers)
        labels = names.distinct_labels(source, ids, part.layer_labels, "layers")
        for label, layer_id in zip(labels, ids):
            if not part.name:
                layers.append(_LayerName(label or default, layer_id or default))
            elif len(ids) == 1 or layer_id == UNNAMED:
                layers.append(_LayerName(part.name, part.name))
            else:
                layers.append(_LayerName(f"{part.name}: {label}", f"{part.name}: {layer_id}"))
    if one_of_several:
        if len(layers) > 1:
            raise source.error(
                f"it holds {len(layers)} layers, but with several files each is one layer; read "
                f"it alone, choose among {listed([layer.name for layer in layers])} with "
                f"{option('only')}, or merge its layers by leaving the layer out of "
                f"{columns_pattern()}"
            )
        return [_LayerName(default, default)]
    # Two parts may have the same name. Their layers are then told apart by their positions.
    by_position = {str(position): layer.name for position, layer in enumerate(layers, 1)}
    distinct = names.distinct_labels(source, list(by_position), by_position, "layers")
    names.warn_of_lookalikes(source, "layers", distinct, lambda name: name.casefold().rstrip("."))
    return [
        layer if name == layer.name else _LayerName(name, name)
        for name, layer in zip(distinct, layers)
    ]
