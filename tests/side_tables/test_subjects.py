"""The table of subjects in ``group_test``, and the checks of its columns."""

import igraph as ig
import pytest

import igraph_dualdwc as dwc

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

NAMES = [f"s{i}" for i in range(8)]
GRAPHS = [ig.Graph.Full(3 + i % 5) + (6 - i % 5) + [(0, 8 - i // 5)] for i in range(8)]
FIRST, SECOND = dict(zip(NAMES[:4], GRAPHS)), dict(zip(NAMES[4:], GRAPHS[4:]))
AGE = [31, 44, 52, 27, 38, 60, 33, 45]
SITE = list("aaababbb")


def study(first=FIRST, second=SECOND, **options):
    return dwc.group_test(first, second, 2, n_resamples=19, **options)


def table(**columns):
    return {"id": NAMES, "age": AGE, "site": SITE, **columns}


def test_every_form_of_strata_is_matched_by_name(tmp_path):
    pandas = pytest.importorskip("pandas")
    series = pandas.Series(SITE, NAMES)[::-1]
    series.to_csv(tmp_path / "sites.csv")
    expected = study(strata=(SITE[:4], SITE[4:]))
    for strata in (series, series), series, series.to_dict(), tmp_path / "sites.csv":
        assert study(strata=strata) == expected
    # An index that names nobody was always ignored.
    other_ids = pandas.Series(SITE, list("stuvwxyz"))
    with pytest.warns(dwc.DualDWCWarning, match="matched by position"):
        assert study(strata=(other_ids[:4], other_ids[4:])) == expected
    in_order = pandas.DataFrame({"site": SITE})
    assert study(strata=(in_order.site[:4], in_order.site[4:])) == expected
    assert study(subjects=in_order, strata="site") == expected


def test_missing_values_and_rows_are_dropped_on_request():
    gaps = {"id": NAMES[:7], "age": [None, *AGE[1:7]], "unused": [None] * 7}
    with pytest.raises(ValueError, match="no row for 1 of the 8 subjects: 's7'"):
        study(subjects=gaps, covariates="age")
    test = study(subjects=gaps, covariates="age", missing="drop")
    rest = study(GRAPHS[1:4], GRAPHS[4:7], covariates=(AGE[1:4], AGE[4:7]))
    assert (test.statistic, test.pvalue) == (rest.statistic, rest.pvalue)
    assert "2 subjects were left out" in str(test) and "left out" not in str(rest)


def test_a_partner_is_dropped_too():
    after = dict(zip(NAMES[3::-1], GRAPHS[4:]))
    motion = [None, 0.2, 0.4, 0.1], dict(zip(NAMES, [0.3, 0.1, 0.9, 0.3]))
    test = study(FIRST, after, paired=True, covariates=motion, missing="drop")
    assert [row["subject"] for row in test.subjects] == NAMES[1:4] * 2


def test_a_list_for_a_group_stays_with_its_subjects_when_they_are_paired():
    after = dict(zip(NAMES[3::-1], GRAPHS[4:]))
    by_name = study(FIRST, after, paired=True, covariates=(AGE[:4], AGE[4:]))
    in_order = study(GRAPHS[:4], GRAPHS[:3:-1], paired=True, covariates=(AGE[:4], AGE[:3:-1]))
    assert (by_name.statistic, by_name.pvalue) == (in_order.statistic, in_order.pvalue)


def test_lists_are_paired_by_position_whatever_their_names():
    graphs = [graph.copy() for graph in GRAPHS]
    for graph, number in zip(graphs, "12344321"):
        graph["name"] = f"sub-{number}_scan{graph.ecount()}"
    with pytest.warns(dwc.DualDWCWarning, match="paired by position"):
        test = study(graphs[:4], graphs[4:], paired=True)
    assert test.pvalue == study(GRAPHS[:4], GRAPHS[4:], paired=True).pvalue


@pytest.mark.parametrize(
    ("heading", "values", "warning"),
    [
        ("iq", [*AGE[:7], -999], "holds -999"),
        ("iq", [*AGE[:7], 999], "holds 999"),
        ("iq", [-9, *AGE[1:]], "holds -9,"),
        ("iq", list("12121212"), "'1' looks like a measurement"),
        ("iq", [*"1212121", "89+"], r"mend '89\+'"),
        ("sex", list("fmfmFmfm"), "'f' and 'F'"),
        ("sex", [*"fmfmfmf", "n/a"], "holds 'n/a'"),
        ("SITE_ID", [1, 2, 3, 1, 2, 3, 1, 2], r'categorical=\["SITE_ID"\]'),
        ("scanner", [1.0, 2, 3, 1, 2, 3, 1, 2], "straight line"),
    ],
)
def test_doubtful_covariates(heading, values, warning):
    for options in (
        {"subjects": table(**{heading: values}), "covariates": heading},
        {"covariates": ({heading: values[:4]}, {heading: values[4:]})},
    ):
        with pytest.warns(dwc.DualDWCWarning, match=warning):
            study(**options)


def test_ordinary_covariates_get_no_warning():
    columns = {"site": [1, 2] * 4, "parasites": [*AGE[:7], 0], "iq": [99, *range(101, 122, 3)]}
    assert "site, parasites and iq" in str(study(subjects=table(**columns), covariates=[*columns]))
    codes = study(subjects=table(site=[1, 2, 3, 1] * 2), covariates="site", categorical="site")
    assert codes == study(subjects=table(site=list("abca" * 2)), covariates="site")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"subjects": table()}, "subjects has no effect"),
        ({"covariates": ["age", "site"]}, "subjects="),
        ({"strata": "site"}, "subjects="),
        ({"subjects": table(), "covariates": "height"}, "no column 'height'.* age"),
        ({"subjects": table(id=["s1", *NAMES[1:]]), "strata": "site"}, "'s1' has two rows"),
        ({"subjects": table(id=list("abcdefgh")), "strata": "site"}, "No column has these names"),
        ({"subjects": table(), "covariates": "age", "categorical": "site"}, "no covariate"),
        ({"categorical": ["site"]}, "there are none"),
        ({"missing": "omit"}, '"raise" or "drop"'),
        (
            {"subjects": table(age=[None] * 3 + AGE[3:]), "covariates": "age", "missing": "drop"},
            "first group has one subject once 3",
        ),
    ],
)
def test_bad_requests(options, message):
    with pytest.raises(ValueError, match=message):
        study(**options)


