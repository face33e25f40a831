"""The descriptions of parameters that several public functions share.

A docstring names one on a line of its own, as in ``{weights}``, and `with_shared_parameters`
replaces that line with the description, so that ``help()`` shows it in full.
"""

from __future__ import annotations

import re
import textwrap
from collections.abc import Callable
from typing import Any, TypeVar

Function = TypeVar("Function", bound=Callable[..., Any])

_DESCRIPTIONS = """
G : graph
    The graph in which the set must be well connected. A graph is an ``igraph.Graph``, a
    networkx or graph-tool graph, or a square adjacency matrix (numpy, scipy or pandas).
    It must be undirected. Loops are ignored, and the graph is never changed.
H : graph or sequence of graphs
    The graph in which the set should be dense. With several, a vertex's degree is its lowest
    over all of them. Vertices are matched to those of G by name if both graphs have names, and
    by position otherwise.
k : int or float
    The required edge connectivity in G: a whole number of at least 1. With `capacity`, it is
    the least weight of any cut, and may be any positive number.
containing : vertex or iterable of vertices, optional
    Vertices that the set must contain, as ids, names or networkx node keys.
by : {"id", "name"}, optional
    Whether integers that stand for vertices are ids or names. It is needed only where they
    could be either.
weights : bool, str or sequence of float, optional
    Use the strength in H (the total weight of a vertex's edges) in place of the degree. Give
    the name of an edge attribute; ``True`` for the attribute ``"weight"`` or the entries of a
    matrix; or, for one igraph graph, a weight for each edge. By default weights are ignored.
capacity : bool, str or sequence of float, optional
    Edge weights for G, given in the same ways as weights for H: an attribute name, ``True`` or
    a sequence. Every cut of the set must then weigh at least k. By default each edge counts as 1.
method : {"auto", "gomory_hu", "local_flow"}, default "auto"
    The algorithm that finds the cuts of G. It changes the running time and never the answer.
progress : bool, default False
    Whether to show a progress bar on standard error.
seed : int, numpy.random.Generator or None, default 0
    The source of randomness. An integer gives the same result with any `method` and number of
    workers, and on any machine whose numpy gives the same random streams. ``None`` takes a new
    seed from the operating system.
n_jobs : int, optional
    The number of joblib workers, or -1 for one on each core. By default the work runs in this
    process, unless a ``joblib.parallel_config`` block says otherwise.
ax : matplotlib.axes.Axes, optional
    The axes to draw on. By default a new figure is made.
color : str, optional
    The name of a vertex attribute to colour the vertices by.
palette : mapping, matplotlib.colors.Colormap or str, optional
    The colours for `color`: a mapping from each value to a colour, or a colormap or its name. By
    default up to seven values get a colour each, and more numbers get a scale.
layout : igraph.Layout, table, path or pair of str, optional
    The positions of all the vertices of G: the names of two vertex attributes, or a table of x and
    y. A table with names is matched by name, and a layout or an n x 2 array is in G's order. By
    default a set is laid out by its edges.
label : str, optional
    The name of a vertex attribute to write beside the vertices. By default, and where a vertex has
    no value, its name is written.
start : int, default 0
    The index of the first set to draw. A figure has at most 24 panels, so ``start=24`` draws the
    second page, on which the panels keep their numbers.
"""

#: Each description by the name of its parameter. A description starts on an unindented line.
SHARED_PARAMETERS = {
    description.partition(" :")[0]: description
    for description in re.split(r"\n(?=\S)", _DESCRIPTIONS.strip())
}


def with_shared_parameters(function: Function) -> Function:
    """Replace each line such as ``{weights}`` in the docstring with that parameter's description.

    The function itself is returned, with no wrapper around it.
    """

    def description(line: re.Match[str]) -> str:
        return textwrap.indent(SHARED_PARAMETERS[line["name"]], line["indent"])

    if function.__doc__:  # ``python -OO`` removes docstrings
        placeholder = r"(?m)^(?P<indent> *)\{(?P<name>\w+)\}$"
        function.__doc__ = re.sub(placeholder, description, function.__doc__)
    return function
