"""Gather the plain data that ``report`` needs to draw vertex sets."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..network.align import Network
from ..solver.vertex_sets import VertexSets

if TYPE_CHECKING:
    from matplotlib.figure import Figure

#: A mapping from attribute values to colours, a colormap, or the name of a colormap.
Palette = Any
#: An igraph Layout, an n x 2 array in G's order, or the names of two vertex attributes.
Layout = Any

#: A figure has at most this many panels. More could not be read, and would take minutes to draw.
MAX_PANELS = 24


class Highlight(NamedTuple):
    """Vertices that a plot sets apart from the other members of their sets."""

    #: Their ids in G.
    vertices: Iterable[int]
    #: What the legend calls them, such as "core".
    label: str


def plot_sets(
    network: Network,
    sets: VertexSets,
    noun: str,
    *,
    color: str | None = None,
    palette: Palette = None,
    layout: Layout = None,
    highlight: Highlight | None = None,
    notes: Sequence[str] | None = None,
) -> Figure:
    """Draw a panel for each of the first `MAX_PANELS` sets, and return the figure.

    A panel's title has the `noun`, the set's index and its size. Then it has the set's entry in
    `notes`, or by default the set's minimum degree in H.
    """
    if len(sets) == 0:
        raise ValueError(f"there is no {noun}, so there is nothing to draw")
    from ..report import subgraph_plots

    network = network.without_edges()
    if color is not None:
        network.attributes([], [color])  # raises an error if the attribute does not exist
    shown = [np.array(members, np.int64) for members in itertools.islice(sets, MAX_PANELS)]
    highlighted = None
    if highlight is not None:
        ids = np.fromiter(highlight.vertices, np.int64)
        highlighted = highlight.label, [np.isin(members, ids) for members in shown]
    layers = [network.plain_subgraphs(members) for members in shown]
    return subgraph_plots.draw_several(layers, noun, color, len(sets), highlighted, notes)
