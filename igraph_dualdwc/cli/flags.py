"""The flags that several commands share. A flag means the same on every command that has it."""

from __future__ import annotations

from argparse import BooleanOptionalAction
from functools import partial
from typing import get_args

from ..connectivity.chooser import Method
from ..io.formats import FORMATS
from ..io.source.options import COMBINE, MAX_LINE_LENGTH, MAX_VERTICES
from ..report import figures
from . import flag_values
from .command import Flag

# The headings of the help, in their order. A flag with no section is listed above them.
LAYERS_SECTION = "choosing layers"
WEIGHTS_SECTION = "weights"
OUTPUT_SECTION = "output"
READING_SECTION = "reading files"
SECTIONS = (LAYERS_SECTION, WEIGHTS_SECTION, OUTPUT_SECTION, READING_SECTION)

#: Shared code looks at these flags, so they also have a value on commands that lack them.
VALUES_WHEN_ABSENT = {
    "weights": False,
    "capacity": False,
    "confidence": False,
    "join": None,
    "containing": None,
    "plot": None,
}

# The problem to solve

K = Flag(
    "-k",
    type=flag_values.non_negative_number,
    required=True,
    help="the edge connectivity that a set must have in G",
)
CONTAINING = Flag(
    "--containing",
    action="append",
    metavar="NAME",
    help="a vertex that the set must contain; may be repeated",
)
METHOD = Flag(
    "--method",
    choices=get_args(Method),
    default="auto",
    help="how cuts are found; this changes the speed, but never the answer (default: auto)",
)

# Random draws

SEED = Flag(
    "--seed",
    type=flag_values.non_negative_integer,
    default=0,
    metavar="S",
    help="the seed of the random numbers (default: 0)",
)
JOBS = Flag(
    "--jobs",
    type=flag_values.job_count,
    metavar="J",
    help="the number of cores to use, or -1 for all (default: 1)",
)


def resamples(default: int) -> Flag:
    """Return the flag for the number of random draws."""
    return Flag(
        "--resamples",
        type=flag_values.positive_integer,
        default=default,
        metavar="N",
        help=f"the number of random draws (default: {default})",
    )


# Layers

FILES = Flag(
    "files",
    reads=True,
    nargs="+",
    metavar="FILE",
    help="one file with several layers, or one file for each layer",
)
CONNECTED = Flag(
    "--connected",
    section=LAYERS_SECTION,
    action="append",
    metavar="LAYER",
    help="the label or id of G, in which a set must be well connected (default: the first layer)",
)
DENSE = Flag(
    "--dense",
    section=LAYERS_SECTION,
    action="append",
    metavar="LAYER",
    help="the label or id of H, in which a set should be dense; may be repeated (default: the "
    "other layers)",
)
JOIN = Flag(
    "--join",
    section=LAYERS_SECTION,
    type=flag_values.joined_layer,
    action="append",
    metavar="NAME=A,B",
    help="add a layer that is the union of others, with their weights added; may be repeated",
)

# Weights

WEIGHTS = Flag(
    "--weights",
    section=WEIGHTS_SECTION,
    action="store_true",
    help="use the weights of H: a vertex's degree becomes the sum of its edges' weights",
)
CAPACITY = Flag(
    "--capacity",
    section=WEIGHTS_SECTION,
    action="store_true",
    help="use the weights of G: every cut of a set must weigh at least k",
)
THRESHOLDS = (
    Flag(
        "--at-least",
        section=WEIGHTS_SECTION,
        type=flag_values.weight_threshold,
        action="append",
        default=[],
        metavar="[LAYER=]X",
        help="keep the edges that weigh X or more, in one layer or in all; may be repeated",
    ),
    Flag(
        "--density",
        section=WEIGHTS_SECTION,
        type=flag_values.density_threshold,
        action="append",
        default=[],
        metavar="[LAYER=]P",
        help="keep the heaviest edges, so that the graph has density P (from 0 to 1), in one layer "
        "or in all; may be repeated",
    ),
    Flag(
        "--absolute",
        section=WEIGHTS_SECTION,
        action="store_true",
        help="take the absolute value of each weight, before any threshold",
    ),
    Flag(
        "--combine",
        section=WEIGHTS_SECTION,
        choices=COMBINE,
        help="how to merge the weights of repeated edges, and of the two directions of an edge",
    ),
)

# Reading

