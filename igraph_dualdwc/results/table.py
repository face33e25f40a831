"""A list of dicts that prints as a table, in a terminal or a notebook."""

from __future__ import annotations

import html
import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from ..docstrings import with_shared_parameters
from ..report import exports
from .persistence import public

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# A table with more rows than this shows only its first and last rows. `print` shows all of them.
_MAX_ROWS_IN_TEXT = 500
_MAX_ROWS_IN_HTML = 40
_FIRST_ROWS, _LAST_ROWS = 10, 5
# Values in these columns are never rounded, because a user may copy one into another call.
_UNROUNDED_KEYS = "k", "min_degree", "edge_connectivity", "upper_bound", "d", "resolution"
# A list in these columns holds names, and is shown and written as text.
_NAME_LIST_KEYS = "vertices", "seeds"


class _Display(NamedTuple):
    """The text that shows a table."""

    headings: list[str]
    rows: list[list[str]]
    #: For each column, whether it holds text and is therefore aligned to the left.
    holds_text: list[bool]
    #: The number of rows if some are left out, and otherwise empty.
    footer: str


@public
class Table(list[dict[str, Any]]):
    """A list of dicts that shows as a table in a terminal and in Jupyter.

    ``pandas.DataFrame(table)`` converts it. ``None`` shows as a dash. A long table shows only its
    first and last rows, but ``print`` shows all of them.

    Parameters
    ----------
    iterable : iterable of dict, optional
        The rows. Each maps the keys of the columns to values.

    Examples
    --------
    >>> import igraph_dualdwc as dwc
    >>> table = dwc.Table([{"name": "Ada", "score": 0.5}, {"name": "Bo", "score": None}])
    >>> table
    name  score
    Ada   0.500
    Bo        -
    >>> table[0]["score"]
    0.5
    """

    # Pickles hold these two attributes by name, so they cannot be renamed.
    #: Pairs of a key and the heading that is printed in its place.
    _headings: tuple[tuple[str, str], ...] = ()
    #: The header of the table's CSV file if it has no rows.
    _columns: tuple[str, ...] = ()

    def write(self, path: str | os.PathLike[str]) -> None:
        """Save the table as a CSV file, in UTF-8 with a byte-order mark.

        Text that a spreadsheet would run as a formula, such as ``=1+1``, gets an apostrophe in
        front. If writing fails, a file that was already there is left unchanged.

        Parameters
        ----------
        path : str or path-like
            The name of the file, which must end in ``.csv``.

        Raises
        ------
        ValueError
            If `path` has another suffix.
        OSError
            If the file cannot be written, or is read-only.

        Examples
        --------
        >>> import pathlib, igraph_dualdwc as dwc
        >>> dwc.Table([{"name": "Ada", "score": 0.5}]).write("scores.csv")
        >>> pathlib.Path("scores.csv").read_text("utf-8-sig").split()
        ['name,score', 'Ada,0.5']
        """
        exports.file_type(path, [".csv"])
        keys = _keys(self) or self._columns
        rows = ([_names_as_text(row.get(key), key) for key in keys] for row in self)
        exports.write_csv(keys, rows, Path(path))

    @with_shared_parameters
    def plot(self, *, ax: Axes | None = None) -> Axes:
        """Draw the edge connectivity that each method reaches, for a table from :func:`compare`.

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
            If the table does not come from :func:`compare`.
        ImportError
            If matplotlib is not installed.

        Examples
        --------
        >>> import igraph as ig, igraph_dualdwc as dwc
        >>> ax = dwc.compare(ig.Graph.Ring(5), ig.Graph.Full(5), [2]).plot()
        >>> ax.get_ylabel()
        'method'
        """
        if not self or any("method" not in row or "k" not in row for row in self):
            raise ValueError("only a table from compare() can be plotted")
        from ..report import charts

        return charts.comparison(self, ax)

    def _display(self, max_rows: int) -> _Display:
        """Format the cells, leaving out the middle rows if there are more than `max_rows`."""
        is_abridged = len(self) > max_rows
        rows = self[:_FIRST_ROWS] + self[-_LAST_ROWS:] if is_abridged else self
        keys = _keys(rows)
        headings = dict(self._headings)
        cells = [[_format_cell(row.get(key), key) for key in keys] for row in rows]
        if is_abridged:
            cells.insert(_FIRST_ROWS, ["..."] * len(keys))
        return _Display(
            headings=[_format_cell(headings.get(key, key)) for key in keys],
            rows=cells,
            holds_text=[any(_is_text(row.get(key), key) for row in rows) for key in keys],
            footer=f"{len(self):,} rows" if is_abridged else "",
        )

    def _as_text(self, max_rows: int) -> str:
        """Return the table as aligned columns of plain text."""
        if not self:
            return "(no rows)"
        display = self._display(max_rows)
        columns = []
        for cells, holds_text in zip(zip(display.headings, *display.rows), display.holds_text):
            pad = str.ljust if holds_text else str.rjust
            width = max(map(len, cells))
            columns.append([pad(cell, width) for cell in cells])
        lines = ["  ".join(cells).rstrip() for cells in zip(*columns)]
        if display.footer:
            lines.append(display.footer)
        return "\n".join(lines)

    def __repr__(self) -> str:
        return self._as_text(_MAX_ROWS_IN_TEXT)

    def __str__(self) -> str:
        return self._as_text(len(self))

    def _repr_html_(self) -> str:
        display = self._display(_MAX_ROWS_IN_HTML)
        head = _html_row("th", display.headings)
        body = "".join(_html_row("td", cells) for cells in display.rows)
        footer = f"<p>{display.footer}</p>" if display.footer else ""
        return f"<table><thead>{head}</thead><tbody>{body}</tbody></table>{footer}"


