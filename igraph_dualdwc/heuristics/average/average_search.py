"""Take turns at lowering the bound and at finding denser sets, until the two are close."""

from __future__ import annotations

from fractions import Fraction

import numpy as np

from ...connectivity.chooser import BackendChooser
from ...network.multiplex import Edges, Multiplex
from ...runtime.progress import Progress
from ...solver.optimum import OptimumSearch
from .certificate import Floats, Pairs
from .moves import NOTHING, Found, Moves, best_of
from .relaxation import Relaxation

# After 2,000 steps the bound hardly moves. A tiny graph needs fewer in each turn.
_TURNS, _STEPS_A_TURN, _STEPS_A_VERTEX = 20, 100, 4
# The search ends once the bound is this share above the set, if a turn handles this many edges.
_CLOSE, _COSTLY = 0.005, 20_000
# A turn tries so many of the most present vertices as sets, and improves the best few.
_CUTS, _IMPROVED = 8, 2


def densest(
    chooser: BackendChooser, whole: Multiplex, k: int, bar: Progress
) -> tuple[Found, Fraction] | None:
    """The densest set found and a bound on the density, in H's steps; None if none is feasible."""
    label = chooser.feasible_sets(whole, k, 0)
    graph = whole.split_by_label(label)
    exact = OptimumSearch(chooser, k).optimum(graph)
    if exact is None:
        return None
    moves = Moves(chooser, graph, k)
    best = moves.repaired(np.isin(graph.ids, exact.members))
    if not graph.layers[1].size:
        return best, best.density
    best = best_of(best, moves.repaired(np.ones(graph.n, bool)))
    unit = float(graph.layers[1].weights.mean())
    relaxation = Relaxation(graph.n, _pairs(graph, k, unit), np.isin(graph.ids, best.ids))
    limit = unit * relaxation.widen(best.density / unit)
    for turn in range(_TURNS):
        # Two densities differ by at least this much, so no set lies between.
        if limit - best.density < Fraction(1, len(best.ids) * graph.n):
            return best, best.density
        part = graph.induced(relaxation.active)
        if limit <= (1 + _CLOSE) * best.density and part.size > _COSTLY:
            break
        bar.report(turn, _TURNS, f"within {limit / best.density - 1:.1%}")
        relaxation.advance(min(_STEPS_A_TURN, _STEPS_A_VERTEX * part.n), best.density / unit)
        if turn % 3 == 1:  # making sets costs as much as several turns
            best = _rounded(
                Moves(chooser, part, k), part, relaxation.presence[relaxation.active], best, turn
            )
            favoured = (
                relaxation.presence
                > np.median(relaxation.presence[np.isin(graph.ids, best.ids)]) / 2
            )
            if (joined := moves.bridged(favoured)) is not NOTHING:
                best = best_of(best, moves.improved(joined))
        limit = min(limit, unit * relaxation.widen(best.density / unit))
    return best, Fraction(limit)


def _pairs(graph: Multiplex, k: int, unit: float) -> Pairs:
    """Both layers, in units that make k and H's usual weight 1. No edge counts for more than k."""
    (g, h), need = graph.layers, float(graph.scales[0].demand(k))
    both = np.zeros((g.size + h.size, 2))
    both[: g.size, 1], both[g.size :, 0] = np.minimum(g.weights / need, 1), h.weights / unit
    merged = Edges.simple(np.r_[g.u, h.u], np.r_[g.v, h.v], both)
    return Pairs(*merged.ends, *np.ascontiguousarray(merged.weights.T))


def _rounded(moves: Moves, part: Multiplex, presence: Floats, best: Found, turn: int) -> Found:
    """Cut the presence at several heights, repair each set, and improve the best."""
    rank = np.argsort(np.argsort(-presence, kind="stable"))
    h = part.layers[1]
    weight = np.cumsum(np.bincount(np.maximum(rank[h.u], rank[h.v]), h.weights, part.n))
    densest_in_h = (weight / np.arange(1, part.n + 1)).argmax() + 1
    heights = presence.max() * (np.arange(_CUTS) + (turn % 4) / 4) ** 2 / _CUTS**2
    sizes = {int(densest_in_h), part.n, *(int((presence > own).sum()) for own in heights)}
    sets = sorted((moves.repaired(rank < size) for size in sorted(sizes)), key=lambda s: -s.density)
    starts = [own for own in sets[:_IMPROVED] if own is not NOTHING]
    best = best_of(best, *map(moves.improved, starts))
    best = best_of(best, moves.densest_piece(best))
    return best_of(best, moves.improved(best, lenience=(turn % 5) / 6))
