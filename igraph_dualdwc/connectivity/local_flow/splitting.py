"""The work stack: peel and split each part until it comes through whole."""

from __future__ import annotations

from ...runtime.kernels import Array, Wide, filled, kernel, next_random, wide
from .arrays import quotient
from .chasing import TIERS, chase, chased_groups
from .contraction import split
from .flows import workspace
from .peeling import peel, recount

# A part that kept most of its vertices this many times in a row is taken to be in a cascade.
# From then on, chasing and splitting take turns.
_STREAK = 2


@kernel
def push_groups(
    members: Array, low: int, group: Array, streak: int,
    part: Array, stack: Array, height: int, cursor: Array, unsorted: Array,
) -> int:  # fmt: skip
    """Make a part of each group in the slice of ``members`` from ``low``; return the new height.

    A part is a slice of ``members``, and is named by where that starts. The group -1 is dropped.
    """
    size = len(group)
    for i in range(size):
        unsorted[i] = members[low + i]
        if group[i] >= 0:
            cursor[group[i]] += 1
    for g in range(len(cursor)):
        count = cursor[g]
        cursor[g] = low if count > 1 else -1
        if count > 1:
            stack[height], stack[height + 1] = low, count
            stack[height + 2] = streak + 1 if 4 * count > 3 * size else 0
            height += 3
            low += count
    for i in range(size):
        part[unsorted[i]] = cursor[group[i]] if group[i] >= 0 else -1
    for i in range(size):
        if part[unsorted[i]] >= 0:
            members[cursor[group[i]]] = unsorted[i]
            cursor[group[i]] += 1
    return height


@kernel
def feasible_parts(
    start: Array, head: Array, weight: Wide, capacity: Wide, need: Wide,
    label: Array, simple: int, stop: Array,
) -> Array:  # fmt: skip
    """Label the maximal feasible sets inside each set of ``label``; -1 for a vertex in none.

    ``need`` has each row's least strength. In G's rows that is k, which may differ between the
    given sets. ``capacity`` is ``weight``, or empty if G has no weights. ``simple`` says that G
    has no parallel edges.
    """
    n = len(label)
    part, members, queue, local = filled(n, 0), filled(n, 0), filled(n, 0), filled(n, -1)
    slack = wide(len(need))
    old_slack = wide(n)  # in G, when the vertex was last part of a split
    stack = filled(3 * (n // 2 + 1), 0)  # first member, size and streak of each waiting part
    work = workspace(0, start, head, capacity)  # the real ones are built for the first cascade
    before = after = losses = queue
    groups = 0
    for v in range(n):
        members[v] = v
        groups = max(groups, label[v] + 1)
    height = push_groups(members, 0, label, -1, part, stack, 0, filled(groups, 0), queue)
    seed, number = 1, 0
    while height > 0 and not stop[0]:
        height -= 3
        own, streak = stack[height], stack[height + 2]
        vertices = members[own : own + stack[height + 1]]
        k = need[vertices[0]]
        recount(start, head, weight, slack, part, vertices, need)
        peel(start, head, weight, slack, part, vertices, queue)
        size = arcs = 0
        least = n
        for v in vertices:
            if part[v] == own:
                vertices[size] = v
                size += 1
                arcs += slack[v] + k if len(capacity) == 0 else start[v + 1] - start[v]
                least = min(least, slack[v] + k)
        vertices = vertices[:size]
        # Where each vertex is next to half of the others, no cut is below the least degree.
        if size == 0 or (simple and len(capacity) == 0 and size <= 2 * least + 1):
            continue

        group, groups = queue, 1
        if streak >= _STREAK and streak % 2 == 0:
            # The longer a cascade has lasted, the more patience it gets, up to what a split costs.
            passes = min(1 << min(streak, 30), 16 * min(k, arcs // size + 1))
            if len(before) == n:
                work = workspace(n, start, head, capacity)
                before, after = filled(n + TIERS + 1, 0), filled(n + TIERS + 1, 0)
                losses = filled(n, 0)
            number = chase(
                start, head, weight, slack, part, vertices, old_slack, work, before, after, losses,
                k, passes, number, stop,
            )  # fmt: skip
            group = filled(size, 0)
            groups = chased_groups(vertices, part, group)
            if groups == 1:
                streak += 1
        if groups == 1:
            for i in range(size):
                local[vertices[i]] = i
                old_slack[vertices[i]] = slack[vertices[i]]
            own_start, own_head = filled(size + 1, 0), filled(arcs + 1, 0)
            own_weight = wide(arcs if len(capacity) else 0)
            quotient(start, head, capacity, vertices, local, own_start, own_head, own_weight, queue)
            for v in vertices:
                local[v] = -1
            seed = next_random(seed)
            group, groups = split(own_start, own_head, own_weight, k, seed, stop)
        if groups > 1:
            cursor = filled(groups, 0)
            height = push_groups(members, own, group, streak, part, stack, height, cursor, queue)
    return part
