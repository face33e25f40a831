"""Solve every pair from two lists of graphs."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ..connectivity.engine import Engine, Method
from ..network.adapters import Adapter, GraphLike, Prepared, adapt_all
from ..network.align import Network
from ..network.arguments import is_integer, whole_number
from ..network.multiplex import Ints, Multiplex
from ..report import plotting
from ..report.persistence import ReadOnly, public
from ..report.progress import Progress
from ..solver.search import Search, level_at

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# A task is one G against this many edges' worth of H: enough to be worth sending to a worker,
# and little enough to keep workers evenly busy and the progress bar moving.
_EDGES_A_TASK = 200_000


@public
class Cohort(ReadOnly):
    """The results of :func:`pairwise`. In the arrays, row i is ``Gs[i]``, column j ``Hs[j]``."""

    _size: NDArray[np.float64]
    _min_degree: NDArray[np.float64]
    _frequency: dict[Hashable, float]

    def __init__(
        self,
        size: NDArray[np.float64],
        min_degree: NDArray[np.float64],
        frequency: dict[Hashable, float],
    ) -> None:
        size.flags.writeable = min_degree.flags.writeable = False
        self._set(_size=size, _min_degree=min_degree, _frequency=frequency)

    @property
    def size(self) -> NDArray[np.float64]:
        """The size of each pair's set: 0 if none is feasible, NaN if the pair was skipped."""
        return self._size

    @property
    def min_degree(self) -> NDArray[np.float64]:
        """That set's own minimum degree in H: NaN if there is no set, or the pair was skipped."""
        return self._min_degree

    @property
    def frequency(self) -> dict[Hashable, float]:
        """For each vertex name (or id), the share of the pairs solved whose set holds it."""
        return dict(self._frequency)

    def _sizes(self) -> NDArray[np.float64]:
        return self._size[~np.isnan(self._size)]

    def plot(self, *, ax: Axes | None = None, label: str = "all pairs") -> Axes:
        """Draw a box plot of the sizes and return the axes; pass those on to add another box."""
        if not len(self._sizes()):
            raise ValueError("every pair was skipped, so there is nothing to draw")
        return plotting.draw_box(self._sizes(), label, ax)

    def __repr__(self) -> str:
        sizes = self._sizes()
        mean = f", mean size {sizes.mean():.2f}" if len(sizes) else ""
        return f"<Cohort of {len(sizes)} pairs, {np.count_nonzero(sizes)} feasible{mean}>"

    def _save(self) -> dict[str, Any]:
        # As lists, because numpy 1 cannot open the arrays that numpy 2 pickles.
        return {
            "size": self._size.tolist(),
            "min_degree": self._min_degree.tolist(),
            "frequency": self._frequency,
        }

    def _restore(self, state: dict[str, Any]) -> None:
        size, min_degree = np.array(state["size"]), np.array(state["min_degree"])
        Cohort.__init__(self, size, min_degree, state["frequency"])


def pairwise(
    Gs: Iterable[GraphLike],
    Hs: Iterable[GraphLike],
    k: int,
    *,
    d: int | None = None,
    n_jobs: int | None = None,
    method: Method = "auto",
    progress: bool = False,
) -> Cohort:
    """Solve each graph of ``Gs`` against each graph of ``Hs``, one pair at a time.

    A graph is skipped against itself: the same object, or the diagonal when ``Gs is Hs``.
    Either list may be a stacked array of adjacency matrices.

    :param d: measure the largest (k, d)-feasible set, instead of the optimum.
    :param n_jobs: as in joblib: ``None`` is one job unless ``joblib.parallel_config`` says
        otherwise, and -1 is one for each core.

    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> graphs = [ig.Graph.Full(5), ig.Graph.Ring(5)]
    >>> dwc.pairwise(graphs, graphs, k=2).min_degree.tolist()
    [[nan, 2.0], [4.0, nan]]
    """
    import joblib

    k = whole_number("k", k, 1)
    d = None if d is None else whole_number("d", d, 0)
    if n_jobs is not None and (not is_integer(n_jobs) or n_jobs == 0):
        raise ValueError(f"n_jobs must be None, a positive integer or -1, not {n_jobs!r}")
    gs = adapt_all(Gs, "Gs")
    hs = gs if Hs is Gs else adapt_all(Hs, "Hs")
    prepared: dict[int, Prepared] = {}
    for adapter in (*gs, *hs):
        prepared[id(adapter.graph)] = prepared.get(id(adapter.graph)) or Prepared(adapter)
    rows, columns = ([prepared[id(a.graph)] for a in side] for side in (gs, hs))

    engine = Engine(method)
    work = sum(g.edges.size for g in rows) * len(columns)
    engine.expect(work)
    size, min_degree = np.full((2, len(rows), len(columns)), np.nan)
    chosen: Counter[Hashable] = Counter()
    places, tasks = [], []
    for i, g in enumerate(rows):
        chosen.update(dict.fromkeys(g.keys or range(g.n), 0))
        label = engine.refine(Multiplex.of(g.n, g.edges), k, 0)
        others = [j for j, h in enumerate(columns) if h is not g]
        step = max(1, _EDGES_A_TASK // (g.edges.size + columns[0].edges.size + 100))
        for at in range(0, len(others), step):
            block = others[at : at + step]
            places.append((i, block))
            against = [columns[j] for j in block]
            tasks.append(joblib.delayed(_solve)(g, label, against, k, d, method, work))

    total = sum(len(block) for _, block in places)
    done = 0
    with Progress(progress, "pairwise", "pairs") as bar:
        bar.report(0, total)
        for n, (sizes, degrees, counts) in enumerate(_run(tasks, n_jobs)):
            i, block = places[n]
            size[i, block], min_degree[i, block] = sizes, degrees
            chosen.update(dict(zip(rows[i].keys or range(rows[i].n), counts.tolist())))
            done += len(block)
            bar.report(done, total)
    if done < total:
        raise RuntimeError(f"the workers returned only {done} of {total} pairs; run it again")
    return Cohort(size, min_degree, {name: n / max(total, 1) for name, n in chosen.items()})


def _run(tasks: list[Any], n_jobs: int | None) -> Iterable[Any]:
    import joblib

    if joblib.effective_n_jobs(n_jobs) == 1:
        # Merely building a Parallel fixes multiprocessing's start method for the process.
        return (function(*arguments) for function, arguments, _ in tasks)
    try:
        parallel = joblib.Parallel(n_jobs=n_jobs, return_as="generator")
    except ValueError:  # a backend that cannot stream its results gives them all at the end
        parallel = joblib.Parallel(n_jobs=n_jobs)
    return parallel(tasks)


def _solve(
    g: Adapter, label: Ints, hs: list[Adapter], k: int, d: int | None, method: Method, work: int
) -> tuple[list[int], list[float], Ints]:
    """Sizes, minimum degrees, and how often each vertex was chosen, for one G against ``hs``.

    ``label`` gives the k-edge-connected subgraphs of G, which hold every feasible set.
    """
    engine = Engine(method)
    engine.expect(work)
    sizes, degrees, counts = [], [], np.zeros(g.n, np.int64)
    for h in hs:
        pair = Network([g, h]).multiplex.separated(label)
        level = Search(engine, k).run(pair) if d is None else level_at(engine, pair, k, d)
        if level is None:
            sizes.append(0)
            degrees.append(np.nan)
            continue
        vertices = level.family.first
        counts[vertices] += 1
        sizes.append(len(vertices))
        if d is None:
            degrees.append(level.d)
        else:
            degrees.append(pair.among(vertices).min_h_degrees().min())
    return sizes, degrees, counts
