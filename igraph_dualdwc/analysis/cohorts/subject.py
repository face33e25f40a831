"""One subject of a cohort: a snapshot of a graph that can tell whether it was given twice."""

from __future__ import annotations

import hashlib
import itertools
import weakref
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...io.source import bids
from ...network.adapters import Adapter, GraphLike, PreparedAdapter, Weights, adapt, adapt_each
from ...network.lookup import Items, name_key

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

    def __init__(self, as_g: Adapter, as_h: Adapter, key: Hashable = None) -> None:
        self.as_g = PreparedAdapter(as_g)
        self.as_h = self.as_g if as_h is as_g else PreparedAdapter(as_h)
        #: What error messages call the subject, such as ``first[3]``.
        self.role = as_g.role
        #: Its key in the caller's mapping, or else the graph's own name, or else "".
        self.name = next((str(name) for name in (key, as_g.title) if name is not None), "")
        #: What messages about a table call it.
        self.label = self.name or self.role
        self._path = as_g.path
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

    def aliases(self) -> list[str]:
        """Return the labels that a table may use for the subject, most specific first.

        Examples are data/ill/s1.csv, data/ill/s1, ill/s1.csv, ill/s1, s1.csv and s1. The BIDS label
        in the name comes last.
        """
        if not self._path:
            return [self.name, *bids.labels_in(self.name)]
        path = Path(self._path)
        is_whole_file = path.name.startswith(self.name) or self.name == self._path
        names = [path.name, self.name] if is_whole_file else [self.name]
        places = [path, *path.parents, path.resolve().parent]
        prefixes = [text for place in places for text in (place.as_posix(), place.name, place.stem)]
        qualified = [f"{prefix}/{name}" for prefix in prefixes for name in names]
        return [*qualified, *names, *bids.labels_in(self.name)]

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
        """Return whether the two came from one object that did not change in between.

        One matrix of a stacked array counts as one object, however it was reached.
        """
        if self is other:
            return True
        is_same = _refer_to_one_object(self._graph, other._graph) or self._is_same_slice(other)
        return is_same and self.has_equal_graph(other)

    def _is_same_slice(self, other: Subject) -> bool:
        ours, theirs = self._stack_position, other._stack_position
        if ours is None or theirs is None or ours.address != theirs.address:
            return False
        return _refer_to_one_object(ours.stack, theirs.stack)


def subjects_of(
    graphs: Iterable[GraphLike], role: str, *, capacity: Weights, weights: Weights
) -> list[Subject]:
    """Return a subject for each graph. It uses ``capacity`` as G, and ``weights`` as H.

    ``role`` is what error messages call the list, such as ``"first"``.
    """
    subjects = []
    for key, as_g in _adapters(graphs, role, capacity):
        as_h = adapt(as_g.graph, as_g.role, weights)
        weights_are_name_or_flag = isinstance(weights, str | bool | None)
        if weights_are_name_or_flag and str(as_h.weights) == str(as_g.weights):
            as_h = as_g
        subjects.append(Subject(as_g, as_h, key))
    return subjects


def subjects_in_one_role(graphs: Iterable[GraphLike], role: str, weights: Weights) -> list[Subject]:
    """Return a subject for each graph, where the graphs serve only as G or only as H."""
    return [Subject(adapter, adapter, key) for key, adapter in _adapters(graphs, role, weights)]


def _adapters(graphs: Any, role: str, weights: Weights) -> Iterable[tuple[Hashable, Adapter]]:
    """Return an adapter for each graph, with its key in a mapping or a labelled Series."""
    if hasattr(graphs, "iloc") and graphs.ndim == 1 and graphs.index.is_unique:
        graphs = graphs.to_dict() if all(isinstance(key, str) for key in graphs.index) else graphs
    if isinstance(graphs, Mapping):
        return zip(graphs, adapt_each(list(graphs.values()), role, weights))
    return zip(itertools.repeat(None), adapt_each(graphs, role, weights))


def items_of(*groups: Sequence[Subject]) -> Items:
    """Return the subjects of some groups in the form with which a table's rows are matched."""
    subjects = [subject for group in groups for subject in group]
    are_named = all(map(names_of, groups))
    return Items(
        "subjects",
        [subject.label for subject in subjects],
        are_named=are_named,
        how_to_name="give each group as a dict from names to graphs",
        aliases=[list(map(name_key, each.aliases())) if are_named else [] for each in subjects],
    )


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
