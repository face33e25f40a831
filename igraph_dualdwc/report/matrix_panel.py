"""Draw one layer of a subgraph as an adjacency matrix."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ..network.multiplex import Edges, Ints
from .figures import LITERAL, POINTS_PER_INCH, inches, is_dark
from .weight_scale import weight_text

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.colors import Normalize
    from matplotlib.patches import Rectangle

# A matrix with at most this many rows names all of them. A larger one names at most
# `_SAMPLED_NAMES` evenly spaced rows.
_MAX_NAMED_ROWS = 100
_SAMPLED_NAMES = 60
# If a set has more vertices than this, one row stands for several vertices.
_MAX_ROWS = 600
# The height of the strip of vertex colours, as a fraction of the matrix's.
_STRIP_HEIGHT = 0.02


def panel_size(labels: Sequence[str]) -> tuple[float, float]:
    """Return the width and height in inches at which these vertex labels can be read."""
    side = float(np.clip(0.1 * min(len(labels), _MAX_NAMED_ROWS), 3.8, 8))
    return side + 0.07 * max(map(len, labels)), side + 1.2


def vertices_per_row(n: int) -> int:
    """Return how many of the `n` vertices are merged into each row and column."""
    return math.ceil(n / _MAX_ROWS)


def matrix_cells(edges: Edges, order: Ints) -> np.ma.MaskedArray[Any, Any]:
    """Return the adjacency matrix with its vertices in `order`. Cells with no edge are masked."""
    row_of = np.argsort(order) // vertices_per_row(len(order))
    size = row_of.max() + 1
    cells = np.zeros((size, size), np.float64)
    np.add.at(cells, (row_of[edges.u], row_of[edges.v]), edges.weights)
    return np.ma.masked_equal(cells + cells.T, 0)


def draw_cells(
    ax: Axes, cells: Any, n: int, *, colour: str, norm: Normalize | None, quantity: str
) -> None:
    """Draw the cells in one colour, or with a `norm` in shades of it, above a colour bar."""
    from matplotlib.colors import LinearSegmentedColormap, to_rgb
    from matplotlib.ticker import FuncFormatter, NullFormatter

    rgb = np.array(to_rgb(colour))
    # The shades run from a tint that still differs from white paper to one that is nearly black.
    shades = [rgb, rgb] if norm is None else [0.82 + 0.18 * rgb, rgb, 0.3 * rgb]
    image = ax.imshow(
        cells,
        cmap=LinearSegmentedColormap.from_list("", shades[::-1] if is_dark(ax) else shades),
        norm=norm,
        interpolation="none",
        extent=(-0.5, n - 0.5, n - 0.5, -0.5),
    )
    if norm is not None:
        colorbar = ax.figure.colorbar(
            image,
            cax=ax.inset_axes((0.2, -0.07, 0.6, 0.03)),
            orientation="horizontal",
            format=FuncFormatter(lambda weight, _: weight_text(weight)),
            label=quantity,
        )
        colorbar.ax.xaxis.set_minor_formatter(NullFormatter())


def draw_strip(ax: Axes, n: int) -> list[Rectangle]:
    """Draw a rectangle above each column, and return them to be coloured."""
    height = _STRIP_HEIGHT * n
    top = -0.5 - height
    rectangles = ax.bar(range(n), height, width=1, bottom=top, linewidth=0)
    ax.set(xlim=(-0.5, n - 0.5), ylim=(n - 0.5, top))
    return list(rectangles)


def name_rows(ax: Axes, labels: Sequence[str]) -> list[str]:
    """Write the labels beside the rows, and return remarks on what the panel leaves out."""
    n = len(labels)
    stride = 1 if n <= _MAX_NAMED_ROWS else math.ceil(n / _SAMPLED_NAMES)
    shown = labels[::stride]
    font_size = min(9, 0.85 * POINTS_PER_INCH * min(inches(ax)) / len(shown))
    ax.set_xticks([])
    ax.set_yticks(range(0, n, stride), shown, fontsize=font_size, **LITERAL)
    ax.tick_params(length=0 if stride == 1 else 2, pad=2)

    remarks = []
    if vertices_per_row(n) > 1:
        remarks.append(f"{vertices_per_row(n)} vertices per row")
    if stride > 1:
        remarks.append(f"1 in {stride} named")
    return remarks
