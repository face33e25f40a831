"""Handle Ctrl-C around compiled code, which either ignores it or is damaged by it."""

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

# Windows cannot interrupt a wait that has no time-out, so waits are this short.
_TICK_SECONDS = 0.1
# A job counts as slow after two seconds.
_TICKS_UNTIL_SLOW = 20
# Ctrl-C, and the signals by which time-outs and job schedulers stop a program.
_STOP_SIGNALS = [
    getattr(signal, name) for name in ("SIGINT", "SIGALRM", "SIGTERM") if hasattr(signal, name)
]


@contextlib.contextmanager
def defer_signals() -> Iterator[None]:
    """Delay Ctrl-C and the other stop signals until a brief call into igraph has ended.

    When igraph 1.0.0 is interrupted it leaves its clean-up stack behind, and its next error then
    crashes the process. So each Python handler is replaced by one that only records the signal,
    and is restored and called afterwards. Python cannot see or restore a handler that C code has
    put in front of its own, so such a handler is lost; the manual lists this among the limits.
    """
    handlers: dict[int, Any] = {}
    if threading.current_thread() is threading.main_thread():  # no other thread gets signals
        for number in _STOP_SIGNALS:
            if callable(handler := signal.getsignal(number)):
                handlers[number] = handler
    caught: list[tuple[int, Any]] = []
    deferring = True

    def record(number: int, frame: Any) -> None:
        if deferring:
            caught.append((number, frame))
        else:  # the signal came while the handlers were being restored
            handlers[number](number, frame)

    try:
        for number in handlers:
            signal.signal(number, record)
        yield
    finally:
        deferring = False
        for number, handler in handlers.items():
            signal.signal(number, handler)
        for number, frame in caught:
            handlers[number](number, frame)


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
