"""One subject of a cohort: a snapshot of a graph that can tell whether it was given twice."""

from __future__ import annotations

import hashlib
import weakref
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...network.adapters import Adapter, GraphLike, PreparedAdapter, Weights, adapt, adapt_each

#: Returns the object that it refers to, or None once that object has been freed.
Reference = Callable[[], Any]


class _StackPosition(NamedTuple):
    """Where a matrix lies in a stacked array. Each indexing of a stack makes a new object."""

    address: int
    stack: Reference


class Subject:
    """A graph's edges and vertex names, as they were when the caller handed the graph over.

    They are copied at once, because a generator may refill one object for every subject.
    ``as_g`` and ``as_h`` are the graph in its two roles, which differ only in their weights.
    """

    def __init__(self, as_g: Adapter, as_h: Adapter) -> None:
        self.as_g = PreparedAdapter(as_g)
        self.as_h = self.as_g if as_h is as_g else PreparedAdapter(as_h)
        #: What error messages call the subject, such as ``first[3]``.
        self.role = as_g.role
        #: The graph's own name, such as that of the file it was read from, or "" if it has none.
        self.name = "" if as_g.title is None else str(as_g.title)
        self.vertex_count = as_g.n
        #: None if the vertices are known only by their positions.
        self.vertex_names: list[Hashable] | None = as_g.keys
        #: A hash of the edges by vertex id, without weights. For a numpy matrix, it is a hash of
        #: the entries' bytes.
        self.edge_digest = _edge_digest(as_g)
        self._weight_digests = {
            str(adapter.weights): _digest(adapter.scaled_edges[0].weights)
            for adapter in (as_g, as_h)
            if adapter.weights is not None
        }
        self._graph = _reference_to(as_g.graph)
        self._stack_position = _stack_position(as_g.graph)

    def has_equal_graph(self, other: Subject) -> bool:
        """Return whether the two have the same edges, and the same weights where both use them.

        Graphs that list their vertices in different orders count as different.
        """
        if self.vertex_names and other.vertex_names and self.vertex_names != other.vertex_names:
            return False  # the digests are of vertex ids, which stand for other names here
        shared_weights = self._weight_digests.keys() & other._weight_digests.keys()
        return self.edge_digest == other.edge_digest and all(
            self._weight_digests[key] == other._weight_digests[key] for key in shared_weights
        )

    def is_same_object(self, other: Subject) -> bool:
        """Return whether the two came from one object that did not change in between."""
        if self is other:
            return True
        return _refer_to_one_object(self._graph, other._graph) and self.has_equal_graph(other)

    def is_same_slice(self, other: Subject) -> bool:
        """Return whether the two came from one unchanged matrix of one stacked array."""
        ours, theirs = self._stack_position, other._stack_position
        if ours is None or theirs is None or ours.address != theirs.address:
            return False
        return _refer_to_one_object(ours.stack, theirs.stack) and self.has_equal_graph(other)


def subjects_of(
    graphs: Iterable[GraphLike], role: str, *, capacity: Weights, weights: Weights
) -> list[Subject]:
    """Return a subject for each graph. It uses ``capacity`` as G, and ``weights`` as H.

    ``role`` is what error messages call the list, such as ``"first"``.
    """
    subjects = []
    for as_g in adapt_each(graphs, role, capacity):
        as_h = adapt(as_g.graph, as_g.role, weights)
        weights_are_name_or_flag = isinstance(weights, str | bool | None)
        if weights_are_name_or_flag and str(as_h.weights) == str(as_g.weights):
            as_h = as_g
        subjects.append(Subject(as_g, as_h))
    return subjects


def subjects_in_one_role(graphs: Iterable[GraphLike], role: str, weights: Weights) -> list[Subject]:
    """Return a subject for each graph, where the graphs serve only as G or only as H."""
    return [Subject(adapter, adapter) for adapter in adapt_each(graphs, role, weights)]


def names_of(subjects: Sequence[Subject]) -> list[str] | None:
    """Return the subjects' names, or None if a name is missing or occurs twice."""
    names = [subject.name for subject in subjects]
    return names if all(names) and len(set(names)) == len(names) else None


def _reference_to(graph: GraphLike) -> Reference:
    """Return a weak reference if possible, so that a generator's graphs can be freed."""
    try:
        return weakref.ref(graph)
    except TypeError:
        return lambda: graph


def _refer_to_one_object(one: Reference, other: Reference) -> bool:
    target = one()
    return target is not None and target is other()


def _stack_position(graph: GraphLike) -> _StackPosition | None:
    if not isinstance(graph, np.ndarray) or graph.base is None:
        return None
    return _StackPosition(graph.ctypes.data, _reference_to(graph.base))


def _edge_digest(adapter: Adapter) -> bytes:
    """Return a hash of the graph's edges that is the same whether or not weights are used."""
    if isinstance(adapter.graph, np.ndarray):
        # A matrix without zeros, such as one of correlations, is a complete graph. Only the
        # entries tell two such matrices apart, so the entries are hashed.
        return _digest(adapter.graph)
    unweighted = adapter if adapter.weights is None else adapter.quiet_copy(weights=None)
    return _digest(np.array(unweighted.scaled_edges[0].ends))


def _digest(array: NDArray[Any]) -> bytes:
    return hashlib.sha1(np.ascontiguousarray(array).tobytes(), usedforsecurity=False).digest()
