"""How well two partitions of the same vertices agree: at most 1, and about 0 by chance.

A vertex that is alone adds nothing, so equal partitions reach 1 only if they have no such vertex.
Partitions that put all the vertices together, or all apart, have the agreement 0.
"""

from __future__ import annotations

import numpy as np

from ...network.multiplex import Ints


def partition_agreement(first: Ints, second: Ints) -> float:
    """Return the mean of an index that counts pairs and one that counts vertices.

    The first alone would depend almost only on the largest communities.
    """
    return (adjusted_rand_index(first, second) + _adjusted_dice_index(first, second)) / 2


def adjusted_rand_index(first: Ints, second: Ints) -> float:
    """Return Hubert and Arabie's index."""
    in_both, in_first, in_second = (float(count.sum()) for count in _companions(first, second))
    expected = in_first * in_second / max(len(first) * (len(first) - 1), 1)
    return _above_chance(in_both, expected, (in_first + in_second) / 2)


def _adjusted_dice_index(first: Ints, second: Ints) -> float:
    """Return `_dice_index`, corrected for chance by one fixed shuffle of the vertices."""
    expected = _dice_index(first, np.random.default_rng(0).permutation(second))
    return _above_chance(_dice_index(first, second), expected, len(first))


def _dice_index(first: Ints, second: Ints) -> float:
    """Return the sum of the Dice coefficients of each vertex's two sets of companions."""
    in_both, in_first, in_second = _companions(first, second)
    return float(np.sum(2 * in_both / np.maximum(in_first + in_second, 1)))


def _companions(first: Ints, second: Ints) -> tuple[Ints, ...]:
    """Count the others in each vertex's community: in both partitions, the first and the second."""
    _, both = np.unique(first.astype(np.int64) << 32 | second, return_inverse=True)
    return tuple(np.bincount(labels)[labels] - 1 for labels in (both, first, second))


def _above_chance(observed: float, expected: float, highest: float) -> float:
    return (observed - expected) / (highest - expected) if highest > expected else 0
