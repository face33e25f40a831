"""``dualdwc demo``: a first answer on the connectome that comes with the package."""

from __future__ import annotations

import textwrap
from argparse import Namespace
from collections import Counter
from collections.abc import Iterable
from typing import Any

import igraph as ig

from ... import datasets
from ...analysis.resampling.significance import significance
from ...api.communities import dual_dwc_communities
from ...api.exact import dual_dwc, dual_dwc_frontier
from ...network.threshold import threshold
from ...results.dual_subgraph import DualSubgraph
from ...results.significance import Significance, settings_of
from ...results.table import Table
from ...runtime.listing import abridged
from .. import flags, messages, terms
from ..command import Command
from ..output import Answer

#: The share of the correlations that is kept.
_DENSITY = 0.2
#: The lowest k at which the fibres change the answer.
_K = 5
_DRAWS = 199
_COMMUNITY_K = 2
_LINE_WIDTH = 79

_STORY = """\
Which brain regions work together the most, among those that fibres hold
firmly together? Two networks join the same 68 regions: structure (fibres)
and function (the strongest fifth of the correlations in their activity).

Function alone points to {alone} regions, each with a strength of {alone_strength:.2f} or more
among the others:
{alone_names}

But cutting {cut} tracts of fibres would split them. At k = {k}, where a set must
survive the loss of any {spare} tracts, the best one has {size} regions, with a
strength of {strength:.2f}. It adds these regions:
{added}

A set can also be dense in several layers at once. Counting neighbours, the best
set for both networks has {both_size} regions, each with {both_degree} or more in each network.

The two networks agree on {community_count} communities. Each has a core that is
{community_k}-edge-connected in structure:
{communities}

Data: Human Connectome Project, in the ENIGMA Toolbox (Larivière et al. 2021).
For your own files, start with: dualdwc layers FILE"""


def run(arguments: Namespace) -> Answer:
    """Return a text about the connectome. Its numbers are computed on each run."""
    structure, function = datasets.connectome()
    strong = threshold(function, density=_DENSITY)
    alone = dual_dwc(strong, strong, 1, weights=True)
    best = dual_dwc(structure, strong, _K, weights=True)
    in_both = dual_dwc(structure, [strong, structure], _K)
    communities = dual_dwc_communities(structure, strong, _COMMUNITY_K, resolution="auto")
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
        both_size=len(in_both),
        both_degree=in_both.min_degree,
        community_count=len(communities),
        community_k=_COMMUNITY_K,
        communities="\n".join(
            f"  {len(members)} regions: {abridged(structure.vs[members]['name'], 2)}"
            for members in communities
        ),
    )
    fields = {"connectome": _connectome_fields(structure, strong, best)} if arguments.json else {}
    rows = _block_model_frontier() if arguments.json or arguments.output else Table()
    return Answer(text=text, fields={"rows": rows, **fields}, write=rows.write, draw=best.plot)


def _connectome_fields(structure: ig.Graph, strong: ig.Graph, best: DualSubgraph) -> dict[str, Any]:
    """Return the best set, a relabelling test of it and a spin test over all k, for --json."""
    relabelling_test = significance(structure, strong, _K, weights=True, n_resamples=_DRAWS)
    spin_test = significance(
        structure,
        strong,
        "all",
        weights=True,
        null="spin",
        coordinates=("sphere_x", "sphere_y", "sphere_z"),
        hemisphere="hemisphere",
        n_resamples=_DRAWS,
        progress=messages.at_a_terminal(),
    )
    return {
        "k": _K,
        "min_degree": best.min_degree,
        "vertices": best.names,
        **_test_fields(relabelling_test),
        "spin": {**_test_fields(spin_test), "rows": spin_test.to_table()},
    }


def _test_fields(test: Significance) -> dict[str, Any]:
    return {"statistic": test.statistic, "pvalue": test.pvalue, **settings_of(test)._asdict()}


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
