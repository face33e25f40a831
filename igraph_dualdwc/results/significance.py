"""The result of a permutation test, with its fields named as in ``scipy.stats``."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..docstrings import with_shared_parameters
from ..report import charts
from ..report.null_band import plot_null_band
from .draw_settings import DrawSettings
from .persistence import ReadOnly, public
from .table import Table, as_html

if TYPE_CHECKING:
    from matplotlib.axes import Axes

#: The customary significance level. A p-value at or below it is reported as significant.
CUSTOMARY_LEVEL = 0.05


def pvalue_of(as_extreme: Any, draws: int) -> Any:
    """Return the p-value when ``as_extreme`` of the random draws reach the observed value.

    The observed value counts as one more draw. Without that, the test would reject too often.
    """
    return (as_extreme + 1) / (draws + 1)


class ResultAtK(NamedTuple):
    """The result at one k of a test over several. Only ``k`` is set if no set is feasible there."""

    k: float
    statistic: float | None = None
    null_mean: float | None = None
    pvalue: float | None = None
    corrected_pvalue: float | None = None
    #: The range that holds the central 95% of the draws.
    null_low: float | None = None
    null_high: float | None = None


_COLUMNS_BY_K = "k", "statistic", "null_mean", "pvalue", "corrected_pvalue"


@public
class Significance(ReadOnly):
    """The result of :func:`significance`. It prints as a sentence for a paper.

    It is read-only and can be pickled. Two results are equal if they have the same statistic,
    p-value and draws. You get one from :func:`significance`, and need not construct it.

    Parameters
    ----------
    statistic : int or float
        The observed value.
    pvalue : float
        The p-value.
    null_distribution : array_like
        The statistic of each draw.
    settings : DrawSettings
        The value of k, the name of the null model, the number of draws and the seed.
    sentence : str
        What ``print`` shows.
    quantity : str
        What the statistic measures, as the label of a plot's axis.
    by_k : sequence of ResultAtK, optional
        For a test over several values of k, the result at each.

    Examples
    --------
    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> G = ig.Graph.Full(6) + ig.Graph.Ring(30)
    >>> test = dwc.significance(G, G, k=3, n_resamples=99)
    >>> test
    <Significance statistic=5 pvalue=0.01>
    >>> test.to_table()
    statistic  pvalue  n_resamples  k  null     seed
            5   0.010           99  3  relabel     0
    """

    _statistic: float
    _pvalue: float
    _null_distribution: NDArray[Any]
    _settings: DrawSettings
    _sentence: str
    _quantity: str
    _by_k: tuple[ResultAtK, ...]

    def __init__(
        self,
        *,
        statistic: float,
        pvalue: float,
        null_distribution: ArrayLike,
        settings: DrawSettings,
        sentence: str,
        quantity: str,
        by_k: Sequence[ResultAtK] = (),
    ) -> None:
        draws = np.array(null_distribution)
        draws.flags.writeable = False
        self._set(
            _statistic=statistic,
            _pvalue=pvalue,
            _null_distribution=draws,
            _settings=settings,
            _sentence=sentence,
            _quantity=quantity,
            _by_k=tuple(by_k),
        )

    @property
    def k(self) -> float | None:
        """The edge connectivity that was tested; of several, the one with the smallest p-value.

        If several values of k share that p-value, it is the lowest of them. It is None only in a
        result that was pickled before results recorded it.
        """
        return self._settings.k

    @property
    def statistic(self) -> float:
        """The observed value, at :attr:`k`."""
        return self._statistic

    @property
    def pvalue(self) -> float:
        """The p-value: (b + 1)/(n + 1), where b of the n draws are at least as extreme.

        Ties count as extreme. A test over several values of k gives the p-value that is corrected
        over all of them. If a group test lists every assignment, the p-value is b/n.
        """
        return self._pvalue

    @property
    def null_distribution(self) -> NDArray[Any]:
        """The statistic of each draw at :attr:`k`, as a read-only array."""
        return self._null_distribution

    def to_table(self) -> Table:
        """Return the result with the settings that a methods section needs.

        Returns
        -------
        Table
            For one k, one row with ``statistic``, ``pvalue``, ``n_resamples``, ``k``, ``null`` and
            ``seed``. For several, a row for each k with ``k``, ``statistic``, ``null_mean``,
            ``pvalue`` (uncorrected), ``corrected_pvalue``, ``null``, ``n_resamples`` and ``seed``.
            The four results are None at a k where no set is feasible.
        """
        if self._by_k:
            return Table(self._row_of(result) for result in self._by_k)
        row = {
            "statistic": self._statistic,
            "pvalue": self._pvalue,
            "n_resamples": self._settings.n_resamples,
        }
        return Table([row | self._settings._asdict()])

    def _row_of(self, result: ResultAtK) -> dict[str, Any]:
        row = {column: getattr(result, column) for column in _COLUMNS_BY_K}
        return row | self._settings._replace(k=result.k)._asdict()

    @with_shared_parameters
    def plot(self, *, ax: Axes | None = None) -> Axes:
        """Draw the observed value against the null distribution.

        For one k, this is a histogram of the draws. For several, it is the observed optimum at
        each k, over the band that holds the central 95% of the draws at that k. The band is not
        corrected over k, so a point above it need not be significant. A point is filled if its
        corrected p-value is 0.05 or less.

        Parameters
        ----------
        {ax}

        Returns
        -------
        matplotlib.axes.Axes
            The axes that were drawn on.
        """
        if self._by_k:
            rows = [result._asdict() for result in self._by_k if result.statistic is not None]
            return plot_null_band(rows, quantity=self._quantity, level=CUSTOMARY_LEVEL, ax=ax)
        draws = self._null_distribution
        return charts.null(draws, self._statistic, self._pvalue, self._quantity, ax)

    def _compared_values(self) -> list[Any]:
        """Return what ``==`` compares. It leaves out wording, and what old pickles lack."""
        return [self._statistic, self._pvalue, self._null_distribution.tolist(), self._by_k]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Significance):
            return NotImplemented
        return self._compared_values() == other._compared_values()

    def __hash__(self) -> int:
        return hash((self._statistic, self._pvalue))

    def __repr__(self) -> str:
        return f"<{type(self).__name__} statistic={self._statistic:.6g} pvalue={self._pvalue:.3g}>"

    def __str__(self) -> str:
        return self._sentence

    def _repr_html_(self) -> str:
        return f"<p>{as_html(self._sentence, most=1000)}</p>"

    def _save(self) -> dict[str, Any]:
        return {
            "statistic": self._statistic,
            "pvalue": self._pvalue,
            # A list is saved because numpy 1 cannot open the arrays that numpy 2 pickles.
            "null": self._null_distribution.tolist(),
            "settings": self._settings._asdict(),
            "sentence": self._sentence,
            "quantity": self._quantity,
            "by_k": [result._asdict() for result in self._by_k],
        }

    def _restore(self, state: dict[str, Any]) -> None:
        Significance.__init__(
            self,
            statistic=state["statistic"],
            pvalue=state["pvalue"],
            null_distribution=state["null"],
            settings=DrawSettings.restored(state, len(state["null"])),
            sentence=state["sentence"],
            quantity=state["quantity"],
            by_k=[ResultAtK(**result) for result in state.get("by_k", ())],
        )


def settings_of(test: Significance) -> DrawSettings:
    """Return the k, the null model, the number of draws and the seed of a test."""
    return test._settings
