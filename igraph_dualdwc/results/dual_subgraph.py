"""The answer to one problem."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from decimal import ROUND_CEILING, Context
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import igraph as ig

from ..network.adapters import GraphLike, adapt
from ..network.align import Network
from ..network.weights import as_values
from ..report import exports
from ..solver.vertex_sets import VertexSets
from . import vertex_table
from .description import average_degree, describe_set
from .persistence import ReadOnly, public
from .table import Table, as_html
from .vertex_table import Attributes

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_NAMES_SHOWN, _DIGITS_SHOWN = 8, 4

Objective = Literal["exact", "module", "average"]


@public
class DualSubgraph(ReadOnly):
    """A set that is k-edge-connected in G, with its minimum degree in H.

    It is read-only, and it is false and empty if no set is feasible. ``len`` is its size, and
    iterating gives its vertex ids. Two results are equal if their ``k``, ``min_degree`` and
    ``optima`` are. Like igraph's clusterings it refers to the caller's graphs, so do not change
    them before calling any of its methods.
    """

    _k: float
    _min_degree: float | None
    _family: VertexSets
    _graphs: tuple[GraphLike, ...]
    #: What was given as the weights of each graph, or None.
    _weights: tuple[Any, ...]
    _objective: Objective
    #: None where the answer is exact.
    _bound: float | None

    def __init__(
        self,
        network: Network,
        k: float,
        d_level: int | None,
        optima: VertexSets,
        objective: Objective = "exact",
        upper_bound: float | None = None,
    ) -> None:
        self._set(
            _k=k,
            _min_degree=None if d_level is None else network.d_scale.value(d_level),
            _family=optima,
            _objective=objective,
            _bound=upper_bound,
            _graphs=tuple(adapter.graph for adapter in network.adapters),
            _weights=tuple(adapter.weights for adapter in network.adapters),
            _network=network.light,
        )

    @property
    def k(self) -> float:
        """The edge connectivity that was asked for."""
        return self._k

    @property
    def min_degree(self) -> float | None:
        """The minimum degree in H, over all H; ``None`` if no set is feasible.

        With ``weights`` it is a strength: an ``int`` if they are all whole.
        """
        return self._min_degree

    @property
    def average_degree(self) -> float | None:
        """Twice the set's edges in H over its size, the least over all H; ``None`` for no set.

        With ``weights`` it is the average strength.
        """
        return self._average

    @cached_property
    def _average(self) -> float | None:
        return average_degree(self._network.without_edges(), self._family.first) if self else None

    @property
    def upper_bound(self) -> float | None:
        """What no set can exceed, as proved. Where the answer is exact, it is :attr:`min_degree`.

        For a module it bounds the minimum degree of the sets that could take its place, and for
        :func:`dual_dwc_average` the average degree.
        """
        return self._min_degree if self._bound is None else self._bound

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

    @cached_property
    def _network(self) -> Network:
        """Set by the solving call, and built anew only after unpickling."""
        roles = ("G", *["H"] * (len(self._graphs) - 1))
        adapters = map(adapt, self._graphs, roles, self._weights)
        return Network([adapter.again() for adapter in adapters], quiet=True)

    @cached_property
    def _names(self) -> Sequence[Any]:
        return self._network.names_of(self.vertices)

    def subgraphs(self) -> tuple[ig.Graph, ...]:
        """Return ``(G[S], H[S], ...)`` as igraph graphs, all in G's vertex order.

        They keep the caller's attributes, and with them any loops and parallel edges.
        """
        return self._network.subgraphs(self.vertices)

    def describe(self) -> Table:
        """Return the statistics of the set, a row for each H; see :func:`describe`."""
        return describe_set(self._network.without_edges(), self._family.first)

    def to_table(self, *, attributes: Attributes = False) -> Table:
        """Return a row for each vertex of each optimum.

        The keys are ``name``; ``optimum``, its index in :attr:`optima`; and for each layer
        ``degree in`` or ``strength in`` and the layer's name, within that optimum.

        :param attributes: add the vertices' own attributes: all of them, or those named. They come
            from G, then from each H. One whose name a column has already gets a suffix.
        """
        return vertex_table.table(self._network, self._family, "optimum", attributes)

    def write(self, path: str | os.PathLike[str], *, attributes: Attributes = False) -> None:
        """Save :meth:`to_table` as ``.csv``, or the set's subgraph in every layer as ``.graphml``.

        In GraphML each vertex has all its attributes, and each edge has a ``layer``, and its
        ``weight`` if the layer has weights. If the write fails, a file that was there stays whole.
        """
        if exports.file_type(path, (".csv", ".graphml")) == ".csv":
            self.to_table(attributes=attributes).write(path)
        else:
            vertex_table.write_graphml(self._network, self._family.first, Path(path))

    def plot(
        self,
        *,
        axes: Sequence[Axes] | None = None,
        kind: Literal["graph", "matrix"] | None = None,
        color: str | None = None,
    ) -> Figure:
        """Draw G[S] beside each H[S], and return the matplotlib figure.

        :param axes: one axes for each graph; by default a new figure is made.
        :param kind: ``"graph"`` for points and lines on one layout, or ``"matrix"`` for adjacency
            matrices in one order. By default, whichever can be read at this size and density.
        :param color: a vertex attribute to colour by.
        """
        if not self:
            raise ValueError(f"no set is feasible at k = {self.k}, so there is nothing to draw")
        from ..report import subgraph_plots

        if color is not None:
            self._network.attributes([], [color])  # refuses one that is not there
        layers = self._network.plain_subgraphs(self._family.first)
        return subgraph_plots.draw(layers, self._k, kind, axes, color)

    def __len__(self) -> int:
        return len(self._family.first)

    def __iter__(self) -> Iterator[int]:
        return iter(self.vertices)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, DualSubgraph):
            return NotImplemented
        return (self.k, self.min_degree, self._family) == (other.k, other.min_degree, other._family)

    def __hash__(self) -> int:
        return hash((self.k, self.min_degree, len(self)))

    def __repr__(self) -> str:
        if self._objective == "average" and self:
            reached = f"average_{noun_of(self)}={self.average_degree:.6g}"
            return f"<DualSubgraph k={self.k} {reached} size={len(self)}>"
        return f"<DualSubgraph k={self.k} min_{noun_of(self)}={self.min_degree} size={len(self)}>"

    def __str__(self) -> str:
        if not self:
            return f"No feasible set at k = {self.k}"
        return f"{summary(self)}: {first_names(self)}"

    def _repr_html_(self) -> str:
        if not self:
            return f"<p>{self}</p>"
        return (
            f"<p><strong>{as_html(summary(self), 400)}</strong><br>{as_html(first_names(self))}</p>"
        )

    def _save(self) -> dict[str, Any]:
        solved = "_network" in vars(self)  # the graphs of an opened result are portable already
        return {
            "k": self.k,
            "min_degree": self.min_degree,
            "optima": self.optima,
            "names": self._names,
            "objective": self._objective,
            "bound": self._bound,
            # A search knows it, and for the others it is worked out only if it is wanted.
            **({"average": self._average} if self._objective == "average" else {}),
            "graphs": tuple(a.portable for a in self._network.adapters) if solved else self._graphs,
            # As lists, because numpy 1 cannot open the arrays that numpy 2 pickles.
            "weights": [
                w if w is None or isinstance(w, str) else as_values(w).tolist()
                for w in self._weights
            ],
        }

    def _restore(self, state: dict[str, Any]) -> None:
        self._set(
            _k=state["k"],
            _min_degree=state["min_degree"],
            _family=VertexSets.from_lists(state["optima"]),
            _names=state["names"],
            _objective=state.get("objective", "exact"),  # before format 3, all were
            _bound=state.get("bound"),
            _graphs=state["graphs"],
            _weights=state.get("weights", [None] * len(state["graphs"])),  # format 1 has none
        )
        if "average" in state:
            self._set(_average=state["average"])


# The rest is for the package's own use, so that a result's members are just the public ones.


def at_k(result: DualSubgraph, k: float) -> DualSubgraph:
    """The same sets as the answer for another k."""
    other = DualSubgraph.__new__(DualSubgraph)
    other._set(**{**vars(result), "_k": k})
    return other


def network_of(result: DualSubgraph) -> Network:
    return result._network


def noun_of(result: DualSubgraph) -> str:
    return "degree" if result._weights[-1] is None else "strength"


def held_of(result: DualSubgraph) -> str:
    k = result.k
    return f"{k}-edge-connected" if result._weights[0] is None else f"no cut below {k}"


def summary(result: DualSubgraph, joint: str = "") -> str:
    """The result in a sentence, in the layers' own names, with what is proved of it."""
    (g, *hs), noun, count = result._network.captions, noun_of(result), len(result._family)
    reached, bound = f"minimum {noun} {result.min_degree}", result.upper_bound
    remark = f"first of {count} optima" * (count > 1)
    if result._objective == "module":
        remark = f"not proved optimal: no such set exceeds {bound}"
        remark = "proved optimal" if bound == result.min_degree else remark
    elif result._objective == "average" and result.average_degree is not None:
        reached = f"average {noun} {result.average_degree:.{_DIGITS_SHOWN}g}"
        # Rounded up, since it has to stay a bound.
        shown = Context(_DIGITS_SHOWN, ROUND_CEILING).create_decimal(str(bound))
        remark = (
            "proved optimal"
            if bound == result.average_degree
            else f"no set exceeds {float(shown):g}"
        )
    return (
        f"{len(result)} vertices, {held_of(result)} in {g}, {joint}{reached} in {', '.join(hs)}"
        + (remark and f" ({remark})")
    )


def first_names(result: DualSubgraph, count: int = _NAMES_SHOWN) -> str:
    return ", ".join(map(str, result._names[:count])) + (", ..." if len(result) > count else "")
