"""Covariates and the subjects' scores in ``group_test``."""

import functools
import itertools
import math
import pickle
import random

import igraph as ig
import numpy as np
import pytest

import igraph_dualdwc as dwc

from ...benchmarks.group_tests import simulated_subject
from ...generators import gnp
from ..resampling.test_significance import is_calibrated

AGE = [31, 45, 28, 52, 39, 36, 29, 48]
SEX = [*"fmmfmffm"]


@functools.cache
def study():
    """Eight named subjects, and for each its score followed by its score at each vertex."""
    rng = random.Random(1)
    graphs = [ig.Graph(9, gnp(rng, range(size), 0.7)) for size in (9, 8, 7, 9, 6, 7, 8, 5)]
    scores = np.zeros((8, 10))
    for (i, G), (j, H) in itertools.permutations(enumerate(graphs), 2):
        members = G.dual_dwc(H, 2).vertices
        partners = 3 if (i < 4) == (j < 4) else 4  # each as G and as H, and each group counts half
        scores[[i, j]] += np.array([len(members), *(v in members for v in range(9))]) / partners / 4
    for index, graph in enumerate(graphs):
        graph["name"] = f"s{index}"
    return graphs, scores


def adjusted(first, second, **options):
    graphs, _ = study()
    options = {"n_resamples": 99, "covariates": (first, second), **options}
    return dwc.group_test(graphs[:4], graphs[4:], 2, **options)


def halves(table):
    return table[:4], table[4:]


def indicators(labels):
    return np.array([[label == level for level in sorted(set(labels))] for label in labels], float)


def least_squares(nuisance, outcomes):
    """The first group's coefficient and its HC3 t statistic, for each column of outcomes."""
    model = np.column_stack([np.arange(8) < 4, nuisance])
    coefficients = np.linalg.lstsq(model, outcomes, rcond=None)[0]
    inverse = np.linalg.pinv(model)
    leverages = np.diag(model @ inverse)
    used = leverages < 1 - 1e-9  # the others are alone in their strata
    left_out_errors = (outcomes - model @ coefficients)[used] / (1 - leverages[used, None])
    errors = np.sqrt(inverse[0, used] ** 2 @ left_out_errors**2)
    return coefficients[0], coefficients[0] / np.maximum(errors, 1e-6)


def test_the_scores_are_means_over_each_subjects_pairs():
    graphs, scores = study()
    test = dwc.group_test(graphs[:4], graphs[4:], 2, names=("ill", "well"))
    expected = [
        {"group": "ill" if i < 4 else "well", "subject": f"s{i}", "score": pytest.approx(score)}
        for i, score in enumerate(scores[:, 0])
    ]
    assert test.subjects == expected == pickle.loads(pickle.dumps(test)).subjects
    assert adjusted(*halves(AGE), names=("ill", "well")).subjects == expected
    stack = np.array([graph.get_adjacency().data for graph in graphs])
    assert [row["subject"] for row in dwc.group_test(*halves(stack), 2).subjects] == [
        0,
        1,
        2,
        3,
    ] * 2


def test_the_coefficient_equals_that_of_least_squares():
    _, scores = study()
    expected, _ = least_squares(np.column_stack([AGE, indicators(SEX)]), scores)
    test = adjusted(*halves([*zip(AGE, SEX)]))
    assert test.statistic == pytest.approx(expected[0])
    assert [row["coefficient"] for row in test.vertices] == pytest.approx(expected[1:])
    assert "the p-values of vertices can be too low" in str(test)
    assert test.pvalue == (1 + sum(abs(test.null_distribution) >= abs(test.statistic))) / 100


