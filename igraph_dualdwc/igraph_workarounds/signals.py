"""Keep Ctrl-C out of igraph's C code.

When igraph is interrupted it leaves its clean-up stack behind, and its next error then crashes the
process.

Needed by: igraph 1.0.0. This module can go when the oldest supported igraph survives an interrupt.
"""

from __future__ import annotations

import contextlib
import signal
import threading
from collections.abc import Iterator
from typing import Any

# Ctrl-C, and the signals by which time-outs and job schedulers stop a program.
_STOP_SIGNALS = [
    getattr(signal, name) for name in ("SIGINT", "SIGALRM", "SIGTERM") if hasattr(signal, name)
]
# This many looks at an edge take a fraction of a second, so that Ctrl-C can wait for them.
_MAX_STEPS_TO_DEFER = 10**7


@contextlib.contextmanager
def defer_signals(steps: float = 0) -> Iterator[None]:
    """Delay Ctrl-C and the other stop signals until a brief call into igraph has ended.

    Each Python handler is replaced by one that only records the signal, and is restored and called
    afterwards. Python cannot see or restore a handler that C code has put in front of its own, so
    such a handler is lost.

    For a call that can be slow, ``steps`` estimates how many times it will look at an edge. A slow
    call is left interruptible despite the risk, because the user could otherwise wait for minutes.
    """
    handlers: dict[int, Any] = {}
    gets_signals = threading.current_thread() is threading.main_thread()
    if gets_signals and steps <= _MAX_STEPS_TO_DEFER:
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
        # Every handler runs, in the order of the signals, even if an earlier one raises an error.
        with contextlib.ExitStack() as pending:
            for number, frame in reversed(caught):
                pending.callback(handlers[number], number, frame)
