"""Right answers by means that share no code with the package."""

import itertools
import json
from fractions import Fraction

import networkx as nx

from .conftest import SHARED


def answers(name):
    """The rows of an answer file; none without the shared folder, which skips their tests."""
    if SHARED is None:
        return []
    return [json.loads(line) for line in (SHARED / "answers" / name).read_text().splitlines()]


def in_order(sets):
    return sorted((sorted(s) for s in sets), key=lambda s: (-len(s), s))


def to_networkx(graph):
    result = nx.Graph()
    result.add_nodes_from(range(graph.vcount()))
    result.add_edges_from((u, v) for u, v in graph.get_edgelist() if u != v)
    return result


def subsets(n, smallest=2):
    for size in range(smallest, n + 1):
        yield from map(frozenset, itertools.combinations(range(n), size))


def degrees(graph, vertices):
    inside = set(vertices)
    return [len((set(graph.neighbors(v)) - {v}) & inside) for v in vertices]


class BruteForce:
    """The edge connectivity and minimum degree of every subset, from the definitions."""

    def __init__(self, G, Hs):
        self.n = n = G.vcount()
        edges = {(1 << u) | (1 << v) for u, v in G.get_edgelist() if u != v}
        inside = [sum(edge & mask == edge for edge in edges) for mask in range(1 << n)]
        self.values = {}
        for s in subsets(n):
            mask = side = sum(1 << v for v in s)
            cut = len(edges)
            while side := (side - 1) & mask:
                cut = min(cut, inside[mask] - inside[side] - inside[mask ^ side])
            if cut:
                self.values[s] = cut, min(min(degrees(H, s)) for H in Hs)

    def feasible(self, k):
        return {s: d for s, (cut, d) in self.values.items() if cut >= k}

    @staticmethod
    def maximal(sets):
        return in_order(s for s in sets if not any(s < other for other in sets))

    def components(self, k, d):
        return self.maximal([s for s, own in self.feasible(k).items() if own >= d])

    def optimum(self, k, containing=(), within=None):
        sets = {
            s: d
            for s, d in self.feasible(k).items()
            if s >= set(containing) and (within is None or s <= set(within))
        }
        best = max(sets.values(), default=None)
        return best, self.maximal([s for s, d in sets.items() if d == best])

    def coreness(self, k):
        sets = self.feasible(k)
        return [max((d for s, d in sets.items() if v in s), default=-1) for v in range(self.n)]

    def peaks(self, k):
        sets = self.feasible(k)
        return [
            (d, s)
            for d in range(self.n, -1, -1)
            for s in self.components(k, d)
            if not any(other <= set(s) and own > d for other, own in sets.items())
        ]


class WeightedBruteForce(BruteForce):
    """The same in fractions, for whichever graphs have a ``weight``."""

    def __init__(self, G, Hs):
        def edges(graph):
            weights = graph.es["weight"] if graph.es.attributes() else [1] * graph.ecount()
            return [(u, v, Fraction(str(w))) for (u, v), w in zip(graph.get_edgelist(), weights)]

        def across(edges, one, other):
            return sum(w for u, v, w in edges if {u, v} & one and {u, v} & other)

        self.n, self.values = G.vcount(), {}
        g, hs = edges(G), [edges(H) for H in Hs]
        for s in subsets(self.n):
            first, *rest = s
            sides = (
                {first, *more} for r in range(len(rest)) for more in itertools.combinations(rest, r)
            )
            if cut := min(across(g, side, s - side) for side in sides):
                strength = min(across(h, {v}, s - {v}) for h in hs for v in s)
                self.values[s] = float(cut), float(strength)

    def peaks(self, k):
        sets = self.feasible(k)
        return [
            (d, s)
            for d in sorted(set(sets.values()), reverse=True)
            for s in self.components(k, d)
            if max(own for other, own in sets.items() if other <= set(s)) == d
        ]


def algorithm_1(G, Hs, k):
    """The paper's algorithm, on networkx graphs. Returns the optimum and its maximal sets."""
    best, optima = None, []
    pending = [set(G)]
    while pending:
        for part in nx.k_edge_subgraphs(G.subgraph(pending.pop()).copy(), k):
            if len(part) < 2:
                continue
            d = min(degree for H in Hs for _, degree in H.subgraph(part).degree)
            if best is None or d > best:
                best, optima = d, []
            if d == best:
                optima.append(part)
            core, size = set(part), None
            while core and len(core) != size:
                size = len(core)
                for H in Hs:
                    core = set(nx.k_core(H.subgraph(core), d + 1))
            if core:
                pending.append(core)
    return best, in_order(optima)
