"""The loop that finds the maximal (k, d)-feasible sets."""

from __future__ import annotations

import numpy as np

from ...network.labels import in_marked_set, representative_ids
from ...network.multiplex import Ints, Multiplex
from ..backend import Labelling, WorkLimit
from . import cores
from .recursion import split_recursively


def peel_and_split(
    multiplex: Multiplex, demand: Ints, within: Ints | None, limit: WorkLimit
) -> Labelling:
    """Alternate between peeling low degrees and splitting G along its small cuts.

    Neither operation can divide a feasible set. So a k-edge-connected subgraph in which every
    vertex still has degree d in H is a maximal feasible set. The other subgraphs go through the
    loop again, all at once. See `connectivity.backend` for the arguments.
    """
    labels = np.full(multiplex.n, -1, np.int32)
    rest = multiplex if within is None else multiplex.split_by_label(within)
    while rest.n:
        # Peel: remove vertices until all have degree k in G and degree d in H.
        rest = cores.core(rest, demand.take(multiplex.positions_of(rest), axis=1))

        # Split: keep only the maximal k-edge-connected subgraphs of G.
        subgraphs = split_recursively(rest.only_g(), demand[0, multiplex.positions_of(rest)], limit)
        if subgraphs is None:
            return Labelling(labels, undecided=rest)
        rest, subgraphs = rest.split_by_label(subgraphs), subgraphs[subgraphs >= 0]

        # Accept each subgraph in which the split has left every vertex with degree d in H.
        positions = multiplex.positions_of(rest)
        deficient = cores.is_deficient(rest, demand.take(positions, axis=1), first_layer=1)
        must_repeat = in_marked_set(subgraphs, deficient)
        labels[positions[~must_repeat]] = representative_ids(subgraphs, positions)[~must_repeat]
        if not must_repeat.any():
            break
        rest = rest.induced(must_repeat)
    return Labelling(labels)
