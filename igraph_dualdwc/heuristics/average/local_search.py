"""Turn vertex sets into feasible ones, and improve these by adding and removing vertices."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ...connectivity.chooser import BackendChooser
from ...network.multiplex import Ints, Mask, Multiplex

# Removing a vertex may leave others below degree k in G. A longer cascade than this seldom pays.
_MAX_CASCADE = 12
# Where removing vertices by their degrees alone opens a cut below k, this many removals are checked
# one at a time.
_MAX_EXACT_CHECKS = 30


class DenseSet(NamedTuple):
    """A k-edge-connected set, with its density in the units of H."""

    density: Fraction
    ids: Ints


#: The result where no set is feasible. Every feasible set is denser.
NO_SET = DenseSet(Fraction(-1), np.empty(0, np.int32))


def densest_of(*sets: DenseSet) -> DenseSet:
    """Return the densest of the sets, and of equally dense ones the largest."""
    return max(sets, key=lambda candidate: (candidate.density, len(candidate.ids)))


class LocalSearch:
    """The operations on vertex sets of one multiplex, which has G and a single H."""

    def __init__(self, chooser: BackendChooser, multiplex: Multiplex, k: int) -> None:
        self._chooser = chooser
        self._multiplex = multiplex
        self._k = k
        self._demand_in_g = int(multiplex.scales[0].demand(k))

    def repair(self, chosen: Mask) -> DenseSet:
        """Return the densest of the maximal k-edge-connected subgraphs among these vertices."""
        subgraph = self._multiplex.induced(chosen)
        label = self._chooser.feasible_labels(subgraph, self._k, 0)
        subgraph, label = subgraph.split_by_label(label), label[label >= 0]
        if subgraph.n == 0:
            return NO_SET
        h = subgraph.layers[1]
        sizes = np.bincount(label)
        weights = np.zeros(len(sizes), np.int64)
        np.add.at(weights, label[h.u], h.weights)
        densest = label[(weights[label] / sizes[label]).argmax()]
        density = Fraction(int(weights[densest]), int(sizes[densest]))
        return DenseSet(density, subgraph.ids[label == densest])

    def join_and_repair(self, chosen: Mask) -> DenseSet:
        """Add vertices that join the chosen k-edge-connected parts to the largest, then `repair`.

        The relaxation sees the degrees of G and not its cuts, so the vertices that it favours can
        lie in several parts. The result is `NO_SET` if there are not several.
        """
        multiplex, g = self._multiplex, self._multiplex.layers[0]
        within = np.where(chosen, 0, -1).astype(np.int32)
        part = self._chooser.feasible_labels(multiplex, self._k, 0, within)
        labels = part[part >= 0]
        if len(labels) == 0 or labels.min() == labels.max():
            return NO_SET
        largest = labels[np.bincount(labels)[labels].argmax()]

        # A connector is in no part, and is adjacent both to the largest part and to another.
        vertex = np.concatenate([g.u, g.v])
        neighbour_part = part[np.concatenate([g.v, g.u])]
        touches_largest = np.bincount(vertex[neighbour_part == largest], minlength=multiplex.n) > 0
        leads_to_another = (neighbour_part >= 0) & (neighbour_part != largest)
        connects = (part[vertex] < 0) & touches_largest[vertex] & leads_to_another
        connector, other_part = vertex[connects], neighbour_part[connects]

        # Each other part gets just enough connectors, and those that are strongest in H.
        strength_in_h = _TrackedSet(multiplex, chosen).strength_in_h
        order = np.lexsort((connector, -strength_in_h[connector], other_part))
        connector, other_part = connector[order], other_part[order]
        rank = np.arange(len(connector), dtype=np.intp) - np.searchsorted(other_part, other_part)
        heaviest = int(g.weights.max())
        connectors_needed = (self._demand_in_g + heaviest - 1) // heaviest
        joined = chosen.copy()
        joined[connector[rank < connectors_needed]] = True
        return self.repair(joined)

    def densest_component(self, current: DenseSet) -> DenseSet:
        """Return the set's densest connected component in H, after a `repair`."""
        subgraph = self._multiplex.induced_by_ids(current.ids)
        h = subgraph.layers[1]
        component = h.components(subgraph.n)
        sizes = np.bincount(component)
        densest = (np.bincount(component[h.u], h.weights, len(sizes)) / sizes).argmax()
        return self.repair(np.isin(self._multiplex.ids, subgraph.ids[component == densest]))

    def improve(self, current: DenseSet, admission: float = 1) -> DenseSet:
        """Add vertices that raise the density and remove those that lower it, while that helps.

        A vertex is added if its edges to the set reach k in G, and reach the density in H. In the
        first round, ``admission`` times the density is enough. A value below 1 admits weak vertices
        that others may need in G.
        """
        while True:
            chosen = np.isin(self._multiplex.ids, current.ids)
            tracked = _TrackedSet(self._multiplex, chosen)
            is_connected = tracked.strength_in_g >= self._demand_in_g
            chosen |= is_connected & (tracked.strength_in_h >= admission * float(current.density))
            candidate = self.repair(self._without_weak_vertices(chosen, check_cuts=False))
            if candidate.density <= current.density:
                candidate = self.repair(self._without_weak_vertices(chosen, check_cuts=True))
            if candidate.density <= current.density:
                return densest_of(current, candidate)
            current, admission = candidate, 1

    def _without_weak_vertices(self, chosen: Mask, *, check_cuts: bool) -> Mask:
        """Remove each weak vertex with those that depend on it in G, where that raises the density.

        A member is *weak* if its strength in H, inside the set, is below the set's density.

        With ``check_cuts``, a removal is also undone unless the set stays k-edge-connected, and
        only the first `_MAX_EXACT_CHECKS` promising removals are tried.
        """
        tracked = _TrackedSet(self._multiplex, chosen)
        strength = tracked.strength_in_h
        weight, size = int(strength[chosen].sum()) // 2, int(np.count_nonzero(chosen))
        weak = np.flatnonzero(chosen & (strength < weight / size))
        checks_left = _MAX_EXACT_CHECKS
        for vertex in weak[np.argsort(strength[weak], kind="stable")].tolist():
            if checks_left == 0:
                break
            if not tracked.is_member[vertex]:
                continue
            cascade = tracked.remove_with_dependants(vertex, self._demand_in_g)
            new_size = size - len(cascade.vertices)
            raises_density = cascade.lost_weight * size < weight * len(cascade.vertices)
            is_accepted = cascade.is_complete and new_size > 1 and raises_density
            if is_accepted and check_cuts:
                checks_left -= 1
                is_accepted = len(self.repair(tracked.is_member).ids) == new_size
            if is_accepted:
                weight, size = weight - cascade.lost_weight, new_size
            else:
                for removed in cascade.vertices:
                    tracked.set_membership(removed, True)
        return tracked.is_member


