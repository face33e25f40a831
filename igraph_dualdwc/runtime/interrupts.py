"""Let Ctrl-C reach the caller while compiled code, which ignores it, is running."""

from __future__ import annotations

import _thread
import contextlib
import itertools
import queue
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

Result = TypeVar("Result")

# Windows cannot interrupt a wait that has no time-out, so waits are this short.
_TICK_SECONDS = 0.1
# A job counts as slow after two seconds.
_TICKS_UNTIL_SLOW = 20


def interruptibly(
    job: Callable[[Any], Result], if_slow: Callable[[], None] | None = None
) -> Result:
    """Run ``job`` on another thread, so that Ctrl-C reaches the caller at once.

    Compiled kernels and the compiler never check for signals. The job is passed an array of one
    element, which becomes 1 when the caller stops waiting; the job should then end by itself.
    ``if_slow`` is called once if the job takes more than two seconds.

    Futures, events and ``Thread.start`` take locks in Python code, where an interrupt can leave a
    lock held for ever. The raw thread and the queue that are used here are written in C.
    """
    stop = np.zeros(1, np.int32)
    outcome: queue.SimpleQueue[Result | BaseException] = queue.SimpleQueue()

    def work() -> None:
        try:
            outcome.put(job(stop))
        except BaseException as error:
            outcome.put(error)

    try:
        try:
            _thread.start_new_thread(work, ())
        except RuntimeError:  # threads are not available, as in a browser
            work()
        for tick in itertools.count():
            with contextlib.suppress(queue.Empty):
                result = outcome.get(timeout=_TICK_SECONDS)
                break
            if tick == _TICKS_UNTIL_SLOW and if_slow:
                if_slow()
    finally:
        stop[0] = 1
    if isinstance(result, BaseException):
        raise result
    return result
