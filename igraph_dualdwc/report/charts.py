"""Charts: the frontier, the comparison of methods, a cohort's sizes and a null distribution."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from .figures import (
    BLUE,
    GREY,
    LITERAL,
    LONGEST_TITLE,
    ORANGE,
    PALE,
    SKY,
    inches,
    ink,
    new_figure,
    shortened,
    wrapped,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Rows = Sequence[dict[str, Any]]

# A name takes a line of so many inches, and a chart grows for so many of them.
_LINE, _MOST_LINES = 0.14, 250


def _chart(ax: Axes | None, width: float = 6.4, height: float = 4.0) -> Axes:
    if ax is None:
        ax = new_figure(width, height).add_subplot()
        ax.spines[["top", "right"]].set_visible(False)
    return ax


def _whole_ticks(*axes: Any) -> None:
    from matplotlib.ticker import MaxNLocator

    for axis in axes:
        axis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))


def frontier(
    rows: Rows,
    titles: Sequence[str],
    noun: str,
    capacity: bool,
    matters: float | None,
    ax: Axes | None,
) -> Axes:
    """The staircase of the optimum against k, with the sets' sizes. From ``matters`` on, G does."""
    if not rows:
        raise ValueError("no k is feasible, so there is nothing to draw")
    ax = _chart(ax)
    ks, ds = [row["k"] for row in rows], [row["min_degree"] for row in rows]
    left = 0 if capacity else 0.5
    ax.step([left, *ks], [ds[0], *ds], where="pre", color=SKY, label="optimum, and its size")
    corners = [row for row in rows if row["pareto"]]
    many = len(corners) > 25
    ax.plot(
        [row["k"] for row in corners],
        [row["min_degree"] for row in corners],
        "o",
        color=ink(ax),
        markersize=2.5 if many else 5,
        label="unbeaten",
    )
    height = ds[0] or 1
    last = None
    for row in rows:
        x, y = row["k"] / ks[-1], row["min_degree"] / height
        room = 0.05 + 0.09 * len(f"{row['size']:,}")  # in inches
        if last is None or (x - last[0]) * inches(ax)[0] > room or last[1] - y > 0.06:
            at = row["k"], row["min_degree"]
            ax.annotate(f"{row['size']:,}", at, (2, 5), textcoords="offset points", size=8)
            last = x, y
    if idle := [k for k in ks if matters is None or k < matters]:
        label = f"{shortened(titles[0], 24)} changes nothing"
        ax.axvspan(left, idle[-1], color=GREY, alpha=0.18, linewidth=0, label=label)
    g, h = (shortened(own, LONGEST_TITLE) for own in (titles[0], ", ".join(titles[1:])))
    across = f"{'lightest cut' if capacity else 'edge connectivity'} k in {g}"
    ax.set_xlabel(wrapped(across, inches(ax)[0]), **LITERAL)
    ax.set_ylabel(wrapped(f"minimum {noun} in {h}", inches(ax)[1]), **LITERAL)
    ax.set(xlim=(0.8 * left, ks[-1] * 1.08 + 0.6 * left), ylim=(-0.04 * height, 1.35 * height))
    _whole_ticks(*(axis for axis, x in ((ax.xaxis, ks), (ax.yaxis, ds)) if isinstance(x[0], int)))
    for text in ax.legend(frameon=False, loc="upper right", ncols=2, fontsize=9).texts:
        text.set(**LITERAL)
    return ax


