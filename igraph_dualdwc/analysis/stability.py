"""Which members of an optimum survive a little noise?"""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..api.problem import required_ids
from ..connectivity.chooser import BackendChooser, Method
from ..network.adapters import GraphLike, Weights
from ..network.align import Network
from ..network.arguments import checked_k
from ..network.multiplex import Ints, Mask, Multiplex
from ..network.vertices import By
from ..results.stability import Stability
from ..runtime import workers
from ..runtime.progress import Progress
from ..runtime.validation import Seed, real_number, seed_of, whole_number
from ..solver.feasible_sets import FeasibleSets, feasible_sets
from ..solver.optimum import OptimumSearch
from . import draws
from .significance import real_answer, which_set

# The sentence calls a member firm if this share of the draws keep it.
_FIRM = 0.9
# A draw's optimum seldom falls by more than this many times the share of edges that it drops.
_USUAL_FALL = 4


def stability(
    G: GraphLike,
    H: GraphLike | Iterable[GraphLike],
    k: float,
    *,
    drop: float = 0.05,
    containing: Any = None,
    by: By = None,
    n_resamples: int = 200,
    seed: Seed = 0,
    weights: Weights = None,
    capacity: Weights = None,
    n_jobs: int | None = None,
    method: Method = "auto",
    progress: bool = False,
) -> Stability:
    """Solve :func:`dual_dwc` again and again with a few edges dropped, and see who stays.

    A vertex is chosen when any optimum holds it. The other options are as in :func:`significance`.

    :param drop: the probability that an edge is dropped, for each edge of each layer alone.
        Parallel edges count as one.

    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> G = ig.Graph.Full(9) + ig.Graph.Ring(20)
    >>> firm = dwc.stability(G, G, k=2, n_resamples=20)
    >>> len(firm.vertices), bool(firm.jaccard.mean() > 0.9)
    (9, True)
    """
    k, seed = checked_k(k, capacity), seed_of(seed)
    count = whole_number("n_resamples", n_resamples, 1)
    if (drop := real_number("drop", drop, positive=False)) > 1:
        raise ValueError(f"drop is a probability from 0 to 1, not {drop}; for 5%, give 0.05")
    workers.check_jobs(n_jobs)
    network, chooser = Network.of(G, H, weights, capacity), BackendChooser(method)
    search = OptimumSearch(chooser, network.k_scale.level(k), required_ids(network, containing, by))
    chosen, jaccard, optima = np.zeros(network.n, np.int64), [], []
    with Progress(progress, "stability", "draws") as bar:
        bar.report(0, count)
        held, real = real_answer(search, network.multiplex, k)
        inside, size = np.isin(np.arange(network.n), real.members), len(real.members)
        noise = _Noise.around(search, held.inside, real.d, drop)
        for d, members in draws.each(
            noise.optimum, count, seed, noise.near.size, n_jobs, chooser, bar
        ):
            chosen[members] += 1
            shared = int(np.count_nonzero(inside[members]))
            jaccard.append(shared / (len(members) + size - shared))
            optima.append(math.nan if d < 0 else network.d_scale.value(d))
    ids = np.flatnonzero(inside | (chosen > 0))
    ids = ids[np.lexsort((~inside[ids], -chosen[ids]))]
    rows = zip(network.names_of(ids.tolist()), inside[ids].tolist(), (chosen[ids] / count).tolist())
    firm, failed = np.count_nonzero(chosen[inside] >= _FIRM * count), sum(map(math.isnan, optima))
    sentence = (
        f"With each edge dropped with probability {drop:g}, {firm:,} of the {inside.sum():,} "
        f"vertices of the {which_set(network, k, search.required)} stayed in at least {_FIRM:.0%} "
        f"of {count:,} draws. The very same set came back in {jaccard.count(1):,}, and the mean "
        f"overlap with it (Jaccard) was {np.mean(jaccard):.2f}."
        + f" In {failed:,} of the draws no set was feasible."
        * (failed > 0)
    )
    return Stability(list(rows), jaccard, optima, sentence)


@dataclass(frozen=True)
class _Noise:
    """Dropping edges makes no new set feasible. So every set that still reaches ``low`` lies in
    ``near``, which is small, and the rest of ``whole`` is looked at only if none does."""

    search: OptimumSearch
    drop: float
    whole: Multiplex
    near: Multiplex
    #: For each layer, which edges of ``whole`` are in ``near``.
    is_near: list[Mask]
    low: int
    high: int

    @classmethod
    def around(cls, search: OptimumSearch, held: FeasibleSets, optimum: int, drop: float) -> _Noise:
        whole, low = held.multiplex, max(int(optimum * (1 - _USUAL_FALL * drop)) - 1, 0)
        sets = feasible_sets(search.chooser, whole, search.k, low, search.required)
        assert sets is not None  # the optimum is among them
        label = sets.label
        is_near = [(label[e.u] >= 0) & (label[e.u] == label[e.v]) for e in whole.layers]
        return cls(search, drop, whole, sets.inside.multiplex, is_near, low, optimum)

    def optimum(self, rng: np.random.Generator) -> tuple[int, Ints]:
        """One draw's optimum and its vertices; -1 and none if nothing is feasible."""
        kept = [rng.random(edges.size) >= self.drop for edges in self.near.layers]
        best = self.search.optimum_between(_thinned(self.near, kept), self.low, self.high)
        if best is None and self.low:
            in_all = [rng.random(edges.size) >= self.drop for edges in self.whole.layers]
            for own, is_near, decided in zip(in_all, self.is_near, kept):
                own[is_near] = decided
            best = self.search.optimum(_thinned(self.whole, in_all))
        return (best.d, best.members) if best else (-1, np.empty(0, np.int32))


def _thinned(multiplex: Multiplex, kept: list[Mask]) -> Multiplex:
    layers = tuple(edges.where(own) for edges, own in zip(multiplex.layers, kept))
    return Multiplex(multiplex.ids, layers, multiplex.scales)
