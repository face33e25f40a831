"""Clocks and gauges."""

import _thread
import contextlib
import gc
import signal
import subprocess
import sys
import time
import tracemalloc
from unittest import mock

from igraph_dualdwc.runtime import compiler

# Put before a script, this makes it run as on an install with no extras.
PLAIN = "import sys; sys.modules.update(dict.fromkeys(['numba', 'pyarrow', 'matplotlib']))\n"


def best_of(call, runs=5, budget=3.0):
    """The shortest of several runs, and the result. Slow calls stop repeating at the budget."""
    times = []
    while len(times) < runs and sum(times) < budget:
        gc.collect()
        start = time.perf_counter()
        result = call()
        times.append(time.perf_counter() - start)
    return min(times), result


def floor(*graphs):
    return best_of(lambda: [graph.coreness() for graph in graphs])[0]


def peak_bytes(call):
    """The most that Python, numpy and numba hold at once. igraph's own memory is not seen."""
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def without_numba():
    return mock.patch.object(compiler, "COMPILER", compiler.Compiler(usable=False))


def ctrl_c_delay(call, after):
    """How long ``call`` runs on when it is interrupted ``after`` so many seconds."""
    threads = _thread._count()
    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    start = time.perf_counter()
    signal.setitimer(signal.ITIMER_REAL, after)
    with contextlib.suppress(KeyboardInterrupt):
        while True:
            call()
    delay = time.perf_counter() - start - after
    signal.signal(signal.SIGALRM, previous)
    while _thread._count() > threads:  # let the kernel wind down before anything else is timed
        time.sleep(0.01)
    return delay


def in_new_process(setup, timed, env=None):
    script = f"import time\n{setup}\nt = time.perf_counter()\n{timed}\nprint(time.perf_counter()-t)"
    return float(subprocess.check_output([sys.executable, "-c", script], env=env))


def verdict(value, most=None, least=None):
    met = value <= most if least is None else value >= least
    return f"{'<=' if least is None else '>='} {most or least:g} {'met' if met else 'MISSED'}"


def beside(work, seconds, other, theirs, **target):
    ratio = seconds / theirs if "least" not in target else theirs / seconds
    return {
        "work": work,
        "seconds": f"{seconds:.3g}",
        "beside": other,
        "its seconds": f"{theirs:.3g}",
        "ratio": f"{ratio:,.2f}" if ratio < 100 else f"{ratio:,.0f}",
        "target": verdict(ratio, **target) if target else "",
    }
