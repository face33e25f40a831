import itertools
import warnings
from xml.dom import minidom

import igraph as ig
import numpy as np
import pytest

import igraph_dualdwc as dwc
from igraph_dualdwc.report import figures

pyplot = pytest.importorskip("matplotlib.pyplot")


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pyplot.close("all")


def test_subgraphs_share_one_layout_and_names_draw_as_typed():
    G, H = ig.Graph.Ring(4), ig.Graph.Full(4)
    G.vs["name"] = names = ["$\\bad{$", "<b>", "a_b^c", "$5"]
    figure = G.dual_dwc(H, 2).plot()
    figure.canvas.draw()
    lines, points = zip(*(ax.collections for ax in figure.axes))
    assert [len(own.get_segments()) for own in lines] == [4, 6]
    assert (points[0].get_offsets() == points[1].get_offsets()).all()
    assert [text.get_text() for text in figure.axes[1].texts] == names


def test_a_large_picture_says_that_it_samples():
    G = ig.Graph.Full(450)
    figure, axes = pyplot.subplots(1, 2)
    assert G.dual_dwc(G, 2).plot(axes=axes, kind="graph") is figure
    assert "101,025 edges (20,000 drawn)" in axes[0].get_title()
    with pytest.raises(ValueError, match="3 axes"):
        G.dual_dwc([G, G], 2).plot(axes=axes)


def test_charts_use_the_axes_they_are_given():
    G, H = dwc.datasets.block_model()
    frontier, table = G.dual_dwc_frontier(H), dwc.compare(G, H, [3, 99])
    cohort = dwc.pairwise([G, H], [G, H], 2)
    axes = pyplot.subplots(1, 3)[1]
    for thing, ax in zip((frontier, table, cohort), axes):
        assert thing.plot(ax=ax) is ax and ax.get_xlabel() and ax.get_ylabel()
    assert [tuple(xy) for xy in axes[0].lines[1].get_xydata()] == list(frontier.pareto)
    assert [bar.get_width() for bar in axes[1].patches] == [
        r["edge_connectivity"] or 0 for r in table
    ]
    cohort.plot(ax=axes[2], label="$\\x$").figure.canvas.draw()
    assert [t.get_text().split("\n")[0] for t in axes[2].get_xticklabels()] == [
        "all pairs",
        "$\\x$",
    ]


def test_nothing_to_draw():
    G = ig.Graph(2)
    for empty in G.dual_dwc(G, 1), G.dual_dwc_frontier(G), dwc.pairwise([G], [G], 1):
        with pytest.raises(ValueError, match="nothing to draw"):
            empty.plot()


def test_a_failed_save_leaves_no_file(tmp_path):
    G = ig.Graph.Full(3)
    (tmp_path / "taken.png").mkdir()
    with pytest.raises(OSError, match="taken.png"):
        figures.save(G.dual_dwc(G, 1).plot, tmp_path / "taken.png")
    assert [path.name for path in tmp_path.iterdir()] == ["taken.png"]
    assert not pyplot.get_fignums()


