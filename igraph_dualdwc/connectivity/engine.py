"""Choose how to cut. Every question in the package comes down to ``Engine.refine``."""

from __future__ import annotations

from typing import Literal, get_args

import numpy as np

from ..network.multiplex import Ints, Multiplex
from . import cores, primitives
from .local_flow import runtime

Method = Literal["auto", "gomory_hu", "local_flow"]

# Loading numba and its cached kernels takes about as long as igraph and numpy do for the first of
# these numbers of edges, and as interpreted flows do for the second.
_WORTH_LOADING = 1_500_000
_WORTH_LOADING_FOR_FLOWS = 60_000


class Engine:
    """One ``method``. k and d are levels: a number, or one for each vertex."""

    def __init__(self, method: Method = "auto") -> None:
        if method not in get_args(Method):
            choices = ", ".join(map(repr, get_args(Method)))
            raise ValueError(f"method must be one of {choices}, not {method!r}")
        self._method = method

    def _kernels(self, size: int = 0) -> runtime.Interpreted | None:
        """The kernels, if they are to take all of a job with this many edges."""
        if self._method == "gomory_hu":
            return None
        if self._method == "local_flow":
            return runtime.compiled() or runtime.INTERPRETED
        return runtime.compiled() if size >= _WORTH_LOADING else runtime.at_hand()

    def _flows(self, size: int) -> runtime.Interpreted:
        return (size >= _WORTH_LOADING_FOR_FLOWS and runtime.compiled()) or runtime.INTERPRETED

    def expect(self, size: int) -> None:
        """Load numba now if jobs with this many edges in all make that worth it."""
        self._kernels(size)

    def refine(
        self, multiplex: Multiplex, k: int | Ints, d: int | Ints, label: Ints | None = None
    ) -> Ints:
        """Label the maximal (k, d)-feasible sets, from 0 to under n; -1 for a vertex in none.

        With a ``label``, they are sought inside each of its sets, where k must not vary.
        """
        n = multiplex.n
        found = np.full(n, -1, np.int32)
        if n == 0:
            return found
        need = multiplex.needs(k, d)
        if isinstance(d, int) and d == 0:
            need = need[:1]
        kernels = self._kernels()
        if len(need) == 1 and not (kernels and multiplex.cache):
            multiplex = multiplex.only_g()
        if kernels:
            label = np.zeros(n, np.int32) if label is None else label
            return kernels.feasible_parts(multiplex, need, label)
        place = np.arange(n)
        if label is not None:
            multiplex, place = multiplex.separated(label), place[label >= 0]
        if multiplex.size >= _WORTH_LOADING:
            multiplex, kept, _ = cores.peel_in_bulk(multiplex, need[:, place])
            place = place[kept]
            self.expect(multiplex.size)
            if self._kernels():
                k, d = (x if isinstance(x, int) else x[place] for x in (k, d))
                found[place] = self.refine(multiplex, k, d, None if label is None else label[place])
                return found
        flows = self._flows if self._method == "auto" else None
        found[place] = primitives.feasible_parts(multiplex, need[:, place], flows)
        return found

    def peeling_bound(
        self, multiplex: Multiplex, k: int, lowest: int, label: Ints | None = None
    ) -> Ints:
        """For each vertex a d above which no feasible set holds it, and ``lowest - 1`` or more."""
        keep = np.ones(multiplex.n, bool) if label is None else label >= 0
        if kernels := self._kernels():
            return kernels.joint_coreness(multiplex, k, lowest, keep)
        bound = np.full(multiplex.n, lowest - 1, np.int64)
        if keep.any():
            bound[keep] = cores.peeling_bound(multiplex.induced(keep), k, lowest)
        return bound

    def connectivity(self, multiplex: Multiplex, label: Ints, known: int) -> int:
        """The lowest edge connectivity in G among the labelled sets, known to be at least 1.

        It most often equals the lightest cut seen so far, so that is tried first.
        """
        scale, kernels = multiplex.scales[0], self._kernels()
        if kernels and multiplex.cache:
            least = kernels.strengths_in_g(multiplex, label).min()
            if scale.levels(least) == known:
                return known
        g = multiplex.only_g().separated(label)
        edges = g.layers[0]
        k = top = int(g.levels(0).min())
        while known < top:
            label = self.refine(g, k, 0)
            if label.min() >= 0 and label.min() == label.max():
                known = k
            else:
                u, v = label[edges.u], label[edges.v]
                if label.min() >= 0 and (u == v).all():
                    known = k
                else:
                    cut = edges.where(u != v).renumbered(label + 1).strengths(g.n + 1)
                    seen = int(scale.levels(cut[cut > 0]).min(initial=k))
                    guessed, top = k == top, min(k - 1, seen)
                    if seen < k and not guessed:
                        k = top
                        continue
            k = (known + top + 1) // 2
        return known
