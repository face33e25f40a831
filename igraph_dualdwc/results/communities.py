"""Disjoint communities with their cores, which are shown, saved and drawn together."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, SupportsIndex, overload

import igraph as ig
import numpy as np

from ..docstrings import with_shared_parameters
from ..heuristics.communities.partition import Resolution
from ..network.align import Network
from ..network.multiplex import Mask
from ..runtime.listing import abridged
from ..solver.vertex_sets import NO_SETS, VertexSets
from . import vertex_table
from .dual_subgraph import DualSubgraph, degree_word_of, network_of
from .persistence import FORMAT, public
from .set_plots import Highlight, Layout, Palette, plot_sets
from .table import Table, add_constant_columns, table_from_rows, with_strength_headings
from .vertex_table import Attributes

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_NOUN = "community"
_NAMES_IN_A_ROW = 5


class SearchSettings(NamedTuple):
    """The arguments that repeat a search. ``_asdict()`` gives the columns for a table."""

    k: float
    d: float | None
    resolution: Resolution
    min_size: int
    confidence: str | bool | None
    #: None if the search drew from igraph's generator.
    seed: int | None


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
    settings : SearchSettings, optional
        How the communities were found. By default that is not known.
    around : list of int, optional
        The ids of the vertices that the search was restricted to, if it was.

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
        self,
        network: Network,
        members: Iterable[list[int]],
        cores: Iterable[DualSubgraph],
        *,
        settings: SearchSettings | None = None,
        around: list[int] | None = None,
    ) -> None:
        self._network = network.light
        self._cores = list(cores)
        self._settings, self._around = settings, around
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

    @property
    def resolution(self) -> float | Literal["modularity"] | None:
        """The resolution that was used: a number or ``"modularity"``, and never ``"auto"``.

        It is None only in a result that was pickled before results recorded it.
        """
        return None if self._settings is None else self._settings.resolution

    def to_table(
        self,
        *,
        attributes: Attributes = False,
        per: Literal["vertex", "community"] = "vertex",
        settings: bool = False,
    ) -> Table:
        """Return a table with a row for each member, or for each community.

        Parameters
        ----------
        attributes : bool, str or iterable of str, default False
            The vertex attributes to add to the rows of members: ``True`` for all, or their names.
        per : {"vertex", "community"}, default "vertex"
            What a row stands for.
        settings : bool, default False
            Whether to add what a methods section needs: the columns ``k``, ``d``, ``resolution``,
            ``min_size``, ``confidence`` and ``seed``. They are None in a result that was pickled
            before results recorded them.

        Returns
        -------
        Table
            For a vertex, the keys are ``name``; ``community``, the index of its community;
            ``in_core``; and its degree or strength inside the community, in each layer. If several
            disjoint sets tie as the core, ``in_core`` marks the first, which is the core's
            ``vertices``.

            For a community, they are ``community``, ``size``, the core's ``min_degree`` and
            ``core_size``, and ``vertices``, the list of all its names. If the search had
            ``around``, then ``seeds`` lists those of the given vertices that it contains.

        Raises
        ------
        ValueError
            If `per` has another value, no graph has an attribute that is named, or `attributes`
            is given for rows of communities.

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
        >>> dwc.dual_dwc_communities(G, G, around="b").to_table(per="community")
        community  size  min_degree  core_size  vertices    seeds
                0     4           2          3  a, b, c, d  b
        """
        if per == "vertex":
            in_core = {"in_core": self._in_core()}
            sets = self._vertex_sets()
            table = vertex_table.table(self._network, sets, _NOUN, attributes, in_core)
        elif per != "community":
            raise ValueError(f'per must be "vertex" or "community", not {per!r}')
        elif attributes:
            raise ValueError('attributes belong to vertices, so they need per="vertex"')
        else:
            table = summary_table(self, name_lists(self))
        if settings:
            known = {} if self._settings is None else self._settings._asdict()
            add_constant_columns(table, dict.fromkeys(SearchSettings._fields) | known)
        return table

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

    @with_shared_parameters
    def plot(
        self,
        *,
        color: str | None = None,
        palette: Palette = None,
        layout: Layout = None,
        label: str | None = None,
        start: int = 0,
    ) -> Figure:
        """Draw a panel for each community, with its core set apart from the other members.

        A figure has at most 24 panels. To see later communities, use `start`.

        Parameters
        ----------
        {color}
        {palette}
        {layout}
        {label}
        {start}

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
            label=label,
            start=start,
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
            members, cores = super().__getitem__(index), self._cores[index]
            return Communities(
                self._network, members, cores, settings=self._settings, around=self._around
            )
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
        return {
            "format": FORMAT,
            "members": list(self),
            "cores": self._cores,
            "graphs": graphs,
            "settings": None if self._settings is None else self._settings._asdict(),
            "around": self._around,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        # The format is not checked here: unpickling ``state["graphs"]`` has already checked it.
        settings = state.get("settings")  # format 4 has neither the settings nor ``around``
        Communities.__init__(
            self,
            network_of(state["graphs"]),
            state["members"],
            state["cores"],
            settings=None if settings is None else SearchSettings(**settings),
            around=state.get("around"),
        )


def search_of(communities: Communities) -> tuple[Network, SearchSettings | None]:
    """Return the aligned graphs, and the settings if they are known."""
    return communities._network, communities._settings


def name_lists(communities: Communities) -> dict[str, list[list[Any]]]:
    """Return the column ``vertices``, and ``seeds`` if the search had any."""
    names_of = communities._network.names_of
    columns = {"vertices": [names_of(members) for members in communities]}
    if communities._around is not None:
        is_seed = set(communities._around).__contains__
        columns["seeds"] = [names_of(filter(is_seed, members)) for members in communities]
    return columns


def summary_table(communities: Communities, more_columns: Mapping[str, Sequence[Any]]) -> Table:
    """Return a row for each community, with its size and its core's, and then the other columns."""
    columns = {
        _NOUN: range(len(communities)),
        "size": communities.sizes(),
        "min_degree": [core.min_degree for core in communities.cores],
        "core_size": [len(core) for core in communities.cores],
        **more_columns,
    }
    weighted = communities._network.adapters[-1].weights is not None
    return with_strength_headings(table_from_rows(columns, zip(*columns.values())), weighted)


def overview(communities: Communities, **more_columns: Sequence[Any]) -> Table:
    """Return `summary_table` with each community's first few names, those of the core first."""
    columns = {**more_columns, **name_lists(communities)}
    columns["vertices"] = [
        abridged(communities._network.names_of(dict.fromkeys([*core, *members])), _NAMES_IN_A_ROW)
        for members, core in zip(communities, communities.cores)
    ]
    return summary_table(communities, columns)


def _core_in_words(core: DualSubgraph) -> str:
    if not core:
        return "no core"
    return f"core of {len(core)} with minimum {degree_word_of(core)} {core.min_degree}"