def test_a_dense_set_is_drawn_as_matrices_in_one_order():
    G = ig.Graph.Full(20) * 2 + [(0, 20), (1, 21)]
    G = G.permute_vertices([2 * v % 40 + v // 20 for v in range(40)])
    G.vs["name"], G["name"] = [f"${v}$" for v in range(40)], "$\\bad{$"
    H = G.copy()
    H["name"], H.es["weight"] = "lunch", [1 + e % 3 for e in H.es.indices]
    figure = G.dual_dwc(H, 2, containing=range(40), weights=True).plot()
    figure.canvas.draw()
    left, right = figure.axes
    assert (
        left.get_title().startswith("$\\bad{$: 2-edge")
        and "lunch: minimum strength" in right.get_title()
    )
    order = [G.vs.find(tick.get_text()).index for tick in right.get_yticklabels()]
    for ax, graph in (left, G), (right, H):
        adjacency = graph.get_adjacency(attribute="weight" if graph is H else None).data
        cells = ax.images[0].get_array().filled(0)
        assert cells.tolist() == [[adjacency[u][v] for v in order] for u in order]
        assert (cells[:20, 20:] > 0).sum() == 2


def test_lines_show_weights():
    G = ig.Graph.Full(3)
    widths = (
        G.dual_dwc(G, 1, weights=[1, 2, 3], containing=range(3))
        .plot()
        .axes[1]
        .collections[0]
        .get_linewidths()
    )
    assert widths[0] < widths[1] < widths[2]
    with pytest.raises(ValueError, match="kind must be"):
        G.dual_dwc(G, 1).plot(kind="pie")


def test_the_null_has_the_observed_value_marked():
    G = ig.Graph.Full(6) + ig.Graph.Ring(30)
    ax = dwc.significance(G, G, 3, n_resamples=19).plot()
    assert sum(bar.get_height() for bar in ax.patches) == 19
    assert ax.collections[0].get_segments()[0][0][0] == 5


@pytest.mark.parametrize("values", [["$x{$", "y", None], range(12)], ids=["kinds", "numbers"])
def test_vertices_are_coloured_by_an_attribute(values):
    G = ig.Graph.Full(12)
    G.vs["group"] = list(values)
    best = G.dual_dwc(G, 2)
    for kind in "matrix", "graph":
        (figure := best.plot(kind=kind, color="group")).canvas.draw()
    assert len({*map(tuple, figure.axes[0].collections[1].get_facecolors())}) == len(values)
    with pytest.raises(ValueError, match="no attribute 'team'"):
        best.plot(color="team")


def test_each_module_has_a_panel_with_its_names():
    G = ig.Graph.Full(50) + ig.Graph.Full(4)
    G.vs["name"] = [f"${v}" for v in range(54)]
    figure = G.dual_dwc_modules(G, 2, max_size=50).plot()
    figure.canvas.draw()
    assert [text.get_text() for ax in figure.axes for text in ax.texts] == G.vs["name"]


@pytest.mark.parametrize("kind", ["graph", "matrix"])
@pytest.mark.parametrize("n", [10, 50, 200])
def test_long_titles_and_names_stay_inside_the_figure(kind, n):
    G = ig.Graph.Ring(n)
    G["name"] = "physical association, by affinity capture and mass spectrometry"
    G.vs["name"] = [f"left rostral anterior cingulate {v}" for v in range(n)]
    figure = G.dual_dwc(G, 2).plot(kind=kind)
    figure.canvas.draw()
    for ax in figure.axes:
        names = ax.texts if kind == "graph" else ax.get_yticklabels()
        assert len(names) >= min(n, 30) and G["name"] in " ".join(ax.get_title().split())
        for text in ax.title, *names:
            assert figure.bbox.padded(1).count_contains(text.get_window_extent().corners()) == 4


def test_stability_shows_each_frequency_by_name():
    G = ig.Graph.Formula("a:b:c:d - a:b:c:d, e-a:b")
    found = dwc.stability(G, G, 2, drop=0.2, n_resamples=20)
    ax = found.plot()
    shown = {round(bar.get_center()[1]): bar.get_width() for bar in ax.patches}
    assert [(tick.get_text(), shown[i]) for i, tick in enumerate(ax.get_yticklabels())] == [
        (row["name"], row["frequency"]) for row in found.vertices
    ]


def test_a_constant_null_of_large_values_and_a_dark_style():
    G = ig.Graph.Full(5)
    ax = dwc.significance(G, G, 2, weights=[10**15] * 10, n_resamples=9).plot()
    assert (
        ax.get_xlim()[0] < 4e15 < ax.get_xlim()[1] and sum(b.get_height() for b in ax.patches) == 9
    )
    with pyplot.style.context("dark_background"):
        assert G.dual_dwc_frontier(G).plot().lines[1].get_color() == "#EEEEEE"
        assert G.dual_dwc(G, 2).plot().axes[0].collections[1].get_facecolor().min() > 0.9


def test_joined_layers_are_titled_as_such():
    bus, tram, ferry = (
        ig.Graph(3, [(v, (v + 1) % 3)], graph_attrs={"name": name})
        for v, name in enumerate(["bus", "tram", "ferry"])
    )
    best = (bus | tram | ferry).dual_dwc(bus | tram, 2)
    assert sorted(best.plot().axes[0].get_title().split(":")[0].split(" + ")) == [
        "bus",
        "ferry",
        "tram",
    ]
    assert "minimum degree 1 in bus + tram" in str(best)


SIMILAR = [f"a very long common beginning, {x}, and a very long common ending" for x in "abc"]


def test_different_names_never_share_a_label():
    names = [*SIMILAR, "Department of Chemical Engineering", "Department of Civil Engineering"]
    names += ["mill", "mill ", "mill [1]", "short", "short"]
    labels = figures.distinct_labels(names, 20)
    assert len(set(labels)) == len(set(names)) and max(map(len, labels)) <= 40
    assert all(f", {x}," in label for x, label in zip("abc", labels))
    assert labels[3:5] == names[3:5] and labels[-2:] == ["short", "short"]


def test_labels_stay_distinct_in_every_plot():
    G, H = ig.Graph.Full(3), ig.Graph.Full(3)
    G.vs["name"] = H.vs["name"] = SIMILAR
    G["name"], H["name"] = (f"{'x' * 70} {x} {'y' * 70}" for x in "ab")
    best = G.dual_dwc(H, 2)
    for texts in (
        best.plot().axes[0].texts,
        best.plot(kind="matrix").axes[0].get_yticklabels(),
        G.dual_dwc_peaks(H, 2).plot().axes[0].texts,
        dwc.stability(G, H, 1, drop=0, n_resamples=2).plot().get_yticklabels(),
    ):
        assert len({text.get_text() for text in texts}) == 3
    assert len({ax.get_title().split(":")[0] for ax in best.plot().axes}) == 2


def test_a_layer_whose_name_starts_with_an_underscore_is_in_the_legend():
    G = ig.Graph.Full(3)
    G["name"] = "_draft"
    legend = G.dual_dwc_frontier(ig.Graph.Full(3)).plot().get_legend()
    assert "where _draft changes nothing" in [text.get_text() for text in legend.get_texts()]


@pytest.fixture
def placed():
    """A triangle on the vertices 1 to 3, and a position for all five vertices but the last."""
    G = ig.Graph(5, [(1, 2), (2, 3), (1, 3)])
    G.vs["name"] = list("abcde")
    G.vs["east"], G.vs["north"] = [0, 10, 30, 20, None], [5, -5, 0, 40, None]
    return G


def test_a_layout_puts_each_vertex_at_its_position(placed):
    xy = np.array([placed.vs["east"], placed.vs["north"]], float).T
    for layout in xy, ig.Layout(xy.tolist()), ("east", "north"):
        for ax in placed.dual_dwc(placed, 2).plot(layout=layout).axes:
            assert ax.collections[1].get_offsets().tolist() == xy[1:4].tolist()
            assert ax.lines[0].get_xydata().tolist() == [[0, 5]]
            assert [text.get_text() for text in ax.texts] == list("bcd")


@pytest.mark.parametrize(
    ("layout", "error", "message"),
    [
        (np.zeros((3, 2)), ValueError, "3 rows for 5 vertices"),
        (ig.Layout([[0, 0, 0]] * 5), ValueError, "needs 2 numbers.*and column 2"),
        ([[0, 0], [1]], ValueError, "rows differ in length"),
        ([[0, 0], [1, np.inf], *[[0, 0]] * 3], ValueError, "no finite position.*'b'"),
        (("east", "west"), ValueError, "no attribute 'west'"),
        (("east", "north", "east"), ValueError, "two vertex attributes"),
        (("east", "word"), ValueError, "'word' of the vertex 'a' is 'far'"),
        ("circle", TypeError, "not 'circle'"),
        ({"a": (0, 0)}, ValueError, "layout: .*(no row for|5 vertices)"),
    ],
)
def test_a_bad_layout_is_refused(placed, layout, error, message):
    placed.vs["word"] = "far"
    with pytest.raises(error, match=message):
        placed.dual_dwc(placed, 2).plot(layout=layout)
    assert not pyplot.get_fignums()


def test_a_brain_is_drawn_at_its_regions_with_every_name_readable():
    structure, _ = dwc.datasets.connectome()
    best = structure.dual_dwc(structure, 2, containing=range(68))
    with pytest.raises(ValueError, match="a matrix has no positions"):
        best.plot(layout=("x", "y"), kind="matrix")
    figure = best.plot(layout=("x", "y"))
    figure.draw_without_rendering()
    texts = figure.axes[0].texts
    assert {text.get_text(): tuple(text.xy) for text in texts} == {
        vertex["name"]: (vertex["x"], vertex["y"]) for vertex in structure.vs
    }
    boxes = [pyplot.Text.get_window_extent(text) for text in texts]  # without the leader lines
    assert all(box.count_overlaps(boxes) == 1 for box in boxes)
    assert all(figure.bbox.count_contains(box.corners()) == 4 for box in boxes)


def test_a_figure_says_when_it_leaves_sets_out(monkeypatch):
    monkeypatch.setattr("igraph_dualdwc.results.set_plots.MAX_PANELS", 2)
    G = ig.Graph.Full(3) * 3
    figure = G.dual_dwc_peaks(G, 2).plot()
    assert len(figure.axes) == 2 and figure.texts[0].get_text().startswith("The first 2 of 3 sets")


def test_a_label_replaces_the_names_where_it_has_a_value():
    G = ig.Graph.Formula("a-b-c-a")
    G.vs["symbol"] = ["ACT1", None, "$x$"]
    best = dwc.dual_dwc(G, G, 2)
    assert {text.get_text() for text in best.plot(label="symbol").axes[0].texts} == {
        "ACT1",
        "b",
        "$x$",
    }
    rows = best.plot(label="symbol", kind="matrix").axes[0].get_yticklabels()
    assert {text.get_text() for text in rows} == {"ACT1", "b", "$x$"}
    assert {text.get_text() for text in best.plot(label="name").axes[0].texts} == {*"abc"}
    assert G.vs["name"] == [*"abc"]
    with pytest.raises(ValueError, match="no attribute 'gene'"):
        best.plot(label="gene")


def community_with_a_scattered_core(size):
    """A ring that is one community, whose core is a clique on every fifth of its first vertices."""
    core = range(0, 30, 5)
    G = ig.Graph.Ring(size) + list(itertools.combinations(core, 2))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", dwc.DualDWCWarning)  # of the very low resolution
        found = dwc.dual_dwc_communities(G, G, resolution=1e-6, d=0)
    assert found.sizes() == [size]
    ax = found.plot().axes[0]
    return ax, np.asarray(ax.collections[-1].get_offsets()), np.isin(range(size), core)


def test_a_core_is_one_arc_of_the_circle():
    _, points, in_core = community_with_a_scattered_core(40)
    around = in_core[np.argsort(np.arctan2(points[:, 1], points[:, 0]))]
    assert np.count_nonzero(around != np.roll(around, 1)) == 2


def test_a_large_community_has_its_core_in_the_middle_and_named():
    ax, points, in_core = community_with_a_scattered_core(200)
    radii = np.linalg.norm(points, axis=1)
    assert radii[in_core].max() < radii[~in_core].min()
    names = {text.get_text() for text in ax.texts} - {"the large points are named"}
    assert names == {str(vertex) for vertex in np.flatnonzero(in_core)}


def test_control_characters_in_any_text_give_an_svg_file_that_opens(tmp_path):
    bad = "\x1b[31m\x00"
    G = ig.Graph.Full(4) + ig.Graph.Full(3)
    G["name"], G.vs["name"], G.vs[bad] = bad, [f"{bad}{v}" for v in range(7)], bad
    others = [G.copy() for _ in range(3)]
    for vertex, other in enumerate(others, start=4):
        other.add_edge(0, vertex)
    test = dwc.group_test([G, others[0]], others[1:], 1, names=(bad, "b"))
    drawings = [
        G.dual_dwc(G, 2).plot(color=bad, kind="matrix"),
        G.dual_dwc_peaks(G, 2).plot(color=bad),
        G.dual_dwc_frontier(G).plot(),
        dwc.pairwise([G], others, 2).plot(label=bad),
        dwc.Table([{"method": bad, "k": 1, "edge_connectivity": 1}]).plot(),
        test.plot(),
        test.plot(kind="subjects"),
    ]
    for drawing in drawings:
        drawing.figure.savefig(tmp_path / "figure.svg")
        assert "\\x1b" in minidom.parse(str(tmp_path / "figure.svg")).toxml()
