"""A tabu search for *modules*: feasible sets with a limited number of vertices.

The problem is NP-hard, since maximum clique is a special case. ``disjoint_modules`` collects the
modules, and ``module_search`` finds each one. It runs ``tabu_search`` many times, each time inside
a small subgraph that ``pools`` chooses, and also tries the best set of ``two_vertices``. ``bounds``
proves how good a module can be at most. The exact solver narrows the search and checks every set
that is reported.

A *level* is a value of k or d in the solver's integer form; see ``network/scale.py``. Without
weights it is a number of edges. A set *fits* if it has at most ``max_size`` vertices.
"""
