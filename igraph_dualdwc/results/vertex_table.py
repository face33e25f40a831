"""The vertices of disjoint sets, with their degrees and attributes, as a table or a file."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from types import MappingProxyType
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..network.align import Network, unique_column_name
from ..network.multiplex import Ints
from ..report import exports, graphml_export
from ..solver.vertex_sets import VertexSets
from .table import Table, table_from_rows

#: Which vertex attributes to include: all (True), none (False), or those that are named.
Attributes = bool | str | Iterable[str]
#: Further columns by their headers. Each is an array with a value for every vertex of G.
ExtraColumns = Mapping[str, NDArray[Any]]

_NO_COLUMNS: ExtraColumns = MappingProxyType({})

FILE_TYPES = ".csv", ".graphml"


def headers(network: Network, noun: str, extra_columns: Iterable[str] = ()) -> tuple[str, ...]:
    """Return the headers of `table`, without those of the vertex attributes."""
    degree_headers = [
        f"{'degree' if adapter.weights is None else 'strength'} in {title}"
        for adapter, title in zip(network.adapters, network.titles)
    ]
    return ("name", noun, *extra_columns, *degree_headers)


def table(
    network: Network,
    sets: VertexSets,
    noun: str,
    attributes: Attributes = False,
    extra_columns: ExtraColumns = _NO_COLUMNS,
) -> Table:
    """Return a table with a row for each vertex of each set.

    The columns are the vertex's name; the index of its set, under the header `noun`; the extra
    columns; its degree or strength inside the set, in each layer; and the chosen attributes.
    """
    network = network.without_edges()
    vertices = sets.members.tolist()
    membership = _membership(network.n, sets)

    values = [network.names_of(vertices), membership[vertices].tolist()]
    values += [column[vertices].tolist() for column in extra_columns.values()]
    inside_sets = network.multiplex.split_by_label(membership)
    positions = np.searchsorted(inside_sets.ids, vertices)
    for edges, scale in zip(inside_sets.layers, network.scales):
        strengths = edges.strengths(inside_sets.n)[positions]
        values.append(scale.values(scale.levels(strengths)))

    columns = dict(zip(headers(network, noun, extra_columns), values))
    for key, column in _chosen_attributes(network, vertices, attributes).items():
        columns[unique_column_name(key, columns)] = column
    return table_from_rows(columns, zip(*columns.values()))


def write(
    network: Network,
    sets: VertexSets,
    noun: str,
    path: str | os.PathLike[str],
    attributes: Attributes = False,
    extra_columns: ExtraColumns = _NO_COLUMNS,
) -> None:
    """Write `table` to a ``.csv`` file, or the subgraph on all the sets to a ``.graphml`` file."""
    if exports.file_type(path, FILE_TYPES) == ".csv":
        table(network, sets, noun, attributes, extra_columns).write(path)
        return
    if len(sets) == 0:
        raise ValueError(f"there is no {noun} to put in {path}; write a .csv")
    columns = {noun: _membership(network.n, sets), **extra_columns}
    write_graphml(network, np.sort(sets.members), Path(path), columns)


def write_graphml(
    network: Network, vertices: Ints, path: Path, extra_columns: ExtraColumns = _NO_COLUMNS
) -> None:
    """Write the subgraph that the ascending `vertices` induce in every layer.

    Each vertex gets the extra columns, and then all of its attributes.
    """
    first_layer, *other_layers = network.plain_subgraphs(vertices, for_file=True)
    attributes = {key: column[vertices].tolist() for key, column in extra_columns.items()}
    for key, values in first_layer.attributes.items():
        attributes[unique_column_name(key, attributes)] = values
    graphml_export.write_graphml([replace(first_layer, attributes=attributes), *other_layers], path)


def _membership(n: int, sets: VertexSets) -> Ints:
    """Return the index of each vertex's set, or -1 for a vertex that is in none."""
    membership = np.full(n, -1, np.int64)
    membership[sets.members] = np.repeat(np.arange(len(sets), dtype=np.int64), sets.sizes)
    return membership


def _chosen_attributes(
    network: Network, vertices: list[int], attributes: Attributes
) -> dict[str, list[Any]]:
    """Return the values that `vertices` have for each attribute that the caller asked for."""
    if attributes is False or attributes is None:
        return {}
    if attributes is True:
        return network.attributes(vertices)
    return network.attributes(vertices, [attributes] if isinstance(attributes, str) else attributes)
