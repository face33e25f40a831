"""Notice a subject that a group test was given twice. Its two copies are not independent."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence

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
        if later.is_same_object(earlier) or later.is_same_slice(earlier):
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
