"""Ctrl-C: let it stop work that does not heed it, and keep it from work that it would harm."""

from __future__ import annotations

import _thread
import contextlib
import itertools
import queue
import signal
import threading
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

import numpy as np

Result = TypeVar("Result")

_TICK_SECONDS = 0.1  # Windows cannot interrupt an endless wait
_TICKS_UNTIL_SLOW = 20  # after two seconds, a person wonders what is going on
# Ctrl-C, and the signals by which time-outs and job schedulers stop a program.
_STOPPING = [getattr(signal, s) for s in ("SIGINT", "SIGALRM", "SIGTERM") if hasattr(signal, s)]


@contextlib.contextmanager
def defer_signals() -> Iterator[None]:
    """Put off Ctrl-C until a brief call into igraph has ended.

    When igraph 1.0.0 is interrupted it leaves its clean-up stack behind, and its next error then
    crashes the process. With a handler that only records the signal, it runs to its end.
    """
    handlers: dict[int, Any] = {}
    if threading.current_thread() is threading.main_thread():  # no other thread gets signals
        handlers = {s: handler for s in _STOPPING if callable(handler := signal.getsignal(s))}
    caught: list[tuple[int, Any]] = []
    holding = True

    def record(number: int, frame: Any) -> None:
        if holding:
            caught.append((number, frame))
        else:  # the handlers are being put back
            handlers[number](number, frame)

    try:
        for number in handlers:
            signal.signal(number, record)
        yield
    finally:
        holding = False
        for number, handler in handlers.items():
            signal.signal(number, handler)
        for number, frame in caught:
            handlers[number](number, frame)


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
