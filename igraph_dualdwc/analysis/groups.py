"""Do two groups of subjects differ by more than chance would give?"""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Any, Literal, cast

import numpy as np
from numpy.typing import NDArray

from ..connectivity.chooser import BackendChooser, Method
from ..network.adapters import GraphLike, Weights
from ..network.align import check_unique
from ..network.arguments import checked_d, checked_k, is_on
from ..network.multiplex import Ints, Mask
from ..results.group_test import GroupTest
from ..results.significance import outcome, pvalue_of
from ..runtime import workers
from ..runtime.progress import Progress
from ..runtime.user_warnings import warn
from ..runtime.validation import Seed, seed_of, whole_number
from . import draws
from .assignments import Assignments
from .pairs import PairQuestion, solve_pairs
from .subject import Subject, subjects_of

# Means that differ by less than this share of the largest value differ only by rounding.
_TIE = 1e-12


def group_test(
    first: Iterable[GraphLike],
    second: Iterable[GraphLike],
    k: float,
    *,
    d: float | None = None,
    statistic: Literal["size", "min_degree"] = "size",
    strata: tuple[Iterable[Hashable], Iterable[Hashable]] | None = None,
    paired: bool = False,
    names: Sequence[str] = ("the first group", "the second group"),
    n_resamples: float = 9999,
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
    :param strata: for each group, each subject's stratum, such as a scanner site. Subjects then
        change groups only within their stratum.
    :param paired: take ``first[i]`` and ``second[i]`` as a stratum of two, as before and after.
    :param names: what the sentence and the picture call the two groups.
    :param n_resamples: ``math.inf`` goes through every assignment, up to a million, and p is then
        the plain share that is at least as extreme.

    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> wide = [ig.Graph.Full(7) + 2 + [(v, 8)] for v in range(5)]
    >>> narrow = [ig.Graph.Full(5) + 4 + [(v, 8)] for v in range(5)]
    >>> test = dwc.group_test(wide, narrow, k=3)
    >>> test.statistic, test.pvalue < 0.05
    (2.0, True)
    """
    k, d = checked_k(k, capacity), None if d is None else checked_d(d, weights)
    exact, seed = n_resamples == math.inf, seed_of(seed)
    count = 0 if exact else whole_number("n_resamples", cast(int, n_resamples), 1)
    if isinstance(names, str) or len(names) != 2:
        raise ValueError(f"names must be two, one for each group, not {names!r}")
    if statistic not in ("size", "min_degree"):
        raise ValueError(f'statistic must be "size" or "min_degree", not {statistic!r}')
    workers.check_jobs(n_jobs)
    groups = [subjects_of(first, "first", capacity=capacity, weights=weights)]
    groups.append(
        groups[0]
        if second is first
        else subjects_of(second, "second", capacity=capacity, weights=weights)
    )
    _check_groups(*groups)
    design = Assignments((len(groups[0]), len(groups[1])), strata, paired)
    if exact:
        design.check_listable()
        count = design.count
    with Progress(progress, "group_test", "pairs") as bar:
        table = _PairTable([*groups[0], *groups[1]], k, d, statistic, method, n_jobs, bar)
    with Progress(progress, "group_test", "draws") as bar:
        null, largest = np.empty((2, count))
        done = 0
        for block in design.listed() if exact else design.sampled(count, seed):
            bar.report(done, count)
            own, done = slice(done, done + len(block)), done + len(block)
            null[own], largest[own] = table.differences(block)

    def share_of(as_extreme: Any) -> Any:  # a full list has the real assignment in it already
        return as_extreme / count if exact else pvalue_of(as_extreme, count)

    means, shares = table.means(design.real)
    noise = _TIE * table.values.max()
    observed = float(means[0] - means[1]) if abs(means[0] - means[1]) > noise else 0.0
    as_far = int(np.count_nonzero(np.abs(null) >= abs(observed) - noise))
    beyond = count - np.searchsorted(np.sort(largest), np.abs(shares[:, 0] - shares[:, 1]) - _TIE)
    rows = zip(table.names, shares.tolist(), share_of(beyond).tolist())

    what = (
        "size" if statistic == "size" else f"minimum {'strength' if is_on(weights) else 'degree'}"
    )
    which = f"the optimum at k = {k}" if d is None else f"the largest set at k = {k} and d = {d}"
    within = (
        " within each pair"
        if paired
        else f" within {len(design.strata)} strata" * (strata is not None)
    )
    reassigned = (
        f"{'all ' * exact}{count:,} {'random re' * (not exact)}assignments of the subjects{within}"
    )
    least = max(design.least_p, 0 if exact else 1 / (count + 1))
    cause = "these subjects" if least == design.least_p else f"{count} draws"
    return outcome(
        GroupTest,
        statistic=observed,
        pvalue=share_of(as_far),
        null=null,
        vertices=[{"name": n, "first": a, "second": b, "pvalue": p} for n, (a, b), p in rows],
        groups=tuple(map(str, names)),
        quantity=f"mean {what} in {names[0]}, less that in {names[1]}",
        sentence=f"The mean {what} of {which} is {means[0]:.5g} for pairs within {names[0]} "
        f"({len(groups[0])} subjects) and {means[1]:.5g} within {names[1]} ({len(groups[1])}), a "
        f"difference of {observed:.5g}; {as_far:,} of {reassigned} gave one as large (two-sided "
        f"p = {share_of(as_far):.3g})."
        + _pairs_with_no_set(table, design.real, names)
        + draws.too_few(least, cause),
    )


class _PairTable:
    """Every ordered pair of subjects, solved once. A draw then only takes other means of it."""

    def __init__(
        self,
        everyone: list[Subject],
        k: float,
        d: float | None,
        statistic: str,
        method: Method,
        n_jobs: int | None,
        bar: Progress,
    ) -> None:
        self.names, orders = _common_vertices(everyone)
        total = len(everyone)
        self.values, self.feasible = np.zeros((total, total)), np.zeros((total, total), bool)
        # A bit for each vertex and pair, eight vertices to a byte.
        self._chosen = np.zeros((-(-len(self.names) // 8), total, total), np.uint8)
        question = PairQuestion(k, d, BackendChooser(method))
        solved = solve_pairs(everyone, everyone, question, n_jobs=n_jobs, bar=bar)
        for row, columns, min_degree, held in solved:
            own = held.sum(axis=1) if statistic == "size" else np.nan_to_num(min_degree)
            self.values[row, columns], self.feasible[row, columns] = own, held.any(axis=1)
            bits = np.packbits(held[:, orders[row]], axis=1, bitorder="little")
            self._chosen[:, row, columns] = bits.T
        if not self.feasible.any():
            raise ValueError(
                f"no pair of subjects has a feasible set at k = {k}"
                f"{'' if d is None else f' and d = {d}'}, so there is nothing to compare; ask for "
                "less"
            )

    def means(self, real: Mask) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """The statistic's mean in each group, and for each vertex the shares that choose it."""
        row = real[None].astype(float)
        shares = [_means(row, matrix)[:, 0] for matrix in _bits(self._chosen)]
        return _means(row, self.values)[:, 0], np.array(shares)

    def differences(self, block: Mask) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """For each assignment, the statistic, and the largest difference of any vertex."""
        drawn, largest = block.astype(np.float32), np.zeros(len(block))
        for matrix in _bits(self._chosen):
            if matrix.any():
                largest = np.maximum(largest, np.abs(np.subtract(*_means(drawn, matrix))))
        return np.subtract(*_means(block.astype(float), self.values)), largest


def _pairs_with_no_set(table: _PairTable, real: Mask, names: Sequence[str]) -> str:
    counts = []
    for group, name in zip((real, ~real), names):
        total = group.sum() * (group.sum() - 1)
        if failed := total - table.feasible[group][:, group].sum():
            counts.append(f"{failed:,} of the {total:,} pairs within {name}")
    return f" No set was feasible for {' and '.join(counts)}; those count as 0." * bool(counts)


def _bits(chosen: NDArray[np.uint8]) -> Iterator[NDArray[np.float32]]:
    """For each vertex, which pairs choose it."""
    for plane in chosen:
        for bit in range(8):
            yield ((plane >> bit) & 1).astype(np.float32)


def _means(in_first: NDArray[Any], matrix: NDArray[Any]) -> NDArray[np.float64]:
    """For each assignment, the mean of ``matrix`` over the pairs within each of the two groups."""
    split = int(in_first[0].sum())
    rest = len(matrix) - split
    # float32 counts exactly up to 2**24, which the pairs of 2,896 subjects stay below twice over.
    in_first = in_first if len(matrix) <= 2896 else in_first.astype(float)
    first = np.einsum("ij,ij->i", in_first @ matrix, in_first).astype(float)
    touching = in_first @ (matrix.sum(axis=0) + matrix.sum(axis=1))
    second = matrix.sum(dtype=float) - touching + first
    return np.array([first / (split * (split - 1)), second / (rest * (rest - 1))])


def _check_groups(first: list[Subject], second: list[Subject]) -> None:
    for role, group in ("first", first), ("second", second):
        if len(group) < 2:
            raise ValueError(f"the {role} group has one subject, and so no pair; give at least two")
    seen: dict[bytes, list[Subject]] = {}
    copies = None
    for at, subject in enumerate([*first, *second]):
        for other in seen.setdefault(subject.edge_digest, []):
            across = at >= len(first) and any(other is own for own in first)
            if subject.is_same_object(other) or subject.is_same_slice(other):
                raise ValueError(
                    f"{other.role} and {subject.role} are the same subject, "
                    f"{'in both groups' if across else 'given twice'}; give each subject once"
                )
            if across and subject.has_equal_graph(other):
                copies = other.role, subject.role
        seen[subject.edge_digest].append(subject)
    if copies:
        warn(
            f"{copies[0]} and {copies[1]} are equal graphs. If they are one subject in both "
            "groups, leave it out of one"
        )


def _common_vertices(everyone: list[Subject]) -> tuple[list[Hashable], list[Ints]]:
    """The vertices, and for each subject where it has them."""
    model = next((subject for subject in everyone if subject.vertex_names), everyone[0])
    names: list[Hashable] = model.vertex_names or list(range(model.vertex_count))
    check_unique(model.as_g)
    orders: list[Ints] = []
    for subject in everyone:
        place = {name: i for i, name in enumerate(subject.vertex_names or names)}
        if subject.vertex_count != model.vertex_count or place.keys() != set(names):
            odd = [*(place.keys() ^ set(names))][:1]
            raise ValueError(
                f"{model.role} and {subject.role} are on different vertices "
                f"({model.vertex_count} and {subject.vertex_count}"
                f"{f'; only one has {odd[0]!r}' if odd else ''}); give every subject "
                "the same vertices, isolated ones included"
            )
        orders.append(np.array([place[name] for name in names], np.intp))
    return names, orders
