"""Make random draws, spread over workers, such that a seed gives the same ones in any case."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from typing import TypeVar

import numpy as np

from ..connectivity.chooser import BackendChooser
from ..runtime import workers
from ..runtime.progress import Progress

Result = TypeVar("Result")
Draw = Callable[[np.random.Generator], Result]

# A task holds draws that handle about this many edges between them.
_EDGES_A_TASK = 50_000_000
# A draw costs as much as this many edges, however few it has.
_OVERHEAD = 50_000
# Each worker gets at least this many tasks, so that all finish at about the same time.
_TASKS_A_WORKER = 8
#: The p that a reader takes for a finding.
CUSTOMARY_LEVEL = 0.05


def each(
    draw: Draw[Result],
    count: int,
    seed: int,
    edges: int,
    n_jobs: int | None,
    chooser: BackendChooser,
    bar: Progress,
) -> Iterator[Result]:
    """The results of ``count`` draws in order, each of which handles about so many ``edges``."""
    jobs, step = workers.jobs(n_jobs), 1
    if jobs > 1:
        fair = math.ceil(count / (_TASKS_A_WORKER * jobs))
        step = max(1, min(_EDGES_A_TASK // (edges + _OVERHEAD), fair))
    starts = range(0, count, step)
    blocks = (range(at, min(at + step, count)) for at in starts)
    chooser.budget.restart()
    results = workers.run(_block, ((draw, seed, block) for block in blocks), len(starts), n_jobs)
    for at, found in enumerate(results):
        bar.report(done := starts[at] + len(found), count)
        chooser.budget.forecast(done, count)
        yield from found


def _block(draw: Draw[Result], seed: int, numbers: range) -> list[Result]:
    # Each draw has its own stream, so it does not matter who makes it.
    streams = (np.random.SeedSequence(seed, spawn_key=(number,)) for number in numbers)
    return [draw(np.random.default_rng(stream)) for stream in streams]


def too_few(least: float, cause: str) -> str:
    """A caveat for a test that could not have found anything."""
    return f" With {cause}, p cannot go below {least:.3g}." * (least > CUSTOMARY_LEVEL)
