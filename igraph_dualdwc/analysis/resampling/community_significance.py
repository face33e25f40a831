"""Test each community against those that the same search finds when H is random."""

from __future__ import annotations

import bisect
import functools
from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from ...api.community_input import layers_for_partition, rank_by_name
from ...connectivity.chooser import BackendChooser, Method
from ...docstrings import with_shared_parameters
from ...heuristics.communities.partition import find_communities
from ...network.align import Network
from ...network.multiplex import Edges, Multiplex, Values, pair_keys
from ...results.communities import Communities, SearchSettings, search_of, summary_table
from ...results.significance import pvalue_of
from ...results.table import Table
from ...runtime import workers
from ...runtime.progress import SILENT, Progress
from ...runtime.validation import Seed, seed_of, whole_number
from ...solver.community_optima import community_optima
from .draws import make_draws
from .null_models import NullModel, null_model, null_name

#: The minimum degree of a community's core and then the core's size, or `_NO_CORE`.
_Score = tuple[float, int]
_NO_CORE = (-1, 0)
# A search takes about as long as this many passes of the solver over the edges.
_PASSES_PER_SEARCH = 50


@with_shared_parameters
def community_significance(
    found: Communities,
    *,
    null: Literal["relabel", "rewire", "spin"] | ArrayLike = "relabel",
    coordinates: Any = None,
    hemisphere: Any = None,
    n_resamples: int = 199,
    seed: Seed = 0,
    n_jobs: int | None = None,
    method: Method = "auto",
    progress: bool = False,
) -> Table:
    """Test whether each community is stronger than any that a random H would give.

    Each draw replaces H by a random one, and repeats the whole search with the settings and the
    ``resolution`` of `found`. One community is *stronger* than another if its core has a higher
    minimum degree, or the same minimum degree and more vertices.

    Parameters
    ----------
    found : Communities
        The result of :func:`dual_dwc_communities`, or a slice of it.
    null : {"relabel", "rewire", "spin"} or array_like of int, default "relabel"
        The null model, as in :func:`significance`. An edge keeps its weight and its confidence
        together, and ``"rewire"`` permutes both.
    coordinates : optional
        For ``"spin"``: each vertex's centroid on its sphere, as in :func:`significance`.
    hemisphere : optional
        For ``"spin"``: each vertex's hemisphere, as in :func:`significance`.
    n_resamples : int, default 199
        The number of draws. The lowest possible p-value is ``1 / (n_resamples + 1)``.
    {seed}
    {n_jobs}
    {method}
    {progress}

    Returns
    -------
    Table
        A row for each community, with ``community``, ``size``, ``min_degree``, ``core_size``,
        ``pvalue`` and ``expected``. The last is the mean number of communities in a draw that are
        at least as strong.

    Raises
    ------
    TypeError
        If `found` is not a :class:`Communities`.
    ValueError
        If `found` was pickled without its settings, or the null model does not fit the graphs.

    See Also
    --------
    significance : Test the optimum of the whole network.
    match_groups : Name each community after the known group that it matches.

    Notes
    -----
    The null hypothesis is that the observed H is one more draw from the null model. The p-value is
    (b + 1)/(n + 1), where b of the n draws have any community that is at least as strong. So it is
    corrected for the search and for the number of communities, and neither a slice nor ``around``
    changes it. The draws do not repeat the choice that ``resolution="auto"`` made, so the test is
    approximate after that choice. The manual's page on validation has the measured error rates.

    The draws use igraph's random generator as :func:`dual_dwc_communities` does. A generator that
    you have installed stays in place only if both calls have ``seed=None``.

    Examples
    --------
    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> G = ig.Graph.Full(6) + ig.Graph.Full(5) + ig.Graph(29)
    >>> dwc.community_significance(dwc.dual_dwc_communities(G, G), n_resamples=19)
    community  size  min_degree  core_size  pvalue  expected
            0     6           5          6   0.050     0.000
            1     5           4          5   0.050     0.000
    """
    if not isinstance(found, Communities):
        raise TypeError(
            f"found must be the result of dual_dwc_communities, not a {type(found).__name__}"
        )
    network, settings = search_of(found)
    if settings is None:
        raise ValueError(
            "these communities were pickled without the settings of their search, which the test "
            "must repeat; find them again with dual_dwc_communities"
        )
    count = whole_number("n_resamples", n_resamples, 1)
    null_name(null, coordinates, hemisphere)
    workers.check_jobs(n_jobs)
    chooser = BackendChooser(method)
    draw_seed = seed_of(seed)
    if settings.seed is None and seed is not None:
        settings = settings._replace(seed=draw_seed)

    network = network.without_edges()  # a copy, so that `found` does not keep the edge arrays
    search = _RepeatedSearch(network, settings, chooser)
    model = null_model(network, search.numbered_h, null, coordinates, hemisphere, draw_seed, count)
    observed = [(core.min_degree or 0, len(core)) if core else _NO_CORE for core in found.cores]
    with Progress(progress, "community_significance", "draws") as bar:
        bar.report(0, model.draw_count)
        draws = make_draws(
            functools.partial(_count_as_strong, search, model, observed),
            model.draw_count if observed else 0,
            seed=draw_seed,
            edges_per_draw=model.edges_per_draw + _PASSES_PER_SEARCH * network.multiplex.size,
            n_jobs=n_jobs,
            chooser=chooser,
            progress=bar,
        )
        as_strong = np.array(list(draws), np.int64).reshape(model.draw_count, len(observed))
    pvalues = pvalue_of(np.count_nonzero(as_strong, axis=0), model.draw_count)
    columns = {"pvalue": pvalues.tolist(), "expected": as_strong.mean(axis=0).tolist()}
    return summary_table(found, columns)


