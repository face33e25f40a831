"""Do two groups of subjects differ by more than chance would give?"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from ..connectivity.engine import Method
from ..network.adapters import GraphLike, Weights
from ..network.align import check_unique
from ..network.arguments import checked_d, checked_k, is_on
from ..network.multiplex import Ints
from ..runtime import workers
from ..runtime.arguments import Seed, seed_of, warn, whole_number
from ..runtime.progress import Progress
from . import pairs
from .outcomes import GroupTest, outcome, pvalue_of

_DRAWS_A_BLOCK = 1000
# Means that differ by less than this share of the largest value differ only by rounding.
_TIE = 1e-12


def group_test(
    first: Iterable[GraphLike],
    second: Iterable[GraphLike],
    k: float,
    *,
    d: float | None = None,
    statistic: Literal["size", "min_degree"] = "size",
    n_resamples: int = 9999,
    seed: Seed = 0,
    weights: Weights = None,
    capacity: Weights = None,
    n_jobs: int | None = None,
    method: Method = "auto",
    progress: bool = False,
) -> GroupTest:
    """Test whether pairs of subjects share larger, or denser, sets in one group than in the other.

    Each ordered pair of different subjects is solved once, as in :func:`pairwise`. The statistic is
    the mean over the pairs within ``first``, less that within ``second``. The null reassigns
    *subjects* to the groups, since pairs that share one are not independent. It is two-sided, by
    absolute value. A pair with no feasible set counts as size 0 and as minimum degree 0.

    :param first: one graph for each subject, all on the same vertices; so too ``second``.
    :param d: measure the largest (k, d)-feasible set, instead of the optimum.
    :param statistic: ``"size"`` or ``"min_degree"`` of each pair's set.

    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> wide = [ig.Graph.Full(7) + 2 + [(v, 8)] for v in range(5)]
    >>> narrow = [ig.Graph.Full(5) + 4 + [(v, 8)] for v in range(5)]
    >>> test = dwc.group_test(wide, narrow, k=3)
    >>> test.statistic, test.pvalue < 0.05
    (2.0, True)
    """
    k, d = checked_k(k, capacity), None if d is None else checked_d(d, weights)
    count, seed = whole_number("n_resamples", n_resamples, 1), seed_of(seed)
    if statistic not in ("size", "min_degree"):
        raise ValueError(f'statistic must be "size" or "min_degree", not {statistic!r}')
    workers.check_jobs(n_jobs)
    groups = [pairs.subjects(first, "first", capacity, weights)]
    groups.append(
        groups[0] if second is first else pairs.subjects(second, "second", capacity, weights)
    )
    _check_groups(*groups)
    everyone, split = [*groups[0], *groups[1]], len(groups[0])
    names, orders = _common_vertices(everyone)
    total = len(everyone)
    values = np.zeros((total, total))
    # A bit for each vertex and pair, eight vertices to a byte.
    chosen = np.zeros((-(-len(names) // 8), total, total), np.uint8)
    with Progress(progress, "group_test", "pairs") as bar:
        for row, columns, min_degree, held in pairs.solve_all(
            everyone, everyone, k, d, method, n_jobs, bar
        ):
            own = held.sum(axis=1) if statistic == "size" else np.nan_to_num(min_degree)
            values[row, columns] = own
            chosen[:, row, columns] = np.packbits(held[:, orders[row]], axis=1, bitorder="little").T
    if not chosen.any():
        raise ValueError(
            f"no pair of subjects has a feasible set at k = {k}"
            f"{'' if d is None else f' and d = {d}'}, so there is nothing to compare; ask for less"
        )

    rng = np.random.default_rng(seed)
    real = np.arange(total) < split
    means = _means(real[None].astype(float), values, split)[:, 0]
    shares = np.array(
        [_means(real[None].astype(np.float32), m, split)[:, 0] for m in _bits(chosen)]
    )
    null, largest = np.empty(count), np.zeros(count)
    with Progress(progress, "group_test", "draws") as bar:
        for at in range(0, count, _DRAWS_A_BLOCK):
            bar.report(at, count)
            block = slice(at, min(at + _DRAWS_A_BLOCK, count))
            drawn = rng.permuted(np.tile(real, (block.stop - at, 1)), axis=1).astype(np.float32)
            null[block] = np.subtract(*_means(drawn.astype(float), values, split))
            for matrix in _bits(chosen):
                if matrix.any():
                    difference = np.abs(np.subtract(*_means(drawn, matrix, split)))
                    largest[block] = np.maximum(largest[block], difference)

    observed = float(means[0] - means[1])
    as_far = int(np.count_nonzero(np.abs(null) >= abs(observed) - _TIE * values.max()))
    pvalue = pvalue_of(as_far, count)
    largest.sort()
    beyond = count - np.searchsorted(largest, np.abs(shares[:, 0] - shares[:, 1]) - _TIE)
    rows = zip(names, shares.tolist(), pvalue_of(beyond, count).tolist())
    what = (
        "size" if statistic == "size" else f"minimum {'strength' if is_on(weights) else 'degree'}"
    )
    which = f"the optimum at k = {k}" if d is None else f"the largest set at k = {k} and d = {d}"
    return outcome(
        GroupTest,
        statistic=observed,
        pvalue=pvalue,
        null=null,
        vertices=[{"name": n, "first": a, "second": b, "pvalue": p} for n, (a, b), p in rows],
        quantity=f"mean {what} in the first group, less that in the second",
        sentence=f"The mean {what} of {which} is {means[0]:.5g} for pairs within the first group "
        f"({split} subjects) and {means[1]:.5g} within the second ({total - split}), a difference "
        f"of {observed:.5g}; {as_far:,} of {count:,} random reassignments of the subjects gave one "
        f"as large (two-sided p = {pvalue:.3g}).",
    )


def _bits(chosen: NDArray[np.uint8]) -> Iterator[NDArray[np.float32]]:
    """For each vertex, which pairs choose it."""
    for plane in chosen:
        for bit in range(8):
            yield ((plane >> bit) & 1).astype(np.float32)


def _means(in_first: NDArray[Any], matrix: NDArray[Any], split: int) -> NDArray[np.float64]:
    """For each assignment, the mean of ``matrix`` over the pairs within each of the two groups."""
    rest = len(matrix) - split
    # float32 counts exactly up to 2**24, which the pairs of 2,896 subjects stay below twice over.
    in_first = in_first if len(matrix) <= 2896 else in_first.astype(float)
    first = np.einsum("ij,ij->i", in_first @ matrix, in_first).astype(float)
    touching = in_first @ (matrix.sum(axis=0) + matrix.sum(axis=1))
    second = matrix.sum(dtype=float) - touching + first
    return np.array([first / (split * (split - 1)), second / (rest * (rest - 1))])


def _check_groups(first: list[pairs.Subject], second: list[pairs.Subject]) -> None:
    for role, group in ("first", first), ("second", second):
        if len(group) < 2:
            raise ValueError(f"the {role} group has one subject, and so no pair; give at least two")
    seen: dict[bytes, list[pairs.Subject]] = {}
    copies = None
    for at, subject in enumerate([*first, *second]):
        for other in seen.setdefault(subject.content, []):
            across = at >= len(first) and any(other is own for own in first)
            if subject.is_same(other) or subject.is_same_slice(other):
                raise ValueError(
                    f"{other.role} and {subject.role} are the same subject, "
                    f"{'in both groups' if across else 'given twice'}; give each subject once"
                )
            if across and subject.equals(other):
                copies = other.role, subject.role
        seen[subject.content].append(subject)
    if copies:
        warn(
            f"{copies[0]} and {copies[1]} are equal graphs. If they are one subject in both "
            "groups, leave it out of one"
        )


def _common_vertices(everyone: list[pairs.Subject]) -> tuple[list[Hashable], list[Ints]]:
    """The vertices, and for each subject where it has them."""
    model = next((subject for subject in everyone if subject.keys), everyone[0])
    names: list[Hashable] = model.keys or list(range(model.n))
    check_unique(model.views[0])
    orders: list[Ints] = []
    for subject in everyone:
        place = {name: i for i, name in enumerate(subject.keys or names)}
        if subject.n != model.n or place.keys() != set(names):
            odd = [*(place.keys() ^ set(names))][:1]
            raise ValueError(
                f"{model.role} and {subject.role} are on different vertices ({model.n} and "
                f"{subject.n}{f'; only one has {odd[0]!r}' if odd else ''}); give every subject "
                "the same vertices, isolated ones included"
            )
        orders.append(np.array([place[name] for name in names], np.intp))
    return names, orders
