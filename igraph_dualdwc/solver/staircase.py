"""The optimum for every k. It never rises with k, so each step starts from the one before."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..connectivity.engine import Engine
from ..network.multiplex import Multiplex
from ..runtime.progress import SILENT, Progress
from .search import Level, Search

# A frontier handles about this many times the edges of the network.
_PASSES = 8


def walk(
    engine: Engine, multiplex: Multiplex, progress: Progress = SILENT
) -> Iterator[tuple[Level, int]]:
    """Yield each distinct optimum from the lowest k up, with the last k for which it stands."""
    engine.expect(_PASSES * multiplex.size)
    level = Search(engine, 1).run(multiplex)
    # A bound on d that holds for one k holds for all higher ones.
    bound = multiplex.h_levels()
    pool, floor = multiplex, -1  # the pool holds every feasible set with d >= floor
    k, steps = 1, 0
    while level is not None:
        last = engine.connectivity(level.multiplex, level.label, k)
        yield level, last
        k, steps, top, level = last + 1, steps + 1, level.d, None
        progress.report(steps, None, f"k = {multiplex.scales[0].value(last)}")
        reach = 1.15
        while level is None and top >= 0:
            if not 0 <= floor <= top:
                keep = multiplex.levels(0) >= k
                if not keep.any():
                    return
                multiplex, bound = multiplex.induced(keep), bound[keep]
                # Reach a little lower than needed, so that one pool serves many k.
                count = int(reach * np.count_nonzero(bound >= top)) + 1
                floor = int(np.partition(bound, -count)[-count]) if count < len(bound) else 0
                floor, reach = max(min(floor, top), 0), reach * reach
                keep = bound >= floor
                pool = multiplex.induced(keep)
                tight = engine.peeling_bound(pool, k, floor)
                pool = pool.induced(tight >= floor)
            level = Search(engine, k).between(pool, floor, top)
            top = floor - 1
