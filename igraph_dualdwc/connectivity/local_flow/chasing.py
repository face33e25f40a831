"""Follow a cascade of small cuts, at a cost in proportion to what is cut off.

When each cut uncovers the next, a pass over the whole part for each would be quadratic. But a
new cut runs next to a vertex that has just lost an edge of G. So such *suspects* are searched
from, on a small budget first and on ever larger ones while nothing turns up.
"""

from __future__ import annotations

from ...runtime.kernels import Array, Wide, inlined, kernel
from .flows import Work, search
from .peeling import cascade

TIERS = 12  # the budget grows fourfold from one tier to the next


@inlined
def move(before: Array, after: Array, v: int, behind: int) -> None:
    """Take v off its circular list, and put it behind another vertex, or on its own."""
    after[before[v]] = after[v]
    before[after[v]] = before[v]
    after[v] = v
    before[v], after[v] = behind, after[behind]
    before[after[v]] = after[behind] = v


@kernel
def chase(
    start: Array, head: Array, weight: Wide, slack: Wide, part: Array, members: Array,
    old_slack: Wide, work: Work, before: Array, after: Array, losses: Array,
    k: int, passes: int, number: int, stop: Array,
) -> int:  # fmt: skip
    """Cut small pieces off the peeled part ``members``, and peel what that leaves short.

    Each tier has a circular list of suspects, through the sentinel ``n + tier``. Gives up after
    the cost of so many ``passes`` over the part with no cut found. Each piece gets the part
    ``-3 - i`` for i = 0, 1, ... Returns the last search number that was used.
    """
    n, own = len(part), part[members[0]]
    _, _, _, _, queue, _, _, _, _ = work
    for v in range(n, n + TIERS + 1):
        before[v] = after[v] = v
    patience = 0
    for v in members:
        before[v] = after[v] = v
        losses[v] = 0
        patience += passes * (start[v + 1] - start[v])
        if slack[v] < old_slack[v]:
            move(before, after, v, n)
    pieces = spent = tier = 0
    while tier < TIERS and spent < patience and not stop[0]:
        v = after[n + tier]
        if v >= n:
            tier += 1
            continue
        move(before, after, v, v)
        if part[v] != own:
            continue
        # The side of a cut has over k vertices of degree k, so less would be no use.
        paths = min(k, start[v + 1] - start[v], 1 << 15)
        budget = (4 * (paths + 1) * (paths + 1)) << (2 * tier)
        number += 1
        size = search(start, work, part, slack[:0], v, k, budget, number)
        if size <= 0:
            spent += paths * min(budget, patience)
            move(before, after, v, n + tier + 1)
            continue
        for w in queue[:size]:
            part[w] = -3 - pieces
        pieces += 1
        for gone in queue[: cascade(start, head, weight, slack, part, own, queue, size)]:
            for w in head[start[gone] : start[gone + 1]]:
                if part[w] == own:
                    # A hub loses an edge to every piece, so it starts over ever more seldom.
                    losses[w] += 1
                    if after[w] == w or losses[w] & (losses[w] - 1) == 0:
                        move(before, after, w, n)
        spent = tier = 0
    return number


@kernel
def chased_groups(members: Array, part: Array, group: Array) -> int:
    """After a chase: group 0 is what is left, then come the pieces; -1 for the peeled."""
    groups = 1
    for i in range(len(members)):
        own = part[members[i]]
        group[i] = -2 - own if own < -1 else min(own, 0)
        groups = max(groups, group[i] + 1)
    return groups
