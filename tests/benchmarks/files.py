"""From a file to an answer, each time in a fresh process."""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from .measure import PLAIN, verdict
from .shapes import social

# The yardstick only parses the file with Arrow, and numbers its vertices.
YARDSTICK = """
import pyarrow as pa, pyarrow.csv as csv
table = csv.read_csv(
    path,
    csv.ReadOptions(column_names=list("uvl" if named else "luvw"), skip_rows=int(named)),
    csv.ParseOptions(delimiter="," if named else " "),
    csv.ConvertOptions(column_types=dict.fromkeys("uv", pa.string())),
)
pa.chunked_array(table["u"].chunks + table["v"].chunks).dictionary_encode()
"""
SOLVE = """
from igraph_dualdwc.cli import main
assert main(["solve", path, "-k", "6", "--connected", "1", "--dense", "2", "--json"]) == 0
"""
READ = "import igraph_dualdwc as dwc; assert len(dwc.read_layers(path)) == 2"
IMPORTS = "import igraph_dualdwc.cli, pyarrow.csv, pyarrow.compute"
# getrusage would count the parent's memory at the fork.
PEAK = "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"


def write_social(path, named, scale):
    """In shuffled rows: a CSV of names, or bare ``layer u v w``. Returns their number."""
    *graphs, _ = social(scale)
    layers = [np.c_[np.full(g.ecount(), i), g.get_edgelist()] for i, g in enumerate(graphs, 1)]
    rows = np.random.default_rng(0).permutation(np.concatenate(layers))
    form = "user{1},user{2},{0}\n" if named else "{0} {1} {2} 1\n"
    with open(path, "w") as file:
        file.write("source,target,layer\n" if named else "")
        for block in np.array_split(rows, 100):
            file.writelines(map(form.format, *block.T.tolist()))
    return len(rows)


def run(script, path, named, runs=1):
    """The least seconds from start to end, the peak bytes, and what was printed."""
    code = f"path, named = {str(path)!r}, {named}\n{script}\n{PEAK}"
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        done = subprocess.run([sys.executable, "-c", code], capture_output=True, check=True)
        times.append(time.perf_counter() - start)
    *printed, peak = done.stdout.decode().splitlines()
    return min(times), 1024 * int(peak), printed


def reading(options):
    """From social's file; growth is in time and in memory, from a tenth of the rows"""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "social.txt")
        base = run(IMPORTS, path, False)[1]
        for named in True, False:
            works = {
                "solve": (SOLVE, 3),
                "read_layers": (READ, 3.5),
                "solve, plain": (PLAIN + SOLVE, 8),
            }
            write_social(path, named, options.scale / 10)
            small = {work: run(script, path, named) for work, (script, _) in works.items()}
            rows, runs = write_social(path, named, options.scale), 3 if options.scale <= 1 else 1
            yardstick, answers = run(YARDSTICK, path, named, runs)[0], []
            for work, (script, target) in works.items():
                seconds, peak, printed = run(script, path, named, runs)
                answers += map(json.loads, printed)
                memory = (peak - base) / rows
                ratio = seconds / yardstick
                yield {
                    "file": "CSV of names" if named else "layer u v w",
                    "work": work,
                    "seconds": seconds,
                    "yardsticks": f"{ratio:.2f} {verdict(ratio, target)}",
                    "bytes a row": f"{memory:.0f} {verdict(memory, 100)}",
                    "growth": f"{seconds / small[work][0]:.1f}, {peak / small[work][1]:.1f}",
                }
            assert answers[0] == answers[1] and answers[0]["size"] > 0
