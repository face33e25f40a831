"""The interface that all adapters share, and the adapters for graphs that are already arrays."""

from __future__ import annotations

import contextlib
import copy
from abc import ABC, abstractmethod
from collections.abc import Collection, Hashable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import igraph as ig
import numpy as np

from ...runtime.user_warnings import warn
from .. import matrices
from ..arguments import asks_for_weights
from ..multiplex import Edges, Ints, Values
from ..scale import COUNTS
from ..weights import ScaledEdges, as_values, in_units

#: An igraph, networkx or graph-tool graph, or an adjacency matrix (numpy, scipy or a DataFrame).
GraphLike = Any
#: None for no weights, an attribute's name, True for "weight" or a matrix's entries, or a sequence.
Weights = Any

#: The end of the message that refuses a directed graph.
AS_UNDIRECTED = (
    'as_undirected(mode="collapse") to keep an edge in either direction, or '
    'as_undirected(mode="mutual") to keep only reciprocated edges.'
)

#: How many of the unused weights are checked. Reading them all could take as long as solving.
WEIGHT_SAMPLE_SIZE = 1000


class RawEdges(NamedTuple):
    """The edges as the caller's object holds them, with any loops and repeats."""

    u: Ints
    v: Ints
    #: A sequence that has not been checked yet, or None if weights were not asked for.
    weights: Any = None


def is_missing(value: Any) -> bool:
    """Return whether the value is None, NaN, or pandas's NA or NaT."""
    if isinstance(value, (float, np.floating)):
        return bool(np.isnan(value))
    return value is None or type(value).__name__ in ("NAType", "NaTType")


