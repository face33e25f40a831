"""The statistic of ``group_test`` with covariates, for groups of unequal size and spread."""

import igraph as ig
import numpy as np
import pytest

import igraph_dualdwc as dwc
from igraph_dualdwc.analysis.group_tests.freedman_lane import GroupCoefficient

pytestmark = pytest.mark.filterwarnings("ignore:.*equal graphs", "error::RuntimeWarning")

SIZES = [4, 9, 6, 12, 7, 8, 7, 6, 8, 7, 9]
AGE = np.array([31.0, 45, 28, 52, 39, 36, 29, 48, 41, 33, 57])
IS_FIRST = np.arange(11) < 4


def split(values):
    return values[:4], values[4:]


def run(covariate=AGE, **options):
    graphs = [ig.Graph.Full(size) + (12 - size) for size in SIZES]
    covariates = None if covariate is None else split(covariate)
    return dwc.group_test(*split(graphs), 2, covariates=covariates, n_resamples=99, **options)


def scores_of(test):
    return np.array([row["score"] for row in test.subjects])


@pytest.mark.parametrize("statistic", ["size", "min_degree"])
def test_the_mean_scores_differ_by_half_of_the_unadjusted_statistic(statistic):
    test = run(None, statistic=statistic)
    first, second = split(scores_of(test))
    assert first.mean() - second.mean() == pytest.approx(test.statistic / 2)
    constant = run(np.ones(11), statistic=statistic)
    assert [row["coefficient"] for row in constant.vertices] == pytest.approx(
        [(row["first"] - row["second"]) / 2 for row in test.vertices]
    )


@pytest.mark.parametrize("sites", [None, [*"xxyyxxxyyyy"]])
def test_the_draws_are_the_hc3_t_statistics_of_statsmodels(sites, monkeypatch):
    linear_model = pytest.importorskip("statsmodels.regression.linear_model")
    permutations = []
    evaluate = GroupCoefficient.evaluate
    monkeypatch.setattr(
        GroupCoefficient,
        "evaluate",
        lambda self, draws: permutations.extend(draws) or evaluate(self, draws),
    )
    test = run(strata=sites and split(sites))

    columns = [np.ones(11), AGE] + ([np.equal(sites, "x")] if sites else [])
    reduced = linear_model.OLS(scores_of(test), np.column_stack(columns)).fit()

    def full_fit(residuals):
        design = np.column_stack([IS_FIRST, *columns])
        return linear_model.OLS(reduced.fittedvalues + residuals, design).fit(cov_type="HC3")

    observed = full_fit(reduced.resid)
    assert test.statistic == pytest.approx(observed.params[0])
    t = [full_fit(reduced.resid[permutation]).tvalues[0] for permutation in permutations]
    assert test.null_distribution / observed.bse[0] == pytest.approx(t)


def test_a_subject_who_is_alone_in_a_stratum_or_category_has_no_influence():
    scores = scores_of(run())
    design = np.column_stack([IS_FIRST, np.ones(11), AGE])
    without_last = np.linalg.lstsq(design[:-1], scores[:-1], rcond=None)[0][0]
    sites = ["x"] * 10 + ["y"]
    for test in run(strata=split(sites)), run([*zip(AGE, sites)]):
        assert test.statistic == pytest.approx(without_last)
        assert np.isfinite(test.null_distribution).all()


def test_a_subject_who_alone_decides_the_coefficient_is_no_evidence():
    """Only site y has both groups, and it has one subject of the first, whose leverage is 1."""
    test = run(strata=split([*"xxxyyyyyyyy"]))
    assert np.isfinite(test.null_distribution).all() and test.pvalue > 0.01


def test_a_covariate_that_is_lost_in_rounding_gets_a_warning():
    assert run(AGE + 1e11).pvalue == run().pvalue
    with pytest.warns(dwc.DualDWCWarning, match="only after their twelfth digit"):
        run(AGE + 1e15)


def test_the_plot_of_the_subjects():
    figure = pytest.importorskip("matplotlib.figure").Figure()
    test = run(names=("$ill$", "_well"))
    ax = test.plot(kind="subjects", ax=figure.add_subplot())
    first_points, first_mean, second_points, _ = ax.collections
    drawn = np.concatenate([first_points.get_offsets(), second_points.get_offsets()])
    assert drawn[:, 1].tolist() == scores_of(test).tolist()
    assert (np.rint(drawn[:, 0]) == ~IS_FIRST).all()
    assert first_mean.get_segments()[0][0, 1] == pytest.approx(scores_of(test)[:4].mean())
    assert [label.get_text().split("\n")[0] for label in ax.get_xticklabels()] == ["$ill$", "_well"]
    with pytest.raises(ValueError, match='"null" or "subjects"'):
        test.plot(kind="vertices")
    with pytest.raises(ValueError, match="same name"):
        run(names=("a", "a")).plot(kind="subjects")
