"""``dualdwc demo``: a first answer on the connectome that comes with the package."""

from __future__ import annotations

import textwrap
from argparse import Namespace
from collections import Counter
from collections.abc import Iterable

from ... import datasets
from ...analysis.significance import significance
from ...api.exact import dual_dwc, dual_dwc_frontier
from ...network.threshold import threshold
from ...results.table import Table
from .. import flags, terms
from ..command import Command
from ..output import Answer

#: The share of the correlations that is kept.
_DENSITY = 0.2
#: The lowest k at which the fibres change the answer.
_K = 5
_DRAWS = 199
_LINE_WIDTH = 79

_STORY = """\
Which brain regions work together the most, among those that fibres hold
firmly together? Two networks join the same 68 regions: structure (fibres)
and function (the strongest fifth of the correlations in their activity).

Function alone points to {alone} regions, each with a strength of {alone_strength:.2f} or more
among the others:
{alone_names}

But cutting {cut} tracts of fibres would split them. At k = {k}, where a set must
survive the loss of any {spare}, the best one has {size} regions, with a strength of
{strength:.2f}. It takes in:
{added}

With the regions of function shuffled, {as_high} in {draws} draws did as well (p = {p:.2g}).
Near regions are alike in both networks, which the shuffle does not allow for.

Data: Human Connectome Project, in the ENIGMA Toolbox (Larivière et al. 2021).
For your own files, start with: dualdwc layers FILE"""


def run(arguments: Namespace) -> Answer:
    """Return the story of the connectome, with figures that are computed on the spot."""
    structure, function = datasets.connectome()
    strong = threshold(function, density=_DENSITY)
    alone = dual_dwc(strong, strong, 1, weights=True)
    best = dual_dwc(structure, strong, _K, weights=True)
    test = significance(structure, strong, _K, weights=True, n_resamples=_DRAWS)
    text = _STORY.format(
        alone=len(alone),
        alone_strength=alone.min_degree,
        alone_names=_wrap_names(alone.names),
        cut=int(structure.induced_subgraph(alone.vertices).mincut_value()),
        k=_K,
        spare=_K - 1,
        size=len(best),
        strength=best.min_degree,
        added=_wrap_names(name for name in best.names if name not in alone.names),
        as_high=int((test.null_distribution >= test.statistic).sum()),
        draws=_DRAWS,
        p=test.pvalue,
    )
    brain = {"k": _K, "min_degree": best.min_degree, "vertices": best.names, "pvalue": test.pvalue}
    rows = _block_model_frontier() if arguments.json or arguments.output else Table()
    fields = {"rows": rows, "connectome": brain}
    return Answer(text=text, fields=fields, write=rows.write, draw=best.plot)


def _wrap_names(names: Iterable[str]) -> str:
    return textwrap.fill(", ".join(names), _LINE_WIDTH, initial_indent="  ", subsequent_indent="  ")


def _block_model_frontier() -> Table:
    """Return the frontier of the paper's block model, which --json and --output give."""
    G, H = datasets.block_model()
    frontier = dual_dwc_frontier(G, H)
    rows = frontier.to_table()
    for row in rows:
        blocks = Counter(G.vs[frontier[row["k"]].vertices]["block"])
        row["blocks"] = " ".join(f"{block}:{count}" for block, count in sorted(blocks.items()))
    return rows


COMMAND = Command(
    name="demo",
    summary="See a first answer, on the brain's structure and function. No file is needed.",
    terms=[terms.K, "Strength: the sum of the weights of a member's edges inside the set."],
    example="--plot brain.png",
    flags=[flags.output("the frontier of the paper's block model"), flags.PLOT],
    run=run,
)
