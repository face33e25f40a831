import copy
import pickle
import pickletools
from pathlib import Path

import igraph as ig
import numpy as np
import pytest

import igraph_dualdwc as dwc


@pytest.fixture
def G():
    return ig.Graph.Formula("a-b-c-a, d-e-f-d, g")


def results(G):
    return {
        "best": G.dual_dwc(G, 2),
        "none": G.dual_dwc(G, 3),
        "frontier": G.dual_dwc_frontier(G),
        "table": G.dual_dwc(G, 2).describe(),
        "cohort": dwc.pairwise([G], [G.copy(), G.complementer(loops=False)], 2),
    }


def test_a_result_behaves_as_a_set_of_vertices(G):
    best = G.dual_dwc(G, np.int8(2))
    assert (bool(best), len(best), list(best), 1 in best) == (True, 3, [0, 1, 2], True)
    assert (best.names, best.k, best.optima) == (["a", "b", "c"], 2, [[0, 1, 2], [3, 4, 5]])
    assert {type(x) for x in (best.k, best.min_degree, *best.vertices)} == {int}
    assert str(best).endswith("minimum degree 2 in H (first of 2 optima): a, b, c")
    assert best == G.dual_dwc(G, 2) and len({best, G.dual_dwc(G, 2)}) == 1
    assert best != G.dual_dwc(G, 1) and best != G.dual_dwc(G, 2, containing="a")


def test_membership_by_name_id_or_vertex(G):
    best = G.dual_dwc(G, 2)
    for result in best, pickle.loads(pickle.dumps(best)), G.dual_dwc_frontier(G)[2]:
        assert all(vertex in result for vertex in ("a", 0, np.int64(2), G.vs[1], G.copy().vs[1]))
        assert not any(vertex in result for vertex in ("d", 3, -1, G.vs[3], "z", None, ["a"]))


def test_an_integer_in_a_result_is_an_id_unless_it_can_only_be_a_name(G):
    G.vs["name"] = [10, 5, 30, 40, 50, 60, 70]
    best = G.dual_dwc(G, 2)
    assert (0 in best, 10 in best, 40 in best) == (True, True, False)
    with pytest.warns(dwc.DualDWCWarning, match="taken as the id"):
        assert 5 not in best


def test_no_set_differs_from_an_optimum_of_zero(G):
    none, zero = G.dual_dwc(G, 10**30), G.dual_dwc(ig.Graph(7), 2)
    assert (bool(none), none.min_degree, none.vertices, none.optima) == (False, None, [], [])
    assert (bool(zero), zero.min_degree) == (True, 0)
    assert [g.vcount() for g in none.subgraphs()] == [0, 0]
    assert "No feasible set" in str(none)
    assert list(G.dual_dwc_components(G, 1, 10**30)) == []


def test_results_are_read_only(G):
    found = results(G)
    for name, attribute in (
        ("best", "k"),
        ("best", "new"),
        ("frontier", "pareto"),
        ("cohort", "size"),
    ):
        with pytest.raises(AttributeError):
            setattr(found[name], attribute, 1)
    best = found["best"]
    for view in best.vertices, best.names, best.optima[0]:
        view.clear()
    assert best == G.dual_dwc(G, 2) and len(best.names) == 3


def test_covers_and_peaks(G):
    cover = G.k_edge_subgraphs(2)
    assert isinstance(cover, ig.VertexCover) and cover.graph is G
    assert [peak.names for peak in G.dual_dwc_peaks(G, 2, top=1)] == [["a", "b", "c"]]
    frontier = G.dual_dwc_frontier(G)
    assert (list(frontier), 2 in frontier, 3 in frontier) == ([1, 2], True, False)
    assert str(frontier).splitlines()[-1].split() == ["2", "2", "3", "yes"]


@pytest.mark.parametrize(
    ("k", "error"), [(0, ValueError), (True, TypeError), (2.5, TypeError), ("2", TypeError)]
)
def test_bad_k(G, k, error):
    calls = dwc.dual_dwc, dwc.dual_coreness, dwc.dual_dwc_peaks, dwc.community_cores, dwc.pairwise
    for call in calls:
        with pytest.raises(error, match="k must be"):
            call(G, G, k)
    with pytest.raises(error, match="k must be"):
        G.dual_dwc_frontier(G)[k]


def test_other_bad_arguments(G):
    with pytest.raises(ValueError, match="'local_flow'"):
        G.dual_dwc(G, 1, method="fast")
    with pytest.raises(ValueError, match="d must be at least 0"):
        G.dual_dwc_components(G, 1, -1)
    with pytest.raises(ValueError, match="at least one graph"):
        G.dual_dwc_collection([], 1)


def assert_same(opened, fresh):
    for name in "best", "none", "frontier", "table":
        assert opened[name] == fresh[name] and type(opened[name]) is type(fresh[name])
    assert opened["best"].names == fresh["best"].names
    assert opened["best"].describe() == fresh["table"]
    assert opened["frontier"][9] == fresh["frontier"][9]
    np.testing.assert_equal(opened["cohort"].size, fresh["cohort"].size)
    np.testing.assert_equal(opened["cohort"].min_degree, fresh["cohort"].min_degree)
    assert opened["cohort"].frequency == fresh["cohort"].frequency


def test_results_pickle_under_their_public_names(G):
    saved = pickle.dumps(results(G))
    assert_same(pickle.loads(saved), results(G))
    assert_same(copy.deepcopy(results(G)), results(G))
    texts = {text for _, text, _ in pickletools.genops(saved) if isinstance(text, str)}
    assert {text for text in texts if "dualdwc" in text or "numpy" in text} == {"igraph_dualdwc"}


