"""Choose the resolution at which the layers, each partitioned alone, agree best.

Groups that are too fine or too coarse are arbitrary pieces or unions of the real ones, and each
layer makes different ones. So the agreement peaks near the scale of the real groups. Here a
*number* is a resolution of the constant Potts model, as opposed to modularity.

The first choice is between small, dense groups at the default resolution, and the large, loose ones
of modularity. The agreement is noisy, so another number is chosen only if it is clearly better.
"""

from __future__ import annotations

import itertools
import math
from collections import defaultdict
from collections.abc import Callable, Sequence

import numpy as np

from ...network.multiplex import Edges, Ints, Mask, new_positions
from .agreement import adjusted_rand_index, partition_agreement
from .leiden import Leiden, modularity_node_weights, potts_node_weights
from .partition import MAX_RESOLUTION, Resolution, mean_of_layers, search_order

DEFAULT_RESOLUTION = 0.2

# The numbers that are tried: 0.7, 0.5, 0.3, 0.2, 0.15, 0.1, 0.07 and so on.
_LADDER = [step / 10**power for power in range(2, 8) for step in (70, 50, 30, 20, 15, 10)]
# Unrelated layers often reach an agreement this high.
_CHANCE_AGREEMENT = 0.03
# On fewer vertices than this, even perfect agreement is no evidence.
_MIN_VERTICES = 20
# Another number must raise the agreement by this much.
_CLEAR_GAIN = 0.1
# Numbers that reach this share of the best agreement count as equally good.
_NEARLY_BEST = 0.9
# Two partitions that agree this well have the same large groups.
_SAME_GROUPS = 0.6
# These limits bound the work on a large network.
_MAX_LAYERS = 5
_SAMPLE_EDGES = 50_000
_EDGE_BUDGET_FOR_REPEATS = 100_000
_MAX_REPEATS = 3
_FINALISTS = 3


