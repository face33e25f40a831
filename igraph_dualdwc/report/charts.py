"""Charts of a frontier, a null distribution, vertex frequencies, methods, sizes and scores."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .exports import valid_in_xml
from .figures import (
    BLUE,
    GREY,
    LITERAL,
    LONGEST_TITLE,
    ORANGE,
    PALE,
    SKY,
    add_legend,
    chart_axes,
    distinct_labels,
    inches,
    ink,
    shortened,
    use_integer_ticks,
    wrapped,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Rows = Sequence[dict[str, Any]]

# A bar chart grows by this many inches for each name, up to `_MAX_NAMES` names.
_INCHES_PER_NAME = 0.14
_MAX_NAMES = 250
# The colours of the second and later results that are drawn on the same axes.
_LATER_COLOURS = "#117733", "#CC79A7", "#332288", "#E69F00", "#882255", "#44AA99", "#999933"


def _count_earlier(ax: Axes, chart: str) -> int:
    """Count the charts of one kind on the axes, by the artists whose gid starts with `chart`."""
    return sum((artist.get_gid() or "").startswith(chart) for artist in ax.get_children())


def _series_colour(index: int, first_colour: str) -> str:
    """Return the colour of the result that is drawn after `index` others on the same axes."""
    return _LATER_COLOURS[(index - 1) % len(_LATER_COLOURS)] if index else first_colour


def frontier(
    rows: Rows,
    *,
    titles: Sequence[str],
    noun: str,
    capacity: bool,
    g_matters_from: float | None,
    ax: Axes | None,
) -> Axes:
    """Draw the optimum against k, and shade the values of k at which G does not affect it.

    `rows` is a frontier's table, `titles` names G and each H, and `noun` is "degree" or
    "strength". A frontier that is added to the axes of another gets its own colour and a number.
    """
    if not rows:
        raise ValueError("no k is feasible, so there is nothing to draw")
    ax = chart_axes(ax)
    index = _count_earlier(ax, "frontier")
    colour = _series_colour(index, SKY)
    # No label starts with a layer's name, since matplotlib omits one that starts with "_".
    number = f" {index + 1}" if index else ""
    ks = [row["k"] for row in rows]
    optima = [row["min_degree"] for row in rows]

    left = 0 if capacity else 0.5
    ax.step(
        [left, *ks],
        [optima[0], *optima],
        where="pre",
        color=colour,
        label=f"optimum{number}, and its size",
        gid=f"frontier{index}",
    )
    pareto_rows = [row for row in rows if row["pareto"]]
    ax.plot(
        [row["k"] for row in pareto_rows],
        [row["min_degree"] for row in pareto_rows],
        "o",
        color=ink(ax),
        markersize=2.5 if len(pareto_rows) > 25 else 5,
        label=None if index else "Pareto-optimal",
    )
    _annotate_sizes(ax, rows)
    unaffected_ks = [k for k in ks if g_matters_from is None or k < g_matters_from]
    if unaffected_ks:
        label = f"where {shortened(titles[0], 24)} changes nothing"
        ax.axvspan(
            left,
            unaffected_ks[-1],
            color=_series_colour(index, GREY),
            alpha=0.18,
            linewidth=0,
            label=f"{label} in optimum{number}" if index else label,
        )

    right, top = 1.08 * ks[-1] + 0.6 * left, 1.35 * (optima[0] or 1)
    if index:
        right, top = max(right, ax.get_xlim()[1]), max(top, ax.get_ylim()[1])
    ax.set(xlim=(0.8 * left, right), ylim=(-0.03 * top, top))
    if isinstance(ks[0], int):
        use_integer_ticks(ax.xaxis)
    if isinstance(optima[0], int):
        use_integer_ticks(ax.yaxis)
    _label_frontier_axes(ax, titles, noun, capacity, is_shared=index > 0)
    legend = ax.legend(frameon=False, loc="upper right", ncols=1 if index else 2, fontsize=9)
    for text in legend.get_texts():
        text.set(**LITERAL)
    return ax


def _annotate_sizes(ax: Axes, rows: Rows) -> None:
    """Write each set's size above its point, unless it would overlap the previous one."""
    inches_per_k = inches(ax)[0] / rows[-1]["k"]
    line_height = 0.06 * (rows[0]["min_degree"] or 1)
    previous_k, previous_optimum = -math.inf, math.inf
    for row in rows:
        k, optimum, text = row["k"], row["min_degree"], f"{row['size']:,}"
        text_inches = 0.05 + 0.09 * len(text)
        fits_beside = (k - previous_k) * inches_per_k > text_inches
        fits_below = previous_optimum - optimum > line_height
        if fits_beside or fits_below:
            ax.annotate(text, (k, optimum), (2, 5), textcoords="offset points", size=8)
            previous_k, previous_optimum = k, optimum


