"""What `significance` and `stability` need to know about the observed graphs before they draw."""

from __future__ import annotations

from ...api.problem import DualProblem
from ...runtime.listing import abridged
from ...solver.feasible_sets import FeasibleSets, feasible_sets

# A sentence names at most this many of the required vertices.
_MAX_NAMES_SHOWN = 5


def k_edge_subgraphs_of(problem: DualProblem) -> FeasibleSets:
    """Return the maximal k-edge-connected subgraphs of G, or the one with the required vertices.

    Every feasible set lies inside one of them, whatever H is. Raise ValueError if there is none.
    """
    subgraphs = feasible_sets(
        problem.chooser, problem.multiplex, problem.k_level, 0, problem.required
    )
    if subgraphs is None:
        subject = "set" if problem.required is None else "set that holds these vertices"
        message = (
            f"no {subject} is feasible at k = {problem.k}, so there is no optimum to test; "
            "choose a lower k"
        )
        if explanation := problem.explain_required_vertices():
            message += f", or fewer vertices ({explanation})"
        raise ValueError(message)
    return subgraphs


def describe_best_set(problem: DualProblem, k: float) -> str:
    """Return a phrase such as "best set around Ada that is 3-edge-connected in projects"."""
    network = problem.network
    words = ["best set"]
    if problem.required is not None:
        names = network.names_of(problem.required.tolist())
        words.append(f"around {abridged(names, _MAX_NAMES_SHOWN)}")
    if network.k_scale.weighted:
        words.append(f"with no cut below {k}")
    else:
        words.append(f"that is {k}-edge-connected")
    words.append(f"in {network.captions[0]}")
    return " ".join(words)
