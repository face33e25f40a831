"""Disjoint communities with their cores, which are shown, saved and drawn together."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, SupportsIndex, overload

import igraph as ig
import numpy as np

from ..network.align import Network
from ..network.multiplex import Mask
from ..solver.vertex_sets import NO_SETS, VertexSets
from . import vertex_table
from .dual_subgraph import DualSubgraph, degree_word_of, network_of
from .persistence import FORMAT, public
from .set_plots import Highlight, Layout, Palette, plot_sets
from .table import Table, table_from_rows, with_strength_headings
from .vertex_table import Attributes

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_NOUN = "community"
_OVERVIEW_COLUMNS = _NOUN, "size", "min_degree", "core_size", "vertices"
_NAMES_IN_A_ROW = 5


@public
class Communities(ig.VertexCover):
    """Disjoint communities, each with its core, as :func:`dual_dwc_communities` returns them.

    It is an ``igraph.VertexCover`` of G: an item is the sorted list of a community's vertex ids,
    and ``sizes()``, ``membership`` and ``subgraph()`` are igraph's. A slice is again a
    ``Communities``. Two of them are equal if their communities and cores are. Like igraph's
    clusterings it refers to the caller's graphs, so do not change them before you use it.

    Parameters
    ----------
    network : Network
        The aligned graphs.
    members : iterable of list of int
        The sorted vertex ids of each community.
    cores : iterable of DualSubgraph
        The core of each community.

    Examples
    --------
    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> G = ig.Graph.Formula("a:b:c:d - a:b:c:d, e-f-g-e, h, i, j, k")
    >>> communities = dwc.dual_dwc_communities(G, G)
    >>> print(communities)
    community  size  min_degree  core_size  vertices
            0     4           3          4  a, b, c, d
            1     3           2          3  e, f, g
    >>> communities[1], communities.sizes()
    ([4, 5, 6], [4, 3])
    """

    def __init__(
        self, network: Network, members: Iterable[list[int]], cores: Iterable[DualSubgraph]
    ) -> None:
        self._network = network.light
        self._cores = list(cores)
        super().__init__(self._network.first.as_igraph(), list(members))

    @property
    def cores(self) -> list[DualSubgraph]:
        """The exact optimum inside each community, in the same order.

        A community that has no feasible set has an empty, false result here.

        Returns
        -------
        list of DualSubgraph

        Examples
        --------
        >>> import igraph as ig, igraph_dualdwc as dwc
        >>> G = ig.Graph.Formula("a-b-c-a, c-d, e-f-g, h, i, j")
        >>> [core.names for core in dwc.dual_dwc_communities(G, G, k=2, d=None).cores]
        [['a', 'b', 'c'], []]
        """
        return list(self._cores)

    def to_table(self, *, attributes: Attributes = False) -> Table:
        """Return a table with a row for each vertex of each community.

        Parameters
        ----------
        attributes : bool, str or iterable of str, default False
            The vertex attributes to add as columns: ``True`` for all, or their names.

        Returns
        -------
        Table
            The keys are ``name``; ``community``, the index of the vertex's community; ``in_core``;
            and the vertex's degree or strength inside the community, in each layer. If several
            disjoint sets tie as the core, ``in_core`` marks the first, which is the core's
            ``vertices``.

        Raises
        ------
        ValueError
            If no graph has an attribute that is named.

        Examples
        --------
        >>> import igraph as ig, igraph_dualdwc as dwc
        >>> G = ig.Graph.Formula("a-b-c-a, c-d, e, f, g, h")
        >>> dwc.dual_dwc_communities(G, G).to_table()
        name  community  in_core  degree in G  degree in H
        a             0      yes            2            2
        b             0      yes            2            2
        c             0      yes            3            3
        d             0       no            1            1
        """
        columns = {"in_core": self._in_core()}
        return vertex_table.table(self._network, self._vertex_sets(), _NOUN, attributes, columns)

    def write(self, path: str | os.PathLike[str], *, attributes: Attributes = False) -> None:
        """Save all the communities in one CSV or GraphML file.

        If writing fails, a file that was already there is left unchanged.

        Parameters
        ----------
        path : str or path-like
            A name that ends in ``.csv`` gets :meth:`to_table`. One that ends in ``.graphml`` gets
            the subgraph on all the communities in every layer, with the vertex attributes
            ``community`` and ``in_core``.
        attributes : bool, str or iterable of str, default False
            The vertex attributes to add to a CSV file. A GraphML file always has all of them.

        Raises
        ------
        ValueError
            If `path` has another suffix, or there is no community and the format is GraphML.
        OSError
            If the file cannot be written.

        Examples
        --------
        >>> import igraph as ig, igraph_dualdwc as dwc
        >>> G = ig.Graph.Formula("a-b-c-a, d-e-f-d, g, h, i")
        >>> dwc.dual_dwc_communities(G, G).write("communities.graphml")
        >>> dwc.read_layers("communities.graphml")["G"].vs["community"]
        [0, 0, 0, 1, 1, 1]
        """
        columns = {"in_core": self._in_core()}
        vertex_table.write(self._network, self._vertex_sets(), _NOUN, path, attributes, columns)

    def plot(
        self, *, color: str | None = None, palette: Palette = None, layout: Layout = None
    ) -> Figure:
        """Draw a panel for each community, with its core set apart from the other members.

        A figure has at most 24 panels. To see later communities, plot a slice.

        Parameters
        ----------
        color : str, optional
            The name of a vertex attribute to colour the vertices by.
        palette : mapping or colormap, optional
            The colours for the values of `color`, as in :meth:`Subgraphs.plot`.
        layout : igraph.Layout, array or pair of str, optional
            The position of each vertex of G, as in :meth:`Subgraphs.plot`.

        Returns
        -------
        matplotlib.figure.Figure
            A new figure.

        Raises
        ------
        ValueError
            If there is no community, or an argument does not fit the graphs.
        ImportError
            If matplotlib is not installed.

        Examples
        --------
        >>> import igraph as ig, igraph_dualdwc as dwc
        >>> G = ig.Graph.Formula("a-b-c-a, d-e-f-d, g, h, i")
        >>> len(dwc.dual_dwc_communities(G, G).plot().axes)
        2
        """
        return plot_sets(
            self._network,
            self._vertex_sets(),
            _NOUN,
            color=color,
            palette=palette,
            layout=layout,
            highlight=Highlight(np.flatnonzero(self._in_core()).tolist(), "core"),
            notes=[_core_in_words(core) for core in self._cores],
        )

    def _vertex_sets(self) -> VertexSets:
        return VertexSets.from_lists(list(self))

    def _in_core(self) -> Mask:
        """Return whether each vertex of G is in the core of its community."""
        in_core = np.zeros(self.n, bool)
        in_core[[vertex for core in self._cores for vertex in core]] = True
        return in_core

    @overload
    def __getitem__(self, index: SupportsIndex) -> list[int]: ...

    @overload
    def __getitem__(self, index: slice) -> Communities: ...

    def __getitem__(self, index: SupportsIndex | slice) -> list[int] | Communities:
        if isinstance(index, slice):
            return Communities(self._network, super().__getitem__(index), self._cores[index])
        return list(super().__getitem__(index))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Communities):
            return NotImplemented
        return list(self) == list(other) and self._cores == other._cores

    def __repr__(self) -> str:
        return f"<Communities count={len(self)} vertices={sum(self.sizes())}>"

    def __str__(self) -> str:
        return str(overview(self)) if self else "No community was found"

    def _repr_html_(self) -> str:
        return overview(self)._repr_html_() if self else f"<p>{self}</p>"

    def __getstate__(self) -> dict[str, Any]:
        # An empty result knows how to save the graphs, which are needed even if there is no core.
        graphs = DualSubgraph(self._network, 1, None, NO_SETS)
        return {"format": FORMAT, "members": list(self), "cores": self._cores, "graphs": graphs}

    def __setstate__(self, state: dict[str, Any]) -> None:
        # The format is not checked here: unpickling ``state["graphs"]`` has already checked it.
        Communities.__init__(self, network_of(state["graphs"]), state["members"], state["cores"])


def overview(communities: Communities, in_full: bool = False) -> Table:
    """Return a row for each community, with its first few names, those of the core first.

    With ``in_full``, a row has the list of all its names, and that of its core's under ``core``.
    """
    network = communities._network
    rows: list[list[Any]] = []
    for index, (members, core) in enumerate(zip(communities, communities.cores)):
        figures = [index, len(members), core.min_degree, len(core)]
        if in_full:
            rows.append([*figures, network.names_of(members), core.names])
        else:
            core_first = list(dict.fromkeys([*core, *members]))
            shown = [str(name) for name in network.names_of(core_first[:_NAMES_IN_A_ROW])]
            if len(members) > _NAMES_IN_A_ROW:
                shown.append("...")
            rows.append([*figures, ", ".join(shown)])
    columns = (*_OVERVIEW_COLUMNS, "core") if in_full else _OVERVIEW_COLUMNS
    weighted = network.adapters[-1].weights is not None
    return with_strength_headings(table_from_rows(columns, rows), weighted)


def _core_in_words(core: DualSubgraph) -> str:
    if not core:
        return "no core"
    return f"core of {len(core)} with minimum {degree_word_of(core)} {core.min_degree}"
