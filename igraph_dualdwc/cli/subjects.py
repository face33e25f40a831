"""From two folders to two groups of subjects, with their partners or their strata."""

from __future__ import annotations

from argparse import Namespace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..io.formats.delimited import Delimited
from ..io.meaning.selection import files_in
from ..io.source.files import from_path
from ..io.source.options import Options
from ..io.source.text import Text
from ..network.adapters import Plain
from ..runtime.user_warnings import warn
from . import problems


class Subject(NamedTuple):
    graph: Plain
    #: What a list may call it: with its folder, as its file, or as its layer, which is the stem.
    names: tuple[str, ...]


def read(arguments: Namespace, places: list[Path]) -> list[list[Subject]]:
    paths = list(map(files_in, places))
    if both := {p.resolve() for p in paths[0]} & {p.resolve() for p in paths[1]}:
        raise ValueError(f"{min(both)} is in both groups; give each subject once")
    weighted, sides, matrices = arguments.weights or arguments.capacity, [], False
    names: list[list[tuple[str, ...]]] = []
    for place, own in zip(places, paths):
        reading = problems.read(arguments, own)
        sides.append([problems.graph(arguments, reading, x, weighted) for x in reading.layers])
        problems.warn_of_guesses(reading)
        matrices = matrices or reading.files[0].parts[0].matrix
        names.append([])
        for file in reading.files:
            path = Path(file.source.path)
            as_file = (path.as_posix(), f"{place.resolve().name}/{path.name}", path.name)
            names[-1] += [(*as_file * (len(file.layers) == 1), x.name) for x in file.layers]
    return [list(map(Subject, *own)) for own in zip(_on_all_vertices(sides, matrices), names)]


def group_names(places: list[Path]) -> list[str]:
    short = [place.resolve().name if place.is_dir() else place.stem for place in places]
    return short if short[0] != short[1] else list(map(str, places))


def partners(first: list[Subject], second: list[Subject]) -> list[Subject]:
    """The second group in the order of the first."""
    ours, theirs = ({subject.names[-1]: subject for subject in own} for own in (first, second))
    if alone := sorted(ours.keys() ^ theirs.keys()):
        raise ValueError(
            f"--paired matches files by name, and {len(alone)} have no partner in the other group: "
            f"{', '.join(alone[:5])}; name both files of a pair alike, or move these away"
        )
    return [theirs[name] for name in ours]


def strata(arguments: Namespace, groups: list[list[Subject]]) -> tuple[list[str], list[str]]:
    """Rows that name no subject, such as a header, do no harm."""
    source = from_path(Path(arguments.strata), Options(encoding=arguments.encoding))
    given: dict[str, set[str]] = {}
    grid = Delimited(Text(source))
    for _, (name, *rest) in grid.trimmed():
        if rest:
            given.setdefault(name.replace("\\", "/"), set()).add(" ".join(rest))

    def stratum(subject: Subject) -> str:
        found = next((given[name] for name in subject.names if name in given), set())
        if len(found) != 1:
            raise source.error(
                f"it gives {len(found) or 'no'} strata for {subject.names[0]}; write one row for "
                "each subject, with its file's name and its stratum"
            )
        return min(found)

    return list(map(stratum, groups[0])), list(map(stratum, groups[1]))


def _on_all_vertices(groups: list[list[Plain]], matrices: bool) -> list[list[Plain]]:
    """An edge list cannot show its isolated vertices, so each group gets those of the other."""
    first, second = (group[0].names or [] for group in groups)
    names, shared = list(dict.fromkeys([*first, *second])), len(set(first) & set(second))
    if shared == len(names):
        return groups
    text = f"the groups are on different vertices: they share {shared:,} of {len(names):,}"
    if 2 * shared < len(names) or matrices:
        raise ValueError(f"{text}; give every subject the same vertices")
    warn(f"{text}, and the others count as isolated where they are missing")
    place = {name: i for i, name in enumerate(names)}
    new_id = np.array([place[name] for name in second])
    return [
        [Plain(len(names), own.edges, names) for own in groups[0]],
        [Plain(len(names), own.edges.renumbered(new_id), names) for own in groups[1]],
    ]
