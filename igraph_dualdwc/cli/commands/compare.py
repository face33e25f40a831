"""``dualdwc compare``: the optimum beside the paper's baselines and Leiden."""

from __future__ import annotations

from argparse import Namespace
from itertools import cycle

from ...analysis.description.comparison import compare
from .. import flag_values, flags, terms
from ..command import Command, Flag
from ..layer_input import read_g_and_h, solver_options
from ..output import Answer, json_rows


def run(arguments: Namespace) -> Answer:
    """Return a table with a row for each method and each H."""
    layers = read_g_and_h(arguments)
    table = compare(
        layers.G, layers.Hs, arguments.k, average=arguments.average, **solver_options(arguments)
    )
    if len(layers.Hs) > 1:
        # The library numbers the layers of each method's rows. The command names them.
        for row, H in zip(table, cycle(layers.Hs)):
            row["layer"] = H.title
    return Answer(
        text=str(table),
        fields={"rows": json_rows(table), **layers.fields},
        write=table.write,
        draw=table.plot,
    )


COMMAND = Command(
    name="compare",
    summary="Compare the optimum with the sets that other methods find.",
    terms=[
        terms.K,
        terms.MIN_DEGREE,
        "BFF, k-CCO and DCS: the methods that Chen et al. (2022) use as baselines.",
        "Leiden: a set found by community detection. It is not one of the paper's baselines.",
    ],
    example="ties.csv -k 1 -k 2",
    flags=[
        Flag(
            "-k",
            type=flag_values.positive_integers,
            required=True,
            action="extend",
            help="the edge connectivity that a set must have in G; give several as 2,4,8, or "
            "repeat the flag",
        ),
        Flag(
            "--average",
            action="store_true",
            help="also search for the highest average degree",
        ),
        *flags.UNWEIGHTED_G_AND_H,
        flags.output("the table"),
        flags.PLOT,
    ],
    run=run,
)
