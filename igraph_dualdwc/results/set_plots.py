"""Check the options of a plot of vertex sets, and gather the plain data that ``report`` draws.

``report`` is imported inside the functions, so that solving a problem never loads it.
"""

from __future__ import annotations

import dataclasses
import itertools
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..network.adapters import PlainGraph
from ..network.align import Network
from ..network.lookup import Items
from ..network.multiplex import Ints
from ..runtime.validation import whole_number
from ..solver.vertex_sets import VertexSets

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.colors import Colormap
    from matplotlib.figure import Figure

    from ..report.colours import Colouring
    from ..report.graph_panel import Placement

#: A mapping from attribute values to colours, a colormap, or the name of a colormap.
Palette: TypeAlias = "Mapping[Any, Any] | Colormap | str | None"
#: The names of two vertex attributes, or any table of x and y, such as an igraph Layout or a path.
Layout: TypeAlias = Any

#: A figure has at most this many panels. More could not be read, and would take minutes to draw.
MAX_PANELS = 24
# With a layout, the vertices outside the sets are drawn too, unless G has more vertices than this,
# or every set spans less than this fraction of the layout and so would be too small to read.
_MAX_VERTICES_WITH_OUTSIDERS = 2_000
_MIN_SPAN_WITH_OUTSIDERS = 0.25


class Highlight(NamedTuple):
    """Vertices that a plot sets apart from the other members of their sets."""

    #: Their ids in G.
    vertices: Iterable[int]
    #: What the legend calls them, such as "core".
    label: str


def plot_layers(
    network: Network,
    vertices: Ints,
    k: float,
    *,
    axes: Sequence[Axes] | None,
    kind: str | None,
    color: str | None,
    palette: Palette,
    layout: Layout,
    label: str | None,
) -> Figure:
    """Draw one set with a panel for each layer, and return the figure."""
    from ..report import subgraph_plots

    network = network.without_edges()
    colouring = _colouring(network, [vertices], color, palette)
    (placement,) = _placements(network, [vertices], layout)
    drawn = subgraph_plots.DrawnSet(_labelled_subgraphs(network, vertices, label), placement)
    return subgraph_plots.draw_layers(drawn, k, kind=kind, axes=axes, colouring=colouring)


def plot_sets(
    network: Network,
    sets: VertexSets,
    noun: str,
    *,
    color: str | None = None,
    palette: Palette = None,
    layout: Layout = None,
    label: str | None = None,
    start: int = 0,
    highlight: Highlight | None = None,
    notes: Sequence[str] | None = None,
) -> Figure:
    """Draw a panel for each of up to `MAX_PANELS` sets from `start` on, and return the figure.

    A panel's title has the `noun`, the set's index and its size. Then it has the set's entry in
    `notes`, or by default the set's minimum degree in H.
    """
    if len(sets) == 0:
        raise ValueError(f"there is no {noun}, so there is nothing to draw")
    start = whole_number("start", start, 0)
    if start >= len(sets):
        raise ValueError(f"start is {start}, but the last {noun} is number {len(sets) - 1}")
    from ..report import subgraph_plots

    network = network.without_edges()
    page = itertools.islice(sets, start, start + MAX_PANELS)
    shown = [np.array(members, np.int64) for members in page]
    colouring = _colouring(network, shown, color, palette)
    placements = _placements(network, shown, layout)
    highlighted = None if highlight is None else np.fromiter(highlight.vertices, np.int64)
    drawn_sets = [
        subgraph_plots.DrawnSet(
            layers=_labelled_subgraphs(network, members, label),
            placement=placements[index],
            highlighted=None if highlighted is None else np.isin(members, highlighted),
            note=None if notes is None else notes[start + index],
        )
        for index, members in enumerate(shown)
    ]
    return subgraph_plots.draw_sets(
        drawn_sets,
        noun,
        start=start,
        total=len(sets),
        colouring=colouring,
        highlight_label=None if highlight is None else highlight.label,
    )


