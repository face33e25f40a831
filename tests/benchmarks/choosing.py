"""What ``method="auto"`` costs in a fresh process, beside the choices that it could have made."""

import functools
import os
import pickle
import tempfile
from pathlib import Path

import igraph_dualdwc as dwc

from .measure import PLAIN, beside, best_of, floor, in_new_process
from .shapes import SHAPES, connectome, weighted_random

BOTH = "weights=True, capacity=True"
LOAD_KERNELS = "G_ = dwc.datasets.block_model()[0]; G_.dual_dwc(G_, 1, method='local_flow')"


def fresh(graphs, call, before="", method="auto", empty_cache=False, repeats=1, warm=False):
    """The seconds that so many repeats of a call take in a new process."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "graphs")
        path.write_bytes(pickle.dumps(graphs))
        setup = (
            f"import pickle, igraph_dualdwc as dwc; G, H = pickle.load(open({str(path)!r}, 'rb'))"
        )
        if warm:
            setup += f"\n{LOAD_KERNELS}"
        env = {**os.environ, "NUMBA_CACHE_DIR": folder} if empty_cache else None
        timed = f"for _ in range({repeats}): dwc.{call[:-1]}, method={method!r})"
        return in_new_process(before + setup, timed, env)


def one_call(options):
    """One dual_dwc in a fresh process, with numba's cache full"""
    problems = {"block model": (*dwc.datasets.block_model(), 5)}
    for name in "social", "unrelated", "geometric", "ring", "regular", "torus":
        problems[name] = SHAPES[name](options.scale)
    for name, (G, H, k) in problems.items():

        def time(before="", G=G, H=H, k=k):
            return fresh((G, H), f"dual_dwc(G, H, {k})", before)

        seconds, earlier = [], []
        for _ in range(3):
            seconds.append(time())
            if options.earlier:
                earlier.append(time(f"import sys; sys.path.insert(0, {options.earlier!r})\n"))
        yield beside(name, min(seconds), "floor", floor(G, H))
        if earlier:
            yield beside(name, min(seconds), "the earlier release", min(earlier), most=1.1)


def loops(options):
    """A loop of dual_dwc on the block model in a fresh process"""
    for k in 5, 9:
        time = functools.partial(fresh, dwc.datasets.block_model(), f"dual_dwc(G, H, {k})")
        seconds, loaded = (min(time(repeats=1000, warm=w) for _ in range(3)) for w in (False, True))
        yield beside(f"1,000 calls, k = {k}, cache full", seconds, "kernels loaded", loaded, most=4)
    # Both fixed choices take time in proportion to the calls, so one run of each is enough.
    plain_call = time(PLAIN, repeats=1000) / 1000
    compiling = time(method="local_flow", empty_cache=True)
    # The worst case is a loop that ends just after it has compiled.
    for share in 0.25, 1.2, 4:
        calls = int(share * compiling / plain_call)
        better = min(calls * plain_call, compiling + calls * loaded / 1000)
        seconds = time(repeats=calls, empty_cache=True)
        yield beside(
            f"{calls:,} calls, k = 9, cache empty", seconds, "the better choice", better, most=2
        )


def first_run(options):
    """The first run ever with numba, whose cache is empty"""
    for work, graphs, call in (
        ("social", SHAPES["social"](options.scale)[:2], "k_edge_subgraphs(G, 6)"),
        ("block model", dwc.datasets.block_model(), "significance(G, H, 5)"),
        ("torus", SHAPES["torus"](options.scale)[:2], "dual_dwc(G, H, 4)"),
        ("connectome", connectome(200), f"dual_dwc_frontier(G, H, {BOTH})"),
    ):
        work = f"{call.partition('(')[0]}, {work}"
        auto, never = fresh(graphs, call, empty_cache=True), fresh(graphs, call, PLAIN)
        if never < 10:
            yield beside(work, auto, "a plain install", never, most=1.3)
        else:
            at_once = fresh(graphs, call, method="local_flow", empty_cache=True)
            yield beside(work, auto, "the better choice", min(never, at_once), most=2)


def weighted_frontier(options):
    """The frontier with weights and capacities, once numba's cache is full"""
    graphs, call = connectome(200), f"dual_dwc_frontier(G, H, {BOTH})"
    auto, flows = (fresh(graphs, call, method=method) for method in ("auto", "local_flow"))
    yield beside("connectome, fresh process", auto, "local_flow", flows, most=2)
    frontier = functools.partial(dwc.dual_dwc_frontier, weights=True, capacity=True)
    small, large = (
        best_of(functools.partial(frontier, *weighted_random(edges)))[0] for edges in (5000, 50_000)
    )
    yield beside("weighted_random, 50,000 edges", large, "5,000 edges", small, most=30)
