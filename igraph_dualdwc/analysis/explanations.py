"""Why a vertex is in the optimum, or not."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from ..api.problem import vertex_ids
from ..connectivity.chooser import BackendChooser, Method
from ..network.adapters import GraphLike, Weights
from ..network.align import Network
from ..network.arguments import checked_k
from ..network.multiplex import Ints, Multiplex
from ..network.vertices import By
from ..results.table import Table, of_columns
from ..runtime.interrupts import defer_signals
from ..runtime.progress import Progress
from ..solver.hierarchy import decompose

_COLUMNS = "name", "reason", "dual_coreness", "k_edge_coreness", "coreness"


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
    """Say why each of ``vertices``, or every vertex, is in an optimum of :func:`dual_dwc` or not.

    The ``reason`` is ``"inside"``; or the vertex is kept out by ``"G"`` (no k-edge-connected
    subgraph holds it), by ``"H"`` (its coreness there is below the optimum), by ``"both"``, or by
    the two ``"together"`` (each alone would let it in). ``dual_coreness`` is the best minimum
    degree of a feasible set that holds it, or -1. ``k_edge_coreness`` and ``coreness`` are the most
    that G alone and H alone allow it; for a collection, the least over each H.

    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> G = ig.Graph.Formula("a-b-c-d-a, d-e, c-f-g-c")
    >>> H = ig.Graph.Formula("a:b:c:d:e - a:b:c:d:e, f-g")
    >>> dwc.explain(G, H, 2, ["a", "e", "f"])
    name  reason  dual_coreness  k_edge_coreness  coreness
    a     inside              3                2         4
    e     G                  -1                1         4
    f     H                   1                2         1
    """
    k = checked_k(k, capacity)
    network = Network.of(G, H, weights, capacity)
    ids = np.arange(network.n) if vertices is None else vertex_ids(network, vertices, by)
    return explained(network, k, ids, BackendChooser(method), progress)[0]


def explained(
    network: Network, k: float, ids: Ints, chooser: BackendChooser, progress: bool
) -> tuple[Table, float]:
    """The table, and the optimum; -1 if there is none."""
    whole, level_k, scale = network.multiplex, network.k_scale.level(k), network.d_scale
    with Progress(progress, "explain", "vertices") as bar:
        dual = decompose(chooser, whole, level_k, bar).coreness
        in_g = decompose(chooser, whole.only_g(), None, bar).coreness.clip(0)[ids]
        hs = range(1, len(whole.layers))
        in_h = np.min([_coreness(chooser, whole, h) for h in hs], axis=0)[ids]
    optimum = dual.max(initial=-1)
    by_g, by_h = in_g < level_k, in_h < optimum
    reason = np.select(
        [by_g & by_h, by_g, by_h, dual[ids] < optimum], ["both", "G", "H", "together"], "inside"
    )
    figures = scale.values(dual[ids]), network.k_scale.values(in_g), scale.values(in_h)
    rows = zip(network.names_of(ids.tolist()), reason.tolist(), *figures)
    return of_columns(_COLUMNS, rows), scale.values(np.array([optimum]))[0]


def sentence(network: Network, k: float, optimum: float, row: dict[str, Any]) -> str:
    """One row of the table in words."""
    (g, *hs), noun, name = network.captions, network.d_scale.noun, row["name"]
    h = " and ".join(hs)
    by_g = f"{g} holds it only up to k = {row['k_edge_coreness']}, not {k}"
    by_h = f"its coreness in {h} is {row['coreness']}, below the optimum of {optimum}"
    reasons = {
        "G": by_g,
        "H": by_h,
        "both": f"{by_g}, and {by_h}",
        "together": f"{g} and {h} would each let it in, but not with the same vertices",
    }
    if row["reason"] == "inside":
        return f"{name} is inside an optimum, with minimum {noun} {optimum} in {h}."
    best = f" The best set that holds it has minimum {noun} {row['dual_coreness']}."
    return f"{name} is out: {reasons[row['reason']]}.{best * (row['dual_coreness'] >= 0)}"


def _coreness(chooser: BackendChooser, whole: Multiplex, h: int) -> Ints:
    """For each vertex, the level of the highest core of this one layer that holds it."""
    if whole.layers[h].w is not None:  # igraph's cores know no weights
        return decompose(chooser, whole.without_g(h), 1).coreness.clip(0)
    graph = whole.layers[h].to_igraph(whole.n)
    with defer_signals():
        return whole.scales[h].levels(np.array(graph.coreness(), np.int64))
