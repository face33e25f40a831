"""`group_test`, which asks whether two groups of subjects differ by more than chance."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from ...connectivity.chooser import BackendChooser, Method
from ...docstrings import with_shared_parameters
from ...network.adapters import GraphLike, Weights
from ...network.arguments import asks_for_weights, checked_d, checked_k
from ...results.draw_settings import DrawSettings
from ...results.group_sentence import GroupReport, GroupSummary
from ...results.group_test import GroupNull, GroupTest
from ...runtime import workers
from ...runtime.progress import Progress
from ...runtime.validation import Seed, seed_of, whole_number
from ..cohorts.pairs import PairQuestion
from ..cohorts.subject import Subject, names_of, subjects_of
from .assignments import Design
from .freedman_lane import GroupCoefficient, ReducedModel
from .group_difference import GroupDifference, observed_means
from .group_draws import DrawPlan, GroupStatistic
from .pair_table import PairTable, Statistic
from .repeated_subjects import check_for_repeats, partners_of, warn_of_several_scans
from .study import Missing, study_of


@with_shared_parameters
def group_test(
    first: Iterable[GraphLike] | Mapping[Any, GraphLike],
    second: Iterable[GraphLike] | Mapping[Any, GraphLike],
    k: float,
    *,
    d: float | None = None,
    statistic: Statistic = "size",
    subjects: Any = None,
    strata: Any = None,
    paired: bool = False,
    covariates: Any = None,
    categorical: str | Sequence[str] = (),
    missing: Missing = "raise",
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
    the mean size (or minimum degree) over the pairs within ``first``, minus the mean over the pairs
    within ``second``. A pair with no feasible set counts as size 0 and as minimum degree 0.

    Parameters
    ----------
    first : iterable or mapping of graphs
        One graph for each subject of the first group: a list, a generator, a stacked array of
        adjacency matrices, or a dict by name such as :func:`read_layers` returns for a folder. All
        subjects must have the same vertices.
    second : iterable or mapping of graphs
        The same for the second group.
    {k}
    d : int or float, optional
        Measure the largest (k, d)-feasible set of each pair. By default its optimum is measured.
    statistic : {"size", "min_degree"}, default "size"
        What is measured on each pair's set.
    subjects : path, DataFrame or mapping, optional
        A table with a row for each subject of both groups, matched as :doc:`tables` describes.
        `strata` and `covariates` then name its columns. By default there is no such table.
    strata : str, list of str, or pair of sequences, optional
        The stratum of each subject, such as a scanner site. Subjects then change groups only within
        their stratum. Give a column of `subjects`, several whose combinations are the strata, or
        a list, Series or mapping for each group. By default there are no strata.
    paired : bool, default False
        Whether each subject has a partner in the other group, as one person before and after a
        treatment does. Each such matched pair is then a stratum. Two dicts are paired by name or by
        the BIDS label ``sub-...`` in it, and anything else by position.
    covariates : str, list of str, or pair of tables, optional
        Columns of `subjects`, or a table for each group: a DataFrame, a Series, an array, a list of
        rows or of single values, a dict or a path. Text columns and pandas categoricals are
        categories. By default there are no covariates.
    categorical : str or list of str, default ()
        The covariates that are categories although they are numbers, such as the codes of sites.
    missing : {"raise", "drop"}, default "raise"
        Whether a subject with no row, or with no value in a column that is used, is an error or is
        left out together with any partner. The sentence says how many were left out.
    names : pair of str, default ("the first group", "the second group")
        What the sentence, the tables and the plot call the two groups.
    n_resamples : int or math.inf, default 9999
        The number of random draws. If there are no more ways to assign the subjects to the groups
        than this, each is listed once and the p-value is exact. With ``covariates`` the
        permutations of the subjects are counted instead, and the test remains approximate.
        ``math.inf`` always lists all draws, and is an error if there are more than a million.
    {seed}
    {weights}
    {capacity}
    {n_jobs}
    {method}
    {progress}

    Returns
    -------
    GroupTest
        The statistic, its two-sided p-value, a test of each vertex, and each subject's score.

    Raises
    ------
    ValueError
        If a group has fewer than two subjects, a subject is given twice, the subjects' vertices
        differ, no stratum has subjects of both groups, or no pair has a feasible set. Also if the
        covariates have missing values, do not match the subjects, determine the group, or leave
        no residual degrees of freedom.

    Warns
    -----
    DualDWCWarning
        If a covariate seems to hold codes or numbers as text, if categories differ only in letter
        case, or if a group has several networks of one participant.

    See Also
    --------
    pairwise : Solve the pairs without testing them.
    significance : Test one pair of graphs.

    Notes
    -----
    The null hypothesis is that the subjects of a stratum are exchangeable. A draw reassigns
    subjects to the groups, and not pairs, since pairs that share a subject are not independent.

    The p-value counts the draws that are at least as far from the mean of the null distribution as
    the observed value is, ties included. Without covariates, that mean is computed exactly. It is
    0 if there are no strata or if ``paired=True``; otherwise it is the difference that the strata
    alone would produce. With covariates, distances are measured from 0. Each vertex is tested in
    the same way. Its p-value is corrected for the family-wise error rate by comparing it with the
    largest value at any vertex in each draw (the maximum statistic).

    Ties between a pair's sets are broken in one order of the vertices, as in :func:`pairwise`.

    A subject's *score* is the mean of two means of the statistic: over its pairs with the first
    group, and over its pairs with the second, as G and as H. The groups' mean scores differ by
    exactly half of the statistic above. With ``covariates``, the scores are regressed on the group,
    the covariates and any strata, and the statistic is the coefficient of the first group. The test
    is that of Freedman and Lane [1]_ on the t statistic with the HC3 standard error: a draw
    permutes, within strata, the residuals of the model without the group. It is approximate, and
    assumes that the covariates act linearly. Each vertex is adjusted in the same way. With
    ``paired=True`` each matched pair has its own intercept, so only a covariate that changes within
    matched pairs has any effect.

    References
    ----------
    .. [1] D. Freedman and D. Lane, "A nonstochastic interpretation of reported significance
       levels", Journal of Business & Economic Statistics 1(4), 1983.

    Examples
    --------
    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> wide = [ig.Graph.Full(7) + 2 + [(v, 8)] for v in range(5)]
    >>> narrow = [ig.Graph.Full(5) + 4 + [(v, 8)] for v in range(5)]
    >>> test = dwc.group_test(wide, narrow, k=3)
    >>> test.statistic, test.pvalue < 0.05
    (2.0, True)

    The difference remains when the subjects' ages are allowed for:

    >>> ages = {"age": [31, 45, 28, 52, 39]}, {"age": [36, 29, 48, 41, 33]}
    >>> dwc.group_test(wide, narrow, k=3, covariates=ages).pvalue < 0.05
    True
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
    partners = None
    if paired:
        if strata is not None:
            raise ValueError("each pair is already a stratum; give paired or strata, not both")
        by_name = isinstance(first, Mapping) and isinstance(second, Mapping)
        partners = partners_of(first_subjects, second_subjects, by_name)
    study = study_of(
        (first_subjects, second_subjects),
        subjects=subjects,
        strata=strata,
        covariates=covariates,
        categorical=categorical,
        missing=missing,
        partners=partners,
    )
    groups = study.groups
    everyone = [*groups[0], *groups[1]]
    design = Design((len(groups[0]), len(groups[1])), study.strata, paired)
    check_for_repeats(everyone, design)
    for group, group_name in zip(groups, group_names):
        warn_of_several_scans(group, group_name)
    model = ReducedModel(study.covariates, design) if study.covariates else None
    plan = DrawPlan(design, model is not None, n_resamples, seed)

    with Progress(progress, "group_test", "pairs") as bar:
        table = PairTable(everyone, question, statistic, design.in_first, n_jobs=n_jobs, bar=bar)
    effect = GroupDifference(table, design) if model is None else GroupCoefficient(table, model)
    with Progress(progress, "group_test", "draws") as bar:
        outcome = plan.run(effect, bar)

    first_summary, second_summary = _group_summaries(table, design, group_names)
    report = GroupReport(
        measure=_measure_in_words(statistic, weights),
        k=k,
        d=d,
        first=first_summary,
        second=second_summary,
        dropped_count=study.dropped_count,
        is_paired=design.is_paired,
        stratum_count=len(design.strata) if design.is_stratified else None,
        covariates=[] if model is None else [covariate.label for covariate in model.covariates],
        statistic=effect.observed,
        null_mean=effect.null_mean,
        draw_count=plan.draw_count,
        is_exact=plan.is_exact,
        extreme_draws=outcome.extreme_draws,
        pvalue=outcome.pvalue,
    )
    return GroupTest(
        statistic=effect.observed,
        pvalue=outcome.pvalue,
        null_distribution=outcome.null_distribution,
        settings=DrawSettings(k=k, null=plan.null_name, n_resamples=plan.draw_count, seed=seed),
        sentence=report.sentence() + plan.caveat(),
        quantity=report.quantity(),
        null_summary=GroupNull(mean=effect.null_mean, is_exact=plan.is_exact),
        group_names=group_names,
        vertices=_vertex_rows(table, design, effect, outcome.vertex_pvalues),
        subjects=_subject_rows(table, groups, group_names),
    )


def _vertex_rows(
    table: PairTable, design: Design, effect: GroupStatistic, pvalues: list[float]
) -> list[dict[str, Any]]:
    """Return the rows of `GroupTest.vertices`."""
    rows = []
    for name, matrix, pvalue in zip(table.vertex_names, table.vertex_matrices(), pvalues):
        shares = observed_means(matrix, design)
        first, second = float(shares.first), float(shares.second)
        rows.append({"name": name, "first": first, "second": second, "pvalue": pvalue})
    if isinstance(effect, GroupCoefficient):
        for row, coefficient in zip(rows, effect.vertex_coefficients.tolist()):
            row["coefficient"] = coefficient
    return rows


def _subject_rows(
    table: PairTable, groups: Sequence[Sequence[Subject]], group_names: Sequence[str]
) -> list[dict[str, Any]]:
    """Return the rows of `GroupTest.subjects`."""
    rows: list[dict[str, Any]] = []
    for group, group_name in zip(groups, group_names):
        for subject in names_of(group) or range(len(group)):
            rows.append({"group": group_name, "subject": subject})
    for row, score in zip(rows, table.scores().tolist()):
        row["score"] = score
    return rows


def _group_summaries(table: PairTable, design: Design, names: Sequence[str]) -> list[GroupSummary]:
    """Return what the sentence says about each group."""
    means = observed_means(table.values, design)
    scores = table.scores()
    return [
        GroupSummary(
            name=name,
            subject_count=int(np.count_nonzero(in_group)),
            mean=float(mean),
            mean_score=float(scores[in_group].mean()),
            infeasible_pairs=table.infeasible_pairs_within(in_group),
        )
        for name, mean, in_group in zip(names, means, (design.in_first, ~design.in_first))
    ]


def _measure_in_words(statistic: Statistic, weights: Weights) -> str:
    if statistic == "size":
        return "size"
    return "minimum strength" if asks_for_weights(weights) else "minimum degree"
