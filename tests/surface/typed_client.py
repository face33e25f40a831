"""A user's code, for mypy to check in ``tox -e type``. It is never run.

mypy reports a ``type: ignore`` that is not needed, so each one asserts that its line is rejected.
"""

import igraph as ig
from typing_extensions import assert_type

import igraph_dualdwc as dwc


def use(G: ig.Graph, H: ig.Graph) -> None:
    dwc.signifcance(G, H, 2)  # type: ignore[attr-defined]
    dwc.threshold(G, density=0.2).ecount()

    modules = dwc.dual_dwc_modules(G, H, 2.0, max_size=10, seed=None)
    assert_type(modules[0], dwc.DualSubgraph)
    assert_type(modules[:2], dwc.Subgraphs)
    modules[0].min_degre  # type: ignore[attr-defined]  # noqa: B018

    assert_type(dwc.significance(G, H, "all").pvalue, float)
    assert_type(dwc.dual_dwc_frontier(G, H)[2], dwc.DualSubgraph)
    assert_type(dwc.dual_dwc_communities(G, H, 1), dwc.Communities)
