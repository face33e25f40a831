"""The vertices of disjoint sets, with their degrees and attributes, as a table or a file."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np

from ..network.align import Network, unclashed
from ..network.multiplex import Ints
from ..report import exports
from ..solver.vertex_sets import VertexSets
from .table import Table, of_columns

#: All of the vertices' attributes, none, or those named.
Attributes = bool | str | Iterable[str]


def headers(network: Network, noun: str) -> tuple[str, ...]:
    nouns = ("degree" if adapter.weights is None else "strength" for adapter in network.adapters)
    return "name", noun, *map("{} in {}".format, nouns, network.titles)


def _labels(network: Network, family: VertexSets) -> Ints:
    label = np.full(network.n, -1)
    label[family.members] = np.repeat(np.arange(len(family)), family.sizes)
    return label


def table(network: Network, family: VertexSets, noun: str, attributes: Attributes) -> Table:
    """A row for each vertex; ``noun`` heads the index of its set."""
    network, ids, label = network.without_edges(), family.members.tolist(), _labels(network, family)
    inside = network.multiplex.split_by_label(label)
    place = np.searchsorted(inside.ids, ids)
    cells = [network.names_of(ids), label[ids].tolist()]
    for edges, scale in zip(inside.layers, network.scales):
        cells.append(scale.values(scale.levels(edges.strengths(inside.n)[place])))
    columns = dict(zip(headers(network, noun), cells))
    if attributes is not False and attributes is not None:
        wanted = [attributes] if isinstance(attributes, str) else attributes
        for key, values in network.attributes(ids, None if wanted is True else wanted).items():
            columns[unclashed(key, columns)] = values
    return of_columns(columns, zip(*columns.values()))


def write_graphml(
    network: Network, family: VertexSets, path: Path, noun: str | None = None
) -> None:
    """With ``noun``, that attribute gives the index of each vertex's set."""
    ids = np.sort(family.members)
    first, *others = network.plain_subgraphs(ids, for_file=True)
    attributes = {noun: _labels(network, family)[ids].tolist()} if noun else {}
    for key, values in first.attributes.items():
        attributes[unclashed(key, [*attributes, *exports.OWN_NODE_KEYS])] = values
    exports.write_graphml([replace(first, attributes=attributes), *others], path)
