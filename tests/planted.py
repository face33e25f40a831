"""Layers with planted groups, for the tests and the benchmark of the communities."""

import igraph as ig
import numpy as np


def planted_layers(count, size_range, densities, noise, seed):
    """Return a layer for each density, and `count` groups that leave out a sixth of the vertices.

    `noise` has each layer's mean number of random edges at a vertex. The layers share their hubs.
    """
    rng = np.random.default_rng(seed)
    sizes = np.exp(rng.uniform(*np.log(size_range), count)).astype(np.int64)
    n = int(1.2 * sizes.sum())
    groups = [np.sort(ids) for ids in np.split(rng.permutation(n), np.cumsum(sizes))[:-1]]
    activity = rng.lognormal(0, 0.6, n)
    layers = []
    for density, degree in zip(densities, noise, strict=True):
        edges = [rng.choice(n, (int(n * degree) // 2, 2), p=activity / activity.sum())]
        for group in groups:
            pairs = group[np.column_stack(np.triu_indices(len(group), 1))]
            weight = activity[pairs].prod(axis=1) ** 0.5
            edges.append(pairs[rng.random(len(pairs)) < density * weight / weight.mean()])
        layers.append(ig.Graph(n, np.concatenate(edges).tolist()).simplify())
    return layers, [group.tolist() for group in groups]
