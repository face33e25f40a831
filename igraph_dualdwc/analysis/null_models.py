"""The null models of `significance`. Each holds G fixed and draws the H layers at random."""

from __future__ import annotations

from abc import ABC, abstractmethod

import numpy as np

from ..network.align import Network
from ..network.multiplex import Edges, Ints, Mask, new_ids
from ..runtime.user_warnings import warn
from .rewiring import SwapChain

# One step of a rewiring chain takes as long as the solver needs for this many edges.
_EDGES_PER_SWAP = 10


class NullModel(ABC):
    """A way to draw the H layers. It holds no graph of the caller's, so workers can receive it.

    Only the *candidates* can be in a feasible set: they are the vertices of the k-edge-connected
    subgraphs of G. A draw therefore holds only the edges among them, and numbers them from 0.
    """

    #: What the result's table calls the model.
    name: str
    #: What the result's sentence calls its draws.
    plural: str
    #: A limitation that the sentence should state, or "".
    caveat = ""

    def __init__(self, network: Network, is_candidate: Mask) -> None:
        self._layers = network.multiplex.layers[1:]
        #: For each vertex, its number among the candidates, or -1.
        self._candidate_id = new_ids(is_candidate)
        #: The rough cost of a draw, for `make_draws`.
        self.edges_per_draw = network.multiplex.size

    @abstractmethod
    def draw(self, number: int, rng: np.random.Generator) -> list[Edges]:
        """Return the H layers of the draw with this number, on the candidates."""

    def _renumbered(self, new_id: Ints) -> list[Edges]:
        """Return the observed H layers, with each vertex v moved to the candidate ``new_id[v]``."""
        return [edges.renumbered(new_id) for edges in self._layers]


class Relabelling(NullModel):
    """Apply one uniformly random permutation of the vertices to all H layers."""

    name = "relabel"
    plural = "random relabellings"

    def draw(self, number: int, rng: np.random.Generator) -> list[Edges]:
        # It matters only which vertices land on the candidates, so the others are not drawn.
        n, candidate_count = len(self._candidate_id), int(self._candidate_id.max()) + 1
        new_id = np.full(n, -1, np.int32)
        landing = rng.choice(n, candidate_count, replace=False)
        new_id[landing] = np.arange(candidate_count, dtype=np.int32)
        return self._renumbered(new_id)


class Rewiring(NullModel):
    """Draw each H layer from the simple graphs with its degrees, and permute its edge weights."""

    name = "rewire"
    plural = "degree-preserving rewirings"

    def __init__(self, network: Network, is_candidate: Mask, *, seed: int, draw_count: int) -> None:
        super().__init__(network, is_candidate)
        rng = np.random.default_rng(seed)
        self._chains = [SwapChain(network.n, edges, rng, draw_count) for edges in self._layers]
        self.edges_per_draw += _EDGES_PER_SWAP * sum(chain.steps for chain in self._chains)
        stuck = [title for title, chain in zip(network.captions[1:], self._chains) if chain.stuck]
        if stuck:
            self.caveat = (
                f"The degrees of {', '.join(stuck)} admit almost no other graph, so rewiring can "
                "show little"
            )
            warn(f'{self.caveat}; try null="relabel"')

    def draw(self, number: int, rng: np.random.Generator) -> list[Edges]:
        return [chain.draw(rng).renumbered(self._candidate_id) for chain in self._chains]
