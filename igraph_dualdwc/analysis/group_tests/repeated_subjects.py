"""Subjects that a group test is given more than once: as partners in a pair, or by mistake.

The copies or the scans of one subject are not independent.
"""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Iterator, Sequence

from ...io.side_tables.table import SideTable
from ...io.source import bids
from ...network.spelling import normalized
from ...runtime.caller_syntax import option
from ...runtime.listing import abridged, listed
from ...runtime.user_warnings import warn
from ..cohorts.subject import Subject
from .assignments import Design


def check_for_repeats(subjects: Sequence[Subject], design: Design) -> None:
    """Raise an error if a subject is given twice, and warn if both groups have an equal graph.

    Two subjects are *partners* if they are in different groups and form a stratum of two, as in a
    paired design. Partners may have equal graphs, since that only says that nothing changed.
    """
    partners = {tuple(stratum.tolist()) for stratum in design.strata if len(stratum) == 2}
    copies = None
    for earlier_index, later_index in _pairs_with_equal_digests(subjects):
        earlier, later = subjects[earlier_index], subjects[later_index]
        both = f"{earlier.role} and {later.role}"
        in_both_groups = design.in_first[earlier_index] != design.in_first[later_index]
        are_partners = in_both_groups and (earlier_index, later_index) in partners
        if later.is_same_object(earlier):
            if are_partners:
                raise ValueError(
                    f"{both} are the same subject, in both groups, and even the same object; a "
                    "pair needs two graphs. If the graph did not change, pass a copy of it"
                )
            where = "in both groups" if in_both_groups else "given twice"
            raise ValueError(f"{both} are the same subject, {where}; give each subject once")
        if in_both_groups and not are_partners and later.has_equal_graph(earlier):
            copies = both

    if copies is None:
        return
    if design.is_paired:
        advice = "They are not partners; check that both groups list the subjects in one order"
    else:
        advice = "If they are one subject in both groups, leave it out of one"
    warn(f"{copies} are equal graphs. {advice}")


def _pairs_with_equal_digests(subjects: Sequence[Subject]) -> Iterator[tuple[int, int]]:
    """Yield the indices, in ascending order, of each two subjects that may have equal graphs."""
    indices_by_digest: dict[bytes, list[int]] = {}
    for index, subject in enumerate(subjects):
        indices_by_digest.setdefault(subject.edge_digest, []).append(index)
    for indices in indices_by_digest.values():
        yield from itertools.combinations(indices, 2)


def warn_of_several_scans(group: Sequence[Subject], group_name: str) -> None:
    """Warn if the names in one group have the same BIDS label, such as ``sub-01``."""
    counts = Counter(label for subject in group for label in bids.labels_in(subject.name)[-1:])
    if repeated := [label for label, count in counts.items() if count > 1]:
        warn(
            f"{group_name} has several networks of {listed(repeated, show=str)}. They count as "
            "different subjects, though they are not independent, so p is too low; keep one "
            "network for each participant, or average them"
        )


def warn_of_shared_rows(table: SideTable, first_size: int) -> None:
    """Warn if one row of a table was matched with a subject in each group."""
    labels = table.name_column.values if table.name_column else []
    in_first = set(labels[:first_size]) - {None}
    if shared := [label for label in labels[first_size:] if label in in_first]:
        table.warn(
            f"both groups have a subject called {listed(shared, 3)}, and one row was used for "
            f"both. If they are the same subjects, give {option('paired', True)}; if not, name "
            "them in the table as FOLDER/NAME"
        )


def partners_of(first: list[Subject], second: list[Subject], by_name: bool) -> list[int]:
    """Return, for each subject of the first group, the position of its partner in the second.

    Partners have one name, or else one BIDS label. Without ``by_name`` they have one position.
    """
    names = [[normalized(subject.name) for subject in group] for group in (first, second)]
    in_both = set(names[0]) & set(names[1])
    first_keys, second_keys = (
        [name if name in in_both else (bids.labels_in(name) or [name])[-1] for name in group]
        for group in names
    )
    if not by_name:
        if len(first) != len(second):
            raise ValueError(
                f"paired groups are matched by position, but they have {len(first)} and "
                f"{len(second)} subjects; leave out those without a partner"
            )
        if first_keys != second_keys and sorted(first_keys) == sorted(second_keys):
            warn(
                "the subjects were paired by position, though their names pair them in another "
                "way; to pair them by name, give each group as a dict"
            )
        return list(range(len(second)))
    problem = f"{option('paired', True)} matches subjects by name or by the label sub-..., and"
    if unpaired := sorted(set(first_keys) ^ set(second_keys)):
        raise ValueError(
            f"{problem} {len(unpaired)} have no partner in the other group: "
            f"{abridged(unpaired, 5)}; name both subjects of a pair alike, or leave these out"
        )
    for keys in first_keys, second_keys:
        key, count = Counter(keys).most_common(1)[0]
        if count > 1:
            raise ValueError(f"{problem} one group has {count} networks of {key}; keep one")
    return [second_keys.index(key) for key in first_keys]