def test_format_1_still_opens(G):
    """The file is never regenerated: it stands for what users have saved."""
    assert_same(pickle.loads(Path(__file__).with_name("format_1.pickle").read_bytes()), results(G))


def weighted_results(G):
    G = G.copy()
    G.es["weight"] = [0.5, 1.5, 2.5, 1, 1, 1]
    options = {"weights": True, "capacity": np.array([1, 2, 3, 4, 5, 6]) / 4}
    subjects = [ig.Graph.Full(n) + (7 - n) for n in (4, 5, 6, 7)]
    return {
        "best": G.dual_dwc(G, 0.5, **options),
        "frontier": G.dual_dwc_frontier(G, **options),
        "table": G.dual_dwc(G, 0.5, **options).describe(),
        "test": dwc.significance(G, G, 2, n_resamples=9),
        "groups": dwc.group_test(subjects[:2], subjects[2:], 2, n_resamples=9),
    }


def test_format_2_still_opens(G):
    """This file is never regenerated either."""
    fresh = weighted_results(G)
    stored = Path(__file__).with_name("format_2.pickle").read_bytes()
    for saved in stored, pickle.dumps(fresh):
        opened = pickle.loads(saved)
        for name in "best", "frontier", "table":
            assert opened[name] == fresh[name] and str(opened[name]) == str(fresh[name])
        assert opened["best"].describe() == fresh["table"] and "strength" in str(fresh["table"])
        assert opened["frontier"][0.8] == fresh["frontier"][0.8]
        assert (opened["test"].statistic, len(opened["test"].null_distribution)) == (2, 9)
        assert opened["groups"].vertices[6]["name"] == 6 and "p = " in str(opened["groups"])
        texts = {text for _, text, _ in pickletools.genops(saved) if isinstance(text, str)}
        assert {text for text in texts if "dualdwc" in text or "numpy" in text} == {
            "igraph_dualdwc"
        }
    assert opened == fresh


def test_a_result_of_format_1_can_do_all_that_a_new_one_can(G):
    opened = pickle.loads(Path(__file__).with_name("format_1.pickle").read_bytes())
    for name in "best", "none", "frontier", "cohort":
        assert opened[name].to_table() == results(G)[name].to_table()
        assert opened[name]._repr_html_() == results(G)[name]._repr_html_()


def test_a_later_format_asks_for_an_upgrade(G):
    best = G.dual_dwc(G, 2)
    with pytest.raises(ValueError, match="upgrade"):
        copy.copy(best).__setstate__({**best.__getstate__(), "format": 99})


def test_progress_goes_to_stderr_only_when_asked(G, capsys):
    calls = [
        lambda **options: G.dual_dwc(G, 2, **options),
        lambda **options: G.k_edge_subgraphs(2, **options),
        lambda **options: G.dual_coreness(G, 2, **options),
        lambda **options: G.dual_dwc_peaks(G, 2, **options),
        lambda **options: G.dual_dwc_frontier(G, **options),
        lambda **options: dwc.community_cores(G, G, 2, **options),
        lambda **options: dwc.compare(G, G, [2], **options),
        lambda **options: dwc.pairwise([G], [G | G.complementer()], 2, **options),
        lambda **options: G.k_edge_coreness(**options),
        lambda **options: dwc.significance(G, G, 2, n_resamples=3, **options),
        lambda **options: dwc.group_test(
            [G, G.copy()], [ig.Graph.Full(7), ig.Graph.Ring(7)], 2, **options
        ),
    ]
    for call in calls:
        call()
        assert capsys.readouterr() == ("", "")
        call(progress=True)
        out, err = capsys.readouterr()
        assert out == "" and "00:00" in err


def searched_results(G):
    weights = [0.31] * 3 + [0.34, 0.34, 1e8]
    return {
        "modules": G.dual_dwc_modules(G, 1, max_size=2),
        "average": G.dual_dwc_average(G, 2),
        "frontier": G.dual_dwc_frontier(G, capacity=weights),
        "stability": dwc.stability(G, G, 1, drop=0, n_resamples=2),
    }


def test_format_3_opens(G):
    """Nor is this file ever regenerated."""
    fresh = searched_results(G)
    for saved in Path(__file__).with_name("format_3.pickle").read_bytes(), pickle.dumps(fresh):
        opened = pickle.loads(saved)
        for name in "average", "frontier", "stability":
            assert opened[name] == fresh[name] and opened[name].to_table() == fresh[name].to_table()
        assert (opened["average"].upper_bound, opened["frontier"][0.65].vertices) == (2, [3, 4, 5])
        assert [module.upper_bound for module in opened["modules"]] == [1, 1]
        texts = {text for _, text, _ in pickletools.genops(saved) if isinstance(text, str)}
        assert {text for text in texts if "dualdwc" in text or "numpy" in text} == {
            "igraph_dualdwc"
        }


@pytest.mark.parametrize("number", [1, 2])
def test_older_results_have_the_newer_fields(number):
    opened = pickle.loads(Path(__file__).with_name(f"format_{number}.pickle").read_bytes())
    for best in opened["best"], opened["frontier"][0.5 if number == 2 else 1]:
        assert best.upper_bound == best.min_degree
        assert best.average_degree == pytest.approx(best.describe()[0]["mean_degree"])


def test_a_vertex_of_an_unnamed_h_is_found_by_position():
    G, H = ig.Graph.Full(4) + 1, ig.Graph.Full(5)
    assert [vertex in G.dual_dwc(H, 2) for vertex in H.vs] == [True] * 4 + [False]


def test_an_empty_slice_keeps_its_header(G, tmp_path):
    G.dual_dwc_peaks(G, 2)[5:].write(tmp_path / "none.csv")
    assert (tmp_path / "none.csv").read_text("utf-8-sig").startswith("name,peak,")
