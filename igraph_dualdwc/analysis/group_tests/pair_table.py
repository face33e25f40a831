"""The vertex set that is found for each ordered pair of a group test's subjects."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator, Sequence
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from ...network.align import check_unique
from ...network.multiplex import Mask
from ...runtime.progress import Progress
from ..cohorts.pairs import PairQuestion, solve_pairs
from ..cohorts.subject import Subject

Statistic = Literal["size", "min_degree"]


class PairTable:
    """Every ordered pair of different subjects, solved once.

    In each matrix, the row is the subject that served as G and the column the one that served as
    H. The diagonal is 0. A draw of the test solves nothing: it only averages a different selection
    of these matrices' entries.
    """

    def __init__(
        self,
        subjects: Sequence[Subject],
        question: PairQuestion,
        statistic: Statistic,
        in_first: Mask,
        *,
        n_jobs: int | None,
        bar: Progress,
    ) -> None:
        #: The vertices, in the order of the first subject that names them.
        self.vertex_names, vertex_ids = _shared_vertices(subjects)
        self._in_first = in_first
        shape = len(subjects), len(subjects)
        #: The statistic of each pair's set. It is 0 for a pair that has no feasible set.
        self.values = np.zeros(shape)
        self.is_feasible: Mask = np.zeros(shape, bool)
        # Whether each pair's set contains each vertex, with eight vertices packed into a byte.
        self._packed_sets = np.zeros((math.ceil(len(self.vertex_names) / 8), *shape), np.uint8)

        for solved in solve_pairs(subjects, subjects, question, n_jobs=n_jobs, bar=bar):
            sizes = np.count_nonzero(solved.in_set, axis=1)
            values = sizes if statistic == "size" else np.nan_to_num(solved.min_degree)
            self.values[solved.row, solved.columns] = values
            self.is_feasible[solved.row, solved.columns] = sizes > 0
            in_set = solved.in_set[:, vertex_ids[solved.row]]
            packed = np.packbits(in_set, axis=1, bitorder="little")
            self._packed_sets[:, solved.row, solved.columns] = packed.T

        if not self.is_feasible.any():
            asked, remedy = f"k = {question.k}", "k"
            if question.d is not None:
                asked, remedy = f"{asked} and d = {question.d}", "k or d"
            raise ValueError(
                f"no pair of subjects has a feasible set at {asked}, so there is nothing to "
                f"compare; try a lower {remedy}"
            )

    def vertex_matrices(self) -> Iterator[NDArray[np.float32]]:
        """Yield a matrix for each vertex, which is 1 for the pairs whose set contains it."""
        for vertex in range(len(self.vertex_names)):
            byte, bit = divmod(vertex, 8)
            yield ((self._packed_sets[byte] >> bit) & 1).astype(np.float32)

    def scores(self) -> NDArray[np.float64]:
        """Return each subject's score for the statistic."""
        return self._scores_of(self.values)

    def vertex_scores(self) -> NDArray[np.float64]:
        """Return, for each subject and vertex, the score for whether a set contains the vertex."""
        return np.column_stack([self._scores_of(matrix) for matrix in self.vertex_matrices()])

    def _scores_of(self, matrix: NDArray[Any]) -> NDArray[np.float64]:
        """Average each subject's pairs with each group separately, and then the two results.

        The mixed pairs, of one subject from each group, then count equally in both groups' mean
        scores. In one mean over all of a subject's pairs they would count more in the smaller
        group.
        """
        as_g_and_as_h = (matrix.astype(np.float64) + matrix.T) / 2
        in_group = np.column_stack([self._in_first, ~self._in_first])
        partner_counts = in_group.sum(axis=0) - in_group  # no subject is paired with itself
        scores: NDArray[np.float64] = (as_g_and_as_h @ in_group / partner_counts).mean(axis=1)
        return scores

    def infeasible_pairs_within(self, in_group: Mask) -> int:
        """Return how many ordered pairs within a group have no feasible set."""
        size = np.count_nonzero(in_group)
        feasible = np.count_nonzero(self.is_feasible[np.ix_(in_group, in_group)])
        return int(size * (size - 1) - feasible)


def _shared_vertices(subjects: Sequence[Subject]) -> tuple[list[Hashable], list[NDArray[np.intp]]]:
    """Return the names of the vertices, and for each subject their ids in its graph.

    Raise an error unless all subjects have the same vertices.
    """
    reference = next((subject for subject in subjects if subject.vertex_names), subjects[0])
    check_unique(reference.as_g)
    names: list[Hashable] = reference.vertex_names or list(range(reference.vertex_count))
    ids_by_subject = []
    for subject in subjects:
        id_of = {name: index for index, name in enumerate(subject.vertex_names or names)}
        unshared = id_of.keys() ^ set(names)
        if unshared or subject.vertex_count != reference.vertex_count:
            detail = f"{reference.vertex_count} and {subject.vertex_count}"
            if unshared:
                detail += f"; only one has {min(unshared, key=repr)!r}"
            raise ValueError(
                f"{reference.role} and {subject.role} are on different vertices ({detail}); give "
                "every subject the same vertices, isolated ones included"
            )
        ids_by_subject.append(np.array([id_of[name] for name in names], np.intp))
    _check_unnamed_subjects(subjects, reference)
    return names, ids_by_subject


def _check_unnamed_subjects(subjects: Sequence[Subject], reference: Subject) -> None:
    """Raise an error if a subject has no vertex names and the others differ in vertex order."""
    unnamed = next((subject for subject in subjects if not subject.vertex_names), None)
    if unnamed is None:
        return
    for subject in subjects:
        if subject.vertex_names and subject.vertex_names != reference.vertex_names:
            raise ValueError(
                f"{unnamed.role} has no vertex names, so it is matched by position, but "
                f"{reference.role} and {subject.role} list their vertices in different orders; "
                "name the vertices of every subject"
            )
