"""The one place that touches ``igraph.Graph``."""

from __future__ import annotations

import igraph as ig

from .api import exact, heuristic

_METHODS = (
    exact.dual_coreness,
    exact.dual_dwc,
    exact.dual_dwc_collection,
    exact.dual_dwc_components,
    exact.dual_dwc_frontier,
    exact.dual_dwc_peaks,
    exact.k_edge_coreness,
    exact.k_edge_subgraphs,
    heuristic.dual_dwc_average,
    heuristic.dual_dwc_modules,
)


def install() -> None:
    """Add our methods to ``igraph.Graph``, leaving alone any name that someone else has taken."""
    for function in _METHODS:
        present = getattr(ig.Graph, function.__name__, function)
        # Our own method from before a reload is replaced.
        if getattr(present, "__module__", None) == function.__module__:
            setattr(ig.Graph, function.__name__, function)
