"""The methods that the paper compares with. Each returns sorted vertex ids of its first graph.

They take graphs as :func:`~igraph_dualdwc.dual_dwc` does: matched by name or by position, with
loops, repeats and weights ignored.
"""

from .best_friends import bff
from .connected import connected_core, densest_connected

__all__ = ["bff", "connected_core", "densest_connected"]