class Adapter(ABC):
    """A caller's graph, with its vertices numbered from 0 to n - 1.

    A subclass sets `n` and implements `_raw_edges`. ``role`` is what messages call the graph, such
    as ``"G"`` or ``"H[2]"``.
    """

    n: int
    #: Whether this is a graph-tool view that hides vertices. The positions in one such view say
    #: nothing about those in another.
    filtered = False
    #: Whether the caller knows the vertices only by their keys and not by ids, as in networkx.
    keyed = False
    #: Whether this is a DataFrame with the labels 0 to n - 1, which may or may not be names.
    has_default_labels = False
    #: Whether warnings about this graph are suppressed, because they were already given.
    quiet = False
    #: The name of the graph, if it has one.
    title: Any = None
    #: The file that the graph was read from, if that is known.
    path: str | None = None
    #: For a union of layers, the names of those layers.
    parts: tuple[str, ...] = ()

    def __init__(self, graph: GraphLike, role: str, weights: Weights = None) -> None:
        self.graph = graph
        self.role = role
        #: An attribute's name, a sequence of weights, or None.
        self.weights: Any = None
        if asks_for_weights(weights):
            self.weights = "weight" if weights is True else weights

    @cached_property
    def names(self) -> list[Hashable] | None:
        """The names by which the vertices are matched, or None if they are matched by position."""
        return None

    @cached_property
    def keys(self) -> list[Hashable] | None:
        """What identifies each vertex to the caller, or None if its position does.

        These are the names, except that a graph-tool graph without names has its vertex indices.
        """
        return self.names

    def attributes(self) -> Mapping[str, list[Any]]:
        """Return the values of each vertex attribute. The names may be among them."""
        return {}

    def has_weights(self, attribute: str) -> bool:
        """Return whether the edges have this attribute. A matrix's entries are its "weight"."""
        return False

    @abstractmethod
    def _raw_edges(self) -> RawEdges:
        """Read the edges from the caller's object, with their weights if those were asked for."""

    def edges_as_given(self, signed: bool = False) -> Edges:
        """Return the edges with their loops and repeats, and with the caller's weights.

        A weight that is missing or infinite is an error. So is a negative one, unless ``signed``.
        """
        raw = self._raw_edges()
        if raw.weights is None:
            return Edges(raw.u, raw.v)
        values = as_values(raw.weights)
        if values.shape != raw.u.shape:
            raise ValueError(
                f"{self.role} has {len(raw.u)} edges, but its weights have the shape "
                f"{values.shape}; give one number for each edge"
            )
        if len(values) == 0 or (values.min() >= 0 and values.max() < np.inf):
            return Edges(raw.u, raw.v, values)

        with np.errstate(invalid="ignore"):
            is_valid = abs(values) < np.inf
            if not signed:
                is_valid &= values >= 0
        # A loop may have any weight, as the diagonal of a matrix may.
        invalid = np.flatnonzero(~is_valid & (raw.u != raw.v))
        if len(invalid):
            raise self._invalid_weight_error(raw, values, int(invalid[0]))
        return Edges(raw.u, raw.v, np.where(is_valid, values, 0))

    def _invalid_weight_error(self, raw: RawEdges, values: Values, edge: int) -> ValueError:
        ends = sorted((int(raw.u[edge]), int(raw.v[edge])))
        u, v = ends if self.keys is None else [self.keys[end] for end in ends]
        shown = raw.weights[edge] if isinstance(raw.weights, list) else values[edge]
        if isinstance(shown, np.generic):
            shown = shown.item()
        if -np.inf < values[edge] < 0:
            fix = (
                "keep the positive ones with threshold(), or drop the signs with its absolute=True"
            )
        else:
            fix = "give every edge a finite number, or 0 for no edge"
        return ValueError(f"the edge {u!r} -- {v!r} of {self.role} has the weight {shown!r}; {fix}")

    @cached_property
    def scaled_edges(self) -> ScaledEdges:
        """The edges as the solver takes them: simple, and with any weights in units."""
        edges = self.edges_as_given()
        if edges.w is not None:
            return in_units(edges, self.role)
        simple = Edges.simple(edges.u, edges.v)
        if not self.quiet:
            self._check_unused_weights(simple)
        return ScaledEdges(simple, COUNTS)

    def _sample_unused_weights(self) -> Any:
        """Return some values of the edge attribute "weight", for `_check_unused_weights`."""
        return []

    def _check_unused_weights(self, edges: Edges) -> None:
        """Warn if the ignored weights seem essential to the graph, as correlations would be."""
        if self.n <= 3:  # so small a graph is often complete, whatever its weights mean
            return
        sample = self._sample_unused_weights()
        if len(sample) == 0:
            return
        values = as_values(sample)
        values = values[values == values]  # this drops NaN, even from an array of objects
        if len(values) and (doubt := matrices.reason_to_keep_weights(self.n, edges, values)):
            self._warn(
                f"the weights of {self.role} were not used, but {doubt.cause}. Keep the strong "
                f"pairs with threshold(), use the weights with {self._weights_argument}=True, or "
                'delete the edge attribute "weight" if this is meant'
            )

    @property
    def _weights_argument(self) -> str:
        """The argument of the public functions that asks for this graph's weights."""
        return "capacity" if self.role.startswith("G") else "weights"

    def subgraph(self, vertices: list[int]) -> ig.Graph:
        """Return the subgraph on the sorted ``vertices``, in that order and with attributes."""
        new_id = np.full(self.n, -1, np.int32)
        new_id[vertices] = np.arange(len(vertices), dtype=np.int32)
        edges = self.edges_as_given().renumbered(new_id)
        names = None if self.names is None else [self.names[vertex] for vertex in vertices]
        attributes = {
            key: [values[vertex] for vertex in vertices]
            for key, values in self.attributes().items()
        }
        return PlainGraph(len(vertices), edges, names, self.title, attributes).to_igraph()

    def as_igraph(self) -> ig.Graph:
        """Return the whole graph as an igraph graph, which may be the caller's own object."""
        return self.subgraph(list(range(self.n)))

    @cached_property
    def portable(self) -> GraphLike:
        """The caller's graph, or an equivalent one if the caller's cannot be pickled."""
        return self.graph

    def quiet_copy(self, *, weights: Weights = ...) -> Adapter:
        """Return a quiet copy without the cached edge arrays, and with any other ``weights``."""
        other = copy.copy(self)
        other.quiet = True
        if weights is not ...:
            other.weights = weights
        if self.graph is not None:  # without the graph, the arrays could not be made again
            with contextlib.suppress(AttributeError):  # they may not have been made yet
                del other.scaled_edges
        return other

    def _warn(self, text: str) -> None:
        if not self.quiet:
            warn(text)

    def _weight_attribute(self, available: Collection[Any]) -> str:
        """Return the name of the edge attribute with the weights, which must be ``available``."""
        if not isinstance(self.weights, str):
            raise TypeError(
                f"the weights of {self.role} must be True or the name of an edge attribute, not "
                f"{type(self.weights).__name__}; a sequence serves only for one igraph graph"
            )
        if self.weights not in available:
            raise ValueError(
                f"{self.role} has no edge attribute {self.weights!r}; it has {list(available)}. "
                "Name one of those, or read files with weights=True"
            )
        return self.weights

    def _directed_error(self, fix: str) -> ValueError:
        return ValueError(
            f"{self.role} is directed, and the method is defined on undirected graphs. {fix}"
        )


