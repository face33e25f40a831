"""Rows of figures that print well."""

from __future__ import annotations

import html
import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..report import exports
from .persistence import public

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# A longer table shows only its first and last rows, unless it is printed.
_MAX_ROWS_IN_TEXT = 500
_MAX_ROWS_IN_HTML = 40
_FIRST, _LAST = 10, 5
# Someone may type these back in, so they keep all their digits.
_IN_FULL = "k", "min_degree", "edge_connectivity", "upper_bound"


def _cell(value: Any, key: Any = None) -> str:
    if value is None:
        return "-"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float) and key not in _IN_FULL:
        return f"{value:.3g}" if 0 < abs(value) < 0.001 else f"{value:.3f}"
    return printable(str(value))


def as_html(text: str, most: int = 200) -> str:
    """Short, and never markup. In a <span> of its own, a dollar sign cannot open a formula."""
    text = text if len(text) <= most else text[:most] + "…"
    return (
        html.escape(printable(text)).replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")
    )


def printable(text: str) -> str:
    """Spell out control characters, which would break a line or steer a terminal."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


@public
class Table(list[dict[str, Any]]):
    """A list of dicts that shows as a table in a terminal and in Jupyter.

    ``pandas.DataFrame(table)`` takes it as it is. ``None`` shows as a dash.
    """

    #: Pairs of a key and what is printed above its column.
    _headings: tuple[tuple[str, str], ...] = ()
    #: The header of its file if it has no rows.
    _columns: tuple[str, ...] = ()

    def _shown(self, most: int) -> tuple[list[dict[str, Any]], list[list[str]], str]:
        """The rows to show; their cells, below the headings; and a word on those left out."""
        rows = self[:_FIRST] + self[-_LAST:] if len(self) > most else self
        keys, headings = _keys(rows), dict(self._headings)
        lines = [[_cell(headings.get(key, key)) for key in keys]]
        lines += [[_cell(row.get(key), key) for key in keys] for row in rows]
        if rows is self:
            return rows, lines, ""
        lines.insert(1 + _FIRST, ["..."] * len(keys))
        return rows, lines, f"{len(self):,} rows"

    def _text(self, most: int) -> str:
        if not self:
            return "(no rows)"
        rows, lines, more = self._shown(most)
        columns = []
        for key, cells in zip(_keys(rows), zip(*lines)):
            pad = str.ljust if any(isinstance(row.get(key), str) for row in rows) else str.rjust
            width = max(map(len, cells))
            columns.append([pad(cell, width) for cell in cells])
        return "\n".join("  ".join(line).rstrip() for line in zip(*columns)) + (
            more and f"\n{more}"
        )

    def __repr__(self) -> str:
        return self._text(_MAX_ROWS_IN_TEXT)

    def __str__(self) -> str:
        return self._text(len(self))

    def _repr_html_(self) -> str:
        def line(tag: str, cells: list[str]) -> str:
            return "<tr>" + "".join(f"<{tag}>{as_html(cell)}</{tag}>" for cell in cells) + "</tr>"

        _, (head, *rest), more = self._shown(_MAX_ROWS_IN_HTML)
        body = "".join(line("td", cells) for cells in rest)
        table = f"<table><thead>{line('th', head)}</thead><tbody>{body}</tbody></table>"
        return table + (more and f"<p>{more}</p>")

    def write(self, path: str | os.PathLike[str]) -> None:
        """Save the table as ``.csv``. If the write fails, a file that was there stays whole.

        Text that a spreadsheet would run, such as ``=1+1``, gets an apostrophe in front.
        """
        exports.file_type(path, [".csv"])
        keys = _keys(self) or self._columns
        exports.write_csv(keys, (map(row.get, keys) for row in self), Path(path))

    def plot(self, *, ax: Axes | None = None) -> Axes:
        """For a table from :func:`compare`: draw what each method reaches; return the axes."""
        if not self or any("method" not in row for row in self):
            raise ValueError("only a table from compare() can be plotted")
        from ..report import charts

        return charts.comparison(self, ax)


def of_columns(keys: Iterable[str], rows: Iterable[Iterable[Any]]) -> Table:
    """A table that knows its columns even if it has no rows."""
    keys = tuple(keys)
    table = Table(dict(zip(keys, row)) for row in rows)
    table._columns = () if table else keys
    return table


def of_strengths(table: Table, weighted: bool) -> Table:
    """With weights, have "degree" in a heading print as "strength". The keys stay."""
    keys = ("min_degree", "max_degree", "mean_degree") if weighted else ()
    return headed(table, {key: key.replace("degree", "strength") for key in keys})


def headed(table: Table, headings: dict[str, str]) -> Table:
    """Have some columns print under other words than their keys."""
    if headings:
        table._headings = tuple(headings.items())
    return table


def _keys(rows: Sequence[dict[str, Any]]) -> list[str]:
    return list(dict.fromkeys(key for row in rows for key in row))
