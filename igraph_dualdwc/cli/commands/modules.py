"""``dualdwc modules``: several sets of limited size."""

from __future__ import annotations

from argparse import Namespace
from functools import partial
from typing import Any

from ...api.heuristic import dual_dwc_modules
from ...results.dual_subgraph import first_names, summary
from ...results.subgraphs import overview
from ...results.table import printable
from .. import empty_result, flag_values, flags, terms
from ..command import Command, Flag
from ..layer_input import ChosenLayers, read_g_and_h, solver_options
from ..output import Answer
from ..plot_options import plot_options


def run(arguments: Namespace) -> Answer:
    """Return a sentence about each module, with the names of its members."""
    layers = read_g_and_h(arguments)
    style = plot_options(arguments, layers)
    settings = {"max_size": arguments.max_size, "seed": arguments.seed, "effort": arguments.effort}
    modules = dual_dwc_modules(
        layers.G,
        layers.Hs,
        arguments.k,
        top=arguments.top,
        containing=layers.spelled(arguments.containing),
        **settings,
        **solver_options(arguments),
    )
    fields: dict[str, Any] = {
        "k": arguments.k,
        "rows": overview(modules, in_full=True),
        **settings,
        **layers.fields,
    }
    if arguments.attributes:
        fields["members"] = modules.to_table(attributes=True)
    write = partial(modules.write, attributes=arguments.attributes)
    if not modules:
        return Answer(text=_why_no_module(arguments, layers), fields=fields, write=write)

    lines = []
    for index, module in enumerate(modules):
        lines.append(printable(f"module {index}: {summary(module, 'with ')}"))
        if not arguments.attributes:
            lines.append(printable(f"  {first_names(module, len(module))}"))
    if arguments.attributes:
        lines.append(str(fields["members"]))
    draw = partial(modules.plot, **style)
    return Answer(text="\n".join(lines), fields=fields, write=write, draw=draw)


def _why_no_module(arguments: Namespace, layers: ChosenLayers) -> str:
    highest_k = empty_result.highest_feasible_k(arguments, layers)
    if highest_k < arguments.k:
        return empty_result.no_feasible_set(arguments, highest_k)
    return "No module was found. Try a higher --max-size, or a lower k."


COMMAND = Command(
    name="modules",
    summary="Search for several sets that are small enough to read.",
    terms=[
        terms.K,
        terms.MIN_DEGREE,
        "Module: a set of at most --max-size vertices. A heuristic search finds it, and proves an "
        "upper bound on the best minimum degree.",
    ],
    example="ties.csv -k 1 --max-size 3 --output modules.csv",
    flags=[
        flags.K,
        Flag(
            "--max-size",
            type=flag_values.positive_integer,
            required=True,
            metavar="N",
            help="the most vertices that a module may have",
        ),
        Flag(
            "--top",
            type=flag_values.positive_integer,
            default=10,
            metavar="N",
            help="find up to N modules (default: 10)",
        ),
        flags.CONTAINING,
        Flag(
            "--effort",
            type=flag_values.non_negative_number,
            default=1,
            metavar="X",
            help="search X times as long (default: 1)",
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
