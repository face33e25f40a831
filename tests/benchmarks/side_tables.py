"""Matching a table's rows with a million vertices."""

import functools
import random
import tempfile
from pathlib import Path

from igraph_dualdwc.io.side_tables.vertex_tables import read_layout
from igraph_dualdwc.network.lookup import Items

from .measure import best_of, verdict


def shuffled_tables(n, path):
    """Return each kind of table. Vertex i is at x = i + 0.5."""
    ids = random.Random(0).sample(range(n), n)
    path.write_text("id,x,y\n" + "".join(f"{i},{i}.5,0.5\n" for i in ids))
    x, y = [i + 0.5 for i in ids], [0.5] * n
    return {
        "mapping": {str(i): (i + 0.5, 0.5) for i in ids},
        "numbers for digits": {"id": ids, "x": x, "y": y},
        "CSV": path,
    }


def layout_of(table, names):
    return read_layout(table, Items("vertices", names))


def side_tables(options):
    """A shuffled layout; growth is from a tenth of the vertices, beside that of a dict of them"""
    sizes = int(100_000 * options.scale), int(1_000_000 * options.scale)
    seconds = {}
    with tempfile.TemporaryDirectory() as folder:
        for n in sizes:
            names = list(map(str, range(n)))
            tables = shuffled_tables(n, Path(folder, "layout.csv"))
            seconds["dict", n] = best_of(functools.partial(look_up, tables["mapping"], names))[0]
            for kind, table in tables.items():
                seconds[kind, n], points = best_of(functools.partial(layout_of, table, names))
                assert points[:, 0].tolist() == [i + 0.5 for i in range(n)]
    growth = {kind: seconds[kind, sizes[1]] / seconds[kind, sizes[0]] for kind, _ in seconds}
    for kind in tables:
        # Even a dict grows by more than ten, once it no longer fits in the processor's cache.
        relative = growth[kind] / growth["dict"]
        yield {
            "table": kind,
            "vertices": sizes[1],
            "seconds": seconds[kind, sizes[1]],
            "growth": f"{growth[kind]:.1f}",
            "of a dict's": f"{relative:.2f} {verdict(relative, 1.5)}",
        }


def look_up(mapping, names):
    return [mapping[name] for name in names]
