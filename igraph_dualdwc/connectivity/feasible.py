"""The loop that finds the maximal feasible sets."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..network.labels import in_marked_set, representative_ids
from ..network.multiplex import Ints, Multiplex
from . import cores

#: The contract of both ways to cut. Given a multiplex that is peeled to its needs, label disjoint
#: sets that are each k-edge-connected in G, such that every feasible set lies inside one of them.
Split = Callable[[Multiplex, Ints], Ints]


def peel_and_split(multiplex: Multiplex, need: Ints, within: Ints | None, split: Split) -> Ints:
    """Label the maximal feasible sets, inside each set of ``within`` if that is given.

    Neither step can divide a feasible set. A side in which no vertex has become short of
    neighbours in H is feasible, and so it is maximal. The other sides go round again, together.
    """
    label = np.full(multiplex.n, -1, np.int32)
    rest = (
        multiplex.with_positional_ids()
        if within is None
        else multiplex.with_positional_ids().split_by_label(within)
    )
    while (rest := cores.core(rest, need.take(rest.ids, axis=1))).n:
        side = split(rest, need.take(rest.ids, axis=1))
        rest, side = rest.split_by_label(side), side[side >= 0]
        changed = in_marked_set(side, cores.short(rest, need.take(rest.ids, axis=1), first_layer=1))
        label[rest.ids[~changed]] = representative_ids(side, rest.ids)[~changed]
        if not changed.any():
            break
        rest = rest.induced(changed)
    return label
