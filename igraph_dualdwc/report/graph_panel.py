"""Draw one subgraph as points and lines, with the names of its vertices."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..network.multiplex import Edges, Mask, Values
from . import layout
from .figures import LETTER_WIDTH, LITERAL, POINTS_PER_INCH, add_legend, inches, ink
from .layout import Points
from .weight_scale import weight_text

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.collections import PathCollection
    from matplotlib.colors import Normalize

#: If a panel has more edges than this, it draws a sample of this size.
MAX_EDGES = 20_000
# If a panel draws more edges than this, an SVG or PDF file stores them as a bitmap.
_MAX_VECTOR_EDGES = 5_000
#: A panel with at most this many vertices names all of them. A larger one names only the
#: `_STRONGEST_NAMED` vertices that have the highest degree or strength in H.
MAX_NAMED = 80
_STRONGEST_NAMED = 30
_LARGE_FONT, _SMALL_FONT = 9, 7.5

#: The style of the marks for vertices that are outside the set.
OUTSIDER_STYLE: dict[str, Any] = {"marker": "+", "markersize": 4, "linestyle": "", "alpha": 0.35}


class Placement(NamedTuple):
    """Where the vertices of a panel are."""

    members: Points
    #: The vertices outside the set that are drawn to show where in the graph it lies.
    outsiders: Points = np.empty((0, 2), np.float64)
    is_circle: bool = False


class LineStyle(NamedTuple):
    """How the heaviest edges of a panel are drawn."""

    colour: str
    width: float
    opacity: float

    @classmethod
    def for_count(cls, colour: str, edge_count: int) -> LineStyle:
        """Return a style that is thinner and fainter the more edges there are."""
        crowding = max(edge_count / 60, 1.0)
        return cls(colour, max(1.3 / crowding**0.35, 0.2), max(0.85 / crowding**0.3, 0.08))

    def scaled(self, relative_weight: Any) -> dict[str, Any]:
        """Return the line properties for weights between 0 and 1.

        Light edges fade, so that heavy ones stand out without growing over the vertices.
        """
        return {
            "color": self.colour,
            "linewidth": self.width * (0.35 + 1.15 * relative_weight),
            "alpha": self.opacity * (0.35 + 0.65 * relative_weight),
        }


def automatic_placement(n: int, edges: Edges, highlighted: Mask | None = None) -> Placement:
    """Lay out a graph: on a circle if all its vertices can be named, and otherwise by distances.

    Highlighted vertices stay together: on one arc of the circle, or in the middle.
    """
    points = layout.positions(n, Edges(edges.u, edges.v))
    if highlighted is not None and (highlighted.all() or not highlighted.any()):
        highlighted = None
    if n <= MAX_NAMED:
        # On a circle no edge runs through a vertex, and the outside is free for the names.
        return Placement(layout.on_circle(points, highlighted), is_circle=True)
    return Placement(points if highlighted is None else layout.around_centre(points, highlighted))


def panel_size(labels: Sequence[str], placement: Placement) -> tuple[float, float]:
    """Return the width and height in inches at which these vertex labels can be read."""
    n, longest = len(labels), max(map(len, labels))
    if placement.is_circle:
        side = max(3.4, 0.045 * n) + 0.11 * longest
        return side, side + 0.8
    side = float(np.clip(0.08 * n, 4, 5.5))
    return side + 0.16 * longest, side + 1


def draw_edges(
    ax: Axes, edges: Edges, points: Points, style: LineStyle, norm: Normalize | None = None
) -> None:
    """Draw the edges. With a `norm`, their widths show their weights, and a legend says so."""
    from matplotlib.collections import LineCollection
    from matplotlib.lines import Line2D

    properties: dict[str, Any] = {
        "color": style.colour,
        "linewidth": style.width,
        "alpha": style.opacity,
    }
    if norm is not None and edges.size:
        properties = style.scaled(np.asarray(norm(edges.weights)))
        extremes = np.unique([edges.weights.min(), edges.weights.max()])
        entries = [
            (Line2D([], [], **style.scaled(float(relative))), f"weight {weight_text(weight)}")
            for weight, relative in zip(extremes, norm(extremes))
        ]
        add_legend(ax, entries, ncols=2, fontsize=9, loc="upper center", bbox_to_anchor=(0.5, 0))
    segments = list(np.stack([points[edges.u], points[edges.v]], axis=1))
    is_bitmap = edges.size > _MAX_VECTOR_EDGES
    ax.add_collection(LineCollection(segments, rasterized=is_bitmap, **properties))


def draw_vertices(
    ax: Axes, placement: Placement, *, coloured: bool, highlighted: Mask | None = None
) -> PathCollection:
    """Draw the vertices, and return the members' points so that they can be coloured.

    Highlighted vertices are larger than the others, and have a thick outline.
    """
    members, outsiders = placement.members, placement.outsiders
    if len(outsiders):
        ax.plot(outsiders[:, 0], outsiders[:, 1], color=ink(ax), zorder=1, **OUTSIDER_STYLE)
    area: Any = _point_area(len(members))
    outline: Any = 0.3 if coloured else 0  # it keeps any colour visible on any background
    fill: Any = ink(ax)
    if highlighted is not None:
        # A few highlighted vertices among many stay large, since they have the middle to share.
        highlighted_area = _point_area(min(len(members), 3 * int(highlighted.sum()) + 1))
        area = np.where(highlighted, 1.4 * highlighted_area, 0.5 * area)
        outline = np.where(highlighted, 1.6, 0.6) * (1 if len(members) <= MAX_NAMED else 0.5)
        fill = [ink(ax) if is_set_apart else ax.get_facecolor() for is_set_apart in highlighted]
    if coloured:
        area = 2 * area
    x, y = members[:, 0], members[:, 1]
    return ax.scatter(x, y, area, facecolors=fill, edgecolors=ink(ax), linewidths=outline, zorder=3)


def _point_area(count: int) -> float:
    """Return the area of a point, in square points, if `count` of them share a panel."""
    return float(np.clip(1500 / count, 3, 50))


class _Frame(NamedTuple):
    """The rectangle around the points of a panel."""

    x: float
    y: float
    half_width: float
    half_height: float
    #: Half of the longer side. Margins are multiples of it, so the units of a layout do not matter.
    radius: float

    @classmethod
    def around(cls, points: Points) -> _Frame:
        low, high = points.min(axis=0), points.max(axis=0)
        (x, y), half_sides = (low + high) / 2, (high - low) / 2
        return cls(x, y, half_sides[0], half_sides[1], half_sides.max() or 1.0)

    def show(self, ax: Axes, half_width: float, half_height: float) -> None:
        """Make the axes show this much to each side of the centre, without distortion."""
        ax.set_xlim(self.x - half_width, self.x + half_width)
        ax.set_ylim(self.y - half_height, self.y + half_height)
        ax.set_aspect("equal")


def name_vertices(
    ax: Axes,
    placement: Placement,
    labels: Sequence[str],
    strengths: Values,
    highlighted: Mask | None = None,
) -> None:
    """Write the labels where they can be read, and set the limits of the axes to hold them.

    If there are too many to write, the strongest are named, of the highlighted vertices if any.
    """
    ax.set_axis_off()
    points = placement.members
    if placement.is_circle:
        _name_around_circle(ax, points, labels)
        return
    frame = _Frame.around(np.concatenate([points, placement.outsiders]))
    if len(labels) > MAX_NAMED:
        strongest = np.argsort(-strengths, kind="stable")
        note = f"the {_STRONGEST_NAMED} strongest are named"
        if highlighted is not None and highlighted.any():
            strongest = strongest[highlighted[strongest]]
            note = "the large points are named"
            if len(strongest) > _STRONGEST_NAMED:
                note = f"the {_STRONGEST_NAMED} strongest of {note}"
        strongest = strongest[:_STRONGEST_NAMED]
        _name_in_columns(ax, frame, points[strongest], [labels[vertex] for vertex in strongest])
        ax.text(0.5, 0, note, ha="center", va="bottom", size=8, transform=ax.transAxes)
    elif not _name_above_points(ax, frame, points, labels):
        _name_in_columns(ax, frame, points, labels)


def _label_inches(labels: Sequence[str], font_size: float) -> Points:
    """Return a generous estimate of the width of each label."""
    lengths = np.array([len(label) for label in labels], np.float64)
    return (lengths + 1) * 1.1 * LETTER_WIDTH * font_size / POINTS_PER_INCH


def _name_around_circle(ax: Axes, points: Points, labels: Sequence[str]) -> None:
    """Write each label outside its point on the unit circle."""
    font_size = _LARGE_FONT if len(labels) <= 30 else _SMALL_FONT
    longest = max(map(len, labels))
    labels_are_horizontal = len(labels) <= 10 and longest <= 10
    for (x, y), label in zip(points, labels):
        style: dict[str, Any] = {"ha": "right" if x < 0 else "left", "va": "center"}
        if labels_are_horizontal:
            if abs(x) < 0.1:
                style["ha"] = "center"
            if abs(y) >= 0.5:
                style["va"] = "bottom" if y > 0 else "top"
        else:  # along the radius, neighbouring labels cannot collide
            style["rotation"] = np.degrees(np.arctan2(y, x)) + (180 if x < 0 else 0)
        ax.text(1.1 * x, 1.1 * y, label, size=font_size, rotation_mode="anchor", **style, **LITERAL)
    share_for_labels = min((longest + 2) * font_size / POINTS_PER_INCH / min(inches(ax)), 0.6)
    reach = 1.12 / (1 - share_for_labels)
    ax.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")


def _inches_per_unit(ax: Axes, frame: _Frame, margin_inches: float) -> float:
    """Return the largest scale at which the frame fits, with a margin on its left and right."""
    width, height = inches(ax)
    free_width = max(width - 2 * margin_inches, 0.4 * width)
    return min(
        free_width / (2 * frame.half_width + 0.2 * frame.radius), height / (2.4 * frame.radius)
    )


def _name_above_points(ax: Axes, frame: _Frame, points: Points, labels: Sequence[str]) -> bool:
    """Write each label above its point and return True, unless two labels would collide."""
    widths = _label_inches(labels, _LARGE_FONT)
    scale = _inches_per_unit(ax, frame, widths.max() / 2)
    gaps = scale * np.abs(points[:, None] - points[None, :])
    overlap_in_x = gaps[..., 0] < (widths[:, None] + widths[None, :]) / 2
    overlap_in_y = gaps[..., 1] < 2.2 * _LARGE_FONT / POINTS_PER_INCH  # a label and its point
    if np.count_nonzero(overlap_in_x & overlap_in_y) > len(labels):  # each overlaps itself
        return False
    style: dict[str, Any] = {"ha": "center", "va": "bottom", "size": _LARGE_FONT, **LITERAL}
    for (x, y), label in zip(points, labels):
        ax.annotate(label, (x, y), (0, 6), textcoords="offset points", **style)
    half_width = frame.half_width + 0.1 * frame.radius + widths.max() / 2 / scale
    frame.show(ax, half_width, frame.half_height + 0.2 * frame.radius)
    return True


def _name_in_columns(ax: Axes, frame: _Frame, points: Points, labels: Sequence[str]) -> None:
    """Write the labels in a column on each side, with a dotted line from each to its point."""
    offset = frame.half_width + 0.1 * frame.radius
    leader = {"arrowstyle": "-", "linestyle": ":", "linewidth": 0.5, "color": ink(ax), "alpha": 0.5}
    margin_inches = _label_inches(labels, _SMALL_FONT).max()
    scale = _inches_per_unit(ax, frame, margin_inches)
    left, right = np.array_split(np.argsort(points[:, 0], kind="stable"), 2)
    column_height = min(len(left) * 1.6 * _SMALL_FONT / POINTS_PER_INCH / scale, 2 * frame.radius)
    half_height = max(frame.half_height, column_height / 2)
    for vertices, is_left in (left, True), (right, False):
        x = frame.x - offset if is_left else frame.x + offset
        # A column spans the heights of its points, and grows if its labels need more room.
        span = max(np.ptp(points[vertices, 1]), column_height)
        middle = (points[vertices, 1].min() + points[vertices, 1].max()) / 2
        slack = half_height - span / 2
        middle = min(max(middle, frame.y - slack), frame.y + slack)
        heights = middle + span * np.linspace(-0.5, 0.5, len(vertices))
        for vertex, y in zip(vertices[np.argsort(points[vertices, 1])], heights):
            ax.annotate(
                labels[vertex],
                points[vertex],
                (x, y),
                arrowprops={**leader, "relpos": (1 if is_left else 0, 0.5), "patchA": None},
                ha="right" if is_left else "left",
                va="center",
                size=_SMALL_FONT,
                **LITERAL,
            )
    frame.show(ax, offset + margin_inches / scale, half_height + 0.2 * frame.radius)
