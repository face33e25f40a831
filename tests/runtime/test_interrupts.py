"""Ctrl-C reaches the caller, and leaves the process sound."""

import _thread
import os
import sys
import textwrap
import time

import pytest

from igraph_dualdwc.runtime.interrupts import interruptibly

from ..new_process import python
from .test_compiler import QUICK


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
    deadline = time.monotonic() + 300  # this is reached only if a thread is stuck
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


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs POSIX timers")
@pytest.mark.parametrize(
    ("method", "side", "disable_jit"),
    [("local_flow", 1000, "0"), ("local_flow", 300, "1"), ("gomory_hu", 100, "1")],
)
def test_ctrl_c_stops_a_call_and_the_next_one_works(method, side, disable_jit):
    script = f"""
        import _thread, signal, time, igraph, igraph_dualdwc
        small, torus = igraph.Graph.Ring(9), igraph.Graph.Lattice([{side}, {side}])
        small.dual_dwc(small, 2, method="{method}")
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        signal.setitimer(signal.ITIMER_REAL, 0.3)
        try:
            while True:
                torus.k_edge_subgraphs(4, method="{method}")
        except KeyboardInterrupt:
            print(len(small.dual_dwc(small, 2, method="{method}")))
        while _thread._count():
            time.sleep(0.01)
    """
    assert python(QUICK + textwrap.dedent(script), NUMBA_DISABLE_JIT=disable_jit) == "9"


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs POSIX timers")
def test_ctrl_c_at_any_moment_leaves_igraph_sound():
    script = """
        import _thread, contextlib, signal, time, igraph, igraph_dualdwc
        G = igraph.Graph([(v, v + 1 if v % 3 < 2 else v - 2) for v in range(9000)])
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        for moment in range(1, 400):
            with contextlib.suppress(KeyboardInterrupt):
                signal.setitimer(signal.ITIMER_REAL, moment / 40_000)
                while True:
                    G.k_edge_subgraphs(2)
        with contextlib.suppress(igraph.InternalError):
            G.get_eid(0, 5)
        while _thread._count():
            time.sleep(0.01)
        print(len(G.k_edge_subgraphs(2)))
    """
    assert python(QUICK + textwrap.dedent(script), NUMBA_DISABLE_JIT="1") == "3000"
