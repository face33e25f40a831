"""``dualdwc frontier``: the optimum for every k."""

from __future__ import annotations

from argparse import Namespace

from ...api.exact import dual_dwc_frontier
from ...results.frontier import remark
from .. import flags, messages, terms
from ..command import Command
from ..layer_input import read_g_and_h, solver_options
from ..output import Answer


def run(arguments: Namespace) -> Answer:
    """Return a table with a row for each k."""
    layers = read_g_and_h(arguments)
    frontier = dual_dwc_frontier(layers.G, layers.Hs, **solver_options(arguments))
    table = frontier.to_table()
    messages.hint(remark(frontier))
    return Answer(
        text=str(frontier),
        fields={"rows": table, **layers.fields, "g_matters_from": frontier.g_matters_from},
        write=table.write,
        draw=frontier.plot if frontier else None,
    )


COMMAND = Command(
    name="frontier",
    summary="Find the optimum for every k.",
    terms=[terms.K, terms.MIN_DEGREE, "pareto: no higher k reaches this minimum degree."],
    example="ties.csv --plot frontier.png",
    flags=[*flags.G_AND_H, flags.output("a row for each k"), flags.PLOT],
    run=run,
)
