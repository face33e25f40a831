"""The answers for every k."""

from __future__ import annotations

import bisect
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING, Any, NamedTuple

from ..docstrings import with_shared_parameters
from ..network.arguments import checked_k
from ..network.scale import Scale
from .description import top_core
from .dual_subgraph import DualSubgraph, at_k, degree_word_of, network_of
from .persistence import ReadOnly, public
from .table import Table, as_html, table_from_rows, with_strength_headings

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class _FrontierRow(NamedTuple):
    """One row of a frontier's table."""

    result: DualSubgraph
    #: Whether every higher k has a lower optimum.
    is_pareto: bool


@public
class Frontier(ReadOnly):
    """The optimum for every k.

    :func:`dual_dwc_frontier` returns it; you do not need to construct one. It is read-only, and it
    prints as a table.

    ``frontier[k]`` equals ``dual_dwc(G, H, k)``, even if k is infeasible. Iterating gives the
    feasible k from 1 upwards, so ``len`` is the highest of them. With ``capacity``, k may be any
    positive number, and iterating gives the k of each :attr:`pareto` pair.

    Parameters
    ----------
    results : sequence of DualSubgraph
        The answers in order of k. Each is also the answer for every lower k that is above the k of
        the previous answer.
    infeasible : DualSubgraph
        The empty result, which answers every higher k.
    scale : Scale, optional
        How k is rounded if G has capacities.

    Examples
    --------
    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> G = ig.Graph.Formula("a:b:c:d - a:b:c:d, d-e")
    >>> frontier = dwc.dual_dwc_frontier(G, ig.Graph.Full(5))
    >>> frontier
    k  min_degree  size  pareto
    1           4     5     yes
    2           3     4      no
    3           3     4     yes
    >>> frontier[2].names
    ['a', 'b', 'c', 'd']
    >>> list(frontier)
    [1, 2, 3]
    """

    _results: tuple[DualSubgraph, ...]
    _infeasible: DualSubgraph
    _scale: Scale | None

    def __init__(
        self, results: Sequence[DualSubgraph], infeasible: DualSubgraph, scale: Scale | None = None
    ) -> None:
        self._set(_results=tuple(results), _infeasible=infeasible, _scale=scale)

    def _rows(self) -> list[_FrontierRow]:
        """Return a row for every result, or with capacities only for the Pareto-optimal ones."""
        successors = (*self._results[1:], self._infeasible)
        rows = [
            _FrontierRow(result, is_pareto=result.min_degree != successor.min_degree)
            for result, successor in zip(self._results, successors)
        ]
        if self._scale is None:
            return rows
        return [row for row in rows if row.is_pareto]

    def __len__(self) -> int:
        return len(self._rows())

    def __iter__(self) -> Iterator[float]:
        return (row.result.k for row in self._rows())

    def __reversed__(self) -> Iterator[float]:
        return reversed(list(self))

    def __getitem__(self, k: float) -> DualSubgraph:
        k = checked_k(k, self._scale)
        rounded_k = k if self._scale is None else self._scale.value(self._scale.level(k))
        index = bisect.bisect_left(self._results, rounded_k, key=lambda result: result.k)
        if index == len(self._results):
            return at_k(self._infeasible, k)
        return at_k(self._results[index], k)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Frontier):
            return NotImplemented
        return self._results == other._results

    def __hash__(self) -> int:
        return hash(self._results)

    @property
    def pareto(self) -> tuple[tuple[float, float], ...]:
        """The Pareto-optimal pairs of edge connectivity and minimum degree.

        Returns
        -------
        tuple of (k, d)
            The pairs in order of k. No set improves on one number of a pair without being worse
            in the other.

        Examples
        --------
        >>> import igraph as ig, igraph_dualdwc as dwc
        >>> G = ig.Graph.Formula("a:b:c:d - a:b:c:d, d-e")
        >>> dwc.dual_dwc_frontier(G, ig.Graph.Full(5)).pareto
        ((1, 4), (3, 3))
        """
        return tuple((row["k"], row["min_degree"]) for row in self.to_table() if row["pareto"])

    @property
    def g_matters_from(self) -> float | None:
        """The lowest k in the table at which G affects the answer.

        Returns
        -------
        int, float or None
            At any lower k in the table, the optima together are the innermost core of H, which H
            alone determines. It is ``None`` if that is so at every k in the table. With
            ``capacity`` the table omits some k, so G may start to matter below this value.

        Examples
        --------
        >>> import igraph as ig, igraph_dualdwc as dwc
        >>> G = ig.Graph.Formula("a:b:c:d - a:b:c:d, d-e")
        >>> dwc.dual_dwc_frontier(G, ig.Graph.Full(5)).g_matters_from
        2
        """
        return self._g_matters_from

    @cached_property
    def _g_matters_from(self) -> float | None:
        core = top_core(network_of(self._infeasible).without_edges().multiplex).tolist()
        for row in self._rows():
            if sorted(chain.from_iterable(row.result.optima)) != core:
                return row.result.k
        return None

    def to_table(self) -> Table:
        """Return a table with a row for each k that iterating gives.

        Returns
        -------
        Table
            Its keys are ``k``, ``min_degree``, ``size`` (of the largest optimum) and ``pareto``
            (whether the row is one of the :attr:`pareto` pairs).

        Examples
        --------
        >>> import igraph as ig, igraph_dualdwc as dwc
        >>> dwc.dual_dwc_frontier(ig.Graph.Ring(4), ig.Graph.Full(4)).to_table()[-1]
        {'k': 2, 'min_degree': 3, 'size': 4, 'pareto': True}
        """
        rows = [
            (result.k, result.min_degree, len(result), is_pareto)
            for result, is_pareto in self._rows()
        ]
        table = table_from_rows(("k", "min_degree", "size", "pareto"), rows)
        return with_strength_headings(table, degree_word_of(self._infeasible) == "strength")

    @with_shared_parameters
    def plot(self, *, ax: Axes | None = None) -> Axes:
        """Draw the optimum against k as a staircase, labelled with the sizes of the sets.

        The values of k at which G does not affect the answer are shaded.

        Parameters
        ----------
        {ax}

        Returns
        -------
        matplotlib.axes.Axes
            The axes that were drawn on.

        Raises
        ------
        ValueError
            If no k is feasible.
        ImportError
            If matplotlib is not installed.

        Examples
        --------
        >>> import igraph as ig, igraph_dualdwc as dwc
        >>> ax = dwc.dual_dwc_frontier(ig.Graph.Ring(4), ig.Graph.Full(4)).plot()
        >>> ax.get_xlabel()
        'edge connectivity k in G'
        """
        from ..report import charts

        return charts.frontier(
            self.to_table(),
            titles=network_of(self._infeasible).captions,
            noun=degree_word_of(self._infeasible),
            capacity=self._scale is not None,
            g_matters_from=self.g_matters_from,
            ax=ax,
        )

    def __repr__(self) -> str:
        if not self:
            return f"No feasible k: {network_of(self._infeasible).captions[0]} has no edges"
        return repr(self.to_table())

    def __str__(self) -> str:
        return str(self.to_table()) if self else repr(self)

    def _repr_html_(self) -> str:
        return f"{self.to_table()._repr_html_()}<p>{as_html(remark(self), 500)}</p>"

    def _save(self) -> dict[str, Any]:
        # In the pickle format, "grain" is the scale's unit and "steps" is its rounding.
        state: dict[str, Any] = {
            "results": self._results,
            "infeasible": self._infeasible,
            "grain": None,
            "steps": None,
        }
        if self._scale is not None:
            unit = self._scale.level_value
            state["grain"] = unit.numerator, unit.denominator, self._scale.integral
            state["steps"] = self._scale.rounding
        return state

    def _restore(self, state: dict[str, Any]) -> None:
        scale = None
        if state.get("grain") is not None:  # format 1 has no capacities
            numerator, denominator, integral = state["grain"]
            scale = Scale(
                level_value=Fraction(numerator, denominator),
                rounding=state.get("steps", 1),  # format 2 rounds every k to one unit
                integral=integral,
                weighted=True,
            )
        self._set(_results=state["results"], _infeasible=state["infeasible"], _scale=scale)


def remark(frontier: Frontier) -> str:
    """Return a sentence that says from which k on G affects the answer."""
    g_title, *h_titles = network_of(frontier._infeasible).captions
    if not frontier:
        return f"No k is feasible in {g_title}."
    k = frontier.g_matters_from
    core_of_h = f"the top core of {' and '.join(h_titles)} alone"
    if k is None:
        return f"At every k the answer is {core_of_h}, so {g_title} changes nothing."
    if k == next(iter(frontier)):
        return f"Already at k = {k}, {g_title} changes the answer from {core_of_h}."
    return f"From k = {k} on, {g_title} changes the answer. Before that, it is {core_of_h}."
