"""``dualdwc communities``: disjoint communities, and the exact optimum inside each."""

from __future__ import annotations

from argparse import Namespace
from functools import partial
from typing import Any

from ...analysis.description.group_matching import match_groups
from ...analysis.resampling.community_significance import community_significance
from ...api.communities import RESOLUTION_NOT_GIVEN, dual_dwc_communities
from ...io.side_tables.reading import open_table
from ...io.side_tables.vertex_tables import read_name_list
from ...results.communities import name_lists, overview, summary_table
from ...results.table import columns_of
from ...runtime.user_warnings import note
from .. import flag_values, flags, messages, terms
from ..command import Command, Flag
from ..layer_input import read_g_and_h, solver_options
from ..output import Answer
from ..plot_options import plot_options
from .significance import COMMUNITY_DRAWS, NULL_FLAGS, check_null_flags, null_options


def run(arguments: Namespace) -> Answer:
    """Return a table with a row for each community, best first."""
    check_null_flags(arguments)
    if not arguments.test and any(flag.values(arguments) for flag in NULL_FLAGS):
        raise ValueError("--null, --permutations and --resamples need --test")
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
    if arguments.resolution == "auto":
        note(f"--resolution auto chose {communities.resolution}")
    added = {}
    if arguments.known:  # this comes before the slow test, because the file may be refused
        known = open_table(arguments.known, arguments.encoding)
        added = columns_of(match_groups(communities, known))
    if arguments.test:
        options = null_options(arguments, layers, COMMUNITY_DRAWS)
        options |= {"seed": arguments.seed, "n_jobs": arguments.jobs, "method": arguments.method}
        test = community_significance(communities, progress=messages.at_a_terminal(), **options)
        added = columns_of(test) | added
    summary = summary_table(communities, added | name_lists(communities))
    if arguments.summary:
        summary.write(arguments.summary)
    fields = {
        "rows": [row | {"core": core.names} for row, core in zip(summary, communities.cores)],
        **settings,
        "resolution": communities.resolution,
        "confidence": arguments.confidence,
        **layers.fields,
    }
    if arguments.attributes:
        fields["members"] = communities.to_table(attributes=True)
    write = partial(communities.write, attributes=arguments.attributes)
    text = str(overview(communities, **added) or communities)
    if len(communities) == 0:
        messages.hint("try a lower --resolution or --min-size")
        if not arguments.all:
            messages.hint("a lower -k or -d keeps weaker cores, and --all does not ask for a core")
        return Answer(text=text, fields=fields, write=write)
    if arguments.attributes:
        text += f"\n\n{fields['members']}"
    draw = partial(communities.plot, **style)
    return Answer(text=text, fields=fields, write=write, draw=draw)


def _resolution(text: str) -> float | str:
    return text if text.isalpha() else flag_values.non_negative_number(text)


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
    example="office.csv -k 2 --resolution auto --test --output communities.csv",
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
            type=_resolution,
            default=RESOLUTION_NOT_GIVEN,
            metavar="auto|modularity|R",
            help="the scale: auto chooses it, and is recommended; modularity finds large, loose "
            "groups; a number is roughly the lowest density of a community (default: 0.2)",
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
        Flag(
            "--known",
            reads=True,
            metavar="FILE",
            help="add the best match among the groups in this file: "
            "GMT, a table of members and their groups, or one group a line",
        ),
        Flag("--test", action="store_true", help="add each community's p-value"),
        *NULL_FLAGS,
        flags.JOBS,
        flags.SEED,
        *flags.G_AND_H,
        flags.output("a row for each member", graphml=True),
        flags.output("a row for each community", name="--summary"),
        flags.ATTRIBUTES,
        flags.PLOT,
        *flags.PLOT_STYLE,
    ],
    run=run,
)
