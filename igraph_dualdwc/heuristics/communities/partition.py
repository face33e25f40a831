"""The communities of a multiplex: Leiden on the mean of its layers.

Modularity is optimised as it is. The constant Potts model gets three corrections:

1. The resolution is raised for vertices with many edges, and lowered for those with few.
2. Members that are weakly attached to their community are left out.
3. Communities of hubs that the first correction has broken up are restored.

``docs/validation.rst`` says what they gain.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from ...network.multiplex import Edges, Ints
from .leiden import Leiden, modularity_node_weights, potts_node_weights

#: The resolution of the constant Potts model, or the word that asks for modularity instead.
Resolution = float | Literal["modularity"]

# Weights are rounded to multiples of this, a power of two. Their sums are then exact, so the order
# of the layers and edges cannot change them.
_WEIGHT_PRECISION = 2.0**-30
# At a resolution of exactly 1, even a clique would gain nothing by being one community.
MAX_RESOLUTION = 0.999
# Smaller scattered communities are mostly a hub with a few accidental neighbours. The first
# correction is meant to remove those.
_MIN_RESTORED_SIZE = 6
# Further iterations improve the large communities of modularity. They hardly change small, dense
# ones, so the constant Potts model gets only one.
_MODULARITY_ITERATIONS = 3
# With fewer edges than this, a network fits in the processor's cache in any order.
_MIN_EDGES_TO_REORDER = 200_000


def find_communities(
    layers: Sequence[Edges], rank: Ints, resolution: Resolution, seed: int | None
) -> Ints:
    """Return each vertex's community, numbered from 0. A left-out vertex gets its own number.

    The weights of the layers, if they have any, are between 0 and 1. The search numbers the
    vertices by `search_order`, so its result depends on the ranks and the seed, but not on the ids.
    """
    n, rank = len(rank), search_order(layers, rank)
    edges = mean_of_layers(layers, rank)
    if edges.size == 0:
        return rank
    leiden = Leiden(n, edges, seed)
    if resolution == "modularity":
        return leiden.partition(modularity_node_weights(n, edges), _MODULARITY_ITERATIONS)[rank]
    resolution = min(resolution, MAX_RESOLUTION)
    community = leiden.partition(_node_weights_by_strength(n, edges, resolution))
    community = _drop_weak_members(edges, community, resolution)
    return _restore_scattered(leiden, edges, community, resolution)[rank]


def search_order(layers: Sequence[Edges], rank: Ints) -> Ints:
    """Return each vertex's number in the search: by degree in a large network, and then by rank.

    Most edges end at a hub, so Leiden is faster if the hubs lie together in memory.
    """
    if sum(layer.size for layer in layers) < _MIN_EDGES_TO_REORDER:
        return rank
    degree = np.sum([layer.degrees(len(rank)) for layer in layers], axis=0)
    return np.argsort(np.lexsort((rank, -degree))).astype(np.int32)


def mean_of_layers(layers: Sequence[Edges], rank: Ints) -> Edges:
    """Return the sorted edges of the mean of the layers, with vertex v renumbered as its rank."""
    edges = Edges.concatenate([Edges(layer.u, layer.v, layer.weights) for layer in layers])
    weights = np.rint(edges.weights / len(layers) / _WEIGHT_PRECISION) * _WEIGHT_PRECISION
    mean = Edges.simple(rank[edges.u], rank[edges.v], weights)
    return mean.where(mean.weights > 0)


def _node_weights_by_strength(n: int, edges: Edges, resolution: float) -> NDArray[np.float64]:
    """Return node weights that ask more of hubs than `potts_node_weights` does.

    An edge to a hub is weaker evidence than an edge between two vertices that have few others.
    So a weight grows with the vertex's strength, by less than half either way. The range narrows as
    the resolution nears 1, so that a clique in all the layers always gains.
    """
    strength = edges.strengths(n)
    mean_strength = strength.sum() / np.count_nonzero(strength)
    excess = (strength - mean_strength) / (strength + mean_strength)  # between -1 and 1
    correction: NDArray[np.float64] = 1 + excess * (1 - resolution) / 2
    return potts_node_weights(n, resolution) * correction


def _drop_weak_members(edges: Edges, community: Ints, resolution: float) -> Ints:
    """Leave out the weakly attached members, and split what that disconnects.

    A member's weight to the others must exceed the resolution times their number by a margin.
    Without one, chance edges make many small stars and paths, which are seldom real groups.
    """
    n = len(community)
    margin = min(resolution, 1 - resolution) / 2
    # Rounding the weights must not lift a member that exactly meets the bound above it.
    tolerance = 1e-6 * margin
    inside = edges.inside(community)
    while True:
        community = inside.components(n)
        others = np.bincount(community)[community] - 1
        surplus = inside.strengths(n) - resolution * others
        is_firm = surplus > margin + tolerance
        is_kept = is_firm[inside.u] & is_firm[inside.v]
        if is_kept.all():
            return community
        inside = inside.where(is_kept)


def _restore_scattered(leiden: Leiden, edges: Edges, community: Ints, resolution: float) -> Ints:
    """Bring back the communities of the plain model that the correction for hubs has scattered.

    A well-studied signalling pathway, for example, consists of hubs, and is too loose to meet
    their higher resolution. A community counts as scattered if most of its members have stayed
    with at most one of the others.
    """
    n = len(community)
    plain = leiden.partition(potts_node_weights(n, resolution))
    plain = _drop_weak_members(edges, plain, resolution)
    _, piece, piece_size = np.unique(
        plain.astype(np.int64) * n + community, return_inverse=True, return_counts=True
    )
    size = np.bincount(plain)
    scattered_members = np.bincount(plain, piece_size[piece] <= 2)
    is_restored = (size >= _MIN_RESTORED_SIZE) & (2 * scattered_members > size)
    combined = np.where(is_restored[plain], n + plain, community)
    # A community that has given up members to a restored one may no longer hold the others.
    return _drop_weak_members(edges, combined, resolution)