def _labelled_subgraphs(network: Network, vertices: Ints, label: str | None) -> list[PlainGraph]:
    """Return each layer's subgraph, in which the attribute `label` replaces the vertices' names.

    A vertex that has no value for it keeps its name.
    """
    if not isinstance(label, str | None):
        raise TypeError(f"label must be the name of a vertex attribute, not {type(label).__name__}")
    g, *hs = network.plain_subgraphs(vertices)
    if label is None or (label == "name" and network.first.names is not None):
        return [g, *hs]
    values = network.attributes(vertices.tolist(), [label])[label]
    labels = [name if value in (None, "") else value for name, value in zip(g.names or [], values)]
    return [dataclasses.replace(g, names=labels), *hs]


def _attribute(network: Network, name: str) -> list[Any]:
    """Return the value of an attribute for every vertex of G, with None where it is missing."""
    return network.attributes(list(range(network.n)), [name])[name]


def _colouring(
    network: Network, sets: Sequence[Ints], color: str | None, palette: Palette
) -> Colouring | None:
    """Return the request to colour the members of `sets`, or None if there is no `color`."""
    from ..report.colours import Colouring

    if color is None:
        if palette is not None:
            raise ValueError("palette needs color, the name of the vertex attribute to colour by")
        return None
    values = _attribute(network, color)
    drawn_values = [values[vertex] for members in sets for vertex in members.tolist()]
    return Colouring(color, palette, values, drawn_values)


def _placements(network: Network, sets: Sequence[Ints], layout: Layout) -> list[Placement | None]:
    """Return where `layout` puts the vertices of each set, or None for each if there is none."""
    from ..report.graph_panel import Placement

    if layout is None:
        return [None] * len(sets)
    points = _coordinates(network, layout)
    has_position = np.isfinite(points[:, 0]) & np.isfinite(points[:, 1])
    all_members = np.concatenate(sets)
    unplaced = all_members[~has_position[all_members]].tolist()
    if unplaced:
        raise ValueError(
            f"layout gives no finite position to {len(unplaced):,} of the vertices to draw, such "
            f"as {network.names_of(unplaced)[0]!r}"
        )

    widest_span = max(np.ptp(points[members], axis=0).max() for members in sets)
    whole_span = np.ptp(points[has_position], axis=0).max()
    is_too_small = widest_span < _MIN_SPAN_WITH_OUTSIDERS * whole_span
    if is_too_small or network.n > _MAX_VERTICES_WITH_OUTSIDERS:
        return [Placement(points[members]) for members in sets]
    placed = np.flatnonzero(has_position)
    return [Placement(points[members], points[np.setdiff1d(placed, members)]) for members in sets]


def _coordinates(network: Network, layout: Any) -> NDArray[np.float64]:
    """Return a row of x and y for every vertex of G, with NaN where a coordinate is missing."""
    from ..io.side_tables.vertex_tables import read_layout

    if isinstance(layout, str) and layout.isidentifier() and not os.path.exists(layout):
        raise TypeError(
            "layout must be a table of positions, its path, or the names of two vertex "
            f"attributes, not {layout!r}; for one of igraph's layouts, pass G.layout({layout!r})"
        )
    if isinstance(layout, list | tuple) and layout and all(isinstance(x, str) for x in layout):
        if len(layout) != 2:
            raise ValueError(f"layout must name two vertex attributes, for x and y, not {layout!r}")
        return np.column_stack([_coordinate_attribute(network, name) for name in layout])
    return read_layout(layout, Items.vertices_of(network))


def _coordinate_attribute(network: Network, name: str) -> NDArray[np.float64]:
    """Return an attribute as one number for every vertex of G, with NaN where it is missing."""
    coordinates = np.full(network.n, np.nan, np.float64)
    for vertex, value in enumerate(_attribute(network, name)):
        try:
            coordinates[vertex] = np.nan if value is None else float(value)
        except (TypeError, ValueError):
            raise ValueError(
                f"layout needs numbers, but the attribute {name!r} of the vertex "
                f"{network.names_of([vertex])[0]!r} is {value!r}"
            ) from None
    return coordinates
