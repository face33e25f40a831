"""``dualdwc communities``: disjoint communities, and the exact optimum inside each."""

from __future__ import annotations

from argparse import Namespace
from functools import partial
from typing import Any

from ...api.communities import dual_dwc_communities
from ...io.side_tables.reading import open_table
from ...io.side_tables.vertex_tables import read_name_list
from .. import flag_values, flags, messages, terms
from ..command import Command, Flag
from ..layer_input import read_g_and_h, solver_options
from ..output import Answer
from ..plot_options import plot_options


def run(arguments: Namespace) -> Answer:
    """Return a table with a row for each community, best first."""
    settings: dict[str, Any] = {
        "k": arguments.k,
        "d": _least_core_degree(arguments),
        "resolution": arguments.resolution,
        "min_size": arguments.min_size,
        "seed": arguments.seed,
    }
    layers = read_g_and_h(arguments)
    style = plot_options(arguments, layers)
    if arguments.around:
        source = open_table(arguments.around, arguments.encoding)
        settings["around"] = read_name_list(source, layers.vertices)
    communities = dual_dwc_communities(
        layers.G,
        layers.Hs,
        confidence=arguments.confidence or None,
        by="name",
        **settings,
        **solver_options(arguments),
    )
    fields = {
        "rows": [
            row | {"core": core.names}
            for row, core in zip(communities.to_table(per="community"), communities.cores)
        ],
        **settings,
        "confidence": arguments.confidence,
        **layers.fields,
    }
    if arguments.attributes:
        fields["members"] = communities.to_table(attributes=True)
    write = partial(communities.write, attributes=arguments.attributes)
    text = str(communities)
    if len(communities) == 0:
        messages.hint("try a lower --resolution or --min-size")
        if not arguments.all:
            messages.hint("a lower -k or -d keeps weaker cores, and --all does not ask for a core")
        return Answer(text=text, fields=fields, write=write)
    if arguments.attributes:
        text += f"\n\n{fields['members']}"
    draw = partial(communities.plot, **style)
    return Answer(text=text, fields=fields, write=write, draw=draw)


def _least_core_degree(arguments: Namespace) -> float | None:
    """Return the library's ``d``, which is None if communities without a core are kept too."""
    if not arguments.all:
        return 1 if arguments.d is None else arguments.d
    if arguments.d is not None:
        raise ValueError("--all keeps communities that have no core, so leave out -d")
    return None


COMMAND = Command(
    name="communities",
    summary="Find disjoint communities in the layers, and the exact optimum inside each.",
    terms=[
        terms.K,
        terms.MIN_DEGREE,
        "Community: a group from the Leiden heuristic, run on the mean of the layers.",
        "Core: the feasible set inside a community with the highest minimum degree. It is not a "
        "k-core.",
    ],
    example="office.csv -k 2 --output communities.csv",
    flags=[
        Flag(
            "-k",
            type=flag_values.non_negative_number,
            default=1,
            help="the edge connectivity that a core must have in G (default: 1)",
        ),
        Flag(
            "-d",
            type=flag_values.non_negative_number,
            help="the minimum degree in H that a community's core must reach (default: 1)",
        ),
        Flag(
            "--all",
            action="store_true",
            help="also keep the communities that have no core, or only a weak one",
        ),
        Flag(
            "--resolution",
            type=flag_values.non_negative_number,
            default=0.2,
            metavar="R",
            help="the resolution of the constant Potts model, which is roughly the lowest density "
            "that a community may have; a higher value gives smaller communities (default: 0.2)",
        ),
        Flag(
            "--min-size",
            type=flag_values.positive_integer,
            default=3,
            metavar="N",
            help="the fewest vertices that a community may have (default: 3)",
        ),
        Flag(
            "--confidence",
            action="store_true",
            help="treat each weight as the confidence in its edge, and use it to find the "
            "communities; this flag does not make k and d count weights",
        ),
        Flag(
            "--around",
            reads=True,
            metavar="FILE",
            help="keep the communities that contain any of the vertices in this list of names, "
            "and sort them by how many of those they contain",
        ),
        flags.SEED,
        *flags.G_AND_H,
        flags.output("a row for each member", graphml=True),
        flags.ATTRIBUTES,
        flags.PLOT,
        *flags.PLOT_STYLE,
    ],
    run=run,
)