READING = (
    Flag(
        "--mutual",
        section=READING_SECTION,
        action="store_true",
        help="keep an edge only where both of its directions are present",
    ),
    Flag(
        "--columns",
        section=READING_SECTION,
        action="append",
        metavar="[FILE:]ROLES",
        help="what each column holds. List the roles from left to right, as in "
        "layer,source,target,weight, or name the headers, as in source=a,target=b,layer=kind. The "
        "role 'skip' ignores a column. The role 'tie' makes a column into a layer, whose cells say "
        "which rows are its edges. If the files differ, repeat the flag with the prefix FILE:",
    ),
    Flag(
        "--header",
        section=READING_SECTION,
        action=BooleanOptionalAction,
        help="whether the first row is a header",
    ),
    Flag(
        "--only",
        section=READING_SECTION,
        action="append",
        metavar="NAME",
        help="read only this archive member, sheet, variable or network; * matches any text; may "
        "be repeated",
    ),
    Flag(
        "--names",
        section=READING_SECTION,
        reads=True,
        metavar="FILE",
        help="a file with the vertex names for a matrix that has no labels",
    ),
    Flag(
        "--nodes",
        section=READING_SECTION,
        reads=True,
        metavar="FILE",
        help="a table with a column of vertex names, whose other columns become attributes",
    ),
    Flag(
        "--encoding",
        section=READING_SECTION,
        metavar="NAME",
        help="the encoding of text that is not UTF-8, such as cp1250 or shift_jis",
    ),
    Flag(
        "--format",
        section=READING_SECTION,
        action="append",
        metavar="[FILE:]NAME",
        help=f"the format of every file, or of one; may be repeated. NAME is one of "
        f"{', '.join(FORMATS)}",
    ),
    Flag(
        "--max-bytes",
        section=READING_SECTION,
        type=flag_values.positive_integer,
        metavar="N",
        help="the largest size to which a compressed file may unpack",
    ),
    Flag(
        "--max-line-length",
        section=READING_SECTION,
        type=flag_values.positive_integer,
        default=MAX_LINE_LENGTH,
        metavar="N",
        help=f"the most characters that a line may have (default: {MAX_LINE_LENGTH:,})",
    ),
    Flag(
        "--max-vertices",
        section=READING_SECTION,
        type=flag_values.positive_integer,
        default=MAX_VERTICES,
        metavar="N",
        help=f"the most vertices that a file may declare (default: {MAX_VERTICES:,})",
    ),
)

#: The flags that `layer_input.read_g_and_h` needs.
UNWEIGHTED_G_AND_H = (FILES, CONNECTED, DENSE, JOIN, METHOD, *THRESHOLDS, *READING)
#: The same, for a command that can also use the weights of G and H.
G_AND_H = (WEIGHTS, CAPACITY, *UNWEIGHTED_G_AND_H)

# Output

JSON = Flag(
    "--json",
    section=OUTPUT_SECTION,
    action="store_true",
    help="print one JSON object instead of text",
)
PLOT = Flag(
    "--plot",
    section=OUTPUT_SECTION,
    writes=True,
    type=partial(flag_values.output_path, suffixes=figures.FILE_TYPES),
    metavar="OUT",
    help="draw the answer in a .png, .svg or .pdf file",
)
#: The flags that `plot_options.plot_options` needs.
PLOT_STYLE = (
    Flag(
        "--color",
        section=OUTPUT_SECTION,
        metavar="ATTRIBUTE",
        help="colour the vertices in the picture by this attribute",
    ),
    Flag(
        "--palette",
        section=OUTPUT_SECTION,
        needs="--color",
        type=flag_values.palette,
        metavar="COLOURS",
        help="the name of a matplotlib colormap, or a colour for each value, as in L=red,R=blue",
    ),
    Flag(
        "--label",
        section=OUTPUT_SECTION,
        needs="--plot",
        metavar="ATTRIBUTE",
        help="label the vertices in the picture with this attribute, instead of their names",
    ),
    Flag(
        "--layout",
        section=OUTPUT_SECTION,
        reads=True,
        needs="--plot",
        metavar="FILE",
        help="draw the vertices at given positions: a table with each vertex's name, and the "
        "columns x and y",
    ),
)
ATTRIBUTES = Flag(
    "--attributes",
    section=OUTPUT_SECTION,
    action="store_true",
    help="add a column for each vertex attribute to the table of members",
)


def output(contents: str, *, graphml: bool = False, name: str = "--output") -> Flag:
    """Return the flag --output, for a command that writes a table with these contents."""
    suffixes = [".csv"]
    description = f"write {contents} to a .csv file"
    if graphml:
        suffixes.append(".graphml")
        description += ", or the subgraph to a .graphml file"
    return Flag(
        name,
        section=OUTPUT_SECTION,
        writes=True,
        type=partial(flag_values.output_path, suffixes=suffixes),
        metavar="OUT",
        help=description,
    )