def choose_resolution(
    layers: Sequence[Edges], rank: Ints, seed: int | None, find: Callable[[Resolution], Ints]
) -> Resolution:
    """Return a number or "modularity". ``find`` partitions the whole multiplex at a resolution."""
    n, floor = len(rank), density(len(rank), layers)
    heaviest = sorted(layers, key=_total_weight, reverse=True)[:_MAX_LAYERS]
    order = search_order(layers, rank)
    single_layers = [
        edges for layer in heaviest if (edges := mean_of_layers([layer], order)).size > 0
    ]
    if len(single_layers) < 2:
        return DEFAULT_RESOLUTION if floor < DEFAULT_RESOLUTION else "modularity"

    # A layer that is twice as dense as the mean is expected to have groups that are twice as dense.
    total_weight = _total_weight(*layers)
    factors = [_total_weight(layer) * len(layers) / total_weight for layer in single_layers]
    whole = _SeparateLayers(n, single_layers, factors, seed)
    sample = whole.induced(_sample_of_communities(whole, whole.measure("modularity")[0]))
    numbers = _measure_numbers(sample, floor)
    # Leiden is random, so the finalists are measured again where that is cheap.
    finalists = [DEFAULT_RESOLUTION, *sorted(numbers, key=sample.agreement)[-_FINALISTS:]]
    edge_count = sum(layer.size for layer in single_layers)
    for _ in range(min(_MAX_REPEATS, _EDGE_BUDGET_FOR_REPEATS // edge_count)):
        whole.measure("modularity")
        for number in dict.fromkeys(finalists):
            sample.measure(number)

    # The layers can agree more in a sample than in the whole, so the whole confirms any change.
    best_number = _best_number(sample, numbers)
    by_default = sample.agreement(DEFAULT_RESOLUTION) if floor < DEFAULT_RESOLUTION else 0
    by_modularity = whole.agreement("modularity")
    to_beat = max(by_default, by_modularity) + _CLEAR_GAIN
    if (
        sample.agreement(best_number) > to_beat
        and whole.remeasured_agreement(best_number) > to_beat
    ):
        return best_number
    if floor >= DEFAULT_RESOLUTION:
        return "modularity"
    if by_modularity <= max(by_default, _CHANCE_AGREEMENT):
        return DEFAULT_RESOLUTION
    if by_modularity <= whole.remeasured_agreement(DEFAULT_RESOLUTION):
        return DEFAULT_RESOLUTION
    # Modularity merges small groups. So the default is better if it finds the same large ones.
    is_same = adjusted_rand_index(find(DEFAULT_RESOLUTION), find("modularity")) >= _SAME_GROUPS
    return DEFAULT_RESOLUTION if is_same else "modularity"


def distance_from_default(resolution: float) -> float:
    """Return how many doublings or halvings lie between this resolution and the default."""
    return abs(math.log2(resolution / DEFAULT_RESOLUTION))


def density(n: int, layers: Sequence[Edges]) -> float:
    """Return the mean weight of a pair of vertices, in the mean of the layers."""
    return _total_weight(*layers) / len(layers) / max(n * (n - 1) // 2, 1)


def _total_weight(*layers: Edges) -> float:
    # The sums are exact, so the order of the edges cannot change them.
    return math.fsum(layer.size if layer.w is None else math.fsum(layer.w) for layer in layers)


class _SeparateLayers:
    """Layers on the same vertices, each of which is partitioned alone.

    A layer's resolution is the multiplex's, times the layer's entry in ``factors``.
    """

    def __init__(
        self, n: int, layers: Sequence[Edges], factors: Sequence[float], seed: int | None
    ) -> None:
        self.n, self.layers, self._factors, self._seed = n, layers, factors, seed
        self._has_edges = [layer.degrees(n) > 0 for layer in layers]
        # The seeds differ, so that equal layers do not agree merely by making the same choices.
        self._searches = [
            Leiden(n, layer, None if seed is None else seed + index)
            for index, layer in enumerate(layers)
        ]
        self._agreements: dict[Resolution, list[float]] = defaultdict(list)

    def induced(self, keep: Mask) -> _SeparateLayers:
        if keep.all():
            return self
        layers = [layer.renumbered(new_positions(keep)) for layer in self.layers]
        return _SeparateLayers(int(keep.sum()), layers, self._factors, self._seed)

    def measure(self, resolution: Resolution) -> list[Ints]:
        """Partition each layer once more, record how the partitions agree, and return them."""
        partitions = []
        for search, layer, factor in zip(self._searches, self.layers, self._factors):
            if resolution == "modularity":
                node_weights = modularity_node_weights(self.n, layer)
            else:
                node_weights = potts_node_weights(self.n, min(resolution * factor, MAX_RESOLUTION))
            partitions.append(search.partition(node_weights))
        for first, second in itertools.combinations(range(len(partitions)), 2):
            in_both = self._has_edges[first] & self._has_edges[second]
            if np.count_nonzero(in_both) >= _MIN_VERTICES:
                pair = partitions[first][in_both], partitions[second][in_both]
                self._agreements[resolution].append(partition_agreement(*pair))
        return partitions

    def agreement(self, resolution: Resolution) -> float:
        """Return the mean agreement of two layers, on the vertices that have edges in both."""
        measured = self._agreements[resolution]
        return sum(measured) / max(len(measured), 1)

    def remeasured_agreement(self, resolution: Resolution) -> float:
        """Return the `agreement` after one more measurement."""
        self.measure(resolution)
        return self.agreement(resolution)


def _measure_numbers(layers: _SeparateLayers, floor: float) -> list[float]:
    """Measure and return the numbers above ``floor``, down to the scale of modularity.

    At still lower numbers the layers would agree only on which vertices are in the giant component.
    """
    max_coarseness = _coarseness(layers.measure("modularity"))
    numbers = []
    for number in itertools.takewhile(lambda number: number > floor, _LADDER):
        partitions = layers.measure(number)
        if number < DEFAULT_RESOLUTION and _coarseness(partitions) >= max_coarseness:
            break
        numbers.append(number)
    return numbers


def _best_number(layers: _SeparateLayers, numbers: Sequence[float]) -> float:
    """Return the number that is nearest to the default, of those with nearly the best agreement."""
    best = max(map(layers.agreement, numbers), default=0)
    good = [number for number in numbers if layers.agreement(number) >= _NEARLY_BEST * best]
    return min(good, key=distance_from_default, default=DEFAULT_RESOLUTION)


def _sample_of_communities(whole: _SeparateLayers, community: Ints) -> Mask:
    """Return the vertices of some communities that have about `_SAMPLE_EDGES` edges in all.

    The constant Potts model finds about the same small groups there as in the whole network. The
    communities come from one layer alone, so choosing them does not make the layers agree.
    """
    degree = np.sum([layer.degrees(whole.n) for layer in whole.layers], axis=0)
    edge_counts = np.bincount(community, degree) / 2
    shuffled = np.random.default_rng(0).permutation(len(edge_counts))
    count = np.searchsorted(np.cumsum(edge_counts[shuffled]), _SAMPLE_EDGES, side="right") + 1
    return np.isin(community, shuffled[:count])


def _coarseness(partitions: Sequence[Ints]) -> float:
    """Return the mean size of the community that a vertex is in."""
    return float(np.mean([np.bincount(community)[community] for community in partitions]))