def _label_frontier_axes(
    ax: Axes, titles: Sequence[str], noun: str, capacity: bool, is_shared: bool
) -> None:
    """Label both axes. An axis that frontiers of different layers share names no layer."""
    g_title, h_title = distinct_labels([titles[0], ", ".join(titles[1:])], LONGEST_TITLE)
    k_quantity = "lightest cut k" if capacity else "edge connectivity k"
    width, height = inches(ax)
    x_label = wrapped(f"{k_quantity} in {g_title}", width)
    y_label = wrapped(f"minimum {noun} in {h_title}", height)
    if is_shared and x_label != ax.get_xlabel():
        x_label = k_quantity
    if is_shared and y_label != ax.get_ylabel():
        y_label = f"minimum {noun}"
    ax.set_xlabel(x_label, **LITERAL)
    ax.set_ylabel(y_label, **LITERAL)


def null(draws: NDArray[Any], observed: float, pvalue: float, label: str, ax: Axes | None) -> Axes:
    """Draw a histogram of a null distribution, and mark the observed value.

    A test that is added to the axes of another gets its own colour.
    """
    ax = chart_axes(ax, height=3.6)
    index = _count_earlier(ax, "observed")
    low, high = min(draws.min(), observed), max(draws.max(), observed)
    if draws.dtype.kind == "i" and high < 1e9:
        bin_width = (high - low) // 60 + 1
        bin_edges = np.arange(low, high + bin_width + 1, bin_width, dtype=np.float64) - 0.5
        use_integer_ticks(ax.xaxis)
    else:
        # Floats cannot divide a range that is empty, or tiny compared with its values.
        margin = max(abs(high) / 100, 1e-9) if high - low <= 1e-9 * abs(high) else 0
        bin_edges = np.linspace(float(low - margin), float(high + margin), 52, dtype=np.float64)

    counts: Any = ax.hist(
        draws.astype(np.float64),
        bin_edges.tolist(),
        label=f"{len(draws):,} draws by chance",
        color=_series_colour(index, PALE),
        alpha=0.4 if index else None,
        edgecolor=GREY,
        linewidth=0.5,
    )[0]
    ax.vlines(
        observed,
        0,
        1.05 * counts.max(),
        color=_series_colour(index, ORANGE),
        linewidth=2.5,
        label=f"observed: {observed:.5g} (p = {pvalue:.3g})",
        gid=f"observed{index}",
    )
    top = max(1.25 * counts.max(), ax.get_ylim()[1] if index else 0)
    if index and ax.get_xlabel().split() != label.split():
        label = "statistic"  # the tests on these axes measure different things
    ax.set_xlabel(wrapped(label, inches(ax)[0]), **LITERAL)
    ax.set(ylabel="draws", ylim=(0, top))
    use_integer_ticks(ax.yaxis)
    ax.legend(frameon=False, loc="upper center", ncols=2)
    return ax


def frequencies(rows: Rows, ax: Axes | None) -> Axes:
    """Draw a bar for how often each vertex is chosen, beside its name."""
    ax = chart_axes(ax, height=1.4 + _INCHES_PER_NAME * min(len(rows), _MAX_NAMES))
    for inside, colour, label in (True, BLUE, "in the answer"), (False, PALE, "not in it"):
        positions = [position for position, row in enumerate(rows) if row["inside"] == inside]
        if positions:
            shares = [rows[position]["frequency"] for position in positions]
            ax.barh(positions, shares, color=colour, label=label)

    names_that_fit = max(int(inches(ax)[1] / (0.7 * _INCHES_PER_NAME)), 1)
    stride = math.ceil(len(rows) / names_that_fit)
    names = distinct_labels((row["name"] for row in rows), 30)
    ax.set_yticks(range(0, len(rows), stride), names[::stride], fontsize=8, **LITERAL)
    ax.set(xlim=(0, 1), ylim=(len(rows) - 0.4, -0.6), xlabel="share of draws that choose a vertex")
    ax.set_ylabel("vertex" if stride == 1 else f"vertex (1 in {stride} named)")
    ax.legend(frameon=False, ncols=2, loc="lower center", bbox_to_anchor=(0.5, 1))
    return ax


