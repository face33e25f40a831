"""The methods with which Chen et al. compare theirs.

Each function returns the sorted vertex ids of a set, as they are numbered in its first graph. The
graphs are given as for :func:`~igraph_dualdwc.dual_dwc`, and their vertices are matched by name or
by position. Directions, loops, parallel edges and weights are ignored.
"""

from .best_friends import bff
from .connected import connected_core, densest_connected

__all__ = ["bff", "connected_core", "densest_connected"]