def table_from_rows(keys: Iterable[str], rows: Iterable[Iterable[Any]]) -> Table:
    """Return a table of these rows, which remembers its `keys` even if there are no rows."""
    keys = tuple(keys)
    table = Table(dict(zip(keys, row)) for row in rows)
    table._columns = () if table else keys
    return table


def columns_of(table: Table) -> dict[str, list[Any]]:
    """Return the values under each key. A table without rows still has its keys."""
    return {key: [row.get(key) for row in table] for key in _keys(table) or table._columns}


def add_constant_columns(table: Table, values: dict[str, Any]) -> None:
    """Give every row these values. A column that has the same key already is an error."""
    if taken := values.keys() & _keys(table[:1]):
        raise ValueError(f"the table already has a column {min(taken)!r}; leave out that attribute")
    for row in table:
        row.update(values)
    if not table:
        table._columns += tuple(values)


def with_strength_headings(table: Table, weighted: bool) -> Table:
    """If `weighted`, make the headings of `table` say "strength" for "degree". Return the table."""
    if not weighted:
        return table
    keys = "min_degree", "max_degree", "mean_degree"
    return headed(table, {key: key.replace("degree", "strength") for key in keys})


def headed(table: Table, headings: dict[str, str]) -> Table:
    """Make `table` print these headings in place of their keys, and return it."""
    if headings:
        table._headings = tuple(headings.items())
    return table


def printable(text: str) -> str:
    """Spell out control characters, which would break a line or send commands to a terminal."""
    return "".join(char if char.isprintable() else repr(char)[1:-1] for char in text)


def as_html(text: str, most: int = 200) -> str:
    """Cut `text` to `most` characters, and escape it so that a notebook shows it literally."""
    if len(text) > most:
        text = text[:most] + "…"
    escaped = html.escape(printable(text))
    # Inside a <span> of its own, a dollar sign or a backslash cannot start a formula.
    return escaped.replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")


def _html_row(tag: str, cells: Iterable[str]) -> str:
    return "<tr>" + "".join(f"<{tag}>{as_html(cell)}</{tag}>" for cell in cells) + "</tr>"


def _format_cell(value: Any, key: Any = None) -> str:
    """Return the text that shows a value in the column `key`."""
    if value is None:
        return "-"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float) and key not in _UNROUNDED_KEYS:
        return f"{value:.3g}" if 0 < abs(value) < 0.001 else f"{value:.3f}"
    return printable(str(_names_as_text(value, key)))


def _is_text(value: Any, key: Any) -> bool:
    return isinstance(_names_as_text(value, key), str)


def _names_as_text(value: Any, key: Any) -> Any:
    """Join a list of names with commas, quoting each that has one. Leave other values alone."""
    if key not in _NAME_LIST_KEYS or not isinstance(value, list):
        return value
    return ", ".join(f'"{name}"' if "," in name else name for name in map(str, value))


def _keys(rows: Sequence[dict[str, Any]]) -> list[str]:
    """Return the keys of all rows, in the order in which they first appear."""
    return list(dict.fromkeys(key for row in rows for key in row))
