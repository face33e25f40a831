"""What the kernels build on: adjacency arrays and a heap."""

from __future__ import annotations

from ...runtime.kernels import Array, Wide, inlined, kernel


@kernel
def add_layer(
    start: Array, head: Array, weight: Wide, row: int, n: int, u: Array, v: Array, w: Wide
) -> None:
    """Write the edges ``u -- v`` as the n rows from ``row`` on, after all earlier rows."""
    ends = start[row + 1 : row + n + 1]
    for e in range(len(u)):
        ends[u[e]] += 1
        ends[v[e]] += 1
    total = start[row]
    for a in range(n):
        ends[a], total = total, total + ends[a]
    for e in range(len(u)):
        a, b = u[e], v[e]
        forth, back = ends[a], ends[b]
        head[forth], head[back] = b, a
        ends[a], ends[b] = forth + 1, back + 1
        if len(weight):
            weight[forth] = weight[back] = w[e] if len(w) else 1


@kernel
def quotient(
    start: Array, head: Array, weight: Wide, order: Array, label: Array,
    new_start: Array, new_head: Array, new_weight: Wide, slot: Array,
) -> None:  # fmt: skip
    """Write the graph with one vertex for each label, and no loops.

    ``order`` lists the labelled vertices by rising label; all others have a negative label.
    Parallel edges are merged if they have weights, through ``slot``, and are kept if not.
    """
    arcs = 0
    for other in range(label[order[len(order) - 1]] + 1):
        slot[other] = -1
    for v in order:
        own = label[v]
        if len(weight):
            for arc in range(start[v], start[v + 1]):
                other = label[head[arc]]
                if other != own and other >= 0:
                    if slot[other] < new_start[own]:
                        slot[other], new_head[arcs], new_weight[arcs] = arcs, other, 0
                        arcs += 1
                    new_weight[slot[other]] += weight[arc]
        else:
            for w in head[start[v] : start[v + 1]]:
                other = label[w]
                new_head[arcs] = other  # and overwritten if it does not count: no branch to miss
                arcs += (other != own) & (other >= 0)
        new_start[own + 1] = arcs


@inlined
def lift(heap: Array, place: Array, key: Wide, v: int) -> None:
    """Move v up a heap of lowest keys first, now that its key has fallen."""
    at, own = place[v], key[v]
    while at > 0:
        above = heap[(at - 1) >> 2]
        if key[above] <= own:
            break
        heap[at], place[above] = above, at
        at = (at - 1) >> 2
    heap[at], place[v] = v, at


@inlined
def pop(heap: Array, place: Array, key: Wide, size: int) -> int:
    """Take the first vertex off the heap, which leaves ``size`` on it."""
    first, v, at = heap[0], heap[size], 0
    while 4 * at + 1 < size:
        child = 4 * at + 1
        for other in range(child + 1, min(child + 4, size)):
            if key[heap[other]] < key[heap[child]]:
                child = other
        if key[heap[child]] >= key[v]:
            break
        heap[at] = heap[child]
        place[heap[at]], at = at, child
    heap[at], place[v] = v, at
    return first
