"""The package in someone else's process: global state, threads and spawned workers."""

import multiprocessing
import pickle
from concurrent.futures import ThreadPoolExecutor

import igraph as ig

import igraph_dualdwc as dwc

from .generators import planted_case
from .new_process import python


def test_no_call_touches_the_state_of_the_process(tmp_path):
    script = f"""
        import logging, multiprocessing, random, signal, sys, warnings
        import igraph, numpy
        import scipy.sparse  # numba loads it, and old releases add a filter of their own
        try:
            import matplotlib.pyplot
            matplotlib.pyplot.figure()
        except ImportError:
            matplotlib = None

        def state():
            return dict(
                filters=list(warnings.filters),
                logging=(logging.root.level, list(logging.root.handlers)),
                signals=[signal.getsignal(s) for s in (signal.SIGINT, signal.SIGTERM)],
                random=random.getstate(),
                numpy=(repr(numpy.random.get_state()), numpy.geterr()),
                matplotlib=matplotlib and dict(matplotlib.rcParams),
                start=multiprocessing.get_start_method(allow_none=True),
                recursion=sys.getrecursionlimit(),
            )

        before = state()
        sys.stderr = open({str(tmp_path / "bars")!r}, "w")
        import igraph_dualdwc as dwc
        G, H = dwc.datasets.block_model()
        G.write_edgelist({str(tmp_path / "g.txt")!r})
        dwc.read_layers({str(tmp_path / "g.txt")!r})
        torus = igraph.Graph.Lattice([21, 21])
        drawn = [torus.dual_dwc(torus, 4, method=m) for m in ("auto", "gomory_hu", "local_flow")]
        dwc.community_cores(G, H, 3)
        drawn += [G.dual_dwc(H, 5), G.dual_dwc_frontier(H, progress=True), dwc.compare(G, H, 3)]
        drawn += [dwc.pairwise([G, H], [G, H], 2)]
        drawn += [dwc.significance(G, H, 3, null=n, n_resamples=2) for n in ("relabel", "rewire")]
        drawn += [dwc.group_test([G, H], [G | H, G & H], 1, n_resamples=9)]
        for thing in drawn if matplotlib else ():
            thing.plot()
        after = state()
        print([key for key in before if before[key] != after[key]])
    """
    assert python(script) == "[]"


class Subclass(ig.Graph):
    pass


def test_subclasses_and_pickled_graphs():
    G = pickle.loads(pickle.dumps(Subclass.Full(4)))
    assert [type(g) for g in G.dual_dwc(G, 3).subgraphs()] == [Subclass, Subclass]


def test_threads(method):
    cases = [planted_case(seed, 30) for seed in range(4)] * 4
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda case: dwc.dual_dwc(*case, method=method), cases))
    assert found == [dwc.dual_dwc(*case) for case in cases]


def test_spawned_workers():
    cases = [planted_case(seed) for seed in range(3)]
    with multiprocessing.get_context("spawn").Pool(2) as pool:
        assert pool.starmap(dwc.dual_dwc, cases) == [dwc.dual_dwc(*case) for case in cases]
