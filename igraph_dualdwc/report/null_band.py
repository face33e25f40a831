"""Draw the observed optimum at each k over the band of the optima that chance gives."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from .figures import GREY, LITERAL, ORANGE, chart_axes, inches, use_integer_ticks, wrapped

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def plot_null_band(
    rows: Sequence[dict[str, Any]], *, quantity: str, level: float, ax: Axes | None
) -> Axes:
    """Draw a test over several k, and return the axes.

    ``rows`` has the fields of a ``ResultAtK`` for each feasible k, in ascending order. A point is
    filled if its corrected p-value is at most ``level``.
    """

    def column(key: str) -> list[float]:
        return [row[key] for row in rows]

    ax = chart_axes(ax)
    ks, low, high = column("k"), column("null_low"), column("null_high")
    band: dict[str, Any] = {"color": GREY, "alpha": 0.3, "label": "95% of the draws"}
    if len(rows) > 1:
        ax.fill_between(ks, low, high, linewidth=1, **band)
        ax.plot(ks, column("null_mean"), "--", color=GREY, label="mean of the draws")
    else:  # a band over one k would have no width
        ax.vlines(ks, low, high, linewidth=12, **band)

    marker_size = 6 if len(rows) <= 40 else 3
    points: dict[str, Any] = {"color": ORANGE, "marker": "o", "markersize": marker_size}
    ax.plot(ks, column("statistic"), markerfacecolor="none", label="observed", **points)
    if significant := [row for row in rows if row["corrected_pvalue"] <= level]:
        ax.plot(
            [row["k"] for row in significant],
            [row["statistic"] for row in significant],
            linestyle="",
            label=f"corrected p ≤ {level}",
            **points,
        )

    top = max(*high, *column("statistic")) or 1
    ax.set_ylim(-0.04 * top, 1.3 * top)  # the legend goes above the data
    ax.set_xlabel("edge connectivity k")
    ax.set_ylabel(wrapped(quantity, inches(ax)[1]), **LITERAL)
    if all(isinstance(k, int) for k in ks):
        use_integer_ticks(ax.xaxis)
    if isinstance(top, int):
        use_integer_ticks(ax.yaxis)
    ax.legend(frameon=False, loc="upper right", ncols=2, fontsize=9)
    return ax
