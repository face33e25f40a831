"""The set-up that every public solving function shares."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..connectivity.chooser import BackendChooser, Method
from ..network.adapters import GraphLike, Weights, adapt
from ..network.align import Network
from ..network.arguments import checked_k
from ..network.multiplex import Ints, Multiplex
from ..network.vertices import By, ids_of
from ..results.dual_subgraph import DualSubgraph, network_of
from ..runtime.listing import listed
from ..runtime.progress import SILENT, Progress
from ..runtime.user_warnings import warn
from ..solver.feasible_sets import FeasibleSets
from ..solver.optimum import OptimumSearch
from ..solver.vertex_sets import NO_SETS

_MAX_NAMES_LISTED = 20


@dataclass(frozen=True)
class DualProblem:
    """The caller's graphs with their vertices aligned, the value of k, and the back end."""

    network: Network
    #: In the caller's units. The solver takes `k_level`.
    k: float
    chooser: BackendChooser
    #: The ids in G of the vertices that the set must contain, or None if there are none.
    required: Ints | None = None

    @classmethod
    def of(
        cls,
        G: GraphLike,
        H: GraphLike | Iterable[GraphLike],
        k: float = 1,
        *,
        containing: Any = None,
        by: By = None,
        weights: Weights = None,
        capacity: Weights = None,
        method: Method = "auto",
    ) -> DualProblem:
        """Check the arguments of a public function, and align its graphs."""
        k = checked_k(k, capacity)
        network = Network.of(G, H, weights, capacity)
        return cls(network, k, BackendChooser(method), required_ids(network, containing, by))

    @classmethod
    def of_one_graph(
        cls,
        G: GraphLike,
        k: float = 1,
        *,
        containing: Any = None,
        capacity: Weights = None,
        method: Method = "auto",
    ) -> DualProblem:
        """Do the same as `of`, for a question about the edge connectivity of G alone."""
        k = checked_k(k, capacity)
        network = Network([adapt(G, "G", capacity)])
        return cls(network, k, BackendChooser(method), required_ids(network, containing, None))

    @property
    def multiplex(self) -> Multiplex:
        return self.network.multiplex

    @property
    def k_level(self) -> int:
        return self.network.k_scale.level(self.k)

    def search(self, progress: Progress = SILENT) -> OptimumSearch:
        """Return the search for the optimum at this k. It holds no graph, so it pickles cheaply."""
        return OptimumSearch(self.chooser, self.k_level, self.required, progress)

    def result(self, sets: FeasibleSets | None) -> DualSubgraph:
        """Wrap the optimal sets, or None where no set is feasible, as a public result."""
        if sets is None:
            return DualSubgraph(self.network, self.k, None, NO_SETS)
        return DualSubgraph(self.network, self.k, sets.d, sets.vertex_sets)

    def warn_about_required(self) -> None:
        """Warn if `explain_required_vertices` has something to say."""
        if explanation := self.explain_required_vertices():
            warn(explanation)

    def explain_required_vertices(self) -> str:
        """Say which required vertices make the problem infeasible, or bring its optimum to 0.

        The result is empty if they do neither, or if only one vertex is required.
        """
        if self.required is None or len(required := np.unique(self.required)) < 2:
            return ""
        feasible = f"set that is feasible at k = {self.k}"
        dense = f"{feasible} with a minimum {self.network.d_scale.noun} above 0"
        for d_level, kind_of_set in (0, feasible), (1, dense):
            labels = self.chooser.feasible_labels(self.multiplex, self.k_level, d_level)
            if labels.max() < 0:  # there is no such set, whatever is required
                return ""
            labels = labels[required]
            causes = []
            if (labels < 0).any():
                causes.append(f"no {kind_of_set} contains {self._listed(required[labels < 0])}")
            if len(np.unique(labels[labels >= 0])) > 1:
                in_main_set = labels == np.bincount(labels[labels >= 0]).argmax()
                elsewhere = required[(labels >= 0) & ~in_main_set]
                causes.append(
                    f"no {kind_of_set} joins {self._listed(elsewhere)} to "
                    f"{self._listed(required[in_main_set])}"
                )
            if causes:
                return f"not all of the required vertices can be used: {', and '.join(causes)}"
        return ""

    def _listed(self, ids: Ints) -> str:
        """Return the names of these vertices, as alternatives in a sentence."""
        return listed(self.network.names_of(ids.tolist()), _MAX_NAMES_LISTED, conjunction="or")


def vertex_ids(network: Network, vertices: Any, by: By) -> Ints:
    """Return the ids in G of the caller's vertices, in the order given.

    ``vertices`` may also be a result. Its ids are used if it was found in the same graph, and its
    names otherwise.
    """
    if isinstance(vertices, DualSubgraph):
        solved_graph = network_of(vertices).first
        if solved_graph.graph is network.first.graph:
            return np.array(vertices.vertices, np.int64)
        by = None if solved_graph.keys is None else "name"
        vertices = vertices.names
    return ids_of(network.first, vertices, by)


def required_ids(network: Network, containing: Any, by: By) -> Ints | None:
    """Return the ids of the vertices in the ``containing`` argument, or None if it has none."""
    ids = vertex_ids(network, [] if containing is None else containing, by)
    return ids if len(ids) else None
