"""Is an optimum higher than chance would give?"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from ..api.problem import DualProblem
from ..connectivity.chooser import Method
from ..network.adapters import GraphLike, Weights
from ..network.multiplex import Ints, Multiplex
from ..network.scale import Scale
from ..network.vertices import By
from ..results.draw_settings import DrawSettings
from ..results.significance import Significance, pvalue_of
from ..runtime import workers
from ..runtime.progress import Progress
from ..runtime.validation import Seed, seed_of, whole_number
from ..solver.optimum import OptimumSearch
from .draws import make_draws, too_few
from .null_models import NullModel, Relabelling, Rewiring
from .observed import describe_best_set, k_edge_subgraphs_of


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
    seed = seed_of(seed)
    count = whole_number("n_resamples", n_resamples, 1)
    if null not in ("relabel", "rewire"):
        raise ValueError(f'null must be "relabel" or "rewire", not {null!r}')
    workers.check_jobs(n_jobs)
    problem = DualProblem.of(
        G, H, k, containing=containing, by=by, weights=weights, capacity=capacity, method=method
    )
    network, k, search = problem.network, problem.k, problem.search()
    with Progress(progress, "significance", "draws") as bar:
        bar.report(0, count)
        subgraphs = k_edge_subgraphs_of(problem)
        observed = search.optimum(problem.multiplex, subgraphs.label)
        assert observed is not None  # the subgraphs are feasible at d = 0
        is_candidate = subgraphs.label >= 0
        model: NullModel
        if null == "rewire":
            model = Rewiring(network, is_candidate, seed=seed, draw_count=count)
        else:
            model = Relabelling(network, is_candidate)
        g = problem.multiplex.only_g().split_by_label(subgraphs.label)
        label = subgraphs.label[is_candidate]
        solver = _DrawSolver(model, g, label, problem.multiplex.scales, search)
        optima = make_draws(
            solver.optimum,
            count,
            seed=seed,
            edges_per_draw=model.edges_per_draw,
            n_jobs=n_jobs,
            chooser=problem.chooser,
            progress=bar,
        )
        levels = np.array(list(optima), np.int64)
    scale, (g_title, *h_titles) = network.d_scale, network.captions
    as_high = int(np.count_nonzero(levels >= observed.d))
    statistic, pvalue = scale.value(observed.d), pvalue_of(as_high, count)
    values, h = np.array(scale.values(levels)), " and ".join(h_titles)
    sentence = (
        f"The {describe_best_set(problem, k)} has minimum {scale.noun} {statistic} in {h}; "
        f"{as_high:,} of {count:,} {model.plural} of {h} reached that (mean {values.mean():.4g}, "
        f"highest {values.max():.6g}; one-sided p = {pvalue:.3g})."
    )
    if model.caveat:
        sentence += f" {model.caveat}."
    return Significance(
        statistic=statistic,
        pvalue=pvalue,
        null_distribution=values,
        settings=DrawSettings(k=k, null=model.name, n_resamples=count, seed=seed),
        quantity=f"highest minimum {scale.noun} in {h}, at k = {k} in {g_title}",
        sentence=sentence + too_few(1 / (count + 1), f"{count} draws"),
    )


@dataclass(frozen=True)
class _DrawSolver:
    """Solves the draws. G is cut only once: ``g`` holds its k-edge-connected subgraphs."""

    model: NullModel
    g: Multiplex
    label: Ints
    scales: tuple[Scale, ...]
    search: OptimumSearch

    def optimum(self, number: int, rng: np.random.Generator) -> int:
        layers = (*self.g.layers, *self.model.draw(number, rng))
        best = self.search.optimum(Multiplex(self.g.ids, layers, self.scales), self.label)
        assert best is not None  # the subgraphs are feasible at d = 0
        return best.d
