"""Call a group of kernels, and decide when compiling them is worth its cost."""

from __future__ import annotations

import contextvars
import time
from typing import Any

import numpy as np

from . import compiler
from .kernels import Kernel, as_memoryview

#: Importing numba and loading kernels from its cache take about this long together.
LOAD_SECONDS = 0.9
# The first tasks of a call are slow for reasons that do not last, so a forecast waits this long.
_MIN_SECONDS_FOR_FORECAST = 0.25
#: While a worker runs a task, this list collects the times that it reports to the calling process.
lost_in_task: contextvars.ContextVar[list[float]] = contextvars.ContextVar("lost_in_task")


class KernelGroup:
    """The entry kernels that one algorithm calls. They are compiled together or not at all."""

    def __init__(self, *entries: Kernel, compile_seconds: float) -> None:
        self._entries = entries
        #: About how long the first compile takes.
        self.compile_seconds = compile_seconds
        #: How long this process has spent, in all its calls, on work that the compiled kernels
        #: would have done faster. A `Stopwatch` adds to it. A worker process has its own count.
        self.uncompiled_seconds = 0.0

    @property
    def compiled(self) -> bool:
        return self._entries[0] in compiler.COMPILER.ready

    def compile(self) -> bool:
        """Compile the kernels, or load them from the cache. Return False if numba is unusable."""
        return compiler.COMPILER.compile(*self._entries)

    def compile_if_worthwhile(self, seconds_ahead: float = 0.0) -> bool:
        """Compile or load the kernels once doing without them costs as much as getting them.

        The cost of doing without is the time spent so far, and ``seconds_ahead`` of work that is
        known to follow. This is the break-even rule of the ski rental problem. On the time spent
        alone, it makes a program take at most about twice as long as it would with the better
        choice made at its start.

        Return whether the kernels are compiled.
        """
        if self.compiled:
            return True
        seconds = self.uncompiled_seconds + seconds_ahead
        if seconds < LOAD_SECONDS:
            return False
        if seconds >= self.compile_seconds or compiler.COMPILER.is_cached(*self._entries):
            return self.compile()
        return False

    def call(self, entry: Kernel, *arguments: Any) -> Any:
        """Call a kernel with numpy arrays: compiled if it is loaded, and interpreted if not."""
        compiled = compiler.COMPILER.ready.get(entry)
        if compiled is None:
            return interpret(entry, *arguments)
        try:
            return compiled(*arguments)
        except TypeError:  # numba refuses a read-only array before the kernel starts
            return compiled(*map(_writable, arguments))


def interpret(entry: Kernel, *arguments: Any) -> Any:
    """Call a kernel as ordinary Python, with memoryviews in place of its numpy arrays."""
    return entry(*map(_for_interpreter, arguments))


def _for_interpreter(argument: Any) -> Any:
    if isinstance(argument, tuple):  # a named tuple of arrays
        return type(argument)(*map(_for_interpreter, argument))
    return as_memoryview(argument) if isinstance(argument, np.ndarray) else argument


def _writable(argument: Any) -> Any:
    """Copy the read-only arrays that joblib gives a worker, since numba types them differently."""
    if isinstance(argument, np.ndarray):
        return argument if argument.flags.carray else np.array(argument)
    if isinstance(argument, tuple):  # a named tuple of arrays
        return type(argument)(*map(_writable, argument))
    return argument


class Stopwatch:
    """Times one piece of work that is done without a group's compiled kernels.

    It reads the processor time, since a busy machine slows loading as much as it slows the work.
    """

    def __init__(self, kernels: KernelGroup) -> None:
        self._kernels = kernels
        self._last_reading = time.process_time()

    def record(self) -> None:
        """Count the time since the last record as lost, unless the kernels are loaded by now."""
        if self._kernels.compiled:
            return
        now = time.process_time()
        seconds, self._last_reading = now - self._last_reading, now
        self._kernels.uncompiled_seconds += seconds
        if (task_times := lost_in_task.get(None)) is not None:
            task_times.append(seconds)
        else:
            compiler.COMPILER.count_lost_time(seconds)


class Forecast:
    """The time that a series of similar tasks will still lose without the compiled kernels.

    It is judged by what the finished tasks have lost, so it leaves out any work that the kernels
    would not speed up. It is sent to the workers with each task, so that they too load them early.
    """

    def __init__(self) -> None:
        self.restart()

    def restart(self) -> None:
        """Begin a new series."""
        self.seconds_ahead = 0.0
        #: The time lost until the first update, and how much was done by then.
        self._first_update: tuple[float, int] | None = None

    def update(self, done: int, total: int) -> None:
        """Record progress. Timing starts at the first update, which leaves out any warming up."""
        lost = compiler.COMPILER.lost_seconds
        if self._first_update is None:
            self._first_update = lost, done
        lost_at_start, done_at_start = self._first_update
        if done > done_at_start and lost - lost_at_start >= _MIN_SECONDS_FOR_FORECAST:
            self.seconds_ahead = (lost - lost_at_start) * (total - done) / (done - done_at_start)
