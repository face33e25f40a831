"""The permutation tests."""

import functools
import subprocess
import sys

import numpy as np

import igraph_dualdwc as dwc
from igraph_dualdwc.analysis.resampling.rewiring import SwapChain
from igraph_dualdwc.network.align import Network

from .. import networks as public
from ..conftest import SHARED
from .files import PEAK
from .measure import beside, best_of

LARGE_COHORT = """
import numpy as np, igraph_dualdwc as dwc
def group(seed):
    rng = np.random.default_rng(seed)
    for _ in range({subjects} // 2):
        upper = np.triu(rng.random((400, 400)) < 0.05, 1)
        yield upper | upper.T
dwc.group_test(group(0), group(1), 10, n_resamples=999)
"""


def tests(options):
    """significance and group_test, on one core unless stated"""
    if not SHARED:
        return
    layers, _ = public.load(SHARED / "data", "sanremo2016")
    G, H = layers[2], layers[1]
    solve = best_of(lambda: G.dual_dwc(H, 5))[0]
    draw = best_of(lambda: dwc.significance(G, H, 5, n_resamples=300))[0] / 300
    yield beside("a relabel draw, sanremo2016", draw, "dual_dwc", solve, most=0.5)

    edges = Network.of(G, H).multiplex.layers[1]
    steps = SwapChain(H.vcount(), edges, np.random.default_rng(0), 999).steps
    rewired = functools.partial(dwc.significance, G, H, 5, null="rewire")
    few, many = (best_of(functools.partial(rewired, n_resamples=n), 2, 20)[0] for n in (1, 21))
    theirs = best_of(lambda: H.copy().rewire(steps))[0]
    yield beside(f"a rewire draw, {steps:,} steps", (many - few) / 20, "igraph", theirs, most=0.2)

    td, asd = (public.brains(SHARED / "data", group) for group in ("td", "asd"))
    everyone = td + asd
    pairs = best_of(lambda: dwc.pairwise(everyone, everyone, 14), budget=6)[0]
    seconds = best_of(lambda: dwc.group_test(td, asd, 14), budget=6)[0]
    yield beside("group_test, 101 children", seconds, "pairwise", pairs, most=1.5)

    long = functools.partial(dwc.significance, G, H, 5, n_resamples=int(60 / draw))
    (one, alone), (two, spread) = (best_of(functools.partial(long, n_jobs=n), 1) for n in (1, 2))
    assert alone == spread
    yield beside("relabelling on two cores", two, "one core", one, most=0.65)


def cohort(options):
    """group_test on 1,000 subjects of 400 regions, in gigabytes"""
    script = LARGE_COHORT.format(subjects=int(1000 * options.scale)) + PEAK
    seconds, peak = best_of(lambda: subprocess.check_output([sys.executable, "-c", script]), 1)
    yield beside(f"peak memory, in {seconds:.0f} s", int(peak) / 2**20, "the limit", 2, most=1)