class _RepeatedSearch:
    """The search of `dual_dwc_communities` with G fixed. It holds no graph of the caller's.

    The test is valid only while `scores` takes the same steps as that function.
    """

    #: The edges of each H that have a weight or a confidence. In place of a weight each has its
    #: own number, by which both are looked up after a null model has moved it.
    numbered_h: list[Edges]

    def __init__(self, network: Network, settings: SearchSettings, chooser: BackendChooser) -> None:
        self._settings, self._chooser, self._multiplex = settings, chooser, network.multiplex
        self._k_level, self._rank = network.k_scale.level(settings.k), rank_by_name(network)
        self._g_to_partition, *h_to_partition = layers_for_partition(network, settings.confidence)
        self.numbered_h, self._weights, self._confidences = [], [], []
        for weighted, confident in zip(network.multiplex.layers[1:], h_to_partition):
            union = Edges.simple(np.r_[weighted.u, confident.u], np.r_[weighted.v, confident.v])
            self.numbered_h.append(Edges(union.u, union.v, np.arange(union.size, dtype=np.int64)))
            self._weights.append(_weights_on(union, weighted))
            self._confidences.append(_weights_on(union, confident))

    def scores(self, model: NullModel, number: int, rng: np.random.Generator) -> list[_Score]:
        """Return the score of each community in one draw."""
        observed, settings = self._multiplex, self._settings
        drawn = model.draw(observed.ids, number, rng)
        layers = [self._g_to_partition, *map(_looked_up, drawn, self._confidences)]
        membership = find_communities(layers, self._rank, settings.resolution, settings.seed)
        is_kept = np.bincount(membership) >= settings.min_size
        membership = np.where(is_kept[membership], membership, -1)

        layers = [observed.layers[0], *map(_looked_up, drawn, self._weights)]
        multiplex = Multiplex.of(observed.n, *layers, scales=observed.scales)
        cores = community_optima(self._chooser, multiplex, membership, self._k_level, SILENT)
        scale = observed.scales[-1]
        scores = [(scale.value(core.d_level), len(core.sets[0])) for core in cores.values()]
        return scores + [_NO_CORE] * (np.count_nonzero(is_kept) - len(cores))


def _weights_on(union: Edges, part: Edges) -> Values:
    """Return the weight in ``part`` of each of the sorted edges of ``union``, or else 0."""
    weights = np.zeros(union.size, part.weights.dtype)
    weights[np.searchsorted(pair_keys(*union.ends), pair_keys(*part.ends))] = part.weights
    return weights


def _looked_up(numbered: Edges, weights: Values) -> Edges:
    """Replace each edge's number by its weight, and drop the edges of weight 0."""
    edges = Edges(numbered.u, numbered.v, weights[numbered.weights])
    edges = edges.where(edges.weights > 0)
    return Edges(edges.u, edges.v) if (edges.weights == 1).all() else edges


def _count_as_strong(
    search: _RepeatedSearch,
    model: NullModel,
    observed: Sequence[_Score],
    number: int,
    rng: np.random.Generator,
) -> list[int]:
    """Return how many communities of one draw are at least as strong as each observed one."""
    scores = sorted(search.scores(model, number, rng))
    return [len(scores) - bisect.bisect_left(scores, score) for score in observed]
