"""``dualdwc groups``: a permutation test between two groups of subjects."""

from __future__ import annotations

import math
from argparse import Namespace

from ...analysis.groups import group_test
from ...results.group_test import lowest_p
from ...results.table import printable
from .. import flag_values, flags, subject_tables, subjects, terms
from ..command import Command, Flag
from ..layer_input import solver_options
from ..output import Answer

_VERTICES_SHOWN = 10


def run(arguments: Namespace) -> Answer:
    """Return a sentence about the difference, and a table of the vertices with the lowest p."""
    first, second = subjects.read_groups(arguments)
    everyone = [*first.subjects, *second.subjects]
    split = len(first.subjects)
    strata = None
    strata_columns: list[str] = []
    if arguments.strata:
        labels, strata_columns = subject_tables.read_strata(arguments, everyone)
        strata = labels[:split], labels[split:]
    test = group_test(
        first.graphs,
        second.graphs,
        arguments.k,
        d=arguments.d,
        statistic=arguments.statistic,
        strata=strata,
        paired=arguments.paired,
        names=[first.name, second.name],
        n_resamples=arguments.resamples,
        seed=arguments.seed,
        n_jobs=arguments.jobs,
        **solver_options(arguments),
    )
    lines = [
        printable(str(test)),
        "",
        "The vertices with the lowest p, corrected over all of them:",
        str(lowest_p(test, _VERTICES_SHOWN)),
    ]
    fields = {
        "statistic": test.statistic,
        "pvalue": test.pvalue,
        "vertices": test.vertices,
        "k": arguments.k,
        "n_resamples": len(test.null_distribution),
        "seed": arguments.seed,
        "d": arguments.d,
        "measure": arguments.statistic,
        "groups": [first.name, second.name],
        "exact": arguments.resamples == math.inf,
        "paired": arguments.paired,
        "strata": strata_columns,
    }
    return Answer(text="\n".join(lines), fields=fields, write=test.vertices.write, draw=test.plot)


COMMAND = Command(
    name="groups",
    summary="Test whether two groups of subjects, such as patients and controls, differ.",
    terms=[
        terms.K,
        "Pair: one subject's network as G, with another subject's network as H. The test compares "
        "the mean over the pairs in the first group with that in the second.",
        terms.P_VALUE,
    ],
    example="patients controls -k 14 --strata sites.csv",
    flags=[
        Flag(
            "files",
            reads=True,
            nargs=2,
            metavar="FOLDER",
            help="a group: a folder with a file for each subject, or one file with a layer for "
            "each subject",
        ),
        flags.K,
        Flag(
            "-d",
            type=flag_values.non_negative_number,
            help="measure the largest set with at least this minimum degree in H, instead of the "
            "optimum",
        ),
        Flag(
            "--statistic",
            choices=("size", "min_degree"),
            default="size",
            help="what to measure of each pair's set (default: size)",
        ),
        Flag(
            "--strata",
            reads=True,
            metavar="FILE",
            help="a table with each subject's file name and stratum, such as its site; a draw "
            "exchanges subjects only within a stratum",
        ),
        Flag(
            "--strata-column",
            needs="--strata",
            action="append",
            metavar="NAME",
            help="the column with the strata, if the table has several; repeat the flag to make a "
            "stratum of each combination of values",
        ),
        Flag(
            "--paired",
            action="store_true",
            help="two files with the same name are one subject, as before and after a treatment",
        ),
        Flag(
            "--resamples",
            type=flag_values.count_or_all,
            default=9999,
            metavar="N",
            help="the number of random draws, or all for every assignment of the subjects to the "
            "groups (default: 9999)",
        ),
        flags.SEED,
        flags.JOBS,
        flags.METHOD,
        flags.WEIGHTS,
        flags.CAPACITY,
        *flags.THRESHOLDS,
        *flags.READING,
        flags.output("the test of each vertex"),
        flags.PLOT,
    ],
    run=run,
)
