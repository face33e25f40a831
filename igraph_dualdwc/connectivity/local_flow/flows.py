"""Find cuts below k by augmenting paths that stay near their source."""

from __future__ import annotations

from ...runtime.kernels import Array, Wide, filled, inlined, kernel, next_random, wide

SINK = -2  # in place of a part: the vertex is in the set T that paths end in
JOINED = 0
UNDECIDED = -1
NO_LIMIT = 1 << 62
_UNSEEN = -1
_SOURCE = -2
# Trying the neighbours of T earns 1 for each that joins, and ends when misses have used that up.
_CREDIT, _COST_OF_A_MISS = 256, 8

#: ``head``, ``twin``, ``full``, ``via``, ``queue``, ``tree``; with weights, ``capacity``, ``flow``
#: and ``since``.
Work = tuple[Array, Array, Array, Array, Array, Array, Wide, Wide, Array]


@kernel
def workspace(n: int, start: Array, head: Array, weight: Wide) -> Work:
    """What ``search`` needs on the first n rows: each row sorted, and each arc's twin.

    An arc is saturated if ``full`` holds the number of the current search, and its ``flow``
    counts if ``since`` does. So a new search starts from zero flow without clearing anything.
    """
    arcs = start[n]
    weighed = arcs if len(weight) else 0
    ordered, twin, cursor, capacity = filled(arcs, 0), filled(arcs, 0), filled(n, 0), wide(weighed)
    for v in range(n):
        cursor[v] = start[v]
    for v in range(n):
        for arc in range(start[v], start[v + 1]):
            w = head[arc]
            ordered[cursor[w]] = v
            if weighed:
                capacity[cursor[w]] = weight[arc]
            cursor[w] += 1
    for v in range(n):
        cursor[v] = start[v]
    for arc in range(arcs):
        w = ordered[arc]
        twin[arc] = cursor[w]
        cursor[w] += 1
    full, via, queue = filled(arcs, 0), filled(n, _UNSEEN), filled(n, 0)
    return ordered, twin, full, via, queue, cursor, capacity, wide(weighed), filled(weighed, 0)


@inlined
def augment(work: Work, last: int, wanted: int, number: int) -> int:
    """Send what fits, up to ``wanted``, along the search's path that ends with the arc ``last``."""
    head, twin, full, via, _, _, capacity, flow, since = work
    sent = wanted if len(capacity) else 1
    arc = last
    while arc >= 0 and len(capacity):
        if since[arc] != number:
            since[arc] = since[twin[arc]] = number
            flow[arc] = flow[twin[arc]] = 0
        sent = min(sent, capacity[arc] - flow[arc])
        arc = via[head[twin[arc]]]
    arc = last
    while arc >= 0:
        back = twin[arc]
        if len(capacity):
            flow[arc] += sent
            flow[back] -= sent
            if flow[arc] == capacity[arc]:
                full[arc] = number
        elif full[back] != number:
            full[arc] = number
        full[back] = 0
        arc = via[head[back]]
    return sent


@inlined
def search(
    start: Array, work: Work, part: Array, pull: Wide,
    source: int, k: int, budget: int, number: int,
) -> int:  # fmt: skip
    """Send a flow of k out of ``source``, inside its part, by breadth-first searches.

    Each neighbour of the source grows a tree of its own, so one search finds many disjoint
    paths. A tree's path ends on touching a sink, or else wherever it stands after ``budget`` arcs.
    If a search finds no path at all, only the earlier flow leaves what it reached: a cut
    below k. Then the result is the size of that side, which is at the front of ``queue``.
    Otherwise it is JOINED if all the flow ended in sinks, and UNDECIDED if not.

    ``pull`` tells which vertices are next to a sink, which saves a search its last and largest
    layer. It is empty if there are no sinks.
    """
    head, _, full, via, queue, tree, _, _, _ = work
    own = part[source]
    outcome = JOINED
    while k > 0 and outcome <= 0:
        queue[0], via[source], tree[0] = source, _SOURCE, 0
        reached, done, spent, wanted = 1, 0, 0, k
        enough = NO_LIMIT
        while done < reached and k > 0:
            v, root = queue[done], tree[done]
            done += 1
            if root < 0 or tree[root] < 0:  # this tree has had its path
                continue
            first, last = start[v], start[v + 1]
            spent += last - first
            if spent > enough:  # the trees that are left may be walled in by those that are done
                break
            if spent > budget:
                outcome = UNDECIDED
                k -= augment(work, via[v], k, number) if root else k
                tree[root] = -1
                continue
            for arc in range(first, last):
                w = head[arc]
                if via[w] != _UNSEEN or full[arc] == number:
                    continue
                if part[w] == own:
                    via[w], queue[reached], tree[reached] = arc, w, root if root else reached
                    reached += 1
                    if len(pull) and pull[w] > 0:
                        for onward in range(start[w], start[w + 1]):
                            if part[head[onward]] == SINK and full[onward] != number:
                                k -= augment(work, onward, k, number)
                                tree[tree[reached - 1]] = -1
                                enough = min(4 * spent + 64, budget)
                                break
                elif part[w] == SINK:  # only the source gets this far
                    k -= augment(work, arc, k, number)
                if k == 0 or tree[root] < 0:
                    break
        for v in queue[:reached]:
            via[v] = _UNSEEN
        if k == wanted:
            outcome = reached
    return outcome


