"""Wait for work that does not heed Ctrl-C, in a way that does."""

from __future__ import annotations

import _thread
import contextlib
import itertools
import queue
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

Result = TypeVar("Result")

_TICK_SECONDS = 0.1  # Windows cannot interrupt an endless wait
_TICKS_UNTIL_SLOW = 20


def interruptibly(
    job: Callable[[Any], Result], if_slow: Callable[[], None] | None = None
) -> Result:
    """Run ``job`` on a thread, since compiled code and the compiler take no interrupts.

    The caller only waits, so it takes the interrupt at once. The job then finds the ``stop`` flag
    that it was given raised, and winds down by itself. Futures, events and ``Thread.start`` take
    locks in Python code, where an interrupt can leave one held and the thread stuck; hence the raw
    thread and the queue, which are C.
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
        except RuntimeError:  # no threads to be had, as in a browser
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
