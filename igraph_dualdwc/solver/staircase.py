"""The optimum for every k. It never rises with k, so each step starts from the one before."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..connectivity.engine import Engine
from ..network.multiplex import Multiplex
from ..report.progress import SILENT, Progress
from .search import Level, Search, highest_possible, level_at


def walk(
    engine: Engine, multiplex: Multiplex, progress: Progress = SILENT
) -> Iterator[tuple[Level, int]]:
    """Yield each distinct optimum from k = 1 up, with the last k for which it stands."""
    g_degree = multiplex.layers[0].degrees(multiplex.n)
    most = highest_possible(g_degree, 1)
    level = Search(engine, 1).run(multiplex)
    pool, floor = multiplex, multiplex.n  # the pool holds every feasible set with d >= floor
    k = 1
    while level is not None:
        last = engine.connectivity(level.inside, k)
        yield level, last
        k = last + 1
        progress.report(last, most, f"d = {level.d}")
        # The sets for a higher k and the same d lie inside the present ones.
        top = level.d - 1
        level = level_at(engine, level.inside, k, level.d)
        while level is None and top >= 0:
            if top < floor:  # reach a little lower than needed, so that one pool serves many k
                floor = top - top // 8 - min(top, 1)
                multiplex = multiplex.induced(multiplex.layers[0].degrees(multiplex.n) >= k)
                found = level_at(engine, multiplex, k, floor)
                pool = found.inside if found else multiplex.induced(np.zeros(multiplex.n, bool))
            level = Search(engine, k).between(pool, engine.rough_bound(pool, k), floor, top)
            top = floor - 1
