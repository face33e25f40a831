"""``dualdwc stability``: how the optimum changes when edges are dropped at random."""

from __future__ import annotations

from argparse import Namespace

from ...analysis.resampling.stability import stability
from ...results.table import printable
from .. import flag_values, flags, terms
from ..command import Command, Flag
from ..layer_input import read_g_and_h, solver_options
from ..output import Answer, nan_to_none


def run(arguments: Namespace) -> Answer:
    """Return a summary of the draws, and a table of how often each vertex is in an optimum."""
    layers = read_g_and_h(arguments)
    settings = {
        "drop": arguments.drop,
        "k": arguments.k,
        "n_resamples": arguments.resamples,
        "seed": arguments.seed,
    }
    if arguments.containing:
        settings["containing"] = layers.spelled(arguments.containing)
    result = stability(
        layers.G, layers.Hs, n_jobs=arguments.jobs, **settings, **solver_options(arguments)
    )
    table = result.vertices
    return Answer(
        text=f"{printable(str(result))}\n\n{table}",
        fields={
            "rows": table,
            "jaccard": result.jaccard.tolist(),
            "min_degree": [nan_to_none(value) for value in result.min_degree.tolist()],
            **settings,
            "null": "drop",
            **layers.fields,
        },
        write=result.to_table(settings=True).write,
        draw=result.plot,
    )


COMMAND = Command(
    name="stability",
    summary="Find which members stay in the optimum when a few edges are dropped at random.",
    terms=[
        terms.K,
        terms.MIN_DEGREE,
        terms.OPTIMUM,
        "Frequency: the share of draws in which a vertex is in an optimum.",
    ],
    example="ties.csv -k 1 --drop 0.05 --plot stability.png",
    flags=[
        flags.K,
        Flag(
            "--drop",
            type=flag_values.non_negative_number,
            default=0.05,
            metavar="P",
            help="the probability that a draw drops an edge (default: 0.05)",
        ),
        flags.CONTAINING,
        flags.resamples(default=200),
        flags.SEED,
        flags.JOBS,
        *flags.G_AND_H,
        flags.output("each vertex's frequency"),
        flags.PLOT,
    ],
    run=run,
)
