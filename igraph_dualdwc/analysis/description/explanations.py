"""The reason why a vertex is in an optimum, or is not."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from ...api.problem import DualProblem, vertex_ids
from ...connectivity.chooser import BackendChooser, Method
from ...docstrings import with_shared_parameters
from ...igraph_workarounds.signals import defer_signals
from ...network.adapters import GraphLike, Weights
from ...network.align import Network
from ...network.multiplex import Ints, Multiplex
from ...network.vertices import By
from ...results.table import Table, table_from_rows
from ...runtime.progress import Progress
from ...solver.hierarchy import decompose

_COLUMNS = "name", "reason", "dual_coreness", "k_edge_coreness", "coreness"


class Explanation(NamedTuple):
    """The table that `explain` returns, with the optimum that its reasons refer to."""

    rows: Table
    #: The highest minimum degree of any feasible set, or -1 if no set is feasible.
    optimum: float


@with_shared_parameters
def explain(
    G: GraphLike,
    H: GraphLike | Iterable[GraphLike],
    k: float,
    vertices: Any = None,
    *,
    by: By = None,
    weights: Weights = None,
    capacity: Weights = None,
    method: Method = "auto",
    progress: bool = False,
) -> Table:
    """Say why each vertex is in an optimum of :func:`dual_dwc`, or why it is not.

    Parameters
    ----------
    {G}
    {H}
    {k}
    vertices : vertex or iterable of vertices, optional
        The vertices to explain, as ids, names or networkx node keys. By default, all of them.
    {by}
    {weights}
    {capacity}
    {method}
    {progress}

    Returns
    -------
    Table
        A row for each vertex, in the order given, with these keys:

        ``name``
            The vertex's name, or its id if G has no names.
        ``reason``
            ``"inside"`` if it is in an optimum. Otherwise, what keeps it out: ``"G"`` if no
            k-edge-connected subgraph contains it; ``"H"`` if its coreness in H is below the
            optimum; ``"both"`` if each of these is true; and ``"together"`` if each graph alone
            would admit it, but not with the same vertices.
        ``dual_coreness``
            The highest minimum degree of a feasible set that contains it, or -1 if there is none.
        ``k_edge_coreness``
            The highest k for which a k-edge-connected subgraph of G contains it.
        ``coreness``
            Its coreness in H. With several H, it is the lowest over them.

    Raises
    ------
    ValueError
        If G does not have one of the `vertices`.

    See Also
    --------
    dual_coreness, k_edge_coreness : Two of the columns, as lists for all vertices.

    Examples
    --------
    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> G = ig.Graph.Formula("a-b-c-d-a, d-e, c-f-g-c")
    >>> H = ig.Graph.Formula("a:b:c:d:e - a:b:c:d:e, f-g")
    >>> dwc.explain(G, H, 2, ["a", "e", "f"])
    name  reason  dual_coreness  k_edge_coreness  coreness
    a     inside              3                2         4
    e     G                  -1                1         4
    f     H                   1                2         1
    """
    problem = DualProblem.of(G, H, k, weights=weights, capacity=capacity, method=method)
    network = problem.network
    if vertices is None:
        ids: Ints = np.arange(network.n, dtype=np.int64)
    else:
        ids = vertex_ids(network, vertices, by)
    return explain_vertices(network, problem.k, ids, problem.chooser, progress).rows


def explain_vertices(
    network: Network, k: float, ids: Ints, chooser: BackendChooser, progress: bool
) -> Explanation:
    """Explain the vertices with these ids in G."""
    multiplex, k_scale, d_scale = network.multiplex, network.k_scale, network.d_scale
    k_level = k_scale.level(k)
    with Progress(progress, "explain", "vertices") as bar:
        dual_coreness = decompose(chooser, multiplex, k_level, bar).coreness
        coreness_in_g = decompose(chooser, multiplex.only_g(), None, bar).coreness.clip(0)
        h_layers = range(1, len(multiplex.layers))
        coreness_in_h = np.min([_coreness(chooser, multiplex, h) for h in h_layers], axis=0)
    optimum = int(dual_coreness.max(initial=-1))

    excluded_by_g = coreness_in_g < k_level
    excluded_by_h = coreness_in_h < optimum
    reasons = np.select(  # the first condition that is true gives the reason
        [excluded_by_g & excluded_by_h, excluded_by_g, excluded_by_h, dual_coreness < optimum],
        ["both", "G", "H", "together"],
        default="inside",
    )
    rows = zip(
        network.names_of(ids.tolist()),
        reasons[ids].tolist(),
        d_scale.values(dual_coreness[ids]),
        k_scale.values(coreness_in_g[ids]),
        d_scale.values(coreness_in_h[ids]),
    )
    return Explanation(
        table_from_rows(_COLUMNS, rows), d_scale.value(optimum) if optimum >= 0 else -1
    )


def reason_in_words(network: Network, k: float, optimum: float, row: dict[str, Any]) -> str:
    """Return one row of the table in words."""
    g_name, h_names = network.captions[0], " and ".join(network.captions[1:])
    vertex, noun = row["name"], network.d_scale.noun
    if row["reason"] == "inside":
        return f"{vertex} is inside an optimum, with minimum {noun} {optimum} in {h_names}."

    excluded_by_g = f"{g_name} holds it only up to k = {row['k_edge_coreness']}, not {k}"
    excluded_by_h = (
        f"its coreness in {h_names} is {row['coreness']}, below the optimum of {optimum}"
    )
    causes = {
        "G": excluded_by_g,
        "H": excluded_by_h,
        "both": f"{excluded_by_g}, and {excluded_by_h}",
        "together": f"{g_name} and {h_names} would each let it in, but not with the same vertices",
    }
    text = f"{vertex} is out: {causes[row['reason']]}."
    if row["dual_coreness"] >= 0:
        text += f" The best set that holds it has minimum {noun} {row['dual_coreness']}."
    return text


def _coreness(chooser: BackendChooser, multiplex: Multiplex, layer: int) -> Ints:
    """Return each vertex's coreness in one layer, as a level."""
    edges = multiplex.layers[layer]
    if edges.w is not None:  # igraph's coreness does not take weights
        return decompose(chooser, multiplex.with_h_as_g(layer), 1).coreness.clip(0)
    graph = edges.to_igraph(multiplex.n)
    with defer_signals():
        return multiplex.scales[layer].levels(np.array(graph.coreness(), np.int64))
