"""Follow a cascade of small cuts, at a cost in proportion to what is cut off.

When each cut uncovers the next, a pass over the whole part for each would be quadratic. But a
new cut runs next to a vertex that has just lost an edge of G. So such *suspects* are searched
from, on a small budget first and on ever larger ones while nothing turns up.
"""

from __future__ import annotations

from .arrays import Array, filled, kernel
from .flows import search
from .peeling import cascade

_TIERS = 12  # the budget grows fourfold from one tier to the next


@kernel
def suspect_lists(n: int) -> tuple[Array, Array, Array]:
    """A circular list of suspects for each tier, through the sentinel ``n + tier``; and how
    often each vertex has come under suspicion."""
    before = filled(n + _TIERS + 1, 0)
    after = filled(n + _TIERS + 1, 0)
    for v in range(len(before)):
        before[v] = after[v] = v
    return before, after, filled(n, 0)


@kernel
def unlist(lists: tuple[Array, Array, Array], v: int) -> None:
    before, after, _ = lists
    after[before[v]] = after[v]
    before[after[v]] = before[v]
    before[v] = after[v] = v


@kernel
def enlist(lists: tuple[Array, Array, Array], v: int, sentinel: int) -> None:
    unlist(lists, v)
    before, after, _ = lists
    before[v] = sentinel
    after[v] = after[sentinel]
    before[after[v]] = v
    after[sentinel] = v


@kernel
def chase(
    start: Array, head: Array, degree: Array, part: Array, members: Array, old_degree: Array,
    work: tuple[Array, Array, Array, Array, Array], lists: tuple[Array, Array, Array],
    k: int, d: int, passes: int, number: int, stop: Array,
) -> int:  # fmt: skip
    """Cut small pieces off the peeled part ``members``, and peel what that leaves short.

    Gives up after the cost of so many ``passes`` over the part with no cut found. Each piece gets
    the part ``-3 - i`` for i = 0, 1, ... Returns the last search number that was used.
    """
    n = len(part)
    own = part[members[0]]
    after, losses, queue = lists[1], lists[2], work[4]
    patience = 0
    for v in members:
        patience += passes * degree[v]
        if degree[v] < old_degree[v]:
            enlist(lists, v, n)
    pieces = spent = tier = 0
    while tier < _TIERS and spent < patience and not stop[0]:
        v = after[n + tier]
        if v >= n:
            tier += 1
            continue
        unlist(lists, v)
        if part[v] != own:
            continue
        # The side of a cut has over k vertices of degree k, so less would be no use.
        budget = (4 * (k + 1) * (k + 1)) << (2 * tier)
        number += 1
        size = search(start, work, part, v, k, budget, number)
        if size <= 0:
            spent += k * budget
            enlist(lists, v, n + tier + 1)
            continue
        for w in queue[:size]:
            part[w] = -3 - pieces
        pieces += 1
        for gone in queue[: cascade(start, head, degree, part, own, queue, size, k, d)]:
            for w in head[start[gone] : start[gone + 1]]:
                if part[w] == own:
                    # A hub loses an edge to every piece, so it starts over ever more seldom.
                    losses[w] += 1
                    if after[w] == w or losses[w] & (losses[w] - 1) == 0:
                        enlist(lists, w, n)
        spent = tier = 0
    for v in members:
        unlist(lists, v)
        losses[v] = 0
    return number


@kernel
def chased_groups(members: Array, part: Array) -> tuple[Array, int]:
    """After a chase: group 0 is what is left, then come the pieces, then each peeled vertex."""
    group = filled(len(members), 0)
    groups = 1
    for i in range(len(members)):
        if part[members[i]] < -1:
            group[i] = -2 - part[members[i]]
            groups = max(groups, group[i] + 1)
    for i in range(len(members)):
        if part[members[i]] == -1:
            group[i] = groups
            groups += 1
    return group, groups