def comparison(rows: Rows, ax: Axes | None) -> Axes:
    """Draw a bar for the edge connectivity that each method reaches in G."""
    # With several H, a method has a row for each, and all of them have the same connectivity.
    groups = itertools.groupby(rows, lambda row: (row["method"], row["k"]))
    methods = [next(group) for _, group in groups]
    labels = [
        row["method"] if row["k"] is None else f"{row['method']}, k = {row['k']}" for row in methods
    ]
    connectivities = [row["edge_connectivity"] for row in methods]
    lengths = [connectivity or 0 for connectivity in connectivities]

    ax = chart_axes(ax, height=1.3 + 0.32 * len(methods))
    positions = range(len(methods))
    colours = [PALE if row["k"] is None else BLUE for row in methods]
    bars = ax.barh(positions, lengths, color=colours, edgecolor=GREY)
    texts = ["no set" if value is None else str(value) for value in connectivities]
    ax.bar_label(bars, texts, padding=3)
    ax.set_yticks(positions, [valid_in_xml(label) for label in labels], **LITERAL)
    ax.set(xlabel="edge connectivity of G[S]", xlim=(0, 1.12 * max(1, *lengths)))
    ax.set(ylabel="method", ylim=(len(methods) - 0.4, -0.6))
    use_integer_ticks(ax.xaxis)

    meanings = {BLUE: "method with a given k", PALE: "method without k"}
    entries = [
        (bars[colours.index(colour)], meaning)
        for colour, meaning in meanings.items()
        if colour in colours
    ]
    add_legend(ax, entries, ncols=2, loc="lower center", bbox_to_anchor=(0.5, 1))
    return ax


def box(sizes: NDArray[Any], label: str, ax: Axes | None) -> Axes:
    """Add a box plot of set sizes to the right of those that the axes already have."""
    ax = chart_axes(ax, width=4.8)
    position = _count_earlier(ax, "cohort")
    earlier_labels = [tick.get_text() for tick in ax.get_xticklabels()][:position]
    artists = ax.boxplot(
        sizes,
        positions=[position],
        widths=0.5,
        manage_ticks=False,
        patch_artist=True,
        showmeans=True,
        boxprops={"facecolor": SKY},
        medianprops={"color": "#222222"},
        meanprops={"marker": "D", "markerfacecolor": ORANGE, "markeredgecolor": "white"},
        flierprops={"marker": ".", "markeredgecolor": GREY},
    )
    artists["medians"][0].set_gid(f"cohort{position}")
    labels = [*earlier_labels, f"{valid_in_xml(str(label))}\nmean {sizes.mean():.1f}"]
    ax.set_xticks(range(position + 1), labels, **LITERAL)
    ax.set(xlim=(-0.6, position + 0.6), xlabel="cohort", ylabel="vertices in the set")
    return ax


def scores_by_group(scores: dict[str, list[float]], ax: Axes | None) -> Axes:
    """Draw each group as a column of points, one for each subject, with a line at their mean."""
    ax = chart_axes(ax, width=4.8)
    labels = distinct_labels(scores, 24)
    for position, (values, colour) in enumerate(zip(scores.values(), (BLUE, ORANGE))):
        # The points are spread sideways in the order of the subjects, so that none hides another.
        offsets = np.linspace(-0.25, 0.25, len(values))
        ax.scatter(position + offsets, values, s=18, color=colour, alpha=0.7, linewidths=0)
        mean = float(np.mean(values))
        ax.hlines(mean, position - 0.35, position + 0.35, color=ink(ax))
        labels[position] += f"\n{len(values)} subjects, mean {mean:.4g}"
    ax.set_xticks([0, 1], labels, **LITERAL)
    ax.set(xlim=(-0.6, 1.6), xlabel="group", ylabel="subject's score, not adjusted")
    return ax
