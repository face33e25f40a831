"""Draw a set's subgraph in each layer, side by side: as points and lines, or as matrices."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ..network.adapters import Plain
from ..network.multiplex import Edges, Ints
from . import layout
from .figures import BLUE, LITERAL, ORANGE, new_figure, shortened

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MAX_NAMED_POINTS = 30
_MAX_NAMED_ROWS = 70
_MAX_EDGES_DRAWN = 20_000
_MAX_CELLS_ACROSS = 600


def draw(
    layers: Sequence[Plain], k: float, kind: str | None, axes: Sequence[Axes] | None
) -> Figure:
    """G[S] and each H[S], with every vertex in the same place."""
    if kind not in (None, "graph", "matrix"):
        raise ValueError(f'kind must be "graph", "matrix" or None, not {kind!r}')
    count, n = len(layers), layers[0].n
    if kind is None:
        # Lines can be followed while they are few, or while each vertex has few.
        most = max(layer.edges.size for layer in layers)
        kind = "graph" if most <= max(100, 3 * n) else "matrix"
    if axes is None:
        across, down = min(count, 3), -(-count // 3)
        weighted = any(layer.edges.w is not None for layer in layers)
        figure = new_figure(4.8 * across, (5.6 if weighted and kind == "matrix" else 5.0) * down)
        axes = [figure.add_subplot(down, across, i + 1) for i in range(count)]
    elif np.size(np.array(axes, object)) != count:
        raise ValueError(f"axes must hold {count} axes, one for G and one for each H")
    panels = np.ravel(np.array(axes, object))
    panel: Callable[[Axes, Plain, Any, str], str]
    if kind == "graph":
        places, panel = _points(layers[0]), _graph
    else:
        places, panel = layout.matrix_order(n, [layer.edges for layer in layers]), _matrix
    for i, (ax, layer) in enumerate(zip(panels, layers)):
        remark = panel(ax, layer, places, ORANGE if i else BLUE)
        edges = layer.edges
        if i == 0:
            claim = f"{k}-edge-connected" if edges.w is None else f"no cut below {k}"
        elif edges.w is None:
            claim = f"minimum degree {edges.degrees(n).min()}"
        else:
            claim = f"minimum strength {_brief(edges.strengths(n).min())}"
        size = f"{n:,} vertices, {edges.size:,} edge{'s' * (edges.size != 1)}{remark}"
        ax.set_title(f"{shortened(layer.title, 28)}: {claim}\n{size}", fontsize=11, **LITERAL)
    return panels[0].figure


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


def _graph(ax: Axes, layer: Plain, xy: Any, colour: str) -> str:
    from matplotlib.collections import LineCollection
    from matplotlib.lines import Line2D

    n, drawn = layer.n, layout.thinned(layer.edges, _MAX_EDGES_DRAWN)
    crowding = max(drawn.size / 150, 1.0)
    width: Any = max(1.3 / crowding**0.4, 0.2)
    alpha = max(0.8 / crowding**0.4, 0.08)
    if drawn.w is not None and drawn.size:
        norm, usual = _norm(drawn.w), width

        def thickness(weights: Any) -> Any:
            return usual * (0.3 + 2.7 * np.asarray(norm(weights)))

        width, shown = thickness(drawn.w), np.unique([drawn.w.min(), drawn.w.max()])
        keys = [Line2D([], [], color=colour, linewidth=own) for own in thickness(shown)]
        labels = [f"weight {_brief(weight)}" for weight in shown]
        place: dict[str, Any] = {"loc": "upper center", "bbox_to_anchor": (0.5, 0.02)}
        ax.legend(keys, labels, frameon=False, ncols=2, fontsize=9, **place)
    segments = list(np.stack([xy[drawn.u], xy[drawn.v]], axis=1))
    style = {"colors": colour, "linewidths": width, "alpha": alpha}
    ax.add_collection(LineCollection(segments, rasterized=drawn.size > 5_000, **style))
    ax.scatter(xy[:, 0], xy[:, 1], s=np.clip(1500 / n, 1, 50), c="#222222", linewidths=0, zorder=2)
    reach = _name_points(ax, xy, layer.names or []) if n <= _MAX_NAMED_POINTS else 1.05
    ax.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")
    ax.set_axis_off()
    return f" ({drawn.size:,} drawn)" if drawn.size < layer.edges.size else ""


def _name_points(ax: Axes, xy: Any, names: Sequence[Any]) -> float:
    """Write the names around the unit circle, and return how far out they reach."""
    texts = [shortened(name, 20) for name in names]
    for (x, y), text in zip(xy, texts):
        if len(texts) <= 10:
            style: dict[str, Any] = {
                "ha": "center" if abs(x) < 0.1 else "left" if x > 0 else "right",
                "va": "center" if abs(y) < 0.5 else "bottom" if y > 0 else "top",
            }
        else:  # along the radius, where neighbours cannot collide
            angle = np.degrees(np.arctan2(y, x)) + (180 if x < 0 else 0)
            style = {"ha": "right" if x < 0 else "left", "va": "center", "rotation": angle}
        ax.text(1.08 * x, 1.08 * y, text, size=9, rotation_mode="anchor", **style, **LITERAL)
    return 1.15 / (1 - 0.03 * max(map(len, texts)))


def _matrix(ax: Axes, layer: Plain, order: Ints, colour: str) -> str:
    from matplotlib.colors import LinearSegmentedColormap, to_rgb
    from matplotlib.ticker import FuncFormatter, NullFormatter

    n, edges = layer.n, layer.edges
    merged = -(-n // _MAX_CELLS_ACROSS)
    row = np.argsort(order) // merged
    cells = np.zeros((row.max() + 1,) * 2)
    np.add.at(cells, (row[edges.u], row[edges.v]), edges.weights)
    shaded = edges.size and (edges.w is not None or merged > 1)
    cells = np.ma.masked_equal(cells + cells.T, 0)
    # From a tint that still differs from paper to a shade near black, so that grey print works.
    tone = np.array(to_rgb(colour))
    tones = [0.82 + 0.18 * tone, tone, 0.3 * tone] if shaded else [tone, tone]
    image = ax.imshow(
        cells,
        cmap=LinearSegmentedColormap.from_list("", tones),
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
    ax.set_xticks([])
    ax.set_yticks([])
    if n <= _MAX_NAMED_ROWS:
        names = [shortened((layer.names or [])[v], 26) for v in order]
        ax.set_yticks(range(n), names, fontsize=min(9, 250 / n), **LITERAL)
        ax.tick_params(length=0, pad=2)
    return f" ({merged} vertices a row)" if merged > 1 else ""
