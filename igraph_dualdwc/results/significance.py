"""The results of the two tests, with their fields named as in ``scipy.stats``."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from ..report import charts
from .persistence import ReadOnly, public
from .table import Table, as_html

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Outcome = TypeVar("Outcome", bound="Significance")


def pvalue_of(as_extreme: Any, draws: int) -> Any:
    """The observed value counts as one more draw, which keeps the test from being too bold."""
    return (as_extreme + 1) / (draws + 1)


@public
class Significance(ReadOnly):
    """The result of :func:`significance`. It prints as a sentence for a paper."""

    _statistic: float
    _pvalue: float
    _null: NDArray[Any]
    _sentence: str
    _quantity: str

    def __init__(self) -> None:
        raise TypeError(f"a {type(self).__name__} comes from significance or group_test")

    @property
    def statistic(self) -> float:
        """The observed value."""
        return self._statistic

    @property
    def pvalue(self) -> float:
        """(b + 1)/(n + 1), where b of the n draws are at least as extreme, ties included.

        Where every assignment was gone through, it is b/n.
        """
        return self._pvalue

    @property
    def null_distribution(self) -> NDArray[Any]:
        """The statistic of each draw."""
        return self._null

    def to_table(self) -> Table:
        """One row: ``statistic``, ``pvalue`` and ``n_resamples``."""
        row = {"statistic": self.statistic, "pvalue": self.pvalue, "n_resamples": len(self._null)}
        return Table([row])

    def plot(self, *, ax: Axes | None = None) -> Axes:
        """Draw the null distribution with the observed value marked, and return the axes."""
        return charts.null(self._null, self._statistic, self._pvalue, self._quantity, ax)

    def __eq__(self, other: object) -> bool:
        return self._save() == other._save() if isinstance(other, Significance) else NotImplemented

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
            "null": self._null.tolist(),  # numpy 1 cannot open the arrays that numpy 2 pickles
            "sentence": self._sentence,
            "quantity": self._quantity,
        }

    def _restore(self, state: dict[str, Any]) -> None:
        null = np.array(state["null"])
        null.flags.writeable = False
        self._set(**{f"_{key}": value for key, value in {**state, "null": null}.items()})


def outcome(kind: type[Outcome], **state: Any) -> Outcome:
    result = kind.__new__(kind)
    result._restore(state)
    return result