def test_a_table_may_name_a_subject_by_its_file_and_folder(tmp_path):
    for folder, graphs in ("ill", GRAPHS[:4]), ("well", GRAPHS[4:]):
        (tmp_path / folder).mkdir()
        for name, graph in zip(NAMES, graphs):
            graph.write_adjacency(str(tmp_path / folder / f"{name}.txt"))
    ill, well = dwc.read_layers(tmp_path / "ill"), dwc.read_layers(tmp_path / "well")
    ids = [f"ill/{name}" for name in ill] + [f"well\\{name}.txt" for name in well]
    test = study(ill, well, subjects=table(id=ids), strata="site")
    assert list(test.null_distribution) == list(
        study(strata=(SITE[:4], SITE[4:])).null_distribution
    )


def test_a_labelled_series_of_graphs_names_its_subjects():
    series = pytest.importorskip("pandas").Series
    first, second = (
        series({f"sub-{i}": ig.Graph.Full(i + extra) + (9 - i - extra) for i in order})
        for order, extra in (((2, 3, 4), 0), ((4, 3, 2), 3))
    )
    with pytest.warns(dwc.DualDWCWarning, match="paired by position"):
        test = dwc.group_test(first, second, 1, paired=True)
    assert test.subjects[-1]["subject"] == "sub-2"
