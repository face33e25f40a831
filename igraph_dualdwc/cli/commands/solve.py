"""``dualdwc solve``: the optimum for one k."""

from __future__ import annotations

from argparse import Namespace
from functools import partial
from typing import Any

from ...api import exact
from ...api.heuristic import dual_dwc_average
from ...results.dual_subgraph import DualSubgraph, summary
from ...results.table import printable
from ...runtime.user_warnings import note
from .. import empty_result, flags, messages, terms
from ..command import Command, Flag
from ..layer_input import ChosenLayers, read_g_and_h, solver_options
from ..output import Answer
from ..plot_options import plot_options

#: A set with this many vertices is too large to read or draw, so the command suggests modules.
_LARGE_SET_SIZE = 100
_SUGGESTED_MODULE_SIZE = 30


def run(arguments: Namespace) -> Answer:
    """Return a sentence about the best set, and below it the name of each member."""
    layers = read_g_and_h(arguments)
    style = plot_options(arguments, layers)
    best = _best_set(arguments, layers)
    fields: dict[str, Any] = {
        "k": arguments.k,
        "min_degree": best.min_degree,
        "size": len(best),
        "vertices": best.names,
        "optima": [[layers.vertices.names[v] for v in optimum] for optimum in best.optima],
        **layers.fields,
    }
    if arguments.average:
        fields |= {"average_degree": best.average_degree, "upper_bound": best.upper_bound}
    if arguments.attributes:
        fields["rows"] = best.to_table(attributes=True)
    write = partial(best.write, attributes=arguments.attributes)

    if not best:
        fields["highest_feasible_k"] = empty_result.highest_feasible_k(arguments, layers)
        text = empty_result.no_feasible_set(arguments, fields["highest_feasible_k"])
        if arguments.json:
            note(text)
        return Answer(text=text, fields=fields, write=write)

    if not arguments.average:
        _give_hints(arguments, best, layers)
    members = str(fields["rows"]) if arguments.attributes else "\n".join(map(printable, best.names))
    return Answer(
        text=f"{printable(summary(best, 'with '))}\n{members}",
        fields=fields,
        write=write,
        draw=partial(best.plot, kind=arguments.kind, **style),
    )


def _best_set(arguments: Namespace, layers: ChosenLayers) -> DualSubgraph:
    """Return the set of highest minimum degree, or with --average of highest average degree."""
    options = solver_options(arguments)
    if not arguments.average:
        return exact.dual_dwc(
            layers.G,
            layers.Hs,
            arguments.k,
            containing=layers.spelled(arguments.containing),
            **options,
        )
    if arguments.containing:
        raise ValueError("--average cannot be combined with --containing; leave out one of them")
    return dual_dwc_average(layers.G, layers.Hs, arguments.k, **options)


def _give_hints(arguments: Namespace, best: DualSubgraph, layers: ChosenLayers) -> None:
    """Suggest what to try if the optimum is 0, or if its set is too large to read."""
    if best.min_degree == 0:
        sets = f"every set that is feasible in {layers.G.title}"
        remedy = "other layers"
        if arguments.containing:
            sets += " and contains these vertices"
            remedy = "other vertices"
        if arguments.capacity or arguments.k > 1:
            remedy = f"a lower k, or {remedy}"
        messages.hint(
            f"an optimum of 0 means that {sets} has a vertex with no neighbour in "
            f"{', '.join(H.title for H in layers.Hs)}, so this set is not a finding; try {remedy}"
        )
    elif len(best) >= _LARGE_SET_SIZE:
        max_size = _SUGGESTED_MODULE_SIZE
        if not arguments.capacity:
            max_size = max(max_size, 2 * arguments.k)  # a module has more than k vertices
        messages.hint(
            "the optimum is a maximal set, so it includes every vertex that it can; for a few "
            f"sets that are small enough to read, try dualdwc modules with --max-size {max_size}"
        )


COMMAND = Command(
    name="solve",
    summary="Find the optimum for one k.",
    terms=[terms.K, terms.MIN_DEGREE, terms.OPTIMUM],
    example="ties.csv --connected work --dense lunch -k 2",
    flags=[
        flags.K,
        flags.CONTAINING,
        Flag(
            "--average",
            action="store_true",
            help="search for the highest average degree instead; this is a heuristic, with a "
            "proved upper bound",
        ),
        *flags.G_AND_H,
        flags.output("a row for each member", graphml=True),
        flags.ATTRIBUTES,
        flags.PLOT,
        Flag(
            "--kind",
            section=flags.OUTPUT_SECTION,
            choices=("graph", "matrix"),
            help="whether --plot draws the set as a graph or as adjacency matrices",
        ),
        *flags.PLOT_STYLE,
    ],
    run=run,
)
