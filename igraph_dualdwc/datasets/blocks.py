"""The paper's synthetic dual network."""

from __future__ import annotations

from numbers import Real

import igraph as ig
import numpy as np

_BLOCKS = 5
_BLOCK_SIZE = 50


def block_model(*, between: float = 0.002, seed: int = 0) -> tuple[ig.Graph, ig.Graph]:
    """Draw the block model of Chen et al. (SDM 2022): five blocks of 50 vertices.

    In G, block *i* has edge probability 0.1 *i*, so block 5 is the best connected. In H it has
    0.1 (6 - *i*), with 0.1 between blocks, so block 1 is the densest. As k grows, the optimum
    has to give up density and moves towards block 5.

    :param between: the edge probability between blocks in G. The default is the one in the
        authors' notebook; the text of the paper has 0.0002.
    :param seed: the same seed gives the same graphs. No global random state is used.
    :return: ``(G, H)``, each with a vertex attribute ``"block"`` from 1 to 5.

    >>> import igraph_dualdwc as dwc
    >>> G, H = dwc.datasets.block_model(seed=0)
    >>> G.vcount(), G.vs[249]["block"]
    (250, 5)
    """
    if not isinstance(between, Real) or not 0 <= float(between) <= 1:
        raise ValueError(f"between must be a probability from 0 to 1, not {between!r}")
    rng = np.random.default_rng(seed)
    block = np.repeat(np.arange(1, _BLOCKS + 1), _BLOCK_SIZE)
    u, v = np.triu_indices(len(block), 1)

    def draw(inside: np.ndarray, across: float) -> ig.Graph:
        drawn = rng.random(len(u)) < np.where(block[u] == block[v], inside, across)
        edges = zip(u[drawn].tolist(), v[drawn].tolist())
        return ig.Graph(len(block), edges, vertex_attrs={"block": block.tolist()})

    return draw(0.1 * block[u], between), draw(0.1 * (_BLOCKS + 1 - block[u]), 0.1)
