"""Figures of vertex sets: one set with a panel for each layer, or a panel for each of several."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..network.adapters import PlainGraph
from ..network.multiplex import Edges, Mask
from . import graph_panel, layout, matrix_panel
from .colours import Colouring, VertexMarks
from .figures import (
    BLUE,
    LITERAL,
    LONGEST_TITLE,
    ORANGE,
    add_legend,
    distinct_labels,
    inches,
    ink,
    new_figure,
    wrapped,
)
from .graph_panel import LineStyle, Placement
from .weight_scale import weight_norm

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes
    from matplotlib.colors import Normalize
    from matplotlib.figure import Figure

_LONGEST_NAME = 30
_TITLE_FONT = 11
_LONGEST_DETAILS_BEFORE_REMARKS = 40
# A large panel draws only this many of the edges that do not join two highlighted vertices.
_MAX_BACKGROUND_EDGES = 1_500

# These bit flags say which layers contain an edge, in a panel that shows all layers at once.
_ONLY_G, _ONLY_H, _BOTH = 1, 2, 3


class DrawnSet(NamedTuple):
    """The plain data of one vertex set."""

    #: Its subgraph in G, and then in each H.
    layers: Sequence[PlainGraph]
    #: The positions that the user chose, if any.
    placement: Placement | None = None
    #: The members to set apart from the others, if any.
    highlighted: Mask | None = None
    #: What the title says after the size. By default it gives the minimum degree in H.
    note: str | None = None


def draw_layers(
    drawn: DrawnSet,
    k: float,
    *,
    kind: str | None,
    axes: Sequence[Axes] | None,
    colouring: Colouring | None,
) -> Figure:
    """Draw one set in G and in each H, with every vertex in the same place in all panels."""
    layers = drawn.layers
    g = layers[0]
    labels = distinct_labels(g.names or [], _LONGEST_NAME)
    if _choose_kind(kind, drawn) == "graph":
        placement = drawn.placement or graph_panel.automatic_placement(g.n, g.edges)
        size = graph_panel.panel_size(labels, placement)
        panels = _given_or_new_panels(axes, len(layers), size, colouring)
        remarks = _draw_graphs(panels, layers, labels, placement, colouring)
    else:
        panels = _given_or_new_panels(axes, len(layers), matrix_panel.panel_size(labels), colouring)
        remarks = _draw_matrices(panels, layers, labels, colouring)

    titles = distinct_labels((layer.title for layer in layers), LONGEST_TITLE)
    claims = [f"{k}-edge-connected" if g.edges.w is None else f"no cut below {k}"]
    claims += [_minimum_degree([h]) for h in layers[1:]]
    for ax, layer, title, claim, panel_remarks in zip(panels, layers, titles, claims, remarks):
        edge_count = "1 edge" if layer.edges.size == 1 else f"{layer.edges.size:,} edges"
        _set_title(ax, f"{title}: {claim}", f"{g.n:,} vertices, {edge_count}", panel_remarks)
    figure: Any = panels[0].figure
    return figure


def _choose_kind(kind: str | None, drawn: DrawnSet) -> str:
    """Check `kind`, or if it is None, choose the kind that is easier to read."""
    if kind not in (None, "graph", "matrix"):
        raise ValueError(f'kind must be "graph", "matrix" or None, not {kind!r}')
    if drawn.placement is not None:
        if kind == "matrix":
            raise ValueError('a matrix has no positions, so layout needs kind="graph"')
        return "graph"
    # Lines can be followed while there are few in all, or few at each vertex.
    edge_count = max(layer.edges.size for layer in drawn.layers)
    return kind or ("graph" if edge_count <= max(100, 3 * drawn.layers[0].n) else "matrix")


def _layer_colours(layers: Sequence[PlainGraph]) -> list[str]:
    return [BLUE] + [ORANGE] * (len(layers) - 1)


def _layer_norms(weights: Sequence[Any]) -> list[Normalize | None]:
    """Return each layer's scale of weights. All H have one colour, so they share one scale.

    The entry of `weights` is None for a layer whose edges are all drawn alike.
    """
    g_norm = None if weights[0] is None else weight_norm(weights[:1])
    h_norm = weight_norm([values for values in weights[1:] if values is not None])
    return [g_norm] + [None if values is None else h_norm for values in weights[1:]]


def _draw_graphs(
    panels: Sequence[Axes],
    layers: Sequence[PlainGraph],
    labels: Sequence[str],
    placement: Placement,
    colouring: Colouring | None,
) -> list[list[str]]:
    """Draw each layer as points and lines, and return the remarks for each panel's title."""
    strengths = layers[-1].edges.strengths(len(labels))
    norms = _layer_norms([layer.edges.w for layer in layers])
    all_points, remarks = [], []
    for ax, layer, colour, norm in zip(panels, layers, _layer_colours(layers), norms):
        sample = layout.sample_edges(layer.edges, graph_panel.MAX_EDGES)
        style = LineStyle.for_count(colour, sample.size)
        graph_panel.draw_edges(ax, sample, placement.members, style, norm)
        all_points.append(graph_panel.draw_vertices(ax, placement, coloured=colouring is not None))
        graph_panel.name_vertices(ax, placement, labels, strengths)
        panel_remarks = [f"{sample.size:,} drawn"] if sample.size < layer.edges.size else []
        if len(placement.outsiders):
            panel_remarks.append("+ is not in the set")
        remarks.append(panel_remarks)
    if colouring is not None:
        values = layers[0].attributes[colouring.attribute]
        colouring.apply(panels, [VertexMarks(points, values) for points in all_points])
    return remarks


