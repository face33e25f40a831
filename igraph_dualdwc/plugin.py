"""Add the solving functions to ``igraph.Graph`` as methods. No other module changes that class."""

from __future__ import annotations

import igraph as ig

from .api import communities, exact, heuristic

_METHODS = (
    communities.dual_dwc_communities,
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
    """Add each method to ``igraph.Graph``, unless other code has already taken its name.

    A method that an earlier import of this package added is replaced, so reloading works.
    """
    for function in _METHODS:
        existing = getattr(ig.Graph, function.__name__, function)
        if getattr(existing, "__module__", None) == function.__module__:
            setattr(ig.Graph, function.__name__, function)
