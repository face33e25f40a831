"""Find cuts below k by augmenting paths that stay near their source."""

from __future__ import annotations

from .arrays import Array, filled, kernel, paired

SINK = -2  # in place of a part: the vertex is in the set T that paths end in
JOINED = 0
UNDECIDED = -1
NO_LIMIT = 1 << 62
_UNSEEN = -1


@kernel
def workspace(n: int, start: Array, head: Array) -> tuple[Array, Array, Array, Array, Array]:
    """What ``search`` needs on the first n rows: ``head``, ``twin``, ``full``, ``via``, ``queue``.

    An arc is saturated if ``full`` holds the number of the current search, so that a new
    search starts from zero flow without clearing anything.
    """
    ordered, twin = paired(n, start, head)
    return ordered, twin, filled(len(twin), 0), filled(n, _UNSEEN), filled(n, 0)


@kernel
def search(
    start: Array, work: tuple[Array, Array, Array, Array, Array], part: Array,
    source: int, k: int, budget: int, number: int,
) -> int:  # fmt: skip
    """Send k units of flow out of ``source``, inside its part, by breadth-first searches.

    A path ends on touching a sink, or else wherever the search stands after ``budget`` arcs.
    If a search runs out of vertices first, only the earlier paths leave what it reached: a cut
    below k. Then the result is the size of that side, which is at the front of ``queue``.
    Otherwise it is JOINED if all k paths ended in sinks, and UNDECIDED if not.
    """
    head, twin, full, via, queue = work
    own = part[source]
    outcome = JOINED
    for _ in range(k):
        queue[0] = source
        via[source] = 0
        reached = 1
        done = 0
        end = -1
        left = budget
        while done < reached and end < 0:
            v = queue[done]
            done += 1
            first = start[v]
            last = start[v + 1]
            left -= last - first
            if left < 0:
                end = v
                outcome = UNDECIDED
                break
            for arc in range(first, last):
                w = head[arc]
                if via[w] == _UNSEEN and full[arc] != number:
                    if part[w] == own:
                        via[w] = arc
                        queue[reached] = w
                        reached += 1
                    elif part[w] == SINK:
                        full[arc] = number
                        end = v
                        break
        if end < 0:
            outcome = reached
        else:
            while end != source:
                arc = via[end]
                back = twin[arc]
                if full[back] == number:
                    full[back] = 0
                else:
                    full[arc] = number
                end = head[back]
        for i in range(reached):
            via[queue[i]] = _UNSEEN
        if outcome > 0:
            break
    return outcome


@kernel
def short_paths(start: Array, head: Array, part: Array, pull: Array, v: int) -> int:
    """Count edge-disjoint paths of one or two edges from v to the sinks.

    ``pull[w]`` is the number of edges from w to sinks. Parallel arcs are next to each other.
    """
    paths = 0
    previous = -1
    used = 0
    for w in head[start[v] : start[v + 1]]:
        used = used + 1 if w == previous else 1
        previous = w
        if part[w] == SINK or (used <= pull[w] and part[w] == 0):
            paths += 1
    return paths


@kernel
def next_random(state: int) -> int:
    """Park and Miller's generator: it is the same compiled and interpreted, and it is ours."""
    return state * 48271 % 2147483647


@kernel
def grow(n: int, start: Array, head: Array, k: int, seed: int, stop: Array) -> tuple[Array, int]:
    """Grow a set T of mutually k-connected vertices, cutting off whatever cannot join it.

    Returns each vertex's side (0 for T) and the number of sides. Vertices are taken in random
    order, so that T is soon near everywhere and the searches are short.
    """
    work = workspace(n, start, head)
    head, queue = work[0], work[4]
    order = filled(n, 0)
    for i in range(n):
        seed = next_random(seed)
        j = seed % (i + 1)
        order[i] = order[j]
        order[j] = i
    # T starts at the end of a random arc, so most likely in the bulk of the graph.
    root = head[next_random(seed) % start[n]]
    part = filled(n, 0)
    pull = filled(n, 0)
    sides = 1
    number = 0
    for i in range(-1, n):
        v = root if i < 0 else order[i]
        if part[v] != 0 or stop[0]:
            continue
        outcome = UNDECIDED
        if i < 0 or pull[v] >= k or short_paths(start, head, part, pull, v) >= k:
            outcome = JOINED
        # Once the graph has shown a cut, look nearby first: the way to T may be long, and
        # many small pieces must not pay for it one by one.
        budget = NO_LIMIT if sides == 1 else 32 * k * k
        while outcome == UNDECIDED:
            number += 1
            outcome = search(start, work, part, v, k, budget, number)
            budget = 8 * min(budget, NO_LIMIT // 8)
        if outcome == JOINED:
            part[v] = SINK
            for w in head[start[v] : start[v + 1]]:
                pull[w] += 1
        else:
            for w in queue[:outcome]:
                part[w] = sides
            sides += 1
    for v in range(n):
        part[v] = max(part[v], 0)
    return part, sides
