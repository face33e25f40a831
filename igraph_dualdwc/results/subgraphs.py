"""Several disjoint results, to be seen and saved together."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, SupportsIndex, overload

from ..network.align import Network
from ..report import exports
from ..solver.vertex_sets import VertexSets
from . import vertex_table
from .dual_subgraph import DualSubgraph, first_names, network_of, noun_of
from .persistence import public
from .set_plots import plot_sets
from .table import Table, of_columns, of_strengths
from .vertex_table import Attributes

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_NAMES_A_ROW = 5


@public
class Subgraphs(list[DualSubgraph]):
    """A list of modules or peaks, which also shows, saves and draws them together."""

    _noun = "module"
    #: The header of :meth:`to_table` if it has no rows.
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

    def __getitem__(self, index: Any) -> Any:
        found = super().__getitem__(index)
        if isinstance(index, slice):
            found = Subgraphs(found)
            vars(found).update(vars(self))
        return found

    def to_table(self, *, attributes: Attributes = False) -> Table:
        """A row for each vertex, as in :meth:`DualSubgraph.to_table`.

        In place of ``optimum`` it has ``module`` or ``peak``, the index in this list.
        """
        if not self:
            return of_columns(self._columns, ())
        return vertex_table.table(network_of(self[0]), self._family(), self._noun, attributes)

    def write(self, path: str | os.PathLike[str], *, attributes: Attributes = False) -> None:
        """Save :meth:`to_table` as ``.csv``, or as ``.graphml`` the subgraph on all the sets."""
        if exports.file_type(path, (".csv", ".graphml")) == ".csv":
            self.to_table(attributes=attributes).write(path)
        elif not self:
            raise ValueError(f"there is no {self._noun} to put in {path}; write a .csv")
        else:
            vertex_table.write(network_of(self[0]), self._family(), self._noun, path)

    def plot(self, *, color: str | None = None) -> Figure:
        """Draw a panel for each set, with its names and all layers; return the figure.

        :param color: a vertex attribute to colour by.
        """
        if not self:
            raise ValueError(f"there is no {self._noun}, so there is nothing to draw")
        return plot_sets(network_of(self[0]), self._family(), self._noun, color=color)

    def _family(self) -> VertexSets:
        return VertexSets.from_lists([result.vertices for result in self])

    def __str__(self) -> str:
        return str(overview(self)) if self else f"No {self._noun} was found"

    def _repr_html_(self) -> str:
        return overview(self)._repr_html_() if self else f"<p>{self}</p>"


def overview(found: Subgraphs, in_full: bool = False) -> Table:
    """A row for each set, with the first of its names or with all."""
    rows = Table()
    for i, result in enumerate(found):
        row: dict[str, Any] = {found._noun: i, "min_degree": result.min_degree, "size": len(result)}
        if found._noun == "module":
            row["upper_bound"] = result.upper_bound
            row["proved_optimal"] = result.upper_bound == result.min_degree
        rows.append(
            {**row, "vertices": result.names if in_full else first_names(result, _NAMES_A_ROW)}
        )
    return of_strengths(rows, bool(found) and noun_of(found[0]) == "strength")