@pytest.mark.parametrize("sites", ["xxxyxyyy", "xyzzxyyw", "abcdabcd"])
def test_against_freedman_and_lane_by_plain_enumeration(sites):
    _, scores = study()
    nuisance = np.column_stack([AGE, indicators(sites)])
    fitted = nuisance @ np.linalg.lstsq(nuisance, scores, rcond=None)[0]
    coefficients, observed = least_squares(nuisance, scores)
    t = abs(
        np.array(
            [
                least_squares(nuisance, fitted + (scores - fitted)[list(order)])[1]
                for order in itertools.permutations(range(8))
                if "".join(sites[i] for i in order) == sites
            ]
        )
    )
    design = {"paired": True} if sites == "abcdabcd" else {"strata": halves([*sites])}
    test = adjusted(*halves(AGE), n_resamples=len(t), **design)
    assert test == adjusted(*halves(AGE), n_resamples=math.inf, **design)
    assert test.statistic == pytest.approx(coefficients[0])
    thresholds = abs(observed) - 1e-7
    assert test.pvalue == np.mean(t[:, 0] >= thresholds[0])
    maxima = t[:, 1:].max(axis=1)
    assert [row["pvalue"] for row in test.vertices] == [
        np.mean(maxima >= x) for x in thresholds[1:]
    ]
    assert f"of all {len(t)} permutations of the residuals within" in str(test)
    sampled = adjusted(*halves(AGE), n_resamples=len(t) - 1, **design).null_distribution
    assert abs(sampled[:, None] - test.null_distribution).min(axis=1).max() < 1e-9


def test_groups_that_differ_only_through_a_covariate(compiled_kernels):
    """The benchmark runs the same simulation with many more studies."""
    with_covariate, without = [], []
    for seed in range(40):
        rng = np.random.default_rng(seed)
        motion = rng.normal(2, 1, 5), rng.normal(0, 1, 5)
        groups = [[simulated_subject(rng, 2 - 2 * value) for value in group] for group in motion]
        test = functools.partial(dwc.group_test, *groups, 3, n_resamples=99, seed=seed)
        with_covariate.append(test(covariates=motion).pvalue)
        without.append(test().pvalue)
    assert is_calibrated(with_covariate) and not is_calibrated(without)


def assert_same_test(one, other):
    assert (one.statistic, one.pvalue) == (pytest.approx(other.statistic), other.pvalue)


def test_units_and_redundant_columns_change_nothing():
    expected = adjusted(*halves(AGE))
    for table in (
        [1e-200 * age for age in AGE],
        [1.7e9 + age for age in AGE],
        [(age, 12 * age + 3, 0, 0.1, "all") for age in AGE],
    ):
        assert_same_test(adjusted(*halves(table)), expected)
    same_within_pairs = [*zip(AGE, SEX[:4] * 2)]
    assert_same_test(
        adjusted(*halves(same_within_pairs), paired=True), adjusted(*halves(AGE), paired=True)
    )


@pytest.mark.filterwarnings("ignore:.*equal graphs")
@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_a_perfect_fit():
    def test(sizes, covariate):
        graphs = [ig.Graph.Full(size) + (7 - size) for size in sizes]
        return dwc.group_test(*halves(graphs), 2, covariates=halves(covariate), n_resamples=999)

    by_group = test([7] * 4 + [5] * 4, AGE)
    # The scores are 6 and 5, and only the observed order of the residuals fits them perfectly.
    assert (by_group.statistic, by_group.pvalue) == (pytest.approx(1), 0.001)
    assert np.isfinite(by_group.null_distribution).all()
    sizes = [7, 7, 7, 5, 7, 5, 5, 5]
    by_covariate = test(sizes, [row["score"] for row in test(sizes, AGE).subjects])
    assert (by_covariate.statistic, by_covariate.pvalue) == (0, 1)
    assert {row["pvalue"] for row in by_covariate.vertices} == {1}


def test_plain_kinds_of_table():
    expected = adjusted(*halves([*zip(AGE, SEX)]))
    is_male = [sex == "m" for sex in SEX]
    for tables in (
        halves(np.column_stack([AGE, is_male])),
        halves(np.array([*zip(AGE, SEX)], [("age", int), ("sex", "U1")])),
        halves([{"age": age, "male": male} for age, male in zip(AGE, is_male)]),
        ({"age": AGE[:4], "sex": SEX[:4]}, {"sex": SEX[4:], "age": AGE[4:]}),
    ):
        test = adjusted(*tables)
        assert_same_test(test, expected)
    assert "Adjusted for age and sex (2 categories), they differ by" in str(test)
    with pytest.warns(dwc.DualDWCWarning, match="'0.5' looks like a measurement"):
        adjusted(*halves(["0.5", "1.5"] * 4))


