"""The exact optimum inside each community of a partition."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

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

    ``membership`` gives each vertex's community, or -1 for none. Once the edges between
    communities are dropped, a community's optimal sets are its highest peaks. So one
    decomposition serves all communities.
    """
    # The decomposition needs every vertex of G, so one that is in no community gets its own.
    unused_labels = membership.max(initial=0) + 1 + np.arange(multiplex.n, dtype=np.int64)
    separated = multiplex.split_by_label(np.where(membership >= 0, membership, unused_labels))
    optima: dict[int, CommunityOptimum] = {}
    for d_level, vertices in peaks(chooser, separated, k, progress):
        optimum = optima.setdefault(int(membership[vertices[0]]), CommunityOptimum(d_level, []))
        if d_level == optimum.d_level:
            optimum.sets.append(vertices)
    return optima
