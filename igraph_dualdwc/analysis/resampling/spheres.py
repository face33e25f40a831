"""Read the caller's coordinates for the spin test, and check that they lie on spheres."""

from __future__ import annotations

import os
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...io.side_tables.matching import match_rows
from ...io.side_tables.vertex_tables import HEMISPHERE_HEADINGS, read_coordinates
from ...network.align import Network
from ...network.lookup import Items
from ...network.multiplex import Ints
from ...runtime.listing import listed

# The centroid of a large region lies somewhat inside the sphere. Anatomical coordinates are much
# further from their median radius.
_RADIUS_TOLERANCE = 0.3


class Sphere(NamedTuple):
    """The vertices of one hemisphere of the brain, which is inflated to a whole sphere."""

    ids: Ints
    #: A unit vector for each vertex.
    points: NDArray[np.float64]


def spheres_of(network: Network, coordinates: Any, hemisphere: Any) -> list[Sphere]:
    """Return one or two spheres, given the arguments of `significance` with the same names."""
    vertices = Items.vertices_of(network)
    names = vertices.names
    keys = [coordinates] if _is_attribute(network, coordinates) else coordinates
    if isinstance(keys, list | tuple) and keys and all(isinstance(key, str) for key in keys):
        if len(keys) != 3 or len(set(keys)) != 3:
            raise ValueError(
                f"coordinates must name a file or three different vertex attributes, not "
                f"{coordinates!r}"
            )
        coordinates = list(zip(*network.attributes(list(range(network.n)), keys).values()))
    points, hemisphere = read_coordinates(coordinates, vertices, hemisphere)
    if not np.isfinite(points).all():
        vertex = int(np.isfinite(points).all(axis=1).argmin())
        raise ValueError(
            f"the coordinates of vertex {names[vertex]!r} are not finite: {points[vertex].tolist()}"
        )
    spheres = []
    for ids in _ids_by_hemisphere(network, vertices, hemisphere):
        _check_on_sphere(points[ids], [names[vertex] for vertex in ids])
        radii = np.linalg.norm(points[ids], axis=1, keepdims=True)
        spheres.append(Sphere(ids, points[ids] / radii))
    # With this order, the draws depend neither on what the hemispheres are called nor on the order
    # of the vertices.
    return sorted(spheres, key=lambda sphere: min(sphere.points.tolist()))


def _is_attribute(network: Network, given: Any) -> bool:
    """Return whether an argument is the name of a vertex attribute, as opposed to a path."""
    if not isinstance(given, str):
        return False
    is_path = os.path.isfile(given) or "." in given or os.sep in given
    return given in network.attributes([]) or not is_path


def _ids_by_hemisphere(network: Network, vertices: Items, hemisphere: Any) -> list[Ints]:
    """Return the ids of the vertices in each hemisphere."""
    if hemisphere is None:
        return [np.arange(network.n, dtype=np.intp)]
    if _is_attribute(network, hemisphere):
        hemisphere = network.attributes(list(range(network.n)), [hemisphere])[hemisphere]
    table = match_rows(hemisphere, "hemisphere", vertices, width=1)
    column = table.only_column(*HEMISPHERE_HEADINGS)
    table.check_complete(column)
    ids_by_side: dict[Hashable, list[int]] = {}
    for vertex, side in enumerate(table.values(column)):
        if not isinstance(side, Hashable):
            raise ValueError(f"hemisphere must be one value for each vertex, not {side!r}")
        ids_by_side.setdefault(side, []).append(vertex)
    if len(ids_by_side) > 2:
        raise ValueError(
            f"hemisphere must have at most two values, but it has {listed(ids_by_side, 3)}"
        )
    return [np.array(ids, np.intp) for ids in ids_by_side.values()]


def _check_on_sphere(points: NDArray[np.float64], names: Sequence[Hashable]) -> None:
    """Raise ValueError if the points are clearly not on one sphere about the origin."""
    radii = np.linalg.norm(points, axis=1)
    radius = np.median(radii)
    # Points in a small cluster far from the origin have nearly equal radii. To refuse them, the
    # tolerance is taken relative to the extent of the points where that is less than the radius.
    extent = np.linalg.norm(points - points.mean(axis=0), axis=1).max()
    deviations = np.abs(radii - radius)
    if radius == 0 or deviations.max() > _RADIUS_TOLERANCE * min(radius, extent):
        worst = int(deviations.argmax())
        raise ValueError(
            f"the coordinates are not on a sphere about the origin: vertex {names[worst]!r} is at "
            f"distance {radii[worst]:.4g}, where the median is {radius:.4g}. Give the centroids on "
            "each hemisphere's own sphere, not anatomical positions, and leave out subcortical "
            "regions"
        )
    if len(points) > 1 and (points == points[0]).all():
        raise ValueError(
            f"the coordinates put all {len(points):,} vertices of a sphere at one point, so no "
            "rotation can move them"
        )
