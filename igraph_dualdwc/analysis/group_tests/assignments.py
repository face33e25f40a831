"""The design of a group test: which subjects may change places under the null hypothesis."""

from __future__ import annotations

import itertools
import math
from collections.abc import Hashable, Iterable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from ...network.multiplex import Mask

#: What error messages call the two groups. They are the names of `group_test`'s parameters.
GROUP_ROLES = ("first", "second")
# The draws are made and evaluated in blocks of this many, as the rows of a matrix.
_DRAWS_PER_BLOCK = 1000


class Design:
    """Two groups of subjects, divided into strata within which subjects are exchangeable.

    The subjects are numbered from 0, beginning with the first group. An *assignment* is a row of
    booleans that says which subjects are in the first group. A design without strata has a single
    stratum, and a paired design has a stratum for each pair.
    """

    def __init__(
        self, group_sizes: tuple[int, int], strata: Sequence[Hashable] | None, paired: bool
    ) -> None:
        self.group_sizes = group_sizes
        self.subject_count = sum(group_sizes)
        self.is_paired = paired
        self.is_stratified = strata is not None
        #: The assignment that was observed.
        self.in_first: Mask = np.arange(self.subject_count, dtype=np.intp) < group_sizes[0]
        members: dict[Hashable, list[int]] = {}
        for subject, label in enumerate(_stratum_labels(group_sizes, strata, paired)):
            members.setdefault(label, []).append(subject)
        #: The subjects of each stratum.
        self.strata = [np.array(subjects, np.intp) for subjects in members.values()]
        self.assignment_count = math.prod(
            math.comb(len(stratum), self._count_in_first(stratum)) for stratum in self.strata
        )
        self.permutation_count = math.prod(math.factorial(len(stratum)) for stratum in self.strata)
        if self.assignment_count == 1:
            raise ValueError(
                "no stratum has subjects of both groups, so no subject can change groups and the "
                "effect of the group cannot be told from that of the strata; give coarser strata"
            )

    def _count_in_first(self, stratum: NDArray[np.intp]) -> int:
        return int(np.count_nonzero(self.in_first[stratum]))

    @property
    def is_balanced(self) -> bool:
        """Whether each stratum has equally many subjects of the two groups."""
        return all(len(stratum) == 2 * self._count_in_first(stratum) for stratum in self.strata)

    def chance_of_both_in(self, in_group: Mask) -> NDArray[np.float64]:
        """Return, for each two subjects, the chance that a draw puts both into a given group.

        ``in_group`` marks the observed members of that group. The diagonal has no meaning.
        """
        chance_of_one = np.empty(self.subject_count)
        for stratum in self.strata:
            chance_of_one[stratum] = in_group[stratum].mean()
        # Different strata are shuffled independently.
        chance_of_both = np.outer(chance_of_one, chance_of_one)
        for stratum in self.strata:
            if len(stratum) > 1:
                places = np.count_nonzero(in_group[stratum])
                chance = math.comb(places, 2) / math.comb(len(stratum), 2)
                chance_of_both[np.ix_(stratum, stratum)] = chance
        return chance_of_both

    def random_permutations(self, count: int, seed: int) -> Iterator[NDArray[np.intp]]:
        """Yield blocks of uniformly random permutations of the subjects within their strata."""
        rng = np.random.default_rng(seed)
        identity = np.arange(self.subject_count, dtype=np.intp)
        for start in range(0, count, _DRAWS_PER_BLOCK):
            block = np.tile(identity, (min(_DRAWS_PER_BLOCK, count - start), 1))
            for stratum in self.strata:
                block[:, stratum] = rng.permuted(block[:, stratum], axis=1)
            yield block

    def all_permutations(self) -> Iterator[NDArray[np.intp]]:
        """Yield every permutation of the subjects within their strata once, in blocks."""
        columns = np.concatenate(self.strata)
        orders_by_stratum = (itertools.permutations(stratum.tolist()) for stratum in self.strata)
        for orders in _product_in_blocks(orders_by_stratum):
            block = np.empty_like(orders)
            block[:, columns] = orders
            yield block

    def all_assignments(self) -> Iterator[Mask]:
        """Yield every assignment once, in blocks."""
        choices_by_stratum = (
            itertools.combinations(stratum.tolist(), self._count_in_first(stratum))
            for stratum in self.strata
        )
        for first_groups in _product_in_blocks(choices_by_stratum):
            block = np.zeros((len(first_groups), self.subject_count), bool)
            np.put_along_axis(block, first_groups, True, axis=1)
            yield block


def _product_in_blocks(
    choices_by_stratum: Iterable[Iterable[tuple[int, ...]]],
) -> Iterator[NDArray[np.intp]]:
    """Yield every way to take one choice from each stratum, joined into a row of a block."""
    product = itertools.product(*choices_by_stratum)
    while block := list(itertools.islice(product, _DRAWS_PER_BLOCK)):
        yield np.array([list(itertools.chain.from_iterable(row)) for row in block], np.intp)


def _stratum_labels(
    group_sizes: tuple[int, int], strata: Sequence[Hashable] | None, paired: bool
) -> Sequence[Hashable]:
    """Return a label for each subject."""
    if paired:
        return [*range(group_sizes[0])] * 2
    return [0] * sum(group_sizes) if strata is None else strata
