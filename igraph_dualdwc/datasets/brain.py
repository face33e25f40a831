"""A real dual network. Its files are in ``enigma/``, with their licence."""

from __future__ import annotations

import csv
from importlib import resources
from typing import Any

import igraph as ig
import numpy as np

_COORDINATES = "sphere_x", "sphere_y", "sphere_z", "x", "y", "z"


def connectome() -> tuple[ig.Graph, ig.Graph]:
    """Load the structural and functional networks of the human cortex, on 68 named regions.

    Both graphs have the edge attribute ``weight``, and these vertex attributes:

    * ``name``, and ``hemisphere``, which is ``"left"`` or ``"right"``;
    * ``sphere_x``, ``sphere_y`` and ``sphere_z``: the region's centroid on the sphere of its
      hemisphere, for the spin test of :func:`~igraph_dualdwc.significance`;
    * ``x``, ``y`` and ``z``: its centroid in the brain, in millimetres, for drawing.

    Returns
    -------
    structure : igraph.Graph
        An edge is a tract of fibres.
    function : igraph.Graph
        An edge is a positive correlation of activity. Nearly every pair of regions has one, so
        use the weights, or keep the strongest edges with :func:`~igraph_dualdwc.threshold`.

    Notes
    -----
    The data is from the Human Connectome Project, as distributed in the ENIGMA Toolbox (Larivière
    et al. 2021) under the BSD licence. Credit both wherever you use it.

    Examples
    --------
    >>> import igraph_dualdwc as dwc
    >>> structure, function = dwc.datasets.connectome()
    >>> structure.ecount(), function.ecount(), function.vs[3]["name"]
    (697, 2269, 'L_cuneus')
    """
    attributes = _region_attributes()
    structure = _read_layer("strucMatrix_ctx.csv", "structure", attributes)
    function = _read_layer("funcMatrix_ctx.csv", "function", attributes)
    return structure, function


def _region_attributes() -> dict[str, list[Any]]:
    """Return the vertex attributes, in the order of the rows of the matrices."""
    names = _read_lines("funcLabels_ctx.csv")[0].split(",")
    centroids = {row["label"]: row for row in csv.DictReader(_read_lines("centroids_dk68.csv"))}
    attributes: dict[str, list[Any]] = {
        "name": names,
        "hemisphere": ["left" if name.startswith("L_") else "right" for name in names],
    }
    for column in _COORDINATES:
        attributes[column] = [float(centroids[name][column]) for name in names]
    return attributes


def _read_layer(file_name: str, title: str, attributes: dict[str, list[Any]]) -> ig.Graph:
    """Build a weighted graph from a symmetric matrix."""
    matrix = np.loadtxt(_read_lines(file_name), delimiter=",")
    u, v = np.triu(matrix, 1).nonzero()
    return ig.Graph(
        len(matrix),
        list(zip(u.tolist(), v.tolist())),
        graph_attrs={"name": title},
        vertex_attrs=attributes,
        edge_attrs={"weight": matrix[u, v].tolist()},
    )


def _read_lines(file_name: str) -> list[str]:
    path = resources.files(__package__) / "enigma" / file_name
    return path.read_text("utf-8").splitlines()
