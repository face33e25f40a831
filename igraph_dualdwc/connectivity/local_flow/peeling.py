"""Remove vertices of low degree, with one queue over G and all of H.

``part[v]`` names the part that v is in, or is -1 once v is removed. An edge is present while
both its ends are in one part, and ``degree`` counts those edges for each row of the part in
hand. For other vertices it means nothing.
"""

from __future__ import annotations

from .arrays import Array, filled, kernel

_UNLIMITED = 1 << 30


@kernel
def row_lengths(start: Array) -> Array:
    degree = filled(len(start) - 1, 0)
    for row in range(len(degree)):
        degree[row] = start[row + 1] - start[row]
    return degree


@kernel
def cascade(
    start: Array, head: Array, degree: Array, part: Array, own: int,
    queue: Array, count: int, k: int, d: int,
) -> int:  # fmt: skip
    """Take the edges of ``queue[:count]``, which have just left part ``own``, out of that part.

    Each vertex that this leaves short is removed and joins the queue. Returns its new length.
    """
    n = len(part)
    done = 0
    while done < count:
        v = queue[done]
        done += 1
        need = k
        for base in range(0, len(degree), n):
            for w in head[start[base + v] : start[base + v + 1]]:
                # Asking first whether w is in the part would be a branch that cannot be predicted.
                had = degree[base + w]
                degree[base + w] = had - 1
                if had == need and part[w] == own:
                    part[w] = -1
                    queue[count] = w
                    count += 1
            need = d
    return count


@kernel
def peel(
    start: Array, head: Array, degree: Array, part: Array, members: Array,
    queue: Array, k: int, d: int,
) -> int:  # fmt: skip
    """Shrink the part ``members`` to its core. Returns how many left; ``queue`` lists them."""
    n = len(part)
    own = part[members[0]]
    count = 0
    need = k
    for base in range(0, len(degree), n):
        for v in members:
            if degree[base + v] < need and part[v] == own:
                part[v] = -1
                queue[count] = v
                count += 1
        need = d
    return cascade(start, head, degree, part, own, queue, count, k, d)


@kernel
def compact(members: Array, part: Array, own: int) -> int:
    """Move the members that are still in part ``own`` to the front, and count them."""
    size = 0
    for v in members:
        if part[v] == own:
            members[size] = v
            size += 1
    return size


@kernel
def identity(n: int) -> Array:
    members = filled(n, 0)
    for v in range(n):
        members[v] = v
    return members


@kernel
def exempt_anchors(degree: Array, anchor: Array, members: Array) -> bool:
    """Put the anchors among ``members`` beyond the reach of d. Returns whether there are any."""
    n = len(anchor)
    found = False
    for v in members:
        if anchor[v]:
            found = True
            for row in range(n + v, len(degree), n):
                degree[row] += _UNLIMITED
    return found


@kernel
def joint_core(start: Array, head: Array, anchor: Array, k: int, d: int) -> Array:
    """0 for the vertices in the (k, d)-core, -1 for the others."""
    n = len(anchor)
    degree = row_lengths(start)
    members = identity(n)
    part = filled(n, 0)
    exempt_anchors(degree, anchor, members)
    peel(start, head, degree, part, members, filled(n, 0), k, d)
    return part


@kernel
def joint_coreness(n: int, start: Array, head: Array, k: int, lowest: int) -> Array:
    """For each vertex the highest d whose (k, d)-core holds it, or ``lowest - 1`` below that.

    A vertex is looked at once for each d that it survives, which is no more than its degree.
    """
    coreness = filled(n, 0)
    degree = row_lengths(start)
    part = filled(n, 0)
    queue = filled(n, 0)
    members = identity(n)
    size = n
    d = lowest
    while size > 0:
        for v in queue[: peel(start, head, degree, part, members[:size], queue, k, d)]:
            coreness[v] = d - 1
        size = compact(members[:size], part, 0)
        d += 1
    return coreness
