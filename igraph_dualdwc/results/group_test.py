"""The result of a test between two groups of subjects."""

from __future__ import annotations

from typing import Any

from numpy.typing import ArrayLike

from .draw_settings import DrawSettings
from .persistence import public
from .significance import Significance
from .table import Table, headed

_VERTICES_IN_HTML = 5


@public
class GroupTest(Significance):
    """The result of :func:`group_test`: a :class:`Significance` with a test of each vertex.

    It prints as a sentence for a paper. It is read-only and can be pickled. You get one from
    :func:`group_test`, and need not construct it.

    Parameters
    ----------
    statistic : float
        The observed difference between the groups.
    pvalue : float
        The two-sided p-value.
    null_distribution : array_like
        The statistic of each draw.
    settings : DrawSettings
        The value of k, the name of the null model, the number of draws and the seed.
    sentence : str
        What ``print`` shows.
    quantity : str
        What the statistic measures, as the label of a plot's axis.
    group_names : tuple of str
        The names of the two groups.
    vertices : list of dict
        The rows of :attr:`vertices`.

    Examples
    --------
    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> wide = [ig.Graph.Full(7) + 2 + [(v, 8)] for v in range(5)]
    >>> narrow = [ig.Graph.Full(5) + 4 + [(v, 8)] for v in range(5)]
    >>> test = dwc.group_test(wide, narrow, k=3)
    >>> [row["name"] for row in test.vertices if row["pvalue"] < 0.05]
    [5, 6]
    """

    _group_names: tuple[str, ...]
    _vertices: list[dict[str, Any]]

    def __init__(
        self,
        *,
        statistic: float,
        pvalue: float,
        null_distribution: ArrayLike,
        settings: DrawSettings,
        sentence: str,
        quantity: str,
        group_names: tuple[str, ...],
        vertices: list[dict[str, Any]],
    ) -> None:
        super().__init__(
            statistic=statistic,
            pvalue=pvalue,
            null_distribution=null_distribution,
            settings=settings,
            sentence=sentence,
            quantity=quantity,
        )
        self._set(_group_names=group_names, _vertices=vertices)

    @property
    def vertices(self) -> Table:
        """A table with a row for each vertex.

        ``name`` is the vertex. ``first`` and ``second`` are the shares of each group's pairs whose
        set contains it. ``pvalue`` is corrected over all vertices by the maximum statistic.
        """
        return _with_group_headings(Table(dict(row) for row in self._vertices), self)

    def to_table(self) -> Table:
        """Return the test of each vertex.

        Returns
        -------
        Table
            The same table as :attr:`vertices`.
        """
        return self.vertices

    def _compared_values(self) -> list[Any]:
        return [*super()._compared_values(), self._vertices]

    def _repr_html_(self) -> str:
        table = lowest_p(self, _VERTICES_IN_HTML)._repr_html_()
        return f"{super()._repr_html_()}<p>The vertices with the lowest p:</p>{table}"

    def _save(self) -> dict[str, Any]:
        return {**super()._save(), "vertices": self._vertices, "groups": self._group_names}

    def _restore(self, state: dict[str, Any]) -> None:
        super()._restore(state)
        # Format 2 has no names for the groups.
        group_names = state.get("groups", ("first", "second"))
        self._set(_group_names=group_names, _vertices=state["vertices"])


def lowest_p(test: GroupTest, count: int) -> Table:
    """Return the rows of the ``count`` vertices with the lowest p-values."""
    ranked = sorted(test.vertices, key=lambda row: row["pvalue"])
    return _with_group_headings(Table(ranked[:count]), test)


def _with_group_headings(table: Table, test: GroupTest) -> Table:
    """Print the columns ``first`` and ``second`` under the names that the caller gave, if any."""
    headings = {
        key: name
        for key, name in zip(("first", "second"), test._group_names)
        if name not in (key, f"the {key} group")
    }
    return headed(table, headings)