def _draw_matrices(
    panels: Sequence[Axes],
    layers: Sequence[PlainGraph],
    labels: Sequence[str],
    colouring: Colouring | None,
) -> list[list[str]]:
    """Draw each layer as an adjacency matrix, and return the remarks for each panel's title."""
    n = len(labels)
    order = layout.matrix_order(n, [layer.edges for layer in layers])
    matrices = [matrix_panel.matrix_cells(layer.edges, order) for layer in layers]
    rows_are_merged = matrix_panel.vertices_per_row(n) > 1
    norms = _layer_norms(
        [
            cells.compressed() if rows_are_merged or layer.edges.w is not None else None
            for layer, cells in zip(layers, matrices)
        ]
    )
    remarks = []
    for ax, layer, cells, colour, norm in zip(
        panels, layers, matrices, _layer_colours(layers), norms
    ):
        quantity = "edges" if layer.edges.w is None else "weight"
        matrix_panel.draw_cells(ax, cells, n, colour=colour, norm=norm, quantity=quantity)
        remarks.append(matrix_panel.name_rows(ax, [labels[vertex] for vertex in order]))
    if colouring is not None:
        values = [layers[0].attributes[colouring.attribute][vertex] for vertex in order]
        strips = [matrix_panel.draw_strip(ax, n) for ax in panels]
        colouring.apply(panels, [VertexMarks(strip, values) for strip in strips])
    return remarks


def draw_sets(
    sets: Sequence[DrawnSet],
    noun: str,
    *,
    start: int,
    total: int,
    colouring: Colouring | None,
    highlight_label: str | None,
) -> Figure:
    """Draw a panel for each set, in which an edge's colour tells which layers have it.

    There are `total` sets in all, and `sets` holds those from the index `start` on. `noun` is the
    word for one set.
    """
    all_names = [name for drawn in sets for name in drawn.layers[0].names or []]
    all_labels = iter(distinct_labels(all_names, _LONGEST_NAME))
    labels = [list(itertools.islice(all_labels, drawn.layers[0].n)) for drawn in sets]
    placements = [drawn.placement or _placement_for_all_layers(drawn) for drawn in sets]
    widths, heights = zip(*map(graph_panel.panel_size, labels, placements))
    panels = _new_panels(len(sets), (max(widths), max(heights)), colouring)

    marks = []
    for index, (ax, drawn, placement) in enumerate(zip(panels, sets, placements)):
        g, *hs = drawn.layers
        remarks = _draw_edges_by_layer(ax, drawn, placement)
        points = graph_panel.draw_vertices(
            ax, placement, coloured=colouring is not None, highlighted=drawn.highlighted
        )
        strengths = hs[0].edges.strengths(g.n)
        graph_panel.name_vertices(ax, placement, labels[index], strengths, drawn.highlighted)
        note = drawn.note or _minimum_degree(hs)
        _set_title(ax, f"{noun} {start + index}", f"{g.n:,} vertices, {note}", remarks)
        if colouring is not None:
            marks.append(VertexMarks(points, g.attributes[colouring.attribute]))

    figure: Any = panels[0].figure
    entries = _edge_entries(panels[0], sets[0].layers)
    entries += _vertex_entries(panels[0], placements, highlight_label, colouring is not None)
    columns = 3 if len(entries) == 3 and len(sets) > 1 else 2
    add_legend(figure, entries, ncols=columns, loc="outside lower center")
    end = start + len(sets)
    if end < total:
        shown = f"The first {end}" if start == 0 else f"Numbers {start} to {end - 1}"
        figure.suptitle(f"{shown} of {total:,} sets; start={end} draws the next ones")
    if colouring is not None:
        colouring.apply(panels, marks)
    return figure


def _union(layers: Sequence[PlainGraph]) -> Edges:
    """Return the edges of all layers, each with the weight `_ONLY_G`, `_ONLY_H` or `_BOTH`."""
    flagged = [
        Edges(layer.edges.u, layer.edges.v, np.full(layer.edges.size, flag, np.int64))
        for layer, flag in zip(layers, [_ONLY_G] + [_ONLY_H] * (len(layers) - 1))
    ]
    edges = Edges.concatenate(flagged)
    return Edges.simple(edges.u, edges.v, edges.w, np.bitwise_or)


def _placement_for_all_layers(drawn: DrawnSet) -> Placement:
    """Lay out a set by its edges in G, or by those of all layers if G does not connect it."""
    g = drawn.layers[0]
    edges = g.edges if g.edges.to_igraph(g.n).is_connected() else _union(drawn.layers)
    return graph_panel.automatic_placement(g.n, edges, drawn.highlighted)


