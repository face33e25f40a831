"""The work stack: peel and split each part until it comes through whole."""

from __future__ import annotations

from .arrays import Array, filled, kernel, quotient
from .chasing import chase, chased_groups, suspect_lists
from .contraction import split
from .flows import next_random, workspace
from .peeling import compact, exempt_anchors, identity, peel, row_lengths

# A part that kept most of its vertices this many times in a row is taken to be in a cascade.
# From then on, chasing and splitting take turns.
_STREAK = 2


@kernel
def recount(start: Array, head: Array, degree: Array, part: Array, members: Array) -> None:
    own = part[members[0]]
    for base in range(0, len(degree), len(part)):
        for v in members:
            count = 0
            for w in head[start[base + v] : start[base + v + 1]]:
                if part[w] == own:
                    count += 1
            degree[base + v] = count


@kernel
def push_groups(
    members: Array, low: int, group: Array, groups: int, streak: int,
    part: Array, stack: Array, height: int,
) -> int:  # fmt: skip
    """Make a part of each group in the slice of ``members`` from ``low``; return the new height.

    A part is a slice of ``members``, and is named by where that starts.
    """
    size = len(group)
    cursor = filled(groups + 1, 0)
    for g in group:
        cursor[g + 1] += 1
    for g in range(groups):
        count = cursor[g + 1]
        cursor[g + 1] += cursor[g]
        if count > 1:
            stack[height] = low + cursor[g]
            stack[height + 1] = count
            stack[height + 2] = streak + 1 if 4 * count > 3 * size else 0
            height += 3
    unsorted = filled(size, 0)
    unsorted[:] = members[low : low + size]
    for i in range(size):
        g = group[i]
        alone = cursor[g + 1] - cursor[g] == 1
        part[unsorted[i]] = -1 if alone else low + cursor[g]
    for i in range(size):
        members[low + cursor[group[i]]] = unsorted[i]
        cursor[group[i]] += 1
    return height


@kernel
def feasible_parts(start: Array, head: Array, anchor: Array, k: int, d: int, stop: Array) -> Array:
    """Label the maximal (k, d)-feasible sets; -1 for a vertex in none."""
    n = len(anchor)
    part = filled(n, 0)
    members = identity(n)
    degree = row_lengths(start)
    old_degree = filled(n, 0)  # in G, when the vertex was last part of a split
    queue = filled(n, 0)
    local = filled(n, -1)
    stack = filled(3 * (n // 2 + 1), 0)  # first member, size and streak of each waiting part
    stack[1] = n
    height = 3
    seed = 1
    number = 0
    work = workspace(0, start, head)  # the real ones are built for the first cascade
    lists = suspect_lists(0)
    while height > 0 and not stop[0]:
        height -= 3
        own, size, streak = stack[height], stack[height + 1], stack[height + 2]
        vertices = members[own : own + size]
        if size < n:
            recount(start, head, degree, part, vertices)
        simple = not exempt_anchors(degree, anchor, vertices)
        if peel(start, head, degree, part, vertices, queue, k, d) > 0:
            size = compact(vertices, part, own)
            vertices = vertices[:size]
        # With all degrees k or more, each side of a smaller cut has over k vertices.
        if size == 0 or (simple and size <= 2 * k + 1):
            continue

        if streak >= _STREAK and streak % 2 == 0:
            # The longer a cascade has lasted, the more patience it gets, up to what a split costs.
            passes = min(1 << min(streak, 30), 16 * k)
            if len(work[3]) == 0:
                work = workspace(n, start, head)
                lists = suspect_lists(n)
            number = chase(
                start, head, degree, part, vertices, old_degree, work, lists,
                k, d, passes, number, stop,
            )  # fmt: skip
            group, groups = chased_groups(vertices, part)
            if groups > 1:
                height = push_groups(members, own, group, groups, streak, part, stack, height)
                continue
            streak += 1

        for i in range(size):
            local[vertices[i]] = i
            old_degree[vertices[i]] = degree[vertices[i]]
        own_start, own_head = quotient(start, head, vertices, local)
        for v in vertices:
            local[v] = -1
        seed = next_random(seed)
        group, groups = split(own_start, own_head, k, seed, stop)
        if groups > 1:
            height = push_groups(members, own, group, groups, streak, part, stack, height)
    return part
