"""Rows of figures that print well."""

from __future__ import annotations

import html
from typing import TYPE_CHECKING, Any

from . import plotting
from .persistence import public

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def _cell(value: Any) -> str:
    if value is None:
        return "-"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:.3f}"
    return printable(str(value))


def printable(text: str) -> str:
    """Spell out control characters, which would break a line or steer a terminal."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


@public
class Table(list[dict[str, Any]]):
    """A list of dicts that shows as a table in a terminal and in Jupyter.

    ``pandas.DataFrame(table)`` takes it as it is. ``None`` shows as a dash.
    """

    def _columns(self) -> list[str]:
        return list(dict.fromkeys(key for row in self for key in row))

    def __repr__(self) -> str:
        if not self:
            return "(no rows)"
        columns = []
        for key in self._columns():
            values = [row.get(key) for row in self]
            cells = [_cell(key), *map(_cell, values)]
            pad = str.ljust if any(isinstance(value, str) for value in values) else str.rjust
            width = max(map(len, cells))
            columns.append([pad(cell, width) for cell in cells])
        return "\n".join("  ".join(line).rstrip() for line in zip(*columns))

    def _repr_html_(self) -> str:
        def line(tag: str, values: list[Any]) -> str:
            # In a <span> of its own, a dollar sign cannot open a formula in Jupyter.
            cells = (html.escape(_cell(v)).replace("$", "<span>$</span>") for v in values)
            return "<tr>" + "".join(f"<{tag}>{cell}</{tag}>" for cell in cells) + "</tr>"

        keys = self._columns()
        body = "".join(line("td", [row.get(key) for key in keys]) for row in self)
        return f"<table><thead>{line('th', keys)}</thead><tbody>{body}</tbody></table>"

    def plot(self, *, ax: Axes | None = None) -> Axes:
        """For a table from :func:`compare`: draw what each method reaches; return the axes."""
        if not self or any("method" not in row for row in self):
            raise ValueError("only a table from compare() can be plotted")
        return plotting.draw_comparison(self, ax)
