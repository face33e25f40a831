"""What the search for communities takes from the caller's graphs: confidences and an order."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..network.align import Network
from ..network.arguments import asks_for_weights
from ..network.multiplex import Edges, Ints


def layers_for_partition(network: Network, confidence: Any) -> list[Edges]:
    """Return each layer's edges, with confidences from 0 to 1 as weights if it has them."""
    # The confidences come first, so that a bad one is reported before anything else.
    confidences = _confidences_by_layer(network, confidence) if asks_for_weights(confidence) else {}
    return [
        confidences.get(layer, Edges(edges.u, edges.v))
        for layer, edges in enumerate(network.multiplex.layers)
    ]


def _confidences_by_layer(network: Network, confidence: Any) -> dict[int, Edges]:
    """Return the weighted edges of each layer that has the attribute, by the layer's index."""
    attribute = "weight" if confidence is True else confidence
    if not isinstance(attribute, str):
        raise TypeError(
            "confidence must be True or the name of an edge attribute, not "
            f"{type(attribute).__name__}"
        )
    layers = [i for i, adapter in enumerate(network.adapters) if adapter.has_weights(attribute)]
    if not layers and network.multiplex.size > 0:
        raise ValueError(
            f"no layer has the edge attribute {attribute!r} to take the confidence from. Name an "
            "attribute that a layer has, or read files with weights=True"
        )
    return {layer: _confidences(network, layer, attribute) for layer in layers}


def _confidences(network: Network, layer: int, attribute: str) -> Edges:
    """Return one layer's edges on the ids of G, with the attribute scaled to at most 1."""
    try:
        edges = network.adapters[layer].quiet_copy(weights=attribute).scaled_edges.edges
    except ValueError as error:
        raise ValueError(f"{attribute!r} cannot serve as the confidence: {error}") from None
    ids_in_g = network.ids_in_g[layer]
    if ids_in_g is not None:
        edges = edges.renumbered(ids_in_g)
    return Edges(edges.u, edges.v, edges.weights / edges.weights.max(initial=1))


def rank_by_name(network: Network) -> Ints:
    """Return each vertex's place in the sorted order of the names, or its id if there are none."""
    rank = np.arange(network.n, dtype=np.int64)
    names: list[Any] | None = network.first.names
    if names is None:
        return rank
    if set(map(type, names)) not in ({str}, {int}):
        names = [_sort_key(name) for name in names]
    ids_by_name = sorted(range(network.n), key=names.__getitem__)
    rank[ids_by_name] = np.arange(network.n, dtype=np.int64)
    return rank


def _sort_key(name: Any) -> tuple[int, Any]:
    """Return a key by which names of any mixture of types can be sorted."""
    if isinstance(name, int | np.integer):
        return 0, int(name)
    if isinstance(name, str):
        return 1, name
    if isinstance(name, frozenset):  # the order in which a set prints differs between processes
        return 2, sorted(map(_sort_key, name))
    return 3, repr(name)
