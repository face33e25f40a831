"""The order of imports, and manners in someone else's process."""

import ast
import multiprocessing
import os
import pickle
import re
import subprocess
import sys
import textwrap
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import igraph as ig
import pytest

import igraph_dualdwc as dwc

from .generators import planted_case

# A module may import from its own entry and from those after it.
ORDER = (
    "__main__ __init__ cli plugin layers analysis baselines api results heuristics solver "
    "connectivity io report datasets network igraph_workarounds runtime docstrings _version"
)


IO_ORDER = "__init__ reader advice meaning side_tables formats tables source errors"


@pytest.mark.parametrize(("folder", "order"), [("", ORDER), ("io", IO_ORDER)], ids=["top", "io"])
def test_imports_run_one_way(folder, order):
    root, order = Path(dwc.__file__).parent / folder, order.split()
    for path in root.rglob("*.py"):
        parts = path.relative_to(root).with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level == len(parts):
                for name in [node.module] if node.module else [alias.name for alias in node.names]:
                    assert order.index(name.split(".")[0]) > order.index(parts[0]), (path, name)


@pytest.mark.parametrize("folder", ["solver", "heuristics", "connectivity", "io"])
def test_algorithms_and_readers_know_nothing_of_reports(folder):
    for path in (Path(dwc.__file__).parent / folder).rglob("*.py"):
        assert "..report" not in path.read_text("utf-8"), path


def test_no_module_reaches_for_anothers_private_attributes():
    # A named tuple's and a notebook's protocols, and what igraph offers for reading its C graph.
    allowed = {"_replace", "_asdict", "_fields", "_repr_html_", "_raw_pointer", "_igraph"}
    for path in Path(dwc.__file__).parent.rglob("*.py"):
        nodes = [*ast.walk(ast.parse(path.read_text("utf-8")))]
        used = [node for node in nodes if isinstance(node, ast.Attribute)]
        own = {node.attr for node in used if ast.unparse(node.value) == "self"}
        own |= {node.name for node in nodes if isinstance(node, ast.FunctionDef)}
        own |= {node.target.id for node in nodes if hasattr(getattr(node, "target", 0), "id")}
        used += [node for node in nodes if isinstance(node, ast.alias)]
        names = {node.attr if isinstance(node, ast.Attribute) else node.name for node in used}
        private = {name for name in names if name.startswith("_") and not name.endswith("__")}
        assert private <= own | allowed | {"_thread"}, path


def test_attributes_that_are_named_in_strings_exist():
    """Renaming an attribute leaves such a string behind, and nothing else would notice."""
    text = "".join(path.read_text("utf-8") for path in Path(dwc.__file__).parent.rglob("*.py"))
    in_strings = r'"(\w+)" (?:not )?in vars\(|(?:__dict__|vars\(\w+\))(?:\.\w+\(|\[)"(\w+)"'
    names = {"".join(groups) for groups in re.findall(in_strings, text)}
    names |= set(re.findall(r'attr\((?:self|other), "(\w+)"', text))
    assert names and names <= set(re.findall(r"(?:def |self\.)(\w+)", text))


def python(script, **env):
    done = subprocess.run(
        [sys.executable, "-c", textwrap.dedent(script)],
        capture_output=True,
        text=True,
        env={**os.environ, **env},
        timeout=300,
    )
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.strip()


def test_importing_is_quiet_and_small_inputs_load_nothing_optional():
    script = """
        import sys, igraph, numpy
        before = set(sys.modules)
        import igraph_dualdwc as dwc
        from igraph_dualdwc.connectivity.local_flow import KERNELS
        upper = numpy.triu(numpy.random.default_rng(0).random((116, 116)) < 0.2)
        for _ in range(200):
            assert dwc.dual_dwc(upper | upper.T, upper | upper.T, 14)
            # On a slow machine these calls may add up to the 0.9 s after which numba is due.
            if KERNELS.uncompiled_seconds > 0.8:
                break
        print({name.split(".")[0] for name in set(sys.modules) - before}
              - set(sys.stdlib_module_names) - {"numpy", "cython_runtime"} - before)
    """
    loaded = ast.literal_eval(python(script))
    assert {name for name in loaded if not name.startswith("_")} == {"igraph_dualdwc"}


def test_a_solve_loads_neither_readers_nor_analyses_nor_pictures():
    script = """
        import sys, igraph, igraph_dualdwc as dwc
        assert str(igraph.Graph.Full(4).dual_dwc(igraph.Graph.Ring(4), 2))
        assert set(dwc.__all__) <= set(dir(dwc)) and not hasattr(dwc, "nothing")
        print([name for name in sys.modules if name.startswith("igraph_dualdwc.")])
    """
    parts = {part for name in ast.literal_eval(python(script)) for part in name.split(".")}
    assert "solver" in parts
    assert not parts & {"io", "analysis", "baselines", "cli", "charts", "figures", "subgraph_plots"}


def test_importing_again_and_names_that_are_taken():
    script = """
        import importlib, pickle, sys, igraph
        igraph.Graph.dual_coreness = theirs = lambda graph: "theirs"
        import igraph_dualdwc as dwc
        G = igraph.Graph.Full(3)
        saved = pickle.dumps(G.dual_dwc(G, 2))
        assert importlib.reload(dwc).dual_dwc(G, G, 2) == pickle.loads(saved)
        for name in [name for name in sys.modules if name.startswith("igraph_dualdwc")]:
            del sys.modules[name]
        import igraph_dualdwc as dwc
        assert G.dual_dwc(G, 2) == dwc.dual_dwc(G, G, 2) == pickle.loads(saved)
        print(G.dual_coreness(), dwc.dual_coreness(G, G, 2))
    """
    assert python(script) == "theirs [2, 2, 2]"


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
