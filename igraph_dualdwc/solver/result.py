"""The answer to one problem."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

import igraph as ig

from ..network.adapters import GraphLike
from ..network.align import Network
from ..report import plotting
from ..report.persistence import ReadOnly, public
from ..report.table import Table
from .description import describe_set
from .family import Family

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_NAMES_SHOWN = 8


@public
class DualSubgraph(ReadOnly):
    """A set that is k-edge-connected in G, with its minimum degree in H.

    It is read-only, and it is false and empty if no set is feasible. ``len`` is its size, and
    iterating gives its vertex ids. Two results are equal if their ``k``, ``min_degree`` and
    ``optima`` are. Like igraph's clusterings it refers to the caller's graphs, so do not change
    them before calling :meth:`subgraphs`, :meth:`describe` or :meth:`plot`.
    """

    _k: int
    _min_degree: int | None
    _family: Family
    _names: Sequence[Any]
    _graphs: tuple[GraphLike, ...]

    def __init__(self) -> None:
        raise TypeError("a DualSubgraph comes from a solving call, such as dual_dwc")

    @classmethod
    def _found(cls, network: Network, k: int, d: int | None, family: Family) -> DualSubgraph:
        result = cls.__new__(cls)
        names = network.names_of(family.first.tolist())
        result._set(_k=k, _min_degree=d, _family=family, _names=names, _graphs=network.graphs)
        return result

    def _at(self, k: int) -> DualSubgraph:
        """The same sets as the answer for another k."""
        result = DualSubgraph.__new__(DualSubgraph)
        result._set(**{**self.__dict__, "_k": k})
        return result

    @property
    def k(self) -> int:
        """The edge connectivity that was asked for."""
        return self._k

    @property
    def min_degree(self) -> int | None:
        """The minimum degree in H, over all H; ``None`` if no set is feasible."""
        return self._min_degree

    @property
    def vertices(self) -> list[int]:
        """The sorted vertex ids in G."""
        return list(self._family.first.tolist())

    @property
    def names(self) -> list[Any]:
        """The names of :attr:`vertices`, or their ids where G has no names."""
        return list(self._names)

    @property
    def optima(self) -> list[list[int]]:
        """Every maximal optimal set: larger first, then by smallest id. The first is this one."""
        return list(self._family)

    def _network(self) -> Network:
        return Network.of(self._graphs[0], self._graphs[1:])

    def subgraphs(self) -> tuple[ig.Graph, ...]:
        """Return ``(G[S], H[S], ...)`` as igraph graphs, all in G's vertex order.

        They keep the caller's attributes, and with them any loops and parallel edges.
        """
        return self._network().subgraphs(self.vertices)

    def describe(self) -> Table:
        """Return the statistics of the set, a row for each H; see :func:`describe`."""
        return describe_set(self._network().multiplex, self._family.first)

    def plot(self, *, axes: Sequence[Axes] | None = None) -> Figure:
        """Draw G[S] beside each H[S] on one layout, and return the matplotlib figure.

        :param axes: one axes for each graph; by default a new figure is made.
        """
        if not self:
            raise ValueError(f"no set is feasible at k = {self.k}, so there is nothing to draw")
        inside = self._network().multiplex.among(self._family.first)
        return plotting.draw_subgraphs(inside, self._names, self._k, axes)

    def __len__(self) -> int:
        return len(self._names)

    def __iter__(self) -> Iterator[int]:
        return iter(self.vertices)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, DualSubgraph):
            return NotImplemented
        return (self.k, self.min_degree, self._family) == (other.k, other.min_degree, other._family)

    def __hash__(self) -> int:
        return hash((self.k, self.min_degree, len(self)))

    def __repr__(self) -> str:
        return f"<DualSubgraph k={self.k} min_degree={self.min_degree} size={len(self)}>"

    def __str__(self) -> str:
        if not self:
            return f"No feasible set at k = {self.k}"
        shown = ", ".join(map(str, self._names[:_NAMES_SHOWN]))
        more = ", ..." if len(self) > _NAMES_SHOWN else ""
        ties = f" (first of {len(self._family)} optima)" if len(self._family) > 1 else ""
        return (
            f"{len(self)} vertices, {self.k}-edge-connected in G, "
            f"minimum degree {self.min_degree} in H{ties}: {shown}{more}"
        )

    def _save(self) -> dict[str, Any]:
        return {
            "k": self.k,
            "min_degree": self.min_degree,
            "optima": self.optima,
            "names": self._names,
            "graphs": self._graphs,
        }

    def _restore(self, state: dict[str, Any]) -> None:
        self._set(
            _k=state["k"],
            _min_degree=state["min_degree"],
            _family=Family.from_lists(state["optima"]),
            _names=state["names"],
            _graphs=state["graphs"],
        )
