"""Describe a set, and set our answer beside the baselines."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import numpy as np

from .. import baselines
from ..api.exact import dual_dwc
from ..api.heuristic import dual_dwc_average
from ..api.problem import vertex_ids
from ..connectivity.chooser import BackendChooser, Method
from ..network.adapters import GraphLike, Plain, Weights
from ..network.align import Network
from ..network.multiplex import Multiplex
from ..network.vertices import By
from ..results.description import describe_set
from ..results.table import Table
from ..runtime.progress import Progress
from ..runtime.validation import whole_number
from ..solver.vertex_sets import VertexSets
from .communities import leiden


def describe(
    G: GraphLike,
    H: GraphLike | Iterable[GraphLike],
    vertices: Any,
    *,
    by: By = None,
    weights: Weights = None,
    capacity: Weights = None,
) -> Table:
    """Give the statistics that Chen et al. report for a vertex set S, a row for each H.

    The keys are ``size``; ``min_degree``, ``max_degree``, ``mean_degree``, ``diameter``,
    ``triangles`` and ``mean_distance`` of H[S]; and ``edge_connectivity`` of G[S]. Distances are
    over connected pairs, and their mean is NaN if there is none. A figure that would take more
    than a few seconds is skipped and is ``None``, as is every figure of an empty set.

    :param vertices: ids or names, networkx node keys, or a result.
    :param by: ``"id"`` or ``"name"``, for integers that could be either.
    :param weights: make the three degrees strengths. Distances and triangles still count edges.
    :param capacity: make ``edge_connectivity`` the weight of the lightest cut.

    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> row = dwc.describe(ig.Graph.Ring(4), ig.Graph.Full(4), range(4))[0]
    >>> row["min_degree"], row["triangles"], row["edge_connectivity"]
    (3, 4, 2)
    """
    network = Network.of(G, H, weights, capacity)
    return describe_set(network, vertex_ids(network, vertices, by))


def compare(
    G: GraphLike,
    H: GraphLike | Iterable[GraphLike],
    ks: int | Iterable[int],
    *,
    average: bool = False,
    method: Method = "auto",
    progress: bool = False,
) -> Table:
    """Run :func:`dual_dwc` at each of ``ks``, then each baseline, and :func:`describe` the sets.

    Rows also have ``method``, ``k`` (``None`` for a baseline) and the ``seconds`` that the
    method took. The last method, ``Leiden``, is the multiplex community with the highest
    minimum degree in H. With several H, a method has one row for each, in their order.

    :param average: add rows at the end for :func:`dual_dwc_average`, which takes one H.

    >>> import igraph_dualdwc as dwc
    >>> G, H = dwc.datasets.block_model()
    >>> [row["method"] for row in dwc.compare(G, H, [4])]
    ['dual_dwc', 'BFF-MM', 'BFF-MA', 'BFF-AM', 'BFF-AA', 'k-CCO', 'DCS', 'Leiden']
    """
    ks = [whole_number("k", k, 1) for k in (ks if isinstance(ks, Iterable) else [ks])]
    network = Network.of(G, H)
    # Aligned once, so that no method's time has that, and nothing is warned of twice.
    graphs = G, *hs = [Plain(network.n, edges) for edges in network.multiplex.layers]
    runs: list[tuple[str, int | None, Callable[[], Iterable[int]]]] = [
        ("dual_dwc", k, partial(dual_dwc, G, hs, k, method=method)) for k in dict.fromkeys(ks)
    ]
    runs += [
        ("BFF-MM", None, partial(baselines.bff, graphs, "MM")),
        ("BFF-MA", None, partial(baselines.bff, graphs, "MA")),
        ("BFF-AM", None, partial(baselines.bff, graphs, "AM")),
        ("BFF-AA", None, partial(baselines.bff, graphs, "AA")),
        ("k-CCO", None, partial(baselines.connected_core, G, hs)),
        ("DCS", None, partial(baselines.densest_connected, G, hs)),
        ("Leiden", None, partial(_densest_community, network.multiplex)),
    ]
    runs += [
        ("dual_dwc_average", k, partial(dual_dwc_average, G, hs, k, method=method))
        for k in dict.fromkeys(ks if average else ())
    ]
    BackendChooser(method).uses_kernels()  # nor numba's start-up, where the method asks for it
    table = Table()
    with Progress(progress, "compare", "methods") as bar:
        for done, (name, k, run) in enumerate(runs):
            bar.report(done, len(runs), name)
            start = time.perf_counter()
            vertices = np.fromiter(run(), np.int64)
            seconds = time.perf_counter() - start
            for row in describe_set(network, vertices):
                table.append({"method": name, "k": k, **row, "seconds": seconds})
    return table


def _densest_community(whole: Multiplex) -> list[int]:
    membership = leiden(whole, seed=0)
    degree = whole.split_by_label(membership).h_levels()
    sets = (s for s in VertexSets.from_labels(whole.ids, membership) if len(s) > 1)
    return max(sets, key=lambda s: degree[s].min(), default=[])
