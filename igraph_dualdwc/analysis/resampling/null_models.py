"""The null models of the tests. Each holds G fixed and draws the H layers at random."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...network.align import Network
from ...network.multiplex import Edges, Ints, Mask
from ...runtime.caller_syntax import option
from ...runtime.user_warnings import warn
from .rewiring import SwapChain
from .spheres import Sphere, spheres_of

# One step of a rewiring chain takes as long as the solver needs for this many edges.
_EDGES_PER_SWAP = 10
# The reflection that turns one hemisphere of a brain into the other.
_MIRROR_IN_X = np.diag([-1.0, 1.0, 1.0])


class NullModel(ABC):
    """A way to draw the H layers. It holds no graph of the caller's, so workers can receive it.

    A draw holds only the edges among the *candidates*, as in `FixedG`. The argument
    ``candidate_id`` gives each vertex's number among them, or -1.
    """

    #: What the result's sentence calls the draws.
    plural: str
    #: A limitation that the sentence should state, or "".
    caveat = ""

    def __init__(self, layers: Sequence[Edges], draw_count: int) -> None:
        self._layers, self.draw_count = layers, draw_count
        #: The rough cost of a draw, for `make_draws`.
        self.edges_per_draw = sum(edges.size for edges in layers)

    @abstractmethod
    def draw(self, candidate_id: Ints, number: int, rng: np.random.Generator) -> list[Edges]:
        """Return the H layers of the draw with this number, on the candidates."""

    def relabelled(self, new_id: Ints) -> list[Edges]:
        """Return the observed H layers, with each vertex v moved to candidate ``new_id[v]``."""
        return [edges.renumbered(new_id) for edges in self._layers]


class Relabelling(NullModel):
    """Apply one uniformly random permutation of the vertices to all H layers."""

    plural = "random relabellings"

    def draw(self, candidate_id: Ints, number: int, rng: np.random.Generator) -> list[Edges]:
        # It matters only which vertices land on the candidates, so the others are not drawn.
        n, candidate_count = len(candidate_id), int(candidate_id.max()) + 1
        new_id = np.full(n, -1, np.int32)
        landing = rng.choice(n, candidate_count, replace=False)
        new_id[landing] = np.arange(candidate_count, dtype=np.int32)
        return self.relabelled(new_id)


class Rewiring(NullModel):
    """Draw each H layer from the simple graphs with its degrees, and permute its edge weights."""

    plural = "degree-preserving rewirings"

    def __init__(
        self, layers: Sequence[Edges], draw_count: int, network: Network, seed: int
    ) -> None:
        super().__init__(layers, draw_count)
        rng = np.random.default_rng(seed)
        self._chains = [SwapChain(network.n, edges, rng, draw_count) for edges in self._layers]
        self.edges_per_draw += _EDGES_PER_SWAP * sum(chain.steps for chain in self._chains)
        stuck = [title for title, chain in zip(network.captions[1:], self._chains) if chain.stuck]
        if stuck:
            effect = "can show little"
            if network.d_scale.weighted:
                effect = "does little but permute the weights"
            self.caveat = (
                f"The degrees of {', '.join(stuck)} admit almost no other graph, so rewiring "
                + effect
            )
            warn(f"{self.caveat}; try {option('null', 'relabel')}")

    def draw(self, candidate_id: Ints, number: int, rng: np.random.Generator) -> list[Edges]:
        return [chain.draw(rng).renumbered(candidate_id) for chain in self._chains]


class Spinning(NullModel):
    """Rotate all H layers on the sphere, so that near vertices stay near each other.

    The second hemisphere turns as the mirror image of the first. Rotated vertices do not land
    exactly on other vertices, so they are matched one to one, with the least total distance.
    """

    caveat = "Spins can give too many false positives at high k"

    def __init__(self, layers: Sequence[Edges], draw_count: int, spheres: list[Sphere]) -> None:
        super().__init__(layers, draw_count)
        self._spheres = spheres
        self.plural = "spins" if len(spheres) == 2 else "one-sphere spins"
        self.edges_per_draw += sum(len(sphere.ids) ** 2 for sphere in spheres)

    def draw(self, candidate_id: Ints, number: int, rng: np.random.Generator) -> list[Edges]:
        return self.relabelled(candidate_id[spin(self._spheres, rng)])


def spin(spheres: list[Sphere], rng: np.random.Generator) -> Ints:
    """Return the vertex that each vertex becomes under one uniformly random rotation."""
    from scipy.optimize import linear_sum_assignment
    from scipy.spatial.distance import cdist
    from scipy.spatial.transform import Rotation

    # Four normal numbers make a uniformly random quaternion, and so a uniformly random rotation.
    rotation = Rotation.from_quat(rng.standard_normal(4)).as_matrix()
    mirrored = _MIRROR_IN_X @ rotation @ _MIRROR_IN_X
    permutation = np.empty(sum(len(sphere.ids) for sphere in spheres), np.intp)
    for sphere, matrix in zip(spheres, (rotation, mirrored)):
        sources, targets = linear_sum_assignment(cdist(sphere.points @ matrix.T, sphere.points))
        permutation[sphere.ids[sources]] = sphere.ids[targets]
    return permutation


class GivenPermutations(NullModel):
    """Apply each of the caller's permutations to all H layers."""

    plural = "given permutations"

    def __init__(self, layers: Sequence[Edges], permutations: Ints) -> None:
        super().__init__(layers, len(permutations))
        self._permutations = permutations

    def draw(self, candidate_id: Ints, number: int, rng: np.random.Generator) -> list[Edges]:
        return self.relabelled(candidate_id[self._permutations[number]])


