"""Correct p-values over several dependent tests, by Westfall and Young's minimum p."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...network.multiplex import Ints


class PValues(NamedTuple):
    """The one-sided p-value of each test, alone and corrected over all of the tests."""

    uncorrected: NDArray[np.float64]
    corrected: NDArray[np.float64]


def minimum_p(observed: Ints, draws: Ints) -> PValues:
    """Return the p-values of the statistics ``observed``, where high values are extreme.

    ``draws`` has a row for each draw and a column for each test. Each draw is given p-values in
    the same way as the observed data. A test's corrected p-value is then the share of the draws
    whose smallest p-value is at most that test's own. This is the single-step procedure.

    The observed data counts as one more draw throughout. All rows are thus treated alike, which
    makes the test valid for any number of draws. Counts are compared, so ties are exact.
    """
    rows = np.vstack([observed, draws])
    # For each entry, the number of rows that are at least as high in its column, itself included.
    as_high = np.empty(rows.shape, np.int64)
    for test, column in enumerate(rows.T):
        as_high[:, test] = len(rows) - np.searchsorted(np.sort(column), column, side="left")
    smallest_counts = np.sort(as_high.min(axis=1))
    as_small = np.searchsorted(smallest_counts, as_high[0], side="right")
    return PValues(uncorrected=as_high[0] / len(rows), corrected=as_small / len(rows))
