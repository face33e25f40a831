"""Split G by Gomory-Hu trees, on igraph and numpy alone."""

from .recursion import split

__all__ = ["split"]
