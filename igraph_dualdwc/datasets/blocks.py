"""The paper's synthetic dual network."""

from __future__ import annotations

from numbers import Real

import igraph as ig
import numpy as np
from numpy.typing import NDArray

from ..runtime.validation import Seed

_BLOCK_COUNT = 5
_BLOCK_SIZE = 50


def block_model(*, between: float = 0.002, seed: Seed = 0) -> tuple[ig.Graph, ig.Graph]:
    """Draw the block model of Chen et al. (SDM 2022): five blocks of 50 vertices.

    In G, block *i* has edge probability 0.1 *i*, so block 5 is the best connected. In H it has
    0.1 (6 - *i*), with 0.1 between blocks, so block 1 is the densest. As k grows, the optimum
    has to give up density and moves towards block 5.

    Parameters
    ----------
    between : float, default 0.002
        The edge probability between blocks in G. The default is the value in the authors'
        notebook; the text of the paper gives 0.0002.
    seed : int, numpy.random.Generator or None, default 0
        The source of randomness. The same integer gives the same graphs, and no global random
        state is used.

    Returns
    -------
    G, H : igraph.Graph
        The two layers. Each has the vertex attribute ``"block"``, from 1 to 5.

    Raises
    ------
    ValueError
        If `between` is not a probability.

    Examples
    --------
    >>> import igraph_dualdwc as dwc
    >>> G, H = dwc.datasets.block_model(seed=0)
    >>> G.vcount(), G.vs[249]["block"]
    (250, 5)
    """
    if not isinstance(between, Real) or not 0 <= float(between) <= 1:
        raise ValueError(f"between must be a probability from 0 to 1, not {between!r}")
    rng = np.random.default_rng(seed)
    block = np.repeat(np.arange(1, _BLOCK_COUNT + 1, dtype=np.int64), _BLOCK_SIZE)
    u, v = np.triu_indices(len(block), 1)

    def random_layer(p_inside: NDArray[np.float64], p_between: float) -> ig.Graph:
        """Draw a layer. ``p_inside`` has an entry for each pair of vertices."""
        is_edge = rng.random(len(u)) < np.where(block[u] == block[v], p_inside, p_between)
        edges = zip(u[is_edge].tolist(), v[is_edge].tolist())
        return ig.Graph(len(block), edges, vertex_attrs={"block": block.tolist()})

    G = random_layer(p_inside=0.1 * block[u], p_between=between)
    H = random_layer(p_inside=0.1 * (_BLOCK_COUNT + 1 - block[u]), p_between=0.1)
    return G, H
