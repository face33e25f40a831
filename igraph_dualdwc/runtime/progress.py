"""A progress bar on standard error."""

from __future__ import annotations

import functools
import sys
import threading
from typing import Any

_TICK_SECONDS = 0.5
# The bar gives no estimate of the time left, since the iterations of a search differ in cost by
# orders of magnitude.
_FORMAT = "{desc}: {n_fmt}/{total_fmt} {unit} |{bar:12}| {elapsed}{postfix}"
_FORMAT_WITHOUT_TOTAL = "{desc}: {n_fmt} {unit}, {elapsed}{postfix}"


@functools.cache
def _bar_class() -> Any:
    """Return a subclass of tqdm's bar that leaves no trace in the process."""
    from tqdm import tqdm

    # tqdm's own lock fixes multiprocessing's start method, and its monitor thread never ends.
    bar = type("Bar", (tqdm,), {"monitor_interval": 0, "_lock": threading.RLock()})
    return bar


class Progress:
    """A context manager that shows finished work, with a clock that keeps running in between.

    Unless ``shown`` is true, its methods do nothing.
    """

    def __init__(self, shown: bool = False, title: str = "", unit: str = "") -> None:
        self._bar = None
        if shown and sys.stderr is not None:  # it is None in a program with no console
            self._bar = _bar_class()(
                desc=title, unit=unit, total=1, bar_format=_FORMAT, leave=False
            )
            self._finished = threading.Event()
            self._clock = threading.Thread(target=self._tick, args=(self._bar,), daemon=True)

    def _tick(self, bar: Any) -> None:
        while not self._finished.wait(_TICK_SECONDS):
            bar.refresh()

    def report(self, done: int, total: int | None, doing: str = "") -> None:
        """Show how much is done, out of ``total`` if that is known, with an optional remark."""
        if self._bar is not None:
            total_changed = self._bar.total != total
            self._bar.total = total
            self._bar.bar_format = _FORMAT_WITHOUT_TOTAL if total is None else _FORMAT
            self._bar.set_postfix_str(doing, refresh=False)
            was_redrawn = self._bar.update(done - self._bar.n)
            if total_changed and not was_redrawn:
                self._bar.refresh()

    def advance(self) -> None:
        """Count one more piece of work, where the total is not known."""
        if self._bar is not None:
            self.report(self._bar.n + 1, None)

    def __enter__(self) -> Progress:
        if self._bar is not None:
            self._clock.start()
        return self

    def __exit__(self, *exception: object) -> None:
        if self._bar is not None:
            self._finished.set()
            self._clock.join()
            self._bar.close()


SILENT = Progress()
