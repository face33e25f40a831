"""The exact optimum inside each community of a partition."""

from __future__ import annotations

from typing import NamedTuple

from ..connectivity.chooser import BackendChooser
from ..network.multiplex import Ints, Multiplex
from ..runtime.progress import Progress
from .hierarchy import peaks


class CommunityOptimum(NamedTuple):
    """The highest feasible level of d inside one community, and the maximal sets that reach it."""

    d_level: int
    #: Lists of ascending ids in G: larger sets first, then by smallest id.
    sets: list[list[int]]


def community_optima(
    chooser: BackendChooser, multiplex: Multiplex, membership: Ints, k: int, progress: Progress
) -> dict[int, CommunityOptimum]:
    """Return the optimum of each community that has a feasible set, with the best first.

    ``membership`` gives each vertex's community, numbered from 0. Once the edges between
    communities are dropped, a community's optimal sets are its highest peaks. So one
    decomposition serves all communities.
    """
    separated = multiplex.split_by_label(membership)
    optima: dict[int, CommunityOptimum] = {}
    for d_level, vertices in peaks(chooser, separated, k, progress):
        optimum = optima.setdefault(int(membership[vertices[0]]), CommunityOptimum(d_level, []))
        if d_level == optimum.d_level:
            optimum.sets.append(vertices)
    return optima
