"""Say why a command found no set."""

from __future__ import annotations

from argparse import Namespace

from ..api import exact
from .layer_input import ChosenLayers


def highest_feasible_k(arguments: Namespace, layers: ChosenLayers) -> float:
    """Return the highest k at which some set is feasible, or 0 if there is none."""
    return exact.highest_feasible_k(
        layers.G, layers.spelled(arguments.containing), arguments.capacity
    )


def no_feasible_set(arguments: Namespace, highest_k: float) -> str:
    """Return the sentences that say that -k is too high."""
    subject = "No set that holds these vertices" if arguments.containing else "No set"
    advice = f"The highest feasible k is {highest_k}." if highest_k else "No k is feasible."
    return f"{subject} is feasible at k = {arguments.k}. {advice}"
