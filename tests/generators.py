"""Seeded random inputs."""

import functools
import itertools
import random

import igraph as ig

from .oracles import BruteForce


def gnp(rng, vertices, p):
    return [pair for pair in itertools.combinations(vertices, 2) if rng.random() < p]


def shuffled(rng, n, *edge_lists):
    new = rng.sample(range(n), n)
    return [ig.Graph(n, [(new[u], new[v]) for u, v in edges]) for edges in edge_lists]


@functools.cache
def small_case(seed):
    """G, one or two H, and their brute force. Every other G has a planted thin cut."""
    rng = random.Random(seed)
    n = rng.randint(2, 9)
    if seed % 2 and n >= 6:
        left, right = range(n // 2), range(n // 2, n)
        across = rng.sample(list(itertools.product(left, right)), rng.randint(0, 4))
        g = gnp(rng, left, 0.95) + gnp(rng, right, 0.95) + across
    else:
        g = gnp(rng, range(n), rng.uniform(0.25, 0.95))
    hs = [gnp(rng, range(n), rng.uniform(0.3, 0.9)) for _ in range(rng.choice([1, 1, 2]))]
    G, *Hs = shuffled(rng, n, g, *hs)
    return G, Hs, BruteForce(G, Hs)


def _piece(rng, first, k):
    """A graph that is about k-edge-connected: dense, or a circulant that resists contraction."""
    if rng.random() < 0.5:
        vertices = range(first, first + rng.randint(k + 1, 2 * k + 4))
        return vertices, gnp(rng, vertices, rng.uniform(0.8, 1))
    size = 2 * rng.randint(k + 1, k + 7)
    steps = [*range(1, k // 2 + 1), *[size // 2] * (k % 2)]
    edges = [(first + v, first + (v + step) % size) for v in range(size) for step in steps]
    return range(first, first + size), edges


def planted_case(seed, pieces=8):
    """Pieces tied to earlier ones by k - 1, k or k + 1 edges, so that cuts uncover cuts."""
    rng = random.Random(seed)
    k = rng.randint(2, 5)
    blocks, g, h, n = [], [], [], 0
    for _ in range(rng.randint(2, pieces)):
        vertices, edges = _piece(rng, n, k)
        n += len(vertices)
        for _ in range(k + rng.choice([-1, -1, 0, 1]) if blocks else 0):
            other = rng.choice([blocks[0], blocks[-1], rng.choice(blocks)])
            edges.append((rng.choice(vertices), rng.choice(other)))
        blocks.append(vertices)
        g += edges
        h += gnp(rng, vertices, rng.uniform(0.3, 0.9))
    h += gnp(rng, range(n), 2 / n)
    return *shuffled(rng, n, g, h), k


def cascade_case(seed, pieces=14):
    """Pieces that hang on a core and on the next piece, so that they fall one after another."""
    rng = random.Random(seed)
    k = rng.randint(3, 4)
    core = range(12 * k)
    g, h, n = gnp(rng, core, 0.3), gnp(rng, core, 0.2), len(core)
    previous = None
    for _ in range(pieces):
        vertices, edges = _piece(rng, n, k)
        n += len(vertices)
        ties = k - 2 + (rng.random() < 0.1)
        g += edges + [(v, rng.choice(core)) for v in rng.sample(vertices, ties)]
        h += gnp(rng, vertices, 0.6)
        if previous:
            g.append((rng.choice(vertices), rng.choice(previous)))
            h += [(rng.choice(vertices), rng.choice(previous)) for _ in range(6)]
        previous = vertices
    return *shuffled(rng, n, g, h), k
