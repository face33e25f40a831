"""Name the vertices of several files or parts so that one vertex has one name in all of them."""

from __future__ import annotations

import re
from typing import NamedTuple

from ...network.align import near_matches
from ...runtime.caller_syntax import option
from ..tables.cells import are_ids
from . import names
from .contents import Contents

# An id such as 7 or n7, which a program gives to the vertices in turn as it writes a file.
_SERIAL_ID = re.compile(r"[a-z_]*(?:0|[1-9]\d*)")
_IDS_EXAMINED = 100
# A part's labels are compared with those of the first part and of so many before it.
_PARTS_COMPARED = 10


def vertex_names(parts: list[Contents]) -> list[list[str]]:
    """Return each part's names for its vertices, and warn where the parts do not seem to match."""
    ambiguous: set[str] = set()
    if len(parts) > 1:
        for part in parts:
            ambiguous.update(names.repeated(filter(None, part.vertex_labels.values())))
    names_by_part = [
        names.distinct_labels(part.source, part.vertices, part.vertex_labels, "vertices", ambiguous)
        for part in parts
    ]
    all_names = [name for part_names in names_by_part for name in part_names]
    if changes := names.respellings(parts[-1].source, all_names):
        names_by_part = [names.respelled(part_names, changes) for part_names in names_by_part]
    if len(parts) == 1:
        return names_by_part
    names_by_part = _matched_by_id(parts, names_by_part)
    earlier_names = dict.fromkeys(names_by_part[0])
    for part, part_names in zip(parts[1:], names_by_part[1:]):
        _check_positions(parts[0], part)
        _check_names(parts[0], earlier_names, part, part_names)
        earlier_names.update(dict.fromkeys(part_names))
    return names_by_part


class _VertexLabels(NamedTuple):
    """A part that has labels, with the label of each of its ids."""

    part: Contents
    labels: dict[str, str]


def _matched_by_id(parts: list[Contents], names_by_part: list[list[str]]) -> list[list[str]]:
    """Lend the first labelled part's labels to parts that have only its ids. Check the others."""
    labellings = {
        index: _VertexLabels(part, dict(zip(part.vertices, part_names)))
        for index, (part, part_names) in enumerate(zip(parts, names_by_part))
        if part_names != part.vertices
    }
    if not labellings:
        return names_by_part
    first = next(iter(labellings.values()))
    earlier = [first]
    matched = []
    for index, (part, part_names) in enumerate(zip(parts, names_by_part)):
        if index not in labellings and _borrows_labels(part, first):
            part_names = [first.labels.get(vertex_id, vertex_id) for vertex_id in part.vertices]
        else:
            for other in earlier[:1] + earlier[1:][-_PARTS_COMPARED:]:
                _warn_of_two_labels(part, part_names, other)
        labelling = labellings.get(index)
        if labelling and all(labelling.labels != other.labels for other in earlier):
            earlier.append(labelling)
        matched.append(part_names)
    return matched


def _borrows_labels(part: Contents, other: _VertexLabels) -> bool:
    """Return whether most ids of an unlabelled part are ids of the other part, and warn if so."""
    if part.positional:
        return False
    ids, labels = part.vertices, other.labels
    label_set = set(labels.values())
    matching = [name for name in ids if name in labels and name not in label_set]
    uses_labels_as_ids = any(name in label_set and labels.get(name) != name for name in ids)
    if uses_labels_as_ids or 2 * len(matching) <= len(ids):
        return False
    part.source.warn(
        f"it has no labels, so its ids were matched with those of {other.part.source.path}: "
        f"{matching[0]} is {labels[matching[0]]!r}. If they are other ids, label them"
    )
    return True


def _warn_of_two_labels(part: Contents, part_names: list[str], other: _VertexLabels) -> None:
    """Warn of an id that has one label in this part and another label in the other."""
    labels = other.labels
    label_pairs = [
        (name, labels[vertex_id])
        for vertex_id, name in zip(part.vertices, part_names)
        if vertex_id in labels
    ]
    names_here, names_there = set(part_names), set(labels.values())
    conflicts = [
        (here, there)
        for here, there in label_pairs
        if here not in names_there and there not in names_here
    ]
    if not conflicts:
        return
    # A serial id stands for another vertex in each file, unless the labels mostly agree.
    agreeing = sum(here.startswith(there) or there.startswith(here) for here, there in label_pairs)
    are_serial = all(map(_SERIAL_ID.fullmatch, part.vertices[:_IDS_EXAMINED]))
    if 2 * agreeing >= len(label_pairs) or not are_serial:
        here, there = conflicts[0]
        part.source.warn(
            f"one id is labelled {here!r} here and {there!r} in {other.part.source.path}, and "
            "those were kept as two vertices; if they are one, give them one label"
        )


def _check_positions(first: Contents, part: Contents) -> None:
    """Check that a matrix without labels can be matched with the first part by position."""
    if first.positional and part.positional and len(first.vertices) != len(part.vertices):
        raise part.source.error(
            f"it has {len(part.vertices)} rows and {first.source.path} has {len(first.vertices)}; "
            "matrices without labels are matched by position, so they must be of one size"
        )
    if first.positional != part.positional:
        part.source.warn(
            "a matrix without labels numbers its vertices from 0, and was matched with the other "
            f"files by those numbers; label it with {option('names')} if they mean something else"
        )


def _check_names(
    first: Contents, earlier_names: dict[str, None], part: Contents, part_names: list[str]
) -> None:
    """Warn if a part shares no name with the parts before it, or spells a name differently."""
    new_names = [name for name in part_names if name not in earlier_names]
    if earlier_names and part_names and len(new_names) == len(part_names):
        part.source.warn(
            f"it has no vertex name in common with the files before it (it has {part_names[0]!r}, "
            f"and {first.source.path} has {next(iter(earlier_names))!r}); check that they name "
            "vertices alike"
        )
    elif new_names and not are_ids(new_names):
        present = set(part_names)
        absent = [name for name in earlier_names if name not in present]
        if near := near_matches(absent, new_names):
            names.warn_of_lookalike_pair(part.source, "vertices", *near[0])
