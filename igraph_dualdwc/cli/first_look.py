"""The command that needs no file."""

from __future__ import annotations

import textwrap
from argparse import Namespace
from collections import Counter
from collections.abc import Iterable

from .. import datasets
from ..analysis.significance import significance
from ..api.exact import dual_dwc, dual_dwc_frontier
from ..network.threshold import threshold
from ..results.table import Table
from .output import emit

# The strongest fifth of the correlations, and the lowest k at which the fibres change the answer.
_DENSITY, _K = 0.2, 5
_DRAWS, _WIDTH = 199, 79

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


def demo(arguments: Namespace) -> None:
    """See a first answer, on the brain's structure and function; no file is needed."""
    structure, function = datasets.connectome()
    strong = threshold(function, density=_DENSITY)
    alone, best = (
        dual_dwc(strong, strong, 1, weights=True),
        dual_dwc(structure, strong, _K, weights=True),
    )
    test = significance(structure, strong, _K, weights=True, n_resamples=_DRAWS)
    text = _STORY.format(
        alone=len(alone),
        alone_strength=alone.min_degree,
        alone_names=_listed(alone.names),
        cut=int(structure.induced_subgraph(alone.vertices).mincut_value()),
        k=_K,
        spare=_K - 1,
        size=len(best),
        strength=best.min_degree,
        added=_listed(name for name in best.names if name not in alone.names),
        as_high=int((test.null_distribution >= test.statistic).sum()),
        draws=_DRAWS,
        p=test.pvalue,
    )
    brain = {"k": _K, "min_degree": best.min_degree, "vertices": best.names, "pvalue": test.pvalue}
    rows = _block_model() if arguments.json or arguments.output else Table()
    emit(arguments, text, rows.write, best.plot, rows=rows, connectome=brain)


def _listed(names: Iterable[str]) -> str:
    return textwrap.fill(", ".join(names), _WIDTH, initial_indent="  ", subsequent_indent="  ")


def _block_model() -> Table:
    """The rows that scripts read from ``--json`` and ``--output``: the paper's block model."""
    G, H = datasets.block_model()
    frontier = dual_dwc_frontier(G, H)
    rows = frontier.to_table()
    for row in rows:
        blocks = Counter(G.vs[frontier[row["k"]].vertices]["block"])
        row["blocks"] = " ".join(f"{block}:{count}" for block, count in sorted(blocks.items()))
    return rows
