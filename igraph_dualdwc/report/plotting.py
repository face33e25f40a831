"""Pictures. matplotlib is loaded only when one is drawn, and its settings are left alone."""

from __future__ import annotations

import contextvars
import io
import itertools
import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from ..network.multiplex import Multiplex
from . import layout

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Rows = Sequence[dict[str, Any]]

FILE_TYPES = ".png", ".svg", ".pdf"

# From Okabe and Ito's palette for colour-blind readers.
_BLUE, _ORANGE, _SKY, _GREY = "#0072B2", "#D55E00", "#56B4E9", "#555555"
# Users' text is drawn as typed, never as a formula.
_LITERAL: dict[str, Any] = {"parse_math": False, "usetex": False}
_MAX_NAMED = 30
_MAX_EDGES_DRAWN = 20_000

_for_file = contextvars.ContextVar("for_file", default=False)


def require_matplotlib() -> None:
    try:
        import matplotlib.figure  # noqa: F401
    except ImportError as error:
        raise ImportError(
            "pictures need matplotlib, which the plot extra brings: "
            'run pip install ".[plot]" in the igraph-dualdwc folder'
        ) from error


def _figure(width: float, height: float) -> Figure:
    require_matplotlib()
    if _for_file.get():
        from matplotlib.figure import Figure

        return Figure(figsize=(width, height), layout="constrained")
    from matplotlib import pyplot

    return pyplot.figure(figsize=(width, height), layout="constrained")


def save(draw: Callable[[], Axes | Figure], path: Path) -> None:
    """Write what ``draw`` makes to ``path``, with no display, and whole or not at all."""
    token = _for_file.set(True)  # pyplot would start a window system
    try:
        figure: Any = draw().figure
    finally:
        _for_file.reset(token)
    content = io.BytesIO()
    figure.savefig(content, format=path.suffix[1:].lower(), dpi=150)
    partial = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        partial.write_bytes(content.getvalue())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def _chart(ax: Axes | None, width: float = 6.4, height: float = 4.0) -> Axes:
    if ax is None:
        ax = _figure(width, height).add_subplot()
        ax.spines[["top", "right"]].set_visible(False)
    return ax


def _whole_ticks(*axes: Any) -> None:
    from matplotlib.ticker import MaxNLocator

    for axis in axes:
        axis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))


