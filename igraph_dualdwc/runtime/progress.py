"""Progress on standard error."""

from __future__ import annotations

import functools
import sys
import threading
from typing import Any

_TICK_SECONDS = 0.5
# No estimate of the time left: steps of a search differ in cost by orders of magnitude.
_FORMAT = "{desc}: {n_fmt}/{total_fmt} {unit} |{bar:12}| {elapsed}{postfix}"
_FORMAT_WITH_NO_END = "{desc}: {n_fmt} {unit}, {elapsed}{postfix}"


@functools.cache
def _bar_class() -> Any:
    from tqdm import tqdm

    # tqdm's own lock fixes multiprocessing's start method, and its monitor thread never ends.
    bar = type("Bar", (tqdm,), {"monitor_interval": 0, "_lock": threading.RLock()})
    return bar


class Progress:
    """A bar that counts finished work, with a clock that runs on during a long step."""

    def __init__(self, shown: bool = False, title: str = "", unit: str = "") -> None:
        self._bar = None
        if shown and sys.stderr is not None:  # a program with no console has none
            self._bar = _bar_class()(
                desc=title, unit=unit, total=1, bar_format=_FORMAT, leave=False
            )
            self._over = threading.Event()
            self._clock = threading.Thread(target=self._tick, args=(self._bar,), daemon=True)

    def _tick(self, bar: Any) -> None:
        while not self._over.wait(_TICK_SECONDS):
            bar.refresh()

    def report(self, done: int, total: int | None, doing: str = "") -> None:
        if self._bar is not None:
            first = self._bar.total != total
            self._bar.total = total
            self._bar.bar_format = _FORMAT_WITH_NO_END if total is None else _FORMAT
            self._bar.set_postfix_str(doing, refresh=False)
            if not self._bar.update(done - self._bar.n) and first:
                self._bar.refresh()

    def advance(self) -> None:
        """Count one more step of work whose end is not known."""
        if self._bar is not None:
            self.report(self._bar.n + 1, None)

    def __enter__(self) -> Progress:
        if self._bar is not None:
            self._clock.start()
        return self

    def __exit__(self, *exception: object) -> None:
        if self._bar is not None:
            self._over.set()
            self._clock.join()
            self._bar.close()


SILENT = Progress()