class _Cascade(NamedTuple):
    """A removed vertex, and the members that had to follow because they fell below k in G."""

    vertices: list[int]
    #: The weight of the edges of H that left the set with them.
    lost_weight: int
    #: False if it was cut short at `_MAX_CASCADE` vertices.
    is_complete: bool


class _TrackedSet:
    """A changing vertex set, with the strength that every vertex has towards it in G and in H."""

    def __init__(self, multiplex: Multiplex, chosen: Mask) -> None:
        self._multiplex = multiplex
        self.is_member = chosen.copy()
        self._strengths = np.zeros((2, multiplex.n), np.int64)
        self.strength_in_g, self.strength_in_h = self._strengths
        for strength, edges in zip(self._strengths, multiplex.layers):
            for vertex, neighbour in (edges.u, edges.v), (edges.v, edges.u):
                to_member = chosen[neighbour]
                np.add.at(strength, vertex[to_member], edges.weights[to_member])

    def set_membership(self, vertex: int, is_member: bool) -> None:
        """Add a vertex that is outside the set, or remove one that is inside."""
        indptr, indices, data = self._multiplex.adjacency()
        self.is_member[vertex] = is_member
        sign = 1 if is_member else -1
        for layer in 0, 1:
            row = layer * self._multiplex.n + vertex
            arcs = slice(indptr[row], indptr[row + 1])
            self._strengths[layer, indices[arcs]] += sign * data[arcs] if len(data) else sign

    def remove_with_dependants(self, first: int, demand_in_g: int) -> _Cascade:
        """Remove a member, and then each member whose strength in G falls below the demand."""
        indptr, indices, _ = self._multiplex.adjacency()
        removed: list[int] = []
        lost_weight = 0
        pending = [first]
        while pending and len(removed) < _MAX_CASCADE:
            vertex = pending.pop()
            removed.append(vertex)
            lost_weight += int(self.strength_in_h[vertex])
            self.set_membership(vertex, False)
            neighbours = indices[indptr[vertex] : indptr[vertex + 1]]
            must_go = self.is_member[neighbours] & (self.strength_in_g[neighbours] < demand_in_g)
            pending += [other for other in neighbours[must_go].tolist() if other not in pending]
        return _Cascade(removed, lost_weight, is_complete=not pending)
