"""Find the vertices that a caller means, by id, name or object."""

from __future__ import annotations

import difflib
import sys
from collections.abc import Hashable, Iterable
from functools import cached_property
from typing import Any, Literal

import igraph as ig
import numpy as np

from ..runtime.user_warnings import warn
from ..runtime.validation import is_integer
from .adapters import Adapter, GraphTool
from .align import check_unique
from .multiplex import Ints

By = Literal["id", "name"] | None


def ids_of(graph: Adapter, vertices: Any, by: By = None) -> Ints:
    """Turn one vertex or several, as the caller gives them, into distinct ids."""
    if by not in (None, "id", "name"):
        raise ValueError(f'by must be "id", "name" or None, not {by!r}')
    finder = _Finder(graph)
    if (
        isinstance(vertices, (str, bytes))
        or _is_object(vertices)
        or not isinstance(vertices, (Iterable, ig.VertexSeq))
        or (isinstance(vertices, tuple) and graph.keys is not None and vertices in graph.keys)
        or (graph.keyed and vertices in graph.graph)
    ):
        vertices = [vertices]
    vertices = list(vertices)
    by_name = by == "name" if by else finder.integers_are_names(vertices)
    return np.array([*dict.fromkeys(finder.find(v, by_name, by) for v in vertices)], np.int64)


def _is_object(vertex: Any) -> bool:
    return isinstance(vertex, (ig.Vertex, getattr(sys.modules.get("graph_tool"), "VertexBase", ())))


class _Finder:
    def __init__(self, graph: Adapter) -> None:
        self.graph = graph

    @cached_property
    def id_by_key(self) -> dict[Hashable, int]:
        return {k: i for i, k in enumerate(self.graph.keys or ()) if isinstance(k, Hashable)}

    def integers_are_names(self, vertices: list[Any]) -> bool:
        """networkx's are keys and the others' ids, unless only names fit. Warn if both do."""
        usual = self.graph.keyed
        integers = [v for v in vertices if is_integer(v)]
        if not integers or not all(v in self.id_by_key for v in integers):
            return usual
        if not all(0 <= v < self.graph.n for v in integers):
            return True
        if {self.id_by_key[v] for v in integers} != set(integers):
            example = next(v for v in integers if self.id_by_key[v] != v)
            taken, other = ("name", "id") if usual else ("id", "name")
            warn(
                f"{example} is the name of one vertex of G and the id of another, and was taken "
                f'as the {taken}. Say by="{other}" or by="{taken}": a result has ids in .vertices '
                "and names in .names"
            )
        return usual

    def find(self, vertex: Any, by_name: bool, by: By) -> int:
        if _is_object(vertex):
            return self._of_object(vertex)
        if by_name or (by is None and not isinstance(vertex, (int, float, np.number, np.bool_))):
            return self._of_name(vertex)
        if not is_integer(vertex):
            raise TypeError(
                f"a vertex is an integer id{'' if by else ' or a name'}, not {vertex!r}"
            )
        if not 0 <= vertex < self.graph.n:
            raise ValueError(
                f"G has {self.graph.n} vertices, so none has the id {vertex}; give a name as G "
                'spells it, with by="name" if it is a number'
            )
        return int(vertex)

    def _of_object(self, vertex: Any) -> int:
        graph = self.graph
        if isinstance(vertex, ig.Vertex):
            if vertex.graph is graph.graph:
                return int(vertex.index)
            raise ValueError(f"vertex {vertex.index} is not from G; give its name instead")
        if isinstance(graph, GraphTool):
            place = int(np.searchsorted(graph.indices, int(vertex)))
            if place < graph.n and graph.indices[place] == int(vertex):
                # A view and the graph under it share their vertices, and nothing else does.
                owners: Any = graph.graph, getattr(graph.graph, "base", graph.graph)
                if any(vertex.graph_ptr() == g.vertex(int(vertex)).graph_ptr() for g in owners):
                    return place
        raise ValueError(f"vertex {int(vertex)} is not from G; give its name instead")

    @cached_property
    def _unique(self) -> dict[Hashable, int]:
        check_unique(self.graph)
        return self.id_by_key

    def _of_name(self, name: Any) -> int:
        if self.graph.keys is None and is_integer(name) and 0 <= name < self.graph.n:
            return int(name)  # what .names gives for such a graph
        if self.graph.names is None and name not in self.id_by_key:
            raise ValueError(f"G has no vertex names, so {name!r} names none; give integer ids")
        if name in self._unique:
            return self._unique[name]
        spelled: dict[str, list[Hashable]] = {}
        for known in self._unique:
            spelled.setdefault(str(known).casefold(), []).append(known)
        close = difflib.get_close_matches(str(name).casefold(), spelled, n=3)
        hint = "the closest are" if close else "its names look like"
        shown = ", ".join(
            repr(own) for text in close or list(spelled)[:3] for own in spelled[text][:9]
        )
        ids = '. If these are ids, say by="id"' if is_integer(name) else ""
        raise ValueError(f"G has no vertex named {name!r}; {hint} {shown}{ids}")
