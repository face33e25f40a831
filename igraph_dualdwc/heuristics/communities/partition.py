"""The communities of a multiplex: Leiden on the mean of its layers, with three corrections.

1. The resolution is raised for vertices with many edges, and lowered for those with few.
2. Members that only just belong to their community are left out.
3. Communities of hubs that the first correction has scattered are brought back.

``docs/several-sets.rst`` says what they gain.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ...network.multiplex import Edges, Ints
from .leiden import SparseMatrix, leiden_partition

# An edge that every layer has with full confidence weighs this many units. Sums of whole units
# are exact, so the order of the edges cannot change them. A billion edges still fit in an int64.
_FULL_WEIGHT = 1 << 30
# At a resolution of exactly 1, even a clique would gain nothing by being one community.
_MAX_RESOLUTION = 0.999
# Smaller scattered communities are mostly chance stars, which the correction is meant to remove.
_MIN_RESTORED_SIZE = 6


def find_communities(layers: Sequence[Edges], position: Ints, resolution: float) -> Ints:
    """Return each vertex's community, numbered from 0. A vertex that is in none is alone.

    The weights of the layers, if they have any, are between 0 and 1. ``position`` gives each
    vertex's place in the order of the search. That order is the only source of randomness.
    """
    resolution = min(resolution, _MAX_RESOLUTION)
    weights = _mean_of_layers(layers, position)
    if weights.nnz == 0:
        return position
    community = leiden_partition(weights, _sizes_by_strength(weights, resolution))
    community = _drop_weak_members(weights, community, resolution)
    return _restore_scattered(weights, community, resolution)[position]


def _mean_of_layers(layers: Sequence[Edges], position: Ints) -> SparseMatrix:
    """Return the mean of the adjacency matrices in units, with vertex v in row ``position[v]``."""
    from scipy import sparse

    n, layer_weight = len(position), _FULL_WEIGHT / len(layers)
    rows = Edges.concatenate([Edges(edges.u, edges.v, edges.weights) for edges in layers])
    units = np.rint(rows.weights * layer_weight).astype(np.int64)
    one_way = sparse.csr_array((units, (position[rows.u], position[rows.v])), shape=(n, n))
    weights = sparse.csr_array(one_way + one_way.T)
    weights.eliminate_zeros()
    return weights


def _equal_sizes(weights: SparseMatrix, resolution: float) -> Ints:
    """Return the sizes of the plain constant Potts model, whose product is the resolution.

    The product of two sizes is the weight that the pair needs in order to gain by being together.
    """
    size = max(math.isqrt(int(resolution * _FULL_WEIGHT)), 1)
    return np.full(weights.shape[0], size, np.int64)


def _sizes_by_strength(weights: SparseMatrix, resolution: float) -> Ints:
    """Return sizes that ask more of hubs than `_equal_sizes` does.

    An edge to a hub is weaker evidence than an edge between two vertices that have few others.
    So a size grows with the vertex's strength, by less than half either way. The range narrows as
    the resolution nears 1, so that a clique in all the layers always gains.
    """
    strength = weights @ np.ones(weights.shape[0], np.int64)
    mean_strength = int(strength.sum()) / np.count_nonzero(strength)
    excess = (strength - mean_strength) / (strength + mean_strength)  # between -1 and 1
    sizes = _equal_sizes(weights, resolution) * (1 + excess * (1 - resolution) / 2)
    return np.maximum(sizes.astype(np.int64), 1)


def _drop_weak_members(weights: SparseMatrix, community: Ints, resolution: float) -> Ints:
    """Leave out the members that only just belong, and split what that disconnects.

    A member's weight to the others must exceed the resolution times their number by a margin.
    Without one, chance edges make many small stars and paths, which are seldom real groups.
    """
    n = len(community)
    margin = min(resolution, 1 - resolution) / 2
    # Rounding each layer to units must not lift a member that exactly meets the bound above it.
    tolerance = 1e-6 * margin
    arcs = weights.tocoo()
    inside = Edges(arcs.row, arcs.col, arcs.data).inside(community)
    inside = inside.where(inside.u < inside.v)
    while True:
        community = inside.components(n)
        others = np.bincount(community)[community] - 1
        surplus = inside.strengths(n) / _FULL_WEIGHT - resolution * others
        is_firm = surplus > margin + tolerance
        is_kept = is_firm[inside.u] & is_firm[inside.v]
        if is_kept.all():
            return community
        inside = inside.where(is_kept)


def _restore_scattered(weights: SparseMatrix, community: Ints, resolution: float) -> Ints:
    """Bring back the communities of the plain model that the correction for hubs has scattered.

    A well-studied signalling pathway, for example, consists of hubs, and is too loose to meet
    their higher resolution. A community counts as scattered if most of its members have stayed
    with at most one of the others.
    """
    n = len(community)
    plain = leiden_partition(weights, _equal_sizes(weights, resolution), iterations=1)
    plain = _drop_weak_members(weights, plain, resolution)
    _, piece, piece_size = np.unique(
        plain.astype(np.int64) * n + community, return_inverse=True, return_counts=True
    )
    size = np.bincount(plain)
    scattered_members = np.bincount(plain, piece_size[piece] <= 2)
    is_restored = (size >= _MIN_RESTORED_SIZE) & (2 * scattered_members > size)
    combined = np.where(is_restored[plain], n + plain, community)
    # A community that has given up members to a restored one may no longer hold the others.
    return _drop_weak_members(weights, combined, resolution)
