"""Split G by contraction and by flows that stay near their source, over flat arrays.

This is for graphs that trees take long on. The kernels are written once, in the subset of Python
that numba compiles, and ``calls`` runs them compiled or interpreted. They take a graph as
``Multiplex.adjacency`` gives it.
"""

from .calls import KERNELS, ceiling, split

__all__ = ["KERNELS", "ceiling", "split"]