@dataclass(frozen=True, eq=False)
class PlainGraph:
    """A graph made of arrays and lists, which belongs to no graph library.

    It carries a layer from a file to the solver, and a subgraph from a result to a plot or file.
    """

    n: int
    edges: Edges
    names: list[Any] | None = None
    #: The name of the graph.
    title: Any = None
    #: The vertex attributes, other than the names.
    attributes: Mapping[str, list[Any]] = field(default_factory=dict)
    #: For a union of layers, the names of those layers.
    parts: tuple[str, ...] = ()
    #: The file that the graph was read from.
    path: str | None = None

    def to_igraph(self) -> ig.Graph:
        """Return a new igraph graph with the same names, attributes and weights."""
        graph = self.edges.to_igraph(self.n)
        if self.names is not None:
            graph.vs["name"] = self.names
        for key, values in self.attributes.items():
            graph.vs[key] = values
        if self.edges.w is not None:
            graph.es["weight"] = self.edges.w.tolist()
        if self.title is not None:
            graph["name"] = self.title
        return graph


class PlainAdapter(Adapter):
    """The adapter for a `PlainGraph`."""

    def __init__(self, graph: PlainGraph, role: str, weights: Weights = None) -> None:
        super().__init__(graph, role, weights)
        self.n = graph.n
        self.names = graph.names
        self.title = graph.title
        self.parts = graph.parts
        self.path = graph.path

    def attributes(self) -> Mapping[str, list[Any]]:
        return dict(self.graph.attributes)

    def has_weights(self, attribute: str) -> bool:
        return attribute == "weight" and self.graph.edges.w is not None

    def _raw_edges(self) -> RawEdges:
        edges: Edges = self.graph.edges
        if self.weights is None:
            return RawEdges(edges.u, edges.v)
        # This raises an error unless the graph has the weights that were asked for.
        self._weight_attribute([] if edges.w is None else ["weight"])
        return RawEdges(edges.u, edges.v, edges.w)


class PreparedAdapter(Adapter):
    """The edge arrays and names of another adapter, without the caller's graph.

    It is cheap to use many times, and to send to a worker process.
    """

    quiet = True

    def __init__(self, source: Adapter) -> None:
        super().__init__(None, source.role)
        self.n = source.n
        self.filtered = source.filtered
        self.keyed = source.keyed
        self.has_default_labels = source.has_default_labels
        self.scaled_edges = source.scaled_edges
        self.names = source.names
        self.keys = source.keys

    def _raw_edges(self) -> RawEdges:
        edges = self.scaled_edges.edges
        return RawEdges(edges.u, edges.v)
