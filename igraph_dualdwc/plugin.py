"""The one place that touches ``igraph.Graph``."""

from __future__ import annotations

import igraph as ig

from .solver import api, searches

_METHODS = (
    api.dual_coreness,
    api.dual_dwc,
    api.dual_dwc_collection,
    api.dual_dwc_components,
    api.dual_dwc_frontier,
    api.dual_dwc_peaks,
    api.k_edge_coreness,
    api.k_edge_subgraphs,
    searches.dual_dwc_average,
    searches.dual_dwc_modules,
)


def install() -> None:
    """Add our methods to ``igraph.Graph``, leaving alone any name that someone else has taken."""
    for function in _METHODS:
        present = getattr(ig.Graph, function.__name__, function)
        # Our own method from before a reload is replaced.
        if getattr(present, "__module__", None) == function.__module__:
            setattr(ig.Graph, function.__name__, function)
