"""A real dual network, whose files are in ``enigma/`` with their licence."""

from __future__ import annotations

from importlib import resources

import igraph as ig
import numpy as np


def connectome() -> tuple[ig.Graph, ig.Graph]:
    """Load the human brain's structure and function, between 68 named cortical regions.

    In ``structure`` an edge is a tract of fibres. In ``function`` it is a positive correlation of
    activity, which nearly every pair has, so use its weights or :func:`~igraph_dualdwc.threshold`
    it. Both have ``es["weight"]``, and the vertex attribute ``hemisphere``.

    The data is from the Human Connectome Project, in the ENIGMA Toolbox (Larivière et al. 2021,
    BSD licence). Credit both wherever you use it.

    :return: ``(structure, function)``.

    >>> import igraph_dualdwc as dwc
    >>> structure, function = dwc.datasets.connectome()
    >>> structure.ecount(), function.ecount(), function.vs[3]["name"]
    (697, 2269, 'L_cuneus')
    """
    names = _text("funcLabels_ctx.csv").strip().split(",")
    sides = ["left" if name.startswith("L_") else "right" for name in names]

    def layer(title: str, file: str) -> ig.Graph:
        matrix = np.loadtxt(_text(file).splitlines(), delimiter=",")
        u, v = np.triu(matrix, 1).nonzero()
        return ig.Graph(
            len(names),
            list(zip(u.tolist(), v.tolist())),
            graph_attrs={"name": title},
            vertex_attrs={"name": names, "hemisphere": sides},
            edge_attrs={"weight": matrix[u, v].tolist()},
        )

    return layer("structure", "strucMatrix_ctx.csv"), layer("function", "funcMatrix_ctx.csv")


def _text(file: str) -> str:
    return (resources.files(__package__) / "enigma" / file).read_text("utf-8")
