"""The answer to one problem: a vertex set, and the sentences that describe it."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterator, Sequence
from decimal import ROUND_CEILING, Context
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import igraph as ig

from ..docstrings import with_shared_parameters
from ..network.adapters import GraphLike, adapt
from ..network.align import Network
from ..network.weights import as_values
from ..report import exports
from ..runtime.listing import abridged
from ..runtime.user_warnings import warn
from ..runtime.validation import is_integer
from ..solver.vertex_sets import VertexSets
from . import vertex_table
from .description import average_degree, describe_set
from .persistence import ReadOnly, public
from .set_plots import Layout, Palette, plot_layers
from .table import Table, as_html
from .vertex_table import Attributes

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# A printed result shows this many names, and this many digits of an average.
_NAMES_SHOWN = 8
_DIGITS_SHOWN = 4

#: The problem that a result answers: that of `dual_dwc`, `dual_dwc_modules` or `dual_dwc_average`.
Objective = Literal["exact", "module", "average"]


@public
class DualSubgraph(ReadOnly):
    """A vertex set that is k-edge-connected in G, with its minimum degree in H.

    :func:`dual_dwc` and related functions return it; you do not need to construct one. It is
    read-only. ``len`` gives the size of the set, and iterating gives its vertex ids. ``in``
    takes an id or a name; an integer is an id unless G has no such id. If no set is feasible, the
    result is empty and false.

    Parameters
    ----------
    network : Network
        The graphs, aligned on the vertices of G.
    k : int or float
        The required edge connectivity.
    d_level : int or None
        The minimum degree in H on the solver's integer scale, or ``None`` if no set is feasible.
    optima : VertexSets
        The optimal sets. The result stands for the first of them.
    objective : {"exact", "module", "average"}, default "exact"
        The problem that was solved.
    upper_bound : float, optional
        The bound that a heuristic has proved. By default the answer is exact.

    See Also
    --------
    Subgraphs : Several disjoint results.
    Frontier : The results for every k.

    Notes
    -----
    Two results are equal if they have the same :attr:`k`, :attr:`min_degree` and :attr:`optima`.

    Like igraph's clusterings, a result refers to your graphs and does not copy them. Do not change
    the graphs while you still use the result.

    Examples
    --------
    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> G = ig.Graph.Formula("a-b-c-d-a, d-e")
    >>> H = ig.Graph.Formula("a-b-c-a, c-d-e")
    >>> best = dwc.dual_dwc(G, H, k=2)
    >>> print(best)
    4 vertices, 2-edge-connected in G, minimum degree 1 in H: a, b, c, d
    >>> len(best), list(best)
    (4, [0, 1, 2, 3])
    >>> "a" in best, "e" in best, 0 in best
    (True, False, True)
    >>> bool(dwc.dual_dwc(G, H, k=3))
    False
    """

    _k: float
    _min_degree: float | None
    _optima: VertexSets
    #: The caller's graphs: G, and then each H.
    _graphs: tuple[GraphLike, ...]
    #: What the caller gave as the weights of each graph, or None.
    _weights: tuple[Any, ...]
    _objective: Objective
    #: The bound that a heuristic has proved, or None if the answer is exact.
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
            _optima=optima,
            _objective=objective,
            _bound=upper_bound,
            _graphs=tuple(adapter.graph for adapter in network.adapters),
            _weights=tuple(adapter.weights for adapter in network.adapters),
            _network=network.light,
        )

    @property
    def k(self) -> float:
        """The edge connectivity that was required in G.

        Returns
        -------
        int or float
            The value that was asked for. The set's own connectivity may be higher, and
            :meth:`describe` gives it.

        Examples
        --------
        >>> import igraph as ig, igraph_dualdwc as dwc
        >>> G = ig.Graph.Full(4)
        >>> dwc.dual_dwc(G, G, k=2).k
        2
        """
        return self._k

    @property
    def min_degree(self) -> float | None:
        """The minimum degree of the subgraph that the set induces in H.

        Returns
        -------
        int, float or None
            The lowest degree in any H, or ``None`` if no set is feasible. With ``weights`` it is
            a strength, which is an ``int`` if all weights are whole numbers.

        Examples
        --------
        >>> import igraph as ig, igraph_dualdwc as dwc
        >>> dwc.dual_dwc(ig.Graph.Ring(4), ig.Graph.Full(4), k=2).min_degree
        3
        """
        return self._min_degree

    @property
    def average_degree(self) -> float | None:
        """The average degree of the subgraph that the set induces in H.

        Returns
        -------
        float or None
            Twice the number of edges divided by the number of vertices, or ``None`` if no set is
            feasible. With several H it is the lowest average, and with ``weights`` it is the
            average strength.

        Examples
        --------
        >>> import igraph as ig, igraph_dualdwc as dwc
        >>> dwc.dual_dwc(ig.Graph.Ring(4), ig.Graph.Star(4), k=2).average_degree
        1.5
        """
        return self._average

    @cached_property
    def _average(self) -> float | None:
        if not self:
            return None
        return average_degree(self._network.without_edges(), self._optima.first)

    @property
    def upper_bound(self) -> float | None:
        """A proved upper bound on the objective value of every feasible set.

        Returns
        -------
        int, float or None
            For an exact answer, :attr:`min_degree`. For a module, a bound on the minimum degree
            of any set that meets the same constraints and avoids the earlier modules. For
            :func:`dual_dwc_average`, a bound on the average degree.
            A result that reaches its bound is optimal.

        Examples
        --------
        >>> import igraph as ig, igraph_dualdwc as dwc
        >>> G = ig.Graph.Full(5)
        >>> module = dwc.dual_dwc_modules(G, G, k=2, max_size=4)[0]
        >>> module.min_degree, module.upper_bound
        (3, 3)
        """
        return self._min_degree if self._bound is None else self._bound

    @property
    def vertices(self) -> list[int]:
        """The ids of the set's vertices in G.

        Returns
        -------
        list of int
            A new list, in ascending order.

        Examples
        --------
        >>> import igraph as ig, igraph_dualdwc as dwc
        >>> G = ig.Graph.Formula("a-b-c-d-b")
        >>> dwc.dual_dwc(G, G, k=2).vertices
        [1, 2, 3]
        """
        return list(self._optima.first.tolist())

    @property
    def names(self) -> list[Any]:
        """The names of the set's vertices.

        Returns
        -------
        list
            A new list, in the order of :attr:`vertices`. It holds node keys if G is a networkx
            graph, and ids if G has no names.

        Examples
        --------
        >>> import igraph as ig, igraph_dualdwc as dwc
        >>> G = ig.Graph.Formula("a-b-c-d-b")
        >>> dwc.dual_dwc(G, G, k=2).names
        ['b', 'c', 'd']
        """
        return list(self._names)

    @property
    def optima(self) -> list[list[int]]:
        """Every maximal optimal set. They are disjoint.

        Returns
        -------
        list of list of int
            The vertex ids of each set. Larger sets come first, and sets of one size are ordered
            by their smallest id. The first set is :attr:`vertices`.

        Examples
        --------
        >>> import igraph as ig, igraph_dualdwc as dwc
        >>> G = ig.Graph.Ring(3) + ig.Graph.Ring(4)
        >>> dwc.dual_dwc(G, G, k=2).optima
        [[3, 4, 5, 6], [0, 1, 2]]
        """
        return list(self._optima)

    @cached_property
    def _network(self) -> Network:
        """The aligned graphs. The constructor sets them, so this runs only after unpickling."""
        roles = ["G"] + ["H"] * (len(self._graphs) - 1)
        adapters = map(adapt, self._graphs, roles, self._weights)
        return Network([adapter.quiet_copy() for adapter in adapters], quiet=True)

    @cached_property
    def _names(self) -> Sequence[Any]:
        return self._network.names_of(self.vertices)

    def subgraphs(self) -> tuple[ig.Graph, ...]:
        """Return the subgraph that the set induces in each graph.

        Returns
        -------
        tuple of igraph.Graph
            The subgraph of G, and then that of each H. All have their vertices in G's order. They
            keep the attributes of your graphs, and any loops and parallel edges.

        Examples
        --------
        >>> import igraph as ig, igraph_dualdwc as dwc
        >>> best = dwc.dual_dwc(ig.Graph.Ring(4), ig.Graph.Full(4), k=2)
        >>> [graph.ecount() for graph in best.subgraphs()]
        [4, 6]
        """
        return self._network.subgraphs(self.vertices)

    def describe(self) -> Table:
        """Return the statistics of the set.

        Returns
        -------
        Table
            A row for each H, with the keys ``size``, ``min_degree``, ``max_degree``,
            ``mean_degree``, ``diameter``, ``triangles`` and ``mean_distance``, and with the set's
            ``edge_connectivity`` in G.

        See Also
        --------
        igraph_dualdwc.describe : The same statistics for any vertex set.

        Examples
        --------
        >>> import igraph as ig, igraph_dualdwc as dwc
        >>> (row,) = dwc.dual_dwc(ig.Graph.Ring(4), ig.Graph.Full(4), k=1).describe()
        >>> row["triangles"], row["edge_connectivity"]
        (4, 2)
        """
        return describe_set(self._network.without_edges(), self._optima.first)

    def to_table(self, *, attributes: Attributes = False) -> Table:
        """Return a table with a row for each vertex of each optimum.

        Parameters
        ----------
        attributes : bool, str or iterable of str, default False
            The vertex attributes to add as columns: ``True`` for all, or their names. They come
            from G, and then from each H. An attribute that has the name of another column gets
            the suffix ``(attribute)``.

        Returns
        -------
        Table
            Its keys are ``name``; ``optimum``, the index of the vertex's set in :attr:`optima`;
            and ``degree in LAYER`` or ``strength in LAYER`` for each layer, counted inside that
            set.

        Raises
        ------
        ValueError
            If `attributes` names an attribute that no graph has.

        Examples
        --------
        >>> import igraph as ig, igraph_dualdwc as dwc
        >>> G = ig.Graph.Formula("a-b-c-a")
        >>> G.vs["age"] = [31, 45, 27]
        >>> dwc.dual_dwc(G, ig.Graph.Formula("a-b-c"), k=2).to_table(attributes="age")
        name  optimum  degree in G  degree in H  age
        a           0            2            1   31
        b           0            2            2   45
        c           0            2            1   27
        """
        return vertex_table.table(self._network, self._optima, "optimum", attributes)

    def write(self, path: str | os.PathLike[str], *, attributes: Attributes = False) -> None:
        """Save the result as a CSV or GraphML file.

        If writing fails, a file that was already there is left unchanged.

        Parameters
        ----------
        path : str or path-like
            A name that ends in ``.csv`` gets :meth:`to_table`. One that ends in ``.graphml`` gets
            the set's subgraph in every layer, as one multigraph. There each edge has a ``layer``,
            and a ``weight`` if any layer has weights.
        attributes : bool, str or iterable of str, default False
            The vertex attributes to add to a CSV file, as in :meth:`to_table`. A GraphML file
            always has all of them.

        Raises
        ------
        ValueError
            If `path` has another suffix, or a name has a character that the format cannot hold.
        OSError
            If the file cannot be written, or is read-only.

        Examples
        --------
        >>> import igraph as ig, igraph_dualdwc as dwc
        >>> dwc.dual_dwc(ig.Graph.Ring(4), ig.Graph.Full(4), k=2).write("best.graphml")
        >>> list(dwc.read_layers("best.graphml"))
        ['G', 'H']
        """
        if exports.file_type(path, vertex_table.FILE_TYPES) == ".csv":
            self.to_table(attributes=attributes).write(path)
        else:
            vertex_table.write_graphml(self._network, self._optima.first, Path(path))

    @with_shared_parameters
    def plot(
        self,
        *,
        axes: Sequence[Axes] | None = None,
        kind: Literal["graph", "matrix"] | None = None,
        color: str | None = None,
        palette: Palette = None,
        layout: Layout = None,
        label: str | None = None,
    ) -> Figure:
        """Draw the set's subgraph in G beside its subgraph in each H.

        Parameters
        ----------
        axes : sequence of matplotlib.axes.Axes, optional
            One axes for G and one for each H. By default a new figure is made.
        kind : {"graph", "matrix"}, optional
            Draw points and lines on one layout, or adjacency matrices in one vertex order. By
            default a sparse set is drawn as a graph, and so is any set with a `layout`.
        {color}
        {palette}
        {layout}
        {label}

        Returns
        -------
        matplotlib.figure.Figure
            The figure that holds the axes.

        Raises
        ------
        ValueError
            If no set is feasible, or an argument does not fit the graphs.
        TypeError
            If `palette` or `layout` has none of the forms above.
        ImportError
            If matplotlib is not installed.

        Notes
        -----
        Colours follow the values in the whole graph. If you draw several results into the axes of
        one figure, they share one legend, in which each colour has one meaning.

        Examples
        --------
        >>> import igraph as ig, igraph_dualdwc as dwc
        >>> G = ig.Graph.Ring(4)
        >>> G.vs["side"] = ["left", "left", "right", "right"]
        >>> best = dwc.dual_dwc(G, ig.Graph.Full(4), k=2)
        >>> colours = {"left": "purple", "right": "gold"}
        >>> figure = best.plot(color="side", palette=colours, layout=G.layout_circle())
        >>> print(figure.axes[1].get_title())
        H: minimum degree 3
        4 vertices, 6 edges
        """
        if not self:
            raise ValueError(f"no set is feasible at k = {self.k}, so there is nothing to draw")
        return plot_layers(
            self._network,
            self._optima.first,
            self._k,
            axes=axes,
            kind=kind,
            color=color,
            palette=palette,
            layout=layout,
            label=label,
        )

    def __len__(self) -> int:
        return len(self._optima.first)

    def __iter__(self) -> Iterator[int]:
        return iter(self.vertices)

    def __contains__(self, vertex: object) -> bool:
        """Return whether the set holds a vertex that is given as an id, a name or an ig.Vertex."""
        if isinstance(vertex, ig.Vertex):
            name = vertex.attributes().get("name")
            is_matched_by_position = name is None or self._network.first.names is None
            if vertex.graph is self._graphs[0] or is_matched_by_position:
                return vertex.index in self._id_set
            return name in self._name_set
        try:
            if vertex in self._id_set:
                return True
        except TypeError:  # what cannot be hashed is neither an id nor a name
            return False
        if vertex not in self._name_set:
            return False
        if is_integer(vertex) and vertex in range(self._network.n):
            warn(
                f"{vertex} is the name of a vertex in the set and the id of one outside it, and "
                f"was taken as the id; to look for the name, use `{vertex} in result.names`"
            )
            return False
        return True

    @cached_property
    def _id_set(self) -> frozenset[int]:
        return frozenset(self.vertices)

    @cached_property
    def _name_set(self) -> frozenset[Hashable]:
        return frozenset(name for name in self._names if isinstance(name, Hashable))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, DualSubgraph):
            return NotImplemented
        return (self.k, self.min_degree, self._optima) == (other.k, other.min_degree, other._optima)

    def __hash__(self) -> int:
        return hash((self.k, self.min_degree, len(self)))

    def __repr__(self) -> str:
        if self._objective == "average" and self:
            objective = f"average_{degree_word_of(self)}={self.average_degree:.6g}"
        else:
            objective = f"min_{degree_word_of(self)}={self.min_degree}"
        return f"<DualSubgraph k={self.k} {objective} size={len(self)}>"

    def __str__(self) -> str:
        if not self:
            return f"No feasible set at k = {self.k}"
        return f"{summary(self)}: {first_names(self)}"

    def _repr_html_(self) -> str:
        if not self:
            return f"<p>{self}</p>"
        heading = as_html(summary(self), 400)
        return f"<p><strong>{heading}</strong><br>{as_html(first_names(self))}</p>"

    def _save(self) -> dict[str, Any]:
        if "_network" in vars(self):
            graphs = tuple(adapter.portable for adapter in self._network.adapters)
        else:  # this result came from a pickle, so its graphs are known to survive pickling
            graphs = self._graphs
        state = {
            "k": self.k,
            "min_degree": self.min_degree,
            "optima": self.optima,
            "names": self._names,
            "objective": self._objective,
            "bound": self._bound,
            "graphs": graphs,
            "weights": [_portable_weights(weights) for weights in self._weights],
        }
        # The average degree is saved only if it is the objective. Otherwise it is computed from
        # the graphs when it is asked for.
        if self._objective == "average":
            state["average"] = self._average
        return state

    def _restore(self, state: dict[str, Any]) -> None:
        self._set(
            _k=state["k"],
            _min_degree=state["min_degree"],
            _optima=VertexSets.from_lists(state["optima"]),
            _names=state["names"],
            _objective=state.get("objective", "exact"),  # formats 1 and 2 have only exact results
            _bound=state.get("bound"),
            _graphs=state["graphs"],
            _weights=state.get("weights", [None] * len(state["graphs"])),  # format 1 has no weights
        )
        if "average" in state:
            self._set(_average=state["average"])


def _portable_weights(weights: Any) -> Any:
    """Turn a sequence of weights into a list, since numpy 1 cannot unpickle numpy 2's arrays."""
    if weights is None or isinstance(weights, str):
        return weights
    return as_values(weights).tolist()


