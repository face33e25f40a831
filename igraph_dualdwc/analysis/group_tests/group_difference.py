"""The difference between two groups' means over their pairs, and its value in each draw."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...network.multiplex import Mask
from .assignments import Design
from .group_draws import DrawValues, Floats
from .pair_table import PairTable

# Two means that differ by less than this share of the largest value differ only by rounding.
_RELATIVE_TOLERANCE = 1e-12
# float32 is exact for integers up to 2**24. With n subjects the counts reach 2 n (n - 1), and this
# is the largest n for which they fit.
_MAX_SUBJECTS_FOR_FLOAT32 = 2896


class GroupMeans(NamedTuple):
    """The mean over the ordered pairs within each group, for one or more assignments."""

    first: Floats
    second: Floats

    @property
    def difference(self) -> Floats:
        return self.first - self.second


class GroupDifference:
    """The mean over the pairs within the first group, less that within the second.

    This is the `GroupStatistic` of a test without covariates. Its draws are assignments.

    With strata, the mean of this difference over all assignments is in general not 0: a group
    that is mostly drawn from a stratum with large sets has large sets in every draw. A value
    therefore departs from the null hypothesis by its distance from that mean.
    """

    def __init__(self, table: PairTable, design: Design) -> None:
        self._table = table
        self.tolerance = _RELATIVE_TOLERANCE * float(table.values.max())
        self.vertex_tolerance = _RELATIVE_TOLERANCE
        expected_weights = _expected_pair_weights(design)
        self.observed = self._rounded_to_zero(observed_means(table.values, design).difference)
        self.null_mean = self._rounded_to_zero(np.vdot(expected_weights, table.values))

        vertex_differences, vertex_null_means = [], []
        for matrix in table.vertex_matrices():
            vertex_differences.append(observed_means(matrix, design).difference)
            vertex_null_means.append(np.vdot(expected_weights, matrix))
        self._vertex_null_means = np.array(vertex_null_means)
        self.vertex_departures = np.abs(np.array(vertex_differences) - self._vertex_null_means)

    def _rounded_to_zero(self, value: Any) -> float:
        return float(value) if abs(value) > self.tolerance else 0.0

    def evaluate(self, assignments: Mask) -> DrawValues:
        """Return the values of the test for each row of ``assignments``."""
        # Matrix products are twice as fast in float32. The vertices' matrices hold only 0 and 1,
        # so their products are still exact.
        is_small = assignments.shape[1] <= _MAX_SUBJECTS_FOR_FLOAT32
        in_first = assignments.astype(np.float32 if is_small else np.float64)
        largest = np.zeros(len(assignments))
        for matrix, null_mean in zip(self._table.vertex_matrices(), self._vertex_null_means):
            if matrix.any():
                difference = _group_means(matrix, in_first).difference
                largest = np.maximum(largest, np.abs(difference - null_mean))
        means = _group_means(self._table.values, assignments.astype(np.float64))
        return DrawValues(means.difference, largest)


def _expected_pair_weights(design: Design) -> Floats:
    """Return each ordered pair's weight in the difference, averaged over all assignments.

    The difference is linear in the pairs' values, so these weights give its mean in closed form.
    """
    first_size, second_size = design.group_sizes
    in_first_mean = design.chance_of_both_in(design.in_first) / math.perm(first_size, 2)
    in_second_mean = design.chance_of_both_in(~design.in_first) / math.perm(second_size, 2)
    return in_first_mean - in_second_mean


def observed_means(matrix: NDArray[Any], design: Design) -> GroupMeans:
    """Return the means of a matrix of pairs within the two groups that were observed."""
    means = _group_means(matrix, design.in_first[np.newaxis].astype(np.float64))
    return GroupMeans(means.first[0], means.second[0])


def _group_means(matrix: NDArray[Any], in_first: NDArray[Any]) -> GroupMeans:
    """Return the means of a matrix of pairs within the groups, for each row of ``in_first``."""
    first_size = int(in_first[0].sum())
    second_size = len(matrix) - first_size
    within_first = np.einsum("ij,ij->i", in_first @ matrix, in_first).astype(np.float64)
    # Inclusion and exclusion gives the second group's sum without a second matrix product.
    rows_and_columns_of_first = in_first @ (matrix.sum(axis=0) + matrix.sum(axis=1))
    within_second = matrix.sum(dtype=np.float64) - rows_and_columns_of_first + within_first
    return GroupMeans(
        within_first / (first_size * (first_size - 1)),
        within_second / (second_size * (second_size - 1)),
    )
