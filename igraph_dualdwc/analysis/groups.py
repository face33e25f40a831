"""`group_test`, which asks whether two groups of subjects differ by more than chance."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..connectivity.chooser import BackendChooser, Method
from ..docstrings import with_shared_parameters
from ..network.adapters import GraphLike, Weights
from ..network.arguments import checked_d, checked_k, is_on
from ..results.draw_settings import DrawSettings
from ..results.group_sentence import GroupReport, GroupSummary
from ..results.group_test import GroupTest
from ..results.significance import pvalue_of
from ..runtime import workers
from ..runtime.caller_syntax import option
from ..runtime.progress import Progress
from ..runtime.validation import Seed, seed_of, whole_number
from . import draws
from .assignments import GROUP_ROLES, Design
from .group_difference import Draws, GroupDifference, observed_means
from .pair_table import PairTable, Statistic
from .pairs import PairQuestion
from .repeated_subjects import check_for_repeats
from .subject import subjects_of

# Listing more draws than this takes minutes, and tells no more than a random sample does.
_MAX_LISTED_DRAWS = 1_000_000


@with_shared_parameters
def group_test(
    first: Iterable[GraphLike],
    second: Iterable[GraphLike],
    k: float,
    *,
    d: float | None = None,
    statistic: Statistic = "size",
    strata: tuple[Iterable[Hashable], Iterable[Hashable]] | None = None,
    paired: bool = False,
    names: Sequence[str] = ("the first group", "the second group"),
    n_resamples: float = 9999,
    seed: Seed = 0,
    weights: Weights = None,
    capacity: Weights = None,
    n_jobs: int | None = None,
    method: Method = "auto",
    progress: bool = False,
) -> GroupTest:
    """Test whether pairs of subjects share larger, or denser, sets in one group than in the other.

    Each ordered pair of different subjects is solved once, as in :func:`pairwise`. The statistic is
    the mean over the pairs within ``first``, less that within ``second``. A pair with no feasible
    set counts as size 0 and as minimum degree 0.

    Parameters
    ----------
    first : iterable of graphs
        One graph for each subject of the first group: a list, a generator, or a stacked array of
        adjacency matrices. All subjects must have the same vertices.
    second : iterable of graphs
        The same for the second group.
    {k}
    d : int or float, optional
        Measure the largest (k, d)-feasible set of each pair. By default its optimum is measured.
    statistic : {"size", "min_degree"}, default "size"
        What is measured on each pair's set.
    strata : pair of sequences, optional
        For each group, the stratum of each subject, such as a scanner site. Subjects then change
        groups only within their stratum.
    paired : bool, default False
        Whether ``first[i]`` and ``second[i]`` belong together, as one person before and after a
        treatment do. Each such pair is then a stratum.
    names : pair of str, default ("the first group", "the second group")
        What the sentence, the tables and the plot call the two groups.
    n_resamples : int or math.inf, default 9999
        The number of random draws. If the design has no more assignments than this, each is
        listed once and the p-value is exact. ``math.inf`` always lists them, up to a million.
    {seed}
    {weights}
    {capacity}
    {n_jobs}
    {method}
    {progress}

    Returns
    -------
    GroupTest
        The statistic, its two-sided p-value, and a test of each vertex.

    Raises
    ------
    ValueError
        If a group has fewer than two subjects, a subject is given twice, the subjects' vertices
        differ, no stratum has subjects of both groups, or no pair has a feasible set.

    See Also
    --------
    pairwise : Solve the pairs without testing them.
    significance : Test one pair of graphs.

    Notes
    -----
    The null hypothesis is that the subjects of a stratum are exchangeable. A draw reassigns
    subjects to the groups, and not pairs, since pairs that share a subject are not independent.

    The p-value counts the draws that are at least as far from the mean of the null distribution as
    the observed value is, ties included. That mean is computed exactly. It is 0 without strata and
    with ``paired=True``; otherwise it is the difference that the strata alone would produce. Each
    vertex is tested in the same way, and corrected over all vertices by the maximum statistic.

    Examples
    --------
    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> wide = [ig.Graph.Full(7) + 2 + [(v, 8)] for v in range(5)]
    >>> narrow = [ig.Graph.Full(5) + 4 + [(v, 8)] for v in range(5)]
    >>> test = dwc.group_test(wide, narrow, k=3)
    >>> test.statistic, test.pvalue < 0.05
    (2.0, True)
    """
    k = checked_k(k, capacity)
    d = None if d is None else checked_d(d, weights)
    question = PairQuestion(k, d, BackendChooser(method))
    if n_resamples != math.inf:
        n_resamples = whole_number("n_resamples", n_resamples, 1)
    seed = seed_of(seed)
    if isinstance(names, str) or len(names) != 2:
        raise ValueError(f"names must be two, one for each group, not {names!r}")
    group_names = tuple(str(name) for name in names)
    if statistic not in ("size", "min_degree"):
        raise ValueError(f'statistic must be "size" or "min_degree", not {statistic!r}')
    workers.check_jobs(n_jobs)

    first_subjects = subjects_of(first, "first", capacity=capacity, weights=weights)
    if second is first:  # a generator cannot be read twice, and the check below gives the error
        second_subjects = first_subjects
    else:
        second_subjects = subjects_of(second, "second", capacity=capacity, weights=weights)
    subjects = [*first_subjects, *second_subjects]
    group_sizes = len(first_subjects), len(second_subjects)
    _check_group_sizes(group_sizes)
    design = Design(group_sizes, strata, paired)
    check_for_repeats(subjects, design)
    plan = _plan_draws(design, n_resamples, seed)

    with Progress(progress, "group_test", "pairs") as bar:
        table = PairTable(subjects, question, statistic, n_jobs=n_jobs, bar=bar)
    test = GroupDifference(table, design)
    with Progress(progress, "group_test", "draws") as bar:
        null = _make_draws(test, design, plan, bar)

    departure = abs(test.statistic - test.null_mean)
    is_extreme = np.abs(null.statistic - test.null_mean) >= departure - test.tolerance
    extreme_draws = int(np.count_nonzero(is_extreme))
    first_summary, second_summary = _group_summaries(table, design, group_names)
    report = GroupReport(
        measure=_measure_in_words(statistic, weights),
        k=k,
        d=d,
        first=first_summary,
        second=second_summary,
        is_paired=design.is_paired,
        stratum_count=len(design.strata) if design.is_stratified else None,
        statistic=test.statistic,
        null_mean=test.null_mean,
        draw_count=plan.draw_count,
        is_exact=plan.is_exact,
        extreme_draws=extreme_draws,
        pvalue=plan.pvalue(extreme_draws),
    )
    return GroupTest(
        statistic=test.statistic,
        pvalue=report.pvalue,
        null_distribution=null.statistic,
        settings=DrawSettings(k=k, null="reassign", n_resamples=plan.draw_count, seed=seed),
        sentence=report.sentence() + plan.caveat(),
        quantity=report.quantity(),
        group_names=group_names,
        vertices=_vertex_rows(table, design, _vertex_pvalues(test, null, plan)),
    )


class _DrawPlan(NamedTuple):
    """How many draws a test makes, and whether they are a complete list or a random sample."""

    draw_count: int
    is_exact: bool
    seed: int
    #: The lowest p-value that a complete list could give.
    lowest_exact_pvalue: float

    def pvalue(self, extreme_draws: Any) -> Any:
        """Return the p-value for a count of extreme draws, or for an array of counts."""
        if self.is_exact:  # the observed assignment is in the list already
            return extreme_draws / self.draw_count
        return pvalue_of(extreme_draws, self.draw_count)

    def caveat(self) -> str:
        """Return a sentence if the test cannot reach a low p-value, and otherwise no text."""
        if self.is_exact:
            return draws.too_few(self.lowest_exact_pvalue, "these subjects")
        if self.pvalue(0) >= self.lowest_exact_pvalue:
            return draws.too_few(self.pvalue(0), f"{self.draw_count} draws")
        # By luck, a sample can give a lower p than the complete list can.
        return draws.too_few(self.lowest_exact_pvalue, "enough draws to list every assignment")


def _plan_draws(design: Design, n_resamples: float, seed: int) -> _DrawPlan:
    possible_draws = design.assignment_count
    # In a balanced design the two groups can change places, which only changes the sign.
    lowest_exact_pvalue = (2 if design.is_balanced else 1) / possible_draws
    if n_resamples < possible_draws:
        return _DrawPlan(int(n_resamples), False, seed, lowest_exact_pvalue)
    if n_resamples == math.inf and possible_draws > _MAX_LISTED_DRAWS:
        raise ValueError(
            f"there are about 10^{math.log10(possible_draws):.0f} assignments, and past a million "
            "they are not listed; ask for a random sample, as with "
            f"{option('n_resamples', 9999, flag='--resamples')}"
        )
    return _DrawPlan(possible_draws, True, seed, lowest_exact_pvalue)


def _make_draws(test: GroupDifference, design: Design, plan: _DrawPlan, bar: Progress) -> Draws:
    """Return the values of the test in all its draws."""
    if plan.is_exact:
        blocks = design.all_assignments()
    else:
        blocks = design.random_assignments(plan.draw_count, plan.seed)
    null = Draws(np.empty(plan.draw_count), np.empty(plan.draw_count))
    done = 0
    for block in blocks:
        bar.report(done, plan.draw_count)
        rows = slice(done, done + len(block))
        null.statistic[rows], null.largest_vertex_departure[rows] = test.evaluate(block)
        done += len(block)
    return null


def _vertex_pvalues(test: GroupDifference, null: Draws, plan: _DrawPlan) -> list[float]:
    """Return each vertex's p-value, corrected over all vertices by the maximum statistic."""
    maxima = np.sort(null.largest_vertex_departure)
    lower_draws = np.searchsorted(maxima, test.vertex_departures - test.vertex_tolerance)
    pvalues: list[float] = plan.pvalue(plan.draw_count - lower_draws).tolist()
    return pvalues


def _vertex_rows(table: PairTable, design: Design, pvalues: list[float]) -> list[dict[str, Any]]:
    rows = []
    for name, matrix, pvalue in zip(table.vertex_names, table.vertex_matrices(), pvalues):
        shares = observed_means(matrix, design)
        first, second = float(shares.first), float(shares.second)
        rows.append({"name": name, "first": first, "second": second, "pvalue": pvalue})
    return rows


def _group_summaries(table: PairTable, design: Design, names: Sequence[str]) -> list[GroupSummary]:
    means = observed_means(table.values, design)
    members = design.in_first, ~design.in_first
    return [
        GroupSummary(name, size, float(mean), table.infeasible_pairs_within(in_group))
        for name, size, mean, in_group in zip(names, design.group_sizes, means, members)
    ]


def _measure_in_words(statistic: Statistic, weights: Weights) -> str:
    if statistic == "size":
        return "size"
    return "minimum strength" if is_on(weights) else "minimum degree"


def _check_group_sizes(group_sizes: tuple[int, int]) -> None:
    for role, size in zip(GROUP_ROLES, group_sizes):
        if size < 2:
            raise ValueError(f"the {role} group has one subject, and so no pair; give at least two")
