"""Make feasible sets of an order of the vertices, and improve them by single moves."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ...connectivity.chooser import BackendChooser
from ...network.multiplex import Ints, Mask, Multiplex

# Dropping one vertex may leave others short in G. A longer chain than this seldom pays.
_LONGEST_CHAIN = 12
# Where dropping by degrees alone breaks a cut, so many drops are checked one by one.
_MOST_CHECKS = 30


class Found(NamedTuple):
    density: Fraction
    ids: Ints


NOTHING = Found(Fraction(-1), np.empty(0, np.int32))


def best_of(*sets: Found) -> Found:
    return max(sets, key=lambda own: (own.density, len(own.ids)))


class Moves:
    def __init__(self, chooser: BackendChooser, graph: Multiplex, k: int) -> None:
        self._chooser, self._graph, self._k = chooser, graph, k
        self._need = int(graph.scales[0].demand(k))

    def repaired(self, keep: Mask) -> Found:
        """The densest of the k-edge-connected subgraphs among these vertices."""
        part = self._graph.induced(keep)
        label = self._chooser.feasible_sets(part, self._k, 0)
        part, label = part.split_by_label(label), label[label >= 0]
        if not part.n:
            return NOTHING
        size, h = np.bincount(label), part.layers[1]
        weight = np.zeros(len(size), np.int64)
        np.add.at(weight, label[h.u], h.weights)
        own = label[(weight[label] / size[label]).argmax()]
        return Found(Fraction(int(weight[own]), int(size[own])), part.ids[label == own])

    def bridged(self, keep: Mask) -> Found:
        """The same, after adding vertices that tie the other parts to the largest.

        The relaxation sees only degrees in G, so what it favours can lie in several parts.
        """
        graph, g = self._graph, self._graph.layers[0]
        side = self._chooser.feasible_sets(graph, self._k, 0, np.where(keep, 0, -1))
        sides = side[side >= 0]
        if not len(sides) or sides.min() == sides.max():
            return NOTHING
        main = sides[np.bincount(sides)[sides].argmax()]
        near, far = np.concatenate(g.ends), side[np.concatenate(g.ends[::-1])]
        at_main = np.bincount(near[far == main], minlength=graph.n) > 0
        bridge = (side[near] < 0) & at_main[near] & (far >= 0) & (far != main)
        near, far = near[bridge], far[bridge]
        order = np.lexsort((near, -self._strengths(keep)[1][near], far))
        near, far, keep = near[order], far[order], keep.copy()
        enough = -(-self._need // int(g.weights.max()))
        keep[near[np.arange(len(far)) - np.searchsorted(far, far) < enough]] = True
        return self.repaired(keep)

    def densest_piece(self, found: Found) -> Found:
        """Of a set that falls apart in H, the densest part, as far as that is feasible."""
        part = self._graph.induced_by_ids(found.ids)
        h = part.layers[1]
        label = h.components(part.n)
        size = np.bincount(label)
        own = (np.bincount(label[h.u], h.weights, len(size)) / size).argmax()
        return self.repaired(np.isin(self._graph.ids, part.ids[label == own]))

    def improved(self, found: Found, lenience: float = 1) -> Found:
        """Add the vertices that raise the density, and drop those that lower it, while that helps.

        At first a vertex is added for the share ``lenience`` of the density, since it may be what
        others need in G.
        """
        while True:
            inside = np.isin(self._graph.ids, found.ids)
            in_g, in_h = self._strengths(inside)
            inside |= (in_g >= self._need) & (in_h >= lenience * float(found.density))
            better = self.repaired(self._shed(inside.copy(), 0))
            if better.density <= found.density:
                better = self.repaired(self._shed(inside, _MOST_CHECKS))
            if better.density <= found.density:
                return best_of(found, better)
            found, lenience = better, 1

    def _strengths(self, inside: Mask) -> list[Ints]:
        """For G and for H, what each vertex has towards the set."""
        found: list[Ints] = []
        for edges in self._graph.layers:
            found.append(np.zeros(self._graph.n, np.int64))
            for near, far in edges.ends, edges.ends[::-1]:
                np.add.at(found[-1], near[inside[far]], edges.weights[inside[far]])
        return found

    def _shed(self, inside: Mask, checks: int) -> Mask:
        """Drop weak vertices, each with those that it leaves short in G, where that pays.

        With ``checks``, each drop is checked exactly, and it stops when they are used up.
        """
        strength = np.array(self._strengths(inside))
        weight, size = int(strength[1][inside].sum()) // 2, int(inside.sum())
        weak = np.flatnonzero(inside & (strength[1] < weight / size))
        careful = checks > 0
        for first in weak[np.argsort(strength[1][weak], kind="stable")].tolist():
            if careful and not checks:
                break
            if not inside[first]:
                continue
            chain, lost, whole = self._pull(first, inside, strength)
            pays = whole and len(chain) < size - 1 and lost * size < weight * len(chain)
            if pays and careful:
                checks -= 1
                pays = len(self.repaired(inside).ids) == size - len(chain)
            if pays:
                weight, size = weight - lost, size - len(chain)
            else:
                for v in chain:
                    self._move(v, inside, strength, 1)
        return inside

    def _pull(self, first: int, inside: Mask, strength: Ints) -> tuple[list[int], int, bool]:
        """Take out a chain of vertices. Tell them, the weight lost, and whether the chain ended."""
        chain: list[int] = []
        lost, queue = 0, [first]
        while queue and len(chain) < _LONGEST_CHAIN:
            chain.append(v := queue.pop())
            lost += int(strength[1, v])
            near = self._move(v, inside, strength, -1)
            short = near[inside[near] & (strength[0, near] < self._need)].tolist()
            queue += [w for w in short if w not in queue]
        return chain, lost, not queue

    def _move(self, v: int, inside: Mask, strength: Ints, sign: int) -> Ints:
        """Put a vertex in or take it out, and return its neighbours in G."""
        start, head, weight = self._graph.adjacency()
        inside[v] = sign > 0
        for layer in 1, 0:
            row = layer * self._graph.n + v
            arcs = slice(start[row], start[row + 1])
            strength[layer, head[arcs]] += sign * weight[arcs] if len(weight) else sign
        return head[arcs]
