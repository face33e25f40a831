"""Split one graph along cuts below k: contract while that pays, then turn to flows.

Both orders here are by maximum adjacency. A vertex with a weight of k towards earlier ones is
k-connected to the vertex just before it (Nagamochi and Ibaraki), and that stays true with keys
capped at k. They take the vertices whose ``run`` is 0, list them in ``order``, number the runs of
k-connected vertices in ``run``, and return how many they took.
"""

from __future__ import annotations

from ...runtime.kernels import Array, Wide, filled, kernel, wide
from .arrays import lift, pop, quotient
from .flows import grow, workspace
from .peeling import peel, recount


@kernel
def counted_runs(
    start: Array, head: Array, k: int, order: Array, run: Array,
    key: Array, bucket: Array, below: Array, entry_vertex: Array,
) -> int:  # fmt: skip
    """Without weights the queue is k stacks. An entry whose vertex has moved up is passed over."""
    n = len(run)
    for v in range(n):
        key[v] = k + 1 if run[v] else 0  # over k once it is out of the queue
    entries = size = unseen = top = 0
    current = -1
    while True:
        if top == 0:
            while unseen < n and key[unseen] > k:
                unseen += 1
            if unseen == n:
                return size
            v = unseen
        else:
            entry = bucket[top]
            if entry < 0:
                top -= 1
                continue
            bucket[top] = below[entry]
            v = entry_vertex[entry]
            if key[v] > k:
                continue
        if top < k:
            current += 1
        run[v], key[v], order[size] = current, k + 1, v
        size += 1
        for w in head[start[v] : start[v + 1]]:
            raised = key[w] + 1
            if raised <= k:
                key[w], entry_vertex[entries], below[entries] = raised, w, bucket[raised]
                bucket[raised] = entries
                entries += 1
                if raised > top:
                    top = raised


@kernel
def weighed_runs(
    start: Array, head: Array, weight: Wide, k: int, order: Array, run: Array,
    lack: Wide, heap: Array, place: Array,
) -> int:  # fmt: skip
    """With weights it is a heap, of what each vertex still lacks of k."""
    n = len(run)
    for v in range(n):
        lack[v], place[v] = 0 if run[v] else k, -1
    waiting = size = unseen = 0
    current = -1
    while True:
        if waiting:
            waiting -= 1
            v = pop(heap, place, lack, waiting)
        else:
            while unseen < n and lack[unseen] == 0:
                unseen += 1
            if unseen == n:
                return size
            v = unseen
        if lack[v] > 0:
            current += 1
        run[v], lack[v], order[size] = current, 0, v
        size += 1
        for arc in range(start[v], start[v + 1]):
            w = head[arc]
            if lack[w] > 0:
                lack[w] = max(lack[w] - weight[arc], 0)
                if place[w] < 0:
                    place[w] = waiting
                    waiting += 1
                lift(heap, place, lack, w)


@kernel
def split(
    start: Array, head: Array, weight: Wide, k: int, seed: int, stop: Array
) -> tuple[Array, int]:
    """Label the vertices so that no k-edge-connected subgraph has two labels.

    Returns the labels and their number, which is 1 only if the graph is k-edge-connected.
    Otherwise a label proves nothing: its vertices may owe their paths to the outside.
    """
    size = n = len(start) - 1
    image = filled(n, 0)  # each vertex's place in the contracted graph, or ~label when settled
    order, queue, spare, need = filled(n, 0), filled(n, 0), filled(n, 0), wide(n)
    for v in range(n):
        image[v], need[v] = v, k
    labels = 0
    stalled = False
    while True:
        run, slack, arcs = filled(n, 0), wide(n), start[n]
        for v in range(n):
            order[v] = v
        recount(start, head, weight, slack, run, order[:n], need)
        peeled = peel(start, head, weight, slack, run, order[:n], queue)
        if stalled and 8 * peeled < n:
            side = filled(n, 0)
            work = workspace(n, start, head, weight)
            sides = grow(start, work, k, seed, stop, side, order, spare, wide(n))
            for v in range(size):
                image[v] = ~image[v] if image[v] < 0 else labels + side[image[v]]
            return image, labels + sides
        if peeled == n:
            taken = 0
        elif len(weight):
            taken = weighed_runs(start, head, weight, k, order, run, slack, spare, filled(n, 0))
        else:
            entries = min(arcs // 2, k * n)
            below, entry_vertex = filled(entries, 0), filled(entries, 0)
            bucket = filled(k + 1, -1)
            taken = counted_runs(start, head, k, order, run, spare, bucket, below, entry_vertex)
        for v in queue[:peeled]:
            run[v] = ~labels
            labels += 1
        runs = run[order[taken - 1]] + 1 if taken else 0
        for v in range(size):
            if image[v] >= 0:
                image[v] = run[image[v]]
        if runs <= 1:
            for v in range(size):
                image[v] = ~image[v] if image[v] < 0 else labels
            return image, labels + runs
        new_start, new_head = filled(runs + 1, 0), filled(arcs + 1, 0)
        new_weight = wide(arcs if len(weight) else 0)
        quotient(start, head, weight, order[:taken], run, new_start, new_head, new_weight, spare)
        start, head, weight = new_start, new_head, new_weight
        stalled = 4 * runs > 3 * n and 4 * start[runs] > 3 * arcs
        n = runs
