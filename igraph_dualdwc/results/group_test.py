"""The result of a test between two groups of subjects."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from numpy.typing import ArrayLike

from ..docstrings import with_shared_parameters
from ..report import charts
from .draw_settings import DrawSettings
from .persistence import public
from .significance import Significance
from .table import Table, headed, table_from_rows

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_VERTICES_IN_HTML = 5


class GroupNull(NamedTuple):
    """What a group test knows of its null distribution. Older pickles have None in both fields."""

    #: The mean over all assignments: the difference that the strata alone produce. With covariates
    #: it is set to 0, which is close to the mean of the draws.
    mean: float | None = None
    #: Whether all those draws were listed, so that the seed had no effect.
    is_exact: bool | None = None


@public
class GroupTest(Significance):
    """The result of :func:`group_test`: a :class:`Significance` with a test of each vertex.

    It prints as a sentence for a paper. It is read-only and can be pickled. You get one from
    :func:`group_test`, and need not construct it.

    Parameters
    ----------
    statistic : float
        The observed difference between the groups. With covariates, it is the group's coefficient.
    pvalue : float
        The two-sided p-value.
    null_distribution : array_like
        The statistic of each draw. With covariates, it is the draw's t statistic times the observed
        standard error, which puts it on the scale of the coefficient.
    settings : DrawSettings
        The value of k, the name of the null model, the number of draws and the seed.
    sentence : str
        What ``print`` shows.
    quantity : str
        What the statistic measures, as the label of a plot's axis.
    null_summary : NullSummary
        The mean of the null distribution, and whether every possible draw was listed.
    group_names : tuple of str
        The names of the two groups.
    vertices : list of dict
        The rows of :attr:`vertices`.
    subjects : list of dict
        The rows of :attr:`subjects`.

    Examples
    --------
    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> wide = [ig.Graph.Full(7) + 2 + [(v, 8)] for v in range(5)]
    >>> narrow = [ig.Graph.Full(5) + 4 + [(v, 8)] for v in range(5)]
    >>> test = dwc.group_test(wide, narrow, k=3)
    >>> [row["name"] for row in test.vertices if row["pvalue"] < 0.05]
    [5, 6]
    >>> test.subjects[-1]
    {'group': 'the second group', 'subject': 4, 'score': 5.0}
    """

    _null_summary: GroupNull
    _group_names: tuple[str, ...]
    _vertices: list[dict[str, Any]]
    _subjects: list[dict[str, Any]]

    def __init__(
        self,
        *,
        statistic: float,
        pvalue: float,
        null_distribution: ArrayLike,
        settings: DrawSettings,
        sentence: str,
        quantity: str,
        null_summary: GroupNull,
        group_names: tuple[str, ...],
        vertices: list[dict[str, Any]],
        subjects: list[dict[str, Any]],
    ) -> None:
        super().__init__(
            statistic=statistic,
            pvalue=pvalue,
            null_distribution=null_distribution,
            settings=settings,
            sentence=sentence,
            quantity=quantity,
        )
        self._set(
            _null_summary=null_summary,
            _group_names=group_names,
            _vertices=vertices,
            _subjects=subjects,
        )

    @property
    def vertices(self) -> Table:
        """A table with a row for each vertex.

        ``name`` is the vertex. ``first`` and ``second`` are the shares of each group's pairs whose
        set contains it. ``pvalue`` is corrected over all vertices by the maximum statistic. With
        covariates, ``coefficient`` is the adjusted difference in the subjects' scores for that
        vertex; with no adjustment it would be half of ``first - second``.
        """
        return _with_group_headings(Table(dict(row) for row in self._vertices), self)

    @property
    def subjects(self) -> Table:
        """A table with a row for each subject, in the order given, for use in other models.

        ``group`` is the name of the subject's group. ``subject`` is the name of its graph if the
        group's graphs all have different names, and otherwise its index in the group. ``score`` is
        the mean of two means of the statistic: over its pairs with the first group, and over its
        pairs with the second. It is not adjusted for anything. A result that was pickled before
        scores were recorded has no rows.
        """
        return table_from_rows(
            ("group", "subject", "score"), (row.values() for row in self._subjects)
        )

    def to_table(self) -> Table:
        """Return the test of each vertex, with the settings that a methods section needs.

        Returns
        -------
        Table
            The columns of :attr:`vertices`, followed by ``k``, ``null``, ``n_resamples``,
            ``seed`` and ``exact``, which are the same in every row. ``exact`` says whether every
            possible draw was listed. With covariates the test is approximate even then.
        """
        settings = self._settings._asdict() | {"exact": self._null_summary.is_exact}
        return _with_group_headings(Table(row | settings for row in self._vertices), self)

    @with_shared_parameters
    def plot(self, *, ax: Axes | None = None, kind: Literal["null", "subjects"] = "null") -> Axes:
        """Draw the observed value against the null distribution, or the subjects' scores.

        Parameters
        ----------
        {ax}
        kind : {"null", "subjects"}, default "null"
            ``"null"`` is a histogram of the draws. ``"subjects"`` shows each score of
            :attr:`subjects` as a point, with a line at each group's mean.

        Returns
        -------
        matplotlib.axes.Axes
            The axes that were drawn on.
        """
        if kind == "null":
            return super().plot(ax=ax)
        if kind != "subjects":
            raise ValueError(f'kind must be "null" or "subjects", not {kind!r}')
        if not self._subjects:
            raise ValueError("this result was saved without the subjects' scores; repeat the test")
        if len(set(self._group_names)) == 1:
            raise ValueError("the two groups have the same name; give group_test different names")
        scores = {
            name: [row["score"] for row in self._subjects if row["group"] == name]
            for name in self._group_names
        }
        return charts.scores_by_group(scores, ax)

    def _compared_values(self) -> list[Any]:
        return [*super()._compared_values(), self._vertices]

    def _repr_html_(self) -> str:
        table = vertices_with_lowest_p(self, _VERTICES_IN_HTML)._repr_html_()
        return f"{super()._repr_html_()}<p>The vertices with the lowest p:</p>{table}"

    def _save(self) -> dict[str, Any]:
        return {
            **super()._save(),
            "null_summary": self._null_summary._asdict(),
            "groups": self._group_names,
            "vertices": self._vertices,
            "subjects": self._subjects,
        }

    def _restore(self, state: dict[str, Any]) -> None:
        super()._restore(state)
        # Format 3 added the names of the groups, and format 4 the summary and the subjects.
        self._set(
            _null_summary=GroupNull(**state.get("null_summary", {})),
            _group_names=state.get("groups", ("first", "second")),
            _vertices=state["vertices"],
            _subjects=state.get("subjects", []),
        )


def null_summary_of(test: GroupTest) -> GroupNull:
    """Return the mean of a test's null distribution, and whether that was listed in full."""
    return test._null_summary


def vertices_with_lowest_p(test: GroupTest, count: int) -> Table:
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
