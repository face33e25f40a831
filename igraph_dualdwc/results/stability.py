"""The result of a stability analysis."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..docstrings import with_shared_parameters
from ..report import charts
from .draw_settings import DrawSettings
from .persistence import ReadOnly, public
from .table import Table, as_html, table_from_rows

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class VertexFrequency(NamedTuple):
    """One row of `Stability.vertices`."""

    name: Any
    inside: bool
    frequency: float


@public
class Stability(ReadOnly):
    """The result of :func:`stability`. It prints as a sentence for a paper.

    It is read-only and can be pickled. You get one from :func:`stability`, and need not
    construct it.

    Parameters
    ----------
    vertices : list of VertexFrequency
        The rows of :attr:`vertices`.
    jaccard : list of float
        Each draw's overlap with the observed answer.
    min_degree : list of float
        Each draw's optimum.
    settings : DrawSettings
        The value of k, the name of the random model, the number of draws and the seed.
    drop : float or None
        The probability with which an edge was dropped.
    sentence : str
        What ``print`` shows.

    Examples
    --------
    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> G = ig.Graph.Formula("a-b-c-a, c-d")
    >>> dwc.stability(G, G, k=2, n_resamples=20).to_table(settings=True)
    name  inside  frequency  k  null  n_resamples  seed   drop
    a        yes      0.850  2  drop           20     0  0.050
    b        yes      0.850  2  drop           20     0  0.050
    c        yes      0.850  2  drop           20     0  0.050
    """

    _vertices: list[VertexFrequency]
    _jaccard: list[float]
    _min_degree: list[float]
    _settings: DrawSettings
    _drop: float | None
    _sentence: str

    def __init__(
        self,
        *,
        vertices: list[VertexFrequency],
        jaccard: list[float],
        min_degree: list[float],
        settings: DrawSettings,
        drop: float | None,
        sentence: str,
    ) -> None:
        self._set(
            _vertices=vertices,
            _jaccard=jaccard,
            _min_degree=min_degree,
            _settings=settings,
            _drop=drop,
            _sentence=sentence,
        )

    @property
    def vertices(self) -> Table:
        """A table of the vertices in an observed or a drawn optimum, the most frequent first.

        Its columns are ``name``; ``inside``, whether an observed optimal set contains the vertex;
        and ``frequency``, the share of the draws in which an optimal set does.
        """
        return table_from_rows(VertexFrequency._fields, self._vertices)

    @property
    def jaccard(self) -> NDArray[np.float64]:
        """Each draw's Jaccard overlap with the observed optimum; 0 if no set was feasible.

        If several sets are optimal, their union is compared.
        """
        return np.array(self._jaccard, np.float64)

    @property
    def min_degree(self) -> NDArray[np.float64]:
        """Each draw's optimum; NaN if no set was feasible."""
        return np.array(self._min_degree, np.float64)

    def to_table(self, *, settings: bool = False) -> Table:
        """Return the rows of :attr:`vertices`, and on request what a methods section needs.

        Parameters
        ----------
        settings : bool, default False
            Whether to add the columns ``k``, ``null`` (which is ``"drop"``), ``n_resamples``,
            ``seed`` and ``drop``. A result that was pickled before these were recorded has only
            ``n_resamples``, and None in the others.

        Returns
        -------
        Table
            A row for each vertex of an optimal set, in the observed graphs or in any draw.
        """
        if not settings:
            return self.vertices
        columns = self._settings._asdict() | {"drop": self._drop}
        return Table(row | columns for row in self.vertices)

    @with_shared_parameters
    def plot(self, *, ax: Axes | None = None) -> Axes:
        """Draw a bar for each vertex, which shows how often it was chosen.

        Parameters
        ----------
        {ax}

        Returns
        -------
        matplotlib.axes.Axes
            The axes that were drawn on.
        """
        return charts.frequencies(self.vertices, ax)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Stability):
            return NotImplemented
        return (
            self._vertices == other._vertices
            and self._jaccard == other._jaccard
            and np.array_equal(self.min_degree, other.min_degree, equal_nan=True)
        )

    def __hash__(self) -> int:
        return hash(tuple(self._jaccard))

    def __repr__(self) -> str:
        return f"<Stability draws={len(self._jaccard)} mean_jaccard={self.jaccard.mean():.3g}>"

    def __str__(self) -> str:
        return self._sentence

    def _repr_html_(self) -> str:
        return f"<p>{as_html(self._sentence, most=1000)}</p>{self.vertices._repr_html_()}"

    def _save(self) -> dict[str, Any]:
        return {
            "rows": [tuple(vertex) for vertex in self._vertices],
            "jaccard": self._jaccard,
            "min_degree": self._min_degree,
            "settings": self._settings._asdict(),
            "drop": self._drop,
            "sentence": self._sentence,
        }

    def _restore(self, state: dict[str, Any]) -> None:
        Stability.__init__(
            self,
            vertices=[VertexFrequency(*row) for row in state["rows"]],
            jaccard=state["jaccard"],
            min_degree=state["min_degree"],
            settings=DrawSettings.restored(state, len(state["jaccard"])),
            drop=state.get("drop"),
            sentence=state["sentence"],
        )
