"""Is an optimum higher than chance would give?"""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..connectivity.engine import Engine, Method
from ..network.adapters import GraphLike, Weights
from ..network.align import Network
from ..network.arguments import checked_k
from ..network.multiplex import Ints, Multiplex, new_ids
from ..runtime import workers
from ..runtime.arguments import Seed, seed_of, warn, whole_number
from ..runtime.progress import Progress
from ..solver.search import Search
from .outcomes import Significance, outcome, pvalue_of
from .rewiring import Chain

# A task holds draws that handle about this many edges, or steps of a chain, between them.
_WORK_A_TASK = 50_000_000


def significance(
    G: GraphLike,
    H: GraphLike | Iterable[GraphLike],
    k: float,
    *,
    null: Literal["relabel", "rewire"] = "relabel",
    n_resamples: int = 999,
    seed: Seed = 0,
    weights: Weights = None,
    capacity: Weights = None,
    n_jobs: int | None = None,
    method: Method = "auto",
    progress: bool = False,
) -> Significance:
    """Hold G still, and ask how often a random H gives an optimum as high as :func:`dual_dwc`'s.

    :param null: ``"relabel"`` permutes the vertices of H, all H alike: do the layers line up?
        ``"rewire"`` draws each H uniformly from the simple graphs with its degrees, and deals its
        weights out again: is there more here than hubs?
    :param n_resamples: how many draws; the lowest possible p is one over this plus one.
    :param seed: gives the same draws with any ``n_jobs``, back end or ``method``.
    :param n_jobs: as in :func:`pairwise`.

    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> G = ig.Graph.Full(6) + ig.Graph.Ring(30)
    >>> test = dwc.significance(G, G, k=3, n_resamples=99)
    >>> test.statistic, test.pvalue
    (5, 0.01)
    """
    k, seed = checked_k(k, capacity), seed_of(seed)
    count = whole_number("n_resamples", n_resamples, 1)
    if null not in ("relabel", "rewire"):
        raise ValueError(f'null must be "relabel" or "rewire", not {null!r}')
    workers.check_jobs(n_jobs)
    network, engine = Network.of(G, H, weights, capacity), Engine(method)
    whole, level_k, scale = network.multiplex, network.k_scale.level(k), network.d_scale
    cost = whole.size + 50_000  # of a draw, in edges
    g_title, *h_titles = network.titles
    with Progress(progress, "significance", "draws") as bar:
        bar.report(0, count)
        label = engine.feasible_sets(whole, level_k, 0)
        observed = Search(engine, level_k).optimum(whole, label)
        if observed is None:
            raise ValueError(
                f"no set is feasible at k = {k}, so there is no optimum to test; choose a k that "
                "the frontier lists"
            )
        chains = []
        if null == "rewire":
            rng = np.random.default_rng(seed)
            chains = [Chain(whole.n, edges, rng, count) for edges in whole.layers[1:]]
        stuck = ", ".join(title for title, chain in zip(h_titles, chains) if chain.stuck)
        caveat = f"The degrees of {stuck} admit almost no other graph, so rewiring can show little"
        if stuck:
            warn(f'{caveat}; try null="relabel"')
        g = whole.only_g().separated(label)
        draws = _Draws(whole, g, label, level_k, chains, seed, engine)
        engine.budget.restart()
        jobs = workers.jobs(n_jobs)
        step = _WORK_A_TASK // (cost + 10 * sum(chain.steps for chain in chains))
        step = max(1, min(step, math.ceil(count / (8 * jobs)))) if jobs > 1 else 1
        starts = range(0, count, step)
        tasks = ((at, min(at + step, count)) for at in starts)
        levels = np.empty(count, np.int64)
        for at, found in enumerate(workers.run(draws.optima, tasks, len(starts), n_jobs)):
            levels[starts[at] : starts[at] + step] = found
            bar.report(starts[at] + len(found), count)
            engine.budget.forecast(starts[at] + len(found), count)
    as_high = int(np.count_nonzero(levels >= observed.d))
    statistic, pvalue = scale.value(observed.d), pvalue_of(as_high, count)
    values, h = np.array(scale.values(levels)), " and ".join(h_titles)
    held = f"with no cut below {k}" if network.k_scale.weighted else f"that is {k}-edge-connected"
    kind = "random relabellings" if null == "relabel" else "degree-preserving rewirings"
    return outcome(
        Significance,
        statistic=statistic,
        pvalue=pvalue,
        null=values,
        quantity=f"highest minimum {scale.noun} in {h}, at k = {k} in {g_title}",
        sentence=f"The best set {held} in {g_title} has minimum {scale.noun} {statistic} in {h}; "
        f"{as_high:,} of {count:,} {kind} of {h} reached that (mean {values.mean():.4g}, highest "
        f"{values.max():.6g}; one-sided p = {pvalue:.3g})." + (stuck and f" {caveat}."),
    )


@dataclass(frozen=True)
class _Draws:
    """All that a worker needs. G is cut once: ``g`` is its k-edge-connected subgraphs."""

    whole: Multiplex
    g: Multiplex
    label: Ints
    k: int
    chains: list[Chain]
    seed: int
    engine: Engine

    def optima(self, first: int, last: int) -> list[int]:
        engine, g, n = self.engine, self.g, self.whole.n
        within, found = self.label[self.label >= 0], []
        for draw in range(first, last):
            # Each draw has its own stream, so it does not matter who makes it.
            rng = np.random.default_rng(np.random.SeedSequence(self.seed, spawn_key=(draw,)))
            if self.chains:
                new_id, hs = new_ids(self.label >= 0), [chain.draw(rng) for chain in self.chains]
            else:  # only where a permutation leads into those subgraphs matters
                new_id, hs = np.full(n, -1, np.int32), list(self.whole.layers[1:])
                new_id[rng.choice(n, g.n, replace=False)] = np.arange(g.n)
            layers = *g.layers, *(edges.renumbered(new_id) for edges in hs)
            best = Search(engine, self.k).optimum(
                Multiplex(g.ids, layers, self.whole.scales), within
            )
            assert best is not None  # at d = 0, only G counts
            found.append(best.d)
        return found