@pytest.mark.parametrize("library", ["pandas", "polars"])
def test_data_frames(library):
    frame = pytest.importorskip(library).DataFrame
    table = frame({"age": AGE, "sex": SEX})
    assert adjusted(*halves(table)) == adjusted(*halves([*zip(AGE, SEX)]))
    assert adjusted(*halves(table["age"])) == adjusted(*halves(AGE))
    with pytest.raises(ValueError, match="second group: the value of age is missing for s7"):
        adjusted(*halves(frame({"age": [*AGE[:7], None]})))
    with pytest.raises(ValueError, match="two tables"):
        adjusted(None, None, covariates=table)


def test_a_pandas_index_and_categories():
    pandas = pytest.importorskip("pandas")
    codes = [1, 2, 3, 1, 2, 3, 3, 1]
    table = pandas.DataFrame({"age": AGE, "site": pandas.Categorical(codes)})
    table.index = [f"s{i}" for i in range(8)]
    expected = adjusted(*halves([(age, f"site {code}") for age, code in zip(AGE, codes)]))
    assert adjusted(table[:4][::-1], table[4:].sort_values("age")) == expected
    with pytest.raises(
        ValueError, match=r"first group: there is no row .* 's0'.* match none are 's4'"
    ):
        adjusted(table[4:], table[:4])


@pytest.mark.parametrize(
    ("tables", "options", "message"),
    [
        ((AGE[:4], AGE[5:]), {}, "covariates of the second group: there are 3 rows for 4 subjects"),
        ((31, 45), {}, "two tables"),
        (({}, {}), {}, "no columns"),
        (({"s0": 31}, {"s4": 39}), {}, "no row for 3 of the 4 subjects: 's1'"),
        (halves([[1, 2]] * 7 + [[1]]), {}, "second group: the rows differ in length"),
        (({"age": AGE[:4]}, {"years": AGE[4:]}), {}, r"columns: \['age'\] and \['years'\]"),
        ((AGE[:4], [*zip(AGE, SEX)][4:]), {}, "the first has 1 and the second has 2"),
        (halves([math.nan, None, *AGE[2:]]), {}, "first group: .* missing for s0 and s1"),
        (halves([*SEX[:7], " "]), {}, "second group: .* missing for s7"),
        (halves(np.ma.masked_equal(AGE, 45)), {}, "first group: .* missing for s1"),
        (halves([*AGE[:7], math.inf]), {}, "a finite number"),
        (halves([*AGE[:7], "n/a"]), {}, "mixes numbers and text"),
        (halves([*zip(AGE, "aabbccdd")]), {}, r"determine the group: column 1 \(4 categories\)"),
        (halves([(x, x + (i < 4)) for i, x in enumerate(AGE)]), {}, "together the covariates"),
        ((AGE[:4], [x + 2 for x in AGE[:4]]), {"paired": True}, "apart within each pair"),
        (halves(np.random.default_rng(0).random((8, 6))), {}, "8 parameters for 8 subjects"),
        (halves(np.random.default_rng(0).random((8, 3))), {"paired": True}, "degrees of freedom"),
    ],
)
def test_bad_covariates(tables, options, message):
    with pytest.raises(ValueError, match=message):
        adjusted(*tables, **options)


def test_the_table_states_the_method():
    graphs, _ = study()
    listed = dwc.group_test(*halves(graphs), 2, paired=True, seed=5)
    sampled = adjusted(*halves(AGE), seed=7)
    for test, settings in (
        (listed, {"null": "reassign within pairs", "n_resamples": 16, "seed": 5, "exact": True}),
        (sampled, {"null": "freedman-lane", "n_resamples": 99, "seed": 7, "exact": False}),
    ):
        expected = [{**row, "k": 2, **settings} for row in test.vertices]
        assert test.to_table() == expected == pickle.loads(pickle.dumps(test)).to_table()


def test_the_brain_cohort_with_age_and_motion(data, compiled_kernels):
    td, asd = (dwc.read_layers(data / "brain_children" / group) for group in ("td", "asd"))
    table, covariates = data / "abide" / "phenotypes.csv", ["AGE_AT_SCAN", "func_mean_fd"]
    test = dwc.group_test(td, asd, 14, subjects=table, covariates=covariates)
    assert (round(test.statistic, 4), test.pvalue) == (3.5295, pytest.approx(0.256, abs=0.02))
    assert "too low" not in str(test)
