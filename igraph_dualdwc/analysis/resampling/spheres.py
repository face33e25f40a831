"""Read the caller's coordinates for the spin test, and check that they lie on spheres."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...network.adapters.base import is_missing
from ...network.adapters.matrix_adapters import is_unlabelled
from ...network.align import Network, check_unique
from ...network.multiplex import Ints

# The centroid of a large region lies inside the sphere: by up to 13% of the radius in the
# Desikan-Killiany atlas. Anatomical coordinates are up to 60% away from their median radius.
_RADIUS_TOLERANCE = 0.3


class Sphere(NamedTuple):
    """The vertices of one hemisphere of the brain, which is inflated to a whole sphere."""

    ids: Ints
    #: A unit vector for each vertex.
    points: NDArray[np.float64]


def spheres_of(network: Network, coordinates: Any, hemisphere: Any) -> list[Sphere]:
    """Return one or two spheres, given the arguments of `significance` with the same names."""
    names = _vertex_names(network)
    rows = _coordinate_rows(network, names, coordinates)
    points = np.array([_point(row, name) for row, name in zip(rows, names)], np.float64)
    spheres = []
    for ids in _ids_by_hemisphere(network, names, hemisphere):
        _check_on_sphere(points[ids], [names[vertex] for vertex in ids])
        radii = np.linalg.norm(points[ids], axis=1, keepdims=True)
        spheres.append(Sphere(ids, points[ids] / radii))
    # With this order, the draws depend neither on what the hemispheres are called nor on the order
    # of the vertices.
    return sorted(spheres, key=lambda sphere: min(sphere.points.tolist()))


def _vertex_names(network: Network) -> list[Hashable]:
    """Return the vertex names of the first graph that has any, or else the vertex ids."""
    for adapter in network.adapters:
        if adapter.names is not None:
            check_unique(adapter)
            return adapter.names
    return network.names_of(range(network.n))


def _attribute_columns(network: Network, keys: list[str]) -> list[list[Any]]:
    attributes = network.attributes(list(range(network.n)), keys)
    return [attributes[key] for key in keys]


def _coordinate_rows(network: Network, names: list[Hashable], coordinates: Any) -> list[Any]:
    """Return the caller's unchecked coordinates of each vertex."""
    keys = [coordinates] if isinstance(coordinates, str) else coordinates
    if isinstance(keys, list | tuple) and keys and all(isinstance(key, str) for key in keys):
        if len(keys) != 3 or len(set(keys)) != 3:
            raise ValueError(
                f"coordinates must name three different vertex attributes, not {coordinates!r}"
            )
        return list(zip(*_attribute_columns(network, list(keys))))
    if hasattr(coordinates, "columns") and len(coordinates.columns) != 3:
        raise ValueError(
            f"coordinates must have three columns, but it has {list(coordinates.columns)}. Select "
            "the x, y and z on the sphere, and make any column of names the index"
        )
    return _for_each_vertex(network, names, coordinates, "coordinates")


def _for_each_vertex(
    network: Network, names: list[Hashable], table: Any, argument: str
) -> list[Any]:
    """Return a table's entry for each vertex: by name if it has names, and by position if not."""
    if isinstance(table, Mapping):
        return _matched_by_name(names, list(table), list(table.values()), argument)
    array = table.to_numpy() if hasattr(table, "to_numpy") else table
    array = array.tolist() if isinstance(array, np.ndarray) else array
    if not isinstance(array, Iterable):
        raise TypeError(f"{argument} must have an entry for each vertex, not be {table!r}")
    entries = list(array)

    is_pandas = hasattr(table, "iloc")
    if is_pandas and not is_unlabelled(table.index):
        labels = list(table.index)
        graphs_have_names = any(adapter.names is not None for adapter in network.adapters)
        if graphs_have_names or set(names) <= set(labels):
            return _matched_by_name(names, labels, entries, argument)
    if len(entries) != network.n:
        raise ValueError(
            f"{argument} has length {len(entries):,}, but G has {network.n:,} vertices; give one "
            "entry for each vertex, in the order of G"
        )
    if is_pandas and set(names) == set(table.index):
        # The default index, 0 to n - 1, may be the names of a networkx graph in another order.
        return _matched_by_name(names, list(table.index), entries, argument)
    return entries


def _matched_by_name(
    names: list[Hashable], labels: list[Hashable], entries: list[Any], argument: str
) -> list[Any]:
    """Return the entry whose label is each name. Entries with other labels are ignored."""
    wanted = set(names)
    entry_by_name: dict[Hashable, Any] = {}
    for label, entry in zip(labels, entries):
        if label in entry_by_name:
            raise ValueError(f"{argument} has the name {label!r} twice; give each vertex once")
        if label in wanted:
            entry_by_name[label] = entry
    if absent := [name for name in names if name not in entry_by_name]:
        message = (
            f"the names in {argument} do not match those of G: {len(absent):,} of the "
            f"{len(names):,} vertices are missing, such as {absent[0]!r}"
        )
        if unused := [label for label in labels if label not in wanted]:
            message += f", and G has no vertex named {unused[0]!r}"
        raise ValueError(message)
    return [entry_by_name[name] for name in names]


def _point(row: Any, name: Hashable) -> list[float]:
    """Return one vertex's coordinates as three finite numbers."""
    values = list(row) if isinstance(row, Iterable) and not isinstance(row, str) else [row]
    if len(values) != 3:
        raise ValueError(
            f"coordinates must be three numbers for each vertex, but vertex {name!r} has "
            f"{len(values)}"
        )
    if any(is_missing(value) for value in values):
        raise ValueError(f"the coordinates of vertex {name!r} have a missing value: {values}")
    try:
        point = [float(value) for value in values]
    except (TypeError, ValueError):
        raise ValueError(f"the coordinates of vertex {name!r} are not numbers: {values}") from None
    if not all(math.isfinite(value) for value in point):
        raise ValueError(f"the coordinates of vertex {name!r} are not finite: {values}")
    return point


def _ids_by_hemisphere(network: Network, names: list[Hashable], hemisphere: Any) -> list[Ints]:
    """Return the ids of the vertices in each hemisphere."""
    if hemisphere is None:
        return [np.arange(network.n, dtype=np.intp)]
    if isinstance(hemisphere, str):
        (sides,) = _attribute_columns(network, [hemisphere])
    else:
        sides = _for_each_vertex(network, names, hemisphere, "hemisphere")
    ids_by_side: dict[Hashable, list[int]] = {}
    for vertex, side in enumerate(sides):
        if is_missing(side) or side == "":
            raise ValueError(f"the hemisphere of vertex {names[vertex]!r} is missing")
        if not isinstance(side, Hashable):
            raise ValueError(f"hemisphere must be one value for each vertex, not {side!r}")
        ids_by_side.setdefault(side, []).append(vertex)
    if len(ids_by_side) > 2:
        raise ValueError(
            f"hemisphere must have at most two values, but it has {len(ids_by_side):,}, such as "
            f"{list(ids_by_side)[:3]}"
        )
    return [np.array(ids, np.intp) for ids in ids_by_side.values()]


def _check_on_sphere(points: NDArray[np.float64], names: list[Hashable]) -> None:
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
