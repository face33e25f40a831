"""The back end that cuts G by contraction and by flows that stay near their source.

It is fast on the graphs on which Gomory-Hu trees are slow: lattices, regular graphs and long
cascades of cuts. It is written as kernels (see `runtime.kernels`) on adjacency arrays, and
`kernel_calls` runs them compiled or interpreted.

Read `feasible_parts` first, which is this back end's peel-and-split loop. It peels with `peeling`
and splits with `contraction`, which hands what it cannot contract to `growth` and `flows`.
`cascades` only makes long sequences of small cuts faster. `core_numbers` computes the bounds.
"""

from .kernel_calls import KERNELS

__all__ = ["KERNELS"]
