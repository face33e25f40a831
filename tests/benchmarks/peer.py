"""Time a built binary of Chang and Qin's ``edge_connectivity_decomposition``."""

import itertools
import re
import subprocess
import tempfile
from pathlib import Path

import numpy as np

PATIENCE = 20


def k_edge_subgraphs(binary, G, k):
    """The seconds that it reports without I/O, and its sets; None if it takes too long."""
    adjacency = G.get_adjlist()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        sizes = [4, G.vcount(), 2 * G.ecount(), *map(len, adjacency)]
        np.array(sizes, np.uint32).tofile(folder / "b_degree.bin")
        np.fromiter(itertools.chain(*adjacency), np.uint32).tofile(folder / "b_adj.bin")
        times = []
        for extra in [], [], [], ["output"]:
            try:
                command = [binary, name, "kecc", str(k), *extra]
                report = subprocess.check_output(command, text=True, timeout=PATIENCE)
            except subprocess.TimeoutExpired:
                return None, None
            microseconds = re.search(r"excluding I/O: ([\d,]+)", report)[1]
            times.append(int(microseconds.replace(",", "")) / 1e6)
        lines = (folder / f"{k}-ECC.txt").read_text().splitlines()
    return min(times), [list(map(int, line.split())) for line in lines]
