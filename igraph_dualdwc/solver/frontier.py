"""The answers for all k."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from ..network.arguments import whole_number
from ..report import plotting
from ..report.persistence import ReadOnly, public
from ..report.table import Table
from .result import DualSubgraph

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@public
class Frontier(ReadOnly):
    """The optimum for every k, from :func:`dual_dwc_frontier`.

    Iterating gives the feasible k, from 1 up, and ``len`` is the highest. ``frontier[k]`` equals
    ``dual_dwc(G, H, k)``, also where k is infeasible. It prints as a table.
    """

    _results: tuple[DualSubgraph, ...]
    _infeasible: DualSubgraph

    def __init__(self, results: Sequence[DualSubgraph], infeasible: DualSubgraph) -> None:
        self._set(_results=tuple(results), _infeasible=infeasible)

    def __len__(self) -> int:
        return len(self._results)

    def __iter__(self) -> Iterator[int]:
        return iter(range(1, len(self) + 1))

    def __reversed__(self) -> Iterator[int]:
        return iter(range(len(self), 0, -1))

    def __getitem__(self, k: int) -> DualSubgraph:
        k = whole_number("k", k, 1)
        return self._results[k - 1] if k <= len(self) else self._infeasible._at(k)

    def __eq__(self, other: object) -> bool:
        return self._results == other._results if isinstance(other, Frontier) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._results)

    @property
    def pareto(self) -> tuple[tuple[int, int], ...]:
        """The pairs ``(k, d)`` that no set beats in one without losing in the other, by k."""
        return tuple((row["k"], row["min_degree"]) for row in self._table() if row["pareto"])

    def _table(self) -> Table:
        return Table(
            {
                "k": best.k,
                "min_degree": best.min_degree,
                "size": len(best),
                "pareto": best.min_degree != self[best.k + 1].min_degree,
            }
            for best in self._results
        )

    def plot(self, *, ax: Axes | None = None) -> Axes:
        """Draw the staircase of minimum degree against k, with set sizes; return the axes."""
        return plotting.draw_frontier(self._table(), ax)

    def __repr__(self) -> str:
        return str(self._table()) if self else "No feasible k: G has no edges"

    def _repr_html_(self) -> str:
        return self._table()._repr_html_()

    def _save(self) -> dict[str, Any]:
        return {"results": self._results, "infeasible": self._infeasible}

    def _restore(self, state: dict[str, Any]) -> None:
        self._set(_results=state["results"], _infeasible=state["infeasible"])
