"""Find the ids of the vertices that a caller gives as ids, names or vertex objects."""

from __future__ import annotations

import difflib
import sys
from collections.abc import Hashable, Iterable
from typing import Any, Literal

import igraph as ig
import numpy as np

from ..runtime.listing import listed
from ..runtime.user_warnings import warn
from ..runtime.validation import is_integer
from .adapters import Adapter, GraphToolAdapter
from .align import check_unique
from .multiplex import Ints

#: Whether integers that stand for vertices are ids or names. None leaves that to be inferred.
By = Literal["id", "name"] | None

# A message lists at most this many vertices, and counts the rest.
_MAX_LISTED = 50
# A search for similar names reads every name in the graph, so it is made for only this many.
_MAX_SEARCHED = 5


def ids_of(graph: Adapter, vertices: Any, by: By = None, *, skip_unknown: bool = False) -> Ints:
    """Return the distinct ids of one vertex or of several, in the order given.

    Names that the graph lacks are all reported in one ``ValueError``. With ``skip_unknown`` they
    are left out and reported in one warning, so the result may be empty. An id that is out of
    range is always an error.
    """
    if by not in (None, "id", "name"):
        raise ValueError(f'by must be "id", "name" or None, not {by!r}')
    vertices = [vertices] if _is_one_vertex(graph, vertices) else list(vertices)
    if not vertices:
        return np.empty(0, np.int64)

    id_of_key = {key: i for i, key in enumerate(graph.keys or ()) if isinstance(key, Hashable)}
    if by is None:
        numbers_are_names = _integers_are_names(graph, id_of_key, vertices, skip_unknown)
    else:
        numbers_are_names = by == "name"
    if by == "name":
        id_of_key.update(_ids_by_digits(id_of_key, vertices))

    ids, names, unknown_names = [], [], []
    for vertex in vertices:
        is_number = isinstance(vertex, (int, float, np.number, np.bool_))
        if _is_vertex_object(vertex):
            ids.append(_id_of_object(graph, vertex))
        elif by == "id" or (is_number and not numbers_are_names):
            ids.append(_checked_integer(vertex, by))
        elif graph.keys is None and is_integer(vertex) and 0 <= vertex < graph.n:
            # Without names, a result's ``.names`` holds ids, and they must be accepted back.
            ids.append(int(vertex))
        else:
            names.append(vertex)
            if vertex in id_of_key:
                ids.append(id_of_key[vertex])
            else:
                unknown_names.append(vertex)

    ids = list(dict.fromkeys(ids))
    _check_in_range(graph, ids)
    if names:
        check_unique(graph)
    if unknown_names:
        _report_unknown(graph, list(dict.fromkeys(unknown_names)), skip_unknown)
    return np.array(ids, np.int64)


def _ids_by_digits(id_of_key: dict[Hashable, int], vertices: list[Any]) -> dict[Hashable, int]:
    """Return the id for each integer that is no name, but whose digits are one, as in a file."""
    integers = [vertex for vertex in vertices if is_integer(vertex) and vertex not in id_of_key]
    return {number: id_of_key[str(number)] for number in integers if str(number) in id_of_key}


def _is_vertex_object(vertex: Any) -> bool:
    """Return whether this is igraph's or graph-tool's ``Vertex``."""
    graph_tool_vertex: Any = getattr(sys.modules.get("graph_tool"), "VertexBase", ())
    return isinstance(vertex, (ig.Vertex, graph_tool_vertex))


def _is_one_vertex(graph: Adapter, vertices: Any) -> bool:
    """Return whether the argument is one vertex, as opposed to a collection of vertices."""
    if isinstance(vertices, (str, bytes)) or _is_vertex_object(vertices):
        return True
    if not isinstance(vertices, (Iterable, ig.VertexSeq)):
        return True
    # A name may itself be iterable: a tuple, or any hashable object in networkx.
    if graph.keyed:
        return vertices in graph.graph
    return isinstance(vertices, tuple) and graph.keys is not None and vertices in graph.keys


