"""Find which members of an optimum survive when a few edges are dropped at random."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...api.problem import DualProblem
from ...connectivity.chooser import Method
from ...docstrings import with_shared_parameters
from ...network.adapters import GraphLike, Weights
from ...network.multiplex import Ints, Mask, Multiplex
from ...network.vertices import By
from ...results.draw_settings import DrawSettings
from ...results.stability import Stability, VertexFrequency
from ...runtime import workers
from ...runtime.progress import Progress
from ...runtime.validation import Seed, real_number, seed_of, whole_number
from ...solver.feasible_sets import feasible_sets
from ...solver.optimum import OptimumSearch
from .draws import make_draws
from .observed import describe_best_set, k_edge_subgraphs_of

# The sentence counts the members that stay in at least this share of the draws.
_STABLE_SHARE = 0.9
# Dropping a share p of the edges seldom lowers the optimum by more than a share _USUAL_FALL * p.
# This estimate affects only the speed.
_USUAL_FALL = 4


@with_shared_parameters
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
    """Measure how often each vertex stays in the optimum when a few edges are dropped.

    Each draw drops edges from G and from every H at random, and solves :func:`dual_dwc` exactly.
    A draw chooses a vertex if any of its optimal sets contains that vertex.

    Parameters
    ----------
    {G}
    {H}
    {k}
    drop : float, default 0.05
        The probability that an edge is dropped, independently for each edge of each layer.
        Parallel edges count as one edge.
    {containing}
    {by}
    n_resamples : int, default 200
        The number of draws.
    {seed}
    {weights}
    {capacity}
    {n_jobs}
    {method}
    {progress}

    Returns
    -------
    Stability
        How often each vertex was chosen, and each draw's optimum and overlap with the answer.

    Raises
    ------
    ValueError
        If no set is feasible at `k` in the observed graphs, or `drop` is not a probability.

    See Also
    --------
    significance : Test whether the optimum is higher than chance would give.

    Notes
    -----
    This is not a hypothesis test. A set can be stable and still be no denser than chance.

    Examples
    --------
    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> G = ig.Graph.Full(9) + ig.Graph.Ring(20)
    >>> stable = dwc.stability(G, G, k=2, n_resamples=20)
    >>> len(stable.vertices), bool(stable.jaccard.mean() > 0.9)
    (9, True)
    """
    seed = seed_of(seed)
    count = whole_number("n_resamples", n_resamples, 1)
    drop = real_number("drop", drop, positive=False)
    if drop > 1:
        raise ValueError(f"drop is a probability from 0 to 1, not {drop}; for 5%, give 0.05")
    workers.check_jobs(n_jobs)
    problem = DualProblem.of(
        G, H, k, containing=containing, by=by, weights=weights, capacity=capacity, method=method
    )
    network, search = problem.network, problem.search()

    times_chosen = np.zeros(network.n, np.int64)
    jaccard, optima = [], []
    with Progress(progress, "stability", "draws") as bar:
        bar.report(0, count)
        subgraphs = k_edge_subgraphs_of(problem)
        observed = search.optimum(problem.multiplex, subgraphs.label)
        assert observed is not None  # the subgraphs are feasible at d = 0
        answer_size = len(observed.members)
        in_answer = np.zeros(network.n, bool)
        in_answer[observed.members] = True
        dropper = _EdgeDropper.of(search, subgraphs.inside.multiplex, observed.d, drop)
        for level, members in make_draws(
            dropper.solve_draw,
            count,
            seed=seed,
            edges_per_draw=dropper.core.size,
            n_jobs=n_jobs,
            chooser=problem.chooser,
            progress=bar,
        ):
            times_chosen[members] += 1
            shared = int(np.count_nonzero(in_answer[members]))
            jaccard.append(shared / (len(members) + answer_size - shared))
            optima.append(math.nan if level is None else network.d_scale.value(level))

    stable_count = np.count_nonzero(times_chosen[in_answer] >= _STABLE_SHARE * count)
    sentence = (
        f"With each edge dropped with probability {drop:g}, {stable_count:,} of the "
        f"{answer_size:,} vertices of the {describe_best_set(problem, problem.k)} stayed in at "
        f"least {_STABLE_SHARE:.0%} of {count:,} draws. The very same set came back in "
        f"{jaccard.count(1):,}, and the mean overlap with it (Jaccard) was {np.mean(jaccard):.2f}."
    )
    if (tied_count := len(observed.vertex_sets)) > 1:
        sentence += f" The best set here is the union of {tied_count:,} tied optima."
    if infeasible_count := sum(math.isnan(optimum) for optimum in optima):
        sentence += f" In {infeasible_count:,} of the draws no set was feasible."
    return Stability(
        vertices=_vertex_frequencies(problem, in_answer, times_chosen, count),
        jaccard=jaccard,
        min_degree=optima,
        settings=DrawSettings(k=problem.k, null="drop", n_resamples=count, seed=seed),
        drop=drop,
        sentence=sentence,
    )


def _vertex_frequencies(
    problem: DualProblem, in_answer: Mask, times_chosen: Ints, count: int
) -> list[VertexFrequency]:
    """List the vertices of the observed optimum and of every draw's, the most frequent first.

    Among vertices with the same frequency, those of the observed optimum come first.
    """
    ids = np.flatnonzero(in_answer | (times_chosen > 0))
    ids = ids[np.lexsort((~in_answer[ids], -times_chosen[ids]))]
    names = problem.network.names_of(ids.tolist())
    frequencies = times_chosen[ids] / count
    return list(map(VertexFrequency, names, in_answer[ids].tolist(), frequencies.tolist()))


@dataclass(frozen=True)
class _EdgeDropper:
    """Makes and solves the draws. It holds everything that a worker needs.

    ``core`` is the union of the feasible sets of the observed graphs whose minimum degree in H is
    at least ``low``. Dropping edges never makes a set feasible, so every such set of a draw lies
    in ``core`` too. The core is small, and the rest of the network is searched only if a draw has
    no such set.
    """

    search: OptimumSearch
    drop: float
    #: The k-edge-connected subgraphs of G, in all layers.
    whole: Multiplex
    core: Multiplex
    #: For each layer, which edges of ``whole`` are in ``core``.
    in_core: list[Mask]
    low: int
    #: The observed optimum, which no draw can exceed.
    high: int

    @classmethod
    def of(cls, search: OptimumSearch, whole: Multiplex, optimum: int, drop: float) -> _EdgeDropper:
        """Choose a core that will hold the optimum of nearly every draw."""
        low = max(int(optimum * (1 - _USUAL_FALL * drop)) - 1, 0)
        sets = feasible_sets(search.chooser, whole, search.k, low, search.required)
        assert sets is not None  # the optimum is among them
        label = sets.label
        in_core = [
            (label[edges.u] >= 0) & (label[edges.u] == label[edges.v]) for edges in whole.layers
        ]
        core = sets.inside.multiplex
        return cls(search, drop, whole=whole, core=core, in_core=in_core, low=low, high=optimum)

    def solve_draw(self, _number: int, rng: np.random.Generator) -> tuple[int | None, Ints]:
        """Return the level of one draw's optimum, or None if it has none, and its vertices."""
        kept_in_core = self._surviving_edges(self.core, rng)
        thinned_core = _with_edges(self.core, kept_in_core)
        best = self.search.optimum_between(thinned_core, self.low, self.high)
        if best is None and self.low > 0:
            kept = self._surviving_edges(self.whole, rng)
            # The edges of the core have been drawn already. Drawing them again would bias the draw.
            for layer, in_core in enumerate(self.in_core):
                kept[layer][in_core] = kept_in_core[layer]
            best = self.search.optimum(_with_edges(self.whole, kept))
        if best is None:
            return None, np.empty(0, np.int32)
        return best.d, best.members

    def _surviving_edges(self, multiplex: Multiplex, rng: np.random.Generator) -> list[Mask]:
        return [rng.random(edges.size) >= self.drop for edges in multiplex.layers]


def _with_edges(multiplex: Multiplex, kept: list[Mask]) -> Multiplex:
    """Return the multiplex with only the edges that ``kept`` marks in each layer."""
    layers = tuple(edges.where(mask) for edges, mask in zip(multiplex.layers, kept))
    return Multiplex(multiplex.ids, layers, multiplex.scales)
