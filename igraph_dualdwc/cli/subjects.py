"""Read two groups of subjects from two folders, and match subjects by name."""

from __future__ import annotations

from argparse import Namespace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..io.meaning.selection import files_in
from ..network.adapters import PlainGraph
from ..network.spelling import normalized
from ..runtime.user_warnings import warn
from . import layer_input

_MAX_NAMES_IN_MESSAGE = 5


class NamedNetwork(NamedTuple):
    """One subject's network, with the names by which the user may refer to the subject."""

    graph: PlainGraph
    #: The name of its layer. For a file with one layer, this is the file's name without its suffix.
    name: str
    #: The names that a table may use for the subject, most specific first. Examples are
    #: data/patients/s1.csv, data/patients/s1, patients/s1.csv, patients/s1, s1.csv and s1.
    aliases: tuple[str, ...]


class SubjectGroup(NamedTuple):
    """The subjects in one folder, or in one file with a layer for each subject."""

    name: str
    subjects: list[NamedNetwork]
    #: Whether the files are matrices. Unlike an edge list, a matrix shows its isolated vertices.
    from_matrices: bool

    @property
    def graphs(self) -> list[PlainGraph]:
        return [subject.graph for subject in self.subjects]

    @property
    def vertex_names(self) -> list[str]:
        return self.subjects[0].graph.names or []


def read_groups(arguments: Namespace) -> tuple[SubjectGroup, SubjectGroup]:
    """Read both groups on one vertex set. With --paired, they list their subjects in one order."""
    locations = [Path(file) for file in arguments.files]
    first_files, second_files = ({path.resolve() for path in files_in(x)} for x in locations)
    if in_both := first_files & second_files:
        raise ValueError(f"{min(in_both)} is in both groups; give each subject once")
    first, second = (
        _read_group(arguments, location, name)
        for location, name in zip(locations, _group_names(locations))
    )
    first, second = _on_one_vertex_set(first, second)
    if arguments.paired:
        second = second._replace(subjects=_partners(first, second))
    return first, second


def _group_names(locations: list[Path]) -> list[str]:
    """Name the groups after their folders or files, or by their paths if those names are equal."""
    names = [_short_name(location) for location in locations]
    return names if names[0] != names[1] else [str(path) for path in locations]


def _short_name(location: Path) -> str:
    return location.resolve().name if location.is_dir() else location.stem


def _read_group(arguments: Namespace, location: Path, group_name: str) -> SubjectGroup:
    """Read a folder or a file. Each layer in it is a subject."""
    reading = layer_input.read_files(arguments, files_in(location), partial=True)
    weighted = arguments.weights or arguments.capacity
    prefixes = [f"{location.as_posix()}/", f"{_short_name(location)}/", ""]
    subjects = []
    for file in reading.files:
        path = Path(file.source.path)
        for layer in file.layers:
            names = [path.name, layer.name] if len(file.layers) == 1 else [layer.name]
            aliases = [f"{prefix}{name}" for prefix in prefixes for name in names]
            if len(file.layers) == 1:
                aliases.insert(0, path.as_posix())  # it may be in a folder inside an archive
            graph = layer_input.layer_graph(arguments, reading, layer, weighted=weighted)
            subjects.append(NamedNetwork(graph, layer.name, tuple(aliases)))
    layer_input.warn_of_guesses(reading)
    return SubjectGroup(group_name, subjects, layer_input.holds_matrices(reading))


def _on_one_vertex_set(
    first: SubjectGroup, second: SubjectGroup
) -> tuple[SubjectGroup, SubjectGroup]:
    """Add to each group the vertices that only the other group has.

    An edge list cannot show an isolated vertex, so a few missing vertices are expected. If most are
    missing, or the files are matrices, the groups probably describe different things.
    """
    all_names = list(dict.fromkeys([*first.vertex_names, *second.vertex_names]))
    n = len(all_names)
    shared_count = len(set(first.vertex_names) & set(second.vertex_names))
    if shared_count == n:
        return first, second
    problem = f"the groups are on different vertices: they share {shared_count:,} of {n:,}"
    if 2 * shared_count < n or first.from_matrices or second.from_matrices:
        raise ValueError(f"{problem}; give every subject the same vertices")
    warn(f"{problem}, and the others count as isolated where they are missing")
    id_of_name = {name: vertex for vertex, name in enumerate(all_names)}

    def with_all_vertices(group: SubjectGroup) -> SubjectGroup:
        new_id = np.array([id_of_name[name] for name in group.vertex_names], np.int32)
        subjects = [
            subject._replace(graph=PlainGraph(n, subject.graph.edges.renumbered(new_id), all_names))
            for subject in group.subjects
        ]
        return group._replace(subjects=subjects)

    return with_all_vertices(first), with_all_vertices(second)


def _partners(first: SubjectGroup, second: SubjectGroup) -> list[NamedNetwork]:
    """Return the subjects of the second group in the order of their namesakes in the first."""
    first_names = [normalized(subject.name) for subject in first.subjects]
    partner_of = {normalized(subject.name): subject for subject in second.subjects}
    unpaired = sorted(set(first_names) ^ set(partner_of))
    if unpaired:
        raise ValueError(
            f"--paired matches files by name, and {len(unpaired)} have no partner in the other "
            f"group: {', '.join(unpaired[:_MAX_NAMES_IN_MESSAGE])}; give both files of a pair the "
            "same name, or move these files away"
        )
    return [partner_of[name] for name in first_names]