def _integers_are_names(
    graph: Adapter, id_of_key: dict[Hashable, int], vertices: list[Any], skip_unknown: bool
) -> bool:
    """Infer whether the integers among the vertices are names, as opposed to ids.

    By default they are names in a networkx graph and ids in any other. They are also names if
    they cannot all be ids. If both readings fit and give different sets, the caller is warned.
    """
    default = graph.keyed
    integers = [vertex for vertex in vertices if is_integer(vertex)]
    known_names = [integer for integer in integers if integer in id_of_key]
    if not known_names and not default and all(0 <= integer < graph.n for integer in integers):
        # An integer is never taken for its digits, but the caller may have meant them.
        id_of_key = _ids_by_digits(id_of_key, integers)
        known_names = list(id_of_key)
    if not known_names:
        return default
    if not all(0 <= integer < graph.n for integer in integers):
        # Some integer cannot be an id. If each known name equals its vertex's id, both readings
        # select the same vertices, so the default is kept.
        return default or any(id_of_key[name] != name for name in known_names)

    names_fit = skip_unknown or len(known_names) == len(integers)
    if names_fit and {id_of_key[name] for name in known_names} != set(known_names):
        example = next(name for name in known_names if id_of_key[name] != name)
        taken, other = ("name", "id") if default else ("id", "name")
        warn(
            f"{example} is the name of one vertex of G and the id of another, and was taken "
            f'as the {taken}. Say by="{other}" or by="{taken}": a result has ids in .vertices '
            "and names in .names"
        )
    return default


def _checked_integer(vertex: Any, by: By) -> int:
    if not is_integer(vertex):
        expected = "an integer id" if by else "an integer id or a name"
        raise TypeError(f"a vertex is {expected}, not {vertex!r}")
    return int(vertex)


def _check_in_range(graph: Adapter, ids: list[int]) -> None:
    out_of_range = [i for i in ids if not 0 <= i < graph.n]
    if out_of_range:
        raise ValueError(
            f"G has {graph.n} vertices, so none has the id {_listed(out_of_range)}; give a name "
            'as G spells it, with by="name" if it is a number'
        )


def _id_of_object(graph: Adapter, vertex: Any) -> int:
    """Return the id of an igraph or graph-tool ``Vertex``, which must belong to the graph."""
    if isinstance(vertex, ig.Vertex):
        index = vertex.index
        vertex_id = index if vertex.graph is graph.graph else None
    else:
        index = int(vertex)
        vertex_id = graph.id_of(vertex) if isinstance(graph, GraphToolAdapter) else None
    if vertex_id is None:
        raise ValueError(f"vertex {index} is not from G; give its name instead")
    return int(vertex_id)


def _report_unknown(graph: Adapter, unknown: list[Any], skip_unknown: bool) -> None:
    """Raise one error, or issue one warning, for all the names that the graph lacks."""
    if graph.names is None:
        raise ValueError(
            f"G has no vertex names, so none is named {_listed(unknown)}; give integer ids"
        )
    message = f"G has no vertex named {_listed(unknown)}"
    if skip_unknown and len(unknown) == 1:
        message += ", so that name was left out"
    elif skip_unknown:
        message += f", so those {len(unknown):,} names were left out"
    if graph.names:
        message += "; " + _spelling_hint(graph.names, unknown)
    if any(is_integer(name) for name in unknown):
        message += '. If these are ids, say by="id"'
    if not skip_unknown:
        raise ValueError(message)
    warn(message)


def _spelling_hint(names: list[Hashable], unknown: list[Any]) -> str:
    """Return a clause with the graph's names that are closest to the unknown ones."""
    names_by_spelling: dict[str, list[Hashable]] = {}
    for name in names:
        names_by_spelling.setdefault(str(name).casefold(), []).append(name)

    close_spellings: list[str] = []
    matches_each = 3 if len(unknown) == 1 else 1
    for name in unknown[:_MAX_SEARCHED]:
        spelling = str(name).casefold()
        close_spellings += difflib.get_close_matches(spelling, names_by_spelling, matches_each)

    if close_spellings:
        opening, spellings = "the closest are", list(dict.fromkeys(close_spellings))
    else:
        opening, spellings = "its names look like", list(names_by_spelling)[:3]
    examples = [repr(name) for spelling in spellings for name in names_by_spelling[spelling][:9]]
    return f"{opening} {', '.join(examples)}"


def _listed(vertices: list[Any]) -> str:
    """Return the vertices as text such as ``'a', 'b' or 'c'``."""
    return listed(vertices, _MAX_LISTED, conjunction="or")
