"""Which modules may import which, and what importing the package loads."""

import ast
import re
from pathlib import Path

import pytest

import igraph_dualdwc as dwc

from .new_process import python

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


def test_importing_is_quiet_and_small_inputs_load_nothing_optional():
    script = """
        import itertools, sys, types, igraph, numpy
        before = set(sys.modules)
        import igraph_dualdwc as dwc
        from igraph_dualdwc.runtime import kernel_group
        # On a slow machine, the real clock could reach the time after which numba is due.
        clock = itertools.count(step=0.0002).__next__
        kernel_group.time = types.SimpleNamespace(process_time=clock, perf_counter=clock)
        upper = numpy.triu(numpy.random.default_rng(0).random((116, 116)) < 0.2)
        for _ in range(200):
            assert dwc.dual_dwc(upper | upper.T, upper | upper.T, 14)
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
