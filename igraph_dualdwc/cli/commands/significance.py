"""``dualdwc test``: a permutation test of the optimum, at one k or over several."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

from ...analysis.resampling.significance import significance
from ...io.side_tables.permutations import read_permutations
from ...io.side_tables.reading import open_table
from ...io.side_tables.vertex_tables import read_coordinates
from ...results.significance import settings_of
from ...results.table import printable, table_from_rows
from .. import flag_values, flags, terms
from ..command import Command, Flag
from ..layer_input import ChosenLayers, read_g_and_h, solver_options
from ..output import Answer

_DEFAULT_DRAWS, COMMUNITY_DRAWS = 999, 199
#: The columns that are printed for several k. The sentence above them gives the settings.
_COLUMNS_SHOWN = ("k", "statistic", "null_mean", "pvalue", "corrected_pvalue")


def run(arguments: Namespace) -> Answer:
    """Return a sentence with the optimum and p. With several k, a table follows it."""
    check_null_flags(arguments)
    if arguments.k == "all" and arguments.capacity:
        raise ValueError("with --capacity, k can be any number; list some, as in -k 2,4.5,8")
    layers = read_g_and_h(arguments)
    containing = layers.spelled(arguments.containing)
    test = significance(
        layers.G,
        layers.Hs,
        arguments.k,
        containing=containing,
        seed=arguments.seed,
        n_jobs=arguments.jobs,
        **null_options(arguments, layers, _DEFAULT_DRAWS),
        **solver_options(arguments),
    )
    table = test.to_table()
    text = printable(str(test))
    fields = {"statistic": test.statistic, "pvalue": test.pvalue, **settings_of(test)._asdict()}
    if containing:
        fields["containing"] = containing
    if arguments.k == "all" or isinstance(arguments.k, list):
        fields["rows"] = table
        shown = table_from_rows(
            _COLUMNS_SHOWN, ([row[key] for key in _COLUMNS_SHOWN] for row in table)
        )
        text += f"\n\n{shown}"
    return Answer(text=text, fields=fields | layers.fields, write=table.write, draw=test.plot)


def check_null_flags(arguments: Namespace) -> None:
    """Refuse flags that contradict each other, before any file is read."""
    if arguments.permutations and (arguments.null or arguments.coordinates):
        raise ValueError(
            "--permutations gives the draws, so it cannot be combined with --null or --coordinates"
        )
    if arguments.permutations and arguments.resamples:
        raise ValueError("every permutation in --permutations is used, so leave out --resamples")
    if arguments.null == "spin" and not arguments.coordinates:
        raise ValueError(
            "--null spin needs --coordinates FILE: a table with each vertex's name, its "
            "hemisphere, and its x, y and z on that hemisphere's sphere"
        )
    if arguments.coordinates and arguments.null != "spin":
        raise ValueError("--coordinates is only for the spin test; give --null spin too")


def null_options(arguments: Namespace, layers: ChosenLayers, draws: int) -> dict[str, Any]:
    """Return the keyword arguments of `significance` that say how the draws are made."""
    if arguments.permutations:
        source = open_table(arguments.permutations, arguments.encoding)
        return {"null": read_permutations(source, layers.vertices)}
    options = {
        "null": arguments.null or "relabel",
        "n_resamples": arguments.resamples or draws,
    }
    if arguments.coordinates:
        source = open_table(arguments.coordinates, arguments.encoding)
        options["coordinates"], options["hemisphere"] = read_coordinates(source, layers.vertices)
    return options


NULL_FLAGS = [
    Flag(
        "--null",
        choices=("relabel", "rewire", "spin"),
        help="how a draw changes H: relabel permutes its vertices (the default); rewire draws "
        "a random graph with the same degrees; spin rotates its vertices on a sphere, which "
        "preserves the similarity of nearby brain regions",
    ),
    Flag(
        "--coordinates",
        reads=True,
        metavar="FILE",
        help="for --null spin: a table with each vertex's name, and the columns hemisphere, "
        "sphere_x, sphere_y and sphere_z (or x, y and z)",
    ),
    Flag(
        "--permutations",
        reads=True,
        metavar="FILE",
        help="use your own draws: a text, .npy or .mat file with a permutation of the vertex "
        "numbers in each row, or in each column. The numbers start at 0 or 1, and follow a "
        "matrix's rows, an edge list's ids, or the names in this file's first row",
    ),
    # This has no default value, so that --permutations can tell whether it was given.
    Flag(
        "--resamples",
        type=flag_values.positive_integer,
        metavar="N",
        help=f"the number of draws (default: {_DEFAULT_DRAWS}; for communities, {COMMUNITY_DRAWS})",
    ),
]

COMMAND = Command(
    name="test",
    summary="Test whether the optimum is higher than chance would give.",
    terms=[
        terms.K,
        terms.MIN_DEGREE,
        terms.P_VALUE,
        "Corrected p: p after a correction for testing several values of k. Use -k all, unless you "
        "chose k before you saw the data.",
    ],
    example="ties.csv -k all --resamples 999",
    flags=[
        Flag(
            "-k",
            type=flag_values.values_of_k,
            required=True,
            help="the edge connectivity that a set must have in G: one value, several as in "
            "2,4,8, or the word 'all' for every feasible k",
        ),
        *NULL_FLAGS,
        flags.CONTAINING,
        flags.SEED,
        flags.JOBS,
        *flags.G_AND_H,
        flags.output("the statistic and p at each k"),
        flags.PLOT,
    ],
    run=run,
)
