"""Draw a set's subgraph in each layer, side by side: as points and lines, or as matrices."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ..network.adapters import Plain
from ..network.multiplex import Edges, Ints
from . import layout
from .colours import Colours
from .figures import (
    BLUE,
    LITERAL,
    LONGEST_TITLE,
    ORANGE,
    inches,
    ink,
    is_dark,
    new_figure,
    shortened,
    wrapped,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# So many names can be read around a circle, or beside a matrix. Of more, some are shown.
_MAX_NAMED_POINTS, _MAX_NAMED_ROWS, _SOME_NAMES = 80, 100, 15
_MAX_EDGES_DRAWN = 20_000
_MAX_CELLS_ACROSS = 600
_LONGEST_NAME = 30
_TITLE_POINTS = 11


def draw(
    layers: Sequence[Plain],
    k: float,
    kind: str | None,
    axes: Sequence[Axes] | None,
    color: str | None,
) -> Figure:
    """G[S] and each H[S], with every vertex in the same place."""
    if kind not in (None, "graph", "matrix"):
        raise ValueError(f'kind must be "graph", "matrix" or None, not {kind!r}')
    count, g, n = len(layers), layers[0], layers[0].n
    if kind is None:
        # Lines can be followed while they are few, or while each vertex has few.
        most = max(layer.edges.size for layer in layers)
        kind = "graph" if most <= max(100, 3 * n) else "matrix"
    if axes is None:
        axes = _panels(count, _room(g, kind), bool(color))
    elif np.size(np.array(axes, object)) != count:
        raise ValueError(f"axes must hold {count} axes, one for G and one for each H")
    panels: list[Any] = list(np.ravel(np.array(axes, object)))
    colours = Colours(color, g.attributes[color]) if color else None
    fill = colours.of(g.attributes[color]) if color and colours else None
    places = _points(g) if kind == "graph" else layout.matrix_order(n, [x.edges for x in layers])
    for i, (ax, layer) in enumerate(zip(panels, layers)):
        edges, colour = layer.edges, ORANGE if i else BLUE
        if kind == "graph":
            remark = _lines(ax, edges, places, colour)
            _vertices(ax, layers[-1], places, fill)
        else:
            remark = _matrix(ax, layer, places, colour, fill)
        held = f"{k}-edge-connected" if edges.w is None else f"no cut below {k}"
        claim = f"{shortened(layer.title, LONGEST_TITLE)}: {_density([layer]) if i else held}"
        _title(ax, claim, f"{n:,} vertices, {edges.size:,} edge{'s' * (edges.size != 1)}{remark}")
    if colours:
        colours.explain(panels)
    return panels[0].figure


def draw_several(
    sets: Sequence[Sequence[Plain]],
    noun: str,
    color: str | None,
    total: int,
    highlighted: tuple[str, Sequence[Any]] | None,
    notes: Sequence[str] | None,
) -> Figure:
    """A panel for each set, with the edges of G over those of each H."""
    from matplotlib.lines import Line2D

    panels = _panels(len(sets), max(_room(own[0], "graph") for own in sets), bool(color))
    colours = (
        Colours(color, [x for own in sets for x in own[0].attributes[color]]) if color else None
    )
    for i, (ax, (g, *hs)) in enumerate(zip(panels, sets)):
        xy = _points(g)
        dense = Edges.simple(*Edges.concatenate([Edges(*h.edges.ends) for h in hs]).ends)
        remark = _lines(ax, dense, xy, ORANGE, beneath=True)
        remark = _lines(ax, Edges(*g.edges.ends), xy, BLUE) or remark
        _vertices(ax, hs[0], xy, colours.of(g.attributes[color]) if color and colours else None)
        if highlighted:
            x, y = xy[highlighted[1][i]].T
            ax.scatter(x, y, s=160, facecolors="none", edgecolors=ink(ax))
        note = _density(hs) if notes is None else notes[i]
        _title(ax, f"{noun} {i}", f"{g.n:,} vertices, {note}{remark}")
    figure: Any = panels[0].figure
    titles = g.title, " or ".join(h.title for h in hs)
    keys = [Line2D([], [], color=colour) for colour in (BLUE, ORANGE)]
    labels = [wrapped(shortened(title, LONGEST_TITLE), 2) for title in titles]
    if highlighted:
        keys.append(Line2D([], [], color=ink(ax), marker="o", fillstyle="none", linestyle=""))
        labels.append(highlighted[0])
    if total > len(sets):
        figure.suptitle(f"The first {len(sets)} of {total:,} sets; plot a slice to see others")
    for text in figure.legend(
        keys, labels, frameon=False, ncols=3, loc="outside lower center"
    ).texts:
        text.set(**LITERAL)
    if colours:
        colours.explain(panels)
    return figure


def _room(g: Plain, kind: str) -> tuple[float, float]:
    """How many inches wide and high a panel has to be for its names to be read."""
    longest = max(len(shortened(name, _LONGEST_NAME)) for name in g.names or [""])
    if kind == "matrix":
        side = float(np.clip(0.1 * min(g.n, _MAX_NAMED_ROWS), 3.8, 8))
        return side + 0.07 * longest, side + 1.2
    side = max(3.4, 0.045 * g.n) + 0.11 * longest if g.n <= _MAX_NAMED_POINTS else 6.5
    return side, side + 0.8


def _panels(count: int, room: tuple[float, float], keyed: bool) -> list[Axes]:
    across = 2 if count == 4 else min(count, 3 if count < 10 else 4)
    down = -(-count // across)
    figure = new_figure(max(room[0], 4.6) * across + 1.5 * keyed, room[1] * down)
    # Square axes that float in their cell would hide from the layout what their titles need.
    return [figure.add_subplot(down, across, i + 1, anchor="N") for i in range(count)]


def _title(ax: Axes, claim: str, size: str) -> None:
    claim = wrapped(claim, inches(ax)[0], _TITLE_POINTS)
    ax.set_title(f"{claim}\n{size}", fontsize=_TITLE_POINTS, **LITERAL)


def _density(hs: Sequence[Plain]) -> str:
    least = min(h.edges.strengths(h.n).min() for h in hs)
    return (
        f"minimum degree {least}" if hs[0].edges.w is None else f"minimum strength {_brief(least)}"
    )


def _brief(value: float) -> str:
    return f"{value:,.0f}" if 1000 <= value < 1e9 else f"{value:.4g}"


def _points(g: Plain) -> Any:
    xy = layout.positions(g.n, Edges(*g.edges.ends))
    if g.n > _MAX_NAMED_POINTS:
        return xy
    # On a circle no edge runs through a vertex, and the names have the outside to themselves.
    turn = np.argsort(np.argsort(np.arctan2(xy[:, 1], xy[:, 0]))) * 2 * np.pi / g.n
    return np.c_[np.cos(turn), np.sin(turn)]


def _norm(weights: Any) -> Any:
    """From weights to shades or widths; by logarithm where a few would dwarf the rest."""
    from matplotlib.colors import LogNorm, Normalize

    if weights.max() > 20 * np.median(weights):
        return LogNorm(weights.min(), weights.max())
    return Normalize(0, weights.max())


def _lines(ax: Axes, edges: Edges, xy: Any, colour: str, beneath: bool = False) -> str:
    """Draw the edges, and return a remark if they are a sample."""
    from matplotlib.collections import LineCollection
    from matplotlib.lines import Line2D

    drawn = layout.thinned(edges, _MAX_EDGES_DRAWN)
    crowding = max(drawn.size / 60, 1.0)
    width: Any = max(1.3 / crowding**0.35, 0.2)
    alpha: Any = max(0.85 / crowding**0.3, 0.08)
    if beneath:  # it has to show on both sides of an edge that is drawn over it
        width, alpha = 2.8 * width, 0.45 * alpha
    if drawn.w is not None and drawn.size:
        # Light edges fade, so that the heavy ones need not grow over the vertices to stand out.
        norm, shown = _norm(drawn.w), np.unique([drawn.w.min(), drawn.w.max()])
        share = np.asarray(norm(np.r_[drawn.w, shown]))
        width, alpha = width * (0.35 + 1.15 * share), alpha * (0.35 + 0.65 * share)
        ends = zip(width[drawn.size :], alpha[drawn.size :])
        keys = [Line2D([], [], color=colour, linewidth=w, alpha=a) for w, a in ends]
        labels = [f"weight {_brief(weight)}" for weight in shown]
        place: dict[str, Any] = {"loc": "upper center", "bbox_to_anchor": (0.5, 0.0)}
        ax.legend(keys, labels, frameon=False, ncols=2, fontsize=9, **place)
        width, alpha = width[: drawn.size], alpha[: drawn.size]
    segments = list(np.stack([xy[drawn.u], xy[drawn.v]], axis=1))
    style = {"colors": colour, "linewidths": width, "alpha": alpha}
    ax.add_collection(LineCollection(segments, rasterized=drawn.size > 5_000, **style))
    return f" ({drawn.size:,} drawn)" if drawn.size < edges.size else ""


def _vertices(ax: Axes, h: Plain, xy: Any, fill: Any) -> None:
    size = np.clip(1500 / h.n, 3, 50) * (2 if fill else 1)
    ax.scatter(xy[:, 0], xy[:, 1], s=size, c=fill or ink(ax), linewidths=0, zorder=3)
    texts = [shortened(name, _LONGEST_NAME) for name in h.names or []]
    if h.n <= _MAX_NAMED_POINTS:
        reach = _name_around(ax, xy, texts)
    else:
        reach = _name_the_strongest(ax, xy, texts, h.edges.strengths(h.n))
    ax.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")
    ax.set_axis_off()


def _name_around(ax: Axes, xy: Any, texts: Sequence[str]) -> float:
    """Write the names along the radii of the unit circle, and return how far out they reach."""
    points, longest = (9 if len(texts) <= 30 else 7.5), max(map(len, texts))
    for (x, y), text in zip(xy, texts):
        if len(texts) <= 10 and longest <= 10:
            style: dict[str, Any] = {
                "ha": "center" if abs(x) < 0.1 else "left" if x > 0 else "right",
                "va": "center" if abs(y) < 0.5 else "bottom" if y > 0 else "top",
            }
        else:  # along the radius, where neighbours cannot collide
            angle = np.degrees(np.arctan2(y, x)) + (180 if x < 0 else 0)
            style = {"ha": "right" if x < 0 else "left", "va": "center", "rotation": angle}
        ax.text(1.1 * x, 1.1 * y, text, size=points, rotation_mode="anchor", **style, **LITERAL)
    return 1.12 / (1 - min(longest * points / 72 / min(inches(ax)), 0.6))


def _name_the_strongest(ax: Axes, xy: Any, texts: Sequence[str], strength: Any) -> float:
    """Those would hide each other in the middle, so their names stand in two columns outside."""
    chosen = np.argsort(-strength, kind="stable")[: 2 * _SOME_NAMES]
    by_side = np.array_split(chosen[np.argsort(xy[chosen, 0], kind="stable")], 2)
    line = {"arrowstyle": "-", "linewidth": 0.3, "color": ink(ax), "alpha": 0.5}
    for x, side in zip((-1.08, 1.08), by_side):
        for y, v in zip(np.linspace(-1, 1, len(side)), side[np.argsort(xy[side, 1])]):
            style: dict[str, Any] = {
                "ha": "right" if x < 0 else "left",
                "va": "center",
                "size": 7.5,
            }
            pointer = {**line, "relpos": (x < 0, 0.5)}
            ax.annotate(texts[v], xy[v], (x, y), arrowprops=pointer, **style, **LITERAL)
    ax.text(0, -1.15, f"the {len(chosen)} strongest are named", ha="center", va="top", size=8)
    return 1.1 / (1 - min(max(len(texts[v]) for v in chosen) * 7.5 / 72 / min(inches(ax)), 0.5))


def _matrix(ax: Axes, layer: Plain, order: Ints, colour: str, fill: Any) -> str:
    from matplotlib.colors import LinearSegmentedColormap, to_rgb
    from matplotlib.ticker import FuncFormatter, NullFormatter

    n, edges = layer.n, layer.edges
    merged = -(-n // _MAX_CELLS_ACROSS)
    row = np.argsort(order) // merged
    cells = np.zeros((row.max() + 1,) * 2)
    np.add.at(cells, (row[edges.u], row[edges.v]), edges.weights)
    shaded = edges.size and (edges.w is not None or merged > 1)
    cells = np.ma.masked_equal(cells + cells.T, 0)
    # From a tint that still differs from the paper to a shade far from it, for grey print.
    tone = np.array(to_rgb(colour))
    tones = [0.82 + 0.18 * tone, tone, 0.3 * tone] if shaded else [tone, tone]
    image = ax.imshow(
        cells,
        cmap=LinearSegmentedColormap.from_list("", tones[::-1] if is_dark(ax) else tones),
        norm=_norm(cells.compressed()) if shaded else None,
        interpolation="none",
        extent=(-0.5, n - 0.5, n - 0.5, -0.5),
    )
    if shaded:
        bar = ax.figure.colorbar(
            image,
            cax=ax.inset_axes((0.2, -0.07, 0.6, 0.03)),
            orientation="horizontal",
            format=FuncFormatter(lambda value, _: _brief(value)),
            label="edges" if edges.w is None else "weight",
        )
        bar.ax.xaxis.set_minor_formatter(NullFormatter())
    high = 72 * min(inches(ax))
    if fill:  # a strip along the top, in the order of the columns
        strip = np.arange(n), np.full(n, -0.5 - 0.02 * n)
        colours = [fill[v] for v in order]
        ax.bar(strip[0], 0.02 * n, 1, strip[1], color=colours, linewidth=0)
        ax.set(xlim=(-0.5, n - 0.5), ylim=(n - 0.5, strip[1][0]))
    every = 1 if n <= _MAX_NAMED_ROWS else -(-n // (4 * _SOME_NAMES))
    names = [shortened((layer.names or [])[v], _LONGEST_NAME) for v in order[::every]]
    ax.set_xticks([])
    ax.set_yticks(range(0, n, every), names, fontsize=min(9, 0.85 * high / len(names)), **LITERAL)
    ax.tick_params(length=2 * (every > 1), pad=2)
    remarks = [f"{merged} vertices a row"] * (merged > 1) + [f"1 in {every} named"] * (every > 1)
    return f" ({', '.join(remarks)})" if remarks else ""
