"""Spread tasks over cores or machines, through joblib."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from . import compiler
from .kernel_group import lost_in_task
from .validation import is_integer


def check_jobs(n_jobs: int | None) -> None:
    """Raise an error if ``n_jobs`` is not a valid number of workers."""
    if n_jobs is not None and (not is_integer(n_jobs) or n_jobs == 0):
        raise ValueError(f"n_jobs must be None, a positive integer or -1, not {n_jobs!r}")


def jobs(n_jobs: int | None) -> int:
    """Return the number of workers that joblib would use."""
    import joblib

    return int(joblib.effective_n_jobs(n_jobs))


def run(
    function: Callable[..., Any], tasks: Iterable[tuple[Any, ...]], count: int, n_jobs: int | None
) -> Iterator[Any]:
    """Call ``function`` with the arguments of each task, and yield the results in order.

    ``count`` is the number of tasks. If the workers return fewer results, an error is raised.
    """
    import joblib

    worker_count = jobs(n_jobs)
    if worker_count == 1:
        # Merely building a Parallel fixes multiprocessing's start method for the process.
        results = ((function(*arguments), 0.0) for arguments in tasks)
    else:
        options: dict[str, Any] = {"n_jobs": n_jobs}
        if not os.environ.get("JOBLIB_TEMP_FOLDER", tempfile.gettempdir()).isascii():
            # joblib's default workers fail on a temporary folder whose path is not ASCII. So name
            # another folder, and switch off the memory mapping that would write to it.
            options |= {"max_nbytes": None, "temp_folder": os.sep}
        try:
            parallel = joblib.Parallel(**options, return_as="generator")
        except ValueError:  # a backend that cannot stream its results gives them all at the end
            parallel = joblib.Parallel(**options)
        results = parallel(joblib.delayed(_run_task)(function, arguments) for arguments in tasks)
    done = 0
    for result, lost_seconds in results:
        done += 1
        compiler.COMPILER.count_lost_time(lost_seconds / worker_count)
        yield result
    if done < count:
        raise RuntimeError(f"the workers returned only {done} of {count} tasks; run it again")


def _run_task(function: Callable[..., Any], arguments: tuple[Any, ...]) -> tuple[Any, float]:
    """Return a task's result, and the time that it spent without the compiled kernels.

    The caller adds up these times, because a worker's advice to install numba would not reach it.
    """
    times: list[float] = []
    token = lost_in_task.set(times)
    try:
        return function(*arguments), sum(times)
    finally:
        lost_in_task.reset(token)
