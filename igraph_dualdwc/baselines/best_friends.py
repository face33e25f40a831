"""Best Friends Forever: sets that are dense in all layers, with no demand on connectivity."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Literal, get_args

import numpy as np

from ..network.adapters import GraphLike, adapt_all
from ..network.align import Network
from ..network.multiplex import Edges, Multiplex
from . import greedy

Variant = Literal["MM", "MA", "AM", "AA"]


def bff(graphs: Iterable[GraphLike], variant: Variant) -> list[int]:
    """Find a set that is dense in all ``graphs`` (Semertzidis et al. 2019).

    The first letter of ``variant`` says how the layers are combined, the second how a layer's
    degrees are: by Minimum or by Average. Of equally good sets, the larger is returned.

    ``"MM"``
        Exact, by peeling.
    ``"AA"``
        Exact: a densest subgraph of the layers' sum, by maximum flows.
    ``"MA"``, ``"AM"``
        NP-hard. The best set seen while peeling by lowest and by mean layer degree, so never
        worse than the whole graph or the ``"MM"`` set.

    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> G = ig.Graph.Full(4) + ig.Graph.Ring(5)
    >>> dwc.baselines.bff([G, G], "MM")
    [0, 1, 2, 3]
    """
    if variant not in get_args(Variant):
        choices = ", ".join(map(repr, get_args(Variant)))
        raise ValueError(f"variant must be one of {choices}, not {variant!r}")
    whole = Network(adapt_all(graphs, "graphs")).multiplex
    if whole.n < 2:
        return []
    if variant == "AA":
        return _densest(Multiplex.of(whole.n, Edges.concatenate(list(whole.layers))))
    layers = [greedy.neighbour_lists(whole.n, edges) for edges in whole.layers]
    candidates = []
    for score in (min,) if variant == "MM" else (min, sum):
        order = greedy.peeling_order(layers, score)
        if variant == "MA":
            fewest = np.min([greedy.edges_left(edges, order) for edges in whole.layers], axis=0)
            worth = fewest / np.arange(whole.n, 0, -1)
        else:
            lowest = np.array([greedy.min_degrees_left(layer, order) for layer in layers])
            worth = lowest.min(axis=0) if variant == "MM" else lowest.sum(axis=0)
        step = int(np.argmax(worth))
        candidates.append((worth[step], -step, sorted(order[step:])))
    return max(candidates, key=lambda candidate: candidate[:2])[2]


def _densest(summed: Multiplex) -> list[int]:
    """The largest set with the most edges a vertex, by Dinkelbach's steps on Goldberg's cut."""
    # The best core is half as dense as the optimum or more, which prunes most of the graph.
    edges = summed.layers[0]
    cores = np.array(edges.to_igraph(summed.n).coreness())
    edge_cores = np.minimum(cores[edges.u], cores[edges.v])
    edges_in = np.cumsum(np.bincount(edge_cores, minlength=cores.max() + 1)[::-1])
    reached = (edges_in / np.cumsum(np.bincount(cores)[::-1])).max()
    summed = summed.induced(cores >= reached)
    while summed.size:
        denser = summed.induced(_best_side(summed))
        if denser.n == summed.n:
            break
        summed = denser  # the optimum lies inside, since the best sets nest as density rises
    return list(summed.ids.tolist())


def _best_side(summed: Multiplex) -> np.ndarray:
    """The largest set S that maximises ``edges(S) - density * |S|``, at the present density."""
    n, m, edges = summed.n, summed.size, summed.layers[0]
    gain = n * edges.degrees(n) - 2 * m  # all is scaled by 2n, so that capacities are whole
    terminals = Edges(np.where(gain > 0, n, n + 1).astype(np.int32), np.arange(n, dtype=np.int32))
    graph = Edges.concatenate([edges, terminals]).to_igraph(n + 2)
    # igraph's sink side is what can still reach the sink, so the source side is the largest.
    side = np.array(graph.maxflow(n, n + 1, [n] * m + np.abs(gain).tolist()).membership)
    return np.asarray(side[:n] == side[n])
