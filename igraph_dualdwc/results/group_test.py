"""The result of a test between two groups of subjects."""

from __future__ import annotations

from typing import Any

from .persistence import public
from .significance import Significance
from .table import Table, headed


@public
class GroupTest(Significance):
    """The result of :func:`group_test`: a :class:`Significance` with a test of each vertex."""

    _vertices: list[dict[str, Any]]
    #: Format 2 has no names for the groups.
    _groups: tuple[str, ...] = ("first", "second")

    @property
    def vertices(self) -> Table:
        """A row for each vertex.

        The keys are ``name``; ``first`` and ``second``, the share of each group's pairs that
        choose it; and ``pvalue``, corrected over all vertices by the maximum statistic.
        """
        return headed(Table(map(dict, self._vertices)), _headings(self))

    def to_table(self) -> Table:
        """The same as :attr:`vertices`."""
        return self.vertices

    def _repr_html_(self) -> str:
        lowest = lowest_p(self, 5)._repr_html_()
        return f"{super()._repr_html_()}<p>The vertices with the lowest p:</p>{lowest}"

    def _save(self) -> dict[str, Any]:
        return {**super()._save(), "vertices": self._vertices, "groups": self._groups}


def _headings(test: GroupTest) -> dict[str, str]:
    named = zip(("first", "second"), test._groups)
    return {key: name for key, name in named if name not in (key, f"the {key} group")}


def lowest_p(test: GroupTest, count: int) -> Table:
    ranked = sorted(test.vertices, key=lambda row: row["pvalue"])
    return headed(Table(ranked[:count]), _headings(test))
