"""What ``method="auto"`` costs in a fresh process, beside the choices that it could have made."""

import functools
import os
import pickle
import tempfile
from pathlib import Path

import igraph_dualdwc as dwc

from .measure import PLAIN, beside, best_of, in_new_process
from .shapes import SHAPES, connectome, weighted_random

BOTH = "weights=True, capacity=True"


def fresh(graphs, call, before="", method="auto", empty_cache=False):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "graphs")
        path.write_bytes(pickle.dumps(graphs))
        setup = (
            f"import pickle, igraph_dualdwc as dwc; G, H = pickle.load(open({str(path)!r}, 'rb'))"
        )
        env = {**os.environ, "NUMBA_CACHE_DIR": folder} if empty_cache else None
        return in_new_process(before + setup, f"dwc.{call[:-1]}, method={method!r})", env)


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
