"""Split one graph along cuts below k: contract while that pays, then turn to flows."""

from __future__ import annotations

from .arrays import Array, filled, kernel, quotient
from .flows import grow
from .peeling import identity, peel, row_lengths


@kernel
def adjacency_runs(start: Array, head: Array, part: Array, k: int) -> tuple[Array, Array]:
    """Order part 0 by maximum adjacency, and label the runs that this proves k-connected.

    A vertex with k edges to earlier ones is k-connected to the vertex just before it
    (Nagamochi and Ibaraki). That stays true with keys capped at k, so the queue is k buckets.
    Each is a stack; an entry whose vertex has since moved up is passed over.
    """
    n = len(part)
    key = filled(n, 0)  # k once a vertex is in the top bucket, more when it is out of the queue
    entries = 0
    for v in range(n):
        entries += min(k, start[v + 1] - start[v])
        if part[v] != 0:
            key[v] = k + 1
    bucket = filled(k + 1, -1)
    below = filled(entries, 0)
    entry_vertex = filled(entries, 0)
    order = filled(n, 0)
    run = filled(n, -1)
    entries = size = unseen = top = 0
    current = -1
    while True:
        if top == 0:
            while unseen < n and key[unseen] > k:
                unseen += 1
            if unseen == n:
                return order[:size], run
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
        run[v] = current
        key[v] = k + 1
        order[size] = v
        size += 1
        for w in head[start[v] : start[v + 1]]:
            raised = key[w] + 1
            if raised <= k:
                key[w] = raised
                entry_vertex[entries] = w
                below[entries] = bucket[raised]
                bucket[raised] = entries
                entries += 1
                if raised > top:
                    top = raised


@kernel
def split(start: Array, head: Array, k: int, seed: int, stop: Array) -> tuple[Array, int]:
    """Label the vertices so that no k-edge-connected subgraph has two labels.

    Returns the labels and their number, which is 1 only if the graph is k-edge-connected.
    Otherwise a label proves nothing: its vertices may owe their paths to the outside.
    """
    size = n = len(start) - 1
    image = identity(n)  # each vertex's place in the contracted graph, or ~label when settled
    labels = 0
    stalled = False
    while True:
        part = filled(n, 0)
        queue = filled(n, 0)
        peeled = peel(start, head, row_lengths(start), part, identity(n), queue, k, 0)
        if stalled and 8 * peeled < n:
            side, sides = grow(n, start, head, k, seed, stop)
            for v in range(size):
                image[v] = ~image[v] if image[v] < 0 else labels + side[image[v]]
            return image, labels + sides
        order, run = adjacency_runs(start, head, part, k)
        for v in queue[:peeled]:
            run[v] = ~labels
            labels += 1
        runs = run[order[len(order) - 1]] + 1 if peeled < n else 0
        for v in range(size):
            if image[v] >= 0:
                image[v] = run[image[v]]
        if runs <= 1:
            for v in range(size):
                image[v] = ~image[v] if image[v] < 0 else labels
            return image, labels + runs
        arcs = start[n]
        start, head = quotient(start, head, order, run)
        stalled = 4 * runs > 3 * n and 4 * start[runs] > 3 * arcs
        n = runs