@inlined
def short_paths(start: Array, work: Work, pull: Wide, v: int) -> int:
    """The flow that fits on paths of one or two edges from v to the sinks.

    ``pull[w]`` is the weight of the edges from w to sinks, and endless for a sink. Parallel arcs
    are next to each other.
    """
    head, _, _, _, _, _, capacity, _, _ = work
    total = room = 0
    previous = -1
    for arc in range(start[v], start[v + 1]):
        w = head[arc]
        if w != previous:
            previous, room = w, max(pull[w], 0)
        sent = min(room, capacity[arc] if len(capacity) else 1)
        room -= sent
        total += sent
    return total


@kernel
def grow(
    start: Array, work: Work, k: int, seed: int, stop: Array,
    part: Array, order: Array, front: Array, pull: Wide,
) -> int:  # fmt: skip
    """Grow a set T of mutually k-connected vertices, cutting off whatever cannot join it.

    Sets ``part``, which comes as zeros, to each vertex's side (0 for T), and returns the number of
    sides. The neighbours of T come first, for as long as short paths let them join. The others are
    taken in random order, so that T is soon near everywhere and the searches stay short.
    """
    head, _, _, _, queue, _, capacity, _, _ = work
    n = len(part)
    for i in range(n):
        seed = next_random(seed)
        j = seed % (i + 1)
        order[i] = order[j]
        order[j] = i
    # T starts at the end of a random arc, so most likely in the bulk of the graph.
    front[0] = head[next_random(seed) % start[n]]
    pull[front[0]] = k
    sides, number, credit = 1, 0, _CREDIT
    taken, tried, listed = 0, 0, 1
    while taken < n and not stop[0]:
        near = tried < listed and credit > 0
        v = front[tried] if near else order[taken]
        tried += near
        taken += not near
        if part[v] != 0:
            continue
        outcome = JOINED if pull[v] >= k or short_paths(start, work, pull, v) >= k else UNDECIDED
        # Once the graph has shown a cut, look nearby first: the way to T may be long, and
        # many small pieces must not pay for it one by one.
        paths = min(k, start[v + 1] - start[v], 1 << 20)
        budget = NO_LIMIT if sides == 1 and not near else 32 * paths * paths + 32
        while outcome == UNDECIDED:
            number += 1
            outcome = search(start, work, part, pull, v, k, budget, number)
            budget = 8 * min(budget, NO_LIMIT // 8)
            if near:
                break
        if outcome == UNDECIDED:
            credit -= _COST_OF_A_MISS
        elif outcome == JOINED:
            credit += near
            part[v], pull[v] = SINK, NO_LIMIT - 1
            for arc in range(start[v], start[v + 1]):
                if pull[head[arc]] == 0:
                    front[listed] = head[arc]
                    listed += 1
                pull[head[arc]] += capacity[arc] if len(capacity) else 1
        else:
            for w in queue[:outcome]:
                part[w], pull[w] = sides, -NO_LIMIT  # no path leads through what is cut off
            sides += 1
    for v in range(n):
        part[v] = max(part[v], 0)
    return sides
