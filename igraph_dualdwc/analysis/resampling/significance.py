"""Test whether an optimum is higher than chance would give."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Iterable
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from ...api.problem import DualProblem
from ...connectivity.chooser import Method
from ...docstrings import with_shared_parameters
from ...network.adapters import GraphLike, Weights
from ...network.arguments import asks_for_weights, checked_k
from ...network.vertices import By
from ...results.draw_settings import DrawSettings
from ...results.significance import Significance
from ...runtime import workers
from ...runtime.caller_syntax import option
from ...runtime.progress import Progress
from ...runtime.validation import Seed, seed_of, whole_number
from .draws import make_draws
from .fixed_g import FixedG
from .null_models import NullModel, null_model, null_name
from .null_summary import NullSummary


@with_shared_parameters
def significance(
    G: GraphLike,
    H: GraphLike | Iterable[GraphLike],
    k: float | Iterable[float] | Literal["all"],
    *,
    containing: Any = None,
    by: By = None,
    null: Literal["relabel", "rewire", "spin"] | ArrayLike = "relabel",
    coordinates: Any = None,
    hemisphere: Any = None,
    n_resamples: int = 999,
    seed: Seed = 0,
    weights: Weights = None,
    capacity: Weights = None,
    n_jobs: int | None = None,
    method: Method = "auto",
    progress: bool = False,
) -> Significance:
    """Test whether the optimum of :func:`dual_dwc` is higher than a random H would give.

    G is held fixed. Each draw replaces H by a random one from the null model, and is solved
    exactly. The statistic is the optimum: the highest minimum degree of any feasible set.

    Parameters
    ----------
    {G}
    {H}
    k : int, float, sequence of those, or "all"
        The required edge connectivity in G. With a sequence, the p-value is corrected over all of
        its values; those at which no set is feasible are reported, but not tested. ``"all"`` means
        every feasible k, and cannot be used with `capacity`.
    containing : vertex or iterable of vertices, optional
        Test the best set that contains these vertices, given as ids, names or networkx node keys.
        The test is valid only if you chose them without looking at H.
    {by}
    null : {"relabel", "rewire", "spin"} or array_like of int, default "relabel"
        The null model.

        * ``"relabel"`` permutes the vertices of H at random. It asks whether G and H are
          associated at all.
        * ``"rewire"`` draws each H uniformly from the simple graphs with its degrees, and randomly
          permutes its edge weights. It asks whether the degrees of H alone explain the optimum.
          It does not keep the strengths.
        * ``"spin"`` rotates H on a sphere, and needs `coordinates`. It asks whether G and H agree
          more than closeness in space explains.
        * An array holds your own permutations, one in each row: vertex v of H becomes ``row[v]``,
          where both are positions in G, from 0. An array with one in each column is accepted
          unless it is square. All are used, so `n_resamples` and `seed` have no effect.

        With several H, a permutation or a spin moves all of them together.
    coordinates : three str, array_like, table or path, optional
        For ``"spin"``: each vertex's centroid on the sphere of its hemisphere, whose centre is the
        origin. Give three vertex attributes by name, an array of shape (n, 3) in G's order, or a
        table, which is matched as :doc:`tables` describes.
    hemisphere : str, sequence, table or path, optional
        For ``"spin"``: each vertex's hemisphere, with at most two distinct values, or the name of
        the column of `coordinates` or the vertex attribute that holds it. By default it is the
        column ``hemisphere`` of `coordinates`; without one, all vertices are on one sphere.
    n_resamples : int, default 999
        The number of draws. The lowest possible p-value is ``1 / (n_resamples + 1)``.
    {seed}
    {weights}
    {capacity}
    {n_jobs}
    {method}
    {progress}

    Returns
    -------
    Significance
        The statistic, the p-value and the draws. With several values of k, the p-value is
        corrected over them, the statistic and the draws are those of the k with the smallest
        p-value, and ``to_table()`` has a row for each k.

    Raises
    ------
    ValueError
        If no set is feasible at any of the given k. If the coordinates have the wrong length,
        missing values or names that do not match, or are not on a sphere. If a row of `null` is
        not a permutation.

    Warns
    -----
    DualDWCWarning
        If the degrees of an H admit almost no other graph, so that rewiring can show little.

    See Also
    --------
    stability : Find which members of the optimum survive a little noise.
    group_test : Test whether two groups of subjects differ.

    Notes
    -----
    The null hypothesis is that the observed H is one more draw from the null model. The test is
    one-sided, and its p-value is (b + 1)/(n + 1), where b of the n draws reach the observed
    optimum. Ties count.

    A spin rotates one hemisphere uniformly at random, and the other by the mirror image in x
    of that rotation. The centroids are projected onto the unit sphere, and the rotated ones are
    matched one to one to the original ones, with the least total Euclidean distance. This test
    is approximate, because regions are unevenly spaced and a spin distorts their neighbourhoods.
    In simulations it is conservative at low k, and gives too many false positives at high k, and
    so also over all k. The manual's page on significance has the rates.

    Each draw serves every k. The correction is Westfall and Young's single-step minimum p. It
    allows for the dependence between values of k, so it is milder than Bonferroni's.

    References
    ----------
    Alexander-Bloch et al., "On testing for spatial correspondence between maps of human brain
    structure and function", NeuroImage 178, 2018.

    Westfall and Young, "Resampling-Based Multiple Testing", Wiley, 1993.

    Examples
    --------
    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> G = ig.Graph.Full(6) + ig.Graph.Ring(30)
    >>> test = dwc.significance(G, G, k=3, n_resamples=99)
    >>> test.statistic, test.pvalue
    (5, 0.01)

    One test over every feasible k, from 1 to 5:

    >>> test = dwc.significance(G, G, k="all", n_resamples=99)
    >>> test.pvalue, [row["statistic"] for row in test.to_table()]
    (0.01, [5, 5, 5, 5, 5])
    """
    listed_ks = _listed_ks(k, capacity)
    seed = seed_of(seed)
    count = whole_number("n_resamples", n_resamples, 1)
    name = null_name(null, coordinates, hemisphere)
    workers.check_jobs(n_jobs)
    problem = DualProblem.of(
        G,
        H,
        1 if listed_ks is None else listed_ks[0],
        containing=containing,
        by=by,
        weights=weights,
        capacity=capacity,
        method=method,
    )
    network = problem.network

    with Progress(progress, "significance", "draws") as bar:
        bar.report(0, None if name == "permutations" else count)
        fixed_g = FixedG(problem, listed_ks or itertools.count(1))
        h_layers = network.multiplex.layers[1:]
        model = null_model(network, h_layers, null, coordinates, hemisphere, seed, count)
        observed = fixed_g.optima(model.relabelled(fixed_g.candidate_id))
        optima = make_draws(
            functools.partial(_solve_draw, fixed_g, model),
            model.draw_count,
            seed=seed,
            edges_per_draw=model.edges_per_draw * len(fixed_g.ks),
            n_jobs=n_jobs,
            chooser=problem.chooser,
            progress=bar,
        )
        draws = np.array(list(optima), np.int64)

    summary = NullSummary(problem, model, fixed_g.ks, np.array(observed, np.int64), draws)
    settings = DrawSettings(
        k=summary.best_k,
        null=name,
        n_resamples=model.draw_count,
        seed=None if name == "permutations" else seed,
    )
    if not isinstance(k, Iterable):
        return summary.result_for_one_k(settings)
    infeasible_ks = [] if listed_ks is None else listed_ks[len(fixed_g.ks) :]
    return summary.result_for_several_k(settings, infeasible_ks)


def _solve_draw(
    fixed_g: FixedG, model: NullModel, number: int, rng: np.random.Generator
) -> list[int]:
    """Return one draw's optimum at each k, on the solver's integer scale."""
    return fixed_g.optima(model.draw(fixed_g.candidate_id, number, rng))


def _listed_ks(k: Any, capacity: Weights) -> list[float] | None:
    """Return the distinct values of k in ascending order, or None for "all"."""
    if isinstance(k, str | bytes):
        if k != "all":
            raise TypeError(f'k must be a number, a sequence of numbers or "all", not {k!r}')
        if asks_for_weights(capacity):
            raise ValueError(
                f'with {option("capacity", True)}, k can be any positive number, so "all" has no '
                "meaning; list the values of k to test"
            )
        return None
    ks = {checked_k(value, capacity) for value in (k if isinstance(k, Iterable) else [k])}
    if not ks:
        raise ValueError('k is an empty sequence; give at least one value, or "all"')
    return sorted(ks)