def _edge_colours(ax: Axes) -> dict[int, str]:
    return {_ONLY_G: BLUE, _ONLY_H: ORANGE, _BOTH: ink(ax)}


def _draw_edges_by_layer(ax: Axes, drawn: DrawnSet, placement: Placement) -> list[str]:
    """Draw each edge once, in the colour of its layers, and return remarks for the title.

    In a large panel, the edges among the highlighted vertices stand out, and the others are faint.
    """
    union, highlighted = _union(drawn.layers), drawn.highlighted
    in_front = np.ones(union.size, bool)
    if highlighted is not None and highlighted.any() and len(highlighted) > graph_panel.MAX_NAMED:
        in_front = highlighted[union.u] & highlighted[union.v]
    background = layout.sample_edges(union.where(~in_front), _MAX_BACKGROUND_EDGES)
    front = layout.sample_edges(union.where(in_front), graph_panel.MAX_EDGES)
    # The background is as faint as the edges of the most crowded panel.
    for edges, style_count in (background, graph_panel.MAX_EDGES), (front, front.size):
        if edges.size == 0:
            continue
        for flag, colour in _edge_colours(ax).items():
            style = LineStyle.for_count(colour, style_count)
            graph_panel.draw_edges(ax, edges.where(edges.weights == flag), placement.members, style)
    count = background.size + front.size
    return [f"{count:,} edges drawn"] if count < union.size else []


def _edge_entries(ax: Axes, layers: Sequence[PlainGraph]) -> list[tuple[Artist, str]]:
    """Return the legend's entries for the edges of G only, of H only, and of both."""
    from matplotlib.lines import Line2D

    titles = layers[0].title, " or ".join(h.title for h in layers[1:])
    g_title, h_title = distinct_labels(titles, LONGEST_TITLE)
    labels = {
        _ONLY_G: f"{g_title} only",
        _ONLY_H: f"{h_title} only",
        _BOTH: "both layers" if len(layers) == 2 else f"both {g_title} and another layer",
    }
    return [
        (Line2D([], [], color=colour), wrapped(labels[flag], 2))
        for flag, colour in _edge_colours(ax).items()
    ]


def _vertex_entries(
    ax: Axes, placements: Sequence[Placement], highlight_label: str | None, coloured: bool
) -> list[tuple[Artist, str]]:
    """Return the legend's entries for highlighted vertices and for those outside a set."""
    from matplotlib.lines import Line2D

    entries: list[tuple[Artist, str]] = []
    if highlight_label is not None:
        dot: dict[str, Any] = {"marker": "o", "linestyle": "", "color": ink(ax)}
        fill: Any = "none" if coloured else "full"
        large = Line2D([], [], markersize=9, markeredgewidth=1.6, fillstyle=fill, **dot)
        small = Line2D([], [], markersize=5, markeredgewidth=0.6, fillstyle="none", **dot)
        entries += [(large, highlight_label), (small, "other members")]
    if any(len(placement.outsiders) for placement in placements):
        cross = Line2D([], [], color=ink(ax), **graph_panel.OUTSIDER_STYLE)
        entries.append((cross, "not in the set"))
    return entries


def _given_or_new_panels(
    axes: Sequence[Axes] | None, count: int, size: tuple[float, float], colouring: Colouring | None
) -> list[Axes]:
    """Return the user's axes as a list, or if there are none, those of a new figure."""
    if axes is None:
        return _new_panels(count, size, colouring)
    panels = list(np.ravel(np.array(axes, object)))
    if len(panels) != count:
        raise ValueError(f"axes must hold {count} axes, one for G and one for each H")
    return panels


def _new_panels(count: int, size: tuple[float, float], colouring: Colouring | None) -> list[Axes]:
    """Return the axes of a new figure with `count` panels, each of `size` inches."""
    max_columns = 3 if count < 10 else 4
    columns = 2 if count == 4 else min(count, max_columns)
    rows = math.ceil(count / columns)
    width, height = size
    legend_width = 0 if colouring is None else 1.5
    figure = new_figure(max(width, 4.6) * columns + legend_width, height * rows)
    # Axes are anchored at the top. If they floated, the layout would leave no room for titles.
    return [figure.add_subplot(rows, columns, index + 1, anchor="N") for index in range(count)]


def _set_title(ax: Axes, heading: str, details: str, remarks: Sequence[str]) -> None:
    """Give a panel a heading, and below it details with any remarks in brackets."""
    if remarks:
        separator = " " if len(details) <= _LONGEST_DETAILS_BEFORE_REMARKS else "\n"
        details += f"{separator}({', '.join(remarks)})"
    heading = wrapped(heading, inches(ax)[0], _TITLE_FONT)
    ax.set_title(f"{heading}\n{details}", fontsize=_TITLE_FONT, **LITERAL)


def _minimum_degree(hs: Sequence[PlainGraph]) -> str:
    """Return a phrase that gives the lowest degree or strength in any of the layers."""
    lowest = min(h.edges.strengths(h.n).min() for h in hs)
    if hs[0].edges.w is None:
        return f"minimum degree {lowest}"
    return f"minimum strength {lowest:.9g}"
