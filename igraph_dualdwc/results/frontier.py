"""The answers for all k."""

from __future__ import annotations

import bisect
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING, Any

from ..network.arguments import checked_k
from ..network.scale import Scale
from .description import top_core
from .dual_subgraph import DualSubgraph, at_k, network_of, noun_of
from .persistence import ReadOnly, public
from .table import Table, as_html, of_columns, of_strengths

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@public
class Frontier(ReadOnly):
    """The optimum for every k, from :func:`dual_dwc_frontier`.

    ``frontier[k]`` equals ``dual_dwc(G, H, k)``, also where k is infeasible. Iterating gives the
    feasible k, from 1 up, and ``len`` is the highest. With ``capacity`` k is any positive number,
    so iterating gives the k of the :attr:`pareto` pairs. It prints as a table.
    """

    #: By rising k. Each stands for every k from the one before it up to its own.
    _results: tuple[DualSubgraph, ...]
    _infeasible: DualSubgraph
    #: How k is rounded; None without capacities.
    _scale: Scale | None

    def __init__(
        self, results: Sequence[DualSubgraph], infeasible: DualSubgraph, scale: Scale | None = None
    ) -> None:
        self._set(_results=tuple(results), _infeasible=infeasible, _scale=scale)

    def _rows(self) -> list[tuple[DualSubgraph, bool]]:
        later = (*self._results[1:], self._infeasible)
        rows = [(a, a.min_degree != b.min_degree) for a, b in zip(self._results, later)]
        return [row for row in rows if row[1] or not self._scale]

    def __len__(self) -> int:
        return len(self._rows())

    def __iter__(self) -> Iterator[float]:
        return (best.k for best, _ in self._rows())

    def __reversed__(self) -> Iterator[float]:
        return reversed(list(self))

    def __getitem__(self, k: float) -> DualSubgraph:
        rounded = k = checked_k(k, self._scale)
        if self._scale:
            rounded = self._scale.value(self._scale.level(k))
        at = bisect.bisect_left(self._results, rounded, key=lambda best: best.k)
        return at_k(self._results[at] if at < len(self._results) else self._infeasible, k)

    def __eq__(self, other: object) -> bool:
        return self._results == other._results if isinstance(other, Frontier) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._results)

    @property
    def pareto(self) -> tuple[tuple[float, float], ...]:
        """The pairs ``(k, d)`` that no set beats in one without losing in the other, by k."""
        return tuple((row["k"], row["min_degree"]) for row in self.to_table() if row["pareto"])

    @property
    def g_matters_from(self) -> float | None:
        """The first k of the table at which the optima are not just H's own top core, or ``None``.

        At any lower k, G changes nothing.
        """
        return self._g_matters_from

    @cached_property
    def _g_matters_from(self) -> float | None:
        core = top_core(network_of(self._infeasible).without_edges().multiplex).tolist()
        others = (best.k for best, _ in self._rows() if sorted(chain(*best.optima)) != core)
        return next(others, None)

    def to_table(self) -> Table:
        """A row for each k that iterating gives: ``k``, ``min_degree``, ``size``, ``pareto``."""
        rows = of_columns(
            ("k", "min_degree", "size", "pareto"),
            ((best.k, best.min_degree, len(best), unbeaten) for best, unbeaten in self._rows()),
        )
        return of_strengths(rows, noun_of(self._infeasible) == "strength")

    def plot(self, *, ax: Axes | None = None) -> Axes:
        """Draw the staircase of the optimum against k, with set sizes; return the axes.

        It shades the k at which G changes nothing.
        """
        from ..report import charts

        titles, noun = network_of(self._infeasible).captions, noun_of(self._infeasible)
        return charts.frontier(
            self.to_table(), titles, noun, bool(self._scale), self.g_matters_from, ax
        )

    def __repr__(self) -> str:
        return (
            repr(self.to_table())
            if self
            else f"No feasible k: {network_of(self._infeasible).captions[0]} has no edges"
        )

    def __str__(self) -> str:
        return str(self.to_table()) if self else repr(self)

    def _repr_html_(self) -> str:
        return f"{self.to_table()._repr_html_()}<p>{as_html(remark(self), 500)}</p>"

    def _save(self) -> dict[str, Any]:
        scale = self._scale
        return {
            "results": self._results,
            "infeasible": self._infeasible,
            "grain": scale and (*scale.unit.as_integer_ratio(), scale.integral),
            "steps": scale and scale.rounding,
        }

    def _restore(self, state: dict[str, Any]) -> None:
        grain = state.get("grain")  # format 1 has no capacities
        steps = state.get("steps", 1)  # format 2 rounds every k to its grain
        scale = grain and Scale(Fraction(*grain[:2]), steps, integral=grain[2], weighted=True)
        self._set(_results=state["results"], _infeasible=state["infeasible"], _scale=scale)


def remark(frontier: Frontier) -> str:
    """Where G starts to matter, in words."""
    (g, *hs), k = network_of(frontier._infeasible).captions, frontier.g_matters_from
    alone = f"the top core of {' and '.join(hs)} alone"
    if not frontier:
        return f"No k is feasible in {g}."
    if k is None:
        return f"At every k the answer is {alone}, so {g} changes nothing."
    if k == next(iter(frontier)):
        return f"Already at k = {k}, {g} changes the answer from {alone}."
    return f"From k = {k} on, {g} changes the answer. Before that, it is {alone}."