def draw_subgraphs(
    inside: Multiplex, names: Sequence[Any], k: int, axes: Sequence[Axes] | None
) -> Figure:
    """G[S] and each H[S], with every vertex in the same place."""
    count, n = len(inside.layers), inside.n
    if axes is None:
        across, down = min(count, 3), -(-count // 3)
        figure = _figure(4.8 * across, 5.0 * down)
        axes = [figure.add_subplot(down, across, i + 1) for i in range(count)]
    elif np.size(np.array(axes, object)) != count:
        raise ValueError(f"axes must hold {count} axes, one for G and one for each H")
    from matplotlib.collections import LineCollection

    xy = layout.positions(n, inside.layers[0])
    if n <= _MAX_NAMED:
        # On a circle no edge runs through a vertex, and the names have the outside to themselves.
        turn = np.argsort(np.argsort(np.arctan2(xy[:, 1], xy[:, 0]))) * 2 * np.pi / n
        xy = np.c_[np.cos(turn), np.sin(turn)]
    panels = np.ravel(np.array(axes, object))
    for i, (ax, edges) in enumerate(zip(panels, inside.layers)):
        drawn = layout.thinned(edges, _MAX_EDGES_DRAWN)
        crowding = max(drawn.size / 150, 1.0)
        lines = LineCollection(
            list(np.stack([xy[drawn.u], xy[drawn.v]], axis=1)),
            colors=_ORANGE if i else _BLUE,
            linewidths=max(1.3 / crowding**0.4, 0.2),
            alpha=max(0.8 / crowding**0.4, 0.08),
            rasterized=drawn.size > 5_000,
        )
        ax.add_collection(lines)
        ax.scatter(*xy.T, s=np.clip(1500 / n, 1, 50), c="#222222", linewidths=0, zorder=2)
        if i == 0:
            title = f"G[S]: {k}-edge-connected"
        else:
            title = f"H{i if count > 2 else ''}[S]: minimum degree {edges.degrees(n).min()}"
        sampled = f" ({drawn.size:,} drawn)" if drawn.size < edges.size else ""
        ax.set_title(f"{title}\n{n:,} vertices, {edges.size:,} edges{sampled}", fontsize=11)
        reach = _name_vertices(ax, xy, names) if n <= _MAX_NAMED else 1.05
        ax.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")
        ax.set_axis_off()
    return panels[0].figure


def _name_vertices(ax: Axes, xy: Any, names: Sequence[Any]) -> float:
    """Write the names around the unit circle, and return how far out they reach."""
    texts = [text if len(text) <= 20 else text[:19] + "…" for text in map(str, names)]
    for (x, y), text in zip(xy, texts):
        if len(texts) <= 10:
            style: dict[str, Any] = {
                "ha": "center" if abs(x) < 0.1 else "left" if x > 0 else "right",
                "va": "center" if abs(y) < 0.5 else "bottom" if y > 0 else "top",
            }
        else:  # along the radius, where neighbours cannot collide
            angle = np.degrees(np.arctan2(y, x)) + (180 if x < 0 else 0)
            style = {"ha": "right" if x < 0 else "left", "va": "center", "rotation": angle}
        ax.text(1.08 * x, 1.08 * y, text, size=9, rotation_mode="anchor", **style, **_LITERAL)
    return 1.15 / (1 - 0.034 * max(map(len, texts)))


def draw_frontier(rows: Rows, ax: Axes | None) -> Axes:
    """The staircase of the optimum against k, with the set's size at its corners."""
    if not rows:
        raise ValueError("no k is feasible, so there is nothing to draw")
    ax = _chart(ax)
    ks, ds = [row["k"] for row in rows], [row["min_degree"] for row in rows]
    ax.step([ks[0] - 0.5, *ks], [ds[0], *ds], where="pre", color=_SKY, label="optimum")
    corners = [row for row in rows if row["pareto"]]
    many = len(corners) > 25
    ax.plot(
        [row["k"] for row in corners],
        [row["min_degree"] for row in corners],
        "o",
        color=_BLUE,
        markersize=3 if many else 6,
        label="unbeaten, with the set's size",
    )
    height = max(ds[0], 1)
    last = None
    for row in corners:
        x, y = row["k"] / ks[-1], row["min_degree"] / height
        if last is None or x - last[0] > 0.09 or last[1] - y > (0.06 if many else 0.04):
            at = row["k"], row["min_degree"]
            ax.annotate(f"{row['size']:,}", at, (4, 4), textcoords="offset points", size=9)
            last = x, y
    ax.set(xlabel="edge connectivity k in G", ylabel="minimum degree in H")
    ax.set(xlim=(0.4, ks[-1] * 1.08 + 0.3), ylim=(-0.04 * height, 1.28 * height))
    _whole_ticks(ax.xaxis, ax.yaxis)
    ax.legend(frameon=False, loc="upper right", ncols=2)
    return ax


def draw_comparison(rows: Rows, ax: Axes | None) -> Axes:
    """A bar for the edge connectivity that each method reaches in G."""
    labels, values, colours = [], [], []
    # With several H, a method has a row for each.
    for (method, k), same in itertools.groupby(rows, lambda row: (row["method"], row["k"])):
        labels.append(method if k is None else f"{method}, k = {k}")
        values.append(next(same)["edge_connectivity"])
        colours.append(_GREY if k is None else _BLUE)
    ax = _chart(ax, height=1.0 + 0.32 * len(labels))
    places = range(len(labels))
    bars = ax.barh(places, [value or 0 for value in values], color=colours)
    ax.bar_label(bars, ["no set" if value is None else str(value) for value in values], padding=3)
    ax.set_yticks(places, labels, **_LITERAL)
    ax.set(xlabel="edge connectivity of G[S]", ylabel="method", ylim=(len(labels) - 0.4, -0.6))
    ax.set_xlim(0, 1.12 * max(1, *(value or 0 for value in values)))
    _whole_ticks(ax.xaxis)
    return ax


def draw_box(sizes: Any, label: str, ax: Axes | None) -> Axes:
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
        boxprops={"facecolor": _SKY},
        medianprops={"color": "black"},
        meanprops={"marker": "D", "markerfacecolor": _ORANGE, "markeredgecolor": "white"},
        flierprops={"marker": ".", "markeredgecolor": _GREY},
    )
    parts["medians"][0].set_gid(f"cohort{place}")
    ax.set_xticks(range(place + 1), [*labels, f"{label}\nmean {sizes.mean():.1f}"], **_LITERAL)
    ax.set(xlim=(-0.6, place + 0.6), xlabel="cohort", ylabel="vertices in the set")
    return ax