# The functions below are for use inside the package. They are not methods, so that every member of
# a result is public.


def at_k(result: DualSubgraph, k: float) -> DualSubgraph:
    """Return a shallow copy of `result` that is the answer for another k."""
    # copy.copy would go through the pickle format, which drops the aligned graphs.
    duplicate = object.__new__(DualSubgraph)
    duplicate._set(**vars(result))
    duplicate._set(_k=k)
    return duplicate


def network_of(result: DualSubgraph) -> Network:
    """Return the aligned graphs that `result` refers to."""
    return result._network


def degree_word_of(result: DualSubgraph) -> str:
    """Return "strength" if H was weighted, and "degree" otherwise."""
    return "degree" if result._weights[-1] is None else "strength"


def first_names(result: DualSubgraph, count: int = _NAMES_SHOWN) -> str:
    """Return the first `count` names of the set, followed by an ellipsis if it has more."""
    return abridged(result._names, count)


def summary(result: DualSubgraph, joint: str = "") -> str:
    """Describe the result in one sentence that names the layers and says what is proved.

    `joint` is text that joins the phrase about G to the phrase about H. It follows the comma.
    """
    g_title, *h_titles = network_of(result).captions
    if result._weights[0] is None:
        connectivity = f"{result.k}-edge-connected"
    else:
        connectivity = f"no cut below {result.k}"
    if result._objective == "average" and result:
        density = f"average {degree_word_of(result)} {result.average_degree:.{_DIGITS_SHOWN}g}"
    else:
        density = f"minimum {degree_word_of(result)} {result.min_degree}"
    sentence = (
        f"{len(result)} vertices, {connectivity} in {g_title}, "
        f"{joint}{density} in {', '.join(h_titles)}"
    )
    remark = _optimality_remark(result)
    return f"{sentence} ({remark})" if remark else sentence


def _optimality_remark(result: DualSubgraph) -> str:
    """Say what is proved of a heuristic's result, or how many sets tie in an exact one."""
    bound = result.upper_bound
    if result._objective == "module":
        if bound == result.min_degree:
            return "proved optimal"
        return f"not proved optimal: no such set exceeds {bound}"
    if result._objective == "average" and result:
        if bound == result.average_degree:
            return "proved optimal"
        # The printed number is rounded up, so that it is still an upper bound.
        rounded_bound = Context(_DIGITS_SHOWN, ROUND_CEILING).create_decimal(str(bound))
        return f"no set exceeds {float(rounded_bound):g}"
    if len(result._optima) > 1:
        return f"first of {len(result._optima)} optima"
    return ""
