import _thread
import sys
import time

import pytest

from igraph_dualdwc.runtime.interrupts import interruptibly


def interrupted_at(step):
    """Run a job, with Ctrl-C at the given Python call or return. True if it got that far."""
    steps = iter(range(step))

    def interrupt(frame, event, argument):
        if next(steps, None) is None:
            raise KeyboardInterrupt

    try:
        sys.setprofile(interrupt)  # Python removes it when it raises
        interruptibly(lambda stop: time.sleep(0.002))
        sys.setprofile(None)
    except KeyboardInterrupt:
        return True
    return False


def test_ctrl_c_at_any_step_leaves_no_thread_stuck():
    threads = _thread._count()
    stopped = [interrupted_at(step) for step in range(300)]
    assert stopped[2] and not stopped[-1]
    deadline = time.monotonic() + 20
    while _thread._count() > threads and time.monotonic() < deadline:
        time.sleep(0.01)
    assert _thread._count() <= threads


def test_an_error_in_the_job_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        interruptibly(lambda stop: 1 / 0)


def test_where_no_thread_can_start_the_job_still_runs(monkeypatch):
    def refuse(*given):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr("_thread.start_new_thread", refuse)
    assert interruptibly(lambda stop: 7) == 7
