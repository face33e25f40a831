"""The words in which a group test reports its result."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple


class GroupSummary(NamedTuple):
    """What the sentence says about one group."""

    name: str
    subject_count: int
    #: The mean of the statistic over the ordered pairs within the group.
    mean: float
    infeasible_pairs: int


@dataclass(frozen=True)
class GroupReport:
    """The facts of a group test that its sentence states."""

    #: What was measured on each pair's set, such as ``"size"`` or ``"minimum strength"``.
    measure: str
    k: float
    d: float | None
    first: GroupSummary
    second: GroupSummary
    is_paired: bool
    #: None if the caller gave no strata.
    stratum_count: int | None
    statistic: float
    #: The mean of the statistic over all draws that the design allows.
    null_mean: float
    draw_count: int
    #: Whether the draws are a complete list and not a random sample.
    is_exact: bool
    extreme_draws: int
    pvalue: float

    def quantity(self) -> str:
        """Return what the statistic measures, as the label of a plot's axis."""
        return f"mean {self.measure} in {self.first.name}, less that in {self.second.name}"

    def sentence(self) -> str:
        """Return the result in words that can go into a paper."""
        finding = f"{self._means()}, a difference of {self.statistic:.5g}"
        as_extreme = "as large"
        if self.stratum_count is not None:
            finding += f", where the strata alone would produce {self.null_mean:.5g}"
            as_extreme = "as far from that"
        return (
            f"{finding}; {self.extreme_draws:,} of {self._draws()} gave one {as_extreme} "
            f"(two-sided p = {self.pvalue:.3g}).{self._infeasible_pairs()}"
        )

    def _means(self) -> str:
        if self.d is None:
            which_set = f"the optimum at k = {self.k}"
        else:
            which_set = f"the largest set at k = {self.k} and d = {self.d}"
        first, second = self.first, self.second
        return (
            f"The mean {self.measure} of {which_set} is {first.mean:.5g} for pairs within "
            f"{first.name} ({first.subject_count} subjects) and {second.mean:.5g} within "
            f"{second.name} ({second.subject_count})"
        )

    def _draws(self) -> str:
        if self.is_exact:
            draws = f"all {self.draw_count:,} assignments of the subjects"
        else:
            draws = f"{self.draw_count:,} random reassignments of the subjects"
        if self.is_paired:
            return f"{draws} within each pair"
        if self.stratum_count is not None:
            return f"{draws} within {self.stratum_count} strata"
        return draws

    def _infeasible_pairs(self) -> str:
        counts = []
        for group in self.first, self.second:
            if group.infeasible_pairs:
                pair_count = group.subject_count * (group.subject_count - 1)
                counts.append(
                    f"{group.infeasible_pairs:,} of the {pair_count:,} pairs within {group.name}"
                )
        if not counts:
            return ""
        return f" No set was feasible for {' and '.join(counts)}; those count as 0."
