"""Dense and well-connected subgraphs of dual networks, as an igraph plugin.

Importing the package adds the solving calls to ``igraph.Graph``. The names in ``__all__`` are
the whole public interface; every other module may change.
"""

import importlib
from typing import TYPE_CHECKING, Any

from . import plugin
from ._version import __version__
from .api.communities import dual_dwc_communities
from .api.exact import (
    dual_coreness,
    dual_dwc,
    dual_dwc_collection,
    dual_dwc_components,
    dual_dwc_frontier,
    dual_dwc_peaks,
    k_edge_coreness,
    k_edge_subgraphs,
)
from .api.heuristic import dual_dwc_average, dual_dwc_modules
from .results.communities import Communities
from .results.dual_subgraph import DualSubgraph
from .results.frontier import Frontier
from .results.persistence import new_result as _new_result  # noqa: F401 (pickles refer to it)
from .results.subgraphs import Subgraphs
from .results.table import Table
from .runtime.user_warnings import DualDWCWarning

# These names are imported on first use, so that a program that only solves does not wait for them.
# Type checkers read the imports below, and `__getattr__` reads `_LAZY_MODULES`.
if TYPE_CHECKING:
    from . import baselines, datasets
    from .analysis.cohorts.pairwise import pairwise
    from .analysis.description.community_cores import community_cores
    from .analysis.description.comparison import compare, describe
    from .analysis.description.explanations import explain
    from .analysis.description.group_matching import match_groups
    from .analysis.group_tests.group_test import group_test
    from .analysis.resampling.community_significance import community_significance
    from .analysis.resampling.significance import significance
    from .analysis.resampling.stability import stability
    from .io.errors import ReadError
    from .layers import read_layers
    from .network.join import join_layers
    from .network.split import split_layers
    from .network.threshold import threshold
    from .results.cohort import Cohort
    from .results.group_test import GroupTest
    from .results.significance import Significance
    from .results.stability import Stability

_LAZY_MODULES = {
    "Cohort": "results.cohort",
    "GroupTest": "results.group_test",
    "ReadError": "io.errors",
    "Significance": "results.significance",
    "Stability": "results.stability",
    "community_cores": "analysis.description.community_cores",
    "community_significance": "analysis.resampling.community_significance",
    "compare": "analysis.description.comparison",
    "describe": "analysis.description.comparison",
    "explain": "analysis.description.explanations",
    "group_test": "analysis.group_tests.group_test",
    "join_layers": "network.join",
    "match_groups": "analysis.description.group_matching",
    "pairwise": "analysis.cohorts.pairwise",
    "read_layers": "layers",
    "significance": "analysis.resampling.significance",
    "split_layers": "network.split",
    "stability": "analysis.resampling.stability",
    "threshold": "network.threshold",
}
_LAZY_SUBPACKAGES = ("baselines", "datasets")

__all__ = [
    "Cohort",
    "Communities",
    "DualDWCWarning",
    "DualSubgraph",
    "Frontier",
    "GroupTest",
    "ReadError",
    "Significance",
    "Stability",
    "Subgraphs",
    "Table",
    "__version__",
    "baselines",
    "community_cores",
    "community_significance",
    "compare",
    "datasets",
    "describe",
    "dual_coreness",
    "dual_dwc",
    "dual_dwc_average",
    "dual_dwc_collection",
    "dual_dwc_communities",
    "dual_dwc_components",
    "dual_dwc_frontier",
    "dual_dwc_modules",
    "dual_dwc_peaks",
    "explain",
    "group_test",
    "join_layers",
    "k_edge_coreness",
    "k_edge_subgraphs",
    "match_groups",
    "pairwise",
    "read_layers",
    "significance",
    "split_layers",
    "stability",
    "threshold",
]


# A type checker that saw this function would accept any misspelled name.
if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name in _LAZY_MODULES:
            return getattr(importlib.import_module(f".{_LAZY_MODULES[name]}", __name__), name)
        if name in _LAZY_SUBPACKAGES:
            return importlib.import_module(f".{name}", __name__)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


plugin.install()
