"""Time built binaries of Chang and Qin's ``edge_connectivity_decomposition`` and ECo-Decompose."""

import contextlib
import itertools
import re
import subprocess
import tempfile
from pathlib import Path

import numpy as np

PATIENCE = 20


@contextlib.contextmanager
def _saved(G):
    adjacency = G.get_adjlist()
    with tempfile.TemporaryDirectory() as name:
        sizes = [4, G.vcount(), 2 * G.ecount(), *map(len, adjacency)]
        np.array(sizes, np.uint32).tofile(Path(name, "b_degree.bin"))
        np.fromiter(itertools.chain(*adjacency), np.uint32).tofile(Path(name, "b_adj.bin"))
        yield name


def _seconds(*command, patience=PATIENCE):
    """What it reports for itself, without I/O."""
    report = subprocess.check_output(command, text=True, timeout=patience)
    return int(re.findall(r"excluding I/O: ([\d,]+)", report)[-1].replace(",", "")) / 1e6


def k_edge_subgraphs(binary, G, k):
    """Its seconds and its sets; None if it takes too long."""
    with _saved(G) as name:
        try:
            times = [_seconds(binary, name, "kecc", str(k), *x) for x in ([], [], [], ["output"])]
        except subprocess.TimeoutExpired:
            return None, None
        lines = Path(name, f"{k}-ECC.txt").read_text().splitlines()
    return min(times), [list(map(int, line.split())) for line in lines]


def decomposition(binary, G):
    """The seconds of the quicker of its two algorithms."""
    with _saved(G) as name:
        methods = ["eco-decompose-dcs", "eco-decompose-buso"][: 1 + (G.ecount() < 10**6)] * 2
        return min(_seconds(binary, "-g", name, "-a", method, patience=300) for method in methods)
