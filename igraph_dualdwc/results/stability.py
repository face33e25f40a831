"""The result of a stability analysis."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ..report import charts
from .persistence import ReadOnly, public
from .table import Table, as_html, of_columns

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@public
class Stability(ReadOnly):
    """The result of :func:`stability`. It prints as a sentence for a paper."""

    _rows: list[tuple[Any, bool, float]]
    _jaccard: list[float]
    _min_degree: list[float]
    _sentence: str

    def __init__(
        self,
        rows: list[tuple[Any, bool, float]],
        jaccard: list[float],
        min_degree: list[float],
        sentence: str,
    ) -> None:
        self._set(_rows=rows, _jaccard=jaccard, _min_degree=min_degree, _sentence=sentence)

    @property
    def vertices(self) -> Table:
        """A row for each vertex ever chosen, firmest first.

        The keys are ``name``; ``inside``, whether a real optimum holds it; and ``frequency``, the
        share of draws in which an optimum does.
        """
        return of_columns(("name", "inside", "frequency"), self._rows)

    @property
    def jaccard(self) -> NDArray[np.float64]:
        """Each draw's overlap with the real answer, from 0 to 1; 0 where nothing is feasible."""
        return np.array(self._jaccard, float)

    @property
    def min_degree(self) -> NDArray[np.float64]:
        """Each draw's optimum; NaN where nothing is feasible."""
        return np.array(self._min_degree, float)

    def to_table(self) -> Table:
        """The same as :attr:`vertices`."""
        return self.vertices

    def plot(self, *, ax: Axes | None = None) -> Axes:
        """Draw each vertex's frequency beside its name, and return the axes."""
        return charts.frequencies(self.vertices, ax)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Stability):
            return NotImplemented
        same = np.array_equal(self.min_degree, other.min_degree, equal_nan=True)
        return same and (self._rows, self._jaccard) == (other._rows, other._jaccard)

    def __hash__(self) -> int:
        return hash(tuple(self._jaccard))

    def __repr__(self) -> str:
        return f"<Stability draws={len(self._jaccard)} mean_jaccard={self.jaccard.mean():.3g}>"

    def __str__(self) -> str:
        return self._sentence

    def _repr_html_(self) -> str:
        return f"<p>{as_html(self._sentence, most=1000)}</p>{self.vertices._repr_html_()}"

    def _save(self) -> dict[str, Any]:
        return {key: vars(self)[f"_{key}"] for key in ("rows", "jaccard", "min_degree", "sentence")}

    def _restore(self, state: dict[str, Any]) -> None:
        self._set(**{f"_{key}": value for key, value in state.items()})
