"""The tuned path: peeling, contraction and local flows over flat arrays.

The kernels are written once, in the subset of Python that numba compiles. ``runtime`` runs them
compiled on numpy arrays, or interpreted on memoryviews of the same arrays.

A graph is ``start``, ``head`` and ``weight``: the arcs of vertex v are ``start[v] ..
start[v + 1] - 1``, and arc a leads to ``head[a]``. An empty ``weight`` means that all are 1.
Layers are stacked: vertex v of layer t has the row ``t * n + v``.
"""
