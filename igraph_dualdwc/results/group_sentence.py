"""The words in which a group test reports its result."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from ..runtime.listing import listed

# With covariates and fewer subjects than this in an unpaired group, the tests of single vertices
# reject too often in simulations.
_MIN_SUBJECTS_FOR_ADJUSTED_VERTICES = 10


class GroupSummary(NamedTuple):
    """What the sentence says about one group."""

    name: str
    subject_count: int
    #: The mean of the statistic over the ordered pairs within the group.
    mean: float
    #: The mean of the scores of the group's subjects.
    mean_score: float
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
    #: How many subjects were left out for a missing value.
    dropped_count: int
    is_paired: bool
    #: None if the caller gave no strata.
    stratum_count: int | None
    #: What to call each covariate. The list is empty for a test without covariates.
    covariates: list[str]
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
        compared = f"adjusted {self.measure} score" if self.covariates else f"mean {self.measure}"
        return f"{compared} in {self.first.name}, less that in {self.second.name}"

    def sentence(self) -> str:
        """Return the result in words that can go into a paper."""
        finding = self._adjusted_finding() if self.covariates else self._finding()
        remarks = self._dropped() + self._infeasible_pairs() + self._small_groups()
        return f"{self._means()}{finding}{remarks}"

    def _finding(self) -> str:
        difference = f"a difference of {self.statistic:.5g}"
        as_extreme = "as large"
        if self.stratum_count is not None:
            difference += f", where the strata alone would produce {self.null_mean:.5g}"
            as_extreme = "as far from that"
        return (
            f", {difference}; {self.extreme_draws:,} of {self._draws()} gave one {as_extreme} "
            f"(two-sided p = {self.pvalue:.3g})."
        )

    def _adjusted_finding(self) -> str:
        terms = list(self.covariates)
        if self.is_paired:
            terms.append("the pairs")
        elif self.stratum_count is not None:
            terms.append("the strata")
        listed_terms = listed(terms, len(terms), show=str)
        return (
            f". The subjects' mean scores are {self.first.mean_score:.5g} and "
            f"{self.second.mean_score:.5g}. Adjusted for {listed_terms}, they differ by "
            f"{self.statistic:.5g}; {self.extreme_draws:,} of {self._draws()} gave a t statistic "
            f"as large (Freedman and Lane's test, two-sided p = {self.pvalue:.3g})."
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
        if self.covariates:
            complete, sampled = (
                "permutations of the residuals",
                "random permutations of the residuals",
            )
        else:
            complete, sampled = (
                "assignments of the subjects",
                "random reassignments of the subjects",
            )
        count = f"{self.draw_count:,}"
        draws = f"all {count} {complete}" if self.is_exact else f"{count} {sampled}"
        if self.is_paired:
            return f"{draws} within each pair"
        if self.stratum_count is not None:
            return f"{draws} within {self.stratum_count} strata"
        return draws

    def _dropped(self) -> str:
        if not self.dropped_count:
            return ""
        subjects = "subject was" if self.dropped_count == 1 else "subjects were"
        return f" {self.dropped_count:,} {subjects} left out because of missing values."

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

    def _small_groups(self) -> str:
        smaller = min(self.first.subject_count, self.second.subject_count)
        if not self.covariates or self.is_paired or smaller >= _MIN_SUBJECTS_FOR_ADJUSTED_VERTICES:
            return ""
        return " With covariates and so few subjects, the p-values of vertices can be too low."
