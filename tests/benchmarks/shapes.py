"""Seeded dual networks on which the speed targets are stated.

Every shape takes a scale and returns ``(G, H, k)``. Scale 1 is the benchmark size, and the
number of edges grows linearly with it.
"""

import contextlib
import random

import igraph as ig
import numpy as np


@contextlib.contextmanager
def _seeded(seed):
    """igraph's generators draw from Python's ``random``."""
    state = random.getstate()
    random.seed(seed)
    yield
    random.setstate(state)


def _graph(n, edges, rng=None):
    """A simple graph; with ``rng``, one whose vertex order says nothing of its shape."""
    edges = np.asarray(edges, dtype=np.int64).reshape(-1, 2)
    if rng is not None:
        edges = rng.permutation(n)[edges]
    edges = np.sort(edges[edges[:, 0] != edges[:, 1]], axis=1)
    keys = np.unique(edges[:, 0] * n + edges[:, 1])
    return ig.Graph(n=n, edges=zip((keys // n).tolist(), (keys % n).tolist()))


def _shuffled_pair(n, g_edges, h_edges, seed):
    return tuple(_graph(n, e, np.random.default_rng(seed)) for e in (g_edges, h_edges))


def _cliques(count, size):
    one = np.array([(a, b) for a in range(size) for b in range(a)])
    return (one + size * np.arange(count)[:, None, None]).reshape(-1, 2)


def _heavy_tailed(scale, seed, related):
    rng = np.random.default_rng(seed)
    n = int(320_000 * scale)
    activity = (np.arange(n) + 400.0 * scale**0.5) ** -1.25
    layers = []
    for draws in (2_480_000, 3_680_000):
        weight = activity * rng.lognormal(0, 0.7, n)
        weight = weight if related else rng.permutation(weight)
        layers.append(rng.choice(n, (int(draws * scale), 2), p=weight / weight.sum()))
    return _shuffled_pair(n, *layers, seed)


def social(scale=1.0, seed=0):
    """Two layers with common hubs and deep cores, the size of a national Twitter crawl."""
    return *_heavy_tailed(scale, seed, related=True), 6


def unrelated(scale=1.0, seed=0):
    """The same sizes with no common hubs: the cores of H say little about the answer."""
    return *_heavy_tailed(scale, seed, related=False), 2


def geometric(scale=1.0, seed=0):
    """Points in a square, linked within a short range in G and a longer one in H."""
    n = int(100_000 * scale)
    layers = []
    for radius in (0.006, 0.008):
        with _seeded(seed):  # the same points in both layers
            layers.append(ig.Graph.GRG(n, radius / scale**0.5).get_edgelist())
    return *_shuffled_pair(n, *layers, seed), 6


def torus(scale=1.0, seed=0):
    """Exactly 4-edge-connected, with no slack anywhere. Answer: every vertex, degree 4."""
    side = int(300 * scale**0.5)
    edges = ig.Graph.Lattice([side, side]).get_edgelist()
    return *_shuffled_pair(side * side, edges, edges, seed), 4


def regular(scale=1.0, seed=0):
    """A random 10-regular G at k = 10 and a ring in H. Answer: every vertex, degree 2."""
    n = int(50_000 * scale)
    with _seeded(seed):
        g = ig.Graph.K_Regular(n, 10).get_edgelist()
    return *_shuffled_pair(n, g, ig.Graph.Ring(n).get_edgelist(), seed), 10


def ring(scale=1.0, seed=0):
    """The longest possible paths. Answer: every vertex, degree 2."""
    n = int(200_000 * scale)
    edges = ig.Graph.Ring(n).get_edgelist()
    return *_shuffled_pair(n, edges, edges, seed), 2


def clique_chain(scale=1.0, seed=0):
    """Five-cliques in a row, joined by two edges. Answer: every clique ties, degree 4."""
    count = int(20_000 * scale)
    start = 5 * np.arange(count - 1)
    edges = np.r_[_cliques(count, 5), np.c_[start, start + 5], np.c_[start + 1, start + 6]]
    return *_shuffled_pair(5 * count, edges, edges, seed), 3


def peel_cascade(scale=1.0, seed=0):
    """Each removal forces the next, in G and H by turns. Answer: a 5-clique, degree 4."""
    n = 5 + 2 * int(50_000 * scale)
    odd, even = np.arange(5, n, 2), np.arange(6, n, 2)

    def tie(vertices, count):
        return np.concatenate([np.c_[vertices, np.full(len(vertices), a)] for a in range(count)])

    g = np.r_[_cliques(1, 5), tie(odd, 2), tie(even, 1), np.c_[odd, even]]
    h = np.r_[_cliques(1, 5), tie(odd, 3), tie(even, 4), np.c_[even[:-1], odd[1:]]]
    return *_shuffled_pair(n, g, h, seed), 2


def cut_cascade(scale=1.0, seed=0):
    """Each cut uncovers the next. Answer: every five-clique ties, degree 4."""
    count = int(20_000 * scale)
    start = 5 * np.arange(1, count)
    links = np.c_[start[:-1], start[1:] + 1], np.c_[start + 2, np.zeros(count - 1, int)]
    edges = np.r_[_cliques(count, 5), links[0], links[1]]
    return *_shuffled_pair(5 * count, edges, edges, seed), 3


# The shapes below each aim at one weak spot of the engine.


def _same(n, edges, k, seed):
    return *_shuffled_pair(n, edges, edges, seed), k


def _tori(count, side):
    one = np.array(ig.Graph.Lattice([side, side]).get_edgelist())
    return (one + side * side * np.arange(count)[:, None, None]).reshape(-1, 2)


def strip(scale=1.0, seed=0):
    """A long thin tube, which contraction cannot shrink. Answer: every vertex, degree 4."""
    length = int(25_000 * scale)
    return _same(4 * length, ig.Graph.Lattice([length, 4]).get_edgelist(), 4, seed)


def band(scale=1.0, seed=0):
    """A ring with each vertex tied to the next ten. Answer: every vertex, degree 20."""
    v = np.arange(int(100_000 * scale))
    edges = np.concatenate([np.c_[v, np.roll(v, step)] for step in range(1, 11)])
    return _same(len(v), edges, 20, seed)


def clique_ring(scale=1.0, seed=0):
    """Five-cliques in a ring, whole only the long way round. Answer: every vertex, degree 4."""
    count = int(20_000 * scale)
    start = 5 * np.arange(count)
    links = np.c_[start, np.roll(start, 1) + 2], np.c_[start + 1, np.roll(start, 1) + 3]
    return _same(5 * count, np.r_[_cliques(count, 5), links[0], links[1]], 4, seed)


def nested_cuts(scale=1.0, seed=0):
    """Halves joined by two edges, all the way down. Answer: every six-clique ties, degree 5."""
    count = int(16_384 * scale)
    block = np.arange(1, count)
    other = block & (block - 1)
    links = np.c_[6 * block, 6 * other + 2], np.c_[6 * block + 1, 6 * other + 3]
    return _same(6 * count, np.r_[_cliques(count, 6), links[0], links[1]], 3, seed)


def stars(scale=1.0, seed=0):
    """Three hubs share all the leaves. Answer: every vertex, degree 3."""
    leaves = np.arange(3, int(100_000 * scale))
    edges = np.concatenate([np.c_[leaves, np.full(len(leaves), hub)] for hub in range(3)])
    return _same(len(leaves) + 3, edges, 3, seed)


def near_complete(scale=1.0, seed=0):
    """A clique less a matching, at its full connectivity. Answer: every vertex, degree n - 2."""
    n = 2 * int(750 * scale**0.5)
    u, v = np.triu_indices(n, 1)
    return _same(n, np.c_[u, v][u // 2 != v // 2], n - 2, seed)


def triangles(scale=1.0, seed=0):
    """A hundred thousand components. Answer: every triangle ties, degree 2."""
    count = int(100_000 * scale)
    return _same(3 * count, _cliques(count, 3), 2, seed)


def pendant_tori(scale=1.0, seed=0):
    """Small tori that hang by three edges from a large one. Answer: every torus, degree 4."""
    large = max(int(100 * scale), 1)  # in units of a small one
    count = 9 * large
    rng = np.random.default_rng(seed)
    own = np.repeat(100 * np.arange(count), 3) + np.tile([0, 33, 66], count)
    links = np.c_[own, 100 * count + rng.integers(100 * large, size=3 * count)]
    middle = np.array(ig.Graph.Lattice([4 * large, 25]).get_edgelist())
    edges = np.r_[_tori(count, 10), middle + 100 * count, links]
    return _same(100 * (count + large), edges, 4, seed)


def torus_cascade(scale=1.0, seed=0):
    """Each cut uncovers the next, and no piece contracts. Answer: every torus, degree 4."""
    count = int(1_000 * scale)
    start = 100 * np.arange(1, count)
    hub = np.arange(count - 1) % 100
    links = np.c_[start[:-1], start[1:] + 1], np.c_[start + 33, hub], np.c_[start + 66, hub]
    return _same(100 * count, np.concatenate([_tori(count, 10), *links]), 4, seed)


def hub_cascade(scale=1.0, seed=0):
    """A cascade at a high k, where every piece hangs on the same hubs. Answer: degree 20."""
    count, k = int(4_800 * scale), 20
    start = (k + 1) * np.arange(1, count)
    links = [np.c_[start + 2 + hub, np.full(count - 1, hub)] for hub in range(k - 2)]
    edges = np.concatenate([_cliques(count, k + 1), np.c_[start[:-1], start[1:] + 1], *links])
    return _same((k + 1) * count, edges, k, seed)


def mixed_cascade(scale=1.0, seed=0):
    """A cut in G starves a vertex in H, whose removal opens the next cut in G.

    Answer: every five-clique ties, degree 4.
    """
    count = int(16_000 * scale)
    start = 5 * np.arange(1, count)
    hinge = 5 * count + np.arange(count - 2)  # holds on to the next clique, and leans on this one
    hub = np.zeros(count - 2, int)
    g = [np.c_[start, np.zeros(count - 1, int)], np.c_[hinge, hub], np.c_[hinge, hub + 1]]
    g += [np.c_[hinge, start[1:] + 1], np.c_[hinge, start[1:] + 2]]
    h = [np.c_[hinge, start[:-1] + corner] for corner in range(4)]
    cliques = _cliques(count, 5)
    g, h = np.concatenate([cliques, *g]), np.concatenate([cliques, *h])
    return *_shuffled_pair(6 * count - 2, g, h, seed), 3


SHAPES = {
    shape.__name__: shape
    for shape in (
        social, unrelated, geometric, torus, regular, ring, clique_chain, peel_cascade,
        cut_cascade, strip, band, clique_ring, nested_cuts, stars, near_complete, triangles,
        pendant_tori, torus_cascade, hub_cascade, mixed_cascade,
    )
}  # fmt: skip


def known_answer(name, G):
    """The optimum, the vertices in all optima, and their number, where the shape proves them."""
    n = G.vcount()
    return {
        "torus": (4, n, 1),
        "regular": (2, n, 1),
        "ring": (2, n, 1),
        "clique_chain": (4, n, n // 5),
        "peel_cascade": (4, 5, 1),
        "cut_cascade": (4, n, n // 5),
        "strip": (4, n, 1),
        "band": (20, n, 1),
        "clique_ring": (4, n, 1),
        "nested_cuts": (5, n, n // 6),
        "stars": (3, n, 1),
        "near_complete": (n - 2, n, 1),
        "triangles": (2, n, n // 3),
        "pendant_tori": (4, n, n // 100 - n // 1000 + 1),
        "torus_cascade": (4, n, n // 100),
        "hub_cascade": (20, n, n // 21),
        "mixed_cascade": (4, 5 * (n + 2) // 6, (n + 2) // 6),
    }.get(name)


def weighted_random(edges, seed=0):
    """Two unrelated random graphs of mean degree 20, with log-normal weights."""
    rng, n = np.random.default_rng(seed), edges // 10
    pair = [_graph(n, rng.integers(n, size=(edges, 2))) for _ in range(2)]
    for graph in pair:
        graph.es["weight"] = rng.lognormal(0, 1, graph.ecount()).tolist()
    return pair


def connectome(n, seed=0):
    """Two complete, weighted graphs: fibres that fall off with distance, and correlations."""
    rng, (u, v) = np.random.default_rng(seed), np.triu_indices(n, 1)
    place, g, h = rng.random((n, 3)), ig.Graph.Full(n), ig.Graph.Full(n)
    distance = np.linalg.norm(place[u] - place[v], axis=1)
    g.es["weight"] = (np.exp(-distance / 0.08) * rng.lognormal(0, 1, len(u))).tolist()
    noise, systems = rng.normal(size=(n, 200)), rng.normal(size=(7, 200))
    signal = noise + systems[rng.integers(7, size=n)] * rng.random((n, 1))
    h.es["weight"] = np.abs(np.corrcoef(signal))[u, v].tolist()
    return g, h
