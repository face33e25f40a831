"""Several disjoint results, which are shown, saved and drawn together."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, SupportsIndex, overload

from ..docstrings import with_shared_parameters
from ..network.align import Network
from ..report import exports
from ..solver.vertex_sets import VertexSets
from . import vertex_table
from .dual_subgraph import DualSubgraph, degree_word_of, first_names, network_of
from .persistence import public
from .set_plots import Layout, Palette, plot_sets
from .table import Table, table_from_rows, with_strength_headings
from .vertex_table import Attributes

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_NAMES_IN_A_ROW = 5


@public
class Subgraphs(list[DualSubgraph]):
    """A list of disjoint results that can be printed, saved and drawn together.

    :func:`dual_dwc_modules` and :func:`dual_dwc_peaks` return it. Each item is a
    :class:`DualSubgraph`, and a slice is again a ``Subgraphs``.

    Parameters
    ----------
    results : iterable of DualSubgraph, optional
        Disjoint results on the same graphs.
    noun : str, default "module"
        What one of the sets is called in tables and plots.
    network : Network, optional
        The aligned graphs. They give the table its headers if there are no results.

    Examples
    --------
    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> G = ig.Graph.Full(4) + ig.Graph.Full(3)
    >>> peaks = dwc.dual_dwc_peaks(G, G, k=2)
    >>> print(peaks)
    peak  min_degree  size  vertices
       0           3     4  0, 1, 2, 3
       1           2     3  4, 5, 6
    >>> peaks[1].vertices
    [4, 5, 6]
    """

    # Pickles hold these two attributes by name, so they cannot be renamed.
    _noun = "module"
    #: The headers of `to_table` if the list is empty.
    _columns: tuple[str, ...] = ()

    def __init__(
        self,
        results: Iterable[DualSubgraph] = (),
        *,
        noun: str = "module",
        network: Network | None = None,
    ) -> None:
        super().__init__(results)
        self._noun = noun
        if not self and network is not None:
            self._columns = vertex_table.headers(network, noun)

    @overload
    def __getitem__(self, index: SupportsIndex) -> DualSubgraph: ...

    @overload
    def __getitem__(self, index: slice) -> Subgraphs: ...

    def __getitem__(self, index: SupportsIndex | slice) -> DualSubgraph | Subgraphs:
        if not isinstance(index, slice):
            return super().__getitem__(index)
        part = Subgraphs(super().__getitem__(index))
        vars(part).update(vars(self))
        if self and not part:
            part._columns = vertex_table.headers(network_of(self[0]), self._noun)
        return part

    def to_table(self, *, attributes: Attributes = False) -> Table:
        """Return a table with a row for each vertex of each set.

        Parameters
        ----------
        attributes : bool, str or iterable of str, default False
            The vertex attributes to add as columns: ``True`` for all, or their names.

        Returns
        -------
        Table
            The table of :meth:`DualSubgraph.to_table`, except that ``module`` or ``peak`` takes
            the place of ``optimum``. It is the index of the vertex's set in this list.

        Raises
        ------
        ValueError
            If `attributes` names an attribute that no graph has.

        Examples
        --------
        >>> import igraph as ig, igraph_dualdwc as dwc
        >>> G = ig.Graph.Formula("a-b-c-a, d-e")
        >>> dwc.dual_dwc_peaks(G, G, k=1).to_table()
        name  peak  degree in G  degree in H
        a        0            2            2
        b        0            2            2
        c        0            2            2
        d        1            1            1
        e        1            1            1
        """
        if not self:
            return table_from_rows(self._columns, ())
        return vertex_table.table(network_of(self[0]), self._vertex_sets(), self._noun, attributes)

    def write(self, path: str | os.PathLike[str], *, attributes: Attributes = False) -> None:
        """Save all the sets in one CSV or GraphML file.

        If writing fails, a file that was already there is left unchanged.

        Parameters
        ----------
        path : str or path-like
            A name that ends in ``.csv`` gets :meth:`to_table`. One that ends in ``.graphml`` gets
            the subgraph on all the sets in every layer, with the index of each vertex's set.
        attributes : bool, str or iterable of str, default False
            The vertex attributes to add to a CSV file, as in :meth:`to_table`. A GraphML file
            always has all of them.

        Raises
        ------
        ValueError
            If `path` has another suffix, or the list is empty and the format is GraphML.
        OSError
            If the file cannot be written, or is read-only.

        See Also
        --------
        DualSubgraph.write : Describes the GraphML file.

        Examples
        --------
        >>> import igraph as ig, igraph_dualdwc as dwc
        >>> G = ig.Graph.Formula("a-b-c-a, d-e")
        >>> dwc.dual_dwc_peaks(G, G, k=1).write("peaks.graphml")
        >>> dwc.read_layers("peaks.graphml")["G"].vs["peak"]
        [0, 0, 0, 1, 1]
        """
        if exports.file_type(path, vertex_table.FILE_TYPES) == ".csv":
            self.to_table(attributes=attributes).write(path)
        elif self:
            vertex_table.write(network_of(self[0]), self._vertex_sets(), self._noun, path)
        else:
            raise ValueError(f"there is no {self._noun} to put in {path}; write a .csv")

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
        """Draw a panel for each set, with its names and its edges in all layers.

        The colour of an edge tells whether it is in G only, in H only, or in both. A figure has at
        most 24 panels. To see later sets, use `start`.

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
            If the list is empty, or an argument does not fit the graphs.
        TypeError
            If `palette` or `layout` has none of the forms above.
        ImportError
            If matplotlib is not installed.

        Examples
        --------
        >>> import igraph as ig, igraph_dualdwc as dwc
        >>> G = ig.Graph.Full(4) + ig.Graph.Full(3)
        >>> len(dwc.dual_dwc_peaks(G, G, k=2).plot().axes)
        2
        """
        if not self:
            raise ValueError(f"there is no {self._noun}, so there is nothing to draw")
        return plot_sets(
            network_of(self[0]),
            self._vertex_sets(),
            self._noun,
            color=color,
            palette=palette,
            layout=layout,
            label=label,
            start=start,
        )

    def _vertex_sets(self) -> VertexSets:
        return VertexSets.from_lists([result.vertices for result in self])

    def __str__(self) -> str:
        return str(overview(self)) if self else f"No {self._noun} was found"

    def _repr_html_(self) -> str:
        return overview(self)._repr_html_() if self else f"<p>{self}</p>"


def noun_of(found: Subgraphs) -> str:
    """Return what one of the sets is called."""
    return found._noun


def overview(found: Subgraphs, in_full: bool = False) -> Table:
    """Return a row for each set, with its first few names, or with all of them if `in_full`."""
    noun = found._noun
    table = Table()
    for index, result in enumerate(found):
        row: dict[str, Any] = {noun: index, "min_degree": result.min_degree, "size": len(result)}
        if noun == "module":
            row["upper_bound"] = result.upper_bound
            row["proved_optimal"] = result.upper_bound == result.min_degree
        row["vertices"] = result.names if in_full else first_names(result, _NAMES_IN_A_ROW)
        table.append(row)
    weighted = bool(found) and degree_word_of(found[0]) == "strength"
    return with_strength_headings(table, weighted)
