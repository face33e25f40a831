"""Make random draws, spread over workers, so that a seed always gives the same ones."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from typing import TypeVar

import numpy as np

from ...connectivity.chooser import BackendChooser
from ...results.significance import CUSTOMARY_LEVEL
from ...runtime import workers
from ...runtime.progress import Progress

Result = TypeVar("Result")
#: A function that makes and solves one draw, given the draw's number and its random generator.
Draw = Callable[[int, np.random.Generator], Result]

# The draws of one task handle about this many edges in total.
_EDGES_PER_TASK = 50_000_000
# Even a draw on a tiny graph takes as long as handling this many edges.
_DRAW_OVERHEAD_IN_EDGES = 50_000
# Each worker gets at least this many tasks, so that all workers finish at about the same time.
_TASKS_PER_WORKER = 8
# A task's size is at most the number of draws that each worker has had, divided by this.
_GROWTH_DIVISOR = 4


def make_draws(
    draw: Draw[Result],
    count: int,
    *,
    seed: int,
    edges_per_draw: int,
    n_jobs: int | None,
    chooser: BackendChooser,
    progress: Progress,
) -> Iterator[Result]:
    """Yield the results of ``count`` draws, in order.

    ``edges_per_draw`` is a rough cost, which only decides how many draws a worker gets at a time.
    """
    batches = list(_batches(count, edges_per_draw, workers.jobs(n_jobs)))
    tasks = ((draw, seed, batch) for batch in batches)
    chooser.forecast.restart()
    done = 0
    for results in workers.run(_make_batch, tasks, len(batches), n_jobs):
        done += len(results)
        progress.report(done, count)
        chooser.forecast.update(done, count)
        yield from results


def _batches(count: int, edges_per_draw: int, worker_count: int) -> Iterator[range]:
    """Yield the numbers of the draws of each task.

    The tasks start small and grow, so that the workers soon get a forecast of the whole run.
    """
    affordable = _EDGES_PER_TASK // (edges_per_draw + _DRAW_OVERHEAD_IN_EDGES)
    balanced = math.ceil(count / (_TASKS_PER_WORKER * worker_count))
    largest = 1 if worker_count == 1 else min(affordable, balanced)
    start = 0
    while start < count:
        size = max(1, min(largest, start // (_GROWTH_DIVISOR * worker_count), count - start))
        yield range(start, start + size)
        start += size


def _make_batch(draw: Draw[Result], seed: int, numbers: range) -> list[Result]:
    """Make the draws with these numbers.

    The random stream of a draw depends only on the seed and on the draw's number, so it does not
    matter which worker makes it.
    """
    results = []
    for number in numbers:
        stream = np.random.SeedSequence(seed, spawn_key=(number,))
        results.append(draw(number, np.random.default_rng(stream)))
    return results


def lowest_pvalue_caveat(lowest_pvalue: float, cause: str) -> str:
    """Return a caveat if a test can never reach `CUSTOMARY_LEVEL`, and otherwise "".

    The caveat starts with a space, so that it can be appended to a result's sentence.
    """
    if lowest_pvalue <= CUSTOMARY_LEVEL:
        return ""
    return f" With {cause}, p cannot go below {lowest_pvalue:.3g}."
