"""Make the draws of a group test, and turn them into p-values."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from ...results.significance import pvalue_of
from ...runtime.caller_syntax import option
from ...runtime.progress import Progress
from ..resampling.draws import lowest_pvalue_caveat
from .assignments import Design

Floats = NDArray[np.float64]

# Listing more draws than this takes minutes, and tells no more than a random sample does.
_MAX_LISTED_DRAWS = 1_000_000


class DrawValues(NamedTuple):
    """The values of a test, with an entry for each draw."""

    statistic: Floats
    #: The largest departure from the null hypothesis at any vertex.
    largest_vertex_departure: Floats


class GroupStatistic(Protocol):
    """A measure of how two groups differ, overall and at each vertex."""

    observed: float
    #: The centre of the null distribution, from which a two-sided test measures distances.
    null_mean: float
    #: Values of the statistic that are this close count as equal.
    tolerance: float
    #: For each vertex, how far the observed value is from the null hypothesis.
    vertex_departures: Floats
    vertex_tolerance: float

    def evaluate(self, block: NDArray[Any], /) -> DrawValues:
        """Return the values for a block that has one draw in each row."""


class GroupOutcome(NamedTuple):
    """What the draws of a group test showed."""

    null_distribution: Floats
    extreme_draws: int
    pvalue: float
    #: These are corrected over all vertices by the maximum statistic.
    vertex_pvalues: list[float]


@dataclass(frozen=True)
class DrawPlan:
    """Which draws a test makes: a complete list if ``n_resamples`` allows it, or else a sample."""

    design: Design
    #: Whether a draw is a permutation of the residuals of a model, and not an assignment.
    permutes_residuals: bool
    n_resamples: float
    seed: int

    def __post_init__(self) -> None:
        if self.n_resamples == math.inf and self._possible_draws > _MAX_LISTED_DRAWS:
            raise ValueError(
                f"there are about 10^{math.log10(self._possible_draws):.0f} {self._noun}s, and "
                "past a million they are not listed; ask for a random sample, as with "
                f"{option('n_resamples', 9999, flag='--resamples')}"
            )

    @property
    def _noun(self) -> str:
        return "permutation" if self.permutes_residuals else "assignment"

    @property
    def _possible_draws(self) -> int:
        design = self.design
        return design.permutation_count if self.permutes_residuals else design.assignment_count

    @property
    def is_exact(self) -> bool:
        return self.n_resamples >= self._possible_draws

    @property
    def draw_count(self) -> int:
        return int(min(self.n_resamples, self._possible_draws))

    @property
    def null_name(self) -> str:
        """The name of the null model in a result's table."""
        name = "freedman-lane" if self.permutes_residuals else "reassign"
        if self.design.is_paired:
            return f"{name} within pairs"
        return f"{name} within strata" if self.design.is_stratified else name

    def run(self, statistic: GroupStatistic, bar: Progress) -> GroupOutcome:
        """Make the draws, and count those that are at least as extreme as the observed values."""
        count = self.draw_count
        null_distribution, vertex_maxima = np.empty(count), np.empty(count)
        done = 0
        for block in self._blocks():
            bar.report(done, count)
            rows = slice(done, done + len(block))
            null_distribution[rows], vertex_maxima[rows] = statistic.evaluate(block)
            done += len(block)

        threshold = abs(statistic.observed - statistic.null_mean) - statistic.tolerance
        is_extreme = np.abs(null_distribution - statistic.null_mean) >= threshold
        extreme_draws = int(np.count_nonzero(is_extreme))
        vertex_thresholds = statistic.vertex_departures - statistic.vertex_tolerance
        extreme_by_vertex = count - np.searchsorted(np.sort(vertex_maxima), vertex_thresholds)
        return GroupOutcome(
            null_distribution=null_distribution,
            extreme_draws=extreme_draws,
            pvalue=self._pvalue(extreme_draws),
            vertex_pvalues=self._pvalue(extreme_by_vertex).tolist(),
        )

    def _blocks(self) -> Iterator[NDArray[Any]]:
        design = self.design
        if self.is_exact:
            if self.permutes_residuals:
                return design.all_permutations()
            return design.all_assignments()
        permutations = design.random_permutations(self.draw_count, self.seed)
        if self.permutes_residuals:
            return permutations
        return (design.in_first[block] for block in permutations)

    def _pvalue(self, extreme_draws: Any) -> Any:
        """Return the p-value for a count of extreme draws, or for an array of counts."""
        if self.is_exact:  # the observed data is one of the draws already
            return extreme_draws / self.draw_count
        return pvalue_of(extreme_draws, self.draw_count)

    def caveat(self) -> str:
        """Return a sentence if the draws are too few to reach p = 0.05, and otherwise "".

        Only the number of draws is considered. Ties between draws can raise the lowest p further.
        """
        lowest_exact_pvalue = (2 if self._has_mirror_image() else 1) / self._possible_draws
        if self.is_exact:
            return lowest_pvalue_caveat(lowest_exact_pvalue, "these subjects")
        if self._pvalue(0) >= lowest_exact_pvalue:
            return lowest_pvalue_caveat(self._pvalue(0), f"{self.draw_count} draws")
        # By luck, a sample can give a lower p than the complete list can.
        return lowest_pvalue_caveat(lowest_exact_pvalue, f"enough draws to list every {self._noun}")

    def _has_mirror_image(self) -> bool:
        """Return whether some draw is sure to give the observed value with the opposite sign."""
        if self.permutes_residuals:  # the two residuals of a stratum of two are opposite
            return all(len(stratum) <= 2 for stratum in self.design.strata)
        return self.design.is_balanced  # the two groups can change places
