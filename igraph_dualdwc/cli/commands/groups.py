"""``dualdwc groups``: a permutation test between two groups of subjects."""

from __future__ import annotations

from argparse import Namespace
from functools import partial

from ...analysis.group_tests.group_test import group_test
from ...analysis.group_tests.study import ChosenColumns
from ...io.side_tables.reading import open_table
from ...results.group_test import null_summary_of, vertices_with_lowest_p
from ...results.significance import settings_of
from ...results.table import printable
from .. import flag_values, flags, subjects, terms
from ..command import Command, Flag
from ..layer_input import solver_options
from ..output import Answer, json_rows

_VERTICES_SHOWN = 10


def run(arguments: Namespace) -> Answer:
    """Return a sentence about the difference, and a table of the vertices with the lowest p."""
    first, second = subjects.read_groups(arguments)
    strata = _columns(arguments, arguments.strata, arguments.strata_column)
    covariates = _columns(arguments, arguments.covariates, arguments.covariate or [])
    test = group_test(
        first.graphs,
        second.graphs,
        arguments.k,
        d=arguments.d,
        statistic=arguments.statistic,
        strata=strata,
        covariates=covariates,
        categorical=arguments.categorical or (),
        missing="drop" if arguments.drop_missing else "raise",
        paired=arguments.paired,
        names=[first.name, second.name],
        n_resamples=arguments.resamples,
        seed=arguments.seed,
        n_jobs=arguments.jobs,
        **solver_options(arguments),
    )
    if arguments.scores:
        test.subjects.write(arguments.scores)
    lines = [
        printable(str(test)),
        "",
        "The vertices with the lowest p, corrected over all of them:",
        str(vertices_with_lowest_p(test, _VERTICES_SHOWN)),
    ]
    null = null_summary_of(test)
    fields = {
        "statistic": test.statistic,
        "pvalue": test.pvalue,
        "vertices": json_rows(test.vertices),
        **settings_of(test)._asdict(),
        "seed": arguments.seed,
        "d": arguments.d,
        "measure": arguments.statistic,
        "groups": [first.name, second.name],
        "exact": null.is_exact,
        "paired": arguments.paired,
        "null_mean": null.mean,
        "strata": strata.titles if strata else [],
        "covariates": covariates.titles if covariates else [],
        "subjects": test.subjects,
    }
    return Answer(text="\n".join(lines), fields=fields, write=test.to_table().write, draw=test.plot)


def _columns(
    arguments: Namespace, path: str | None, headings: list[str] | None
) -> ChosenColumns | None:
    """Return the columns of the table that --strata or --covariates names, if it was given."""
    return ChosenColumns(open_table(path, arguments.encoding), path, headings) if path else None


COMMAND = Command(
    name="groups",
    summary="Test whether two groups of subjects, such as patients and controls, differ.",
    terms=[
        terms.K,
        "Pair: one subject's network as G, with another subject's network as H. The test compares "
        "the mean of --statistic over the pairs in the first group with that in the second.",
        "Score: the mean of --statistic over all the pairs in which a subject is G or H. The other "
        "subject may be in either group.",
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
            help="measure the largest feasible set with at least this minimum degree in H, instead "
            "of the optimum",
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
            "--covariates",
            reads=True,
            metavar="FILE",
            help="a table with each subject's file name and covariates, such as age; the test is "
            "then on the subjects' scores, adjusted for the columns that --covariate names",
        ),
        Flag(
            "--covariate",
            needs="--covariates",
            action="extend",
            nargs="+",
            metavar="NAME",
            help="the columns to adjust for; a column of text holds categories; may be repeated",
        ),
        Flag(
            "--categorical",
            needs="--covariates",
            action="extend",
            nargs="+",
            metavar="NAME",
            help="the covariates that are categories although they are numbers, such as site codes",
        ),
        Flag(
            "--drop-missing",
            action="store_true",
            help="leave out the subjects that have no stratum or lack a covariate",
        ),
        Flag(
            "--paired",
            action="store_true",
            help="treat two files with the same name, or the same BIDS label sub-..., as one "
            "subject who was measured twice, such as before and after a treatment",
        ),
        Flag(
            "--resamples",
            type=flag_values.count_or_all,
            default=9999,
            metavar="N",
            help="the number of random draws; the value 'all' tries every assignment of the "
            "subjects to the groups (default: 9999)",
        ),
        flags.SEED,
        flags.JOBS,
        flags.METHOD,
        flags.WEIGHTS,
        flags.CAPACITY,
        *flags.THRESHOLDS,
        *flags.READING,
        flags.output("the test of each vertex"),
        Flag(
            "--scores",
            section=flags.OUTPUT_SECTION,
            writes=True,
            type=partial(flag_values.output_path, suffixes=[".csv"]),
            metavar="OUT",
            help="write each subject's score to a .csv file, for use in other models",
        ),
        flags.PLOT,
    ],
    run=run,
)
