"""Dense and well-connected subgraphs of dual networks, as an igraph plugin.

Importing the package adds the solving calls to ``igraph.Graph``. The names in ``__all__`` are
the whole public interface; every other module may change.
"""

from . import baselines, datasets, plugin
from ._version import __version__
from .analysis.cohort import Cohort, pairwise
from .analysis.communities import community_cores
from .analysis.comparison import compare, describe
from .analysis.groups import group_test
from .analysis.outcomes import GroupTest, Significance
from .analysis.significance import significance
from .io.reader import read_layers
from .network.split import split_layers
from .network.threshold import threshold
from .report.table import Table
from .solver.api import (
    dual_coreness,
    dual_dwc,
    dual_dwc_collection,
    dual_dwc_components,
    dual_dwc_frontier,
    dual_dwc_peaks,
    k_edge_coreness,
    k_edge_subgraphs,
)
from .solver.frontier import Frontier
from .solver.result import DualSubgraph

__all__ = [
    "Cohort",
    "DualSubgraph",
    "Frontier",
    "GroupTest",
    "Significance",
    "Table",
    "__version__",
    "baselines",
    "community_cores",
    "compare",
    "datasets",
    "describe",
    "dual_coreness",
    "dual_dwc",
    "dual_dwc_collection",
    "dual_dwc_components",
    "dual_dwc_frontier",
    "dual_dwc_peaks",
    "group_test",
    "k_edge_coreness",
    "k_edge_subgraphs",
    "pairwise",
    "read_layers",
    "significance",
    "split_layers",
    "threshold",
]

plugin.install()