def null_name(null: Any, coordinates: Any, hemisphere: Any) -> str:
    """Return the name of the null model, once the arguments that go with it are checked."""
    if isinstance(null, str) and null in ("relabel", "rewire", "spin"):
        name = null
    elif isinstance(null, Iterable) and not isinstance(null, str | bytes):
        name = "permutations"
    else:
        raise ValueError(
            f'null must be "relabel" or "rewire", "spin", or an array of permutations, not {null!r}'
        )
    spin = option("null", "spin")
    if name == "spin" and coordinates is None:
        raise ValueError(
            f"{spin} needs {option('coordinates')}, the centroid of each vertex on the sphere"
        )
    if name != "spin" and (coordinates is not None or hemisphere is not None):
        raise ValueError(
            f"coordinates and hemispheres are used only by the spin test; add {spin}, or leave "
            "them out"
        )
    return name


def null_model(
    network: Network,
    layers: Sequence[Edges],
    null: Any,
    coordinates: Any,
    hemisphere: Any,
    seed: int,
    count: int,
) -> NullModel:
    """Return the model that the arguments of `significance` ask for, to draw these H layers."""
    name = null_name(null, coordinates, hemisphere)
    if name == "relabel":
        return Relabelling(layers, count)
    if name == "rewire":
        return Rewiring(layers, count, network, seed)
    if name == "spin":
        return Spinning(layers, count, spheres_of(network, coordinates, hemisphere))
    return GivenPermutations(layers, checked_permutations(null, network.n))


def checked_permutations(permutations: Any, n: int) -> Ints:
    """Return the caller's array with one row for each draw, each a permutation of 0 to n - 1."""
    try:
        array = np.asarray(permutations)
    except ValueError:
        raise ValueError("the permutations must all have the same length") from None
    if array.ndim != 2 or n not in array.shape or array.size == 0:
        raise ValueError(
            f"the permutations have shape {array.shape}, but G has {n:,} vertices; give an array "
            "with a row for each draw and a column for each vertex"
        )
    if array.dtype.kind not in "iuf":
        raise ValueError(f"the permutations must be integer positions, not of type {array.dtype}")
    by_column = array.shape[1] != n
    rows = array.T if by_column else array
    is_valid = _is_permutation(rows)
    if not is_valid.all():
        index = int(is_valid.argmin())
        raise ValueError(
            f"{'column' if by_column else 'row'} {index} of the permutations (counting from 0) is "
            f"not a permutation of 0 to {n - 1}: {_why_not_a_permutation(rows, index)}"
        )
    return np.ascontiguousarray(rows, np.int32)


def _is_permutation(rows: NDArray[Any]) -> Mask:
    """Return whether each row holds every number from 0 up to its length exactly once."""
    identity = np.arange(rows.shape[1], dtype=np.int64)
    return np.array([np.array_equal(np.sort(row), identity) for row in rows], bool)


def _why_not_a_permutation(rows: NDArray[Any], index: int) -> str:
    """Name the most likely reason why the row with this index is not a permutation."""
    row, n = rows[index], rows.shape[1]
    if _is_permutation(rows - 1).all():
        return "the positions count from 1, so subtract 1"
    if len(rows) == n and _is_permutation(rows.T).all():
        return "the columns are permutations, but a square array is read by rows, so transpose it"
    is_position = np.isin(row, np.arange(n, dtype=np.int64))
    if not is_position.all():
        return f"it holds {row[~is_position][0]}"
    repeated = np.bincount(row.astype(np.intp)).argmax()
    return f"it holds {repeated} more than once. Use a method that assigns vertices one to one"
