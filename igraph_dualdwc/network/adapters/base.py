"""What every kind of graph object is reduced to."""

from __future__ import annotations

import copy
from abc import ABC, abstractmethod
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import igraph as ig
import numpy as np

from ...runtime.user_warnings import warn
from ..arguments import is_on
from ..multiplex import Edges, Ints
from ..scale import COUNTS, Scale
from ..weights import as_values, in_steps

#: An igraph, networkx or graph-tool graph; or an array, sparse matrix or DataFrame of adjacencies.
GraphLike = Any
#: None for no weights; an attribute's name; True for "weight" or a matrix's entries; or a sequence.
Weights = Any
#: Both ends of each edge as the object has it, and its weight if weights were asked for.
Rows = tuple[Ints, Ints, Any]

AS_UNDIRECTED = (
    'as_undirected(mode="collapse") to keep an edge in either direction, or '
    'as_undirected(mode="mutual") to keep only reciprocated edges.'
)


def is_missing(value: Any) -> bool:
    """None, NaN, or pandas's NA and NaT."""
    if isinstance(value, (float, np.floating)):
        return bool(np.isnan(value))
    return value is None or type(value).__name__ in ("NAType", "NaTType")


class Adapter(ABC):
    """A caller's graph with its vertices numbered ``0 .. n-1``."""

    n: int
    #: A view that hides vertices, so that positions say nothing about another view's vertices.
    filtered = False
    #: The caller knows the vertices only by their keys, and expects the key i to be row i.
    keyed = False
    #: The caller has been warned of this graph before.
    quiet = False
    #: The layer's own name, if it has one.
    title: Any = None
    #: The names of the layers that it was made of.
    parts: tuple[str, ...] = ()

    def __init__(self, graph: GraphLike, role: str, weights: Weights = None) -> None:
        self.graph = graph
        self.role = role
        self.weights = "weight" if weights is True else weights if is_on(weights) else None

    @cached_property
    def names(self) -> list[Hashable] | None:
        """What the vertices are matched by; ``None`` if they are matched by position."""
        return None

    @cached_property
    def keys(self) -> list[Hashable] | None:
        """What the caller knows the vertices by; ``None`` if that is their position."""
        return self.names

    def attributes(self) -> Mapping[str, list[Any]]:
        """Those of the vertices, which may include their names."""
        return {}

    @abstractmethod
    def _rows(self) -> Rows: ...

    def written(self, signed: bool = False) -> Edges:
        """The edges with loops and repeats, and with the caller's own weights, checked."""
        u, v, given = self._rows()
        if given is None:
            return Edges(u, v)
        values = as_values(given)
        if values.shape != u.shape:
            raise ValueError(
                f"{self.role} has {len(u)} edges, but its weights have the shape {values.shape}; "
                "give one number for each edge"
            )
        if len(u) and not (values.min() >= 0 and values.max() < np.inf):
            with np.errstate(invalid="ignore"):
                good = ((abs(values) if signed else values) >= 0) & (abs(values) < np.inf)
            for e in np.flatnonzero(~good & (u != v))[:1]:
                shown = given[e] if isinstance(given, list) else values[e]
                raise self._bad_weight(u[e], v[e], shown, values[e])
            values = np.where(good, values, 0)
        return Edges(u, v, values)

    def _bad_weight(self, u: int, v: int, shown: Any, value: float) -> ValueError:
        a, b = (int(end) if self.keys is None else self.keys[end] for end in sorted((u, v)))
        if -np.inf < value < 0:
            fix = (
                "keep the positive ones with threshold(), or drop the signs with its absolute=True"
            )
        else:
            fix = "give every edge a finite number, or 0 for no edge"
        shown = shown.item() if isinstance(shown, np.generic) else shown
        return ValueError(f"the edge {a!r} -- {b!r} of {self.role} has the weight {shown!r}; {fix}")

    @cached_property
    def measured(self) -> tuple[Edges, Scale]:
        """The simple edges, with any weights in steps, and the scale of those."""
        written = self.written()
        if written.w is None:
            return Edges.simple(*written.ends), COUNTS
        return in_steps(*written.ends, written.w, self.role)

    def subgraph(self, vertices: list[int]) -> ig.Graph:
        """The subgraph on the ascending ``vertices``, in that order, with any attributes."""
        new_id = np.full(self.n, -1, np.int32)
        new_id[vertices] = np.arange(len(vertices))
        edges = self.written().renumbered(new_id)
        names = None if self.names is None else [self.names[v] for v in vertices]
        attributes = {key: [own[v] for v in vertices] for key, own in self.attributes().items()}
        return Plain(len(vertices), edges, names, self.title, attributes).to_igraph()

    def as_igraph(self) -> ig.Graph:
        return self.subgraph(list(range(self.n)))

    @cached_property
    def portable(self) -> GraphLike:
        """The graph, or an equal one if it would not come through pickling."""
        return self.graph

    def again(self, **changes: Any) -> Adapter:
        """The same graph for later use: without its edge arrays, and with nothing more to say."""
        other = copy.copy(self)
        other.__dict__.pop("measured", None)
        other.__dict__.update(changes, quiet=True)
        return other

    def _warn(self, text: str) -> None:
        if not self.quiet:
            warn(text)

    def _attribute(self, held: Any) -> str:
        """The edge attribute that is asked for, given those that the graph has."""
        if not isinstance(self.weights, str):
            raise TypeError(
                f"the weights of {self.role} must be True or the name of an edge attribute, not "
                f"{type(self.weights).__name__}; a sequence serves only for one igraph graph"
            )
        if self.weights not in held:
            raise ValueError(
                f"{self.role} has no edge attribute {self.weights!r}; it has {list(held)}. Name "
                "one of those, or read files with weights=True"
            )
        return self.weights

    def _directed(self, fix: str) -> ValueError:
        return ValueError(
            f"{self.role} is directed, and the method is defined on undirected graphs. {fix}"
        )


@dataclass(frozen=True, eq=False)
class Plain:
    """A graph as bare arrays: how a file's layer reaches the solver, and a result a report."""

    n: int
    edges: Edges
    names: list[Any] | None = None
    title: Any = None
    #: Those of the vertices, besides their names.
    attributes: Mapping[str, list[Any]] = field(default_factory=dict)
    parts: tuple[str, ...] = ()

    def to_igraph(self) -> ig.Graph:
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


class Arrays(Adapter):
    def __init__(self, graph: Plain, role: str, weights: Weights = None) -> None:
        super().__init__(graph, role, weights)
        self.n, self.names, self.title = graph.n, graph.names, graph.title
        self.parts = graph.parts

    def attributes(self) -> Mapping[str, list[Any]]:
        return dict(self.graph.attributes)

    def _rows(self) -> Rows:
        edges: Edges = self.graph.edges
        if self.weights is not None:
            self._attribute([] if edges.w is None else ["weight"])
        return *edges.ends, None if self.weights is None else edges.w


class Prepared(Adapter):
    """Another adapter's edges and names without its graph: cheap to reuse and to send away."""

    quiet = True

    def __init__(self, source: Adapter) -> None:
        super().__init__(None, source.role)
        self.n, self.filtered, self.keyed = source.n, source.filtered, source.keyed
        self.measured, self.names, self.keys = source.measured, source.names, source.keys

    def _rows(self) -> Rows:
        return *self.measured[0].ends, None
