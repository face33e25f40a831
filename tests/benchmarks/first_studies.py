"""What a new user waits for: whole studies on a plain install, and with an empty numba cache."""

import os
import pickle
import tempfile
from pathlib import Path

import igraph_dualdwc as dwc

from .. import networks as public
from ..conftest import SHARED
from .choosing import LOAD_KERNELS
from .measure import PLAIN, beside, in_new_process
from .spinning import brain_of_400_regions


def timer(function, *arguments, **options):
    """Return a function that times this call in a new process, which checks its answer too."""
    expected = function(*arguments, **options)
    job = pickle.dumps((function, arguments, options, (expected.statistic, expected.pvalue)))

    def seconds(n_jobs=None, before="", loaded=False, empty_cache=False):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "job")
            path.write_bytes(job)
            setup = [
                f"{before}import pickle, igraph_dualdwc as dwc",
                f"function, arguments, options, expected = pickle.load(open({str(path)!r}, 'rb'))",
                LOAD_KERNELS if loaded else "",
            ]
            timed = [
                f"result = function(*arguments, **options, n_jobs={n_jobs})",
                "assert (result.statistic, result.pvalue) == expected",
            ]
            env = {**os.environ, "NUMBA_CACHE_DIR": folder} if empty_cache else None
            return in_new_process("\n".join(setup), "\n".join(timed), env)

    return lambda runs=2, **conditions: min(seconds(**conditions) for _ in range(runs))


def first_studies(options):
    """group_test on 101 children at k = 14, and 999 spins over all k at 400 regions"""
    if not SHARED:
        return
    groups = (public.brains(SHARED / "data", group) for group in ("td", "asd"))
    study = timer(dwc.group_test, *groups, 14)
    loaded, empty = study(loaded=True), study(empty_cache=True)
    yield beside("the children, cache empty", empty, "kernels loaded", loaded, most=6)
    two_jobs = study(n_jobs=2, empty_cache=True)
    yield beside("the same with two jobs", two_jobs, "one job", empty, most=1.15)
    plain = study(before=PLAIN)
    yield beside("the children, plain install", plain, "kernels loaded", loaded, most=12)

    G, H, spin = brain_of_400_regions()
    for name, weights in ("degrees", None), ("strengths", True):
        spins = timer(dwc.significance, G, H, "all", weights=weights, **spin)
        full, empty = spins(n_jobs=2), spins(n_jobs=2, empty_cache=True, runs=1)
        work = f"spins by {name}, two jobs, cache empty"
        yield beside(work, empty, "cache full", full, most=2.2)
