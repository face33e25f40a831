"""Remove vertices of low strength, with one queue over G and all of H.

``part[v]`` names the part that v is in, or is -1 once v is removed. An edge is present while
both its ends are in one part. For each row of the part in hand, ``slack`` is what those edges
weigh beyond the row's need. For other vertices it means nothing.
"""

from __future__ import annotations

from ...runtime.kernels import Array, Wide, inlined, kernel
from .arrays import lift, pop


@kernel
def recount(
    start: Array, head: Array, weight: Wide, slack: Wide, part: Array, members: Array, need: Wide
) -> None:
    """Set the slack of the ``members``, each within its own part."""
    n = len(part)
    whole = len(members) == n
    for v in members:
        whole = whole and part[v] == part[0]
    for base in range(0, len(slack), n):
        for v in members:
            own, first, last = part[v], start[base + v], start[base + v + 1]
            total = 0
            if len(weight):
                for arc in range(first, last):
                    total += weight[arc] * (whole or part[head[arc]] == own)
            elif whole:
                total = last - first
            else:
                for w in head[first:last]:
                    total += part[w] == own
            slack[base + v] = total - need[base + v]


@kernel
def cascade(
    start: Array, head: Array, weight: Wide, slack: Wide, part: Array, own: int,
    queue: Array, count: int,
) -> int:  # fmt: skip
    """Take the edges of ``queue[:count]``, which have just left part ``own``, out of that part.

    Each vertex that this leaves short is removed and joins the queue. Returns its new length.
    """
    n, unit = len(part), len(weight) == 0
    done = 0
    while done < count:
        v = queue[done]
        done += 1
        for base in range(0, len(slack), n):
            for arc in range(start[base + v], start[base + v + 1]):
                # Asking first whether w is in the part would be a branch that cannot be predicted.
                w = head[arc]
                had = slack[base + w]
                slack[base + w] = left = had - (1 if unit else weight[arc])
                if had ^ left < 0 and part[w] == own:
                    part[w] = -1
                    queue[count] = w
                    count += 1
    return count


@kernel
def peel(
    start: Array, head: Array, weight: Wide, slack: Wide, part: Array, members: Array, queue: Array
) -> int:
    """Shrink the part ``members`` to its core. Returns how many left; ``queue`` lists them."""
    own = part[members[0]]
    count = 0
    for base in range(0, len(slack), len(part)):
        for v in members:
            if slack[base + v] < 0 and part[v] == own:
                part[v] = -1
                queue[count] = v
                count += 1
    return cascade(start, head, weight, slack, part, own, queue, count)


@kernel
def counted_coreness(
    start: Array, head: Array, weight: Wide, need: Wide, first: int, last: int,
    part: Array, members: Array, slack: Wide, coreness: Wide, queue: Array,
) -> None:  # fmt: skip
    """Peel to ``need``, then raise it in the layers ``first`` up to ``last`` until none is left.

    Each member's ``coreness`` becomes the highest need that it survived. Without weights a vertex
    survives no more of them than it has edges, so all can be tried.
    """
    n, size, degree = len(part), len(members), need[first * len(part)]
    recount(start, head, weight, slack, part, members, need)
    peel(start, head, weight, slack, part, members, queue)
    while size > 0:
        left, step = 0, 1 << 62
        for v in members[:size]:
            members[left] = v
            left += part[v] == 0
        size = left
        for base in range(first * n, last * n, n):
            for v in members[:size]:
                step = min(step, slack[base + v] + 1)
        for base in range(first * n, last * n, n):
            for v in members[:size]:
                slack[base + v] -= step
        degree += step
        if size > 0:
            for v in queue[: peel(start, head, weight, slack, part, members[:size], queue)]:
                coreness[v] = degree - 1


@kernel
def weighed_coreness(
    start: Array, head: Array, weight: Wide, need: Wide, first: int, last: int,
    part: Array, members: Array, slack: Wide, key: Wide, queue: Array,
    units: Wide, heap: Array, place: Array,
) -> None:  # fmt: skip
    """The same with weights, where a heap finds the next strength at which a vertex leaves.

    ``units`` has two numbers for each layer, which restate a strength as ``Scale.common`` does.
    """
    n, highest, size = len(part), 0, 0
    recount(start, head, weight, slack, part, members, need)
    peel(start, head, weight, slack, part, members, queue)
    for v in members:
        if part[v] == 0:
            key[v], place[v] = 1 << 62, size
            for layer in range(first, last):
                slack[layer * n + v] += need[layer * n + v]  # from here on, the whole strength
                key[v] = min(key[v], _common(units, layer, slack[layer * n + v]))
            lift(heap, place, key, v)
            size += 1
    waiting, count, done = size, 0, 0
    while count < waiting:
        if done == count:
            size -= 1
            v = pop(heap, place, key, size)
            if part[v] < 0:
                continue
            highest, part[v], queue[count] = key[v], -1, v
            count += 1
        v = queue[done]
        done += 1
        slack[v] = highest  # its key has to stay while it is on the heap
        for layer in range(len(slack) // n):
            base, raised = layer * n, first <= layer < last
            for arc in range(start[base + v], start[base + v + 1]):
                w = head[arc]
                if part[w] < 0:
                    continue
                slack[base + w] = left = slack[base + w] - weight[arc]
                left = _common(units, layer, left) if raised else left
                if left <= (highest if raised else -1):
                    part[w], queue[count] = -1, w
                    count += 1
                elif raised and left < key[w]:
                    key[w] = left
                    lift(heap, place, key, w)
    for i in range(count):
        key[queue[i]] = slack[queue[i]] if i < done else highest


@inlined
def _common(units: Wide, layer: int, strength: int) -> int:
    return min(strength, units[2 * layer]) * units[2 * layer + 1]
