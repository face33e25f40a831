import collections
import math

import igraph as ig
import numpy as np
import pytest

from igraph_dualdwc.report import figures

pyplot = pytest.importorskip("matplotlib.pyplot")
colors = pytest.importorskip("matplotlib.colors")


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pyplot.close("all")


@pytest.fixture
def axes():
    return pyplot.subplots(2, 2)[1]


def cliques(*values, key="value"):
    """Return a result for each list of values, all on one graph of disjoint cliques."""
    G = ig.disjoint_union([ig.Graph.Full(len(part)) for part in values])
    G.vs[key] = [value for part in values for value in part]
    return [G.dual_dwc(G, 1, containing=part) for part in G.connected_components()]


def dots(ax):
    return [colors.to_hex(colour) for colour in ax.collections[-1].get_facecolors()]


def legend(figure):
    (only,) = figure.legends
    pairs = zip(only.get_texts(), only.legend_handles)
    return {text.get_text(): colors.to_hex(handle.get_color()) for text, handle in pairs}


def test_infinite_and_missing_values_stand_outside_the_scale():
    (best,) = cliques([*range(9), math.inf, -math.inf, math.nan])
    figure = best.plot(color="value")
    shown = dots(figure.axes[0])
    assert shown[:9] == [colors.to_hex(pyplot.get_cmap("viridis")(i / 8)) for i in range(9)]
    assert legend(figure) == dict(zip(["inf", "-inf", "none given"], shown[9:]))
    assert len(set(shown)) == 12


def test_categories_are_in_order_and_apart_in_grey():
    (best,) = cliques([10, 2, "2", "chr10", "chr9", "_a", "other"] * 2 + ["rare", None])
    entries = legend(best.plot(color="value", kind="matrix"))
    assert [*entries] == ["2", '"2"', "10", "_a", "chr9", "chr10", '"other"', "other", "none given"]
    rgb = np.array([colors.to_rgb(colour) for colour in entries.values()])
    linear = np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
    lightness = 116 * np.cbrt(linear @ [0.2126, 0.7152, 0.0722]) - 16
    assert np.diff(np.sort(lightness)).min() >= 5
    assert not {figures.BLUE.lower(), figures.ORANGE.lower()} & {*entries.values()}


@pytest.mark.parametrize("case", ["one graph", "many values", "two graphs"])
def test_two_sets_in_one_figure_share_a_legend(axes, case):
    first, second = ["east", "mid"], ["mid", "west"]
    results = {
        "one graph": cliques(first, second),
        "many values": cliques(first, second, list("abcdefghij") * 2)[:2],
        "two graphs": cliques(first) + cliques(second),
    }[case]
    for result, row in zip(results, axes):
        figure = result.plot(axes=row, color="value")
    entries = legend(figure)
    assert len({*entries.values()}) == 3
    assert dots(axes[0, 0]) + dots(axes[1, 0]) == [entries[value] for value in first + second]


def test_two_attributes_in_one_figure_get_different_colours(axes):
    for key, row in zip(["shore", "trade"], axes):
        figure = cliques(["a", "b"], key=key)[0].plot(axes=row, color=key)
    assert [*legend(figure)] == ["shore: a", "shore: b", "trade: a", "trade: b"]
    assert [*legend(figure).values()] == dots(axes[0, 0]) + dots(axes[1, 0])
    assert len({*legend(figure).values()}) == 4


def test_two_graphs_in_one_figure_share_a_scale(axes):
    for values, row in zip([range(8), range(7, 15)], axes):
        figure = cliques(values)[0].plot(axes=row, color="value")
    low, high = dots(axes[0, 0]), dots(axes[1, 0])
    assert low[-1] == high[0] and len({*low, *high}) == 15
    (colorbar,) = figure.axes[4:]
    assert colorbar.get_ylim() == (0, 14)


def test_a_value_has_one_colour_in_every_figure_of_a_graph():
    first, second = (best.plot(color="value") for best in cliques("ab", "bc"))
    assert legend(first)["b"] == legend(second)["b"] != legend(second)["c"] != legend(first)["a"]


def test_a_palette_is_a_mapping_or_a_colormap():
    words, _ = cliques(["a", "b", None], ["c", "c"])

    def drawn(best, palette):
        return dots(best.plot(color="value", palette=palette).axes[0])

    assert drawn(words, {"a": "red", "b": (0, 0, 1), None: "k"}) == [
        "#ff0000",
        "#0000ff",
        "#000000",
    ]
    assert drawn(words, collections.defaultdict(lambda: "k", a="red"))[:2] == ["#ff0000", "#000000"]
    assert drawn(words, "tab10")[:2] == ["#1f77b4", "#ff7f0e"]
    (numbers,) = cliques([0, 1, 5])
    assert drawn(numbers, pyplot.get_cmap("gray")) == ["#000000", "#333333", "#ffffff"]


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"palette": {"a": "red"}}, ValueError, "no colour for 1 of the values.*'b'"),
        ({"palette": {"a": "red", "b": "rde"}}, ValueError, "'b' the colour 'rde'"),
        ({"palette": "rainbows"}, ValueError, "names no matplotlib colormap"),
        ({"palette": ["red", "blue"]}, TypeError, "mapping .* not list"),
        ({"palette": "gray", "color": None}, ValueError, "palette needs color"),
    ],
)
def test_a_bad_palette_is_refused_before_a_figure_is_made(options, error, message):
    with pytest.raises(error, match=message):
        cliques("ab")[0].plot(**{"color": "value", **options})
    assert not pyplot.get_fignums()


def test_each_edge_of_a_module_has_the_colour_of_its_layers():
    G, H = ig.Graph(3, [(0, 1), (1, 2)]), ig.Graph(3, [(1, 2), (0, 2)])
    G["name"], G.vs["side"] = "_draft", ["a", "b", "b"]
    figure = G.dual_dwc_peaks(H, 1).plot(
        layout=[(0, 0), (1, 0), (2, 1)], color="side", palette={"a": "red", "b": "lime"}
    )
    *lines, _ = figure.axes[0].collections
    ends = {colors.to_hex(c.get_color()[0]): [*c.get_segments()[0][:, 0]] for c in lines}
    figure.legends[1].remove()
    assert {label: ends[colour] for label, colour in legend(figure).items()} == {
        "_draft only": [0, 1],
        "H only": [0, 2],
        "both layers": [1, 2],
    }
    assert dots(figure.axes[0]) == ["#ff0000", "#00ff00", "#00ff00"]


def test_all_h_share_one_scale_of_weights():
    G = ig.Graph.Full(3)
    light, heavy = G.copy(), G.copy()
    light.es["weight"], heavy.es["weight"] = [1, 2, 3], [4, 5, 6]
    figure = G.dual_dwc([light, heavy], 2, weights=True).plot(kind="matrix")
    assert [ax.images[0].norm.vmax for ax in figure.axes[1:]] == [6, 6]


def test_a_second_chart_on_the_same_axes_has_its_own_colour():
    G = ig.Graph.Full(6)
    ax = G.dual_dwc_frontier(G).plot()
    ig.Graph.Ring(6).dual_dwc_frontier(ig.Graph.Ring(6)).plot(ax=ax)
    assert ax.lines[0].get_color() != ax.lines[2].get_color()
    labels = [text.get_text() for text in ax.get_legend().get_texts()]
    assert len(set(labels)) == len(labels) == 5 and min(ax.get_xlim()[1], ax.get_ylim()[1]) > 5
