"""When compiling pays: once a call would otherwise spend about as long as that takes."""

from __future__ import annotations

import time

from .compiler import Kernels

# Importing numba and loading kernels from its cache take about this long together.
LOAD_SECONDS = 0.9
# The first steps of a call are slow for reasons that do not last, so no forecast rests on less.
_SECONDS_FOR_A_FORECAST = 0.25


class Budget:
    """The clock of one call. It goes with the call's tasks to workers, so it is a wall clock."""

    def __init__(self) -> None:
        self._began = self._last_step = time.time()
        self._ahead = 0.0

    def restart(self) -> None:
        """Count from now: what came before says nothing of the work to come."""
        Budget.__init__(self)

    def forecast(self, done: int, total: int) -> None:
        """Take note that so many of the call's like steps are done."""
        self._last_step = time.time()
        spent = self._last_step - self._began
        if done and spent >= _SECONDS_FOR_A_FORECAST:
            self._ahead = spent * (total - done) / done

    @property
    def seconds(self) -> float:
        """How long the call is likely to go on.

        With no forecast, the step in hand is taken to need as long again as it has had. Then a
        call never takes over twice as long as with the better choice made at the start.
        """
        return max(self._ahead, time.time() - self._last_step)


def compile_if_repaid(kernels: Kernels, seconds: float, compile_seconds: float) -> bool:
    """Whether the kernels are compiled, now or from before, given the work that is ahead."""
    if kernels.compiled or seconds < LOAD_SECONDS:
        return kernels.compiled
    return (seconds >= compile_seconds or kernels.cached()) and kernels.compile()
