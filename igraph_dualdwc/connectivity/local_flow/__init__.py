"""The tuned path: peeling, contraction and local flows over flat arrays.

The kernels are written once, in the subset of Python that numba compiles. ``runtime`` runs them
compiled on int32 arrays, or interpreted on memoryviews of the same arrays.

A graph is ``start`` and ``head``: the arcs of vertex v are ``start[v] .. start[v + 1] - 1``, and
arc a leads to ``head[a]``. Layers are stacked: vertex v of layer t has the row ``t * n + v``.
"""
