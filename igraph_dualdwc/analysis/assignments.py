"""The ways in which a design lets subjects change groups."""

from __future__ import annotations

import itertools
import math
from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from ..network.adapters.base import is_missing
from ..network.multiplex import Mask

# Going through more assignments than this takes minutes, and tells no more than a sample.
_MOST_LISTED = 1_000_000
_DRAWS_A_BLOCK = 1000


class Assignments:
    """Each is a row that tells which subjects are in the first group. ``real`` is the true one."""

    def __init__(self, sizes: tuple[int, int], strata: Any, paired: bool) -> None:
        self.real = np.arange(sum(sizes)) < sizes[0]
        places: dict[Hashable, list[int]] = {}
        for subject, label in enumerate(_labels(sizes, strata, paired)):
            places.setdefault(label, []).append(subject)
        self.strata = [np.array(own) for own in places.values()]
        shares = [(len(own), int(self.real[own].sum())) for own in self.strata]
        self.count = math.prod(itertools.starmap(math.comb, shares))
        if self.count == 1:
            raise ValueError(
                "no stratum has subjects of both groups, so none can change groups, and the groups "
                "cannot be told from the strata; give coarser strata"
            )
        #: Swapping the two groups whole gives the same difference, if the design allows that.
        self.least_p = (1 + all(n == 2 * first for n, first in shares)) / self.count

    def check_listable(self) -> None:
        if self.count > _MOST_LISTED:
            raise ValueError(
                f"there are about 10^{math.log10(self.count):.0f} assignments, and past a million "
                "they are not listed; give n_resamples (--resamples) a number, such as 9999"
            )

    def sampled(self, count: int, seed: int) -> Iterator[Mask]:
        rng = np.random.default_rng(seed)
        for at in range(0, count, _DRAWS_A_BLOCK):
            block = np.tile(self.real, (min(_DRAWS_A_BLOCK, count - at), 1))
            for own in self.strata:
                block[:, own] = rng.permuted(block[:, own], axis=1)
            yield block

    def listed(self) -> Iterator[Mask]:
        choices = (
            itertools.combinations(own.tolist(), self.real[own].sum()) for own in self.strata
        )
        every = itertools.product(*choices)
        while chosen := [sum(own, ()) for own in itertools.islice(every, _DRAWS_A_BLOCK)]:
            block = np.zeros((len(chosen), len(self.real)), bool)
            np.put_along_axis(block, np.array(chosen), True, axis=1)
            yield block


def _labels(sizes: tuple[int, int], strata: Any, paired: bool) -> list[Hashable]:
    if paired and strata is not None:
        raise ValueError("pairs are strata of two already; give paired or strata, not both")
    if paired and sizes[0] != sizes[1]:
        raise ValueError(
            f"paired groups are matched by position, but they have {sizes[0]} and {sizes[1]} "
            "subjects; leave out those without a partner"
        )
    if strata is None:
        return [*range(sizes[0])] * 2 if paired else [0] * sum(sizes)
    sides = list(strata) if _is_list(strata) else []
    if len(sides) != 2 or not all(map(_is_list, sides)):
        raise ValueError("strata must be two lists, with a label for each subject of each group")
    labels = []
    for role, size, side in zip(("first", "second"), sizes, map(list, sides)):
        if len(side) != size:
            raise ValueError(
                f"the {role} group has {size} subjects, and its strata have {len(side)} labels; "
                "give one for each subject"
            )
        for at in (
            at for at, own in enumerate(side) if is_missing(own) or not isinstance(own, Hashable)
        ):
            raise ValueError(
                f"{role}[{at}] has the stratum {side[at]!r}; give it a name or a number"
            )
        labels += side
    return labels


def _is_list(thing: Any) -> bool:
    return isinstance(thing, Iterable) and not isinstance(thing, (str, bytes, Mapping))
