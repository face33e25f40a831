"""Solve each subject's graph against each other's. Cohorts and group tests are built on this."""

from __future__ import annotations

import functools
import hashlib
import weakref
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..connectivity.chooser import BackendChooser, Method
from ..network.adapters import Adapter, GraphLike, Prepared, Weights, adapt, adapt_each
from ..network.align import Network
from ..network.multiplex import Ints, Multiplex
from ..runtime import workers
from ..runtime.progress import Progress
from ..solver.feasible_sets import feasible_sets
from ..solver.optimum import OptimumSearch

# A task is one G against this many edges' worth of H: enough to be worth sending to a worker,
# and little enough to keep workers evenly busy and the progress bar moving.
_EDGES_A_TASK = 400_000


class Subject:
    """One graph's edges as they were when it was handed over: a generator may refill it."""

    def __init__(self, adapter: Adapter, other_weights: Sequence[Weights] = ()) -> None:
        #: As it was adapted, and then with each of the other weights.
        self.views, kinds = [Prepared(adapter)], [adapter.weights]
        for weights in other_weights:
            other = adapt(adapter.graph, adapter.role, weights)
            same = str(other.weights) == str(adapter.weights) and isinstance(
                weights, str | bool | None
            )
            self.views.append(self.views[0] if same else Prepared(other))
            kinds.append(other.weights)
        self.role, self.n, self.keys = adapter.role, adapter.n, adapter.keys
        self._place = _place(adapter.graph)
        owner = (
            getattr(adapter.graph, "base", None) if isinstance(adapter.graph, np.ndarray) else None
        )
        # Each look at a matrix of a stack makes a new object.
        self._slice = None if owner is None else (adapter.graph.ctypes.data, _place(owner))
        #: Equal for equal graphs, and for some that differ only in their weights.
        self.content = _digest(adapter)
        self._weights = {
            str(own): _digest_of(view.measured[0].weights)
            for own, view in zip(kinds, self.views)
            if own is not None
        }

    def equals(self, other: Subject) -> bool:
        weights = self._weights.items()
        return self.content == other.content and all(
            other._weights.get(k, w) == w for k, w in weights
        )

    def is_same(self, other: Subject) -> bool:
        """Whether this is one object in one state."""
        return self is other or (self._place() is other._place() is not None and self.equals(other))

    def is_same_slice(self, other: Subject) -> bool:
        """Whether this is one matrix of one stack."""
        a, b = self._slice, other._slice
        return bool(
            a and b and a[0] == b[0] and a[1]() is b[1]() is not None and self.equals(other)
        )


def _place(graph: GraphLike) -> Callable[[], Any]:
    """A reference that does not keep each of a generator's graphs alive, where that can be."""
    try:
        return weakref.ref(graph)
    except TypeError:
        return lambda: graph


def _digest(adapter: Adapter) -> bytes:
    """Of what a graph is, whether or not its weights are used."""
    if isinstance(adapter.graph, np.ndarray):  # full matrices differ only in their weights
        return _digest_of(adapter.graph)
    plain = adapter if adapter.weights is None else adapter.again(weights=None)
    return _digest_of(np.array(plain.measured[0].ends))


def _digest_of(array: NDArray[Any]) -> bytes:
    return hashlib.sha1(np.ascontiguousarray(array).tobytes(), usedforsecurity=False).digest()


def subjects(graphs: GraphLike, role: str, weights: Weights, *others: Weights) -> list[Subject]:
    return [Subject(adapter, others) for adapter in adapt_each(graphs, role, weights)]


class Solved(NamedTuple):
    """One G against some of the H."""

    row: int
    columns: list[int]
    min_degree: NDArray[np.float64]
    #: For each pair, which of G's vertices its set holds.
    chosen: NDArray[np.bool_]


def solve_all(
    rows: Sequence[Subject],
    columns: Sequence[Subject],
    k: float,
    d: float | None,
    method: Method,
    n_jobs: int | None,
    bar: Progress,
) -> Iterator[Solved]:
    """Each row's first view against each column's last, but no subject against itself."""
    gs, hs = [row.views[0] for row in rows], [column.views[-1] for column in columns]
    _check_alignment(gs, hs)
    chooser = BackendChooser(method)
    sizes = [[view.measured[0].size for view in side] for side in (gs, hs)]
    work = sum(sizes[0]) * len(hs) + sum(sizes[1]) * len(gs)
    step = max(1, _EDGES_A_TASK * len(gs) * len(hs) // (work + 500 * len(gs) * len(hs)))
    places = []
    for i, row in enumerate(rows):
        others = [j for j, column in enumerate(columns) if not row.is_same(column)]
        places += [(i, others[at : at + step]) for at in range(0, len(others), step)]

    @functools.lru_cache(maxsize=1)
    def cut(i: int) -> Ints:
        edges, scale = gs[i].measured
        return chooser.feasible_sets(
            Multiplex.of(gs[i].n, edges, scales=(scale,)), scale.level(k), 0
        )

    tasks = ((gs[i], cut(i), [hs[j] for j in block], k, d, chooser) for i, block in places)
    done, total = 0, sum(len(block) for _, block in places)
    bar.report(done, total)
    for at, found in enumerate(workers.run(_solve, tasks, len(places), n_jobs)):
        done += len(places[at][1])
        bar.report(done, total)
        chooser.budget.forecast(done, total)
        yield Solved(*places[at], *found)


def _check_alignment(gs: Sequence[Adapter], hs: Sequence[Adapter]) -> None:
    """Raise and warn here, once for each way of naming, since workers cannot be heard."""

    def kinds(views: Sequence[Adapter]) -> list[Adapter]:
        found: dict[Hashable, Adapter] = {}
        for view in views:
            found.setdefault((view.n, repr(view.keys)), view)
        return list(found.values())

    (g, *other_gs), (h, *other_hs) = kinds(gs), kinds(hs)
    for pair in [(g, h), *((g, x) for x in other_hs), *((x, h) for x in other_gs)]:
        Network(pair)


def _solve(
    g: Adapter, label: Ints, hs: list[Adapter], k: float, d: float | None, chooser: BackendChooser
) -> tuple[Any, Any]:
    """``label`` gives the k-edge-connected subgraphs of G, which hold every feasible set."""
    min_degree, chosen = np.full(len(hs), np.nan), np.zeros((len(hs), g.n), bool)
    level_k = g.measured[1].level(k)
    search, ids = OptimumSearch(chooser, level_k), np.arange(g.n, dtype=np.int32)
    for j, h in enumerate(hs):
        if g.n == h.n and g.keys == h.keys:  # the usual case, with nothing to align
            pair = Multiplex(ids, (g.measured[0], h.measured[0]), (g.measured[1], h.measured[1]))
        else:
            pair = Network([g, h], quiet=True).multiplex
        scale = pair.scales[1]
        if d is None:
            sets = search.optimum(pair, label)
        else:
            sets = feasible_sets(chooser, pair, level_k, scale.level(d), within=label)
        if sets is not None:
            chosen[j, sets.first] = True
            if d is None:
                min_degree[j] = scale.value(sets.d)
            else:
                h_edges = pair.layers[1]
                inside = h_edges.where(chosen[j][h_edges.u] & chosen[j][h_edges.v])
                min_degree[j] = scale.value(scale.levels(inside.strengths(g.n)[chosen[j]].min()))
    return min_degree, chosen