def null(draws: Any, observed: float, pvalue: float, label: str, ax: Axes | None) -> Axes:
    """A histogram of the draws, with the observed value marked."""
    ax = _chart(ax, height=3.6)
    low, high = min(draws.min(), observed), max(draws.max(), observed)
    # Floats cannot cut a range into bins that is empty, or tiny beside the values.
    margin = max(abs(high) / 100, 1e-9) if high - low <= 1e-9 * abs(high) else 0
    bins = np.linspace(float(low - margin), float(high + margin), 52)
    if draws.dtype.kind == "i" and high < 1e9:
        width = (high - low) // 60 + 1
        bins = np.arange(low, high + width + 1, width) - 0.5
        _whole_ticks(ax.xaxis)
    style: dict[str, Any] = {"color": PALE, "edgecolor": GREY, "linewidth": 0.5}
    counts: Any = ax.hist(
        draws.astype(float), bins.tolist(), label=f"{len(draws):,} draws by chance", **style
    )[0]
    marked = f"observed: {observed:.5g} (p = {pvalue:.3g})"
    ax.vlines(observed, 0, 1.05 * counts.max(), color=ORANGE, linewidth=2.5, label=marked)
    ax.set_xlabel(wrapped(label, inches(ax)[0]), **LITERAL)
    ax.set(ylabel="draws", ylim=(0, 1.25 * counts.max()))
    _whole_ticks(ax.yaxis)
    ax.legend(frameon=False, loc="upper center", ncols=2)
    return ax


def frequencies(rows: Rows, ax: Axes | None) -> Axes:
    """A bar for how often each vertex is chosen, beside its name."""
    ax = _chart(ax, height=1.4 + _LINE * min(len(rows), _MOST_LINES))
    for inside, colour, label in (True, BLUE, "in the answer"), (False, PALE, "not in it"):
        if own := [(i, row["frequency"]) for i, row in enumerate(rows) if row["inside"] == inside]:
            places, shares = zip(*own)
            ax.barh(places, shares, color=colour, label=label)
    every = -(-len(rows) // max(int(inches(ax)[1] / (0.7 * _LINE)), 1))
    names = [shortened(row["name"], 30) for row in rows[::every]]
    ax.set_yticks(range(0, len(rows), every), names, fontsize=8, **LITERAL)
    ax.set(xlim=(0, 1), ylim=(len(rows) - 0.4, -0.6), xlabel="share of draws that choose it")
    ax.set_ylabel("vertex" if every == 1 else f"vertex (1 in {every} named)")
    ax.legend(frameon=False, ncols=2, loc="lower center", bbox_to_anchor=(0.5, 1))
    return ax


def comparison(rows: Rows, ax: Axes | None) -> Axes:
    """A bar for the edge connectivity that each method reaches in G."""
    labels, values, colours = [], [], []
    # With several H, a method has a row for each.
    for (method, k), same in itertools.groupby(rows, lambda row: (row["method"], row["k"])):
        labels.append(method if k is None else f"{method}, k = {k}")
        values.append(next(same)["edge_connectivity"])
        colours.append(PALE if k is None else BLUE)
    ax = _chart(ax, height=1.0 + 0.32 * len(labels))
    places = range(len(labels))
    bars = ax.barh(places, [value or 0 for value in values], color=colours, edgecolor=GREY)
    ax.bar_label(bars, ["no set" if value is None else str(value) for value in values], padding=3)
    ax.set_yticks(places, labels, **LITERAL)
    ax.set(xlabel="edge connectivity of G[S]", ylabel="method", ylim=(len(labels) - 0.4, -0.6))
    ax.set_xlim(0, 1.12 * max(1, *(value or 0 for value in values)))
    _whole_ticks(ax.xaxis)
    return ax


def box(sizes: Any, label: str, ax: Axes | None) -> Axes:
    """Add a box of set sizes to the right of those that the axes already has."""
    ax = _chart(ax, width=4.8)
    earlier = [line.get_gid() for line in ax.lines if (line.get_gid() or "").startswith("cohort")]
    labels = [tick.get_text() for tick in ax.get_xticklabels()][: len(earlier)]
    place = len(earlier)
    parts = ax.boxplot(
        sizes,
        positions=[place],
        widths=0.5,
        manage_ticks=False,
        patch_artist=True,
        showmeans=True,
        boxprops={"facecolor": SKY},
        medianprops={"color": "#222222"},
        meanprops={"marker": "D", "markerfacecolor": ORANGE, "markeredgecolor": "white"},
        flierprops={"marker": ".", "markeredgecolor": GREY},
    )
    parts["medians"][0].set_gid(f"cohort{place}")
    ax.set_xticks(range(place + 1), [*labels, f"{label}\nmean {sizes.mean():.1f}"], **LITERAL)
    ax.set(xlim=(-0.6, place + 0.6), xlabel="cohort", ylabel="vertices in the set")
    return ax
