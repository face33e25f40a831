"""``dualdwc test``: a permutation test of the optimum."""

from __future__ import annotations

from argparse import Namespace

from ...analysis.significance import significance
from ...results.table import printable
from .. import flags, terms
from ..command import Command, Flag
from ..layer_input import read_g_and_h, solver_options
from ..output import Answer


def run(arguments: Namespace) -> Answer:
    """Return a sentence with the optimum, the null distribution and p."""
    layers = read_g_and_h(arguments)
    settings = {
        "null": arguments.null,
        "k": arguments.k,
        "n_resamples": arguments.resamples,
        "seed": arguments.seed,
    }
    if arguments.containing:
        settings["containing"] = layers.spelled(arguments.containing)
    test = significance(
        layers.G, layers.Hs, n_jobs=arguments.jobs, **settings, **solver_options(arguments)
    )
    return Answer(
        text=printable(str(test)),
        fields={"statistic": test.statistic, "pvalue": test.pvalue, **settings, **layers.fields},
        write=test.to_table().write,
        draw=test.plot,
    )


COMMAND = Command(
    name="test",
    summary="Test whether the optimum is higher than chance would give.",
    terms=[terms.K, terms.MIN_DEGREE, terms.P_VALUE],
    example="ties.csv -k 1 --resamples 999",
    flags=[
        flags.K,
        Flag(
            "--null",
            choices=("relabel", "rewire"),
            default="relabel",
            help="relabel permutes the vertices of H (the default); rewire draws a random graph "
            "with the degrees of H",
        ),
        flags.CONTAINING,
        flags.resamples(default=999),
        flags.SEED,
        flags.JOBS,
        *flags.G_AND_H,
        flags.output("the statistic and p"),
        flags.PLOT,
    ],
    run=run,
)
