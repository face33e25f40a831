"""``dualdwc peaks``: the local optima for one k."""

from __future__ import annotations

from argparse import Namespace
from functools import partial

from ...api.exact import dual_dwc_peaks
from ...network.align import unique_column_name
from ...results.subgraphs import Subgraphs, overview
from ...results.table import Table, table_from_rows
from .. import empty_result, flag_values, flags, terms
from ..command import Command, Flag
from ..layer_input import read_g_and_h, solver_options
from ..output import Answer
from ..plot_options import plot_options


def run(arguments: Namespace) -> Answer:
    """Return a table with a row for each peak."""
    layers = read_g_and_h(arguments)
    style = plot_options(arguments, layers)
    peaks = dual_dwc_peaks(
        layers.G, layers.Hs, arguments.k, top=arguments.top, **solver_options(arguments)
    )
    fields = {"k": arguments.k, "rows": overview(peaks, in_full=True), **layers.fields}
    write = _member_table(peaks, arguments.attributes).write
    if not peaks:
        highest_k = empty_result.highest_feasible_k(arguments, layers)
        text = empty_result.no_feasible_set(arguments, highest_k)
        return Answer(text=text, fields=fields, write=write)
    draw = partial(peaks.plot, **style)
    return Answer(text=str(overview(peaks)), fields=fields, write=write, draw=draw)


def _member_table(peaks: Subgraphs, with_attributes: bool) -> Table:
    """Return a row for each member of a peak, with the peak's index and minimum degree."""
    table = table_from_rows(
        ("name", "peak", "min_degree"),
        ((name, index, peak.min_degree) for index, peak in enumerate(peaks) for name in peak.names),
    )
    if with_attributes:
        for row, details in zip(table, peaks.to_table(attributes=True)):
            for column, value in details.items():
                if column not in ("name", "peak"):
                    row[unique_column_name(column, row)] = value
    return table


COMMAND = Command(
    name="peaks",
    summary="Find the local optima, best first.",
    terms=[
        terms.K,
        terms.MIN_DEGREE,
        "Peak: a maximal feasible set that contains no feasible set of higher minimum degree.",
    ],
    example="ties.csv -k 1 --top 5",
    flags=[
        flags.K,
        Flag(
            "--top",
            type=flag_values.positive_integer,
            metavar="N",
            help="keep only the best N peaks (default: all)",
        ),
        *flags.G_AND_H,
        flags.output("a row for each member"),
        flags.ATTRIBUTES,
        flags.PLOT,
        *flags.PLOT_STYLE,
    ],
    run=run,
)
