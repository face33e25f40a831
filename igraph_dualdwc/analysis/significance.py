"""Is an optimum higher than chance would give?"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from ..api.problem import required_ids
from ..connectivity.chooser import BackendChooser, Method
from ..network.adapters import GraphLike, Weights
from ..network.align import Network
from ..network.arguments import checked_k
from ..network.multiplex import Ints, Multiplex, new_ids
from ..network.vertices import By
from ..results.draw_settings import DrawSettings
from ..results.significance import Significance, pvalue_of
from ..runtime import workers
from ..runtime.progress import Progress
from ..runtime.user_warnings import warn
from ..runtime.validation import Seed, seed_of, whole_number
from ..solver.feasible_sets import FeasibleSets, feasible_sets
from ..solver.optimum import OptimumSearch
from . import draws
from .rewiring import Chain

# A step of the rewiring chain costs as much as solving so many edges.
_EDGES_A_SWAP = 10
_NAMES_SHOWN = 5


def significance(
    G: GraphLike,
    H: GraphLike | Iterable[GraphLike],
    k: float,
    *,
    containing: Any = None,
    by: By = None,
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

    :param containing: test the best set that holds these vertices, which you chose beforehand.
    :param null: ``"relabel"`` permutes the vertices of H, all H alike: do the layers line up?
        ``"rewire"`` draws each H uniformly from the simple graphs with its degrees, and deals its
        weights out again: is there more here than hubs?
    :param n_resamples: how many draws; the lowest possible p is one over this plus one.
    :param seed: an integer or a numpy ``Generator``. It gives the same draws with any
        ``n_jobs``, back end or ``method``.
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
    network, chooser = Network.of(G, H, weights, capacity), BackendChooser(method)
    whole, scale, (g_title, *h_titles) = network.multiplex, network.d_scale, network.captions
    search = OptimumSearch(chooser, network.k_scale.level(k), required_ids(network, containing, by))
    with Progress(progress, "significance", "draws") as bar:
        bar.report(0, count)
        held, observed = real_answer(search, whole, k)
        chains = []
        if null == "rewire":
            rng = np.random.default_rng(seed)
            chains = [Chain(whole.n, edges, rng, count) for edges in whole.layers[1:]]
        stuck = ", ".join(title for title, chain in zip(h_titles, chains) if chain.stuck)
        caveat = f"The degrees of {stuck} admit almost no other graph, so rewiring can show little"
        if stuck:
            warn(f'{caveat}; try null="relabel"')
        g = whole.only_g().split_by_label(held.label)
        null_model = _Null(whole, g, held.label, chains, search)
        edges = whole.size + _EDGES_A_SWAP * sum(chain.steps for chain in chains)
        levels = np.array(
            [*draws.each(null_model.optimum, count, seed, edges, n_jobs, chooser, bar)]
        )
    as_high = int(np.count_nonzero(levels >= observed.d))
    statistic, pvalue = scale.value(observed.d), pvalue_of(as_high, count)
    values, h = np.array(scale.values(levels)), " and ".join(h_titles)
    which = which_set(network, k, search.required)
    kind = "random relabellings" if null == "relabel" else "degree-preserving rewirings"
    return Significance(
        statistic=statistic,
        pvalue=pvalue,
        null_distribution=values,
        settings=DrawSettings(k=k, null=null, n_resamples=count, seed=seed),
        quantity=f"highest minimum {scale.noun} in {h}, at k = {k} in {g_title}",
        sentence=f"The {which} has minimum {scale.noun} {statistic} in {h}; "
        f"{as_high:,} of {count:,} {kind} of {h} reached that (mean {values.mean():.4g}, highest "
        f"{values.max():.6g}; one-sided p = {pvalue:.3g})."
        + (stuck and f" {caveat}.")
        + draws.too_few(1 / (count + 1), f"{count} draws"),
    )


def real_answer(
    search: OptimumSearch, whole: Multiplex, k: float
) -> tuple[FeasibleSets, FeasibleSets]:
    """The k-edge-connected subgraphs of G, where any draw is solved; and the optimum."""
    held = feasible_sets(search.chooser, whole, search.k, 0, search.required)
    observed = held and search.optimum(whole, held.label)
    if not (held and observed):
        which = "set" if search.required is None else "set that holds these vertices"
        raise ValueError(
            f"no {which} is feasible at k = {k}, so there is no optimum to test; choose a lower k"
        )
    return held, observed


def which_set(network: Network, k: float, required: Ints | None) -> str:
    held = f"with no cut below {k}" if network.k_scale.weighted else f"that is {k}-edge-connected"
    names = [] if required is None else list(map(str, network.names_of(required.tolist())))
    listed = ", ".join(names[:_NAMES_SHOWN]) + ", ..." * (len(names) > _NAMES_SHOWN)
    return f"best set{listed and f' around {listed}'} {held} in {network.captions[0]}"


@dataclass(frozen=True)
class _Null:
    """All that a worker needs. G is cut once: ``g`` is its k-edge-connected subgraphs."""

    whole: Multiplex
    g: Multiplex
    label: Ints
    chains: list[Chain]
    search: OptimumSearch

    def optimum(self, rng: np.random.Generator) -> int:
        g, n = self.g, self.whole.n
        if self.chains:
            new_id, hs = new_ids(self.label >= 0), [chain.draw(rng) for chain in self.chains]
        else:  # only where a permutation leads into those subgraphs matters
            new_id, hs = np.full(n, -1, np.int32), list(self.whole.layers[1:])
            new_id[rng.choice(n, g.n, replace=False)] = np.arange(g.n)
        layers = *g.layers, *(edges.renumbered(new_id) for edges in hs)
        drawn = Multiplex(g.ids, layers, self.whole.scales)
        best = self.search.optimum(drawn, self.label[self.label >= 0])
        assert best is not None  # at d = 0, only G counts
        return best.d
