"""Read two groups of subjects from two folders, and put them on one vertex set."""

from __future__ import annotations

from argparse import Namespace
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..io import reader
from ..io.meaning.selection import files_in
from ..io.source.options import Requests
from ..network.adapters import PlainGraph
from ..network.lookup import Items
from ..runtime.user_warnings import warn
from . import layer_input


class SubjectGroup(NamedTuple):
    """The subjects in one folder, or in one file with a layer for each subject."""

    name: str
    #: Each subject's network, by the name of its layer.
    graphs: dict[str, PlainGraph]
    vertices: Items


def read_groups(arguments: Namespace) -> list[SubjectGroup]:
    """Read both groups on one vertex set."""
    locations = [Path(file) for file in arguments.files]
    first_files, second_files = ({path.resolve() for path in files_in(x)} for x in locations)
    if in_both := first_files & second_files:
        raise ValueError(f"{min(in_both)} is in both groups; give each subject once")
    names = [path.resolve().name if path.is_dir() else path.stem for path in locations]
    if names[0] == names[1]:
        names = [str(path) for path in locations]
    named_files = Requests()  # a flag may name a file of either group
    groups = [_read_group(arguments, *place, named_files) for place in zip(locations, names)]
    named_files.check()
    return _on_one_vertex_set(groups)


def _read_group(
    arguments: Namespace, location: Path, name: str, named_files: Requests
) -> SubjectGroup:
    """Read a folder or a file. Each layer in it is a subject."""
    reading = layer_input.read_files(arguments, [location], named_files)
    weighted = arguments.weights or arguments.capacity
    graphs = {}
    for file in reading.files:
        for layer in file.layers:
            graph = layer_input.layer_graph(arguments, reading, layer, weighted=weighted)
            graphs[layer.name] = replace(graph, path=file.source.path)
    layer_input.warn_of_guesses(reading)
    return SubjectGroup(name, graphs, reader.vertices_of(reading))


def _on_one_vertex_set(groups: list[SubjectGroup]) -> list[SubjectGroup]:
    """Add to each group the vertices that only the other group has.

    An edge list cannot show an isolated vertex, so a few missing vertices are expected. If most are
    missing, or the files are matrices, the groups probably describe different things.
    """
    first, second = (group.vertices for group in groups)
    all_names = list(dict.fromkeys([*first.names, *second.names]))
    n = len(all_names)
    shared_count = len(first) + len(second) - n
    if shared_count == n:
        return groups
    problem = f"the groups are on different vertices: they share {shared_count:,} of {n:,}"
    if 2 * shared_count < n or first.have_known_order or second.have_known_order:
        raise ValueError(f"{problem}; give every subject the same vertices")
    warn(f"{problem}, and the others count as isolated where they are missing")
    for group in groups:
        new_id = np.array(group.vertices.rows_in(all_names), np.int32)
        for name, graph in group.graphs.items():
            edges = graph.edges.renumbered(new_id)
            group.graphs[name] = replace(graph, n=n, edges=edges, names=all_names, attributes={})
    return groups
